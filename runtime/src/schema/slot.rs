//! The compiled code that the tables carry. The layers that run it say what it is; see [`Slot`](crate::base::Slot).

/// Computes a bound or width.
pub enum Bound {}
/// Computes a derived attribute.
pub enum Derivation {}
/// A WHERE rule of an entity.
pub enum EntityRule {}
/// A WHERE rule of a defined type.
pub enum ValueRule {}
/// The clauses of a global rule.
pub enum GlobalRule {}
/// A concept template.
pub enum Concept {}
