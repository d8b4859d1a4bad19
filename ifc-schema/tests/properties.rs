//! Properties and units. The answers are the same with the embedded schema and with the release.

use ifc_schema::{UntypedModel, properties, structure};

fn rows(model: &UntypedModel, number: u64) -> Vec<(&str, Option<f64>, bool)> {
    let rounded = |value: f64| (value * 1e6).round() / 1e6;
    let mut rows: Vec<_> = properties::of(model.instance(number).unwrap())
        .map(|it| (it.name(), it.in_si().map(rounded), it.is_inherited()))
        .collect();
    rows.sort_by_key(|row| row.0);
    rows
}

#[test]
fn own_properties_override_those_of_the_type_and_an_unknown_unit_is_no_guess() {
    let model = ifc_schema::open("tests/data/office.ifc").unwrap();
    assert_eq!(rows(&model, 20), [("Face", Some(9.290304), false), ("Mass", None, true), ("Width", Some(0.25), false)]);
    let walls = model.instances_of("IfcWall").map(|wall| structure::storey(wall).and_then(structure::name));
    assert_eq!(walls.collect::<Vec<_>>(), [Some("Ground"), Some("First")]);
}

#[test]
fn setting_a_property_leaves_a_shared_set_alone() {
    let mut model = ifc_schema::open("tests/data/office.ifc").unwrap();
    properties::set(&mut model, 21, "Common", "Width", 300.0.into()).unwrap();
    assert_eq!((rows(&model, 20)[2], rows(&model, 21)[1]), (("Width", Some(0.25), false), ("Width", Some(0.3), false)));
    assert!(model.validate().is_valid(), "{}", model.validate());
    let count = model.len();
    assert!(properties::set(&mut model, 20, "Sizes", "Face", "large".into()).is_err());
    assert_eq!(model.len(), count);
}

#[test]
fn an_overriding_relationship_counts_for_its_objects() {
    let text = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
                FILE_SCHEMA(('IFC2X3'));ENDSEC;DATA;\
                #1=IFCSPACE('0000000000000000000001',$,$,$,$,$,$,$,.ELEMENT.,.INTERNAL.,$);\
                #2=IFCPROPERTYSINGLEVALUE('Use',$,IFCLABEL('office'),$);\
                #3=IFCPROPERTYSINGLEVALUE('Use',$,IFCLABEL('store'),$);\
                #4=IFCPROPERTYSET('0000000000000000000004',$,'Rooms',$,(#2));\
                #5=IFCRELOVERRIDESPROPERTIES('0000000000000000000005',$,$,$,(#1),#4,(#3));ENDSEC;END-ISO-10303-21;";
    let model = ifc_schema::AnyModel::from_bytes(text, &Default::default()).unwrap();
    let values: Vec<_> = properties::of(model.instance(1).unwrap()).map(|it| it.value().as_str()).collect();
    assert_eq!(values, [Some("store")]);
}

fn model_of(records: &str) -> ifc_schema::AnyModel {
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('IFC4'));ENDSEC;DATA;#1=IFCSPACE('0000000000000000000001',$,$,$,$,$,$,$,$,$,$);{records}\
         #9=IFCRELDEFINESBYPROPERTIES('0000000000000000000009',$,$,$,(#1),#2);ENDSEC;END-ISO-10303-21;"
    );
    ifc_schema::AnyModel::from_bytes(text, &Default::default()).unwrap()
}

#[test]
fn a_temperature_in_si_counts_from_absolute_zero() {
    let model = model_of(
        "#2=IFCPROPERTYSET('0000000000000000000002',$,'Air',$,(#3));\
         #3=IFCPROPERTYSINGLEVALUE('Warmth',$,IFCTHERMODYNAMICTEMPERATUREMEASURE(20.),#4);\
         #4=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);",
    );
    assert_eq!(rows(&model, 1), [("Warmth", Some(293.15), false)]);
}

#[test]
#[cfg(feature = "ifc4")]
fn the_attributes_of_a_predefined_set_are_its_properties() {
    let model = model_of("#2=IFCDOORLININGPROPERTIES('0000000000000000000002',$,$,$,0.2,$,$,$,$,$,$,$,$,$,$,$,$);");
    assert_eq!(rows(&model, 1).iter().map(|row| row.0).collect::<Vec<_>>(), ["LiningDepth"]);
}

#[test]
fn one_body_serves_the_release_of_the_model() {
    let count = ifc_schema::with_release!(&model_of(""), (model, ifc) => model.all::<ifc::IfcSpace>().count());
    assert_eq!(count, 1);
}
