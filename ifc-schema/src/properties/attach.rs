//! Putting a new property into a set of a thing, without changing what other things share.

use express_runtime::InstanceId;

use super::is_type;
use crate::relation::DEFINES;
use crate::vocabulary::{
    Attribute, IfcElementQuantity, IfcExtendedMaterialProperties, IfcMaterial, IfcMaterialDefinition,
    IfcMaterialProperties, IfcObjectDefinition, IfcProfileDef, IfcProfileProperties, IfcPropertySet, IfcRoot, position,
    spelling,
};
use crate::{Error, GlobalId, Instance, OwnedValue, UntypedModel, opaque, read};

/// The kinds of thing that can have properties. Each is tied to its sets in another way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holder {
    Object,
    Type,
    Material,
    Profile,
}

impl Holder {
    pub fn of(thing: Instance) -> Option<Holder> {
        if is_type(thing) {
            Some(Holder::Type)
        } else if thing.is_a(IfcMaterialDefinition) || read::is_named(thing, IfcMaterial) {
            Some(Holder::Material)
        } else if thing.is_a(IfcProfileDef) && !is_ifc2x3(thing.model()) {
            Some(Holder::Profile)
        } else if thing.is_a(IfcObjectDefinition) || opaque::is_object(thing) {
            Some(Holder::Object)
        } else {
            None
        }
    }
}

/// A set that the thing has already.
#[derive(Clone, Copy)]
pub(super) struct ExistingSet {
    pub id: InstanceId,
    /// The position of its list of members.
    pub list: usize,
    /// Whether other things have it too.
    pub is_shared: bool,
}

/// The set that is made if the thing has none.
pub(crate) struct NewSet<'a> {
    pub name: &'a str,
    pub holds_quantities: bool,
    /// A set of quantities may say how they were measured.
    pub method: Option<&'static str>,
}

/// Where a new property goes.
pub(crate) struct Destination {
    pub thing: InstanceId,
    pub(super) holder: Holder,
    /// New sets and relationships get the owner history of the thing.
    pub owner_history: OwnedValue,
    /// Without a set, a new one is made.
    pub(super) set: Option<ExistingSet>,
    /// The member of the set that has the name of the new property.
    pub replaced: Option<InstanceId>,
}

impl Destination {
    /// Puts a new property into the thing's set.
    pub fn attach(&self, model: &mut UntypedModel, new_set: &NewSet, member: InstanceId) -> Result<(), Error> {
        match self.set {
            Some(set) if set.is_shared => self.attach_to_copy(model, set, member),
            Some(set) => {
                exchange(model, set.id, set.list, self.replaced, Some(member))?;
                if let Some(replaced) = self.replaced {
                    // The removal is refused if another set has the property, which then stays.
                    _ = model.remove(replaced);
                }
                Ok(())
            }
            None => self.attach_to_new_set(model, new_set, member),
        }
    }

    fn attach_to_copy(&self, model: &mut UntypedModel, shared: ExistingSet, member: InstanceId) -> Result<(), Error> {
        let copy = model.duplicate(shared.id)?;
        exchange(model, copy, shared.list, self.replaced, Some(member))?;
        model.set_value_at(copy, position::GLOBAL_ID, GlobalId::new().to_string().into())?;
        self.take_set(model, shared.id)?;
        self.give_set(model, copy)
    }

    fn attach_to_new_set(&self, model: &mut UntypedModel, set: &NewSet, member: InstanceId) -> Result<(), Error> {
        let (name, members) = (set.name, OwnedValue::from_iter([member]));
        let [name_attribute, list, owner] = match self.holder {
            Holder::Object | Holder::Type => {
                let list =
                    if set.holds_quantities { IfcElementQuantity::Quantities } else { IfcPropertySet::HasProperties };
                let method = set.method.map(|method| (IfcElementQuantity::MethodOfMeasurement, method.into()));
                let values = [(IfcRoot::Name, name.into()), (list, members)].into_iter().chain(method);
                let set = self.insert_rooted(model, list.entity, values)?;
                return self.give_set(model, set);
            }
            Holder::Material if is_ifc2x3(model) => [
                IfcExtendedMaterialProperties::Name,
                IfcExtendedMaterialProperties::ExtendedProperties,
                IfcExtendedMaterialProperties::Material,
            ],
            Holder::Material => {
                [IfcMaterialProperties::Name, IfcMaterialProperties::Properties, IfcMaterialProperties::Material]
            }
            Holder::Profile => {
                [IfcProfileProperties::Name, IfcProfileProperties::Properties, IfcProfileProperties::ProfileDefinition]
            }
        };
        let values = [(name_attribute.name, name.into()), (list.name, members), (owner.name, self.thing.into())];
        model.insert_by_name(list.entity, values)?;
        Ok(())
    }

    fn give_set(&self, model: &mut UntypedModel, set: InstanceId) -> Result<(), Error> {
        match self.holder {
            Holder::Type => exchange(model, self.thing, position::SETS_OF_TYPE, None, Some(set)),
            _ => self.relate(model, set),
        }
    }

    /// Takes a shared set from the thing. It keeps any others that were assigned together with that one.
    fn take_set(&self, model: &mut UntypedModel, set: InstanceId) -> Result<(), Error> {
        if self.holder == Holder::Type {
            exchange(model, self.thing, position::SETS_OF_TYPE, Some(set), None)?;
        }
        let thing = model.try_instance(self.thing)?;
        let links: Vec<_> = read::referrers(thing, DEFINES.members).map(InstanceId::from).collect();
        for link in links {
            let relationship = model.try_instance(link)?;
            let sets: Vec<_> = read::targets(relationship, DEFINES.head).map(InstanceId::from).collect();
            if !sets.contains(&set) {
                continue;
            }
            if read::targets(relationship, DEFINES.members).len() == 1 {
                model.remove(link)?;
            } else {
                exchange(model, link, position::DEFINED_OBJECTS, Some(self.thing), None)?;
            }
            for other in sets.into_iter().filter(|&other| other != set) {
                self.relate(model, other)?;
            }
        }
        Ok(())
    }

    /// Makes a relationship that gives the thing a set.
    fn relate(&self, model: &mut UntypedModel, set: InstanceId) -> Result<(), Error> {
        let ends = [(DEFINES.head, set.into()), (DEFINES.members, OwnedValue::from_iter([self.thing]))];
        self.insert_rooted(model, DEFINES.entity(), ends)?;
        Ok(())
    }

    /// Inserts an instance with a new GlobalId and the thing's owner history.
    fn insert_rooted(
        &self,
        model: &mut UntypedModel,
        entity: &str,
        values: impl IntoIterator<Item = (Attribute, OwnedValue)>,
    ) -> Result<InstanceId, Error> {
        let root = [
            (IfcRoot::GlobalId, GlobalId::new().to_string().into()),
            (IfcRoot::OwnerHistory, self.owner_history.clone()),
        ];
        model.insert_by_name(entity, root.into_iter().chain(values).map(|(attribute, value)| (attribute.name, value)))
    }
}

/// Takes one instance out of the list at a position of a record, and adds another.
fn exchange(
    model: &mut UntypedModel,
    holder: InstanceId,
    position: usize,
    old: Option<InstanceId>,
    new: Option<InstanceId>,
) -> Result<(), Error> {
    let members = read::instances_in(read::value_at(model.try_instance(holder)?, position));
    let members = members.into_iter().map(InstanceId::from).filter(|&member| Some(member) != old).chain(new).collect();
    model.set_value_at(holder, position, members)
}

/// Whether the model is of IFC2X3 or earlier. The embedded schema serves all releases, so there the header tells.
pub(crate) fn is_ifc2x3(model: &UntypedModel) -> bool {
    if model.schema().is_partial() {
        model.header().schemas.iter().any(|name| spelling::is_before_ifc4(name))
    } else {
        model.schema().find_entity(IfcExtendedMaterialProperties).is_some()
    }
}
