//! What later releases renamed or merged. An entry counts only where the later release lacks the old name.
//!
//! A test walks each pair of releases, and `tests/conversion-losses.txt` lists what has no entry here and is lost.

use super::{
    Attribute, IfcActionRequest, IfcAnnotationSurface, IfcApproval, IfcApprovalPropertyRelationship,
    IfcApprovalRelationship, IfcAsset, IfcAsymmetricIShapeProfileDef, IfcBSplineCurveWithKnots, IfcBezierCurve,
    IfcBoundaryEdgeCondition, IfcBoundaryFaceCondition, IfcBoundaryNodeCondition, IfcBuildingElementProxy,
    IfcBurnerType, IfcChamferEdgeFeature, IfcChangeActionEnum, IfcClassification, IfcConstraintRelationship,
    IfcConstructionResource, IfcCostSchedule, IfcCostValue, IfcCurveStyleFontAndScaling, IfcDistributionCircuit,
    IfcDistributionSystemEnum, IfcDocumentInformation, IfcDoorStyle, IfcDoorType, IfcElectricApplianceTypeEnum,
    IfcElectricDistributionBoard, IfcElectricDistributionPoint, IfcElectricHeaterType, IfcElectricalCircuit,
    IfcElectricalElement, IfcEquipmentElement, IfcExtendedMaterialProperties, IfcExternalReference, IfcGasTerminalType,
    IfcGeometricRepresentationContext, IfcInventory, IfcLaborResource, IfcMaterialProperties, IfcMaterialRelationship,
    IfcMove, IfcOneDirectionRepeatFactor, IfcOrganization, IfcPermit, IfcPerson, IfcPresentationStyleAssignment,
    IfcProcedure, IfcProductDefinitionShape, IfcProductRepresentation, IfcProfileProperties, IfcProjectOrder,
    IfcProperty, IfcPropertyConstraintRelationship, IfcPropertyReferenceValue, IfcPropertySingleValue, IfcProxy,
    IfcQuantityCount, IfcQuantityNumber, IfcRamp, IfcRationalBSplineCurveWithKnots, IfcRationalBezierCurve,
    IfcReinforcingBar, IfcRelAssignsToProduct, IfcRelConnectsPortToElement, IfcRelConnectsStructuralElement,
    IfcRelCoversSpaces, IfcRelNests, IfcRepresentation, IfcRepresentationContext, IfcResourceApprovalRelationship,
    IfcResourceConstraintRelationship, IfcRoleEnum, IfcRoof, IfcRoundedEdgeFeature, IfcScheduleTimeControl,
    IfcShapeRepresentation, IfcSpace, IfcSpaceHeaterType, IfcStair, IfcStairFlight, IfcStructuralCurveAction,
    IfcStructuralCurveActivityTypeEnum, IfcStructuralCurveConnection, IfcStructuralLinearAction,
    IfcStructuralLinearActionVarying, IfcStructuralLoadTemperature, IfcStructuralPlanarAction,
    IfcStructuralPlanarActionVarying, IfcStructuralSurfaceAction, IfcStructuralSurfaceActivityTypeEnum,
    IfcSubContractResource, IfcSurfaceTexture, IfcTask, IfcTaskTime, IfcTaskTypeEnum, IfcTransportElement,
    IfcTwoDirectionRepeatFactor, IfcVoidingFeature, IfcVoidingFeatureTypeEnum, IfcWindowStyle, IfcWindowType,
    IfcWorkControl, IfcWorkSchedule, IfcWorkTime,
};

/// A name in an earlier release, and the one that takes its place in a later release.
#[derive(Debug)]
pub struct Rename<T> {
    pub old: T,
    pub new: T,
}

macro_rules! renames {
    ($($old:expr => $new:expr,)*) => { &[$(Rename { old: $old, new: $new }),*] };
}

/// An entity that is gone or has become abstract, and has no entry here, is replaced by its nearest supertype.
pub const ENTITIES: &[Rename<&str>] = renames! {
    IfcApprovalPropertyRelationship => IfcResourceApprovalRelationship,
    IfcBezierCurve => IfcBSplineCurveWithKnots,
    IfcChamferEdgeFeature => IfcVoidingFeature,
    IfcConstraintRelationship => IfcResourceConstraintRelationship,
    IfcDoorStyle => IfcDoorType,
    IfcElectricDistributionPoint => IfcElectricDistributionBoard,
    IfcElectricHeaterType => IfcSpaceHeaterType,
    IfcElectricalCircuit => IfcDistributionCircuit,
    IfcElectricalElement => IfcBuildingElementProxy,
    IfcEquipmentElement => IfcBuildingElementProxy,
    IfcExtendedMaterialProperties => IfcMaterialProperties,
    IfcGasTerminalType => IfcBurnerType,
    IfcProductRepresentation => IfcProductDefinitionShape,
    IfcPropertyConstraintRelationship => IfcResourceConstraintRelationship,
    IfcProxy => IfcBuildingElementProxy,
    IfcRationalBezierCurve => IfcRationalBSplineCurveWithKnots,
    IfcRelConnectsStructuralElement => IfcRelAssignsToProduct,
    IfcRepresentation => IfcShapeRepresentation,
    IfcRepresentationContext => IfcGeometricRepresentationContext,
    IfcRoundedEdgeFeature => IfcVoidingFeature,
    IfcScheduleTimeControl => IfcTaskTime,
    IfcStructuralLinearActionVarying => IfcStructuralCurveAction,
    IfcStructuralPlanarActionVarying => IfcStructuralSurfaceAction,
    IfcWindowStyle => IfcWindowType,
};

pub const ATTRIBUTES: &[Rename<Attribute>] = renames! {
    IfcActionRequest::RequestID => IfcActionRequest::Identification,
    IfcApproval::ApprovalDateTime => IfcApproval::TimeOfApproval,
    IfcApproval::ApprovalLevel => IfcApproval::Level,
    IfcApproval::ApprovalQualifier => IfcApproval::Qualifier,
    IfcApproval::ApprovalStatus => IfcApproval::Status,
    IfcApprovalPropertyRelationship::Approval => IfcResourceApprovalRelationship::RelatingApproval,
    IfcApprovalPropertyRelationship::ApprovedProperties => IfcResourceApprovalRelationship::RelatedResourceObjects,
    IfcApprovalRelationship::RelatedApproval => IfcApprovalRelationship::RelatedApprovals,
    IfcAsset::AssetID => IfcAsset::Identification,
    IfcAsymmetricIShapeProfileDef::FilletRadius => IfcAsymmetricIShapeProfileDef::BottomFlangeFilletRadius,
    IfcAsymmetricIShapeProfileDef::FlangeThickness => IfcAsymmetricIShapeProfileDef::BottomFlangeThickness,
    IfcAsymmetricIShapeProfileDef::OverallWidth => IfcAsymmetricIShapeProfileDef::BottomFlangeWidth,
    IfcBoundaryEdgeCondition::LinearStiffnessByLengthX => IfcBoundaryEdgeCondition::TranslationalStiffnessByLengthX,
    IfcBoundaryEdgeCondition::LinearStiffnessByLengthY => IfcBoundaryEdgeCondition::TranslationalStiffnessByLengthY,
    IfcBoundaryEdgeCondition::LinearStiffnessByLengthZ => IfcBoundaryEdgeCondition::TranslationalStiffnessByLengthZ,
    IfcBoundaryFaceCondition::LinearStiffnessByAreaX => IfcBoundaryFaceCondition::TranslationalStiffnessByAreaX,
    IfcBoundaryFaceCondition::LinearStiffnessByAreaY => IfcBoundaryFaceCondition::TranslationalStiffnessByAreaY,
    IfcBoundaryFaceCondition::LinearStiffnessByAreaZ => IfcBoundaryFaceCondition::TranslationalStiffnessByAreaZ,
    IfcBoundaryNodeCondition::LinearStiffnessX => IfcBoundaryNodeCondition::TranslationalStiffnessX,
    IfcBoundaryNodeCondition::LinearStiffnessY => IfcBoundaryNodeCondition::TranslationalStiffnessY,
    IfcBoundaryNodeCondition::LinearStiffnessZ => IfcBoundaryNodeCondition::TranslationalStiffnessZ,
    IfcBuildingElementProxy::CompositionType => IfcBuildingElementProxy::PredefinedType,
    IfcClassification::Location => IfcClassification::Specification,
    IfcConstraintRelationship::RelatedConstraints => IfcResourceConstraintRelationship::RelatedResourceObjects,
    IfcConstructionResource::ResourceIdentifier => IfcConstructionResource::Identification,
    IfcCostSchedule::ID => IfcCostSchedule::Identification,
    IfcCostValue::CostType => IfcCostValue::Category,
    IfcCurveStyleFontAndScaling::CurveFont => IfcCurveStyleFontAndScaling::CurveStyleFont,
    IfcDocumentInformation::DocumentId => IfcDocumentInformation::Identification,
    IfcElectricDistributionPoint::DistributionPointFunction => IfcElectricDistributionBoard::PredefinedType,
    IfcExtendedMaterialProperties::ExtendedProperties => IfcMaterialProperties::Properties,
    IfcExternalReference::ItemReference => IfcExternalReference::Identification,
    IfcInventory::InventoryType => IfcInventory::PredefinedType,
    IfcLaborResource::SkillSet => IfcLaborResource::LongDescription,
    IfcMaterialRelationship::Expression => IfcMaterialRelationship::MaterialExpression,
    IfcOrganization::Id => IfcOrganization::Identification,
    IfcPermit::PermitID => IfcPermit::Identification,
    IfcPerson::Id => IfcPerson::Identification,
    IfcProcedure::ProcedureID => IfcProcedure::Identification,
    IfcProcedure::ProcedureType => IfcProcedure::PredefinedType,
    IfcProfileProperties::ProfileName => IfcProfileProperties::Name,
    IfcProjectOrder::ID => IfcProjectOrder::Identification,
    IfcProperty::Description => IfcProperty::Specification,
    IfcPropertyConstraintRelationship::RelatedProperties => IfcResourceConstraintRelationship::RelatedResourceObjects,
    IfcPropertyReferenceValue::PropertyReference => IfcPropertySingleValue::NominalValue,
    IfcQuantityCount::CountValue => IfcQuantityNumber::NumberValue,
    IfcRamp::ShapeType => IfcRamp::PredefinedType,
    IfcReinforcingBar::BarRole => IfcReinforcingBar::PredefinedType,
    IfcRelConnectsPortToElement::RelatedElement => IfcRelNests::RelatingObject,
    IfcRelConnectsPortToElement::RelatingPort => IfcRelNests::RelatedObjects,
    IfcRelConnectsStructuralElement::RelatedStructuralMember => IfcRelAssignsToProduct::RelatedObjects,
    IfcRelConnectsStructuralElement::RelatingElement => IfcRelAssignsToProduct::RelatingProduct,
    IfcRelCoversSpaces::RelatedSpace => IfcRelCoversSpaces::RelatingSpace,
    IfcRoof::ShapeType => IfcRoof::PredefinedType,
    IfcSpace::InteriorOrExteriorSpace => IfcSpace::PredefinedType,
    IfcStair::ShapeType => IfcStair::PredefinedType,
    IfcStairFlight::NumberOfRiser => IfcStairFlight::NumberOfRisers,
    IfcStructuralCurveConnection::Axis => IfcStructuralCurveConnection::AxisDirection,
    IfcStructuralLoadTemperature::DeltaT_Constant => IfcStructuralLoadTemperature::DeltaTConstant,
    IfcStructuralLoadTemperature::DeltaT_Y => IfcStructuralLoadTemperature::DeltaTY,
    IfcStructuralLoadTemperature::DeltaT_Z => IfcStructuralLoadTemperature::DeltaTZ,
    IfcSubContractResource::JobDescription => IfcSubContractResource::LongDescription,
    IfcSurfaceTexture::TextureType => IfcSurfaceTexture::Mode,
    IfcTask::TaskId => IfcTask::Identification,
    IfcTransportElement::OperationType => IfcTransportElement::PredefinedType,
    IfcWindowStyle::OperationType => IfcWindowType::PartitioningType,
    IfcWorkControl::Identifier => IfcWorkControl::Identification,
    IfcWorkControl::WorkControlType => IfcWorkSchedule::PredefinedType,
    IfcWorkTime::Finish => IfcWorkTime::FinishDate,
    IfcWorkTime::Start => IfcWorkTime::StartDate,
};

pub const ITEMS: &[Rename<&str>] = renames! {
    IfcChangeActionEnum::MODIFIEDADDED => IfcChangeActionEnum::MODIFIED,
    IfcChangeActionEnum::MODIFIEDDELETED => IfcChangeActionEnum::DELETED,
    IfcElectricApplianceTypeEnum::DIRECTWATERHEATER => IfcElectricApplianceTypeEnum::FREESTANDINGWATERHEATER,
    IfcElectricApplianceTypeEnum::ELECTRICHEATER => IfcElectricApplianceTypeEnum::FREESTANDINGELECTRICHEATER,
    IfcElectricApplianceTypeEnum::INDIRECTWATERHEATER => IfcElectricApplianceTypeEnum::FREESTANDINGWATERHEATER,
    IfcElectricApplianceTypeEnum::WATERCOOLER => IfcElectricApplianceTypeEnum::FREESTANDINGWATERCOOLER,
    IfcElectricApplianceTypeEnum::WATERHEATER => IfcElectricApplianceTypeEnum::FREESTANDINGWATERHEATER,
    IfcRoleEnum::COMISSIONINGENGINEER => IfcRoleEnum::COMMISSIONINGENGINEER,
};

/// An earlier entity, and the PredefinedType that says the same of its successor.
pub const IMPLIED_KINDS: &[Rename<&str>] = renames! {
    IfcChamferEdgeFeature => IfcVoidingFeatureTypeEnum::CHAMFER,
    IfcElectricalCircuit => IfcDistributionSystemEnum::ELECTRICAL,
    IfcMove => IfcTaskTypeEnum::MOVE,
    IfcRoundedEdgeFeature => IfcVoidingFeatureTypeEnum::EDGE,
    IfcStructuralLinearAction => IfcStructuralCurveActivityTypeEnum::CONST,
    IfcStructuralPlanarAction => IfcStructuralSurfaceActivityTypeEnum::CONST,
};

/// The entity of each of these is gone. The attributes' values take the place of an instance, wherever it was used.
pub const DISSOLVED: &[Attribute] = &[
    IfcAnnotationSurface::Item,
    IfcOneDirectionRepeatFactor::RepeatFactor,
    IfcTwoDirectionRepeatFactor::SecondRepeatFactor,
    IfcPresentationStyleAssignment::Styles,
];

/// These said what a USERDEFINED thing is, as its ObjectType does now.
pub const LABELS: &[Attribute] = &[
    IfcElectricDistributionPoint::UserDefinedFunction,
    IfcProcedure::UserDefinedProcedureType,
    IfcWorkControl::UserDefinedControlType,
];
