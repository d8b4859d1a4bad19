//! Walks over a graph, which the compiler recognises in functions. Each visits an instance once, and needs no deep
//! stack.
//!
//! They are sound only over instances of the model, which are equal only to themselves and never change. At anything
//! else they give up, and the function runs as it is written.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::kept::{self, Question};
use super::{Operand, Repr, Scope, proceed};
use crate::schema::tables::AggregateKind;
use crate::store::Instance;

type Function = for<'m> fn(Operand<'m>) -> Operand<'m>;

fn nothing<'m>() -> Operand<'m> {
    Operand(Repr::Empty(AggregateKind::Set))
}

/// The instances in an aggregate, the last first. `None` if it has anything but those and `?`.
fn instances_in<'m>(aggregate: &Operand<'m>) -> Option<Vec<Instance<'m>>> {
    let elements = aggregate.elements().filter(|element| !element.is_unset());
    let mut instances: Vec<_> = elements.map(|element| element.as_instance()).collect::<Option<_>>()?;
    instances.reverse();
    Some(instances)
}

fn has_only_instances(aggregate: &Operand) -> bool {
    aggregate.kind().is_some() && aggregate.elements().all(|element| element.as_instance().is_some())
}

/// The set of all that `step` leads to from `start`, depth first, without passing `start` or any of `avoided`.
pub fn walk<'m>(start: &Operand<'m>, avoided: &Operand<'m>, step: Function) -> Option<Operand<'m>> {
    let _scope = Scope::enter();
    let start = start.as_instance().filter(|_| has_only_instances(avoided))?;
    let mut seen: FxHashSet<_> = instances_in(avoided)?.into_iter().chain([start]).map(|it| it.index).collect();
    let (mut found, mut pending) = (Vec::new(), instances_in(&step(start.into()))?);
    while let Some(instance) = pending.pop().filter(|_| proceed()) {
        if seen.insert(instance.index) {
            found.push(instance.into());
            pending.extend(instances_in(&step(instance.into()))?);
        }
    }
    Some(Operand::aggregate(AggregateKind::Set, found))
}

/// The union of the sets that `each` gives for all that a [`walk`] from `start` finds.
pub fn union_over_walk<'m>(start: &Operand<'m>, step: Function, each: Function) -> Option<Operand<'m>> {
    let _scope = Scope::enter();
    let gathering = Gathering { step, each };
    gathering.with_shared_parts(start.as_instance()?).or_else(|| {
        let found = walk(start, &nothing(), step)?;
        found.elements().try_fold(nothing(), |sum, element| Some(union(sum, gathering.own_part(element)?)))
    })
}

struct Gathering {
    step: Function,
    each: Function,
}

/// An instance on the path from the start, whose union is being taken.
struct Visit<'m> {
    instance: Instance<'m>,
    /// Where it leads, with the next to be visited last.
    unvisited: Vec<Instance<'m>>,
    sum: Operand<'m>,
}

impl Gathering {
    fn own_part<'m>(&self, instance: Operand<'m>) -> Option<Operand<'m>> {
        Some((self.each)(instance)).filter(has_only_instances)
    }

    /// Keeps the union for each instance on the way, since walks from other starts soon come to the same ones.
    /// `None` also if the walk runs in a circle, on which the union for an instance depends on the start.
    fn with_shared_parts<'m>(&self, start: Instance<'m>) -> Option<Operand<'m>> {
        if let Some(known) = kept::get(start.store, self.beyond(start)) {
            return Some(known);
        }
        let (mut current, mut waiting, mut on_path) = (self.visit(start)?, Vec::new(), FxHashSet::default());
        while proceed() {
            let more = match current.unvisited.pop() {
                Some(next) if let Some(known) = kept::get(start.store, self.from(next)) => known,
                Some(next) if let Some(beyond) = kept::get(start.store, self.beyond(next)) => {
                    self.add_own(next, beyond)?
                }
                Some(next) if next == start || !on_path.insert(next.index) => return None,
                Some(next) => {
                    waiting.push(std::mem::replace(&mut current, self.visit(next)?));
                    continue;
                }
                None => {
                    let Visit { instance, sum, .. } = current;
                    kept::put(start.store, self.beyond(instance), &sum);
                    let Some(before) = waiting.pop() else { return Some(sum) };
                    current = before;
                    on_path.remove(&instance.index);
                    self.add_own(instance, sum)?
                }
            };
            current.sum = union(current.sum.take(), more);
        }
        Some(Operand::UNSET)
    }

    fn visit<'m>(&self, instance: Instance<'m>) -> Option<Visit<'m>> {
        Some(Visit { instance, unvisited: instances_in(&(self.step)(instance.into()))?, sum: nothing() })
    }

    fn add_own<'m>(&self, instance: Instance<'m>, beyond: Operand<'m>) -> Option<Operand<'m>> {
        let sum = union(self.own_part(instance.into())?, beyond);
        kept::put(instance.store, self.from(instance), &sum);
        Some(sum)
    }

    /// The question for the union over all that an instance leads to.
    fn beyond(&self, instance: Instance) -> Question {
        Question::GatheredBeyond([self.step as usize, self.each as usize], instance.index)
    }

    /// The question for that union with the instance's own part.
    fn from(&self, instance: Instance) -> Question {
        Question::GatheredFrom([self.step as usize, self.each as usize], instance.index)
    }
}

/// Most walks end in the same few elements, and then share one set.
fn union<'m>(one: Operand<'m>, other: Operand<'m>) -> Operand<'m> {
    match (&one.0, &other.0) {
        (_, Repr::Empty(_)) => one,
        (Repr::Aggregate(own, _), Repr::Aggregate(more, _))
            if Rc::ptr_eq(own, more) || more.items.iter().all(|element| own.has(element)) =>
        {
            one
        }
        _ => one.plus(other),
    }
}

/// [`walk`] for code of format 2, which has no other way, and so must go on over any values.
pub fn reachable<'m>(start: Operand<'m>, avoided: Operand<'m>, step: Function) -> Operand<'m> {
    let _scope = Scope::enter();
    let (mut seen, mut found) = (avoided.into_set().plus(start.as_element()), Vec::new());
    let mut pending: Vec<_> = step(start).to_vec().into_iter().rev().collect();
    while let Some(element) = pending.pop().filter(|_| proceed()) {
        if element.is_in(&seen).is_false() {
            seen = seen.plus(element.as_element());
            found.push(element.clone());
            pending.extend(step(element).to_vec().into_iter().rev());
        }
    }
    Operand::aggregate(AggregateKind::Set, found)
}

/// [`union_over_walk`] for code of format 2.
pub fn gather<'m>(start: &Operand<'m>, step: Function, each: Function) -> Operand<'m> {
    union_over_walk(start, step, each).unwrap_or_else(|| {
        reachable(start.clone(), nothing(), step).elements().fold(nothing(), |sum, element| union(sum, each(element)))
    })
}
