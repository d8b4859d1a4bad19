//! The generator's options for IFC, so that `ifc-schema`, `expressc` and a user's build script agree.

use std::path::Path;

use express_codegen::Config;
use express_parser::ir::Unit;

use crate::{Error, Release, SPATIAL, faulty_rules};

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
        std::fs::File::open(path).map_err(|error| Error(format!("cannot read {}: {error}", path.display())))?;
        let mut config = Config::new();
        config.file(path).warnings(false).tailored(tailor).notice(format!(
            "\nThe schema {} and its documentation are copyright buildingSMART International Limited,\n\
             and are licensed under CC BY-ND 4.0: https://creativecommons.org/licenses/by-nd/4.0/",
            self.schema
        ));
        Ok(config)
    }
}

/// The options that depend on what a release declares.
fn tailor(unit: &Unit) -> Config {
    let mut config = Config::new();
    // Before IFC4, the spatial structure elements were the only spatial elements.
    let spatial =
        if unit.find("IfcSpatialElement").is_some() { "IfcSpatialElement" } else { "IfcSpatialStructureElement" };
    for (name, template) in TEMPLATES {
        config.concept_source(name, template.replace("IfcSpatialElement", spatial));
    }
    faulty_rules::add_notes(unit, &mut config);
    config
}
