//! Where the Service knows more of the standard sets than their templates say.

use express_runtime::reflect::TypeKind;

use crate::normative::Judge;
use crate::properties::PropertyKind::Single;
use crate::sets::{Applicability, MemberTemplate, SetTemplate, Usage};
use crate::vocabulary::{
    IfcBuildingElementProxy, IfcBuildingElementProxyType, IfcFanTypeEnum, IfcLabel, IfcLengthMeasure,
    IfcSensorTypeEnum, IfcWallType, Release, spelling,
};

/// An implementer agreement added this set to IFC2X3.
static PROVISION_FOR_VOID: SetTemplate = SetTemplate::new(
    "Pset_ProvisionForVoid",
    Usage::Any,
    &[Applicability::new(IfcBuildingElementProxy, None), Applicability::new(IfcBuildingElementProxyType, None)],
    &[
        MemberTemplate::new("Depth", Single, IfcLengthMeasure),
        MemberTemplate::new("Diameter", Single, IfcLengthMeasure),
        MemberTemplate::new("Height", Single, IfcLengthMeasure),
        MemberTemplate::new("Shape", Single, IfcLabel),
        MemberTemplate::new("System", Single, IfcLabel),
        MemberTemplate::new("Width", Single, IfcLengthMeasure),
    ],
);

/// IFC4 was published with two lists of items for these members, which also differ in letter case. Each row has a set,
/// a member, and the items that its template lacks.
const FURTHER_ITEMS_IN_IFC4: [(&str, &str, &[&str]); 13] = [
    ("Pset_ActuatorTypeCommon", "Application", &[]),
    ("Pset_ControllerTypeProgrammable", "Application", &[]),
    ("Pset_DistributionPortTypeCable", "ConnectionType", &["CRIMPCOAXIAL"]),
    ("Pset_ElectricalDeviceCommon", "ConductorFunction", &["L1", "L2", "L3"]),
    ("Pset_EnvironmentalImpactIndicators", "LifeCyclePhase", &[]),
    ("Pset_FireSuppressionTerminalTypeSprinkler", "SprinklerType", &["CUT-OFF"]),
    (
        "Pset_ProtectiveDeviceTrippingUnitTimeAdjustment",
        "I2TApplicability",
        &["G_FUNCTION", "L_FUNCTION", "NOTKNOWN", "OTHER", "S_FUNCTION", "UNSET"],
    ),
    ("Pset_SanitaryTerminalTypeBath", "BathType", &["DOMESTICCORNER", "JACUZZI", "WHIRLPOOL"]),
    ("Pset_ShadingDeviceCommon", "ShadingDeviceType", &["NOTDEFINED", "USERDEFINED"]),
    ("Pset_SwitchingDeviceTypeSelectorSwitch", "SelectorType", &["BUTTONS", "SLIDE"]),
    ("Pset_SystemFurnitureElementTypeWorkSurface", "SupportType", &["FREESTANDING", "SUPPORTED"]),
    ("Pset_UnitaryControlElementTypeIndicatorPanel", "Application", &[]),
    ("Pset_ValveTypeFaucet", "FaucetOperation", &["QUATERTURN"]),
];

const CENTRIFUGAL_FANS: &[&str] = &[
    IfcFanTypeEnum::CENTRIFUGALAIRFOIL,
    IfcFanTypeEnum::CENTRIFUGALBACKWARDINCLINEDCURVED,
    IfcFanTypeEnum::CENTRIFUGALFORWARDCURVED,
    IfcFanTypeEnum::CENTRIFUGALRADIAL,
];

/// The templates of these sets of IFC4 name a predefined type that the schema lacks. Each row has those that are meant,
/// and none if any will do.
const KINDS_IN_IFC4: [(&str, &[&str]); 4] = [
    ("Pset_FanCentrifugal", CENTRIFUGAL_FANS),
    ("Pset_SensorTypeLevelSensor", &[IfcSensorTypeEnum::LEVELSENSOR]),
    ("Pset_TankTypePreformed", &[]),
    ("Pset_TankTypeSectional", &[]),
];

pub fn further_set(release: Release, name: &str) -> Option<&'static SetTemplate> {
    Some(&PROVISION_FOR_VOID).filter(|set| release == Release::Ifc2x3 && set.name() == name)
}

/// Whether either list of IFC4 has this item.
pub fn is_item(release: Release, set: &SetTemplate, member: &MemberTemplate, text: &str) -> bool {
    let row = FURTHER_ITEMS_IN_IFC4
        .iter()
        .find(|row| release == Release::Ifc4 && (row.0, row.1) == (set.name(), member.name()));
    row.is_some_and(|(.., further)| member.items().iter().chain(*further).any(|item| item.eq_ignore_ascii_case(text)))
}

/// The predefined types that a set is for, in place of those in its template. If it is empty, any will do.
pub fn kinds(judge: &Judge, set: &SetTemplate) -> Option<Vec<&'static str>> {
    match judge.release {
        Release::Ifc2x3 => Some(vec![implied_kind(judge, set)?]),
        Release::Ifc4 => KINDS_IN_IFC4.iter().find(|(name, _)| *name == set.name()).map(|(_, kinds)| kinds.to_vec()),
        _ => None,
    }
}

/// The predefined type that a set of IFC2X3 is for. Only its name tells, as in `Pset_ValveTypeFaucet`.
fn implied_kind(judge: &Judge, set: &SetTemplate) -> Option<&'static str> {
    let entity = set.applicability().first()?.entity();
    let ending = set.name().strip_prefix("Pset_")?.strip_prefix(spelling::stem(entity))?;
    let attribute = judge.model.schema().find_entity(entity)?.find_attribute(IfcWallType::PredefinedType.name)?;
    let TypeKind::Enumeration(items) = attribute.value_type().kind() else { return None };
    items.into_iter().find(|item| item.eq_ignore_ascii_case(ending))
}
