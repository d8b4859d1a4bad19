//! The lower layers' public types have some methods that need a layer above their own, and those are here.

use std::fmt;

use crate::base::AttributeError;
use crate::eval::{Operand, value_of};
use crate::formats::part21::Writer;
use crate::query::{Matches, ReferencePath};
use crate::schema::{Concept, Schema};
use crate::store::UntypedModel;
use crate::store::{Instance, Instances, Value};

impl<'m> Instance<'m> {
    /// The model that it belongs to.
    pub fn model(self) -> &'m UntypedModel {
        UntypedModel::around(self.store)
    }

    /// The value of an explicit, derived or inverse attribute, named in any letter case.
    /// `Entity.Attribute` picks one of two inherited attributes with the same name.
    ///
    /// # Errors
    /// It has no such attribute, its record is unreadable, or a derivation does not end.
    pub fn attribute(self, name: &str) -> Result<Value<'m>, AttributeError> {
        match self.shape().member_named(self.store.schema, name) {
            Some(member) => value_of(self, member),
            None => Err(self.attribute_error(name, format!("{} has no such attribute", self.entity_name()))),
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn to_operand(self) -> Operand<'m> {
        self.into()
    }
}

impl fmt::Display for Instance<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        Writer { store: self.store, envelope: self.model().envelope() }.write_record(self.record(), &mut text);
        formatter.write_str(&String::from_utf8_lossy(&text))
    }
}

impl Schema {
    /// The concept templates that were compiled with it.
    pub fn concepts(&self) -> &'static [Concept] {
        self.concepts
    }
}

impl Concept {
    /// Its matches in `model`, in the file order of their roots. A model of another schema has none.
    pub fn matches<'m>(&'static self, model: &'m UntypedModel) -> Matches<'m> {
        Matches::new(self, &model.0)
    }
}

impl ReferencePath {
    /// The instances at which the path starts. A model of another schema has none.
    pub fn roots<'m>(&self, model: &'m UntypedModel) -> Instances<'m> {
        self.roots_in(&model.0)
    }
}
