//! Writes the manual's list of the rules from their table.

use std::fmt::Write;

use super::rules::{Body, RULES};
use crate::vocabulary::spelling;

const PAGE: &str = "../docs/normative-rules.md";
const COMMAND: &str = "BLESS=1 cargo test -p ifc-schema --features normative --lib";

fn page() -> String {
    let mut page = format!(
        "<!-- @generated from ifc-schema/src/normative/rules.rs by `{COMMAND}`. -->\n\n# The list of normative rules\n\n\
         [The page on these rules](normative.md) says how to run them.\n\n\
         | Code | Severity | Releases | Needs | Meaning |\n|---|---|---|---|---|\n"
    );
    for rule in &RULES {
        let releases: Vec<_> = rule.releases.iter().map(|&release| spelling::feature_of(release)).collect();
        let releases = if releases.len() == 3 { "all".to_owned() } else { releases.join(", ") };
        let needs = match rule.body {
            Body::Header(_) | Body::AnyBindings(_) => "nothing".to_owned(),
            Body::Official(_) => "the release".to_owned(),
            Body::Sets(_) => "the release and `sets`".to_owned(),
            Body::Lacking(need) => format!("**not built**: {need}"),
        };
        writeln!(page, "| {} | {} | {releases} | {needs} | {} |", rule.code, rule.severity, rule.meaning).unwrap();
    }
    page
}

#[test]
fn the_manual_lists_the_rules_as_their_table_has_them() {
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    let present = std::fs::read_to_string(PAGE).unwrap().replace("\r\n", "\n");
    assert!(present == page(), "{PAGE} is out of date; run `{COMMAND}`");
}
