// E0599: `edges`
use conformance::shapes::prelude::*;

fn count(any: view::Loop) {
    _ = any.edges();
}

fn main() {}
