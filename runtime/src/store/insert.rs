//! Adding instances. An insertion that fails changes nothing.

use super::edit::{blank_cell, no_attribute};
use super::lookup::Indexing;
use super::{Arena, Cell, OwnedValue, Store, StoredRecord};
use crate::base::{AttributeId, Error, ErrorKind, RecordId, ShapeId};
use crate::schema::tables::EntityId;
use crate::schema::{Member, Schema, Shape, ShapeKey, ShapeKind, Source};

/// An instance that is still to be inserted.
#[derive(Clone, Debug)]
pub(crate) struct Draft {
    /// Each of its entities has the values of its plain struct, or none.
    pub parts: Vec<(EntityId, Vec<OwnedValue>)>,
    /// These values replace those of the parts. Each is for a root attribute.
    pub single_values: Vec<(AttributeId, OwnedValue)>,
}

impl Draft {
    pub fn of(entity: EntityId, fields: Vec<OwnedValue>) -> Self {
        Draft { parts: vec![(entity, fields)], single_values: Vec::new() }
    }

    /// One value for each slot of `shape`, or the reason why there is none.
    fn into_values(self, schema: &Schema, shape: &Shape) -> Result<Vec<OwnedValue>, String> {
        let stored_at = |attribute| match shape.member(attribute) {
            Some(Member { source: Source::Stored, position, .. }) => *position,
            _ => None,
        };
        let mut given = vec![None; shape.slots.len()];
        for (entity, fields) in self.parts {
            for (field, value) in schema.shape(entity).fields().zip(fields) {
                // Another part may derive what this one stores.
                let Some(position) = stored_at(field.root) else { continue };
                if given[position].as_ref().is_some_and(|other| *other != value) {
                    return Err(format!("two parts differ in {}", field.name));
                }
                given[position] = Some(value);
            }
        }
        for (attribute, value) in self.single_values {
            let is_derived = || format!("it derives {}, so that takes no value", schema.attribute_name(attribute));
            given[stored_at(attribute).ok_or_else(is_derived)?] = Some(value);
        }
        let or_blank = |(position, value)| match (value, shape.member_at(position)) {
            (Some(value), _) => Ok(value),
            (None, Some(Member { source: Source::Stored, optional: true, .. })) => Ok(OwnedValue::Unset),
            (None, Some(Member { source: Source::Stored, root, .. })) => {
                Err(format!("{} is required, and has no value; `with` gives one", schema.attribute_name(*root)))
            }
            (None, _) => Ok(OwnedValue::Derived),
        };
        given.into_iter().enumerate().map(or_blank).collect()
    }
}

impl Store {
    pub(crate) fn insert_by_name(&mut self, entity: &str, values: Vec<(&str, OwnedValue)>) -> Result<u64, Error> {
        let schema = self.schema;
        let entity = schema.require_entity(entity)?;
        let shape = schema.shape(entity);
        let mut fields = vec![None; shape.fields().count()];
        let refuse =
            |name: &str, reason| Error::new(ErrorKind::InvalidValue, format!("{}.{name} {reason}", shape.name));
        for (name, value) in values {
            let member = shape.member_named(schema, name).ok_or_else(|| no_attribute(&shape.name, shape, name))?;
            let position = shape.fields().position(|field| field.root == member.root);
            let position = position.ok_or_else(|| refuse(name, "is not an explicit attribute"))?;
            if fields[position].replace(value).is_some() {
                return Err(refuse(name, "is given twice"));
            }
        }
        self.insert(Draft::of(entity, fields.into_iter().map(|it| it.unwrap_or(OwnedValue::Unset)).collect()))
    }

    /// Adds an instance, and returns its number.
    pub(crate) fn insert(&mut self, draft: Draft) -> Result<u64, Error> {
        let shape: &Shape = self.schema.combined_shape(&draft.parts, |(entity, _)| *entity);
        self.require_sound(shape)?;
        let values = draft.into_values(self.schema, shape).map_err(|reason| cannot_insert(shape, reason))?;
        let id = match shape.kind {
            ShapeKind::Simple(entity) => Some(ShapeId(entity)),
            _ => self.intern_shape(ShapeKey::Complex(shape.parts.clone())),
        };
        self.add(id.ok_or_else(|| cannot_insert(shape, "the model has too many kinds of instance"))?, &values)
    }

    /// Adds an instance with one value for each slot of the shape. Returns the new instance's number.
    pub(crate) fn add(&mut self, shape: ShapeId, values: &[OwnedValue]) -> Result<u64, Error> {
        for (position, value) in values.iter().enumerate() {
            let name = self.shape(shape).member_at(position).map_or("", |member| member.name);
            self.check_value(value, 0).map_err(|reason| {
                Error::new(ErrorKind::InvalidValue, format!("{}.{name}: {reason}", self.shape(shape).name))
            })?;
        }
        self.require_room(1)?;
        let cells = values.iter().map(|value| self.keep(value)).collect();
        self.add_record(self.highest_number + 1, shape, cells);
        Ok(self.highest_number)
    }

    /// Adds a record and indexes it. Unset values at its end are left out if the file's edition lacks them.
    fn add_record(&mut self, number: u64, shape: ShapeId, mut cells: Vec<Cell>) {
        while cells.last() == Some(&Cell::UNSET) && self.edition.lacks_position(self.shape(shape), cells.len() - 1) {
            cells.pop();
        }
        let values = self.loose.list(&cells);
        self.push(number, shape, values);
        self.index_record(RecordId(self.records.len() as u32 - 1), Indexing::Enter);
    }

    /// Adds an instance of the entity with this name, all of whose values are unset.
    pub(crate) fn insert_numbered(&mut self, number: u64, entity: &str) -> Result<(), Error> {
        let entity = self.schema.require_entity(entity)?;
        let shape = self.schema.shape(entity);
        self.require_sound(shape)?;
        if self.numbers.get(number).is_some() || self.external.contains(&number) {
            return Err(cannot_insert(shape, format!("the number #{number} is taken")));
        }
        // A reference to a number that no instance has is not linked, and would come to lead to this one in a file.
        if number <= self.highest_number && self.mentions_missing(number) {
            return Err(cannot_insert(shape, format!("the model has a reference to #{number}, which leads nowhere")));
        }
        self.require_room(1)?;
        let cells = (0..shape.slots.len()).map(|position| blank_cell(shape, position)).collect();
        self.add_record(number, ShapeId(entity), cells);
        Ok(())
    }

    /// Whether the text that was read has a reference to `number` that leads to no instance. No edit makes one.
    fn mentions_missing(&self, number: u64) -> bool {
        let cells = self.segments.iter().flat_map(|segment| &segment.cells);
        self.missing_numbers
            .get_or_init(|| cells.filter_map(|&cell| self.missing_number(cell)).collect())
            .contains(&number)
    }

    pub(super) fn require_room(&self, count: usize) -> Result<(), Error> {
        let has_room =
            self.highest_number.checked_add(count as u64).is_some() && self.records.len() + count < i32::MAX as usize;
        has_room.then_some(()).ok_or_else(|| Error::new(ErrorKind::Limit, "the model has no instance number left"))
    }

    /// Adds a record, which is not in the indices yet.
    pub(crate) fn push(&mut self, number: u64, shape: ShapeId, values: Cell) {
        self.computed.clear(&mut self.loose);
        self.numbers.insert(number, RecordId(self.records.len() as u32));
        self.records.push(StoredRecord { number, values, start: 0, shape, flags: StoredRecord::INSERTED });
        self.highest_number = self.highest_number.max(number);
        self.instance_count += 1;
    }

    /// Refuses a shape that no instance may have, such as that of an abstract entity, or that the file's schema lays
    /// out in another way.
    fn require_sound(&self, shape: &Shape) -> Result<(), Error> {
        if let Some(fault) = &shape.fault {
            return Err(cannot_insert(shape, fault));
        }
        match self.edition.differing_part(self.schema, shape) {
            Some((schema, entity)) => {
                Err(cannot_insert(shape, format!("the file is for {schema}, which declares {entity} in another way")))
            }
            None => Ok(()),
        }
    }
}

fn cannot_insert(shape: &Shape, reason: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::InvalidValue, format!("cannot insert {}: {reason}", shape.name))
}
