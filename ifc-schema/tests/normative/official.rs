//! Each rule on its cases, with the official releases.

use express_runtime::FindingKind;
use ifc_schema::{ReadOptions, UntypedModel};

use crate::case::{self, Form, open};
use crate::{options, outcome};

/// Each finding of a rule as its instance and its message, unless the rule did not run.
fn findings(model: &UntypedModel, code: &str) -> Option<Vec<String>> {
    let report = model.validate_with(&options());
    let own = report.findings().iter().filter(|it| it.kind() == FindingKind::Normative && it.name() == Some(code));
    let lines = own.map(|it| format!("#{} {}", it.instance().unwrap_or(0), it.message())).collect();
    outcome(&report, code).not_run().is_none().then_some(lines)
}

#[test]
fn every_rule_that_is_built_has_a_case() {
    let cases = case::all();
    let report = ifc_schema::spatial::Model::new().validate_with(&options());
    let codes = report.outcomes().iter().map(|outcome| outcome.name());
    let without: Vec<_> = codes.filter(|code| cases.iter().all(|case| case.code != *code)).collect();
    assert_eq!(without, ["ALS016", "ALS017", "GRF004", "GRF005", "GRF007", "LIP002", "SWE001"]);
    assert!(cases.iter().all(|case| !case.findings().is_empty()));
}

#[test]
fn each_case_passes_in_one_form_and_has_its_findings_in_the_other() {
    let mut slips = Vec::new();
    for case in case::all() {
        let schema = case.schema();
        for (form, wanted) in [(Form::Passing, Vec::new()), (Form::Failing, case.findings())] {
            let text = case.text(schema, form);
            let found = findings(&open(&text), &case.code).unwrap();
            if found.len() != wanted.len() || !found.iter().zip(&wanted).all(|(found, start)| found.starts_with(start))
            {
                slips.push(format!("{}: expected {wanted:#?}, found {found:#?}", case.code));
            }
            // A rule that runs with the embedded schema must not miss anything there.
            let embedded = [&ifc_schema::spatial::SCHEMA];
            let partial =
                UntypedModel::from_bytes(text.into(), &embedded, ReadOptions::new().any_schema(true)).unwrap();
            assert!(findings(&partial, &case.code).is_none_or(|it| it.len() == found.len()), "{}", case.code);
        }
    }
    assert!(slips.is_empty(), "{}", slips.join("\n"));
}

/// Each reference in turn is bent to a random instance, which makes cycles and values of every wrong entity.
#[test]
fn damaged_and_cyclic_models_get_the_same_report_on_any_number_of_threads() {
    let mut random = fastrand::Rng::with_seed(30);
    for case in case::all() {
        let schema = case.schema();
        let text = case.text(schema, Form::Failing);
        let count = open(&text).len();
        for (at, _) in text.match_indices('#').filter(|&(at, _)| !text[..at].ends_with('\n')) {
            let rest = text[at + 1..].trim_start_matches(|it: char| it.is_ascii_digit());
            let model = open(&format!("{}#{}{rest}", &text[..at], random.usize(1..=count + 1)));
            assert_eq!(model.validate_with(options().threads(1)), model.validate_with(options().threads(3)));
        }
    }
}
