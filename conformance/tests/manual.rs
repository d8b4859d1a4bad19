//! What the manual shows and is no doctest.

use std::fs;

fn page(path: &str) -> String {
    fs::read_to_string(format!("../{path}")).unwrap()
}

fn block<'a>(page: &'a str, language: &str) -> &'a str {
    page.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_readme_quotes_a_schema_and_its_compiled_bindings() {
    let readme = page("README.md");
    assert_eq!(block(&readme, "express"), fs::read_to_string("schemas/site.exp").unwrap());

    let bare = |code: &str| {
        let lines = code.lines().filter(|line| !line.trim_start().starts_with("///"));
        lines.flat_map(str::split_whitespace).collect::<String>().replace(",}", "}")
    };
    let read = |module| fs::read_to_string(format!("{}/site/{module}.rs", env!("OUT_DIR"))).unwrap();
    let compiled = bare(&["types", "entities", "rules"].map(read).concat());
    let (_, own_schema) = readme.split_once("```express").unwrap();
    for item in block(own_schema, "rust,ignore").split("\n\n") {
        assert!(compiled.contains(&bare(item)), "{item}");
    }
    assert_eq!(conformance::site::SCHEMA.rule_names().filter(|name| name == "zone.labelled").count(), 1);
}

#[test]
fn every_diagnostic_code_is_listed() {
    let page = page("docs/diagnostics.md");
    let is_code = |cell: &&str| cell.len() == 5 && cell[1..].parse::<u16>().is_ok() && cell.starts_with(['E', 'W']);
    let listed: Vec<_> =
        page.lines().filter_map(|line| line.split('|').nth(1).map(str::trim)).filter(is_code).collect();
    assert_eq!(listed, express_parser::__private::Code::ALL);
}

#[test]
fn every_feature_of_the_runtime_and_of_ifc_schema_is_documented() {
    for (package, manual) in [("runtime", "runtime/src/lib.rs"), ("ifc-schema", "docs/releases.md")] {
        let (manifest, manual) = (page(&format!("{package}/Cargo.toml")), page(manual));
        let features = manifest.split_once("[features]").unwrap().1.split_once("\n[").unwrap().0;
        let names: Vec<_> = features.lines().filter_map(|line| Some(line.split_once(" = [")?.0)).collect();
        assert!(names.len() > 5);
        for name in names.into_iter().filter(|name| *name != "default" && !name.starts_with("__")) {
            assert!(manual.contains(&format!("`{name}`")), "{package}: {name}");
        }
    }
}

#[test]
fn the_readme_shows_a_real_report() {
    let readme = page("README.md");
    let model = conformance::site::Model::from_bytes(block(&readme, "step").to_owned()).unwrap();
    assert_eq!(block(&readme, "text").trim_end(), model.validate().to_string());
}

#[test]
fn the_readme_quotes_its_program_for_step() {
    assert!(page("examples/step/examples/readme.rs").ends_with(block(&page("README.md"), "rust,ignore")));
}

/// The page's code needs ISO's schemas, so it cannot be a doctest. It is compiled as a part of the example.
#[test]
fn the_page_on_step_quotes_its_example() {
    let bare = |code: &str| code.split_whitespace().collect::<String>();
    let files = ["build", "src/lib", "src/frame", "src/placement", "src/bin/bom", "src/bin/brep", "src/bin/write"];
    let example = bare(&files.map(|name| page(&format!("examples/step/{name}.rs"))).concat());
    let manual = page("docs/step.md");
    let blocks: Vec<_> =
        manual.split("```rust,ignore\n").skip(1).map(|rest| rest.split_once("```").unwrap().0).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        assert!(example.contains(&bare(block)), "{block}");
    }
}
