// E0599: `WEIGHTS`
use conformance::shapes::prelude::*;

fn name() {
    _ = Spline::WEIGHTS;
}

fn main() {}
