//! Making instances from plain values, and complex instances from their parts.

use conformance::shapes::prelude::*;

fn text(model: &Model, id: impl Into<InstanceId>) -> String {
    let record = model.instance(id.into().number()).unwrap().to_string();
    record.split_once('=').unwrap().1.to_owned()
}

#[test]
fn of_makes_what_new_makes() -> Result<()> {
    let mut model = Model::new();
    let expected = Point::new("a".into(), vec![1.0.into(), 2.0.into()]);
    let (name, numbers) = ("a".to_owned(), vec![1.0, 2.0]);
    assert_eq!(Point::of("a", [1, 2]), expected);
    assert_eq!(Point::of(&name, &numbers), expected);
    assert_eq!(Point::of(Label(name.clone()), &numbers[..]), expected);
    assert_eq!(Point::of(name, numbers), expected);
    assert_eq!(Point::of("a", (1, Distance(2.0))), expected);
    assert_eq!(Point::of("a", [1.0_f32, 2.0]), expected);

    let point = model.insert(expected)?;
    assert_eq!(Circle::of("", point, 2), Circle::new("".into(), point, 2.0.into()));
    assert_eq!(Circle::of("", model.get(point).unwrap(), Distance(2.0)), Circle::of("", point, 2.0));
    let patch = model.insert(Patch::of("", [[Some(point), None]], true))?;
    assert_eq!(text(&model, patch), "PATCH('',((#1,$)),.T.);");
    Ok(())
}

#[test]
fn a_select_takes_the_id_of_any_subtype_of_a_member() -> Result<()> {
    let mut model = Model::new();
    let point = model.insert(Point::of("", [0]))?;
    let circle = model.insert(Circle::of("", point, 1))?;
    let spline = model.insert(RationalSpline::of("", [point, point], [1, 1]))?;
    let edge = model.insert(Edge::of("", point, point))?;
    let edge_loop = model.insert(EdgeLoop::of("", [edge]))?;
    let list: ItemList = (edge, point).into_field();
    let drawing = Drawing::of((point, edge), (circle, spline, edge_loop, Distance(2.0), Geometry::Point(point), list));
    let expected = [
        // Both `curve` and `circle` are members, and `path` is the second supertype of `edge_loop`.
        Subject::Circle(circle),
        Subject::Curve(spline.upcast()),
        Subject::Path(edge_loop.upcast()),
        Subject::Distance(Distance(2.0)),
        Subject::Point(point),
        Subject::ItemList(ItemList(vec![edge.upcast(), point.upcast()])),
    ];
    assert_eq!(drawing.subjects, expected);
    let id = model.insert(drawing.clone())?;
    assert_eq!(model.read(id)?, drawing);
    model.validate().into_result().map(drop)
}

#[test]
fn a_complex_instance_says_each_thing_once() -> Result<()> {
    let mut model = Model::new();
    let metre = model.insert_complex(Complex::new(SiUnit::of(SiName::Metre)).also::<LengthUnit>())?;
    assert_eq!(text(&model, metre), "(LENGTH_UNIT()SI_UNIT($,.METRE.)UNIT(*));");
    let same: Id<LengthUnit> = model.insert_complex(Complex::blank().with(SiUnit::NAME, SiName::Metre))?;
    assert_eq!(text(&model, same), text(&model, metre));

    let point = model.insert(Point::of("", [0]))?;
    let rational = Complex::new(RationalSpline::of("old", [point, point], [1, 2]));
    let spline = model.insert_complex(rational.with(KnottedSpline::KNOTS, [0, 1]).with(Spline::NAME, "new"))?;
    assert_eq!(
        text(&model, spline),
        "(CURVE()ITEM('new')KNOTTED_SPLINE((0.,1.),$)RATIONAL_SPLINE((1.,2.))SPLINE((#3,#3)));"
    );
    model.validate().into_result().map(drop)
}

#[test]
fn a_missing_or_superfluous_value_is_refused() -> Result<()> {
    let mut model = Model::new();
    let exponents = model.insert(Exponents::of(1))?;
    let refusal = |model: &mut Model, unit: Complex<LengthUnit>| model.insert_complex(unit).unwrap_err().to_string();
    assert_eq!(
        refusal(&mut model, Complex::blank().also::<SiUnit>()),
        "cannot insert length_unit+si_unit: si_unit.name is required, and has no value; `with` gives one"
    );
    assert_eq!(
        refusal(&mut model, Complex::blank().with(SiUnit::NAME, SiName::Metre).with(Unit::DIMENSIONS, exponents)),
        "cannot insert length_unit+si_unit: it derives unit.dimensions, so that takes no value"
    );
    assert_eq!(model.instances().count(), 1);
    Ok(())
}

#[test]
fn a_new_file_gives_the_identifier_of_its_schema() -> Result<()> {
    let model = Model::new();
    assert_eq!(model.header().schemas, ["SHAPES { 1 0 99 7 1 }"]);
    assert!(model.validate().findings().is_empty());
    assert_eq!(conformance::workshop::Model::new().header().schemas, ["WORKSHOP"]);
    Ok(())
}
