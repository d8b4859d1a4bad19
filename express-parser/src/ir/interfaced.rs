//! What a schema takes in beside the names that it imports (11.4).

use std::collections::BTreeSet;

use super::*;

/// Which declarations come along with an imported one.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// A select brings no members, and a member brings the selects that list it. Code brings all that it names.
    Standard,
    /// A select brings its members. Generated names are API, and these have them.
    Named,
}

/// `start` and all that comes along with it, from `schemas`.
pub(super) fn closure(
    program: &Program,
    schemas: &BTreeSet<SchemaId>,
    start: impl Iterator<Item = Item>,
    reach: Reach,
) -> BTreeSet<Item> {
    let (mut items, mut pending) = (BTreeSet::new(), Vec::from_iter(start));
    let is_offered = |head: &Head| schemas.contains(&head.schema) && head.parent.is_none();
    let mut rules: Vec<_> = AlgorithmId::all(program)
        .filter(|&id| program[id].kind == AlgorithmKind::Rule && is_offered(&program[id].head))
        .collect();
    let is_select = |id: TypeId| matches!(program[id].underlying, Underlying::Select(_));
    let mut selects: Vec<_> = TypeId::all(program)
        .filter(|&id| reach == Reach::Standard && is_select(id) && is_offered(&program[id].head))
        .collect();
    while !pending.is_empty() {
        while let Some(item) = pending.pop() {
            if items.insert(item) {
                let takes_types = reach == Reach::Named || !matches!(item, Item::Type(id) if is_select(id));
                pending.extend(
                    program.types_in(item).into_iter().filter(|_| takes_types).filter_map(|ty| program.named_in(ty)),
                );
                pending.extend(program.used_by_code(item));
                if reach == Reach::Standard {
                    pending.extend(program.mentioned_by_code(item));
                    pending.extend(extensions_named_by(program, item));
                }
                match item {
                    Item::Entity(id) => pending.extend(program[id].supertypes.iter().map(|&id| Item::Entity(id))),
                    Item::Type(id) => pending.extend(program[id].based_on.map(Item::Type)),
                    _ => {}
                }
            }
        }
        let is_present = |ty| program.named_in(ty).is_some_and(|it| items.contains(&it));
        // A global rule comes along when all the entities that it ranges over do.
        let applies = |rule: &mut AlgorithmId| {
            let mut locals = program[*rule].locals.iter().map(|&(local, _)| &program[local]);
            locals.all(|it| it.kind != VariableKind::Population || is_present(it.ty))
        };
        pending.extend(rules.extract_if(.., applies).map(Item::Algorithm));
        let lists_one = |id: &mut TypeId| program.types_in(Item::Type(*id)).into_iter().any(is_present);
        pending.extend(selects.extract_if(.., lists_one).map(Item::Type));
    }
    items
}

/// The extensions of enumerations that list an item which the code of `item` names.
fn extensions_named_by(program: &Program, item: Item) -> Vec<Item> {
    let mut extensions = Vec::new();
    program.walk(item, &mut |expr| {
        if let ExprKind::Item(enumeration, name) = &expr.kind {
            let lists_it = |&id: &TypeId| program.items_of([id]).iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
            extensions.extend(program.family(*enumeration).into_iter().find(lists_it).map(Item::Type));
        }
    });
    extensions
}
