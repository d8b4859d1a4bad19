//! What must not grow faster than the work. These tests count allocated bytes, which unlike time are the same on each
//! run.

use allocation_counter::measure;
use conformance::open;
use conformance::workshop::Model;
use express_runtime::{InstanceId, ReferencePath};

/// Four times the work allocates about four times the bytes, and sixteen times if it is quadratic.
fn assert_linear(bytes_for: impl Fn(usize) -> u64) {
    let (small, large) = (bytes_for(10_000), bytes_for(40_000));
    assert!(large < 7 * small, "{small} bytes became {large}");
}

fn assembly_of(count: usize) -> Model {
    let mut model = open("#1=BOLT('first',$,3);\n#2=ASSEMBLY('all',$,(#1));\n");
    for order in 0..count {
        let bolt = model.insert_by_name("bolt", [("name", format!("b{order}").into())]).unwrap();
        model.append_value(InstanceId::from(2), "parts", bolt.into()).unwrap();
        assert_eq!(model.instance(bolt.number()).unwrap().referrers().len(), 1);
    }
    model
}

#[test]
fn members_are_added_one_by_one() {
    // A short list is copied for each new member, so the count starts after that.
    let start = measure(|| drop(assembly_of(5_000))).bytes_total;
    assert_linear(|count| measure(|| drop(assembly_of(5_000 + count))).bytes_total - start);
}

#[test]
fn a_path_picks_the_first_member_from_every_root() {
    assert_linear(|count| {
        let bolts: String = (2..=count + 1).map(|number| format!("#{number}=BOLT('b{number}',$,3);\n")).collect();
        let parts: Vec<_> = (2..=count + 1).map(|number| format!("#{number}")).collect();
        let model = open(&format!("#1=ASSEMBLY('all',$,({}));\n{bolts}", parts.join(",")));
        let path = ReferencePath::parse(model.schema(), "bolt.used_by[1].parts[1].name").unwrap();
        let leads_to_first = |bolt| path.follow(bolt).unwrap()[0].as_str() == Some("b2");
        measure(|| assert_eq!(path.roots(&model).filter(|&bolt| leads_to_first(bolt)).count(), count)).bytes_total
    });
}

#[test]
fn memory_does_not_grow_with_saves_and_an_id_outlasts_them() {
    let mut model = Model::new();
    let first = model.insert_by_name("link", []).unwrap();
    let mut save_and_open = |times| {
        for _ in 0..times {
            let link = model.insert_by_name("link", [("next", first.into())]).unwrap();
            model.remove(link).unwrap();
            model.update_header(|header| header.name = format!("{:06}", header.name.parse().unwrap_or(0) + 1));
            let mut text = Vec::new();
            model.write_to(&mut text).unwrap();
            model = Model::from_bytes(text).unwrap();
        }
    };
    save_and_open(600);
    let kept = measure(|| save_and_open(600)).bytes_current;
    assert!(kept < 1_000, "{kept} more bytes are in use");
}
