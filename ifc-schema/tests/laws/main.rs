//! The laws of the edits, on generated models of each release that is built in.
//!
//! The package `conformance` holds the same laws on a small schema, and so needs no release.

mod buildings;
mod laws;
mod samples;
mod walk;

use express_runtime::Schema;
use ifc_schema::AnyModel;

const SEEDS: u64 = 6;

fn releases() -> Vec<&'static Schema> {
    AnyModel::SCHEMAS.iter().copied().filter(|schema| !schema.is_partial()).collect()
}

/// Each release with each later one.
fn pairs() -> Vec<(&'static Schema, &'static Schema)> {
    let all = releases().into_iter().flat_map(|old| releases().into_iter().map(move |new| (old, new)));
    all.filter(|(old, new)| ifc_schema::vocabulary::spelling::is_earlier_release(old.name(), new.name())).collect()
}

#[test]
fn remove_keeps_the_laws() {
    for schema in releases() {
        laws::remove(schema, SEEDS);
    }
}

#[test]
fn extract_keeps_the_laws() {
    for schema in releases() {
        laws::extract(schema, SEEDS);
    }
}

#[test]
fn merge_keeps_the_laws() {
    for schema in releases() {
        laws::merge(schema, SEEDS);
    }
}

#[test]
fn convert_keeps_the_laws() {
    for (old, new) in pairs() {
        laws::convert(old, new, SEEDS);
    }
}

#[test]
fn a_conversion_loses_only_what_is_listed() {
    let listed = include_str!("../conversion-losses.txt").lines().filter(|it| !it.is_empty() && !it.starts_with('#'));
    let listed: std::collections::BTreeSet<_> = listed.map(str::to_owned).collect();
    let lost: std::collections::BTreeSet<_> =
        pairs().into_iter().flat_map(|(old, new)| walk::losses(old, new)).collect();
    let unlisted: Vec<_> = lost.difference(&listed).map(String::as_str).collect();
    assert!(unlisted.is_empty(), "map these in `vocabulary::renames`, or list them:\n{}", unlisted.join("\n"));
    if releases().len() == AnyModel::RELEASES.len() {
        let kept: Vec<_> = listed.difference(&lost).collect();
        assert!(kept.is_empty(), "these are listed, and are not lost: {kept:?}");
    }
}
