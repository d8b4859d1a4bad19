//! The entities that the code names, each with the attributes that it reads or writes.

use super::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use super::declare::entities;
use super::{Attribute, Entity};

entities! {
    // Objects and their types.
    IfcAsset in [Ifc2x3, Ifc4, Ifc4x3] {
        AssetID in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcBuilding in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBuildingElementProxy in [Ifc2x3, Ifc4, Ifc4x3],
    IfcBuildingStorey in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBurnerType in [Ifc4, Ifc4x3],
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
    IfcElectricDistributionBoard in [Ifc4, Ifc4x3],
    IfcElectricDistributionPoint in [Ifc2x3],
    IfcElectricHeaterType in [Ifc2x3],
    IfcElectricalCircuit in [Ifc2x3],
    IfcElectricalElement in [Ifc2x3],
    IfcElement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
    IfcObjectDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPermit in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PermitID in [Ifc2x3],
    },
    IfcProcedure in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        PredefinedType in [Ifc4, Ifc4x3],
        ProcedureID in [Ifc2x3],
        ProcedureType in [Ifc2x3],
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
    IfcSite in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcSpace in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        InteriorOrExteriorSpace in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3, Spatial],
    },
    IfcSpaceHeaterType in [Ifc2x3, Ifc4, Ifc4x3],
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
    IfcStructuralCurveConnection in [Ifc2x3, Ifc4, Ifc4x3] {
        Axis in [Ifc4],
        AxisDirection in [Ifc4x3],
    },
    IfcSystem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcTask in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        TaskId in [Ifc2x3],
    },
    IfcTransportElement in [Ifc2x3, Ifc4, Ifc4x3] {
        OperationType in [Ifc2x3],
        PredefinedType in [Ifc4, Ifc4x3],
    },
    IfcTypeObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasPropertySets in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcWindowStyle in [Ifc2x3, Ifc4] {
        OperationType in [Ifc2x3, Ifc4],
    },
    IfcWindowType in [Ifc4, Ifc4x3] {
        PartitioningType in [Ifc4, Ifc4x3],
    },
    IfcWorkControl in [Ifc2x3, Ifc4, Ifc4x3] {
        Identification in [Ifc4, Ifc4x3],
        Identifier in [Ifc2x3],
    },
    IfcZone in [Ifc2x3, Ifc4, Ifc4x3, Spatial],

    // Relationships.
    IfcRelAdheresToElement in [Ifc4x3] {
        RelatedSurfaceFeatures in [Ifc4x3],
        RelatingElement in [Ifc4x3],
    },
    IfcRelAggregates in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelAssignsToGroup in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingGroup in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelAssociates in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRelAssociatesMaterial in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsPathElements in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedPriorities in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingPriorities in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsPortToElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingPort in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelConnectsWithRealizingElements in [Ifc2x3, Ifc4, Ifc4x3] {
        RealizingElements in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelContainedInSpatialStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedElements in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelDefinesByProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingPropertyDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelDefinesByTemplate in [Ifc4, Ifc4x3],
    IfcRelDefinesByType in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelFillsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedBuildingElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingOpeningElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelInterferesElements in [Ifc4, Ifc4x3, Spatial] {
        InterferenceSpace in [Ifc4x3, Spatial],
        RelatedElement in [Ifc4, Ifc4x3, Spatial],
        RelatingElement in [Ifc4, Ifc4x3, Spatial],
    },
    IfcRelNests in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedObjects in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingObject in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelOverridesProperties in [Ifc2x3] {
        OverridingProperties in [Ifc2x3],
    },
    IfcRelProjectsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedFeatureElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelReferencedInSpatialStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedElements in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingStructure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelServicesBuildings in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        RelatedBuildings in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        RelatingSystem in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcRelVoidsElement in [Ifc2x3, Ifc4, Ifc4x3] {
        RelatedOpeningElement in [Ifc2x3, Ifc4, Ifc4x3],
        RelatingBuildingElement in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcRelationship in [Ifc2x3, Ifc4, Ifc4x3, Spatial],

    // Properties, quantities and their sets.
    IfcComplexProperty in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcElementQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Quantities in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcExtendedMaterialProperties in [Ifc2x3] {
        ExtendedProperties in [Ifc2x3],
        Material in [Ifc2x3],
        Name in [Ifc2x3],
    },
    IfcExtendedProperties in [Ifc4, Ifc4x3, Spatial] {
        Name in [Ifc4, Ifc4x3, Spatial],
        Properties in [Ifc4, Ifc4x3, Spatial],
    },
    IfcFuelProperties in [Ifc2x3],
    IfcMaterialProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Material in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc4, Ifc4x3, Spatial],
        Properties in [Ifc4, Ifc4x3, Spatial],
    },
    IfcPhysicalComplexQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasQuantities in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPhysicalQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPhysicalSimpleQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcProductsOfCombustionProperties in [Ifc2x3],
    IfcProfileProperties in [Ifc2x3, Ifc4, Ifc4x3] {
        ProfileDefinition in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcProperty in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Description in [Ifc2x3, Ifc4],
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Specification in [Ifc4x3, Spatial],
    },
    IfcPropertyBoundedValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        LowerBoundValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        SetPointValue in [Ifc4, Ifc4x3, Spatial],
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        UpperBoundValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyEnumeratedValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        EnumerationReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        EnumerationValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyEnumeration in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyListValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ListValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyReferenceValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        PropertyReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertySet in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertySetDefinition in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPropertySingleValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        NominalValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyTableValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        DefinedUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DefinedValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DefiningValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityArea in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        AreaValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityCount in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        CountValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityLength in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        LengthValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityNumber in [Ifc4x3, Spatial] {
        NumberValue in [Ifc4x3, Spatial],
    },
    IfcQuantityTime in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        TimeValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityVolume in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        VolumeValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcQuantityWeight in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        WeightValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcWaterProperties in [Ifc2x3],

    // Units.
    IfcContextDependentUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcConversionBasedUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ConversionFactor in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcConversionBasedUnitWithOffset in [Ifc4, Ifc4x3, Spatial] {
        ConversionOffset in [Ifc4, Ifc4x3, Spatial],
    },
    IfcDerivedUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Elements in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc4x3, Spatial],
        UnitType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcDerivedUnitElement in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Exponent in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcMeasureWithUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        UnitComponent in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        ValueComponent in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcMonetaryUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Currency in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcNamedUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        UnitType in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSIUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Prefix in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcUnitAssignment in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Units in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },

    // The dates and times of IFC2X3.
    IfcCalendarDate in [Ifc2x3] {
        DayComponent in [Ifc2x3],
        MonthComponent in [Ifc2x3],
        YearComponent in [Ifc2x3],
    },
    IfcCoordinatedUniversalTimeOffset in [Ifc2x3] {
        HourOffset in [Ifc2x3],
        MinuteOffset in [Ifc2x3],
        Sense in [Ifc2x3],
    },
    IfcDateAndTime in [Ifc2x3] {
        DateComponent in [Ifc2x3],
        TimeComponent in [Ifc2x3],
    },
    IfcLocalTime in [Ifc2x3] {
        DaylightSavingOffset in [Ifc2x3],
        HourComponent in [Ifc2x3],
        MinuteComponent in [Ifc2x3],
        SecondComponent in [Ifc2x3],
        Zone in [Ifc2x3],
    },

    // Other resources: people, materials, geometry, styles and references.
    IfcApplication in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ApplicationIdentifier in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcAsymmetricIShapeProfileDef in [Ifc2x3, Ifc4, Ifc4x3] {
        BottomFlangeFilletRadius in [Ifc4, Ifc4x3],
        BottomFlangeThickness in [Ifc4, Ifc4x3],
        BottomFlangeWidth in [Ifc4, Ifc4x3],
        FilletRadius in [Ifc2x3],
        FlangeThickness in [Ifc2x3],
        OverallWidth in [Ifc2x3],
    },
    IfcBoundaryNodeCondition in [Ifc2x3, Ifc4, Ifc4x3] {
        LinearStiffnessX in [Ifc2x3],
        LinearStiffnessY in [Ifc2x3],
        LinearStiffnessZ in [Ifc2x3],
        TranslationalStiffnessX in [Ifc4, Ifc4x3],
        TranslationalStiffnessY in [Ifc4, Ifc4x3],
        TranslationalStiffnessZ in [Ifc4, Ifc4x3],
    },
    IfcClassification in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Location in [Ifc4],
        Specification in [Ifc4x3, Spatial],
    },
    IfcClassificationReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcCoordinateOperation in [Ifc4, Ifc4x3] {
        SourceCRS in [Ifc4, Ifc4x3],
    },
    IfcDocumentInformation in [Ifc2x3, Ifc4, Ifc4x3] {
        DocumentId in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3],
    },
    IfcExternalReference in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Identification in [Ifc4, Ifc4x3, Spatial],
        ItemReference in [Ifc2x3],
    },
    IfcExternalReferenceRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
    },
    IfcGridAxis in [Ifc2x3, Ifc4, Ifc4x3],
    IfcIndexedColourMap in [Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcIndexedTextureMap in [Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcMaterial in [Ifc2x3, Ifc4, Ifc4x3] {
        Name in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMaterialClassificationRelationship in [Ifc2x3, Ifc4, Ifc4x3] {
        ClassifiedMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcMaterialDefinition in [Ifc4, Ifc4x3, Spatial],
    IfcMaterialDefinitionRepresentation in [Ifc2x3, Ifc4, Ifc4x3] {
        RepresentedMaterial in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcOrganization in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Id in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3, Spatial],
    },
    IfcOwnerHistory in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPerson in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Id in [Ifc2x3],
        Identification in [Ifc4, Ifc4x3, Spatial],
    },
    IfcPersonAndOrganization in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPresentationLayerAssignment in [Ifc2x3, Ifc4, Ifc4x3] {
        AssignedItems in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcPresentationStyleAssignment in [Ifc2x3, Ifc4] {
        Styles in [Ifc2x3, Ifc4],
    },
    IfcPropertyConstraintRelationship in [Ifc2x3] {
        RelatedProperties in [Ifc2x3],
    },
    IfcRepresentationContext in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcResourceApprovalRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
    },
    IfcResourceConstraintRelationship in [Ifc4, Ifc4x3] {
        RelatedResourceObjects in [Ifc4, Ifc4x3],
    },
    IfcShapeAspect in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        PartOfProductDefinitionShape in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcStyledItem in [Ifc2x3, Ifc4, Ifc4x3] {
        Item in [Ifc2x3, Ifc4, Ifc4x3],
    },
    IfcTextureCoordinateIndices in [Ifc4x3] {
        TexCoordsOf in [Ifc4x3],
    },
    IfcTextureMap in [Ifc2x3, Ifc4, Ifc4x3] {
        MappedTo in [Ifc4, Ifc4x3],
    },
    IfcWellKnownText in [Ifc4x3] {
        CoordinateReferenceSystem in [Ifc4x3],
    },
}
