//! Walks over a graph, which the compiler recognises in functions. Each visits an element once, and needs no deep stack.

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

/// A walk.
pub fn walk<'m>(start: &Operand<'m>, avoided: &Operand<'m>, step: Function) -> Option<Operand<'m>> {
    Some(reachable(start.clone(), avoided.clone(), step))
}

/// A gathering.
pub fn union_over_walk<'m>(start: &Operand<'m>, step: Function, each: Function) -> Option<Operand<'m>> {
    Some(gather(start, step, each))
}

/// The set of all that `step` leads to from `start`, depth first, without passing `start` or any of `avoided`.
pub fn reachable<'m>(start: Operand<'m>, avoided: Operand<'m>, step: Function) -> Operand<'m> {
    let _scope = Scope::enter();
    let (mut seen, mut found) = (avoided.into_set().plus(start.as_element()), Vec::new());
    let mut path = vec![(step(start), 0)];
    while let Some((next, position)) = path.last_mut() {
        let element = next.elements().nth(std::mem::replace(position, *position + 1));
        match element.filter(|_| proceed()) {
            Some(element) if element.is_in(&seen).is_false() => {
                seen = seen.plus(element.as_element());
                found.push(element.clone());
                path.push((step(element), 0));
            }
            Some(_) => {}
            None => drop(path.pop()),
        }
    }
    Operand::aggregate(AggregateKind::Set, found)
}

/// The union of the sets that `each` gives for all that is [`reachable`] from `start`.
pub fn gather<'m>(start: &Operand<'m>, step: Function, each: Function) -> Operand<'m> {
    let _scope = Scope::enter();
    start.as_instance().and_then(|start| gather_shared(start, step, each)).unwrap_or_else(|| {
        reachable(start.clone(), nothing(), step).elements().fold(nothing(), |sum, element| union(sum, each(element)))
    })
}

/// Keeps the union for each instance on the way, since walks from other starts soon come to the same ones.
/// `None` if the walk runs in a circle, or leaves the model.
fn gather_shared<'m>(start: Instance<'m>, step: Function, each: Function) -> Option<Operand<'m>> {
    let store = start.store;
    let question = |at: Instance, with_own| Question::Gathered([step as usize, each as usize], at.index.0, with_own);
    let with_own = |at: Instance<'m>, beyond| {
        let sum = union(each(at.into()), beyond);
        kept::put(store, question(at, true), &sum);
        sum
    };
    if let Some(known) = kept::get(store, question(start, false)) {
        return Some(known);
    }
    let (mut current, mut waiting, mut entered) =
        ((start, step(start.into()), 0, nothing()), Vec::new(), FxHashSet::default());
    while proceed() {
        let (at, next, position, sum) = &mut current;
        let element = next.elements().nth(std::mem::replace(position, *position + 1));
        let more = match element {
            Some(element) => {
                let element = element.as_instance()?;
                let known = kept::get(store, question(element, true));
                match known.or_else(|| kept::get(store, question(element, false)).map(|it| with_own(element, it))) {
                    Some(known) => known,
                    None if element != start && entered.insert(element.index) => {
                        waiting.push(std::mem::replace(&mut current, (element, step(element.into()), 0, nothing())));
                        continue;
                    }
                    None => return None,
                }
            }
            None => {
                let (at, sum) = (*at, sum.take());
                kept::put(store, question(at, false), &sum);
                let Some(before) = waiting.pop() else { return Some(sum) };
                current = before;
                entered.remove(&at.index);
                with_own(at, sum)
            }
        };
        current.3 = union(current.3.take(), more);
    }
    Some(Operand::UNSET)
}

/// Most walks end in the same few elements, and then share one set.
fn union<'m>(one: Operand<'m>, other: Operand<'m>) -> Operand<'m> {
    match (&one.0, &other.0) {
        (_, Repr::Empty(_)) => one,
        (Repr::Aggregate(own, _), Repr::Aggregate(more, _))
            if Rc::ptr_eq(own, more) || more.items.iter().all(|it| own.has(it)) =>
        {
            one
        }
        _ => one.plus(other),
    }
}
