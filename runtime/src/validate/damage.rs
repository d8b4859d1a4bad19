//! What could not be read, as opposed to what breaks the schema.

use super::finding::Place;
use super::{Finding, Report, ValidateOptions};
use crate::base::{FindingKind, Problem, RecordId, Severity};
use crate::formats::Envelope;
use crate::schema::tables::EntityId;
use crate::schema::{Schema, Shape, ShapeKind};
use crate::store::{Instance, Kind, Store, StoredRecord};

/// The errors that cost data. No rule is evaluated.
pub(crate) fn damage(store: &Store, envelope: &Envelope) -> Vec<Finding> {
    let mut findings = text_findings(store, envelope);
    for instance in store.instances().filter(|instance| !instance.record().is_unreadable()) {
        findings.extend(layout_fault(store, instance));
        value_damage(store, instance, 0, &mut findings);
    }
    findings.retain(|finding| finding.severity == Severity::Error);
    let mut report = Report::default();
    report.add(findings, ValidateOptions::new().max_findings(usize::MAX));
    report.findings
}

/// What the reader noticed, in the text that a save would still write.
pub(super) fn text_findings(store: &Store, envelope: &Envelope) -> Vec<Finding> {
    let is_replaced = |problem: &Problem| match problem.record {
        Some(index) => store.record(index).has(StoredRecord::EDITED | StoredRecord::REMOVED),
        None => envelope.header.iter().any(|record| record.is_edited && record.text.contains(&problem.offset)),
    };
    let mut findings = Vec::new();
    for problem in envelope.problems.iter().filter(|problem| !is_replaced(problem)) {
        let mut finding = Finding::new(problem.severity, problem.kind, None, problem.message.to_string());
        if let Some(index) = problem.record {
            finding = finding.on(store.at(index));
        } else {
            let comes_before =
                |record: StoredRecord| !record.has(StoredRecord::INSERTED) && record.start < problem.offset;
            finding.order = Place::text_before(RecordId(store.records.count_leading(&comes_before) as u32));
        }
        finding.line = Some(store.source.line(problem.offset));
        findings.push(finding);
    }
    findings
}

/// In a sibling schema's file, what does not fit may be right by that schema.
pub(super) fn misfit_severity(store: &Store) -> Severity {
    if store.edition.is_sibling { Severity::Warning } else { Severity::Error }
}

/// The finding on an instance of an unknown entity, or with a wrong number of values.
#[inline]
pub(super) fn layout_fault(store: &Store, instance: Instance) -> Option<Finding> {
    let (shape, count) = (instance.shape(), instance.cells().len());
    let is_short = || (count..shape.slots.len()).any(|position| !store.edition.lacks_position(shape, position));
    let message = match shape.kind {
        ShapeKind::Unknown if shape.name.starts_with('!') => {
            let message = format!("{} is a user-defined entity; it is kept, and not checked", shape.name);
            return Some(Finding::new(Severity::Warning, FindingKind::Attribute, None, message).on(instance));
        }
        ShapeKind::Unknown if !store.schema.partial => {
            let hint = "; if it is a short name, give the protocol's table of those (`--short-names`, \
                        `ReadOptions::short_names`)";
            let hint = if may_be_short(&shape.name, store.schema) { hint } else { "" };
            format!("{} is not an entity of {}{hint}", shape.name, store.schema.name)
        }
        ShapeKind::Simple(_) | ShapeKind::Translated if count > shape.slots.len() || is_short() => {
            format!("the record has {count} values, and {} has {} attributes", shape.name, shape.slots.len())
        }
        ShapeKind::Translated => translation_note(store.schema, shape)?,
        _ => return None,
    };
    Some(Finding::new(misfit_severity(store), FindingKind::Attribute, None, message).on(instance))
}

/// Says as what a sibling's entity is checked, unless that is all there is to it.
fn translation_note(schema: &Schema, shape: &Shape) -> Option<String> {
    let has_namesake = schema.entity_named(&shape.name).is_some_and(|id| shape.is_a(id));
    if has_namesake {
        let has_surplus = shape.slots.contains(&None);
        let note = || format!("{} has attributes that it lacks in {}, which are not checked", shape.name, schema.name);
        return has_surplus.then(note);
    }
    let is_leaf = |id: &&EntityId| !shape.entities.iter().any(|&other| schema.entity(other).supertypes.contains(id));
    let leaves: Vec<_> = shape.entities.iter().filter(is_leaf).map(|&id| schema.entity(id).name).collect();
    Some(format!(
        "this {} is not an entity of {}; it is read and checked as {}",
        shape.name,
        schema.name,
        leaves.join(" and ")
    ))
}

/// A short name has at most six letters, which are some of those of the long one.
fn may_be_short(name: &str, schema: &Schema) -> bool {
    let abridges = |long: &str| {
        let mut letters = long.bytes().map(|letter| letter.to_ascii_uppercase());
        letters.next() == name.bytes().next()
            && name.bytes().skip(1).all(|wanted| letters.any(|letter| letter == wanted))
    };
    name.len() <= 6 && schema.entity_names().any(abridges)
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
