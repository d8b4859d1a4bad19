//! Cuts a program that fails down to one small case and a few instances.

use anyhow::Result;
use express_parser::Sources;
use fuzz_rules::{Case, Model, Program};

use super::workbench::{Failure, Outcome, Stage, Workbench};

/// How many simplifications are tried in one build.
const BATCH: usize = 40;

pub struct Shrunk {
    pub program: Program,
    pub model: Model,
    pub failure: Failure,
}

pub fn shrink(workbench: &Workbench, program: &Program, failure: &Failure) -> Result<Shrunk> {
    let mut models = program.models();
    if let Some(position) = failure.model {
        models = vec![models.swap_remove(position)];
    }
    let search = Search { workbench, program, models: &models, stage: failure.stage };
    let mut case = match failure.case {
        Some(position) => Some(program.cases[position].clone()),
        // The data model alone may be at fault.
        None if search.failure_of(&[])?.is_some() => None,
        None => search.first_failing(&program.cases)?,
    };
    while let Some(smaller) = case.as_ref().map(|case| search.smaller_failing(case)).transpose()?.flatten() {
        case = Some(smaller);
    }
    let cases = Vec::from_iter(case);
    // A failure that needs several cases, as a shared body does, is given with all of them.
    let Some(last) = search.failure_of(&cases)? else {
        return Ok(Shrunk { program: program.clone(), model: models.swap_remove(0), failure: failure.clone() });
    };
    let mut shrunk = Shrunk { program: program.with_cases(cases), model: models.swap_remove(0), failure: last };
    if failure.stage == Stage::Comparing {
        drop_records(workbench, &mut shrunk)?;
    }
    Ok(shrunk)
}

/// Drops ever shorter runs of records that nothing refers to, for as long as the built program still fails.
fn drop_records(workbench: &Workbench, shrunk: &mut Shrunk) -> Result<()> {
    let mut length = shrunk.model.records.len();
    while length > 0 {
        let mut end = shrunk.model.records.len();
        while end > 0 {
            let mut model = shrunk.model.clone();
            let dropped: Vec<_> = model.records.drain(end.saturating_sub(length)..end).collect();
            end -= dropped.len();
            if !refers_to_any(&model, &dropped)
                && let Outcome::Failed(mut failures) = workbench.run_built(std::slice::from_ref(&model))?
            {
                (shrunk.model, shrunk.failure) = (model, failures.swap_remove(0));
            }
        }
        length /= 2;
    }
    Ok(())
}

fn refers_to_any(model: &Model, records: &[String]) -> bool {
    let text = model.records.concat();
    let names: std::collections::HashSet<_> = text.split(['(', ')', ',']).collect();
    records.iter().filter_map(|record| record.split_once('=')).any(|(name, _)| names.contains(name))
}

/// Looks for cases that fail at the same stage as the first failure did.
struct Search<'a> {
    workbench: &'a Workbench,
    program: &'a Program,
    models: &'a [Model],
    stage: Stage,
}

impl Search<'_> {
    fn smaller_failing(&self, case: &Case) -> Result<Option<Case>> {
        let is_legal = |case: &Case| {
            let schema = self.program.with_cases(vec![case.clone()]).schema();
            express_parser::check(Sources::new().add("schema.exp", schema)).is_ok()
        };
        if self.stage == Stage::Checking {
            // Any illegal simplification would pass for the same failure.
            return Ok(None);
        }
        let mut candidates = case.simplifications().into_iter().filter(is_legal).peekable();
        while candidates.peek().is_some() {
            let batch: Vec<_> = candidates.by_ref().take(BATCH).collect();
            if let Some(failing) = self.first_failing(&batch)? {
                return Ok(Some(failing));
            }
        }
        Ok(None)
    }

    /// One build tries them all. If its failure names no case, each half is tried in turn.
    fn first_failing(&self, cases: &[Case]) -> Result<Option<Case>> {
        let Outcome::Failed(failures) = self.run(cases)? else { return Ok(None) };
        let failure = failures.iter().find(|failure| failure.stage == self.stage);
        if let Some(position) = failure.and_then(|failure| failure.case) {
            return Ok(Some(cases[position].clone()));
        }
        if cases.len() <= 1 || (failure.is_none() && failures[0].stage == Stage::Comparing) {
            return Ok(failure.and(cases.first().cloned()));
        }
        let (first, second) = cases.split_at(cases.len() / 2);
        self.first_failing(first)?.map_or_else(|| self.first_failing(second), |case| Ok(Some(case)))
    }

    fn failure_of(&self, cases: &[Case]) -> Result<Option<Failure>> {
        let Outcome::Failed(failures) = self.run(cases)? else { return Ok(None) };
        Ok(failures.into_iter().find(|failure| failure.stage == self.stage))
    }

    fn run(&self, cases: &[Case]) -> Result<Outcome> {
        self.workbench.run(&self.program.with_cases(cases.to_vec()), self.models)
    }
}
