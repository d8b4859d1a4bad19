//! What the value of an expression depends on.

use express_parser::ir::*;

use crate::lower::{Plan, Variables};

/// What a pure expression reads, beside the model.
#[derive(Default)]
pub(crate) struct Inputs {
    /// The variables of the queries inside the expression are not among these.
    pub variables: Variables,
    pub has_this: bool,
}

impl Inputs {
    pub fn has_other_than(&self, variable: VariableId) -> bool {
        self.has_this || self.variables.iter().any(|&other| other != variable)
    }
}

impl Plan<'_> {
    /// `None` if the expression is not pure, or is a population, which needs the model itself.
    pub fn inputs(&self, expr: &Expr) -> Option<Inputs> {
        let mut inputs = Inputs::default();
        let mut of_queries = Vec::new();
        let mut is_population = false;
        expr.walk(&mut |inner| match inner.kind {
            ExprKind::This => inputs.has_this = true,
            ExprKind::Variable(id) if !of_queries.contains(&id) => {
                inputs.variables.insert(id);
            }
            ExprKind::Query(id, ..) => of_queries.push(id),
            ExprKind::Population(_) => is_population = true,
            _ => {}
        });
        (!is_population && self.calls.is_pure(expr)).then_some(inputs)
    }
}
