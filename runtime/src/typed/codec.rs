//! Between stored values and the Rust types of fields and accessors.

use super::support::{Decode, Encode};
use super::{Entity, Id, View};
use crate::base::{InstanceId, Logical};
use crate::schema::tables::{Domain, logical_of};
use crate::store::{Binary, Cell, Instance, Kind, OwnedValue, Store, Value};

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
    Binary: |store, cell| if let Kind::Binary(address) = cell.kind() { Some(Binary::from_digits(store.string(address))) } else { None };
    Instance<'m>: |store, cell| if let Kind::Reference(index) = cell.kind() { Some(store.at(index)) } else { None };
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

fn instance_of(store: &Store, cell: Cell, entity: u32) -> Option<Instance<'_>> {
    Instance::decode(store, cell).filter(|instance| instance.satisfies(entity))
}

impl<'m, E: Entity> Decode<'m> for Id<E> {
    #[inline]
    fn decode(store: &'m Store, cell: Cell) -> Option<Self> {
        Some(Id::new(instance_of(store, cell, E::ID)?.number()))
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
            fn encode(&self) -> OwnedValue {
                let $value = self;
                $body
            }
        }
    )*};
}

encode! {
    i64: |value| OwnedValue::Integer(*value);
    f64: |value| OwnedValue::Real(*value);
    String: |text| OwnedValue::Text(text.clone());
    Logical: |value| OwnedValue::Logical(*value);
    bool: |value| OwnedValue::Logical((*value).into());
    Binary: |bits| OwnedValue::Binary(bits.clone());
    InstanceId: |id| OwnedValue::Reference(*id);
    OwnedValue: |value| value.clone();
}

impl<T: Encode> Encode for Option<T> {
    fn encode(&self) -> OwnedValue {
        self.as_ref().map_or(OwnedValue::Unset, T::encode)
    }
}

impl<T: Encode> Encode for Vec<T> {
    fn encode(&self) -> OwnedValue {
        OwnedValue::List(self.iter().map(T::encode).collect())
    }
}

impl<E> Encode for Id<E> {
    fn encode(&self) -> OwnedValue {
        OwnedValue::Reference((*self).into())
    }
}
