// E0599: `new`
use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    model.insert(Part::new("thing".into())).unwrap();
}
