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

/// Writes the clean model, with `new` in the place of `old`, and gives its path.
fn changed(folder: &tempfile::TempDir, old: &str, new: &[u8]) -> String {
    let text = fs::read_to_string(CLEAN).unwrap();
    let path = folder.path().join("changed.ifc");
    let (before, after) = text.split_once(old).unwrap();
    fs::write(&path, [before.as_bytes(), new, after.as_bytes()].concat()).unwrap();
    path.display().to_string()
}

fn notes(arguments: &[&str]) -> String {
    String::from_utf8(ifc(arguments).output().unwrap().stderr).unwrap()
}

#[test]
fn every_command_says_that_it_guessed_an_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let model = changed(&folder, "1-001", b"\xC4\xEE\xEC");
    for command in ["validate", "show", "tree", "properties"] {
        assert!(notes(&[command, &model]).contains("--encoding"), "{command}");
        assert!(!notes(&[command, &model, "--encoding", "windows-1251"]).contains("guess"), "{command}");
    }
    assert_eq!(rows(&["show", &model, "18", "--encoding", "windows-1251"])[0]["attributes"]["Name"], "Дом");
}

#[test]
fn a_rewrite_says_what_it_drops() {
    let folder = tempfile::tempdir().unwrap();
    let model = changed(&folder, "DATA;", b"DATA; /* a note */");
    let out = folder.path().join("out.ifc");
    assert!(notes(&["rewrite", &model, out.to_str().unwrap()]).contains("cannot keep comments"));
}

#[test]
fn a_release_can_be_picked_for_a_file_that_names_none() {
    let folder = tempfile::tempdir().unwrap();
    let model = changed(&folder, "'IFC4X3_ADD2'", b"'IFC5'");
    assert_eq!(run(&["validate", &model]).0, 2);
    assert!(run(&["validate", &model, "--release", "spatial"]).1.contains("bindings spatial"));
    assert!(run(&["validate", &model, "--any-schema"]).1.contains("is read as IFC4X3_ADD2"));
    assert!(notes(&["validate", &model, "--release", "ifc9"]).contains("not built in"));
}

#[test]
fn instances_and_files_go_by_the_names_that_people_have() {
    assert_eq!(rows(&["show", FAULTY, "0eciFaintospdpep9StcUk"])[0]["id"], 60);
    let checked = |argument| run(&["validate", argument]).1.matches("read with the bindings").count();
    assert_eq!((checked("tests/data"), checked("tests/d?ta/level-*.ifc")), (3, 2));
    assert_eq!(run(&["validate", "tests/data/none-*.ifc"]).0, 2);
}

#[test]
fn a_sheet_opens_in_a_spreadsheet_whatever_its_cells_hold() {
    let folder = tempfile::tempdir().unwrap();
    let cell = format!(r"bell\X\07{}", "x".repeat(40_000));
    let model = changed(&folder, "=SUM(1,2) is a description", cell.as_bytes());
    let [csv, xlsx] = ["zones.csv", "zones.xlsx"].map(|name| folder.path().join(name).display().to_string());
    assert_eq!(run(&["sheet", "zone", &model, "--out", &csv]).0, 0);
    let text = fs::read_to_string(csv).unwrap();
    assert!(text.starts_with('\u{FEFF}') && text.contains("bell␇x") && !text.contains('\u{7}'));
    assert!(notes(&["sheet", "zone", &model, "--out", &xlsx]).contains("is cut"));
    assert!(zip::ZipArchive::new(fs::File::open(xlsx).unwrap()).is_ok());
}

#[cfg(all(feature = "ifc2x3", feature = "ifc4"))]
#[test]
fn a_conversion_names_each_kind_of_gap() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["old.ifc", "new.ifc"].map(|name| folder.path().join(name).display().to_string());
    let text = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
                FILE_SCHEMA(('IFC2X3'));ENDSEC;DATA;\
                #1=IFCFURNITURESTANDARD('1elS$pDuv8OJh0GhfFYt8V',$,$,$,$);\
                #5=IFCSPACETYPE('2CivozAkDqrqXv1d5eqz_4',$,'S',$,$,$,$,$,$,$);ENDSEC;END-ISO-10303-21;";
    fs::write(&old, text).unwrap();
    let gaps = rows(&["convert", &old, "--to", "ifc4", "--out", &new]);
    let has = |kind: &str, number: u64| gaps.iter().any(|it| it["kind"] == kind && it["instances"] == json!([number]));
    assert!(has("no_place", 1) && has("not_defined", 5), "{gaps:?}");
}

#[cfg(feature = "ifc4")]
#[test]
fn an_edit_can_write_to_standard_output() {
    let (status, text) = run(&["remove", "tests/data/office.ifc", "20", "--out", "-"]);
    assert!(
        status == 0 && text.starts_with("ISO-10303-21;") && text.trim_end().ends_with("END-ISO-10303-21;"),
        "{text}"
    );
}

#[test]
fn properties_name_their_owner_and_suggest_a_set() {
    const OFFICE: &str = "tests/data/office.ifc";
    let row = &rows(&["properties", OFFICE, "--set", "Common"])[0];
    assert_eq!((&row["id"], &row["global_id"]), (&json!(20), &json!("0000000000000000000020")));
    assert!(notes(&["properties", OFFICE, "--set", "Comon"]).contains("`Common`"));
    assert_eq!(notes(&["properties", OFFICE, "--set", "Com*"]), "");
}

#[test]
fn sets_that_are_not_built_in_are_no_empty_list() {
    let arguments = ["sets", "--release", "spatial"];
    assert_eq!(run(&arguments), (2, String::new()));
    assert!(notes(&arguments).contains("the feature `sets`"));
}

#[cfg(all(feature = "sets", feature = "ifc4"))]
#[test]
fn the_standard_sets_are_listed_by_entity_and_name() {
    let listed = rows(&["sets", "--release", "ifc4", "--entity", "ifcwallstandardcase", "--set", "*Common"]);
    let row = listed.iter().find(|row| row["set"] == "Pset_WallCommon" && row["name"] == "IsExternal").unwrap();
    assert_eq!((&row["kind"], &row["type"]), (&json!("single"), &json!("IfcBoolean")));
    assert!(listed.iter().all(|row| row["set"] != "Pset_DoorCommon"));
    assert!(notes(&["sets", "--set", "Pset_WalCommon"]).contains("`Pset_WallCommon`"));
    assert_eq!(run(&["sets", "--entity", "IfcWal"]).0, 2);
}

#[test]
fn the_normative_rules_join_the_report_and_its_waivers() {
    let folder = tempfile::tempdir().unwrap();
    let model = changed(&folder, "'IFC4X3_ADD2'", b"'IFC4X3_ADD1'");
    let arguments = ["validate", &model, "--release", "spatial", "--normative"];
    assert_eq!((run(&arguments[..4]).0, run(&arguments).0), (0, 1));
    let row = rows(&arguments).pop().unwrap();
    assert_eq!(json!([row["kind"], row["name"], row["severity"]]), json!(["normative", "IFC101", "error"]));
    assert!(
        notes(&[&arguments[..], &["--format", "json"]].concat()).contains("Not run (in need of the bindings ifc4x3)")
    );
    let waived = [&arguments[..], &["--allow", "ifc10?"]].concat();
    assert_eq!((run(&waived).0, notes(&waived)), (0, String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_model_that_needs_more_memory_than_there_is_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.ifc");
    fs::copy(CLEAN, &path).unwrap();
    // The file system stores none of these zeros.
    fs::File::options().write(true).open(&path).unwrap().set_len(1 << 30).unwrap();
    let script = "ulimit -v 2000000; exec \"$0\" validate \"$1\"";
    let output = Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_ifc")]).arg(&path).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("MB of memory"), "{output:?}");
}
