//! The user's own checks.

use std::fmt;
use std::sync::Arc;

use super::Finding;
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

impl fmt::Debug for OwnCheck {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name.fmt(formatter)
    }
}
