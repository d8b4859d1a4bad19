//! Typed references.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use super::{Entity, SubtypeOf};
use crate::base::InstanceId;

/// A reference to an instance of `E` or of a subtype: its number in the model that gave it out.
///
/// It stays valid across edits and saves. The number of a removed instance is not used again while the model is open.
/// To store it in another model is an error; [`Model::import`](crate::Model::import) copies an instance there.
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent, bound = ""))]
pub struct Id<E>(InstanceId, #[cfg_attr(feature = "serde", serde(skip))] PhantomData<fn() -> E>);

impl<E> Id<E> {
    #[inline]
    pub(super) fn new(id: InstanceId) -> Self {
        Id(id, PhantomData)
    }

    /// The number after `#`.
    #[inline]
    pub fn number(self) -> u64 {
        self.0.number
    }

    /// The same reference, typed as a supertype. [`Model::find`](crate::Model::find) goes the other way.
    #[inline]
    pub fn upcast<Supertype: Entity>(self) -> Id<Supertype>
    where
        E: SubtypeOf<Supertype>,
    {
        Id::new(self.0)
    }
}

impl<E> From<Id<E>> for InstanceId {
    fn from(id: Id<E>) -> Self {
        id.0
    }
}

impl<E> Clone for Id<E> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Id<E> {}

impl<E> PartialEq for Id<E> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<E> Eq for Id<E> {}

impl<E> PartialOrd for Id<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<E> Ord for Id<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<E> Hash for Id<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<E> fmt::Display for Id<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}", self.number())
    }
}

impl<E> fmt::Debug for Id<E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
