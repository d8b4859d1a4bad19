//! Spaces and zones, with whichever bindings are built in.

use ifc_schema::{AnyModel, GlobalId, Instance, Sheet, ValidateOptions, structure};

fn crossing(suffix: &str) -> AnyModel {
    ifc_schema::open(format!("tests/data/level-crossing{suffix}.ifc")).unwrap()
}

fn numbers(instances: Vec<Instance>) -> Vec<u64> {
    instances.into_iter().map(Instance::number).collect()
}

#[test]
fn the_faulty_model_has_exactly_its_faults() {
    assert!(ifc_schema::validate(&crossing(""), &ValidateOptions::new()).findings().is_empty());
    let report = ifc_schema::validate(&crossing("-faulty"), &ValidateOptions::new());
    let found: Vec<_> = report
        .into_iter()
        .map(|it| format!("{} {} {}", it.instance().unwrap(), it.kind(), it.name().unwrap()))
        .collect();
    let expected = [
        "50 spatial zone-member",
        "60 where IfcSpatialZone.CorrectPredefinedType",
        "61 where IfcSpatialZone.CorrectTypeAssigned",
        "64 where IfcZone.WR1",
        "64 spatial zone-member",
        "67 spatial zone-parent",
        "69 spatial level-order",
        "71 spatial interference-zone-type",
        "72 spatial unrooted",
        "73 spatial unrooted",
    ];
    assert_eq!(found, expected);
    assert_eq!(ifc_schema::validate(&crossing("-faulty"), ValidateOptions::new().allow("unrooted")).waived(), 2);
}

#[test]
fn a_model_of_any_release_is_mended_by_name() {
    let mut model = crossing("-faulty");
    model.set_value(60, "ObjectType", "Acoustic".into()).unwrap();
    model.remove(63).unwrap();
    model.update_header(|header| header.name = "mended".to_owned());
    let errors: Vec<_> = model.validate().errors().filter_map(|finding| finding.instance()).collect();
    assert_eq!((errors, &*model.header().name), (vec![64], "mended"));
}

#[test]
fn the_tree_has_each_element_once_even_on_a_cycle() {
    let model = crossing("-faulty");
    let nodes: Vec<_> = structure::tree(&model)
        .iter()
        .map(|node| (node.instance.number(), node.parent.map(Instance::number), node.depth))
        .collect();
    assert_eq!(nodes[..4], [(10, None, 0), (11, Some(10), 1), (12, Some(11), 2), (14, Some(12), 3)]);
    assert!(nodes.contains(&(30, Some(11), 2)) && nodes.contains(&(32, Some(31), 3)));
    assert_eq!((nodes.len(), &nodes[17..]), (19, &[(72, Some(73), 0), (73, Some(72), 1)][..]));
}

#[test]
fn relationships_lead_to_opaque_instances_too() {
    let model = crossing("");
    let at = |number| model.instance(number).unwrap();
    assert_eq!(
        (numbers(structure::members(at(50))), numbers(structure::members(at(32)))),
        (vec![18, 19], vec![18, 40])
    );
    assert_eq!((numbers(structure::zones_of(at(18))), numbers(structure::zones_of(at(40)))), (vec![50, 32], vec![32]));
    assert_eq!(
        (numbers(structure::contained(at(17))), numbers(structure::referenced(at(32)))),
        (vec![40, 41], vec![18, 40])
    );
    assert_eq!(
        (numbers(structure::serviced_by(at(16))), structure::parent(at(41)), structure::name(at(41))),
        (vec![55], Some(at(17)), Some("Pump"))
    );
    let [interference] = structure::interferences(at(15))[..] else { panic!("one is expected") };
    assert_eq!((interference.other, interference.zone), (at(14), Some(at(30))));
}

#[test]
fn concepts_have_typed_rows() {
    use ifc_schema::spatial::{IfcSpatialZoneTypeEnum, Model, concepts};

    let model = Model::open("tests/data/level-crossing-faulty.ifc").unwrap();
    let [row] = &concepts::spatial_interference_with_zones(&model).collect::<Vec<_>>()[..] else {
        panic!("one is expected")
    };
    assert_eq!(
        (row.spatial_element_name, row.spatial_zone_type),
        (Some("Road at crossing"), Some(IfcSpatialZoneTypeEnum::Interference))
    );
    assert_eq!(row.inteference_zone.unwrap().long_name(), Ok(Some("Shared road and rail area")));
    let contained: Vec<_> =
        concepts::spatial_containment(&model).map(|row| row.related_elements.unwrap().number()).collect();
    assert_eq!(contained, [30, 31, 40, 41, 60, 61]);
}

#[test]
fn the_sheets() {
    let model = crossing("");
    let owner = "planner@example.org|2026-01-05T09:00:00";
    let rows = |sheet: Sheet| sheet.rows().iter().map(|row| row.join("|")).collect::<Vec<_>>();
    let zone = format!(
        "Fire compartment A|{owner}|14-11 00 00|1-001, 1-002|modeller|IfcZone|2ZPa4NfVl$PmQUVCdf1rk$|\
         =SUM(1,2) is a description"
    );
    assert_eq!(rows(Sheet::zones(&model)), [zone]);
    assert_eq!(
        rows(Sheet::systems(&model)),
        [format!("Heating|{owner}|n/a|Pump|modeller|IfcSystem|0R2_Cr1v4cbZP6cW9sK7LA|n/a")]
    );
}

#[test]
fn global_ids() {
    let id: GlobalId = "1elS$pDuv8OJh0GhfFYt8V".parse().unwrap();
    assert_eq!(id.find(&crossing("")).map(Instance::number), Some(40));
    assert_eq!(GlobalId::new().find(&crossing("")), None);
    assert_eq!(
        GlobalId::from_uuid("{FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFC1}").unwrap().to_string(),
        "3$$$$$$$$$$$$$$$$$$$$1"
    );
    assert_eq!(GlobalId::from(64).to_uuid(), "00000000-0000-0000-0000-000000000040");
    assert!(
        ["", "4elS$pDuv8OJh0GhfFYt8V", "1elS-pDuv8OJh0GhfFYt8V"].iter().all(|text| text.parse::<GlobalId>().is_err())
    );
}
