//! What later releases renamed or merged. An entry counts only where the later release lacks the old name.

use super::{
    Attribute, IfcAsset, IfcAsymmetricIShapeProfileDef, IfcBoundaryNodeCondition, IfcBuildingElementProxy,
    IfcBurnerType, IfcClassification, IfcConstructionResource, IfcCostSchedule, IfcDistributionCircuit,
    IfcDocumentInformation, IfcDoorStyle, IfcDoorType, IfcElectricDistributionBoard, IfcElectricDistributionPoint,
    IfcElectricHeaterType, IfcElectricalCircuit, IfcElectricalElement, IfcEquipmentElement,
    IfcExtendedMaterialProperties, IfcExternalReference, IfcGasTerminalType, IfcInventory, IfcMaterialProperties,
    IfcOrganization, IfcPermit, IfcPerson, IfcPresentationStyleAssignment, IfcProcedure, IfcProjectOrder, IfcProperty,
    IfcProxy, IfcRamp, IfcReinforcingBar, IfcRoof, IfcSpace, IfcSpaceHeaterType, IfcStair, IfcStairFlight,
    IfcStructuralCurveConnection, IfcTask, IfcTransportElement, IfcWindowStyle, IfcWindowType, IfcWorkControl,
};

/// An entity that is gone, and the one that takes its place.
#[derive(Debug)]
pub struct EntityRename {
    pub old: &'static str,
    pub new: &'static str,
}

/// An attribute of an earlier release, and the one that has its value in a later release.
#[derive(Debug)]
pub struct AttributeRename {
    pub old: Attribute,
    pub new: Attribute,
}

/// An entity that is gone and has no entry here is replaced by its nearest supertype.
pub const ENTITIES: &[EntityRename] = &[
    EntityRename { old: IfcDoorStyle, new: IfcDoorType },
    EntityRename { old: IfcWindowStyle, new: IfcWindowType },
    EntityRename { old: IfcElectricHeaterType, new: IfcSpaceHeaterType },
    EntityRename { old: IfcGasTerminalType, new: IfcBurnerType },
    EntityRename { old: IfcElectricDistributionPoint, new: IfcElectricDistributionBoard },
    EntityRename { old: IfcElectricalCircuit, new: IfcDistributionCircuit },
    EntityRename { old: IfcElectricalElement, new: IfcBuildingElementProxy },
    EntityRename { old: IfcEquipmentElement, new: IfcBuildingElementProxy },
    EntityRename { old: IfcProxy, new: IfcBuildingElementProxy },
    EntityRename { old: IfcExtendedMaterialProperties, new: IfcMaterialProperties },
];

/// The entity of each of these is gone. The attribute's elements take the place of an instance, wherever it was used.
pub const DISSOLVED: &[Attribute] = &[IfcPresentationStyleAssignment::Styles];

pub const ATTRIBUTES: &[AttributeRename] = &[
    AttributeRename { old: IfcAsset::AssetID, new: IfcAsset::Identification },
    AttributeRename { old: IfcClassification::Location, new: IfcClassification::Specification },
    AttributeRename { old: IfcConstructionResource::ResourceIdentifier, new: IfcConstructionResource::Identification },
    AttributeRename { old: IfcCostSchedule::ID, new: IfcCostSchedule::Identification },
    AttributeRename { old: IfcProjectOrder::ID, new: IfcProjectOrder::Identification },
    AttributeRename { old: IfcDocumentInformation::DocumentId, new: IfcDocumentInformation::Identification },
    AttributeRename { old: IfcExtendedMaterialProperties::ExtendedProperties, new: IfcMaterialProperties::Properties },
    AttributeRename { old: IfcExternalReference::ItemReference, new: IfcExternalReference::Identification },
    AttributeRename { old: IfcInventory::InventoryType, new: IfcInventory::PredefinedType },
    AttributeRename { old: IfcOrganization::Id, new: IfcOrganization::Identification },
    AttributeRename { old: IfcPermit::PermitID, new: IfcPermit::Identification },
    AttributeRename { old: IfcPerson::Id, new: IfcPerson::Identification },
    AttributeRename { old: IfcProcedure::ProcedureID, new: IfcProcedure::Identification },
    AttributeRename { old: IfcProcedure::ProcedureType, new: IfcProcedure::PredefinedType },
    AttributeRename { old: IfcProperty::Description, new: IfcProperty::Specification },
    AttributeRename { old: IfcRamp::ShapeType, new: IfcRamp::PredefinedType },
    AttributeRename { old: IfcReinforcingBar::BarRole, new: IfcReinforcingBar::PredefinedType },
    AttributeRename { old: IfcRoof::ShapeType, new: IfcRoof::PredefinedType },
    AttributeRename { old: IfcSpace::InteriorOrExteriorSpace, new: IfcSpace::PredefinedType },
    AttributeRename { old: IfcStair::ShapeType, new: IfcStair::PredefinedType },
    AttributeRename { old: IfcStairFlight::NumberOfRiser, new: IfcStairFlight::NumberOfRisers },
    AttributeRename { old: IfcStructuralCurveConnection::Axis, new: IfcStructuralCurveConnection::AxisDirection },
    AttributeRename { old: IfcTask::TaskId, new: IfcTask::Identification },
    AttributeRename { old: IfcTransportElement::OperationType, new: IfcTransportElement::PredefinedType },
    AttributeRename { old: IfcWindowStyle::OperationType, new: IfcWindowType::PartitioningType },
    AttributeRename { old: IfcWorkControl::Identifier, new: IfcWorkControl::Identification },
    AttributeRename {
        old: IfcAsymmetricIShapeProfileDef::OverallWidth,
        new: IfcAsymmetricIShapeProfileDef::BottomFlangeWidth,
    },
    AttributeRename {
        old: IfcAsymmetricIShapeProfileDef::FlangeThickness,
        new: IfcAsymmetricIShapeProfileDef::BottomFlangeThickness,
    },
    AttributeRename {
        old: IfcAsymmetricIShapeProfileDef::FilletRadius,
        new: IfcAsymmetricIShapeProfileDef::BottomFlangeFilletRadius,
    },
    AttributeRename {
        old: IfcBoundaryNodeCondition::LinearStiffnessX,
        new: IfcBoundaryNodeCondition::TranslationalStiffnessX,
    },
    AttributeRename {
        old: IfcBoundaryNodeCondition::LinearStiffnessY,
        new: IfcBoundaryNodeCondition::TranslationalStiffnessY,
    },
    AttributeRename {
        old: IfcBoundaryNodeCondition::LinearStiffnessZ,
        new: IfcBoundaryNodeCondition::TranslationalStiffnessZ,
    },
];
