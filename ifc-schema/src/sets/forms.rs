//! The forms that a member can have, and how each is read from a property and written as one.

use std::marker::PhantomData;

use express_runtime::Entity;

use super::find::{Found, is_same_name};
use super::values::{Item, Scalar, item_name};
use super::write::Content;
use crate::properties::PropertyKind;
use crate::{Error, Instance, Value};

/// The form of a single value or a quantity. It is read as an `Option`.
pub struct Single<T>(PhantomData<T>);

/// The form of a choice of one or more items. It is read as a `Vec` of the enum.
pub struct Enumerated<E>(PhantomData<E>);

/// The form of a list of values. It is read as a `Vec`.
pub struct List<T>(PhantomData<T>);

/// The form of a range. It is read as an `Option` of [`Bounds`].
pub struct Bounded<T>(PhantomData<T>);

/// The form of a table with two columns. It is read as a `Vec` of its rows.
pub struct Table<Defining, Defined>(PhantomData<(Defining, Defined)>);

/// The form of a reference to an instance of `E`. It is read as an `Option` of its view.
pub struct Reference<E>(PhantomData<E>);

/// Stands for the entity of a [`Reference`] whose template names none that the bindings have. It is read as an
/// [`Instance`].
pub enum AnyInstance {}

/// The value of a [`Bounded`] member.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounds<T> {
    /// The least value.
    pub lower: Option<T>,
    /// The greatest value.
    pub upper: Option<T>,
    /// The value that is aimed at. IFC2X3 has none.
    pub set_point: Option<T>,
}

/// A form, with how it is read.
pub trait Form {
    /// What [`Member::get`](super::Member::get) gives. Its default stands for a property that is not there.
    type Read<'m>: Default;

    #[doc(hidden)]
    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error>;
}

/// Exporters give one value where the standard has a list or a choice, and the reverse.
const LIKE_A_LIST: [PropertyKind; 4] =
    [PropertyKind::Single, PropertyKind::Quantity, PropertyKind::Enumerated, PropertyKind::List];

impl<T: Scalar> Form for Single<T> {
    type Read<'m> = Option<T::Read<'m>>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        match &found.values(&LIKE_A_LIST)?[..] {
            [] => Ok(None),
            [value] => found.read::<T>(value, found.template.value_type()),
            several => Err(found.error(format!("expected one value, found {}", several.len()))),
        }
    }
}

impl<E: Item> Form for Enumerated<E> {
    type Read<'m> = Vec<E>;

    fn read(found: &Found) -> Result<Vec<E>, Error> {
        Ok(picked(found, E::ITEMS)?.into_iter().map(|position| E::VARIANTS[position]).collect())
    }
}

/// The positions among `items` of those that a property has.
fn picked(found: &Found, items: &[&str]) -> Result<Vec<usize>, Error> {
    let mut positions = Vec::new();
    for value in found.values(&LIKE_A_LIST)? {
        let text = found.require::<String>(&value, found.template.value_type())?.trim();
        let exact = items.iter().position(|item| *item == text);
        let position = exact.or_else(|| items.iter().position(|item| is_same_name(text, item)));
        positions
            .push(position.ok_or_else(|| found.error(format!("expected one of {}, found {value}", items.join(", "))))?);
    }
    Ok(positions)
}

impl<T: Scalar> Form for List<T> {
    type Read<'m> = Vec<T::Read<'m>>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        found.values(&LIKE_A_LIST)?.iter().map(|value| found.require::<T>(value, found.template.value_type())).collect()
    }
}

impl<T: Scalar> Form for Bounded<T> {
    type Read<'m> = Option<Bounds<T::Read<'m>>>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        let values = found.values(&[PropertyKind::Bounded])?;
        let at = |position: usize| found.read::<T>(&values[position], found.template.value_type());
        Ok(Some(Bounds { lower: at(0)?, upper: at(1)?, set_point: at(2)? }))
    }
}

impl<Defining: Scalar, Defined: Scalar> Form for Table<Defining, Defined> {
    type Read<'m> = Vec<(Defining::Read<'m>, Defined::Read<'m>)>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        let mut rows = Vec::new();
        for row in found.values(&[PropertyKind::Table])?.into_iter().map(Value::into_elements) {
            let defining = found.require::<Defining>(&row[0], found.template.value_type())?;
            rows.push((defining, found.require::<Defined>(&row[1], found.template.defined_type())?));
        }
        Ok(rows)
    }
}

impl<E: Entity> Form for Reference<E> {
    type Read<'m> = Option<E::View<'m>>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        let view = |target: Instance<'m>| target.cast::<E>().map_err(|error| found.error(error.to_string()));
        Reference::<AnyInstance>::read(found)?.map(view).transpose()
    }
}

impl Form for Reference<AnyInstance> {
    type Read<'m> = Option<Instance<'m>>;

    fn read<'m>(found: &Found<'m>) -> Result<Self::Read<'m>, Error> {
        let target = |value: Value<'m>| value.as_instance().ok_or_else(|| found.error(format!("it refers to {value}")));
        found.values(&[PropertyKind::Reference])?.pop().map(target).transpose()
    }
}

pub(super) fn list_of<T: Scalar>(values: Vec<T>) -> Content {
    Content::List(values.into_iter().map(T::write).collect())
}

pub(super) fn choice_of<E: Item>(items: Vec<E>) -> Content {
    Content::List(items.into_iter().map(|item| item_name(item).into()).collect())
}

pub(super) fn range_of<T: Scalar>(bounds: Bounds<T>) -> Content {
    let [lower, upper, set_point] = [bounds.lower, bounds.upper, bounds.set_point].map(|it| it.map(T::write));
    Content::Bounded(Bounds { lower, upper, set_point })
}
