// E0308: Id<
use conformance::workshop::*;

fn main() {
    let mut model = Model::new();
    let link = model.insert(Link::new()).unwrap();
    model.insert(Assembly::new("kit".into(), vec![link])).unwrap();
}
