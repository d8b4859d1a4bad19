// E0277: `Id<Edge>` cannot be given where `Id<Point>` is due
use conformance::shapes::prelude::*;

fn draw(edge: Id<Edge>) -> Circle {
    Circle::of("", edge, 1.0)
}

fn main() {}
