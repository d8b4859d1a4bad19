// E0277: `f64` cannot be given where `bool` is due
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn lock(model: &mut Model, room: Id<IfcSpace>) {
    _ = acme_room::IS_LOCKABLE.set(model, room, 1.0_f64);
}

fn main() {}
