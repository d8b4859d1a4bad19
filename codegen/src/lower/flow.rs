//! How the variables of one algorithm are used: where each is best declared, and where it is read for the last time.

use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Calls;

pub(crate) type Variables = FxHashSet<VariableId>;

#[derive(Default)]
pub(crate) struct Flow {
    /// The local variables that an assignment declares, since nothing reads them before it or outside its block.
    declared_by: FxHashMap<VariableId, *const Statement>,
    assignments: FxHashMap<VariableId, usize>,
    /// The variables that the expressions of a statement name once, and whose values nothing reads afterwards.
    last_uses: FxHashMap<*const Statement, Vec<VariableId>>,
    /// Those that are read where no statement shows it: by bounds, nested algorithms, clauses and callers.
    pinned: Variables,
}

impl Flow {
    pub fn new(program: &Program, calls: &Calls, id: AlgorithmId) -> Self {
        let (algorithm, mut flow) = (&program[id], Flow::default());
        let bounds = program.types_in(Item::Algorithm(id)).into_iter().flat_map(|ty| program.bounds_in(ty));
        let elsewhere = bounds.map(|id| &program[id].expr).chain(algorithm.rules.iter().map(|rule| &rule.condition));
        flow.pinned.extend(elsewhere.flat_map(named_by));
        let variables = algorithm.parameters.iter().chain(algorithm.locals.iter().map(|(local, _)| local));
        flow.pinned
            .extend(variables.filter(|&&it| calls.is_shared(it) || program[it].kind == VariableKind::VarParameter));
        for variable in assigned_in(&algorithm.body) {
            *flow.assignments.entry(variable).or_default() += 1;
        }
        let initial: Variables = algorithm.locals.iter().flat_map(|(_, value)| value).flat_map(named_by).collect();
        let uninitialised = algorithm.locals.iter().filter(|(_, value)| value.is_none()).map(|&(local, _)| local);
        let free = uninitialised.filter(|it| !flow.pinned.contains(it) && !initial.contains(it)).collect();
        flow.place_declarations(&algorithm.body, free);
        flow.find_last_uses(&algorithm.body, &mut Variables::default(), &Variables::default());
        flow
    }

    /// `variables` are named only within `statements`.
    fn place_declarations(&mut self, statements: &[Statement], mut variables: Variables) {
        let named: Vec<_> = statements.iter().map(|it| named_in(std::slice::from_ref(it))).collect();
        let mut users = FxHashMap::<_, usize>::default();
        named.iter().flatten().for_each(|&variable| *users.entry(variable).or_default() += 1);
        for (statement, named) in statements.iter().zip(&named) {
            let mut first: Variables = named.iter().copied().filter(|it| variables.remove(it)).collect();
            if let Statement::Assign(Expr { kind: ExprKind::Variable(target), .. }, value) = statement
                && first.contains(target)
                && !named_by(value).contains(target)
            {
                self.declared_by.insert(*target, statement);
            }
            let own: Vec<_> = statement.expressions().into_iter().flat_map(named_by).collect();
            first.retain(|it| users[it] == 1 && !own.contains(it));
            let blocks = if first.is_empty() { Vec::new() } else { statement.blocks() };
            let named: Vec<_> = blocks.iter().map(|block| named_in(block)).collect();
            first.retain(|it| named.iter().filter(|named| named.contains(it)).count() == 1);
            for (block, named) in blocks.into_iter().zip(&named) {
                self.place_declarations(block, named.intersection(&first).copied().collect());
            }
        }
    }

    /// Turns the variables that are `live` after `statements` into those before. All of `in_loop` are live after a jump.
    fn find_last_uses(&mut self, statements: &[Statement], live: &mut Variables, in_loop: &Variables) {
        for statement in statements.iter().rev() {
            let mut read: Vec<_> = statement.expressions().into_iter().flat_map(named_by).collect();
            match statement {
                Statement::Return(_) => live.clear(),
                Statement::Escape | Statement::Skip => live.extend(in_loop),
                Statement::Assign(Expr { kind: ExprKind::Variable(target), .. }, _) => {
                    live.remove(target);
                    read.remove(0);
                }
                Statement::Repeat(repeat) => {
                    live.extend(named_in(std::slice::from_ref(statement)));
                    self.find_last_uses(&repeat.body, &mut live.clone(), live);
                }
                _ => {
                    let after = live.clone();
                    for block in statement.blocks() {
                        let mut before = after.clone();
                        self.find_last_uses(block, &mut before, in_loop);
                        live.extend(before);
                    }
                }
            }
            let values = match statement {
                Statement::Assign(_, value) | Statement::Return(Some(value)) => named_by(value),
                _ => Vec::new(),
            };
            let is_last = |it: &VariableId| !live.contains(it) && !self.pinned.contains(it);
            let last =
                values.into_iter().filter(is_last).filter(|it| read.iter().filter(|&other| other == it).count() == 1);
            self.last_uses.insert(statement, last.collect());
            live.extend(read);
        }
    }

    pub fn is_declared_later(&self, variable: VariableId) -> bool {
        self.declared_by.contains_key(&variable)
    }

    pub fn declares(&self, statement: &Statement, variable: VariableId) -> bool {
        self.declared_by.get(&variable).is_some_and(|&it| std::ptr::eq(it, statement))
    }

    /// Whether it changes after its declaration.
    pub fn changes(&self, variable: VariableId) -> bool {
        self.assignments.get(&variable).is_some_and(|&count| count > usize::from(self.is_declared_later(variable)))
    }

    pub fn last_uses(&self, statement: &Statement) -> Vec<VariableId> {
        self.last_uses.get(&std::ptr::from_ref(statement)).cloned().unwrap_or_default()
    }
}

/// Each mention of a variable.
pub(crate) fn named_by(expr: &Expr) -> Vec<VariableId> {
    let mut named = Vec::new();
    expr.walk(&mut |expr| {
        if let ExprKind::Variable(id) = expr.kind {
            named.push(id);
        }
    });
    named
}

pub(super) fn named_in(statements: &[Statement]) -> Variables {
    let mut named = Variables::default();
    Statement::walk(statements, &mut |it| named.extend(it.expressions().into_iter().flat_map(named_by)));
    named
}

/// The variable of each statement that may change one.
pub(crate) fn assigned_in(statements: &[Statement]) -> Vec<VariableId> {
    let mut assigned = Vec::new();
    Statement::walk(statements, &mut |statement| match statement {
        Statement::Assign(target, _) | Statement::Remove(target, _) => assigned.extend(target.root_variable()),
        Statement::Insert(arguments) => assigned.extend(arguments[0].root_variable()),
        Statement::Call(_, arguments) => assigned.extend(arguments.iter().filter_map(Expr::root_variable)),
        Statement::Let(variable, _) => assigned.push(*variable),
        _ => {}
    });
    assigned
}

/// The local variables, each after those that its initial value names, as far as that can be (9.5.4).
pub(crate) fn in_order_of_need(locals: &[(VariableId, Option<Expr>)]) -> Vec<&(VariableId, Option<Expr>)> {
    let mut waiting: FxHashMap<_, _> = locals.iter().map(|local| (local.0, local)).collect();
    let (mut ordered, mut pending) = (Vec::new(), Vec::from_iter(locals.iter().rev().map(|local| Err(local.0))));
    while let Some(next) = pending.pop() {
        match next {
            Ok(ready) => ordered.push(ready),
            Err(variable) if let Some(local) = waiting.remove(&variable) => {
                pending.push(Ok(local));
                pending.extend(local.1.iter().flat_map(named_by).map(Err));
            }
            Err(_) => {}
        }
    }
    ordered
}
