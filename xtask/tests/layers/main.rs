//! Inside a crate, a module uses only the layers below it. `docs/architecture.md` says what each is for.

mod mentions;

use std::collections::{BTreeMap, BTreeSet};

use mentions::{File, files_in};

/// The layers of each crate, from the bottom. The modules of one layer may not use each other.
const CRATES: [(&str, &str); 5] = [
    ("runtime/src", "base < schema < store < eval formats < query validate < model < typed < cli"),
    ("codegen/src", "error settings names print < docs concepts generated < lower < code < emit < config"),
    (
        "express-parser/src",
        "foreign source stack symbol < diagnostic < lexer ir < ast lexemes < parser < resolve < check < stages",
    ),
    ("tools/src", "error < format xsd < flatten"),
    ("cli/src/diff", "change < code < types < entities < declarations"),
];

/// The runtime's tables hold code that runs on its store, which makes `schema`, `store` and `eval` one layer. This
/// file alone may close that circle.
const CIRCLE: (&str, [&str; 2]) = ("schema/code.rs", ["store", "eval"]);

/// These add methods to the types of lower layers, for users and for generated code. Methods need no import, so
/// anywhere else they would let a lower layer call upward unseen.
const FACADES: [&str; 2] = ["model", "typed"];

/// The files in each of these folders must not import one another in a circle.
const FOLDERS: [&str; 5] = [
    "runtime/src/eval",
    "runtime/src/formats/part21",
    "runtime/src/formats/xml",
    "runtime/src/validate",
    "codegen/src/emit",
];

fn upward_uses(layers: &str, files: &[File]) -> Vec<String> {
    let mut levels = BTreeMap::new();
    for (level, layer) in layers.split('<').enumerate() {
        levels.extend(layer.split_whitespace().map(|module| (module, level)));
    }
    let mut faults = Vec::new();
    for file in files {
        let (path, own) = (&file.path, file.top_module());
        let Some(level) = levels.get(own) else {
            faults.push(format!("{path}: `{own}` has no layer"));
            continue;
        };
        let (closing_file, closed) = CIRCLE;
        for (module, line) in &file.from_root {
            let is_below = levels.get(module.as_str()).is_some_and(|other| other < level);
            let closes_circle = path == closing_file && closed.contains(&module.as_str());
            if module != own && !is_below && !closes_circle {
                faults.push(format!("{path}:{line}: `{own}` uses `{module}`, which is no module below it"));
            }
        }
        for name in file.extended.iter().filter(|_| !FACADES.contains(&own)) {
            let homes: Vec<_> = files.iter().filter(|it| it.declared.contains(name)).map(File::top_module).collect();
            if !homes.is_empty() && !homes.contains(&own) {
                faults.push(format!("{path}: `{own}` adds methods to `{name}` of `{}`", homes[0]));
            }
        }
    }
    faults
}

/// The files that lie on a circle of imports, or import one that does.
fn files_in_circles(files: &[File]) -> Vec<&str> {
    let home_of = |name: &String| {
        let by_module = files.iter().find(|file| file.top_module() == name);
        by_module.or_else(|| files.iter().find(|file| file.declared.contains(name))).map(File::top_module)
    };
    let mut imports: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for file in files {
        let others = file.from_root.iter().filter_map(|(name, _)| home_of(name));
        imports.entry(file.top_module()).or_default().extend(others.filter(|&other| other != file.top_module()));
    }
    while let Some(leaf) = imports.keys().copied().find(|file| imports[file].iter().all(|it| !imports.contains_key(it)))
    {
        imports.remove(leaf);
    }
    imports.into_keys().collect()
}

#[test]
fn every_module_uses_only_those_below_it() {
    for (folder, layers) in CRATES {
        let files = files_in(folder);
        let faults = upward_uses(layers, &files);
        assert!(files.len() > 3 && faults.is_empty(), "in {folder}:\n{}", faults.join("\n"));
    }
}

#[test]
fn no_files_import_one_another_in_a_circle() {
    for folder in FOLDERS {
        assert_eq!(files_in_circles(&files_in(folder)), [""; 0], "in {folder}");
    }
}

#[test]
fn every_way_upward_is_found() {
    let count = |path: &str, text: &str| {
        let files = [(path, text), ("low/types.rs", "struct Low;")].map(|(path, text)| File::scan(path, text, "src"));
        upward_uses("low < left right < top", &files).len()
    };
    for upward in [
        "use crate::top::Thing;",
        "use crate::{low::A, top::{B, C}};",
        "fn f() { crate::right::g() }",
        "use crate::ReExported;",
        "use super::super::top;",
        "use crate::*;",
        "impl<T> Low<T> {}",
    ] {
        assert_eq!(count("left/file.rs", upward), 1, "{upward}");
    }
    assert_eq!(count("new.rs", ""), 1);
    assert_eq!(count("left/file.rs", "use {crate::low::A, super::B}; pub(crate) fn f() {} impl Tr for Low {}"), 0);
}

#[test]
fn a_circle_is_found_through_a_name_that_the_folder_exports() {
    let one = || File::scan("one.rs", "use super::other::f; pub struct One;", "src/folder");
    assert_eq!(files_in_circles(&[one(), File::scan("other.rs", "use super::One;", "src/folder")]), ["one", "other"]);
    assert_eq!(files_in_circles(&[one(), File::scan("other.rs", "use crate::folder::One;", "src/folder")]).len(), 2);
    assert!(files_in_circles(&[one(), File::scan("other.rs", "", "src/folder")]).is_empty());
}
