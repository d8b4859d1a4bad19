//! The attribute, group and index qualifiers (12.6.1, 12.7).

use super::Checker;
use super::compatibility::{AGGREGATE, BINARY, ENTITY, STRING};
use super::expression::{FAILED, Meaning};
use crate::ast::{self, Name};
use crate::diagnostic::Code;
use crate::ir::*;
use crate::resolve::Target;

impl Checker<'_, '_> {
    pub(super) fn attribute_qualifier(&mut self, base: &ast::Expr, name: Name) -> Meaning {
        if let ast::ExprKind::Name(owner) = base.kind
            && let Some(Target::Item(Item::Type(id))) =
                self.find(self.scope, owner.symbol, |it| matches!(it, Target::Item(Item::Type(_))))
            && (!self.names_value(owner) || self.lists_item(id, name))
        {
            self.mention(owner, Some(Target::Item(Item::Type(id))));
            return self.item(id, name);
        }
        let base = self.expr(base);
        if base.is_indeterminate() {
            return FAILED;
        }
        if let Type::Entity(entity) = self.program.base(base.ty)
            && let Some(attribute) = self.attribute(entity, name)
        {
            return self.read(base, attribute);
        }
        self.attribute_at_run_time(base, name)
    }

    /// An attribute may share its name with its enumeration, and `name.item` then still means the item.
    fn lists_item(&self, id: TypeId, name: Name) -> bool {
        let items =
            self.program.enumeration(Type::Defined(id)).map(|id| self.program.items_of(self.program.family(id)));
        items.is_some_and(|items| items.iter().any(|(item, _)| item.eq_ignore_ascii_case(self.text(name))))
    }

    /// The declared type does not have the attribute, but the value at hand might.
    fn attribute_at_run_time(&mut self, base: Expr, name: Name) -> Meaning {
        let leaves: Vec<_> = self.leaves(base.ty).into_iter().map(|leaf| self.program.base(leaf)).collect();
        let is_open = leaves.iter().any(|leaf| matches!(leaf, Type::Generic | Type::GenericEntity));
        let entities: Vec<_> =
            leaves.iter().filter_map(|leaf| if let Type::Entity(id) = leaf { Some(*id) } else { None }).collect();
        let named = self.attributes_named.get(&name.symbol).map_or(&[][..], Vec::as_slice);
        let program = &self.program;
        let having = |related: &dyn Fn(EntityId, EntityId) -> bool| -> Vec<AttributeId> {
            named
                .iter()
                .copied()
                .filter(|&id| is_open || entities.iter().any(|&entity| related(entity, program[id].entity)))
                .collect()
        };
        let is_kin = |entity, owner| {
            program.is_a(entity, owner) || program.descendants(owner).iter().any(|&it| program.is_a(it, entity))
        };
        let lacks_it = |entity| !named.iter().any(|&id| program.is_a(entity, program[id].entity));
        // A complex instance may have it from an entity that is neither above nor below the declared one.
        let candidates =
            having(&|entity, owner| is_kin(entity, owner) || lacks_it(entity) && self.can_combine(entity, owner));
        if candidates.is_empty() {
            // A type that did not resolve stands as GENERIC, and has been reported.
            if !(is_open && self.reporter.has_errors()) {
                self.report_no_attribute(base.ty, &entities, name);
            }
            return FAILED;
        }
        if having(&is_kin).is_empty() {
            let message = format!(
                "neither `{}` nor any of its subtypes has an attribute `{}`",
                program.display(base.ty),
                self.text(name)
            );
            self.reporter
                .report(Code::DoubtfulAttribute, name.span, message)
                .help("this is `?` unless the instance is a complex one");
        }
        let root = self.program[candidates[0]].root;
        let is_single = candidates.iter().all(|&id| self.program[id].root == root);
        let types: Vec<_> = candidates.iter().map(|&id| self.program[self.program[id].root].ty).collect();
        let ty = types.into_iter().reduce(|one, other| self.join(one, other)).unwrap_or(Type::Generic);
        let access = if is_single {
            Access::Attribute(root)
        } else {
            Access::Named(self.program[candidates[0]].name.as_str().into())
        };
        (ExprKind::Attribute(Box::new(base), access), ty)
    }

    pub(super) fn read(&self, base: Expr, attribute: AttributeId) -> Meaning {
        let Attribute { root, ty, .. } = self.program[attribute];
        // Only instances of its entity have the attribute, so a group that names that entity adds nothing.
        let base = match base.kind {
            ExprKind::Group(inner, group)
                if group == self.program[root].entity || self.is_known_to_be(&inner, group) =>
            {
                inner
            }
            _ => Box::new(base),
        };
        (ExprKind::Attribute(base, Access::Attribute(root)), ty)
    }

    /// Only SELF is certain to be of its declared type: a file may hold anything.
    fn is_known_to_be(&self, expr: &Expr, entity: EntityId) -> bool {
        matches!((&expr.kind, expr.ty), (ExprKind::This, Type::Entity(own)) if self.program.is_a(own, entity))
    }

    pub(super) fn group_qualifier(&mut self, base: &ast::Expr, name: Name) -> Meaning {
        let base = self.of_class(base, ENTITY, "an entity instance");
        let Some(entity) = self.resolver.entity(self.scope, name) else { return FAILED };
        if self.fit(base.ty, Type::Entity(entity)) != super::compatibility::Fit::Yes {
            let message =
                format!("`{}` is never `{}`, so this is always `?`", self.program.display(base.ty), self.text(name));
            self.reporter.report(Code::Doubtful, name.span, message);
        }
        (ExprKind::Group(Box::new(base), entity), Type::Entity(entity))
    }

    pub(super) fn index_qualifier(&mut self, base: &ast::Expr, first: &ast::Expr, last: Option<&ast::Expr>) -> Meaning {
        let base = match last {
            Some(_) => self.of_class(base, STRING | BINARY, "a string or binary"),
            None => self.of_class(base, AGGREGATE | STRING | BINARY, "an aggregate, string or binary"),
        };
        let ty = match self.classes(base.ty) {
            STRING => Type::String(None),
            BINARY => Type::Binary(None),
            classes if classes & (STRING | BINARY) == 0 => self.element_type(base.ty),
            _ => Type::Generic,
        };
        let first = self.typed(first, Type::Integer);
        match last {
            _ if base.is_indeterminate() => FAILED,
            Some(last) => (ExprKind::Slice(Box::new([base, first, self.typed(last, Type::Integer)])), ty),
            None => (ExprKind::Index(Box::new(base), Box::new(first)), ty),
        }
    }

    /// The type of the elements of whichever aggregate `ty` holds.
    pub(super) fn element_type(&mut self, ty: Type) -> Type {
        let element =
            |leaf| if leaf == Type::Generic { Some(leaf) } else { self.program.aggregate(leaf).map(|it| it.element) };
        let elements: Vec<_> = self.leaves(ty).into_iter().filter_map(element).collect();
        elements.into_iter().reduce(|one, other| self.join(one, other)).unwrap_or(Type::Generic)
    }
}
