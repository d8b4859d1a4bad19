//! Published STEP rules that nearly every export breaks. They are evaluated as written, and their findings get a note.

use express_codegen::Config;
use express_parser::ir::{Item, Unit};

/// A global rule, a word of its text that shows the cause, and the note.
const STRICT_RULES: [(&str, &str, &str); 3] = [
    (
        "application_protocol_definition_required",
        "'AUTOMOTIVE_DESIGN_LF'",
        "Nearly every export breaks this rule: it wants the schema's name as AUTOMOTIVE_DESIGN_LF, and writers give \
         automotive_design.",
    ),
    (
        "product_requires_id_owner",
        "'ID OWNER'",
        "Nearly every export breaks this rule: it wants an organization in the role of id owner for each part, and \
         few writers give one.",
    ),
    (
        "subtype_mandatory_founded_item",
        "COMPOSITE_CURVE_SEGMENT",
        "Nearly every export with colours breaks this rule: styles are founded items too, and its list of subtypes \
         leaves them out.",
    ),
];

/// The notes for those of the rules that `unit` has.
pub fn step_notes(unit: &Unit) -> Config {
    let mut config = Config::new();
    for head in unit.algorithms().map(|id| unit.program.head(Item::Algorithm(id))) {
        let has = |word: &str| unit.program.text(head.span).to_ascii_uppercase().contains(word);
        if let Some((name, _, note)) =
            STRICT_RULES.iter().find(|(name, word, _)| head.name.eq_ignore_ascii_case(name) && has(word))
        {
            config.rule_note(*name, *note);
        }
    }
    config
}
