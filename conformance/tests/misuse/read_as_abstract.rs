// E0277: has no plain struct
use conformance::shapes::prelude::*;

fn copy(circle: view::Circle) {
    _ = circle.read_as::<Curve>();
}

fn main() {}
