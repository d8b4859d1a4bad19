//! A program written against the first release.

use express_runtime::{ErrorKind, FindingKind, OwnedValue, ReferencePath, Severity};
use ifc_schema::spatial::*;
use ifc_schema::{AnyModel, Error, GlobalId, Id, Logical, ReadOptions, Sheet, ValidateOptions, Value, View, structure};

/// Two storeys with two spaces each, and a thermal zone for the upper ones.
pub fn house() -> Result<Model, Error> {
    let (mut model, mut count) = (Model::new(), 0_u128);
    let mut id = || {
        count += 1;
        IfcGloballyUniqueId::from(GlobalId::from(count))
    };
    model.update_header(|header| header.author = vec!["Planning".to_owned()]);
    let project = model.insert(IfcProject { name: Some("Haus Süd".into()), ..IfcProject::new(id()) })?;
    let building = model.insert(IfcBuilding::new(id()))?;
    model.insert(IfcRelAggregates::new(id(), project.upcast(), vec![building.upcast()]))?;
    let (mut storeys, mut spaces) = (Vec::new(), Vec::<Id<IfcSpace>>::new());
    for level in 0..2 {
        let elevation = Some((f64::from(level) * 2.8).into());
        let storey = model.insert(IfcBuildingStorey { elevation, ..IfcBuildingStorey::new(id()) })?;
        spaces.clear();
        for room in 1..=2 {
            let name = Some(format!("{level}.{room}").into());
            spaces.push(model.insert(IfcSpace { name, ..IfcSpace::new(id()) })?);
        }
        model.insert(IfcRelAggregates::new(id(), storey.upcast(), spaces.iter().map(|it| it.upcast()).collect()))?;
        storeys.push(storey.upcast());
    }
    model.insert(IfcRelAggregates::new(id(), building.upcast(), storeys))?;
    let predefined_type = Some(IfcSpatialZoneTypeEnum::Thermal);
    let thermal = model.insert(IfcSpatialZone { predefined_type, ..IfcSpatialZone::new(id()) })?;
    let members = spaces.iter().map(|it| IfcSpatialReferenceSelect::IfcProduct(it.upcast())).collect();
    model.insert(IfcRelReferencedInSpatialStructure::new(id(), members, thermal.upcast()))?;
    model.insert(IfcRelContainedInSpatialStructure::new(id(), vec![thermal.upcast()], building.upcast()))?;
    let flat = model.insert(IfcZone { name: Some("Flat".into()), ..IfcZone::new(id()) })?;
    model.insert(IfcRelAssignsToGroup::new(id(), spaces.iter().map(|it| it.upcast()).collect(), flat.upcast()))?;
    Ok(model)
}

#[test]
fn reading() -> Result<(), Error> {
    let model = house()?;
    let zone: view::IfcSpatialZone = model.all::<IfcSpatialZone>().next().unwrap();
    let kind: Option<IfcSpatialZoneTypeEnum> = zone.predefined_type()?;
    assert_eq!((kind.map(IfcSpatialZoneTypeEnum::as_str), zone.references_elements().count()), (Some("THERMAL"), 1));
    assert_eq!(rules::ifc_spatial_zone::correct_predefined_type(zone), Logical::True);
    assert!(zone.upcast::<IfcRoot>().downcast::<IfcSpace>().is_none());
    assert_eq!(zone.global_id()?.parse::<GlobalId>().unwrap().find(&model), Some(zone.as_instance()));

    let members = structure::members(zone.as_instance());
    assert_eq!(members.iter().filter_map(|&it| structure::name(it)).collect::<Vec<_>>(), ["1.1", "1.2"]);
    assert_eq!((members[0].attribute("name")?, structure::zones_of(members[0]).len()), (Value::Text("1.1"), 2));
    assert_eq!(structure::tree(&model).iter().map(|node| node.depth).max(), Some(3));
    assert_eq!(concepts::spatial_decomposition(&model).filter_map(|row| row.spatial_element_name).count(), 4);
    let sheet = Sheet::zones(&model);
    assert_eq!((sheet.columns()[4], &*sheet.rows()[0][4]), ("SpaceNames", "1.1, 1.2"));
    let path = ReferencePath::parse(model.schema(), "IfcBuildingStorey.Elevation")?;
    assert_eq!(path.follow(path.roots(&model).last().unwrap())?[0].as_f64(), Some(2.8));
    Ok(())
}

#[test]
fn editing_and_validating() -> Result<(), Error> {
    let mut model = house()?;
    let zone = model.all::<IfcSpatialZone>().next().unwrap().to_id();
    model.update(zone, |zone| zone.predefined_type = Some(IfcSpatialZoneTypeEnum::Userdefined))?;
    let report = model.validate();
    let finding = report.errors().next().unwrap();
    assert_eq!((finding.severity(), finding.kind()), (Severity::Error, FindingKind::Where));
    assert_eq!(
        (finding.name(), finding.instance()),
        (Some("IfcSpatialZone.CorrectPredefinedType"), Some(zone.number()))
    );
    assert_eq!(model.validate_with(ValidateOptions::new().allow(finding.name().unwrap()).threads(1)).waived(), 1);

    model.set(zone, IfcObject::OBJECT_TYPE, Some("Acoustic".into()))?;
    model.set_value(zone, "LongName", OwnedValue::from("Upstairs"))?;
    assert_eq!(model.remove(zone).unwrap_err().kind(), ErrorKind::Referenced);
    let folder = tempfile::tempdir().unwrap();
    model.save(folder.path().join("house.ifc"))?;
    let again: AnyModel = ifc_schema::open_with(folder.path().join("house.ifc"), ReadOptions::new().max_nesting(8))?;
    assert!(again.damage().is_empty() && ifc_schema::validate(&again, &ValidateOptions::new()).is_valid());
    assert_eq!(Model::open(folder.path().join("house.ifc"))?.read(zone)?, model.read(zone)?);
    Ok(())
}

#[test]
fn generating() -> Result<(), express_codegen::Error> {
    let folder = tempfile::tempdir().unwrap();
    let mut config = express_codegen::Config::new();
    config.file("first-release/tour.exp").concepts("first-release/tour.md").only(["probe"]).rules(true).serde(true);
    config.out_dir(folder.path()).rerun_if_changed(false).warnings(false).compile()?;
    assert!(folder.path().join("tour.rs").is_file());
    assert_eq!(express_schemas::spatial_config().only(["IfcZone"]).generate()?.name(), "ifc4x3_add2");

    let faulty = "SCHEMA s; ENTITY e; a : missing; END_ENTITY; END_SCHEMA;";
    let errors = express_parser::check(express_parser::Sources::new().add("s.exp", faulty)).unwrap_err();
    assert_eq!((errors[0].code(), errors[0].file(), errors[0].line(), errors[0].column()), ("E0201", "s.exp", 1, 25));
    Ok(())
}
