//! Edits of a model's structure. They need the official releases.

use ifc_schema::{AnyModel, edit};

fn office() -> AnyModel {
    ifc_schema::open("tests/data/office.ifc").unwrap()
}

#[cfg(not(feature = "ifc4"))]
#[test]
fn without_the_release_an_edit_says_how_to_get_it() {
    assert!(edit::remove(&mut office(), [20]).unwrap_err().to_string().contains("expressc fetch ifc4`"));
}

#[cfg(feature = "ifc4")]
#[test]
fn a_wall_goes_with_what_only_it_uses() {
    let mut model = office();
    let removed: Vec<_> = edit::remove(&mut model, [20]).unwrap().iter().map(|it| it.number()).collect();
    assert_eq!(removed, [20, 22, 36, 37, 38]);
    assert!(model.validate().is_valid());
}

#[cfg(feature = "ifc4")]
#[test]
fn storeys_that_were_extracted_merge_into_the_whole() {
    let model = office();
    let [mut ground, first] = [11, 12].map(|storey| edit::extract(&model, [storey]).unwrap());
    assert!(ground.instance(21).is_none() && ground.validate().is_valid());
    assert!(edit::merge(&mut ground, &first).unwrap().is_empty());
    assert!(ground.validate().is_valid(), "{}", ground.validate());
    assert_eq!(["IfcProject", "IfcWall", "IfcWallType"].map(|it| ground.instances_of(it).count()), [1, 2, 1]);
}

#[cfg(feature = "ifc4")]
#[test]
fn a_merge_brings_a_joint_of_two_walls() {
    let joint = "#40=IFCRELCONNECTSPATHELEMENTS('0000000000000000000040',$,$,$,$,#20,#21,(),(),.ATEND.,.ATSTART.);";
    let text = include_str!("data/office.ifc").replace("DATA;", &format!("DATA;{joint}"));
    let joined = AnyModel::from_bytes(text, &Default::default()).unwrap();
    let mut model = office();
    assert!(edit::merge(&mut model, &joined).unwrap().is_empty());
    assert_eq!(model.instances_of("IfcRelConnectsPathElements").count(), 1);
}

#[cfg(all(feature = "ifc4", feature = "ifc4x3"))]
#[test]
fn conversion_goes_only_upward() {
    let (later, gaps) = edit::convert(&office(), "ifc4x3").unwrap();
    assert!(gaps.is_empty() && later.validate().is_valid() && later.len() == office().len());
    assert!(edit::convert(&later, "ifc4").unwrap_err().to_string().contains("down"));
}
