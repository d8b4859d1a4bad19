//! The places of values in records. An opaque instance can be read only by position, and one position can serve
//! several entities that call their attribute by different names.

use super::declare::positions;
use super::{
    IfcCartesianPoint, IfcConnectedFaceSet, IfcElementQuantity, IfcExtendedMaterialProperties, IfcExtendedProperties,
    IfcFace, IfcFaceBound, IfcMaterial, IfcPhysicalQuantity, IfcPolyLoop, IfcPolyline, IfcProperty,
    IfcPropertyBoundedValue, IfcPropertyEnumeratedValue, IfcPropertyListValue, IfcPropertyReferenceValue,
    IfcPropertySet, IfcPropertySingleValue, IfcPropertyTableValue, IfcQuantityArea, IfcQuantityCount,
    IfcQuantityLength, IfcQuantityNumber, IfcQuantityTime, IfcQuantityVolume, IfcQuantityWeight,
    IfcRelDefinesByProperties, IfcRelFillsElement, IfcRelOverridesProperties, IfcRelVoidsElement, IfcRoot,
    IfcTypeObject, Position,
};

positions! {
    // Objects, types, relationships and most sets begin with these four.
    GLOBAL_ID = 0 for [IfcRoot::GlobalId];
    OWNER_HISTORY = 1 for [IfcRoot::OwnerHistory];
    NAME = 2 for [IfcRoot::Name];
    DESCRIPTION = 3 for [IfcRoot::Description];

    // Relationships.
    HOST = 4 for [IfcRelVoidsElement::RelatingBuildingElement, IfcRelFillsElement::RelatingOpeningElement];
    HOSTED = 5 for [IfcRelVoidsElement::RelatedOpeningElement, IfcRelFillsElement::RelatedBuildingElement];
    DEFINED_OBJECTS = 4 for [IfcRelDefinesByProperties::RelatedObjects, IfcRelOverridesProperties::RelatedObjects];
    DEFINING_SET = 5 for [IfcRelOverridesProperties::RelatingPropertyDefinition];
    OVERRIDING_PROPERTIES = 6 for [IfcRelOverridesProperties::OverridingProperties];

    // The geometry that models have most of.
    COORDINATES = 0 for [IfcCartesianPoint::Coordinates];
    POINTS = 0 for [IfcPolyLoop::Polygon, IfcPolyline::Points];
    FACES = 0 for [IfcConnectedFaceSet::CfsFaces];
    BOUNDS = 0 for [IfcFace::Bounds];
    LOOP = 0 for [IfcFaceBound::Bound];

    // Sets of properties and of quantities.
    SETS_OF_TYPE = 5 for [IfcTypeObject::HasPropertySets];
    PROPERTIES = 4 for [IfcPropertySet::HasProperties];
    QUANTITIES = 5 for [IfcElementQuantity::Quantities];
    EXTENDED_SET_NAME = 0 for [IfcExtendedProperties::Name];
    EXTENDED_SET_MEMBERS = 2 for [IfcExtendedProperties::Properties];

    // Materials, and their sets in IFC2X3. A predefined set there has its material first, as the extended one has.
    MATERIAL_NAME = 0 for [IfcMaterial::Name];
    IFC2X3_SET_MATERIAL = 0 for [IfcExtendedMaterialProperties::Material];
    IFC2X3_SET_MEMBERS = 1 for [IfcExtendedMaterialProperties::ExtendedProperties];
    IFC2X3_SET_NAME = 3 for [IfcExtendedMaterialProperties::Name];

    // Properties and quantities.
    MEMBER_NAME = 0 for [IfcProperty::Name, IfcPhysicalQuantity::Name];
    PROPERTY_VALUE = 2 for [
        IfcPropertySingleValue::NominalValue,
        IfcPropertyEnumeratedValue::EnumerationValues,
        IfcPropertyListValue::ListValues,
    ];
    PROPERTY_REFERENCE = 3 for [IfcPropertyReferenceValue::PropertyReference];
    UPPER_BOUND = 2 for [IfcPropertyBoundedValue::UpperBoundValue];
    LOWER_BOUND = 3 for [IfcPropertyBoundedValue::LowerBoundValue];
    SET_POINT = 5 for [IfcPropertyBoundedValue::SetPointValue];
    DEFINING_VALUES = 2 for [IfcPropertyTableValue::DefiningValues];
    DEFINED_VALUES = 3 for [IfcPropertyTableValue::DefinedValues];
    QUANTITY_VALUE = 3 for [
        IfcQuantityLength::LengthValue,
        IfcQuantityArea::AreaValue,
        IfcQuantityVolume::VolumeValue,
        IfcQuantityWeight::WeightValue,
        IfcQuantityTime::TimeValue,
        IfcQuantityCount::CountValue,
        IfcQuantityNumber::NumberValue,
    ];
}
