use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    model.insert(Part::new("thing".into())).unwrap();
}
