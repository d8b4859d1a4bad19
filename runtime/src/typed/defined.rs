//! Newtypes and enumerations, and the rules of defined types.

use std::fmt;

use express_support::suggestion::missing;

use super::Bindings;
use super::codec::{Encode, Parts};
use crate::base::{Error, ErrorKind, Logical};
use crate::eval::{Operand, Repr, Tag, decide};
use crate::schema::tables::{AggregateKind, Domain, TypeId};
use crate::schema::{Keyword, Schema};
use crate::store::UntypedModel;
use crate::store::{Cell, Kind, OwnedValue, Store};

pub trait Enumeration: Copy + fmt::Debug + 'static {
    type Schema: Bindings;
    const ID: TypeId;
    const ITEMS: &[Self];
    fn position(self) -> usize;
}

impl<E: Enumeration> From<E> for Operand<'_> {
    #[inline]
    fn from(item: E) -> Self {
        Operand::item(E::Schema::schema(), E::ID, item.position())
    }
}

#[doc(hidden)]
impl Operand<'_> {
    /// The item of `E` that it is, for a `match`.
    #[inline]
    pub fn as_item<E: Enumeration>(&self) -> Option<E> {
        let Repr::Item(schema, item, tag) = self.0 else { return None };
        (!tag.is_foreign_to(schema, E::ID)).then_some(())?;
        E::ITEMS.get(schema.enumeration(Domain::Type(E::ID))?.position(item)?).copied()
    }
}

impl<E: Enumeration> Encode for E {
    fn parts(&self) -> Parts<'_> {
        Parts::Plain(OwnedValue::Enumeration(item_name(E::Schema::schema(), E::ID, self.position()).into()))
    }
}

#[inline]
pub fn decode_item<E: Enumeration>(store: &Store, cell: Cell, all: &[E]) -> Option<E> {
    all.get(item_position(store, cell, E::ID)?).copied()
}

/// The position of a stored item in the enumeration `ty`.
fn item_position(store: &Store, cell: Cell, ty: TypeId) -> Option<usize> {
    let Kind::Item(item) = cell.kind() else { return None };
    store.schema.enumeration(Domain::Type(ty))?.position(item)
}

pub fn item_name(schema: &Schema, ty: TypeId, position: usize) -> &'static str {
    schema.enumeration(Domain::Type(ty)).and_then(|items| items.get(position)).map_or("", |item| schema.item(item))
}

/// `names` has those of the variants.
pub fn debug_item(formatter: &mut fmt::Formatter<'_>, names: &str, item: impl Enumeration) -> fmt::Result {
    formatter.write_str(names.split_whitespace().nth(item.position()).unwrap_or(""))
}

pub fn parse_item<E: Enumeration>(text: &str, all: &[E]) -> Result<E, Error> {
    position_named(E::Schema::schema(), E::ID, all.len(), text).map(|position| all[position])
}

fn position_named(schema: &Schema, ty: TypeId, count: usize, text: &str) -> Result<usize, Error> {
    let name = text.strip_prefix('.').and_then(|rest| rest.strip_suffix('.')).unwrap_or(text);
    let names = (0..count).map(|position| item_name(schema, ty, position));
    names.clone().position(|other| other.eq_ignore_ascii_case(name)).ok_or_else(|| {
        Error::new(ErrorKind::InvalidValue, format!("{}: {}", schema.defined(ty).name, missing("item", name, names)))
    })
}

/// Runs the rule of a defined type on a Rust value. Its references are looked up in `model`.
pub fn check_value(
    schema: &'static Schema,
    model: Option<&UntypedModel>,
    ty: TypeId,
    value: &dyn Encode,
    rule: for<'m> fn(&Operand<'m>) -> Logical,
) -> Logical {
    let value = value.encode();
    decide(|| rule(&operand(schema, model, &value, Domain::Type(ty))))
}

fn operand<'m>(
    schema: &'static Schema,
    model: Option<&'m UntypedModel>,
    value: &'m OwnedValue,
    domain: Domain,
) -> Operand<'m> {
    let mut plain = match value {
        OwnedValue::Unset | OwnedValue::Derived => Operand::UNSET,
        OwnedValue::Integer(value) => (*value).into(),
        OwnedValue::Real(value) => (*value).into(),
        OwnedValue::Logical(value) => (*value).into(),
        OwnedValue::Text(text) => text.as_str().into(),
        OwnedValue::Binary(bits) => Operand::binary(&bits.to_string()),
        OwnedValue::Enumeration(name) => Operand(
            schema.index().items.get(name.as_bytes()).map_or(Repr::Unset, |&item| Repr::Item(schema, item, Tag::NONE)),
        ),
        OwnedValue::Reference(id) => {
            model.and_then(|model| model.instance(id.number())).map_or(Operand::UNSET, Operand::from)
        }
        OwnedValue::List(elements) => Operand::aggregate(
            AggregateKind::Any,
            elements.iter().map(|it| operand(schema, model, it, schema.element(domain))).collect(),
        ),
        OwnedValue::Typed(name, inner) => operand(
            schema,
            model,
            inner,
            if let Some(Keyword::Type(id)) = schema.keyword(name) { Domain::Type(id) } else { domain },
        ),
    };
    plain.conform(schema, domain, &Operand::UNSET);
    plain
}

/// `newtype!(Name, Inner, OtherSources)`, and `newtype!(Display for Name)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype {
    (Display for $name:ident) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, formatter)
            }
        }
    };
    ($name:ident, $inner:ty $(, $from:ty)* $(,)?) => {
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                <$inner as $crate::__private::Decode>::decode(store, cell).map(Self)
            }
        }
        impl $crate::__private::Encode for $name {
            #[inline]
            fn parts(&self) -> $crate::__private::Parts<'_> {
                $crate::__private::Parts::Inner(&self.0)
            }
        }
        impl $crate::__private::Declared for $name {}
        impl $crate::__private::Newtype for $name {
            type Inner = $inner;
        }
        impl ::core::ops::Deref for $name {
            type Target = $inner;
            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }
        impl From<$inner> for $name {
            #[inline]
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }
        $(impl From<$from> for $name {
            #[inline]
            fn from(value: $from) -> Self {
                Self(value.into())
            }
        })*
    };
}

/// `enumeration!(Name = id, [Variants])`. Format 1 has a comma after the name, and derives `Debug` and `Eq`.
#[doc(hidden)]
#[macro_export]
macro_rules! __enumeration {
    ($name:ident = $id:literal, [$($variant:ident),* $(,)?] $(,)?) => {
        $crate::__enumeration!($name, $id, [$($variant),*]);
        impl Eq for $name {}
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_item(formatter, stringify!($($variant)*), *self)
            }
        }
        /// Takes the name of an item in any letter case, with or without the dots that files have.
        impl ::core::str::FromStr for $name {
            type Err = $crate::Error;
            #[inline]
            fn from_str(text: &str) -> Result<Self, $crate::Error> {
                $crate::__private::parse_item(text, Self::ALL)
            }
        }
    };
    ($name:ident, $id:literal, [$($variant:ident),*]) => {
        impl $name {
            /// Every item, in the schema's order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The item's name in capitals, as files have it.
            #[inline]
            pub fn as_str(self) -> &'static str {
                $crate::__private::item_name(&SCHEMA, $id, $crate::__private::Enumeration::position(self))
            }
        }
        impl $crate::__private::Declared for $name {}
        impl $crate::__private::Enumeration for $name {
            type Schema = Schema;
            const ID: u16 = $id;
            const ITEMS: &[Self] = Self::ALL;
            #[inline]
            fn position(self) -> usize {
                $crate::__enumeration!(@position self $($variant)*)
            }
        }
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                $crate::__private::decode_item(store, cell, Self::ALL)
            }
        }
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                formatter.pad(self.as_str())
            }
        }
    };
    (@position $value:ident) => { match $value {} };
    (@position $value:ident $($variant:ident)+) => { $value as usize };
}
