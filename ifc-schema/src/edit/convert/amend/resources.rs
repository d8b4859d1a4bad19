//! Documents, histories and supports, whose values IFC4 reads in another way.

use crate::edit::convert::conversion::{Conversion, NOT_DEFINED, item, reference};
use crate::edit::write::typed;
use crate::vocabulary::{
    Attribute, IfcBoolean, IfcBoundaryCondition, IfcChangeActionEnum, IfcDocumentInformation, IfcDocumentReference,
    IfcLibraryInformation, IfcLibraryReference, IfcOwnerHistory,
};
use crate::{Error, Value, read};

/// IFC2X3 lists the references into a document or a library there. Later, each reference names what it points into.
const TURNED: [(Attribute, Attribute); 2] = [
    (IfcDocumentInformation::DocumentReferences, IfcDocumentReference::ReferencedDocument),
    (IfcLibraryInformation::LibraryReference, IfcLibraryReference::ReferencedLibrary),
];

pub(super) fn turn_references(conversion: &mut Conversion) -> Result<(), Error> {
    for (listed, back) in TURNED {
        for source in conversion.surviving(listed.entity) {
            let references: Vec<_> = read::targets(source, listed).collect();
            let is_free = |&it: &_| {
                conversion.later_attribute(it, back).is_some() && conversion.later_value(it, back) == Value::Unset
            };
            if references.is_empty() || !references.iter().all(is_free) {
                continue;
            }
            for pointer in references {
                conversion.set(pointer, back, reference(source))?;
            }
            conversion.gaps.note_changed(source, listed, &format!("is now {}.{}", back.entity, back.name));
        }
    }
    Ok(())
}

/// A history may now tell of a change only if it has a date for it. That of an addition is the date of creation.
pub(super) fn date_changes(conversion: &mut Conversion) -> Result<(), Error> {
    for history in conversion.surviving(IfcOwnerHistory) {
        if read::value(history, IfcOwnerHistory::LastModifiedDate) != Value::Unset {
            continue;
        }
        let later = conversion.later.try_instance(history.number())?;
        let action = read::item(later, IfcOwnerHistory::ChangeAction).map(str::to_owned);
        match (action.as_deref(), read::value(history, IfcOwnerHistory::CreationDate)) {
            (None | Some(IfcChangeActionEnum::NOCHANGE | NOT_DEFINED), _) => {}
            (Some(IfcChangeActionEnum::ADDED), Value::Integer(created)) => {
                conversion.set(history, IfcOwnerHistory::LastModifiedDate, created)?;
                let how = "is now needed for what is ADDED, and is the CreationDate";
                conversion.gaps.note_changed(history, IfcOwnerHistory::LastModifiedDate, how);
            }
            (Some(action), _) => {
                conversion.set(history, IfcOwnerHistory::ChangeAction, item(NOT_DEFINED))?;
                let how = format!("had {action} without a date, which is now {NOT_DEFINED}");
                conversion.gaps.note_changed(history, IfcOwnerHistory::ChangeAction, &how);
            }
        }
    }
    Ok(())
}

/// IFC2X3 writes -1 for a support that does not give. Later that is TRUE, and -1 is a spring that pushes on.
pub(super) fn fix_supports(conversion: &mut Conversion) -> Result<(), Error> {
    for condition in conversion.surviving(IfcBoundaryCondition) {
        let Some(mapping) = conversion.survivors.mapping(condition).cloned() else { continue };
        for transfer in &mapping.transfers {
            let Some(old) = transfer.old else { continue };
            if read::value_named(condition, old.name()).as_f64() == Some(-1.0) {
                conversion.later.set_value(condition.number(), transfer.new.name(), typed(IfcBoolean, true))?;
                conversion.gaps.note_change_of(condition, old, "had -1 for a fixed support, which is now TRUE");
            }
        }
    }
    Ok(())
}
