//! What is told from the spelling of a name, because no schema can be asked.
//!
//! The embedded schema knows nothing of the entity of an opaque instance but the name in the file, which is in
//! capitals. And no schema says which kind of unit goes with a measure, or when a release came out.
//! `tests/vocabulary.rs` compares these rules with each official release.

use super::{
    IfcContextDependentMeasure, IfcCountMeasure, IfcDerivedUnitEnum, IfcDescriptiveMeasure, IfcFuelProperties,
    IfcNormalisedRatioMeasure, IfcNumericMeasure, IfcPositiveRatioMeasure, IfcProductsOfCombustionProperties,
    IfcRatioMeasure, IfcSectionalAreaIntegralMeasure, IfcThermalConductivityMeasure, IfcWaterProperties, Release,
};

/// Whether an entity that has a GlobalId is a relationship.
pub fn is_relationship(entity: &str) -> bool {
    entity.starts_with("IFCREL")
}

/// Whether an entity that has a GlobalId is a type. Before IFC 4.3, the types of doors and windows can be styles.
pub fn is_type(entity: &str) -> bool {
    (entity.ends_with("TYPE") || entity.ends_with("STYLE")) && !is_relationship(entity)
}

/// The name that the type of an entity's occurrences has, if there is one.
pub fn type_of(entity: &str) -> String {
    format!("{entity}Type")
}

/// Whether an entity is a set of the properties of a material.
pub fn is_material_set(entity: &str) -> bool {
    let others = [IfcFuelProperties, IfcProductsOfCombustionProperties, IfcWaterProperties];
    entity.ends_with("MATERIALPROPERTIES") || others.iter().any(|other| other.eq_ignore_ascii_case(entity))
}

/// Currencies have no item in the enumerations of kinds of unit, so this word stands for their kind.
pub const MONETARY_UNIT: &str = "MONETARYUNIT";

/// The item of `IfcUnitEnum` or `IfcDerivedUnitEnum` for a measure. It is `None` for a type that goes with any unit.
pub fn unit_kind(measure: &str) -> Option<String> {
    match measure {
        IfcContextDependentMeasure | IfcCountMeasure | IfcDescriptiveMeasure | IfcNumericMeasure => None,
        IfcRatioMeasure | IfcNormalisedRatioMeasure | IfcPositiveRatioMeasure => None,
        IfcSectionalAreaIntegralMeasure => Some(IfcDerivedUnitEnum::SECTIONAREAINTEGRALUNIT.to_owned()),
        IfcThermalConductivityMeasure => Some(IfcDerivedUnitEnum::THERMALCONDUCTANCEUNIT.to_owned()),
        _ => {
            let stem = measure.strip_prefix("Ifc")?.strip_suffix("Measure")?;
            let stem = stem.trim_start_matches("Positive").trim_start_matches("NonNegative");
            Some(stem.to_ascii_uppercase() + "UNIT")
        }
    }
}

/// Whether `name` is `measure` or a narrower form of it, as `IfcPositiveLengthMeasure` is of `IfcLengthMeasure`.
///
/// A caller names the measure of a quantity, but the file does not, so the name need not be one of the schema's.
pub fn is_kind_of_measure(name: &str, measure: &str) -> bool {
    let name = name.to_ascii_uppercase();
    let stem = name.trim_start_matches("IFC").trim_start_matches("POSITIVE").trim_start_matches("NONNEGATIVE");
    stem.eq_ignore_ascii_case(measure.trim_start_matches("Ifc"))
}

/// Whether one schema came out before another. Their names sort in that order, without the edition after `_`.
pub fn is_earlier_release(schema: &str, other: &str) -> bool {
    schema.split('_').next() < other.split('_').next()
}

/// Whether a name in FILE_SCHEMA is that of a release before IFC4, whose drafts were called IFC2X4.
pub fn is_before_ifc4(schema: &str) -> bool {
    schema.to_ascii_uppercase().starts_with("IFC2X") && !schema.contains('4')
}

/// The names in FILE_SCHEMA of the releases that are in force.
pub const OFFICIAL_SCHEMAS: [&str; 3] = ["IFC2X3", "IFC4", "IFC4X3_ADD2"];

/// The release that a schema is, in any of its editions.
pub fn release_named(schema: &str) -> Option<Release> {
    let family = schema.split('_').next()?;
    [Release::Ifc2x3, Release::Ifc4, Release::Ifc4x3]
        .into_iter()
        .find(|&it| feature_of(it).eq_ignore_ascii_case(family))
}

/// The feature that builds a release in.
pub fn feature_of(release: Release) -> &'static str {
    match release {
        Release::Ifc2x3 => "ifc2x3",
        Release::Ifc4 => "ifc4",
        Release::Ifc4x3 => "ifc4x3",
        Release::Spatial => "spatial",
    }
}

/// The name of an entity without its prefix, as the names of sets have it.
pub fn stem(entity: &str) -> &str {
    entity.trim_start_matches("Ifc")
}
