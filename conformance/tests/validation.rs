//! Findings, waivers, and data that is made to hang or crash a validator.

use conformance::workshop::*;
use conformance::{file, open};
use express_runtime::{FindingKind, Logical, ValidateOptions, Value};

fn undecided(model: &Model, options: &ValidateOptions) -> Vec<String> {
    let report = model.validate_with(options);
    assert!(report.findings().iter().all(|finding| finding.kind() == FindingKind::Undecided), "{report}");
    report.errors().map(|finding| format!("#{} {}", finding.instance().unwrap(), finding.name().unwrap())).collect()
}

#[test]
fn the_report_groups_repeats_and_shows_what_was_read() {
    let bolts: String = (1..=7).map(|number| format!("#{number}=BOLT('m{}',$,2);\n", number.min(6))).collect();
    let model = open(&bolts);
    let report = model.validate_with(ValidateOptions::new().allow("PART.by_name"));
    let first = "error[where] bolt.thick_enough, 7 times: the rule is FALSE\n  rule: thick_enough : diameter >= 3;\n  \
                 means: Thinner bolts are not stocked.\n  - line 8, #1 bolt (name 'm1')\n      #1.diameter = 2\n";
    assert!(report.to_string().starts_with(first), "{report}");
    assert!(
        report
            .to_string()
            .ends_with("  and 2 more\n\n7 errors, 0 warnings, 1 waived. Checked 7 instances with 15 rule evaluations."),
        "{report}"
    );
    assert!(format!("{report:#}").contains("#7.diameter"));
    let unique = model.validate().into_iter().find(|finding| finding.kind() == FindingKind::Unique).unwrap();
    assert_eq!(
        unique.to_string(),
        "error[unique] part.by_name: line 14, #7 bolt (name 'm6'): #6 bolt has the same name"
    );
}

#[test]
fn text_from_a_file_cannot_command_a_terminal() {
    let report = open("#1=BOLT('\\X\\1B[2J\\X\\0A',$,2);\n").validate().to_string();
    assert!(report.contains(r"(name '\u{1b}[2J\n')"), "{report}");
}

#[test]
fn a_faulty_header_is_reported_and_can_be_mended() {
    let mut model =
        Model::from_bytes(file("WORKSHOP", "").replace("FILE_NAME('','',(''),(''),'','','');", "FILE_NAME('a',$,());"))
            .unwrap();
    assert_eq!(
        model.validate().errors().filter(|it| (it.kind(), it.line()) == (FindingKind::Header, Some(4))).count(),
        3
    );
    model.update_header(|header| header.time_stamp = "2026-01-05T09:00:00".to_owned());
    assert!(model.validate().findings().is_empty() && Model::new().validate().findings().is_empty());
}

#[test]
fn a_long_chain_gets_its_verdict_in_either_order() {
    const LENGTH: u64 = 20_000;
    let forward: String = (1..LENGTH).map(|number| format!("#{number}=LINK(#{});\n", number + 1)).collect();
    let backward: String = (2..=LENGTH).map(|number| format!("#{number}=LINK(#{});\n", number - 1)).collect();
    for (records, head) in [(format!("{forward}#{LENGTH}=LINK($);\n"), 1), (format!("#1=LINK($);\n{backward}"), LENGTH)]
    {
        let model = open(&records);
        assert!(model.validate().findings().is_empty());
        // This runs on the test's own small stack.
        assert_eq!(model.find::<Link>(head).unwrap().depth(), Ok(Some(LENGTH as i64)));
    }
}

#[test]
fn a_circle_is_undecided_and_never_a_pass() {
    let model = open(
        "#1=LINK(#2);\n#2=LINK(#3);\n#3=LINK(#2);\n#4=LINK($);\n#5=WALKER(#1,1);\n#6=WALKER(#4,1000000000000000);\n",
    );
    let on_links =
        (1..=3).flat_map(|number| [format!("#{number} link.by_derivation"), format!("#{number} link.by_function")]);
    let expected: Vec<_> = on_links
        .chain(["#5 walker.by_loop", "#5 walker.by_aggregate", "#6 walker.by_repetition"].map(String::from))
        .collect();
    assert_eq!(undecided(&model, ValidateOptions::new().max_steps(500_000)), expected);
    let link = model.find::<Link>(1).unwrap();
    assert_eq!(rules::link::by_function(link), Logical::Unknown);
    assert!(link.depth().unwrap_err().to_string().ends_with("run in a circle"));
    assert_eq!(rules::link::by_function(model.find::<Link>(4).unwrap()), Logical::True);
}

#[test]
fn any_number_of_threads_gives_the_same_report() {
    let record = |number: u64| match number % 3 {
        0 => format!("#{number}=LINK(#{});\n", number * 7 % 30_000 + 3),
        _ => format!("#{number}=BOLT('b{}',{}.,{});\n", number % 9000, number % 50, number % 40),
    };
    let model = open(&(1..=30_000).map(record).collect::<String>());
    let [one, four] = [1, 4].map(|threads| model.validate_with(ValidateOptions::new().threads(threads)));
    assert!(one.errors().count() > 20_000);
    assert_eq!(one, four);
}

#[test]
fn any_number_of_threads_gives_the_same_report_near_the_limit_on_steps() {
    let links: String = (2..=4200).map(|number| format!("#{number}=LINK(#{});\n", number - 1)).collect();
    let model = open(&format!("#1=LINK($);\n{links}"));
    for (steps, listed) in [(30, 200_000), (20, 10)] {
        let report = |threads| {
            model.validate_with(ValidateOptions::new().threads(threads).max_steps(steps).max_findings(listed))
        };
        let one = report(1);
        assert!(!one.is_valid() && one.count(express_runtime::Severity::Error) < 8000);
        assert!([2, 3].into_iter().all(|threads| report(threads) == one));
    }
}

#[test]
fn checks_on_the_whole_model_are_counted_whether_or_not_they_are_listed() {
    use express_runtime::{Checks, Severity};

    let mut model = conformance::shapes::Model::new();
    for name in ["a", "b", "c"] {
        model.insert(conformance::shapes::Point::of(name, [0, 0, 0])).unwrap();
    }
    let mut checks = Checks::new("Ours");
    for name in ["First", "Second", "Allowed", "Skipped"] {
        checks.add(name, Severity::Warning, "No point exists.", |model, faults| {
            for point in model.instances() {
                faults.report(&[point], "it exists");
            }
        });
    }
    checks.add("Idle", Severity::Error, "Nothing.", |_, faults| faults.not_run("for other models"));
    let mut options = ValidateOptions::new();
    let report = model.validate_with(options.checks(checks).max_findings(4).allow("Allowed").skip("Skipped"));
    assert_eq!((report.findings().len(), report.count(Severity::Warning), report.waived()), (4, 6, 3));
    let summary = "Ours
  warning First  3x  No point exists.
  warning Second 3x  No point exists.
  Of 5 rules: 2 broken, 0 passed, 3 not run.
  Not run (waived): Allowed, Skipped
  Not run (for other models): Idle

warning[check] First, 3 times: it exists";
    assert!(report.to_string().starts_with(summary), "{report}");
}

#[test]
fn an_own_check_joins_the_report_and_can_be_skipped_by_a_pattern() {
    let (model, mut options) = (open("#1=BOLT('a',$,4);\n#2=BOLT('b',$,8);\n"), ValidateOptions::new());
    options.check::<conformance::workshop::Bolt>("Shop.Thick", |bolt| bolt.diameter() == Ok(8));
    let report = model.validate_with(&options);
    assert_eq!(
        report.errors().map(|it| (it.name(), it.instance())).collect::<Vec<_>>(),
        [(Some("Shop.Thick"), Some(1))]
    );
    assert!(model.validate_with(options.skip("shop.*")).is_valid());
}

#[test]
fn findings_past_the_limit_are_counted() {
    let records: String = (1..=9).map(|at| format!("#{at}=BOLT('{at}',$,1);\n")).collect();
    let report = open(&records).validate_with(ValidateOptions::new().max_findings(2));
    assert_eq!((report.findings().len(), report.count(express_runtime::Severity::Error)), (2, 9));
}

#[test]
fn a_short_record_is_reported_once() {
    assert_eq!(open("#1=SAMPLE(1);\n").validate().findings().len(), 1);
}

#[test]
fn elements_by_position_are_those_of_the_whole_value() {
    let model =
        open("#1=BOLT('m',$,2);#2=OTHER((1.5,#1,#9,(2,3),.T.,$,A(1.)),(),*,#1,.U.,'t',1);#3=BOLT(.T.,(#2),4.);");
    for instance in model.instances() {
        for (position, (_, value)) in instance.values().enumerate() {
            let elements = value.into_elements();
            let plain_number = |it: &Value| it.as_f64().filter(|_| it == it.untyped());
            assert!(instance.numbers_at(position).eq(elements.iter().map(plain_number)), "{instance}");
            assert!(instance.instances_at(position).eq(elements.iter().map(Value::as_instance)), "{instance}");
        }
        assert_eq!(instance.numbers_at(7).len(), 0);
    }
    assert_eq!(model.instance(2).unwrap().numbers_at(0).len(), 7);
}
