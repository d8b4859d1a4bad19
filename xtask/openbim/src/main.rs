//! Validates one model with every rule of its schema, and prints each broken rule with its instance.

use ifc_model::Codec;
use ifc_validate::express::ExpressRules;
use ifc_validate::{Budget, Path, Severity, ValidateOptions, validate_with_options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [release, schema_file, model] = &arguments[..] else {
        return Err("usage: openbim-peer ifc2x3|ifc4 SCHEMA.exp MODEL.ifc".into());
    };
    let schema = if release == "ifc2x3" { ifc_schema::ifc2x3() } else { ifc_schema::ifc4() };
    let rules = ExpressRules::parse_bytes(&std::fs::read(schema_file)?, schema)?;
    let model = ifc_step::StepCodec.read_bytes(&std::fs::read(model)?)?;
    let options = ValidateOptions::new().express(&rules).inverse_cardinality(true).budget(Budget::UNLIMITED);
    let report = validate_with_options(&model, schema, &options);
    for finding in report.findings().iter().filter(|it| it.severity == Severity::Error && rules.covers(&it.rule)) {
        if let Path::Entity(entity) | Path::Attribute { entity, .. } = &finding.path {
            println!("{} {entity}", finding.rule);
        }
    }
    // Freeing the model is not timed.
    std::mem::forget(model);
    Ok(())
}
