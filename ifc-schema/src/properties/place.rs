//! The set of a thing that a new value goes into, and what is there already.

use express_runtime::InstanceId;

use super::attach::{Destination, ExistingSet, Holder, is_ifc2x3};
use super::overrides;
use super::sets::{self, Contents};
use crate::relation::DEFINES;
use crate::vocabulary::{IfcElementQuantity, IfcOwnerHistory, position};
use crate::{Instance, OwnedValue, Value, read};

/// A thing, with its own set of some name, if it has one.
pub(crate) struct Place<'m> {
    thing: Instance<'m>,
    holder: Holder,
    set: Option<(Instance<'m>, ExistingSet)>,
}

impl<'m> Place<'m> {
    /// The place for the member `name`, among the sets that are wanted, or the reason why there is none.
    pub fn find(
        thing: Instance<'m>,
        set_name: &str,
        name: &str,
        is_wanted: &dyn Fn(Instance) -> bool,
    ) -> Result<Self, &'static str> {
        let model = thing.model();
        let holder = Holder::of(thing).ok_or("it can have no properties")?;
        // Of several sets with this name, one that has the property already comes first.
        let namesakes = sets::of(thing).into_iter().filter(|&set| sets::name(set) == set_name && is_wanted(set));
        let set = namesakes.min_by_key(|&set| sets::member_named(thing, set, name).is_none());
        if set.is_some_and(|set| overrides::of(thing).into_iter().any(|link| overrides::set(link) == Some(set))) {
            return Err("its set is overridden by an IfcRelOverridesProperties; `edit::convert` resolves that");
        }
        let set = set.map(|set| existing_set(thing, holder, set).map(|existing| (set, existing))).transpose()?;
        if holder == Holder::Material && set.is_none() && model.schema().is_partial() && is_ifc2x3(model) {
            return Err("a new set of a material in IFC2X3 needs that release built in");
        }
        Ok(Place { thing, holder, set })
    }

    pub fn holds_quantities(&self) -> bool {
        self.set.is_some_and(|(set, _)| set.is_a(IfcElementQuantity))
    }

    /// The members of the set.
    pub fn members(&self) -> Vec<Instance<'m>> {
        self.set.map_or(Vec::new(), |(set, _)| sets::members(&overrides::of(self.thing), set))
    }

    /// The set's member of this name.
    pub fn member(&self, name: &str) -> Option<Instance<'m>> {
        sets::member_named(self.thing, self.set?.0, name)
    }

    /// Whether a member of the set, or a part of one, is only the thing's.
    pub fn can_change(&self, member: Instance) -> bool {
        let is_set_shared = self.set.is_some_and(|(_, existing)| existing.is_shared);
        !is_set_shared && member.referrers().len() == 1 && is_whole(member)
    }

    /// Where a new member goes that takes the place of `replaced`.
    pub fn destination(&self, replaced: Option<Instance>) -> Destination {
        let history = read::value_at(self.thing, position::OWNER_HISTORY).as_instance();
        Destination {
            thing: self.thing.into(),
            holder: self.holder,
            owner_history: history.filter(|it| it.is_a(IfcOwnerHistory)).map_or(OwnedValue::Unset, OwnedValue::from),
            set: self.set.map(|(_, existing)| existing),
            replaced: replaced.map(InstanceId::from),
        }
    }
}

fn existing_set(thing: Instance, holder: Holder, set: Instance) -> Result<ExistingSet, &'static str> {
    match sets::layout(set).contents {
        Contents::Members(list)
            if is_whole(set) && set.referrers().filter(|it| it.is_a(DEFINES.entity())).all(is_whole) =>
        {
            // The set of a material or a profile refers to that itself, so nothing else has it.
            let has_others = set.referrers().len() > 1 || DEFINES.down(set).any(|other| other != thing);
            let is_shared = has_others && matches!(holder, Holder::Object | Holder::Type);
            Ok(ExistingSet { id: set.into(), list, is_shared })
        }
        _ => Err("the set is a predefined one, or it or its relationship is damaged"),
    }
}

/// What a property has beside its name and the `given` values, such as its description and its unit.
pub(crate) fn other_values(old: Instance, given: &[(&str, OwnedValue)]) -> Vec<(&'static str, OwnedValue)> {
    let mut values = Vec::new();
    for (attribute, value) in old.values().skip(position::MEMBER_NAME + 1) {
        let Some(attribute) = attribute.filter(|&attribute| given.iter().all(|(name, _)| *name != attribute)) else {
            continue;
        };
        if let Some(value) = value.to_owned_value().filter(|_| is_readable(&value)) {
            values.push((attribute, value));
        }
    }
    values
}

/// Whether all the values of an instance can be read.
fn is_whole(instance: Instance) -> bool {
    instance.values().len() > 0 && instance.values().all(|(_, value)| is_readable(&value))
}

fn is_readable(value: &Value) -> bool {
    match value {
        Value::List(elements) => elements.iter().all(is_readable),
        Value::Typed(_, inner) => is_readable(inner),
        other => !matches!(other, Value::Invalid(_) | Value::Missing(_)),
    }
}
