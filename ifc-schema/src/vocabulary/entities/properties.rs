//! The properties, quantities, sets and units that the code names.

use crate::vocabulary::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use crate::vocabulary::declare::entities;
use crate::vocabulary::{Attribute, Entity};

entities! {
    IfcComplexProperty in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        HasProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        UsageName in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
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
    IfcDoorLiningProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ShapeAspectStyle in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcDoorPanelProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ShapeAspectStyle in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcElementQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        MethodOfMeasurement in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
    IfcPermeableCoveringProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPhysicalComplexQuantity in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Discrimination in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
        Name in [Ifc4, Ifc4x3],
        ProfileDefinition in [Ifc2x3, Ifc4, Ifc4x3],
        ProfileName in [Ifc2x3],
        Properties in [Ifc4, Ifc4x3],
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
        EnumerationValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
    IfcPropertySetTemplate in [Ifc4, Ifc4x3],
    IfcPropertySingleValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        NominalValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Unit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcPropertyTableValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        DefinedUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DefinedValues in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DefiningUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
    IfcSIUnit in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Name in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        Prefix in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcUnitAssignment in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        Units in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcWaterProperties in [Ifc2x3],
    IfcWindowLiningProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ShapeAspectStyle in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcWindowPanelProperties in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ShapeAspectStyle in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
}
