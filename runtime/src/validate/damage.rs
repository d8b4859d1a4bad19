//! What could not be read, as opposed to what breaks the schema.

use super::{Finding, FindingKind, Report, Severity, ValidateOptions};
use crate::part21::Damage;
use crate::schema::ShapeKind;
use crate::store::{Cell, Kind, Record};
use crate::{Instance, UntypedModel};

impl UntypedModel {
    /// The errors that cost data: unreadable values and records, references that lead nowhere, unknown entities and
    /// items, wrong numbers of values, and a file that is cut short. No rule is evaluated, so this is quick.
    ///
    /// [`validate`](Self::validate) reports all of these too.
    pub fn damage(&self) -> Vec<Finding> {
        let mut findings: Vec<_> = self.text_findings().collect();
        for instance in self.instances().filter(|instance| !instance.record().has(Record::UNREADABLE)) {
            findings.extend(self.layout_fault(instance));
            self.value_damage(instance, 0, &mut findings);
        }
        findings.retain(|finding| finding.severity == Severity::Error);
        let mut report = Report::default();
        report.add(findings, &ValidateOptions::new());
        report.findings
    }

    /// What the reader noticed, in the text that a save would still write.
    pub(super) fn text_findings(&self) -> impl Iterator<Item = Finding> {
        self.problems.iter().filter_map(|problem| {
            let mut finding = Finding::new(problem.severity, problem.kind, None, problem.message.to_string());
            let before = || {
                self.records.partition_point(|&it| {
                    !Record::unpack(it).has(Record::INSERTED) && Record::unpack(it).start < problem.offset
                })
            };
            match problem.record {
                Some(index) if self.record(index).has(Record::EDITED | Record::REMOVED) => return None,
                Some(index) => finding = finding.on(self.at(index)),
                None if self.document.header.iter().any(|it| it.is_edited && it.text.contains(&problem.offset)) => {
                    return None;
                }
                None => finding.order = (before() as u32, 0),
            }
            Some(Finding { line: Some(self.source.line(problem.offset)), ..finding })
        })
    }

    /// In a sibling schema's file, what does not fit may be right by that schema.
    pub(super) fn misfit_severity(&self) -> Severity {
        if self.document.is_sibling { Severity::Warning } else { Severity::Error }
    }

    /// An unknown entity, or a wrong number of values.
    #[inline]
    pub(super) fn layout_fault(&self, instance: Instance) -> Option<Finding> {
        let (shape, count) = (instance.shape(), instance.cells().len());
        let message = match shape.kind {
            ShapeKind::Unknown if !self.schema.partial => {
                format!("{} is not an entity of {}", shape.name, self.schema.name)
            }
            ShapeKind::Simple(_) if count != shape.slots.len() => {
                format!("the record has {count} values, and {} has {} attributes", shape.name, shape.slots.len())
            }
            _ => return None,
        };
        Some(Finding::new(self.misfit_severity(), FindingKind::Attribute, None, message).on(instance))
    }

    /// Reports the damaged values from the position `first` on.
    pub(super) fn value_damage(&self, instance: Instance, first: usize, findings: &mut Vec<Finding>) {
        for (position, &cell) in instance.cells().iter().enumerate().skip(first) {
            let mut fault = None;
            self.for_each_leaf(cell, &mut |leaf| {
                fault = fault.take().or_else(|| match leaf.kind() {
                    Kind::UnknownItem(address) if instance.shape().member_at(position).is_some() => Some((
                        self.misfit_severity(),
                        format!("no enumeration has the item .{}.", self.string(address)),
                    )),
                    _ => self.unreadable(leaf),
                });
            });
            let Some((severity, message)) = fault else { continue };
            let finding = match instance.shape().member_at(position) {
                Some(member) => Finding::new(
                    severity,
                    FindingKind::Attribute,
                    Some(self.schema.attribute_name(member.root)),
                    message,
                ),
                None => {
                    Finding::new(severity, FindingKind::Attribute, None, format!("value {}: {message}", position + 1))
                }
            };
            findings.push(finding.on(instance));
        }
    }

    /// Why a value is unusable whatever its attribute.
    #[inline]
    pub(crate) fn unreadable(&self, cell: Cell) -> Option<(Severity, String)> {
        if let Kind::Invalid(address) = cell.kind() {
            let (text, damage) = self.invalid(address);
            let text = String::from_utf8_lossy(&self.source.text[text]);
            let severity = if damage == Damage::External { Severity::Warning } else { Severity::Error };
            return Some((severity, format!("`{}` {}", crate::abridged(&text, 60), damage.reason())));
        }
        self.missing_number(cell).map(|number| match self.external.contains(&number) {
            true => (Severity::Warning, format!("#{number} {}", Damage::External.reason())),
            false => (Severity::Error, format!("#{number} does not exist")),
        })
    }
}
