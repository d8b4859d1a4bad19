// E0277: a number or a text in a select needs its type
use conformance::shapes::prelude::*;

fn draw() -> Drawing {
    Drawing::of((), [1.5])
}

fn main() {}
