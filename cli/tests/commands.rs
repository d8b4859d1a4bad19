//! `expressc` as its users run it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const OLD: &str = "SCHEMA shop_1;
TYPE label = STRING(10); END_TYPE;
TYPE size = ENUMERATION OF (small, large); END_TYPE;
TYPE offer = SELECT (item, label); END_TYPE;
ENTITY item SUPERTYPE OF (ONEOF (food, toy)); name : label; code : INTEGER; note : OPTIONAL STRING; maker : OPTIONAL toy;
WHERE
  same : ('SHOP_1.FOOD' IN TYPEOF(SELF)) OR (code > 0);
  regrouped : (code + 1) * 2 > 0;
  dropped : code < 9;
END_ENTITY;
ENTITY food SUBTYPE OF (item); sizes : LIST [1:3] OF size; END_ENTITY;
ENTITY toy SUBTYPE OF (item); END_ENTITY;
ENTITY sample; END_ENTITY;
END_SCHEMA;";

const NEW: &str = "SCHEMA shop_2;
TYPE label = STRING(20); END_TYPE;
TYPE size = ENUMERATION OF (small, medium, large); END_TYPE;
TYPE offer = SELECT (item); END_TYPE;
ENTITY item SUPERTYPE OF (ONEOF (book, food, toy));
  name : label; key : INTEGER; note : STRING; maker : OPTIONAL item;
DERIVE
  code : INTEGER := key;
WHERE
  same : (('SHOP_2.' + 'FOOD') in typeof(self)) -- only the layout differs
    or (CODE > 0);
  regrouped : code + 1 * 2 > 0;
END_ENTITY;
ENTITY food SUBTYPE OF (item); sizes : LIST [0:?] OF size; fresh : OPTIONAL BOOLEAN; END_ENTITY;
ENTITY toy ABSTRACT SUBTYPE OF (item); END_ENTITY;
ENTITY book SUBTYPE OF (item); END_ENTITY;
END_SCHEMA;";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in
        [("old.exp", OLD), ("new.exp", NEW), ("bad.exp", "SCHEMA bad;\nENTITY e; a : nothing; END_ENTITY; END_SCHEMA;")]
    {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// The exit status, standard output and standard error.
fn run(folder: &TempDir, arguments: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.current_dir(folder).env_remove("IFC_SCHEMA_DIR").env("EXPRESS_CACHE_DIR", folder.path().join("cache"));
    let output = command.args(arguments.split(' ')).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

fn rows(folder: &TempDir, arguments: &str) -> Vec<Value> {
    run(folder, &format!("{arguments} --format json"))
        .1
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_exit_status_tells_errors_from_trouble() {
    let folder = folder();
    for (arguments, status) in [
        ("check old.exp new.exp spatial", 0),
        ("check bad.exp --syntax-only", 0),
        ("check .", 1),
        ("check . --schema shop_1", 0),
        ("check . --schema bad", 1),
        ("check old.exp --schema nothing", 2),
        ("describe bad.exp", 1),
        ("generate bad.exp --out crate", 1),
        ("check missing.exp", 2),
        ("check ifc4", 2),
        ("fetch ifc99", 2),
        ("describe old.exp --entity nothing", 2),
        ("generate old.exp --out crate --only nothing", 2),
    ] {
        let (found, _, errors) = run(&folder, arguments);
        assert_eq!((found, errors.is_empty()), (status, status < 2), "{arguments}: {errors}");
    }
    assert!(!folder.path().join("crate").exists());
    let expected = json!({
        "file": "bad.exp",
        "line": 2,
        "column": 15,
        "severity": "error",
        "code": "E0201",
        "message": "cannot find a type named `nothing`",
        "help": null,
    });
    assert_eq!(rows(&folder, "check bad.exp"), [expected]);
}

#[test]
fn describe_lists_inherited_attributes() {
    let described = &rows(&folder(), "describe old.exp new.exp --schema shop_1")[0];
    assert_eq!(described["entities"]["food"]["attributes"], json!(["name", "code", "note", "maker", "sizes"]));
    assert_eq!(
        (&described["selects"], &described["where_rule_count"]),
        (&json!({"offer": ["item", "label"]}), &json!(3))
    );
}

#[test]
fn diff_says_what_each_change_breaks() {
    let folder = folder();
    assert_eq!(run(&folder, "diff new.exp new.exp"), (0, String::new(), String::new()));
    insta::assert_snapshot!(run(&folder, "diff old.exp new.exp").1);
    assert!(
        run(&folder, "diff old.exp new.exp --format markdown")
            .1
            .contains("| removed | `sample` | Rust code and files | entity removed |")
    );
    let book = &rows(&folder, "diff old.exp new.exp")[1];
    assert_eq!((&book["change"], &book["name"], &book["breaking"]), (&json!("added"), &json!("book"), &json!(false)));
}

#[test]
fn diff_ignores_the_names_of_variables() {
    let folder = folder();
    let renamed = |name: &str, [x, y, z]: [&str; 3]| {
        let text = format!(
            "SCHEMA s; ENTITY e; l : LIST OF REAL; WHERE w : SIZEOF(QUERY({x} <* l | f({x}, 1) > 0)) = 0; END_ENTITY;
            FUNCTION f({y}, {z} : REAL) : REAL; LOCAL {x} : REAL := {y}; END_LOCAL;
            {x} := {x} - {z}; RETURN ({x}); END_FUNCTION; END_SCHEMA;"
        );
        fs::write(folder.path().join(name), text).unwrap();
    };
    renamed("one.exp", ["a", "b", "c"]);
    renamed("other.exp", ["c", "first", "second"]);
    assert_eq!(run(&folder, "diff one.exp other.exp"), (0, String::new(), String::new()));
    let swapped = fs::read_to_string(folder.path().join("one.exp")).unwrap().replace("f(b, c", "f(c, b");
    fs::write(folder.path().join("swapped.exp"), swapped).unwrap();
    assert!(run(&folder, "diff one.exp swapped.exp").1.starts_with("f: function changed: its code"));
}

/// What `diff` says when `$` in `declarations` is first `old` and then `new`.
fn difference(declarations: &str, old: &str, new: &str) -> String {
    let folder = folder();
    for (name, part) in [("old.exp", old), ("new.exp", new)] {
        let text = format!("SCHEMA s; {} END_SCHEMA;", declarations.replace('$', part));
        fs::write(folder.path().join(name), text).unwrap();
    }
    let (_, changes, errors) = run(&folder, "diff old.exp new.exp --format markdown");
    assert_eq!(errors, "");
    changes
}

#[test]
fn diff_sees_the_index_of_an_alias() {
    let function = "FUNCTION f(l : LIST OF REAL; i, j : INTEGER) : REAL;
        ALIAS a FOR l[$]; RETURN (a); END_ALIAS; END_FUNCTION;";
    assert!(difference(function, "i", "j").contains("its code"));
    assert!(difference(function, "i + 1", "j + 1").contains("its code"));
    assert!(difference(function, "HIINDEX(l)", "LOINDEX(l)").contains("its code"));
}

#[test]
fn diff_knows_what_computed_bounds_and_precisions_break() {
    let entity = "ENTITY e; n, m : INTEGER; x : $; END_ENTITY;";
    for (old, new, breaks_files) in [
        ("LIST OF REAL", "LIST [0:n] OF REAL", true),
        ("LIST [0:m] OF REAL", "LIST [0:n] OF REAL", true),
        ("STRING", "STRING(n)", true),
        ("LIST [0:n] OF REAL", "LIST OF REAL", false),
        ("LIST [m:n] OF REAL", "LIST [0:n (* most *)] OF REAL", false),
        ("STRING(n) FIXED", "STRING(n)", false),
        ("REAL(6)", "REAL", false),
    ] {
        let changes = difference(entity, old, new);
        let summary = format!("0 can break Rust code, and {} existing files", u8::from(breaks_files));
        assert!(changes.contains("e.x") && changes.contains(&summary), "{changes}");
    }
}

#[test]
fn fmt_works_as_a_filter() {
    let filtered = |text: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        let piped = std::process::Stdio::piped;
        let mut child = command.args(["fmt", "-"]).stdin(piped()).stdout(piped()).stderr(piped()).spawn().unwrap();
        std::io::Write::write_all(&mut child.stdin.take().unwrap(), text.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap(), output.stderr.is_empty())
    };
    assert_eq!(filtered("schema s;end_schema;"), (0, "SCHEMA s;\n\nEND_SCHEMA;\n".to_owned(), true));
    assert_eq!(filtered("schema;"), (1, String::new(), false));
}

#[test]
fn graph_draws_inheritance_and_references() {
    let folder = folder();
    insta::assert_snapshot!(
        run(&folder, "graph old.exp --entity food").1 + &run(&folder, "graph old.exp --entity item --format dot").1
    );
}

#[test]
fn generate_overwrites_only_what_it_wrote() {
    let folder = folder();
    let read = |path: &str| fs::read_to_string(folder.path().join(path)).unwrap();
    assert_eq!(run(&folder, "generate old.exp --out crate --bin --runtime file:///repository#abc").0, 0);
    assert!(
        read("crate/Cargo.toml")
            .contains(r#"express-runtime = { git = "file:///repository", rev = "abc", features = ["cli"] }"#)
    );

    fs::write(folder.path().join("crate/Cargo.toml"), "# mine").unwrap();
    assert_eq!((run(&folder, "generate new.exp --out crate").0, read("crate/Cargo.toml")), (0, "# mine".to_owned()));
    assert!(read("crate/src/lib.rs").contains("shop_2.rs") && !folder.path().join("crate/src/main.rs").exists());
    fs::write(folder.path().join("crate/src/lib.rs"), "// mine").unwrap();
    assert_eq!((run(&folder, "generate old.exp --out crate").0, read("crate/src/lib.rs")), (2, "// mine".to_owned()));
}

#[test]
fn a_fault_in_a_rule_is_only_a_warning_if_lenient() {
    let folder = TempDir::new().unwrap();
    let file = folder.path().join("s.exp");
    fs::write(&file, "SCHEMA s; ENTITY e; a : REAL; WHERE w : b > 0; END_ENTITY; END_SCHEMA;").unwrap();
    let status = |flags: &[&str]| {
        Command::new(env!("CARGO_BIN_EXE_expressc")).args(flags).arg(&file).output().unwrap().status.code()
    };
    assert_eq!((status(&["check"]), status(&["check", "--lenient"])), (Some(1), Some(0)));
    assert_eq!([&["fmt", "--check"][..], &["fmt"], &["fmt", "--check"]].map(status), [Some(1), Some(0), Some(0)]);
}
