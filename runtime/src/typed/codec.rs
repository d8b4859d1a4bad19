//! Converts between stored values and the Rust types of fields and accessors.

use std::any::Any;
use std::fmt;

use super::{Entity, Field, Id, View};
use crate::base::{InstanceId, Logical};
use crate::schema::tables::{Domain, EntityId, logical_of};
use crate::store::{Binary, Cell, Instance, Kind, OwnedValue, Store, Value};

/// A type that a stored value can be read as.
pub trait Decode<'m>: Sized {
    /// `None` if the value is not of this type.
    fn decode(store: &'m Store, cell: Cell) -> Option<Self>;

    /// The id of an instance that is known to be of the right entity. `None` if this is not the type of an id.
    fn from_reference(_: InstanceId) -> Option<Self> {
        None
    }
}

/// A type whose values can be stored. The runtime builds storing, and the traits and helpers of selects, on `parts`,
/// so a generated type needs no other method.
pub trait Encode: fmt::Debug + Any {
    /// What the value consists of.
    fn parts(&self) -> Parts<'_>;
}

/// One level of a value, as [`Encode`] shows it.
pub enum Parts<'a> {
    /// A value with nothing inside it: a number, an item, a reference, or an unset value.
    Plain(OwnedValue),
    /// A string.
    Text(&'a str),
    /// What a newtype or an `Option` holds.
    Inner(&'a dyn Encode),
    /// The elements of an aggregate.
    List(Vec<&'a dyn Encode>),
    /// What a select holds, with the name of its defined type, if it has one.
    Chosen(Option<&'static str>, &'a dyn Encode),
}

impl dyn Encode {
    pub(super) fn encode(&self) -> OwnedValue {
        match self.parts() {
            Parts::Plain(value) => value,
            Parts::Text(text) => text.into(),
            Parts::Inner(inner) => inner.encode(),
            Parts::List(elements) => OwnedValue::List(elements.into_iter().map(Self::encode).collect()),
            Parts::Chosen(name, inner) => match (name, inner.encode()) {
                // A reference is written without the name of its type.
                (None, value) | (_, value @ OwnedValue::Reference(_)) => value,
                (Some(name), value) => OwnedValue::Typed(name.into(), Box::new(value)),
            },
        }
    }

    /// Its parts below all newtypes and selects.
    pub(super) fn innermost(&self) -> Parts<'_> {
        match self.parts() {
            Parts::Inner(inner) | Parts::Chosen(_, inner) => inner.innermost(),
            other => other,
        }
    }
}

/// Where a field or a variant gets its value from.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Source<'a> {
    Stored(&'a Store, Cell),
    /// A value to clone, if it is of the right type.
    Copied(&'a dyn Any),
    /// An instance that is known to be of the right entity.
    Reference(InstanceId),
}

impl Source<'_> {
    /// Reads or clones the value, and passes it to `wrap`. `None` if it is not a `T`.
    #[inline]
    pub fn take<T: Field, Whole>(self, wrap: fn(T) -> Whole) -> Option<Whole> {
        match self {
            Source::Stored(store, cell) => T::decode(store, cell),
            Source::Copied(value) => value.downcast_ref().cloned(),
            Source::Reference(id) => T::from_reference(id),
        }
        .map(wrap)
    }
}

macro_rules! decode {
    ($($ty:ty: |$store:ident, $cell:ident| $body:expr;)*) => {$(
        impl<'m> Decode<'m> for $ty {
            #[inline]
            fn decode($store: &'m Store, $cell: Cell) -> Option<Self> {
                $body
            }
        }
    )*};
}

decode! {
    i64: |store, cell| store.integer(cell);
    f64: |store, cell| store.real(cell);
    &'m str: |store, cell| store.text(cell);
    String: |store, cell| store.text(cell).map(str::to_owned);
    Logical: |_store, cell| if let Kind::Item(item) = cell.kind() { logical_of(item) } else { None };
    bool: |store, cell| Logical::decode(store, cell).filter(|&value| value != Logical::Unknown).map(Logical::is_true);
    Binary: |store, cell| match cell.kind() {
        Kind::Binary(address) => Some(Binary::from_digits(store.string(address))),
        _ => None,
    };
    Instance<'m>: |store, cell| cell.as_reference().map(|index| store.at(index));
    InstanceId: |store, cell| Instance::decode(store, cell).map(InstanceId::from);
    Value<'m>: |store, cell| Some(store.value(cell, Domain::Generic));
    OwnedValue: |store, cell| store.value(cell, Domain::Generic).to_owned_value();
}

impl<'m, T: Decode<'m>> Decode<'m> for Option<T> {
    #[inline]
    fn decode(store: &'m Store, cell: Cell) -> Option<Self> {
        if cell == Cell::UNSET { Some(None) } else { T::decode(store, cell).map(Some) }
    }
}

impl<'m, T: Decode<'m>> Decode<'m> for Vec<T> {
    fn decode(store: &'m Store, cell: Cell) -> Option<Self> {
        let cells = store.list(cell)?;
        let mut elements = Vec::with_capacity(cells.len());
        for &cell in cells {
            elements.push(T::decode(store, cell)?);
        }
        Some(elements)
    }
}

fn instance_of(store: &Store, cell: Cell, entity: EntityId) -> Option<Instance<'_>> {
    Instance::decode(store, cell).filter(|instance| instance.satisfies(entity))
}

impl<'m, E: Entity> Decode<'m> for Id<E> {
    #[inline]
    fn decode(store: &'m Store, cell: Cell) -> Option<Self> {
        Some(Id::new(instance_of(store, cell, E::ID)?.into()))
    }

    fn from_reference(id: InstanceId) -> Option<Self> {
        Some(Id::new(id))
    }
}

impl<'m, V: View<'m>> Decode<'m> for V {
    #[inline]
    fn decode(store: &'m Store, cell: Cell) -> Option<Self> {
        Some(V::Entity::view(instance_of(store, cell, V::Entity::ID)?))
    }
}

macro_rules! encode {
    ($($ty:ty: |$value:ident| $body:expr;)*) => {$(
        impl Encode for $ty {
            fn parts(&self) -> Parts<'_> {
                let $value = self;
                Parts::Plain($body)
            }
        }
    )*};
}

encode! {
    i64: |value| OwnedValue::Integer(*value);
    f64: |value| OwnedValue::Real(*value);
    Logical: |value| OwnedValue::Logical(*value);
    bool: |value| OwnedValue::Logical((*value).into());
    Binary: |bits| OwnedValue::Binary(bits.clone());
    InstanceId: |id| OwnedValue::Reference(*id);
    OwnedValue: |value| value.clone();
}

impl Encode for String {
    fn parts(&self) -> Parts<'_> {
        Parts::Text(self)
    }
}

impl<T: Encode> Encode for Option<T> {
    fn parts(&self) -> Parts<'_> {
        self.as_ref().map_or(Parts::Plain(OwnedValue::Unset), |inner| Parts::Inner(inner))
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn parts(&self) -> Parts<'_> {
        Parts::List(self.iter().map(|element| element as _).collect())
    }
}

impl<E: 'static> Encode for Id<E> {
    fn parts(&self) -> Parts<'_> {
        Parts::Plain(OwnedValue::Reference((*self).into()))
    }
}
