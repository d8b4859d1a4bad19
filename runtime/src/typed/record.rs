//! Plain structs: reading, writing, and the traits that they would otherwise derive.

use std::fmt;

use super::Record;
use super::codec::{Encode, Source};
use super::places::{build, fields_of};
use super::view::misfit;
use crate::base::{Error, ErrorKind};
use crate::schema::ShapeKind;
use crate::schema::tables::EntityId;
use crate::store::{self, Instance, OwnedValue, Store};

/// The instance `number` as its plain struct.
pub(super) fn read_record<R: Record>(store: &Store, number: u64) -> Result<R, Error> {
    let instance = plain_instance(store, number, R::ID)?;
    build(&mut sources(instance)).map_err(|position| field_error(instance, position))
}

fn sources(instance: Instance<'_>) -> impl Iterator<Item = Source<'_>> {
    instance.shape().fields().map(move |member| Source::Stored(instance.store, instance.stored(member)))
}

fn field_error(instance: Instance, position: usize) -> Error {
    let member = instance.shape().fields().nth(position);
    member.map_or_else(
        || Error::new(ErrorKind::Mismatch, "the record does not fit"),
        |it| misfit(instance, it.root).into(),
    )
}

fn plain_instance(store: &Store, number: u64, entity: EntityId) -> Result<Instance<'_>, Error> {
    let instance = store.at(store.index_of(number)?);
    let reason = if instance.record().has(store::Record::UNREADABLE) {
        "its record cannot be read".to_owned()
    } else if instance.shape().kind != ShapeKind::Simple(entity) {
        format!("it is not just an instance of {}; use its view, or `set`", store.schema.entity(entity).name)
    } else {
        return Ok(instance);
    };
    Err(Error::new(ErrorKind::Mismatch, format!("{instance:?} does not fit the plain struct: {reason}")))
}

pub fn clone_record<R: Record>(record: &R) -> R {
    build(&mut copies(fields_of(record))).expect("a field takes a value of its own type")
}

fn copies(fields: Vec<&dyn Encode>) -> impl Iterator<Item = Source<'_>> {
    fields.into_iter().map(|field| Source::Copied(field))
}

pub(super) fn values_of<R: Record>(record: &R) -> Vec<OwnedValue> {
    fields_of(record).into_iter().map(<dyn Encode>::encode).collect()
}

pub fn records_equal<R: Record>(one: &R, other: &R) -> bool {
    values_of(one) == values_of(other)
}

/// `names` has the struct's name and those of its fields.
#[inline]
pub fn debug_record(formatter: &mut fmt::Formatter<'_>, names: &str, record: &impl Record) -> fmt::Result {
    debug_fields(formatter, names, &fields_of(record))
}

fn debug_fields(formatter: &mut fmt::Formatter<'_>, names: &str, fields: &[&dyn Encode]) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut debug = formatter.debug_struct(names.next().unwrap_or(""));
    names.zip(fields).fold(&mut debug, |debug, (name, field)| debug.field(name, field)).finish()
}

/// `entity!(Name, id, FirstSupertype, [supertypes])`, with `untyped` in place of the first if it has no view.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($name:ident, $id:literal, untyped, [$($supertype:ident),* $(,)?] $(,)?) => {
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<'m> = $crate::Instance<'m>;
            type Supertype = ();
            const ID: u32 = $id;
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
    ($name:ident, $id:literal, $first:ty, [$($supertype:ident),* $(,)?] $(,)?) => {
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<'m> = handle::View<'m, $name>;
            type Supertype = $first;
            const ID: u32 = $id;
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
}

/// `record!(Name, [all its fields])`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident, [$($field:ident),* $(,)?] $(,)?) => {
        $crate::__record1!($name, [$($field),*]);
        impl Clone for $name {
            #[inline]
            fn clone(&self) -> Self {
                $crate::__private::clone_record(self)
            }
        }
    };
}

/// In format 1, a struct derives `Clone`.
#[doc(hidden)]
#[macro_export]
macro_rules! __record1 {
    ($name:ident, [$($field:ident),*]) => {
        impl $crate::Record for $name {
            #[inline]
            unsafe fn places(_this: *mut Self, visitor: $crate::__private::Visitor) -> $crate::__private::Visited {
                // SAFETY: the generator lists each field once, and `_this` points to room for the struct.
                unsafe { visitor.visit(&[$($crate::__private::place(&raw mut (*_this).$field)),*]) }
            }
        }
        impl PartialEq for $name {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                $crate::__private::records_equal(self, other)
            }
        }
        impl ::core::fmt::Debug for $name {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::__private::debug_record(formatter, stringify!($name $($field)*), self)
            }
        }
    };
}
