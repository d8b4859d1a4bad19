// macro: `One(a) & Other(b) => ...`
use conformance::shapes::prelude::*;

fn kind(item: view::Item) -> u8 {
    match_entity!(item, { (Spline(_), RationalSpline(_)) => 0, _ => 1 })
}

fn main() {}
