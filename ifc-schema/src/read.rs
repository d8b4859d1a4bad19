//! Reading by name, in any release. What is damaged or absent is read as nothing; validation reports it.

use express_runtime::reflect::{TypeInfo, TypeKind};

use crate::vocabulary::{Attribute, position};
use crate::{Instance, Value, opaque};

/// The number of values that an instance inherits from `IfcRoot`.
pub(crate) const ROOT_VALUES: usize = position::DESCRIPTION + 1;

/// The value of an attribute. Only its name counts, so the instance may be of any entity that has that name.
pub(crate) fn value(instance: Instance<'_>, attribute: Attribute) -> Value<'_> {
    value_named(instance, attribute.name)
}

/// The value of an attribute whose name comes from the schema, and not from the vocabulary.
pub(crate) fn value_named<'m>(instance: Instance<'m>, attribute: &str) -> Value<'m> {
    instance.attribute(attribute).unwrap_or(Value::Unset)
}

/// The value at a position. This also reads an opaque instance.
pub(crate) fn value_at(instance: Instance<'_>, position: usize) -> Value<'_> {
    instance.values().nth(position).map_or(Value::Unset, |(_, value)| value)
}

/// Whether the instance's entity has an attribute of this name.
#[cfg(feature = "normative")]
pub(crate) fn has(instance: Instance, attribute: Attribute) -> bool {
    instance.entity_info().is_some_and(|entity| entity.find_attribute(attribute.name).is_some())
}

/// The string that an attribute has.
pub(crate) fn text(instance: Instance<'_>, attribute: Attribute) -> Option<&str> {
    value(instance, attribute).as_str()
}

/// The item that an attribute of an enumeration has.
pub(crate) fn item(instance: Instance<'_>, attribute: Attribute) -> Option<&str> {
    if let Value::Enumeration(item) = value(instance, attribute) { Some(item) } else { None }
}

/// The name of the type that a value of a select is written with.
pub(crate) fn type_name<'m>(value: &Value<'m>) -> Option<&'m str> {
    if let Value::Typed(name, _) = value { Some(name) } else { None }
}

/// The instances in a value, at any depth.
pub(crate) fn instances_in(value: Value<'_>) -> Vec<Instance<'_>> {
    fn gather<'m>(value: &Value<'m>, found: &mut Vec<Instance<'m>>) {
        match value {
            Value::Instance(instance) => found.push(*instance),
            Value::Typed(_, inner) => gather(inner, found),
            Value::List(elements) => {
                for element in elements {
                    gather(element, found);
                }
            }
            _ => {}
        }
    }
    let mut found = Vec::new();
    gather(&value, &mut found);
    found
}

/// The instances that an attribute refers to.
pub(crate) fn targets(instance: Instance<'_>, attribute: Attribute) -> std::vec::IntoIter<Instance<'_>> {
    targets_named(instance, attribute.name)
}

/// The instances that an attribute refers to, whose name comes from the schema.
pub(crate) fn targets_named<'m>(instance: Instance<'m>, attribute: &str) -> std::vec::IntoIter<Instance<'m>> {
    instances_in(value_named(instance, attribute)).into_iter()
}

/// The first instance that an attribute refers to.
pub(crate) fn target(instance: Instance<'_>, attribute: Attribute) -> Option<Instance<'_>> {
    targets(instance, attribute).next()
}

/// The instances of the attribute's entity that refer to `target` through it.
pub(crate) fn referrers(target: Instance<'_>, attribute: Attribute) -> impl Iterator<Item = Instance<'_>> {
    target.referrers_through(attribute.entity, attribute.name)
}

/// Whether an instance is of this entity or, if it is opaque, has this very name.
pub(crate) fn is_named(instance: Instance, entity: &str) -> bool {
    instance.is_a(entity) || opaque::is_named(instance, entity)
}

/// Whether an instance is of this entity, and of no subtype.
#[cfg(feature = "normative")]
pub(crate) fn is_exactly(instance: Instance, entity: &str) -> bool {
    instance.entity_name() == entity
}

/// Whether an instance is of one of these entities.
pub(crate) fn is_any(instance: Instance, entities: &[&str]) -> bool {
    entities.iter().any(|entity| instance.is_a(entity))
}

/// Whether a type is an aggregate, or is defined as one.
pub(crate) fn is_aggregate(ty: TypeInfo) -> bool {
    matches!(ty.base().kind(), TypeKind::Aggregate { .. })
}

/// Whether a type is wanted, or is a select with a member that is, at any depth.
pub(crate) fn takes(ty: TypeInfo, is_wanted: &dyn Fn(TypeInfo) -> bool) -> bool {
    if is_wanted(ty) {
        return true;
    }
    let TypeKind::Select(members) = ty.base().kind() else { return false };
    members.into_iter().any(|member| takes(member, is_wanted))
}
