//! The header section against its schema in ISO 10303-21, clause 8.

use super::{Finding, Report};
use crate::base::{FindingKind, RecordId, Severity, abridged, is_time_stamp};
use crate::formats::Header;
use crate::schema::tables::Domain;
use crate::store::{Cell, Store};

const OPTIONAL_ENTITIES: [&str; 4] = ["FILE_POPULATION", "SCHEMA_POPULATION", "SECTION_CONTEXT", "SECTION_LANGUAGE"];

pub(super) fn header_findings(store: &Store) -> Vec<Finding> {
    let mut findings = Vec::new();
    let mut report = |severity, offset, message| {
        findings.push(Finding {
            line: Some(store.source.line(offset)),
            order: (RecordId(0), 0),
            ..Finding::new(severity, FindingKind::Header, None, message)
        });
    };
    for (order, (keyword, attributes)) in Header::ENTITIES.into_iter().enumerate() {
        let mut records = store.envelope.header.iter().enumerate().filter(|(_, record)| record.keyword == keyword);
        let Some((position, record)) = records.next() else {
            report(Severity::Error, store.envelope.header_end, format!("{keyword} is missing"));
            continue;
        };
        if let Some((_, second)) = records.next() {
            report(Severity::Error, second.text.start, format!("{keyword} is given twice"));
        } else if position > order {
            report(Severity::Warning, record.text.start, format!("{keyword} is not header entity {}", order + 1));
        }
        let Some(values) = record.values.and_then(|values| store.list(values)) else { continue };
        if values.len() != attributes.len() {
            report(
                Severity::Error,
                record.text.start,
                format!("{keyword} has {} values, not {}", values.len(), attributes.len()),
            );
        }
        for (&cell, &(name, is_list)) in values.iter().zip(attributes) {
            let is_text = |cell: &Cell| store.text(*cell).is_some();
            if !if is_list {
                store.list(cell).is_some_and(|list| !list.is_empty() && list.iter().all(is_text))
            } else {
                is_text(&cell)
            } {
                let (expected, found) = (
                    if is_list { "a list of one or more strings" } else { "a string" },
                    store.value(cell, Domain::Generic).to_string(),
                );
                report(
                    Severity::Error,
                    record.text.start,
                    format!("{keyword}.{name}: expected {expected}, found {}", abridged(&found, 60)),
                );
            }
            let single = [cell];
            for text in store.list(cell).unwrap_or(&single).iter().filter_map(|&cell| store.text(cell)) {
                if let Some(fault) = text_fault(name, text) {
                    report(
                        Severity::Warning,
                        record.text.start,
                        format!("{keyword}.{name}: '{}' {fault}", abridged(text, 40)),
                    );
                }
            }
        }
    }
    let belongs = |keyword: &str| {
        keyword.is_empty()
            || keyword.starts_with('!')
            || OPTIONAL_ENTITIES.contains(&keyword)
            || Header::ENTITIES.iter().any(|(it, _)| *it == keyword)
    };
    for record in store.envelope.header.iter().filter(|record| !belongs(&record.keyword)) {
        report(
            Severity::Warning,
            record.text.start,
            format!("{} is no header entity; a user-defined one starts with `!`", record.keyword),
        );
    }
    findings
}

/// An empty string is how writers say that they have no value.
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
/// Bindings do not know theirs, so records that do not fit are the sign of another edition.
pub(super) fn edition_finding(store: &Store, report: &Report) -> Option<Finding> {
    let is_misfit =
        |it: &Finding| it.kind == FindingKind::Attribute && it.name.is_none() && it.severity == Severity::Error;
    let is_told =
        report.findings.iter().any(|it| it.kind == FindingKind::Header && it.message.contains("another edition"));
    let name = Header::of(store)
        .schemas
        .into_iter()
        .find(|name| name.contains('{') && !is_told && report.findings.iter().any(is_misfit))?;
    let message = format!(
        "some records do not fit the schema; the file is for {}, which may be another edition of the protocol",
        abridged(&name, 100)
    );
    let line =
        store.envelope.header.iter().find(|it| it.keyword == "FILE_SCHEMA").map(|it| store.source.line(it.text.start));
    Some(Finding {
        line,
        order: (RecordId(0), 0),
        ..Finding::new(Severity::Warning, FindingKind::Header, None, message)
    })
}
