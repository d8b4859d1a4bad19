// E0271: Schema
use conformance::shapes::prelude::*;

fn unit() -> Complex<LengthUnit> {
    Complex::blank().also::<conformance::workshop::Bolt>()
}

fn main() {}
