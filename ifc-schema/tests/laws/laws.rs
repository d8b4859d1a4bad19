//! The three laws of the edits: nothing vanishes, new errors are told, and a failure changes nothing.
//!
//! Each text of a generated model is a mark that no other value has, so a test can ask where it went.

use std::collections::{BTreeSet, HashSet};

use express_runtime::{FindingKind, Instance, InstanceId, Schema, UntypedModel, ValidateOptions, Value};
use ifc_schema::edit::{self, GapKind};

use super::buildings::{WALL_LENGTH, building, revised};

pub fn remove(schema: &'static Schema, seeds: u64) {
    let mut done = 0;
    for seed in 0..seeds {
        let before = building(schema, seed, "EUR");
        for chosen in some_objects(&before, seed) {
            let case = format!("{}, seed {seed}, {chosen:?}", schema.name());
            let mut model = before.clone();
            let Ok((removed, told)) = edit::remove_anyway(&mut model, [chosen]) else {
                assert_eq!(records(&model), records(&before), "{case}: a failure has changed the model");
                continue;
            };
            done += 1;
            assert!(removed.contains(&chosen.into()), "{case}");
            for old in before.instances() {
                assert_eq!(model.instance(old.number()).is_none(), removed.contains(&old.into()), "{case}: {old:?}");
            }
            assert_values_stay(&before, &model, &case);
            assert_errors_are_told(&[&before], &model, told.len(), &case);
            // The plain function refuses what the other tells of.
            let mut again = before.clone();
            assert_eq!(edit::remove(&mut again, [chosen]).is_ok(), told.is_empty(), "{case}");
            assert_eq!(records(&again), records(if told.is_empty() { &model } else { &before }), "{case}");
        }
        let mut model = before.clone();
        let mixed = ["IfcWall", "IfcProject"].map(|entity| before.instances_of(entity).next().unwrap());
        assert!(edit::remove(&mut model, mixed).is_err());
        assert_eq!(records(&model), records(&before));
    }
    assert!(done > seeds, "most removals are refused");
}

pub fn extract(schema: &'static Schema, seeds: u64) {
    for seed in 0..seeds {
        let whole = building(schema, seed, "EUR");
        for chosen in some_objects(&whole, seed) {
            let case = format!("{}, seed {seed}, {chosen:?}", schema.name());
            let (part, told) = edit::extract_anyway(&whole, [chosen]).unwrap();
            assert_eq!(properties(part.instance(chosen.number()).unwrap()), properties(chosen), "{case}");
            assert_values_stay(&whole, &part, &case);
            assert_errors_are_told(&[&whole], &part, told.len(), &case);
        }
    }
}

pub fn merge(schema: &'static Schema, seeds: u64) {
    let mut done = 0;
    for seed in 0..seeds {
        let case = format!("{}, seed {seed}", schema.name());
        let first = building(schema, seed, "EUR");
        let mut model = first.clone();
        let merged = edit::merge_with_report(&mut model, &first).unwrap();
        assert!(merged.conflicts().is_empty(), "{case}: {}", merged.conflicts()[0]);
        assert_eq!(records(&model), records(&first), "{case}: it is not itself");

        assert!(edit::merge(&mut model, &building(schema, seed + 100, "CHF")).is_err(), "{case}: two currencies");
        assert_eq!(records(&model), records(&first), "{case}: a failure has changed the model");

        for other in [building(schema, seed + 201, "EUR"), revised(&first, seed + 300)] {
            done += u64::from(merge_pair(&first, &other, &case));
        }
    }
    assert!(done > seeds, "most merges are refused");
}

/// Tells whether the models could be merged.
fn merge_pair(first: &UntypedModel, other: &UntypedModel, case: &str) -> bool {
    let mut model = first.clone();
    let Ok(merged) = edit::merge_with_report(&mut model, other) else {
        assert_eq!(records(&model), records(first), "{case}: a failure has changed the model");
        return false;
    };
    let told: Vec<_> = merged.conflicts().iter().map(ToString::to_string).chain(merged.notes().to_vec()).collect();
    let kept: HashSet<_> = model.instances().flat_map(marks).collect();
    // The second project and its contexts are those of the first from now on.
    let is_frame = |it: &Instance| it.is_a("IfcProject") || it.is_a("IfcRepresentationContext");
    for old in first.instances().chain(other.instances().filter(|it| !is_frame(it))) {
        for mark in marks(old) {
            // What has served only a thing that has given way is told by its entity.
            let is_counted = |line: &String| line.starts_with("not copied") && line.contains(old.entity_name());
            let may_give_way = !old.is_a("IfcRoot") || !merged.conflicts().is_empty();
            let is_told = told.iter().any(|line| line.contains(mark) || (may_give_way && is_counted(line)));
            assert!(kept.contains(mark) || is_told, "{case}: {mark} of {old} is lost; {told:#?}");
        }
    }
    for wall in model.instances_of("IfcWall") {
        for length in ifc_schema::properties::of(wall).filter(|property| property.name() == "Length") {
            assert!((length.in_si().unwrap() - WALL_LENGTH).abs() < 1e-9, "{case}: {wall:?} has another length");
        }
    }
    if first.validate().is_valid() && other.validate().is_valid() {
        assert!(merged.new_errors().is_empty(), "{case}: {}", merged.new_errors()[0]);
    }
    assert_errors_are_told(&[first, other], &model, merged.new_errors().len(), case);
    true
}

pub fn convert(old: &'static Schema, new: &'static Schema, seeds: u64) {
    for seed in 0..seeds {
        let case = format!("{} to {}, seed {seed}", old.name(), new.name());
        let before = building(old, seed, "EUR");
        let (after, gaps) = edit::convert_to(&before, new).unwrap();
        let is_loss = |kind| matches!(kind, GapKind::NoPlace | GapKind::Replaced | GapKind::Changed);
        for old in before.instances() {
            let told = gaps.iter().filter(|gap| is_loss(gap.kind()) && gap.instances().contains(&old.number()));
            let told: Vec<_> = told.map(|gap| gap.name().rsplit('.').next().unwrap()).collect();
            let Some(new) = after.instance(old.number()) else {
                assert!(told.contains(&old.entity_name()), "{case}: {old} is lost");
                continue;
            };
            let kept: HashSet<_> = new.values().flat_map(|(_, value)| leaves(&value)).collect();
            for (name, value) in old.values().filter(|(name, _)| !told.contains(&name.unwrap())) {
                // What was written in place of an instance is told of that instance.
                let is_gone = |leaf: &String| {
                    leaf.strip_prefix('#').is_some_and(|it| after.instance(it.parse().unwrap()).is_none())
                };
                let lost: Vec<_> = leaves(&value).into_iter().filter(|it| !kept.contains(it) && !is_gone(it)).collect();
                assert!(lost.is_empty(), "{case}: {name:?} of {old} has lost {lost:?} in {new}");
            }
        }
        let told = gaps.iter().filter(|gap| matches!(gap.kind(), GapKind::Missing | GapKind::Invalid));
        assert_errors_are_told(&[&before], &after, told.count(), &case);
    }
}

/// A wall, a storey, and two objects or types of any kind.
fn some_objects(model: &UntypedModel, seed: u64) -> Vec<Instance<'_>> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let entities = ["IfcWall", "IfcBuildingStorey", "IfcObjectDefinition", "IfcObjectDefinition"];
    entities.map(|entity| rng.choice(model.instances_of(entity).collect::<Vec<_>>()).unwrap()).to_vec()
}

/// Each instance of both models has lost nothing but references to what has gone, and has gained nothing.
fn assert_values_stay(before: &UntypedModel, after: &UntypedModel, case: &str) {
    // A placement may have been composed with one that has gone.
    for new in after.instances().filter(|it| !it.is_a("IfcLocalPlacement")) {
        let Some(old) = before.instance(new.number()) else { continue };
        let is_there =
            |leaf: &String| leaf.strip_prefix('#').is_none_or(|it| after.instance(it.parse().unwrap()).is_some());
        let expected: Vec<_> = old.values().flat_map(|(_, value)| leaves(&value)).filter(is_there).collect();
        assert_eq!(new.values().flat_map(|(_, value)| leaves(&value)).collect::<Vec<_>>(), expected, "{case}: {old}");
    }
    for wall in after.instances_of("IfcWall") {
        assert_eq!(offset(wall), offset(before.instance(wall.number()).unwrap()), "{case}: {wall:?} has moved");
    }
}

/// The sum of the first coordinates along the placements of a product, none of which is turned.
fn offset(product: Instance) -> f64 {
    let get = |instance: Instance<'_>, name| instance.attribute(name).ok()?.as_instance().map(InstanceId::from);
    let follow = |instance, name| product.model().instance(get(instance, name)?.number());
    let chain = std::iter::successors(follow(product, "ObjectPlacement"), |&it| follow(it, "PlacementRelTo"));
    let points = chain.filter_map(|it| follow(follow(it, "RelativePlacement")?, "Location"));
    points.filter_map(|it| it.attribute("Coordinates").ok()?.into_elements().first()?.as_f64()).sum()
}

/// If the result has more errors of some kind than the inputs together, the edit must have told of some.
fn assert_errors_are_told(inputs: &[&UntypedModel], result: &UntypedModel, told: usize, case: &str) {
    let kinds = |model: &UntypedModel| -> Vec<FindingKind> {
        model.validate_with(ValidateOptions::new().max_findings(usize::MAX)).errors().map(|it| it.kind()).collect()
    };
    let (had, has): (Vec<_>, _) = (inputs.iter().flat_map(|model| kinds(model)).collect(), kinds(result));
    let count = |all: &[FindingKind], kind| all.iter().filter(|&&it| it == kind).count();
    let has_more = has.iter().any(|&kind| count(&has, kind) > count(&had, kind));
    assert!(!has_more || told > 0, "{case}: new errors are not told");
    assert!(told == 0 || !has.is_empty(), "{case}: errors are told that are not there");
}

fn records(model: &UntypedModel) -> Vec<String> {
    model.instances().map(|instance| instance.to_string()).collect()
}

fn properties(thing: Instance) -> BTreeSet<String> {
    ifc_schema::properties::of(thing).map(|it| format!("{} {:?}", it.name(), it.in_si())).collect()
}

fn marks(instance: Instance<'_>) -> Vec<&str> {
    fn in_value<'m>(value: &Value<'m>) -> Vec<&'m str> {
        match value.untyped() {
            Value::List(elements) => elements.iter().flat_map(in_value).collect(),
            Value::Text(text) if text.starts_with("mark") => vec![text],
            _ => Vec::new(),
        }
    }
    instance.values().flat_map(|(_, value)| in_value(&value)).collect()
}

/// The simple values and references in a value, as text that is the same for an item and a string, and for 1 and 1.0.
fn leaves(value: &Value) -> Vec<String> {
    match value.untyped() {
        Value::Unset | Value::Derived => Vec::new(),
        Value::List(elements) => elements.iter().flat_map(leaves).collect(),
        Value::Instance(target) => vec![format!("#{}", target.number())],
        Value::Text(text) | Value::Enumeration(text) => vec![(*text).to_owned()],
        other => vec![other.as_f64().map_or_else(|| other.to_string(), |number| number.to_string())],
    }
}
