//! The defined types, selects and enumerations that the code names, and the items of those enumerations.

use super::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use super::declare::types;
use super::{Item, Type};

types! {
    IfcAheadOrBehind in [Ifc2x3] {
        BEHIND in [Ifc2x3],
    },
    IfcArcIndex in [Ifc4, Ifc4x3],
    IfcAreaMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBinary in [Ifc4, Ifc4x3, Spatial],
    IfcBoolean in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcChangeActionEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ADDED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DELETED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        MODIFIED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        MODIFIEDADDED in [Ifc2x3],
        MODIFIEDDELETED in [Ifc2x3],
        NOCHANGE in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcContextDependentMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcCountMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcDate in [Ifc4, Ifc4x3, Spatial],
    IfcDateTime in [Ifc4, Ifc4x3, Spatial],
    IfcDerivedUnitEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        COMPOUNDPLANEANGLEUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        SECTIONAREAINTEGRALUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        THERMALCONDUCTANCEUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcDescriptiveMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcDistributionSystemEnum in [Ifc4, Ifc4x3, Spatial] {
        ELECTRICAL in [Ifc4, Ifc4x3, Spatial],
    },
    IfcDuration in [Ifc4, Ifc4x3, Spatial],
    IfcElectricApplianceTypeEnum in [Ifc2x3, Ifc4, Ifc4x3] {
        DIRECTWATERHEATER in [Ifc2x3],
        ELECTRICHEATER in [Ifc2x3],
        FREESTANDINGELECTRICHEATER in [Ifc4, Ifc4x3],
        FREESTANDINGWATERCOOLER in [Ifc4, Ifc4x3],
        FREESTANDINGWATERHEATER in [Ifc4, Ifc4x3],
        INDIRECTWATERHEATER in [Ifc2x3],
        WATERCOOLER in [Ifc2x3],
        WATERHEATER in [Ifc2x3],
    },
    IfcIdentifier in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcInteger in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcKnotType in [Ifc4, Ifc4x3] {
        PIECEWISE_BEZIER_KNOTS in [Ifc4, Ifc4x3],
    },
    IfcLabel in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcLengthMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcLogical in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcMassMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcNormalisedRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcNumericMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcObjectReferenceSelect in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcParameterValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPlaneAngleMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPositiveRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcReal in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRoleEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        COMISSIONINGENGINEER in [Ifc2x3],
        COMMISSIONINGENGINEER in [Ifc4, Ifc4x3, Spatial],
    },
    IfcSIPrefix in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        ATTO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        CENTI in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DECA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DECI in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        EXA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        FEMTO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        GIGA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        HECTO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        KILO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        MEGA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        MICRO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        MILLI in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        NANO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        PETA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        PICO in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        TERA in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSIUnitName in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        CUBIC_METRE in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        DEGREE_CELSIUS in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        GRAM in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        METRE in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        SQUARE_METRE in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSectionalAreaIntegralMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcSpaceTypeEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        NOTDEFINED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSpatialZoneTypeEnum in [Ifc4, Ifc4x3, Spatial] {
        INTERFERENCE in [Ifc4x3, Spatial],
    },
    IfcStructuralCurveActivityTypeEnum in [Ifc4, Ifc4x3] {
        CONST in [Ifc4, Ifc4x3],
    },
    IfcStructuralSurfaceActivityTypeEnum in [Ifc4, Ifc4x3] {
        CONST in [Ifc4, Ifc4x3],
    },
    IfcTaskDurationEnum in [Ifc4, Ifc4x3] {
        NOTDEFINED in [Ifc4, Ifc4x3],
    },
    IfcTaskTypeEnum in [Ifc4, Ifc4x3] {
        MOVE in [Ifc4, Ifc4x3],
    },
    IfcText in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcThermalConductivityMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcTime in [Ifc4, Ifc4x3, Spatial],
    IfcTimeMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcUnitEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        LENGTHUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        PLANEANGLEUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        THERMODYNAMICTEMPERATUREUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        USERDEFINED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcVoidingFeatureTypeEnum in [Ifc4, Ifc4x3] {
        CHAMFER in [Ifc4, Ifc4x3],
        EDGE in [Ifc4, Ifc4x3],
    },
    IfcVolumeMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
}
