//! How the faces of a shell or a face set meet. Two corners are one if they have the same coordinates.
//!
//! A loop that several faces share is read only once, so that memory follows the size of the file.

use express_support::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

use super::vector::Key;
use super::{Vector, all_targets, loop_of, picked, place_of, places, with_point_lists};
use crate::normative::Judge;
use crate::vocabulary::{
    IfcClosedShell, IfcConnectedFaceSet, IfcEdge, IfcEdgeLoop, IfcFaceBound, IfcFacetedBrep, IfcIndexedPolygonalFace,
    IfcIndexedPolygonalFaceWithVoids, IfcOrientedEdge, IfcPolyLoop, IfcPolygonalFaceSet, IfcTessellatedFaceSet,
    IfcTriangulatedFaceSet, IfcVertexPoint, position,
};
use crate::{Instance, Logical, Value, read};

/// An edge goes from its first point to its second.
type Edge = [Vector; 2];

const FALSE: Value = Value::Logical(Logical::False);

pub fn are_connected(judge: &mut Judge) {
    for shell in judge.all(IfcConnectedFaceSet) {
        if let Some(count) = count_pieces(shell).filter(|&count| count > 1) {
            let message = format_args!("its faces form {count} pieces that share no corner, and must form one");
            judge.report_resource(&[shell], message);
        }
    }
}

/// Joins the faces that share a corner, and counts what is left.
fn count_pieces(shell: Instance) -> Option<usize> {
    let faces = shell.instances_at(position::FACES);
    let mut pieces = Pieces((0..faces.len()).collect());
    let (mut first_with_loop, mut first_with_corner) = (FxHashMap::default(), FxHashMap::default());
    first_with_loop.reserve(faces.len());
    first_with_corner.reserve(faces.len());
    for (order, face) in faces.enumerate() {
        for bound in face?.instances_at(position::BOUNDS) {
            let outline = loop_of(bound?)?;
            if let Some(earlier) = first_with_loop.insert(outline, order) {
                pieces.join(order, earlier);
                continue;
            }
            for [corner, _] in edges_of(outline)? {
                pieces.join(order, *first_with_corner.entry(corner.key()).or_insert(order));
            }
        }
    }
    Some(FxHashSet::from_iter(first_with_corner.into_values().map(|face| pieces.leader(face))).len())
}

/// For each face, another of the same piece. One face of each piece, its leader, has itself.
struct Pieces(Vec<usize>);

impl Pieces {
    /// It also halves the way for the next time.
    fn leader(&mut self, mut face: usize) -> usize {
        while self.0[face] != face {
            self.0[face] = self.0[self.0[face]];
            face = self.0[face];
        }
        face
    }

    fn join(&mut self, one: usize, other: usize) {
        let leader = self.leader(one);
        self.0[leader] = self.leader(other);
    }
}

pub fn are_closed(judge: &mut Judge) {
    let mut seen = FxHashSet::default();
    for shell in judge.all(IfcFacetedBrep).flat_map(Instance::referenced_instances) {
        if shell.is_a(IfcClosedShell)
            && seen.insert(shell)
            && let Some(uses) = uses_in_shell(shell)
        {
            uses.require_closed(judge, shell);
        }
    }
    let is_closed = |set: Instance| read::value(set, IfcPolygonalFaceSet::Closed) == Value::Logical(Logical::True);
    for entity in [IfcTriangulatedFaceSet, IfcPolygonalFaceSet] {
        with_point_lists(judge.all(entity), is_closed, IfcTessellatedFaceSet::Coordinates, |points, sets| {
            for set in sets {
                let count = counted(points.len(), "point");
                match uses_in_face_set(set, points) {
                    Some(uses) => uses.require_closed(judge, set),
                    // No rule of the schema holds an index against its list.
                    None => judge.report_resource(&[set], format_args!("an index is for none of its {count}")),
                }
            }
        });
    }
}

/// For each edge, how often it is used from its lower key to its higher, and how often back.
#[derive(Default)]
struct Uses(FxHashMap<[Key; 2], [usize; 2]>);

impl Uses {
    fn add(&mut self, edge: Edge, times: usize) {
        let [from, to] = edge.map(Vector::key);
        let (key, direction) = if from <= to { ([from, to], 0) } else { ([to, from], 1) };
        self.0.entry(key).or_default()[direction] += times;
    }

    fn require_closed<'m>(&self, judge: &mut Judge<'m>, shell: Instance<'m>) {
        let open = self.0.iter().filter(|(_, uses)| **uses != [1, 1]);
        let Some((ends, [forth, back])) = open.clone().min() else { return };
        let [from, to] = ends.map(Vector::of_key);
        let (count, forth) = (counted(open.count(), "edge"), counted(forth, "use"));
        let message = format_args!(
            "it is not closed at {count}: that from {from} to {to} has {forth}, and {back} in reverse, \
             where each must be 1"
        );
        judge.report_resource(&[shell], message);
    }
}

fn uses_in_shell(shell: Instance) -> Option<Uses> {
    let (faces, mut loops, mut uses) =
        (shell.instances_at(position::FACES), FxHashMap::<_, usize>::default(), Uses::default());
    loops.reserve(faces.len());
    uses.0.reserve(2 * faces.len());
    for face in faces {
        for bound in face?.instances_at(position::BOUNDS) {
            let is_reversed = read::value(bound?, IfcFaceBound::Orientation) == FALSE;
            *loops.entry((loop_of(bound?)?, is_reversed)).or_default() += 1;
        }
    }
    for ((outline, is_reversed), times) in loops {
        for [from, to] in edges_of(outline)? {
            uses.add(if is_reversed { [to, from] } else { [from, to] }, times);
        }
    }
    Some(uses)
}

/// It is `None` if an index is out of range.
fn uses_in_face_set(set: Instance, points: &[Vector]) -> Option<Uses> {
    let renumbered = match read::value(set, IfcPolygonalFaceSet::PnIndex) {
        Value::Unset => None,
        indices => Some(picked(&indices, points).collect::<Option<Vec<_>>>()?),
    };
    let (points, mut uses) = (renumbered.as_deref().unwrap_or(points), Uses::default());
    let mut add = |outlines: Vec<Value>, times| {
        for indices in outlines {
            for edge in around(&picked(&indices, points).collect::<Option<Vec<_>>>()?) {
                uses.add(edge, times);
            }
        }
        Some(())
    };
    add(read::value(set, IfcTriangulatedFaceSet::CoordIndex).into_elements(), 1)?;
    let mut faces = FxHashMap::<_, usize>::default();
    for face in read::targets(set, IfcPolygonalFaceSet::Faces) {
        *faces.entry(face).or_default() += 1;
    }
    for (face, times) in faces {
        add(vec![read::value(face, IfcIndexedPolygonalFace::CoordIndex)], times)?;
        if read::is_exactly(face, IfcIndexedPolygonalFaceWithVoids) {
            add(read::value(face, IfcIndexedPolygonalFaceWithVoids::InnerCoordIndices).into_elements(), times)?;
        }
    }
    Some(uses)
}

fn edges_of(outline: Instance) -> Option<Vec<Edge>> {
    match outline.entity_name() {
        IfcPolyLoop => Some(around(&places(outline)?).collect()),
        IfcEdgeLoop => all_targets(outline, IfcEdgeLoop::EdgeList)?.into_iter().map(ends_of).collect(),
        _ => Some(Vec::new()),
    }
}

fn ends_of(oriented: Instance) -> Option<Edge> {
    let edge = read::target(oriented, IfcOrientedEdge::EdgeElement).filter(|it| !it.is_a(IfcOrientedEdge))?;
    let end = |attribute| place_of(read::target(read::target(edge, attribute)?, IfcVertexPoint::VertexGeometry)?);
    let (start, end) = (end(IfcEdge::EdgeStart)?, end(IfcEdge::EdgeEnd)?);
    Some(if read::value(oriented, IfcOrientedEdge::Orientation) == FALSE { [end, start] } else { [start, end] })
}

/// The edges of a polygon.
fn around(corners: &[Vector]) -> impl Iterator<Item = Edge> {
    (0..corners.len()).map(|at| [corners[at], *corners.get(at + 1).unwrap_or(&corners[0])])
}
