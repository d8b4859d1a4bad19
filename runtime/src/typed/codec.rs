//! Between stored values and the Rust types of fields and accessors.

use super::support::{Decode, Encode};
use super::{Entity, Id, View};
use crate::schema::tables::{Domain, LOGICAL_ITEMS};
use crate::store::{Cell, Kind};
use crate::{Binary, Instance, InstanceId, Logical, OwnedValue, UntypedModel, Value};

macro_rules! decode {
    ($($ty:ty: |$model:ident, $cell:ident| $body:expr;)*) => {$(
        impl<'m> Decode<'m> for $ty {
            #[inline]
            fn decode($model: &'m UntypedModel, $cell: Cell) -> Option<Self> {
                $body
            }
        }
    )*};
}

decode! {
    i64: |model, cell| model.integer(cell);
    f64: |model, cell| model.real(cell);
    &'m str: |model, cell| model.text(cell);
    String: |model, cell| model.text(cell).map(str::to_owned);
    Logical: |_model, cell| if let Kind::Item(item) = cell.kind() { LOGICAL_ITEMS.get(item as usize).copied() } else { None };
    bool: |model, cell| Logical::decode(model, cell).filter(|&value| value != Logical::Unknown).map(Logical::is_true);
    Binary: |model, cell| if let Kind::Binary(address) = cell.kind() { Some(Binary::from_digits(model.string(address))) } else { None };
    Instance<'m>: |model, cell| if let Kind::Reference(index) = cell.kind() { Some(model.at(index)) } else { None };
    InstanceId: |model, cell| Instance::decode(model, cell).map(InstanceId::from);
    Value<'m>: |model, cell| Some(model.value(cell, Domain::Generic));
    OwnedValue: |model, cell| model.value(cell, Domain::Generic).to_owned_value();
}

impl<'m, T: Decode<'m>> Decode<'m> for Option<T> {
    #[inline]
    fn decode(model: &'m UntypedModel, cell: Cell) -> Option<Self> {
        if cell == Cell::UNSET { Some(None) } else { T::decode(model, cell).map(Some) }
    }
}

impl<'m, T: Decode<'m>> Decode<'m> for Vec<T> {
    fn decode(model: &'m UntypedModel, cell: Cell) -> Option<Self> {
        let cells = model.list(cell)?;
        let mut elements = Vec::with_capacity(cells.len());
        for &cell in cells {
            elements.push(T::decode(model, cell)?);
        }
        Some(elements)
    }
}

fn instance_of(model: &UntypedModel, cell: Cell, entity: u32) -> Option<Instance<'_>> {
    Instance::decode(model, cell).filter(|instance| instance.satisfies(entity))
}

impl<'m, E: Entity> Decode<'m> for Id<E> {
    #[inline]
    fn decode(model: &'m UntypedModel, cell: Cell) -> Option<Self> {
        Some(Id::new(instance_of(model, cell, E::ID)?.number()))
    }
}

impl<'m, V: View<'m>> Decode<'m> for V {
    #[inline]
    fn decode(model: &'m UntypedModel, cell: Cell) -> Option<Self> {
        Some(V::Entity::view(instance_of(model, cell, V::Entity::ID)?))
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
