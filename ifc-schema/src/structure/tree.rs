//! The spatial tree.

use std::collections::{HashMap, HashSet};

use super::{is_spatial, parent};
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
    let spatial = model.instances_of(if model.schema().entity_names().any(|name| name == "IfcSpatialElement") {
        "IfcSpatialElement"
    } else {
        "IfcSpatialStructureElement"
    });
    let all: Vec<_> = model
        .instances_of("IfcProject")
        .chain(spatial)
        .map(|instance| Node { instance, parent: parent(instance), depth: 0 })
        .collect();
    let mut children = HashMap::<_, Vec<_>>::new();
    all.iter()
        .filter_map(|node| Some((node.parent?.number(), *node)))
        .for_each(|(parent, node)| children.entry(parent).or_default().push(node));
    let is_top = |node: &&Node| node.parent.is_none_or(|parent| !is_spatial(parent) && !parent.is_a("IfcProject"));
    let (mut nodes, mut seen) = (Vec::new(), HashSet::new());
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
