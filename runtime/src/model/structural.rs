//! Edits that follow references: copying between models, and removing.

use std::collections::HashMap;

use crate::base::{Error, ErrorKind, InstanceId, RecordId};
use crate::store::UntypedModel;
use crate::store::{Counterparts, Store};

/// Copying and removing. An edit that fails changes nothing.
impl UntypedModel {
    /// Copies instances from another model with all that they refer to, shared parts once. Gives the ids of the
    /// copies of `instances`, in their order. Instances that refer to them, such as relationships, are not copied.
    ///
    /// # Errors
    /// The models are of different schemas, an instance does not exist, or something to copy is damaged.
    pub fn import(
        &mut self,
        source: &UntypedModel,
        instances: impl IntoIterator<Item = impl Into<InstanceId>>,
    ) -> Result<Vec<InstanceId>, Error> {
        let roots = indices(&source.0, instances)?;
        self.require_same_schema(source)?;
        let mut counterparts = Counterparts::default();
        self.0.import(&source.0, &roots, &mut counterparts)?;
        Ok(self.ids(roots.iter().map(|root| counterparts[root])))
    }

    /// Like [`import`](Self::import), for a model that already has some of what is to be copied.
    ///
    /// `counterparts` gives, for instances of `source`, the instance of this model that stands for each. Those are not
    /// copied, and references to them lead to their counterparts. Each copy is added to it.
    ///
    /// # Errors
    /// It fails where `import` does, and if either side of a pair does not exist.
    pub fn import_with_counterparts(
        &mut self,
        source: &UntypedModel,
        instances: impl IntoIterator<Item = impl Into<InstanceId>>,
        counterparts: &mut HashMap<InstanceId, InstanceId>,
    ) -> Result<(), Error> {
        let roots = indices(&source.0, instances)?;
        self.require_same_schema(source)?;
        let mut by_index = Counterparts::default();
        for (&original, &counterpart) in counterparts.iter() {
            by_index.insert(source.0.own_index(original)?, self.0.own_index(counterpart)?);
        }
        self.0.import(&source.0, &roots, &mut by_index)?;
        for (original, counterpart) in by_index {
            counterparts.insert(source.0.at(original).into(), self.0.at(counterpart).into());
        }
        Ok(())
    }

    /// Checks that instances can be copied between this model and `other`.
    ///
    /// # Errors
    /// They were read with different bindings, or their files name different schemas that those bindings both read.
    pub fn require_same_schema(&self, other: &UntypedModel) -> Result<(), Error> {
        let refuse =
            |reason| Err(Error::new(ErrorKind::WrongSchema, format!("the models do not go together: {reason}")));
        let (own_name, other_name) = (self.name_of_its_schema(), other.name_of_its_schema());
        if own_name != other_name {
            return refuse(format!("the one is for {own_name}, and the other for {other_name}"));
        }
        if !std::ptr::eq(self.schema(), other.schema()) {
            return refuse("they were read with different bindings".to_owned());
        }
        Ok(())
    }

    /// The schema that gives the records their meaning. A sibling's file names it, and otherwise it is that of the
    /// bindings.
    fn name_of_its_schema(&self) -> String {
        if self.0.edition.is_sibling {
            self.header().schemas.join(", ").to_ascii_uppercase()
        } else {
            self.schema().name.to_ascii_uppercase()
        }
    }

    /// Adds a second instance with the same values, and so with references to the same instances.
    ///
    /// # Errors
    /// The instance does not exist, or is damaged.
    pub fn duplicate(&mut self, instance: impl Into<InstanceId>) -> Result<InstanceId, Error> {
        let number = self.0.duplicate(self.0.own_index(instance.into())?)?;
        Ok(self.0.lineage.id(number))
    }

    /// Takes an instance out of the aggregates and optional attributes that hold it. Gives the instances that cannot
    /// do without it, which are left as they are.
    ///
    /// # Errors
    /// The instance does not exist.
    pub fn detach(&mut self, instance: impl Into<InstanceId>) -> Result<Vec<InstanceId>, Error> {
        let referrers = self.0.detach(self.0.own_index(instance.into())?);
        Ok(self.ids(referrers))
    }

    /// Removes instances together, and takes them out of the aggregates and optional attributes of those that stay.
    ///
    /// # Errors
    /// An instance does not exist, or one that stays [cannot do without](crate::Instance::can_do_without) them.
    pub fn remove_all(&mut self, instances: impl IntoIterator<Item = impl Into<InstanceId>>) -> Result<(), Error> {
        self.0.remove_all(indices(&self.0, instances)?)
    }

    /// Removes instances, and whatever only they refer to. Gives what was removed, in file order.
    ///
    /// An instance that cannot do without one of them, and that nothing refers to, goes too: it is a mere link, as a
    /// relationship is. What such a link refers to stays. So do instances that refer to each other in a circle.
    ///
    /// # Errors
    /// An instance does not exist, or anything else refers to it. [`detach`](Self::detach) takes it out of those that
    /// allow it.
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
}

fn indices(store: &Store, instances: impl IntoIterator<Item = impl Into<InstanceId>>) -> Result<Vec<RecordId>, Error> {
    instances.into_iter().map(|id| store.own_index(id.into())).collect()
}
