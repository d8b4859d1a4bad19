//! Holds a model against its schema.

mod accept;
mod checker;
mod checklist;
mod checks;
mod damage;
mod finding;
mod global;
mod header;
mod instance;
mod inverse;
mod options;
mod outcome;
mod own;
mod report;
mod unique;
mod value;
mod whole_model;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use checker::Checker;
use checklist::{Checklists, RuleAddress};
use checks::Check;
pub use checks::{Checks, Faults};
pub(crate) use damage::damage;
pub use finding::{Finding, external_finding};
pub use options::ValidateOptions;
pub use outcome::Outcome;
#[cfg(feature = "cli")]
pub(crate) use outcome::Summary;
use own::OwnCheck;
pub use report::Report;

use crate::base::{matches_pattern, parallel};
use crate::eval::Scope;
use crate::formats::Envelope;
use crate::schema::Schema;
use crate::schema::tables::{EntityId, GlobalRule, UniqueRule};
use crate::store::Store;

/// A thread takes at least this many records at a time.
const MIN_BATCH: usize = 2048;
/// Each batch starts with nothing remembered, and may have to compute again what all the others did. With a bound on
/// their number, that stays a constant factor. The number must not depend on that of the threads.
const MAX_BATCHES: usize = 32;

/// A piece of work that one thread does, and whose findings do not depend on any other.
enum Task<'a> {
    RepeatedUses,
    Unique(EntityId, &'static UniqueRule),
    Global(&'static GlobalRule),
    Records(Range<u32>),
    WholeModel(&'a Check),
}

pub(crate) fn validate(store: &Store, envelope: &Envelope, options: &ValidateOptions) -> Report {
    let mut report = Report { rules_left_out: store.schema.rules_left_out, ..Report::default() };
    let mut of_file = damage::text_findings(store, envelope);
    of_file.extend(header::header_findings(store, envelope));
    report.add(of_file, options);

    let tasks = tasks(store, options, &mut report);
    let mut skipped = rules_named(store.schema, &options.skipped);
    report.rules_skipped += skipped.len();
    skipped.extend(rules_named(store.schema, &store.edition.lacking_names));
    let checklists = Checklists::new(store, skipped);
    let own = own_checks(store.schema, options, &mut report);
    for part in run_tasks(&tasks, &checklists, &own, options) {
        report.absorb(part, options);
    }
    // This also puts the findings of the tasks into file order.
    report.add(Vec::from_iter(header::edition_finding(store, envelope, &report)), options);
    report
}

/// The user's checks that can run, each with its entity. The report is told of the others.
fn own_checks<'a>(
    schema: &'static Schema,
    options: &'a ValidateOptions,
    report: &mut Report,
) -> Vec<(EntityId, &'a OwnCheck)> {
    let mut checks = Vec::new();
    for check in &options.own {
        match check.entity_in(schema) {
            _ if options.allows(&check.name) => report.rules_skipped += 1,
            Ok(entity) => checks.push((entity, check)),
            Err(finding) => report.add(vec![*finding], options),
        }
    }
    checks
}

/// Gives the report of each task.
fn run_tasks<'m>(
    tasks: &[Task],
    checklists: &'m Checklists<'m>,
    own: &'m [(EntityId, &OwnCheck)],
    options: &'m ValidateOptions,
) -> Vec<Report> {
    let advance = options.progress.start(tasks.len());
    let queue = parallel::Queue::new(tasks.len());
    let reports = Mutex::new(vec![Report::default(); tasks.len()]);
    let lock = || reports.lock().unwrap_or_else(PoisonError::into_inner);
    parallel::on_workers(parallel::thread_count(options.threads).min(tasks.len()), &|stack| {
        let scope = Scope::for_validation(stack, options.max_steps, checklists.store.instance_count);
        let mut checker = Checker::new(checklists, own, scope, options);
        while let Some(order) = queue.next() {
            // What an earlier task keeps comes first in any case, so the list does not depend on timing.
            let kept = lock()[..order].iter().map(|report| report.findings.len()).sum();
            checker.start_task(options.room().saturating_sub(kept));
            match &tasks[order] {
                Task::RepeatedUses => checker.repeated_uses(),
                Task::Unique(entity, rule) => checker.unique(*entity, rule),
                Task::Global(rule) => checker.global(rule),
                Task::Records(indices) => checker.records(indices.clone()),
                Task::WholeModel(check) => checker.whole_model(check),
            }
            checker.settle();
            advance(1);
            lock()[order] = std::mem::take(&mut checker.report);
        }
    });
    reports.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// The tasks of a validation. The report counts the rules that are skipped.
fn tasks<'a>(store: &Store, options: &'a ValidateOptions, report: &mut Report) -> Vec<Task<'a>> {
    let mut is_run = |owner: &str, label: &str| {
        let is_skipped =
            !options.skipped.is_empty() && options.skips(format!("{owner}.{label}").trim_start_matches('.'));
        report.rules_skipped += usize::from(is_skipped);
        !is_skipped
    };
    // While one thread indexes the referrers, the others have work that does not need them.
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
    // These come last, so that their findings never crowd out those of the schema.
    tasks.extend(options.checks.iter().map(Task::WholeModel));
    tasks
}

/// The WHERE rules whose names fit any of the patterns.
fn rules_named(schema: &Schema, patterns: &[impl AsRef<str>]) -> Vec<RuleAddress> {
    let fits = |owner: &str, label: &str| {
        patterns.iter().any(|pattern| matches_pattern(pattern.as_ref(), &format!("{owner}.{label}")))
    };
    let mut named = Vec::new();
    for entity in schema.entities {
        named.extend(entity.rules.iter().filter(|rule| fits(entity.name, rule.label)).map(RuleAddress::of));
    }
    for ty in schema.types {
        named.extend(ty.rules.iter().filter(|rule| fits(ty.name, rule.label)).map(RuleAddress::of));
    }
    named
}
