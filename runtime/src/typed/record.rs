//! Plain structs: reading, writing, and the traits that they would otherwise derive.

use std::fmt;

use super::codec::{Encode, Source};
use super::view::misfit;
use super::{Field, Record};
use crate::base::{Error, ErrorKind};
use crate::schema::ShapeKind;
use crate::schema::tables::EntityId;
use crate::store::{Instance, OwnedValue, Store};

/// Where the fields of a struct get their values from, one after another.
pub struct Sources<'a> {
    remaining: std::vec::IntoIter<Source<'a>>,
    /// How many fields have had their values.
    taken: usize,
}

impl<'a> Sources<'a> {
    fn new(sources: Vec<Source<'a>>) -> Self {
        Sources { remaining: sources.into_iter(), taken: 0 }
    }

    /// The value of the next field. `None` if it is not of that field's type.
    pub fn field<T: Field>(&mut self) -> Option<T> {
        let value = self.remaining.next()?.take(std::convert::identity)?;
        self.taken += 1;
        Some(value)
    }
}

/// The instance `number` as its plain struct.
pub(super) fn read_record<R: Record>(store: &Store, number: u64) -> Result<R, Error> {
    let instance = plain_instance(store, number, R::ID)?;
    let mut sources = stored_sources(instance);
    R::from_sources(&mut sources).ok_or_else(|| field_error(instance, sources.taken))
}

fn stored_sources(instance: Instance<'_>) -> Sources<'_> {
    Sources::new(
        instance.shape().fields().map(|member| Source::Stored(instance.store, instance.stored(member))).collect(),
    )
}

fn field_error(instance: Instance, position: usize) -> Error {
    match instance.shape().fields().nth(position) {
        Some(member) => misfit(instance, member.root).into(),
        None => Error::new(ErrorKind::Mismatch, "the record does not fit"),
    }
}

fn plain_instance(store: &Store, number: u64, entity: EntityId) -> Result<Instance<'_>, Error> {
    let instance = store.at(store.index_of(number)?);
    let reason = if instance.record().is_unreadable() {
        "its record cannot be read".to_owned()
    } else if instance.shape().kind != ShapeKind::Simple(entity) {
        format!("it is not just an instance of {}; use its view, or `set`", store.schema.entity(entity).name)
    } else {
        return Ok(instance);
    };
    Err(Error::new(ErrorKind::Mismatch, format!("{instance:?} does not fit the plain struct: {reason}")))
}

pub fn clone_record<R: Record>(record: &R) -> R {
    R::from_sources(&mut copies(R::fields_of(record))).expect("a field takes a value of its own type")
}

fn copies(fields: Vec<&dyn Encode>) -> Sources<'_> {
    Sources::new(fields.into_iter().map(|field| Source::Copied(field)).collect())
}

pub(super) fn values_of<R: Record>(record: &R) -> Vec<OwnedValue> {
    R::fields_of(record).into_iter().map(<dyn Encode>::encode).collect()
}

/// This is a function so that its parameter gives the fields their common type.
pub fn listed<'a>(fields: &[&'a dyn Encode]) -> Vec<&'a dyn Encode> {
    fields.to_vec()
}

pub fn records_equal<R: Record>(one: &R, other: &R) -> bool {
    values_of(one) == values_of(other)
}

/// `names` has the struct's name and those of its fields.
#[inline]
pub fn debug_record(formatter: &mut fmt::Formatter<'_>, names: &str, record: &impl Record) -> fmt::Result {
    debug_fields(formatter, names, &Record::fields_of(record))
}

fn debug_fields(formatter: &mut fmt::Formatter<'_>, names: &str, fields: &[&dyn Encode]) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut debug = formatter.debug_struct(names.next().unwrap_or(""));
    for (name, field) in names.zip(fields) {
        debug.field(name, field);
    }
    debug.finish()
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
            fn fields_of(_this: &Self) -> ::std::vec::Vec<&dyn $crate::__private::Encode> {
                $crate::__private::listed(&[$(&_this.$field),*])
            }
            #[inline]
            fn from_sources(_sources: &mut $crate::__private::Sources) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(Self { $($field: _sources.field()?),* })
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
