//! What the runtime knows of a schema: generated tables, and what it works out from them.

mod code;
mod concept;
mod edition;
mod index;
mod names;
pub mod reflect;
mod shape;
#[allow(missing_docs)]
mod sibling;
mod subtypes;
#[allow(missing_docs)]
pub mod tables;

use std::fmt;
use std::sync::OnceLock;

pub use code::InstanceRule;
pub(crate) use code::{Derivation, EntityCheck, ValueCheck};
pub use concept::{Concept, Edge, Node};
pub(crate) use edition::Edition;
pub(crate) use index::{Index, Keyword};
pub(crate) use names::NameFit;
pub(crate) use shape::{Member, Part, Shape, ShapeKey, ShapeKind, Source};
use tables::*;

use crate::base::{AttributeId, ItemId};

/// The description of one schema. Generated bindings have one, as `SCHEMA`.
pub struct Schema {
    pub(crate) name: &'static str,
    /// The numbers of its object identifier, which a new file gives after the name. It is empty if there is none.
    pub(crate) identifier: &'static str,
    pub(crate) entities: &'static [Entity],
    /// The entities that have a view, sorted, unless all have.
    views: Option<&'static [EntityId]>,
    pub(crate) attributes: &'static [Attribute],
    pub(crate) types: &'static [DefinedType],
    pub(crate) aggregates: &'static [Aggregate],
    /// The STRING and BINARY types that limit their length.
    pub(crate) widths: &'static [Width],
    /// The names of the items of all enumerations.
    pub(crate) items: &'static [&'static str],
    pub(crate) global_rules: &'static [GlobalRule],
    /// The schemas that this one takes in whole. Their files are read as files of this schema.
    pub(crate) extended: &'static [&'static str],
    /// Other schemas whose files are read as far as they fit. What does not fit is then only a warning.
    pub(crate) siblings: &'static [&'static str],
    /// The siblings whose declarations are known.
    pub(crate) described_siblings: &'static [Sibling],
    /// Patterns for the names of other editions of this schema. Their files are read as those of a sibling, with a
    /// warning.
    pub(crate) editions: &'static [&'static str],
    /// Each pair has patterns for the names of some siblings, and the attributes and rules which those siblings lack.
    pub(crate) lacking: &'static [(&'static [&'static str], &'static [&'static str])],
    /// The ending of its files, if they have their own.
    pub(crate) file_ending: &'static str,
    /// Its configuration of ISO 10303-28.
    #[cfg_attr(not(feature = "xml"), allow(dead_code))]
    pub(crate) xml: &'static [Xml],
    /// The XML settings as lines of text, as generated code of format 2 gives them.
    #[cfg_attr(not(feature = "xml"), allow(dead_code))]
    pub(crate) xml_in_words: &'static str,
    /// It declares only a part of the schema of its name.
    pub(crate) partial: bool,
    /// Its code was generated without optimisations, so the runtime remembers no values and takes no quick checks.
    pub(crate) is_plain: bool,
    pub(crate) rules_left_out: usize,
    pub(crate) concepts: &'static [Concept],
    /// The format of the generated code.
    format: u32,
    index: OnceLock<Index>,
}

impl Schema {
    /// The name after `SCHEMA`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether it declares only a part of the schema of that name. Other instances are then opaque.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// The names of the entities.
    pub fn entity_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.entities.iter().map(|entity| entity.name)
    }

    /// The name of every rule that [`ValidateOptions::allow`](crate::ValidateOptions::allow) can waive.
    pub fn rule_names(&self) -> impl Iterator<Item = String> + use<> {
        let attributes = self.attributes;
        let of_entities = self.entities.iter().flat_map(move |entity| {
            let labels = entity.rules.iter().map(|rule| rule.label).chain(entity.unique.iter().map(|rule| rule.label));
            let attributes = entity.attributes().map(move |id| attributes[id.index()].name);
            labels.chain(attributes).map(|label| format!("{}.{label}", entity.name))
        });
        let of_types =
            self.types.iter().flat_map(|ty| ty.rules.iter().map(|rule| format!("{}.{}", ty.name, rule.label)));
        of_entities.chain(of_types).chain(self.global_rules.iter().map(|rule| rule.label.to_owned()))
    }

    pub(crate) fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(self))
    }

    pub(crate) fn entity(&self, id: EntityId) -> &'static Entity {
        &self.entities[id as usize]
    }

    pub(crate) fn has_view(&self, entity: EntityId) -> bool {
        self.views.is_none_or(|entities| entities.binary_search(&entity).is_ok())
    }

    pub(crate) fn attribute(&self, id: AttributeId) -> &'static Attribute {
        &self.attributes[id.index()]
    }

    pub(crate) fn defined(&self, id: TypeId) -> &'static DefinedType {
        &self.types[usize::from(id)]
    }

    /// The name of an enumeration item, in capitals.
    pub(crate) fn item(&self, id: ItemId) -> &'static str {
        self.items[id.index()]
    }

    /// `Entity.Attribute`, with the entity that declares it.
    pub(crate) fn attribute_name(&self, id: AttributeId) -> String {
        format!("{}.{}", self.entity(self.owner(id)).name, self.attribute(id).name)
    }

    pub(crate) fn owner(&self, id: AttributeId) -> EntityId {
        self.entities.partition_point(|entity| entity.attributes.end <= id.0) as EntityId
    }

    /// The entity or type with this name, in any letter case.
    pub(crate) fn keyword(&self, name: &str) -> Option<Keyword> {
        const LONGEST_USUAL_NAME: usize = 96;
        let mut buffer = [0; LONGEST_USUAL_NAME];
        match buffer.get_mut(..name.len()) {
            Some(upper) => {
                upper.copy_from_slice(name.as_bytes());
                upper.make_ascii_uppercase();
                self.index().keywords.get(&*upper).copied()
            }
            None => self.index().keywords.get(name.to_ascii_uppercase().as_bytes()).copied(),
        }
    }

    pub(crate) fn entity_named(&self, name: &str) -> Option<EntityId> {
        if let Some(Keyword::Entity(id)) = self.keyword(name) { Some(id) } else { None }
    }

    /// Follows defined types down to a simple type, aggregate, entity, enumeration or select.
    #[inline]
    pub(crate) fn base(&self, mut domain: Domain) -> Domain {
        while let Domain::Type(id) = domain
            && let Underlying::Concrete(underlying) = self.defined(id).underlying
        {
            domain = underlying;
        }
        domain
    }

    /// `id` and the defined types that it is defined as, in turn.
    pub(crate) fn chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        let next = |&id: &TypeId| match self.defined(id).underlying {
            Underlying::Concrete(Domain::Type(next)) => Some(next),
            _ => None,
        };
        std::iter::successors(Some(id), next)
    }

    /// The type that `id` is in the end defined as or based on. Values of different families are never equal.
    pub(crate) fn family(&self, id: TypeId) -> TypeId {
        let last = self.chain(id).last().unwrap_or(id);
        // Generated code of format 1 does not say which enumerations are related, so all are one family.
        const ANY_ENUMERATION: TypeId = TypeId::MAX - 1;
        let is_unknown = self.format == 1 && matches!(self.defined(last).underlying, Underlying::Enumeration(_));
        if is_unknown { ANY_ENUMERATION } else { self.based_on_chain(last).last().unwrap_or(last) }
    }

    /// `id` and the types that it is BASED_ON, in turn.
    pub(crate) fn based_on_chain(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(id), |&id| self.defined(id).based_on)
    }

    #[inline]
    pub(crate) fn aggregate(&self, domain: Domain) -> Option<&'static Aggregate> {
        if let Domain::Aggregate(id) = self.base(domain) { Some(&self.aggregates[id as usize]) } else { None }
    }

    pub(crate) fn element(&self, domain: Domain) -> Domain {
        self.aggregate(domain).map_or(Domain::Generic, |aggregate| aggregate.element)
    }

    pub(crate) fn enumeration(&self, domain: Domain) -> Option<Items> {
        let Domain::Type(id) = self.base(domain) else { return None };
        if let Underlying::Enumeration(items) = self.defined(id).underlying { Some(items) } else { None }
    }

    pub(crate) fn select(&self, domain: Domain) -> Option<&'static [Domain]> {
        let Domain::Type(id) = self.base(domain) else { return None };
        if let Underlying::Select(members) = self.defined(id).underlying { Some(members) } else { None }
    }

    /// `domain` as EXPRESS writes it, without bounds and widths.
    pub(crate) fn describe(&self, domain: Domain) -> String {
        match domain {
            Domain::Entity(id) => self.entity(id).name.to_owned(),
            Domain::Type(id) => self.defined(id).name.to_owned(),
            Domain::Sized(id) => self.describe(self.widths[id as usize].of),
            Domain::Aggregate(id) => {
                let aggregate = &self.aggregates[id as usize];
                format!("{} OF {}", aggregate.kind.keyword(), self.describe(aggregate.element))
            }
            Domain::GenericEntity => "GENERIC_ENTITY".to_owned(),
            simple => format!("{simple:?}").to_ascii_uppercase(),
        }
    }
}

#[doc(hidden)]
impl Schema {
    pub const fn new(
        name: &'static str,
        entities: &'static [Entity],
        attributes: &'static [Attribute],
        types: &'static [DefinedType],
    ) -> Self {
        Schema {
            name,
            entities,
            attributes,
            types,
            aggregates: &[],
            widths: &[],
            items: &[],
            global_rules: &[],
            extended: &[],
            identifier: "",
            views: None,
            siblings: &[],
            described_siblings: &[],
            editions: &[],
            lacking: &[],
            file_ending: "",
            xml: &[],
            xml_in_words: "",
            partial: false,
            is_plain: false,
            rules_left_out: 0,
            concepts: &[],
            format: 1,
            index: OnceLock::new(),
        }
    }

    pub const fn with_domains(
        mut self,
        aggregates: &'static [Aggregate],
        widths: &'static [Width],
        items: &'static [&'static str],
    ) -> Self {
        (self.aggregates, self.widths, self.items) = (aggregates, widths, items);
        self
    }

    pub const fn with_rules(mut self, global_rules: &'static [GlobalRule], left_out: usize) -> Self {
        (self.global_rules, self.rules_left_out) = (global_rules, left_out);
        self
    }

    /// Says which files are read although they do not fit in full. Stored crates fix the name.
    pub const fn with_tolerance(mut self, partial: bool, siblings: &'static [&'static str]) -> Self {
        (self.partial, self.siblings) = (partial, siblings);
        self
    }

    pub const fn with_siblings(mut self, siblings: &'static [Sibling]) -> Self {
        self.described_siblings = siblings;
        self
    }

    pub const fn with_identifier(mut self, identifier: &'static str) -> Self {
        self.identifier = identifier;
        self
    }

    pub const fn with_views(mut self, entities: &'static [EntityId]) -> Self {
        self.views = Some(entities);
        self
    }

    pub const fn in_format(mut self, format: u32) -> Self {
        self.format = format;
        self
    }

    pub const fn unoptimized(mut self) -> Self {
        self.is_plain = true;
        self
    }

    pub const fn with_editions(mut self, editions: &'static [&'static str]) -> Self {
        self.editions = editions;
        self
    }

    pub const fn with_lacking(
        mut self,
        lacking: &'static [(&'static [&'static str], &'static [&'static str])],
    ) -> Self {
        self.lacking = lacking;
        self
    }

    pub const fn with_file_ending(mut self, ending: &'static str) -> Self {
        self.file_ending = ending;
        self
    }

    pub const fn with_xml(mut self, description: &'static str) -> Self {
        self.xml_in_words = description;
        self
    }

    pub const fn with_xml_settings(mut self, settings: &'static [Xml]) -> Self {
        self.xml = settings;
        self
    }

    pub const fn extending(mut self, extended: &'static [&'static str]) -> Self {
        self.extended = extended;
        self
    }

    pub const fn with_concepts(mut self, concepts: &'static [Concept]) -> Self {
        self.concepts = concepts;
        self
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Schema")
            .field("name", &self.name)
            .field("partial", &self.partial)
            .finish_non_exhaustive()
    }
}
