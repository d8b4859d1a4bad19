//! From an instance to the view, or the plain struct, of one of its entities.

use super::record::copy_record;
use super::{Bindings, Entity, Record};
use crate::base::{Error, ErrorKind};
use crate::schema::tables::EntityId;
use crate::schema::{Schema, ShapeKind};
use crate::store::Instance;

impl<'m> Instance<'m> {
    /// Its view as an `E`, if it is one. An instance of another schema is none.
    #[inline]
    pub fn downcast<E: Entity>(self) -> Option<E::View<'m>> {
        self.is_of(E::Schema::schema(), E::ID).then(|| E::view(self))
    }

    /// Like [`downcast`](Self::downcast), where anything else is an error.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// let mut model = Model::new();
    /// model.insert(Point::of("origin", [0, 0, 0]))?;
    /// let item = model.all::<Item>().next().unwrap();
    /// assert_eq!(item.cast::<Point>()?.coordinates()?, [0.0; 3]);
    /// assert_eq!(item.cast::<Circle>().unwrap_err().to_string(), "#1 point is not an instance of circle");
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// It is not an `E`. The message names the instance, with its entity and its line.
    #[inline]
    pub fn cast<E: Entity>(self) -> Result<E::View<'m>, Error> {
        self.require(E::Schema::schema(), E::ID).map(|()| E::view(self))
    }

    /// A copy of the attributes that it has as an `R`, also if it is of a subtype or complex. Where another of its
    /// entities derives one of them, the copy has the derived value.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// # let mut model = Model::new();
    /// # let ends = [model.insert(Point::of("", [0, 0, 0]))?, model.insert(Point::of("", [1, 0, 0]))?];
    /// let id = model.insert_complex(Complex::new(Spline::of("arc", ends)).with(RationalSpline::WEIGHTS, [1.0, 0.5]))?;
    /// let rational: RationalSpline = model.get(id).unwrap().read_as()?;
    /// assert_eq!((rational.points.len(), rational.weights), (2, vec![1.0, 0.5]));
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// It is not an `R`, or a value does not fit its field. Nor does an instance that a derivation constructs, since
    /// that has no id.
    pub fn read_as<R: Record>(self) -> Result<R, Error> {
        self.require(R::Schema::schema(), R::ID)?;
        copy_record(self)
    }

    /// Whether the bindings have no view for an entity that it is. A `match` on `subtypes` then gives the variant of a
    /// supertype, although [`entity_name`](Self::entity_name) is more specific.
    ///
    /// That is so for an entity that `only` leaves out, and for one that the schema does not declare.
    ///
    /// ```
    /// # use conformance::{bolts::prelude::*, file};
    /// // These bindings have only `bolt`, and its supertype `part`.
    /// let model = Model::from_bytes(file("WORKSHOP", "#1=BOLT('a',$,3);#2=PAINTED('b',$,.MATT.);"))?;
    /// let left_out: Vec<_> = model.all::<Part>().filter(|it| it.is_left_out()).map(|it| it.entity_name()).collect();
    /// assert_eq!(left_out, ["painted"]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_left_out(self) -> bool {
        let (schema, shape) = (self.store.schema, self.shape());
        let is_declared = |keyword: &str| schema.entity_named(keyword).is_some_and(|id| shape.is_a(id));
        let has_undeclared =
            !matches!(shape.kind, ShapeKind::Simple(_)) && !shape.parts.iter().all(|part| is_declared(&part.keyword));
        has_undeclared || !shape.entities.iter().all(|&entity| schema.has_view(entity))
    }

    #[inline]
    pub(super) fn is_of(self, schema: &Schema, entity: EntityId) -> bool {
        std::ptr::eq(self.store.schema, schema) && self.shape().is_a(entity)
    }

    fn require(self, schema: &Schema, entity: EntityId) -> Result<(), Error> {
        if self.is_of(schema, entity) {
            return Ok(());
        }
        let bindings = if std::ptr::eq(self.store.schema, schema) { "" } else { " in other bindings" };
        let message = format!("{} is not an instance of {}{bindings}", self.located(), schema.entity(entity).name);
        Err(Error::new(ErrorKind::Mismatch, message))
    }
}

/// A `match` on the entities of an instance, at any depth below the entity of its view.
///
/// It takes a view, an [`Instance`] or a [`Selected`](crate::Selected). An arm names an entity, or several joined by
/// `&` for an instance that is all of them, and may have a guard. The first arm that fits is taken, so put a subtype or
/// a combination before the entities in it. The last arm is for all else, and gets the value that was given.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// fn describe(item: view::Item) -> Result<String> {
///     Ok(match_entity!(item, {
///         Circle(circle) if circle.radius()? < 1.0 => "a small circle".to_owned(),
///         Spline(spline) & RationalSpline(rational) => {
///             format!("{} points with the weights {:?}", spline.points()?.len(), rational.weights()?)
///         }
///         Curve(_) => "another curve".to_owned(),
///         other => format!("{other:?}"),
///     }))
/// }
/// # let mut model = Model::new();
/// # let centre = model.insert(Point::of("", [0, 0, 0]))?;
/// # model.insert(Circle::of("", centre, 0.5))?;
/// # model.insert(RationalSpline::of("", [centre, centre], [1, 2]))?;
/// # model.insert(Circle::of("", centre, 5))?;
/// # let all = model.all::<Item>().map(describe).collect::<Result<Vec<_>>>()?;
/// # assert_eq!(all, ["#1 point", "a small circle", "2 points with the weights [1.0, 2.0]", "another curve"]);
/// # Ok::<(), Error>(())
/// ```
#[macro_export]
macro_rules! match_entity {
    ($subject:expr, { $($arms:tt)* } $(,)?) => {{
        let subject = $subject;
        $crate::__match_arms!(subject [] $($arms)*)
    }};
}

/// `__match_arms!(subject [the arms so far, as Rust has them] the arms to come)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __match_arms {
    ($subject:ident [$($done:tt)*] , $($rest:tt)*) => {
        $crate::__match_arms!($subject [$($done)*] $($rest)*)
    };
    // A block needs no comma after it.
    (
        $subject:ident [$($done:tt)*]
        $($($entity:ident)::+ ($view:pat))&+ $(if $guard:expr)? => { $($body:tt)* } $($rest:tt)*
    ) => {
        $crate::__match_arms!($subject [
            $($done)*
            () if $(let ::core::option::Option::Some($view) = $subject.downcast::<$($entity)::+>())&&+ $(&& $guard)? => {
                $($body)*
            }
        ] $($rest)*)
    };
    (
        $subject:ident [$($done:tt)*]
        $($($entity:ident)::+ ($view:pat))&+ $(if $guard:expr)? => $body:expr $(, $($rest:tt)*)?
    ) => {
        $crate::__match_arms!($subject [$($done)*] $($($entity)::+ ($view))&+ $(if $guard)? => { $body } $($($rest)*)?)
    };
    ($subject:ident [$($done:tt)*] $other:tt => $body:expr $(,)?) => {
        match () {
            $($done)*
            () => {
                let $other = $subject;
                $body
            }
        }
    };
    ($subject:ident $done:tt) => {
        ::core::compile_error!("`match_entity!` needs a last arm for all other entities, such as `other => ...`")
    };
    ($subject:ident $done:tt $($rest:tt)*) => {
        ::core::compile_error!(
            "an arm of `match_entity!` is `Entity(view) => ...` or `One(a) & Other(b) => ...`, and the last is `other => ...`"
        )
    };
}
