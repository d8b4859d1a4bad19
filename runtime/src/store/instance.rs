//! One instance, read without its Rust type.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Cell, Store, StoredRecord, Value};
use crate::base::{AttributeError, AttributeId, InstanceId, Logical, RecordId};
use crate::schema::reflect::EntityInfo;
use crate::schema::tables::{Domain, EntityId};
use crate::schema::{Member, Shape, ShapeKind};

/// A handle on one instance of a model. Every typed view derefs to it.
///
/// `Display` gives its Part 21 record. Two handles are equal if they are the same instance, and they are
/// ordered by number.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) store: &'m Store,
    pub(crate) index: RecordId,
}

impl From<Instance<'_>> for InstanceId {
    fn from(instance: Instance<'_>) -> Self {
        instance.store.lineage.id(instance.number())
    }
}

impl<'m> Instance<'m> {
    /// Gives the untyped instance. Every view derefs to this method.
    #[inline]
    pub fn as_instance(self) -> Self {
        self
    }

    /// The number after `#`. It is 0 for an instance that a derived attribute constructed.
    pub fn number(self) -> u64 {
        self.record().number
    }

    /// The entity's name as the schema spells it, or for an opaque instance as the file does. A complex instance
    /// has the names of its most specific entities, joined by `+`.
    pub fn entity_name(self) -> &'m str {
        &self.shape().name
    }

    /// Its entity. `None` for an opaque or a complex instance, and for one that another schema declares in its own way.
    pub fn entity_info(self) -> Option<EntityInfo> {
        let ShapeKind::Simple(id) = self.shape().kind else { return None };
        Some(EntityInfo { schema: self.store.schema, id })
    }

    /// Whether it is an instance of the entity with this name, in any letter case, or of a subtype.
    pub fn is_a(self, entity: &str) -> bool {
        self.store.schema.entity_named(entity).is_some_and(|entity| self.shape().is_a(entity))
    }

    /// Whether the schema does not declare its entity. Its values can then be read only by position.
    #[inline]
    pub fn is_opaque(self) -> bool {
        self.shape().kind == ShapeKind::Unknown
    }

    /// The line on which its record starts. `None` if it was not read from a file.
    pub fn line(self) -> Option<u64> {
        let record = self.record();
        (!record.has(StoredRecord::INSERTED)).then(|| self.store.source.line(record.start))
    }

    /// The values in its record, in order, each with its attribute's name if the schema gives it one.
    pub fn values(self) -> impl ExactSizeIterator<Item = (Option<&'static str>, Value<'m>)> + use<'m> {
        self.cells().iter().enumerate().map(move |(position, &cell)| {
            let member = self.shape().member_at(position);
            (
                member.map(|member| member.name),
                self.store.value(cell, member.map_or(Domain::Generic, |member| member.domain)),
            )
        })
    }

    /// The elements of the list at a position of its record, from 0, as numbers. Any other element is `None`.
    ///
    /// This is the quick way through many short lists, since it looks up no name and builds no [`Value`]. A value that
    /// is no list counts as its only element, and an unset one has none.
    ///
    /// ```
    /// # use conformance::shapes::prelude::*;
    /// let mut model = Model::new();
    /// let point = model.insert(Point::of("corner", [1, 2, 3]))?;
    /// assert_eq!(model.try_instance(point)?.numbers_at(1).sum::<Option<f64>>(), Some(6.0));
    /// # Ok::<(), Error>(())
    /// ```
    #[inline]
    pub fn numbers_at(self, position: usize) -> impl ExactSizeIterator<Item = Option<f64>> + use<'m> {
        self.cells_at(position).iter().map(move |&cell| cell.as_real().or_else(|| self.store.real(cell)))
    }

    /// Like [`numbers_at`](Self::numbers_at), for the instances that the elements refer to.
    #[inline]
    pub fn instances_at(self, position: usize) -> impl ExactSizeIterator<Item = Option<Instance<'m>>> + use<'m> {
        self.cells_at(position).iter().map(move |&cell| Some(self.store.at(cell.as_reference()?)))
    }

    #[inline]
    fn cells_at(self, position: usize) -> &'m [Cell] {
        match self.cells().get(position) {
            None | Some(&Cell::UNSET) => &[],
            Some(cell) => self.store.list(*cell).unwrap_or(std::slice::from_ref(cell)),
        }
    }

    /// The instances that refer to this one, each once, in file order.
    pub fn referrers(self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        let mut referrers: Vec<_> = self.store.uses_of(self.index, None).map(|(_, referrer)| referrer).collect();
        referrers.sort_unstable();
        referrers.dedup();
        referrers.into_iter().map(move |index| self.store.at(index))
    }

    /// The instances that its values refer to, in their order and as often as they do.
    pub fn referenced_instances(self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        self.store.targets(self.record().values).into_iter().map(move |index| self.store.at(index))
    }

    /// Whether it would still have all that its entity requires, if the instances for which `is_gone` holds were taken
    /// out of its aggregates and optional attributes.
    pub fn can_do_without(self, is_gone: impl Fn(Instance<'m>) -> bool) -> bool {
        self.store.can_do_without(self.index, &|index| is_gone(self.store.at(index)))
    }

    /// The instances of `entity` that refer to this one through `attribute`, each once, in file order: USEDIN.
    ///
    /// It also serves where the schema has no inverse attribute, and for opaque instances. There are none if the
    /// schema lacks the entity or the attribute.
    pub fn referrers_through(self, entity: &str, attribute: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let schema = self.store.schema;
        let role = schema
            .entity_named(entity)
            .and_then(|entity| Some((entity, schema.shape(entity).member_named(schema, attribute)?.root)));
        role.into_iter().flat_map(move |(entity, attribute)| self.referrers_in_role(entity, attribute))
    }

    /// Its values with names. A value without an attribute is named by its position, from 1. Two attributes of one
    /// name are named as `Entity.Attribute`.
    #[cfg(feature = "serde")]
    pub(crate) fn named_values(self) -> impl Iterator<Item = (String, Value<'m>)> {
        let shape = self.shape();
        self.values().enumerate().map(move |(position, (_, value))| {
            let name = shape.member_at(position).map(|member| {
                let namesakes = shape
                    .members
                    .iter()
                    .filter(|other| other.position.is_some() && other.name.eq_ignore_ascii_case(member.name));
                if namesakes.count() > 1 {
                    self.store.schema.attribute_name(member.root)
                } else {
                    member.name.to_owned()
                }
            });
            (name.unwrap_or_else(|| (position + 1).to_string()), value)
        })
    }

    #[inline]
    pub(crate) fn record(self) -> StoredRecord {
        self.store.record(self.index)
    }

    #[inline(always)]
    pub(crate) fn shape(self) -> &'m Shape {
        self.store.shape(self.record().shape)
    }

    #[inline(always)]
    pub(crate) fn cells(self) -> &'m [Cell] {
        let record = self.record();
        if record.is_unreadable() { &[] } else { self.store.list(record.values).unwrap_or(&[]) }
    }

    /// The stored value of `member`. One that the record lacks is unset.
    #[inline(always)]
    pub(crate) fn stored(self, member: &Member) -> Cell {
        self.cells().get(member.position.unwrap_or(usize::MAX)).copied().unwrap_or(Cell::UNSET)
    }

    /// Whether it is an `entity`. An opaque instance might be one, if a partial schema leaves out its subtypes.
    #[inline]
    pub(crate) fn is_a_or_unknown(self, entity: EntityId) -> Logical {
        let shape = self.shape();
        if shape.kind == ShapeKind::Unknown && self.store.schema.entity(entity).is_open {
            Logical::Unknown
        } else {
            shape.is_a(entity).into()
        }
    }

    /// Whether a reference to it may stand where `entity` is due.
    #[inline(always)]
    pub(crate) fn satisfies(self, entity: EntityId) -> bool {
        self.shape().is_a(entity) || (self.store.schema.partial && self.is_opaque())
    }

    /// The member for a root attribute. An opaque instance is read as the entity that declares the attribute.
    pub(crate) fn member(self, attribute: AttributeId) -> Option<&'m Member> {
        let schema = self.store.schema;
        let is_left_out = schema.partial && self.is_opaque();
        let shape = if is_left_out { schema.shape(schema.owner(attribute)) } else { self.shape() };
        shape.member(attribute)
    }

    #[cold]
    pub(crate) fn attribute_error(self, attribute: &str, reason: impl fmt::Display) -> AttributeError {
        AttributeError::new(self.number(), attribute, format!("{}, {attribute}: {reason}", self.located()))
    }

    /// Its number and entity, with its line if it has one.
    pub(crate) fn located(self) -> String {
        self.line().map_or_else(|| format!("{self:?}"), |line| format!("{self:?} (line {line})"))
    }

    /// The texts by which people know it: its unique text attributes, and one called `name`.
    pub(crate) fn identifying_texts(self) -> Vec<(&'static str, &'m str)> {
        let (schema, shape) = (self.store.schema, self.shape());
        let is_key = |member: &Member| {
            shape
                .entities
                .iter()
                .flat_map(|&id| schema.entity(id).unique)
                .any(|rule| rule.attributes().eq([member.root]))
        };
        let members = shape.fields().filter(|member| member.name.eq_ignore_ascii_case("name") || is_key(member));
        members
            .filter_map(|member| {
                Some((member.name, self.store.text(self.stored(member)).filter(|text| !text.is_empty())?))
            })
            .collect()
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.store, other.store)
    }
}

impl Eq for Instance<'_> {}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |it: &Self| (it.number(), it.index, std::ptr::from_ref(it.store));
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{} {}", self.number(), self.entity_name())
    }
}
