//! The objects and types that the code names, each with the attributes that it reads or writes.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    IfcActionRequest in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        RequestID in [Ifc2x3],
    },
    IfcActor in [Ifc2x3, Ifc4, Ifc4x3],
    IfcAlignment in [Ifc4x3],
    IfcAlignmentCant in [Ifc4x3],
    IfcAlignmentHorizontal in [Ifc4x3],
    IfcAlignmentSegment in [Ifc4x3] {
        DesignParameters in [Ifc4x3],
    },
    IfcAlignmentVertical in [Ifc4x3],
    IfcAnnotation in [Ifc2x3, Ifc4, Ifc4x3],
    IfcAsset in [Ifc2x3, Ifc4, Ifc4x3] {
        AssetID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcBeamStandardCase in [Ifc4],
    IfcBridge in [Ifc4x3, Spatial],
    IfcBridgePart in [Ifc4x3, Spatial],
    IfcBuilding in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        BuildingAddress in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        ElevationOfRefHeight in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        ElevationOfTerrain in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcBuildingElementProxy in [Ifc2x3, Ifc4, Ifc4x3] {
        CompositionType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcBuildingElementProxyType in [Ifc2x3, Ifc4, Ifc4x3],
    IfcBuildingStorey in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Elevation in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcBuildingSystem in [Ifc4, Ifc4x3, Spatial],
    IfcBurnerType in [Ifc4, Ifc4x3],
    IfcCableCarrierFitting in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcCableCarrierFittingType in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcChamferEdgeFeature in [Ifc2x3],
    IfcCivilElement in [Ifc4, Ifc4x3],
    IfcCivilElementType in [Ifc4, Ifc4x3],
    IfcColumnStandardCase in [Ifc4],
    IfcConstructionResource in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        ResourceIdentifier in [Ifc2x3],
    },
    IfcContext in [Ifc4, Ifc4x3, Spatial],
    IfcControl in [Ifc2x3, Ifc4, Ifc4x3],
    IfcCostSchedule in [Ifc2x3, Ifc4, Ifc4x3] {
        ID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcDistributionCircuit in [Ifc4, Ifc4x3, Spatial],
    IfcDoor in [Ifc2x3, Ifc4, Ifc4x3] {
        OperationType in [Ifc4, Ifc4x3],
        UserDefinedOperationType in [Ifc4, Ifc4x3],
    },
    IfcDoorStandardCase in [Ifc4],
    IfcDoorStyle in [Ifc2x3, Ifc4],
    IfcDoorType in [Ifc4, Ifc4x3],
    IfcElectricDistributionBoard in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcElectricDistributionBoardType in [Ifc4, Ifc4x3],
    IfcElectricDistributionPoint in [Ifc2x3] {
        DistributionPointFunction in [Ifc2x3],
        UserDefinedFunction in [Ifc2x3],
    },
    IfcElectricHeaterType in [Ifc2x3],
    IfcElectricalCircuit in [Ifc2x3],
    IfcElectricalElement in [Ifc2x3],
    IfcElement in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ContainedInStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcElementType in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ElementType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcEnergyConversionDevice in [Ifc2x3, Ifc4, Ifc4x3],
    IfcEquipmentElement in [Ifc2x3],
    IfcExternalSpatialElement in [Ifc4, Ifc4x3, Spatial],
    IfcFacility in [Ifc4x3, Spatial],
    IfcFacilityPart in [Ifc4x3, Spatial],
    IfcFacilityPartCommon in [Ifc4x3, Spatial],
    IfcFeatureElement in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFeatureElementSubtraction in [Ifc2x3, Ifc4, Ifc4x3] {
        VoidsElements in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcFireSuppressionTerminal in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcFireSuppressionTerminalType in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcFlowController in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowFitting in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowMovingDevice in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowSegment in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowStorageDevice in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowTerminal in [Ifc2x3, Ifc4, Ifc4x3],
    IfcFlowTreatmentDevice in [Ifc2x3, Ifc4, Ifc4x3],
    IfcGasTerminalType in [Ifc2x3],
    IfcGeographicElement in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcGeographicElementType in [Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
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
    IfcMarineFacility in [Ifc4x3, Spatial],
    IfcMarinePart in [Ifc4x3, Spatial],
    IfcMemberStandardCase in [Ifc4],
    IfcMove in [Ifc2x3],
    IfcObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ObjectType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcObjectDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Decomposes in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Nests in [Ifc4, Ifc4x3, Spatial],
    },
    IfcOpeningStandardCase in [Ifc4],
    IfcPermit in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PermitID in [Ifc2x3],
    },
    IfcPile in [Ifc2x3, Ifc4, Ifc4x3] {
        ConstructionType in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPlateStandardCase in [Ifc4],
    IfcPort in [Ifc2x3, Ifc4, Ifc4x3],
    IfcProcedure in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PredefinedType in [Ifc4, Ifc4x3],
        ProcedureID in [Ifc2x3],
        ProcedureType in [Ifc2x3],
        UserDefinedProcedureType in [Ifc2x3],
    },
    IfcProcess in [Ifc2x3, Ifc4, Ifc4x3],
    IfcProduct in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ObjectPlacement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Representation in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RepresentationContexts in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        UnitsInContext in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProjectLibrary in [Ifc4, Ifc4x3, Spatial],
    IfcProjectOrder in [Ifc2x3, Ifc4, Ifc4x3] {
        ID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcProxy in [Ifc2x3, Ifc4],
    IfcRailing in [Ifc2x3, Ifc4, Ifc4x3],
    IfcRailway in [Ifc4x3, Spatial],
    IfcRailwayPart in [Ifc4x3, Spatial],
    IfcRamp in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
        ShapeType in [Ifc2x3],
    },
    IfcReferent in [Ifc4x3],
    IfcReinforcingBar in [Ifc2x3, Ifc4, Ifc4x3] {
        BarRole in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcReinforcingElement in [Ifc2x3, Ifc4, Ifc4x3] {
        SteelGrade in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcResource in [Ifc2x3, Ifc4, Ifc4x3],
    IfcRoad in [Ifc4x3, Spatial],
    IfcRoadPart in [Ifc4x3, Spatial],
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
        LandTitleNumber in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RefLatitude in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RefLongitude in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        SiteAddress in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSlab in [Ifc2x3, Ifc4, Ifc4x3],
    IfcSlabElementedCase in [Ifc4],
    IfcSlabStandardCase in [Ifc4],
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
        NumberOfTreads in [Ifc2x3, Ifc4, Ifc4x3],
        RiserHeight in [Ifc2x3, Ifc4, Ifc4x3],
        TreadLength in [Ifc2x3, Ifc4, Ifc4x3],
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
    IfcSurfaceFeature in [Ifc4, Ifc4x3] {
        AdheresToElement in [Ifc4x3],
    },
    IfcSystem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcTask in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        TaskId in [Ifc2x3],
        TaskTime in [Ifc4, Ifc4x3],
    },
    IfcTendon in [Ifc2x3, Ifc4, Ifc4x3] {
        AnchorageSlip in [Ifc2x3, Ifc4, Ifc4x3],
        CrossSectionArea in [Ifc2x3, Ifc4, Ifc4x3],
        FrictionCoefficient in [Ifc2x3, Ifc4, Ifc4x3],
        MinCurvatureRadius in [Ifc2x3, Ifc4, Ifc4x3],
        NominalDiameter in [Ifc2x3, Ifc4, Ifc4x3],
        PreStress in [Ifc2x3, Ifc4, Ifc4x3],
        TensionForce in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTendonType in [Ifc4, Ifc4x3] {
        CrossSectionArea in [Ifc4, Ifc4x3],
        NominalDiameter in [Ifc4, Ifc4x3],
        SheathDiameter in [Ifc4, Ifc4x3],
    },
    IfcTransportElement in [Ifc2x3, Ifc4, Ifc4x3] {
        OperationType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcTypeObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasPropertySets in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcTypeProcess in [Ifc4, Ifc4x3] {
        ProcessType in [Ifc4, Ifc4x3],
    },
    IfcTypeResource in [Ifc4, Ifc4x3] {
        ResourceType in [Ifc4, Ifc4x3],
    },
    IfcVoidingFeature in [Ifc4, Ifc4x3],
    IfcWall in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcWallElementedCase in [Ifc4],
    IfcWallStandardCase in [Ifc2x3, Ifc4, Ifc4x3],
    IfcWallType in [Ifc2x3, Ifc4, Ifc4x3] {
        PredefinedType in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcWindow in [Ifc2x3, Ifc4, Ifc4x3] {
        PartitioningType in [Ifc4, Ifc4x3],
        UserDefinedPartitioningType in [Ifc4, Ifc4x3],
    },
    IfcWindowStandardCase in [Ifc4],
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
