// E0271: Finish_2
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn lay(model: &mut Model, room: Id<IfcSpace>) {
    _ = acme_room::FLOOR_FINISH.set(model, room, [Finish_2::Plaster]);
}

fn main() {}
