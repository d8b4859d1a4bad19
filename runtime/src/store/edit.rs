//! Changing instances, and storing values. An edit that fails changes nothing.

use express_support::suggestion::missing;

use super::arena::OldElements;
use super::lookup::Indexing;
use super::{Arena, Cell, Kind, OwnedValue, Store, StoredRecord};
use crate::base::{AttributeId, Error, ErrorKind, InstanceId, RecordId, counted};
use crate::schema::tables::item_of;
use crate::schema::{Keyword, Shape, Source};

/// How deep a value may nest. It is far above real data, and below what the reader accepts by default.
const MAX_NESTING: usize = 60;
const UNREADABLE: &str = "the record cannot be read, so changing one value would lose the others";

impl Store {
    /// An instance, and the root of its attribute with this name.
    pub(crate) fn place_of(&self, instance: InstanceId, attribute: &str) -> Result<(RecordId, AttributeId), Error> {
        let instance = self.at(self.own_index(instance)?);
        let member = instance.shape().member_named(self.schema, attribute);
        member
            .map(|it| (instance.index, it.root))
            .ok_or_else(|| no_attribute(&format_args!("{instance:?}"), instance.shape(), attribute))
    }

    /// The place of the instance that an id stands for, unless that is one of another model.
    pub(crate) fn own_index(&self, id: InstanceId) -> Result<RecordId, Error> {
        let foreign = || format!("#{} is an id of another model; `import` copies an instance from there", id.number);
        if self.lineage.has(id) {
            self.index_of(id.number)
        } else {
            Err(Error::new(ErrorKind::InvalidValue, foreign()))
        }
    }

    pub(crate) fn index_of(&self, number: u64) -> Result<RecordId, Error> {
        self.numbers
            .get(number)
            .ok_or_else(|| Error::new(ErrorKind::NotFound, format!("the model has no instance #{number}")))
    }

    /// Gives a record new values from the position `first` on.
    pub(crate) fn change_from(&mut self, index: RecordId, first: usize, values: &[OwnedValue]) -> Result<(), Error> {
        let instance = self.at(index);
        let refuse = |kind, reason: &str| Error::new(kind, format!("{instance:?}: {reason}"));
        if instance.record().is_unreadable() {
            return Err(refuse(ErrorKind::Mismatch, UNREADABLE));
        }
        let count = instance.cells().len().max(instance.shape().slots.len());
        if first.saturating_add(values.len()) > count {
            return Err(refuse(ErrorKind::NotFound, &format!("it has only {}", counted(count, "value"))));
        }
        for value in values {
            self.check_value(value, 0).map_err(|reason| refuse(ErrorKind::InvalidValue, &reason))?;
        }
        let cells = (first..).zip(values).map(|(position, value)| (position, self.keep(value))).collect();
        self.replace_cells(index, cells, OldElements::Freed);
        Ok(())
    }

    /// Stores those values of a plain struct that have changed.
    pub(crate) fn write_back(
        &mut self,
        number: u64,
        before: Vec<OwnedValue>,
        after: Vec<OwnedValue>,
    ) -> Result<(), Error> {
        let index = self.index_of(number)?;
        let fields = self.at(index).shape().fields().zip(before.into_iter().zip(after));
        let changed = fields.filter(|(_, (before, after))| before != after);
        let changes = changed.map(|(member, (_, after))| (member.root, after)).collect();
        self.change(index, changes)
    }

    /// Gives root attributes new values.
    pub(crate) fn change(&mut self, index: RecordId, changes: Vec<(AttributeId, OwnedValue)>) -> Result<(), Error> {
        let positions = changes.iter().map(|(attribute, value)| self.position_for(index, *attribute, value));
        let positions = positions.collect::<Result<Vec<_>, _>>()?;
        let cells =
            positions.into_iter().zip(&changes).map(|(position, (_, value))| (position, self.keep(value))).collect();
        self.replace_cells(index, cells, OldElements::Freed);
        Ok(())
    }

    /// Puts new values at positions of a record.
    pub(crate) fn replace_cells(&mut self, index: RecordId, changes: Vec<(usize, Cell)>, old_elements: OldElements) {
        if changes.is_empty() {
            return;
        }
        let record = self.record(index);
        let shape = self.at(index).shape();
        let mut cells = self.at(index).cells().to_vec();
        // In a sibling's file, a short record may be right.
        if !self.edition.is_sibling {
            cells.extend((cells.len()..shape.slots.len()).map(|position| blank_cell(shape, position)));
        }
        self.index_texts(index, Indexing::Withdraw);
        self.computed.clear(&mut self.loose);
        for (position, cell) in changes {
            cells.resize(cells.len().max(position + 1), Cell::UNSET);
            let old = std::mem::replace(&mut cells[position], cell);
            self.index_change(index, self.role_at(record, position), &self.targets(old), &self.targets(cell));
            self.loose.release(old, old_elements);
        }
        self.loose.release(record.values, OldElements::TakenOver);
        let values = self.loose.list(&cells);
        self.put(index, StoredRecord { values, flags: record.flags | StoredRecord::EDITED, ..record });
        self.index_texts(index, Indexing::Enter);
    }

    /// Adds an element to the aggregate in an attribute, or starts one where it is unset.
    pub(crate) fn append(&mut self, index: RecordId, attribute: AttributeId, element: OwnedValue) -> Result<(), Error> {
        let position = self.position_for(index, attribute, &element)?;
        let instance = self.at(index);
        let list = instance.cells().get(position).copied().unwrap_or(Cell::UNSET);
        let is_aggregate = instance.member(attribute).is_some_and(|it| self.schema.aggregate(it.domain).is_some());
        let holds_something_else = list != Cell::UNSET && self.list(list).is_none();
        if !is_aggregate || holds_something_else {
            let name = self.schema.attribute(attribute).name;
            return Err(Error::new(ErrorKind::Mismatch, format!("{instance:?}, {name}: it holds no aggregate")));
        }
        let element = self.keep(&element);
        if self.loose.push(list, element).is_some() {
            self.computed.clear(&mut self.loose);
            self.index_change(index, self.role_at(self.record(index), position), &[], &self.targets(element));
        } else {
            let cells = [self.list(list).unwrap_or(&[]), &[element]].concat();
            let list = self.loose.list(&cells);
            self.replace_cells(index, vec![(position, list)], OldElements::TakenOver);
        }
        Ok(())
    }

    /// Where a record keeps an attribute, if that can be given `value`.
    fn position_for(&self, index: RecordId, attribute: AttributeId, value: &OwnedValue) -> Result<usize, Error> {
        let instance = self.at(index);
        let refuse = |kind, reason: &str| {
            Error::new(kind, format!("{instance:?}, {}: {reason}", self.schema.attribute(attribute).name))
        };
        if instance.record().is_unreadable() {
            return Err(refuse(ErrorKind::Mismatch, UNREADABLE));
        }
        let member = instance
            .member(attribute)
            .filter(|it| matches!(it.source, Source::Stored) || *value == OwnedValue::Derived);
        let position = member.and_then(|member| member.position);
        let position =
            position.ok_or_else(|| refuse(ErrorKind::Mismatch, "this instance does not store the attribute"))?;
        self.check_value(value, 0).map(|()| position).map_err(|reason| refuse(ErrorKind::InvalidValue, &reason))
    }

    pub(crate) fn check_value(&self, value: &OwnedValue, depth: usize) -> Result<(), String> {
        match value {
            _ if depth > MAX_NESTING => Err(format!("the value is nested more than {MAX_NESTING} levels deep")),
            OwnedValue::Real(value) if !value.is_finite() => Err(format!("{value} is not a REAL")),
            OwnedValue::Reference(id) => self.own_index(*id).map(drop).map_err(|error| error.to_string()),
            OwnedValue::Enumeration(item) if self.item_named(item).is_none() => {
                Err(format!("no enumeration has the item {item}"))
            }
            OwnedValue::Typed(name, _) if !matches!(self.schema.keyword(name), Some(Keyword::Type(_))) => {
                Err(format!("{name} is not a defined type"))
            }
            OwnedValue::Typed(_, inner) => self.check_value(inner, depth + 1),
            OwnedValue::List(elements) => elements.iter().try_for_each(|element| self.check_value(element, depth + 1)),
            _ => Ok(()),
        }
    }

    fn item_named(&self, name: &str) -> Option<Cell> {
        self.schema.index().items.get(name.to_ascii_uppercase().as_bytes()).map(|&item| Cell::new(Kind::Item(item)))
    }

    /// Stores a value that has passed `check_value`, and gives its cell.
    pub(crate) fn keep(&mut self, value: &OwnedValue) -> Cell {
        match value {
            OwnedValue::Unset => Cell::UNSET,
            OwnedValue::Derived => Cell::DERIVED,
            OwnedValue::Integer(value) => self.loose.integer(*value),
            OwnedValue::Real(value) => Cell::new(Kind::Real(*value)),
            OwnedValue::Logical(value) => Cell::new(Kind::Item(item_of(*value))),
            OwnedValue::Text(text) => self.loose.text(text.as_str()),
            OwnedValue::Binary(bits) => Cell::new(Kind::Binary(self.loose.add_string(&bits.to_string()))),
            OwnedValue::Enumeration(item) => self.item_named(item).unwrap_or(Cell::UNSET),
            OwnedValue::Reference(id) => {
                self.numbers.get(id.number).map_or(Cell::UNSET, |index| Cell::new(Kind::Reference(index)))
            }
            OwnedValue::List(elements) => {
                let cells: Vec<_> = elements.iter().map(|element| self.keep(element)).collect();
                self.loose.list(&cells)
            }
            OwnedValue::Typed(name, inner) => match (self.schema.keyword(name), self.keep(inner)) {
                (Some(Keyword::Type(id)), inner) => self.loose.typed(Cell::from_size(id.into()), inner),
                (_, inner) => inner,
            },
        }
    }
}

/// What a record has at a position for which it was given no value.
pub(super) fn blank_cell(shape: &Shape, position: usize) -> Cell {
    match shape.member_at(position) {
        Some(member) if matches!(member.source, Source::Derived(_)) => Cell::DERIVED,
        _ => Cell::UNSET,
    }
}

pub(super) fn no_attribute(owner: &dyn std::fmt::Display, shape: &Shape, name: &str) -> Error {
    Error::new(
        ErrorKind::NotFound,
        format!("{owner}: {}", missing("attribute", name, shape.fields().map(|it| it.name))),
    )
}
