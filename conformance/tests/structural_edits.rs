//! Copying between models, detaching and removing.

use conformance::open;
use conformance::workshop::*;
use express_runtime::{ErrorKind, OwnedValue};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const RECORDS: &str = "#1=BOLT('m8',$,8);\n#2=ASSEMBLY('box',$,(#1));\n#3=ASSEMBLY('crate',$,(#1,#2));\n\
    #4=LINK($);\n#5=LINK(#4);\n#6=WALKER(#5,1);\n#7=SAMPLE(1,1.,'',\"0\",.T.,(),#2);\n";

fn text(model: &Model) -> Vec<u8> {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes).unwrap();
    bytes
}

#[test]
fn an_import_copies_shared_parts_once() {
    let (source, mut model) = (open(RECORDS), Model::new());
    let copy = model.import(&source, [source.find::<Assembly>(3).unwrap().to_id()]).unwrap()[0];
    assert_eq!((model.len(), model.get(copy).unwrap().name()), (3, Ok("crate")));
}

#[test]
fn a_struct_from_another_model_is_refused() {
    let (source, mut model) = (open(RECORDS), open("#1=BOLT('other',$,4);\n"));
    let foreign = source.read(source.find::<Assembly>(2).unwrap().to_id()).unwrap();
    assert_eq!(model.insert(foreign.clone()).unwrap_err().kind(), ErrorKind::InvalidValue);
    source.clone().insert(foreign).unwrap();
}

#[test]
fn detaching_names_the_users_that_cannot_do_without() {
    let mut model = open(RECORDS);
    let users: Vec<_> = model.detach(1).unwrap().iter().map(|it| it.number()).collect();
    assert_eq!((users, model.instance(3).unwrap().to_string()), (vec![2], "#3=ASSEMBLY('crate',$,(#2));".to_owned()));
}

#[test]
fn a_chain_of_a_hundred_thousand_is_copied_and_removed() {
    let source =
        open(&(2..=100_000).fold("#1=LINK($);\n".to_owned(), |text, at| text + &format!("#{at}=LINK(#{});\n", at - 1)));
    let mut model = Model::new();
    let copy = model.import(&source, [source.find::<Link>(100_000).unwrap().to_id()]).unwrap();
    assert_eq!(model.remove_with_unused(copy).unwrap().len(), 100_000);
    assert!(model.is_empty());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..Default::default() })]

    #[test]
    fn random_edits_leave_no_dangling_reference_and_a_right_index(edits in prop::collection::vec((0..7_u8, 1..16_u64, 1..16_u64), 1..30)) {
        let (source, mut model) = (open(RECORDS), open(RECORDS));
        let users = |model: &Model| -> Vec<Vec<u64>> { model.instances().map(|it| it.referrers().map(|it| it.number()).collect()).collect() };
        for (kind, one, other) in edits {
            let (before, target) = (text(&model), OwnedValue::Reference(other.into()));
            let outcome = match kind {
                0 => model.detach(one).map(drop),
                1 => model.remove(one),
                2 => model.remove_with_unused([one, other]).map(drop),
                3 => model.import(&source, source.find::<Part>(one % 4).map(|it| it.to_id())).map(drop),
                4 => model.set_value(one, "next", target),
                5 => model.append_value(one, "parts", target),
                _ => model.insert_by_name("link", [("next", target)]).map(drop),
            };
            prop_assert!(outcome.is_ok() || text(&model) == before);
            let reopened = Model::from_bytes(text(&model)).unwrap();
            prop_assert!(reopened.damage().is_empty());
            prop_assert_eq!(users(&model), users(&reopened));
        }
    }
}
