//! Selects. Each has one function that makes a variant and one that tells it; all else is done with those.

use std::any::Any;
use std::fmt;

use super::Bindings;
use super::codec::{Encode, Parts, Source};
use crate::schema::tables::Domain;
use crate::store::UntypedModel;
use crate::store::{Cell, Instance, Kind, OwnedValue, Store};

pub trait Select: Sized + 'static {
    type Schema: Bindings;
    /// What each variant holds, but for a last one that holds opaque instances.
    const MEMBERS: &[Domain];

    fn make(position: usize, source: Source) -> Option<Self>;
    fn variant(this: &Self) -> (usize, &dyn Encode);
}

/// Holds for a select and each type that it converts from: its members, and the selects that it lists.
#[diagnostic::on_unimplemented(
    message = "`{Member}` is not a member of the select `{Self}`",
    note = "for the id of a member's subtype, use `into_field` in place of `into`"
)]
pub trait Holds<Member> {}

/// Holds for a select that can refer to an instance of `E`, and so to those of all entities that are `Like` it.
pub trait Admits<E> {}

pub fn decode_select<S: Select>(store: &Store, cell: Cell) -> Option<S> {
    choose(store, cell, S::MEMBERS).and_then(|(position, cell)| S::make(position, Source::Stored(store, cell)))
}

/// Which of a select's `members` a value is, and the value without its type's name. An opaque instance is none
/// of them, and gets the position after the last.
fn choose(store: &Store, cell: Cell, members: &[Domain]) -> Option<(usize, Cell)> {
    match cell.kind() {
        Kind::Reference(index) if store.schema.partial && store.at(index).is_opaque() => Some((members.len(), cell)),
        Kind::Reference(index) => {
            let shape = store.at(index).shape();
            let position =
                |&entity| members.iter().position(|&member| store.schema.base(member) == Domain::Entity(entity));
            // The most specific entity comes last.
            Some((shape.entities.iter().rev().find_map(position)?, cell))
        }
        Kind::Typed(address) => {
            let (ty, inner) = store.typed(address);
            let ty = Domain::Type(ty.ok().or_else(|| store.edition.type_for(store.schema, ty.err()?))?);
            let position = members.iter().position(|&member| member == ty).map(|position| (position, inner));
            position.or_else(|| store.schema.select(ty).and_then(|_| choose(store, inner, members)))
        }
        _ => None,
    }
}

pub fn select_parts<S: Select>(select: &S) -> Parts<'_> {
    let (position, value) = S::variant(select);
    let name = |member: &Domain| {
        if let Domain::Type(id) = *member { Some(S::Schema::schema().defined(id).name) } else { None }
    };
    Parts::Chosen(S::MEMBERS.get(position).and_then(name), value)
}

/// No two variants hold the same type, so the one that takes the value is the right one.
pub fn select_from<S: Select + Holds<Member>, Member: Encode>(member: Member) -> S {
    let make = |value: &dyn Any| (0..=S::MEMBERS.len()).find_map(|position| S::make(position, Source::Copied(value)));
    let mut value: &dyn Encode = &member;
    loop {
        match (make(value), value.parts()) {
            (None, Parts::Chosen(_, inner) | Parts::Inner(inner)) => value = inner,
            (made, _) => return made.expect("a select holds its members"),
        }
    }
}

pub fn clone_select<S: Select>(select: &S) -> S {
    let (position, value) = S::variant(select);
    S::make(position, Source::Copied(value)).expect("a variant takes the type that it holds")
}

pub fn selects_equal<S: Select>(one: &S, other: &S) -> bool {
    let ((one, value), (other, other_value)) = (S::variant(one), S::variant(other));
    one == other && value.encode() == other_value.encode()
}

/// `names` has those of the variants.
pub fn debug_select<S: Select>(formatter: &mut fmt::Formatter<'_>, names: &str, select: &S) -> fmt::Result {
    let (position, value) = S::variant(select);
    formatter.debug_tuple(names.split_whitespace().nth(position).unwrap_or("")).field(value).finish()
}

pub fn display_value(formatter: &mut fmt::Formatter<'_>, value: &dyn Encode) -> fmt::Result {
    match value.innermost() {
        Parts::Text(text) => formatter.pad(text),
        Parts::Plain(OwnedValue::Integer(value)) => fmt::Display::fmt(&value, formatter),
        Parts::Plain(OwnedValue::Real(value)) => fmt::Display::fmt(&value, formatter),
        Parts::Plain(OwnedValue::Logical(value)) => fmt::Display::fmt(&value, formatter),
        Parts::Plain(OwnedValue::Binary(bits)) => fmt::Display::fmt(&bits, formatter),
        Parts::Plain(OwnedValue::Enumeration(item)) => formatter.pad(&item),
        Parts::Plain(OwnedValue::Reference(id)) => write!(formatter, "#{}", id.number()),
        Parts::List(elements) => {
            formatter.write_str("(")?;
            for (position, element) in elements.into_iter().enumerate() {
                formatter.write_str(if position == 0 { "" } else { ", " })?;
                display_value(formatter, element)?;
            }
            formatter.write_str(")")
        }
        _ => formatter.write_str("$"),
    }
}

pub fn number_in(value: &dyn Encode) -> Option<f64> {
    match value.innermost() {
        Parts::Plain(OwnedValue::Real(value)) => Some(value),
        Parts::Plain(OwnedValue::Integer(value)) => Some(value as f64),
        _ => None,
    }
}

pub fn text_in(value: &dyn Encode) -> Option<&str> {
    if let Parts::Text(text) = value.innermost() { Some(text) } else { None }
}

pub fn instance_in<'m>(value: &dyn Encode, model: &'m UntypedModel) -> Option<Instance<'m>> {
    if let Parts::Plain(OwnedValue::Reference(id)) = value.innermost() { model.instance(id.number()) } else { None }
}

/// `select!(Name, [position: Variant = Domain(id)], [what it converts from], [its conveniences])`. A last variant
/// without a domain holds opaque instances.
#[doc(hidden)]
#[macro_export]
macro_rules! __select {
    (
        $name:ident,
        [$($position:literal: $variant:ident $(= $kind:ident($id:literal))?),* $(,)?],
        [$($member:ty),* $(,)?],
        [$($convenience:ident),* $(,)?] $(,)?
    ) => {
        impl $crate::__private::Select for $name {
            type Schema = Schema;
            const MEMBERS: &[$crate::__private::tables::Domain] =
                &[$($($crate::__private::tables::Domain::$kind($id),)?)*];
            #[inline]
            fn make(position: usize, _source: $crate::__private::Source) -> Option<Self> {
                match position {
                    $($position => _source.take(Self::$variant),)*
                    _ => None,
                }
            }
            #[inline]
            fn variant(this: &Self) -> (usize, &dyn $crate::__private::Encode) {
                match *this {
                    $(Self::$variant(ref value) => ($position, value),)*
                }
            }
        }
        $crate::__select!(@codec $name);
        $($crate::__select!(@$convenience $name);)*
        impl $crate::__private::Declared for $name {}
        $(impl $crate::__private::Holds<$member> for $name {})*
        /// From each member, and from each select that it lists.
        impl<_Member: $crate::Field> From<_Member> for $name
        where
            Self: $crate::__private::Holds<_Member>,
        {
            #[inline]
            fn from(member: _Member) -> Self {
                $crate::__private::select_from(member)
            }
        }
        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::__private::clone_select(self)
            }
        }
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::selects_equal(self, other)
            }
        }
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_select(formatter, stringify!($($variant)*), self)
            }
        }
        /// The value that it holds, without the name of its type. A reference is `#12`.
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::display_value(formatter, self)
            }
        }
    };
    (@codec $name:ident) => {
        impl<'m> $crate::__private::Decode<'m> for $name {
            #[inline]
            fn decode(store: &'m $crate::__private::Store, cell: $crate::__private::Cell) -> Option<Self> {
                $crate::__private::decode_select(store, cell)
            }
        }
        impl $crate::__private::Encode for $name {
            #[inline]
            fn parts(&self) -> $crate::__private::Parts<'_> {
                $crate::__private::select_parts(self)
            }
        }
    };
    (@numbers $name:ident) => {
        impl $name {
            /// The number that it holds, whichever member that is.
            #[inline]
            pub fn as_f64(&self) -> Option<f64> {
                $crate::__private::number_in(self)
            }
        }
    };
    (@texts $name:ident) => {
        impl $name {
            /// The string that it holds, whichever member that is.
            #[inline]
            pub fn as_str(&self) -> Option<&str> {
                $crate::__private::text_in(self)
            }
        }
    };
    (@instances $name:ident) => {
        impl $name {
            /// The instance that it refers to, whichever member that is.
            #[inline]
            pub fn as_instance<'m>(&self, model: &'m Model) -> Option<$crate::Instance<'m>> {
                $crate::__private::instance_in(self, model)
            }

            /// The view of the instance that it refers to, if that is an `E`.
            #[inline]
            pub fn as_view<'m, E: $crate::Entity<Schema = Schema>>(&self, model: &'m Model) -> Option<E::View<'m>> {
                self.as_instance(model)?.downcast::<E>()
            }
        }
    };
}

/// `admits!(Select, [entities])`, with one entity for all those that are `Like` it.
#[doc(hidden)]
#[macro_export]
macro_rules! __admits {
    ($name:ident, [$($entity:ident),* $(,)?] $(,)?) => {
        $(impl $crate::__private::Admits<$entity> for $name {})*
        impl<_E: $crate::Entity> $crate::__private::Takes<$crate::Id<_E>> for $name
        where
            Self: $crate::__private::Admits<_E::Like>,
        {
            #[inline]
            fn take(id: $crate::Id<_E>) -> Self {
                $crate::__private::select_of(id)
            }
        }
        #[diagnostic::do_not_recommend]
        impl<_E: $crate::Entity> $crate::__private::CanReferTo<_E> for $name where
            Self: $crate::__private::Admits<_E::Like>
        {
        }
    };
}
