//! The names by which files and rules know a schema and its declarations.

use super::Schema;
use super::tables::EntityId;
use crate::base::{AttributeId, matches_pattern};

/// How well the name in a file's `FILE_SCHEMA` fits a schema, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NameFit {
    Exact,
    /// The schema takes in the whole of the file's.
    Extended,
    /// The names differ only in their edition tags.
    Edition,
    Sibling,
    /// The bindings list it as an edition that is near enough.
    Near,
}

impl Schema {
    pub(crate) fn fit_of(&self, file_schema: &str) -> Option<NameFit> {
        let same_family = |name: &str| is_same_family(name, file_schema);
        if self.name.eq_ignore_ascii_case(file_schema) {
            Some(NameFit::Exact)
        } else if self.extended.iter().any(|name| name.eq_ignore_ascii_case(file_schema)) {
            Some(NameFit::Extended)
        } else if self.siblings.iter().any(|sibling| same_family(sibling)) {
            Some(NameFit::Sibling)
        } else if self.extended.iter().chain([&self.name]).any(|name| same_family(name)) {
            Some(NameFit::Edition)
        } else {
            self.editions.iter().any(|pattern| matches_pattern(pattern, file_schema)).then_some(NameFit::Near)
        }
    }

    /// The names that TYPEOF gives for an entity or type.
    pub(crate) fn qualified(&self, name: &str, known_as: &[&str]) -> Vec<String> {
        if known_as.is_empty() {
            vec![format!("{}.{name}", self.name).to_ascii_uppercase()]
        } else {
            known_as.iter().map(|&it| it.to_owned()).collect()
        }
    }

    pub(crate) fn entity_type_names(&self, id: EntityId) -> Vec<String> {
        self.qualified(self.entity(id).name, self.entity(id).known_as)
    }

    /// The entity and attribute that USEDIN means by a role such as `SCHEMA.ENTITY.ATTRIBUTE`.
    pub(crate) fn role_named(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (owner, name) = role.rsplit_once('.').filter(|_| !role.bytes().any(|byte| byte.is_ascii_lowercase()))?;
        let is_owner = |&id: &EntityId| self.entity_type_names(id).iter().any(|known| known == owner);
        let renamed = || (0..self.entities.len() as EntityId).find(|&id| self.entity(id).known_as.contains(&owner));
        let entity = self.entity_named(owner.split_once('.')?.1).filter(is_owner).or_else(renamed)?;
        Some((entity, self.shape(entity).member_named(self, name)?.root))
    }
}

/// Whether two names of schemas differ at most in their edition tags.
pub(super) fn is_same_family(one: &str, other: &str) -> bool {
    without_editions(one).eq_ignore_ascii_case(without_editions(other))
}

/// `name` without its edition tags. For any schema, such a tag is `_`, one to three letters, and one or two digits,
/// at the end of the name: standards bodies mark editions, addenda and corrigenda so (`_E2`, `_ADD1`, `_TC1`).
fn without_editions(mut name: &str) -> &str {
    while let Some((stem, tag)) = name.rsplit_once('_')
        && let letters = tag.trim_end_matches(|it: char| it.is_ascii_digit())
        && (1..=3).contains(&letters.len())
        && (1..=2).contains(&(tag.len() - letters.len()))
    {
        name = stem;
    }
    name
}
