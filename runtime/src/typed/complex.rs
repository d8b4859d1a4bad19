//! An instance of several entities, before it is inserted.

use std::marker::PhantomData;

use super::codec::Encode;
use super::record::values_of;
use super::{Attribute, Entity, Field, IntoField, Record};
use crate::store::Draft;

/// The entities and values of a complex instance, for [`Model::insert_complex`](crate::Model::insert_complex).
///
/// Start with the plain struct of one entity, and add what the others have beyond it. Nothing is said twice, and
/// nothing is given for an attribute that one of the entities derives.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// let mut model = Model::new();
/// let metre = Complex::new(SiUnit::of(SiName::Metre)).also::<LengthUnit>();
/// let millimetre = model.insert_complex(metre.with(SiUnit::PREFIX, Some(SiPrefix::Milli)))?;
/// let space = model.insert_complex(Complex::new(Space::of("part", 3)).with(MeasuredContext::UNITS, [millimetre]))?;
/// assert_eq!(model.get(space).unwrap().to_string(), "#2=(CONTEXT('part')MEASURED_CONTEXT((#1))SPACE(3));");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Complex<First> {
    pub(super) draft: Draft,
    first: PhantomData<fn() -> First>,
}

impl<First: Record> Complex<First> {
    /// Starts with the entity that the instance's [`Id`](crate::Id) will have.
    pub fn new(first: First) -> Self {
        Complex { draft: Draft::of(First::ID, values_of(&first)), first: PhantomData }
    }

    /// Like [`new`](Self::new), with no values yet. It serves where another entity derives a field of `First`.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// let metre: Id<LengthUnit> = Model::new().insert_complex(Complex::blank().with(SiUnit::NAME, SiName::Metre))?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn blank() -> Self {
        Complex { draft: Draft::of(First::ID, Vec::new()), first: PhantomData }
    }

    /// Adds an entity with its whole plain struct. The attributes that it shares with the others must agree.
    #[must_use]
    pub fn and<R: Record<Schema = First::Schema>>(mut self, other: R) -> Self {
        self.draft.parts.push((R::ID, values_of(&other)));
        self
    }

    /// Adds an entity without values. Its optional attributes are unset, and [`with`](Self::with) gives the others.
    #[must_use]
    pub fn also<E: Entity<Schema = First::Schema>>(mut self) -> Self {
        self.draft.parts.push((E::ID, Vec::new()));
        self
    }

    /// Gives an attribute its value, in place of any that it has, and adds the entity whose constant is given.
    #[must_use]
    pub fn with<E, T>(mut self, attribute: Attribute<E, T>, value: impl IntoField<T>) -> Self
    where
        E: Entity<Schema = First::Schema>,
        T: Field,
    {
        self.draft.single_values.push((attribute.0, <dyn Encode>::encode(&value.into_field())));
        self.also::<E>()
    }
}
