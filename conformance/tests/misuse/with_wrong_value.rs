// E0277: `&str` cannot be given where `SiName` is due
use conformance::shapes::prelude::*;

fn unit() -> Complex<LengthUnit> {
    Complex::blank().with(SiUnit::NAME, "metre")
}

fn main() {}
