//! Edits that go by number and position, for code that converts models or changes opaque instances.

use crate::base::{Error, InstanceId};
use crate::store::OwnedValue;
use crate::store::UntypedModel;

/// Editing by number and position. An edit that fails changes nothing.
impl UntypedModel {
    /// Adds an instance of the entity with this name under a number of your choice. All its values are unset.
    ///
    /// Instances that refer to each other can be added first, and then be given their values with
    /// [`set_values`](Self::set_values). The number of a removed instance can be given again, and the old ids
    /// then lead to the new instance.
    ///
    /// # Errors
    /// The schema lacks the entity, the entity is abstract, or the number is taken, if only by a reference that
    /// leads nowhere or by the file's REFERENCE section.
    pub fn insert_numbered(&mut self, number: u64, entity: &str) -> Result<InstanceId, Error> {
        self.0.insert_numbered(number, entity)?;
        Ok(self.0.lineage.id(number))
    }

    /// Sets the values of an instance from the first on, in the order of [`Instance::values`](crate::Instance::values).
    ///
    /// # Errors
    /// Those of [`set_value_at`](Self::set_value_at).
    pub fn set_values(&mut self, instance: impl Into<InstanceId>, values: &[OwnedValue]) -> Result<(), Error> {
        self.0.change_from(self.0.own_index(instance.into())?, 0, values)
    }

    /// Like [`set_value`](Self::set_value), but by the position in the record, from 0. An opaque instance has those
    /// too.
    ///
    /// # Errors
    /// The instance does not exist or is unreadable, it has no such position, or `value` cannot be written.
    pub fn set_value_at(
        &mut self,
        instance: impl Into<InstanceId>,
        position: usize,
        value: OwnedValue,
    ) -> Result<(), Error> {
        self.0.change_from(self.0.own_index(instance.into())?, position, &[value])
    }
}
