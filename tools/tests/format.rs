//! The layout of schemas.

use express_parser::__private::{LexemeKind, canonical_tokens, lexemes};
use express_tools::format;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SCHEMAS: [&str; 3] = [
    include_str!("../../conformance/cases/eval/algorithms.exp"),
    include_str!("../../conformance/cases/eval/numbers_strings.exp"),
    include_str!("../../conformance/schemas/workshop.exp"),
];

fn formatted(text: &str) -> String {
    String::from_utf8(format("test.exp", text.as_bytes()).unwrap()).unwrap()
}

/// Each remark, with how many tokens stand before it.
fn remarks(text: &str) -> Vec<(usize, &str)> {
    let all = lexemes(text).enumerate().filter(|(_, it)| it.kind == LexemeKind::Remark);
    all.map(|(place, it)| (place, it.text.trim_end())).collect()
}

/// The tokens of a schema, with gaps from `choices` between them.
fn scattered(schema: &str, gaps: &[&str], choices: &[usize]) -> String {
    let tokens = lexemes(schema).filter(|it| it.kind != LexemeKind::Remark);
    tokens.zip(choices.iter().cycle()).flat_map(|(token, choice)| [token.text, gaps[choice % gaps.len()]]).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_meaning_and_the_remarks_stay(
        schema in 0..SCHEMAS.len(),
        choices in prop::collection::vec(0..99_usize, 1..80),
    ) {
        let gaps = [
            " ", " ", "\n", "\n\n\t", " (* a (* nested *)\n remark *) ", " -- tail \n", "\n\n-- alone\n\n", "\n(* alone *) ",
        ];
        let text = scattered(SCHEMAS[schema], &gaps, &choices);
        let once = formatted(&text);
        prop_assert_eq!(canonical_tokens(&once), canonical_tokens(SCHEMAS[schema]));
        prop_assert_eq!(remarks(&once), remarks(&text));
        prop_assert!(express_parser::check(express_parser::Sources::new().add("once.exp", &once)).is_ok());
        prop_assert_eq!(formatted(&once), once);
    }

    #[test]
    fn the_layout_does_not_depend_on_the_old_one(
        schema in 0..SCHEMAS.len(),
        choices in prop::collection::vec(0..99_usize, 1..80),
    ) {
        let text = scattered(SCHEMAS[schema], &[" ", "\n", "\n\n\n", "\t"], &choices);
        prop_assert_eq!(formatted(&text), formatted(&scattered(SCHEMAS[schema], &[" "], &[0])));
    }
}

#[test]
fn statements_are_indented() {
    let text = "schema s; function f(a:integer):integer; case a of 1:begin return(-a);end; otherwise:if a>1 then \
        return(a); else return(a- -1); end_if; end_case; end_function; end_schema;";
    let expected = "SCHEMA s;

FUNCTION f(a : INTEGER) : INTEGER;
  CASE a OF
    1 : BEGIN
      RETURN (-a);
    END;
    OTHERWISE : IF a > 1 THEN
      RETURN (a);
    ELSE
      RETURN (a - -1);
    END_IF;
  END_CASE;
END_FUNCTION;

END_SCHEMA;
";
    assert_eq!(formatted(text), expected);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let latin = format("s.exp", b"SCHEMA s; -- caf\xE9\r\nEND_SCHEMA;\r\n\x1A").unwrap();
    assert_eq!(latin, b"SCHEMA s; -- caf\xE9\r\n\r\nEND_SCHEMA;\r\n\x1A");
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    assert_eq!(
        format("s.exp", &wide("\u{FEFF}SCHEMA s;(*\u{3A9}*)END_SCHEMA;")).unwrap(),
        wide("\u{FEFF}SCHEMA s; (*\u{3A9}*)\n\nEND_SCHEMA;\n")
    );
}

#[test]
fn a_syntax_error_is_refused_with_its_place() {
    assert_eq!(format("s.exp", b"SCHEMA s;\nENTITY;\nEND_SCHEMA;").unwrap_err().diagnostics()[0].line(), 2);
}

#[test]
fn a_long_list_has_a_line_for_each_item() {
    let names: Vec<_> = (0..12).map(|number| format!("member_{number}")).collect();
    let text = "schema s; use from t (LIST); type e = enumeration of (LIST); end_type; type c = select (a, -- first
        b); end_type; type short = select (a, b); end_type;
        entity top abstract supertype of (oneof (LIST) andor other) subtype of (a, b); end_entity; end_schema;";
    let expected = "SCHEMA s;

USE FROM t (
  ITEMS
);

TYPE e = ENUMERATION OF (
  ITEMS
);
END_TYPE;

TYPE c = SELECT (
  a, -- first
  b
);
END_TYPE;

TYPE short = SELECT (a, b); END_TYPE;

ENTITY top
  ABSTRACT SUPERTYPE OF (ONEOF(
    NESTED
  ) ANDOR other)
  SUBTYPE OF (a, b);
END_ENTITY;

END_SCHEMA;
";
    let expected = expected.replace("ITEMS", &names.join(",\n  ")).replace("NESTED", &names.join(",\n    "));
    assert_eq!(formatted(&text.replace("LIST", &names.join(","))), expected);
}
