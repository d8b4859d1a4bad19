//! The laws of IFC's edits, on a small schema of our own. `ifc-schema` holds them on the official releases.

#[path = "../../ifc-schema/tests/laws/buildings.rs"]
mod buildings;
#[path = "../../ifc-schema/tests/laws/laws.rs"]
mod laws;
#[path = "../../ifc-schema/tests/laws/samples.rs"]
mod samples;
#[path = "../../ifc-schema/tests/laws/walk.rs"]
mod walk;

use conformance::{earlier_miniature as earlier, later_miniature as later};

const SEEDS: u64 = 24;

#[test]
fn remove_keeps_the_laws() {
    laws::remove(&earlier::SCHEMA, SEEDS);
}

#[test]
fn extract_keeps_the_laws() {
    laws::extract(&earlier::SCHEMA, SEEDS);
}

#[test]
fn merge_keeps_the_laws() {
    laws::merge(&earlier::SCHEMA, SEEDS);
}

#[test]
fn convert_keeps_the_laws() {
    laws::convert(&earlier::SCHEMA, &later::SCHEMA, SEEDS);
}

#[test]
fn the_walk_finds_what_the_later_release_has_no_place_for() {
    let lost = Vec::from_iter(walk::losses(&earlier::SCHEMA, &later::SCHEMA));
    assert_eq!(lost, ["IfcDefinedSymbol", "IfcTank.Lining", "IfcTank.PredefinedType SECTIONAL"]);
}
