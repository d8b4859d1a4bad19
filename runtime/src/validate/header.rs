//! The header section against its schema in ISO 10303-21, clause 8.

use super::Finding;
use crate::base::{FindingKind, RecordId, Severity, abridged};
use crate::formats::Header;
use crate::schema::tables::Domain;
use crate::store::{Cell, Store};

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
        }
    }
    findings
}
