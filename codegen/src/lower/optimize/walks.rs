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
//!
//! The runtime visits each instance once. That is sound because a second path to an instance finds only what the first
//! one did, and a set keeps the first of each element, so both the set and its order stay. A gathering is sound
//! because a union may be taken in parts, and no pass of its loop leaves anything to the next but the sum. Both need
//! pure code, loops that read every element, and variables whose declarations do nothing to their values.

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use crate::lower::{Plan, Routine, Variables, assigned_in, named_by, named_in};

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

/// `REPEAT counter := 1 TO HIINDEX(aggregate); body END_REPEAT;`
struct ElementLoop<'a> {
    aggregate: VariableId,
    counter: VariableId,
    body: &'a [Statement],
}

impl Plan<'_> {
    /// If the function is a walk, the expression for one step from its first parameter.
    pub fn step_of(&self, id: AlgorithmId) -> Option<&Expr> {
        let function = &self[id];
        let &[start, visited] = &function.parameters[..] else { return None };
        let [definitions @ .., repeat, Statement::Return(Some(result))] = &function.body[..] else { return None };
        let found = result.as_variable()?;
        let repeat = ElementLoop::of(repeat)?;
        let next = repeat.aggregate;
        let seen = repeat.seen_by_walk(id, found)?;

        let values = self.values_of_locals(function, definitions)?;
        let seen_terms: Vec<_> = terms(values.get(&seen)?).into_iter().map(Expr::as_variable).collect();
        if !is_empty(values.get(&found)?) || seen_terms != [Some(visited), Some(start)] {
            return None;
        }
        let step = *values.get(&next)?;
        if self.inputs(step)?.has_other_than(start) {
            return None;
        }
        if !self.is_plain_set(self[found].ty) || !self.is_plain_set(function.result?) {
            return None;
        }
        // The loop counts from 1, and so reads every element only if `next` is no array.
        let kind_of = |variable: VariableId| self.aggregate(self[variable].ty).map(|aggregate| aggregate.kind);
        if !matches!(kind_of(next)?, AggregateKind::List | AggregateKind::Set | AggregateKind::Bag) {
            return None;
        }
        let may_be_instance = self.may_hold_instance(self[start].ty);
        if !may_be_instance || kind_of(seen).is_none() || kind_of(visited).is_none() {
            return None;
        }
        let mut variables = function.parameters.iter().chain(function.locals.iter().map(|(local, _)| local));
        let shares_nothing = self.calls.captures(Routine::Algorithm(id)).is_empty()
            && variables.all(|&variable| !self.calls.is_shared(variable));
        shares_nothing.then_some(step)
    }

    /// The value that each local variable has after `definitions`. `None` unless those only assign to such variables.
    fn values_of_locals<'f>(
        &self,
        function: &'f Algorithm,
        definitions: &'f [Statement],
    ) -> Option<FxHashMap<VariableId, &'f Expr>> {
        let initial = function.locals.iter().filter_map(|(local, value)| Some((*local, value.as_ref()?)));
        let mut values = FxHashMap::from_iter(initial);
        for definition in definitions {
            let Statement::Assign(target, value) = definition else { return None };
            values.insert(target.as_variable().filter(|&it| self[it].kind == VariableKind::Local)?, value);
        }
        Some(values)
    }

    /// The gathering that the first two of `statements` are, if they are one. The statements end a function.
    pub fn gathering<'s>(&self, statements: &'s [Statement]) -> Option<Gathering<'s>> {
        let [Statement::Assign(target, call), repeat, rest @ ..] = statements else { return None };
        let ExprKind::Call(walk, arguments) = &call.kind else { return None };
        let repeat = ElementLoop::of(repeat)?;
        let found = repeat.aggregate;
        if target.as_variable() != Some(found) || !self.is_plain_set(target.ty) {
            return None;
        }
        self.step_of(*walk)?;
        if !is_empty(&arguments[1]) || !self.calls.is_pure(call) {
            return None;
        }

        let sum = self.sum_of(&repeat)?;
        let mut temporaries = assigned_in(self, repeat.body);
        temporaries.sort_unstable();
        temporaries.dedup();
        temporaries.retain(|&variable| variable != sum);
        if !temporaries.iter().all(|&temporary| is_assigned_before_use(temporary, repeat.body)) {
            return None;
        }
        // The runtime's way leaves these variables without their last values.
        let unassigned = Variables::from_iter(temporaries.iter().copied().chain([found]));
        if !named_in(rest).is_disjoint(&unassigned) {
            return None;
        }
        let mut own = unassigned;
        own.insert(sum);
        if !own.iter().all(|&variable| self.is_plain_local(variable)) || !self.reads_only(&repeat, own) {
            return None;
        }
        Some(Gathering { walk: *walk, start: &arguments[0], found, sum, temporaries, body: repeat.body })
    }

    /// The one set that the loop adds to, if it does nothing else with that set, and only assigns whole variables.
    fn sum_of(&self, repeat: &ElementLoop) -> Option<VariableId> {
        let mut sums = Vec::new();
        let mut is_simple = true;
        Statement::walk(repeat.body, &mut |statement| match statement {
            Statement::Assign(target, value) if let Some(variable) = target.as_variable() => {
                if terms(value)[0].as_variable() == Some(variable) {
                    sums.push(variable);
                }
            }
            Statement::If(..) | Statement::Case(..) | Statement::Repeat(_) => {}
            _ => is_simple = false,
        });
        let sum = *sums.first()?;
        // Each addition names the sum twice.
        let is_only_added_to = repeat.count(|expr| expr.as_variable() == Some(sum)) == 2 * sums.len();
        let is_the_only_one = sums.iter().all(|&other| other == sum);
        (is_simple && is_only_added_to && is_the_only_one && self.is_plain_set(self[sum].ty)).then_some(sum)
    }

    /// Whether the loop is pure, and reads nothing but the current element, the counters of inner loops, and `own`.
    fn reads_only(&self, repeat: &ElementLoop, mut own: Variables) -> bool {
        let elements = repeat.count(|expr| repeat.is_element(expr));
        let mentions = |variable| repeat.count(|expr| expr.as_variable() == Some(variable));
        if mentions(repeat.aggregate) != elements || mentions(repeat.counter) != elements {
            return false;
        }
        own.insert(repeat.counter);
        let mut expressions = Vec::new();
        Statement::walk(repeat.body, &mut |statement| {
            if let Statement::Repeat(inner) = statement {
                own.extend(inner.counter.as_ref().map(|(counter, _)| counter));
            }
            expressions.extend(statement.expressions());
        });
        let inputs = expressions.into_iter().map(|expr| self.inputs(expr));
        inputs.into_iter().all(|inputs| inputs.is_some_and(|it| !it.has_this && it.variables.is_subset(&own)))
    }

    /// Whether it is a SET that gives its values no defined type, no bounds that matter, and no conversion of elements.
    fn is_plain_set(&self, ty: Type) -> bool {
        let Type::Aggregate(id) = ty else { return false };
        let set = self[id];
        set.kind == AggregateKind::Set && self.visible_bounds(set).is_none() && self.aggregate(set.element).is_none()
    }

    /// Whether a closure can declare the variable again: nothing else sees it, and its bounds need no other variable.
    fn is_plain_local(&self, variable: VariableId) -> bool {
        let has_plain_bounds =
            self.bounds_in(self[variable].ty).into_iter().all(|id| named_by(&self[id].expr).is_empty());
        self[variable].kind == VariableKind::Local && !self.calls.is_shared(variable) && has_plain_bounds
    }
}

impl<'a> ElementLoop<'a> {
    /// The loop may stand in a test that there are any elements.
    fn of(statement: &'a Statement) -> Option<Self> {
        match statement {
            Statement::If(condition, then, otherwise) => {
                let ExprKind::Binary(BinaryOp::Greater | BinaryOp::NotEqual, size, zero) = &condition.kind else {
                    return None;
                };
                let ([only], []) = (&then[..], &otherwise[..]) else { return None };
                Self::of(only).filter(|inner| is_integer(zero, 0) && measured(size) == Some(inner.aggregate))
            }
            Statement::Repeat(repeat) if repeat.while_.is_none() && repeat.until.is_none() => {
                let (counter, [first, last, step]) = repeat.counter.as_ref()?;
                let aggregate = measured(last).filter(|_| is_integer(first, 1) && is_integer(step, 1))?;
                Some(ElementLoop { aggregate, counter: *counter, body: &repeat.body })
            }
            _ => None,
        }
    }

    /// Whether `expr` is `aggregate[counter]`.
    fn is_element(&self, expr: &Expr) -> bool {
        let ExprKind::Index(base, index) = &expr.kind else { return false };
        base.as_variable() == Some(self.aggregate) && index.as_variable() == Some(self.counter)
    }

    /// How many of the expressions in the body, at any depth, are `wanted`.
    fn count(&self, wanted: impl Fn(&Expr) -> bool) -> usize {
        let mut count = 0;
        Statement::walk(self.body, &mut |statement| {
            for expr in statement.expressions() {
                expr.walk(&mut |inner| count += usize::from(wanted(inner)));
            }
        });
        count
    }

    /// The variable `seen`, if the body is `IF NOT (e IN seen) THEN found := found + e + walk(e, seen); END_IF;`.
    fn seen_by_walk(&self, walk: AlgorithmId, found: VariableId) -> Option<VariableId> {
        let [Statement::If(condition, then, otherwise)] = self.body else { return None };
        let ExprKind::Unary(UnaryOp::Not, membership) = &condition.kind else { return None };
        let ExprKind::Binary(BinaryOp::In, tested, seen) = &membership.kind else { return None };
        let ([Statement::Assign(target, sum)], []) = (&then[..], &otherwise[..]) else { return None };
        let [before, added, call] = terms(sum)[..] else { return None };
        let ExprKind::Call(callee, arguments) = &call.kind else { return None };
        if *callee != walk || ![tested, added, &arguments[0]].into_iter().all(|expr| self.is_element(expr)) {
            return None;
        }
        let adds_to_found = target.as_variable() == Some(found) && before.as_variable() == Some(found);
        seen.as_variable().filter(|&seen| adds_to_found && arguments[1].as_variable() == Some(seen))
    }
}

/// The variable `v` in `SIZEOF(v)` or `HIINDEX(v)`.
fn measured(expr: &Expr) -> Option<VariableId> {
    expr.argument_of(BuiltIn::SizeOf).or_else(|| expr.argument_of(BuiltIn::HighIndex))?.as_variable()
}

fn is_integer(expr: &Expr, wanted: i64) -> bool {
    matches!(expr.kind, ExprKind::Literal(Literal::Integer(value)) if value == wanted)
}

fn is_empty(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Initializer(elements) if elements.is_empty())
}

/// Whether the first of `statements` to name the variable gives it a value that does not depend on its old one.
fn is_assigned_before_use(variable: VariableId, statements: &[Statement]) -> bool {
    let first = statements.iter().find(|&statement| named_in(std::slice::from_ref(statement)).contains(&variable));
    let Some(Statement::Assign(target, value)) = first else { return false };
    target.as_variable() == Some(variable) && !named_by(value).contains(&variable)
}

/// The operands of `a + b + c`.
fn terms(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::Add, left, right) => [terms(left), terms(right)].concat(),
        ExprKind::Unary(UnaryOp::Element, inner) => vec![inner],
        _ => vec![expr],
    }
}
