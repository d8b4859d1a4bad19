//! How the declarations of another schema map to those of the bindings, for `Config::also_reads`.
//!
//! Two declarations are taken for the same if they have the same name.

use std::collections::BTreeSet;

use express_parser::ir::*;

/// Another schema, as far as it differs from the bindings.
pub(crate) struct Sibling {
    pub name: String,
    /// These are sorted by their names in capitals, in which the runtime searches.
    pub entities: Vec<Translation>,
    /// Each type that the bindings lack has the nearest of theirs that it is defined as.
    pub types: Vec<(String, TypeId)>,
}

/// An entity of the other schema, in terms of the bindings.
pub(crate) struct Translation {
    pub name: String,
    /// Its instances are of all these entities.
    pub entities: BTreeSet<EntityId>,
    /// Each value of a record is for this root attribute, if there is one for it.
    pub slots: Vec<Option<AttributeId>>,
    /// The last so many values are for the attributes that the entity itself declares.
    pub own: usize,
}

impl Sibling {
    pub fn new(ours: &Unit, theirs: &Unit) -> Self {
        let translations = theirs.entities().map(|id| translate(ours, theirs, id));
        let mut entities: Vec<_> = translations.filter(|it| says_something_new(ours, it)).collect();
        entities.sort_by_cached_key(|it| it.name.to_ascii_uppercase());
        let lacking = theirs.types().map(|id| (theirs.name_in_files(Item::Type(id)), id));
        let lacking = lacking.filter(|(name, _)| ours.find(name).is_none());
        let types = lacking.filter_map(|(name, id)| Some((name, nearest_type(ours, theirs, id)?))).collect();
        Sibling { name: theirs.schema_name().to_owned(), entities, types }
    }
}

fn namesake(ours: &Unit, theirs: &Unit, entity: EntityId) -> Option<EntityId> {
    match ours.find(theirs.name(Item::Entity(entity)))? {
        Item::Entity(id) => Some(id),
        _ => None,
    }
}

fn translate(ours: &Unit, theirs: &Unit, entity: EntityId) -> Translation {
    let namesakes: BTreeSet<_> =
        theirs.program[entity].lineage.iter().filter_map(|&id| namesake(ours, theirs, id)).collect();
    // A namesake with a supertype that the other schema does not give it is something else there.
    let means_the_same =
        |id: &EntityId| ours.program[*id].lineage.iter().all(|supertype| namesakes.contains(supertype));
    let entities: BTreeSet<_> = namesakes.iter().copied().filter(means_the_same).collect();
    let counterpart = |member: AttributeId| {
        let root = &theirs.program[theirs.program[member].root];
        let owner = namesake(ours, theirs, root.entity).filter(|owner| entities.contains(owner))?;
        let found = ours.program.own_slots(owner).find(|&id| ours.program[id].name.eq_ignore_ascii_case(&root.name))?;
        // Where only one schema derives the attribute, a record of the one has a value, and that of the other `*`.
        let mut declarations =
            entities.iter().flat_map(|&id| &ours.program[id].attributes).map(|&id| &ours.program[id]);
        let we_derive = declarations.any(|it| it.root == found && it.is_derived());
        (we_derive == theirs.program[member].is_derived()).then_some(found)
    };
    Translation {
        name: theirs.name_in_files(Item::Entity(entity)),
        slots: theirs.program.slots(entity).into_iter().map(counterpart).collect(),
        own: theirs.program.own_slots(entity).count(),
        entities,
    }
}

/// Whether the bindings would read the entity in another way without the translation.
fn says_something_new(ours: &Unit, translation: &Translation) -> bool {
    let program = ours.program;
    match ours.find(&translation.name) {
        Some(Item::Entity(id)) => {
            let slots = program.slots(id).into_iter().map(|member| Some(program[member].root));
            let lineage: BTreeSet<_> = program[id].lineage.iter().copied().collect();
            lineage != translation.entities || !slots.eq(translation.slots.iter().copied())
        }
        _ => !translation.entities.is_empty(),
    }
}

fn nearest_type(ours: &Unit, theirs: &Unit, mut id: TypeId) -> Option<TypeId> {
    while let Underlying::Concrete(Type::Defined(underlying)) = theirs.program[id].underlying {
        if let Some(Item::Type(found)) = ours.find(theirs.name(Item::Type(underlying))) {
            return Some(found);
        }
        id = underlying;
    }
    None
}
