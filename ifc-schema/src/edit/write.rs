//! Small changes to a model, by the names of the vocabulary.

use express_runtime::InstanceId;

use crate::vocabulary::{Attribute, IfcRepresentationItem};
use crate::{Error, GlobalId, OwnedValue, UntypedModel};

pub(super) fn insert<const N: usize>(
    model: &mut UntypedModel,
    entity: &str,
    values: [(Attribute, OwnedValue); N],
) -> Result<InstanceId, Error> {
    model.insert_by_name(entity, values.map(|(attribute, value)| (attribute.name, value)))
}

pub(super) fn typed(ty: &'static str, value: impl Into<OwnedValue>) -> OwnedValue {
    OwnedValue::Typed(ty.into(), Box::new(value.into()))
}

/// Rounds off the last digit, so that a computed 0.3 is not written as 0.30000000000000004.
pub(super) fn tidy(number: f64) -> f64 {
    // Adding zero turns -0 into 0.
    format!("{number:.14e}").parse().unwrap_or(number) + 0.0
}

/// A GlobalId that depends only on `seed`, so that an edit gives the same file each time.
pub(super) fn global_id_from(seed: u128) -> GlobalId {
    GlobalId::from(uuid::Builder::from_custom_bytes(seed.to_be_bytes()).into_uuid().as_u128())
}

/// Removes those of `candidates` that nothing refers to, and the geometry that only they have used.
pub(super) fn remove_if_unused(model: &mut UntypedModel, mut candidates: Vec<InstanceId>) -> Result<(), Error> {
    let chosen: std::collections::HashSet<_> = candidates.iter().copied().collect();
    while let Some(id) = candidates.pop() {
        let Some(instance) = model.instance(id.number()).filter(|it| it.referrers().len() == 0) else { continue };
        let parts = instance.referenced_instances();
        let may_go = parts.filter(|&part| part.is_a(IfcRepresentationItem) || chosen.contains(&part.into()));
        candidates.extend(may_go.map(InstanceId::from));
        model.remove(id)?;
    }
    Ok(())
}
