//! Setting a property.

use express_runtime::reflect::TypeKind;
use express_runtime::{Editable, ErrorKind, InstanceId};

use super::property::{layout, name_of_set};
use super::{is_type, sets};
use crate::read::{self, DEFINES};
use crate::{Error, GlobalId, Instance, Logical, OwnedValue, UntypedModel, Value};

/// Gives an object, type or material a single value or a quantity of its own. Returns the id of that.
///
/// The thing's own set of that name is used, or a property set is made. A set or a property that others share is
/// never changed: the thing gets a copy. The value is in the unit of the property that it replaces, or else in the
/// project's. A plain value keeps the type of the one that it replaces, and is otherwise an `IfcLabel`, `IfcReal`,
/// `IfcInteger` or `IfcBoolean`. For a measure, give `OwnedValue::Typed("IfcAreaMeasure".into(), Box::new(12.5.into()))`.
///
/// # Errors
/// The thing does not exist or can have no properties, the value is no `IfcValue` or does not suit a quantity, or the
/// set is a predefined one or is damaged. Nothing has changed then.
pub fn set(
    model: &mut impl Editable,
    thing: impl Into<InstanceId>,
    set: &str,
    name: &str,
    value: OwnedValue,
) -> Result<InstanceId, Error> {
    let model = model.untyped_mut();
    let plan = Plan::new(model.try_instance(thing)?, set, name, value)?;
    // This is the step that can fail, so it comes first.
    let member = match plan.member {
        Member::Own(number, position, value) => {
            return model.set_value_at(number, position, value).and_then(|()| id_of(model, number));
        }
        Member::New(entity, ref values) => model.insert_by_name(entity, values.iter().cloned())?,
    };
    plan.attach(model, set, member).map(|()| member)
}

fn id_of(model: &UntypedModel, number: u64) -> Result<InstanceId, Error> {
    model.try_instance(number).map(InstanceId::from)
}

enum Member {
    /// It is changed in place: its number, the position of its value, and the new value.
    Own(u64, usize, OwnedValue),
    New(&'static str, Vec<(&'static str, OwnedValue)>),
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Object,
    Type,
    Material,
}

struct Plan {
    thing: u64,
    holder: Holder,
    owner_history: OwnedValue,
    /// The set to use, where it has its members, and whether others share it.
    set: Option<(u64, usize, bool)>,
    replaced: Option<u64>,
    member: Member,
}

impl Plan {
    fn new(thing: Instance, set_name: &str, name: &str, value: OwnedValue) -> Result<Plan, Error> {
        let refuse = |reason: &str| {
            Error::new(ErrorKind::InvalidValue, format!("cannot set {set_name}.{name} of {thing:?}: {reason}"))
        };
        let is_rooted = read::value_at(thing, 0).as_str().is_some_and(|id| id.len() == 22)
            && !thing.entity_name().starts_with("IFCREL");
        let holder = match () {
            () if is_type(thing) => Holder::Type,
            () if thing.is_a("IfcMaterialDefinition") || read::is_named(thing, "IfcMaterial") => Holder::Material,
            () if thing.is_a("IfcObjectDefinition") || thing.is_opaque() && is_rooted => Holder::Object,
            () => return Err(refuse("it can have no properties")),
        };
        let own_sets = sets::of(thing);
        let members = |set| layout(set).1.map_or(Vec::new(), |at| read::instances_in(read::value_at(set, at)));
        let named = |set| members(set).into_iter().find(|&it| read::value_at(it, 0).as_str() == Some(name));
        let set = own_sets.into_iter().filter(|&it| name_of_set(it) == set_name).min_by_key(|&it| named(it).is_none());
        let is_whole = |it: Instance| it.values().len() > 0 && it.values().all(|(_, value)| is_readable(&value));
        let place = set
            .map(|it| {
                layout(it)
                    .1
                    .filter(|_| is_whole(it))
                    .ok_or_else(|| refuse("the set is a predefined one, or is damaged"))
            })
            .transpose()?;
        if holder == Holder::Material && set.is_none() && is_older(thing.model()) && thing.model().schema().is_partial()
        {
            return Err(refuse("a new set of a material in IFC2X3 needs that release built in"));
        }
        let is_shared =
            set.is_some_and(|set| set.referrers().len() > 1 || DEFINES.down(set).any(|other| other != thing));
        let (old, is_quantity) = (set.and_then(named), set.is_some_and(|it| it.is_a("IfcElementQuantity")));
        let is_like =
            |it: &Instance| it.is_a(if is_quantity { "IfcPhysicalSimpleQuantity" } else { "IfcPropertySingleValue" });
        let (entity, attribute, value) = match is_quantity {
            true => as_quantity(old.filter(is_like), value)
                .ok_or_else(|| refuse("a quantity needs a number, and a new one also its measure"))?,
            false => (
                "IfcPropertySingleValue",
                "NominalValue",
                as_value(thing.model(), old.filter(is_like), value)
                    .ok_or_else(|| refuse("the value is no IfcValue"))?,
            ),
        };
        let member = match old.filter(|it| it.is_a(entity) && fits_unit(*it, &value)) {
            Some(old) if !is_shared && old.referrers().len() == 1 && is_whole(old) => {
                Member::Own(old.number(), 2 + usize::from(is_quantity), value)
            }
            old => {
                let kept = old.into_iter().flat_map(|it| it.values().skip(1)).filter(|(it, _)| *it != Some(attribute));
                let kept = kept.filter_map(|(attribute, value)| {
                    Some((attribute?, value.to_owned_value().filter(|_| is_readable(&value))?))
                });
                Member::New(entity, [("Name", name.into()), (attribute, value)].into_iter().chain(kept).collect())
            }
        };
        let history = read::value_at(thing, 1).as_instance().filter(|it| it.is_a("IfcOwnerHistory"));
        let (owner_history, replaced) =
            (history.map_or(OwnedValue::Unset, OwnedValue::from), old.map(Instance::number));
        let set = set.zip(place).map(|(set, place)| (set.number(), place, is_shared));
        Ok(Plan { thing: thing.number(), holder, owner_history, set, replaced, member })
    }

    /// Puts a new property into the thing's set.
    fn attach(&self, model: &mut UntypedModel, set_name: &str, member: InstanceId) -> Result<(), Error> {
        let (name, members) = (OwnedValue::from(set_name), OwnedValue::from_iter([member]));
        let set = match (self.set, self.holder) {
            (Some((set, place, is_shared)), _) => {
                let own = if is_shared { model.duplicate(set)?.number() } else { set };
                exchange(model, own, place, self.replaced, Some(member.number()))?;
                if !is_shared {
                    // What it replaces stays if another set has it.
                    self.replaced.into_iter().for_each(|old| _ = model.remove(old));
                    return Ok(());
                } else if self.holder == Holder::Material {
                    return Ok(());
                }
                model.set_value_at(own, 0, GlobalId::new().to_string().into())?;
                self.leave(model, set).map(|()| own)?
            }
            (None, Holder::Material) => {
                let (entity, list) = if is_older(model) {
                    ("IfcExtendedMaterialProperties", "ExtendedProperties")
                } else {
                    ("IfcMaterialProperties", "Properties")
                };
                return model
                    .insert_by_name(
                        entity,
                        [("Name", name), (list, members), ("Material", InstanceId::from(self.thing).into())],
                    )
                    .map(drop);
            }
            (None, _) => self.insert_rooted(model, "IfcPropertySet", [("Name", name), ("HasProperties", members)])?,
        };
        match self.holder {
            Holder::Type => exchange(model, self.thing, sets::SETS_OF_TYPE, None, Some(set)),
            _ => self.assign(model, set),
        }
    }

    /// Takes a shared set from the thing. It keeps any others that were assigned together with that one.
    fn leave(&self, model: &mut UntypedModel, set: u64) -> Result<(), Error> {
        if self.holder == Holder::Type {
            exchange(model, self.thing, sets::SETS_OF_TYPE, Some(set), None)?;
        }
        let numbers = |link, attribute| read::targets(link, attribute).map(Instance::number).collect::<Vec<_>>();
        let links = model.try_instance(self.thing)?.referrers_through(DEFINES.0, DEFINES.2);
        let links: Vec<_> =
            links.map(|it| (it.number(), numbers(it, DEFINES.1), numbers(it, DEFINES.2).len())).collect();
        for (link, sets, objects) in links.into_iter().filter(|(_, sets, _)| sets.contains(&set)) {
            if objects == 1 {
                model.remove(link)?
            } else {
                exchange(model, link, 4, Some(self.thing), None)?
            }
            sets.into_iter().filter(|&other| other != set).try_for_each(|other| self.assign(model, other))?;
        }
        Ok(())
    }

    fn assign(&self, model: &mut UntypedModel, set: u64) -> Result<(), Error> {
        let ends = [
            (DEFINES.1, InstanceId::from(set).into()),
            (DEFINES.2, OwnedValue::from_iter([InstanceId::from(self.thing)])),
        ];
        self.insert_rooted(model, DEFINES.0, ends).map(drop)
    }

    fn insert_rooted(
        &self,
        model: &mut UntypedModel,
        entity: &str,
        values: [(&'static str, OwnedValue); 2],
    ) -> Result<u64, Error> {
        let root = [("GlobalId", GlobalId::new().to_string().into()), ("OwnerHistory", self.owner_history.clone())];
        model.insert_by_name(entity, root.into_iter().chain(values)).map(InstanceId::number)
    }
}

/// Takes one instance out of the list at a position of a record, and adds another.
fn exchange(
    model: &mut UntypedModel,
    holder: u64,
    position: usize,
    old: Option<u64>,
    new: Option<u64>,
) -> Result<(), Error> {
    let members = read::instances_in(read::value_at(model.try_instance(holder)?, position));
    let members = members.into_iter().map(Instance::number).filter(|&it| Some(it) != old).chain(new);
    let members = members.map(InstanceId::from).collect();
    model.set_value_at(holder, position, members)
}

fn is_older(model: &UntypedModel) -> bool {
    model.header().schemas.iter().any(|name| name.to_ascii_uppercase().starts_with("IFC2X") && !name.contains('4'))
}

fn is_readable(value: &Value) -> bool {
    match value {
        Value::List(elements) => elements.iter().all(is_readable),
        Value::Typed(_, inner) => is_readable(inner),
        other => !matches!(other, Value::Invalid(_) | Value::Missing(_)),
    }
}

/// A property's own unit is kept only for a value of the same type.
fn fits_unit(old: Instance, new: &OwnedValue) -> bool {
    match (read::value(old, "NominalValue"), new) {
        (Value::Typed(old_type, _), OwnedValue::Typed(new, _)) => {
            old_type.eq_ignore_ascii_case(new) || read::value(old, "Unit") == Value::Unset
        }
        _ => true,
    }
}

/// The value with the name of a type that takes it.
fn as_value(model: &UntypedModel, old: Option<Instance>, value: OwnedValue) -> Option<OwnedValue> {
    let typed = |name: &str, value: &OwnedValue| {
        let ty = model.schema().find_type(name).filter(|&ty| is_member(model.schema().find_type("IfcValue"), ty))?;
        let value = match (ty.base().kind(), value) {
            (TypeKind::Real, &OwnedValue::Integer(whole)) => OwnedValue::Real(whole as f64),
            (TypeKind::Real | TypeKind::Number, OwnedValue::Real(_))
            | (TypeKind::Integer | TypeKind::Number, OwnedValue::Integer(_))
            | (TypeKind::String, OwnedValue::Text(_))
            | (TypeKind::Binary, OwnedValue::Binary(_))
            | (TypeKind::Aggregate { .. }, OwnedValue::List(_))
            | (TypeKind::Logical, OwnedValue::Logical(_))
            | (TypeKind::Boolean, OwnedValue::Logical(Logical::True | Logical::False)) => value.clone(),
            _ => return None,
        };
        Some(OwnedValue::Typed(ty.name()?.into(), Box::new(value)))
    };
    let old =
        old.and_then(|it| if let Value::Typed(name, _) = read::value(it, "NominalValue") { Some(name) } else { None });
    match &value {
        OwnedValue::Unset => Some(value),
        OwnedValue::Typed(name, inner) => typed(name, inner),
        OwnedValue::Text(text) if text.chars().count() > 255 => typed("IfcText", &value),
        _ => old
            .into_iter()
            .chain(["IfcLabel", "IfcInteger", "IfcReal", "IfcBoolean", "IfcLogical", "IfcBinary"])
            .find_map(|it| typed(it, &value)),
    }
}

fn is_member(select: Option<express_runtime::reflect::TypeInfo>, ty: express_runtime::reflect::TypeInfo) -> bool {
    select.is_some_and(|it| {
        it == ty || matches!(it.kind(), TypeKind::Select(members) if members.iter().any(|&it| is_member(Some(it), ty)))
    })
}

/// The entity for a quantity, the attribute for its number, and that.
fn as_quantity(old: Option<Instance>, value: OwnedValue) -> Option<(&'static str, &'static str, OwnedValue)> {
    const QUANTITIES: [(&str, &str, &str); 7] = [
        ("IfcQuantityLength", "LengthValue", "LENGTHMEASURE"),
        ("IfcQuantityArea", "AreaValue", "AREAMEASURE"),
        ("IfcQuantityVolume", "VolumeValue", "VOLUMEMEASURE"),
        ("IfcQuantityWeight", "WeightValue", "MASSMEASURE"),
        ("IfcQuantityTime", "TimeValue", "TIMEMEASURE"),
        ("IfcQuantityCount", "CountValue", "COUNTMEASURE"),
        ("IfcQuantityNumber", "NumberValue", "NUMERICMEASURE"),
    ];
    let (&(entity, attribute, _), number) = match value {
        OwnedValue::Typed(name, number) => {
            (QUANTITIES.iter().find(|it| name.to_ascii_uppercase().ends_with(it.2))?, *number)
        }
        number => (QUANTITIES.iter().find(|it| old.is_some_and(|old| old.is_a(it.0)))?, number),
    };
    match number {
        OwnedValue::Integer(whole) if entity != "IfcQuantityCount" => {
            Some((entity, attribute, OwnedValue::Real(whole as f64)))
        }
        OwnedValue::Integer(_) | OwnedValue::Real(_) => Some((entity, attribute, number)),
        _ => None,
    }
}
