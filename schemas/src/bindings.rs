//! The generator's options for IFC, so that `ifc-schema`, `expressc` and a user's build script agree.

use std::path::Path;

use express_codegen::Config;

use crate::{Error, Release, SPATIAL};

/// The entities of the spatial schema that have subtypes outside it. Their supertypes follow.
const OPEN_ENTITIES: [&str; 18] = [
    "IfcAddress",
    "IfcConnectionGeometry",
    "IfcElement",
    "IfcExternalInformation",
    "IfcExternalReference",
    "IfcObjectPlacement",
    "IfcProductRepresentation",
    "IfcPropertySetDefinition",
    "IfcRelAssigns",
    "IfcRelAssociates",
    "IfcRelConnects",
    "IfcRelDecomposes",
    "IfcRelDefines",
    "IfcRepresentation",
    "IfcRepresentationContext",
    "IfcRepresentationItem",
    "IfcSystem",
    "IfcTypeProduct",
];

const TEMPLATES: [(&str, &str); 3] = [
    ("spatial-containment.md", include_str!("../concepts/spatial-containment.md")),
    ("spatial-decomposition.md", include_str!("../concepts/spatial-decomposition.md")),
    ("spatial-interference-with-zones.md", include_str!("../concepts/spatial-interference-with-zones.md")),
];

/// A published rule that does not say what it means. It is still evaluated as written.
struct FaultyRule {
    name: &'static str,
    /// Whether the rule's text, without blanks, has the fault. A new release that mends it gets no note.
    is_faulty: fn(&str) -> bool,
    note: &'static str,
}

const FAULTY_RULES: [FaultyRule; 4] = [
    FaultyRule {
        name: "IfcTransformer.CorrectTypeAssigned",
        is_faulty: |text| text.contains("IFCTRANFORMERTYPE"),
        note: "This published rule is faulty: it misspells IfcTransformerType, so every transformer that has a type breaks it.",
    },
    FaultyRule {
        name: "IfcBooleanClippingResult.FirstOperandType",
        is_faulty: |text| text.contains("IFCSWEPTDISCSOLID"),
        note: "This published rule is faulty: it misspells IfcSweptDiskSolid, so a first operand of that entity breaks it too.",
    },
    FaultyRule {
        name: "IfcAdvancedBrepWithVoids.VoidsHaveAdvancedFaces",
        is_faulty: |text| text.ends_with("=0))=0") && text.contains("NOT("),
        note: "This published rule is faulty: its test is inverted, so a void whose faces are all advanced breaks it, and any other passes.",
    },
    FaultyRule {
        name: "IfcPresentationLayerWithStyle.ApplicableOnlyToItems",
        is_faulty: |text| text.contains(".IfcMappedItem'"),
        note: "This published rule is faulty: it names its types in mixed case, and TYPEOF gives capitals, so every layer with items breaks it.",
    },
];

/// A generator that is set up for the embedded schema, which then opens any IFC4 or IFC4X3 file.
///
/// The argument for `include_schema!` is `"ifc4x3_add2"`.
pub fn spatial_config() -> Config {
    let mut config = Config::new();
    config.source("spatial.exp", SPATIAL).partial(OPEN_ENTITIES).siblings(["IFC4"]);
    TEMPLATES.into_iter().fold(&mut config, |config, (name, text)| config.concept_source(name, text));
    config
}

impl Release {
    /// A generator that is set up for this release's schema at `path`, as [`find`](Self::find) gives it: with the
    /// publisher's attribution, the spatial concept templates, and notes on the rules that are faulty.
    ///
    /// # Errors
    /// The file cannot be read.
    pub fn config(&self, path: &Path) -> Result<Config, Error> {
        let text = std::fs::read(path).map_err(|error| Error(format!("cannot read {}: {error}", path.display())))?;
        let text: String = String::from_utf8_lossy(&text).split_whitespace().collect();
        let mut config = Config::new();
        config.file(path).warnings(false).notice(format!(
            "\nThe schema {} and its documentation are copyright buildingSMART International Limited,\n\
             and are licensed under CC BY-ND 4.0: https://creativecommons.org/licenses/by-nd/4.0/",
            self.schema
        ));
        // Before IFC4, the spatial structure elements were the only spatial elements.
        let spatial =
            if text.contains("ENTITYIfcSpatialElement") { "IfcSpatialElement" } else { "IfcSpatialStructureElement" };
        for (name, template) in TEMPLATES {
            config.concept_source(name, template.replace("IfcSpatialElement", spatial));
        }
        for rule in FAULTY_RULES.iter().filter(|rule| rule_text(&text, rule.name).is_some_and(rule.is_faulty)) {
            config.rule_note(rule.name, rule.note);
        }
        Ok(config)
    }
}

/// The text of `Entity.Label` in a schema without blanks.
fn rule_text<'a>(schema: &'a str, name: &str) -> Option<&'a str> {
    let (entity, label) = name.split_once('.')?;
    let declaration =
        schema.split("END_ENTITY;").find(|declaration| declaration.contains(&format!("ENTITY{entity}SUB")))?;
    declaration.split_once(&format!("{label}:"))?.1.split(';').next()
}
