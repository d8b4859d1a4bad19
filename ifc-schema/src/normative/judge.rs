//! What a rule works with.

use std::fmt::Arguments;

use express_runtime::{Faults, Instances};

use super::holders::Holders;
use super::wording::Named;
use crate::vocabulary::Release;
use crate::{Instance, UntypedModel, read};

/// One run of one rule on a model.
pub(super) struct Judge<'m> {
    pub model: &'m UntypedModel,
    pub release: Release,
    pub holders: Holders<'m>,
    faults: &'m mut Faults,
}

impl<'m> Judge<'m> {
    pub fn new(model: &'m UntypedModel, release: Release, faults: &'m mut Faults) -> Self {
        Judge { model, release, holders: Holders::new(model), faults }
    }

    /// The instances of an entity and of its subtypes.
    pub fn all(&self, entity: &str) -> Instances<'m> {
        self.model.instances_of(entity)
    }

    /// The instances of an entity, without those of its subtypes.
    pub fn exactly(&self, entity: &'static str) -> impl Iterator<Item = Instance<'m>> + use<'m> {
        self.all(entity).filter(move |&instance| read::is_exactly(instance, entity))
    }

    /// Makes a finding on the first of these instances. The message calls that one "it".
    pub fn report(&mut self, at_fault: &[Instance], message: Arguments) {
        self.faults.report(at_fault, message);
    }

    /// Like [`report`](Self::report), and names the element that has a piece of geometry or another resource.
    pub fn report_resource(&mut self, at_fault: &[Instance<'m>], message: Arguments) {
        let first = at_fault.first().copied();
        match first.and_then(|it| self.holders.element(it)).filter(|&element| Some(element) != first) {
            Some(element) => self.report(at_fault, format_args!("{message}; it belongs to {:#}", Named(element))),
            None => self.report(at_fault, message),
        }
    }
}
