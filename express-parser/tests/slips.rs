//! The slips of authors who come from other languages, each with the advice that it must get.

use express_parser::{Diagnostic, Sources};

fn diagnostics(declarations: &str) -> Vec<Diagnostic> {
    express_parser::check(Sources::new().add("case.exp", format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;")))
        .map_or_else(|all| all, |checked| checked.warnings().to_vec())
}

/// In `slips.tsv`, `-` stands for no diagnostic, or for any advice.
#[test]
fn each_slip_gets_its_advice() {
    let mut wrong = Vec::new();
    for row in include_str!("slips.tsv").lines().skip(1) {
        let [inside, text, code, advice] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let found = diagnostics(&match inside {
            "rule" => format!(
                "ENTITY e; x : INTEGER; b : BOOLEAN; s : STRING; l : LIST OF INTEGER; WHERE w : {text};\nEND_ENTITY;"
            ),
            "entity" => format!("ENTITY e;\n{text}\nEND_ENTITY;"),
            "function" => {
                format!("FUNCTION f(x : INTEGER) : INTEGER; LOCAL y : INTEGER := 0; END_LOCAL;\n{text}\nEND_FUNCTION;")
            }
            _ => text.to_owned(),
        });
        let is_right = found.first().map_or(code == "-", |first| {
            first.code() == code && (advice == "-" || first.help().is_some_and(|help| help.contains(advice)))
        });
        if !is_right {
            wrong.push(format!("{row}\n{}", found.first().map(Diagnostic::to_string).unwrap_or_default()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// Each text marks with `»` the line to which its one error must point.
#[test]
fn what_is_never_closed_is_reported_at_its_opener() {
    let function = |body: &str| format!("FUNCTION f(x : INTEGER) : INTEGER;\n{body}\n  RETURN (0);\nEND_FUNCTION;");
    for text in [
        function("» IF x > 0 THEN\n    RETURN (1);"),
        function("  IF x > 0 THEN\n»   IF x > 1 THEN\n      RETURN (1);\n  END_IF;"),
        function("» IF x > 0 THEN\n    IF x > 1 THEN\n      RETURN (1);\n    END_IF;"),
        function("  IF x > 0 THEN\n»   REPEAT i := 1 TO 2;\n      RETURN (1);\n  END_IF;"),
        function("» CASE x OF\n    1 : RETURN (1);\n    OTHERWISE : RETURN (2);"),
        function("» LOCAL\n    y : INTEGER;"),
        function("» x := (x\n    + (1\n    * 2);"),
        "»ENTITY a;\n  x : REAL;\n\nENTITY b;\nEND_ENTITY;".to_owned(),
        "»TYPE t = SELECT (a,\n  b;\nEND_TYPE;".to_owned(),
    ] {
        let line = text.lines().position(|line| line.starts_with('»')).unwrap() + 2;
        let found = diagnostics(&text.replace('»', " "));
        let [error] = &found[..] else { panic!("{text}\n{found:#?}") };
        assert!(error.line() == line && error.message().ends_with("is never closed"), "{error}");
    }
}

#[test]
fn the_lenient_option_is_named_once_and_only_where_it_helps() {
    let count = |text| diagnostics(text).iter().filter(|it| it.to_string().contains("--lenient")).count();
    assert_eq!(count("ENTITY e; WHERE a : one > 0; b : two > 0; END_ENTITY;"), 1);
    assert_eq!(count("ENTITY e; x : LIST [2:1] OF REAL; WHERE a : one > 0; END_ENTITY;"), 0);
}

#[test]
fn sound_code_that_resembles_a_slip_gets_no_warning() {
    let found = diagnostics(
        "CONSTANT zeros : ARRAY [0:2] OF REAL := [0.0 : 3]; END_CONSTANT;
        PROCEDURE fill (VAR target : REAL); target := zeros[0]; END_PROCEDURE;
        FUNCTION f (l : LIST OF REAL) : REAL;
          LOCAL filled : REAL; parts : ARRAY [1:2] OF REAL; END_LOCAL;
          fill(filled);
          parts[1] := filled;
          REPEAT i := 0 TO 2; IF i > 0 THEN parts[2] := l[i]; END_IF; END_REPEAT;
          RETURN (0 / parts[1]);
        END_FUNCTION;",
    );
    assert!(found.is_empty(), "{found:#?}");
}
