//! Finding the property that a thing has for a member, and checking its values against the template.

use express_runtime::ErrorKind;

use super::values::{Scalar, is_alike};
use super::{MemberTemplate, SetTemplate};
use crate::properties::{self, Property, PropertyKind};
use crate::vocabulary::IfcValue;
use crate::{Error, Instance, Logical, Value, read};

/// ArchiCAD and others give this name to the base quantities of any entity.
const BASE_QUANTITIES: &str = "BaseQuantities";

/// One member of one set, without its types in Rust.
#[derive(Clone, Copy)]
pub(super) struct Address {
    pub set: &'static SetTemplate,
    /// The members of the set are counted as `SetTemplate::path_to` does.
    pub position: usize,
}

/// The property of a thing for a member.
pub struct Found<'m> {
    pub(super) property: Property<'m>,
    pub(super) template: &'static MemberTemplate,
    pub(super) thing: Instance<'m>,
    address: Address,
}

impl Address {
    pub fn template(self) -> &'static MemberTemplate {
        self.set.path_to(self.position).pop().expect("a generated constant is for a member of its set")
    }

    /// `Set.Member`, or `Set.Whole.Part`.
    pub fn name(self) -> String {
        let names = self.set.path_to(self.position).into_iter().map(MemberTemplate::name);
        [self.set.name()].into_iter().chain(names).collect::<Vec<_>>().join(".")
    }

    /// The thing's own property, or else that of its type.
    pub fn find(self, thing: Instance<'_>) -> Option<Found<'_>> {
        let name = self.set.name();
        let has_alias = self.set.holds_quantities() && name.ends_with(BASE_QUANTITIES);
        let is_wanted = |set: &str| is_same_name(set, name) || (has_alias && set == BASE_QUANTITIES);
        let mut candidates = properties::in_sets(thing, &is_wanted);
        let (mut found, mut siblings) = (None, self.set.members());
        for template in self.set.path_to(self.position) {
            // Of several, the thing's own comes first, and then the one that is nearest to the standard.
            let distance = |it: &Property| {
                (it.is_inherited(), it.set_name() != name, it.name() != template.name(), it.kind() != template.kind())
            };
            let namesakes = candidates.into_iter().filter(|it| stands_for(it.name(), template, siblings));
            let property = namesakes.min_by_key(distance)?;
            (candidates, siblings) = (property.parts(), template.parts());
            let lacks_its_parts = template.kind() == PropertyKind::Complex && property.kind() != PropertyKind::Complex;
            found = Some(Found { property, template, thing, address: self });
            if lacks_its_parts {
                break;
            }
        }
        found
    }
}

/// Whether a name in a file means this member, and not one of its `siblings` that differs from it only in letter case.
pub(super) fn stands_for(found: &str, template: &MemberTemplate, siblings: &[MemberTemplate]) -> bool {
    let is_exactly = |member: &MemberTemplate| member.name() == found.trim();
    is_exactly(template) || (is_same_name(found, template.name()) && !siblings.iter().any(is_exactly))
}

/// Whether two texts differ at most in letter case, and in blanks around the first.
pub(super) fn is_same_name(found: &str, wanted: &str) -> bool {
    found.trim().chars().flat_map(char::to_lowercase).eq(wanted.chars().flat_map(char::to_lowercase))
}

impl<'m> Found<'m> {
    /// The values of a property that is of one of the `kinds`, as a list.
    pub fn values(&self, kinds: &[PropertyKind]) -> Result<Vec<Value<'m>>, Error> {
        let found = self.property.kind();
        if !kinds.contains(&found) || self.template.kind() == PropertyKind::Complex {
            let wanted = format!("{:?}", self.template.kind()).to_lowercase();
            return Err(self.error(format!("expected a member of the kind `{wanted}`, found {}", self.entity())));
        }
        Ok(match (found, self.property.value()) {
            (_, Value::Unset) => Vec::new(),
            (PropertyKind::Single | PropertyKind::Quantity | PropertyKind::Reference, value) => vec![value],
            (_, Value::List(values)) => values,
            (_, value) => vec![value],
        })
    }

    /// A value as a `T`, where the template wants the type `wanted`. It is `None` if the value says nothing.
    pub fn read<T: Scalar>(&self, value: &Value<'m>, wanted: Option<&str>) -> Result<Option<T::Read<'m>>, Error> {
        // The number of a quantity has the measure of its entity.
        let found = read::type_name(value)
            .or_else(|| self.property.measure().filter(|_| self.property.kind() == PropertyKind::Quantity));
        let fits =
            wanted.is_none_or(|wanted| found.is_some_and(|it| is_alike(self.thing.model().schema(), it, wanted)));
        match T::read(value) {
            _ if *value == Value::Unset => Ok(None),
            Some(read) if fits => Ok(Some(read)),
            None if fits && *value.untyped() == Value::Logical(Logical::Unknown) => Ok(None),
            _ => {
                let shown = if read::type_name(value).is_some() {
                    value.to_string()
                } else {
                    format!("{} with {value}", self.entity())
                };
                Err(self.error(format!("expected {}, found {shown}", wanted.unwrap_or(IfcValue))))
            }
        }
    }

    /// Like [`read`](Self::read), for an element of a list or a table, which must have a value.
    pub fn require<T: Scalar>(&self, value: &Value<'m>, wanted: Option<&str>) -> Result<T::Read<'m>, Error> {
        self.read::<T>(value, wanted)?.ok_or_else(|| self.error(format!("one of its values is {value}")))
    }

    fn entity(&self) -> &'m str {
        self.property.instance().entity_name()
    }

    pub fn error(&self, reason: String) -> Error {
        let property = self.property.instance();
        let line = property.line().map_or(String::new(), |line| format!(", line {line}"));
        let message = format!("{} of {:?} (#{}{line}): {reason}", self.address.name(), self.thing, property.number());
        Error::new(ErrorKind::Mismatch, message)
    }
}
