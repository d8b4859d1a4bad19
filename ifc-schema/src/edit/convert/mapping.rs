//! What becomes of an entity and its attributes in a later release.

use express_runtime::Schema;
use express_runtime::reflect::{AttributeInfo, AttributeKind, EntityInfo, TypeKind};

use super::dates;
use crate::relation::TYPES;
use crate::vocabulary::{
    Attribute, IfcCalendarDate, IfcDoorStyle, IfcDoorType, IfcPropertyReferenceValue, IfcPropertySet,
    IfcPropertySetDefinition, IfcPropertySingleValue, IfcQuantityCount, IfcQuantityNumber, IfcRelConnectsPortToElement,
    IfcRelNests, IfcTypeObject, IfcWindowStyle, renames, spelling,
};
use crate::{Instance, Value, read};

pub(super) struct Mapping {
    /// The entity in the later release.
    pub entity: EntityInfo,
    /// There is one transfer for each value of the later record, in its order.
    pub transfers: Vec<Transfer>,
    /// The earlier attributes that have no place.
    pub left_out: Vec<AttributeInfo>,
}

/// An attribute of the later entity, and the earlier one that has its value.
#[derive(Clone, Copy)]
pub(super) struct Transfer {
    pub old: Option<AttributeInfo>,
    pub new: AttributeInfo,
}

impl Mapping {
    pub fn new(old: EntityInfo, entity: EntityInfo) -> Mapping {
        let in_record = entity.attributes().filter(|attribute| attribute.position().is_some());
        let mut transfers: Vec<_> = in_record.map(|new| Transfer { old: source(old, new), new }).collect();
        transfers.sort_by_key(|transfer| transfer.new.position());
        let has_place =
            |attribute| transfers.iter().any(|transfer| transfer.old == Some(attribute) && is_explicit(transfer.new));
        let left_out = old.attributes().filter(|&attribute| is_explicit(attribute) && !has_place(attribute)).collect();
        Mapping { entity, transfers, left_out }
    }
}

/// The entity of the same name, or else the one that it was renamed to, or else its nearest supertype.
pub(super) fn successor(old: EntityInfo, schemas: [&'static Schema; 2]) -> Option<EntityInfo> {
    let [_, schema] = schemas;
    let concrete = |name| schema.find_entity(name).filter(|entity| !entity.is_abstract());
    let namesake = concrete(old.name()).filter(|_| !is_superseded(old, schemas));
    let renamed = || renames::ENTITIES.iter().filter(|it| it.old == old.name()).find_map(|it| concrete(it.new));
    let supertypes = std::iter::successors(old.supertypes().next(), |entity| entity.supertypes().next());
    // A supertype beyond the nearest that is left would say too little.
    let nearest = || supertypes.map(EntityInfo::name).find(|name| schema.find_entity(name).is_some());
    let as_set = || concrete(IfcPropertySet).filter(|_| old.is_a(IfcPropertySetDefinition));
    namesake.or_else(renamed).or_else(|| nearest().and_then(concrete)).or_else(as_set)
}

/// IFC4 still has the styles of doors and windows, but its rules demand the types that it brought in.
fn is_superseded(old: EntityInfo, [earlier, later]: [&'static Schema; 2]) -> bool {
    let has_types = |schema: &'static Schema| schema.find_entity(IfcDoorType).is_some();
    [IfcDoorStyle, IfcWindowStyle].contains(&old.name()) && has_types(later) && !has_types(earlier)
}

/// The entity for an instance whose values its entity's successor cannot hold.
pub(super) fn successor_by_values(old: Instance, schemas: [&'static Schema; 2]) -> Option<EntityInfo> {
    let [_, schema] = schemas;
    let later_type = |attribute: Attribute| {
        Some(schema.find_entity(attribute.entity)?.find_attribute(attribute.name)?.value_type().base().kind())
    };
    if old.is_a(IfcQuantityCount) {
        let count = read::value(old, IfcQuantityCount::CountValue).as_f64()?;
        return schema.find_entity(IfcQuantityNumber).filter(|_| count.fract() != 0.0);
    }
    if old.is_a(IfcPropertyReferenceValue) {
        let date = read::target(old, IfcPropertyReferenceValue::PropertyReference).and_then(dates::Moment::of);
        let is_text_now = date.is_some() && schema.find_entity(IfcCalendarDate).is_none();
        return schema.find_entity(IfcPropertySingleValue).filter(|_| is_text_now);
    }
    if old.is_a(IfcRelConnectsPortToElement) {
        let Value::Instance(element) = read::value(old, IfcRelConnectsPortToElement::RelatedElement) else {
            return None;
        };
        let TypeKind::Entity(wanted) = later_type(IfcRelConnectsPortToElement::RelatedElement)? else { return None };
        let suits = successor(element.entity_info()?, schemas)?.is_a(wanted.name());
        return schema.find_entity(IfcRelNests).filter(|_| !suits);
    }
    if old.is_a(IfcTypeObject) { type_for_occurrences(old, schemas) } else { None }
}

/// IFC4 demands the type that goes with an entity, where IFC2X3 took any. So a general type whose occurrences are all
/// of one entity becomes the type of that.
fn type_for_occurrences(old: Instance, schemas: [&'static Schema; 2]) -> Option<EntityInfo> {
    let [earlier, later] = schemas;
    let mut occurrences = TYPES.down(old).filter_map(Instance::entity_info);
    let first = occurrences.next().filter(|_| spelling::is_before_ifc4(earlier.name()))?;
    let is_uniform = occurrences.all(|other| other == first) && !spelling::is_before_ifc4(later.name());
    let lineage = std::iter::successors(successor(first, schemas), |entity| entity.supertypes().next());
    let wanted = lineage.filter(|_| is_uniform).find_map(|it| later.find_entity(&spelling::type_of(it.name())))?;
    let general = successor(old.entity_info()?, schemas)?;
    (!wanted.is_abstract() && wanted != general && wanted.is_a(general.name())).then_some(wanted)
}

/// The attribute of `old` that has the value for `new`.
fn source(old: EntityInfo, new: AttributeInfo) -> Option<AttributeInfo> {
    let renames = renames::ATTRIBUTES.iter().filter(|it| it.new.name == new.name() && old.is_a(it.old.entity));
    let mut names = [new.name()].into_iter().chain(renames.map(|rename| rename.old.name));
    names.find_map(|name| old.find_attribute(name)).filter(|found| found.kind() != AttributeKind::Inverse)
}

fn is_explicit(attribute: AttributeInfo) -> bool {
    attribute.kind() == AttributeKind::Explicit
}
