//! What later releases renamed or merged. An entry counts only where the later release lacks the old name.

/// An entity that is gone, and the one that takes its place. Without an entry, its nearest supertype does.
pub(super) const ENTITIES: [(&str, &str); 10] = [
    ("IfcDoorStyle", "IfcDoorType"),
    ("IfcWindowStyle", "IfcWindowType"),
    ("IfcElectricHeaterType", "IfcSpaceHeaterType"),
    ("IfcGasTerminalType", "IfcBurnerType"),
    ("IfcElectricDistributionPoint", "IfcElectricDistributionBoard"),
    ("IfcElectricalCircuit", "IfcDistributionCircuit"),
    ("IfcElectricalElement", "IfcBuildingElementProxy"),
    ("IfcEquipmentElement", "IfcBuildingElementProxy"),
    ("IfcProxy", "IfcBuildingElementProxy"),
    ("IfcExtendedMaterialProperties", "IfcMaterialProperties"),
];

/// An entity that is gone, and its attribute whose elements take its place wherever it was referred to.
pub(super) const DISSOLVED: [(&str, &str); 1] = [("IfcPresentationStyleAssignment", "Styles")];

/// An entity of the earlier release, the old name of an attribute, and the new one.
pub(super) const ATTRIBUTES: [(&str, &str, &str); 31] = [
    ("IfcAsset", "AssetID", "Identification"),
    ("IfcClassification", "Location", "Specification"),
    ("IfcConstructionResource", "ResourceIdentifier", "Identification"),
    ("IfcControl", "ID", "Identification"),
    ("IfcDocumentInformation", "DocumentId", "Identification"),
    ("IfcExtendedMaterialProperties", "ExtendedProperties", "Properties"),
    ("IfcExternalReference", "ItemReference", "Identification"),
    ("IfcInventory", "InventoryType", "PredefinedType"),
    ("IfcOrganization", "Id", "Identification"),
    ("IfcPermit", "PermitID", "Identification"),
    ("IfcPerson", "Id", "Identification"),
    ("IfcProcedure", "ProcedureID", "Identification"),
    ("IfcProcedure", "ProcedureType", "PredefinedType"),
    ("IfcProperty", "Description", "Specification"),
    ("IfcRamp", "ShapeType", "PredefinedType"),
    ("IfcReinforcingBar", "BarRole", "PredefinedType"),
    ("IfcRoof", "ShapeType", "PredefinedType"),
    ("IfcSpace", "InteriorOrExteriorSpace", "PredefinedType"),
    ("IfcStair", "ShapeType", "PredefinedType"),
    ("IfcStairFlight", "NumberOfRiser", "NumberOfRisers"),
    ("IfcStructuralCurveConnection", "Axis", "AxisDirection"),
    ("IfcTask", "TaskId", "Identification"),
    ("IfcTransportElement", "OperationType", "PredefinedType"),
    ("IfcWindowStyle", "OperationType", "PartitioningType"),
    ("IfcWorkControl", "Identifier", "Identification"),
    ("IfcAsymmetricIShapeProfileDef", "OverallWidth", "BottomFlangeWidth"),
    ("IfcAsymmetricIShapeProfileDef", "FlangeThickness", "BottomFlangeThickness"),
    ("IfcAsymmetricIShapeProfileDef", "FilletRadius", "BottomFlangeFilletRadius"),
    ("IfcBoundaryNodeCondition", "LinearStiffnessX", "TranslationalStiffnessX"),
    ("IfcBoundaryNodeCondition", "LinearStiffnessY", "TranslationalStiffnessY"),
    ("IfcBoundaryNodeCondition", "LinearStiffnessZ", "TranslationalStiffnessZ"),
];
