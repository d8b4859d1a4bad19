//! Makes operands from stored and plain values, and takes those out again.

use std::fmt;
use std::rc::Rc;

use super::repr::{Bounds, Declared};
use super::{Integer, Operand, Real, Repr, Tag, Typing};
use crate::base::{Logical, abridged};
use crate::schema::Schema;
use crate::schema::tables::{AggregateKind, Domain, TypeId, logical_of};
use crate::store::{Cell, Instance, Kind, Store};

impl<'m> Operand<'m> {
    /// The indeterminate value, `?`.
    pub const UNSET: Self = Operand(Repr::Unset);

    /// Whether it is `?`.
    #[inline]
    pub fn is_unset(&self) -> bool {
        matches!(self.0, Repr::Unset)
    }

    /// The number, with any fraction cut off, or `?` if it is none.
    #[inline]
    pub fn integer(&self) -> Integer {
        match self.0 {
            Repr::Integer(value, _) => value.into(),
            _ => self.real().integer(),
        }
    }

    /// The number, or `?` if it is none.
    #[inline]
    pub fn real(&self) -> Real {
        match self.0 {
            Repr::Real(value, _) => value.into(),
            Repr::Integer(value, _) => (value as f64).into(),
            _ => Real::UNSET,
        }
    }

    /// The BOOLEAN or LOGICAL, if it is one.
    #[inline]
    pub fn as_logical(&self) -> Option<Logical> {
        if let Repr::Logical(value, _) = self.0 { Some(value) } else { None }
    }

    /// The string, if it is one.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        match &self.0 {
            Repr::Text(text, _) => Some(text),
            Repr::OwnedText(text, _) => Some(text),
            _ => None,
        }
    }

    /// The instance, if it is one of a model and not constructed.
    #[inline]
    pub fn as_instance(&self) -> Option<Instance<'m>> {
        if let Repr::Instance(store, index) = self.0 { Some(store.at(index)) } else { None }
    }

    /// A stored value. What cannot be read, or leads nowhere, is `?`.
    #[inline]
    pub(crate) fn load(store: &'m Store, cell: Cell, domain: Domain) -> Self {
        match (cell.as_reference(), domain) {
            (Some(index), _) if !store.has_unknown_entities => Operand(Repr::Instance(store, index)),
            (_, Domain::Aggregate(id)) if cell.as_list().is_some() => {
                Operand(Repr::Stored { store, list: cell, declared: Declared::new(id), tag: Tag::NONE })
            }
            _ => Self::load_plain(store, cell, domain),
        }
    }

    /// Like `load`, for many values of one domain.
    #[inline(always)]
    pub(crate) fn load_as(store: &'m Store, cell: Cell, typing: Typing) -> Self {
        match (cell.kind(), typing.base) {
            (Kind::Real(value), Domain::Real) => Operand(Repr::Real(value, typing.tag)),
            (Kind::Integer(value), Domain::Integer) => Operand(Repr::Integer(value, typing.tag)),
            _ => Self::load(store, cell, typing.domain),
        }
    }

    fn load_plain(store: &'m Store, cell: Cell, domain: Domain) -> Self {
        if cell == Cell::UNSET {
            return Operand::UNSET;
        }
        let schema = store.schema;
        let Typing { base, tag, .. } = Typing::of(schema, domain);
        Operand(match cell.kind() {
            Kind::Reference(index) if !store.at(index).is_opaque() => Repr::Instance(store, index),
            Kind::Real(value) if base != Domain::Integer => Repr::Real(value, tag),
            Kind::Real(_) | Kind::Integer(_) | Kind::WideInteger(_) => match store.integer(cell) {
                Some(value) if base != Domain::Real => Repr::Integer(value, tag),
                _ => store.real(cell).map_or(Repr::Unset, |value| Repr::Real(value, tag)),
            },
            Kind::SourceText(..) | Kind::Text(_) => store.text(cell).map_or(Repr::Unset, |text| Repr::Text(text, tag)),
            Kind::Item(item) => match logical_of(item) {
                Some(value) if schema.enumeration(base).is_none() => Repr::Logical(value, tag),
                // An item of another enumeration is as unreadable here as an unknown one.
                _ if schema.enumeration(base).is_some_and(|items| !items.contains(item)) => Repr::Unset,
                _ => Repr::Item(schema, item, tag),
            },
            Kind::Binary(address) => Repr::Binary(store.string(address).into(), tag),
            Kind::List(..) => Repr::Stored {
                store,
                list: cell,
                declared: Declared::new(if let Domain::Aggregate(id) = base { id } else { u32::MAX }),
                tag,
            },
            Kind::Typed(_) => {
                let (inner, domain) = store.untyped(cell, domain);
                let mut value = Self::load(store, inner, domain);
                if let (Some(tag), Domain::Type(id)) = (value.tag_mut(), domain) {
                    tag.family = schema.family(id);
                }
                return value;
            }
            _ => Repr::Unset,
        })
    }

    #[inline]
    pub(super) fn give_type(&mut self, ty: TypeId) {
        if let Some(tag @ &mut (Tag::NONE | Tag::LOGICAL)) = self.tag_mut() {
            *tag = Tag::new(ty);
        }
    }

    #[inline]
    fn tag_mut(&mut self) -> Option<&mut Tag> {
        match &mut self.0 {
            Repr::Logical(_, tag)
            | Repr::Integer(_, tag)
            | Repr::Real(_, tag)
            | Repr::Item(_, _, tag)
            | Repr::Text(_, tag)
            | Repr::OwnedText(_, tag)
            | Repr::Binary(_, tag)
            | Repr::Stored { tag, .. }
            | Repr::Aggregate(_, tag) => Some(tag),
            Repr::Unset | Repr::Instance(..) | Repr::Built(_) | Repr::Empty(_) | Repr::Probe(..) => None,
        }
    }

    pub(super) fn with_tag(mut self, tag: Tag) -> Self {
        if let Some(own) = self.tag_mut() {
            *own = tag;
        }
        self
    }

    pub(crate) fn tag(&self) -> Option<TypeId> {
        Some(self.whole_tag().ty).filter(|&ty| ty < Tag::LOGICAL.ty)
    }

    #[inline]
    pub(super) fn whole_tag(&self) -> Tag {
        match self.0 {
            Repr::Logical(_, tag)
            | Repr::Integer(_, tag)
            | Repr::Real(_, tag)
            | Repr::Item(_, _, tag)
            | Repr::Text(_, tag)
            | Repr::OwnedText(_, tag)
            | Repr::Binary(_, tag)
            | Repr::Stored { tag, .. }
            | Repr::Aggregate(_, tag) => tag,
            _ => Tag::NONE,
        }
    }

    pub(crate) fn owned_text(text: impl Into<Rc<str>>) -> Self {
        Operand(Repr::OwnedText(text.into(), Tag::NONE))
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// The value of `[]`.
    pub const EMPTY: Self = Operand(Repr::Empty(AggregateKind::Any));

    #[inline]
    pub fn exists(&self) -> Logical {
        (!self.is_unset()).into()
    }

    /// The value as a condition reads it, to which `?` is UNKNOWN.
    #[inline]
    pub fn logical(&self) -> Logical {
        self.as_logical().unwrap_or(Logical::Unknown)
    }

    /// Computes NVL.
    pub fn or_if_unset(&self, substitute: impl Into<Self>) -> Self {
        if self.is_unset() { substitute.into() } else { self.clone() }
    }

    /// Computes NVL, for a substitute that takes work.
    pub fn or_else(&self, substitute: impl FnOnce() -> Self) -> Self {
        if self.is_unset() { substitute() } else { self.clone() }
    }

    /// Gives the value a defined type, unless it has one.
    pub fn of_type(mut self, ty: TypeId) -> Self {
        // The short form of an empty aggregate has no room for a type.
        if let Repr::Empty(kind) = self.0 {
            self = Operand::bounded(kind, Bounds::OPEN, Vec::new());
        }
        self.give_type(ty);
        self
    }

    /// Leaves `?` in a variable that is about to be assigned, so that its aggregate can grow in place.
    pub fn take(&mut self) -> Self {
        std::mem::take(self)
    }

    pub fn binary(digits: &str) -> Self {
        Operand(Repr::Binary(digits.into(), Tag::NONE))
    }

    pub fn item(schema: &'static Schema, ty: TypeId, position: usize) -> Self {
        let item = schema.enumeration(Domain::Type(ty)).and_then(|items| items.get(position));
        item.map_or(Operand::UNSET, |item| Operand(Repr::Item(schema, item, Tag::new(ty))))
    }
}

macro_rules! conversions {
    ($($from:ty: |$value:ident| $repr:expr;)*) => {$(
        impl<'m> From<$from> for Operand<'m> {
            #[inline]
            fn from($value: $from) -> Self {
                Operand($repr)
            }
        }
    )*};
}

conversions! {
    &Operand<'m>: |value| value.0.clone();
    Instance<'m>: |instance| Repr::Instance(instance.store, instance.index);
    &'m str: |text| Repr::Text(text, Tag::NONE);
    i64: |value| Repr::Integer(value, Tag::NONE);
    f64: |value| Operand::from(Real::from(value)).0;
    Logical: |value| Repr::Logical(value, Tag::NONE);
    Integer: |value| value.get().map_or(Repr::Unset, |value| Repr::Integer(value, Tag::NONE));
    Real: |value| value.get().map_or(Repr::Unset, |value| Repr::Real(value, Tag::NONE));
    Option<Logical>: |value| value.map_or(Repr::Unset, |value| Repr::Logical(value, Tag::NONE));
}

/// Makes an aggregate that takes the kind of the parameter that it is given to.
impl<'m, T: Into<Operand<'m>>> FromIterator<T> for Operand<'m> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Operand::aggregate(AggregateKind::Any, elements.into_iter().map(Into::into).collect())
    }
}

/// Like `collect`.
impl<'m, T: Clone + Into<Operand<'m>>, const N: usize> From<[T; N]> for Operand<'m> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        fn from_slice<'m, T: Clone + Into<Operand<'m>>>(elements: &[T]) -> Operand<'m> {
            let mut items = Vec::with_capacity(elements.len());
            for element in elements {
                items.push(element.clone().into());
            }
            Operand::aggregate(AggregateKind::Any, items)
        }
        from_slice(&elements)
    }
}

/// A short form for people: long strings and aggregates are cut.
impl fmt::Display for Operand<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ELEMENTS: usize = 8;
        const CHARACTERS: usize = 100;
        match &self.0 {
            Repr::Unset | Repr::Probe(..) => formatter.write_str("?"),
            Repr::Logical(value, _) => write!(formatter, "{value}"),
            Repr::Integer(value, _) => write!(formatter, "{value}"),
            Repr::Real(value, _) => write!(formatter, "{value:?}"),
            Repr::Item(schema, item, _) => write!(formatter, ".{}.", schema.item(*item)),
            Repr::Text(..) | Repr::OwnedText(..) => {
                write!(formatter, "'{}'", abridged(self.as_str().unwrap_or(""), CHARACTERS))
            }
            Repr::Binary(digits, _) => write!(formatter, "%{}", abridged(digits, CHARACTERS)),
            Repr::Instance(store, index) => write!(formatter, "{:?}", store.at(*index)),
            Repr::Built(built) => write!(formatter, "a constructed {}", built.shape.name),
            Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
                let mut shown: Vec<_> = self.elements().take(ELEMENTS).map(|element| element.to_string()).collect();
                if self.len() > ELEMENTS {
                    shown.push(format!("and {} more", self.len() - ELEMENTS));
                }
                write!(formatter, "({})", shown.join(", "))
            }
        }
    }
}

impl fmt::Debug for Operand<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
