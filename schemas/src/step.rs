//! What is known of the STEP protocols beyond their schemas.

use express_codegen::Config;
use express_parser::ir::{Item, Unit};

/// Nearly every export breaks these global rules. They are evaluated as written, and their findings get a note.
/// Each row has the rule, a word of its text that shows the cause, and the note.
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

/// The object identifiers that files give for these protocols, whose long forms often do not state one.
const IDENTIFIERS: [(&str, &str); 2] = [
    ("automotive_design", "1 0 10303 214 1 1 1 1"),
    ("ap242_managed_model_based_3d_engineering_mim_lf", "1 0 10303 442 1 1 4"),
];

/// Files give these names to the second edition of AP203, which AP214 and AP242 have nearly all of.
const AP203_SECOND_EDITION: [&str; 2] = [
    "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF",
    "CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF",
];

/// A generator that is set up for a STEP protocol, whose schema you add with [`Config::file`].
///
/// The findings of the published rules that nearly every export breaks get a note that says so. The bindings of AP214
/// and AP242 also read the files of AP203's second edition, and give a new file the usual object identifier if the
/// schema states none. For any other schema it is the same as [`Config::new`].
///
/// ```
/// let schema = "SCHEMA automotive_design; END_SCHEMA;";
/// let generated = express_schemas::step_config().source("ap214.exp", schema).generate()?;
/// assert!(generated.files().any(|(_, text)| text.contains("1 0 10303 214 1 1 1 1")));
/// # Ok::<(), express_codegen::Error>(())
/// ```
pub fn step_config() -> Config {
    let mut config = Config::new();
    config.tailored(tailor);
    config
}

/// The options that depend on what the schema declares.
fn tailor(unit: &Unit) -> Config {
    let mut config = Config::new();
    if let Some((_, identifier)) = IDENTIFIERS.iter().find(|(name, _)| unit.schema_name().eq_ignore_ascii_case(name)) {
        config.object_identifier(*identifier).siblings(AP203_SECOND_EDITION);
    }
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
