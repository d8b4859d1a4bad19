//! The numbers by which things are known. Each kind has its own type, so that none is taken for another.

/// The number of an instance of any entity. [`Id`](crate::Id) is its typed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct InstanceId(pub(crate) u64);

impl InstanceId {
    /// The number after `#`.
    pub fn number(self) -> u64 {
        self.0
    }
}

impl From<u64> for InstanceId {
    fn from(number: u64) -> Self {
        InstanceId(number)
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
