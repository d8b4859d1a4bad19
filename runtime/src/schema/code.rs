//! The forms of the compiled code that the tables carry.
//!
//! The tables hold the rules of a schema, a rule runs on the values of a store, and a store reads its values by the
//! tables. So `schema`, `store` and `eval` are one layer. This file is the only place where that circle closes.

use crate::base::Logical;
use crate::eval::{Integer, Operand};
use crate::store::{Instance, UntypedModel};

/// A WHERE rule of an entity.
pub trait InstanceRule: Sync {
    /// The verdict for `instance`, which is one of that entity.
    fn verdict(&self, instance: Instance) -> Logical;
}

/// What the tables hold for a WHERE rule of an entity.
pub type EntityCheck = &'static dyn InstanceRule;
/// A WHERE rule of a defined type, which is given the value.
pub type ValueCheck = for<'m> fn(&Operand<'m>) -> Logical;
/// A global rule, which gives the verdict of each clause.
pub type ModelCheck = fn(&UntypedModel) -> Vec<Logical>;
/// Computes a derived attribute of the instance that it is given.
pub type Derivation = for<'m> fn(&Operand<'m>) -> Operand<'m>;
/// Computes a bound or width from the instance that holds the value.
pub type ComputedBound = for<'m> fn(&Operand<'m>) -> Integer;
