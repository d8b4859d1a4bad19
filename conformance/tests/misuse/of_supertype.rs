// E0277: `[Id<Item>; 2]` cannot be given where `Vec<Id<Point>>` is due
use conformance::shapes::prelude::*;

fn draw(item: Id<Item>) -> Spline {
    Spline::of("", [item, item])
}

fn main() {}
