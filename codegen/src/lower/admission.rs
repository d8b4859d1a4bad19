//! Which selects take the id of which entity.
//!
//! Rust cannot say "a subtype of any of these members" in one implementation, and one for each select and entity would
//! be 22,000 in AP242. So entities that the same selects admit are *like* the first of them, and only that is listed.

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::selection::Selection;

#[derive(Default)]
pub(crate) struct Admission {
    /// An entity that no select admits has no entry.
    like: FxHashMap<EntityId, EntityId>,
    admitted: FxHashMap<TypeId, Vec<EntityId>>,
}

impl Admission {
    pub fn new(unit: &Unit, selection: &Selection) -> Self {
        let program = unit.program;
        let mut listing = FxHashMap::<_, Vec<_>>::default();
        for select in selects_in_fields(unit, selection) {
            for leaf in unit.leaves(Type::Defined(select)) {
                if let Type::Entity(member) = leaf {
                    listing.entry(member).or_default().push(select);
                }
            }
        }
        let mut admission = Admission::default();
        let mut first_with = FxHashMap::default();
        for entity in unit.entities().filter(|&id| selection.has_type(Item::Entity(id))) {
            let mut selects: Vec<_> =
                program[entity].lineage.iter().filter_map(|id| listing.get(id)).flatten().copied().collect();
            selects.sort_unstable();
            selects.dedup();
            if selects.is_empty() {
                continue;
            }
            let first = *first_with.entry(selects.clone()).or_insert(entity);
            admission.like.insert(entity, first);
            if first == entity {
                for select in selects {
                    admission.admitted.entry(select).or_default().push(entity);
                }
            }
        }
        admission
    }

    /// The first entity that the same selects admit, if any select does.
    pub fn like(&self, entity: EntityId) -> Option<EntityId> {
        self.like.get(&entity).copied()
    }

    /// One entity for each group of like ones that the select admits.
    pub fn admitted_by(&self, select: TypeId) -> &[EntityId] {
        self.admitted.get(&select).map_or(&[], Vec::as_slice)
    }
}

/// The selects that a user may have to make: those in the type of a field, or in an aggregate that such a select holds.
fn selects_in_fields(unit: &Unit, selection: &Selection) -> FxHashSet<TypeId> {
    let program = unit.program;
    let attributes = selection.entities.iter().flat_map(|&id| &program[id].attributes).map(|&id| &program[id]);
    let mut pending: Vec<_> = attributes.filter(|it| it.is_explicit()).map(|it| it.ty).collect();
    let mut selects = FxHashSet::default();
    while let Some(ty) = pending.pop() {
        if let Some(aggregate) = program.aggregate(ty) {
            pending.push(aggregate.element);
        } else if let Some(select) = program.select(ty)
            && selects.insert(select)
        {
            pending.extend(unit.leaves(Type::Defined(select)));
        }
    }
    selects
}
