//! What users stored with the second release: a model in each format, and generated code.

mod kit {
    include!("generated/kit.rs");
}

#[test]
fn a_saved_model_opens_whole() {
    let records = |model: &ifc_schema::UntypedModel| model.instances().map(|it| it.to_string()).collect::<Vec<_>>();
    for name in ["house.ifc", "house.ifczip", "house.ifc.gz", "house.ifcxml", "house.ifcxml.zip"] {
        let model = ifc_schema::open(format!("second-release/{name}")).unwrap();
        assert!(model.validate().is_valid(), "{name}");
        assert_eq!(records(&model), records(&crate::client::house().unwrap()));
    }
}

#[test]
fn generated_code_runs_on_this_runtime() {
    let mut model = kit::Model::open("second-release/kit.xml").unwrap();
    let names: Vec<_> = model.validate().into_iter().map(|it| it.name().unwrap().to_owned()).collect();
    assert_eq!(names, ["rod.short_if_pine", "frame.small", "all_rods_used"]);

    let first = model.all::<kit::Piece>().next().unwrap();
    let kit::subtypes::Piece::Rod(rod) = first.into() else { panic!("it is no rod") };
    let id = rod.to_id();
    model.update(id, |rod| (rod.size, rod.about) = (kit::Span(1.5), Some(kit::Span(0.5).into()))).unwrap();
    assert_eq!(model.get(id).unwrap().to_string(), "#1=ROD('long',SPAN(0.5),1.5,.PINE.);");
    assert_eq!(model.all::<kit::Frame>().next().unwrap().total(), Ok(Some(1.5)));
}
