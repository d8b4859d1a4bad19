//! Which instances the later model has, and as what.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use express_runtime::Schema;
use express_runtime::reflect::{AttributeKind, EntityInfo};

use super::amend::is_predefined_set;
use super::dates::Moment;
use super::fitting::{Fitting, dissolved, format_as_text};
use super::gaps::{GapKind, Gaps};
use super::mapping::{Mapping, Transfer, successor, successor_by_values};
use crate::vocabulary::{IfcCoordinatedUniversalTimeOffset, IfcObjectDefinition, IfcRelationship};
use crate::{Instance, UntypedModel, Value, read};

pub(super) struct Survivors {
    pub schema: &'static Schema,
    by_number: HashMap<u64, Rc<Mapping>>,
}

impl Survivors {
    /// Decides on each instance, and notes those that change their entity or go.
    pub fn of(model: &UntypedModel, schema: &'static Schema, gaps: &mut Gaps) -> Self {
        let mut survivors = Survivors { schema, by_number: mappings(model, schema) };
        let hollow = survivors.drop_hollow(model);
        for instance in model.instances() {
            let (kind, detail) = match survivors.mapping(instance).map(|mapping| mapping.entity.name()) {
                Some(name) if name == instance.entity_name() => continue,
                Some(name) => (GapKind::Replaced, format!("is now {name}")),
                None if hollow.contains(&instance.number()) => {
                    (GapKind::NoPlace, "cannot do without what has no place, and is left out".to_owned())
                }
                None if is_written_in_place(instance) => {
                    (GapKind::Replaced, "is gone, and its values stand where it was used".to_owned())
                }
                None => (GapKind::NoPlace, String::new()),
            };
            gaps.note(kind, instance.entity_name().to_owned(), &detail, instance.number());
        }
        survivors
    }

    pub fn mapping(&self, old: Instance) -> Option<&Rc<Mapping>> {
        self.by_number.get(&old.number())
    }

    /// Gives up the instances that would lose a required reference, and returns their numbers. Objects always stay.
    fn drop_hollow(&mut self, model: &UntypedModel) -> HashSet<u64> {
        let is_altered = |it: &Instance| self.mapping(*it).is_none_or(|later| later.entity.name() != it.entity_name());
        let mut pending: Vec<_> = model.instances().filter(is_altered).flat_map(Instance::referrers).collect();
        // Later releases narrow the types of some ends.
        pending.extend(model.instances_of(IfcRelationship));
        let mut hollow = HashSet::new();
        while !pending.is_empty() {
            // A long list is judged once in a round, and not once for each member that it loses.
            pending.sort_unstable();
            pending.dedup();
            pending.retain(|&it| !it.is_a(IfcObjectDefinition) && self.loses_required_reference(it));
            for instance in &pending {
                self.by_number.remove(&instance.number());
                hollow.insert(instance.number());
            }
            pending = pending.into_iter().flat_map(Instance::referrers).collect();
        }
        hollow
    }

    fn loses_required_reference(&self, instance: Instance) -> bool {
        let is_lost = |&Transfer { old, new }: &Transfer| {
            let Some(old) = old.filter(|_| !new.is_optional() && new.kind() == AttributeKind::Explicit) else {
                return false;
            };
            let value = read::value_named(instance, old.name());
            !read::instances_in(value.clone()).is_empty()
                && Fitting::new(self, 1.0).fit(value, old.value_type(), new.value_type()).is_none()
        };
        self.mapping(instance).is_some_and(|mapping| mapping.transfers.iter().any(is_lost))
    }
}

fn mappings(model: &UntypedModel, schema: &'static Schema) -> HashMap<u64, Rc<Mapping>> {
    let schemas = [model.schema(), schema];
    let mut successors = HashMap::new();
    let mut by_entities = HashMap::new();
    let mut by_number = HashMap::new();
    for instance in model.instances() {
        let Some(old) = instance.entity_info() else { continue };
        let usual = || *successors.entry(old.name()).or_insert_with(|| successor(old, schemas));
        let Some(new) = successor_by_values(instance, schemas).or_else(usual) else { continue };
        let mapping = by_entities.entry((old.name(), new.name())).or_insert_with(|| Rc::new(Mapping::new(old, new)));
        if !is_unreadable(instance, old) && !is_empty_set(instance, mapping) {
            by_number.insert(instance.number(), Rc::clone(mapping));
        }
    }
    by_number
}

/// A record that could not be read has no values, although its entity has attributes.
fn is_unreadable(instance: Instance, entity: EntityInfo) -> bool {
    instance.values().len() == 0 && entity.attributes().any(|attribute| attribute.position().is_some())
}

/// A set of properties needs at least one.
fn is_empty_set(instance: Instance, mapping: &Mapping) -> bool {
    let is_simple = |value: Value| value != Value::Unset && read::instances_in(value).is_empty();
    is_predefined_set(mapping) && !mapping.left_out.iter().any(|it| is_simple(read::value_named(instance, it.name())))
}

fn is_written_in_place(instance: Instance) -> bool {
    let is_part_of_time = instance.is_a(IfcCoordinatedUniversalTimeOffset);
    let has_place =
        dissolved(instance).is_some() || Moment::of(instance).is_some() || format_as_text(instance).is_some();
    (has_place || is_part_of_time) && instance.referrers().len() > 0
}
