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
