// E0277: this set does not apply to `IfcProduct`
use conformance::company_sets::*;
use conformance::ifc_schema::spatial::prelude::*;

fn is_lockable(product: view::IfcProduct) {
    _ = acme_room::IS_LOCKABLE.get(product);
}

fn main() {}
