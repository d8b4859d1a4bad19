//! Whether a set applies to an entity, for the compiler.
//!
//! The entities of a set are a list of types, `(First, (Second, ()))`, so that a set needs no implementation of its own.
//! Two implementations cannot both be "for any subtype", so a second parameter tells them apart. The compiler infers it.

use std::marker::PhantomData;

use express_runtime::SubtypeOf;

/// Holds for a list of entities, one of which is `E` or a supertype of it. `Position` says which.
#[diagnostic::on_unimplemented(
    message = "this set does not apply to `{E}`",
    label = "the set is not for this entity",
    note = "the documentation of the set's module lists what it applies to; for a subtype of `{E}`, `cast` the view first"
)]
pub trait Includes<E, Position> {}

/// The first entity of a list.
pub enum First {}

/// The entity at `Position` in the rest of a list.
pub struct Later<Position>(PhantomData<Position>);

#[diagnostic::do_not_recommend]
impl<E: SubtypeOf<Listed>, Listed, Rest> Includes<E, First> for (Listed, Rest) {}

#[diagnostic::do_not_recommend]
impl<E, Position, Listed, Rest: Includes<E, Position>> Includes<E, Later<Position>> for (Listed, Rest) {}
