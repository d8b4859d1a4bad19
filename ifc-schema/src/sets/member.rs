//! The type of the generated constants.

use std::fmt;
use std::marker::PhantomData;

use express_runtime::{Editable, Entity, InstanceId, IntoField, Model, View};

use super::find::Address;
use super::forms::{self, AnyInstance, Bounded, Bounds, Enumerated, Form, List, Reference, Single, Table};
use super::si::{self, Measured};
use super::things::Includes;
use super::values::{Item, Scalar};
use super::write::{self, Content};
use super::{MemberTemplate, SetTemplate};
use crate::properties::Property;
use crate::{Error, Id, Instance};

/// One property or quantity of a set. It is for the entities `Things`, and has the form `F`.
///
/// | Form | `get` gives | `set` takes |
/// |---|---|---|
/// | [`Single<T>`] | `Option<T>` | a value |
/// | [`Enumerated<E>`] | `Vec<E>` | an array or a `Vec` of items |
/// | [`List<T>`] | `Vec<T>` | an array or a `Vec` of values |
/// | [`Bounded<T>`] | `Option<Bounds<T>>` | [`Bounds`] |
/// | [`Table<A, B>`] | `Vec<(A, B)>` | its rows |
/// | [`Reference<E>`] | `Option` of the view | the id of an `E` |
///
/// A `String` is read as a `&str`. Where the template names no type, `T` is `OwnedValue`, which is read as a `Value`.
///
/// Each `set` gives the thing a property of its own, of the kind and type that the template wants, and returns its id.
/// It makes the set if the thing has none, and never changes what others share. A number is in the unit of the property
/// that it replaces, if that is of the same kind and type, and otherwise in the project's.
///
/// `set` fails, and changes nothing, if the thing does not exist, if the set is only for other predefined types, or
/// only for types or occurrences, if the release has no place for the value, or if the thing's set is damaged.
pub struct Member<Things, F>(Address, PhantomData<fn() -> (Things, F)>);

impl<Things, F> Member<Things, F> {
    #[doc(hidden)]
    pub const fn new(set: &'static SetTemplate, position: usize) -> Self {
        Member(Address { set, position }, PhantomData)
    }

    /// Its row in the catalogue.
    pub fn template(self) -> &'static MemberTemplate {
        self.0.template()
    }

    /// The property that [`get`](Self::get) would read, as the file has it. The thing may be of any entity.
    pub fn property<'m>(self, thing: impl Into<Instance<'m>>) -> Option<Property<'m>> {
        self.0.find(thing.into()).map(|found| found.property)
    }

    /// The thing's own value, or else that of its type.
    ///
    /// # Errors
    /// The property is of another kind or type, or has an item that the template lacks. The message names what it has.
    pub fn get<'m, V, Position>(self, thing: V) -> Result<F::Read<'m>, Error>
    where
        F: Form,
        V: View<'m> + Into<Instance<'m>>,
        Things: Includes<V::Entity, Position>,
    {
        self.0.find(thing.into()).map_or(Ok(Default::default()), |found| F::read(&found))
    }

    /// Like [`get`](Self::get), in SI units without a prefix. A ratio or a count is given as it is.
    ///
    /// # Errors
    /// As for `get`, and if the model states no unit for the value, or one that has no SI form, such as a currency.
    pub fn get_in_si<'m, V, Position>(self, thing: V) -> Result<F::Read<'m>, Error>
    where
        F: Measured,
        V: View<'m> + Into<Instance<'m>>,
        Things: Includes<V::Entity, Position>,
    {
        self.0.find(thing.into()).map_or(Ok(Default::default()), |found| F::in_si(&found))
    }

    fn write<E: Entity>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        content: Content,
    ) -> Result<InstanceId, Error> {
        write::set(model.untyped_mut(), thing.into(), self.0, content)
    }
}

impl<Things, T: Scalar> Member<Things, Single<T>> {
    /// Gives the thing this value.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        value: impl IntoField<T>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, Content::Single(value.into_field().write()))
    }
}

impl<Things> Member<Things, Single<f64>> {
    /// Like `set`, for a number in SI units without a prefix. It is converted to the unit that the property will have.
    ///
    /// # Errors
    /// As for `set`, and if that unit is not known, or has no SI form.
    pub fn set_in_si<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        value: impl IntoField<f64>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        let number = si::in_unit_to_write(model.try_instance(thing)?, self.0, value.into_field())?;
        self.set(model, thing, number)
    }
}

impl<Things, I: Item> Member<Things, Enumerated<I>> {
    /// Picks these items for the thing.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        items: impl IntoIterator<Item = I>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, forms::choice_of(items.into_iter().collect()))
    }
}

impl<Things, T: Scalar> Member<Things, List<T>> {
    /// Gives the thing these values.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        values: impl IntoField<Vec<T>>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, forms::list_of(values.into_field()))
    }
}

impl<Things, T: Scalar> Member<Things, Bounded<T>> {
    /// Gives the thing this range.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        bounds: Bounds<T>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, forms::range_of(bounds))
    }
}

impl<Things, Defining: Scalar, Defined: Scalar> Member<Things, Table<Defining, Defined>> {
    /// Gives the thing a table with these rows.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        rows: impl IntoIterator<Item = (impl IntoField<Defining>, impl IntoField<Defined>)>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        let rows = rows.into_iter().map(|(left, right)| (left.into_field().write(), right.into_field().write()));
        let (defining, defined) = rows.unzip();
        self.write(model, thing, Content::Table { defining, defined })
    }
}

impl<Things, Target: Entity> Member<Things, Reference<Target>> {
    /// Lets the thing's property refer to this instance.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        target: impl IntoField<Id<Target>>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, Content::Reference(target.into_field().into()))
    }
}

impl<Things> Member<Things, Reference<AnyInstance>> {
    /// Lets the thing's property refer to this instance.
    ///
    /// # Errors
    /// See [`Member`].
    pub fn set<E: Entity, Position>(
        self,
        model: &mut Model<E::Schema>,
        thing: Id<E>,
        target: impl Into<InstanceId>,
    ) -> Result<InstanceId, Error>
    where
        Things: Includes<E, Position>,
    {
        self.write(model, thing, Content::Reference(target.into()))
    }
}

impl<Things, F> Clone for Member<Things, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Things, F> Copy for Member<Things, F> {}

/// It is shown as `Set.Member`.
impl<Things, F> fmt::Debug for Member<Things, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.name())
    }
}
