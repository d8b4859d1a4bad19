//! Holds the names and positions that the crate uses against every release that is built in.

use std::path::Path;

use express_runtime::reflect::{AttributeInfo, EntityInfo, TypeInfo, TypeKind};
use express_runtime::{ReferencePath, Schema};
use ifc_schema::AnyModel;
use ifc_schema::vocabulary::{self, Attribute, Release, path, position, spelling};

fn release_of(schema: &Schema) -> Release {
    match schema.name() {
        _ if schema.is_partial() => Release::Spatial,
        "IFC2X3" => Release::Ifc2x3,
        "IFC4" => Release::Ifc4,
        "IFC4X3_ADD2" => Release::Ifc4x3,
        other => panic!("add {other} to `vocabulary::Release`, and to the entries that it has"),
    }
}

fn official_schemas() -> impl Iterator<Item = &'static Schema> {
    AnyModel::SCHEMAS.iter().copied().filter(|schema| !schema.is_partial())
}

/// The disagreements between the vocabulary and the schemas, so that one run shows them all.
#[derive(Default)]
struct Slips(Vec<String>);

impl Slips {
    /// Asks each schema whether it has an entry, which it must if and only if its release is listed.
    fn check(&mut self, entry: &str, releases: &[Release], exists: impl Fn(&'static Schema) -> bool) {
        if releases.is_empty() {
            self.0.push(format!("{entry} is in no release"));
        }
        for &schema in AnyModel::SCHEMAS {
            let release = release_of(schema);
            match (releases.contains(&release), exists(schema)) {
                (true, false) => self.0.push(format!("{release:?} lacks {entry}")),
                (false, true) => self.0.push(format!("{release:?} has {entry}, which does not list it")),
                _ => {}
            }
        }
    }

    fn assert_none(self) {
        assert!(self.0.is_empty(), "{}", self.0.join("\n"));
    }
}

/// The runtime finds a name in any letter case, but some of the code compares names exactly.
fn find(schema: &'static Schema, attribute: &Attribute) -> Option<AttributeInfo> {
    schema.find_entity(attribute.entity)?.find_attribute(attribute.name).filter(|found| found.name() == attribute.name)
}

fn items(schema: &'static Schema, enumeration: &str) -> Vec<&'static str> {
    match schema.find_type(enumeration).map(TypeInfo::kind) {
        Some(TypeKind::Enumeration(items)) => items,
        _ => Vec::new(),
    }
}

/// The type itself or, for a select, its members at any depth.
fn alternatives(ty: TypeInfo) -> Vec<TypeInfo> {
    match ty.kind() {
        TypeKind::Select(members) => members.into_iter().flat_map(alternatives).collect(),
        _ => vec![ty],
    }
}

fn value_types(schema: &'static Schema) -> Vec<TypeInfo> {
    alternatives(schema.find_type("IfcValue").unwrap())
}

/// The entities of the official releases that can have instances. There are none if no release is built in.
fn concrete_entities() -> impl Iterator<Item = EntityInfo> {
    official_schemas().flat_map(Schema::entities).filter(|entity| !entity.is_abstract())
}

#[test]
fn entities_and_attributes_are_in_the_releases_that_they_list() {
    let mut slips = Slips::default();
    for entity in vocabulary::entities() {
        slips.check(entity.name, entity.releases, |schema| schema.entity_names().any(|name| name == entity.name));
        for attribute in entity.attributes {
            let entry = format!("{}.{}", attribute.entity, attribute.name);
            slips.check(&entry, attribute.releases, |schema| find(schema, attribute).is_some());
        }
    }
    slips.assert_none();
}

#[test]
fn types_and_items_are_in_the_releases_that_they_list() {
    let mut slips = Slips::default();
    for ty in vocabulary::TYPES {
        slips.check(ty.name, ty.releases, |schema| schema.find_type(ty.name).and_then(TypeInfo::name) == Some(ty.name));
        for item in ty.items {
            let entry = format!("{}.{}", ty.name, item.name);
            slips.check(&entry, item.releases, |schema| items(schema, ty.name).contains(&item.name));
        }
    }
    slips.assert_none();
}

#[test]
fn attributes_are_at_their_positions() {
    let mut slips = Slips::default();
    for position in position::ALL {
        for attribute in position.attributes {
            let entry = format!("{}.{} at {}", attribute.entity, attribute.name, position.index);
            let is_there = |schema| find(schema, attribute).and_then(AttributeInfo::position) == Some(position.index);
            slips.check(&entry, attribute.releases, is_there);
        }
    }
    slips.assert_none();
}

#[test]
fn paths_are_accepted_by_the_releases_that_they_list() {
    let mut slips = Slips::default();
    for path in path::ALL {
        for entity in [vocabulary::IfcZone, vocabulary::IfcSystem] {
            let text = format!("{entity}{}", path.steps);
            slips.check(&text, path.releases, |schema| ReferencePath::parse(schema, &text).is_ok());
        }
    }
    slips.assert_none();
}

#[test]
fn the_name_of_an_opaque_instance_tells_what_the_schema_would() {
    let is_opaque = |entity: &EntityInfo| ifc_schema::spatial::SCHEMA.find_entity(entity.name()).is_none();
    for entity in concrete_entities().filter(is_opaque) {
        let name = entity.name().to_ascii_uppercase();
        assert_eq!(spelling::is_material_set(&name), entity.is_a("IfcMaterialProperties"), "{entity}");
        if entity.is_a("IfcRoot") {
            assert_eq!(spelling::is_relationship(&name), entity.is_a("IfcRelationship"), "{entity}");
            assert_eq!(spelling::is_type(&name), entity.is_a("IfcTypeObject"), "{entity}");
        }
    }
}

#[test]
fn each_measure_has_a_kind_of_unit_that_the_schema_knows() {
    for &schema in AnyModel::SCHEMAS {
        let mut kinds = items(schema, "IfcUnitEnum");
        kinds.extend(items(schema, "IfcDerivedUnitEnum"));
        kinds.push(spelling::MONETARY_UNIT);
        for measure in value_types(schema) {
            if let Some(kind) = spelling::unit_kind(measure.name().unwrap()) {
                assert!(kinds.contains(&kind.as_str()), "{}: {measure} has {kind}", schema.name());
            }
        }
    }
}

#[test]
fn the_name_of_a_measure_tells_what_it_is_defined_as() {
    let of_quantities = ["Length", "Area", "Volume", "Mass", "Time", "Count", "Numeric"];
    for ty in AnyModel::SCHEMAS.iter().copied().flat_map(value_types) {
        let name = ty.name().unwrap();
        let defined_as = if let TypeKind::Defined(inner) = ty.kind() { inner.name() } else { None };
        for measure in of_quantities.map(|stem| format!("Ifc{stem}Measure")) {
            let is_measure = name == measure || defined_as == Some(&measure);
            assert_eq!(spelling::is_kind_of_measure(name, &measure), is_measure, "{name}");
        }
    }
}

#[test]
fn the_name_of_a_release_tells_its_age() {
    for schema in official_schemas() {
        let has_older_sets = schema.find_entity("IfcExtendedMaterialProperties").is_some();
        assert_eq!(spelling::is_before_ifc4(schema.name()), has_older_sets);
        for other in official_schemas() {
            let is_earlier = release_of(schema) < release_of(other);
            assert_eq!(spelling::is_earlier_release(schema.name(), other.name()), is_earlier);
        }
    }
}

/// `merge` takes the first list of a relationship for its members, and `extract` lets any single end bring a type.
#[test]
fn relationships_have_the_form_that_the_edits_expect() {
    let other_lists = ["RelatingPriorities", "RealizingElements", "OverridingProperties"];
    let can_be_type = |ty: TypeInfo| match ty.kind() {
        TypeKind::Entity(entity) => entity.is_a("IfcTypeObject") || entity.name() == "IfcObjectDefinition",
        _ => false,
    };
    for entity in concrete_entities().filter(|entity| entity.is_a("IfcRelationship")) {
        for attribute in entity.attributes().filter(|attribute| attribute.position().is_some()) {
            let name = attribute.name();
            if matches!(attribute.value_type().base().kind(), TypeKind::Aggregate { .. }) {
                assert!(name.starts_with("Related") || other_lists.contains(&name), "{entity}.{name}");
            } else if alternatives(attribute.value_type()).into_iter().any(can_be_type) {
                assert!(name.starts_with("Relating"), "{entity}.{name}");
            }
        }
    }
}

#[test]
fn no_code_outside_the_vocabulary_spells_a_name_in_a_string() {
    let mut pending = vec![Path::new("src").to_owned()];
    while let Some(path) = pending.pop() {
        if path.ends_with("generated") || path.ends_with("vocabulary") {
            continue;
        }
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
                // The command, and the codes of three normative rules, are no names of a schema.
                let is_no_name = line.contains("\"ifc\"") || line.contains("rule(\"IFC1");
                assert!(!line.to_ascii_lowercase().contains("\"ifc") || is_no_name, "{path:?}: {line}");
            }
        }
    }
}
