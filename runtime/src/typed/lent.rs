//! Aggregates and selects that stay in the model while they are read.

use std::fmt;
use std::marker::PhantomData;

use super::Entity;
use super::codec::Decode;
use super::select::Select;
use super::view::{cell, misfit};
use crate::base::{AttributeError, AttributeId, abridged, counted};
use crate::schema::tables::Domain;
use crate::store::{Cell, Instance};

/// The attribute that a value was read from. Errors name it.
#[derive(Clone, Copy)]
pub struct Origin<'m> {
    instance: Instance<'m>,
    attribute: AttributeId,
}

impl Origin<'_> {
    #[cold]
    fn error(self, reason: String) -> AttributeError {
        let declared = self.instance.store.schema.attribute(self.attribute).name;
        let name = self.instance.member(self.attribute).map_or(declared, |member| member.name);
        self.instance.attribute_error(name, reason)
    }
}

/// A type that an accessor whose name ends in `_ref` can give, or that can be an element of such a type.
pub trait Lend<'m>: Sized {
    /// `None` if the value is not of this type.
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self>;
}

impl<'m, T: Decode<'m>> Lend<'m> for T {
    #[inline]
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self> {
        T::decode(origin.instance.store, cell)
    }
}

/// The body of an accessor whose name ends in `_ref`.
#[inline]
pub fn lend<'m, T: Lend<'m>>(instance: Instance<'m>, attribute: u32) -> Result<T, AttributeError> {
    let attribute = AttributeId(attribute);
    T::lend(Origin { instance, attribute }, cell(instance, attribute)?).ok_or_else(|| misfit(instance, attribute))
}

/// The elements of an aggregate, read where they are in the model, without an allocation.
///
/// The accessor has checked that each element is a `T`, so reading one cannot fail.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// # let mut model = Model::new();
/// # model.insert(Point::of("corner", [1.5, 2.0, 0.0]))?;
/// for point in model.all::<Point>() {
///     let [x, y, z] = point.coordinates_ref()?.to_array()?;
///     assert_eq!(point.coordinates_ref()?.iter().sum::<f64>(), x + y + z);
/// }
/// # Ok::<(), Error>(())
/// ```
pub struct List<'m, T> {
    origin: Origin<'m>,
    cells: &'m [Cell],
    element: PhantomData<fn() -> T>,
}

impl<'m, T: Lend<'m>> List<'m, T> {
    /// The number of elements.
    pub fn len(self) -> usize {
        self.cells.len()
    }

    /// Whether it has no element.
    pub fn is_empty(self) -> bool {
        self.cells.is_empty()
    }

    /// The element at a position, counted from 0 whatever the bounds of the aggregate are.
    pub fn get(self, position: usize) -> Option<T> {
        self.cells.get(position).map(|&cell| self.element(cell))
    }

    /// The elements, in order.
    pub fn iter(self) -> Elements<'m, T> {
        Elements(self)
    }

    /// The elements, if there are exactly so many.
    ///
    /// # Errors
    /// There are more or fewer, as when a point in the plane is taken for one in space.
    pub fn to_array<const LENGTH: usize>(self) -> Result<[T; LENGTH], AttributeError> {
        match <[Cell; LENGTH]>::try_from(self.cells) {
            Ok(cells) => Ok(cells.map(|cell| self.element(cell))),
            Err(_) => Err(self.origin.error(format!("expected {}, found {}", counted(LENGTH, "element"), self.len()))),
        }
    }

    fn element(self, cell: Cell) -> T {
        T::lend(self.origin, cell).expect("the elements were checked when the list was made")
    }
}

impl<'m, T: Lend<'m>> Lend<'m> for List<'m, T> {
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self> {
        let cells = origin.instance.store.list(cell)?;
        let all_fit = cells.iter().all(|&cell| T::lend(origin, cell).is_some());
        all_fit.then_some(List { origin, cells, element: PhantomData })
    }
}

impl<'m, T: Lend<'m>> Lend<'m> for Option<List<'m, T>> {
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self> {
        if cell == Cell::UNSET { Some(None) } else { List::lend(origin, cell).map(Some) }
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<'m, T: Lend<'m> + fmt::Debug> fmt::Debug for List<'m, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.iter()).finish()
    }
}

impl<'m, T: Lend<'m>> IntoIterator for List<'m, T> {
    type Item = T;
    type IntoIter = Elements<'m, T>;

    fn into_iter(self) -> Elements<'m, T> {
        self.iter()
    }
}

impl<'m, T: Lend<'m>> IntoIterator for &List<'m, T> {
    type Item = T;
    type IntoIter = Elements<'m, T>;

    fn into_iter(self) -> Elements<'m, T> {
        self.iter()
    }
}

/// The iterator over a [`List`].
pub struct Elements<'m, T>(List<'m, T>);

impl<'m, T: Lend<'m>> Iterator for Elements<'m, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.cells.split_off_first().map(|&cell| self.0.element(cell))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<'m, T: Lend<'m>> DoubleEndedIterator for Elements<'m, T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.cells.split_off_last().map(|&cell| self.0.element(cell))
    }
}

impl<'m, T: Lend<'m>> ExactSizeIterator for Elements<'m, T> {}

impl<T> Clone for Elements<'_, T> {
    fn clone(&self) -> Self {
        Elements(self.0)
    }
}

impl<'m, T: Lend<'m> + fmt::Debug> fmt::Debug for Elements<'m, T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Elements").field(&self.0).finish()
    }
}

/// A value of the select `S` in a model. Unlike the enum `S`, which holds only an id, it leads on to views.
///
/// ```
/// # use conformance::shapes::prelude::*;
/// # let mut model = Model::new();
/// # let centre = model.insert(Point::of("centre", [0, 0, 0]))?;
/// # let circle = model.insert(Circle::of("rim", centre, 2.5))?;
/// # let note = model.insert(Note { subject: Some(circle).into_field(), ..Note::of("Deburr") })?;
/// # let note = model.get(note).unwrap();
/// if let Some(subject) = note.subject_ref()? {
///     assert_eq!(subject.cast::<Circle>()?.radius()?, 2.5);
///     assert!(subject.downcast::<Point>().is_none());
/// }
/// # Ok::<(), Error>(())
/// ```
pub struct Selected<'m, S> {
    origin: Origin<'m>,
    cell: Cell,
    select: PhantomData<fn() -> S>,
}

impl<'m, S: Select + Decode<'m>> Selected<'m, S> {
    /// The enum, as the accessor without `_ref` gives it.
    pub fn value(self) -> S {
        S::decode(self.origin.instance.store, self.cell).expect("the value was checked when it was read")
    }

    /// The instance that it refers to. `None` if it holds a value of a defined type.
    pub fn instance(self) -> Option<Instance<'m>> {
        Instance::decode(self.origin.instance.store, self.cell)
    }

    /// The instance that it refers to, or all those in the aggregate that it holds.
    pub fn instances(self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m, S> {
        let store = self.origin.instance.store;
        store.targets(self.cell).into_iter().map(|index| store.at(index))
    }

    /// The view of the instance that it refers to, if that is an `E`.
    pub fn downcast<E: Entity<Schema = S::Schema>>(self) -> Option<E::View<'m>> {
        self.instance()?.downcast::<E>()
    }

    /// Like [`downcast`](Self::downcast), where anything else is an error.
    ///
    /// # Errors
    /// It holds no instance of `E`. The message names the attribute, and what that holds.
    pub fn cast<E: Entity<Schema = S::Schema>>(self) -> Result<E::View<'m>, AttributeError> {
        self.downcast::<E>().ok_or_else(|| {
            let wanted = self.origin.instance.store.schema.entity(E::ID).name;
            self.origin.error(format!("expected {wanted}, found {}", abridged(&format!("{self:?}"), 80)))
        })
    }
}

impl<'m, S: Select + Decode<'m>> Lend<'m> for Selected<'m, S> {
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self> {
        S::decode(origin.instance.store, cell).map(|_| Selected { origin, cell, select: PhantomData })
    }
}

impl<'m, S: Select + Decode<'m>> Lend<'m> for Option<Selected<'m, S>> {
    fn lend(origin: Origin<'m>, cell: Cell) -> Option<Self> {
        if cell == Cell::UNSET { Some(None) } else { Selected::lend(origin, cell).map(Some) }
    }
}

impl<S> Clone for Selected<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for Selected<'_, S> {}

/// An instance is shown with its entity, and any other value with its type.
impl<S> fmt::Debug for Selected<'_, S> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let store = self.origin.instance.store;
        match Instance::decode(store, self.cell) {
            Some(instance) => write!(formatter, "{instance:?}"),
            None => write!(formatter, "{}", store.value(self.cell, Domain::Generic)),
        }
    }
}
