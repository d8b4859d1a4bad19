//! Holds a model against its schema.

mod damage;
mod finding;
mod header;
mod instance;
mod options;
mod report;
mod unique;
mod value;

use std::ops::Range;

pub(crate) use damage::damage;
pub use finding::{Finding, external_finding};
use instance::Checker;
pub use options::ValidateOptions;
pub use report::Report;

use crate::base::{Logical, RecordId, parallel};
use crate::eval::Scope;
use crate::schema::tables::{EntityId, GlobalRule, UniqueRule};
use crate::store::Store;

/// How many records a thread takes at a time.
const BATCH: usize = 2048;

enum Task {
    IndexUsers,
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
    let schema = store.schema;
    // While one thread indexes the users, the others have work that does not need them.
    let mut tasks = vec![Task::IndexUsers];
    tasks.extend(
        schema
            .entities
            .iter()
            .zip(0..)
            .flat_map(|(entity, id)| entity.unique.iter().map(move |rule| Task::Unique(id, rule))),
    );
    tasks.extend(schema.global_rules.iter().map(Task::Global));
    tasks.extend(
        (0..store.records.len())
            .step_by(BATCH)
            .map(|first| Task::Records(first as u32..(first + BATCH).min(store.records.len()) as u32)),
    );
    let advance = options.progress.start(tasks.len());
    let setup =
        |is_worker| Checker::new(store, Scope::for_validation(is_worker, options.max_steps, store.instance_count));
    let parts = parallel::map_on_workers(parallel::thread_count(options.threads), tasks, setup, |checker, task| {
        match task {
            Task::IndexUsers => store.index_users(),
            Task::Unique(entity, rule) => checker.unique(entity, rule),
            Task::Global(rule) => checker.global(rule, || run_global(rule)),
            Task::Records(indices) => indices.for_each(|index| checker.record(RecordId(index))),
        }
        advance(1);
        std::mem::take(&mut checker.report)
    });
    let mut report = Report { rules_left_out: schema.rules_left_out, ..Report::default() };
    let mut findings: Vec<_> = damage::text_findings(store).chain(header::header_findings(store)).collect();
    for part in parts {
        findings.extend(part.findings);
        report.instances_checked += part.instances_checked;
        report.instances_not_checked += part.instances_not_checked;
        report.rules_evaluated += part.rules_evaluated;
    }
    report.add(findings, options);
    report
}
