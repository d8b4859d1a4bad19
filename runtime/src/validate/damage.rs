//! What could not be read, as opposed to what breaks the schema.

use super::{Finding, Report, ValidateOptions};
use crate::base::{FindingKind, RecordId, Severity};
use crate::schema::ShapeKind;
use crate::store::{Instance, Kind, Record, Store};

/// The errors that cost data. No rule is evaluated.
pub(crate) fn damage(store: &Store) -> Vec<Finding> {
    let mut findings: Vec<_> = text_findings(store).collect();
    for instance in store.instances().filter(|instance| !instance.record().has(Record::UNREADABLE)) {
        findings.extend(layout_fault(store, instance));
        value_damage(store, instance, 0, &mut findings);
    }
    findings.retain(|finding| finding.severity == Severity::Error);
    let mut report = Report::default();
    report.add(findings, &ValidateOptions::new());
    report.findings
}

/// What the reader noticed, in the text that a save would still write.
pub(super) fn text_findings(store: &Store) -> impl Iterator<Item = Finding> {
    store.problems.iter().filter_map(|problem| {
        let mut finding = Finding::new(problem.severity, problem.kind, None, problem.message.to_string());
        let before = || {
            store.records.partition_point(|&it| {
                !Record::unpack(it).has(Record::INSERTED) && Record::unpack(it).start < problem.offset
            })
        };
        match problem.record {
            Some(index) if store.record(index).has(Record::EDITED | Record::REMOVED) => return None,
            Some(index) => finding = finding.on(store.at(index)),
            None if store.envelope.header.iter().any(|it| it.is_edited && it.text.contains(&problem.offset)) => {
                return None;
            }
            None => finding.order = (RecordId(before() as u32), 0),
        }
        Some(Finding { line: Some(store.source.line(problem.offset)), ..finding })
    })
}

/// In a sibling schema's file, what does not fit may be right by that schema.
pub(super) fn misfit_severity(store: &Store) -> Severity {
    if store.is_sibling { Severity::Warning } else { Severity::Error }
}

/// An unknown entity, or a wrong number of values.
#[inline]
pub(super) fn layout_fault(store: &Store, instance: Instance) -> Option<Finding> {
    let (shape, count) = (instance.shape(), instance.cells().len());
    let message = match shape.kind {
        ShapeKind::Unknown if !store.schema.partial => {
            format!("{} is not an entity of {}", shape.name, store.schema.name)
        }
        ShapeKind::Simple(_) if count != shape.slots.len() => {
            format!("the record has {count} values, and {} has {} attributes", shape.name, shape.slots.len())
        }
        _ => return None,
    };
    Some(Finding::new(misfit_severity(store), FindingKind::Attribute, None, message).on(instance))
}

/// Reports the damaged values from the position `first` on.
pub(super) fn value_damage(store: &Store, instance: Instance, first: usize, findings: &mut Vec<Finding>) {
    for (position, &cell) in instance.cells().iter().enumerate().skip(first) {
        let mut fault = None;
        store.for_each_leaf(cell, &mut |leaf| {
            fault = fault.take().or_else(|| match leaf.kind() {
                Kind::UnknownItem(address) if instance.shape().member_at(position).is_some() => {
                    Some((misfit_severity(store), format!("no enumeration has the item .{}.", store.string(address))))
                }
                _ => store.unreadable(leaf),
            });
        });
        let Some((severity, message)) = fault else { continue };
        let finding = match instance.shape().member_at(position) {
            Some(member) => {
                Finding::new(severity, FindingKind::Attribute, Some(store.schema.attribute_name(member.root)), message)
            }
            None => Finding::new(severity, FindingKind::Attribute, None, format!("value {}: {message}", position + 1)),
        };
        findings.push(finding.on(instance));
    }
}
