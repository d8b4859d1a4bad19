// E0277: `Path` is not a subtype of `Loop`
use conformance::shapes::prelude::*;

fn convert(path: view::Path) -> view::Loop {
    path.into()
}

fn main() {}
