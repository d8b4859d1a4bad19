//! Calls that may lead back to themselves.
//!
//! A result is remembered by its arguments. That is sound because a function that shares no variables depends on
//! nothing else, and because no call is remembered that takes or gives a constructed instance. It makes a walk over
//! shared data linear, and a call that meets itself a proof of a cycle. A chain too long for the stack is worked off from its far end: the
//! deep call is *deferred*, made from the top, and remembered, and then its callers start again.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{STATE, descend};
use super::search::{note_again, noting};
use super::{Halt, Integer, Operand, Repr, Scope, Tag};
use crate::base::{ItemId, Logical, RecordId};
use crate::schema::Schema;
use crate::schema::tables::AggregateKind;
use crate::store::Store;

type Body = for<'m> fn(&[Operand<'m>]) -> Operand<'m>;

/// Remembering costs more than a shallow call, so it starts only at this depth, or after this many steps.
const SHALLOW: (u32, u64) = (4, 2000);
/// No record has this index: those of a file are below it, and constructed ones above.
const PROBE: RecordId = RecordId(i32::MAX as u32);
const MAX_REMEMBERED: usize = 1 << 22;

/// A value without the borrow of its model.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Frozen {
    Unset,
    Logical(Logical, Tag),
    Integer(i64, Tag),
    Real(u64, Tag),
    Item(ByAddress, ItemId, Tag),
    Text(Rc<str>, Tag),
    Instance(RecordId),
    Probe,
    Aggregate(Rc<FrozenAggregate>),
}

#[derive(PartialEq, Eq, Hash)]
struct FrozenAggregate {
    kind: AggregateKind,
    bounds: [Option<i64>; 2],
    elements: Vec<Frozen>,
    tag: Tag,
}

/// Nearly all recursion walks from instance to instance, and such a call is remembered without an allocation.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Arguments {
    Instances { count: u8, indices: [RecordId; 3] },
    Values(Rc<[Frozen]>),
}

impl Arguments {
    fn freeze(values: &[Operand], store: usize) -> Option<Self> {
        let (mut indices, mut count) = ([RecordId(0); 3], 0);
        for (index, value) in indices.iter_mut().zip(values) {
            let own = match freeze(value, store) {
                Some(Frozen::Instance(own)) => own,
                Some(Frozen::Probe) => PROBE,
                _ => break,
            };
            (*index, count) = (own, count + 1);
        }
        if usize::from(count) == values.len() {
            return Some(Arguments::Instances { count, indices });
        }
        values.iter().map(|value| freeze(value, store)).collect::<Option<_>>().map(Arguments::Values)
    }

    fn thaw<'m>(&self, store: Option<&'m Store>) -> Vec<Operand<'m>> {
        match self {
            Arguments::Instances { count, indices } => indices[..usize::from(*count)]
                .iter()
                .map(|&index| thaw(&if index == PROBE { Frozen::Probe } else { Frozen::Instance(index) }, store))
                .collect(),
            Arguments::Values(values) => values.iter().map(|value| thaw(value, store)).collect(),
        }
    }
}

#[derive(Clone, Copy)]
struct ByAddress(&'static Schema);

impl PartialEq for ByAddress {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for ByAddress {}

impl std::hash::Hash for ByAddress {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

/// The function's address, the model's address, and the arguments.
type Key = (usize, usize, Arguments);

#[derive(Clone)]
enum Outcome {
    Running,
    /// With the instances that the call has noted for a probe.
    Done(Frozen, Option<Rc<[RecordId]>>),
    Failed(Halt),
}

#[derive(Default)]
struct Memo {
    outcomes: FxHashMap<Key, Outcome>,
    /// The model of the call that takes up deferred ones, if such a call is running.
    driver: Option<usize>,
    deferred: Option<(Body, Key)>,
    /// A result that cannot be remembered would be deferred again and again, so the first of those ends deferring.
    may_defer: bool,
}

thread_local!(static MEMO: RefCell<Memo> = RefCell::default());

pub(super) fn forget() {
    MEMO.take();
}

/// Runs the body of a recursive algorithm that shares variables with its caller, and so cannot be remembered.
pub fn guard<T>(body: impl FnOnce() -> T) -> Option<T> {
    let _scope = Scope::enter();
    descend(body)
}

/// Like [`recurse`], but remembers no result. It only notices a call that meets itself.
pub fn recurse_afresh<'m>(arguments: &[Operand<'m>], body: Body) -> Operand<'m> {
    let _scope = Scope::enter();
    let store = arguments.iter().find_map(Operand::as_instance).map(|instance| instance.store);
    let address = store.map_or(0, |store| std::ptr::from_ref(store).addr());
    let frozen = arguments.iter().all(|it| it.kind().is_none()).then(|| Arguments::freeze(arguments, address));
    let Some(key) = frozen.flatten().map(|frozen| (body as usize, address, frozen)) else {
        return descend(|| body(arguments)).unwrap_or_default();
    };
    if MEMO.with_borrow_mut(|memo| memo.outcomes.insert(key.clone(), Outcome::Running)).is_some() {
        Halt::Cycle.raise();
    }
    let result = descend(|| body(arguments)).unwrap_or_default();
    MEMO.with_borrow_mut(|memo| memo.outcomes.remove(&key));
    result
}

/// Runs the body of a recursive function, constant or derivation.
pub fn recurse<'m>(arguments: &[Operand<'m>], body: Body) -> Operand<'m> {
    let _scope = Scope::enter();
    let is_shallow = STATE.with(|state| state.depth.get() < SHALLOW.0 && state.steps.get() < SHALLOW.1);
    if is_shallow || !STATE.with(|state| state.may_remember()) {
        return descend(|| body(arguments)).unwrap_or_default();
    }
    let store = arguments.iter().find_map(Operand::as_instance).map(|instance| instance.store);
    let address = store.map_or(0, |store| std::ptr::from_ref(store).addr());
    let frozen = || Arguments::freeze(arguments, address);
    let Some(frozen) = arguments.iter().all(|it| it.kind().is_none()).then(frozen).flatten() else {
        return descend(|| body(arguments)).unwrap_or_default();
    };
    let key = (body as usize, address, frozen);
    let halt = match MEMO.with_borrow(|memo| (memo.outcomes.get(&key).cloned(), memo.driver)) {
        (Some(Outcome::Done(result, noted)), _) => {
            note_again(noted.as_deref().unwrap_or(&[]));
            return thaw(&result, store);
        }
        (Some(Outcome::Running), _) => Halt::Cycle,
        (Some(Outcome::Failed(halt)), _) => halt,
        (None, None) => return drive(body, key, arguments, store),
        (None, Some(driver)) if [0, driver].contains(&address) && is_time_to_defer() => {
            MEMO.with_borrow_mut(|memo| memo.deferred = Some((body, key)));
            Halt::Deferred
        }
        (None, Some(_)) => return attempt(body, &key, arguments),
    };
    halt.raise();
    Operand::UNSET
}

fn is_time_to_defer() -> bool {
    STATE.with(|state| state.stack_used() > state.stack_size.get() / 2) && MEMO.with_borrow(|memo| memo.may_defer)
}

/// Makes a call, and before it all those that it defers.
fn drive<'m>(body: Body, key: Key, arguments: &[Operand<'m>], store: Option<&'m Store>) -> Operand<'m> {
    MEMO.with_borrow_mut(|memo| {
        memo.driver = Some(key.1);
        memo.may_defer = true;
        if memo.outcomes.len() > MAX_REMEMBERED {
            memo.outcomes.clear();
        }
    });
    let (mut waiting, mut result) = (vec![(body, key)], Operand::UNSET);
    while let Some((body, key)) = waiting.last().cloned() {
        result =
            if waiting.len() == 1 { attempt(body, &key, arguments) } else { attempt(body, &key, &key.2.thaw(store)) };
        let halt = STATE.with(|state| state.halt.get());
        MEMO.with_borrow_mut(|memo| match halt {
            Some(Halt::Deferred) => {
                STATE.with(|state| state.halt.set(None));
                memo.outcomes.insert(key, Outcome::Running);
                waiting.extend(memo.deferred.take());
            }
            Some(halt) => waiting.drain(..).for_each(|(_, key)| memo.record(key, failure(halt))),
            None => {
                waiting.pop();
                memo.may_defer &= memo.outcomes.contains_key(&key);
            }
        });
    }
    MEMO.with_borrow_mut(|memo| memo.driver = None);
    result
}

fn attempt<'m>(body: Body, key: &Key, arguments: &[Operand<'m>]) -> Operand<'m> {
    MEMO.with_borrow_mut(|memo| memo.outcomes.insert(key.clone(), Outcome::Running));
    let (result, noted) = noting(|| descend(|| body(arguments)).unwrap_or_default());
    note_again(&noted);
    let done = |result| Outcome::Done(result, (!noted.is_empty()).then(|| noted.into()));
    let outcome = STATE.with(|state| state.halt.get()).map_or_else(|| freeze(&result, key.1).map(done), failure);
    MEMO.with_borrow_mut(|memo| memo.record(key.clone(), outcome));
    result
}

/// Running out of steps or stack says nothing about the call that happened to be running, so that is not remembered.
/// Nor is a failure in work that the rule did not ask for, which may have run into the calls that it interrupts.
fn failure(halt: Halt) -> Option<Outcome> {
    let is_certain = halt == Halt::Cycle && !STATE.with(|state| state.is_speculating.get());
    is_certain.then_some(Outcome::Failed(halt))
}

impl Memo {
    fn record(&mut self, key: Key, outcome: Option<Outcome>) {
        match outcome {
            Some(outcome) => self.outcomes.insert(key, outcome),
            None => self.outcomes.remove(&key),
        };
    }
}

fn freeze(value: &Operand, store: usize) -> Option<Frozen> {
    Some(match &value.0 {
        Repr::Unset => Frozen::Unset,
        Repr::Logical(value, tag) => Frozen::Logical(*value, *tag),
        Repr::Integer(value, tag) => Frozen::Integer(*value, *tag),
        Repr::Real(value, tag) => Frozen::Real(value.to_bits(), *tag),
        Repr::Item(schema, item, tag) => Frozen::Item(ByAddress(schema), *item, *tag),
        Repr::Text(text, tag) => Frozen::Text((*text).into(), *tag),
        Repr::OwnedText(text, tag) => Frozen::Text(text.clone(), *tag),
        Repr::Instance(own, index) if std::ptr::from_ref(*own).addr() == store => Frozen::Instance(*index),
        Repr::Probe(own, None) if std::ptr::from_ref(*own).addr() == store => Frozen::Probe,
        Repr::Instance(..) | Repr::Built(_) | Repr::Binary(..) | Repr::Probe(..) => return None,
        Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
            let elements = value.elements().map(|element| freeze(&element, store)).collect::<Option<_>>()?;
            let bounds = [value.bounds().0.get(), value.bounds().1.get()];
            Frozen::Aggregate(Rc::new(FrozenAggregate {
                kind: value.kind()?,
                bounds,
                elements,
                tag: value.whole_tag(),
            }))
        }
    })
}

fn thaw<'m>(value: &Frozen, store: Option<&'m Store>) -> Operand<'m> {
    Operand(match value {
        Frozen::Unset => Repr::Unset,
        Frozen::Logical(value, tag) => Repr::Logical(*value, *tag),
        Frozen::Integer(value, tag) => Repr::Integer(*value, *tag),
        Frozen::Real(bits, tag) => Repr::Real(f64::from_bits(*bits), *tag),
        Frozen::Item(schema, item, tag) => Repr::Item(schema.0, *item, *tag),
        Frozen::Text(text, tag) => Repr::OwnedText(text.clone(), *tag),
        Frozen::Instance(index) => store.map_or(Repr::Unset, |store| Repr::Instance(store, *index)),
        Frozen::Probe => store.map_or(Repr::Unset, |store| Repr::Probe(store, None)),
        Frozen::Aggregate(frozen) => {
            let FrozenAggregate { kind, bounds: [low, high], elements, tag } = &**frozen;
            let aggregate = Operand::bounded(
                *kind,
                (Integer(*low), Integer(*high)),
                elements.iter().map(|it| thaw(it, store)).collect(),
            );
            return aggregate.with_tag(*tag);
        }
    })
}

/// A variable that a nested algorithm shares with its owner.
#[derive(Default)]
pub struct Shared<T>(RefCell<T>);

#[allow(missing_docs)]
impl<T: Clone> Shared<T> {
    pub fn new(value: T) -> Self {
        Shared(RefCell::new(value))
    }

    pub fn get(&self) -> T {
        self.0.borrow().clone()
    }

    pub fn set(&self, value: T) {
        self.0.replace(value);
    }

    pub(super) fn take(&self) -> T
    where
        T: Default,
    {
        self.0.take()
    }
}

#[test]
fn a_result_that_cannot_be_remembered_may_use_more_than_half_the_stack() {
    /// Six levels take about three quarters of the stack.
    fn dive<'m>(arguments: &[Operand<'m>]) -> Operand<'m> {
        let ballast = [0_u8; 60 << 10];
        std::hint::black_box(&ballast);
        let level = arguments[0].integer();
        if level.get() == Some(6) { Operand::binary("1") } else { recurse(&[(level + 1).into()], dive) }
    }
    let result = Scope::enter().run(|| recurse(&[0.into()], dive));
    assert_eq!(result.map(|bits| bits.length().get()), Ok(Some(1)));
}
