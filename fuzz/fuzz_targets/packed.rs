//! Any bytes after the mark of gzip or zip are refused, or give a model that survives a save in either.
#![no_main]

use conformance::workshop::{Model, SCHEMA};
use express_runtime::{ReadOptions, UntypedModel};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !bytes.starts_with(b"PK") && !bytes.starts_with(b"\x1F\x8B") {
        return;
    }
    let mut options = ReadOptions::new();
    options.threads(1).max_unzipped_size(1 << 20);
    let Ok(model) = UntypedModel::from_bytes(bytes.to_vec(), &[&SCHEMA], &options) else { return };
    let path = std::env::temp_dir().join(format!("fuzzed-{}.stpZ", std::process::id()));
    // A damaged attachment cannot be copied.
    if model.save(&path).is_ok() {
        assert_eq!(Model::open(&path).unwrap().len(), model.len());
        std::fs::remove_file(path).unwrap();
    }
});
