//! The defined types, selects and enumerations that the code names, and the items of those enumerations.

use super::Release::{Ifc2x3, Ifc4, Ifc4x3, Spatial};
use super::declare::types;
use super::{Item, Type};

types! {
    IfcAreaMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcBinary in [Ifc4, Ifc4x3, Spatial],
    IfcBoolean in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcContextDependentMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcCountMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcDescriptiveMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcInteger in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcLabel in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcLengthMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcLogical in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcMassMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcNormalisedRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcNumericMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcPositiveRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcRatioMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcReal in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcSectionalAreaIntegralMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcText in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcThermalConductivityMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcTimeMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcValue in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    IfcVolumeMeasure in [Ifc2x3, Ifc4, Ifc4x3, Spatial],

    IfcAheadOrBehind in [Ifc2x3] {
        BEHIND in [Ifc2x3],
    },
    IfcDerivedUnitEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        SECTIONAREAINTEGRALUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        THERMALCONDUCTANCEUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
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
        SQUARE_METRE in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSpaceTypeEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        NOTDEFINED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
    IfcSpatialZoneTypeEnum in [Ifc4, Ifc4x3, Spatial] {
        INTERFERENCE in [Ifc4x3, Spatial],
    },
    IfcUnitEnum in [Ifc2x3, Ifc4, Ifc4x3, Spatial] {
        LENGTHUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        PLANEANGLEUNIT in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
        USERDEFINED in [Ifc2x3, Ifc4, Ifc4x3, Spatial],
    },
}
