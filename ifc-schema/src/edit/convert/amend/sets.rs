//! The sets of IFC2X3 that have an attribute for each property, and those that are overridden.

use express_runtime::InstanceId;
use express_runtime::reflect::{AttributeInfo, TypeKind};

use crate::edit::convert::conversion::{Conversion, reference};
use crate::edit::convert::fitting::Fitting;
use crate::edit::convert::mapping::Mapping;
use crate::edit::write::{global_id_from, typed};
use crate::properties::overrides;
use crate::vocabulary::{
    Attribute, IfcBoolean, IfcExtendedProperties, IfcInteger, IfcLabel, IfcLogical, IfcMaterialProperties,
    IfcProfileProperties, IfcProperty, IfcPropertySet, IfcPropertySetDefinition, IfcPropertySingleValue, IfcReal,
    IfcRelOverridesProperties, IfcRoot, IfcValue,
};
use crate::{Error, Instance, OwnedValue, Value, read};

/// The attributes in which the later sets have their properties.
const MEMBERS: [Attribute; 2] = [IfcPropertySet::HasProperties, IfcExtendedProperties::Properties];

/// Whether the later entity is a set of properties, and the earlier one had no list of them.
pub(in crate::edit::convert) fn is_predefined_set(mapping: &Mapping) -> bool {
    unfilled_members(mapping).is_some()
}

fn unfilled_members(mapping: &Mapping) -> Option<Attribute> {
    let is_unfilled = |name| mapping.transfers.iter().any(|it| it.new.name() == name && it.old.is_none());
    MEMBERS.into_iter().find(|members| mapping.entity.is_a(members.entity) && is_unfilled(members.name))
}

/// Makes a property of each attribute. A set without a name is called after its earlier entity.
pub(super) fn fill_predefined(conversion: &mut Conversion) -> Result<(), Error> {
    for old in [IfcMaterialProperties, IfcProfileProperties, IfcPropertySetDefinition]
        .map(|it| conversion.surviving(it))
        .concat()
    {
        let Some(mapping) = conversion.survivors.mapping(old).cloned() else { continue };
        let Some(members) = unfilled_members(&mapping) else { continue };
        let mut properties = Vec::new();
        for &attribute in &mapping.left_out {
            let Some(value) = as_property_value(conversion, old, attribute) else { continue };
            let values = [(IfcProperty::Name, attribute.name().into()), (IfcPropertySingleValue::NominalValue, value)];
            properties.push(conversion.add(IfcPropertySingleValue, values)?);
            conversion.gaps.note_change_of(old, attribute, "is now a property of that name");
        }
        if !properties.is_empty() {
            conversion.set(old, members, properties.into_iter().collect::<OwnedValue>())?;
        }
        if conversion.later_value(old, IfcRoot::Name) == Value::Unset {
            conversion.set(old, IfcRoot::Name, old.entity_name())?;
        }
    }
    Ok(())
}

fn as_property_value(conversion: &Conversion, old: Instance, attribute: AttributeInfo) -> Option<OwnedValue> {
    let (value, ty) = (read::value_named(old, attribute.name()), attribute.value_type());
    let any_value = conversion.later.schema().find_type(IfcValue)?;
    let fit = |to| Fitting::new(&conversion.survivors, 1.0).fit(value.clone(), ty, to);
    let plain = match ty.base().kind() {
        TypeKind::Integer => IfcInteger,
        TypeKind::Real | TypeKind::Number => IfcReal,
        TypeKind::Boolean => IfcBoolean,
        TypeKind::Logical => IfcLogical,
        _ => IfcLabel,
    };
    fit(any_value).or_else(|| Some(typed(plain, fit(conversion.later.schema().find_type(plain)?)?)))
}

/// Gives the objects of each overriding relationship a set of their own, with the values that count for them.
pub(super) fn apply_overrides(conversion: &mut Conversion) -> Result<(), Error> {
    for link in conversion.surviving(IfcRelOverridesProperties) {
        let set = read::target(link, IfcRelOverridesProperties::RelatingPropertyDefinition);
        let Some(set) = set.filter(|set| set.is_a(IfcPropertySet)) else { continue };
        let members = overrides::applied(link, read::targets(set, IfcPropertySet::HasProperties).collect());
        if members.iter().any(|&member| conversion.survivors.mapping(member).is_none()) {
            continue;
        }
        let own_set = add_set_like(
            conversion,
            set.number().into(),
            &[link.number()],
            members.into_iter().map(reference).collect(),
        )?;
        conversion.set(link, IfcRelOverridesProperties::RelatingPropertyDefinition, own_set)?;
        conversion.gaps.note_changed(link, IfcRelOverridesProperties::RelatingPropertyDefinition, "is now a new set");
        let how = "now stand in a set of their own, with the properties that they do not override";
        conversion.gaps.note_changed(link, IfcRelOverridesProperties::OverridingProperties, how);
    }
    Ok(())
}

/// Adds a set with the name of a later one, and a GlobalId that comes from those of the relationships that it serves.
pub(super) fn add_set_like(
    conversion: &mut Conversion,
    set: InstanceId,
    links: &[u64],
    members: OwnedValue,
) -> Result<InstanceId, Error> {
    let values = [
        (IfcRoot::GlobalId, global_id_from(conversion.seed_of(links)).to_string().into()),
        conversion.copy_of(set, IfcRoot::OwnerHistory),
        conversion.copy_of(set, IfcRoot::Name),
        conversion.copy_of(set, IfcRoot::Description),
        (IfcPropertySet::HasProperties, members),
    ];
    conversion.add(IfcPropertySet, values)
}
