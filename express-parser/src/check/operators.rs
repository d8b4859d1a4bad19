//! Unary and binary operators, and intervals (12.1 to 12.6).

use super::Checker;
use super::compatibility::*;
use super::expression::{FAILED, Meaning};
use crate::ast;
use crate::diagnostic::Code;
use crate::ir::*;

const JOIN: &str = "`||` joins the parts of an entity instance; \"or\" is `OR`, and strings are joined by `+`";

impl Checker<'_, '_> {
    pub(super) fn unary(&mut self, operator: UnaryOp, operand: &ast::Expr) -> Meaning {
        if operator == UnaryOp::Not {
            return (ExprKind::Unary(operator, Box::new(self.typed(operand, Type::Logical))), Type::Logical);
        }
        let operand = self.of_class(operand, NUMBER, "a number");
        let ty = self.numeric_result(operand.ty, operand.ty);
        match operand.kind {
            kind if operator == UnaryOp::Plus => (kind, operand.ty),
            ExprKind::Literal(Literal::Integer(value)) => (ExprKind::Literal(Literal::Integer(-value)), ty),
            ExprKind::Literal(Literal::Real(value)) => (ExprKind::Literal(Literal::Real(-value)), ty),
            _ => (ExprKind::Unary(operator, Box::new(operand)), ty),
        }
    }

    pub(super) fn numeric_result(&self, left: Type, right: Type) -> Type {
        match (self.program.base(left), self.program.base(right)) {
            (Type::Integer, Type::Integer) => Type::Integer,
            (Type::Real(_), _) | (_, Type::Real(_)) => Type::Real(None),
            _ => Type::Number,
        }
    }

    pub(super) fn interval(&mut self, [low, item, high]: &[ast::Expr; 3], [first, second]: [BinaryOp; 2]) -> Meaning {
        let item = self.expr(item);
        let (low, high) = (self.hinted(low, item.ty), self.hinted(high, item.ty));
        let [below, above] = [(first, &low, &item), (second, &item, &high)].map(|(operator, left, right)| {
            let span = left.span.to(right.span);
            let (kind, ty) = self.comparison(operator, left.clone(), right.clone(), span);
            Box::new(Expr { kind, ty, span })
        });
        // Two comparisons differ from the interval if a bound is `?`, or if computing the item changes a variable.
        let is_literal = |bound: &Expr| matches!(bound.kind, ExprKind::Literal(_)) && !bound.is_indeterminate();
        let calls_nested =
            |expr: &Expr| matches!(expr.kind, ExprKind::Call(id, _) if self.program[id].head.parent.is_some());
        // They also repeat the item, which would double the code for each interval inside another.
        let may_be_interval =
            |expr: &Expr| matches!(expr.kind, ExprKind::Binary(BinaryOp::And, ..) | ExprKind::Interval(..));
        if is_literal(&low) && is_literal(&high) && !item.any(&|expr| calls_nested(expr) || may_be_interval(expr)) {
            (ExprKind::Binary(BinaryOp::And, below, above), Type::Logical)
        } else {
            (ExprKind::Interval(Box::new([low, item, high]), [first, second]), Type::Logical)
        }
    }

    pub(super) fn binary(&mut self, operator: BinaryOp, left: &ast::Expr, right: &ast::Expr, span: Span) -> Meaning {
        let (mark, meaning) = (self.reporter.mark(), self.operation(operator, left, right, span));
        if self.reporter.mark() > mark
            && let Some(advice) = missing_parentheses(operator, left, right, span)
        {
            self.reporter.explain_mismatch_since(mark, advice);
        }
        meaning
    }

    fn operation(&mut self, operator: BinaryOp, left: &ast::Expr, right: &ast::Expr, span: Span) -> Meaning {
        use BinaryOp::*;
        let (left, right, ty) = match operator {
            And | Or => {
                let left = self.typed(left, Type::Logical);
                let checked = self.guarded(&left, operator == Or, |checker| checker.typed(right, Type::Logical));
                let stand_in =
                    Expr { kind: ExprKind::Literal(Literal::Logical(None)), ty: Type::Logical, span: right.span };
                (left, checked.unwrap_or(stand_in), Type::Logical)
            }
            Xor => (self.typed(left, Type::Logical), self.typed(right, Type::Logical), Type::Logical),
            Like => {
                let [mut left, mut right] = [left, right].map(|side| self.typed(side, Type::String(None)));
                self.keep_data_strings(&mut left, &mut right);
                (left, right, Type::Logical)
            }
            Divide | Div | Mod | Power => {
                let (left, right) = (self.of_class(left, NUMBER, "a number"), self.of_class(right, NUMBER, "a number"));
                let ty = match (operator, self.numeric_result(left.ty, right.ty), &right.kind) {
                    (Divide, ..) => Type::Real(None),
                    (Div | Mod, ..) | (_, Type::Integer, ExprKind::Literal(Literal::Integer(0..))) => Type::Integer,
                    // A negative exponent leaves the integers.
                    (_, Type::Integer, _) => Type::Number,
                    (_, ty, _) => ty,
                };
                (left, right, ty)
            }
            Join => {
                let mark = self.reporter.mark();
                let (left, right) =
                    (self.of_class(left, ENTITY, "an entity value"), self.of_class(right, ENTITY, "an entity value"));
                if self.reporter.explain_mismatch_since(mark, JOIN) {
                    return FAILED;
                }
                return self.join_entities(left, right);
            }
            _ => {
                // A bare enumeration item takes its type from the other side, so that side goes first.
                let (mut left, mut right) = if matches!(left.kind, ast::ExprKind::Name(name) if !self.names_value(name))
                {
                    let right = self.expr(right);
                    (self.hinted(left, self.program.innermost(right.ty)), right)
                } else {
                    let left = self.expr(left);
                    let right = self.hinted(right, left.ty);
                    (left, right)
                };
                if !matches!(operator, Add | Subtract | Multiply) {
                    self.keep_data_strings(&mut left, &mut right);
                }
                self.lint_names(&left, &right);
                return match operator {
                    Add | Subtract | Multiply => self.arithmetic(operator, left, right, span),
                    In => self.membership(left, right, span),
                    _ => self.comparison(operator, left, right, span),
                };
            }
        };
        (ExprKind::Binary(operator, Box::new(left), Box::new(right)), ty)
    }

    fn join_entities(&mut self, left: Expr, right: Expr) -> Meaning {
        let ty = match (left.ty, right.ty) {
            (Type::Entity(one), Type::Entity(other)) if self.program.is_a(one, other) => left.ty,
            (Type::Entity(one), Type::Entity(other)) if self.program.is_a(other, one) => right.ty,
            _ => Type::GenericEntity,
        };
        match (left.kind, right.kind) {
            (ExprKind::Construct(mut parts), ExprKind::Construct(more)) => {
                parts.extend(more);
                (ExprKind::Construct(parts), ty)
            }
            (one, other) => {
                let (left, right) = (Expr { kind: one, ..left }, Expr { kind: other, ..right });
                (ExprKind::Binary(BinaryOp::Join, Box::new(left), Box::new(right)), ty)
            }
        }
    }

    fn report_operands(&mut self, code: Code, span: Span, verb: &str, left: &Expr, right: &Expr) {
        let (one, other) = (self.program.display(left.ty), self.program.display(right.ty));
        let message = match code {
            Code::Doubtful => format!("`{one}` and `{other}` have no value in common"),
            _ => format!("cannot {verb} `{one}` and `{other}`"),
        };
        self.reporter
            .report(code, span, message)
            .related(left.span, format!("this is `{one}`"))
            .related(right.span, format!("this is `{other}`"));
    }

    pub(super) fn comparison(&mut self, operator: BinaryOp, left: Expr, right: Expr, span: Span) -> Meaning {
        let allowed = match operator {
            BinaryOp::Less | BinaryOp::Greater => ANY & !(ENTITY | AGGREGATE),
            BinaryOp::LessEqual | BinaryOp::GreaterEqual => ANY & !ENTITY,
            _ => ANY,
        };
        if self.classes(left.ty) & self.classes(right.ty) & allowed == 0 {
            self.report_operands(Code::Mismatch, span, "compare", &left, &right);
        } else if self.fit(left.ty, right.ty) != Fit::Yes {
            self.report_operands(Code::Doubtful, span, "", &left, &right);
        }
        (ExprKind::Binary(operator, Box::new(left), Box::new(right)), Type::Logical)
    }

    fn membership(&mut self, element: Expr, aggregate: Expr, span: Span) -> Meaning {
        if let Some(name) = element.as_string()
            && let ExprKind::BuiltIn(BuiltIn::TypeOf, mut arguments) = aggregate.kind
        {
            return (ExprKind::IsA(Box::new(arguments.remove(0)), self.type_named(name)), Type::Logical);
        }
        let elements = self.element_type(aggregate.ty);
        if self.classes(aggregate.ty) & AGGREGATE == 0 {
            let message = format!("expected an aggregate after IN, found `{}`", self.program.display(aggregate.ty));
            self.reporter.report(Code::Mismatch, aggregate.span, message);
        } else if self.fit(element.ty, elements) != Fit::Yes {
            let (one, other) = (self.program.display(element.ty), self.program.display(aggregate.ty));
            self.reporter.report(Code::Doubtful, span, format!("`{one}` is never an element of `{other}`"));
        }
        (ExprKind::Binary(BinaryOp::In, Box::new(element), Box::new(aggregate)), Type::Logical)
    }

    fn arithmetic(&mut self, operator: BinaryOp, left: Expr, right: Expr, span: Span) -> Meaning {
        if let (BinaryOp::Add, Some(one), Some(other)) = (operator, left.as_string(), right.as_string()) {
            return (ExprKind::Literal(Literal::String([one, other].concat().into())), Type::String(None));
        }
        let (lefts, rights) = (self.classes(left.ty), self.classes(right.ty));
        let (verb, possible) = match operator {
            BinaryOp::Add => ("add", (lefts & rights & (NUMBER | STRING | BINARY)) | ((lefts | rights) & AGGREGATE)),
            BinaryOp::Subtract => ("subtract", (lefts & rights & NUMBER) | (lefts & AGGREGATE)),
            _ => ("multiply", lefts & rights & (NUMBER | AGGREGATE)),
        };
        let ty = match possible {
            0 => {
                self.report_operands(Code::Mismatch, span, verb, &left, &right);
                return FAILED;
            }
            NUMBER => self.numeric_result(left.ty, right.ty),
            STRING => Type::String(None),
            BINARY => Type::Binary(None),
            AGGREGATE => return self.aggregate_operation(operator, left, right, span),
            _ => Type::Generic,
        };
        (ExprKind::Binary(operator, Box::new(left), Box::new(right)), ty)
    }

    fn aggregate_operation(&mut self, operator: BinaryOp, mut left: Expr, mut right: Expr, span: Span) -> Meaning {
        use AggregateKind::*;
        if operator != BinaryOp::Multiply && self.is_element_of(&right, &left) {
            right = self.as_element(right);
        } else if operator == BinaryOp::Add && self.is_element_of(&left, &right) {
            left = self.as_element(left);
        }
        let side = |ty: Type| match self.program.aggregate(ty) {
            Some(aggregate) => (Some(aggregate.kind), aggregate.element),
            None if self.classes(ty) & AGGREGATE == 0 => (Some(Any), ty),
            None => (None, Type::Generic),
        };
        let ((left_kind, lefts), (right_kind, rights)) = (side(left.ty), side(right.ty));
        if self.fit(lefts, rights) == Fit::No {
            let (one, other) = (self.program.display(lefts), self.program.display(rights));
            self.reporter.report(Code::Doubtful, span, format!("this mixes elements of `{one}` and of `{other}`"));
        }
        // An `Any` result is converted wherever its kind matters, so it is the safe answer.
        let kind = match (operator, left_kind, right_kind) {
            (_, Some(Set), _) => Set,
            (BinaryOp::Add | BinaryOp::Subtract, Some(Bag), _) => Bag,
            (_, Some(List), Some(List)) => List,
            _ => Any,
        };
        let element = match operator {
            BinaryOp::Add if !matches!(&right.kind, ExprKind::Initializer(none) if none.is_empty()) => {
                self.join(lefts, rights)
            }
            BinaryOp::Multiply if lefts == Type::Generic => rights,
            _ => lefts,
        };
        (ExprKind::Binary(operator, Box::new(left), Box::new(right)), self.aggregate_of(kind, element))
    }

    /// Whether `operand` is one element for the aggregate `whole`, although it may be an aggregate itself.
    fn is_element_of(&self, operand: &Expr, whole: &Expr) -> bool {
        let (program, ty) = (&self.program, whole.ty);
        let Some(aggregate) = program.aggregate(ty).filter(|_| self.classes(operand.ty) & AGGREGATE != 0) else {
            return false;
        };
        let levels = |ty| std::iter::successors(program.aggregate(ty), |it| program.aggregate(it.element));
        let is_generic = |ty| levels(ty).last().map_or(ty, |it| it.element) == Type::Generic;
        if (is_generic(ty) || is_generic(operand.ty))
            && program.select(aggregate.element).is_none()
            && let (Some(outer), Some(inner @ 1..)) = (self.depth(whole), self.depth(operand))
        {
            return outer == inner + 1;
        }
        match (aggregate.element, operand.ty) {
            (Type::Generic, Type::Generic) => matches!(operand.kind, ExprKind::Index(..) | ExprKind::Variable(_)),
            (element, operand) if program.select(element).is_some() => {
                program.base(element) == program.base(operand) || self.leaves(element).contains(&operand)
            }
            (element, operand) => {
                // GENERIC elements may be aggregates too, so the depth alone does not tell. The kind then has to.
                let has_known_depth = levels(operand).last().is_some_and(|it| it.element != Type::Generic);
                let kind_of = |ty| program.aggregate(ty).map(|it| it.kind).filter(|&kind| kind != AggregateKind::Any);
                let has_kind_of_element =
                    kind_of(operand).is_some_and(|kind| Some(kind) == kind_of(element) && Some(kind) != kind_of(ty));
                (has_known_depth || has_kind_of_element) && levels(ty).count() == levels(operand).count() + 1
            }
        }
    }

    fn as_element(&mut self, operand: Expr) -> Expr {
        let (ty, span) = (self.aggregate_of(AggregateKind::Any, operand.ty), operand.span);
        Expr { kind: ExprKind::Unary(UnaryOp::Element, Box::new(operand)), ty, span }
    }
}

/// The remedy for a mismatch in a comparison whose operand has taken a logical operator, for want of parentheses.
fn missing_parentheses(operator: BinaryOp, left: &ast::Expr, right: &ast::Expr, span: Span) -> Option<&'static str> {
    use BinaryOp::*;
    if !matches!(operator, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual | Same | NotSame | In | Like) {
        return None;
    }
    // The span of an operand leaves out its parentheses, and that of the comparison does not.
    let bare = [(left.span.start == span.start).then_some(left), (right.span.end == span.end).then_some(right)];
    bare.into_iter().flatten().find_map(|operand| match operand.kind {
        ast::ExprKind::Binary(And | Or | Xor, ..) => Some(ast::PARENTHESES),
        ast::ExprKind::Unary(UnaryOp::Not, _) => {
            Some("NOT binds more tightly than a comparison, so put that in parentheses: `NOT (a = b)`")
        }
        _ => None,
    })
}
