//! What a release still declares, but no longer wants written.

use super::Judge;
use super::wording::{Quoted, brief};
use crate::vocabulary::{
    Attribute, Ifc2DCompositeCurve, IfcBeamStandardCase, IfcBuilding, IfcBuildingElementProxy,
    IfcBuildingElementProxyTypeEnum, IfcBuildingStorey, IfcBuildingSystem, IfcCableCarrierFitting,
    IfcCableCarrierFittingType, IfcCableCarrierFittingTypeEnum, IfcChangeActionEnum, IfcCivilElement,
    IfcCivilElementType, IfcColumnStandardCase, IfcConnectionPortGeometry, IfcDoorLiningProperties,
    IfcDoorPanelProperties, IfcDoorStandardCase, IfcDoorStyle, IfcElectricDistributionBoard,
    IfcElectricDistributionBoardType, IfcElectricalElement, IfcEnergyConversionDevice, IfcEquipmentElement,
    IfcFaceBasedSurfaceModel, IfcFillAreaStyleHatching, IfcFireSuppressionTerminal, IfcFireSuppressionTerminalType,
    IfcFireSuppressionTerminalTypeEnum, IfcFlowController, IfcFlowFitting, IfcFlowMovingDevice, IfcFlowSegment,
    IfcFlowStorageDevice, IfcFlowTerminal, IfcFlowTreatmentDevice, IfcGeographicElement, IfcGeographicElementType,
    IfcGeographicElementTypeEnum, IfcMaterialClassificationRelationship, IfcMaterialList, IfcMemberStandardCase,
    IfcOpeningStandardCase, IfcOrganization, IfcOwnerHistory, IfcPermeableCoveringProperties, IfcPerson, IfcPile,
    IfcPlateStandardCase, IfcPostalAddress, IfcPresentationStyleAssignment, IfcProductRepresentation, IfcPropertySet,
    IfcProxy, IfcReinforcingElement, IfcRelAssigns, IfcRelAssociates, IfcRelConnectsPortToElement,
    IfcRelCoversBldgElements, IfcRelCoversSpaces, IfcRelServicesBuildings, IfcRepresentation, IfcRepresentationContext,
    IfcShapeRepresentation, IfcSite, IfcSlabElementedCase, IfcSlabStandardCase, IfcSpace, IfcSpaceType,
    IfcSpaceTypeEnum, IfcStairFlight, IfcSurfaceStyleRendering, IfcSurfaceTexture, IfcTelecomAddress, IfcTendon,
    IfcTendonType, IfcTextLiteral, IfcTextureCoordinateGenerator, IfcTrapeziumProfileDef, IfcWall,
    IfcWallElementedCase, IfcWallStandardCase, IfcWallType, IfcWallTypeEnum, IfcWindowLiningProperties,
    IfcWindowPanelProperties, IfcWindowStandardCase, IfcWindowStyle, Release,
};
use crate::{Value, read};

/// What one release deprecates.
struct Deprecated {
    /// Their subtypes are not deprecated with them.
    entities: &'static [&'static str],
    /// These entities may have instances only through their subtypes.
    too_general: &'static [&'static str],
    attributes: &'static [Attribute],
    /// An attribute must not have these items or texts.
    values: &'static [(Attribute, &'static [&'static str])],
}

const DRAUGHTING: (Attribute, &[&str]) = (IfcPropertySet::Name, &["Pset_Draughting"]);

#[rustfmt::skip]
const GENERAL_FLOW_ELEMENTS: &[&str] = &[
    IfcEnergyConversionDevice, IfcFlowController, IfcFlowFitting, IfcFlowMovingDevice, IfcFlowSegment,
    IfcFlowStorageDevice, IfcFlowTerminal, IfcFlowTreatmentDevice,
];

const IN_IFC2X3: Deprecated = Deprecated {
    entities: &[
        Ifc2DCompositeCurve,
        IfcConnectionPortGeometry,
        IfcElectricalElement,
        IfcEquipmentElement,
        IfcTextLiteral,
    ],
    too_general: &[IfcProductRepresentation, IfcRelAssociates, IfcRepresentation, IfcRepresentationContext],
    attributes: &[IfcFillAreaStyleHatching::PointOfReferenceHatchLine],
    values: &[
        (IfcOwnerHistory::ChangeAction, &[IfcChangeActionEnum::MODIFIEDADDED, IfcChangeActionEnum::MODIFIEDDELETED]),
        DRAUGHTING,
    ],
};

const WALLS_IN_IFC4: &[&str] = &[IfcWallTypeEnum::ELEMENTEDWALL, IfcWallTypeEnum::POLYGONAL, IfcWallTypeEnum::STANDARD];

#[rustfmt::skip]
const IN_IFC4: Deprecated = Deprecated {
    entities: &[
        IfcBeamStandardCase, IfcColumnStandardCase, IfcDoorStandardCase, IfcDoorStyle, IfcFaceBasedSurfaceModel,
        IfcMaterialClassificationRelationship, IfcMaterialList, IfcMemberStandardCase, IfcOpeningStandardCase,
        IfcPlateStandardCase, IfcPresentationStyleAssignment, IfcProxy, IfcRelCoversBldgElements, IfcRelCoversSpaces,
        IfcSlabElementedCase, IfcSlabStandardCase, IfcTextLiteral, IfcWallElementedCase, IfcWallStandardCase,
        IfcWindowStandardCase, IfcWindowStyle,
    ],
    too_general: GENERAL_FLOW_ELEMENTS,
    attributes: &[
        IfcDoorLiningProperties::ShapeAspectStyle, IfcDoorPanelProperties::ShapeAspectStyle,
        IfcFillAreaStyleHatching::PointOfReferenceHatchLine, IfcReinforcingElement::SteelGrade,
        IfcRelAssigns::RelatedObjectsType, IfcStairFlight::NumberOfRisers, IfcStairFlight::NumberOfTreads,
        IfcStairFlight::RiserHeight, IfcStairFlight::TreadLength, IfcTendon::AnchorageSlip, IfcTendon::CrossSectionArea,
        IfcTendon::FrictionCoefficient, IfcTendon::MinCurvatureRadius, IfcTendon::NominalDiameter, IfcTendon::PreStress,
        IfcTendon::TensionForce, IfcTendonType::CrossSectionArea, IfcTendonType::NominalDiameter,
        IfcTendonType::SheathDiameter, IfcWindowLiningProperties::ShapeAspectStyle,
        IfcWindowPanelProperties::ShapeAspectStyle,
    ],
    values: &[(IfcWall::PredefinedType, WALLS_IN_IFC4), (IfcWallType::PredefinedType, WALLS_IN_IFC4), DRAUGHTING],
};

const PROVISIONS: &[&str] =
    &[IfcBuildingElementProxyTypeEnum::PROVISIONFORSPACE, IfcBuildingElementProxyTypeEnum::PROVISIONFORVOID];
const FITTINGS: &[&str] = &[
    IfcCableCarrierFittingTypeEnum::CROSS,
    IfcCableCarrierFittingTypeEnum::REDUCER,
    IfcCableCarrierFittingTypeEnum::TEE,
];
const TERMINALS: &[&str] = &[IfcFireSuppressionTerminalTypeEnum::SPRINKLERDEFLECTOR];
const BORINGS: &[&str] = &[IfcGeographicElementTypeEnum::SOIL_BORING_POINT];
const SPACES: &[&str] = &[IfcSpaceTypeEnum::EXTERNAL, IfcSpaceTypeEnum::INTERNAL];
const WALLS: &[&str] = &[IfcWallTypeEnum::POLYGONAL, IfcWallTypeEnum::STANDARD];

#[rustfmt::skip]
const IN_IFC4X3: Deprecated = Deprecated {
    entities: &[
        IfcBuildingSystem, IfcCivilElement, IfcCivilElementType, IfcDoorLiningProperties, IfcDoorPanelProperties,
        IfcElectricDistributionBoard, IfcElectricDistributionBoardType, IfcFaceBasedSurfaceModel,
        IfcMaterialClassificationRelationship, IfcMaterialList, IfcPermeableCoveringProperties, IfcPostalAddress,
        IfcRelConnectsPortToElement, IfcRelCoversBldgElements, IfcRelCoversSpaces, IfcRelServicesBuildings,
        IfcTelecomAddress, IfcTextLiteral, IfcTrapeziumProfileDef, IfcWallStandardCase, IfcWindowLiningProperties,
        IfcWindowPanelProperties,
    ],
    too_general: GENERAL_FLOW_ELEMENTS,
    attributes: &[
        IfcBuilding::BuildingAddress, IfcBuilding::ElevationOfRefHeight, IfcBuilding::ElevationOfTerrain,
        IfcBuildingStorey::Elevation, IfcFillAreaStyleHatching::PointOfReferenceHatchLine, IfcOrganization::Addresses,
        IfcPerson::Addresses, IfcPile::ConstructionType, IfcReinforcingElement::SteelGrade,
        IfcRelAssigns::RelatedObjectsType, IfcSite::LandTitleNumber, IfcSite::SiteAddress,
        IfcStairFlight::NumberOfRisers, IfcStairFlight::NumberOfTreads, IfcStairFlight::RiserHeight,
        IfcStairFlight::TreadLength, IfcSurfaceStyleRendering::DiffuseTransmissionColour,
        IfcSurfaceStyleRendering::ReflectionColour, IfcSurfaceStyleRendering::TransmissionColour,
        IfcSurfaceTexture::Parameter, IfcTendon::CrossSectionArea, IfcTendon::NominalDiameter,
        IfcTextureCoordinateGenerator::Parameter,
    ],
    values: &[
        (IfcBuildingElementProxy::PredefinedType, PROVISIONS),
        (IfcCableCarrierFitting::PredefinedType, FITTINGS), (IfcCableCarrierFittingType::PredefinedType, FITTINGS),
        (IfcFireSuppressionTerminal::PredefinedType, TERMINALS),
        (IfcFireSuppressionTerminalType::PredefinedType, TERMINALS),
        (IfcGeographicElement::PredefinedType, BORINGS), (IfcGeographicElementType::PredefinedType, BORINGS),
        (IfcSpace::PredefinedType, SPACES), (IfcSpaceType::PredefinedType, SPACES),
        (IfcWall::PredefinedType, WALLS), (IfcWallType::PredefinedType, WALLS),
        (IfcShapeRepresentation::RepresentationType, &["PointCloud"]),
        DRAUGHTING,
    ],
};

pub fn are_absent(judge: &mut Judge) {
    let deprecated = match judge.release {
        Release::Ifc2x3 => IN_IFC2X3,
        Release::Ifc4 => IN_IFC4,
        _ => IN_IFC4X3,
    };
    for entity in deprecated.entities {
        for instance in judge.exactly(entity) {
            judge.report_resource(&[instance], format_args!("{entity} is deprecated"));
        }
    }
    for entity in deprecated.too_general {
        for instance in judge.exactly(entity) {
            judge.report_resource(
                &[instance],
                format_args!("a plain {entity} is deprecated, in favour of its subtypes"),
            );
        }
    }
    for &attribute in deprecated.attributes {
        for instance in judge.all(attribute.entity) {
            let value = read::value(instance, attribute);
            if value != Value::Unset && value.as_str() != Some("") {
                let message =
                    format_args!("its {} is {}, but is deprecated and must be unset", attribute.name, brief(value));
                judge.report_resource(&[instance], message);
            }
        }
    }
    for &(attribute, values) in deprecated.values {
        for instance in judge.all(attribute.entity) {
            let found = read::text(instance, attribute).or_else(|| read::item(instance, attribute));
            if found.is_some_and(|it| values.contains(&it)) {
                let message = format_args!("its {} is {}, which is deprecated", attribute.name, Quoted(found));
                judge.report_resource(&[instance], message);
            }
        }
    }
}
