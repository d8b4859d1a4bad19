//! Converting a model that has every entity, and every attribute with each kind of value that it can have.

use std::collections::{BTreeSet, HashSet};

use express_runtime::reflect::{EntityInfo, TypeInfo, TypeKind};
use express_runtime::{InstanceId, OwnedValue, Schema, UntypedModel, Value};
use ifc_schema::edit::{self, Gap, GapKind};

use super::samples::{as_member, concrete, explicit};

/// The entities, attributes and items of `old` that have no place in `new`.
pub fn losses(old: &'static Schema, new: &'static Schema) -> BTreeSet<String> {
    // An attribute is not blamed for the loss of what it refers to.
    let mut lost_entities = HashSet::new();
    loop {
        let model = with_everything(old, &lost_entities);
        let (_, mut gaps) = edit::convert_to(&model, new).unwrap();
        let is_lost_outright = |gap: &&Gap| !gap.name().contains('.') && !gap.to_string().contains("cannot do without");
        // Nothing refers to a copy, so one of a date has no place. Only the first instance of an entity counts.
        let has_first = |gap: &Gap| gap.instances()[0] <= concrete(old).len() as u64;
        gaps.retain(|gap| gap.kind() == GapKind::NoPlace && (!is_lost_outright(&gap) || has_first(gap)));
        let count = lost_entities.len();
        lost_entities.extend(gaps.iter().filter(is_lost_outright).map(|gap| gap.name().to_owned()));
        if lost_entities.len() == count {
            return gaps.iter().flat_map(|gap| names(gap, &model, new)).collect();
        }
    }
}

/// The name of a gap, once for each item if only some items of an enumeration are lost.
fn names(gap: &Gap, model: &UntypedModel, new: &'static Schema) -> Vec<String> {
    let Some((owner, attribute)) = gap.name().split_once('.') else { return vec![gap.name().to_owned()] };
    let instances: Vec<_> = gap.instances().iter().map(|&number| model.instance(number).unwrap()).collect();
    let declared = instances[0].entity_info().unwrap().find_attribute(attribute).unwrap().value_type();
    let item = |value| if let Value::Enumeration(item) = value { Some(item) } else { None };
    let lost: BTreeSet<_> = instances.iter().filter_map(|it| item(it.attribute(attribute).unwrap())).collect();
    let is_kept = new.find_entity(owner).is_some_and(|entity| entity.find_attribute(attribute).is_some());
    match declared.base().kind() {
        TypeKind::Enumeration(all) if lost.len() < all.len() => {
            lost.iter().map(|item| format!("{} {item}", gap.name())).collect()
        }
        // The entity that declares the attribute keeps it, so the loss is one of subtypes that are gone.
        _ if is_kept && instances.iter().all(|it| new.find_entity(it.entity_name()).is_none()) => {
            instances.iter().map(|it| format!("{}.{attribute}", it.entity_name())).collect()
        }
        _ => vec![gap.name().to_owned()],
    }
}

fn with_everything(schema: &'static Schema, lost: &HashSet<String>) -> UntypedModel {
    let mut model = UntypedModel::new(schema);
    let stock: Vec<_> =
        concrete(schema).into_iter().map(|it| (it, model.insert_by_name(it.name(), []).unwrap())).collect();
    let targets: Vec<_> = stock.iter().copied().filter(|(entity, _)| !lost.contains(entity.name())).collect();
    let mut varied = HashSet::new();
    for &(entity, id) in &stock {
        let choices: Vec<_> = explicit(entity).map(|it| (it, alternatives(it.value_type(), &targets))).collect();
        for (attribute, values) in choices.iter().filter(|(_, values)| !values.is_empty()) {
            model.set_value(id, attribute.name(), values[0].clone()).unwrap();
        }
        for (attribute, values) in choices.into_iter().filter(|_| !lost.contains(entity.name())) {
            // Another entity may have another enumeration later, but the same references.
            let is_item = matches!(attribute.value_type().base().kind(), TypeKind::Enumeration(_));
            if varied.insert((attribute.declared_by().name(), attribute.name())) || is_item {
                for value in values.into_iter().skip(1) {
                    let copy = model.duplicate(id).unwrap();
                    model.set_value(copy, attribute.name(), value).unwrap();
                }
            }
        }
    }
    model
}

/// One value of each kind that a type allows.
fn alternatives(ty: TypeInfo, targets: &[(EntityInfo, InstanceId)]) -> Vec<OwnedValue> {
    match ty.base().kind() {
        TypeKind::String => vec!["text".into()],
        TypeKind::Integer => vec![1.into()],
        TypeKind::Real | TypeKind::Number => vec![1.5.into()],
        TypeKind::Boolean | TypeKind::Logical => vec![true.into()],
        TypeKind::Enumeration(items) => items.into_iter().map(|item| OwnedValue::Enumeration(item.into())).collect(),
        TypeKind::Entity(wanted) => {
            targets.iter().filter(|(entity, _)| entity.is_a(wanted.name())).map(|&(_, id)| id.into()).collect()
        }
        TypeKind::Select(members) => {
            let of = |member| alternatives(member, targets).into_iter().map(move |value| as_member(member, value));
            members.into_iter().flat_map(of).collect()
        }
        TypeKind::Aggregate { element, .. } => {
            alternatives(element, targets).into_iter().map(|value| OwnedValue::List(vec![value])).collect()
        }
        _ => Vec::new(),
    }
}
