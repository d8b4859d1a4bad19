//! What generated code names in the runtime. It is not for users.
//!
//! Generated crates are kept by their users, so what generated code names here stays, as long as [`FORMATS`]
//! includes its format.

#[cfg(feature = "serde")]
pub use serde;

use super::Entity;
pub use super::codec::{Decode, Encode, Parts, Source};
pub use super::convert::{Declared, IntoField, Newtype, Takes, select_of};
pub use super::defined::*;
pub use super::lent::{List, Selected, lend};
pub use super::record::*;
pub use super::select::*;
pub use super::used_in::CanReferTo;
pub use super::view::*;
pub use crate::base::Logical;
pub use crate::eval::{
    Copies, Once, Operand, Scope, Shared, Step, clause, constant, construct, count, count_numbers, count_real,
    count_true, decide, faulty, gather, guard, initializer, interval, proceed, reachable, recurse, recurse_afresh,
    repeated, union_over_walk, walk,
};
use crate::query::{Match, Matches};
use crate::schema::tables::{AggregateKind, EntityId};
pub use crate::schema::{Edge, Node};
use crate::store::UntypedModel;
pub use crate::store::{Cell, Store};

/// Only this project and its generated code implement the public traits.
pub trait Sealed {}

/// The formats of generated code that this runtime can run.
pub const FORMATS: std::ops::RangeInclusive<u32> = 1..=3;

/// Stops the build of generated code that this runtime cannot run.
pub const fn require_format(format: u32) {
    assert!(
        *FORMATS.start() <= format && format <= *FORMATS.end(),
        "these bindings do not fit this version of express-runtime; use the same version of it and of the generator"
    );
}

pub mod tables {
    pub use crate::schema::tables::*;

    use crate::base::Logical;
    use crate::schema::InstanceRule;
    use crate::store::Instance;

    /// A rule of an entity.
    pub struct OnInstance(pub for<'m> fn(Instance<'m>) -> Logical);

    impl InstanceRule for OnInstance {
        fn verdict(&self, instance: Instance) -> Logical {
            self.0(instance)
        }
    }

    /// A rule on the view of `E`, in format 1.
    pub struct On<E: super::Entity>(pub for<'m> fn(E::View<'m>) -> Logical);

    impl<E: super::Entity> InstanceRule for On<E> {
        fn verdict(&self, instance: Instance) -> Logical {
            self.0(E::view(instance))
        }
    }
}

/// All instances of an entity, as a global rule sees them.
pub fn population(model: &UntypedModel, entity: EntityId) -> Operand<'_> {
    Operand::aggregate(AggregateKind::Set, model.0.population(entity).map(Operand::from).collect())
}

/// One match of a concept template, to be turned into its row struct.
pub struct Row<'m>(Match<'m>);

impl<'m> Row<'m> {
    pub fn root<E: Entity>(&self) -> E::View<'m> {
        E::view(self.0.root)
    }

    pub fn column<T: Decode<'m>>(&self, column: usize) -> Option<T> {
        Option::decode(self.0.root.store, self.0.columns[column].cell).flatten()
    }
}

impl<'m> Matches<'m> {
    #[doc(hidden)]
    pub fn rows(mut self) -> impl Iterator<Item = Row<'m>> {
        std::iter::from_fn(move || self.next_match().map(Row))
    }
}
