//! Inverse attributes, and instances that may not stand alone (9.2.1.3, 11.2).

use super::Finding;
use super::damage::misfit_severity;
use super::instance::{Checker, out_of_bounds};
use crate::base::FindingKind;
use crate::eval::{Integer, Operand};
use crate::schema::tables::{AggregateKind, AttributeKind, Bound, Standing};
use crate::schema::{Member, Source};
use crate::store::Instance;

impl<'m> Checker<'m> {
    pub(super) fn inverse(&mut self, instance: Instance<'m>, member: &Member) {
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

    /// A SET inverse allows one use by each user.
    pub(super) fn repeated_uses(&mut self) {
        let (store, schema) = (self.store, self.store.schema);
        for (target, (through, user)) in store.repeated_uses() {
            let (target, user) = (store.at(target), store.at(user));
            // A repeat in a SET or among UNIQUE elements is that attribute's fault.
            let forward = user.shape().member(through).and_then(|member| schema.aggregate(member.domain));
            let is_broken = |member: &&Member| {
                matches!(member.source, Source::Inverse { entity, attribute } if attribute == through && user.shape().is_a(entity))
                    && schema.aggregate(member.domain).is_some_and(|it| it.kind == AggregateKind::Set)
                    && forward.is_none_or(|it| it.kind != AggregateKind::Set && !it.unique)
            };
            for member in target.shape().members.iter().filter(is_broken) {
                let message = format!(
                    "{user:?} refers to it more than once through {}, and the inverse is a SET",
                    schema.attribute(through).name
                );
                let name = Some(schema.attribute_name(member.root));
                self.report
                    .findings
                    .push(Finding::new(misfit_severity(store), FindingKind::Inverse, name, message).on(target));
            }
            self.settle();
        }
    }

    pub(super) fn standing(&mut self, instance: Instance) {
        let message = match instance.shape().standing {
            Standing::Foreign => "is not interfaced into the schema",
            Standing::Dependent if self.store.users(instance.index, None).all(|(_, user)| user == instance.index) => {
                "is only referenced by the schema, so an instance must have a user"
            }
            _ => return,
        };
        let message = format!("{} {message}", instance.entity_name());
        self.report
            .findings
            .push(Finding::new(misfit_severity(self.store), FindingKind::Supertype, None, message).on(instance));
    }
}
