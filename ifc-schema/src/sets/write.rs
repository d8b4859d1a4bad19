//! Gives a thing the property that a template describes.

use express_runtime::reflect::TypeInfo;
use express_runtime::{ErrorKind, InstanceId, Schema};

use super::find::{Address, stands_for};
use super::values::is_alike;
use super::{Bounds, MemberTemplate, SetTemplate, Usage};
use crate::properties::{self, NewSet, NewValue, Place, PropertyKind};
use crate::vocabulary::{
    Attribute, IfcComplexProperty, IfcElementQuantity, IfcObjectDefinition, IfcObjectReferenceSelect,
    IfcPhysicalComplexQuantity, IfcProperty, IfcPropertyBoundedValue, IfcPropertyEnumeratedValue,
    IfcPropertyEnumeration, IfcPropertyListValue, IfcPropertyReferenceValue, IfcPropertySingleValue,
    IfcPropertyTableValue, position,
};
use crate::{Error, Instance, OwnedValue, UntypedModel, Value, read};

/// The values of a property, without their types.
pub(super) enum Content {
    Single(OwnedValue),
    /// These are the values of a list, or the items that are picked.
    List(Vec<OwnedValue>),
    Bounded(Bounds<OwnedValue>),
    Table {
        defining: Vec<OwnedValue>,
        defined: Vec<OwnedValue>,
    },
    Reference(InstanceId),
}

/// A property or a quantity to insert.
struct NewMember {
    entity: &'static str,
    values: Vec<(&'static str, OwnedValue)>,
}

pub(super) fn set(
    model: &mut UntypedModel,
    thing: InstanceId,
    address: Address,
    content: Content,
) -> Result<InstanceId, Error> {
    let thing = model.try_instance(thing)?;
    let shown = format!("{thing:?}");
    let refuse =
        |reason| Error::new(ErrorKind::InvalidValue, format!("cannot set {} of {shown}: {reason}", address.name()));
    let path = address.set.path_to(address.position);
    let place = place_in(thing, address).map_err(|reason| refuse(reason.to_owned()))?;
    require_applicable(thing, address.set).map_err(refuse)?;
    let olds = old_members(&place, address);
    let kept = kept_property(thing, address);
    let mut member = leaf(thing, address.template(), content, kept).map_err(refuse)?;

    if let Some(old) = kept.filter(|_| olds.iter().flatten().all(|&old| place.can_change(old))).map(InstanceId::from) {
        // `leaf` has checked all that could make one of these fail.
        for (attribute, value) in member.values {
            model.set_value(old, attribute, value)?;
        }
        return Ok(old);
    }
    if let Some(old) = kept {
        member.values.extend(properties::other_values(old, &member.values));
    }
    let wholes: Vec<_> =
        (0..path.len() - 1).map(|level| Whole::new(path[level], olds[level], olds[level + 1])).collect();
    let destination = place.destination(olds[0]);
    let old_parts: Vec<_> = olds[1..].iter().flatten().map(|&part| InstanceId::from(part)).collect();

    let id = model.insert_by_name(member.entity, member.values)?;
    let mut outermost = id;
    for whole in wholes.into_iter().rev() {
        outermost = whole.insert(model, outermost)?;
    }
    destination.attach(model, &new_set(address.set), outermost)?;
    for part in old_parts {
        // The removal is refused if another property still has the part, which then stays.
        _ = model.remove(part);
    }
    Ok(id)
}

/// The thing's own property whose description and unit a new value keeps: one of the template's kind and type.
pub(super) fn kept_property(thing: Instance<'_>, address: Address) -> Option<Instance<'_>> {
    let old = old_members(&place_in(thing, address).ok()?, address).pop()??;
    let template = address.template();
    let fits = |attribute, wanted: Option<&str>| {
        let values = match read::value(old, attribute) {
            Value::List(values) => values,
            value => vec![value],
        };
        let is_wanted = |found| wanted.is_some_and(|wanted| is_alike(thing.model().schema(), found, wanted));
        values.iter().filter_map(read::type_name).all(is_wanted)
    };
    let has_its_types = TYPED_ATTRIBUTES.into_iter().all(|attribute| fits(attribute, template.value_type()))
        && fits(IfcPropertyTableValue::DefinedValues, template.defined_type());
    (template.entity().is_some_and(|entity| old.is_a(entity)) && has_its_types).then_some(old)
}

/// These attributes hold values of a template's first type.
const TYPED_ATTRIBUTES: [Attribute; 7] = [
    IfcPropertySingleValue::NominalValue,
    IfcPropertyEnumeratedValue::EnumerationValues,
    IfcPropertyListValue::ListValues,
    IfcPropertyBoundedValue::LowerBoundValue,
    IfcPropertyBoundedValue::UpperBoundValue,
    IfcPropertyBoundedValue::SetPointValue,
    IfcPropertyTableValue::DefiningValues,
];

fn place_in(thing: Instance<'_>, address: Address) -> Result<Place<'_>, &'static str> {
    let is_of_its_entity = |set: Instance| set.is_a(IfcElementQuantity) == address.set.holds_quantities();
    Place::find(thing, address.set.name(), address.set.path_to(address.position)[0].name(), &is_of_its_entity)
}

/// What the thing has now for each member on the path.
fn old_members<'m>(place: &Place<'m>, address: Address) -> Vec<Option<Instance<'m>>> {
    let name = |member| read::value_at(member, position::MEMBER_NAME).as_str().unwrap_or("");
    let (mut olds, mut candidates, mut siblings) = (Vec::new(), place.members(), address.set.members());
    for template in address.set.path_to(address.position) {
        let namesakes = candidates.into_iter().filter(|&it| stands_for(name(it), template, siblings));
        let old = namesakes.min_by_key(|&it| name(it) != template.name());
        (candidates, siblings) = (old.map(properties::parts_of).unwrap_or_default(), template.parts());
        olds.push(old);
    }
    olds
}

fn require_applicable(thing: Instance, set: &SetTemplate) -> Result<(), String> {
    if set.holds_quantities() && !thing.is_a(IfcObjectDefinition) {
        return Err("only an object or a type can have quantities".to_owned());
    }
    if set.applies_to(thing) {
        return Ok(());
    }
    if !set.suits(properties::is_type(thing)) {
        let others = if set.usage() == Usage::Types { "types" } else { "occurrences" };
        return Err(format!("the set is only for {others}"));
    }
    let for_its_entity = set.applicability().iter().filter(|it| thing.is_a(it.entity()));
    let kinds: Vec<_> = for_its_entity.filter_map(|it| it.predefined_type()).collect();
    if kinds.is_empty() {
        return Err("the set is only for types".to_owned());
    }
    Err(format!("the set is only for those whose predefined type, object type or category is {}", kinds.join(" or ")))
}

fn new_set(set: &SetTemplate) -> NewSet<'static> {
    // The standard wants this method for its own quantities.
    let method = set.name().starts_with("Qto_").then_some("BaseQuantities");
    NewSet { name: set.name(), holds_quantities: set.holds_quantities(), method }
}

impl MemberTemplate {
    /// The entity of a property or quantity that follows it.
    pub(crate) fn entity(&self) -> Option<&'static str> {
        match self.kind() {
            PropertyKind::Quantity => properties::quantity_attribute(self.value_type()?).map(|it| it.entity),
            PropertyKind::Complex if self.holds_quantities() => Some(IfcPhysicalComplexQuantity),
            PropertyKind::Complex => Some(IfcComplexProperty),
            kind => properties::entity_of(kind),
        }
    }
}

/// The property for a member that is not complex, or the reason why there can be none.
fn leaf(
    thing: Instance,
    template: &MemberTemplate,
    content: Content,
    old: Option<Instance>,
) -> Result<NewMember, String> {
    let schema = thing.model().schema();
    let typed = |value| with_type(schema, template.value_type(), value);
    let list = |values: Vec<OwnedValue>, ty| -> Result<OwnedValue, String> {
        // A list of values must have at least one.
        if values.is_empty() {
            Ok(OwnedValue::Unset)
        } else {
            values.into_iter().map(|it| with_type(schema, ty, it)).collect()
        }
    };
    let values = match (content, template.kind()) {
        (Content::Single(number), PropertyKind::Quantity) => {
            let attribute = template.value_type().and_then(properties::quantity_attribute);
            vec![(attribute.ok_or("this release has no such quantity")?, number)]
        }
        (Content::Single(value), _) => vec![(IfcPropertySingleValue::NominalValue, typed(value)?)],
        (Content::List(items), PropertyKind::Enumerated) => {
            let items = list(items, template.value_type())?;
            let enumeration = old.and_then(|old| enumeration_with(old, &items));
            vec![
                (IfcPropertyEnumeratedValue::EnumerationValues, items),
                (
                    IfcPropertyEnumeratedValue::EnumerationReference,
                    enumeration.map_or(OwnedValue::Unset, OwnedValue::from),
                ),
            ]
        }
        (Content::List(values), _) => vec![(IfcPropertyListValue::ListValues, list(values, template.value_type())?)],
        (Content::Bounded(Bounds { lower, upper, set_point }), _) => vec![
            (IfcPropertyBoundedValue::LowerBoundValue, lower.map_or(Ok(OwnedValue::Unset), typed)?),
            (IfcPropertyBoundedValue::UpperBoundValue, upper.map_or(Ok(OwnedValue::Unset), typed)?),
            (IfcPropertyBoundedValue::SetPointValue, set_point.map_or(Ok(OwnedValue::Unset), typed)?),
        ],
        (Content::Table { defining, defined }, _) => vec![
            (IfcPropertyTableValue::DefiningValues, list(defining, template.value_type())?),
            (IfcPropertyTableValue::DefinedValues, list(defined, template.defined_type())?),
        ],
        (Content::Reference(target), _) => {
            require_referable(thing.model().try_instance(target).map_err(|error| error.to_string())?)?;
            vec![(IfcPropertyReferenceValue::PropertyReference, target.into())]
        }
    };
    let entity = values[0].0.entity;
    let mut member = NewMember { entity, values: vec![(IfcProperty::Name.name, template.name().into())] };
    for (attribute, value) in values {
        let declared = schema.find_entity(entity).and_then(|entity| entity.find_attribute(attribute.name));
        let is_lacking = declared.is_none()
            || (attribute == IfcPropertyBoundedValue::SetPointValue && properties::is_ifc2x3(thing.model()));
        match value {
            OwnedValue::Unset if is_lacking => {}
            _ if is_lacking => return Err(format!("this release has no {entity}.{}", attribute.name)),
            OwnedValue::Unset if declared.is_some_and(|it| !it.is_optional()) => {
                return Err("this release demands a value".to_owned());
            }
            _ if !is_finite(&value) => return Err("a number is not finite".to_owned()),
            _ => member.values.push((attribute.name, value)),
        }
    }
    Ok(member)
}

fn require_referable(target: Instance) -> Result<(), String> {
    let is_its_entity = |ty: TypeInfo| ty.name().is_some_and(|name| target.is_a(name));
    let select = target.model().schema().find_type(IfcObjectReferenceSelect);
    if target.is_opaque() || select.is_none_or(|select| read::takes(select, &is_its_entity)) {
        return Ok(());
    }
    Err(format!("a property cannot refer to {target:?}, which is no {IfcObjectReferenceSelect}"))
}

/// The value with the template's type. Without one, the value's own type serves, or the plainest that takes it.
fn with_type(schema: &'static Schema, name: Option<&'static str>, value: OwnedValue) -> Result<OwnedValue, String> {
    match name {
        Some(name) => Ok(OwnedValue::Typed(name.into(), Box::new(value))),
        None => NewValue::single(schema, None, value)
            .map(|new| new.value)
            .ok_or_else(|| "the value is no IfcValue".to_owned()),
    }
}

fn is_finite(value: &OwnedValue) -> bool {
    match value {
        OwnedValue::Real(number) => number.is_finite(),
        OwnedValue::Typed(_, inner) => is_finite(inner),
        OwnedValue::List(elements) => elements.iter().all(is_finite),
        _ => true,
    }
}

/// The enumeration that `old` picks from, if that has all these items with their types. The schema forbids any other.
fn enumeration_with<'m>(old: Instance<'m>, items: &OwnedValue) -> Option<Instance<'m>> {
    let enumeration = read::target(old, IfcPropertyEnumeratedValue::EnumerationReference)?;
    let offered = read::value(enumeration, IfcPropertyEnumeration::EnumerationValues).into_elements();
    let is_offered = |item: &OwnedValue| offered.iter().any(|it| it.to_owned_value().as_ref() == Some(item));
    let OwnedValue::List(items) = items else { return Some(enumeration) };
    items.iter().all(is_offered).then_some(enumeration)
}

/// A complex property or quantity that is made anew around one changed part.
struct Whole {
    member: NewMember,
    /// The attribute that lists its parts.
    list: Attribute,
    other_parts: Vec<InstanceId>,
}

impl Whole {
    fn new(template: &MemberTemplate, old: Option<Instance>, old_part: Option<Instance>) -> Self {
        let (list, usage) = if template.holds_quantities() {
            (IfcPhysicalComplexQuantity::HasQuantities, IfcPhysicalComplexQuantity::Discrimination)
        } else {
            (IfcComplexProperty::HasProperties, IfcComplexProperty::UsageName)
        };
        let old = old.filter(|old| old.is_a(list.entity));
        let mut values = vec![(IfcProperty::Name.name, template.name().into())];
        match old {
            Some(old) => values.extend(properties::other_values(old, &[(list.name, OwnedValue::Unset)])),
            None => values.push((usage.name, template.usage_name().into())),
        }
        let other_parts = old.into_iter().flat_map(properties::parts_of).filter(|&part| Some(part) != old_part);
        Whole {
            member: NewMember { entity: list.entity, values },
            list,
            other_parts: other_parts.map(InstanceId::from).collect(),
        }
    }

    fn insert(mut self, model: &mut UntypedModel, part: InstanceId) -> Result<InstanceId, Error> {
        self.member.values.push((self.list.name, self.other_parts.into_iter().chain([part]).collect()));
        model.insert_by_name(self.member.entity, self.member.values)
    }
}
