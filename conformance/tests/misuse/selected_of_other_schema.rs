// E0271: Schema
use conformance::shapes::prelude::*;

fn cast(subject: Selected<Subject>) {
    _ = subject.cast::<conformance::workshop::Bolt>();
}

fn main() {}
