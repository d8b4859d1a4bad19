//! The reader and writer, on the cases and on generated input.

use std::fs;
use std::io::{Cursor, Read, Write};

use conformance::{file, reader, workshop};
use express_runtime::{ErrorKind, Logical, ReadOptions, UntypedModel};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn saved(model: &UntypedModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes).unwrap();
    bytes
}

fn normalized(model: &UntypedModel) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_normalized_to(&mut bytes).unwrap();
    bytes
}

fn records(model: &UntypedModel) -> Vec<String> {
    model.instances().map(|instance| instance.to_string()).collect()
}

fn read(text: impl Into<Vec<u8>>, options: &ReadOptions) -> Result<UntypedModel, express_runtime::Error> {
    UntypedModel::from_bytes(text.into(), &[&workshop::SCHEMA], options)
}

/// A key does not tell 1 from 1.0.
fn as_reals(json: serde_json::Value) -> serde_json::Value {
    match json {
        serde_json::Value::Number(number) if number.as_f64().unwrap().abs() < 1e15 => number.as_f64().into(),
        serde_json::Value::Array(elements) => elements.into_iter().map(as_reals).collect(),
        serde_json::Value::Object(fields) => fields.into_iter().map(|(key, value)| (key, as_reals(value))).collect(),
        other => other,
    }
}

#[test]
fn the_cases_give_their_values_and_come_back_byte_for_byte() {
    let key: serde_json::Map<_, _> = serde_json::from_slice(&fs::read("cases/part21/expected.json").unwrap()).unwrap();
    assert_eq!(key.len(), 45);
    for (name, case) in key {
        let bytes = fs::read(format!("cases/part21/{name}")).unwrap();
        let Ok(model) = reader::Model::from_reader(&bytes[..]) else {
            assert_eq!(case["outcome"], "refused", "{name}");
            continue;
        };
        let report = model.validate();
        assert_eq!(case["outcome"], if report.is_valid() { "clean" } else { "findings" }, "{name}: {report}");
        assert_eq!(model.damage().is_empty(), report.is_valid(), "{name}");
        for entry in case["values"].as_array().unwrap() {
            let value =
                model.instance(entry[0].as_u64().unwrap()).unwrap().attribute(entry[1].as_str().unwrap()).unwrap();
            assert_eq!(as_reals(serde_json::json!(value)), as_reals(entry[2].clone()), "{name}");
        }
        assert!(name.ends_with("zip") || saved(&model) == bytes, "{name}");
        assert_eq!(records(&reader::Model::from_bytes(normalized(&model)).unwrap()), records(&model), "{name}");
    }
}

#[test]
fn an_insertion_into_any_case_survives_a_save() {
    for entry in fs::read_dir("cases/part21").unwrap() {
        let path = entry.unwrap().path();
        let Ok(mut model) = reader::Model::open(&path) else { continue };
        let before = records(&model);
        let id = model.insert(reader::IfcCartesianPoint::new(vec![1.5.into()])).unwrap();
        let again = reader::Model::from_bytes(saved(&model)).unwrap();
        assert_eq!(again.get(id).unwrap().coordinates().unwrap(), [1.5], "{}", path.display());
        assert!(before.iter().all(|record| records(&again).contains(record)), "{}", path.display());
    }
}

#[test]
fn tokens_may_be_broken_over_lines() {
    let model = read(
        file("WORKSHOP", "#1\n2=PAIN\nTED('a',1.\n5E0,.GL\nOSS.);\n#3=ASSEMBLY('b',$,(#1\n2));\n"),
        &ReadOptions::new(),
    )
    .unwrap();
    assert_eq!(records(&model), ["#12=PAINTED('a',1.5,.GLOSS.);", "#3=ASSEMBLY('b',$,(#12));"]);
    assert!(model.validate().findings().is_empty());
}

#[test]
fn threads_are_not_misled_by_records_inside_comments_and_strings() {
    let decoys: String = (0..30_000).map(|number| format!("\n#{number}=LINK($);")).collect();
    let links: String = (10..60_000).map(|number| format!("#{number}=LINK(#{});\n", number + 1)).collect();
    let text = file("WORKSHOP", &format!("/*{decoys}*/\n#1=SUPPLIED('{decoys}');\n{links}#60000=LINK($);\n"));
    let [one, four] = [1, 4].map(|threads| read(text.clone(), ReadOptions::new().threads(threads)).unwrap());
    assert_eq!((one.len(), one.damage().len()), (59_992, 0));
    assert_eq!(records(&one), records(&four));
    assert_eq!(normalized(&one), normalized(&four));
}

#[test]
fn deep_nesting_is_refused_with_its_line() {
    let text = |depth| file("WORKSHOP", &format!("#1=LINK({}{});\n", "(".repeat(depth), ")".repeat(depth)));
    let error = read(text(1_000_000), &ReadOptions::new()).unwrap_err();
    assert_eq!((error.kind(), error.to_string().starts_with("line 8:")), (ErrorKind::Limit, true));
    assert!(read(text(100), &ReadOptions::new()).is_err());
    assert!(!read(text(499), ReadOptions::new().max_nesting(500)).unwrap().validate().is_valid());
}

#[test]
fn a_file_of_another_schema_is_refused_by_both_names() {
    let error = read(file("SHIPYARD", ""), &ReadOptions::new()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the file is for the schema SHIPYARD, and these bindings read workshop; the option `any_schema` \
         (`--any-schema`) reads it all the same"
    );
    assert!(read(file("SHIPYARD", ""), ReadOptions::new().any_schema(true)).is_ok());
}

fn archive(members: &[(&str, &str)]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        writer.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(text.as_bytes()).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn a_file_that_a_namesake_hides_in_an_archive_is_damage() {
    let [empty, model] = ["", "#1=LINK($);\n"].map(|records| file("WORKSHOP", records));
    for (hidden, count) in [(&empty, 1), (&model, 0)] {
        let mut bytes = archive(&[("a.stp", hidden), ("b.stp", &model)]);
        while let Some(at) = bytes.windows(5).position(|name| name == b"b.stp") {
            bytes[at] = b'a';
        }
        let opened = read(bytes, &ReadOptions::new()).unwrap();
        assert_eq!((opened.len(), opened.damage().len()), (1, count));
    }
}

#[test]
fn no_archive_is_written_whose_model_could_not_be_found_again() {
    let text = file("WORKSHOP", "");
    let model = read(archive(&[("a.stp", &text), ("notes.xml", "<notes/>")]), &ReadOptions::new()).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let error = model.save(folder.path().join("b.xml.zip")).unwrap_err();
    assert!(error.to_string().contains("from the attachment notes.xml"), "{error}");
    model.save(folder.path().join("b.stp.gzip")).unwrap();
    assert!(fs::read(folder.path().join("b.stp.gzip")).unwrap().starts_with(&[0x1F, 0x8B]));
}

#[test]
fn the_model_in_an_archive_is_told_from_attachments_and_backups() {
    let (model, backup) = (file("WORKSHOP", "#1=LINK($);\n#2=LINK($);\n"), file("WORKSHOP", "#1=LINK($);\n"));
    let mut xml = Vec::new();
    read(model.clone().into_bytes(), &ReadOptions::new()).unwrap().write_xml_to(&mut xml).unwrap();
    let xml = String::from_utf8(xml).unwrap();
    let readme = "Converted from ISO-10303-21; text";
    let archives: [[(&str, &str); 2]; 6] = [
        [("README.txt", readme), ("a.odd", &model)],
        [("README.txt", readme), ("a.oddxml", &xml)],
        [("a.xml", &xml), ("a.stp.bak", &backup)],
        [("a.stp", &model), ("notes.xml", "<notes/>")],
        [("a.stp", &model), ("view.mvdxml", "<view/>")],
        [("folder/a.stp", &model), ("site.landxml", "<site/>")],
    ];
    for members in archives {
        assert_eq!(read(archive(&members), &ReadOptions::new()).unwrap().len(), 2, "{members:?}");
    }
}

#[test]
fn an_archive_keeps_its_attachments_and_has_a_limit() {
    let text = file("WORKSHOP", "#1=LINK($);\n");
    let bytes = archive(&[("notes/plan.txt", "keep me"), ("__MACOSX/._Model.STP", "junk"), ("Model.STP", &text)]);
    assert_eq!(read(bytes.clone(), ReadOptions::new().max_unzipped_size(100)).unwrap_err().kind(), ErrorKind::Limit);
    assert!(
        read(archive(&[("a.stp", &text), ("b.stp", &text)]), &ReadOptions::new())
            .unwrap_err()
            .to_string()
            .contains("2 models")
    );
    assert_eq!(read(&bytes[..bytes.len() / 2], &ReadOptions::new()).unwrap_err().kind(), ErrorKind::NotAModel);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.stpzip");
    read(bytes, &ReadOptions::new()).unwrap().save(&path).unwrap();
    let (mut again, mut attachment) = (zip::ZipArchive::new(fs::File::open(&path).unwrap()).unwrap(), String::new());
    again.by_name("notes/plan.txt").unwrap().read_to_string(&mut attachment).unwrap();
    assert_eq!((attachment.as_str(), saved(&workshop::Model::open(&path).unwrap())), ("keep me", text.into_bytes()));
}

fn real() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<f64>().prop_filter("finite", |value| value.is_finite()),
        (any::<i32>(), 0..12).prop_map(|(digits, places)| f64::from(digits) / 10_f64.powi(places))
    ]
}

fn text() -> impl Strategy<Value = String> {
    let tricky = prop::sample::select(
        &["'", "\\", "\\S\\", "\\X2\\", "\\X0\\", "\\PA\\", "\n", ",", ")", ";", "/*", "é", "😀", "a", "S", "\0"][..],
    );
    prop_oneof![
        prop::collection::vec(any::<char>(), 0..20).prop_map(String::from_iter),
        prop::collection::vec(tricky, 0..8).prop_map(|parts| parts.concat())
    ]
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(21), failure_persistence: None, ..Config::default() })]

    #[test]
    fn what_is_written_reads_back_the_same(
        whole: i64, fraction in real(), text in text(), bits: Vec<bool>, sure: Option<bool>, caption in text(),
        grid in prop::collection::vec(prop::collection::vec(prop::option::of(real()), 2), 0..4),
    ) {
        let taken = Some(workshop::Reading::Caption(caption.into()));
        let sample = workshop::Sample { whole, fraction, text, bits: bits.into_iter().collect(), sure: Logical::from(sure), grid, taken };
        let mut model = workshop::Model::new();
        let id = model.insert(sample.clone()).unwrap();
        let again = workshop::Model::from_bytes(saved(&model)).unwrap();
        prop_assert!(saved(&model).is_ascii() && again.validate().findings().is_empty());
        prop_assert_eq!(again.read(id).unwrap().fraction.to_bits(), fraction.to_bits());
        prop_assert_eq!(again.read(id).unwrap(), sample);
    }

    #[test]
    fn a_real_is_rounded_as_the_standard_library_does(digits in "-?[0-9]{1,22}\\.[0-9]{0,22}(E[+-]?[0-9]{1,2})?") {
        let model = read(file("WORKSHOP", &format!("#1=BOLT('a',{digits},3);\n")), &ReadOptions::new()).unwrap();
        prop_assert_eq!(model.instance(1).unwrap().attribute("weight").unwrap().as_f64(), digits.parse().ok());
    }

    #[test]
    fn damaged_text_never_panics_and_is_kept(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..4_usize, "[-#=(),;'\"$*./\\\\\n 0-9A-FX\u{e9}]{0,3}"), 1..6)) {
        let mut bytes = fs::read("cases/eval/constraints.stp").unwrap();
        for (place, length, new) in edits {
            let start = place.index(bytes.len() - length);
            bytes.splice(start..start + length, new.bytes());
        }
        let schemas = [&conformance::cases::eval_constraints::SCHEMA];
        if let Ok(model) = UntypedModel::from_bytes(bytes.clone(), &schemas, ReadOptions::new().any_schema(true)) {
            let report = model.validate();
            prop_assert!(model.damage().len() <= report.errors().count() && !report.to_string().is_empty());
            prop_assert_eq!(saved(&model), bytes);
            prop_assert!(UntypedModel::from_bytes(normalized(&model), &schemas, ReadOptions::new().any_schema(true)).is_ok());
        }
    }
}
