//! The typed face of a model: the traits that generated code implements, and what is generic over them.
//!
//! Everything generic here is thin, since each use is compiled again in the user's crate.

mod codec;
mod complex;
mod convert;
#[allow(missing_docs)]
mod defined;
mod downcast;
mod format1;
#[allow(missing_docs)]
pub mod generated;
mod id;
mod lent;
mod model;
#[allow(missing_docs)]
mod record;
#[allow(missing_docs)]
mod select;
mod used_in;
#[allow(missing_docs)]
mod view;

use std::marker::PhantomData;
use std::ops::Deref;

use codec::{Decode, Encode};
pub use complex::Complex;
pub use convert::IntoField;
use generated::Sealed;
pub use id::Id;
pub use lent::{Elements, List, Selected};
pub use model::{Editable, Model};
use record::Sources;
pub use used_in::{Referrers, UsedIn};
use view::Wraps;

use crate::base::AttributeId;
use crate::schema::Schema;
use crate::schema::tables::EntityId;
use crate::store::Instance;
use crate::validate::ValidateOptions;

/// The bindings of one schema. Generated code implements it for its marker type `Schema`.
pub trait Bindings: Sealed + 'static {
    /// The description of the schema.
    fn schema() -> &'static Schema;
}

/// An entity of a schema: its plain struct, or the marker type of an abstract one.
pub trait Entity: Sized + 'static {
    /// The bindings that it belongs to.
    type Schema: Bindings;
    /// The handle on one of its instances. It is [`Instance`] for an entity that the bindings leave out.
    type View<'m>: Copy + Wraps<'m>;

    #[doc(hidden)]
    type Supertype;
    /// The entity that stands for all those which the same selects admit.
    #[doc(hidden)]
    type Like;
    #[doc(hidden)]
    const ID: EntityId;
    #[doc(hidden)]
    #[inline]
    fn view(instance: Instance<'_>) -> Self::View<'_> {
        Wraps::wrap(instance)
    }
}

/// The plain struct of an entity that can have instances of its own.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no plain struct",
    note = "the entity is abstract, or these bindings leave it out; then add it to `only`"
)]
pub trait Record: Entity {
    /// The struct's fields, in order. Neither function takes `self`, so that none can hide a generated method.
    #[doc(hidden)]
    fn fields_of(this: &Self) -> Vec<&dyn Encode>;

    /// The struct with a field from each source in turn. `None` if one does not fit.
    #[doc(hidden)]
    fn from_sources(sources: &mut Sources) -> Option<Self>;
}

/// Holds where every instance of `Self` is also one of `Supertype`, so for `Self` itself too.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a subtype of `{Supertype}`")]
pub trait SubtypeOf<Supertype>: Entity {}

impl<E: Entity> SubtypeOf<E> for E {}

/// A `Copy` handle on an instance, with an accessor for each attribute.
///
/// A view derefs to the view of its first supertype, and in the end to [`Instance`]. It has the accessors of its other
/// supertypes too, and converts into the view of any.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// # let mut model = Model::new();
/// # let point = model.insert(Point::of("", [0, 0, 0]))?;
/// # let edge = model.insert(Edge::of("", point, point))?;
/// # let id = model.insert(EdgeLoop::of("rim", [edge]))?;
/// # let edge_loop = model.get(id).unwrap();
/// // ENTITY edge_loop SUBTYPE OF (loop, path), and only a path has edges.
/// let path: view::Path = edge_loop.into();
/// assert_eq!(edge_loop.edges()?, path.edges()?);
/// # Ok::<(), Error>(())
/// ```
pub trait View<'m>: Copy + Deref + Wraps<'m> {
    /// The entity that it is a view of.
    type Entity: Entity<View<'m> = Self>;

    /// The view of any supertype, as `into` gives it where the type is known.
    #[inline]
    fn upcast<Supertype: Entity>(self) -> Supertype::View<'m>
    where
        Self::Entity: SubtypeOf<Supertype>,
    {
        Supertype::view(Wraps::unwrap(self))
    }
}

impl ValidateOptions {
    /// Adds a check of your own on each instance of `E`. It runs on the same threads as the schema's rules, and can be
    /// waived by its name. An instance that does not pass gets an error of the kind
    /// [`Check`](crate::FindingKind::Check).
    pub fn check<E: Entity>(
        &mut self,
        name: impl Into<String>,
        passes: impl Fn(E::View<'_>) -> bool + Send + Sync + 'static,
    ) -> &mut Self {
        let schema = E::Schema::schema();
        self.check_by_name(schema.entity(E::ID).name, name, move |instance| passes(E::view(instance)));
        if let Some(check) = self.own.last_mut() {
            check.schema = Some(schema);
        }
        self
    }
}

/// A type that a field of a plain struct can have.
pub trait Field: Clone + Encode + for<'m> Decode<'m> {}

impl<T: Clone + Encode + for<'m> Decode<'m>> Field for T {}

/// An explicit attribute of `E`, with values of type `T`, for [`Model::set`], [`Complex::with`] and
/// [`UsedIn::used_in`].
///
/// Each is a constant of the entity that declares it, such as `IfcRoot::NAME`. With the `prelude` of the bindings, the
/// subtypes have it too, as `IfcSpace::NAME`.
pub struct Attribute<E, T>(AttributeId, PhantomData<fn(E, T)>);

impl<E, T> Attribute<E, T> {
    #[doc(hidden)]
    pub const fn new(id: u32) -> Self {
        Attribute(AttributeId(id), PhantomData)
    }
}

impl<E, T> Clone for Attribute<E, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E, T> Copy for Attribute<E, T> {}

impl<E: Entity, T> std::fmt::Debug for Attribute<E, T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&E::Schema::schema().attribute_name(self.0))
    }
}
