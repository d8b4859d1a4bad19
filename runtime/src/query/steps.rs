//! What a step of either kind of query does.

use crate::base::{AttributeError, AttributeId};
use crate::eval::{Operand, cell_of};
use crate::schema::tables::Domain;
use crate::schema::{Member, Source};
use crate::store::{Cell, Instance, Kind, Store};

/// The member called `name`. An opaque instance has it if the entity that the query expects does.
pub(super) fn queried_member<'m>(
    instance: Instance<'m>,
    name: &str,
    expected: Option<AttributeId>,
) -> Option<&'m Member> {
    expected
        .and_then(|attribute| instance.member(attribute))
        .or_else(|| instance.shape().member_named(instance.store.schema, name))
}

/// The elements of an aggregate or inverse attribute, or else its one value, with their domain.
/// With a `position`, only the element there.
pub(super) fn members_of(
    instance: Instance,
    member: &Member,
    position: Option<usize>,
) -> Result<(Vec<Cell>, Domain), AttributeError> {
    let (store, schema) = (instance.store, instance.store.schema);
    let (skipped, taken) = position.map_or((0, usize::MAX), |position| (position, 1));
    if let Source::Inverse { entity, attribute } = member.source {
        let referrers = instance.inverse_referrers(entity, attribute, member.domain).skip(skipped).take(taken);
        return Ok((
            referrers.map(|referrer| Cell::new(Kind::Reference(referrer.index))).collect(),
            Domain::Entity(entity),
        ));
    }
    let cell = cell_of(instance, member)?;
    Ok(match store.list(cell).filter(|_| schema.aggregate(member.domain).is_some()) {
        Some(cells) => (cells.iter().skip(skipped).take(taken).copied().collect(), schema.element(member.domain)),
        None => (Vec::from_iter((skipped == 0).then_some(cell)), member.domain),
    })
}

/// Whether the value `cell`, declared as `declared`, is of the type `wanted`. An opaque instance may be.
pub(super) fn value_is(store: &Store, cell: Cell, declared: Domain, wanted: Domain) -> bool {
    match (cell.kind(), wanted) {
        (Kind::Unset | Kind::Derived | Kind::Invalid(_) | Kind::Number(_) | Kind::WideNumber(_), _) => false,
        (_, Domain::Generic) => true,
        (Kind::Reference(index), Domain::Entity(entity)) => !store.at(index).is_a_or_unknown(entity).is_false(),
        (_, Domain::Type(id)) => !Operand::load(store, cell, declared).is_of_type(store.schema, id).is_false(),
        _ => false,
    }
}
