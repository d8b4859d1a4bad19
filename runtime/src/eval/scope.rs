//! The limits on one evaluation, so that no data makes a rule hang or overflow the stack.
//!
//! Generated functions take no context, so the state belongs to the thread. When a limit is hit the evaluation is
//! *halted*: loops stop, recursive calls return `?` at once, and whoever started it discards the result.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::marker::PhantomData;

use super::Operand;
use crate::base::{Logical, parallel};
use crate::schema::Member;
use crate::store::Instance;

/// A step is a pass of a loop, a recursive call, or a few elements of an aggregate operation.
pub(crate) const DEFAULT_STEPS: u64 = 20_000_000;
/// How much of a caller's stack recursion may use. Threads have 2 MiB by default, and some main threads 1 MiB.
const CALLER_STACK: usize = 512 << 10;
const MAX_READS: usize = 12;

/// Why an evaluation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Cycle,
    Depth,
    Steps,
    LeftOut,
    Faulty,
    /// Not a failure: a deep call is to be made first, from a shallower place.
    Deferred,
}

pub(super) struct State {
    nesting: Cell<u32>,
    pub steps: Cell<u64>,
    /// The rule's own work and speculation each have an allowance. This is the count of the one that is not running.
    other_steps: Cell<u64>,
    pub step_limit: Cell<u64>,
    pub halt: Cell<Option<Halt>>,
    stack_top: Cell<usize>,
    pub stack_size: Cell<usize>,
    pub depth: Cell<u32>,
    pub has_memo: Cell<bool>,
    /// The work that is running is an optimisation's own, which the rule may never need.
    pub is_speculating: Cell<bool>,
    noting: Cell<bool>,
    in_bounds: Cell<bool>,
}

thread_local! {
    pub(super) static STATE: State = const {
        State {
            nesting: Cell::new(0),
            steps: Cell::new(0),
            other_steps: Cell::new(0),
            step_limit: Cell::new(u64::MAX),
            halt: Cell::new(None),
            stack_top: Cell::new(0),
            stack_size: Cell::new(0),
            depth: Cell::new(0),
            has_memo: Cell::new(false),
            is_speculating: Cell::new(false),
            noting: Cell::new(false),
            in_bounds: Cell::new(false),
        }
    };
    static READS: RefCell<Vec<(String, String)>> = const { RefCell::new(Vec::new()) };
}

/// While one exists, the limits apply, and the results of recursive calls are remembered.
pub struct Scope(PhantomData<*const ()>);

impl Scope {
    /// Joins the evaluation that is running, or starts one.
    #[inline]
    pub fn enter() -> Scope {
        Scope::with_limits(CALLER_STACK, DEFAULT_STEPS)
    }

    pub(crate) fn for_validation(is_worker: bool, steps: Option<u64>, instances: usize) -> Scope {
        let stack = if is_worker { parallel::WORKER_STACK / 2 } else { CALLER_STACK };
        Scope::with_limits(stack, steps.unwrap_or(DEFAULT_STEPS + 100 * instances as u64))
    }

    #[inline]
    fn with_limits(stack: usize, steps: u64) -> Scope {
        STATE.with(|state| {
            if state.nesting.replace(state.nesting.get() + 1) == 0 {
                state.stack_top.set(stack_pointer());
                state.stack_size.set(stack);
                state.step_limit.set(steps);
                state.renew_allowances();
            }
        });
        Scope(PhantomData)
    }

    /// Drops all that has been remembered, so that what follows takes as many steps as if nothing had come before.
    #[inline]
    pub(crate) fn forget(&self) {
        if STATE.with(|state| state.has_memo.take()) {
            super::recursion::forget();
            super::kept::forget();
        }
    }

    /// Runs one rule or derivation with a fresh allowance of steps.
    #[inline]
    pub(crate) fn run<T>(&self, evaluate: impl FnOnce() -> T) -> Result<T, Halt> {
        STATE.with(State::renew_allowances);
        let result = evaluate();
        STATE.with(|state| state.halt.take()).map_or(Ok(result), Err)
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        STATE.with(|state| {
            if state.nesting.replace(state.nesting.get() - 1) == 1 {
                state.halt.set(None);
                state.step_limit.set(u64::MAX);
                self.forget();
            }
        });
    }
}

impl Halt {
    pub(super) fn raise(self) {
        STATE.with(|state| state.halt.set(state.halt.get().or((state.nesting.get() > 0).then_some(self))));
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Halt::Cycle => "it follows references that run in a circle",
            Halt::Depth | Halt::Deferred => "it recurses too deep, as on references that run in a circle",
            Halt::Steps => "it takes more steps than the limit allows",
            Halt::LeftOut => "it needs a derived attribute that these bindings leave out",
            Halt::Faulty => "the schema has an error in it, or in code that it needs",
        })
    }
}

/// The verdict of a rule that calls functions: UNKNOWN if it hits a limit.
#[inline]
pub fn decide(mut rule: impl FnMut() -> Logical) -> Logical {
    fn run(rule: &mut dyn FnMut() -> Logical) -> Logical {
        let _scope = Scope::enter();
        let verdict = rule();
        if STATE.with(|state| state.halt.get().is_some()) { Logical::Unknown } else { verdict }
    }
    run(&mut rule)
}

/// Runs a rule again, and returns the first attributes that it reads, each with its value.
pub(crate) fn reads_of<T>(evaluate: impl FnOnce() -> T) -> Vec<(String, String)> {
    STATE.with(|state| state.noting.set(true));
    _ = Scope::enter().run(evaluate);
    STATE.with(|state| state.noting.set(false));
    READS.take()
}

/// Runs work that the rule itself may never need. `None` if it has no result, which then halts nothing.
///
/// Such work may not end where the rule would, so its steps are not charged to the rule. Once it has used up an
/// allowance of its own, the rest of the evaluation does without it.
pub(super) fn speculating<T>(work: impl FnOnce() -> T) -> Option<T> {
    let _scope = Scope::enter();
    STATE.with(|state| {
        let is_outermost = !state.is_speculating.get();
        let is_used_up = is_outermost && state.other_steps.get() > state.step_limit.get();
        if state.halt.get().is_some() || is_used_up {
            return None;
        }
        let switch_allowance = |is_speculating| {
            if is_outermost {
                state.steps.swap(&state.other_steps);
                state.is_speculating.set(is_speculating);
            }
        };
        switch_allowance(true);
        let result = work();
        switch_allowance(false);
        match state.halt.get() {
            None => return Some(result),
            Some(Halt::Deferred) => {}
            Some(Halt::Steps) if !is_outermost => {}
            Some(_) => state.halt.set(None),
        }
        None
    })
}

/// Stands for code with an error that the user has let pass.
pub fn faulty<'m>() -> Operand<'m> {
    Halt::Faulty.raise();
    Operand::UNSET
}

/// Takes one step. False once the evaluation is halted.
#[inline]
pub fn proceed() -> bool {
    spend(1)
}

#[inline]
pub(super) fn spend(steps: usize) -> bool {
    STATE.with(|state| {
        state.steps.set(state.steps.get().saturating_add(steps as u64));
        if state.steps.get() > state.step_limit.get() {
            Halt::Steps.raise();
        }
        state.halt.get().is_none() && (steps as u64) < 100 * DEFAULT_STEPS
    })
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0_u8;
    std::hint::black_box(std::ptr::from_ref(&marker)).addr()
}

impl State {
    #[inline]
    fn renew_allowances(&self) {
        self.steps.set(0);
        self.other_steps.set(0);
    }

    /// Whether what is computed now is right, and will be forgotten with the scope. While a bound is computed, other
    /// bounds are not, so a value is then not the whole truth.
    #[inline]
    pub fn may_remember(&self) -> bool {
        let may = self.nesting.get() > 0 && self.halt.get().is_none() && !self.in_bounds.get();
        self.has_memo.set(self.has_memo.get() | may);
        may
    }

    pub fn stack_used(&self) -> usize {
        // A WebAssembly engine has a second stack, which a program cannot see, so each level counts for a share of that.
        let hidden = if cfg!(target_family = "wasm") { self.depth.get() as usize * 1024 } else { 0 };
        self.stack_top.get().abs_diff(stack_pointer()).max(hidden)
    }
}

/// Goes one level down, unless the evaluation is halted or the stack is used up. A scope must exist.
pub(super) fn descend<T>(inside: impl FnOnce() -> T) -> Option<T> {
    STATE.with(|state| {
        if state.stack_used() > state.stack_size.get() {
            Halt::Depth.raise();
        }
        proceed().then(|| {
            state.depth.set(state.depth.get() + 1);
            let result = unnoted(inside);
            state.depth.set(state.depth.get() - 1);
            result
        })
    })
}

#[inline]
pub(super) fn steps_taken() -> u64 {
    STATE.with(|state| state.steps.get().saturating_add(state.other_steps.get()))
}

pub(super) fn is_in_bounds() -> bool {
    STATE.with(|state| state.in_bounds.get())
}

/// A bound may read the very attribute that it bounds, so bounds inside bounds are not computed.
pub(super) fn outside_bounds<T>(compute: impl FnOnce() -> T) -> Option<T> {
    STATE.with(|state| {
        (!state.in_bounds.replace(true)).then(|| {
            let result = unnoted(compute);
            state.in_bounds.set(false);
            result
        })
    })
}

/// What a derivation or recursive call reads is no part of a finding; it may come from memory the second time.
#[inline]
pub(super) fn unnoted<T>(inside: impl FnOnce() -> T) -> T {
    let noting = STATE.with(|state| state.noting.replace(false));
    let result = inside();
    STATE.with(|state| state.noting.set(noting));
    result
}

/// Whether a rule is being run again, to learn what it reads.
#[inline]
pub(super) fn is_noting() -> bool {
    STATE.with(|state| state.noting.get())
}

#[cold]
pub(super) fn note_read(instance: Instance, member: &Member, value: &Operand) {
    READS.with_borrow_mut(|reads| {
        if reads.len() < MAX_READS {
            let place = format!("#{}.{}", instance.number(), member.name);
            if reads.iter().all(|(other, _)| *other != place) {
                reads.push((place, value.to_string()));
            }
        }
    });
}
