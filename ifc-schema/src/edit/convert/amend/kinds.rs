//! The PredefinedType of objects and types, and the label that goes with USERDEFINED.

use express_runtime::reflect::AttributeInfo;

use crate::edit::GapKind;
use crate::edit::convert::conversion::{Conversion, NOT_DEFINED, item, items};
use crate::vocabulary::{Attribute, IfcElementType, IfcObject, IfcObjectDefinition, IfcSpace, IfcUnitEnum, renames};
use crate::{Error, Instance, Value, read};

/// Every entity that has such an attribute calls it as this one does.
const KIND: Attribute = IfcSpace::PredefinedType;
const USER_DEFINED: &str = IfcUnitEnum::USERDEFINED;
/// The attributes that say what a USERDEFINED thing is.
const LABELS: [Attribute; 2] = [IfcObject::ObjectType, IfcElementType::ElementType];

/// Says with an item what the earlier entity said by its name.
pub(super) fn set_implied(conversion: &mut Conversion) -> Result<(), Error> {
    for implied in renames::IMPLIED_KINDS {
        for old in conversion.surviving(implied.old).into_iter().filter(|it| it.entity_name() == implied.old) {
            if conversion.later_attribute(old, KIND).is_some_and(|kind| items(kind).contains(&implied.new)) {
                conversion.set(old, KIND, item(implied.new))?;
                let (name, how) = (format!("{}.{}", implied.old, KIND.name), format!("is new, and is {}", implied.new));
                conversion.gaps.note(GapKind::Changed, name, &how, old.number());
            }
        }
    }
    Ok(())
}

/// USERDEFINED now needs its label. Without one it said no more than NOTDEFINED does.
pub(super) fn label_user_defined(conversion: &mut Conversion) -> Result<(), Error> {
    for old in conversion.surviving(IfcObjectDefinition) {
        let Some(label) = free_label(conversion, old) else { continue };
        let mut own_labels = renames::LABELS.iter().filter(|it| old.is_a(it.entity));
        if let Some((own, text)) = own_labels.find_map(|&it| Some((it, read::text(old, it)?))) {
            conversion.set(old, label, text)?;
            conversion.gaps.note_changed(old, own, &format!("is now the {}", label.name));
        } else if let Some(source) = source_of_kind(conversion, old)
            && conversion.later_value(old, KIND) == Value::Enumeration(USER_DEFINED)
            && conversion.later_attribute(old, KIND).is_some_and(|kind| items(kind).contains(&NOT_DEFINED))
        {
            conversion.set(old, KIND, item(NOT_DEFINED))?;
            let how = format!("had {USER_DEFINED} without a label, which is now {NOT_DEFINED}");
            conversion.gaps.note_change_of(old, source, &how);
        }
    }
    Ok(())
}

/// An item that the later release lacks becomes the label of a USERDEFINED thing.
pub(super) fn keep_lost_items(conversion: &mut Conversion) -> Result<(), Error> {
    for old in conversion.surviving(IfcObjectDefinition) {
        let Some(source) = source_of_kind(conversion, old) else { continue };
        let Value::Enumeration(lost) = read::value_named(old, source.name()) else { continue };
        if conversion.later_value(old, KIND) != Value::Unset
            || !conversion.later_attribute(old, KIND).is_some_and(|kind| items(kind).contains(&USER_DEFINED))
        {
            continue;
        }
        conversion.set(old, KIND, item(USER_DEFINED))?;
        // A label that the thing has is worth more than the item, whose loss stays noted.
        if let Some(label) = free_label(conversion, old) {
            conversion.set(old, label, lost)?;
            let how = format!("had {lost}, which is now {USER_DEFINED} with that {}", label.name);
            conversion.gaps.note_change_of(old, source, &how);
        }
    }
    Ok(())
}

/// The earlier attribute whose value the later PredefinedType takes.
fn source_of_kind(conversion: &Conversion, old: Instance) -> Option<AttributeInfo> {
    conversion.survivors.mapping(old)?.transfers.iter().find(|it| it.new.name() == KIND.name)?.old
}

/// The later attribute for the label, if it has no value.
fn free_label(conversion: &Conversion, old: Instance) -> Option<Attribute> {
    let label = LABELS.into_iter().find(|&label| conversion.later_attribute(old, label).is_some())?;
    (conversion.later_value(old, label) == Value::Unset).then_some(label)
}
