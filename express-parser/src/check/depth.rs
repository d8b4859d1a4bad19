//! How deeply a value is nested in aggregates, where its type ends in GENERIC.
//!
//! `a + b` is a union if the two are equally deep, and otherwise adds one element. The type of a call forgets the type
//! labels of its function (9.5.3.4), but they still tell how deep the result is.

use super::Checker;
use crate::ast::{self, TypeKind};
use crate::ir::*;
use crate::symbol::Symbol;

impl Checker<'_, '_> {
    /// The number of aggregates around the innermost values of `expr`, if that is known.
    pub(super) fn depth(&self, expr: &Expr) -> Option<usize> {
        let (mut ty, mut levels) = (expr.ty, 0);
        while let Some(aggregate) = self.program.aggregate(ty) {
            (ty, levels) = (aggregate.element, levels + 1);
        }
        match &expr.kind {
            _ if ty != Type::Generic => Some(levels),
            ExprKind::Call(function, arguments) => self.depth_of_call(*function, arguments),
            ExprKind::Query(_, source, _) => self.depth(source),
            ExprKind::Index(base, _) => self.depth(base)?.checked_sub(1),
            ExprKind::Unary(UnaryOp::Element, element) => Some(self.depth(element)? + 1),
            ExprKind::Initializer(elements) => Some(self.depth(&elements.first()?.0)? + 1),
            ExprKind::BuiltIn(BuiltIn::Nvl, both) => both.iter().find_map(|either| self.depth(either)),
            ExprKind::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, left, right) => {
                Some(self.depth(left)?.max(self.depth(right).unwrap_or(0)))
            }
            _ => None,
        }
    }

    fn depth_of_call(&self, function: AlgorithmId, arguments: &[Expr]) -> Option<usize> {
        let (syntax, _) = self.syntax.algorithms[function.index()];
        let (label, around_result) = labelled(syntax.result.as_ref()?)?;
        syntax.parameters.iter().zip(arguments).find_map(|(parameter, argument)| {
            let (_, around_parameter) = labelled(&parameter.ty).filter(|(other, _)| *other == label)?;
            Some(self.depth(argument)?.checked_sub(around_parameter)? + around_result)
        })
    }
}

/// The label of the GENERIC at the heart of `ty`, and the number of aggregates around that.
fn labelled(ty: &ast::Type) -> Option<(Symbol, usize)> {
    match &ty.kind {
        TypeKind::Generic(label) => Some((label.as_ref()?.symbol, 0)),
        TypeKind::Aggregate(aggregate) => labelled(&aggregate.element).map(|(label, levels)| (label, levels + 1)),
        _ => None,
    }
}
