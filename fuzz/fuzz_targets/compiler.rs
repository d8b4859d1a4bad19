//! Any bytes give Rust or a report that can be printed.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match express_codegen::Config::new().source("fuzzed.exp", bytes).generate() {
        Ok(generated) => generated.warnings().iter().take(5).for_each(|warning| drop(warning.to_string())),
        Err(error) => error.diagnostics().iter().take(5).for_each(|error| drop(error.to_string())),
    }
});
