//! What people see for a faulty schema, and for schema files as they are saved.

use express_parser::{Diagnostic, Severity, Sources};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn diagnostics(text: impl AsRef<[u8]>) -> Vec<Diagnostic> {
    express_parser::check(Sources::new().add("case.exp", text))
        .map_or_else(|all| all, |checked| checked.warnings().to_vec())
}

fn report(declarations: &str) -> String {
    diagnostics(format!("SCHEMA shop;\n{declarations}\nEND_SCHEMA;"))
        .iter()
        .map(|diagnostic| format!("{diagnostic}\n\n"))
        .collect()
}

#[test]
fn parsing_goes_on_after_an_error() {
    let report = report(
        "ENTITY item;
  name : STRING
  price : LIST REAL;
  type : INTEGER;
WHERE
  wr1 : 0 < price < 9;
END_ENTITY;
FUNCTION total (n : INTEGER) : INTEGER;
  IF n > THEN
    RETURN (1);
  END_IF;
  n = 2;
  RETURN (n);
END_FUNCTION;
TYPE label = STRING; END_ENTITY;
ENTITY fine; END_ENTITY;",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn each_fault_of_meaning_is_reported_once() {
    let report = report(
        "TYPE label = STRING; END_TYPE;
TYPE size = ENUMERATION OF (small, medium); END_TYPE;
TYPE tone = ENUMERATION OF (medium, dark); END_TYPE;
ENTITY item;
  name : lable;
  price : REAL;
  fits : size;
  parts : SET [2:1] OF item;
WHERE
  wr1 : name.first > prize;
  wr2 : price + 'euro' > 0;
  wr3 : (fits = medium) OR (fits = size.smal) OR EXISTS(medium);
  wr4 : SIZEOFF(parts) = parts[1].colour;
  wr1 : TRUE;
END_ENTITY;",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn strings_that_name_nothing_get_a_warning() {
    let report = report(
        "ENTITY item; whole : OPTIONAL item;
WHERE
  fine : ('SHOP.' + 'ITEM' IN TYPEOF(whole)) AND (SIZEOF(USEDIN(SELF, 'SHOP.ITEM.WHOLE')) = 0);
  misspelt : 'SHOP.' + 'ITME' IN TYPEOF(whole);
  letter_case : SIZEOF(['SHOP.Item', 'STORE.ITEM', 'ITEM'] * TYPEOF(whole)) = 1;
  role : SIZEOF(USEDIN(SELF, 'SHOP.ITEM.HOLE')) = 0;
  roles : 'SHOP.ITEM' IN ROLESOF(SELF);
END_ENTITY;",
    );
    insta::assert_snapshot!(report);
}

#[test]
fn every_way_to_save_a_file_gives_the_same_diagnostic() {
    let text = "SCHEMA s; -- caf\u{e9}\nENTITY e;\n(* \u{e9} *) a : missing;\nEND_ENTITY;\nEND_SCHEMA;\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for bytes in [
        text.into(),
        format!("\u{FEFF}{text}\u{1A}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|character| character as u8).collect(),
        utf16(u16::to_le_bytes, "\u{FEFF}"),
        utf16(u16::to_be_bytes, "\u{FEFF}"),
        utf16(u16::to_le_bytes, ""),
    ] {
        let found: Vec<_> = diagnostics(&bytes).iter().map(|it| (it.code(), it.line(), it.column())).collect();
        assert_eq!(found, [("E0201", 3, 13)], "{bytes:?}");
    }
}

#[test]
fn extreme_nesting_is_refused_with_one_error() {
    const COUNT: usize = 50_000;
    let rule = |condition: String| format!("ENTITY e; a : e; WHERE {condition}; END_ENTITY;");
    for declarations in [
        rule(format!("{}TRUE{}", "(".repeat(COUNT), ")".repeat(COUNT))),
        rule(format!("TRUE{}", " OR TRUE".repeat(COUNT))),
        rule(format!("EXISTS(a{})", ".a".repeat(COUNT))),
        rule(format!("EXISTS({})", "[".repeat(COUNT))),
        format!("TYPE t = {}REAL; END_TYPE;", "LIST OF ".repeat(COUNT)),
        format!("ENTITY e SUPERTYPE OF ({}", "ONEOF(".repeat(COUNT)),
        format!("PROCEDURE p; {}", "IF TRUE THEN ".repeat(COUNT)),
        "PROCEDURE p; ".repeat(COUNT),
        (0..COUNT).map(|n| format!("ENTITY e{} SUBTYPE OF (e{n}); END_ENTITY;", n + 1)).collect::<String>()
            + "ENTITY e0; END_ENTITY;",
        (0..COUNT).map(|n| format!("TYPE t{n} = t{}; END_TYPE;", n + 1)).collect::<String>()
            + &format!("TYPE t{COUNT} = REAL; END_TYPE;"),
    ] {
        let codes: Vec<_> =
            diagnostics(format!("SCHEMA s; {declarations} END_SCHEMA;")).iter().map(Diagnostic::code).collect();
        assert_eq!(codes, ["E0106"], "{}", &declarations[..60]);
    }
}

const SOUND: &str = "SCHEMA a; TYPE t = EXTENSIBLE SELECT (e); END_TYPE; ENTITY e SUPERTYPE OF (ONEOF (f)); n : LIST [1:2] OF t;
DERIVE d : REAL := g(n[1]\\e.d, 2) ** 2; INVERSE i : SET OF e FOR n; UNIQUE n; WHERE {0 < d <= 1} OR ('A.F' IN TYPEOF(SELF)); END_ENTITY;
ENTITY f SUBTYPE OF (e); SELF\\e.n RENAMED m : LIST [1:2] OF f; END_ENTITY; FUNCTION g (x, y : GENERIC : l) : GENERIC : l;
LOCAL s : SET OF STRING := ['x' : 2]; END_LOCAL; REPEAT k := 1 TO 2; CASE k OF 1 : SKIP; END_CASE; END_REPEAT;
RETURN (SIZEOF(QUERY(q <* s | q LIKE '?'))); END_FUNCTION; END_SCHEMA; SCHEMA b; USE FROM a (e AS h); END_SCHEMA;";

#[test]
fn the_schema_that_is_damaged_below_is_sound() {
    assert!(diagnostics(SOUND).is_empty());
}

proptest! {
    #![proptest_config(Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn damaged_text_never_panics(
        edits in prop::collection::vec(any::<(prop::sample::Index, prop::sample::Index, u8)>(), 1..4),
    ) {
        let ends_word = |it: char| !it.is_alphanumeric() && it != '_';
        let mut words: Vec<Vec<u8>> = SOUND.split_inclusive(ends_word).map(Vec::from).collect();
        for (place, source, byte) in edits {
            let (place, source) = (place.index(words.len()), source.index(words.len()));
            words[place] = match byte % 4 { 0 => Vec::new(), 1 => vec![byte], _ => words[source].clone() };
        }
        let mut sources = Sources::new();
        if let Err(diagnostics) = express_parser::check(sources.add("case.exp", words.concat())) {
            prop_assert_eq!(diagnostics[0].severity(), Severity::Error);
            prop_assert!(diagnostics.iter().all(|it| it.to_string().contains(it.code())));
        }
    }
}
