//! How the schema that a file names differs from the one that reads it.

use super::{NameFit, Schema, Shape};
use crate::base::{AttributeId, Bits, matches_pattern};

/// The schema that the records of a model were written for, as far as it matters.
#[derive(Clone, Default)]
pub(crate) struct Edition {
    /// It is a sibling of the schema or a near edition, so a record that does not fit may still be right.
    pub is_sibling: bool,
    /// The attributes and rules that it lacks, as `Entity.Name`.
    pub lacking_names: Vec<&'static str>,
    lacking_attributes: Bits,
}

impl Edition {
    /// The edition of a file that names these schemas.
    pub fn new(schema: &Schema, named: &[&str]) -> Self {
        let is_sibling = named.iter().filter_map(|name| schema.fit_of(name)).min() >= Some(NameFit::Sibling);
        let mut edition = Edition { is_sibling, ..Edition::default() };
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

    pub fn lacks(&self, attribute: AttributeId) -> bool {
        self.lacking_attributes.contains(attribute.0)
    }

    /// Whether it lacks the attribute at a position of a record.
    pub fn lacks_position(&self, shape: &Shape, position: usize) -> bool {
        shape.member_at(position).is_some_and(|member| self.lacks(member.root))
    }
}
