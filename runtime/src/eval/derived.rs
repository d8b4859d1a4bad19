//! Attributes as stored values, also those that must be computed first.

use super::{Halt, Operand, Repr, Scope};
use crate::base::AttributeError;
use crate::schema::tables::{Domain, item_of};
use crate::schema::{Member, Source};
use crate::store::{Arena, Cell, Instance, Kind, Store, Value};

/// How deep a derived value may nest. Only one that refers to itself comes near it.
const MAX_DEPTH: usize = 256;

/// The value of an explicit, derived or inverse attribute.
pub(crate) fn value_of<'m>(instance: Instance<'m>, member: &Member) -> Result<Value<'m>, AttributeError> {
    let Source::Inverse { entity, attribute } = member.source else {
        return Ok(instance.store.value(cell_of(instance, member)?, member.domain));
    };
    let mut referrers: Vec<_> =
        instance.inverse_referrers(entity, attribute, member.domain).map(Value::Instance).collect();
    let is_single = instance.store.schema.aggregate(member.domain).is_none() && referrers.len() < 2;
    Ok(if is_single { referrers.pop().unwrap_or(Value::Unset) } else { Value::List(referrers) })
}

/// The stored or derived value of `member`.
pub(crate) fn cell_of(instance: Instance, member: &Member) -> Result<Cell, AttributeError> {
    match member.source {
        _ if instance.record().is_unreadable() => {
            Err(instance.attribute_error(member.name, "its record cannot be read"))
        }
        Source::Derived(_) => derive(instance, member).map_err(|halt| instance.attribute_error(member.name, halt)),
        _ => Ok(instance.stored(member)),
    }
}

fn derive(instance: Instance, member: &Member) -> Result<Cell, Halt> {
    let (store, key) = (instance.store, (instance.index, member.root));
    if let Some(&cell) = store.computed.values().get(&key) {
        return Ok(cell);
    }
    let value = Scope::enter().run(|| Operand::member(instance, member))?;
    let cell = keep(store, &value, member.domain, 0)?;
    Ok(*store.computed.values().entry(key).or_insert(cell))
}

fn keep(store: &Store, value: &Operand, domain: Domain, depth: usize) -> Result<Cell, Halt> {
    let mut arena = &store.loose;
    let in_select = store.schema.select(domain).is_some();
    let tag = value.tag().filter(|_| in_select);
    let domain = tag.map_or(domain, Domain::Type);
    let cell = match &value.0 {
        _ if depth > MAX_DEPTH => return Err(Halt::Depth),
        Repr::Unset | Repr::Probe(..) => Cell::UNSET,
        Repr::Logical(value, _) => Cell::new(Kind::Item(item_of(*value))),
        Repr::Integer(value, _) => arena.integer(*value),
        Repr::Real(value, _) => Cell::new(Kind::Real(*value)),
        Repr::Item(_, item, _) => Cell::new(Kind::Item(*item)),
        Repr::Text(..) | Repr::OwnedText(..) => arena.text(value.as_str().unwrap_or("")),
        Repr::Binary(digits, _) => Cell::new(Kind::Binary(arena.add_string(digits))),
        Repr::Instance(_, index) => Cell::new(Kind::Reference(*index)),
        Repr::Built(built) => {
            let slot = |(position, value)| match built.shape.member_at(position) {
                Some(member) if matches!(member.source, Source::Stored) => keep(store, value, member.domain, depth + 1),
                _ => Ok(Cell::DERIVED),
            };
            let values = built.values.borrow().iter().enumerate().map(slot).collect::<Result<Vec<_>, _>>()?;
            Cell::new(Kind::Reference(store.computed.add(built.shape, arena.list(&values))))
        }
        Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
            let element = store.schema.element(domain);
            let elements = value.elements().map(|it| keep(store, &it, element, depth + 1));
            arena.list(&elements.collect::<Result<Vec<_>, _>>()?)
        }
    };
    Ok(tag.map_or(cell, |tag| arena.typed(Cell::from_size(tag.into()), cell)))
}
