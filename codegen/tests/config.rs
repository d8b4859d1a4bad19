//! The builder's options, and snapshots of what it generates. The package `conformance` builds and runs such code.

use std::fs;

use express_codegen::Config;

const SHOP: &str = "SCHEMA shop;
-- What something costs, in euros.
TYPE price = REAL; WHERE not_negative : SELF >= 0; END_TYPE;
TYPE size = ENUMERATION OF (small, extra_large); END_TYPE;
TYPE offer = SELECT (item, price); END_TYPE;
(* Anything on sale: <b>really</b>,
       anything. *)
ENTITY item;
  name : STRING(40); -- As on the shelf.
  cost : OPTIONAL price;
  fits : size;
INVERSE
  baskets : SET OF basket FOR items;
END_ENTITY;
ENTITY basket;
  items : LIST [1:?] OF item;
DERIVE
  total : REAL := sum_of(items);
WHERE
  -- Large things are delivered.
  portable : SIZEOF(QUERY(each <* items | each.fits = extra_large)) = 0;
  affordable : {0 <= total < 500};
END_ENTITY;
FUNCTION sum_of (items : LIST OF item) : REAL;
  LOCAL total : REAL := 0; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(items); total := total + NVL(items[i].cost, 0); END_REPEAT;
  RETURN (total);
END_FUNCTION;
END_SCHEMA;";

fn shop() -> Config {
    Config::new().source("shop.exp", SHOP).clone()
}

fn text(config: &Config) -> String {
    config.generate().unwrap().files().map(|(path, text)| format!("==> {path}\n{text}\n")).collect()
}

#[test]
fn generated_code() {
    assert!(shop().generate().unwrap().files().all(|(_, text)| text.starts_with("// @generated")));
    assert_eq!(text(&shop()), text(&shop()));
    insta::assert_snapshot!(text(&shop()));
}

#[test]
fn an_option_that_does_not_fit_is_named() {
    for (config, message) in [
        (shop().only(["baskit"]), "option `only`: there is no entity `baskit`; did you mean `basket`?"),
        (shop().only([""; 0]), "option `only`: it names no entity"),
        (
            shop().object_identifier("v2"),
            "option `object_identifier`: `v2` is not an identifier such as `{ 1 0 10303 214 1 1 1 1 }`",
        ),
        (shop().schema("shops"), "there is no schema `shops`; did you mean `shop`?"),
        (
            shop().field_attribute("item.baskets", "#[a]"),
            "option `field_attribute`: there is no explicit attribute `item.baskets`",
        ),
        (shop().rule_note("basket.cheap", ""), "option `rule_note`: there is no rule `basket.cheap`"),
        (shop().module_name("../up"), "option `module_name`: `../up` must consist of letters, digits, `_` and `-`"),
        (shop().concept_source("a.md", "prose"), "option `concepts`: a.md holds no `concept { }` block"),
        (&mut Config::new(), "no schema was given"),
    ] {
        assert_eq!(config.generate().unwrap_err().to_string(), message);
    }
}

#[test]
fn only_takes_what_an_entity_refers_to_if_asked() {
    let has_fields_of_item = |config: &Config| text(config).contains("pub cost:");
    assert!(!has_fields_of_item(shop().only(["basket"])));
    assert!(has_fields_of_item(shop().only(["basket"]).with_references(true)));
}

#[test]
fn serde_can_depend_on_a_feature() {
    assert!(text(shop().serde_feature("json")).contains("cfg_attr(feature = \"json\""));
}

#[test]
fn an_error_in_a_schema_that_is_not_imported_is_a_warning() {
    let mut config = shop();
    config.source("other.exp", "SCHEMA other; ENTITY e; a : missing; END_ENTITY; END_SCHEMA;").schema("shop");
    let generated = config.generate().unwrap();
    assert_eq!(generated.warnings().iter().map(|it| it.code()).collect::<Vec<_>>(), ["W0303"]);
}

#[test]
fn a_rule_keeps_all_its_notes() {
    let text = text(shop().rule_note("basket.portable", "One.").rule_note("basket.portable", "Two."));
    assert!(text.contains(".noted(\"One. Two.\")"));
}

#[test]
fn faulty_rust_in_an_option_is_quoted_with_its_cause() {
    let path = "is not a Rust path";
    let attribute = "is not an attribute such as `#[derive(Default)]`";
    for (config, start, cause) in [
        (shop().derive("Eq)] fn"), format!("`derive`: `Eq)] fn` {path}"), "a bracket or a quote has no partner"),
        (shop().derive("Eq, Hash"), format!("`derive`: `Eq, Hash` {path}"), "unexpected token"),
        (shop().derive(""), format!("`derive`: `` {path}"), "expected identifier"),
        (shop().runtime_path("fn::a"), format!("`runtime_path`: `fn::a` {path}"), "found keyword `fn`"),
        (shop().type_attribute("item", "a(b)"), format!("`type_attribute`: `a(b)` {attribute}"), "unexpected token"),
        (shop().type_attribute("*", "#[a b]"), format!("`type_attribute`: `#[a b]` {attribute}"), "unexpected token"),
        (shop().field_attribute("*", "#![a]"), format!("`field_attribute`: `#![a]` {attribute}"), "square brackets"),
    ] {
        let message = config.generate().unwrap_err().to_string();
        assert!(message.starts_with(&format!("option {start}: ")) && message.contains(cause), "{message}");
    }
}

#[test]
fn valid_rust_in_an_option_is_accepted() {
    for path in ["Default", " ::a :: B ", "crate::a", "self::a", "super::super::a", "r#type::A", "gen::A", "größe::A"]
    {
        shop().derive(path).runtime_path(path).generate().unwrap();
    }
    for attribute in [
        "",
        "#[a] #[b::c(d = 1, any tokens)]",
        "/// A doc comment.\n#[must_use = \"why\"] // A plain one.",
        "#[doc = concat!(\"a\", \"b\")]",
        "#[unsafe(no_mangle)]",
        "#[for_a_macro = [1, 2]]",
        "#[crate::a { b }]",
    ] {
        assert!(text(shop().type_attribute("item", attribute)).contains(attribute));
        shop().field_attribute("*", attribute).generate().unwrap();
    }
}

#[test]
fn a_derive_that_a_type_has_is_not_repeated() {
    assert_eq!(text(shop().derive("std::clone::Clone")), text(&shop()));
}

#[test]
fn a_schema_error_reads_well_from_a_build_script() {
    let error = Config::new().source("shop.exp", SHOP.replace(": size;", ": sise;")).generate().unwrap_err();
    let report = format!("{error:?}");
    assert!(
        report.contains("--> shop.exp:11:10")
            && report.contains("fits : sise;")
            && report.contains("did you mean `size`?"),
        "{report}"
    );
}

#[test]
fn a_folder_is_read_and_only_changed_files_are_written() {
    let (schemas, out) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    fs::write(schemas.path().join("a.exp"), "SCHEMA mall; USE FROM shop (basket AS cart); END_SCHEMA;").unwrap();
    fs::write(schemas.path().join("b.EXP"), SHOP).unwrap();
    let mut config = Config::new();
    config.file(schemas.path()).schema("MALL").out_dir(out.path()).rerun_if_changed(false).compile().unwrap();
    let (entities, types) = (out.path().join("mall/entities.rs"), out.path().join("mall/types.rs"));
    assert!(fs::read_to_string(&entities).unwrap().contains("pub struct Cart"));

    for path in [&entities, &types] {
        fs::File::options().write(true).open(path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
    }
    config.type_attribute("cart", "#[must_use]").compile().unwrap();
    assert_eq!(
        [entities, types].map(|path| path.metadata().unwrap().modified().unwrap() == std::time::UNIX_EPOCH),
        [false, true]
    );
}

#[test]
fn text_from_a_schema_stays_text() {
    let schema = "SCHEMA s;\n(* ``` */ \u{202E}\n    assert!(false); *)\n\
        ENTITY e; a : STRING; WHERE a <> '\"\\\u{202E}*/```'; END_ENTITY; END_SCHEMA;";
    let code = text(Config::new().source("s.exp", schema).notice("one\rtwo"));
    assert!(
        !code.contains(['\u{202E}', '\r']) && code.contains("/// assert!(false);") && code.contains("/// ````text"),
        "{code}"
    );
}

#[test]
#[cfg(feature = "docs")]
fn pages_become_documentation_and_explanations() {
    let pages = tempfile::tempdir().unwrap();
    assert!(shop().docs(pages.path()).generate().unwrap_err().to_string().contains("no page below"));
    let page = "# basket\n\nHolds an _item_.\n\n## Attributes\n\n### Items\nIn order.\n\n\
        ## Formal Propositions\n\n### Portable\nIt can be _carried_.\n> NOTE old\n\n## Concepts\n\n### Hidden\n";
    fs::write(pages.path().join("Basket.md"), page).unwrap();
    let code = text(shop().docs(pages.path()));
    for expected in [
        "/// Holds an [`item`](super::Item).",
        "/// In order.",
        ".explained(\"It can be carried.\")",
        "/// As on the shelf.",
    ] {
        assert!(code.contains(expected), "{expected}");
    }
    assert!(!code.contains("Hidden"));
}

#[test]
fn templates_get_located_diagnostics() {
    let template = |body: &str| shop().concept_source("t.md", format!("# T\n\nconcept {{\n{body}\n}}\n")).generate();
    let generated = template("basket:items -> item\nitem:nam -> price\nitem:fits -> basket\nitem -> Other").unwrap();
    let warnings: Vec<_> =
        generated.warnings().iter().map(|it| (it.code(), it.line(), it.column(), it.help())).collect();
    assert_eq!(
        warnings,
        [("W0401", 5, 6, Some("did you mean `name`?")), ("W0401", 6, 14, None), ("W0401", 7, 9, None)]
    );
    let error = template("basket:items => item\nbasket:items[binding=Items]").unwrap_err();
    assert_eq!(
        error.diagnostics().iter().map(|it| (it.code(), it.line())).collect::<Vec<_>>(),
        [("E0401", 4), ("E0401", 5)]
    );
}

#[test]
fn the_object_identifier_comes_from_the_option_or_the_schema() {
    let identifier =
        |config: &Config| Some(text(config).split_once("with_identifier(\"")?.1.split_once('"')?.0.to_owned());
    let of = |schema: &str| Config::new().source("a.exp", format!("{schema} END_SCHEMA;")).clone();
    let remark = "-- { iso standard 99 part(3) tool-box-schema(1) }\n";
    assert_eq!(identifier(&of(&format!("{remark}SCHEMA TOOL_BOX;"))).unwrap(), "1 0 99 3 1");
    assert_eq!(identifier(&of(&format!("{remark}SCHEMA tool_box '{{ 1 0 7 }}';"))).unwrap(), "1 0 7");
    assert_eq!(identifier(of("SCHEMA tool_box '{ 1 0 7 }';").object_identifier("1 2")).unwrap(), "1 2");
    assert_eq!(identifier(&of(&format!("{remark}SCHEMA other;"))), None);
    assert_eq!(identifier(&of("SCHEMA tool_box 'second draft';")), None);
}

#[test]
fn a_schema_that_is_also_read_must_be_sound_and_have_another_name() {
    let folder = tempfile::tempdir().unwrap();
    let error = |schema: &str| {
        let path = folder.path().join("other.exp");
        fs::write(&path, schema).unwrap();
        shop().also_reads(path).generate().err().map(|error| error.to_string())
    };
    assert!(error(SHOP).unwrap().contains("option `also_reads`: both schemas are called `shop`"));
    assert!(error("SCHEMA stall; ENTITY item; name : text; END_ENTITY; END_SCHEMA;").unwrap().contains("other.exp:1"));
    assert_eq!(error("SCHEMA stall; ENTITY item; WHERE faulty : nothing; END_ENTITY; END_SCHEMA;"), None);
}
