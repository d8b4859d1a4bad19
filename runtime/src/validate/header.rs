//! The header section against its schema in ISO 10303-21, clause 8.

use super::finding::Place;
use super::{Finding, Report};
use crate::base::{FindingKind, Severity, abridged, is_time_stamp};
use crate::formats::{Envelope, Header, HeaderAttribute, HeaderEntity, HeaderRecord};
use crate::schema::tables::Domain;
use crate::store::{Cell, Store};

const OPTIONAL_ENTITIES: [&str; 4] = ["FILE_POPULATION", "SCHEMA_POPULATION", "SECTION_CONTEXT", "SECTION_LANGUAGE"];

pub(super) fn header_findings(store: &Store, envelope: &Envelope) -> Vec<Finding> {
    let mut checker = HeaderChecker { store, findings: Vec::new() };
    for (order, entity) in HeaderEntity::REQUIRED.iter().enumerate() {
        let keyword = entity.keyword;
        let mut records = envelope.header.iter().enumerate().filter(|(_, record)| record.keyword == keyword);
        let Some((position, record)) = records.next() else {
            checker.report(Severity::Error, envelope.header_end, format!("{keyword} is missing"));
            continue;
        };
        if let Some((_, second)) = records.next() {
            checker.report(Severity::Error, second.text.start, format!("{keyword} is given twice"));
        } else if position > order {
            checker.report(
                Severity::Warning,
                record.text.start,
                format!("{keyword} is not header entity {}", order + 1),
            );
        }
        checker.values(entity, record);
    }
    for record in envelope.header.iter().filter(|record| !belongs_in_header(&record.keyword)) {
        let message = format!("{} is no header entity; a user-defined one starts with `!`", record.keyword);
        checker.report(Severity::Warning, record.text.start, message);
    }
    checker.findings
}

/// A record without a keyword has been reported as unreadable.
fn belongs_in_header(keyword: &str) -> bool {
    let is_required = HeaderEntity::REQUIRED.iter().any(|entity| entity.keyword == keyword);
    is_required || OPTIONAL_ENTITIES.contains(&keyword) || keyword.starts_with('!') || keyword.is_empty()
}

struct HeaderChecker<'m> {
    store: &'m Store,
    findings: Vec<Finding>,
}

impl HeaderChecker<'_> {
    fn report(&mut self, severity: Severity, offset: usize, message: String) {
        self.findings.push(on_header(severity, Some(self.store.source.line(offset)), message));
    }

    fn values(&mut self, entity: &HeaderEntity, record: &HeaderRecord) {
        let Some(values) = record.values.and_then(|values| self.store.list(values)) else { return };
        if values.len() != entity.attributes.len() {
            let message = format!("{} has {} values, not {}", entity.keyword, values.len(), entity.attributes.len());
            self.report(Severity::Error, record.text.start, message);
        }
        for (&cell, attribute) in values.iter().zip(entity.attributes) {
            self.value(record, attribute, cell);
        }
    }

    fn value(&mut self, record: &HeaderRecord, attribute: &HeaderAttribute, cell: Cell) {
        let store = self.store;
        let name = format!("{}.{}", record.keyword, attribute.name);
        let is_text = |cell: &Cell| store.text(*cell).is_some();
        let (fits, expected) = if attribute.is_list {
            let is_list_of_texts = store.list(cell).is_some_and(|list| !list.is_empty() && list.iter().all(is_text));
            (is_list_of_texts, "a list of one or more strings")
        } else {
            (is_text(&cell), "a string")
        };
        if !fits {
            let found = store.value(cell, Domain::Generic).to_string();
            let message = format!("{name}: expected {expected}, found {}", abridged(&found, 60));
            self.report(Severity::Error, record.text.start, message);
        }
        for text in store.list(cell).unwrap_or(&[cell]).iter().filter_map(|&cell| store.text(cell)) {
            if let Some(fault) = text_fault(attribute.name, text) {
                self.report(Severity::Warning, record.text.start, format!("{name}: '{}' {fault}", abridged(text, 40)));
            }
        }
    }
}

fn on_header(severity: Severity, line: Option<u64>, message: String) -> Finding {
    Finding { line, order: Place::HEADER, ..Finding::new(severity, FindingKind::Header, None, message) }
}

/// What is wrong with a string in the header. An empty one is how writers say that they have no value.
fn text_fault(attribute: &str, text: &str) -> Option<String> {
    let width = if attribute == "schema_identifiers" { 1024 } else { 256 };
    match attribute {
        _ if text.is_empty() => None,
        _ if text.chars().count() > width => Some(format!("is longer than {width} characters")),
        "time_stamp" if !is_time_stamp(text) => Some("is not a time such as 2026-01-05T09:00:00".to_owned()),
        "implementation_level" if !["1", "2;1", "2;2", "3;1", "3;2", "4;1", "4;2", "4;3"].contains(&text) => {
            Some("is not a level such as 2;1".to_owned())
        }
        _ => None,
    }
}

/// The editions of a protocol share their schema's name, and only the object identifier after it tells them apart.
/// Unless that is the bindings' own, records that do not fit are the sign of another edition.
pub(super) fn edition_finding(store: &Store, envelope: &Envelope, report: &Report) -> Option<Finding> {
    let name = Header::of(store, envelope).schemas.into_iter().find(|name| name.contains('{'))?;
    let identifier = name.split(['{', '}']).nth(1).unwrap_or("");
    if identifier.split_whitespace().eq(store.schema.identifier.split_whitespace()) {
        return None;
    }
    let is_misfit =
        |it: &Finding| it.kind == FindingKind::Attribute && it.name.is_none() && it.severity == Severity::Error;
    let tells_of_edition = |it: &Finding| it.kind == FindingKind::Header && it.message.contains("another edition");
    if !report.findings.iter().any(is_misfit) || report.findings.iter().any(tells_of_edition) {
        return None;
    }
    let message = format!(
        "some records do not fit the schema; the file is for {}, which may be another edition of the protocol",
        abridged(&name, 100)
    );
    let line = envelope.header_record("FILE_SCHEMA").map(|record| store.source.line(record.text.start));
    Some(on_header(Severity::Warning, line, message))
}
