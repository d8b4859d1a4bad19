// E0277: `f64` cannot be given where `i64` is due
use conformance::shapes::prelude::*;

fn space() -> Space {
    Space::of("", 2.5_f64)
}

fn main() {}
