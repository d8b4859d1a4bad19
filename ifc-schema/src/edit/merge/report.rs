//! What a merge tells its caller.

use std::fmt;

use express_runtime::InstanceId;
use express_support::text::counted;

use crate::edit::described;
use crate::vocabulary::IfcProject;
use crate::{Finding, Instance, UntypedModel};

/// Something on which two models disagree, or which the merged model lacks. `Display` says what, and what was done.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    instance: InstanceId,
    message: String,
}

impl Conflict {
    /// The instance in the merged model. For what concerns a whole model, it is the project.
    pub fn instance(&self) -> InstanceId {
        self.instance
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// What a merge has done. `Display` gives a summary in one line.
#[derive(Clone, Debug)]
pub struct Merged {
    project: InstanceId,
    conflicts: Vec<Conflict>,
    notes: Vec<String>,
    new_errors: Vec<Finding>,
    added: usize,
    /// The number of objects that both models have.
    pub(super) shared: usize,
}

impl Merged {
    /// Where the models disagree, and what is lost or has gained a meaning.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// What else was changed, such as units, place and GlobalIds. Each is a sentence for a person.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The errors of the merged model that neither model had.
    pub fn new_errors(&self) -> &[Finding] {
        &self.new_errors
    }

    pub(super) fn new(model: &UntypedModel) -> Self {
        let project = model.instances_of(IfcProject).next().map_or(0.into(), InstanceId::from);
        Merged { project, conflicts: Vec::new(), notes: Vec::new(), new_errors: Vec::new(), added: 0, shared: 0 }
    }

    pub(super) fn conflict(&mut self, own: Instance, reason: impl fmt::Display) {
        self.conflicts.push(Conflict { instance: own.into(), message: format!("{}: {reason}", described(own)) });
    }

    pub(super) fn conflict_of_models(&mut self, message: String) {
        self.conflicts.push(Conflict { instance: self.project, message });
    }

    pub(super) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    pub(super) fn finish(&mut self, added: usize, new_errors: Vec<Finding>) {
        (self.added, self.new_errors) = (added, new_errors);
    }

    pub(super) fn into_conflicts(mut self) -> Vec<Conflict> {
        for error in self.new_errors {
            let instance = error.instance().map_or(self.project, InstanceId::from);
            self.conflicts.push(Conflict { instance, message: format!("the merged model has a new error: {error}") });
        }
        self.conflicts
    }
}

impl fmt::Display for Merged {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} added, {} in both models, {}, {}",
            counted(self.added, "instance"),
            counted(self.shared, "object"),
            counted(self.conflicts.len(), "conflict"),
            counted(self.new_errors.len(), "new error")
        )
    }
}
