//! What the bindings include, given `only` and `rules`.

use std::collections::BTreeSet;

use express_parser::ir::*;
use rustc_hash::FxHashSet;

use super::{Calls, Routine};
use crate::concepts::Concept;

#[derive(Default)]
pub(crate) struct Selection {
    /// Those with a struct or marker, a view, and their rules.
    pub entities: BTreeSet<EntityId>,
    /// Those with just a marker.
    pub mentioned: BTreeSet<EntityId>,
    pub types: BTreeSet<TypeId>,
    pub routines: FxHashSet<Routine>,
    with_rules: bool,
}

impl Selection {
    pub fn new(unit: &Unit, calls: &Calls, only: Option<&[EntityId]>, with_rules: bool, concepts: &[Concept]) -> Self {
        let program = unit.program;
        let mut selection = Selection { with_rules, ..Selection::default() };
        let mut pending = Pending { calls, types: Vec::new(), routines: Vec::new() };
        match only {
            Some(named) => selection.entities.extend(named.iter().flat_map(|&id| &program[id].lineage)),
            None => {
                selection.entities.extend(unit.entities());
                pending.types.extend(unit.types().map(Type::Defined));
                let constants = unit
                    .items
                    .iter()
                    .filter_map(|item| if let Item::Constant(id) = item { Some(Routine::Constant(*id)) } else { None });
                let functions =
                    unit.algorithms().filter(|&id| program[id].kind != AlgorithmKind::Rule).map(Routine::Algorithm);
                pending.routines.extend(functions.chain(constants).filter(|_| with_rules));
            }
        }
        pending.types.extend(concepts.iter().filter_map(Concept::root));
        let is_selected = |&(local, _): &(VariableId, _)| match program.innermost(program[local].ty) {
            Type::Entity(id) if program[local].kind == VariableKind::Population => selection.entities.contains(&id),
            _ => true,
        };
        let global_rules = unit.algorithms().filter(|&id| {
            with_rules && program[id].kind == AlgorithmKind::Rule && program[id].locals.iter().all(is_selected)
        });
        pending.routines.extend(global_rules.map(Routine::Algorithm));
        // The tables stay whole, and with them every computed bound.
        for item in unit.entities().map(Item::Entity).chain(unit.types().map(Item::Type)) {
            program
                .types_in(item)
                .into_iter()
                .flat_map(|ty| program.bounds_in(ty))
                .for_each(|bound| pending.add_all(&program[bound].expr));
        }
        for &entity in &selection.entities {
            for attribute in program[entity].attributes.iter().map(|&id| &program[id]) {
                pending.types.push(attribute.ty);
                pending.routines.extend(calls.derivations(attribute.root));
            }
            if with_rules {
                program[entity].rules.iter().for_each(|rule| pending.add_all(&rule.condition));
                pending.routines.extend(
                    program[entity]
                        .unique
                        .iter()
                        .flat_map(|rule| &rule.attributes)
                        .flat_map(|&root| calls.derivations(root)),
                );
            }
        }
        selection.close(unit, pending);
        selection
    }

    fn close(&mut self, unit: &Unit, mut pending: Pending) {
        let program = unit.program;
        while !pending.types.is_empty() || !pending.routines.is_empty() {
            while let Some(routine) = pending.routines.pop() {
                if self.routines.insert(routine) {
                    pending.routines.extend(pending.calls.callees(routine));
                    routine.walk(program, &mut |expr| pending.add(expr));
                }
            }
            match pending.types.pop().map(|ty| program.innermost(ty)) {
                Some(Type::Entity(id)) if !self.entities.contains(&id) => drop(self.mentioned.insert(id)),
                Some(Type::Defined(id)) if self.types.insert(id) => {
                    pending.types.extend(unit.parts_of(id));
                    program[id]
                        .rules
                        .iter()
                        .filter(|_| self.with_rules)
                        .for_each(|rule| pending.add_all(&rule.condition));
                }
                _ => {}
            }
        }
    }

    /// Whether the rules of an entity, type or global rule are compiled.
    pub fn has_rules_of(&self, item: Item) -> bool {
        self.with_rules
            && match item {
                Item::Entity(id) => self.entities.contains(&id),
                Item::Type(id) => self.types.contains(&id),
                Item::Algorithm(id) => self.routines.contains(&Routine::Algorithm(id)),
                Item::Constant(_) => false,
            }
    }

    /// Whether an entity or defined type has a Rust type.
    pub fn has_type(&self, item: Item) -> bool {
        match item {
            Item::Entity(id) => self.entities.contains(&id) || self.mentioned.contains(&id),
            Item::Type(id) => self.types.contains(&id),
            _ => false,
        }
    }
}

struct Pending<'a> {
    calls: &'a Calls,
    types: Vec<Type>,
    routines: Vec<Routine>,
}

impl Pending<'_> {
    fn add(&mut self, expr: &Expr) {
        self.routines.extend(self.calls.run_by(expr));
        if let ExprKind::Item(id, _) = expr.kind {
            self.types.push(Type::Defined(id));
        }
    }

    fn add_all(&mut self, expr: &Expr) {
        expr.walk(&mut |inner| self.add(inner));
    }
}

/// The `named` entities, and `with_references` those that their attributes lead to, inherited and inverse ones too.
pub(super) fn widened(unit: &Unit, named: &[EntityId], with_references: bool) -> Vec<EntityId> {
    let (program, mut entities, mut seen) = (unit.program, named.to_vec(), FxHashSet::default());
    let attributes = named.iter().filter(|_| with_references).flat_map(|&id| program.members(id));
    let mut pending: Vec<_> = attributes.map(|id| program[id].ty).collect();
    while let Some(ty) = pending.pop() {
        match program.innermost(ty) {
            Type::Entity(id) => entities.push(id),
            Type::Defined(id) if seen.insert(id) => pending.extend(unit.parts_of(id)),
            _ => {}
        }
    }
    entities
}
