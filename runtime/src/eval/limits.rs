//! The limits on one evaluation, so that no data makes a rule hang or overflow the stack.
//!
//! Generated functions take no context, so the state belongs to the thread. When a limit is hit the evaluation is
//! *halted*: loops stop, recursive calls return `?` at once, and whoever started it discards the result.

use std::cell::Cell;
use std::fmt;

/// A step is a pass of a loop, a recursive call, or a few elements of an aggregate operation.
pub(crate) const DEFAULT_STEPS: u64 = 20_000_000;

/// Why an evaluation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Cycle,
    Depth,
    Steps,
    LeftOut,
    Faulty,
    /// This is no failure. A deep call is to be made first, from a shallower place.
    Deferred,
}

pub(super) struct State {
    /// How many scopes exist.
    pub nesting: Cell<u32>,
    pub steps: Cell<u64>,
    /// The rule's own work and speculation each have an allowance. This is the count of the one that is not running.
    pub other_steps: Cell<u64>,
    pub step_limit: Cell<u64>,
    pub halt: Cell<Option<Halt>>,
    pub stack_top: Cell<usize>,
    pub stack_size: Cell<usize>,
    /// How many recursive calls are running.
    pub depth: Cell<u32>,
    /// Whether anything may have been remembered, and so must be forgotten.
    pub has_memo: Cell<bool>,
    /// The work that is running is an optimisation's own, which the rule may never need.
    pub is_speculating: Cell<bool>,
    /// A rule is being run again, to learn what it reads.
    pub noting: Cell<bool>,
    /// A bound is being computed.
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

/// Takes one step. Returns false once the evaluation is halted.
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
pub(super) fn stack_pointer() -> usize {
    let marker = 0_u8;
    std::hint::black_box(std::ptr::from_ref(&marker)).addr()
}

impl State {
    #[inline]
    pub fn renew_allowances(&self) {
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
        // A WebAssembly engine has a second stack, which a program cannot see, so each level counts for a share of
        // that.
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
