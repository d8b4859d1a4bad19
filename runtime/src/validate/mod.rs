//! Holds a model against its schema.

mod accept;
mod damage;
mod finding;
mod global;
mod header;
mod instance;
mod inverse;
mod options;
mod own;
mod plan;
mod report;
mod unique;
mod value;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

pub(crate) use damage::damage;
pub use finding::{Finding, external_finding};
use instance::Checker;
pub use options::ValidateOptions;
pub use report::Report;

use crate::base::{Logical, matches_pattern, parallel};
use crate::eval::Scope;
use crate::schema::tables::{EntityId, GlobalRule, Rule, UniqueRule};
use crate::store::Store;

/// A thread takes at least this many records at a time.
const MIN_BATCH: usize = 2048;
/// Each batch starts with nothing remembered, and may have to compute again what all the others did. With a bound on
/// their number, that stays a constant factor. The number must not depend on that of the threads.
const MAX_BATCHES: usize = 32;

enum Task {
    RepeatedUses,
    Unique(EntityId, &'static UniqueRule),
    Global(&'static GlobalRule),
    Records(Range<u32>),
}

/// `run_global` gives the verdicts of a global rule, whose code takes the whole model.
pub(crate) fn validate(
    store: &Store,
    options: &ValidateOptions,
    run_global: &(dyn Fn(&GlobalRule) -> Vec<Logical> + Sync),
) -> Report {
    let (schema, mut report) = (store.schema, Report::default());
    report.rules_left_out = schema.rules_left_out;
    report.add(damage::text_findings(store).chain(header::header_findings(store)).collect(), options);
    let (tasks, mut skipped) = (
        tasks(store, options, &mut report),
        rules_named(store, &Vec::from_iter(options.skipped.iter().map(String::as_str))),
    );
    report.rules_skipped += skipped.len();
    skipped.extend(rules_named(store, &store.lacking.0));
    skipped.sort_unstable();
    let plans = plan::Plans::new(store, skipped);
    let mut own = Vec::new();
    for check in &options.own {
        match check.entity_in(schema) {
            _ if options.allows(&check.name) => report.rules_skipped += 1,
            Ok(entity) => own.push((entity, check)),
            Err(finding) => report.add(vec![*finding], options),
        }
    }
    let (advance, queue) = (options.progress.start(tasks.len()), parallel::Queue::new(tasks.len()));
    let parts = Mutex::new(Vec::from_iter(tasks.iter().map(|_| Report::default())));
    let parts = || parts.lock().unwrap_or_else(PoisonError::into_inner);
    parallel::on_workers(parallel::thread_count(options.threads).min(tasks.len()), &|is_worker| {
        let scope = Scope::for_validation(is_worker, options.max_steps, store.instance_count);
        let mut checker = Checker::new(store, &plans, scope, options);
        checker.own = &own;
        while let Some(order) = queue.next() {
            // What an earlier task keeps comes first in any case, so the list does not depend on timing.
            let kept = parts()[..order].iter().map(|part| part.findings.len()).sum();
            checker.start_task(options.room().saturating_sub(kept));
            match tasks[order] {
                Task::RepeatedUses => checker.repeated_uses(),
                Task::Unique(entity, rule) => checker.unique(entity, rule),
                Task::Global(rule) => checker.global(rule, &|| run_global(rule)),
                Task::Records(ref indices) => checker.records(indices.clone()),
            }
            checker.settle();
            advance(1);
            parts()[order] = std::mem::take(&mut checker.report);
        }
    });
    parts().drain(..).for_each(|part| report.absorb(part, options));
    report.add(header::edition_finding(store, &report).into_iter().collect(), options);
    report
}

fn tasks(store: &Store, options: &ValidateOptions, report: &mut Report) -> Vec<Task> {
    let mut is_run = |owner: &str, label: &str| {
        let is_skipped =
            !options.skipped.is_empty() && options.skips(format!("{owner}.{label}").trim_start_matches('.'));
        report.rules_skipped += usize::from(is_skipped);
        !is_skipped
    };
    // While one thread indexes the users, the others have work that does not need them.
    let mut tasks = vec![Task::RepeatedUses];
    for (entity, id) in store.schema.entities.iter().zip(0..) {
        tasks.extend(
            entity.unique.iter().filter(|rule| is_run(entity.name, rule.label)).map(|rule| Task::Unique(id, rule)),
        );
    }
    tasks.extend(store.schema.global_rules.iter().filter(|rule| is_run("", rule.label)).map(Task::Global));
    let count = store.records.len();
    let batch = MIN_BATCH.max(count.div_ceil(MAX_BATCHES));
    tasks.extend((0..count).step_by(batch).map(|first| Task::Records(first as u32..(first + batch).min(count) as u32)));
    tasks
}

/// The addresses of the WHERE rules whose names fit any of the patterns.
fn rules_named(store: &Store, patterns: &[&str]) -> Vec<u64> {
    fn of<Check>(owner: &str, rules: &[Rule<Check>], patterns: &[&str]) -> Vec<u64> {
        let fits =
            |rule: &&Rule<Check>| patterns.iter().any(|it| matches_pattern(it, &format!("{owner}.{}", rule.label)));
        rules.iter().filter(fits).map(|rule| std::ptr::from_ref(rule).addr() as u64).collect()
    }
    let of_entities = store.schema.entities.iter().flat_map(|it| of(it.name, it.rules, patterns));
    of_entities.chain(store.schema.types.iter().flat_map(|it| of(it.name, it.rules, patterns))).collect()
}
