//! What is above a piece of geometry: the element that has it, and the precision that holds for it.

use rustc_hash::FxHashMap;

use crate::vocabulary::{
    IfcGeometricRepresentationContext, IfcGeometricRepresentationSubContext, IfcObjectDefinition, IfcRelationship,
    IfcRepresentation, IfcRoot, IfcStyledItem,
};
use crate::{Instance, UntypedModel, read};

/// The Service takes this where no context states a precision.
const DEFAULT_PRECISION: f64 = 1e-5;

/// Walks from resources up to what uses them. It remembers each step, so that all walks together take linear time.
pub(super) struct Holders<'m> {
    model: &'m UntypedModel,
    known: FxHashMap<Instance<'m>, Above<'m>>,
}

#[derive(Clone, Copy, Default)]
struct Above<'m> {
    element: Option<Instance<'m>>,
    precision: Option<f64>,
}

/// The bounds of all precisions in a model. Most geometry is right by any of them, which spares the walk.
#[derive(Clone, Copy)]
pub(super) struct Precisions {
    pub finest: f64,
    pub coarsest: f64,
}

impl<'m> Holders<'m> {
    pub fn new(model: &'m UntypedModel) -> Self {
        Holders { model, known: FxHashMap::default() }
    }

    /// The first object or type that has the resource.
    pub fn element(&mut self, resource: Instance<'m>) -> Option<Instance<'m>> {
        self.above(resource).element
    }

    /// The coarsest precision among the representations that have the item.
    pub fn precision(&mut self, item: Instance<'m>) -> f64 {
        self.above(item).precision.unwrap_or(DEFAULT_PRECISION)
    }

    pub fn precisions(&self) -> Precisions {
        let all = self.model.instances_of(IfcGeometricRepresentationContext).filter_map(precision_of);
        Precisions {
            finest: all.clone().fold(DEFAULT_PRECISION, f64::min),
            coarsest: all.fold(DEFAULT_PRECISION, f64::max),
        }
    }

    fn above(&mut self, start: Instance<'m>) -> Above<'m> {
        enum Step<'m> {
            Enter(Instance<'m>),
            Leave(Instance<'m>, Vec<Instance<'m>>),
        }
        let mut pending = vec![Step::Enter(start)];
        while let Some(step) = pending.pop() {
            match step {
                Step::Enter(instance) if self.known.contains_key(&instance) => {}
                Step::Enter(instance) if instance.is_a(IfcRoot) => {
                    self.known.insert(instance, Above { element: element_for(instance), precision: None });
                }
                Step::Enter(instance) => {
                    // A cycle that comes back here finds nothing above.
                    self.known.insert(instance, Above::default());
                    let mut users: Vec<_> = instance.referrers().collect();
                    if users.is_empty() && instance.is_a(IfcStyledItem) {
                        // A style belongs to what it styles.
                        users.extend(read::target(instance, IfcStyledItem::Item));
                    }
                    pending.push(Step::Leave(instance, users.clone()));
                    pending.extend(users.into_iter().map(Step::Enter));
                }
                Step::Leave(instance, users) => {
                    let above = self.joined(instance, &users);
                    self.known.insert(instance, above);
                }
            }
        }
        self.known[&start]
    }

    fn joined(&self, instance: Instance<'m>, users: &[Instance<'m>]) -> Above<'m> {
        let known = || users.iter().map(|user| self.known[user]);
        let precision = if instance.is_a(IfcRepresentation) {
            read::target(instance, IfcRepresentation::ContextOfItems).and_then(precision_of)
        } else {
            known().filter_map(|above| above.precision).reduce(f64::max)
        };
        Above { element: known().find_map(|above| above.element), precision }
    }
}

/// A relationship with geometry, such as a space boundary, is found through the first object that it relates.
fn element_for(rooted: Instance<'_>) -> Option<Instance<'_>> {
    if rooted.is_a(IfcRelationship) {
        return rooted.referenced_instances().find(|it| it.is_a(IfcObjectDefinition));
    }
    Some(rooted)
}

fn precision_of(context: Instance) -> Option<f64> {
    let is_main = |context: &Instance| !context.is_a(IfcGeometricRepresentationSubContext);
    let parent = || read::target(context, IfcGeometricRepresentationSubContext::ParentContext).filter(is_main);
    let main = Some(context).filter(is_main).or_else(parent)?;
    read::value(main, IfcGeometricRepresentationContext::Precision).as_f64()
}
