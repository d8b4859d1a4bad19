//! Property sets of one object that have one name. Revit writes such in IFC2X3, and IFC4 forbids them.

use std::collections::{BTreeMap, HashSet};

use express_runtime::InstanceId;

use super::sets::add_set_like;
use crate::edit::GapKind;
use crate::edit::convert::conversion::Conversion;
use crate::edit::write::global_id_from;
use crate::relation::DEFINES;
use crate::vocabulary::{IfcObject, IfcProperty, IfcPropertySet, IfcRoot};
use crate::{Error, Instance, OwnedValue, UntypedModel, read, structure};

/// Sets that become one, for the objects that have them all.
struct Union {
    first_set: InstanceId,
    members: OwnedValue,
    objects: Vec<InstanceId>,
}

/// Gives each object one set for each name. Sets that give one property two values stay as they are.
pub(super) fn join(conversion: &mut Conversion) -> Result<(), Error> {
    let mut leaving = BTreeMap::<u64, HashSet<InstanceId>>::new();
    for (links, union) in unions(&conversion.later) {
        let set = add_set_like(conversion, union.first_set, &links, union.members)?;
        let history = conversion.copy_of(set, IfcRoot::OwnerHistory);
        let global_id = global_id_from(conversion.seed_of(&[set.number()])).to_string().into();
        let objects = union.objects.iter().copied().collect();
        let values = [(IfcRoot::GlobalId, global_id), history, (DEFINES.head, set.into()), (DEFINES.members, objects)];
        conversion.add(DEFINES.entity(), values)?;
        for link in links {
            leaving.entry(link).or_default().extend(&union.objects);
        }
    }
    leaving.into_iter().try_for_each(|(link, objects)| take_out(conversion, link, &objects))
}

/// The unions, by the numbers of the relationships that give their sets.
fn unions(model: &UntypedModel) -> BTreeMap<Vec<u64>, Union> {
    let mut found = BTreeMap::new();
    for object in model.instances_of(IfcObject) {
        let mut by_name = BTreeMap::<_, Vec<_>>::new();
        for link in read::referrers(object, DEFINES.members) {
            let set = read::value(link, DEFINES.head).as_instance().filter(|set| set.is_a(IfcPropertySet));
            if let Some((set, name)) = set.zip(set.and_then(structure::name)) {
                by_name.entry(name).or_default().push((link.number(), set));
            }
        }
        for namesakes in by_name.into_values().filter(|namesakes| namesakes.len() > 1) {
            let (links, sets): (Vec<_>, Vec<_>) = namesakes.into_iter().unzip();
            let Some(members) = joined_members(&sets) else { continue };
            let union = Union { first_set: sets[0].into(), members, objects: Vec::new() };
            found.entry(links).or_insert(union).objects.push(object.into());
        }
    }
    found
}

fn joined_members(sets: &[Instance]) -> Option<OwnedValue> {
    let mut members = Vec::<Instance>::new();
    for member in sets.iter().flat_map(|&set| read::targets(set, IfcPropertySet::HasProperties)) {
        let name = read::value(member, IfcProperty::Name);
        match members.iter().find(|&&known| read::value(known, IfcProperty::Name) == name) {
            Some(known) if known.entity_name() == member.entity_name() && known.values().eq(member.values()) => {}
            Some(_) => return None,
            None => members.push(member),
        }
    }
    Some(members.into_iter().collect())
}

/// Takes objects out of a relationship. If none is left it goes, and so does a set that nothing else uses.
fn take_out(conversion: &mut Conversion, number: u64, objects: &HashSet<InstanceId>) -> Result<(), Error> {
    const HOW: &str = "gave an object a second set of one name, and those are now one set";
    let link = conversion.later.try_instance(number)?;
    let staying: Vec<_> =
        read::targets(link, DEFINES.members).map(InstanceId::from).filter(|it| !objects.contains(it)).collect();
    if !staying.is_empty() {
        let name = format!("{}.{}", DEFINES.entity(), DEFINES.members.name);
        conversion.gaps.note(GapKind::Changed, name, HOW, number);
        return conversion.later.set_value(number, DEFINES.members.name, staying.into_iter().collect::<OwnedValue>());
    }
    let set = read::target(link, DEFINES.head).filter(|set| set.referrers().len() == 1);
    let gone: Vec<_> = [link].into_iter().chain(set).map(Instance::number).collect();
    for old in gone.iter().filter_map(|&number| conversion.earlier.instance(number)) {
        conversion.gaps.note(GapKind::Replaced, old.entity_name().to_owned(), HOW, old.number());
    }
    conversion.later.remove_all(gone)
}
