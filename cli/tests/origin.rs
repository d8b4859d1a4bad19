//! The URL that generated crates name the runtime by.

#[path = "../origin.rs"]
mod origin;

#[test]
fn an_ssh_url_has_its_user() {
    let url = |fetched, arguments| origin::full_url(fetched, arguments).unwrap();
    assert_eq!(url("ssh://example.com/a/b", "cargo\0--git\0ssh://me@example.com/a/b.git"), "ssh://me@example.com/a/b");
    assert_eq!(url("example.com:a/b", ""), "ssh://git@example.com/a/b");
    assert_eq!(url("https://example.com/a/b", ""), "https://example.com/a/b");
}
