//! The generator's options for IFC, so that `ifc-schema`, `expressc` and a user's build script agree.

use std::path::Path;

use express_codegen::Config;
use express_parser::ir::Unit;

use crate::{Error, Release, SPATIAL, faulty_rules};

/// The entities of the spatial schema that have subtypes outside it. Their supertypes follow.
const OPEN_ENTITIES: [&str; 23] = [
    "IfcAddress",
    "IfcConnectionGeometry",
    "IfcElement",
    "IfcElementType",
    "IfcExtendedProperties",
    "IfcExternalInformation",
    "IfcExternalReference",
    "IfcMaterialDefinition",
    "IfcObjectPlacement",
    "IfcPreDefinedPropertySet",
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
    "IfcShapeModel",
    "IfcSystem",
    "IfcTypeProduct",
];

/// The attributes and rules of the spatial schema that are new in IFC 4.3, or were of another type before it.
const NEW_IN_IFC4X3: &[&str] = &[
    "IfcBuildingSystem.CorrectPredefinedType",
    "IfcDerivedUnit.Name",
    "IfcDistributionSystem.CorrectPredefinedType",
    "IfcQuantityCount.CountValue",
];

/// The same for IFC4. IFC2X3 has the other rules too, mostly under other labels.
const NEW_IN_IFC4: &[&str] = &[
    "*.UniquePropertySetNames",
    "*.UniqueQuantityNames",
    "IfcClassification.Description",
    "IfcClassification.EditionDate",
    "IfcClassification.ReferenceTokens",
    "IfcClassification.Specification",
    "IfcClassificationReference.Description",
    "IfcClassificationReference.Sort",
    "IfcCompoundPlaneAngleMeasure.*InRange",
    "IfcDoorLiningProperties.LiningToPanelOffsetX",
    "IfcDoorLiningProperties.LiningToPanelOffsetY",
    "IfcDoorLiningProperties.WR31",
    "IfcDoorLiningProperties.WR32",
    "IfcMonetaryUnit.Currency",
    "IfcOwnerHistory.CorrectChangeAction",
    "IfcPerson.ValidSetOfNames",
    "IfcPropertyBoundedValue.SetPointValue",
    "IfcPropertyTableValue.CurveInterpolation",
    "IfcQuantityArea.Formula",
    "IfcQuantityCount.Formula",
    "IfcQuantityLength.Formula",
    "IfcQuantityTime.Formula",
    "IfcQuantityVolume.Formula",
    "IfcQuantityWeight.Formula",
    "IfcRelAssigns.RelatedObjectsType",
    "IfcRelDefinesByProperties.NoRelatedTypeObject",
    "IfcSpace.Correct*",
    "IfcSpaceType.CorrectPredefinedType",
    "IfcSpaceType.LongName",
    "IfcWindowLiningProperties.LiningOffset",
    "IfcWindowLiningProperties.LiningToPanelOffsetX",
    "IfcWindowLiningProperties.LiningToPanelOffsetY",
    "IfcWindowLiningProperties.WR31",
    "IfcZone.LongName",
];

const TEMPLATES: [(&str, &str); 3] = [
    ("spatial-containment.md", include_str!("../concepts/spatial-containment.md")),
    ("spatial-decomposition.md", include_str!("../concepts/spatial-decomposition.md")),
    ("spatial-interference-with-zones.md", include_str!("../concepts/spatial-interference-with-zones.md")),
];

/// A generator that is set up for the embedded schema, which then opens any IFC2X3, IFC4 or IFC4X3 file.
///
/// The argument for `include_schema!` is `"ifc4x3_add2"`.
pub fn spatial_config() -> Config {
    let mut config = Config::new();
    config
        .source("spatial.exp", SPATIAL)
        .partial(OPEN_ENTITIES)
        .siblings(["IFC4", "IFC2X3"])
        .editions(["IFC2X*", "IFC4*"])
        .file_ending("ifc")
        .xml(crate::xml::settings("IFC4X3"));
    config.lacking(&["IFC2X*", "IFC4", "IFC4_*", "IFC4RC*", "IFC4X1*", "IFC4X2*"], NEW_IN_IFC4X3);
    config.lacking(&["IFC2X", "IFC2X_*", "IFC2X2*", "IFC2X3*"], NEW_IN_IFC4);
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
        config.editions(near_editions(&self.schema)).file_ending("ifc").xml(crate::xml::settings(&self.schema));
        config.file(path).warnings(false).tailored(tailor).notice(format!(
            "\nThe schema {} and its documentation are copyright buildingSMART International Limited,\n\
             and are licensed under CC BY-ND 4.0: https://creativecommons.org/licenses/by-nd/4.0/",
            self.schema
        ));
        Ok(config)
    }
}

/// Patterns for the withdrawn releases, candidates and drafts that are nearest to a release.
fn near_editions(schema: &str) -> Vec<String> {
    let stem = schema.split('_').next().unwrap_or(schema);
    let others: &[_] = match stem {
        "IFC2X3" => &["IFC2X", "IFC2X_*", "IFC2X2*"],
        // IFC2X4 was the name of IFC4's drafts, and IFC4X1 only adds alignments.
        "IFC4" => &["IFC2X4*", "IFC4X1*"],
        "IFC4X3" => &["IFC4X2*"],
        _ => &[],
    };
    [format!("{stem}_*"), format!("{stem}RC*")].into_iter().chain(others.iter().map(|&it| it.to_owned())).collect()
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
