//! What a merge does about units and places. The laws that hold for every model are in `laws/`.
#![cfg(feature = "ifc4")]

use ifc_schema::edit::{self, Merged};
use ifc_schema::{AnyModel, Error, ReadOptions};

/// A project in metres, or with `prefix`. `@` in `records` stands for a GlobalId and an owner history.
fn model(prefix: &str, records: &str) -> AnyModel {
    let records = format!(
        "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);\
         #3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#2,$);#4=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);\
         #5=IFCUNITASSIGNMENT((#4));#6=IFCPROJECT(@,'P',$,$,$,$,(#3),#5);{records}"
    );
    let pieces = (1..).zip(records.split_inclusive('@'));
    let records: String = pieces.map(|(id, it)| it.replace('@', &format!("'{id:022}',$"))).collect();
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('IFC4'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
    );
    AnyModel::from_bytes(text, &ReadOptions::new()).unwrap()
}

fn on_map(zone: &str, east: u32, scale: &str) -> String {
    format!("#7=IFCPROJECTEDCRS('UTM',$,$,$,$,'{zone}',#4);#8=IFCMAPCONVERSION(#3,#7,{east}.,0.,0.,$,$,{scale});")
}

fn merged(mut first: AnyModel, other: &AnyModel) -> Result<(String, Merged), Error> {
    let report = edit::merge_with_report(&mut first, other)?;
    Ok((first.instances().map(|it| it.to_string()).collect(), report))
}

#[test]
fn another_zone_or_scale_is_refused() {
    for (other, cause) in [(on_map("33N", 0, "$"), "MapZone"), (on_map("32N", 0, "2."), "scales")] {
        let error = merged(model("$", &on_map("32N", 0, "$")), &model("$", &other)).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_shape_without_a_placement_moves_with_its_model() {
    let shape = "#10=IFCSHAPEREPRESENTATION(#3,'Body','Point',(#1));#11=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));\
                 #12=IFCANNOTATION(@,$,$,$,$,#11);";
    let mut first = model("$", &on_map("32N", 100, "$"));
    edit::merge(&mut first, &model("$", &(on_map("32N", 130, "$") + shape))).unwrap();
    let path = ["ObjectPlacement", "RelativePlacement", "Location"];
    let start = first.instances_of("IfcAnnotation").next().unwrap();
    let point = path.iter().fold(start, |it, step| it.attribute(step).unwrap().as_instance().unwrap());
    assert!(point.to_string().contains("(30.,0.,0.)"), "{point}");
}

#[test]
fn a_column_with_a_unit_keeps_its_numbers_and_the_others_are_converted() {
    let table = "#10=IFCTABLEROW((IFCLENGTHMEASURE(3000.),IFCLENGTHMEASURE(5.)),.F.);#11=IFCTABLECOLUMN($,$,$,$,$);\
                 #12=IFCTABLECOLUMN($,$,$,#4,$);#13=IFCTABLE($,(#10),(#11,#12));";
    let (text, _) = merged(model("$", ""), &model(".MILLI.", table)).unwrap();
    assert!(text.contains("(IFCLENGTHMEASURE(3.),IFCLENGTHMEASURE(5.))"), "{text}");
}

#[test]
fn an_object_of_both_models_gains_the_properties_that_it_lacked() {
    let wall = |name: &str| {
        let records = format!(
            "#10=IFCWALL(@,$,$,$,$,$,$,$);#11=IFCPROPERTYSINGLEVALUE('{name}',$,$,$);\
             #12=IFCPROPERTYSET(@,'Common',$,(#11));#13=IFCRELDEFINESBYPROPERTIES(@,$,$,(#10),#12);"
        );
        model("$", &records)
    };
    let (text, report) = merged(wall("Fire"), &wall("Sound")).unwrap();
    assert!(text.contains("'Common',$,(#11,#14))") && text.contains("#14=IFCPROPERTYSINGLEVALUE('Sound'"), "{text}");
    assert_eq!(report.conflicts(), []);
}

#[test]
fn another_latitude_is_a_conflict() {
    let site = |north: u8| model("$", &format!("#10=IFCSITE(@,$,$,$,$,$,$,$,({north},0,0),(11,0,0),$,$,$);"));
    let (_, report) = merged(site(48), &site(52)).unwrap();
    assert!(report.conflicts()[0].to_string().contains("latitude 52.00000"), "{report:?}");
}
