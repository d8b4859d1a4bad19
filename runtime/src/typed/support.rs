//! The bodies behind generated one-liners.

use std::fmt;

use super::{Bindings, Entity, Id, Record, View};
use crate::base::{AttributeError, AttributeId, Error, ErrorKind, Logical, abridged};
use crate::eval::{Operand, Repr, Tag, cell_of, decide, value_of};
use crate::model::UntypedModel;
use crate::schema::tables::{AggregateKind, Domain, EntityId, TypeId};
use crate::schema::{Keyword, Member, Schema, ShapeKind, Source};
use crate::store::{self, Cell, Instance, Kind, OwnedValue, Store};

/// Only generated code implements the public traits.
pub trait Sealed {}

pub trait Decode<'m>: Sized {
    /// `None` if the value is not of this type.
    fn decode(store: &'m Store, cell: Cell) -> Option<Self>;
}

pub trait Encode: fmt::Debug {
    fn encode(&self) -> OwnedValue;
}

/// What a view is in the end. It takes no `self`, so that it cannot hide an accessor.
pub trait HasInstance<'m> {
    fn instance(this: &Self) -> Instance<'m>;
}

impl<'m> HasInstance<'m> for Instance<'m> {
    #[inline]
    fn instance(this: &Self) -> Instance<'m> {
        *this
    }
}

impl<'m, V: View<'m>> HasInstance<'m> for V {
    #[inline]
    fn instance(this: &Self) -> Instance<'m> {
        HasInstance::instance(&**this)
    }
}

pub trait Enumeration: Copy + fmt::Debug + 'static {
    type Schema: Bindings;
    const ID: TypeId;
    fn position(self) -> usize;
}

impl<E: Enumeration> From<E> for Operand<'_> {
    #[inline]
    fn from(item: E) -> Self {
        Operand::item(E::Schema::schema(), E::ID, item.position())
    }
}

impl<E: Enumeration> Encode for E {
    fn encode(&self) -> OwnedValue {
        OwnedValue::Enumeration(item_name(E::Schema::schema(), E::ID, self.position()).into())
    }
}

/// Hands out the values of a record, one field after the other.
pub struct Reader<'m> {
    instance: Instance<'m>,
    fields: Box<dyn Iterator<Item = &'m Member> + 'm>,
    /// The first one that did not fit.
    failed: Option<&'m Member>,
}

impl<'m> Reader<'m> {
    pub(super) fn new(store: &'m Store, number: u64, entity: EntityId) -> Result<Self, Error> {
        let instance = store.at(store.index_of(number)?);
        let reason = if instance.record().has(store::Record::UNREADABLE) {
            "its record cannot be read".to_owned()
        } else if instance.shape().kind != ShapeKind::Simple(entity) {
            format!("it is not just an instance of {}; use its view, or `set`", store.schema.entity(entity).name)
        } else {
            return Ok(Reader { instance, fields: Box::new(instance.shape().fields()), failed: None });
        };
        Err(Error::new(ErrorKind::Mismatch, format!("{instance:?} does not fit the plain struct: {reason}")))
    }

    /// The name only lets a macro repeat the call.
    #[inline]
    pub fn field<T: Decode<'m>>(&mut self, _name: &str) -> Option<T> {
        let member = self.fields.next()?;
        let value = T::decode(self.instance.store, self.instance.stored(member));
        self.failed = self.failed.or(value.is_none().then_some(member));
        value
    }

    pub(super) fn failure(&self) -> Option<AttributeError> {
        self.failed.map(|member| misfit(self.instance, member.root))
    }
}

/// An explicit or derived attribute, for a view's accessor.
#[inline]
pub fn read<'m, T: Decode<'m>>(instance: Instance<'m>, attribute: u32) -> Result<T, AttributeError> {
    let attribute = AttributeId(attribute);
    match T::decode(instance.store, cell(instance, attribute)?) {
        Some(value) => Ok(value),
        None => Err(misfit(instance, attribute)),
    }
}

fn cell(instance: Instance, attribute: AttributeId) -> Result<Cell, AttributeError> {
    match instance.member(attribute) {
        Some(member) => cell_of(instance, member),
        None => Err(misfit(instance, attribute)),
    }
}

#[cold]
fn misfit(instance: Instance, attribute: AttributeId) -> AttributeError {
    let schema = instance.store.schema;
    let Some(member) = instance.member(attribute) else {
        return instance.attribute_error(schema.attribute(attribute).name, "the instance has no such attribute");
    };
    let found = value_of(instance, member).map_or(String::new(), |value| value.to_string());
    instance.attribute_error(
        member.name,
        format!("expected {}, found {}", schema.describe(member.domain), abridged(&found, 80)),
    )
}

/// The instances in an inverse attribute, in file order.
fn users<'m>(instance: Instance<'m>, attribute: AttributeId) -> impl Iterator<Item = Instance<'m>> + use<'m> {
    instance.member(attribute).into_iter().flat_map(move |member| {
        let inverse =
            if let Source::Inverse { entity, attribute } = member.source { Some((entity, attribute)) } else { None };
        inverse
            .into_iter()
            .flat_map(move |(entity, attribute)| instance.inverse_users(entity, attribute, member.domain))
    })
}

#[inline]
pub fn inverse<'m, E: Entity>(
    instance: Instance<'m>,
    attribute: u32,
) -> impl Iterator<Item = E::View<'m>> + use<'m, E> {
    let attribute = AttributeId(attribute);
    users(instance, attribute).map(E::view)
}

/// An inverse attribute without SET or BAG, which has exactly one instance.
#[inline]
pub fn single_inverse<E: Entity>(instance: Instance<'_>, attribute: u32) -> Result<E::View<'_>, AttributeError> {
    let attribute = AttributeId(attribute);
    only_user(instance, attribute).map(E::view)
}

fn only_user(instance: Instance<'_>, attribute: AttributeId) -> Result<Instance<'_>, AttributeError> {
    let mut users = users(instance, attribute);
    users.next().filter(|_| users.next().is_none()).ok_or_else(|| misfit(instance, attribute))
}

#[inline]
pub fn id_of<E>(instance: Instance) -> Id<E> {
    Id::new(instance.number())
}

/// The position of a stored item in the enumeration `ty`.
pub fn item_position(store: &Store, cell: Cell, ty: TypeId) -> Option<usize> {
    let Kind::Item(item) = cell.kind() else { return None };
    store.schema.enumeration(Domain::Type(ty))?.position(item)
}

pub fn item_name(schema: &Schema, ty: TypeId, position: usize) -> &'static str {
    schema.enumeration(Domain::Type(ty)).and_then(|items| items.get(position)).map_or("", |item| schema.item(item))
}

/// Which of a select's `members` a value is, and the value without its type's name. An opaque instance is none
/// of them, and gets the position after the last.
pub fn choose(store: &Store, cell: Cell, members: &[Domain]) -> Option<(usize, Cell)> {
    match cell.kind() {
        Kind::Reference(index) if store.schema.partial && store.at(index).is_opaque() => Some((members.len(), cell)),
        Kind::Reference(index) => {
            let shape = store.at(index).shape();
            let position =
                |&entity| members.iter().position(|&member| store.schema.base(member) == Domain::Entity(entity));
            // The most specific entity comes last.
            Some((shape.entities.iter().rev().find_map(position)?, cell))
        }
        Kind::Typed(address) => {
            let (ty, inner) = store.typed(address);
            let ty = Domain::Type(ty.ok()?);
            let position = members.iter().position(|&member| member == ty).map(|position| (position, inner));
            position.or_else(|| store.schema.select(ty).and_then(|_| choose(store, inner, members)))
        }
        _ => None,
    }
}

/// A select's value: with the name of its type, unless it is a reference.
pub fn chosen(schema: &Schema, member: Domain, value: &dyn Encode) -> OwnedValue {
    match (member, value.encode()) {
        (Domain::Type(id), value) if !matches!(value, OwnedValue::Reference(_)) => {
            OwnedValue::Typed(schema.defined(id).name.into(), Box::new(value))
        }
        (_, value) => value,
    }
}

pub(super) fn values_of<R: Record>(record: &R) -> Vec<OwnedValue> {
    let mut values = Vec::new();
    record.with_fields(&mut |fields| values = encode_all(fields));
    values
}

fn encode_all(fields: &[&dyn Encode]) -> Vec<OwnedValue> {
    fields.iter().map(|field| field.encode()).collect()
}

pub fn records_equal<R: Record>(one: &R, other: &R) -> bool {
    values_of(one) == values_of(other)
}

/// `names` has the struct's name and those of its fields.
#[inline]
pub fn debug_record(formatter: &mut fmt::Formatter<'_>, names: &str, record: &impl Record) -> fmt::Result {
    let mut result = Ok(());
    record.with_fields(&mut |fields| result = debug_fields(formatter, names, fields));
    result
}

fn debug_fields(formatter: &mut fmt::Formatter<'_>, names: &str, fields: &[&dyn Encode]) -> fmt::Result {
    let mut names = names.split_whitespace();
    let mut debug = formatter.debug_struct(names.next().unwrap_or(""));
    names.zip(fields).fold(&mut debug, |debug, (name, field)| debug.field(name, field)).finish()
}

/// Runs the rule of a defined type on a Rust value. Its references are looked up in `model`.
pub fn check_value(
    schema: &'static Schema,
    model: Option<&UntypedModel>,
    ty: TypeId,
    value: &dyn Encode,
    rule: for<'m> fn(&Operand<'m>) -> Logical,
) -> Logical {
    let value = value.encode();
    decide(|| rule(&operand(schema, model, &value, Domain::Type(ty))))
}

fn operand<'m>(
    schema: &'static Schema,
    model: Option<&'m UntypedModel>,
    value: &'m OwnedValue,
    domain: Domain,
) -> Operand<'m> {
    let plain = match value {
        OwnedValue::Unset | OwnedValue::Derived => Operand::UNSET,
        OwnedValue::Integer(value) => (*value).into(),
        OwnedValue::Real(value) => (*value).into(),
        OwnedValue::Logical(value) => (*value).into(),
        OwnedValue::Text(text) => text.as_str().into(),
        OwnedValue::Binary(bits) => Operand::binary(&bits.to_string()),
        OwnedValue::Enumeration(name) => Operand(
            schema.index().items.get(name.as_bytes()).map_or(Repr::Unset, |&item| Repr::Item(schema, item, Tag::NONE)),
        ),
        OwnedValue::Reference(id) => model.and_then(|model| model.instance(id.0)).map_or(Operand::UNSET, Operand::from),
        OwnedValue::List(elements) => Operand::aggregate(
            AggregateKind::Any,
            elements.iter().map(|it| operand(schema, model, it, schema.element(domain))).collect(),
        ),
        OwnedValue::Typed(name, inner) => operand(
            schema,
            model,
            inner,
            if let Some(Keyword::Type(id)) = schema.keyword(name) { Domain::Type(id) } else { domain },
        ),
    };
    plain.conform(schema, domain, &Operand::UNSET)
}
