//! Calls that may lead back to themselves.
//!
//! A result is remembered by its arguments. That is sound because a function that shares no variables depends on
//! nothing else, and because no call is remembered that takes or gives a constructed instance. It makes a walk over
//! shared data linear, and a call that meets itself a proof of a cycle.
//!
//! A chain too long for the stack is worked off from its far end: the deep call is *deferred*, made from the top, and
//! remembered, and then its callers start again.

use super::frozen::{Arguments, freeze, thaw};
use super::limits::{STATE, descend};
use super::memo::{Body, Call, MEMO, Outcome};
use super::search::{note_again, noting};
use super::{Halt, Operand, Scope};
use crate::store::Store;

/// Remembering costs more than a shallow call, so it starts only at this depth, or after this many steps.
const SHALLOW_DEPTH: u32 = 4;
const FEW_STEPS: u64 = 2000;
const MAX_REMEMBERED: usize = 1 << 22;

/// The model that a call works on, which is that of the first instance among its arguments.
fn store_of<'m>(arguments: &[Operand<'m>]) -> Option<&'m Store> {
    arguments.iter().find_map(Operand::as_instance).map(|instance| instance.store)
}

/// What a call is remembered by. `None` if it takes an aggregate, which would be too costly to compare, or a value
/// that cannot be remembered.
fn call_of(body: Body, arguments: &[Operand]) -> Option<Call> {
    if arguments.iter().any(|argument| argument.kind().is_some()) {
        return None;
    }
    let store = store_of(arguments).map_or(0, |store| std::ptr::from_ref(store).addr());
    Some(Call { function: body as usize, store, arguments: Arguments::freeze(arguments, store)? })
}

/// Runs the body of a recursive algorithm that shares variables with its caller, and so cannot be remembered.
pub fn guard<T>(body: impl FnOnce() -> T) -> Option<T> {
    let _scope = Scope::enter();
    descend(body)
}

/// Like [`recurse`], but remembers no result. It only notices a call that meets itself.
pub fn recurse_afresh<'m>(arguments: &[Operand<'m>], body: Body) -> Operand<'m> {
    let _scope = Scope::enter();
    let Some(call) = call_of(body, arguments) else {
        return descend(|| body(arguments)).unwrap_or_default();
    };
    if MEMO.with_borrow_mut(|memo| memo.outcomes.insert(call.clone(), Outcome::Running)).is_some() {
        Halt::Cycle.raise();
    }
    let result = descend(|| body(arguments)).unwrap_or_default();
    MEMO.with_borrow_mut(|memo| memo.outcomes.remove(&call));
    result
}

/// Runs the body of a recursive function, constant or derivation.
pub fn recurse<'m>(arguments: &[Operand<'m>], body: Body) -> Operand<'m> {
    let _scope = Scope::enter();
    let is_shallow = STATE.with(|state| state.depth.get() < SHALLOW_DEPTH && state.steps.get() < FEW_STEPS);
    if is_shallow || !STATE.with(|state| state.may_remember()) {
        return descend(|| body(arguments)).unwrap_or_default();
    }
    let Some(call) = call_of(body, arguments) else {
        return descend(|| body(arguments)).unwrap_or_default();
    };
    let store = store_of(arguments);
    let halt = match MEMO.with_borrow(|memo| (memo.outcomes.get(&call).cloned(), memo.driver)) {
        (Some(Outcome::Done(result, noted)), _) => {
            note_again(noted.as_deref().unwrap_or(&[]));
            return thaw(&result, store);
        }
        (Some(Outcome::Running), _) => Halt::Cycle,
        (Some(Outcome::Failed(halt)), _) => halt,
        (None, None) => return drive(body, call, arguments, store),
        (None, Some(driver)) if [0, driver].contains(&call.store) && is_time_to_defer() => {
            MEMO.with_borrow_mut(|memo| memo.deferred = Some((body, call)));
            Halt::Deferred
        }
        (None, Some(_)) => return attempt(body, &call, arguments),
    };
    halt.raise();
    Operand::UNSET
}

fn is_time_to_defer() -> bool {
    STATE.with(|state| state.stack_used() > state.stack_size.get() / 2) && MEMO.with_borrow(|memo| memo.may_defer)
}

/// Makes a call, and before it all those that it defers.
fn drive<'m>(body: Body, call: Call, arguments: &[Operand<'m>], store: Option<&'m Store>) -> Operand<'m> {
    MEMO.with_borrow_mut(|memo| {
        memo.driver = Some(call.store);
        memo.may_defer = true;
        if memo.outcomes.len() > MAX_REMEMBERED {
            memo.outcomes.clear();
        }
    });
    let mut waiting = vec![(body, call)];
    let mut result = Operand::UNSET;
    while let Some((body, call)) = waiting.last().cloned() {
        result = if waiting.len() == 1 {
            attempt(body, &call, arguments)
        } else {
            attempt(body, &call, &call.arguments.thaw(store))
        };
        let halt = STATE.with(|state| state.halt.get());
        MEMO.with_borrow_mut(|memo| match halt {
            Some(Halt::Deferred) => {
                STATE.with(|state| state.halt.set(None));
                memo.outcomes.insert(call, Outcome::Running);
                waiting.extend(memo.deferred.take());
            }
            Some(halt) => {
                for (_, call) in waiting.drain(..) {
                    memo.record(call, failure(halt));
                }
            }
            None => {
                waiting.pop();
                memo.may_defer &= memo.outcomes.contains_key(&call);
            }
        });
    }
    MEMO.with_borrow_mut(|memo| memo.driver = None);
    result
}

fn attempt<'m>(body: Body, call: &Call, arguments: &[Operand<'m>]) -> Operand<'m> {
    MEMO.with_borrow_mut(|memo| memo.outcomes.insert(call.clone(), Outcome::Running));
    let (result, noted) = noting(|| descend(|| body(arguments)).unwrap_or_default());
    note_again(&noted);
    let done = |result| Outcome::Done(result, (!noted.is_empty()).then(|| noted.into()));
    let outcome = STATE.with(|state| state.halt.get()).map_or_else(|| freeze(&result, call.store).map(done), failure);
    MEMO.with_borrow_mut(|memo| memo.record(call.clone(), outcome));
    result
}

/// Running out of steps or stack says nothing about the call that happened to be running, so that is not remembered.
/// Nor is a failure in work that the rule did not ask for, which may have run into the calls that it interrupts.
fn failure(halt: Halt) -> Option<Outcome> {
    let is_certain = halt == Halt::Cycle && !STATE.with(|state| state.is_speculating.get());
    is_certain.then_some(Outcome::Failed(halt))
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
