//! The three header entities that every file has.

use super::HeaderRecord;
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

impl Header {
    /// The required entities in order, each with the name of each attribute and whether that is a list.
    pub(crate) const ENTITIES: [(&str, &[(&str, bool)]); 3] = [
        ("FILE_DESCRIPTION", &[("description", true), ("implementation_level", false)]),
        (
            "FILE_NAME",
            &[
                ("name", false),
                ("time_stamp", false),
                ("author", true),
                ("organization", true),
                ("preprocessor_version", false),
                ("originating_system", false),
                ("authorization", false),
            ],
        ),
        ("FILE_SCHEMA", &[("schema_identifiers", true)]),
    ];

    fn values(&self) -> [Vec<OwnedValue>; 3] {
        let text = |text: &String| OwnedValue::from(text.as_str());
        // The header schema forbids empty lists.
        let list = |texts: &[String]| {
            OwnedValue::List(if texts.is_empty() { vec!["".into()] } else { texts.iter().map(text).collect() })
        };
        let [name, time, preprocessor, system, authorization] =
            [&self.name, &self.time_stamp, &self.preprocessor_version, &self.originating_system, &self.authorization]
                .map(text);
        [
            vec![list(&self.description), text(&self.implementation_level)],
            vec![name, time, list(&self.author), list(&self.organization), preprocessor, system, authorization],
            vec![list(&self.schemas)],
        ]
    }

    pub(crate) fn of(store: &Store) -> Header {
        let cells = |keyword| store.envelope.header_record(keyword).and_then(|record| store.list(record.values?));
        let cell = |entity: usize, position: usize| {
            cells(Header::ENTITIES[entity].0).and_then(|cells| cells.get(position)).copied().unwrap_or(Cell::UNSET)
        };
        let text = |entity, position| store.text(cell(entity, position)).unwrap_or("").to_owned();
        let list = |entity, position| {
            let single = [cell(entity, position)];
            store
                .list(single[0])
                .unwrap_or(&single)
                .iter()
                .filter_map(|&cell| store.text(cell))
                .map(str::to_owned)
                .collect()
        };
        Header {
            description: list(0, 0),
            implementation_level: text(0, 1),
            name: text(1, 0),
            time_stamp: text(1, 1),
            author: list(1, 2),
            organization: list(1, 3),
            preprocessor_version: text(1, 4),
            originating_system: text(1, 5),
            authorization: text(1, 6),
            schemas: list(2, 0),
        }
    }

    /// Only the entities in which a field changes are written anew, and then in full.
    pub(crate) fn update(store: &mut Store, change: impl FnOnce(&mut Header)) {
        let before = Header::of(store);
        let mut after = before.clone();
        change(&mut after);
        let differs = [
            (&before.description, &before.implementation_level) != (&after.description, &after.implementation_level),
            (&before.author, &before.organization) != (&after.author, &after.organization)
                || before.values()[1] != after.values()[1],
            before.schemas != after.schemas,
        ];
        for (order, values) in after.values().into_iter().enumerate().filter(|(order, _)| differs[*order]) {
            let old = store
                .envelope
                .header_record(Header::ENTITIES[order].0)
                .and_then(|it| store.list(it.values?))
                .map(<[_]>::to_vec);
            // A value that stays may be text whose encoding was guessed.
            let keep = |(position, value): (usize, &OwnedValue)| match old.as_ref().and_then(|old| old.get(position)) {
                Some(&cell) if store.value(cell, Domain::Generic).to_owned_value().as_ref() == Some(value) => cell,
                _ => store.keep(value),
            };
            let cells: Vec<_> = values.iter().enumerate().map(keep).collect();
            let (keyword, values) = (Header::ENTITIES[order].0, Some(store.loose.list(&cells)));
            let header = &mut store.envelope.header;
            match header.iter_mut().find(|record| record.keyword == keyword) {
                Some(record) => (record.values, record.is_edited) = (values, true),
                None => {
                    let order = order.min(header.len());
                    let place = header.get(order).map_or(store.envelope.header_end, |next| next.text.start);
                    header.insert(
                        order,
                        HeaderRecord { keyword: keyword.to_owned(), values, text: place..place, is_edited: true },
                    );
                }
            }
        }
    }
}
