//! Copying instances from another model.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lookup::Indexing;
use super::{Arena, Cell, Instance, Kind, Store};
use crate::base::{Error, ErrorKind, RecordId, ShapeId};
use crate::schema::{ShapeKey, ShapeKind};

/// For instances of one model, what stands for each in another.
pub(crate) type Counterparts = FxHashMap<RecordId, RecordId>;

impl Store {
    /// Copies `roots` with all that they refer to, but for what has a counterpart already, and adds to `known`.
    pub(crate) fn import(&mut self, source: &Store, roots: &[RecordId], known: &mut Counterparts) -> Result<(), Error> {
        let mut wanted = FxHashSet::default();
        let mut pending = roots.to_vec();
        while let Some(index) = pending.pop() {
            if !known.contains_key(&index) && wanted.insert(index) {
                require_whole(source.at(index))?;
                pending.extend(source.targets(source.record(index).values));
            }
        }
        let mut wanted = Vec::from_iter(wanted);
        wanted.sort_unstable();
        let mut shapes = FxHashMap::default();
        for id in wanted.iter().map(|&index| source.record(index).shape) {
            if let std::collections::hash_map::Entry::Vacant(entry) = shapes.entry(id) {
                entry.insert(self.shape_like(source, id)?);
            }
        }
        self.require_room(wanted.len())?;
        known.extend(wanted.iter().copied().zip((self.records.len() as u32..).map(RecordId)));
        let first = self.records.len();
        for record in wanted.into_iter().map(|index| source.record(index)) {
            let values = self.copy(source, record.values, known);
            self.push(self.highest_number + 1, shapes[&record.shape], values);
        }
        for index in first..self.records.len() {
            self.index_record(RecordId(index as u32), Indexing::Enter);
        }
        Ok(())
    }

    fn shape_like(&mut self, source: &Store, id: ShapeId) -> Result<ShapeId, Error> {
        let shape = source.shape(id);
        let key = match shape.kind {
            ShapeKind::Simple(_) => return Ok(id),
            ShapeKind::Complex => ShapeKey::Complex(shape.parts.clone()),
            ShapeKind::Unknown | ShapeKind::Translated => ShapeKey::Named(shape.parts[0].keyword.clone()),
        };
        self.intern_shape(key).ok_or_else(|| Error::new(ErrorKind::Limit, "the model has too many kinds of instance"))
    }

    fn copy(&mut self, source: &Store, cell: Cell, known: &Counterparts) -> Cell {
        match cell.kind() {
            Kind::Reference(index) => Cell::new(Kind::Reference(known[&index])),
            Kind::WideInteger(_) => self.loose.integer(source.integer(cell).unwrap_or(0)),
            Kind::Text(at) if let Some(raw) = source.spelling(at) => {
                let address = self.loose.add_string(source.string(at));
                self.loose.spellings.insert(address.offset(), raw.into());
                Cell::new(Kind::Text(address))
            }
            Kind::SourceText(..) | Kind::Text(_) => self.loose.text(source.text(cell).unwrap_or("")),
            Kind::UnknownItem(at) => Cell::new(Kind::UnknownItem(self.loose.add_string(source.string(at)))),
            Kind::Binary(at) => Cell::new(Kind::Binary(self.loose.add_string(source.string(at)))),
            Kind::List(..) => {
                let cells: Vec<_> =
                    source.list(cell).unwrap_or(&[]).iter().map(|&it| self.copy(source, it, known)).collect();
                self.loose.list(&cells)
            }
            Kind::Typed(at) => {
                let [name, value] = [0, 1].map(|part| self.copy(source, source.cells(at, 2)[part], known));
                self.loose.typed(name, value)
            }
            _ => cell,
        }
    }

    /// A second instance with the same values, and so with references to the same instances.
    pub(crate) fn duplicate(&mut self, index: RecordId) -> Result<u64, Error> {
        require_whole(self.at(index))?;
        let values = self.at(index).values().map(|(_, value)| value.to_owned_value()).collect::<Option<Vec<_>>>();
        let spelling_of = |cell: &Cell| match cell.kind() {
            Kind::Text(at) => self.spelling(at).map(Box::from),
            _ => None,
        };
        let guessed: Vec<_> = self.at(index).cells().iter().map(spelling_of).collect();
        let number = self.add(self.record(index).shape, &values.unwrap_or_default())?;
        for (cell, raw) in self.at(self.index_of(number)?).cells().to_vec().into_iter().zip(guessed) {
            if let (Kind::Text(at), Some(raw)) = (cell.kind(), raw) {
                self.loose.spellings.insert(at.offset(), raw);
            }
        }
        Ok(number)
    }
}

/// Refuses to copy a damaged instance, since damage means something only in the file that has it.
fn require_whole(instance: Instance) -> Result<(), Error> {
    let mut fault = instance.record().is_unreadable().then(|| "its record cannot be read".to_owned());
    instance.store.for_each_leaf(instance.record().values, &mut |leaf| {
        fault = fault.take().or_else(|| instance.store.unreadable(leaf).map(|(_, message)| message));
    });
    fault.map_or(Ok(()), |fault| Err(Error::new(ErrorKind::InvalidValue, format!("cannot copy {instance:?}: {fault}"))))
}
