//! Edits that follow references: copying between models, and removing.

use super::UntypedModel;
use crate::base::{Error, ErrorKind, InstanceId, RecordId};
use crate::store::{Counterparts, Store};

/// Copying and removing. An edit that fails changes nothing.
impl UntypedModel {
    /// Copies instances from another model with all that they refer to, shared parts once. Gives the ids of the
    /// copies of `instances`, in their order. What refers to them, such as a relationship, is not copied.
    ///
    /// # Errors
    /// The models are of different schemas, an instance does not exist, or something to copy is damaged.
    pub fn import(
        &mut self,
        source: &UntypedModel,
        instances: impl IntoIterator<Item = impl Into<InstanceId>>,
    ) -> Result<Vec<InstanceId>, Error> {
        let (roots, mut known) = (indices(&source.0, instances)?, Counterparts::default());
        self.require_same_schema(source)?;
        self.0.import(&source.0, &roots, &mut known)?;
        Ok(self.ids(roots.iter().map(|root| known[root])))
    }

    /// Takes an instance out of the aggregates and optional attributes that hold it. Gives the users that cannot do
    /// without it, which are left as they are.
    ///
    /// # Errors
    /// The instance does not exist.
    pub fn detach(&mut self, instance: impl Into<InstanceId>) -> Result<Vec<InstanceId>, Error> {
        let users = self.0.detach(self.0.own_index(instance.into())?);
        Ok(self.ids(users))
    }

    /// Removes instances, and all that only they use. Gives what was removed, in file order.
    ///
    /// A user that cannot do without one of them, and that nothing refers to, goes too: it is a mere link, as a
    /// relationship is. What such a link uses stays. So do instances that use each other in a circle.
    ///
    /// # Errors
    /// An instance does not exist, or has any other user. [`detach`](Self::detach) takes it out of those that allow it.
    pub fn remove_with_unused(
        &mut self,
        instances: impl IntoIterator<Item = impl Into<InstanceId>>,
    ) -> Result<Vec<InstanceId>, Error> {
        let removed = self.0.remove_with_unused(&indices(&self.0, instances)?)?;
        Ok(self.ids(removed))
    }

    fn ids(&self, indices: impl IntoIterator<Item = RecordId>) -> Vec<InstanceId> {
        indices.into_iter().map(|index| self.0.at(index).into()).collect()
    }

    /// Opaque records and those of a sibling mean what the schema that their file names says.
    pub(super) fn require_same_schema(&self, other: &UntypedModel) -> Result<(), Error> {
        let name = |model: &UntypedModel| match model.0.is_sibling {
            true => model.header().schemas.join(", ").to_ascii_uppercase(),
            false => model.schema().name.to_ascii_uppercase(),
        };
        match (name(self), name(other)) {
            (own, others) if own != others => Err(format!("the one is for {own}, and the other for {others}")),
            _ if !std::ptr::eq(self.schema(), other.schema()) => {
                Err("they were read with different bindings".to_owned())
            }
            _ => Ok(()),
        }
        .map_err(|reason| Error::new(ErrorKind::WrongSchema, format!("the models do not go together: {reason}")))
    }
}

fn indices(store: &Store, instances: impl IntoIterator<Item = impl Into<InstanceId>>) -> Result<Vec<RecordId>, Error> {
    instances.into_iter().map(|id| store.own_index(id.into())).collect()
}
