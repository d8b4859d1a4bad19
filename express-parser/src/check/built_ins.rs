//! The built-in functions (clause 15).

use super::Checker;
use super::compatibility::*;
use super::expression::{FAILED, Meaning};
use crate::ast;
use crate::ir::*;

const A_NUMBER: (Classes, &str) = (NUMBER, "a number");
const A_STRING: (Classes, &str) = (STRING, "a string");
const AN_AGGREGATE: (Classes, &str) = (AGGREGATE, "an aggregate");
const ANYTHING: (Classes, &str) = (ANY, "a value");

impl Checker<'_, '_> {
    pub(super) fn built_in(&mut self, function: BuiltIn, syntax: &[ast::Expr], span: Span) -> Meaning {
        use BuiltIn::*;
        let parameters: &[(Classes, &str)] = match function {
            Abs | Acos | Asin | Cos | Exp | Log | Log2 | Log10 | Odd | Sin | Sqrt | Tan => &[A_NUMBER],
            Atan => &[A_NUMBER, A_NUMBER],
            BitLength => &[(BINARY, "a binary")],
            Length | Value => &[A_STRING],
            Format => &[A_NUMBER, A_STRING],
            HighBound | HighIndex | LowBound | LowIndex | SizeOf | ValueUnique => &[AN_AGGREGATE],
            ValueIn => &[AN_AGGREGATE, ANYTHING],
            Exists | RolesOf | TypeOf => &[ANYTHING],
            Nvl => &[ANYTHING, ANYTHING],
            UsedIn => &[ANYTHING, A_STRING],
        };
        if !self.has_arity(function.text(), span, syntax.len(), parameters.len()) {
            return FAILED;
        }
        let mut arguments: Vec<Expr> = Vec::with_capacity(parameters.len());
        let mark = self.reporter.mark();
        for (argument, &(classes, what)) in syntax.iter().zip(parameters) {
            arguments.push(match arguments.first() {
                Some(first) if function == Nvl => self.typed(argument, first.ty),
                _ => self.of_class(argument, classes, what),
            });
        }
        let is_refused = |argument: &Expr| argument.is_indeterminate() && self.reporter.mark() == mark + 1;
        if matches!(function, Length | SizeOf) && is_refused(&arguments[0]) {
            self.reporter.explain_mismatch_since(mark, "`SIZEOF` counts an aggregate, and `LENGTH` a string");
        }
        if function == Length {
            self.keep_as_written(&mut arguments[0]);
        }
        if let Some(meaning) = self.specialize(function, &mut arguments) {
            return meaning;
        }
        let ty = match function {
            Abs => self.numeric_result(arguments[0].ty, arguments[0].ty),
            Acos | Asin | Atan | Cos | Exp | Log | Log2 | Log10 | Sin | Sqrt | Tan => Type::Real(None),
            BitLength | Length | HighBound | HighIndex | LowBound | LowIndex | SizeOf => Type::Integer,
            Exists => Type::Boolean,
            Odd | ValueIn | ValueUnique => Type::Logical,
            Format => Type::String(None),
            Value => Type::Number,
            Nvl => self.join(arguments[0].ty, arguments[1].ty),
            RolesOf | TypeOf => self.aggregate_of(AggregateKind::Set, Type::String(None)),
            UsedIn => self.aggregate_of(AggregateKind::Bag, Type::GenericEntity),
        };
        (ExprKind::BuiltIn(function, arguments), ty)
    }

    /// The calls whose strings or bounds can be looked up now, instead of for every instance.
    fn specialize(&mut self, function: BuiltIn, arguments: &mut Vec<Expr>) -> Option<Meaning> {
        match (function, &mut arguments[0].kind) {
            (BuiltIn::UsedIn, _) => {
                let role = arguments[1].as_string().filter(|role| !role.is_empty())?;
                let (entity, attribute) = self.lint_role(role, arguments[1].span)?;
                let ty = self.aggregate_of(AggregateKind::Bag, Type::Entity(entity));
                Some((ExprKind::UsedIn(Box::new(arguments.swap_remove(0)), entity, attribute), ty))
            }
            (BuiltIn::SizeOf, ExprKind::Binary(BinaryOp::Multiply, left, right)) => {
                let (names, value) = match (&left.kind, &right.kind) {
                    (ExprKind::Initializer(names), ExprKind::BuiltIn(BuiltIn::TypeOf, value))
                    | (ExprKind::BuiltIn(BuiltIn::TypeOf, value), ExprKind::Initializer(names)) => (names, &value[0]),
                    _ => return None,
                };
                let mut distinct = Vec::new();
                for (name, count) in names {
                    let name = name.as_string().filter(|_| count.is_none())?;
                    distinct.extend((!distinct.contains(&name)).then_some(name));
                }
                let types = distinct.into_iter().filter_map(|name| self.type_named(name)).collect();
                Some((ExprKind::CountTypes(Box::new(value.clone()), types), Type::Integer))
            }
            // A local variable has its declared bounds even before it has a value.
            (BuiltIn::LowBound | BuiltIn::HighBound, ExprKind::Variable(id))
                if self.program[*id].kind == VariableKind::Local =>
            {
                let (low, high) =
                    self.program.aggregate(self.program[*id].ty).filter(|it| it.kind != AggregateKind::Array)?.bounds?;
                let bound = &self.program[if function == BuiltIn::LowBound { low } else { high }];
                (!bound.is_computed()).then(|| (bound.expr.kind.clone(), Type::Integer))
            }
            _ => None,
        }
    }
}
