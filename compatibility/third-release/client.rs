//! A program that uses what the third release added.

use express_runtime::{Checks, Error, FindingKind, Severity, ValidateOptions};
use ifc_schema::properties::PropertyKind;
use ifc_schema::sets::{Bounds, Catalogue, Usage};
use ifc_schema::{AnyModel, GlobalId, edit, normative, spatial};

use crate::stored::shop::{self, shop_room};
use crate::stored::yard;

/// The model that `yard.stp` holds.
pub fn yard() -> Result<yard::Model, Error> {
    use yard::prelude::*;
    let mut model = Model::new();
    let long = model.insert(Beam::of("long", [1, 13]))?;
    model.insert(Stack::of([long]))?;
    model.insert_complex(Complex::new(Beam::of("red", [1.0, 2.5])).also::<Coated>().with(Coated::LAYERS, 2))?;
    Ok(model)
}

/// The model that `room.ifc` holds.
pub fn room() -> Result<spatial::Model, Error> {
    let mut model = spatial::Model::new();
    let room = model.insert(spatial::IfcSpace::of(GlobalId::new()))?;
    let keeper = model.insert(spatial::IfcPerson::new())?;
    shop_room::HEIGHT.set(&mut model, room, 3)?;
    shop_room::FLOOR.set(&mut model, room, [shop::Floor::Stone])?;
    shop_room::KEYS.set(&mut model, room, [4, 5])?;
    shop_room::SEATS.set(&mut model, room, Bounds { lower: Some(2), upper: Some(6), set_point: None })?;
    shop_room::HOURS.set(&mut model, room, [("Monday", 8)])?;
    shop_room::KEEPER.set(&mut model, room, keeper)?;
    shop_room::sign::TEXT.set(&mut model, room, "K\u{FC}che")?;
    Ok(model)
}

#[test]
fn reading_through_views() -> Result<(), Error> {
    use yard::prelude::*;
    let model = self::yard()?;
    let stack = model.all::<Stack>().next().unwrap();
    let item = stack.items_ref()?.into_iter().next().unwrap();
    assert_eq!(item.cast::<Beam>()?.ends_ref()?.len(), 2);
    assert_eq!(item.used_in(Stack::ITEMS).one()?.to_id(), stack.to_id());
    assert_eq!(item.read_as::<Item>()?.name, "long");
    assert!(item.cast::<Coated>().is_err() && !item.is_left_out());
    assert_eq!(match_entity!(item, { Coated(coated) => coated.layers()?, _ => 0 }), 0);
    assert_eq!(item.numbers_at(2).sum::<Option<f64>>(), Some(14.0));
    assert!(stack.instances_at(0).flatten().eq(stack.referenced_instances()));
    assert_eq!(model.validate().into_result().unwrap_err().kind(), ErrorKind::Invalid);
    Ok(())
}

#[test]
fn typed_sets_and_their_catalogue() -> Result<(), Error> {
    let model = room()?;
    let room = model.all::<spatial::IfcSpace>().next().unwrap();
    assert_eq!((shop_room::HEIGHT.get(room)?, shop_room::HOURS.get(room)?), (Some(3.0), vec![("Monday", 8)]));
    assert!(shop_room::HEIGHT.get_in_si(room).is_err() && shop_room::KEYS.property(room).is_some());

    let set = shop::CATALOGUE.for_entity("IfcZone")?.next().unwrap();
    assert_eq!((set.name(), set.usage(), set.applicability()[0].entity()), ("Shop_Room", Usage::Any, "IfcSpace"));
    let floor = set.member("Floor").unwrap();
    assert_eq!((floor.kind(), floor.items()), (PropertyKind::Enumerated, &["WOOD", "STONE"][..]));
    assert!(set.applies_to(room) && Catalogue::standard(model.schema()).is_none());
    assert!(
        express_schemas::Sets::new("third-release/shop.ifc").generate().unwrap().text().contains("pub mod shop_room")
    );
    Ok(())
}

#[test]
fn checks_on_a_whole_model() -> Result<(), Error> {
    let mut own = Checks::new("Ours");
    own.add("Own.Empty", Severity::Warning, "It is empty.", |model, faults| {
        faults.report(&Vec::from_iter(model.instances()), "it is not empty");
    });
    let report = ifc_schema::validate(&*room()?, ValidateOptions::new().checks(own).checks(normative::checks()));
    let outcome = |name| report.outcomes().iter().find(|it| it.name() == name).unwrap();
    assert_eq!((outcome("Own.Empty").faults(), outcome("Own.Empty").title()), (1, "Ours"));
    assert_eq!((outcome("PJS101").faults(), outcome("PJS101").severity()), (1, Severity::Warning));
    assert!(outcome("PJS101").not_run().is_none() && outcome("GEM111").not_run().is_some());
    assert!(report.findings().iter().any(|it| it.kind() == FindingKind::Normative && it.name() == Some("PJS101")));
    Ok(())
}

#[test]
fn plain_bindings_and_bindings_for_step() {
    let mut config = express_schemas::step_config();
    config.source("yard.exp", include_str!("yard.exp")).optimize(false).object_identifier("1 2 3");
    assert!(config.generate().unwrap().files().any(|(_, text)| text.contains("1 2 3")));
}

/// These need an official release to run, so here they only have to compile.
#[allow(dead_code)]
fn what_structural_edits_report(model: &mut AnyModel, other: &AnyModel) -> Result<[usize; 3], Error> {
    edit::remove_anyway(model, [1_u64])?;
    edit::extract_anyway(model, [2_u64])?;
    let merged = edit::merge_with_report(model, other)?;
    Ok([merged.conflicts().len(), merged.notes().len(), merged.new_errors().len()])
}
