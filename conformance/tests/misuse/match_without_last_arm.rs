// macro: needs a last arm
use conformance::shapes::prelude::*;

fn kind(item: view::Item) -> u8 {
    match_entity!(item, { Point(_) => 0, Curve(_) => 1 })
}

fn main() {}
