//! Whether the numbers of two models mean the same.

use std::collections::BTreeSet;

use express_runtime::ErrorKind;

use crate::properties::{ProjectUnits, Unit};
use crate::vocabulary::IfcUnitEnum;
use crate::{Error, UntypedModel};

/// Geometry depends on these kinds of unit, so both models must state them if one does.
const OF_GEOMETRY: [&str; 2] = [IfcUnitEnum::LENGTHUNIT, IfcUnitEnum::PLANEANGLEUNIT];

pub(super) fn require_same(model: &UntypedModel, other: &UntypedModel) -> Result<(), Error> {
    let own = ProjectUnits::lazy(model);
    let others = ProjectUnits::lazy(other);
    let kinds: BTreeSet<_> = own.by_kind().keys().chain(others.by_kind().keys()).copied().collect();
    let mut differences = Vec::new();
    for kind in kinds {
        let stated = [&own, &others].map(|units| units.by_kind().get(kind).copied());
        let matters = stated.iter().all(Option::is_some) || OF_GEOMETRY.contains(&kind);
        let [one, two] = stated.map(Option::flatten);
        let are_alike = one.zip(two).is_some_and(|(one, two)| one.is_like(two));
        if matters && !are_alike {
            differences.push(format!("{kind} is {} and {}", describe(one), describe(two)));
        }
    }
    if differences.is_empty() {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Mismatch, format!("the models have different units: {}", differences.join("; "))))
}

fn describe(unit: Option<Unit>) -> String {
    unit.map_or("not known".to_owned(), |unit| unit.to_string())
}
