//! The cases that are one step smaller than a given one.

use crate::code::*;
use crate::print::{Sections, Version, print};
use crate::program::words_of;
use crate::types::Type;

impl Case {
    /// The cases that one simplification makes of this one, the smallest first. Some will not be legal EXPRESS.
    pub fn simplifications(&self) -> Vec<Case> {
        let mut cases = Vec::new();
        for subject in simpler_subjects(&self.subject) {
            cases.push(Case { subject, routines: self.routines.clone() });
        }
        for routines in with_one_replaced(&self.routines, simpler_routines) {
            cases.push(Case { subject: self.subject.clone(), routines });
        }
        let own_size = self.text().len();
        let sized = cases.into_iter().map(Case::without_unused).map(|case| (case.text().len(), case));
        let mut smaller: Vec<_> = sized.filter(|&(size, _)| size < own_size).collect();
        smaller.sort_by_key(|&(size, _)| size);
        smaller.into_iter().map(|(_, case)| case).collect()
    }

    /// The case and its twin, without their schema.
    fn text(&self) -> String {
        self.text_of(Version::Case) + &self.text_of(Version::Twin)
    }

    fn text_of(&self, version: Version) -> String {
        let mut sections = Sections::default();
        print(self, 0, version, &mut sections);
        [sections.derived.join(";"), sections.rules.join(";"), sections.declarations].concat()
    }

    /// Drops the routines that nothing else calls.
    fn without_unused(mut self) -> Case {
        // A routine calls only itself and those before it.
        for position in (0..self.routines.len()).rev() {
            let routine = self.routines.remove(position);
            if words_of(&self.text_of(Version::Case)).contains(format!("case_0_{}", routine.name).as_str()) {
                self.routines.insert(position, routine);
            }
        }
        self
    }
}

fn simpler_subjects(subject: &Subject) -> Vec<Subject> {
    match subject {
        Subject::OfTrial(expr) => {
            simpler_exprs(expr).into_iter().chain(expr.operands.iter().cloned()).map(Subject::OfTrial).collect()
        }
        Subject::GlobalRule(rule, clauses) => {
            let rules = simpler_routines(rule).into_iter().map(|rule| Subject::GlobalRule(rule, clauses.clone()));
            let clause_lists = with_one_removed(clauses).into_iter().chain(with_one_replaced(clauses, simpler_exprs));
            rules.chain(clause_lists.map(|clauses| Subject::GlobalRule(rule.clone(), clauses))).collect()
        }
    }
}

fn simpler_routines(routine: &Routine) -> Vec<Routine> {
    let mut routines = Vec::new();
    for body in simpler_blocks(&routine.body) {
        routines.push(Routine { body, ..routine.clone() });
    }
    for nested in
        with_one_removed(&routine.nested).into_iter().chain(with_one_replaced(&routine.nested, simpler_routines))
    {
        routines.push(Routine { nested, ..routine.clone() });
    }
    for initial_values in with_one_replaced(&routine.initial_values, simpler_exprs) {
        routines.push(Routine { initial_values, ..routine.clone() });
    }
    for position in 0..routine.locals.len() {
        let mut simpler = routine.clone();
        simpler.locals.remove(position);
        if position < simpler.initial_values.len() {
            simpler.initial_values.remove(position);
        }
        routines.push(simpler);
    }
    routines
}

fn simpler_blocks(block: &[Statement]) -> Vec<Vec<Statement>> {
    let mut blocks = with_one_removed(block);
    for (position, statement) in block.iter().enumerate() {
        for inner in &statement.blocks {
            blocks.push([&block[..position], inner, &block[position + 1..]].concat());
        }
    }
    blocks.extend(with_one_replaced(block, simpler_statements));
    blocks
}

fn simpler_statements(statement: &Statement) -> Vec<Statement> {
    let mut statements = Vec::new();
    if statement.in_twin != Rewrite::Keep {
        statements.push(Statement { in_twin: Rewrite::Keep, ..statement.clone() });
    }
    for operands in with_one_replaced(&statement.operands, simpler_exprs) {
        statements.push(Statement { operands, ..statement.clone() });
    }
    for blocks in with_one_replaced(&statement.blocks, |block| simpler_blocks(block)) {
        statements.push(Statement { blocks, ..statement.clone() });
    }
    statements
}

/// Each has the type of `expr`, so that the twins still mean the same.
fn simpler_exprs(expr: &Expr) -> Vec<Expr> {
    let mut exprs = Vec::new();
    let literal = match expr.ty {
        Type::Integer => "1",
        Type::Real => "1.5",
        Type::Logical => "TRUE",
        Type::Text => "'a'",
        _ => "?",
    };
    if !expr.operands.is_empty() || matches!(expr.form, Form::Call(_)) {
        exprs.push(Expr::pattern(expr.ty.clone(), literal, []));
    }
    if expr.in_twin != Moved::Nowhere {
        exprs.push(Expr { in_twin: Moved::Nowhere, ..expr.clone() });
    }
    let mut inner: Vec<_> = expr.operands.iter().collect();
    while let Some(operand) = inner.pop() {
        if operand.ty == expr.ty { exprs.push(operand.clone()) } else { inner.extend(&operand.operands) }
    }
    for operands in with_one_replaced(&expr.operands, simpler_exprs) {
        exprs.push(Expr { operands, ..expr.clone() });
    }
    exprs
}

fn with_one_removed<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    (0..items.len()).map(|position| [&items[..position], &items[position + 1..]].concat()).collect()
}

fn with_one_replaced<T: Clone>(items: &[T], replacements: impl Fn(&T) -> Vec<T>) -> Vec<Vec<T>> {
    let mut lists = Vec::new();
    for (position, item) in items.iter().enumerate() {
        for replacement in replacements(item) {
            lists.push([&items[..position], &[replacement], &items[position + 1..]].concat());
        }
    }
    lists
}
