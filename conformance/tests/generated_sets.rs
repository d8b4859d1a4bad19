//! Sets of schemas with partial imports, as `cargo xtask fuzz-rules` makes them.
#![deny(warnings)]

use express_codegen::Config;
use express_parser::Sources;
use express_tools::{FlattenOptions, flatten};
use fuzz_rules::sets::judge::judge;

/// The bindings of the sets and of their long forms.
pub mod sets {
    express_runtime::include_schema!("sets");
}

#[test]
fn a_long_form_finds_what_its_source_finds() {
    for &(seed, source, long) in sets::ALL {
        let judgement = judge(seed, source, long);
        let differences: Vec<_> = judgement.differences.into_iter().map(|difference| difference.message).collect();
        assert!(differences.is_empty(), "{}", differences.join("\n"));
        assert!(judgement.decided > 20, "seed {seed}");
    }
}

#[test]
fn the_long_form_of_another_set_is_noticed() {
    let [(seed, source, _), (_, _, other), ..] = *sets::ALL else { panic!("there are several sets") };
    assert!(!judge(seed, source, other).differences.is_empty());
}

#[test]
fn each_schema_of_a_set_gives_bindings_and_a_long_form() {
    for seed in 0..60 {
        let schemas = fuzz_rules::sets::schemas(seed);
        let checked = express_parser::check(Sources::new().add("set.exp", &schemas));
        let checked = checked.unwrap_or_else(|errors| panic!("seed {seed}: {}", errors[0]));
        for name in checked.schema_names() {
            if let Err(error) = flatten(&checked, FlattenOptions::new().schema(name)) {
                panic!("seed {seed}, {name}: {error}");
            }
        }
        let name = checked.schema_names().nth(seed as usize % 5).unwrap();
        if let Err(error) = Config::new().source("set.exp", &schemas).schema(name).generate() {
            panic!("seed {seed}, {name}: {error}");
        }
    }
}
