//! The numbers by which things are known. Each kind has its own type, so that none is taken for another.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

/// The number of an instance of any entity. [`Id`](crate::Id) is its typed form.
///
/// One that a model gave out remembers that model, so that it is not stored in another by mistake. Ids are compared
/// by number alone.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct InstanceId {
    pub(crate) number: u64,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) token: u64,
}

impl InstanceId {
    /// The number after `#`.
    pub fn number(self) -> u64 {
        self.number
    }
}

impl From<u64> for InstanceId {
    fn from(number: u64) -> Self {
        InstanceId { number, token: 0 }
    }
}

impl PartialEq for InstanceId {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for InstanceId {}

impl PartialOrd for InstanceId {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for InstanceId {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl Hash for InstanceId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl fmt::Debug for InstanceId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("InstanceId").field(&self.number).finish()
    }
}

macro_rules! places {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $name(pub u32);

        impl $name {
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

places! {
    /// A record's place in its model. Unlike an [`InstanceId`], it means nothing in a file.
    RecordId,
    /// An entity's number, or beyond those one of the model's own shapes.
    ShapeId,
    /// An attribute's place in the schema's table.
    AttributeId,
    /// An enumeration item's place in the schema's table.
    ItemId,
}
