//! The Rust types of single values, and which types of IFC are read for which.

use std::fmt;

use express_runtime::reflect::{TypeInfo, TypeKind};
use express_runtime::{Binary, Schema};

use crate::vocabulary::{
    IfcBoolean, IfcCountMeasure, IfcIdentifier, IfcInteger, IfcLabel, IfcLogical, IfcNumericMeasure, IfcReal, IfcText,
};
use crate::{Logical, OwnedValue, Value};

/// The types in each of these groups are read for one another, since exporters mix them up.
const ALIKE: [&[&str]; 3] = [
    &[IfcLabel, IfcIdentifier, IfcText],
    &[IfcBoolean, IfcLogical],
    &[IfcInteger, IfcCountMeasure, IfcReal, IfcNumericMeasure],
];

/// The Rust type of one value of a property.
pub trait Scalar: Sized {
    /// What reading gives, which may borrow from the model.
    type Read<'m>;

    /// `None` if the value, whose type is alike, does not fit.
    fn read<'m>(value: &Value<'m>) -> Option<Self::Read<'m>>;

    /// The value to store.
    fn write(self) -> OwnedValue;
}

impl Scalar for bool {
    type Read<'m> = bool;

    fn read(value: &Value) -> Option<bool> {
        Logical::read(value).filter(|&it| it != Logical::Unknown).map(Logical::is_true)
    }

    fn write(self) -> OwnedValue {
        self.into()
    }
}

impl Scalar for Logical {
    type Read<'m> = Logical;

    fn read(value: &Value) -> Option<Logical> {
        if let Value::Logical(logical) = value.untyped() { Some(*logical) } else { None }
    }

    fn write(self) -> OwnedValue {
        OwnedValue::Logical(self)
    }
}

impl Scalar for i64 {
    type Read<'m> = i64;

    fn read(value: &Value) -> Option<i64> {
        match *value.untyped() {
            Value::Integer(whole) => Some(whole),
            Value::Real(real) => Some(real as i64).filter(|&whole| whole as f64 == real),
            _ => None,
        }
    }

    fn write(self) -> OwnedValue {
        self.into()
    }
}

impl Scalar for f64 {
    type Read<'m> = f64;

    fn read(value: &Value) -> Option<f64> {
        value.as_f64()
    }

    fn write(self) -> OwnedValue {
        self.into()
    }
}

impl Scalar for String {
    type Read<'m> = &'m str;

    fn read<'m>(value: &Value<'m>) -> Option<&'m str> {
        value.as_str()
    }

    fn write(self) -> OwnedValue {
        self.into()
    }
}

impl Scalar for Binary {
    type Read<'m> = Binary;

    fn read(value: &Value) -> Option<Binary> {
        if let Value::Binary(bits) = value.untyped() { Some(bits.clone()) } else { None }
    }

    fn write(self) -> OwnedValue {
        OwnedValue::Binary(self)
    }
}

/// A complex number or a compound angle is one value.
impl<T: Scalar> Scalar for Vec<T> {
    type Read<'m> = Vec<T::Read<'m>>;

    fn read<'m>(value: &Value<'m>) -> Option<Self::Read<'m>> {
        if let Value::List(elements) = value.untyped() { elements.iter().map(T::read).collect() } else { None }
    }

    fn write(self) -> OwnedValue {
        self.into_iter().map(T::write).collect()
    }
}

/// A member whose template names no type takes any value.
impl Scalar for OwnedValue {
    type Read<'m> = Value<'m>;

    fn read<'m>(value: &Value<'m>) -> Option<Value<'m>> {
        Some(value.clone()).filter(|it| !matches!(it.untyped(), Value::Invalid(_) | Value::Missing(_)))
    }

    fn write(self) -> OwnedValue {
        self
    }
}

/// Whether a value of the type `found` is read where the template has `wanted`.
pub(super) fn is_alike(schema: &'static Schema, found: &str, wanted: &str) -> bool {
    let (Some(found), Some(wanted)) = (schema.find_type(found), schema.find_type(wanted)) else { return false };
    // A positive length is defined as a length, and means the same.
    let [found, wanted] = [found, wanted].map(|ty| most_general(ty).name().unwrap_or(""));
    found == wanted || ALIKE.iter().any(|group| group.contains(&found) && group.contains(&wanted))
}

fn most_general(ty: TypeInfo) -> TypeInfo {
    match ty.kind() {
        TypeKind::Defined(inner) if inner.name().is_some() => most_general(inner),
        _ => ty,
    }
}

/// The enum of a generated enumeration.
pub trait Item: Copy + 'static {
    /// Its variants, in order.
    const VARIANTS: &[Self];
    /// The names of its variants, with blanks between them.
    const VARIANT_NAMES: &str;
    /// The items as the template spells them.
    const ITEMS: &[&str];

    /// The variant's place in those lists.
    fn position(self) -> usize;
}

/// The item as the template spells it.
pub fn item_name<E: Item>(item: E) -> &'static str {
    E::ITEMS[item.position()]
}

/// Writes the name of the variant.
pub fn debug_item<E: Item>(item: E, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    formatter.pad(E::VARIANT_NAMES.split_whitespace().nth(item.position()).unwrap_or(""))
}

/// `items!(Name, [Variant = "item"])`.
#[doc(hidden)]
#[macro_export]
macro_rules! __items {
    ($name:ident, [$($variant:ident = $item:literal),*]) => {
        #[allow(dead_code)]
        impl $name {
            /// Every item, in the order of the template.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item as the template spells it.
            #[inline]
            pub fn as_str(self) -> &'static ::core::primitive::str {
                $crate::sets::__private::item_name(self)
            }
        }
        impl $crate::sets::__private::Declared for $name {}
        impl $crate::sets::__private::Item for $name {
            const VARIANTS: &[Self] = Self::ALL;
            const VARIANT_NAMES: &::core::primitive::str = stringify!($($variant)*);
            const ITEMS: &[&::core::primitive::str] = &[$($item),*];
            #[inline]
            fn position(self) -> ::core::primitive::usize {
                self as _
            }
        }
        impl ::core::cmp::Eq for $name {}
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::sets::__private::debug_item(*self, formatter)
            }
        }
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(self.as_str())
            }
        }
    };
}
