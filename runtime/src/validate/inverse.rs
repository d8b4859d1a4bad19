//! Inverse attributes, and instances that may not stand alone (9.2.1.3, 11.2).

use super::Finding;
use super::checker::{Checker, out_of_bounds};
use super::damage::misfit_severity;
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
            // An opaque instance may be the referrer that seems to be missing.
            let low = if schema.entity(entity).is_open { Integer::UNSET } else { Operand::from(instance).bound(low) };
            let referrers = || instance.inverse_referrers(entity, attribute, declared.domain);
            if let Some(expected) = out_of_bounds(referrers().count(), low, Operand::from(instance).bound(high)) {
                let shown: Vec<_> = referrers().take(5).map(|referrer| format!("#{}", referrer.number())).collect();
                let found = if shown.is_empty() {
                    "none".to_owned()
                } else {
                    format!("{}: {}", referrers().count(), shown.join(", "))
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
        for (target, (through, referrer)) in store.repeated_uses() {
            let (target, referrer) = (store.at(target), store.at(referrer));
            // A repeat in a SET or among UNIQUE elements is that attribute's fault.
            let forward = referrer.shape().member(through).and_then(|member| schema.aggregate(member.domain));
            if forward.is_some_and(|aggregate| aggregate.kind == AggregateKind::Set || aggregate.unique) {
                continue;
            }
            let is_broken = |member: &&Member| {
                let Source::Inverse { entity, attribute } = member.source else { return false };
                let is_set = schema.aggregate(member.domain).is_some_and(|it| it.kind == AggregateKind::Set);
                is_set && attribute == through && referrer.shape().is_a(entity)
            };
            for member in target.shape().members.iter().filter(is_broken) {
                let message = format!(
                    "{referrer:?} refers to it more than once through {}, and the inverse is a SET",
                    schema.attribute(through).name
                );
                let name = Some(schema.attribute_name(member.root));
                let finding = Finding::new(misfit_severity(store), FindingKind::Inverse, name, message);
                self.report.findings.push(finding.on(target));
            }
            self.settle();
        }
    }

    /// Checks that an instance of an entity which the schema only references is used by another.
    pub(super) fn standing(&mut self, instance: Instance) {
        let message = match instance.shape().standing {
            Standing::Foreign => "is not interfaced into the schema",
            Standing::Dependent
                if self.store.uses_of(instance.index, None).all(|(_, referrer)| referrer == instance.index) =>
            {
                "is only referenced by the schema, so an instance must have a user"
            }
            _ => return,
        };
        let message = format!("{} {message}", instance.entity_name());
        let finding = Finding::new(misfit_severity(self.store), FindingKind::Supertype, None, message);
        self.report.findings.push(finding.on(instance));
    }
}
