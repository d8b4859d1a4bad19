//! Questions about an aggregate that are answered without making it.
//!
//! Each is sound because the runtime's method asks the same of each element as the plain code would. Those that stop
//! at the first answer are used only if what they skip is pure.

use express_parser::ir::*;
use quote::quote;

use crate::code::Body;
use crate::code::fragment::{Fragment, Repr};

impl Body<'_> {
    pub(super) fn shortcut(&mut self, expr: &Expr) -> Option<Fragment> {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::In, element, aggregate) => self.one_of(element, aggregate),
            ExprKind::Binary(operator, left, right) => {
                self.none_or_any(*operator, left, right).or_else(|| self.same_types(*operator, left, right))
            }
            ExprKind::CountTypes(value, types) => self.count_entities(value, types),
            _ => {
                let (element, source, condition) = self.counted_query(expr)?;
                let (source, test) = self.query_parts(element, source, condition);
                Some(source.method(Repr::Integer, quote!(count(#test))))
            }
        }
    }

    /// `x IN [a, b]`.
    fn one_of(&mut self, element: &Expr, aggregate: &Expr) -> Option<Fragment> {
        let ExprKind::Initializer(elements) = &aggregate.kind else { return None };
        if elements.is_empty() || elements.iter().any(|(_, count)| count.is_some()) {
            return None;
        }
        let element = self.operand(element);
        let elements = self.array(elements);
        Some(element.method(Repr::Logical, quote!(is_one_of(&#elements))))
    }

    /// `SIZEOF(QUERY(..)) = 0`, `SIZEOF(QUERY(..)) > 0`, and their other spellings.
    fn none_or_any(&mut self, operator: BinaryOp, size: &Expr, count: &Expr) -> Option<Fragment> {
        use BinaryOp::*;
        let (element, source, condition) = self.counted_query(size)?;
        let ExprKind::Literal(Literal::Integer(count)) = count.kind else { return None };
        let method = match (operator, count) {
            (Equal | LessEqual, 0) | (Less, 1) => quote!(none),
            (NotEqual | Greater, 0) | (GreaterEqual, 1) => quote!(any),
            _ => return None,
        };
        let (source, test) = self.query_parts(element, source, condition);
        Some(source.method(Repr::Logical, quote!(#method(#test))))
    }

    /// `TYPEOF(x) = TYPEOF(y)`.
    fn same_types(&mut self, operator: BinaryOp, left: &Expr, right: &Expr) -> Option<Fragment> {
        let wants_same = match operator {
            BinaryOp::Equal | BinaryOp::Same => true,
            BinaryOp::NotEqual | BinaryOp::NotSame => false,
            _ => return None,
        };
        let (one, other) = (left.argument_of(BuiltIn::TypeOf)?, right.argument_of(BuiltIn::TypeOf)?);
        let (one, other) = (self.operand(one), self.expr(other).borrowed());
        let same = one.method(Repr::Logical, quote!(has_same_types(#other, &SCHEMA)));
        Some(if wants_same { same } else { same.negated() })
    }

    /// `SIZEOF([..] * TYPEOF(x))`, where all the names are those of entities.
    fn count_entities(&mut self, value: &Expr, types: &[Type]) -> Option<Fragment> {
        let as_entity = |ty: &Type| if let Type::Entity(id) = *ty { Some(id) } else { None };
        let entities: Vec<_> = types.iter().map(as_entity).collect::<Option<_>>()?;
        let entities: Vec<_> = entities.into_iter().filter_map(|id| self.entity_constant(id)).collect();
        Some(self.operand(value).method(Repr::Integer, quote!(count_types(&[#(#entities),*]))))
    }

    /// The variable, source and condition in `SIZEOF(QUERY(..))`, if the condition is pure.
    fn counted_query<'e>(&self, expr: &'e Expr) -> Option<(VariableId, &'e Expr, &'e Expr)> {
        match &expr.argument_of(BuiltIn::SizeOf)?.kind {
            ExprKind::Query(element, source, condition) if self.plan.calls.is_pure(condition) => {
                Some((*element, source, condition))
            }
            _ => None,
        }
    }
}
