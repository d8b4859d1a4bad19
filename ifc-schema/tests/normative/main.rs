//! The normative rules. Their cases need the official releases and their sets, and run only where those are built in.

#[cfg(all(feature = "sets", feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3"))]
mod case;
#[cfg(all(feature = "sets", feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3"))]
mod official;

use express_runtime::{FindingKind, Outcome, Severity};
use ifc_schema::{ReadOptions, Report, UntypedModel, ValidateOptions, normative};

fn options() -> ValidateOptions {
    let mut options = ValidateOptions::new();
    options.checks(normative::checks());
    options
}

fn outcome<'a>(report: &'a Report, code: &str) -> &'a Outcome {
    report.outcomes().iter().find(|outcome| outcome.name() == code).unwrap()
}

fn embedded(schema: &str, records: &str) -> UntypedModel {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
    );
    UntypedModel::from_bytes(text.into(), &[&ifc_schema::spatial::SCHEMA], ReadOptions::new().any_schema(true)).unwrap()
}

#[test]
fn the_report_says_which_rules_did_not_run_and_why() {
    let report = embedded("IFC4", "").validate_with(options().skip("PSE002"));
    for (code, reason) in [
        ("PJS101", None),
        ("ALB002", Some("for another release")),
        ("GEM111", Some("in need of the bindings ifc4")),
        ("PSE001", Some("in need of the bindings ifc4, with the feature `sets`")),
        ("GRF004", Some("not built, for want of the EPSG database")),
        ("PSE002", Some("waived")),
    ] {
        assert_eq!(outcome(&report, code).not_run(), reason, "{code}");
    }
    let text = report.to_string();
    assert!(text.lines().next().unwrap().ends_with("as of 2026-05-21. This is no certification."), "{text}");
    assert!(text.contains("\n  warning PJS101 1x  A model has exactly one project.\n"), "{text}");
    assert_eq!((report.count(Severity::Error), report.count(Severity::Warning)), (0, 1));
}

#[test]
fn a_file_of_another_release_breaks_one_rule_and_runs_no_other() {
    let report = embedded("IFC4X1", "").validate_with(&options());
    let run: Vec<_> =
        report.outcomes().iter().filter(|it| it.not_run().is_none()).map(|it| (it.name(), it.faults())).collect();
    assert_eq!(run, [("IFC101", 1)]);
}

#[test]
fn nothing_changes_without_them() {
    let model = ifc_schema::open("tests/data/level-crossing-faulty.ifc").unwrap();
    let (plain, with) = (model.validate(), model.validate_with(&options()));
    assert!(plain.outcomes().is_empty());
    assert!(with.findings().iter().filter(|it| it.kind() != FindingKind::Normative).eq(plain.findings()));
}
