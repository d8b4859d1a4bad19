//! From plain Rust values to the types of fields.
//!
//! `IntoField` has one implementation for each kind of value that a user may give. Each asks a second trait which
//! types take such a value. The two steps keep the implementations from overlapping.

use super::codec::Source;
use super::select::{Admits, Select};
use super::{Bindings, Entity, Id, SubtypeOf};
use crate::base::{InstanceId, Logical};
use crate::schema::tables::Domain;
use crate::store::{Binary, OwnedValue};

/// A value that can be given where a field of the type `T` is due. The constructor `of` takes any such value.
///
/// Text, numbers and `bool` fit the simple types and their newtypes. The id or the view of an entity fits its
/// supertypes, and the selects that list one of them. A newtype or an enum fits the selects that list it. An array, a
/// `Vec`, a slice or a tuple of such values fits an aggregate, and an `Option` of one fits an optional attribute.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// let mut model = Model::new();
/// let centre = model.insert(Point::of("centre", [0, 0, 0]))?;
/// let circle = model.insert(Circle::of("rim", centre, 2.5))?;
///
/// // `into_field` serves where a type is fixed: in a struct, and in `set` and `append`.
/// let note = model.insert(Note { subject: Some(circle).into_field(), ..Note::of("Deburr") })?;
/// model.set(note, Note::TEXT, "Polish".into_field())?;
/// # Ok::<(), Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be given where `{T}` is due",
    label = "this is not a `{T}`",
    note = "an id fits its entity, the supertypes of that, and the selects that list one of them",
    note = "a number or a text in a select needs its type, as in `LengthMeasure(1.5)`"
)]
pub trait IntoField<T> {
    /// The value as a `T`.
    fn into_field(self) -> T;
}

/// The Rust type of a defined type.
pub trait Declared {}

/// The Rust type of a defined type that is neither an enumeration nor a select.
pub trait Newtype: From<Self::Inner> {
    /// The type of its field.
    type Inner;
}

/// A type that can be made from a `Given`, which is a simple value or an id.
pub trait Takes<Given> {
    /// Makes the value.
    fn take(given: Given) -> Self;
}

/// A type that can be made from elements.
pub trait TakesElements {
    /// The type of each element.
    type Element;

    /// Makes the aggregate.
    fn take_elements(elements: Vec<Self::Element>) -> Self;
}

#[diagnostic::do_not_recommend]
impl<Given: Declared, T: Declared + From<Given>> IntoField<T> for Given {
    #[inline]
    fn into_field(self) -> T {
        self.into()
    }
}

#[diagnostic::do_not_recommend]
impl<Given: IntoField<T>, T> IntoField<Option<T>> for Option<Given> {
    #[inline]
    fn into_field(self) -> Option<T> {
        self.map(Given::into_field)
    }
}

#[diagnostic::do_not_recommend]
impl<E, T: Takes<Id<E>>> IntoField<T> for Id<E> {
    #[inline]
    fn into_field(self) -> T {
        T::take(self)
    }
}

#[diagnostic::do_not_recommend]
impl<E, T: Takes<Id<E>>> IntoField<T> for &Id<E> {
    #[inline]
    fn into_field(self) -> T {
        T::take(*self)
    }
}

/// `Given => Taken` lets a `Given` stand for a `Taken`.
macro_rules! simple_values {
    ($($given:ty => $($taken:ty),+;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'a, T: Takes<$given>> IntoField<T> for $given {
            #[inline]
            fn into_field(self) -> T {
                T::take(self)
            }
        }
        $(impl<'a> Takes<$given> for $taken {
            #[inline]
            fn take(given: $given) -> Self {
                given.into()
            }
        })+
    )*};
}

simple_values! {
    &'a str => String;
    &'a String => String;
    String => String;
    f64 => f64;
    f32 => f64;
    i64 => i64;
    i32 => i64, f64;
    u32 => i64;
    bool => bool, Logical;
    Logical => Logical;
    Binary => Binary;
    InstanceId => InstanceId;
    OwnedValue => OwnedValue;
}

impl<Given, N: Newtype<Inner: Takes<Given>>> Takes<Given> for N {
    #[inline]
    fn take(given: Given) -> Self {
        N::Inner::take(given).into()
    }
}

impl<E: SubtypeOf<Supertype>, Supertype: Entity> Takes<Id<E>> for Id<Supertype> {
    #[inline]
    fn take(id: Id<E>) -> Self {
        id.upcast()
    }
}

impl<E> Takes<Id<E>> for InstanceId {
    #[inline]
    fn take(id: Id<E>) -> Self {
        id.into()
    }
}

/// The select that refers to an instance, in the variant of the most specific member that `E` is.
pub fn select_of<S: Select + Admits<E::Like>, E: Entity>(id: Id<E>) -> S {
    let lineage = &S::Schema::schema().shape(E::ID).entities;
    let position = |&entity| S::MEMBERS.iter().position(|&member| member == Domain::Entity(entity));
    let make = |position| S::make(position, Source::Reference(id.into()));
    lineage.iter().rev().find_map(position).and_then(make).expect("a select admits the subtypes of its members")
}

impl<T> TakesElements for Vec<T> {
    type Element = T;

    #[inline]
    fn take_elements(elements: Self) -> Self {
        elements
    }
}

impl<N: Newtype<Inner: TakesElements>> TakesElements for N {
    type Element = <N::Inner as TakesElements>::Element;

    #[inline]
    fn take_elements(elements: Vec<Self::Element>) -> Self {
        N::Inner::take_elements(elements).into()
    }
}

fn aggregate_of<T: TakesElements>(elements: impl IntoIterator<Item: IntoField<T::Element>>) -> T {
    T::take_elements(elements.into_iter().map(IntoField::into_field).collect())
}

#[diagnostic::do_not_recommend]
impl<Given: IntoField<T::Element>, T: TakesElements, const LENGTH: usize> IntoField<T> for [Given; LENGTH] {
    fn into_field(self) -> T {
        aggregate_of(self)
    }
}

#[diagnostic::do_not_recommend]
impl<Given: IntoField<T::Element>, T: TakesElements> IntoField<T> for Vec<Given> {
    fn into_field(self) -> T {
        aggregate_of(self)
    }
}

#[diagnostic::do_not_recommend]
impl<Given: Clone + IntoField<T::Element>, T: TakesElements> IntoField<T> for &[Given] {
    fn into_field(self) -> T {
        aggregate_of(self.iter().cloned())
    }
}

#[diagnostic::do_not_recommend]
impl<Given: Clone + IntoField<T::Element>, T: TakesElements> IntoField<T> for &Vec<Given> {
    fn into_field(self) -> T {
        self.as_slice().into_field()
    }
}

#[diagnostic::do_not_recommend]
impl<Given: Clone + IntoField<T::Element>, T: TakesElements, const LENGTH: usize> IntoField<T> for &[Given; LENGTH] {
    fn into_field(self) -> T {
        self.as_slice().into_field()
    }
}

/// Implements `IntoField` for the tuple of these types, and for each shorter one.
macro_rules! tuples {
    ($($first:ident $($rest:ident)*)?) => {
        #[diagnostic::do_not_recommend]
        impl<T: TakesElements $(, $first: IntoField<T::Element> $(, $rest: IntoField<T::Element>)*)?> IntoField<T>
            for ($($first, $($rest),*)?)
        {
            #[allow(non_snake_case)]
            fn into_field(self) -> T {
                let ($($first, $($rest),*)?) = self;
                T::take_elements(vec![$($first.into_field() $(, $rest.into_field())*)?])
            }
        }
        $(tuples!($($rest)*);)?
    };
}

tuples!(A B C D E F G H);
