//! The normative rules of buildingSMART's Validation Service: its implementer agreements, informal propositions and
//! industry practices.
//!
//! ```
//! use ifc_schema::spatial::Model;
//! use ifc_schema::{ValidateOptions, normative};
//!
//! let model = Model::new();
//! let report = ifc_schema::validate(&model, ValidateOptions::new().checks(normative::checks()));
//! assert_eq!(report.findings()[0].name(), Some("PJS101"));
//! for outcome in report.outcomes() {
//!     println!("{}: {} faults, {:?}", outcome.name(), outcome.faults(), outcome.not_run());
//! }
//! ```

// The names of the vocabulary serve as patterns here, and are spelt as the schemas spell them.
#![allow(non_upper_case_globals)]

mod alignment;
mod contexts;
mod deprecated;
mod elements;
mod geometry;
mod georeference;
mod groups;
mod holders;
mod judge;
#[cfg(test)]
mod manual;
mod project;
mod representations;
mod rules;
mod sets;
mod spatial;
mod units;
mod unused;
mod wording;

use express_runtime::{Checks, Faults, FindingKind};
use judge::Judge;
use rules::{Body, RULES, Rule};

use crate::UntypedModel;
use crate::sets::Catalogue;
use crate::vocabulary::{Release, spelling};

/// The day of the commit of buildingSMART/ifc-gherkin-rules that the rules follow.
const DATE: &str = "2026-05-21";

/// All the rules, for [`ValidateOptions::checks`](crate::ValidateOptions::checks).
///
/// A finding has the kind [`FindingKind::Normative`], and the code of its rule as its name. Most rules need the
/// model's release built in, and two also the feature `sets`. [`Report::outcomes`](crate::Report::outcomes) tells
/// which did not run, and why.
pub fn checks() -> Checks {
    let title = format!("The rules of buildingSMART's Validation Service, as of {DATE}. This is no certification.");
    let mut checks = Checks::new(title);
    checks.kind(FindingKind::Normative);
    for rule in &RULES {
        checks.add(rule.code, rule.severity, rule.meaning, |model, faults| run(rule, model, faults));
    }
    checks
}

fn run(rule: &Rule, model: &UntypedModel, faults: &mut Faults) {
    let release = match (release_of(model), &rule.body) {
        (_, Body::Header(check)) => return check(&model.header(), faults),
        (Some(release), _) if rule.releases.contains(&release) => release,
        _ => return faults.not_run("for another release"),
    };
    let feature = spelling::feature_of(release);
    match (&rule.body, Catalogue::standard(model.schema())) {
        (Body::Lacking(need), _) => faults.not_run(format!("not built, for want of {need}")),
        (Body::AnyBindings(check), _) => check(&mut Judge::new(model, release, faults)),
        (Body::Official(check), _) if !model.schema().is_partial() => check(&mut Judge::new(model, release, faults)),
        (Body::Sets(check), Some(catalogue)) => check(&mut Judge::new(model, release, faults), catalogue),
        (Body::Sets(_), None) => faults.not_run(format!("in need of the bindings {feature}, with the feature `sets`")),
        _ => faults.not_run(format!("in need of the bindings {feature}")),
    }
}

/// The embedded schema reads every release, so there the file has to tell.
fn release_of(model: &UntypedModel) -> Option<Release> {
    if model.schema().is_partial() {
        spelling::release_named(model.header().schemas.first()?)
    } else {
        spelling::release_named(model.schema().name())
    }
}
