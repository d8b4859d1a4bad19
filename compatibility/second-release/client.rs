//! A program that uses what the second release added.

use express_runtime::{ErrorKind, FindingKind, OwnedValue, ReadOptions, Severity, ValidateOptions};
use express_tools::{FlattenOptions, XsdOptions};
use ifc_schema::spatial::*;
use ifc_schema::{AnyModel, Error, Sheet, edit, properties, structure};

/// The model that the stored files hold.
pub fn house() -> Result<Model, Error> {
    let (mut model, id) = (Model::new(), |at: u8| IfcGloballyUniqueId::from(format!("{at:022}")));
    let storey = model.insert(IfcBuildingStorey { name: Some("Ground".into()), ..IfcBuildingStorey::new(id(1)) })?;
    let space = model.insert(IfcSpace { name: Some("K\u{FC}che <1>".into()), ..IfcSpace::new(id(2)) })?;
    model.insert(IfcRelAggregates::new(id(3), storey.upcast(), vec![space.upcast()]))?;
    let area = IfcValue::from(IfcAreaMeasure(12.5));
    let property = model
        .insert(IfcPropertySingleValue { nominal_value: Some(area), ..IfcPropertySingleValue::new("Area".into()) })?;
    let set = model
        .insert(IfcPropertySet { name: Some("Sizes".into()), ..IfcPropertySet::new(id(4), vec![property.upcast()]) })?;
    model.insert(IfcRelDefinesByProperties::new(
        id(5),
        vec![space.upcast()],
        set.upcast::<IfcPropertySetDefinition>().into(),
    ))?;
    let project = model.insert(IfcProject { name: Some("House".into()), ..IfcProject::new(id(6)) })?;
    model.insert(IfcRelAggregates::new(id(7), project.upcast(), vec![storey.upcast()]))?;
    Ok(model)
}

#[test]
fn properties_checks_and_edits() -> Result<(), Error> {
    let mut model = house()?;
    let space = model.all::<IfcSpace>().next().unwrap().to_id();
    properties::set(&mut model, space, "Sizes", "Seats", OwnedValue::from(4_i64))?;
    let view = model.get(space).unwrap();
    let area = properties::of(view).find(|it| it.name() == "Area").unwrap();
    assert_eq!(
        (area.set_name(), area.kind(), area.value().as_f64()),
        ("Sizes", properties::PropertyKind::Single, Some(12.5))
    );
    assert!(area.unit().is_none() && area.in_si().is_none() && !area.is_inherited() && area.parts().is_empty());
    assert_eq!(properties::all(&model).count(), 1);
    assert_eq!(structure::storey(view).and_then(structure::name), Some("Ground"));
    assert!(structure::building(view).or(structure::site(view)).or(structure::type_of(view)).is_none());
    assert!(
        model.schema().find_entity("IfcSpace").unwrap().attributes().any(|it| it.name() == "Name" && it.is_optional())
    );
    assert!(model.try_instances_of("IfcWall").is_err() && Sheet::zones(&model).to_csv().starts_with("\"Name\""));

    let mut options = ValidateOptions::new();
    options.check::<IfcSpace>("Own.Never", |_| false).skip("IfcZone.*").max_findings(10);
    let report = model.validate_with(&options);
    assert_eq!((report.count(Severity::Error), report.errors().next().unwrap().kind()), (1, FindingKind::Check));

    let mut library = Model::new();
    assert_eq!(library.import(&model, [space])?.len(), 1);
    let mut copy = model.clone();
    assert_eq!(copy.detach(space)?.len(), 2);
    assert!(copy.remove_with_unused([space])?.len() > 1);
    assert_eq!(edit::remove(&mut model, [space]).unwrap_err().kind(), ErrorKind::WrongSchema);
    assert!(
        edit::extract(&model, [space]).is_err()
            && edit::merge(&mut model, &copy).is_err()
            && edit::convert(&model, "ifc4").is_err()
    );

    let mut xml = Vec::new();
    assert!(model.write_xml_to(&mut xml).unwrap().is_empty() && model.lost_by_normalizing().is_empty());
    let again = AnyModel::from_bytes(xml, ReadOptions::new().encoding("utf-8").short_names(""))?;
    assert!(again.len() == model.len() && !again.has_guessed_text());
    Ok(())
}

/// These need an official release to run, so here they only have to compile.
#[allow(dead_code)]
fn what_structural_edits_report(model: &mut AnyModel, other: &AnyModel) -> Result<Vec<String>, Error> {
    let conflicts = edit::merge(model, other)?;
    let mut lines: Vec<_> = conflicts.iter().map(|it| format!("#{} {it}", it.instance().number())).collect();
    for gap in edit::convert(model, "ifc4x3")?.1.iter().filter(|it| it.kind() == edit::GapKind::Missing) {
        lines.push(format!("{} {:?} {gap}", gap.name(), gap.instances()));
    }
    Ok(lines)
}

#[test]
fn the_tools_for_authors() -> Result<(), express_tools::Error> {
    let text = express_tools::format("kit.exp", include_bytes!("kit.exp"))?;
    let checked = express_parser::check(express_parser::Sources::new().add("kit.exp", text)).unwrap();
    let long = express_tools::flatten(&checked, FlattenOptions::new().schema("kit").only(["rod"]))?;
    assert!(long.text.contains("ENTITY rod") && long.rules_left_out == ["all_rods_used"]);
    assert!(express_tools::xsd(&checked, XsdOptions::new().schema("kit").namespace("urn:kit"))?.contains("urn:kit"));
    express_codegen::Config::new()
        .source("kit.exp", include_str!("kit.exp"))
        .lenient(true)
        .allow(["W0101"])
        .generate()
        .unwrap();
    Ok(())
}
