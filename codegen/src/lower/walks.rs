//! Walks over a graph. EXPRESS has no operator for them, so schemas spell them out, in a way that follows every path.
//!
//! ```text
//! FUNCTION above (start; visited) : SET ...     -- a walk: all that `next` leads to
//!   found := [];  seen := visited + start;  next := <what depends only on start>;
//!   REPEAT i := 1 TO HIINDEX(next);
//!     IF NOT (next[i] IN seen) THEN found := found + next[i] + above(next[i], seen); END_IF;
//!   END_REPEAT;
//!   RETURN (found);
//!
//! all := above(x, []);                          -- a gathering: a union over a walk
//! REPEAT i := 1 TO HIINDEX(all); sum := sum + <what depends only on all[i]>; END_REPEAT;
//! ```

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use super::Plan;
use super::flow::{Variables, assigned_in, named_in};

pub(crate) struct Gathering<'a> {
    pub walk: AlgorithmId,
    pub start: &'a Expr,
    /// The variable for what the walk finds.
    pub found: VariableId,
    pub sum: VariableId,
    /// The other variables that `body` assigns. No value of theirs outlives a pass.
    pub temporaries: Vec<VariableId>,
    pub body: &'a [Statement],
}

impl Plan<'_> {
    /// If the function is a walk, the expression for one step from its first parameter.
    pub fn step_of(&self, id: AlgorithmId) -> Option<&Expr> {
        let function = &self[id];
        let (&[start, visited], [definitions @ .., repeat, Statement::Return(Some(result))]) =
            (&function.parameters[..], &function.body[..])
        else {
            return None;
        };
        let mut values: FxHashMap<_, _> =
            function.locals.iter().filter_map(|(local, value)| Some((*local, value.as_ref()?))).collect();
        for definition in definitions {
            let Statement::Assign(target, value) = definition else { return None };
            values.insert(variable(target).filter(|&it| self[it].kind == VariableKind::Local)?, value);
        }
        let (found, (next, counter, body)) = (variable(result)?, over_elements(repeat)?);
        let [Statement::If(Expr { kind: ExprKind::Unary(UnaryOp::Not, test), .. }, then, otherwise)] = body else {
            return None;
        };
        let (ExprKind::Binary(BinaryOp::In, tested, seen), [Statement::Assign(target, sum)], []) =
            (&test.kind, &then[..], &otherwise[..])
        else {
            return None;
        };
        let (seen, [before, element, Expr { kind: ExprKind::Call(callee, arguments), .. }]) =
            (variable(seen)?, &terms(sum)[..])
        else {
            return None;
        };
        let names = |expr: &Expr| terms(expr).into_iter().map(variable).collect::<Vec<_>>();
        let is_walk = *callee == id
            && [tested, *element, &arguments[0]].into_iter().all(|it| is_element(it, next, counter))
            && [target, before, &arguments[1]].map(variable) == [found, found, seen].map(Some)
            && [self[found].ty, function.result?].into_iter().all(|ty| self.is_set(ty))
            && self.aggregate(self[seen].ty).is_some()
            && is_empty(values.get(&found)?)
            && names(values.get(&seen)?) == [Some(visited), Some(start)]
            && self.inputs(values.get(&next)?)?.iter().all(|&it| it == Some(start))
            && [start, visited].into_iter().all(|it| !self.calls.is_shared(it));
        is_walk.then(|| values[&next])
    }

    /// If the first two of `statements`, which end a function, are a gathering.
    pub fn gathering<'s>(&self, statements: &'s [Statement]) -> Option<Gathering<'s>> {
        let [Statement::Assign(target, Expr { kind: ExprKind::Call(walk, arguments), .. }), repeat, rest @ ..] =
            statements
        else {
            return None;
        };
        let (found, counter, body) =
            over_elements(repeat).filter(|&(found, ..)| variable(target) == Some(found) && self.is_set(target.ty))?;
        self.step_of(*walk).filter(|_| is_empty(&arguments[1]))?;
        let (mut sums, mut own, mut inputs, mut elements, mut is_plain) =
            (Vec::new(), Variables::default(), Vec::new(), 0, true);
        Statement::walk(body, &mut |statement| {
            match statement {
                Statement::Assign(target, value) if variable(target).is_some() => {
                    sums.extend(variable(target).filter(|&it| variable(terms(value)[0]) == Some(it)));
                }
                Statement::Repeat(repeat) => own.extend(repeat.counter.as_ref().map(|(counter, _)| counter)),
                other => is_plain &= matches!(other, Statement::If(..) | Statement::Case(..)),
            }
            for expr in statement.expressions() {
                is_plain &= self.inputs(expr).map(|more| inputs.extend(more)).is_some();
                expr.walk(&mut |inner| elements += usize::from(is_element(inner, found, counter)));
            }
        });
        let sum = *sums.first().filter(|&&sum| sums.iter().all(|&it| it == sum) && self.is_set(self[sum].ty))?;
        let mut temporaries = assigned_in(body);
        temporaries.sort_unstable();
        temporaries.dedup();
        temporaries.retain(|&it| it != sum);
        let uses = |variable| inputs.iter().filter(|&&it| it == Some(variable)).count();
        let is_fresh = |&temporary: &VariableId| {
            let first = body.iter().find(|it| named_in(std::slice::from_ref(it)).contains(&temporary));
            matches!(first, Some(Statement::Assign(target, value))
                if variable(target) == Some(temporary) && !super::named_by(value).contains(&temporary))
        };
        let (later, changed) = (named_in(rest), || temporaries.iter().chain([&found]));
        own.extend(changed().chain([&sum, &counter]));
        let is_gathering = is_plain
            && (uses(found), uses(counter), uses(sum)) == (elements, elements, 2 * sums.len())
            && inputs.iter().all(|it| it.is_some_and(|it| own.contains(&it)))
            && temporaries.iter().all(is_fresh)
            && changed().all(|it| !later.contains(it))
            && changed().chain([&sum]).all(|&it| {
                self[it].kind == VariableKind::Local && !self.calls.is_shared(it) && self.has_plain_bounds(it)
            });
        is_gathering.then_some(Gathering { walk: *walk, start: &arguments[0], found, sum, temporaries, body })
    }

    fn is_set(&self, ty: Type) -> bool {
        self.aggregate(ty).is_some_and(|it| it.kind == AggregateKind::Set && self.aggregate(it.element).is_none())
    }

    fn has_plain_bounds(&self, variable: VariableId) -> bool {
        self.bounds_in(self[variable].ty).into_iter().all(|id| super::named_by(&self[id].expr).is_empty())
    }
}

fn variable(expr: &Expr) -> Option<VariableId> {
    if let ExprKind::Variable(id) = expr.kind { Some(id) } else { None }
}

fn is_empty(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Initializer(elements) if elements.is_empty())
}

fn is_element(expr: &Expr, aggregate: VariableId, counter: VariableId) -> bool {
    matches!(&expr.kind, ExprKind::Index(base, index) if variable(base) == Some(aggregate) && variable(index) == Some(counter))
}

/// The operands of `a + b + c`.
fn terms(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::Add, left, right) => [terms(left), terms(right)].concat(),
        ExprKind::Unary(UnaryOp::Element, inner) => vec![inner],
        _ => vec![expr],
    }
}

/// The aggregate, counter and body of a loop over all elements. It may stand in a test that there are any.
fn over_elements(statement: &Statement) -> Option<(VariableId, VariableId, &[Statement])> {
    let is = |expr: &Expr, number| matches!(expr.kind, ExprKind::Literal(Literal::Integer(it)) if it == number);
    let counted = |expr: &Expr| match &expr.kind {
        ExprKind::BuiltIn(BuiltIn::SizeOf | BuiltIn::HighIndex, arguments) => variable(&arguments[0]),
        _ => None,
    };
    match statement {
        Statement::If(
            Expr { kind: ExprKind::Binary(BinaryOp::Greater | BinaryOp::NotEqual, size, zero), .. },
            then,
            otherwise,
        ) => {
            let ([only], []) = (&then[..], &otherwise[..]) else { return None };
            over_elements(only).filter(|&(aggregate, ..)| is(zero, 0) && counted(size) == Some(aggregate))
        }
        Statement::Repeat(repeat) if repeat.while_.is_none() && repeat.until.is_none() => {
            let (counter, [first, last, step]) = repeat.counter.as_ref()?;
            Some((counted(last).filter(|_| is(first, 1) && is(step, 1))?, *counter, &repeat.body[..]))
        }
        _ => None,
    }
}
