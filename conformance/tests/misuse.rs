//! Misuse of generated code must not compile. The expected messages are those of the `rust-version` in the workspace.

#[test]
fn misuse_does_not_compile() {
    let version = std::process::Command::new("rustc").arg("--version").output().unwrap().stdout;
    // Another compiler words its errors in another way.
    if String::from_utf8_lossy(&version).starts_with(concat!("rustc ", env!("CARGO_PKG_RUST_VERSION"))) {
        trybuild::TestCases::new().compile_fail("tests/misuse/*.rs");
    } else {
        eprintln!("skipped: this test needs Rust {}", env!("CARGO_PKG_RUST_VERSION"));
    }
}
