// E0277: cannot refer to every `Circle`
use conformance::shapes::prelude::*;

fn count(circle: view::Circle) -> usize {
    circle.used_in(Spline::POINTS).count()
}

fn main() {}
