//! Where each variable of an algorithm is best declared, and where it is read for the last time.

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use crate::lower::{Calls, Variables, named_by, named_in};

/// Statements have no ids, so they are known by their addresses.
type StatementAddress = *const Statement;

#[derive(Default)]
pub(crate) struct Liveness {
    /// The local variables that an assignment declares, since nothing reads them before it or outside its block.
    declared_by: FxHashMap<VariableId, StatementAddress>,
    /// The variables that the expressions of a statement name once, and whose values nothing reads afterwards.
    last_uses: FxHashMap<StatementAddress, Vec<VariableId>>,
    /// The variables that are read where no statement shows it: by bounds, nested algorithms, clauses and callers.
    pinned: Variables,
}

impl Liveness {
    pub fn new(program: &Program, calls: &Calls, id: AlgorithmId) -> Self {
        let algorithm = &program[id];
        let bounds = program.types_in(Item::Algorithm(id)).into_iter().flat_map(|ty| program.bounds_in(ty));
        let clauses = algorithm.rules.iter().map(|rule| &rule.condition);
        let mut pinned: Variables = bounds.map(|id| &program[id].expr).chain(clauses).flat_map(named_by).collect();
        let variables = algorithm.parameters.iter().chain(algorithm.locals.iter().map(|(local, _)| local));
        pinned.extend(variables.filter(|&&variable| calls.is_shared(variable)));
        pinned.extend(program.var_parameters(id));

        let initial_values = algorithm.locals.iter().flat_map(|(_, value)| value);
        let read_at_start: Variables = initial_values.flat_map(named_by).collect();
        let uninitialised = algorithm.locals.iter().filter(|(_, value)| value.is_none()).map(|&(local, _)| local);
        let free = uninitialised.filter(|local| !pinned.contains(local) && !read_at_start.contains(local)).collect();

        let mut liveness = Liveness { pinned, ..Liveness::default() };
        liveness.place_declarations(&algorithm.body, free);
        liveness.find_last_uses(&algorithm.body, &mut Variables::default(), &Variables::default());
        liveness
    }

    /// The variables in `unplaced` are named only within `statements`.
    fn place_declarations(&mut self, statements: &[Statement], mut unplaced: Variables) {
        let named: Vec<_> = statements.iter().map(|statement| named_in(std::slice::from_ref(statement))).collect();
        let mut statements_naming = FxHashMap::<_, usize>::default();
        for &variable in named.iter().flatten() {
            *statements_naming.entry(variable).or_default() += 1;
        }
        for (statement, named) in statements.iter().zip(&named) {
            let mut new_here: Variables = named.iter().copied().filter(|variable| unplaced.remove(variable)).collect();
            if let Statement::Assign(target, value) = statement
                && let Some(variable) = target.as_variable()
                && new_here.contains(&variable)
                && !named_by(value).contains(&variable)
            {
                self.declared_by.insert(variable, statement);
            }
            let named_outside_blocks: Vec<_> = statement.expressions().into_iter().flat_map(named_by).collect();
            new_here.retain(|variable| statements_naming[variable] == 1 && !named_outside_blocks.contains(variable));
            if !new_here.is_empty() {
                self.place_in_blocks(statement, new_here);
            }
        }
    }

    /// A variable that only one block of the statement names is declared in that block.
    fn place_in_blocks(&mut self, statement: &Statement, mut unplaced: Variables) {
        let blocks = statement.blocks();
        let named: Vec<_> = blocks.iter().map(|block| named_in(block)).collect();
        unplaced.retain(|variable| named.iter().filter(|in_block| in_block.contains(variable)).count() == 1);
        for (block, named) in blocks.into_iter().zip(&named) {
            self.place_declarations(block, named.intersection(&unplaced).copied().collect());
        }
    }

    /// Turns the variables that are `live` after `statements` into those before. All of `in_loop` are live after a
    /// jump.
    fn find_last_uses(&mut self, statements: &[Statement], live: &mut Variables, in_loop: &Variables) {
        for statement in statements.iter().rev() {
            let mut read: Vec<_> = statement.expressions().into_iter().flat_map(named_by).collect();
            match statement {
                Statement::Return(_) => live.clear(),
                Statement::Escape | Statement::Skip => live.extend(in_loop),
                Statement::Assign(target, value) if let Some(variable) = target.as_variable() => {
                    live.remove(&variable);
                    read = named_by(value);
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
            if let Statement::Assign(_, value) | Statement::Return(Some(value)) = statement {
                let mut last = named_by(value);
                last.retain(|variable| !live.contains(variable) && !self.pinned.contains(variable));
                last.retain(|variable| read.iter().filter(|&other| other == variable).count() == 1);
                self.last_uses.insert(statement, last);
            }
            live.extend(read);
        }
    }

    pub fn is_declared_later(&self, variable: VariableId) -> bool {
        self.declared_by.contains_key(&variable)
    }

    pub fn is_declared_by(&self, variable: VariableId, statement: &Statement) -> bool {
        self.declared_by.get(&variable).is_some_and(|&address| std::ptr::eq(address, statement))
    }

    pub fn last_uses(&self, statement: &Statement) -> Vec<VariableId> {
        self.last_uses.get(&std::ptr::from_ref(statement)).cloned().unwrap_or_default()
    }
}
