//! How the faces of a shell or a face set meet. Two corners are one if they have the same coordinates.

use express_support::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

use super::vector::Key;
use super::{Vector, all_targets, loop_of, picked, place_of, places, with_point_lists};
use crate::normative::Judge;
use crate::vocabulary::{IfcClosedShell, IfcConnectedFaceSet, IfcEdge, IfcEdgeLoop, IfcFaceBound, IfcFacetedBrep, IfcIndexedPolygonalFace, IfcIndexedPolygonalFaceWithVoids, IfcOrientedEdge, IfcPolyLoop, IfcPolygonalFaceSet, IfcTessellatedFaceSet, IfcTriangulatedFaceSet, IfcVertexPoint, position};
use crate::{Instance, Logical, Value, read};

/// An edge goes from its first point to its second.
type Edge = [Vector; 2];

const FALSE: Value = Value::Logical(Logical::False);

pub fn are_connected(judge: &mut Judge) {
    for shell in judge.all(IfcConnectedFaceSet) {
        let Some(faces) = faces_of(shell) else { continue };
        let count = count_pieces(&faces);
        if count > 1 {
            let message = format_args!("its faces form {count} pieces that share no corner, and must form one");
            judge.report_resource(&[shell], message);
        }
    }
}

/// Joins the faces that share a corner, and counts what is left.
fn count_pieces(faces: &[Vec<Edge>]) -> usize {
    /// Follows the joins from a face, and halves the way for the next time.
    fn leader(joined_to: &mut [usize], mut face: usize) -> usize {
        while joined_to[face] != face {
            joined_to[face] = joined_to[joined_to[face]];
            face = joined_to[face];
        }
        face
    }
    let mut joined_to: Vec<_> = (0..faces.len()).collect();
    let mut first_face_at = FxHashMap::<Key, usize>::default();
    first_face_at.reserve(faces.len());
    for (face, edges) in faces.iter().enumerate() {
        for [corner, _] in edges {
            let other = leader(&mut joined_to, *first_face_at.entry(corner.key()).or_insert(face));
            let own = leader(&mut joined_to, face);
            joined_to[own] = other;
        }
    }
    (0..faces.len()).filter(|&face| joined_to[face] == face && !faces[face].is_empty()).count()
}

pub fn are_closed(judge: &mut Judge) {
    let mut seen = FxHashSet::default();
    for shell in judge.all(IfcFacetedBrep).flat_map(Instance::referenced_instances) {
        if shell.is_a(IfcClosedShell)
            && seen.insert(shell)
            && let Some(faces) = faces_of(shell)
        {
            require_closed(judge, shell, &faces.concat());
        }
    }
    let is_closed = |set: Instance| read::value(set, IfcPolygonalFaceSet::Closed) == Value::Logical(Logical::True);
    for entity in [IfcTriangulatedFaceSet, IfcPolygonalFaceSet] {
        with_point_lists(judge.all(entity), is_closed, IfcTessellatedFaceSet::Coordinates, |set, points| {
            if let Some(edges) = edges_of_face_set(set, points) {
                require_closed(judge, set, &edges);
            }
        });
    }
}

fn require_closed<'m>(judge: &mut Judge<'m>, shell: Instance<'m>, edges: &[Edge]) {
    // Each edge has one entry, with its uses from the lower key to the higher, and back.
    let entry_of = |&[from, to]: &Edge| ([from.key().min(to.key()), from.key().max(to.key())], from.key() > to.key());
    let mut uses = FxHashMap::<[Key; 2], [usize; 2]>::default();
    uses.reserve(edges.len() / 2);
    for (key, is_back) in edges.iter().map(entry_of) {
        uses.entry(key).or_default()[usize::from(is_back)] += 1;
    }
    let count = uses.values().filter(|&&both| both != [1, 1]).count();
    if count > 0
        && let Some(edge @ [from, to]) = edges.iter().find(|edge| uses[&entry_of(edge).0] != [1, 1])
    {
        let (key, is_back) = entry_of(edge);
        let [forth, back] = [is_back, !is_back].map(|direction| uses[&key][usize::from(direction)]);
        let (count, forth) = (counted(count, "edge"), counted(forth, "use"));
        let message = format_args!(
            "it is not closed at {count}: that from {from} to {to} has {forth}, and {back} in reverse, \
             where each must be 1"
        );
        judge.report_resource(&[shell], message);
    }
}

/// The edges of each face.
fn faces_of(shell: Instance) -> Option<Vec<Vec<Edge>>> {
    let edges_of_face = |face| {
        let mut edges = Vec::new();
        for bound in face.instances_at(position::BOUNDS) {
            add_bound(bound?, &mut edges)?;
        }
        Some(edges)
    };
    shell.instances_at(position::FACES).map(|face| edges_of_face(face?)).collect()
}

fn add_bound(bound: Instance, edges: &mut Vec<Edge>) -> Option<()> {
    let (first, outline) = (edges.len(), loop_of(bound)?);
    match outline.entity_name() {
        IfcPolyLoop => edges.extend(around(&places(outline)?)),
        IfcEdgeLoop => {
            for oriented in all_targets(outline, IfcEdgeLoop::EdgeList)? {
                edges.push(ends_of(oriented)?);
            }
        }
        _ => {}
    }
    if read::value(bound, IfcFaceBound::Orientation) == FALSE {
        for edge in &mut edges[first..] {
            edge.reverse();
        }
    }
    Some(())
}

fn ends_of(oriented: Instance) -> Option<Edge> {
    let edge = read::target(oriented, IfcOrientedEdge::EdgeElement).filter(|it| !it.is_a(IfcOrientedEdge))?;
    let end = |attribute| place_of(read::target(read::target(edge, attribute)?, IfcVertexPoint::VertexGeometry)?);
    let (start, end) = (end(IfcEdge::EdgeStart)?, end(IfcEdge::EdgeEnd)?);
    Some(if read::value(oriented, IfcOrientedEdge::Orientation) == FALSE { [end, start] } else { [start, end] })
}

fn edges_of_face_set(set: Instance, points: &[Vector]) -> Option<Vec<Edge>> {
    let renumbered = match read::value(set, IfcPolygonalFaceSet::PnIndex) {
        Value::Unset => None,
        indices => Some(picked(&indices, points)?),
    };
    let points = renumbered.as_deref().unwrap_or(points);
    let mut outlines = read::value(set, IfcTriangulatedFaceSet::CoordIndex).into_elements();
    for face in all_targets(set, IfcPolygonalFaceSet::Faces)? {
        outlines.push(read::value(face, IfcIndexedPolygonalFace::CoordIndex));
        if face.is_a(IfcIndexedPolygonalFaceWithVoids) {
            outlines.extend(read::value(face, IfcIndexedPolygonalFaceWithVoids::InnerCoordIndices).into_elements());
        }
    }
    let mut edges = Vec::new();
    for outline in outlines {
        edges.extend(around(&picked(&outline, points)?));
    }
    Some(edges)
}

/// The edges of a polygon.
fn around(corners: &[Vector]) -> impl Iterator<Item = Edge> {
    (0..corners.len()).map(|at| [corners[at], *corners.get(at + 1).unwrap_or(&corners[0])])
}
