// E0277: Entity
use conformance::shapes::prelude::*;

fn count(point: view::Point) -> usize {
    point.referring::<Subject>().count()
}

fn main() {}
