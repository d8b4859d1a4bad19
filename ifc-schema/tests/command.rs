//! `ifc` as its users run it.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const CLEAN: &str = "tests/data/level-crossing.ifc";
const FAULTY: &str = "tests/data/level-crossing-faulty.ifc";

fn ifc(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ifc"));
    command.args(arguments);
    command
}

fn run(arguments: &[&str]) -> (i32, String) {
    let output = ifc(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

fn rows(arguments: &[&str]) -> Vec<Value> {
    run(&[arguments, &["--format", "json"]].concat())
        .1
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn the_exit_status_tells_errors_from_trouble() {
    let waive_all = "IfcZone.WR1,IfcSpatialZone.CorrectTypeAssigned,ifcspatialzone.correctpredefinedtype";
    for (arguments, status) in [
        (&["validate", CLEAN][..], 0),
        (&["validate", CLEAN, FAULTY], 1),
        (&["validate", FAULTY, "--allow", waive_all], 0),
        (&["validate", "missing.ifc", CLEAN], 2),
        (&["validate", "Cargo.toml"], 2),
        (&["show", CLEAN, "999"], 2),
        (&["concept", "nothing", CLEAN], 2),
        (&["query", "IfcZone.Colour", CLEAN], 2),
        (&["sheet", "zone", CLEAN, "--out", "sheet.pdf"], 2),
    ] {
        assert_eq!(run(arguments).0, status, "{arguments:?}");
    }
}

#[test]
fn json_has_the_promised_fields() {
    let finding = &rows(&["validate", FAULTY])[1];
    let fields = ["file", "severity", "kind", "name", "instance", "line"].map(|field| finding[field].clone());
    assert_eq!(json!(fields), json!([FAULTY, "error", "where", "IfcSpatialZone.CorrectPredefinedType", 60, 50]));
    assert_eq!(
        (&finding["identity"]["GlobalId"], &finding["values"]["#60.ObjectType"]),
        (&json!("0eciFaintospdpep9StcUk"), &json!("?"))
    );
    assert_eq!(rows(&["show", CLEAN, "#18"])[0]["attributes"]["LongName"], "Büro");
    assert!(
        rows(&["tree", CLEAN])
            .contains(&json!({"id": 18, "type": "IfcSpace", "name": "1-001", "parent": 17, "zones": [50, 32]}))
    );
    assert!(
        rows(&["tree", CLEAN, "--elements"]).iter().any(|row| (&row["id"], &row["parent"]) == (&json!(40), &json!(17)))
    );
    assert_eq!(
        rows(&["query", r"IfcSystem.IsGroupedBy[*].RelatedObjects[*].Name", CLEAN])[1]["values"],
        json!(["Pump"])
    );
    assert_eq!(rows(&["concept", "spatial-decomposition", CLEAN]).len(), 10);
}

#[test]
fn damage_is_never_reported_as_success() {
    let folder = tempfile::tempdir().unwrap();
    let [cut, out] = ["cut.ifc", "out.ifc"].map(|name| folder.path().join(name).display().to_string());
    fs::write(&cut, &fs::read(CLEAN).unwrap()[..2000]).unwrap();
    for arguments in [
        &["validate", &cut][..],
        &["show", &cut],
        &["tree", &cut],
        &["sheet", "zone", &cut],
        &["rewrite", &cut, &out],
        &["show", &out],
    ] {
        assert_eq!(run(arguments).0, 1, "{arguments:?}");
    }
}

#[test]
fn a_closed_pipe_is_no_panic() {
    let mut child = ifc(&["show", CLEAN]).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn a_formula_stays_text() {
    assert!(run(&["sheet", "zone", CLEAN]).1.ends_with(",\"'=SUM(1,2) is a description\"\n"));
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("zones.XLSX");
    assert_eq!(run(&["sheet", "zone", CLEAN, "--out", path.to_str().unwrap()]), (0, String::new()));
    let mut workbook = zip::ZipArchive::new(fs::File::open(path).unwrap()).unwrap();
    let [cells, strings] = ["xl/worksheets/sheet1.xml", "xl/sharedStrings.xml"].map(|name| {
        let mut text = String::new();
        workbook.by_name(name).unwrap().read_to_string(&mut text).unwrap();
        text
    });
    assert!(!cells.contains("<f>") && strings.contains("<t>=SUM(1,2) is a description</t>"));
}
