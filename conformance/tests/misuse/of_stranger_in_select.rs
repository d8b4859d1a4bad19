// E0277: `[Id<Edge>; 1]` cannot be given where `Vec<Subject>` is due
use conformance::shapes::prelude::*;

fn draw(edge: Id<Edge>) -> Drawing {
    Drawing::of((), [edge])
}

fn main() {}
