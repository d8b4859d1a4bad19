//! The kinds, types and parts of objects.

use super::Judge;
use super::wording::{Named, one_of};
use crate::relation::{AGGREGATES, TYPES};
use crate::vocabulary::{
    Attribute, IfcDoor, IfcDoorType, IfcElement, IfcElementType, IfcLocalPlacement, IfcObject, IfcProduct, IfcRailing,
    IfcSlab, IfcStair, IfcStairFlight, IfcTypeObject, IfcTypeProcess, IfcTypeResource, IfcWall, IfcWallTypeEnum,
    IfcWindow, IfcWindowType,
};
use crate::{Instance, Value, read};

/// Every enumeration of kinds has these two items.
const USERDEFINED: &str = IfcWallTypeEnum::USERDEFINED;
const NOTDEFINED: &str = IfcWallTypeEnum::NOTDEFINED;

/// One of these says what a user-defined object or type is.
const OWN_KINDS: [Attribute; 4] =
    [IfcObject::ObjectType, IfcElementType::ElementType, IfcTypeProcess::ProcessType, IfcTypeResource::ResourceType];

const PARTS_OF_STAIRS: [&str; 3] = [IfcStairFlight, IfcSlab, IfcRailing];

pub fn door_operations(judge: &mut Judge) {
    own_kinds(judge, IfcDoor::OperationType, IfcDoor::UserDefinedOperationType, IfcDoorType);
}

pub fn window_partitionings(judge: &mut Judge) {
    own_kinds(judge, IfcWindow::PartitioningType, IfcWindow::UserDefinedPartitioningType, IfcWindowType);
}

/// `text` names a kind that `kind` has no item for. The entity of the types has both attributes too.
fn own_kinds(judge: &mut Judge, kind: Attribute, text: Attribute, types: &str) {
    let (kind_name, text_name) = (kind.name, text.name);
    for thing in judge.all(kind.entity).chain(judge.all(types)) {
        let has_text = read::text(thing, text).is_some_and(|text| !text.is_empty());
        match (read::item(thing, kind), TYPES.up(thing).next()) {
            (Some(item), Some(ty)) => {
                let message = format_args!("its {kind_name} is {item}, but must be left to its type {}", Named(ty));
                judge.report(&[thing], message);
            }
            (item, None) if has_text && item != Some(USERDEFINED) => {
                let item = item.unwrap_or("unset");
                let message =
                    format_args!("it has a {text_name}, so its {kind_name} must be {USERDEFINED}, not {item}");
                judge.report(&[thing], message);
            }
            _ => {}
        }
    }
}

pub fn predefined_types(judge: &mut Judge) {
    for thing in judge.all(IfcObject).chain(judge.all(IfcTypeObject)) {
        let Some(own) = predefined_type(thing) else { continue };
        match TYPES.up(thing).next() {
            Some(ty) => {
                if let Some(inherited) = predefined_type(ty).filter(|&it| it != NOTDEFINED) {
                    let ty = Named(ty);
                    let message =
                        format_args!("its PredefinedType is {own}, but must be unset, since {ty} has {inherited}");
                    judge.report(&[thing], message);
                }
            }
            None if own == USERDEFINED => {
                if let Some(text) = own_kind_attribute(thing).filter(|&it| read::value(thing, it) == Value::Unset) {
                    judge.report(
                        &[thing],
                        format_args!("it is {USERDEFINED}, so its {} must say what it is", text.name),
                    );
                }
            }
            None => {}
        }
    }
}

fn predefined_type(thing: Instance<'_>) -> Option<&str> {
    read::item(thing, IfcWall::PredefinedType)
}

fn own_kind_attribute(thing: Instance) -> Option<Attribute> {
    OWN_KINDS.into_iter().find(|attribute| read::has(thing, *attribute))
}

/// What kind of thing it is, by its own predefined type or else by that of its type.
pub fn kind_of(thing: Instance<'_>) -> Option<&str> {
    let (stating, item) = [thing].into_iter().chain(TYPES.up(thing)).find_map(|it| Some((it, predefined_type(it)?)))?;
    if item == USERDEFINED { read::text(stating, own_kind_attribute(stating)?) } else { Some(item) }
}

pub fn parts_of_stairs(judge: &mut Judge) {
    for stair in judge.all(IfcStair) {
        for part in AGGREGATES.down(stair).filter(|&part| !read::is_any(part, &PARTS_OF_STAIRS)) {
            let message = format_args!("its part {} is no {}", Named(part), one_of(&PARTS_OF_STAIRS));
            judge.report(&[stair, part], message);
        }
    }
}

pub fn parts_are_placed_in_their_whole(judge: &mut Judge) {
    for whole in judge.all(IfcElement) {
        for part in AGGREGATES.down(whole).filter(|part| part.is_a(IfcElement)) {
            if let Some(fault) = misplacement(part, whole) {
                judge.report(&[part, whole], format_args!("it is a part of {}, {fault}", Named(whole)));
            }
        }
    }
}

fn misplacement(part: Instance, whole: Instance) -> Option<String> {
    let Some(own) = read::target(part, IfcProduct::ObjectPlacement).filter(|it| it.is_a(IfcLocalPlacement)) else {
        return Some(format!("so it must have an {IfcLocalPlacement}"));
    };
    let found = read::target(own, IfcLocalPlacement::PlacementRelTo);
    let wanted = read::target(whole, IfcProduct::ObjectPlacement);
    let shown = |placement: Option<Instance>| placement.map_or("nothing".to_owned(), |it| format!("#{}", it.number()));
    (found != wanted).then(|| format!("so it must be placed relative to {}, not to {}", shown(wanted), shown(found)))
}
