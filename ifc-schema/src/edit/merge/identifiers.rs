//! New identifiers for the copies whose own the first model has already.

use std::collections::HashSet;

use express_runtime::InstanceId;
use express_support::text::counted;

use super::Merged;
use super::fingerprint::Hashes;
use crate::edit::write::global_id_from;
use crate::vocabulary::{Attribute, IfcApplication, IfcPropertyEnumeration, IfcRoot};
use crate::{Error, UntypedModel, read};

/// No two instances of a model may have the same value in one of these.
const UNIQUE_NAMES: [Attribute; 2] = [IfcApplication::ApplicationIdentifier, IfcPropertyEnumeration::Name];

/// `first` is what the model was before the copies came.
pub(super) fn make_unique(model: &mut UntypedModel, first: &UntypedModel, report: &mut Merged) -> Result<(), Error> {
    let renewed = rename(model, first, IfcRoot::GlobalId, |old, attempt| {
        let mut hashes = Hashes::new();
        hashes.add((old, attempt));
        global_id_from(hashes.finish()).to_string()
    })?;
    if let Some(Renamed { instance, old, new }) = renewed.first() {
        let count = counted(renewed.len(), "instance");
        let example = format!("the first is {:?}, from {old} to {new}", model.try_instance(*instance)?);
        report.note(format!(
            "new GlobalIds for {count}, whose own stand for something else in the first model; {example}"
        ));
    }
    for attribute in UNIQUE_NAMES {
        for Renamed { instance, old, new } in
            rename(model, first, attribute, |old, attempt| format!("{old} ({attempt})"))?
        {
            let instance = model.try_instance(instance)?;
            report.note(format!("the {} of {instance:?} is now {new:?}, since {old:?} is taken", attribute.name));
        }
    }
    Ok(())
}

struct Renamed {
    instance: InstanceId,
    old: String,
    new: String,
}

/// `propose` makes a new text from the old one and the number of the attempt, which starts at 2.
fn rename(
    model: &mut UntypedModel,
    first: &UntypedModel,
    attribute: Attribute,
    propose: impl Fn(&str, usize) -> String,
) -> Result<Vec<Renamed>, Error> {
    let texts = |model: &UntypedModel| -> HashSet<String> {
        let values = model.instances_of(attribute.entity).filter_map(|it| read::text(it, attribute));
        values.map(str::to_owned).collect()
    };
    let (of_first, mut taken) = (texts(first), texts(model));
    let mut renamed = Vec::new();
    for copy in model.instances_of(attribute.entity).filter(|it| first.instance(it.number()).is_none()) {
        let Some(old) = read::text(copy, attribute).filter(|text| of_first.contains(*text)) else { continue };
        let new = (2..).map(|attempt| propose(old, attempt)).find(|new| taken.insert(new.clone()));
        renamed.extend(new.map(|new| Renamed { instance: copy.into(), old: old.to_owned(), new }));
    }
    for Renamed { instance, new, .. } in &renamed {
        model.set_value(*instance, attribute.name, new.as_str().into())?;
    }
    Ok(renamed)
}
