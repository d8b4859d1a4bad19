//! What `ifc-schema` needs to edit whole structures. It changes without notice.
#![allow(missing_docs, clippy::missing_errors_doc)]

use super::UntypedModel;
use crate::base::{Error, ErrorKind, InstanceId, RecordId, ShapeId};
use crate::schema::reflect::EntityInfo;
use crate::store::{Cell, Counterparts, Instance, OwnedValue};

pub fn error(kind: ErrorKind, message: String) -> Error {
    Error::new(kind, message)
}

/// The instance of this model that an id stands for.
pub fn instance(model: &UntypedModel, id: InstanceId) -> Result<Instance<'_>, Error> {
    model.0.own_index(id).map(|index| model.0.at(index))
}

/// What an instance refers to, in order, with repeats.
pub fn targets(instance: Instance<'_>) -> Vec<Instance<'_>> {
    instance.store.targets(instance.record().values).into_iter().map(|index| instance.store.at(index)).collect()
}

pub fn can_do_without(user: Instance, is_doomed: impl Fn(Instance) -> bool) -> bool {
    user.store.can_do_without(user.index, &|index| is_doomed(user.store.at(index)))
}

/// `users` has all that refer to the `doomed` and are not among them.
pub fn remove_all(model: &mut UntypedModel, doomed: &[u64], users: &[u64]) -> Result<(), Error> {
    let [doomed, users] =
        [doomed, users].map(|it| it.iter().map(|&it| model.0.index_of(it)).collect::<Result<Vec<_>, _>>());
    model.0.remove_all(&doomed?, &users?)
}

pub fn duplicate(model: &mut UntypedModel, number: u64) -> Result<u64, Error> {
    model.0.duplicate(model.0.index_of(number)?)
}

/// Sets a value by its position, which also an opaque instance has.
pub fn set_at(model: &mut UntypedModel, number: u64, position: usize, value: &OwnedValue) -> Result<(), Error> {
    let index = model.0.index_of(number)?;
    model.0.check_value(value, 0).map_err(|reason| Error::new(ErrorKind::InvalidValue, reason))?;
    let cell = model.0.keep(value);
    model.0.replace_cells(index, vec![(position, cell)], true);
    Ok(())
}

pub fn require_same_schema(one: &UntypedModel, other: &UntypedModel) -> Result<(), Error> {
    one.require_same_schema(other)
}

/// Copies `roots` and what they refer to. `known` pairs numbers in `source` with those in `model` that stand for them.
pub fn import_beside(
    model: &mut UntypedModel,
    source: &UntypedModel,
    roots: &[u64],
    known: &mut std::collections::HashMap<u64, u64>,
) -> Result<(), Error> {
    let pairs = known.iter().map(|(&from, &to)| Ok((source.0.index_of(from)?, model.0.index_of(to)?)));
    let mut counterparts = pairs.collect::<Result<Counterparts, Error>>()?;
    let roots = roots.iter().map(|&root| source.0.index_of(root)).collect::<Result<Vec<_>, _>>()?;
    model.0.import(&source.0, &roots, &mut counterparts)?;
    known.extend(counterparts.into_iter().map(|(from, to)| (source.0.record(from).number, model.0.record(to).number)));
    Ok(())
}

/// Adds an instance with a given number, and with no values yet.
pub fn reserve(model: &mut UntypedModel, number: u64, entity: EntityInfo) {
    model.0.push(number, ShapeId(entity.id), Cell::EMPTY_LIST);
    model.0.index_record(RecordId(model.0.records.len() as u32 - 1), true);
}

/// Gives an instance all its values.
pub fn fill(model: &mut UntypedModel, number: u64, values: &[OwnedValue]) -> Result<(), Error> {
    let index = model.0.index_of(number)?;
    values
        .iter()
        .try_for_each(|it| model.0.check_value(it, 0))
        .map_err(|reason| Error::new(ErrorKind::InvalidValue, format!("#{number}: {reason}")))?;
    let cells = values.iter().map(|value| model.0.keep(value)).enumerate().collect();
    model.0.replace_cells(index, cells, true);
    Ok(())
}
