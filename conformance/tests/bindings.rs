//! The conveniences of generated types.

use std::collections::HashSet;

use conformance::cases::{accept_names_generated as names, accept_use_whole as extension};
use conformance::workshop::*;
use conformance::{file, open};
use express_runtime::reflect::{AttributeKind, TypeKind};
use express_runtime::{ErrorKind, Instance};

const PARTS: &str = "#3=BOLT('m4',$,4);\n#1=(BOLT(5)PAINTED(.MATT.)PART('m5',2.));\n#2=PART('odd',$);\n";

#[test]
fn views_compare_by_instance_and_serialise_with_names() {
    let model = open(PARTS);
    let mut parts: Vec<_> =
        model.all::<Part>().chain(model.all::<Part>()).collect::<HashSet<_>>().into_iter().collect();
    parts.sort();
    assert_eq!(parts.iter().map(|&it| Instance::from(it).number()).collect::<Vec<_>>(), [1, 2, 3]);
    assert_eq!(
        serde_json::to_string(&parts[2]).unwrap(),
        r#"{"id":3,"type":"bolt","attributes":{"name":"m4","weight":null,"diameter":4}}"#
    );
}

#[test]
fn a_complex_instance_is_its_first_subtype_and_an_entity_itself_is_the_last_variant() {
    let model = open(PARTS);
    let kind = |number| subtypes::Part::from(model.find::<Part>(number).unwrap());
    assert!(matches!((kind(1), kind(2)), (subtypes::Part::Bolt(_), subtypes::Part::Part(_))));
}

#[test]
fn a_select_converts_and_shows_its_member() {
    let model = open(PARTS);
    let readings: [Reading; 3] =
        [Mass(2.5).into(), Caption::from("a").into(), model.find::<Part>(3).unwrap().to_id().into()];
    assert_eq!(readings.each_ref().map(Reading::to_string), ["2.5", "a", "#3"]);
    assert_eq!(format!("{:?}", readings[0].clone()), "Mass(Mass(2.5))");
    assert_eq!(readings.each_ref().map(Reading::as_f64), [Some(2.5), None, None]);
    assert_eq!(readings[2].as_view::<Bolt>(&model).unwrap().diameter(), Ok(4));
    assert!(readings[2].as_view::<Painted>(&model).is_none());
    assert!("glos".parse::<Finish>().unwrap_err().to_string().contains("GLOSS"));
}

#[test]
fn a_struct_that_does_not_fit_names_its_field() {
    let model = open("#1=BOLT('m4',1.,'wide');\n");
    let error = model.read(model.find::<Bolt>(1).unwrap().to_id()).unwrap_err();
    assert!(error.to_string().contains("diameter: expected INTEGER"), "{error}");
    let bolt = Bolt::new("m4".into(), 4);
    assert_eq!(format!("{:?}", bolt.clone()), r#"Bolt { name: Caption("m4"), weight: None, diameter: 4 }"#);
}

#[test]
fn an_update_fills_up_a_short_record() {
    let mut model = open("#1=SAMPLE(1,2.,'t',\"0\",.T.,());\n");
    model.update(model.find::<Sample>(1).unwrap().to_id(), |sample| sample.whole = 2).unwrap();
    assert_eq!(model.instance(1).unwrap().values().len(), 7);
    assert!(model.validate().is_valid());
}

#[test]
fn reflection_describes_an_entity() {
    let assembly = SCHEMA.find_entity("ASSEMBLY").unwrap();
    let kinds: Vec<_> = assembly.attributes().map(|it| (it.name(), it.kind())).collect();
    assert!(kinds.contains(&("used_by", AttributeKind::Inverse)) && kinds.contains(&("spare", AttributeKind::Derived)));
    assert!(matches!(assembly.find_attribute("weight").unwrap().value_type().base().kind(), TypeKind::Real));
    assert_eq!(Model::new().insert_by_name("bolt", [("diamter", 4.into())]).unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn an_attribute_keeps_its_name_against_a_trait_method() {
    let model = names::Model::from_bytes(file("NAMES_GENERATED", "#1=HANDLE(1,2,3,.A_L_L.);\n")).unwrap();
    let handle = model.all::<names::Handle>().next().unwrap();
    assert_eq!([handle.cmp(), handle.max(), handle.hash()], [Ok(1), Ok(2), Ok(3)]);
    assert_eq!(names::Reach::ALL.len(), 3);
}

#[test]
fn a_schema_opens_the_files_of_one_that_it_uses_whole() {
    let model = extension::Model::from_bytes(file("CORE", "#1=ROOM();\n")).unwrap();
    assert_eq!(model.all::<extension::Room>().count(), 1);
    assert!(model.validate().findings().is_empty());
}
