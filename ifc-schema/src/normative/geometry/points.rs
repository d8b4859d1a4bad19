//! Points of one curve or loop that are too near to each other.

use rustc_hash::FxHashMap;

use super::{Vector, picked, places, with_point_lists};
use crate::normative::Judge;
use crate::vocabulary::{IfcArcIndex, IfcIndexedPolyCurve, IfcPolyLoop, IfcPolyline, position};
use crate::{Instance, Value, read};

/// Up to this many points, comparing every pair is quicker than a grid.
const FEW_POINTS: usize = 32;

pub fn are_distinct(judge: &mut Judge) {
    let coarsest = judge.holders.precisions().coarsest;
    for (entity, may_close) in [(IfcPolyLoop, false), (IfcPolyline, true)] {
        for curve in judge.all(entity) {
            let Some(mut places) = places(curve) else { continue };
            let point = |position| curve.instances_at(position::POINTS).nth(position).flatten().unwrap_or(curve);
            let ends_as_due = may_close && places.len() > 1 && point(0) == point(places.len() - 1);
            places.truncate(places.len() - usize::from(ends_as_due));
            if near_pair(&places, coarsest).is_none() {
                continue;
            }
            let precision = judge.holders.precision(curve);
            let Some([first, second]) = near_pair(&places, precision) else { continue };
            let (at_fault, place) = ([curve, point(first), point(second)], places[first]);
            let [_, one, other] = at_fault.map(Instance::number);
            if may_close && !ends_as_due && [first, second] == [0, places.len() - 1] {
                let message = format_args!("it is closed at {place}, and so must end on #{one}, not on #{other}");
                judge.report_resource(&at_fault, message);
            } else if one == other {
                judge.report_resource(&at_fault, format_args!("it has the point #{one}, at {place}, more than once"));
            } else {
                let message = format_args!(
                    "its points #{one} and #{other} are both at {place}, within the precision {precision:e}; \
                     a point may occur only once"
                );
                judge.report_resource(&at_fault, message);
            }
        }
    }
}

/// The first position whose point is nearer than `precision` to an earlier one, after that of the first such one.
fn near_pair(points: &[Vector], precision: f64) -> Option<[usize; 2]> {
    if points.len() <= FEW_POINTS { near_pair_of_few(points, precision) } else { near_pair_by_grid(points, precision) }
}

fn near_pair_of_few(points: &[Vector], precision: f64) -> Option<[usize; 2]> {
    points.iter().enumerate().find_map(|(later, point)| {
        Some([points[..later].iter().position(|other| point.distance(*other) < precision)?, later])
    })
}

/// The cells are as wide as the precision. Until a pair is found, each can hold only a few points.
fn near_pair_by_grid(points: &[Vector], precision: f64) -> Option<[usize; 2]> {
    if precision <= 0.0 {
        return None;
    }
    let index_of =
        |coordinate: f64| Some((coordinate / precision).floor()).filter(|it| it.is_finite()).unwrap_or(coordinate);
    let mut grid: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (later, point) in points.iter().enumerate() {
        let cell = Vector(point.0.map(index_of));
        let steps = (0..27).map(|it| Vector([it % 3, it / 3 % 3, it / 9].map(|step| f64::from(step - 1))));
        let around = steps.filter_map(|step| grid.get(&(cell + step).key())).flatten();
        if let Some(&earlier) = around.filter(|&&other| point.distance(points[other]) < precision).min() {
            return Some([earlier, later]);
        }
        grid.entry(cell.key()).or_default().push(later);
    }
    None
}

pub fn neighbours_are_distinct(judge: &mut Judge) {
    let coarsest = judge.holders.precisions().coarsest;
    let least_gap = |run: &[Vector]| least(run.array_windows().map(|[one, next]| (one.distance(*next), *one)));
    with_point_lists(
        judge.all(IfcIndexedPolyCurve),
        |_| true,
        IfcIndexedPolyCurve::Points,
        |points, curves| {
            let in_whole_list = least_gap(points);
            for curve in curves {
                let segments = read::value(curve, IfcIndexedPolyCurve::Segments).into_elements();
                let gaps = segments.iter().filter_map(|it| least_gap(&Vec::from_iter(picked(it, points).flatten())));
                let nearest = if segments.is_empty() { in_whole_list } else { least(gaps) };
                if let Some((gap, place)) = nearest.filter(|(gap, _)| *gap < coarsest)
                    && let precision = judge.holders.precision(curve)
                    && gap < precision
                {
                    let message =
                        format_args!("two points in a row are at {place}, within the precision {precision:e}");
                    judge.report_resource(&[curve], message);
                }
            }
        },
    );
}

pub fn arcs_are_bent(judge: &mut Judge) {
    let coarsest = judge.holders.precisions().coarsest;
    with_point_lists(
        judge.all(IfcIndexedPolyCurve),
        |_| true,
        IfcIndexedPolyCurve::Points,
        |points, curves| {
            let bulge_of = |arc: &Value| Some(bulge(picked(arc, points).collect::<Option<Vec<_>>>()?.try_into().ok()?));
            for curve in curves {
                let segments = read::value(curve, IfcIndexedPolyCurve::Segments).into_elements();
                let arcs = segments.into_iter().filter(|segment| read::type_name(segment) == Some(IfcArcIndex));
                let bulges = arcs.filter_map(|arc| Some((bulge_of(&arc)?, arc)));
                if let Some((bulge, arc)) = least(bulges).filter(|(bulge, _)| *bulge < coarsest)
                    && let precision = judge.holders.precision(curve)
                    && bulge < precision
                {
                    let message =
                        format_args!("the points of {arc} are on one line, within the precision {precision:e}");
                    judge.report_resource(&[curve], message);
                }
            }
        },
    );
}

/// How far the middle point is from the line through the ends. Ends that coincide are on a line with any point.
fn bulge([start, middle, end]: [Vector; 3]) -> f64 {
    let chord = end - start;
    if chord.length() == 0.0 { 0.0 } else { (middle - start).cross(chord).length() / chord.length() }
}

fn least<T>(measured: impl Iterator<Item = (f64, T)>) -> Option<(f64, T)> {
    measured.min_by(|one, other| one.0.total_cmp(&other.0))
}

#[test]
fn the_grid_finds_the_pair_that_comparing_all_finds() {
    let mut random = fastrand::Rng::with_seed(111);
    let mut found = 0;
    for _ in 0..3000 {
        let precision = [0.0, 1e-300, 1e-5, 0.3, 2.0][random.usize(..5)];
        let scale = [1e-5, 1.0, 1e15][random.usize(..3)];
        let mut point = || Vector([(); 3].map(|()| f64::from(random.i8(-20..20)) * 0.4 * scale));
        let points: Vec<_> = (0..40).map(|_| point()).collect();
        let pair = near_pair_of_few(&points, precision);
        assert_eq!(near_pair_by_grid(&points, precision), pair, "{precision} {points:?}");
        found += usize::from(pair.is_some());
    }
    assert!((500..2500).contains(&found), "{found}");
}
