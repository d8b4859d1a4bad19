//! What a merge does about units and places. The laws that hold for every model are in `laws/`.
#![cfg(feature = "ifc4")]

use ifc_schema::edit::{self, Merged};
use ifc_schema::{AnyModel, Error, ReadOptions};

/// A project in metres, or with `prefix`. `@` in `records` stands for a GlobalId and an owner history.
fn model(prefix: &str, records: &str) -> AnyModel {
    model_of("IFC4", prefix, records)
}

fn model_of(schema: &str, prefix: &str, records: &str) -> AnyModel {
    let records = format!(
        "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);\
         #3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#2,$);#4=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);\
         #5=IFCUNITASSIGNMENT((#4));#6=IFCPROJECT(@,'P',$,$,$,$,(#3),#5);{records}"
    );
    let pieces = (1..).zip(records.split_inclusive('@'));
    let records: String = pieces.map(|(id, it)| it.replace('@', &format!("'{id:022}',$"))).collect();
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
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

#[test]
fn the_description_of_a_reference_system_is_reported_and_never_refused() {
    let described = model("$", &on_map("32N", 0, "$").replace("'UTM',$", "'UTM','Survey'"));
    let (_, report) = merged(model("$", &on_map("32N", 0, "$")), &described).unwrap();
    assert!(report.conflicts()[0].to_string().contains("Survey"), "{report:?}");
}

/// Merges a model of `records` into one of `usual`. In both, #20 is a unit of the project.
fn merged_with_unit(schema: &str, usual: &str, records: &str) -> String {
    let with_unit = |records: &str| {
        let mut model = model_of(schema, "$", records);
        let unit = model.instance(20).unwrap().into();
        model.append_value(5, "Units", unit).unwrap();
        model
    };
    merged(with_unit(usual), &with_unit(records)).unwrap().0
}

#[test]
fn the_angles_that_trim_a_circle_are_converted() {
    let radian = |number: u32| format!("#{number}=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);");
    let arc = "#20=IFCCONVERSIONBASEDUNIT(#22,.PLANEANGLEUNIT.,'HALF',#23);#22=IFCDIMENSIONALEXPONENTS(0,0,0,0,0,0,0);\
               #23=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(0.5),#21);#30=IFCCIRCLE(#2,1.);\
               #31=IFCTRIMMEDCURVE(#30,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(3.)),.T.,.PARAMETER.);";
    let text = merged_with_unit("IFC4", &radian(20), &(radian(21) + arc));
    assert!(text.contains("IFCPARAMETERVALUE(1.5)"), "{text}");
}

#[test]
#[cfg(feature = "ifc2x3")]
fn a_fixed_support_stays_fixed_in_other_units() {
    let stiffness = |prefix: &str| {
        format!(
            "#20=IFCDERIVEDUNIT((#22,#23),.LINEARSTIFFNESSUNIT.,$);#21=IFCSIUNIT(*,.FORCEUNIT.,{prefix},.NEWTON.);\
             #22=IFCDERIVEDUNITELEMENT(#21,1);#23=IFCDERIVEDUNITELEMENT(#4,-1);"
        )
    };
    let support = "#30=IFCBOUNDARYNODECONDITION($,-1.,5.,$,$,$,$);";
    let text = merged_with_unit("IFC2X3", &stiffness("$"), &(stiffness(".KILO.") + support));
    assert!(text.contains("($,-1.,5000.,"), "{text}");
}

#[test]
fn a_map_without_a_unit_has_that_of_its_model() {
    let without_unit = |east| on_map("32N", east, "$").replace(",#4)", ",$)");
    let point = "#10=IFCLOCALPLACEMENT($,#2);#11=IFCANNOTATION(@,$,$,$,#10,$);";
    let other = model(".MILLI.", &(without_unit(130_000) + point));
    let (text, report) = merged(model("$", &without_unit(100)), &other).unwrap();
    assert!(text.contains("(30.,0.,0.)"), "{text}");
    assert!(report.conflicts().iter().any(|it| it.to_string().contains("MapUnit")), "{report:?}");
}
