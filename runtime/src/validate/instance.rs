//! The checks on one instance, and global rules.

use super::damage::{layout_fault, misfit_severity, value_damage};
use super::{Finding, Report};
use crate::base::{AttributeId, FindingKind, Logical, RecordId, Severity};
use crate::eval::{Halt, Integer, Operand, Scope};
use crate::schema::tables::{AttributeKind, Bound, GlobalRule, Rule};
use crate::schema::{Member, Shape, Source};
use crate::store::{Cell, Instance, Record, Store};

/// The state of one thread.
pub(super) struct Checker<'m> {
    pub store: &'m Store,
    pub scope: Scope,
    pub report: Report,
    /// Where the findings on the current instance start.
    pub first_finding: usize,
    /// For each shape met, its inverse attributes that have bounds to break.
    bounded_inverses: Vec<Option<Vec<&'m Member>>>,
    /// Whether the value is being held against a redeclaration.
    pub is_narrowing: bool,
    /// Room for finding repeated references.
    pub scratch: Vec<RecordId>,
}

impl<'m> Checker<'m> {
    pub fn new(store: &'m Store, scope: Scope) -> Self {
        Checker {
            store,
            scope,
            report: Report::default(),
            first_finding: 0,
            bounded_inverses: vec![None; store.shape_count()],
            is_narrowing: false,
            scratch: Vec::new(),
        }
    }

    pub fn record(&mut self, index: RecordId) {
        let (store, instance, record) = (self.store, self.store.at(index), self.store.record(index));
        if !record.is_instance() {
            return;
        } else if record.has(Record::UNREADABLE) {
            self.report.instances_not_checked += 1;
            return;
        }
        let (shape, cells) = (instance.shape(), instance.cells());
        self.first_finding = self.report.findings.len();
        if let Some(finding) = layout_fault(store, instance) {
            self.report.findings.push(finding);
        }
        if cells.len() > shape.slots.len() {
            value_damage(store, instance, shape.slots.len(), &mut self.report.findings);
        }
        if instance.is_opaque() {
            self.report.instances_not_checked += 1;
            return;
        }
        self.report.instances_checked += 1;
        if let Some(fault) = &shape.fault {
            self.report
                .findings
                .push(Finding::new(misfit_severity(store), FindingKind::Supertype, None, fault.clone()).on(instance));
        }
        for position in 0..shape.slots.len() {
            // A value that the record lacks is unset.
            if let Some(member) = shape.member_at(position).filter(|member| position < cells.len() || !member.optional)
            {
                self.attribute(instance, member, cells.get(position).copied().unwrap_or(Cell::UNSET));
            }
        }
        let inverses =
            self.bounded_inverses[record.shape.index()].take().unwrap_or_else(|| self.bounded_inverses_of(shape));
        inverses.iter().for_each(|member| self.inverse(instance, member));
        self.bounded_inverses[record.shape.index()] = Some(inverses);
        for entity in shape.entities.iter().map(|&id| store.schema.entity(id)) {
            for rule in entity.rules {
                if let Some(finding) = self.evaluate(entity.name, rule, || rule.check.verdict(instance)) {
                    self.report.findings.push(finding.on(instance));
                }
            }
        }
    }

    /// A finding, unless the WHERE rule is TRUE or UNKNOWN.
    #[inline]
    pub fn evaluate<Check>(&mut self, owner: &str, rule: &Rule<Check>, check: impl Fn() -> Logical) -> Option<Finding> {
        self.report.rules_evaluated += 1;
        let verdict = self.scope.run(&check);
        if verdict.is_ok_and(|verdict| !verdict.is_false()) {
            return None;
        }
        let name = Some(format!("{owner}.{}", rule.label));
        Some(
            match verdict {
                Ok(_) => Finding {
                    reads: self.scope.reads_of(check),
                    ..Finding::new(Severity::Error, FindingKind::Where, name, "the rule is FALSE".to_owned())
                },
                Err(halt) => undecided(name, halt),
            }
            .of_rule(rule),
        )
    }

    pub fn global(&mut self, rule: &GlobalRule, check: impl Fn() -> Vec<Logical>) {
        let ((_, clauses), name) = (rule.check, Some(rule.label.to_owned()));
        self.report.rules_evaluated += clauses.len() as u64;
        let verdicts = match self.scope.run(&check) {
            Ok(verdicts) => verdicts,
            Err(halt) => return self.report.findings.push(undecided(name, halt).of_rule(rule)),
        };
        for (&(label, text), _) in clauses.iter().zip(verdicts).filter(|(_, verdict)| verdict.is_false()) {
            let finding =
                Finding::new(Severity::Error, FindingKind::Rule, name.clone(), format!("its clause {label} is FALSE"));
            let reads = self.scope.reads_of(&check);
            self.report.findings.push(Finding { texts: [text, rule.explanation, rule.note], reads, ..finding });
        }
    }

    fn bounded_inverses_of(&self, shape: &'m Shape) -> Vec<&'m Member> {
        let schema = self.store.schema;
        let is_bounded = |&id: &AttributeId| {
            schema
                .aggregate(schema.attribute(id).domain)
                .is_none_or(|it| !matches!((it.low, it.high), (Bound::Fixed(0), Bound::Open)))
        };
        shape
            .members
            .iter()
            .filter(|member| {
                matches!(member.source, Source::Inverse { .. }) && member.declarations.iter().any(is_bounded)
            })
            .collect()
    }

    fn inverse(&mut self, instance: Instance<'m>, member: &Member) {
        let schema = self.store.schema;
        for &id in &member.declarations {
            let declared = schema.attribute(id);
            let AttributeKind::Inverse { entity, attribute } = declared.kind else { continue };
            let (low, high) =
                schema.aggregate(declared.domain).map_or((Bound::Fixed(1), Bound::Fixed(1)), |it| (it.low, it.high));
            // An opaque instance may be the user that seems to be missing.
            let low = if schema.entity(entity).is_open { Integer::UNSET } else { Operand::from(instance).bound(low) };
            let users = || instance.inverse_users(entity, attribute, declared.domain);
            if let Some(expected) = out_of_bounds(users().count(), low, Operand::from(instance).bound(high)) {
                let shown: Vec<_> = users().take(5).map(|user| format!("#{}", user.number())).collect();
                let found = if shown.is_empty() {
                    "none".to_owned()
                } else {
                    format!("{}: {}", users().count(), shown.join(", "))
                };
                let message = format!(
                    "expected {expected} {} to refer to it through {}, found {found}",
                    schema.entity(entity).name,
                    schema.attribute(attribute).name
                );
                let finding = Finding::new(
                    misfit_severity(self.store),
                    FindingKind::Inverse,
                    Some(schema.attribute_name(id)),
                    message,
                );
                return self.report.findings.push(finding.on(instance));
            }
        }
    }
}

pub(super) fn undecided(name: Option<String>, halt: Halt) -> Finding {
    Finding::new(Severity::Error, FindingKind::Undecided, name, format!("the rule has no verdict: {halt}"))
}

/// The bounds in words, if `count` is outside them.
#[inline]
pub(super) fn out_of_bounds(count: usize, low: Integer, high: Integer) -> Option<String> {
    let count = Integer::from(count as i64);
    (count.less_than(low) | count.greater_than(high)).is_true().then(|| {
        match (low.get().filter(|&low| low > 0), high.get()) {
            (Some(low), Some(high)) if low == high => format!("exactly {low}"),
            (Some(low), Some(high)) => format!("{low} to {high}"),
            (Some(low), None) => format!("at least {low}"),
            (None, high) => format!("at most {}", high.unwrap_or(0)),
        }
    })
}
