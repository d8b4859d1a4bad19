// E0425: `IS_LOCKABLE`
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn is_lockable(room: view::IfcSpace) {
    _ = acme_room::IS_LOCKBLE.get(room);
}

fn main() {}
