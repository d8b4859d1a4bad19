//! The generated API: reading, editing and saving.

use std::fs;

use conformance::workshop::*;
use conformance::{bolts, file, lawless, open};
use express_runtime::{Complex, ErrorKind, Id, Instance, Logical, OwnedValue, ReferencePath, Value, View};

const RECORDS: &str =
    "#1 = BOLT( 'm8', 0.10, 8 ); /* stock */\n#2=PAINTED('lid',2.,.GLOSS.);\n#3=ASSEMBLY('box',$,(#1,#2));\n";

fn saved(model: &Model) -> String {
    let mut bytes = Vec::new();
    model.write_to(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn bolt(model: &Model, number: u64) -> Id<Bolt> {
    model.find::<Bolt>(number).unwrap().to_id()
}

#[test]
fn views_read_explicit_derived_and_inverse_attributes() {
    let model = open(RECORDS);
    let names: Vec<_> = model.all::<Part>().map(|part| part.name().unwrap()).collect();
    assert_eq!(names, ["m8", "lid", "box"]);
    let assembly = model.get(bolt(&model, 1)).unwrap().used_by().next().unwrap();
    assert_eq!(assembly.parts().unwrap()[1].downcast::<Painted>().unwrap().coat(), Ok(Finish::Gloss));
    let spare = assembly.spare().unwrap().unwrap();
    assert_eq!((spare.name(), spare.diameter(), spare.number()), (Ok("box spare"), Ok(4), 0));
    assert_eq!(rules::bolt::thick_enough(spare), Logical::True);
    assert_eq!(
        (rules::mass::positive(&Mass(0.0)), rules::few_assemblies::wr1(&model)),
        (Logical::False, Logical::True)
    );
}

#[test]
fn one_edit_changes_only_its_record() {
    let mut model = open(RECORDS);
    model.update(bolt(&model, 1), |_| {}).unwrap();
    assert_eq!(saved(&model), file("WORKSHOP", RECORDS));
    model.update(model.find::<Painted>(2).unwrap().to_id(), |lid| lid.coat = Finish::T).unwrap();
    assert_eq!(saved(&model), file("WORKSHOP", &RECORDS.replace("GLOSS", "T")));
    assert_eq!(model.instance(2).unwrap().attribute("coat"), Ok(Value::Enumeration("T")));
    model.update_header(|header| header.author = vec!["Planning".to_owned()]);
    assert_eq!(
        saved(&model),
        file("WORKSHOP", &RECORDS.replace("GLOSS", "T")).replace("'','',('')", "'','',('Planning')")
    );
}

#[test]
fn remove_refuses_while_others_refer() {
    let mut model = open(RECORDS);
    let error = model.remove(1).unwrap_err();
    assert_eq!((error.kind(), error.referrers()), (ErrorKind::Referenced, &[3.into()][..]));
    assert_eq!(error.to_string(), "cannot remove #1 bolt: it is referred to by #3 assembly");
    let id = bolt(&model, 1);
    model.remove(3).unwrap();
    assert_eq!(model.get(id).unwrap().used_by().count(), 0);
    model.remove(2).unwrap();
    assert_eq!(
        (model.len(), model.all::<Part>().count(), model.remove(2).unwrap_err().kind()),
        (1, 1, ErrorKind::NotFound)
    );
    assert_eq!(model.insert(Link::new()).unwrap().number(), 4);
    assert_eq!(saved(&model), file("WORKSHOP", "#1 = BOLT( 'm8', 0.10, 8 ); /* stock */\n#4=LINK($);\n"));
}

#[test]
fn a_failed_edit_changes_nothing() {
    let mut model = open(RECORDS);
    let (id, gone) = (bolt(&model, 1), model.insert(Bolt::new("gone".into(), 4)).unwrap());
    model.remove(gone).unwrap();
    let change = |bolt: &mut Bolt| (bolt.name, bolt.weight) = ("new".into(), Some(f64::NAN.into()));
    assert_eq!(model.update(id, change).unwrap_err().to_string(), "#1 bolt, weight: NaN is not a REAL");
    assert_eq!(
        model.insert(Assembly::new("kit".into(), vec![gone.upcast()])).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(
        model.set_value(2, "coat", OwnedValue::Enumeration("rust".into())).unwrap_err().kind(),
        ErrorKind::InvalidValue
    );
    assert_eq!(saved(&model), file("WORKSHOP", RECORDS));
}

#[test]
fn a_damaged_record_is_mended_one_attribute_at_a_time() {
    let mut model = open("#1=BOLT('it's',1.#INF);\n#2=BOLT('a' 'b',(#1;\n#3=VENDOR_THING(#9, 'x');\n");
    let id = bolt(&model, 1);
    assert_eq!(
        model.update(id, |_| {}).unwrap_err().to_string(),
        "#1 bolt (line 8), name: expected caption, found 'it's'"
    );
    model.set(id, Bolt::DIAMETER, 5).unwrap();
    assert!(saved(&model).contains("#1=BOLT('it's',1.#INF,5);\n#2=BOLT('a' 'b',(#1;\n#3=VENDOR_THING(#9, 'x');\n"));
    model.set(id, Part::NAME, "it's".into()).unwrap();
    model.set(id, Part::WEIGHT, None).unwrap();
    assert_eq!(model.read(id).unwrap(), Bolt::new("it's".into(), 5));
    assert_eq!(model.set(bolt(&model, 2), Bolt::DIAMETER, 5).unwrap_err().kind(), ErrorKind::Mismatch);
    assert_eq!(model.remove(id).unwrap_err().referrers(), [2.into()]);
    // A new instance must not take the number that a reference is waiting for.
    assert_eq!(model.insert(Link::new()).unwrap().number(), 10);
}

#[test]
fn complex_instances_and_second_supertypes() {
    let mut model = Model::new();
    let id = model
        .insert_complex(Complex::new(Bolt::new("red".into(), 6)).and(Painted::new("red".into(), Finish::Matt)))
        .unwrap();
    assert_eq!(model.get(id).unwrap().to_string(), "#1=(BOLT(6)PAINTED(.MATT.)PART('red',$));");
    assert_eq!(
        (model.all::<Painted>().count(), model.update(id, |_| {}).unwrap_err().kind()),
        (1, ErrorKind::Mismatch)
    );
    model.set(id, Bolt::DIAMETER, 2).unwrap();
    assert_eq!(model.validate().findings()[0].name(), Some("bolt.thick_enough"));
    let clash = Complex::new(Bolt::new("a".into(), 6)).and(Painted::new("b".into(), Finish::Matt));
    assert!(model.insert_complex(clash).unwrap_err().to_string().contains("differ in name"));
    let forbidden = Complex::new(Bolt::new("a".into(), 6)).and(Assembly::new("a".into(), vec![id.upcast()]));
    assert!(model.insert_complex(forbidden).unwrap_err().to_string().contains("may not be combined"));

    let bought = model.insert(BoughtBolt::new("b".into(), 4, "Acme".into())).unwrap();
    assert_eq!(model.get(bought).unwrap().upcast::<Supplied>().supplier(), Ok("Acme"));
}

#[test]
fn the_indices_follow_every_edit() {
    let mut model = open(RECORDS);
    let (mut parts, mut assemblies, mut seed) = (vec![bolt(&model, 1).upcast::<Part>()], Vec::new(), 7_usize);
    let mut pick = |count: usize| {
        seed = seed.wrapping_mul(48_271) % 2_147_483_647;
        seed % count
    };
    for step in 0..600 {
        let members = vec![parts[pick(parts.len())], parts[pick(parts.len())]];
        match pick(4) {
            0 => parts.push(model.insert(Bolt::new(format!("b{step}").into(), 3)).unwrap().upcast()),
            1 if !assemblies.is_empty() => {
                model.set(assemblies[pick(assemblies.len())], Assembly::PARTS, members).unwrap();
            }
            2 if !assemblies.is_empty() => model.remove(assemblies.swap_remove(pick(assemblies.len()))).unwrap(),
            _ => assemblies.push(model.insert(Assembly::new(format!("a{step}").into(), members)).unwrap()),
        }
        let state = |model: &Model| {
            let users: Vec<Vec<_>> =
                model.all::<Part>().map(|part| part.used_by().map(|user| user.number()).collect()).collect();
            let spares: Vec<_> = model.all::<Assembly>().map(|it| it.spare().unwrap().unwrap().to_string()).collect();
            (
                users,
                spares,
                model
                    .instances_with_text(0, &format!("a{}", step / 2))
                    .into_iter()
                    .map(Instance::number)
                    .collect::<Vec<_>>(),
            )
        };
        if step % 7 < 2 {
            assert_eq!(state(&model), state(&Model::from_bytes(saved(&model)).unwrap()));
        }
    }
}

#[test]
fn a_save_replaces_the_file_or_leaves_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, model) = (folder.path().join("model.stp"), open(RECORDS));
    fs::write(&path, "old").unwrap();
    let reader = fs::File::open(&path).unwrap();
    model.save(&path).unwrap();
    assert_eq!(
        (fs::read_to_string(&path).unwrap(), std::io::read_to_string(reader).unwrap()),
        (saved(&model), "old".to_owned())
    );

    let failed = express_support::files::replace_file(&path, |mut file| {
        std::io::Write::write_all(&mut file, b"half")?;
        Err(std::io::Error::other("the disk is full"))
    });
    let error = model.save(folder.path().join("missing/model.stp")).unwrap_err();
    assert!(failed.is_err() && error.io_error().unwrap().kind() == std::io::ErrorKind::NotFound);
    assert_eq!((fs::read_to_string(&path).unwrap(), fs::read_dir(folder.path()).unwrap().count()), (saved(&model), 1));
}

#[test]
fn plain_structs_work_with_serde() {
    let model = open(RECORDS);
    let assembly = model.read(model.find::<Assembly>(3).unwrap().to_id()).unwrap();
    let json = serde_json::to_string(&assembly).unwrap();
    assert_eq!(json, r#"{"title":"box","weight":null,"parts":[1,2]}"#);
    assert_eq!((serde_json::from_str::<Assembly>(&json).unwrap(), Mass::default()), (assembly, Mass(0.0)));
}

#[test]
fn smaller_bindings_load_everything_and_say_what_they_leave_out() {
    let text = file("WORKSHOP", "#1=BOLT('m2',$,2);\n#2=ASSEMBLY('box',$,(#1,#2));\n");
    let names = |report: &express_runtime::Report| {
        (report.errors().map(|it| it.name().unwrap().to_owned()).collect::<Vec<_>>(), report.rules_left_out())
    };
    assert_eq!(
        names(&Model::from_bytes(text.clone()).unwrap().validate()),
        (vec!["bolt.thick_enough".into(), "assembly.not_its_own_part".into()], 0)
    );
    assert_eq!(names(&lawless::Model::from_bytes(text.clone()).unwrap().validate()), (vec![], 10));
    let model = bolts::Model::from_bytes(text).unwrap();
    assert_eq!(names(&model.validate()), (vec!["bolt.thick_enough".into()], 7));
    let user: Instance = model.all::<bolts::Bolt>().next().unwrap().used_by().next().unwrap();
    assert_eq!(user.attribute("name"), Ok(Value::Text("box")));
    assert!(user.attribute("spare").unwrap_err().to_string().contains("leave out"));
}

#[test]
fn concepts_and_paths() {
    let model = open(&format!(
        "{RECORDS}#4=PAINTED('tray',$,.MATT.);\n#5=ASSEMBLY('dull',$,(#4));\n#6=SAMPLE(1,1.,'',\"0\",.U.,((1.,$),(3.,4.)),MASS(2.));\n"
    ));
    let rows: Vec<_> = concepts::glossy_parts(&model)
        .map(|row| (row.root.number(), row.assembly, row.part.map(|part| part.number()), row.weight))
        .collect();
    assert_eq!(rows, [(3, Some("box"), Some(2), Some(2.0))]);

    let follow = |text: &str| {
        let path = ReferencePath::parse(&SCHEMA, text).map_err(|error| error.to_string())?;
        Ok::<_, String>(
            path.roots(&model)
                .flat_map(|root| path.follow(root).unwrap())
                .map(|value| value.to_string())
                .collect::<Vec<_>>()
                .join(" "),
        )
    };
    assert_eq!(follow(r"assembly.parts[*]\painted.coat").unwrap(), ".GLOSS. .MATT.");
    assert_eq!(follow(r"bolt.used_by[1].parts[2]\").unwrap(), "'painted'");
    assert_eq!(follow(r"SAMPLE.grid[*][2]").unwrap(), "4.0");
    assert_eq!(
        (follow(r"sample.taken\mass").unwrap(), follow(r"sample.taken\caption").unwrap()),
        ("mass(2.0)".into(), String::new())
    );
    assert!(
        follow("assembly.parts.name")
            .unwrap_err()
            .ends_with("column 16: SET OF part is an aggregate; write `[*]` after it")
    );
    assert!(follow(r"assembly.parts[*]\link").unwrap_err().ends_with("part is never link"));
    assert!(follow("bolt.colour").unwrap_err().ends_with("column 6: bolt has no attribute `colour`"));
}

#[test]
fn a_model_can_be_shared_between_threads() {
    let model = std::sync::Arc::new(open(RECORDS));
    let spare = |model: std::sync::Arc<Model>| {
        std::thread::spawn(move || model.all::<Assembly>().next().unwrap().spare().unwrap().unwrap().diameter())
    };
    assert_eq!([model.clone(), model].map(spare).map(|thread| thread.join().unwrap()), [Ok(4), Ok(4)]);
}
