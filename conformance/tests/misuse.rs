//! Misuse of generated code must not compile, and for the right reason.
//!
//! Each compiler words its errors in its own way. So a case's first line gives only the error's code and a few words
//! of the message: `// E0277: is not a subtype of`. The error of a macro has `macro` in place of a code.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The library of this package that the test was linked with, or one built since.
fn library(folder: &Path) -> PathBuf {
    let is_it = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libconformance-") && name.ends_with(".rlib")
    };
    let libraries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).filter(is_it);
    libraries.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).unwrap()
}

#[test]
fn misuse_does_not_compile() {
    let (scratch, folder) = (tempfile::tempdir().unwrap(), std::env::current_exe().unwrap().with_file_name(""));
    let cases: Vec<_> = fs::read_dir("tests/misuse").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(cases.len() >= 6);
    for case in cases {
        let text = fs::read_to_string(&case).unwrap();
        let (code, words) = text.lines().next().unwrap().strip_prefix("// ").unwrap().split_once(": ").unwrap();
        let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["--edition=2024", "--emit=metadata", "--extern"])
            .arg(format!("conformance={}", library(&folder).display()))
            .args([
                "-L".as_ref(),
                folder.as_os_str(),
                "--out-dir".as_ref(),
                scratch.path().as_os_str(),
                case.as_os_str(),
            ])
            .output()
            .unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success(), "{} compiles", case.display());
        let title = if code == "macro" { "error: ".to_owned() } else { format!("error[{code}]") };
        // Whether a type is shown with its path depends on the other names in the library.
        let errors = ["conformance::", "express_runtime::", "shapes::", "ifc_schema::", "spatial::"]
            .iter()
            .fold(errors.into_owned(), |text, path| text.replace(path, ""));
        assert!(errors.contains(&title) && errors.contains(words), "{}: {errors}", case.display());
    }
}
