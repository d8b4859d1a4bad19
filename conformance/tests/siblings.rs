//! Bindings that also read the files of another schema, which `also_reads` has described to them.

use conformance::file;
use conformance::shapes::prelude::*;
use express_runtime::{Editable, Severity};

const RECORDS: &str = "#1=POINT('a',(1.));
#2=COLOURED_POINT('red','b',(2.),0.5);
#3=EDGE('',#1,#2);
#4=(EDGE(#1,#2)HIDDEN_ITEM()ITEM(''));
#5=CIRCLE('friends',('x'));
#6=NOTE('',DEPTH(3.));
";

fn sketch() -> Model {
    Model::from_bytes(file("SKETCHES", RECORDS)).unwrap()
}

#[test]
fn an_entity_is_read_as_the_supertypes_that_both_schemas_have() -> Result<()> {
    let model = sketch();
    let point = model.find::<Point>(2).unwrap();
    assert_eq!((point.entity_name(), point.is_left_out()), ("coloured_point", true));
    assert_eq!(point.read_as::<Point>()?, Point::of("b", [2]));
    assert_eq!(model.all::<Item>().count(), 5);
    assert_eq!(model.all::<Curve>().count(), 0);
    assert!(model.find::<Item>(5).unwrap().is_left_out());
    assert_eq!(model.find::<Note>(6).unwrap().subject()?, Some(Subject::Distance(Distance(3.0))));
    Ok(())
}

#[test]
fn values_go_to_their_attributes_by_name() -> Result<()> {
    let ends = |edge: view::Edge| Ok((edge.start()?.number(), edge.finish()?.number()));
    let model = sketch();
    assert_eq!(model.all::<Edge>().map(ends).collect::<Result<Vec<_>>>()?, [(2, 1), (2, 1)]);
    assert_eq!(model.find::<Point>(2).unwrap().used_in(Edge::START).count(), 2);

    // In a file of the bindings' own schema, only the names that it lacks are translated.
    let own = Model::from_bytes(file("SHAPES", RECORDS))?;
    assert_eq!(own.all::<Edge>().map(ends).collect::<Result<Vec<_>>>()?, [(1, 2), (1, 2)]);
    assert!(own.validate().errors().any(|it| it.message().contains("coloured_point is not an entity of shapes")));
    Ok(())
}

#[test]
fn validation_warns_of_all_that_it_cannot_check() {
    let report = sketch().validate();
    assert_eq!(report.count(Severity::Error), 0, "{report}");
    let messages: Vec<_> = report.findings().iter().map(|it| it.message()).collect();
    assert_eq!(
        messages,
        [
            "this coloured_point is not an entity of shapes; it is read and checked as point",
            "HIDDEN_ITEM is not an entity of shapes",
            "this circle is not an entity of shapes; it is read and checked as item",
            "expected subject, found DEPTH(3.0)",
        ]
    );
}

#[test]
fn an_edit_keeps_the_layout_of_the_file_or_is_refused() -> Result<()> {
    let mut model = sketch();
    let written = |model: &Model| {
        let mut text = Vec::new();
        model.write_normalized_to(&mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    assert!(written(&model).contains(RECORDS));

    let [first, second] = [1, 2].map(|number| model.find::<Point>(number).unwrap().to_id());
    model.set(second, Point::NAME, "c".into())?;
    model.set(model.find::<Edge>(3).unwrap().to_id(), Edge::START, first)?;
    assert!(written(&model).contains("#2=COLOURED_POINT('red','c',(2.),0.5);\n#3=EDGE('',#1,#1);"));

    let refusal = "cannot insert edge: the file is for sketches, which declares edge in another way";
    assert_eq!(model.insert(Edge::of("", first, second)).unwrap_err().to_string(), refusal);
    assert!(model.insert_complex(Complex::new(Edge::of("", first, second)).also::<Loop>()).is_err());
    assert!(model.insert(Point::of("", [0])).is_ok());

    let mut other = Model::from_bytes(file("SKETCHES", ""))?;
    other.untyped_mut().import(&model, [3, 4])?;
    assert_eq!(other.all::<Edge>().map(|it| Ok(it.start()?.name()?)).collect::<Result<Vec<_>>>()?, ["a", "c"]);
    assert_eq!(Model::new().import(&model, [first]).unwrap_err().kind(), ErrorKind::WrongSchema);
    Ok(())
}

#[test]
fn a_value_that_only_the_bindings_derive_is_neither_blamed_nor_left_out() -> Result<()> {
    let records = "#1=EXPONENTS(1);#2=(LENGTH_UNIT()SI_UNIT($,.METRE.)UNIT(#1));";
    let mut model = Model::from_bytes(file("SKETCHES", records))?;
    assert!(model.validate().findings().is_empty());
    assert_eq!(model.find::<Unit>(2).unwrap().dimensions()?.of_length()?, 1);
    let error = model.insert_complex(Complex::new(SiUnit::of(SiName::Metre)).also::<LengthUnit>()).unwrap_err();
    assert!(error.to_string().ends_with("declares si_unit in another way"));
    Ok(())
}
