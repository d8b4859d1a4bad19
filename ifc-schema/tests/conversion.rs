//! What a conversion says in the later release's way. The laws that hold for every model are in `laws/`.
#![cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3"))]

use ifc_schema::edit::{self, GapKind};
use ifc_schema::{AnyModel, ReadOptions};

/// Converts records to IFC 4.3, where `@` stands for a GlobalId and an owner history. Gives the new ones.
fn converted(schema: &str, records: &str) -> (String, Vec<edit::Gap>) {
    let records: String =
        (1..).zip(records.split_inclusive('@')).map(|(id, it)| it.replace('@', &format!("'{id:022}',$"))).collect();
    let text = format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;"
    );
    let model = AnyModel::from_bytes(text, &ReadOptions::new()).unwrap();
    let (later, gaps) = edit::convert(&model, "IFC4X3_ADD2").unwrap();
    (later.instances().map(|it| it.to_string()).collect(), gaps)
}

#[track_caller]
fn assert_becomes(records: &str, wanted: &[&str]) {
    let (text, gaps) = converted("IFC2X3", records);
    for part in wanted {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    assert!(gaps.iter().all(|gap| gap.kind() != GapKind::NoPlace), "{gaps:?}");
}

#[test]
fn a_fixed_support_stays_fixed() {
    let wanted = "($,IFCBOOLEAN(.T.),IFCLINEARSTIFFNESSMEASURE(5.),$,IFCBOOLEAN(.T.),$,$)";
    assert_becomes("#1=IFCBOUNDARYNODECONDITION($,-1.,5.,$,-1.,$,$);", &[wanted]);
}

#[test]
fn a_loop_keeps_its_repeated_points_and_a_curve_gets_its_knots() {
    let records = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCCARTESIANPOINT((1.,0.));#3=IFCPOLYLOOP((#1,#2,#1,#2));\
                   #4=IFCBEZIERCURVE(2,(#1,#2,#1,#2,#1),.UNSPECIFIED.,.F.,.F.);";
    assert_becomes(records, &["IFCPOLYLOOP((#1,#2,#1,#2))", "(3,2,3),(0.,1.,2.),.PIECEWISE_BEZIER_KNOTS.)"]);
}

#[test]
fn a_missing_coordinate_keeps_its_place() {
    assert!(converted("IFC2X3", "#1=IFCCARTESIANPOINT((1.,$,3.));").0.contains("(1.,$,3.)"));
}

#[test]
fn a_solid_with_voids_is_still_a_brep() {
    let records =
        "#1=IFCCLOSEDSHELL($);#2=IFCFACETEDBREPWITHVOIDS(#1,(#1));#3=IFCSHAPEREPRESENTATION($,$,'Brep',(#2));";
    assert_becomes(records, &["'Brep'"]);
}

#[test]
fn a_predefined_set_becomes_properties() {
    let records = "#1=IFCMATERIAL('Brick');#2=IFCTHERMALMATERIALPROPERTIES(#1,840.,$,$,$);";
    let property = "#3=IFCPROPERTYSINGLEVALUE('SpecificHeatCapacity',$,IFCSPECIFICHEATCAPACITYMEASURE(840.),$)";
    assert_becomes(records, &[property, "('IfcThermalMaterialProperties',$,(#3),#1)"]);
}

#[test]
fn a_time_keeps_its_zone() {
    let records = "#1=IFCCOORDINATEDUNIVERSALTIMEOFFSET(0,30,.BEHIND.);#2=IFCLOCALTIME(8,5,$,#1,$);\
                   #3=IFCPROPERTYREFERENCEVALUE('Start',$,$,#2);";
    assert_becomes(records, &["#3=IFCPROPERTYSINGLEVALUE('Start',$,IFCTIME('08:05:00-00:30'),$)"]);
}

#[test]
fn times_become_durations() {
    let records = "#1=IFCTASK(@,'a',$,$,'1',$,$,.F.,$);#2=IFCTASK(@,'b',$,$,'2',$,$,.F.,$);\
                   #3=IFCRELSEQUENCE(@,$,$,#1,#2,5400.,.FINISH_START.);";
    assert_becomes(records, &["#1,#2,#4,", "#4=IFCLAGTIME($,$,$,IFCDURATION('PT1H30M'),.NOTDEFINED.)"]);
}

#[test]
fn an_item_that_is_gone_becomes_a_label_and_a_general_type_the_right_one() {
    let records = "#1=IFCTANKTYPE(@,'t',$,$,$,$,$,$,.SECTIONAL.);#2=IFCSTAIR(@,$,$,$,$,$,$,.NOTDEFINED.);\
                   #3=IFCTYPEPRODUCT(@,'s',$,$,$,$,$);#4=IFCRELDEFINESBYTYPE(@,$,$,(#2),#3);";
    assert_becomes(records, &["'SECTIONAL',.USERDEFINED.)", "#3=IFCSTAIRTYPE("]);
}

#[test]
fn two_sets_of_one_name_become_one_unless_they_disagree() {
    let with = |second: &str| {
        format!(
            "#1=IFCWALL(@,$,$,$,$,$,$);\
             #2=IFCPROPERTYSINGLEVALUE('a',$,IFCLABEL('x'),$);#3=IFCPROPERTYSINGLEVALUE('{second}',$,IFCLABEL('y'),$);\
             #4=IFCPROPERTYSET(@,'Data',$,(#2));#5=IFCPROPERTYSET(@,'Data',$,(#3));\
             #6=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#4);#7=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#5);"
        )
    };
    assert_becomes(&with("b"), &["'Data',$,(#2,#3))", "(#1),#8)"]);
    let (_, gaps) = converted("IFC2X3", &with("a"));
    let invalid: Vec<_> = gaps.iter().filter(|gap| gap.kind() == GapKind::Invalid).map(edit::Gap::name).collect();
    assert_eq!(invalid, ["IfcObject.UniquePropertySetNames"]);
}

#[test]
fn a_count_that_is_no_integer_becomes_a_number() {
    let (text, _) = converted("IFC4", "#1=IFCQUANTITYCOUNT('a',$,$,2.5,$);#2=IFCQUANTITYCOUNT('b',$,$,2.,$);");
    assert_eq!(text, "#1=IFCQUANTITYNUMBER('a',$,$,2.5,$);#2=IFCQUANTITYCOUNT('b',$,$,2,$);");
}
