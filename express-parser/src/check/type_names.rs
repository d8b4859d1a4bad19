//! Strings that name types and roles, and the lints for those that name none (15.20, 15.25, 15.26).

use express_support::suggestion::closest;

use super::Checker;
use crate::diagnostic::Code;
use crate::ir::*;
use crate::resolve::Target;

const KINDS: [AggregateKind; 4] = [AggregateKind::Array, AggregateKind::List, AggregateKind::Set, AggregateKind::Bag];
const SIMPLE_TYPES: [(&str, Type); 7] = [
    ("INTEGER", Type::Integer),
    ("REAL", Type::Real(None)),
    ("NUMBER", Type::Number),
    ("BOOLEAN", Type::Boolean),
    ("LOGICAL", Type::Logical),
    ("STRING", Type::String(None)),
    ("BINARY", Type::Binary(None)),
];

impl Checker<'_, '_> {
    /// The type for which TYPEOF gives exactly this string.
    pub(super) fn type_named(&mut self, text: &str) -> Option<Type> {
        if let Some((schema, name)) = text.split_once('.') {
            return self.declared_type(self.schema_named(schema)?, name).filter(|_| !has_lower_case(text));
        }
        let simple = SIMPLE_TYPES.iter().find(|(name, _)| *name == text).map(|&(_, ty)| ty);
        simple.or_else(|| {
            KINDS.into_iter().find(|kind| kind.keyword() == text).map(|kind| self.aggregate_of(kind, Type::Generic))
        })
    }

    pub(super) fn schema_named(&self, name: &str) -> Option<SchemaId> {
        SchemaId::all(&self.program).find(|&id| self.program[id].name.eq_ignore_ascii_case(name))
    }

    pub(super) fn declared_type(&self, schema: SchemaId, name: &str) -> Option<Type> {
        match self.scopes[schema].names.get(&self.interner.get(name)?)?.target {
            Target::Item(Item::Entity(id)) => Some(Type::Entity(id)),
            Target::Item(Item::Type(id)) => Some(Type::Defined(id)),
            _ => None,
        }
    }

    /// Warns of the literals on one side of an operator that TYPEOF or ROLESOF on the other side never gives.
    pub(super) fn lint_names(&mut self, left: &Expr, right: &Expr) {
        for (names, other) in [(left, right), (right, left)] {
            let Some(function) = source_of_names(other) else { continue };
            let literals = match &names.kind {
                ExprKind::Initializer(elements) => elements.iter().map(|(element, _)| element).collect(),
                _ => vec![names],
            };
            for (text, span) in literals.into_iter().filter_map(|literal| Some((literal.as_string()?, literal.span))) {
                if function == BuiltIn::RolesOf {
                    self.lint_role(text, span);
                } else if self.type_named(text).is_none() {
                    let (reason, remedy) = self.why_no_type(text);
                    self.warn(Code::UnknownTypeName, span, format!("TYPEOF never gives '{text}': {reason}"), remedy);
                }
            }
        }
    }

    /// The entity and root attribute that `role` names. Warns if there are none.
    pub(super) fn lint_role(&mut self, role: &str, span: Span) -> Option<(EntityId, AttributeId)> {
        let (reason, remedy) = match role.rsplit_once('.').filter(|(owner, _)| owner.contains('.')) {
            None => ("a role has the form 'SCHEMA.ENTITY.ATTRIBUTE'".to_owned(), None),
            Some((owner, name)) => match self.type_named(owner) {
                Some(Type::Entity(entity)) => match self
                    .program
                    .member_named(entity, name)
                    .map(|id| self.program[id].root)
                {
                    Some(_) if has_lower_case(name) => {
                        ("its names are in capitals".to_owned(), Some(role.to_ascii_uppercase()))
                    }
                    Some(root) if self.program[root].is_explicit() => return Some((entity, root)),
                    Some(_) => (format!("`{name}` is not an explicit attribute"), None),
                    None => {
                        let slots = self.program.slots(entity);
                        let close = closest(name, slots.iter().map(|&id| self.program[id].name.as_str()));
                        (format!("the entity has no attribute `{name}`"), close.map(|close| format!("{owner}.{close}")))
                    }
                },
                Some(_) => (format!("'{owner}' is not an entity"), None),
                None => {
                    let (reason, remedy) = self.why_no_type(owner);
                    (reason, remedy.map(|owner| format!("{owner}.{name}")))
                }
            },
        };
        self.warn(Code::UnknownRole, span, format!("no instance ever plays the role '{role}': {reason}"), remedy);
        None
    }

    fn warn(&mut self, code: Code, span: Span, message: String, remedy: Option<String>) {
        self.reporter.report(code, span, message);
        if let Some(remedy) = remedy {
            self.reporter.help(format!("did you mean '{}'?", remedy.to_ascii_uppercase()));
        }
    }

    /// The reason, and the string that was probably meant.
    fn why_no_type(&mut self, text: &str) -> (String, Option<String>) {
        if self.type_named(&text.to_ascii_uppercase()).is_some() {
            return ("its names are in capitals".to_owned(), Some(text.to_owned()));
        }
        let (schema, name) = text.split_once('.').unwrap_or(("", text));
        let own = self.scopes[self.scope].schema;
        let home =
            [own].into_iter().chain(SchemaId::all(&self.program)).find(|&id| self.declared_type(id, name).is_some());
        if let Some(home) = home {
            let reason = if schema.is_empty() {
                "the schema's name is missing".to_owned()
            } else {
                format!("`{name}` is not in a schema `{schema}`")
            };
            return (reason, Some(format!("{}.{name}", self.program[home].name)));
        }
        let schema = &self.program[self.schema_named(schema).unwrap_or(own)];
        let types = schema.visible.iter().filter(|(item, _)| matches!(item, Item::Entity(_) | Item::Type(_)));
        let close = closest(name, types.map(|&(_, span)| self.sources.text(span)));
        (format!("no type `{name}` is declared"), close.map(|close| format!("{}.{close}", schema.name)))
    }
}

pub(super) fn has_lower_case(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_lowercase())
}

/// TYPEOF or ROLESOF, if the elements of `expr` come from one of them.
fn source_of_names(expr: &Expr) -> Option<BuiltIn> {
    match &expr.kind {
        ExprKind::BuiltIn(function @ (BuiltIn::TypeOf | BuiltIn::RolesOf), _) => Some(*function),
        ExprKind::Binary(BinaryOp::Multiply, left, right) => source_of_names(left).or_else(|| source_of_names(right)),
        ExprKind::Binary(BinaryOp::Subtract, left, _) => source_of_names(left),
        _ => None,
    }
}
