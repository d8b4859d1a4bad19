//! The pins and the schema cache of past releases. These tests need hidden interfaces, so they may follow those.

use std::fs;

use express_schemas::__private::{hash, parse_releases};

#[test]
fn the_pins_are_read_and_still_hold() {
    let stored = [include_str!("first-release/releases.toml"), include_str!("third-release/releases.toml")];
    let releases: Vec<_> = stored.into_iter().flat_map(|text| parse_releases(text).unwrap()).collect();
    assert_eq!(releases.len(), 6);
    for old in releases {
        let now = express_schemas::Release::named(old.name()).unwrap();
        assert_eq!((now.schema_name(), now.sha256()), (old.schema_name(), old.sha256()));
    }
}

#[test]
fn a_cached_schema_is_found() {
    let (cache, text) = (tempfile::tempdir().unwrap(), "SCHEMA s;\r\nEND_SCHEMA;\r\n");
    let sha256 = "b5270b7f1f98a9a8300da93d429e09da28ec6490858226bf660a69ed7da604e5";
    assert_eq!(hash(text.as_bytes()), sha256);
    let pin =
        format!("format = 1\n[[release]]\nname = 'r'\nschema = 'S'\nfile = 'S.exp'\nsha256 = '{sha256}'\nurls = []");
    let path = cache.path().join("r/S.exp");
    fs::create_dir(cache.path().join("r")).and_then(|()| fs::write(&path, text)).unwrap();
    assert_eq!(parse_releases(&pin).unwrap()[0].find_in(None, Ok(cache.path().to_owned())).unwrap(), path);
}
