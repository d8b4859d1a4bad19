// E0425: add link to `only`
fn main() {
    let _: Option<conformance::bolts::Link> = None;
}
