//! Any text between the tags of a document gives a model that validates, and that can be written in either format.
#![no_main]

use conformance::workshop::Model;

libfuzzer_sys::fuzz_target!(|body: &[u8]| {
    let document = [b"<population xmlns='urn:express:workshop'>", body, b"</population>"].concat();
    let Ok(model) = Model::from_bytes(document) else { return };
    let report = model.validate_with(express_runtime::ValidateOptions::new().threads(1).max_steps(20_000));
    assert!(model.damage().is_empty() || !report.is_valid(), "{report}");

    let (mut text, mut xml) = (Vec::new(), Vec::new());
    match model.write_normalized_to(&mut text) {
        Ok(()) => drop(Model::from_bytes(text)),
        Err(error) => assert!(model.has_guessed_text(), "{error}"),
    }
    if model.write_xml_to(&mut xml).is_ok() && report.is_valid() {
        let records = |model: &Model| model.instances().map(|instance| instance.to_string()).collect::<Vec<_>>();
        assert_eq!(records(&Model::from_bytes(xml).unwrap()), records(&model));
    }
});
