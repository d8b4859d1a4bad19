//! A few of the programs that `cargo xtask fuzz-rules` makes. That they compile without a warning is shown by this
//! test building.
#![deny(warnings)]

use fuzz_rules::Program;
use fuzz_rules::judge::{Bindings, judge};

/// The bindings of the programs.
pub mod programs {
    express_runtime::include_schema!("programs");
}

#[test]
fn plain_and_optimised_code_agree_and_so_do_twins() {
    let mut schema_counts = Vec::new();
    for &(seed, bindings) in programs::ALL {
        let program = Program::new(seed, 0);
        // The largest model is left to the long runs, where the runtime is an optimised build.
        for model in program.models().into_iter().filter(|model| !model.name.ends_with("-50")) {
            let judgement = judge(bindings, &model.name, &model.text());
            let differences: Vec<_> = judgement.differences.into_iter().map(|difference| difference.message).collect();
            assert!(differences.is_empty(), "seed {seed}, {}:\n{}", model.name, differences.join("\n"));
            assert!(judgement.decided > judgement.undecided, "seed {seed}, {}", model.name);
        }
        schema_counts.push(program.schema().matches("END_SCHEMA").count());
    }
    schema_counts.sort_unstable();
    assert_eq!(schema_counts, [1, 2, 3]);
}

#[test]
fn a_difference_is_noticed() {
    // Programs of two seeds have cases of the same names, which compute other things.
    let [(seed, own), (_, other), ..] = *programs::ALL else { panic!("there are several programs") };
    let model = &Program::new(seed, 0).models()[0];
    let mixed = Bindings { optimized: other.optimized, ..own };
    assert!(judge(mixed, &model.name, &model.text()).differences.iter().any(|it| it.case.is_some()));
}

#[test]
fn a_case_shrinks_to_next_to_nothing() {
    let program = Program::new(3, 6);
    let is_legal = |case: &fuzz_rules::Case| {
        let schema = program.with_cases(vec![case.clone()]).schema();
        express_parser::check(express_parser::Sources::new().add("generated.exp", schema)).is_ok()
    };
    let lines = |cases| program.with_cases(cases).schema().lines().count();
    let mut case = program.cases[5].clone();
    while let Some(smaller) = case.simplifications().into_iter().find(is_legal) {
        case = smaller;
    }
    assert!(
        lines(vec![case]) < lines(Vec::new()) + 45 && lines(vec![program.cases[5].clone()]) > lines(Vec::new()) + 45
    );
}
