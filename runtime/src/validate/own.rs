//! The user's own checks.

use std::fmt;
use std::sync::Arc;

use super::Finding;
use super::instance::Checker;
use crate::base::{FindingKind, Severity};
use crate::schema::Schema;
use crate::schema::tables::EntityId;
use crate::store::Instance;

#[derive(Clone)]
pub(crate) struct OwnCheck {
    pub name: String,
    pub entity: String,
    /// The bindings whose views it takes, if it does.
    pub schema: Option<&'static Schema>,
    pub passes: Arc<dyn Fn(Instance) -> bool + Send + Sync>,
}

impl OwnCheck {
    /// The entity that it is about, or a finding that says why it cannot run.
    pub(super) fn entity_in(&self, schema: &'static Schema) -> Result<EntityId, Box<Finding>> {
        let entity = match self.schema {
            Some(own) if !std::ptr::eq(own, schema) => Err("it is for other bindings than the model's".to_owned()),
            _ => schema.require_entity(&self.entity).map_err(|error| error.to_string()),
        };
        let name = Some(self.name.clone());
        entity.map_err(|reason| {
            Finding::new(Severity::Error, FindingKind::Undecided, name, format!("the check cannot run: {reason}"))
                .into()
        })
    }
}

impl Checker<'_> {
    pub(super) fn own_checks(&mut self, instance: Instance) {
        for (_, check) in self.own.iter().filter(|(entity, _)| instance.shape().is_a(*entity)) {
            self.report.rules_evaluated += 1;
            // The check may call generated functions, which must not leave the next rule halted.
            let (kind, message) = match self.scope.run(|| (check.passes)(instance)) {
                Ok(true) => continue,
                Ok(false) => (FindingKind::Check, "the check fails".to_owned()),
                Err(halt) => (FindingKind::Undecided, format!("the check has no verdict: {halt}")),
            };
            self.report
                .findings
                .push(Finding::new(Severity::Error, kind, Some(check.name.clone()), message).on(instance));
        }
    }
}

impl fmt::Debug for OwnCheck {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(formatter)
    }
}
