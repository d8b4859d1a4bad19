//! What users stored with the third release: models, generated code and generated sets.

pub mod yard {
    include!("generated/yard.rs");
}

pub mod shop {
    include!("generated/shop.rs");
}

fn records(model: &ifc_schema::UntypedModel) -> Vec<String> {
    model.instances().map(|it| it.to_string()).collect()
}

#[test]
fn a_saved_model_opens_whole() {
    let model = yard::Model::open("third-release/yard.stp").unwrap();
    assert_eq!(records(&model), records(&crate::client::yard().unwrap()));
    let names: Vec<_> = model.validate().into_iter().map(|it| it.name().unwrap().to_owned()).collect();
    assert_eq!(names, ["stack.low", "all_stacked"]);

    for name in ["room.ifc", "room.ifcxml"] {
        let model = ifc_schema::spatial::Model::open(format!("third-release/{name}")).unwrap();
        let room = model.all::<ifc_schema::spatial::IfcSpace>().next().unwrap();
        assert_eq!(model.len(), crate::client::room().unwrap().len());
        assert_eq!(shop::shop_room::FLOOR.get(room).unwrap(), [shop::Floor::Stone]);
        assert_eq!(shop::shop_room::sign::TEXT.get(room).unwrap(), Some("K\u{FC}che"));
    }
}
