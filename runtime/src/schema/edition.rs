//! How the schema that a file names differs from the one that reads it.

use super::names::is_same_family;
use super::tables::{EntityId, Sibling, Translation, TypeId};
use super::{NameFit, Schema, Shape, ShapeKind};
use crate::base::{AttributeId, Bits, matches_pattern};

/// The schema that the records of a model were written for, as far as it matters.
#[derive(Clone, Default)]
pub(crate) struct Edition {
    /// It is a sibling of the schema or a near edition, so a record that does not fit may still be right.
    pub is_sibling: bool,
    /// The attributes and rules that it lacks, as `Entity.Name`.
    pub lacking_names: Vec<&'static str>,
    lacking_attributes: Bits,
    /// Its declarations, if the bindings know them.
    described: Option<&'static Sibling>,
}

impl Edition {
    /// The edition of a file that names these schemas.
    pub fn new(schema: &Schema, named: &[&str]) -> Self {
        let is_sibling = named.iter().filter_map(|name| schema.fit_of(name)).min() >= Some(NameFit::Sibling);
        let is_it = |sibling: &&Sibling| is_sibling && named.iter().any(|name| is_same_family(name, sibling.name));
        let described = schema.described_siblings.iter().find(is_it);
        let mut edition = Edition { is_sibling, described, ..Edition::default() };
        let is_named = |pattern: &&str| named.iter().any(|name| matches_pattern(pattern, name));
        for &(patterns, names) in schema.lacking {
            if patterns.iter().any(is_named) {
                edition.lacking_names.extend(names);
            }
        }
        for name in &edition.lacking_names {
            if let Some((owner, name)) = name.split_once('.')
                && let Some(entity) = schema.entity_named(owner)
                && let Some(member) = schema.shape(entity).member_named(schema, name)
            {
                edition.lacking_attributes.insert(member.root.0);
            }
        }
        edition
    }

    /// How to read the entity whose name in capitals is `keyword`, unless that is just as `schema` declares it.
    ///
    /// Writers mix the entities of related schemas, so a name that `schema` lacks is looked up in every sibling.
    pub fn translation(&self, schema: &Schema, keyword: &str) -> Option<&'static Translation> {
        let others = if schema.entity_named(keyword).is_none() { schema.described_siblings } else { &[] };
        self.described.into_iter().chain(others).find_map(|sibling| sibling.entity(keyword))
    }

    /// The type as which to read one that `schema` lacks.
    pub fn type_for(&self, schema: &Schema, name: &str) -> Option<TypeId> {
        self.described.into_iter().chain(schema.described_siblings).find_map(|sibling| sibling.defined_type(name))
    }

    /// The entities of `schema` that it declares in another way.
    pub fn differing_entities(&self, schema: &Schema) -> Vec<EntityId> {
        self.described.iter().flat_map(|it| it.entities()).filter_map(|it| schema.entity_named(it.name)).collect()
    }

    /// Its name and that of an entity, if a record of `shape` would mean something else in it.
    pub fn differing_part(&self, schema: &Schema, shape: &Shape) -> Option<(&'static str, &'static str)> {
        let sibling = self.described?;
        let differs = |translation: &&Translation| match (shape.kind, schema.entity_named(translation.name)) {
            (ShapeKind::Simple(_), _) | (_, None) => true,
            (_, Some(id)) => {
                let mut stored = schema.shape(id).members.iter().filter(|member| member.position.is_some());
                !translation.own_slots().eq(schema.own_slots(id).map(Some))
                    || stored.any(|member| translation.leaves_out(schema, member.root))
            }
        };
        let translation = shape.parts.iter().filter_map(|part| sibling.entity(&part.keyword)).find(differs)?;
        Some((sibling.name, translation.name))
    }

    pub fn lacks(&self, attribute: AttributeId) -> bool {
        self.lacking_attributes.contains(attribute.0)
    }

    /// Whether it lacks the attribute at a position of a record.
    pub fn lacks_position(&self, shape: &Shape, position: usize) -> bool {
        shape.member_at(position).is_some_and(|member| self.lacks(member.root))
    }
}
