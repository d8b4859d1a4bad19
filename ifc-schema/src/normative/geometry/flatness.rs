//! Faces that have no surface, and so must be flat.

use rustc_hash::FxHashMap;

use super::{Vector, loop_of, places};
use crate::normative::Judge;
use crate::vocabulary::{IfcFace, IfcFaceOuterBound, IfcPolyLoop, position};
use crate::{Instance, read};

/// A loop whose area is below this share of its extent has no plane that rounding would not decide.
const NO_AREA: f64 = 1e-14;
/// The verdict on a loop with more points than this is remembered, in case that many faces share it.
const LONG_LOOP: usize = 64;

pub fn faces_are_flat(judge: &mut Judge) {
    let finest = judge.holders.precisions().finest;
    let mut of_long_loops = FxHashMap::default();
    for face in judge.exactly(IfcFace) {
        let farthest = match sole_long_loop(face) {
            Some(outline) => *of_long_loops.entry(outline).or_insert_with(|| farthest_from_plane(face)),
            None => farthest_from_plane(face),
        };
        if let Some((distance, point)) = farthest.filter(|(distance, _)| *distance > finest)
            && let precision = judge.holders.precision(face)
            && distance > precision
        {
            let message = format_args!(
                "its point {point} is {distance:.2e} away from its plane, and the precision is {precision:e}"
            );
            judge.report_resource(&[face], message);
        }
    }
}

fn sole_long_loop(face: Instance<'_>) -> Option<Instance<'_>> {
    let mut bounds = face.instances_at(position::BOUNDS);
    let bound = bounds.next()?.filter(|&bound| bounds.len() == 0 && read::is_exactly(bound, IfcFaceOuterBound))?;
    loop_of(bound).filter(|outline| outline.instances_at(position::POINTS).len() > LONG_LOOP)
}

/// The point of any bound that is farthest from the plane of the outer one, with its distance.
fn farthest_from_plane(face: Instance) -> Option<(f64, Vector)> {
    let bounds = || face.instances_at(position::BOUNDS).flatten();
    let mut outer = bounds().filter(|&bound| read::is_exactly(bound, IfcFaceOuterBound));
    let (Some(outer), None) = (outer.next(), outer.next()) else { return None };
    let is_triangle = loop_of(outer)?.instances_at(position::POINTS).len() == 3;
    if is_triangle && bounds().count() == 1 {
        return None;
    }
    let outline = corners(outer)?;
    let plane = Plane::through(&outline)?;
    let holes = bounds().filter(|&bound| bound != outer).filter_map(corners);
    let distances = outline.into_iter().chain(holes.flatten()).map(|point| (plane.distance(point), point));
    distances.max_by(|one, other| one.0.total_cmp(&other.0))
}

fn corners(bound: Instance) -> Option<Vec<Vector>> {
    places(loop_of(bound).filter(|&it| read::is_exactly(it, IfcPolyLoop))?)
}

/// Everything is measured from a corner, since large coordinates would otherwise drown small distances.
struct Plane {
    corner: Vector,
    centre: Vector,
    normal: Vector,
}

impl Plane {
    /// The plane through the mean of the points, with the normal of Newell's method.
    fn through(outline: &[Vector]) -> Option<Self> {
        let corner = *outline.first()?;
        let (mut sum, mut area, mut extent) = (Vector::default(), Vector::default(), 0.0);
        for &[one, next] in outline.array_windows() {
            let (one, next) = (one - corner, next - corner);
            sum = sum + next;
            area = area + one.cross(next);
            extent += next.dot(next);
        }
        let centre = sum * (1.0 / outline.len() as f64);
        (area.length() > NO_AREA * extent).then(|| Plane { corner, centre, normal: area * (1.0 / area.length()) })
    }

    fn distance(&self, point: Vector) -> f64 {
        (point - self.corner - self.centre).dot(self.normal).abs()
    }
}
