//! The spatial tree.

use std::collections::{HashMap, HashSet};

use super::{is_spatial, parent};
use crate::vocabulary::{IfcProject, IfcSpatialElement, IfcSpatialStructureElement};
use crate::{Instance, UntypedModel};

/// One entry of the spatial [`tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node<'m> {
    /// A project or spatial element.
    pub instance: Instance<'m>,
    /// What aggregates it or, failing that, what contains it.
    pub parent: Option<Instance<'m>>,
    /// How far below the top of its branch it is.
    pub depth: usize,
}

/// The projects and all spatial elements, depth first, with children in file order.
///
/// Each appears once. Those with no way up to a project come last, and a cycle is cut at one of its members.
pub fn tree(model: &UntypedModel) -> Vec<Node<'_>> {
    // IFC2X3 has no spatial elements but those of the structure.
    let spatial = match model.schema().find_entity(IfcSpatialElement) {
        Some(_) => model.instances_of(IfcSpatialElement),
        None => model.instances_of(IfcSpatialStructureElement),
    };
    let instances = model.instances_of(IfcProject).chain(spatial);
    let all: Vec<_> = instances.map(|instance| Node { instance, parent: parent(instance), depth: 0 }).collect();
    let mut children = HashMap::<_, Vec<_>>::new();
    for &node in &all {
        if let Some(parent) = node.parent {
            children.entry(parent.number()).or_default().push(node);
        }
    }
    let is_top = |node: &&Node| node.parent.is_none_or(|parent| !is_spatial(parent) && !parent.is_a(IfcProject));
    let mut nodes = Vec::new();
    let mut seen = HashSet::new();
    for &top in all.iter().filter(is_top).chain(&all) {
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            if seen.insert(node.instance.number()) {
                nodes.push(node);
                let below = children.get(&node.instance.number()).into_iter().flatten().rev();
                pending.extend(below.map(|child| Node { depth: node.depth + 1, ..*child }));
            }
        }
    }
    nodes
}
