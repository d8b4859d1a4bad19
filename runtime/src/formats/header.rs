//! The three header entities that every file has.

use super::envelope::{Envelope, HeaderRecord};
use crate::schema::tables::Domain;
use crate::store::{Arena, Cell, OwnedValue, Store};

/// What FILE_DESCRIPTION, FILE_NAME and FILE_SCHEMA say. A value that is missing or damaged is empty here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// What the file is, such as its view definition.
    pub description: Vec<String>,
    /// The edition and conformance class of ISO 10303-21, such as `2;1`.
    pub implementation_level: String,
    /// The name of the file or of the exchange.
    pub name: String,
    /// When it was written, in ISO 8601.
    pub time_stamp: String,
    /// Who wrote it.
    pub author: Vec<String>,
    /// Whom they work for.
    pub organization: Vec<String>,
    /// The software that wrote the file.
    pub preprocessor_version: String,
    /// The software that the data comes from.
    pub originating_system: String,
    /// Who approved it.
    pub authorization: String,
    /// The schemas that it is written for.
    pub schemas: Vec<String>,
}

/// One of the header entities that every file must have.
pub(crate) struct HeaderEntity {
    pub keyword: &'static str,
    pub attributes: &'static [HeaderAttribute],
}

pub(crate) struct HeaderAttribute {
    pub name: &'static str,
    /// It holds a list of strings, and otherwise one string.
    pub is_list: bool,
}

const fn string(name: &'static str) -> HeaderAttribute {
    HeaderAttribute { name, is_list: false }
}

const fn strings(name: &'static str) -> HeaderAttribute {
    HeaderAttribute { name, is_list: true }
}

impl HeaderEntity {
    /// They come in this order.
    pub const REQUIRED: [HeaderEntity; 3] = [
        HeaderEntity {
            keyword: "FILE_DESCRIPTION",
            attributes: &[strings("description"), string("implementation_level")],
        },
        HeaderEntity {
            keyword: "FILE_NAME",
            attributes: &[
                string("name"),
                string("time_stamp"),
                strings("author"),
                strings("organization"),
                string("preprocessor_version"),
                string("originating_system"),
                string("authorization"),
            ],
        },
        HeaderEntity { keyword: "FILE_SCHEMA", attributes: &[strings("schema_identifiers")] },
    ];

    /// The values that a file has for it. There are none if it is missing or damaged.
    fn cells<'m>(&self, store: &'m Store, envelope: &Envelope) -> &'m [Cell] {
        envelope.header_record(self.keyword).and_then(|record| store.list(record.values?)).unwrap_or(&[])
    }
}

impl Header {
    pub(crate) fn of(store: &Store, envelope: &Envelope) -> Header {
        let [description, name, schema] = HeaderEntity::REQUIRED.map(|entity| entity.cells(store, envelope));
        let text = |cell: Option<&Cell>| cell.and_then(|&cell| store.text(cell)).unwrap_or("").to_owned();
        let list = |cell: Option<&Cell>| {
            // Some writers give one string where a list is due.
            let cells = cell.map_or(&[][..], |cell| store.list(*cell).unwrap_or(std::slice::from_ref(cell))).to_vec();
            cells.into_iter().filter_map(|cell| store.text(cell)).map(str::to_owned).collect()
        };
        Header {
            description: list(description.first()),
            implementation_level: text(description.get(1)),
            name: text(name.first()),
            time_stamp: text(name.get(1)),
            author: list(name.get(2)),
            organization: list(name.get(3)),
            preprocessor_version: text(name.get(4)),
            originating_system: text(name.get(5)),
            authorization: text(name.get(6)),
            schemas: list(schema.first()),
        }
    }

    /// The values of each required entity.
    fn values(&self) -> [Vec<OwnedValue>; 3] {
        let text = |text: &String| OwnedValue::from(text.as_str());
        let list = |texts: &[String]| texts.iter().map(text).collect();
        let name = vec![
            text(&self.name),
            text(&self.time_stamp),
            list(&self.author),
            list(&self.organization),
            text(&self.preprocessor_version),
            text(&self.originating_system),
            text(&self.authorization),
        ];
        [vec![list(&self.description), text(&self.implementation_level)], name, vec![list(&self.schemas)]]
    }

    /// Makes this the header of a file. Only the entities in which a field changes are written anew, and then in full.
    pub(crate) fn store_in(&self, store: &mut Store, envelope: &mut Envelope) {
        let before = Header::of(store, envelope).values();
        for (order, values) in self.values().into_iter().enumerate() {
            if values != before[order] {
                store_entity(order, values, store, envelope);
            }
        }
    }
}

/// Gives new values to the required entity with this place in their order.
fn store_entity(order: usize, values: Vec<OwnedValue>, store: &mut Store, envelope: &mut Envelope) {
    let entity = &HeaderEntity::REQUIRED[order];
    let old_cells = entity.cells(store, envelope).to_vec();
    let mut cells = Vec::new();
    for (position, mut value) in values.into_iter().enumerate() {
        // The header schema forbids empty lists.
        if value == OwnedValue::List(Vec::new()) {
            value = OwnedValue::from_iter([""]);
        }
        // A value that stays keeps its cell, since it may be text whose encoding was guessed.
        let stays = |&&cell: &&Cell| store.value(cell, Domain::Generic).to_owned_value().as_ref() == Some(&value);
        let old = old_cells.get(position).filter(stays).copied();
        cells.push(old.unwrap_or_else(|| store.keep(&value)));
    }
    let values = Some(store.loose.list(&cells));
    if let Some(record) = envelope.header.iter_mut().find(|record| record.keyword == entity.keyword) {
        record.values = values;
        record.is_edited = true;
        return;
    }
    let order = order.min(envelope.header.len());
    let place = envelope.header.get(order).map_or(envelope.header_end, |next| next.text.start);
    let record = HeaderRecord { keyword: entity.keyword.to_owned(), values, text: place..place, is_edited: true };
    envelope.header.insert(order, record);
}
