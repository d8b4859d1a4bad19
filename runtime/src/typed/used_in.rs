//! From an instance back to the views of those that refer to it.

use super::convert::Newtype;
use super::view::Wraps;
use super::{Attribute, Bindings, Entity, Id, SubtypeOf, View};
use crate::base::{AttributeId, Error, ErrorKind, InstanceId};
use crate::schema::Schema;
use crate::schema::tables::EntityId;
use crate::store::Instance;

/// EXPRESS's USEDIN with types, for every view. It serves where the schema has no inverse attribute, as is usual in
/// STEP.
pub trait UsedIn<'m>: View<'m> {
    /// The instances of `E` that refer to this one through `attribute`, each once, in file order.
    ///
    /// `E` is the entity whose constant is given, which may have inherited the attribute.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// # let mut model = Model::new();
    /// # let id = model.insert(Point::of("", [0, 0, 0]))?;
    /// # model.insert(Spline::of("plain", [id, id]))?;
    /// # model.insert(RationalSpline::of("weighted", [id, id], [1, 2]))?;
    /// # let point = model.get(id).unwrap();
    /// assert_eq!(point.used_in(Spline::POINTS).count(), 2);
    /// for spline in point.used_in(RationalSpline::POINTS) {
    ///     assert_eq!(spline.weights()?, [1.0, 2.0]);
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    fn used_in<E, T>(self, attribute: Attribute<E, T>) -> Referrers<'m, E>
    where
        E: Entity<Schema = <Self::Entity as Entity>::Schema>,
        T: CanReferTo<Self::Entity>,
    {
        let target = Wraps::unwrap(self);
        Referrers::new(target, in_role(target, E::ID, attribute.0))
    }
}

impl<'m, V: View<'m>> UsedIn<'m> for V {}

/// Holds for the type of an attribute whose values can refer to an `E`.
#[diagnostic::on_unimplemented(
    message = "an attribute of the type `{Self}` cannot refer to every `{E}`",
    label = "this attribute is for something else",
    note = "if it is for a subtype of `{E}`, `cast` the view to that first",
    note = "if it is a select of aggregates, use `referring`"
)]
pub trait CanReferTo<E> {}

#[diagnostic::do_not_recommend]
impl<E: SubtypeOf<Target>, Target> CanReferTo<E> for Id<Target> {}

#[diagnostic::do_not_recommend]
impl<E> CanReferTo<E> for InstanceId {}

#[diagnostic::do_not_recommend]
impl<E, T: CanReferTo<E>> CanReferTo<E> for Option<T> {}

#[diagnostic::do_not_recommend]
impl<E, T: CanReferTo<E>> CanReferTo<E> for Vec<T> {}

#[diagnostic::do_not_recommend]
impl<E, N: Newtype<Inner: CanReferTo<E>>> CanReferTo<E> for N {}

impl<'m> Instance<'m> {
    /// The instances of `E` that refer to this one through any attribute, each once, in file order.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// # let mut model = Model::new();
    /// # let id = model.insert(Point::of("", [0, 0, 0]))?;
    /// # model.insert(Circle::of("rim", id, 2.5))?;
    /// # let point = model.get(id).unwrap();
    /// assert_eq!(point.referring::<Curve>().count(), 1);
    /// assert_eq!(point.referring::<Circle>().one()?.radius()?, 2.5);
    /// assert_eq!(point.referring::<Note>().one().unwrap_err().to_string(), "no note refers to #1 point");
    /// # Ok::<(), Error>(())
    /// ```
    pub fn referring<E: Entity>(self) -> Referrers<'m, E> {
        Referrers::new(self, in_any_role(self, E::Schema::schema(), E::ID))
    }
}

fn in_role(target: Instance<'_>, entity: EntityId, attribute: AttributeId) -> Vec<Instance<'_>> {
    target.referrers_in_role(entity, attribute).collect()
}

fn in_any_role<'m>(target: Instance<'m>, schema: &Schema, entity: EntityId) -> Vec<Instance<'m>> {
    target.referrers().filter(|referrer| referrer.is_of(schema, entity)).collect()
}

/// The views of some instances of `E` that refer to one instance. [`UsedIn::used_in`] and [`Instance::referring`] give
/// it.
pub struct Referrers<'m, E> {
    target: Instance<'m>,
    rest: std::vec::IntoIter<Instance<'m>>,
    entity: std::marker::PhantomData<fn() -> E>,
}

impl<'m, E: Entity> Referrers<'m, E> {
    fn new(target: Instance<'m>, referrers: Vec<Instance<'m>>) -> Self {
        Referrers { target, rest: referrers.into_iter(), entity: std::marker::PhantomData }
    }

    /// The only one. Where files may have several, take `next`, or look at each.
    ///
    /// # Errors
    /// There is none, or there are several. The message names the instances.
    pub fn one(self) -> Result<E::View<'m>, Error> {
        only_one(self.target, self.rest.as_slice(), E::Schema::schema().entity(E::ID).name).map(E::view)
    }
}

fn only_one<'m>(target: Instance, referrers: &[Instance<'m>], entity: &str) -> Result<Instance<'m>, Error> {
    match *referrers {
        [only] => Ok(only),
        [] => Err(Error::new(ErrorKind::NotFound, format!("no {entity} refers to {}", target.located()))),
        [first, second, ..] => {
            let (count, target) = (referrers.len(), target.located());
            let examples = format!("#{} and #{}", first.number(), second.number());
            let message = format!("{count} instances of {entity} refer to {target}, such as {examples}, not one");
            Err(Error::new(ErrorKind::Mismatch, message))
        }
    }
}

impl<'m, E: Entity> Iterator for Referrers<'m, E> {
    type Item = E::View<'m>;

    fn next(&mut self) -> Option<Self::Item> {
        self.rest.next().map(E::view)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl<E: Entity> ExactSizeIterator for Referrers<'_, E> {}

impl<E> Clone for Referrers<'_, E> {
    fn clone(&self) -> Self {
        Referrers { rest: self.rest.clone(), ..*self }
    }
}

impl<E> std::fmt::Debug for Referrers<'_, E> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_list().entries(self.rest.as_slice()).finish()
    }
}
