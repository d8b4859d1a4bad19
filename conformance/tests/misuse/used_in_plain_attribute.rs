// E0277: cannot refer to every `Point`
use conformance::shapes::prelude::*;

fn count(point: view::Point) -> usize {
    point.used_in(Circle::RADIUS).count()
}

fn main() {}
