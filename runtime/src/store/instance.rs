//! One instance, read without its Rust type.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::{Cell, Record, UntypedModel, Value};
use crate::schema::tables::{AttributeId, Domain, EntityId};
use crate::schema::{Member, Shape, ShapeKind, Source};
use crate::{AttributeError, Logical};

/// A handle on one instance of a model. Every typed view derefs to it.
///
/// `Display` gives its Part 21 record. Two handles are equal if they are the same instance.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) model: &'m UntypedModel,
    pub(crate) index: u32,
}

/// The number of an instance of any entity. [`Id`](crate::Id) is its typed form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct InstanceId(pub(crate) u64);

impl InstanceId {
    /// The number after `#`.
    pub fn number(self) -> u64 {
        self.0
    }
}

impl From<u64> for InstanceId {
    fn from(number: u64) -> Self {
        InstanceId(number)
    }
}

impl From<Instance<'_>> for InstanceId {
    fn from(instance: Instance<'_>) -> Self {
        InstanceId(instance.number())
    }
}

impl<'m> Instance<'m> {
    /// The model that it belongs to.
    pub fn model(self) -> &'m UntypedModel {
        self.model
    }

    /// Itself. Called on a view, this gives the untyped instance.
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

    /// Whether it is an instance of the entity with this name, in any letter case, or of a subtype.
    pub fn is_a(self, entity: &str) -> bool {
        self.model.schema.entity_named(entity).is_some_and(|entity| self.shape().is_a(entity))
    }

    /// Whether the schema does not declare its entity. Its values can then be read only by position.
    pub fn is_opaque(self) -> bool {
        self.shape().kind == ShapeKind::Unknown
    }

    /// The line on which its record starts. `None` if it was not read from a file.
    pub fn line(self) -> Option<u64> {
        let record = self.record();
        (!record.has(Record::INSERTED)).then(|| self.model.source.line(record.start))
    }

    /// The value of an explicit, derived or inverse attribute, named in any letter case.
    /// `Entity.Attribute` picks one of two inherited attributes with the same name.
    ///
    /// # Errors
    /// It has no such attribute, its record is unreadable, or a derivation does not end.
    pub fn attribute(self, name: &str) -> Result<Value<'m>, AttributeError> {
        let member = self.shape().member_named(self.model.schema, name);
        self.value_of(
            member.ok_or_else(|| {
                AttributeError::new(self, name, format!("{} has no such attribute", self.entity_name()))
            })?,
        )
    }

    /// The values in its record, in order, each with its attribute's name if the schema gives it one.
    pub fn values(self) -> impl ExactSizeIterator<Item = (Option<&'static str>, Value<'m>)> + use<'m> {
        self.cells().iter().enumerate().map(move |(position, &cell)| {
            let member = self.shape().member_at(position);
            (
                member.map(|member| member.name),
                self.model.value(cell, member.map_or(Domain::Generic, |member| member.domain)),
            )
        })
    }

    /// The instances that refer to this one, each once, in file order.
    pub fn referrers(self) -> impl ExactSizeIterator<Item = Instance<'m>> + use<'m> {
        let mut users: Vec<_> = self.model.users(self.index, None).map(|(_, user)| user).collect();
        users.sort_unstable();
        users.dedup();
        users.into_iter().map(move |index| self.model.at(index))
    }

    /// The instances of `entity` that refer to this one through `attribute`, each once, in file order: USEDIN.
    ///
    /// It also serves where the schema has no inverse attribute, and for opaque instances. There are none if the
    /// schema lacks the entity or the attribute.
    pub fn referrers_through(self, entity: &str, attribute: &str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        let schema = self.model.schema;
        let role = schema
            .entity_named(entity)
            .and_then(|entity| Some((entity, schema.shape(entity).member_named(schema, attribute)?.root)));
        role.into_iter().flat_map(move |(entity, attribute)| self.users_through(entity, attribute))
    }

    #[inline]
    pub(crate) fn record(self) -> Record {
        self.model.record(self.index)
    }

    #[inline]
    pub(crate) fn shape(self) -> &'m Shape {
        self.model.shape(self.record().shape)
    }

    #[inline]
    pub(crate) fn cells(self) -> &'m [Cell] {
        let record = self.record();
        if record.has(Record::UNREADABLE) { &[] } else { self.model.list(record.values).unwrap_or(&[]) }
    }

    /// The stored value of `member`. One that the record lacks is unset.
    #[inline]
    pub(crate) fn stored(self, member: &Member) -> Cell {
        member.position.and_then(|position| self.cells().get(position)).copied().unwrap_or(Cell::UNSET)
    }

    /// Whether it is an `entity`. An opaque instance might be one, if a partial schema leaves out its subtypes.
    #[inline]
    pub(crate) fn test(self, entity: EntityId) -> Logical {
        let shape = self.shape();
        if shape.kind == ShapeKind::Unknown && self.model.schema.entity(entity).is_open {
            Logical::Unknown
        } else {
            shape.is_a(entity).into()
        }
    }

    /// Whether a reference to it may stand where `entity` is due.
    pub(crate) fn satisfies(self, entity: EntityId) -> bool {
        self.shape().is_a(entity) || (self.model.schema.partial && self.is_opaque())
    }

    /// The member for a root attribute. An opaque instance is read as the entity that declares the attribute.
    pub(crate) fn member(self, attribute: AttributeId) -> Option<&'m Member> {
        let schema = self.model.schema;
        if schema.partial && self.is_opaque() { schema.shape(schema.owner(attribute)) } else { self.shape() }
            .member(attribute)
    }

    pub(crate) fn value_of(self, member: &Member) -> Result<Value<'m>, AttributeError> {
        let Source::Inverse { entity, attribute } = member.source else {
            return Ok(self.model.value(self.cell_of(member)?, member.domain));
        };
        let mut users: Vec<_> = self.inverse_users(entity, attribute, member.domain).map(Value::Instance).collect();
        let is_single = self.model.schema.aggregate(member.domain).is_none() && users.len() < 2;
        Ok(if is_single { users.pop().unwrap_or(Value::Unset) } else { Value::List(users) })
    }

    /// The stored or derived value of `member`.
    pub(crate) fn cell_of(self, member: &Member) -> Result<Cell, AttributeError> {
        match member.source {
            _ if self.record().has(Record::UNREADABLE) => {
                Err(AttributeError::new(self, member.name, "its record cannot be read"))
            }
            Source::Derived(_) => {
                self.model.derive(self, member).map_err(|halt| AttributeError::new(self, member.name, halt.to_string()))
            }
            _ => Ok(self.stored(member)),
        }
    }

    /// The texts by which people know it: its unique text attributes, and one called `name`.
    pub(crate) fn identity(self) -> Vec<(&'static str, &'m str)> {
        let (schema, shape) = (self.model.schema, self.shape());
        let is_key = |member: &Member| {
            shape.entities.iter().flat_map(|&id| schema.entity(id).unique).any(|rule| rule.check == [member.root])
        };
        let members = shape.fields().filter(|member| member.name.eq_ignore_ascii_case("name") || is_key(member));
        members
            .filter_map(|member| {
                Some((member.name, self.model.text(self.stored(member)).filter(|text| !text.is_empty())?))
            })
            .collect()
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.model, other.model)
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.model.write_record(self.record(), &mut text);
        formatter.write_str(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{} {}", self.number(), self.entity_name())
    }
}
