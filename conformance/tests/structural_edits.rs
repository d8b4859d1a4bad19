//! Copying between models, detaching and removing.

use conformance::open;
use conformance::workshop::*;
use express_runtime::{Editable, ErrorKind, OwnedValue};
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

fn record(model: &express_runtime::UntypedModel, number: u64) -> String {
    model.instance(number).unwrap().to_string()
}

#[test]
fn instances_are_removed_together_or_not_at_all() {
    // With the padding the removal follows the index of references, and without it looks at every record.
    for padding in [0, 100] {
        let links: String = (100..100 + padding).map(|number| format!("#{number}=LINK($);\n")).collect();
        let mut model: Model = open(&format!("{RECORDS}{links}"));
        let before = text(&model);
        assert!(!model.instance(6).unwrap().can_do_without(|link| link.number() == 5));
        let refusal = model.untyped_mut().remove_all([4, 5]).unwrap_err();
        assert_eq!((refusal.kind(), refusal.referrers()), (ErrorKind::Referenced, &[6.into()][..]));
        assert_eq!(text(&model), before);

        model.untyped_mut().remove_all([4, 7, 4]).unwrap();
        assert_eq!((model.len(), record(&model, 5).as_str()), (5 + padding, "#5=LINK($);"));
    }
}

#[test]
fn an_import_uses_the_counterparts_that_it_is_given() {
    let (source, mut model): (Model, Model) = (open(RECORDS), open("#1=LINK($);\n#2=BOLT('own',$,6);\n"));
    let mut counterparts = std::collections::HashMap::from([(1.into(), 2.into())]);
    model.untyped_mut().import_with_counterparts(&source, [3], &mut counterparts).unwrap();
    let copy = model.try_instance(counterparts[&3.into()]).unwrap();
    assert_eq!(Vec::from_iter(copy.referenced_instances().map(|part| part.number())), [2, 3]);
    assert_eq!((model.len(), counterparts.len()), (4, 3));
    assert_eq!(source.try_instance(copy).unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn instances_are_made_by_number_and_position() {
    let mut model: Model = open("#1=LINK(#5);\n#9=LINK(#1);\n");
    let model = model.untyped_mut();
    let [first, second] = [3, 20].map(|number| model.insert_numbered(number, "link").unwrap());
    model.set_values(first, &[second.into()]).unwrap();
    model.set_value_at(second, 0, first.into()).unwrap();
    let copy = model.duplicate(second).unwrap();
    assert_eq!([3, 20, copy.number()].map(|it| record(model, it)), ["#3=LINK(#20);", "#20=LINK(#3);", "#21=LINK(#3);"]);

    for taken in [1, 5] {
        assert_eq!(model.insert_numbered(taken, "link").unwrap_err().kind(), ErrorKind::InvalidValue);
    }
    assert_eq!(model.set_value_at(first, 1, OwnedValue::Unset).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(model.duplicate(1).unwrap_err().kind(), ErrorKind::InvalidValue);
}
