//! The forms of the compiled code that the schema's tables carry.

use super::{Integer, Operand};
use crate::base::{Logical, Slot};
use crate::schema::slot;
use crate::store::Instance;

/// A WHERE rule of an entity.
pub trait InstanceRule: Sync {
    /// `instance` is one of that entity.
    fn verdict(&self, instance: Instance) -> Logical;
}

/// What the tables hold for a WHERE rule of an entity.
pub type EntityCheck = &'static dyn InstanceRule;

impl Slot for slot::EntityRule {
    type Contents = EntityCheck;
}

impl Slot for slot::ValueRule {
    type Contents = for<'m> fn(&Operand<'m>) -> Logical;
}

impl Slot for slot::Derivation {
    type Contents = for<'m> fn(&Operand<'m>) -> Operand<'m>;
}

impl Slot for slot::Bound {
    type Contents = for<'m> fn(&Operand<'m>) -> Integer;
}
