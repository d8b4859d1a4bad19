//! What the bindings include, given `Config::only` and `Config::rules`.

use std::collections::BTreeSet;

use express_parser::ir::*;
use rustc_hash::FxHashSet;

use super::calls::{Calls, Routine};
use crate::concepts::Concept;
use crate::settings::Settings;

#[derive(Default)]
pub(crate) struct Selection {
    /// The entities that have a struct or marker, a view, and their rules.
    pub entities: BTreeSet<EntityId>,
    /// The entities that only get a marker, since the selected ones mention them.
    pub mentioned: BTreeSet<EntityId>,
    pub types: BTreeSet<TypeId>,
    pub routines: FxHashSet<Routine>,
    with_rules: bool,
}

impl Selection {
    pub fn new(
        settings: &Settings,
        unit: &Unit,
        calls: &Calls,
        only: Option<&[EntityId]>,
        concepts: &[Concept],
    ) -> Self {
        let program = unit.program;
        let mut selection = Selection { with_rules: !settings.without_rules, ..Selection::default() };
        let mut pending = Pending { calls, types: Vec::new(), routines: Vec::new() };
        if let Some(named) = only {
            let mut wanted = named.to_vec();
            if settings.with_references {
                wanted.extend(entities_referred_to(unit, named));
            }
            // The lineage of an entity is the entity with all its supertypes.
            selection.entities.extend(wanted.iter().flat_map(|&id| &program[id].lineage));
        } else {
            selection.entities.extend(unit.entities());
            pending.types.extend(unit.types().map(Type::Defined));
            if selection.with_rules {
                pending.add_functions_and_constants(unit);
            }
        }
        pending.types.extend(concepts.iter().filter_map(Concept::root));
        pending.add_bounds(unit);
        for &entity in &selection.entities {
            pending.add_attributes(program, entity);
        }
        if selection.with_rules {
            for &entity in &selection.entities {
                pending.add_rules(program, entity);
            }
            let global_rules = unit.algorithms().filter(|&id| selection.takes_global_rule(program, id));
            pending.routines.extend(global_rules.map(Routine::Algorithm));
        }
        selection.close(unit, pending);
        selection
    }

    /// Whether the algorithm is a global rule, and all the entities that it is for are selected.
    fn takes_global_rule(&self, program: &Program, id: AlgorithmId) -> bool {
        let is_available = |local: VariableId| match program.innermost(program[local].ty) {
            Type::Entity(entity) if program[local].kind == VariableKind::Population => self.entities.contains(&entity),
            _ => true,
        };
        program[id].kind == AlgorithmKind::Rule && program[id].locals.iter().all(|&(local, _)| is_available(local))
    }

    /// Takes in what is pending, and all that it needs in turn.
    fn close(&mut self, unit: &Unit, mut pending: Pending) {
        let program = unit.program;
        while !pending.types.is_empty() || !pending.routines.is_empty() {
            while let Some(routine) = pending.routines.pop() {
                if self.routines.insert(routine) {
                    pending.routines.extend(pending.calls.callees(routine));
                    routine.walk(program, &mut |expr| pending.add_node(expr));
                }
            }
            match pending.types.pop().map(|ty| program.innermost(ty)) {
                Some(Type::Entity(id)) if !self.entities.contains(&id) => {
                    self.mentioned.insert(id);
                }
                Some(Type::Defined(id)) if self.types.insert(id) => {
                    pending.types.extend(unit.parts_of(id));
                    if self.with_rules {
                        for rule in &program[id].rules {
                            pending.add_tree(&rule.condition);
                        }
                    }
                }
                _ => {}
            }
        }
    }

    /// Whether the rules of an entity, type or global rule are compiled.
    pub fn has_rules_of(&self, item: Item) -> bool {
        if !self.with_rules {
            return false;
        }
        match item {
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

/// The types and routines that are known to be needed, and whose own needs are still to be found.
struct Pending<'a> {
    calls: &'a Calls,
    types: Vec<Type>,
    routines: Vec<Routine>,
}

impl Pending<'_> {
    fn add_functions_and_constants(&mut self, unit: &Unit) {
        let functions = unit.algorithms().filter(|&id| unit.program[id].kind != AlgorithmKind::Rule);
        self.routines.extend(functions.map(Routine::Algorithm));
        for &item in &unit.items {
            if let Item::Constant(id) = item {
                self.routines.push(Routine::Constant(id));
            }
        }
    }

    /// Adds what the bounds of aggregates need. Even under `only`, the tables describe every declaration.
    fn add_bounds(&mut self, unit: &Unit) {
        let program = unit.program;
        let declarations = unit.entities().map(Item::Entity).chain(unit.types().map(Item::Type));
        for ty in declarations.flat_map(|item| program.types_in(item)) {
            for bound in program.bounds_in(ty) {
                self.add_tree(&program[bound].expr);
            }
        }
    }

    fn add_attributes(&mut self, program: &Program, entity: EntityId) {
        for &id in &program[entity].attributes {
            self.types.push(program[id].ty);
            self.routines.extend(self.calls.derivations(program[id].root));
        }
    }

    fn add_rules(&mut self, program: &Program, entity: EntityId) {
        for rule in &program[entity].rules {
            self.add_tree(&rule.condition);
        }
        for &root in program[entity].unique.iter().flat_map(|rule| &rule.attributes) {
            self.routines.extend(self.calls.derivations(root));
        }
    }

    /// Adds what this expression itself needs, without the expressions inside it.
    fn add_node(&mut self, expr: &Expr) {
        self.routines.extend(self.calls.run_by(expr));
        if let ExprKind::Item(id, _) = expr.kind {
            self.types.push(Type::Defined(id));
        }
    }

    fn add_tree(&mut self, expr: &Expr) {
        expr.walk(&mut |inner| self.add_node(inner));
    }
}

/// The entities that the attributes of the `named` ones lead to, inherited and inverse attributes included.
fn entities_referred_to(unit: &Unit, named: &[EntityId]) -> Vec<EntityId> {
    let program = unit.program;
    let mut entities = Vec::new();
    let mut seen = FxHashSet::default();
    let attributes = named.iter().flat_map(|&id| program.members(id));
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
