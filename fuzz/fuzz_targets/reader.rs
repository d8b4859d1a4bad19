//! Any bytes are refused, or give a model that validates, saves as it was read, and can be edited.
#![no_main]

use express_runtime::{OwnedValue, ReadOptions, UntypedModel, ValidateOptions};
use ifc_schema::normative;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut schemas: Vec<_> = conformance::cases::EVALUATED.iter().map(|&(_, schema)| schema).collect();
    schemas.extend([&conformance::reader::SCHEMA, &conformance::workshop::SCHEMA]);
    schemas.extend(ifc_schema::AnyModel::SCHEMAS);
    let mut options = ReadOptions::new();
    options.any_schema(true).threads(1).max_unzipped_size(1 << 20).short_names("SUPPLIED,SPPLD");
    // The length picks the encoding, so that plain models serve as seeds.
    if let Some(&label) = ["shift_jis", "gbk", "big5", "windows-1251"].get(bytes.len() % 8) {
        options.encoding(label);
    }
    let open = |bytes: &[u8]| UntypedModel::from_bytes(bytes.to_vec(), &schemas, &options);
    let Ok(mut model) = open(bytes) else { return };
    let report = model.validate_with(ValidateOptions::new().threads(1).max_steps(20_000).checks(normative::checks()));
    assert!(model.damage().is_empty() || !report.is_valid(), "{report}");

    let (mut saved, mut normalized) = (Vec::new(), Vec::new());
    model.write_to(&mut saved).unwrap();
    assert!(saved == bytes || bytes.starts_with(b"PK") || bytes.starts_with(b"\x1F\x8B"));
    if let Err(error) = model.write_normalized_to(&mut normalized) {
        assert!(model.has_guessed_text(), "{error}");
    } else if report.is_valid() {
        let records = |model: &UntypedModel| model.instances().map(|instance| instance.to_string()).collect::<Vec<_>>();
        assert_eq!(records(&open(&normalized).unwrap()), records(&model));
    }

    let mut xml = Vec::new();
    if model.write_xml_to(&mut xml).is_ok() {
        assert_eq!(open(&xml).unwrap().len(), model.len());
    }

    let names: Vec<_> =
        model.instances().map(|instance| (instance.number(), instance.values().find_map(|(name, _)| name))).collect();
    for (number, name) in names {
        _ = if number % 2 == 0 {
            model.remove(number)
        } else {
            model.set_value(number, name.unwrap_or(""), OwnedValue::Unset)
        };
    }
    model.update_header(|header| header.name.push('x'));
    // XML may be unable to hold the model.
    _ = model.write_to(&mut saved);
});
