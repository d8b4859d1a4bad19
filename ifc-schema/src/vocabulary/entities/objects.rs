//! The objects and types that the code names, each with the attributes that it reads or writes.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    IfcActionRequest in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        RequestID in [Ifc2x3],
    },
    IfcAsset in [Ifc2x3, Ifc4, Ifc4x3] {
        AssetID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcBuilding in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBuildingElementProxy in [Ifc2x3, Ifc4, Ifc4x3] {
        CompositionType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcBuildingStorey in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBurnerType in [Ifc4, Ifc4x3],
    IfcChamferEdgeFeature in [Ifc2x3],
    IfcConstructionResource in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        ResourceIdentifier in [Ifc2x3],
    },
    IfcCostSchedule in [Ifc2x3, Ifc4, Ifc4x3] {
        ID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcDistributionCircuit in [Ifc4, Ifc4x3, Spatial],
    IfcDoorStyle in [Ifc2x3, Ifc4],
    IfcDoorType in [Ifc4, Ifc4x3],
    IfcElectricDistributionBoard in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcElectricDistributionPoint in [Ifc2x3] {
        DistributionPointFunction in [Ifc2x3],
        UserDefinedFunction in [Ifc2x3],
    },
    IfcElectricHeaterType in [Ifc2x3],
    IfcElectricalCircuit in [Ifc2x3],
    IfcElectricalElement in [Ifc2x3],
    IfcElement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcElementType in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ElementType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcEquipmentElement in [Ifc2x3],
    IfcFacility in [Ifc4x3, Spatial],
    IfcFacilityPart in [Ifc4x3, Spatial],
    IfcGasTerminalType in [Ifc2x3],
    IfcGrid in [Ifc2x3, Ifc4, Ifc4x3],
    IfcGroup in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        IsGroupedBy in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcInventory in [Ifc2x3, Ifc4, Ifc4x3] {
        InventoryType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcLaborResource in [Ifc2x3, Ifc4, Ifc4x3] {
        LongDescription in [Ifc4, Ifc4x3],
        SkillSet in [Ifc2x3],
    },
    IfcMove in [Ifc2x3],
    IfcObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ObjectType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcObjectDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPermit in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PermitID in [Ifc2x3],
    },
    IfcPort in [Ifc2x3, Ifc4, Ifc4x3],
    IfcProcedure in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PredefinedType in [Ifc4, Ifc4x3],
        ProcedureID in [Ifc2x3],
        ProcedureType in [Ifc2x3],
        UserDefinedProcedureType in [Ifc2x3],
    },
    IfcProduct in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ObjectPlacement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Representation in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RepresentationContexts in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        UnitsInContext in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProjectOrder in [Ifc2x3, Ifc4, Ifc4x3] {
        ID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcProxy in [Ifc2x3, Ifc4],
    IfcRamp in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
        ShapeType in [Ifc2x3],
    },
    IfcReinforcingBar in [Ifc2x3, Ifc4, Ifc4x3] {
        BarRole in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcRoof in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
        ShapeType in [Ifc2x3],
    },
    IfcRoot in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Description in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        GlobalId in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        OwnerHistory in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRoundedEdgeFeature in [Ifc2x3],
    IfcScheduleTimeControl in [Ifc2x3],
    IfcSite in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RefLatitude in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RefLongitude in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSpace in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        InteriorOrExteriorSpace in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3, Spatial],
    },
    IfcSpaceHeaterType in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSpaceType in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        PredefinedType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSpatialElement in [Ifc4, Ifc4x3, Spatial],
    IfcSpatialStructureElement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcSpatialZone in [Ifc4, Ifc4x3, Spatial] {
        PredefinedType in [Ifc4, Ifc4x3, Spatial],
    },
    IfcSpatialZoneType in [Ifc4, Ifc4x3, Spatial] {
        PredefinedType in [Ifc4, Ifc4x3, Spatial],
    },
    IfcStair in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
        ShapeType in [Ifc2x3],
    },
    IfcStairFlight in [Ifc2x3, Ifc4, Ifc4x3] {
        NumberOfRiser in [Ifc2x3],
        NumberOfRisers in [Ifc4, Ifc4x3],
    },
    IfcStructuralCurveAction in [Ifc4, Ifc4x3],
    IfcStructuralCurveConnection in [Ifc2x3, Ifc4, Ifc4x3] {
        Axis in [Ifc4],
        AxisDirection in [Ifc4x3],
    },
    IfcStructuralLinearAction in [Ifc2x3, Ifc4, Ifc4x3],
    IfcStructuralLinearActionVarying in [Ifc2x3],
    IfcStructuralPlanarAction in [Ifc2x3, Ifc4, Ifc4x3],
    IfcStructuralPlanarActionVarying in [Ifc2x3],
    IfcStructuralSurfaceAction in [Ifc4, Ifc4x3],
    IfcSubContractResource in [Ifc2x3, Ifc4, Ifc4x3] {
        JobDescription in [Ifc2x3],
        LongDescription in [Ifc4, Ifc4x3],
    },
    IfcSystem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcTask in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        TaskId in [Ifc2x3],
        TaskTime in [Ifc4, Ifc4x3],
    },
    IfcTransportElement in [Ifc2x3, Ifc4, Ifc4x3] {
        OperationType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcTypeObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasPropertySets in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcVoidingFeature in [Ifc4, Ifc4x3],
    IfcWindowStyle in [Ifc2x3, Ifc4] {
        OperationType in [Ifc2x3, Ifc4],
    },
    IfcWindowType in [Ifc4, Ifc4x3] {
        PartitioningType in [Ifc4, Ifc4x3],
    },
    IfcWorkControl in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        Identifier in [Ifc2x3],
        UserDefinedControlType in [Ifc2x3],
        WorkControlType in [Ifc2x3],
    },
    IfcWorkSchedule in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcZone in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
}
