//! Supertypes and the constraints on their subtypes (9.2.3, 9.7).

use super::{Resolver, ScopeId};
use crate::ast::Name;
use crate::diagnostic::Code;
use crate::ir::{EntityId, SubtypeConstraint, SupertypeExpr};

/// How many supertypes one entity may have, at any remove.
const MAX_SUPERTYPES: usize = 256;

impl Resolver<'_, '_> {
    /// False if the inheritance graph is incomplete or has a cycle.
    pub(super) fn link_supertypes(&mut self) -> bool {
        let mut sound = true;
        for id in EntityId::all(&self.program) {
            let (syntax, scope) = self.syntax.entities[id.index()];
            self.require_distinct(syntax.supertypes.iter().copied());
            for &name in &syntax.supertypes {
                match self.entity(scope, name) {
                    Some(supertype) => {
                        self.program[id].supertypes.push(supertype);
                        self.program[supertype].subtypes.push(id);
                    }
                    None => sound = false,
                }
            }
        }
        let mut waiting: Vec<_> = self.program.entities.iter().map(|entity| entity.supertypes.len()).collect();
        let mut ready: Vec<_> = EntityId::all(&self.program).filter(|id| waiting[id.index()] == 0).collect();
        while let Some(id) = ready.pop() {
            let entity = &self.program[id];
            let first = entity.supertypes.first().map_or(0, |&first| self.program[first].lineage.len());
            let mut lineage = Vec::with_capacity(first + 1);
            for ancestor in entity.supertypes.iter().flat_map(|&supertype| &self.program[supertype].lineage) {
                if !lineage.contains(ancestor) {
                    lineage.push(*ancestor);
                }
                if lineage.len() > MAX_SUPERTYPES {
                    let message = format!("`{}` has more than {MAX_SUPERTYPES} supertypes", entity.head.name);
                    self.reporter.report(Code::Limit, entity.head.name_span, message);
                    return false;
                }
            }
            lineage.push(id);
            for &subtype in &entity.subtypes {
                waiting[subtype.index()] -= 1;
                ready.extend((waiting[subtype.index()] == 0).then_some(subtype));
            }
            self.program[id].lineage = lineage;
        }
        self.report_cycles() && sound
    }

    /// The entities without a lineage lie on a cycle or below one.
    fn report_cycles(&mut self) -> bool {
        let program = &self.program;
        let stuck = |id: &EntityId| program[*id].lineage.is_empty();
        let mut visited_from = vec![None; program.entities.len()];
        for start in EntityId::all(program).filter(stuck) {
            let mut current = start;
            while visited_from[current.index()].is_none() {
                visited_from[current.index()] = Some(start);
                current = program[current].supertypes.iter().copied().find(stuck).unwrap_or(current);
            }
            if visited_from[current.index()] == Some(start) {
                let head = &program[current].head;
                self.reporter.report(
                    Code::Cycle,
                    head.name_span,
                    format!("entity `{}` is its own supertype", head.name),
                );
            }
        }
        visited_from.iter().all(Option::is_none)
    }

    pub(super) fn link_constraints(&mut self) {
        for entity in EntityId::all(&self.program) {
            let (syntax, scope) = self.syntax.entities[entity.index()];
            if let Some(subtypes) = &syntax.subtypes {
                self.add_constraint(scope, entity, false, &[], Some(subtypes));
            }
        }
        for (syntax, scope) in std::mem::take(&mut self.syntax.constraints) {
            if let Some(entity) = self.entity(scope, syntax.entity) {
                self.add_constraint(scope, entity, syntax.is_abstract, &syntax.total_over, syntax.subtypes.as_ref());
            }
        }
    }

    fn add_constraint(
        &mut self,
        scope: ScopeId,
        entity: EntityId,
        is_abstract: bool,
        total_over: &[Name],
        subtypes: Option<&SupertypeExpr<Name>>,
    ) {
        let total_over = total_over.iter().map(|&name| self.subtype(scope, entity, name)).collect();
        let subtypes = subtypes.map(|subtypes| self.supertype_expression(scope, entity, subtypes));
        self.program.constraints.push(SubtypeConstraint {
            schema: self.scopes[scope].schema,
            entity,
            is_abstract,
            total_over,
            subtypes,
        });
    }

    fn supertype_expression(
        &mut self,
        scope: ScopeId,
        entity: EntityId,
        syntax: &SupertypeExpr<Name>,
    ) -> SupertypeExpr<EntityId> {
        let mut each =
            |operands: &[_]| operands.iter().map(|operand| self.supertype_expression(scope, entity, operand)).collect();
        match syntax {
            SupertypeExpr::OneOf(operands) => SupertypeExpr::OneOf(each(operands)),
            SupertypeExpr::And(operands) => SupertypeExpr::And(each(operands)),
            SupertypeExpr::AndOr(operands) => SupertypeExpr::AndOr(each(operands)),
            SupertypeExpr::Entity(name) => SupertypeExpr::Entity(self.subtype(scope, entity, *name)),
        }
    }

    fn subtype(&mut self, scope: ScopeId, entity: EntityId, name: Name) -> EntityId {
        let Some(subtype) = self.entity(scope, name) else { return entity };
        if subtype == entity || !self.program.is_a(subtype, entity) {
            let (text, supertype) = (self.text(name), &self.program[entity].head.name);
            self.reporter
                .report(Code::NotASupertype, name.span, format!("`{text}` is not a subtype of `{supertype}`"))
                .help(format!("declare `{text}` with `SUBTYPE OF ({supertype})`"));
        }
        subtype
    }
}
