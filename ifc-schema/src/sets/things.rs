//! Whether a set applies to an entity, for the compiler.
//!
//! The entities of a set are a tree of types, `((A,), ((B,), (C,)))`, so that a set needs no implementation of its own.
//! A list would do, but a long one exceeds the compiler's limit of recursion.
//! Two implementations cannot both be "for any subtype", so a second parameter tells them apart. The compiler infers
//! it.

use std::marker::PhantomData;

use express_runtime::SubtypeOf;

/// Holds for a tree of entities, one of which is `E` or a supertype of it. `Position` says which.
#[diagnostic::on_unimplemented(
    message = "this set does not apply to `{E}`",
    label = "the set is not for this entity",
    note = "the documentation of the set's module lists what it applies to; for a subtype of `{E}`, `cast` the view first"
)]
pub trait Includes<E, Position> {}

/// The one entity of a leaf.
pub enum Leaf {}

/// The entity at `Position` in the first half of a tree.
pub struct Left<Position>(PhantomData<Position>);

/// The entity at `Position` in the second half of a tree.
pub struct Right<Position>(PhantomData<Position>);

#[diagnostic::do_not_recommend]
impl<E: SubtypeOf<Listed>, Listed> Includes<E, Leaf> for (Listed,) {}

#[diagnostic::do_not_recommend]
impl<E, Position, First: Includes<E, Position>, Second> Includes<E, Left<Position>> for (First, Second) {}

#[diagnostic::do_not_recommend]
impl<E, Position, First, Second: Includes<E, Position>> Includes<E, Right<Position>> for (First, Second) {}
