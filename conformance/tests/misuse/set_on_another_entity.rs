// E0277: this set does not apply to `IfcBuilding`
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn lock(model: &mut Model, building: Id<IfcBuilding>) {
    _ = acme_room::IS_LOCKABLE.set(model, building, true);
}

fn main() {}
