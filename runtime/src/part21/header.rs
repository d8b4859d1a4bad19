//! The three header entities that every file has.

use std::time::{SystemTime, UNIX_EPOCH};

use super::{HeaderRecord, ReadOptions};
use crate::store::{Arena, Cell};
use crate::{OwnedValue, Schema, UntypedModel};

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
}

impl UntypedModel {
    /// A model without instances, whose header names `schema` and the current time.
    pub fn new(schema: &'static Schema) -> Self {
        let now = if cfg!(target_family = "wasm") { UNIX_EPOCH } else { SystemTime::now() };
        let time = utc_time_stamp(now.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64));
        let (name, version) = (schema.name.to_ascii_uppercase(), env!("CARGO_PKG_VERSION"));
        let text = format!(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n\
             FILE_NAME('','{time}',(''),(''),'express-runtime {version}','','');\nFILE_SCHEMA(('{name}'));\n\
             ENDSEC;\nDATA;\nENDSEC;\nEND-ISO-10303-21;\n"
        );
        Self::from_bytes(text.into_bytes(), &[schema], &ReadOptions::new())
            .expect("the text above is a model of this schema")
    }

    /// What the header says.
    pub fn header(&self) -> Header {
        let cell = |entity: usize, position: usize| {
            self.header_cells(Header::ENTITIES[entity].0).get(position).copied().unwrap_or(Cell::UNSET)
        };
        let text = |entity, position| self.text(cell(entity, position)).unwrap_or("").to_owned();
        let list = |entity, position| {
            let single = [cell(entity, position)];
            self.list(single[0])
                .unwrap_or(&single)
                .iter()
                .filter_map(|&cell| self.text(cell))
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

    /// Changes the header. Only the entities in which a field changes are written anew, and then in full.
    pub fn update_header(&mut self, change: impl FnOnce(&mut Header)) {
        let before = self.header();
        let mut after = before.clone();
        change(&mut after);
        let differs = [
            (&before.description, &before.implementation_level) != (&after.description, &after.implementation_level),
            (&before.author, &before.organization) != (&after.author, &after.organization)
                || before.values()[1] != after.values()[1],
            before.schemas != after.schemas,
        ];
        for (order, values) in after.values().into_iter().enumerate().filter(|(order, _)| differs[*order]) {
            let cells: Vec<_> = values.iter().map(|value| self.store(value)).collect();
            let (keyword, values) = (Header::ENTITIES[order].0, Some(self.loose.list(&cells)));
            let header = &mut self.document.header;
            match header.iter_mut().find(|record| record.keyword == keyword) {
                Some(record) => (record.values, record.is_edited) = (values, true),
                None => {
                    let order = order.min(header.len());
                    let place = header.get(order).map_or(self.document.header_end, |next| next.text.start);
                    header.insert(
                        order,
                        HeaderRecord { keyword: keyword.to_owned(), values, text: place..place, is_edited: true },
                    );
                }
            }
        }
    }

    pub(crate) fn header_record(&self, keyword: &str) -> Option<&HeaderRecord> {
        self.document.header.iter().find(|record| record.keyword == keyword)
    }

    fn header_cells(&self, keyword: &str) -> &[Cell] {
        self.header_record(keyword).and_then(|record| self.list(record.values?)).unwrap_or(&[])
    }
}

/// Seconds since 1970 as `2026-01-05T09:00:00`, in UTC.
pub fn utc_time_stamp(seconds: i64) -> String {
    // Counting from 1 March 0000 puts the leap day at the end of a year.
    let (days, time) = (seconds.div_euclid(86_400) + 719_468, seconds.rem_euclid(86_400));
    let (era, day_of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
    let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let from_march = (5 * day_of_year + 2) / 153;
    let (day, month) = (day_of_year - (153 * from_march + 2) / 5 + 1, (from_march + 2) % 12 + 1);
    let year = era * 400 + year_of_era + i64::from(month <= 2);
    format!("{year:04}-{month:02}-{day:02}T{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60)
}
