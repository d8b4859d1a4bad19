//! Attributes: their declaration, redeclaration and look-up (9.2.1, 9.2.3.4).

use super::{Resolver, ScopeId};
use crate::ast::{self, AttributeName, Name};
use crate::diagnostic::Code;
use crate::ir::*;

impl Resolver<'_, '_> {
    pub(super) fn declare_attributes(&mut self) {
        for entity in EntityId::all(&self.program) {
            let (syntax, scope) = self.syntax.entities[entity.index()];
            let new_name =
                |it: &ast::Attribute| if it.declared.group.is_none() { Some(it.declared.name) } else { it.renamed };
            self.require_distinct(syntax.attributes.iter().filter_map(new_name));
            self.require_distinct(
                syntax.unique.iter().filter_map(|it| it.label).chain(syntax.rules.iter().filter_map(|it| it.label)),
            );
            for attribute in &syntax.attributes {
                let name = attribute.renamed.unwrap_or(attribute.declared.name);
                let root = AttributeId(self.program.attributes.len() as u32);
                let kind = match attribute.kind {
                    ast::AttributeKind::Explicit { optional } => AttributeKind::Explicit { optional },
                    ast::AttributeKind::Derived(_) => AttributeKind::Derived(Expr::indeterminate(attribute.span)),
                    ast::AttributeKind::Inverse(_) => AttributeKind::Inverse { entity, attribute: root },
                };
                let ty = self.ty(&attribute.ty, scope, Some(entity));
                let declared =
                    Attribute { name: self.text(name).to_owned(), span: attribute.span, entity, ty, kind, root };
                AttributeId::push(&mut self.program, declared);
                self.program[entity].attributes.push(root);
                self.syntax.attributes.push(attribute);
                self.attributes_named.entry(name.symbol).or_default().push(root);
            }
        }
    }

    pub(super) fn link_attributes(&mut self) {
        let mut supertypes_first: Vec<_> = AttributeId::all(&self.program).collect();
        supertypes_first.sort_by_key(|&id| self.program[self.program[id].entity].lineage.len());
        for id in supertypes_first {
            self.link_redeclaration(id);
        }
        for id in AttributeId::all(&self.program) {
            self.link_inverse(id);
        }
        for entity in EntityId::all(&self.program) {
            let (syntax, scope) = self.syntax.entities[entity.index()];
            for (position, rule) in syntax.unique.iter().enumerate() {
                let found: Vec<_> =
                    rule.attributes.iter().filter_map(|&name| self.qualified_attribute(scope, entity, name)).collect();
                let attributes = found.into_iter().map(|id| self.program[id].root).collect();
                let label = self.label(rule.label, "UR", position, syntax.unique.iter().map(|rule| rule.label));
                self.program[entity].unique.push(UniqueRule { label, span: rule.span, attributes });
            }
        }
    }

    /// The label as written, or one made from the rule's position that none of the `others` has.
    pub fn label(
        &self,
        label: Option<Name>,
        prefix: &str,
        position: usize,
        others: impl Iterator<Item = Option<Name>> + Clone,
    ) -> String {
        let Some(label) = label else {
            let mut label = format!("{prefix}{}", position + 1);
            while others.clone().flatten().any(|other| self.text(other).eq_ignore_ascii_case(&label)) {
                label.push('_');
            }
            return label;
        };
        self.text(label).to_owned()
    }

    fn link_redeclaration(&mut self, id: AttributeId) {
        let (entity, declared) = (self.program[id].entity, self.syntax.attributes[id.index()].declared);
        let Some(group) = declared.group else {
            let inherited =
                self.declarations_of(entity, declared.name).find(|&other| self.program[other].entity != entity);
            if let Some(inherited) = inherited {
                let (name, owner) = (self.text(declared.name), &self.program[self.program[inherited].entity].head.name);
                self.reporter
                    .report(
                        Code::Repeated,
                        declared.name.span,
                        format!("`{name}` hides the attribute inherited from `{owner}`"),
                    )
                    .help(format!("to redeclare it, write `SELF\\{owner}.{name}`"));
            }
            return;
        };
        let Some(original) = self.qualified_attribute(self.syntax.entities[entity.index()].1, entity, declared) else {
            return;
        };
        let (new, old) = (&self.program[id], &self.program[original]);
        if old.entity == entity {
            let message = format!("`{}` is not a supertype of itself", self.text(group));
            self.reporter.report(Code::NotASupertype, group.span, message);
        } else if new.is_inverse() != old.is_inverse() || (new.is_explicit() && old.is_derived()) {
            let kind = if old.is_inverse() {
                "inverse"
            } else if old.is_derived() {
                "derived"
            } else {
                "explicit or derived"
            };
            let message = format!("`{}` can be redeclared only as {kind}", old.name);
            self.reporter
                .report(Code::BadRedeclaration, declared.name.span, message)
                .related(old.span, "declared here");
        } else {
            self.program[id].root = old.root;
            self.syntax.redeclarations.push((id, original));
        }
    }

    fn link_inverse(&mut self, id: AttributeId) {
        let syntax = self.syntax.attributes[id.index()];
        let ast::AttributeKind::Inverse(target) = syntax.kind else { return };
        let (owner, ty) = (self.program[id].entity, self.program[id].ty);
        let element = match ty {
            Type::Aggregate(it) if matches!(self.program[it].kind, AggregateKind::Set | AggregateKind::Bag) => {
                self.program[it].element
            }
            other => other,
        };
        let Type::Entity(entity) = element else {
            if element != Type::Generic {
                self.reporter.report(
                    Code::BadInverse,
                    syntax.ty.span,
                    "an inverse attribute is an entity, or a SET or BAG of one",
                );
            }
            return;
        };
        let Some(attribute) = self.qualified_attribute(self.syntax.entities[owner.index()].1, entity, target) else {
            return;
        };
        let forward = &self.program[attribute];
        if !self.program[forward.root].is_explicit() {
            let message = format!("`{}` is not an explicit attribute, so it has no inverse", forward.name);
            self.reporter.report(Code::BadInverse, target.name.span, message).related(forward.span, "declared here");
        } else {
            self.syntax.inverses.push((id, attribute, target.name.span));
        }
        self.program[id].kind = AttributeKind::Inverse { entity, attribute: forward.root };
    }

    /// Resolves `name` or `SELF\group.name` in `entity`.
    fn qualified_attribute(&mut self, scope: ScopeId, entity: EntityId, name: AttributeName) -> Option<AttributeId> {
        let mut owner = entity;
        if let Some(group) = name.group {
            owner = self.entity(scope, group)?;
            if !self.program.is_a(entity, owner) {
                let message =
                    format!("`{}` is not a supertype of `{}`", self.text(group), self.program[entity].head.name);
                self.reporter.report(Code::NotASupertype, group.span, message);
                return None;
            }
        }
        let found = self.attribute(owner, name.name);
        if found.is_none() {
            self.report_no_attribute(Type::Entity(owner), &[owner], name.name);
        }
        found
    }

    /// The declarations of `name` that `entity` has or inherits, the most specific first.
    fn declarations_of(&self, entity: EntityId, name: Name) -> impl Iterator<Item = AttributeId> {
        let named = move |id: &AttributeId| {
            let syntax = self.syntax.attributes[id.index()];
            syntax.renamed.unwrap_or(syntax.declared.name).symbol == name.symbol
        };
        let lineage =
            if self.attributes_named.contains_key(&name.symbol) { &self.program[entity].lineage[..] } else { &[] };
        lineage.iter().rev().flat_map(|&ancestor| &self.program[ancestor].attributes).copied().filter(named)
    }

    /// The attribute that `name` means in `entity`. Reports it if there are two.
    pub fn attribute(&mut self, entity: EntityId, name: Name) -> Option<AttributeId> {
        let program = &self.program;
        let mut declarations = self.declarations_of(entity, name);
        let first = declarations.next()?;
        let is_rival = |&other: &AttributeId| {
            program[other].root != program[first].root && !program.is_a(program[first].entity, program[other].entity)
        };
        let rival = declarations.find(is_rival);
        drop(declarations);
        if let Some(rival) = rival {
            let (text, owner) = (self.text(name), &program[program[first].entity].head.name);
            self.reporter
                .report(
                    Code::Ambiguous,
                    name.span,
                    format!("`{}` inherits two attributes named `{text}`", program[entity].head.name),
                )
                .related(program[rival].span, "one of them")
                .related(program[first].span, "the other")
                .help(format!("name its entity, as in `SELF\\{owner}.{text}`"));
        }
        Some(first)
    }

    pub fn report_no_attribute(&mut self, ty: Type, entities: &[EntityId], name: Name) {
        let (program, text) = (&self.program, self.text(name));
        let members = entities.iter().flat_map(|&entity| program.members(entity));
        self.reporter
            .report(Code::NoSuchAttribute, name.span, format!("`{}` has no attribute `{text}`", program.display(ty)))
            .label("no such attribute")
            .suggest(text, members.map(|id| program[id].name.as_str()));
        if program.aggregate(ty).is_some() {
            self.reporter.help("pick an element as in `x[1]`, or count the elements with `SIZEOF(x)`");
        }
    }
}
