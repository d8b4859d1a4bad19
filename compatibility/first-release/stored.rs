//! What users stored with the first release: models and generated code.

use std::fs;

use ifc_schema::ValidateOptions;

mod tour {
    include!("generated/tour.rs");
}

#[test]
fn a_saved_model_opens_whole() {
    for name in ["house.ifc", "house.ifczip"] {
        let model = ifc_schema::open(format!("first-release/{name}")).unwrap();
        assert!(ifc_schema::validate(&model, &ValidateOptions::new()).is_valid());
        assert_eq!(model.header().author, ["Planning"]);
        let records = |model: &ifc_schema::UntypedModel| model.instances().map(|it| it.to_string()).collect::<Vec<_>>();
        assert_eq!(records(&model), records(&crate::client::house().unwrap()));

        let mut saved = Vec::new();
        model.write_to(&mut saved).unwrap();
        assert_eq!(saved, fs::read("first-release/house.ifc").unwrap());
    }
}

#[test]
fn generated_code_runs_on_this_runtime() {
    let mut model = tour::Model::open("first-release/tour.stp").unwrap();
    let names: Vec<_> = model.validate().into_iter().map(|it| it.name().unwrap().replace("probe.", "")).collect();
    let expected = "numbers angles dynamic texts aggregates bounds queries types roles entities algorithms no_groups";
    assert_eq!(names.join(" "), expected);
    assert_eq!(tour::concepts::dark_members(&model).next().unwrap().member.unwrap().number(), 1);

    let probe = model.all::<tour::Probe>().next().unwrap().to_id();
    model.update(probe, |probe| probe.held = tour::Anything::Code("ABCD".into())).unwrap();
    assert_eq!(model.get(probe).unwrap().to_string(), "#3=PROBE(#1,#2,CODE('ABCD'),\"15\",.F.);");

    // A generated program calls this.
    let _: fn(&'static str, &'static express_runtime::Schema) -> std::process::ExitCode = express_runtime::cli::main;
}
