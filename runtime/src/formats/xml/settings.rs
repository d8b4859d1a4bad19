//! What generated code says of its XML.

use express_xml::{Binding, DEFAULT_NAMESPACE, Setting};

use crate::base::matches_pattern;
use crate::schema::Schema;

pub(super) fn binding_of(schema: &Schema) -> Binding {
    Binding::with_settings(schema.name, &settings_of(schema))
}

/// The name of the schema that a namespace stands for.
pub(super) fn schema_of(namespace: &str, schemas: &[&Schema]) -> Option<String> {
    let listed = schemas.iter().flat_map(|schema| settings_of(schema)).find_map(|setting| match setting {
        Setting::Reads { namespace: pattern, schema } if matches_pattern(pattern, namespace) => Some(schema),
        _ => None,
    });
    listed.or(namespace.strip_prefix(DEFAULT_NAMESPACE)).map(str::to_ascii_uppercase)
}

/// What a user of partial bindings needs for all of the schema that a file names.
pub(super) fn remedy(schema: &Schema, named: &str) -> String {
    let listed = settings_of(schema).into_iter().find_map(|setting| match setting {
        Setting::Needs { schema: pattern, remedy } if matches_pattern(pattern, named) => Some(remedy),
        _ => None,
    });
    listed.map_or_else(|| format!("bindings for all of {named}"), str::to_owned)
}

fn settings_of(schema: &Schema) -> Vec<Setting> {
    schema.xml.iter().copied().chain(schema.xml_in_words.lines().flat_map(settings_in_line)).collect()
}

/// Code of format 2 has its settings as lines, each of a keyword and its arguments.
fn settings_in_line(line: &'static str) -> Vec<Setting> {
    let (keyword, arguments) = line.split_once(' ').unwrap_or((line, ""));
    let (first, rest) = arguments.split_once(' ').unwrap_or((arguments, ""));
    let for_each_word = |setting: fn(&'static str) -> Setting| arguments.split(' ').map(setting).collect();
    match keyword {
        "namespace" => vec![Setting::Namespace(first)],
        "root" => vec![Setting::Root(first)],
        "layout" => vec![Setting::TaggedLayout],
        "attribute-tag" => for_each_word(Setting::AttributeTag),
        "double-tag" => for_each_word(Setting::DoubleTag),
        "dropped" => for_each_word(Setting::Dropped),
        "only-once" => for_each_word(Setting::OnlyOnce),
        "derivation" => vec![Setting::DerivationDropsInverses],
        "reads" => vec![Setting::Reads { namespace: first, schema: rest }],
        "needs" => vec![Setting::Needs { schema: first, remedy: rest }],
        // No release has written any other keyword.
        _ => Vec::new(),
    }
}

#[test]
fn the_words_of_format_2_give_the_same_settings() {
    let words = "root top\nlayout tagged\ndropped a.b c.d\nreads *x* X\nneeds X* the feature `x`";
    let schema = Schema::new("x", &[], &[], &[]).with_xml(words);
    let expected = [
        Setting::Root("top"),
        Setting::TaggedLayout,
        Setting::Dropped("a.b"),
        Setting::Dropped("c.d"),
        Setting::Reads { namespace: "*x*", schema: "X" },
        Setting::Needs { schema: "X*", remedy: "the feature `x`" },
    ];
    assert_eq!(settings_of(&schema), expected);
}
