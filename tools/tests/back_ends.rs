//! Long forms and XML Schemas.

use express_parser::{Checked, Sources};
use express_tools::{FlattenOptions, XsdOptions, flatten, xsd};

fn checked(text: &str) -> Checked {
    express_parser::check(Sources::new().add("test.exp", text)).unwrap()
}

fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "`{part}` is not in:\n{text}");
    }
}

const MODULES: &str = "
SCHEMA base;
TYPE tone = EXTENSIBLE ENUMERATION OF (low); END_TYPE;
TYPE target = EXTENSIBLE SELECT (horn, drum); END_TYPE;
ENTITY thing SUPERTYPE OF (ONEOF (horn, drum, bell)); pitch : tone; END_ENTITY;
ENTITY horn SUBTYPE OF (thing); END_ENTITY;
ENTITY drum SUBTYPE OF (thing); END_ENTITY;
ENTITY bell SUBTYPE OF (thing); END_ENTITY;
ENTITY stand; holds : target;
WHERE ('BASE.HORN' IN TYPEOF(holds)) OR ('BASE.DRUM' IN TYPEOF(holds)) OR loud(holds);
END_ENTITY;
FUNCTION loud(it : GENERIC) : BOOLEAN; RETURN (FALSE); END_FUNCTION;
FUNCTION unused : BOOLEAN; RETURN (FALSE); END_FUNCTION;
END_SCHEMA;
SCHEMA band;
USE FROM base (horn AS trumpet, stand, tone, target);
REFERENCE FROM base (bell, unused);
TYPE high_tone = ENUMERATION BASED_ON tone WITH (high); END_TYPE;
TYPE flat_tone = ENUMERATION BASED_ON tone WITH (flat); END_TYPE;
TYPE wide_target = SELECT BASED_ON target WITH (bell); END_TYPE;
FUNCTION loud(trumpet : INTEGER) : BOOLEAN; RETURN (trumpet > 0); END_FUNCTION;
END_SCHEMA;";

#[test]
fn a_long_form_resolves_prunes_merges_and_renames() {
    let text = flatten(&checked(MODULES), &FlattenOptions::new()).unwrap().text;
    let parts = [
        "SUPERTYPE OF (ONEOF(trumpet, bell))",
        "TYPE target = SELECT (trumpet, bell);",
        "TYPE tone = ENUMERATION OF (low, high, flat);",
        "TYPE high_tone = tone;\nWHERE\n  not_flat : SELF <> tone.flat;",
        "WR1 : ('BAND.TRUMPET' IN TYPEOF(holds)) OR (FALSE) OR ",
        "_dot_loud(",
        "bell_is_used",
    ];
    assert_has(&text, &parts);
    assert!(!text.contains("drum") && !text.contains("unused") && !text.contains("FROM"), "{text}");
    assert!(checked(&text).warnings().is_empty());
}

/// The long form of a schema that imports only `imports` from `declarations`.
fn long_form(declarations: &str, imports: &str) -> String {
    let text = format!("SCHEMA base; {declarations} END_SCHEMA; SCHEMA top; USE FROM base ({imports}); END_SCHEMA;");
    flatten(&checked(&text), &FlattenOptions::new()).unwrap().text
}

#[test]
fn code_for_what_is_not_imported_still_checks() {
    let declarations = "TYPE triple = ARRAY [1:3] OF REAL; END_TYPE; TYPE turn = SELECT (triple, axis, spin); END_TYPE;
        ENTITY axis; angle : REAL; END_ENTITY; ENTITY spin; speeds : LIST OF REAL; END_ENTITY;
        ENTITY pair; r : turn; WHERE first_of(r) > 0; END_ENTITY;
        FUNCTION first_of(r : turn) : REAL;
          IF SIZEOF(TYPEOF(r)) = 1 THEN RETURN (r[1]); END_IF;
          r.speeds[1] := 0; INSERT(r.speeds, 1, 0);
          RETURN (NVL(r.speeds[1], r\\axis.angle));
        END_FUNCTION;";
    let text = long_form(declarations, "pair");
    assert_has(&text, &["TYPE turn = EXTENSIBLE SELECT (axis);", "RETURN (NVL(?, r\\axis.angle));", "  ;\n  ;\n"]);
    assert!(!text.contains("spin") && !text.contains("triple"), "{text}");
}

#[test]
fn a_select_stays_only_if_something_refers_to_it() {
    let declarations = "TYPE idle = SELECT (a); END_TYPE; TYPE asked = SELECT (a); END_TYPE;
        ENTITY a; WHERE 'BASE.ASKED' IN TYPEOF(SELF); END_ENTITY;";
    let text = long_form(declarations, "a, idle");
    assert!(text.contains("TYPE asked") && !text.contains("idle"), "{text}");
}

#[test]
fn names_keep_their_meaning() {
    let text = "SCHEMA first; CONSTANT size : INTEGER := 1; END_CONSTANT;
        TYPE grade = ENUMERATION OF (low); END_TYPE; ENTITY a; g : grade; WHERE EXISTS(low); END_ENTITY;
        RULE few FOR (a); WHERE SIZEOF(a) < 2; END_RULE; END_SCHEMA;
        SCHEMA top; USE FROM first (a AS b); REFERENCE FROM first (size AS limit);
        TYPE tone = ENUMERATION OF (low); END_TYPE; END_SCHEMA;
        SCHEMA last; USE FROM top; REFERENCE FROM first (size AS most);
        ENTITY c; size : INTEGER; WHERE size < most; END_ENTITY; END_SCHEMA;
        SCHEMA root; USE FROM last; END_SCHEMA;";
    let long = flatten(&checked(text), &FlattenOptions::new()).unwrap().text;
    assert_has(&long, &["EXISTS(grade.low)", "RULE few FOR (b);", "SIZEOF(b) < 2", "size < first_dot_size"]);
}

#[test]
fn a_remark_inside_a_rule_is_written_once() {
    let text = long_form("ENTITY a; n : INTEGER; WHERE w : (n > 0) -- positive\n AND (n < 9); END_ENTITY;", "a");
    assert_eq!(text.matches("positive").count(), 1, "{text}");
}

#[test]
fn an_entity_whose_attribute_is_passed_as_var_stays_without_instances() {
    let declarations = "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); n : INTEGER; END_ENTITY;
        PROCEDURE clear(VAR n : INTEGER); n := 0; END_PROCEDURE;
        FUNCTION cleared(x : a) : a; clear(x.n); RETURN (x); END_FUNCTION;
        ENTITY c; x : a; WHERE EXISTS(cleared(x)); END_ENTITY;";
    assert_has(&long_form(declarations, "c"), &["clear(x.n);", "ENTITY base_b\n  ABSTRACT SUPERTYPE\n"]);
}

#[test]
fn a_string_is_dropped_or_changed_only_where_it_names_a_type() {
    let declarations = "ENTITY p; END_ENTITY; ENTITY q SUBTYPE OF (p); END_ENTITY; ENTITY h; r : p; k : STRING;
        WHERE ['BASE.Q', 'BASE.P'] <= TYPEOF(r); SIZEOF([('BASE.Q'), 'BASE.P', 'BASE.Q'] * TYPEOF(r)) = 1;
        k IN ['BASE.P']; label -- why\n : k[1:5] = 'BASE.'; END_ENTITY;";
    let parts = ["['BASE.Q', 'TOP.P'] <=", "SIZEOF(['TOP.P'] *", "k IN ['BASE.P']", "k[1:5] = 'BASE.'"];
    assert_has(&long_form(declarations, "h, p"), &parts);
}

#[test]
fn a_string_that_is_compared_with_data_stays_and_a_pattern_for_types_moves() {
    let declarations = "ENTITY p; END_ENTITY; ENTITY h; r : p; k : STRING;
        WHERE NVL(k, '') <> 'BASE.P'; k + '' <> 'BASE.P'; f(SELF); SIZEOF(QUERY(t <* TYPEOF(r) | t LIKE 'BASE.P*')) > 0;
        END_ENTITY;
        FUNCTION f(x : h) : BOOLEAN; CASE x.k OF 'BASE.P' : RETURN (TRUE); END_CASE; RETURN (FALSE); END_FUNCTION;";
    let text = long_form(declarations, "h, p");
    assert_eq!(text.matches("'BASE.P'").count(), 3, "{text}");
    assert_has(&text, &["LIKE 'TOP.P*'"]);
}

#[test]
fn a_long_form_keeps_the_version_of_its_schema() {
    let long = flatten(&checked("SCHEMA s '{ 1 2 3 }'; END_SCHEMA;"), &FlattenOptions::new()).unwrap();
    assert_has(&long.text, &["SCHEMA s '{ 1 2 3 }';"]);
}

#[test]
fn intervals_inside_intervals_do_not_double_the_code() {
    let condition = format!("{}b{}", "{FALSE <= ".repeat(40), " <= TRUE}".repeat(40));
    let text = long_form(&format!("ENTITY e; b : BOOLEAN; WHERE {condition}; END_ENTITY;"), "e");
    assert_eq!(text.matches("FALSE").count(), 40);
}

#[test]
fn a_variable_does_not_hide_a_renamed_entity() {
    let declarations = "ENTITY p; END_ENTITY; RULE r FOR (p);
        FUNCTION rest(parts : SET OF p) : INTEGER; RETURN (SIZEOF(p) - SIZEOF(parts)); END_FUNCTION;
        WHERE rest([]) = 0; END_RULE;";
    assert_has(&long_form(declarations, "p AS parts"), &["SIZEOF(parts) - SIZEOF(parts_in_r)"]);
}

#[test]
fn a_part_keeps_the_places_of_attributes_and_names_the_rules_that_it_lacks() {
    let schema = "SCHEMA s; ENTITY owner; name : STRING; END_ENTITY; ENTITY lid; END_ENTITY;
        ENTITY pot; keeper : OPTIONAL owner; top : lid; size : INTEGER;
        WHERE keeper.name <> ''; size > 0; END_ENTITY; END_SCHEMA;";
    let long = flatten(&checked(schema), FlattenOptions::new().only(["pot"])).unwrap();
    assert_has(&long.text, &["keeper : OPTIONAL stripped_optional;\n  top : lid;", "ENTITY lid;", "WR2 : size > 0;"]);
    assert_eq!(long.rules_left_out, ["pot.WR1"]);
    assert!(flatten(&checked(schema), FlattenOptions::new().only(["pan"])).is_err());
}

#[test]
fn a_configuration_moves_an_attribute_to_its_inverse() {
    let schema = "SCHEMA s; ENTITY shelf; id : STRING; size : LIST [2:3] OF REAL; INVERSE jars : SET OF jar FOR place; END_ENTITY;
        ENTITY jar; place : shelf; END_ENTITY; END_SCHEMA;";
    let configuration = r#"<configuration><schema targetNamespace="urn:a&amp;b"/>
        <entity select="shelf"><inverse select="jars" exp-attribute="attribute-tag"/></entity>
        <entity select="jar"><attribute select="place" keep="false"/></entity></configuration>"#;
    let text = xsd(&checked(schema), XsdOptions::new().configuration(configuration)).unwrap();
    let parts = [
        r#"targetNamespace="urn:a&amp;b""#,
        r#"<xs:element name="jars" type="tns:jar" nillable="true" minOccurs="0" maxOccurs="unbounded"/>"#,
        r#"<xs:element name="id" type="xs:normalizedString"/>"#,
        r#"<xs:maxLength value="3"/>"#,
    ];
    assert_has(&text, &parts);
    assert!(!text.contains("\"place\""));
    let error = xsd(&checked(schema), XsdOptions::new().configuration("<configuration>\n<entity/>")).unwrap_err();
    assert_has(&error.to_string(), &["line 2", "select"]);
}

#[test]
fn several_supertypes_get_a_located_refusal() {
    let schema =
        "SCHEMA s; ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;\nENTITY c SUBTYPE OF (a, b); END_ENTITY; END_SCHEMA;";
    let error = xsd(&checked(schema), &XsdOptions::new()).unwrap_err();
    assert_eq!((error.diagnostics()[0].code(), error.diagnostics()[0].line()), ("E0501", 2));
}
