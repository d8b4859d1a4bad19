//! The entities that the code names, by topic.

mod objects;
mod properties;
mod relationships;
mod resources;
mod shapes;

pub use objects::*;
pub use properties::*;
pub use relationships::*;
pub use resources::*;
pub use shapes::*;

use super::Entity;

/// All entities of the vocabulary.
pub fn entities() -> impl Iterator<Item = &'static Entity> {
    [objects::ALL, properties::ALL, relationships::ALL, resources::ALL, shapes::ALL].into_iter().flatten()
}
