//! The EXPRESS cases. That the `accept` cases build is shown by this package building.

use std::fs;

use express_parser::{Severity, Sources};
use express_runtime::{ReadOptions, UntypedModel, ValidateOptions};

#[test]
fn each_faulty_schema_gets_one_error_at_its_fault() {
    let paths: Vec<_> = fs::read_dir("cases/reject").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() > 40);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let (lines, claim) =
            text.lines().next().unwrap().strip_prefix("-- error: line ").unwrap().split_once(", ").unwrap();
        let (first, last) = lines.split_once('-').unwrap_or((lines, lines));
        let diagnostics = express_parser::check(Sources::new().add_path(&path).unwrap()).unwrap_err();
        let errors: Vec<_> = diagnostics.iter().filter(|it| it.severity() == Severity::Error).collect();
        let [error] = errors[..] else { panic!("{}: {errors:#?}", path.display()) };
        assert!((first.parse().unwrap()..=last.parse().unwrap()).contains(&error.line()), "{error}");
        match claim.split_once(' ').unwrap() {
            ("advises", word) => assert!(error.help().is_some_and(|help| help.contains(word)), "{error}"),
            (_, word) => assert!(word == "-" || error.message().to_lowercase().contains(word), "{error}"),
        }
    }
}

#[test]
fn each_doubtful_schema_gets_one_warning_at_its_slip() {
    let paths: Vec<_> = fs::read_dir("cases/warn").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(paths.len() > 2);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let line: usize = text.lines().next().unwrap().strip_prefix("-- warning: line ").unwrap().parse().unwrap();
        let checked = express_parser::check(Sources::new().add_path(&path).unwrap()).unwrap();
        let lines: Vec<usize> = checked.warnings().iter().map(|warning| warning.line()).collect();
        assert_eq!(lines, [line], "{}", path.display());
    }
}

#[test]
fn each_model_breaks_exactly_the_listed_rules() {
    assert!(conformance::cases::EVALUATED.len() > 6);
    for &(name, schema) in conformance::cases::EVALUATED {
        let model = UntypedModel::open(format!("cases/eval/{name}.stp"), &[schema], &ReadOptions::new()).unwrap();
        let row = |it: &express_runtime::Finding| {
            format!(
                "{}\t{}\t{}",
                it.kind(),
                it.name().unwrap_or("-"),
                it.instance().map_or("-".to_owned(), |number| format!("#{number}"))
            )
        };
        let mut found: Vec<_> =
            model.validate_with(ValidateOptions::new().max_steps(1_000_000)).errors().map(row).collect();
        let key = fs::read_to_string(format!("cases/eval/{name}.tsv")).unwrap();
        let mut missing: Vec<_> = key.lines().skip(1).collect();
        // A finding that is given twice must be listed twice.
        missing.retain(|row| found.iter().position(|it| it == row).map(|position| found.remove(position)).is_none());
        assert!(missing.is_empty() && found.is_empty(), "{name}: missing {missing:?}, unexpected {found:?}");
    }
}
