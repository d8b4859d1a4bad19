// E0277: this set does not apply to `IfcSpaceType`
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn count(model: &mut Model, ty: Id<IfcSpaceType>) {
    _ = qto_room_base_quantities::SOCKETS.set(model, ty, 4);
}

fn main() {}
