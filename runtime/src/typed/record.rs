//! Plain structs: reading, writing, and the traits that they would otherwise derive.

use std::fmt;

use super::codec::{Encode, Source};
use super::view::{cell, misfit};
use super::{Field, Record};
use crate::base::{Error, ErrorKind};
use crate::schema::tables::EntityId;
use crate::schema::{self, ShapeKind};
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

/// The fields of a struct, as a tuple.
pub trait FieldTuple: Sized {
    /// A value from each source in turn. `None` if one does not fit.
    fn read(sources: &mut Sources) -> Option<Self>;
}

/// Implements `FieldTuple` for the tuple of these types, and for each shorter one.
macro_rules! field_tuples {
    ($($first:ident $($rest:ident)*)?) => {
        impl<$($first: Field, $($rest: Field),*)?> FieldTuple for ($($first, $($rest),*)?) {
            fn read(_sources: &mut Sources) -> Option<Self> {
                Some(($(_sources.field::<$first>()?, $(_sources.field::<$rest>()?),*)?))
            }
        }
        $(field_tuples!($($rest)*);)?
    };
}

field_tuples!(A B C D E F G H I J K L M N O P);

/// The instance `number` as its plain struct.
pub(super) fn read_record<R: Record>(store: &Store, number: u64) -> Result<R, Error> {
    copy_record(plain_instance(store, number, R::ID)?)
}

/// The attributes of `R`, from an instance of that entity or of any subtype.
pub(super) fn copy_record<R: Record>(instance: Instance) -> Result<R, Error> {
    let mut sources = sources_in(instance, R::ID)?;
    R::from_sources(&mut sources).ok_or_else(|| field_error(instance, R::ID, sources.taken))
}

fn sources_in(instance: Instance<'_>, entity: EntityId) -> Result<Sources<'_>, Error> {
    let store = instance.store;
    let mut sources = Vec::new();
    for field in store.schema.shape(entity).fields() {
        let cell = cell(instance, field.root)?;
        let is_derived = instance.member(field.root).is_some_and(|it| matches!(it.source, schema::Source::Derived(_)));
        if is_derived && store.targets(cell).into_iter().any(|target| store.is_constructed(target)) {
            let reason = "it is derived as a new instance, which has no id; read it through the view";
            return Err(instance.attribute_error(field.name, reason).into());
        }
        sources.push(Source::Stored(store, cell));
    }
    Ok(Sources::new(sources))
}

fn field_error(instance: Instance, entity: EntityId, position: usize) -> Error {
    match instance.store.schema.shape(entity).fields().nth(position) {
        Some(member) => misfit(instance, member.root).into(),
        None => Error::new(ErrorKind::Mismatch, "the record does not fit"),
    }
}

fn plain_instance(store: &Store, number: u64, entity: EntityId) -> Result<Instance<'_>, Error> {
    let instance = store.at(store.index_of(number)?);
    let reason = if instance.record().is_unreadable() {
        "its record cannot be read".to_owned()
    } else if instance.shape().kind != ShapeKind::Simple(entity) {
        format!("it is not just an instance of {}; use its view, `read_as` or `set`", store.schema.entity(entity).name)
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

/// `entity!(Name, id, FirstSupertype, [supertypes], like Entity)`, with `untyped` in place of the first supertype if it
/// has no view. There is no `like` if no select admits it.
#[doc(hidden)]
#[macro_export]
macro_rules! __entity {
    ($name:ident, $id:literal, untyped, [$($supertype:ident),* $(,)?] $(, like $like:ident)? $(,)?) => {
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<'m> = $crate::Instance<'m>;
            type Supertype = ();
            type Like = ($($like)?);
            const ID: u32 = $id;
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
    ($name:ident, $id:literal, $first:ty, [$($supertype:ident),* $(,)?] $(, like $like:ident)? $(,)?) => {
        impl $crate::Entity for $name {
            type Schema = Schema;
            type View<'m> = handle::View<'m, $name>;
            type Supertype = $first;
            type Like = ($($like)?);
            const ID: u32 = $id;
        }
        $(impl $crate::SubtypeOf<$supertype> for $name {})*
    };
}

/// `record!(Name, [all its fields])`, or with `as tuple` after that if there are at most sixteen. A `?` for each field
/// of each struct would be a tenth of rustc's work on the bindings, and the tuple has them in the runtime.
#[doc(hidden)]
#[macro_export]
macro_rules! __record {
    ($name:ident, [$($field:ident),* $(,)?] $(as $tuple:ident)? $(,)?) => {
        $crate::__record1!($name, [$($field),*] $(as $tuple)?);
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
    ($name:ident, [$($field:ident),*] $(as $tuple:ident)?) => {
        impl $crate::Record for $name {
            #[inline]
            fn fields_of(_this: &Self) -> ::std::vec::Vec<&dyn $crate::__private::Encode> {
                $crate::__private::listed(&[$(&_this.$field),*])
            }
            #[inline]
            fn from_sources(_sources: &mut $crate::__private::Sources) -> ::core::option::Option<Self> {
                $crate::__record1!(@read $($tuple)? [$($field),*] _sources)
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
    (@read [$($field:ident),*] $sources:ident) => {
        ::core::option::Option::Some(Self { $($field: $sources.field()?),* })
    };
    (@read tuple [$($field:ident),*] $sources:ident) => {
        match $crate::__private::FieldTuple::read($sources) {
            ::core::option::Option::Some(($($field,)*)) => ::core::option::Option::Some(Self { $($field),* }),
            ::core::option::Option::None => ::core::option::Option::None,
        }
    };
}
