//! Files as people have them, and what a save keeps of them.

use conformance::workshop::Model;
use conformance::{file, open};
use express_runtime::{ReadOptions, UntypedModel};

fn supplier(model: &UntypedModel) -> &str {
    model.instance(1).unwrap().attribute("supplier").unwrap().as_str().unwrap()
}

fn normalized(model: &UntypedModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_normalized_to(&mut bytes).unwrap();
    bytes
}

#[test]
fn a_guessed_encoding_is_never_made_permanent() {
    let bytes: Vec<_> =
        file("WORKSHOP", "#1=SUPPLIED('?');\n").bytes().map(|it| if it == b'?' { 0xC4 } else { it }).collect();
    let guessed = Model::from_bytes(bytes).unwrap();
    assert!(guessed.has_guessed_text());
    let named = UntypedModel::from_bytes(
        normalized(&guessed),
        &[guessed.schema()],
        ReadOptions::new().encoding("windows-1251"),
    )
    .unwrap();
    assert_eq!((supplier(&named), normalized(&named).is_ascii()), ("\u{414}", true));
}

#[test]
fn a_windows_path_keeps_its_backslashes() {
    assert_eq!(supplier(&open("#1=SUPPLIED('C:\\Temp\\new.ifc');\n")), "C:\\Temp\\new.ifc");
}

#[test]
fn a_cut_file_stays_cut_and_lost_comments_are_named() {
    let text = file("WORKSHOP", "#1=SUPPLIED('a'); /* note */\n");
    let cut = Model::from_bytes(&text[..text.len() - 26]).unwrap();
    assert!(!Model::from_bytes(normalized(&cut)).unwrap().damage().is_empty());
    assert_eq!(cut.lost_by_normalizing(), ["comments"]);
}

#[test]
fn the_name_of_a_file_picks_its_format() {
    let (folder, model) = (tempfile::tempdir().unwrap(), open("#1=SUPPLIED('a');\n"));
    for (name, start) in [
        ("a.stp.gz", &b"\x1F\x8B"[..]),
        ("a.stpzip", b"PK"),
        ("a.xml", b"<?xml"),
        ("a.xml.zip", b"PK"),
        ("a.bak", b"ISO"),
    ] {
        let path = folder.path().join(name);
        model.save(&path).unwrap();
        assert!(std::fs::read(&path).unwrap().starts_with(start), "{name}");
        assert_eq!(supplier(&Model::open(&path).unwrap()), "a");
    }
    assert!(model.save(folder.path().join("a.json")).is_err());
}

#[test]
fn short_names_are_read_by_their_table() {
    let bytes = file("WORKSHOP", "#1=SPPLD('a');\n").into_bytes();
    let model = UntypedModel::from_bytes(
        bytes,
        &[&conformance::workshop::SCHEMA],
        ReadOptions::new().short_names("SUPPLIED,SPPLD"),
    );
    assert_eq!(supplier(&model.unwrap()), "a");
}
