//! Strings that start with the name of a schema, as those for TYPEOF, USEDIN and ROLESOF do.
//!
//! ISO's short forms often name a type under a schema that does not import it by name. TYPEOF would never give such a
//! string (15.25). But ISO's long forms put one prefix in the place of all, and there it names the type, as its authors
//! meant. So the checker puts the prefix of the declaring schema in its place.

use super::Checker;
use super::type_names::has_lower_case;
use crate::ast;
use crate::ir::*;
use crate::resolve::Target;

impl Checker<'_, '_> {
    /// The value of `syntax`, if that is a string which is known here and starts with a schema's name and a full stop.
    pub(super) fn type_string(&mut self, syntax: &ast::Expr) -> Option<Box<str>> {
        if !matches!(syntax.kind, ast::ExprKind::Literal(Literal::String(_)) | ast::ExprKind::Binary(BinaryOp::Add, ..))
        {
            return None;
        }
        let mut constants = Vec::new();
        let written = self.known_string(syntax, &mut constants)?;
        let (prefix, rest) = written.split_once('.').filter(|(prefix, _)| !has_lower_case(prefix))?;
        let schema = self.schema_named(prefix)?;
        let (name, role) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
        let named = |ty| self.program.named_in(ty).filter(|_| !has_lower_case(name));
        let (item, value) = match self.declared_type(schema, name) {
            Some(ty) => (named(ty), written.clone()),
            None if let Some(item) = self.type_in_imports(schema, name).and_then(named) => {
                let head = self.program.head(item);
                let qualified = format!("{}.{}", self.program[head.schema].name, head.name).to_ascii_uppercase();
                (Some(item), qualified + role)
            }
            None => (None, written.clone()),
        };
        for (name, constant) in constants {
            self.mention(name, Some(constant));
        }
        self.program.type_strings.push(TypeString { span: syntax.span, written: written.into(), item });
        Some(value.into())
    }

    /// Takes back what was made of the strings on one side of an operator, if the other side is text from a file.
    pub(super) fn keep_data_strings(&mut self, left: &mut Expr, right: &mut Expr) {
        if self.is_from_file(left) {
            self.keep_as_written(right);
        } else if self.is_from_file(right) {
            self.keep_as_written(left);
        }
    }

    /// Lets a string, or those of an initializer, be mere text.
    pub(super) fn keep_as_written(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Literal(Literal::String(value)) => {
                let strings = &mut self.program.type_strings;
                let mut recent = strings.iter().rev().take_while(|it| it.span.start >= expr.span.start);
                if let Some(distance) = recent.position(|it| it.span == expr.span) {
                    *value = strings.remove(strings.len() - 1 - distance).written;
                }
            }
            ExprKind::Initializer(elements) => {
                for (element, _) in elements.iter_mut().rev() {
                    self.keep_as_written(element);
                }
            }
            _ => {}
        }
    }

    pub(super) fn is_from_file(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::This | ExprKind::Attribute(_, Access::Named(_)) => true,
            ExprKind::Attribute(_, Access::Attribute(id)) => self.program[*id].is_explicit(),
            ExprKind::Index(base, _) => self.is_from_file(base),
            ExprKind::Slice(parts) => self.is_from_file(&parts[0]),
            ExprKind::BuiltIn(BuiltIn::Nvl, arguments) => arguments.first().is_some_and(|it| self.is_from_file(it)),
            // A sum that starts with a literal may well be the name of a type.
            ExprKind::Binary(BinaryOp::Add, start, _) => self.is_from_file(start),
            _ => false,
        }
    }

    /// The value of a string literal, or of a sum of such literals and of constants that are one.
    fn known_string(&mut self, syntax: &ast::Expr, constants: &mut Vec<(ast::Name, Target)>) -> Option<String> {
        match &syntax.kind {
            ast::ExprKind::Literal(Literal::String(text)) => Some(text.to_string()),
            ast::ExprKind::Binary(BinaryOp::Add, left, right) => {
                // A long sum leans to the left, so its right end shows soonest that it is no string.
                let end = self.known_string(right, constants)?;
                Some(self.known_string(left, constants)? + &end)
            }
            // A lone schema has no prefix to mend, and its rules keep the constants that they name.
            ast::ExprKind::Name(name) if self.program.schemas.len() > 1 && !self.names_local_or_attribute(*name) => {
                let target @ Target::Item(Item::Constant(id)) = self.find(self.scope, name.symbol, |_| true)? else {
                    return None;
                };
                let ast::ExprKind::Literal(Literal::String(text)) =
                    &self.syntax.constants[id.index()].0.value.as_ref()?.kind
                else {
                    return None;
                };
                constants.push((*name, target));
                Some(text.to_string())
            }
            _ => None,
        }
    }

    /// The one type of this name in the nearest of the schemas that `schema` imports from, at any remove.
    fn type_in_imports(&self, schema: SchemaId, name: &str) -> Option<Type> {
        let program = &self.program;
        let (mut seen, mut ring) = (vec![false; program.schemas.len()], vec![schema]);
        while !ring.is_empty() {
            let imports = ring.iter().flat_map(|&id| &program[id].imports).copied();
            ring = imports.filter(|id| !std::mem::replace(&mut seen[id.index()], true)).collect();
            let mut types = ring.iter().filter_map(|&id| self.declared_type(id, name));
            if let Some(first) = types.next() {
                // A type that the schema imports under another name has only that name there.
                let is_renamed = program[schema].visible.iter().any(|&(item, _)| Some(item) == program.named_in(first));
                return (!is_renamed && types.all(|other| other == first)).then_some(first);
            }
        }
        None
    }
}
