//! Sets of schemas that import parts of one another, as ISO's short forms do.
//!
//! `world` makes declarations and `rules` gives them code. Both write a name as `{name}`, and the string that TYPEOF
//! gives for it as `<name>`. `spread` then deals the declarations out to schemas, each with its own imports and names.

#[cfg(feature = "judge")]
pub mod judge;
#[cfg(feature = "judge")]
mod population;
mod rules;
mod spread;
mod world;

use fastrand::Rng;

/// The text of the set that this seed gives. Its last schema imports only some of what the others declare.
///
/// ```
/// assert!(fuzz_rules::sets::schemas(7).matches("END_SCHEMA").count() > 2);
/// ```
pub fn schemas(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let world = world::World::new(&mut rng);
    spread::spread(&rules::declarations(&world, &mut rng), &mut rng)
}

/// A declaration that is not yet in a schema.
struct Declaration {
    name: String,
    kind: Kind,
    text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    EntityOrType,
    Function,
    Constant,
    /// A global rule or a subtype constraint, which no schema can import by name.
    Constraint,
}

fn pick<'a, T>(rng: &mut Rng, choices: &'a [T]) -> &'a T {
    &choices[rng.usize(..choices.len())]
}
