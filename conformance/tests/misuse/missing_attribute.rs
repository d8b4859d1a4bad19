// E0063: `diameter`
use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    model.insert(Bolt { name: "m8".into(), weight: None }).unwrap();
}
