//! Profiles that are mirrored.

use super::Vector;
use crate::normative::Judge;
use crate::vocabulary::{
    Attribute, IfcCartesianTransformationOperator, IfcCartesianTransformationOperator2DnonUniform,
    IfcDerivedProfileDef, IfcDirection, IfcExtrudedAreaSolidTapered, IfcMirroredProfileDef,
    IfcRevolvedAreaSolidTapered,
};
use crate::{Instance, read};

const TAPERED_PROFILES: [Attribute; 4] = [
    IfcExtrudedAreaSolidTapered::SweptArea,
    IfcExtrudedAreaSolidTapered::EndSweptArea,
    IfcRevolvedAreaSolidTapered::SweptArea,
    IfcRevolvedAreaSolidTapered::EndSweptArea,
];

pub fn are_not_mirrored(judge: &mut Judge) {
    for profile in judge.exactly(IfcDerivedProfileDef) {
        if let Some(operator) = mirroring_operator(profile) {
            let message = format_args!("its operator {operator:?} mirrors, which only an {IfcMirroredProfileDef} may");
            judge.report_resource(&[profile, operator], message);
        }
    }
    for attribute in TAPERED_PROFILES {
        for solid in judge.all(attribute.entity) {
            let Some(profile) = read::target(solid, attribute) else { continue };
            if profile.is_a(IfcMirroredProfileDef) || mirroring_operator(profile).is_some() {
                let message = format_args!("its {} {profile:?} is mirrored, which a taper forbids", attribute.name);
                judge.report_resource(&[solid, profile], message);
            }
        }
    }
}

/// The operator of a derived profile, if its determinant is not positive.
fn mirroring_operator(profile: Instance<'_>) -> Option<Instance<'_>> {
    let operator = read::target(profile, IfcDerivedProfileDef::Operator)?;
    let axis = |attribute| Vector::of(&read::value(read::target(operator, attribute)?, IfcDirection::DirectionRatios));
    // An axis that is not given is at a right angle to the other, in the usual sense.
    let turn = match [IfcCartesianTransformationOperator::Axis1, IfcCartesianTransformationOperator::Axis2].map(axis) {
        [Some(first), Some(second)] => first.cross(second).0[2],
        _ => 1.0,
    };
    let first_scale = read::value(operator, IfcCartesianTransformationOperator::Scale).as_f64().unwrap_or(1.0);
    let second_scale = read::value(operator, IfcCartesianTransformationOperator2DnonUniform::Scale2).as_f64();
    (turn * first_scale * second_scale.unwrap_or(first_scale) <= 0.0).then_some(operator)
}
