// E0277: has no numbers in a unit
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn sign(room: view::IfcSpace) {
    _ = acme_room::DOOR_SIGN.get_in_si(room);
}

fn main() {}
