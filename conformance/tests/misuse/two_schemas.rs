// E0271: lawless::Schema
use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    model.insert(conformance::lawless::Link::new()).unwrap();
}
