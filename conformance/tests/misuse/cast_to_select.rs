// E0277: Entity
use conformance::shapes::prelude::*;

fn cast(point: view::Point) {
    _ = point.cast::<Geometry>();
}

fn main() {}
