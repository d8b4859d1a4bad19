//! A model of one schema, read and edited through generated types.

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::ops::Deref;
use std::path::Path;

use super::codec::Encode;
use super::generated::Sealed;
use super::record::{read_record, values_of};
use super::{Attribute, Bindings, Complex, Entity, Field, Id, Record, SubtypeOf};
use crate::base::{Error, InstanceId};
use crate::formats::ReadOptions;
use crate::store::{Draft, Store, UntypedModel};

/// The instances of one file, in the bindings `S`. Generated code names it `Model`.
///
/// It derefs to [`UntypedModel`], which validates and saves it, and reads it by name.
pub struct Model<S>(UntypedModel, PhantomData<fn() -> S>);

impl<S: Bindings> Model<S> {
    /// A model without instances, with a valid header.
    pub fn new() -> Self {
        Self::wrap(UntypedModel::new(S::schema()))
    }

    /// Opens an ISO 10303-21 file.
    ///
    /// Damage does not make this fail: it costs the damaged value or record, and [`UntypedModel::damage`] lists it.
    ///
    /// # Errors
    /// The file cannot be read, is in no format that is built in, is for another schema, or exceeds a limit or the
    /// memory. XML needs the feature `xml`, and an archive the feature `zip`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_with(path, &ReadOptions::new())
    }

    /// Like [`open`](Self::open), with other limits or threads.
    ///
    /// # Errors
    /// As for `open`.
    pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, Error> {
        UntypedModel::open(path, &[S::schema()], options).map(Self::wrap)
    }

    /// Like [`open`](Self::open), for a file's contents.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        UntypedModel::from_bytes(bytes.into(), &[S::schema()], &ReadOptions::new()).map(Self::wrap)
    }

    /// Like [`open`](Self::open), for everything that `reader` gives.
    ///
    /// # Errors
    /// As for `open`.
    pub fn from_reader(reader: impl Read) -> Result<Self, Error> {
        UntypedModel::from_reader(reader, &[S::schema()], &ReadOptions::new()).map(Self::wrap)
    }

    fn wrap(model: UntypedModel) -> Self {
        Model(model, PhantomData)
    }

    fn store(&self) -> &Store {
        let UntypedModel(store) = &self.0;
        store
    }

    fn store_mut(&mut self) -> &mut Store {
        let UntypedModel(store) = &mut self.0;
        store
    }

    fn insert_draft<R>(&mut self, draft: Draft) -> Result<Id<R>, Error> {
        let number = self.store_mut().insert(draft)?;
        Ok(Id::new(self.store().lineage.id(number)))
    }

    /// Views of the instances of `E` and of its subtypes, in file order.
    pub fn all<E: Entity<Schema = S>>(&self) -> impl Iterator<Item = E::View<'_>> + Clone {
        self.store().population(E::ID).map(E::view)
    }

    /// The view of an instance. `None` if it was removed, or if `id` comes from another model and does not fit.
    pub fn get<E: Entity<Schema = S>>(&self, id: Id<E>) -> Option<E::View<'_>> {
        self.0.instance(id.number()).filter(|instance| instance.satisfies(E::ID)).map(E::view)
    }

    /// The view of the instance with this number or id, if it is an `E`.
    pub fn find<E: Entity<Schema = S>>(&self, instance: impl Into<InstanceId>) -> Option<E::View<'_>> {
        self.0.instance(instance.into().number())?.downcast::<E>()
    }

    /// A copy of an instance, as its plain struct.
    ///
    /// # Errors
    /// The instance does not exist, has a value that does not fit its field, or is of a subtype or complex.
    /// [`read_as`](crate::Instance::read_as) copies from those too.
    pub fn read<R: Record<Schema = S>>(&self, id: Id<R>) -> Result<R, Error> {
        read_record(self.store(), id.number())
    }

    /// Adds an instance. Its rules are not checked; [`UntypedModel::validate`] does that.
    ///
    /// # Errors
    /// A field holds a real that is not finite, or refers to an instance that does not exist or is of another model.
    pub fn insert<R: Record<Schema = S>>(&mut self, record: R) -> Result<Id<R>, Error> {
        self.insert_draft(Draft::of(R::ID, values_of(&record)))
    }

    /// Adds one instance that is of several entities at once.
    ///
    /// # Errors
    /// As for [`insert`](Self::insert). Also if the schema forbids the combination, if two structs give different
    /// values to an attribute that both inherit, if a required attribute has no value, or if
    /// [`with`](Complex::with) gives one to an attribute that is derived.
    pub fn insert_complex<R: Record<Schema = S>>(&mut self, complex: Complex<R>) -> Result<Id<R>, Error> {
        self.insert_draft(complex.draft)
    }

    /// Changes an instance through its plain struct, and writes back only the fields that changed.
    ///
    /// # Errors
    /// Those of [`read`](Self::read) and [`insert`](Self::insert). [`set`](Self::set) edits a record that does not
    /// fit its struct.
    pub fn update<R: Record<Schema = S>>(&mut self, id: Id<R>, change: impl FnOnce(&mut R)) -> Result<(), Error> {
        let mut record = self.read(id)?;
        let before = values_of(&record);
        change(&mut record);
        self.store_mut().write_back(id.number(), before, values_of(&record))
    }

    /// Sets one attribute, and leaves the record's other values as they are, damaged or not.
    ///
    /// # Errors
    /// Those of [`insert`](Self::insert). Also if the instance does not exist, or derives this attribute.
    pub fn set<E, Owner, T>(&mut self, id: Id<E>, attribute: Attribute<Owner, T>, value: T) -> Result<(), Error>
    where
        E: Entity<Schema = S> + SubtypeOf<Owner>,
        T: Field,
    {
        let index = self.store().index_of(id.number())?;
        self.store_mut().change(index, vec![(attribute.0, <dyn Encode>::encode(&value))])
    }

    /// Copies instances from another model with all that they refer to, shared parts once. Gives the ids of the copies
    /// of `instances`, in their order. What refers to them, such as a relationship, is not copied.
    ///
    /// # Errors
    /// An instance does not exist, or something to copy is damaged.
    pub fn import<E: Entity<Schema = S>>(
        &mut self,
        source: &Self,
        instances: impl IntoIterator<Item = Id<E>>,
    ) -> Result<Vec<Id<E>>, Error> {
        Ok(self.0.import(source, instances)?.into_iter().map(Id::new).collect())
    }

    /// Adds an element to an aggregate, at a cost that does not grow with the aggregate.
    ///
    /// # Errors
    /// As for [`set`](Self::set).
    pub fn append<E, Owner, T>(
        &mut self,
        id: Id<E>,
        attribute: Attribute<Owner, Vec<T>>,
        element: T,
    ) -> Result<(), Error>
    where
        E: Entity<Schema = S> + SubtypeOf<Owner>,
        T: Field,
    {
        let index = self.store().index_of(id.number())?;
        self.store_mut().append(index, attribute.0, <dyn Encode>::encode(&element))
    }
}

/// A model that can be edited by name: a [`Model`], an [`UntypedModel`], or `ifc_schema::AnyModel`.
///
/// It is not for other types, and may gain methods.
pub trait Editable: Sealed {
    /// The model without its generated types, which has every edit by name, number and position.
    ///
    /// Do not assign a model of another schema to it: the generated types would then read wrong values, or panic.
    fn untyped_mut(&mut self) -> &mut UntypedModel;
}

impl Sealed for UntypedModel {}

impl<S> Sealed for Model<S> {}

impl Editable for UntypedModel {
    fn untyped_mut(&mut self) -> &mut UntypedModel {
        self
    }
}

impl<S> Editable for Model<S> {
    fn untyped_mut(&mut self) -> &mut UntypedModel {
        &mut self.0
    }
}

/// The edits of `UntypedModel`, as methods of a type that is `Editable`.
#[doc(hidden)]
#[macro_export]
macro_rules! __untyped_edits {
    () => {
        $crate::__untyped_edits! {
            insert_by_name<'a>(
                entity: &str,
                values: impl IntoIterator<Item = (&'a str, $crate::OwnedValue)>
            ) -> Result<$crate::InstanceId, $crate::Error>;
            set_value(
                instance: impl Into<$crate::InstanceId>,
                attribute: &str,
                value: $crate::OwnedValue
            ) -> Result<(), $crate::Error>;
            append_value(
                instance: impl Into<$crate::InstanceId>,
                attribute: &str,
                element: $crate::OwnedValue
            ) -> Result<(), $crate::Error>;
            remove(instance: impl Into<$crate::InstanceId>) -> Result<(), $crate::Error>;
            detach(instance: impl Into<$crate::InstanceId>) -> Result<Vec<$crate::InstanceId>, $crate::Error>;
            remove_with_unused(
                instances: impl IntoIterator<Item = impl Into<$crate::InstanceId>>
            ) -> Result<Vec<$crate::InstanceId>, $crate::Error>;
            update_header(change: impl FnOnce(&mut $crate::Header)) -> ();
        }
    };
    ($($name:ident $(<$life:lifetime>)? ($($parameter:ident: $ty:ty),*) -> $result:ty;)+) => {$(
        #[doc = concat!("See [`UntypedModel::", stringify!($name), "`].")]
        pub fn $name $(<$life>)? (&mut self, $($parameter: $ty),*) -> $result {
            $crate::Editable::untyped_mut(self).$name($($parameter),*)
        }
    )+};
}

/// Editing by name.
impl<S: Bindings> Model<S> {
    __untyped_edits!();
}

/// The ids of a model are good for its clone too.
impl<S> Clone for Model<S> {
    fn clone(&self) -> Self {
        Model(self.0.clone(), PhantomData)
    }
}

impl<S: Bindings> Default for Model<S> {
    fn default() -> Self {
        Self::new()
    }
}

// There is no `DerefMut`, through which a model of another schema could be swapped in by accident.
impl<S> Deref for Model<S> {
    type Target = UntypedModel;
    fn deref(&self) -> &UntypedModel {
        &self.0
    }
}

impl<S> From<Model<S>> for UntypedModel {
    fn from(model: Model<S>) -> Self {
        model.0
    }
}

/// Gives the model back if it was read with another schema.
impl<S: Bindings> TryFrom<UntypedModel> for Model<S> {
    type Error = UntypedModel;
    fn try_from(model: UntypedModel) -> Result<Self, UntypedModel> {
        if std::ptr::eq(model.schema(), S::schema()) { Ok(Self::wrap(model)) } else { Err(model) }
    }
}

impl<S> fmt::Debug for Model<S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}
