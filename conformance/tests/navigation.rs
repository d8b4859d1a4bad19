//! Getting from one view to the next: through selects and lists, to supertypes and subtypes, and backwards.

use conformance::file;
use conformance::shapes::prelude::*;

const RECORDS: &str = "#1=POINT('a',(1.,2.,3.));
#2=POINT('b',(4.,5.));
#3=EDGE('',#1,#2);
#4=REVERSED_EDGE('back',*,*,#3);
#5=MARKED_LOOP('rim',(#3,#4),7,'here',('x'),'y');
#6=(CURVE()ITEM('arc')KNOTTED_SPLINE((0.,1.),$)RATIONAL_SPLINE((1.,2.))SPLINE((#1,#2)));
#7=DRAWING((#5),(#6,DISTANCE(2.),ITEM_LIST((#2,#1))));
#8=(LENGTH_UNIT()SI_UNIT($,.METRE.)UNIT(*));
#9=PATCH('',((#1,$),($,#2)),.U.);
#10=POINT('damaged',(1.,'two'));
";

fn model() -> Model {
    Model::from_bytes(file("SHAPES", RECORDS)).unwrap()
}

fn numbers<'m>(views: impl IntoIterator<Item = impl Into<Instance<'m>>>) -> Vec<u64> {
    views.into_iter().map(|view| view.into().number()).collect()
}

#[test]
fn a_view_has_the_accessors_of_every_supertype_and_keeps_its_methods() -> Result<()> {
    let model = model();
    let marked = model.find::<MarkedLoop>(5).unwrap();
    assert_eq!(numbers(marked.edges()?), [3, 4]);
    assert_eq!((marked.line(), marked.marking_line()?), (Some(12), 7));
    assert_eq!(marked.used_in()?, Some("here"));
    assert_eq!((marked.tags_ref()?, marked.tags_ref_2()?.to_array()?), (Some("y"), ["x"]));
    assert_eq!(numbers(UsedIn::used_in(marked, Drawing::ITEMS)), [7]);

    let (item, path, marking): (view::Item, view::Path, view::Marking) = (marked.into(), marked.into(), marked.into());
    assert_eq!((item.name()?, path.edges()?.len(), marking.line()?), ("rim", 2, 7));
    Ok(())
}

#[test]
fn a_list_has_what_the_vector_has_and_allocates_nothing() -> Result<()> {
    let model = model();
    let spline = model.find::<Spline>(6).unwrap();
    let sum = || -> Result<f64> {
        spline.points_ref()?.iter().map(|point| Ok(point.coordinates_ref()?.iter().sum::<f64>())).sum()
    };
    assert_eq!(sum()?, 15.0);
    assert_eq!(allocation_counter::measure(|| _ = sum()).count_total, 0);

    let patch = model.find::<Patch>(9).unwrap();
    assert_eq!(Vec::from_iter(patch.grid_ref()?.iter().map(Vec::from_iter)), patch.grid()?);
    let coordinates = model.find::<Point>(2).unwrap().coordinates_ref()?;
    assert_eq!((coordinates.get(1), coordinates.get(2), coordinates.iter().next_back()), (Some(5.0), None, Some(5.0)));
    let error = coordinates.to_array::<3>().unwrap_err();
    assert_eq!(error.to_string(), "#2 point (line 9), coordinates: expected 3 elements, found 2");
    let damaged = model.find::<Point>(10).unwrap();
    assert_eq!(damaged.coordinates_ref().unwrap_err(), damaged.coordinates().unwrap_err());
    Ok(())
}

#[test]
fn a_select_leads_on_to_views() -> Result<()> {
    let model = model();
    let drawing = model.find::<Drawing>(7).unwrap();
    let [spline, distance, list] = drawing.subjects_ref()?.to_array()?;
    assert_eq!([spline.value(), distance.value(), list.value()], &drawing.subjects()?[..]);
    assert_eq!(spline.cast::<RationalSpline>()?.weights()?, [1.0, 2.0]);
    assert_eq!((numbers(list.instances()), list.instance()), (vec![2, 1], None));
    let error = distance.cast::<Circle>().unwrap_err();
    assert_eq!(error.to_string(), "#7 drawing (line 14), subjects: expected circle, found distance(2.0)");
    assert_eq!(match_entity!(spline, { Circle(_) => 0, Spline(it) => it.points()?.len(), _ => 0 }), 2);
    Ok(())
}

#[test]
fn used_in_goes_by_attribute_and_entity() {
    let model = model();
    let [first, second] = [1, 2].map(|number| model.find::<Point>(number).unwrap());
    assert_eq!(numbers(first.used_in(Edge::START)), [3]);
    assert_eq!(second.used_in(Edge::START).count(), 0);
    assert_eq!(numbers(first.used_in(KnottedSpline::POINTS)), [6]);
    assert_eq!(numbers(first.used_in(Patch::GRID)), [9]);
    assert_eq!(numbers(model.find::<Spline>(6).unwrap().used_in(Drawing::SUBJECTS)), [7]);
    assert_eq!(numbers(first.referring::<Item>()), [3, 6, 9]);
    assert_eq!(
        first.referring::<Item>().one().unwrap_err().to_string(),
        "3 instances of item refer to #1 point (line 8), such as #3 and #6, not one"
    );
}

#[test]
fn read_as_copies_stored_and_derived_values() -> Result<()> {
    let model = model();
    let [first, second] = [1, 2].map(|number| model.find::<Point>(number).unwrap());
    assert_eq!(model.find::<Item>(4).unwrap().read_as::<Edge>()?, Edge::of("back", second, first));
    assert_eq!(
        model.find::<Item>(6).unwrap().read_as::<KnottedSpline>()?,
        KnottedSpline::of("arc", [first, second], [0, 1])
    );

    let unit = model.find::<Unit>(8).unwrap();
    assert_eq!(unit.read_as::<SiUnit>()?, SiUnit::of(SiName::Metre));
    assert!(
        unit.read_as::<LengthUnit>().unwrap_err().to_string().contains("dimensions: it is derived as a new instance")
    );
    assert_eq!(first.read_as::<Circle>().unwrap_err().to_string(), "#1 point (line 8) is not an instance of circle");
    assert!(
        model.find::<Item>(10).unwrap().read_as::<Point>().unwrap_err().to_string().contains("coordinates: expected")
    );
    Ok(())
}

#[test]
fn a_match_takes_the_first_arm_that_fits() {
    let model = model();
    let kind = |item: view::Item| {
        match_entity!(item, {
            KnottedSpline(_) & conformance::shapes::RationalSpline(_) => { "nurbs" }
            Point(point) if point.name() == Ok("a") => "first",
            Path(_) & Marking(_) => { "marked" },
            Spline(_) => "spline",
            _ => "",
        })
    };
    assert_eq!(Vec::from_iter(model.all::<Item>().map(kind)), ["first", "", "", "", "marked", "nurbs", "", ""]);
}

#[test]
fn bindings_tell_what_they_leave_out() {
    let records = "#1=BOLT('a',$,3);#2=BOUGHT_BOLT('b',$,3,'');#3=(BOLT(3)PAINTED(.MATT.)PART('c',$));#4=NUT();";
    let some = conformance::bolts::Model::from_bytes(file("WORKSHOP", records)).unwrap();
    assert_eq!(numbers(some.instances().filter(|it| it.is_left_out())), [2, 3, 4]);
    assert_eq!(numbers(conformance::open(records).instances().filter(|it| it.is_left_out())), [4]);
}
