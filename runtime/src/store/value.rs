//! Values without a Rust type of their own.

use std::borrow::Cow;
use std::fmt;

use super::{Cell, Instance, Kind, Store};
use crate::base::{InstanceId, Logical, printable};
use crate::schema::tables::{Domain, logical_of};

/// A value in a model, as the file has it. `Display` gives a form for people, close to Part 21.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'m> {
    /// `$`.
    Unset,
    /// `*`: a subtype derives this attribute.
    Derived,
    /// An integer.
    Integer(i64),
    /// A finite real.
    Real(f64),
    /// A BOOLEAN or LOGICAL.
    Logical(Logical),
    /// A string, with its escapes decoded.
    Text(&'m str),
    /// A sequence of bits.
    Binary(Binary),
    /// An enumeration item, in capitals.
    Enumeration(&'m str),
    /// A reference.
    Instance(Instance<'m>),
    /// A reference to a number that no instance of this file has.
    Missing(u64),
    /// Any aggregate.
    List(Vec<Value<'m>>),
    /// A value in a select, with the name of its defined type.
    Typed(&'m str, Box<Value<'m>>),
    /// Text that is no value, as it stands in the file.
    Invalid(Cow<'m, str>),
}

impl<'m> Value<'m> {
    /// The value inside a [`Value::Typed`], or any other value itself.
    pub fn untyped(&self) -> &Self {
        if let Value::Typed(_, inner) = self { inner.untyped() } else { self }
    }

    /// The text of a string, typed or not.
    pub fn as_str(&self) -> Option<&'m str> {
        if let Value::Text(text) = self.untyped() { Some(text) } else { None }
    }

    /// A number, typed or not.
    pub fn as_f64(&self) -> Option<f64> {
        match *self.untyped() {
            Value::Real(value) => Some(value),
            Value::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// The instance that a reference leads to.
    pub fn as_instance(&self) -> Option<Instance<'m>> {
        if let Value::Instance(instance) = self { Some(*instance) } else { None }
    }

    /// The elements of an aggregate, nothing for an unset value, and any other value alone.
    pub fn into_elements(self) -> Vec<Self> {
        match self {
            Value::List(elements) => elements,
            Value::Unset => Vec::new(),
            single => vec![single],
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Unset => formatter.write_str("$"),
            Value::Derived => formatter.write_str("*"),
            Value::Integer(value) => write!(formatter, "{value}"),
            Value::Real(value) => write!(formatter, "{value:?}"),
            Value::Logical(value) => write!(formatter, "{value}"),
            Value::Text(text) => write!(formatter, "'{}'", printable(text)),
            Value::Binary(bits) => write!(formatter, "%{bits}"),
            Value::Enumeration(item) => write!(formatter, ".{item}."),
            Value::Instance(instance) => write!(formatter, "#{}", instance.number()),
            Value::Missing(number) => write!(formatter, "#{number}"),
            Value::Typed(name, value) => write!(formatter, "{name}({value})"),
            Value::Invalid(text) => formatter.write_str(&printable(text)),
            Value::List(elements) => {
                formatter.write_str("(")?;
                for (position, element) in elements.iter().enumerate() {
                    write!(formatter, "{}{element}", if position == 0 { "" } else { ", " })?;
                }
                formatter.write_str(")")
            }
        }
    }
}

/// A value to store, for code that edits by attribute name, and for GENERIC attributes.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OwnedValue {
    /// `$`.
    Unset,
    /// `*`.
    Derived,
    /// An integer.
    Integer(i64),
    /// A real. It must be finite.
    Real(f64),
    /// A BOOLEAN or LOGICAL.
    Logical(Logical),
    /// A string.
    Text(String),
    /// A sequence of bits.
    Binary(Binary),
    /// An enumeration item, in any letter case.
    Enumeration(Cow<'static, str>),
    /// A reference to an instance that exists.
    Reference(InstanceId),
    /// Any aggregate.
    List(Vec<OwnedValue>),
    /// A value in a select, with the name of its defined type.
    Typed(Cow<'static, str>, Box<OwnedValue>),
}

macro_rules! conversions {
    ($($from:ty => $variant:ident,)*) => {$(
        impl From<$from> for OwnedValue {
            fn from(value: $from) -> Self {
                OwnedValue::$variant(value.into())
            }
        }
    )*};
}

conversions! {
    &str => Text,
    String => Text,
    i64 => Integer,
    f64 => Real,
    bool => Logical,
    InstanceId => Reference,
    Instance<'_> => Reference,
}

/// Makes an aggregate.
impl<T: Into<OwnedValue>> FromIterator<T> for OwnedValue {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        OwnedValue::List(elements.into_iter().map(Into::into).collect())
    }
}

impl Value<'_> {
    /// The same value without the borrow. `None` if it holds a [`Value::Invalid`].
    pub fn to_owned_value(&self) -> Option<OwnedValue> {
        Some(match self {
            Value::Unset => OwnedValue::Unset,
            Value::Derived => OwnedValue::Derived,
            Value::Integer(value) => OwnedValue::Integer(*value),
            Value::Real(value) => OwnedValue::Real(*value),
            Value::Logical(value) => OwnedValue::Logical(*value),
            Value::Text(text) => OwnedValue::from(*text),
            Value::Binary(bits) => OwnedValue::Binary(bits.clone()),
            Value::Enumeration(item) => OwnedValue::Enumeration(item.to_string().into()),
            Value::Instance(instance) => OwnedValue::Reference((*instance).into()),
            Value::Missing(number) => OwnedValue::Reference((*number).into()),
            Value::List(elements) => {
                OwnedValue::List(elements.iter().map(Value::to_owned_value).collect::<Option<_>>()?)
            }
            Value::Typed(name, value) => OwnedValue::Typed(name.to_string().into(), Box::new(value.to_owned_value()?)),
            Value::Invalid(_) => return None,
        })
    }
}

/// An EXPRESS BINARY: any number of bits. `Display` gives them as the digits 0 and 1.
///
/// ```
/// use express_runtime::Binary;
/// assert_eq!(Binary::from_bytes(&[5]).to_string(), "00000101");
/// assert_eq!(Binary::from_iter([true; 9]).to_bytes(), [1, 255]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct Binary(Vec<bool>);

impl Binary {
    /// The bits, from the left.
    pub fn bits(&self) -> impl ExactSizeIterator<Item = bool> {
        self.0.iter().copied()
    }

    /// The bits of `bytes`, each byte's highest first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 != 0)).collect()
    }

    /// The bits as bytes, with zeros in front to fill the first.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.0.rchunks(8).rev().map(|bits| bits.iter().fold(0, |byte, &bit| byte << 1 | u8::from(bit))).collect()
    }

    pub(crate) fn from_digits(digits: &str) -> Self {
        digits.bytes().map(|digit| digit == b'1').collect()
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Binary(bits.into_iter().collect())
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bits().try_for_each(|bit| formatter.write_str(if bit { "1" } else { "0" }))
    }
}

impl Store {
    /// The value in a cell. Only `domain` tells whether `T` is an enumeration item or TRUE.
    pub(crate) fn value(&self, cell: Cell, domain: Domain) -> Value<'_> {
        match cell.kind() {
            Kind::Unset => Value::Unset,
            Kind::Derived => Value::Derived,
            Kind::Real(value) => Value::Real(value),
            Kind::Integer(_) | Kind::WideInteger(_) => self.integer(cell).map_or(Value::Unset, Value::Integer),
            Kind::Reference(index) => Value::Instance(self.at(index)),
            Kind::Number(_) | Kind::WideNumber(_) => self.missing_number(cell).map_or(Value::Unset, Value::Missing),
            Kind::SourceText(..) | Kind::Text(_) => self.text(cell).map_or(Value::Unset, Value::Text),
            Kind::Item(item) => match logical_of(item) {
                Some(logical) if self.schema.enumeration(domain).is_none() => Value::Logical(logical),
                _ => Value::Enumeration(self.schema.item(item)),
            },
            Kind::UnknownItem(address) => Value::Enumeration(self.string(address)),
            Kind::Binary(address) => Value::Binary(Binary::from_digits(self.string(address))),
            Kind::List(..) => {
                let element = self.schema.element(domain);
                Value::List(self.list(cell).unwrap_or(&[]).iter().map(|&cell| self.value(cell, element)).collect())
            }
            Kind::Typed(address) => match self.typed(address) {
                (Ok(id), inner) => {
                    Value::Typed(self.schema.defined(id).name, Box::new(self.value(inner, Domain::Type(id))))
                }
                (Err(name), inner) => Value::Typed(name, Box::new(self.value(inner, Domain::Generic))),
            },
            Kind::Invalid(address) => Value::Invalid(String::from_utf8_lossy(self.invalid_text(address))),
        }
    }
}
