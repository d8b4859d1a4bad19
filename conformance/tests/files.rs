//! Files as people have them, and what a save keeps of them.

use std::io::{Cursor, Write};

use conformance::workshop::Model;
use conformance::{file, open};
use express_runtime::{ErrorKind, ReadOptions, UntypedModel};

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
fn a_header_is_reported_once_whichever_schema_it_names() {
    let (named, other) = (&conformance::workshop::SCHEMA, &conformance::reader::SCHEMA);
    for schemas in [[named, other], [other, named]] {
        let text = format!("\u{FEFF}{}", file("WORKSHOP", ""));
        let report = UntypedModel::from_bytes(text.into(), &schemas, &ReadOptions::new()).unwrap().validate();
        assert_eq!(report.to_string().matches("byte order mark").count(), 1, "{report}");
    }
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

/// The messages of a model that has only warnings.
fn warnings(model: &UntypedModel) -> String {
    let report = model.validate();
    assert!(report.is_valid(), "{report}");
    report.findings().iter().map(|finding| format!("{}\n", finding.message())).collect()
}

#[test]
fn the_second_byte_of_a_character_may_be_a_backslash() {
    let text = file("WORKSHOP", "#1=SUPPLIED('?');\n");
    let (before, after) = text.split_once('?').unwrap();
    for (label, raw, expected) in [
        ("shift_jis", b"\x95\x5CS\x5C\x5C", "表S\\"),
        ("gbk", b"\x81\x5CS\x5C\x5C", "乗S\\"),
        ("big5", b"\xB3\x5CS\x5C\x5C", "許S\\"),
    ] {
        let bytes = [before.as_bytes(), raw, after.as_bytes()].concat();
        let model =
            UntypedModel::from_bytes(bytes, &[&conformance::workshop::SCHEMA], ReadOptions::new().encoding(label));
        assert_eq!(supplier(&model.unwrap()), expected, "{label}");
    }
}

#[test]
fn what_has_a_plain_meaning_costs_only_a_warning() {
    for (value, text, warning) in [
        (r"D:\Projects\S\Tower\PA\x.ifc", r"D:\Projects\S\Tower\PA\x.ifc", "backslash"),
        ("a\tb", "a\tb", "raw tab"),
        (r"a\X2\\X0\b", "ab", "holds no character"),
    ] {
        let model = open(&format!("#1=SAMPLE(1,1.,'{value}',\"0\",.T.,(),$);\n"));
        assert_eq!(model.instance(1).unwrap().attribute("text").unwrap().as_str(), Some(text));
        assert!(warnings(&model).contains(warning), "{value}");
    }
    assert!(warnings(&open("#1=!OWN_THING(1);\n")).contains("user-defined"));
    let long = open(&format!("#1=SAMPLE(1,1.,'{}',\"0\",.T.,(),$);\n", "x".repeat(40_000)));
    assert!(warnings(&long).contains("32,769"));
}

#[test]
fn a_scope_is_named() {
    let damage = open("#1=&SCOPE #2=SUPPLIED('a'); ENDSCOPE SUPPLIED('b');\n").damage();
    assert!(damage[0].message().contains("&SCOPE"), "{damage:?}");
}

#[test]
fn the_values_of_the_header_are_checked() {
    let name = format!("FILE_NAME('{}','yesterday'", "n".repeat(300));
    let text = file("WORKSHOP", "").replace("FILE_NAME('',''", &name).replacen("ENDSEC;", "FILE_INFO('a');ENDSEC;", 1);
    let found = warnings(&Model::from_bytes(text).unwrap());
    assert!(["longer than 256", "is not a time", "FILE_INFO is no header entity"].iter().all(|it| found.contains(it)));
}

#[test]
fn a_rewrite_keeps_anchors_and_names_the_signature_that_it_drops() {
    let text = file("WORKSHOP", "#1=SUPPLIED('a');\n").replace("DATA;", "ANCHOR;\n<a>=#1;\nENDSEC;\nDATA;");
    let model = Model::from_bytes(text + "SIGNATURE\nQUJD\nENDSEC;\n").unwrap();
    let written = String::from_utf8(normalized(&model)).unwrap();
    assert!(written.contains("<a>=#1;") && !written.contains("SIGNATURE"));
    assert_eq!(model.lost_by_normalizing(), ["the signature"]);
}

#[test]
fn gzip_has_the_limit_of_zip_and_a_name_that_may_be_either_keeps_its_kind() {
    let (folder, model) = (tempfile::tempdir().unwrap(), open("#1=SUPPLIED('a');\n"));
    for (name, start) in [("a.stp.gz", &b"\x1F\x8B"[..]), ("a.stpzip", b"PK")] {
        let (path, either) = (folder.path().join(name), folder.path().join("b.stpZ"));
        model.save(&path).unwrap();
        let refusal = Model::open_with(&path, ReadOptions::new().max_unzipped_size(100)).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Limit);
        Model::open(&path).unwrap().save(&either).unwrap();
        assert!(std::fs::read(&either).unwrap().starts_with(start));
    }
}

#[test]
fn a_member_is_named_for_its_kind_of_model_and_its_name_may_be_in_code_page_437() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Xbung.zip");
    let member = |bytes| zip::ZipArchive::new(Cursor::new(bytes)).unwrap().file_names().next().unwrap().to_owned();
    ifc_schema::spatial::Model::new().save(&path).unwrap();
    let mut bytes = std::fs::read(&path).unwrap();
    assert_eq!(member(bytes.clone()), "Xbung.ifc");

    while let Some(at) = bytes.windows(5).position(|it| it == b"Xbung") {
        bytes[at] = 0x9A;
    }
    ifc_schema::spatial::Model::from_bytes(bytes).unwrap().save(&path).unwrap();
    assert_eq!(member(std::fs::read(&path).unwrap()), "Übung.ifc");
}

/// An archive with a model and one attachment, whose name has `byte` for its first letter and no flag for UTF-8.
fn archive_with_attachment(byte: u8) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in [("a.stp", file("WORKSHOP", "#1=SUPPLIED('a');\n")), ("Xlan.txt", "the plan".to_owned())] {
        writer.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(contents.as_bytes()).unwrap();
    }
    let mut bytes = writer.finish().unwrap().into_inner();
    while let Some(at) = bytes.windows(4).position(|it| it == b"Xlan") {
        bytes[at] = byte;
    }
    bytes
}

#[test]
fn an_attachment_keeps_its_name_and_contents_also_in_a_model_that_inherits_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("b.zip");
    let mut packed = UntypedModel::clone(&Model::from_bytes(archive_with_attachment(0x9A)).unwrap());
    packed.set_value(1, "supplier", "b".into()).unwrap();
    let mut heir = UntypedModel::new(packed.schema());
    assert!(heir.inherit_from(&packed).is_empty());
    for model in [&packed, &heir] {
        assert_eq!(model.attachments(), ["Ülan.txt"]);
        model.save(&path).unwrap();
        let mut archive = zip::ZipArchive::new(std::fs::File::open(&path).unwrap()).unwrap();
        let attachment = archive.by_index(1).unwrap();
        assert_eq!(attachment.name_raw(), b"\x9Alan.txt");
        assert_eq!(std::io::read_to_string(attachment).unwrap(), "the plan");
        assert_eq!(Model::open(&path).unwrap().len(), model.len());
    }
}

#[test]
fn an_encrypted_attachment_is_copied_as_it_is() {
    let mut bytes = archive_with_attachment(b'P');
    // The first bit of the flags, in the local header and in the central directory, says that a member is encrypted.
    for (signature, flags_at) in [(b"PK\x03\x04", 6), (b"PK\x01\x02", 8)] {
        let start = bytes.windows(4).rposition(|it| it == signature).unwrap();
        bytes[start + flags_at] |= 1;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("b.zip");
    Model::from_bytes(bytes.clone()).unwrap().save(&path).unwrap();
    let [before, after] = [bytes, std::fs::read(path).unwrap()].map(|bytes| {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        let attachment = archive.by_index_raw(1).unwrap();
        (
            attachment.encrypted(),
            std::io::Read::bytes(std::io::BufReader::new(attachment)).flatten().collect::<Vec<_>>(),
        )
    });
    assert!(before.0 && before == after);
}

#[test]
fn gzip_may_have_zeros_after_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.stp.gz");
    open("#1=SUPPLIED('a');\n").save(&path).unwrap();
    let padded = [std::fs::read(&path).unwrap(), vec![0; 512]].concat();
    assert_eq!(supplier(&Model::from_bytes(padded).unwrap()), "a");
}

#[test]
fn a_model_that_is_made_from_a_cut_file_does_not_look_whole() {
    let text = file("WORKSHOP", "#1=SUPPLIED('a');\n");
    let (mut whole, mut saved) = (UntypedModel::clone(&open("#1=SUPPLIED('b');\n")), Vec::new());
    whole.inherit_from(&Model::from_bytes(&text[..text.len() - 26]).unwrap());
    whole.write_to(&mut saved).unwrap();
    assert!(!Model::from_bytes(saved).unwrap().damage().is_empty());
}
