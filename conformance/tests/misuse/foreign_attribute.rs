// E0308: Attribute
use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    let link = model.insert(Link::new()).unwrap();
    model.set(link, Bolt::DIAMETER, 8).unwrap();
}
