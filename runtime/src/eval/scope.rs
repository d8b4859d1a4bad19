//! Where one evaluation begins and ends.

use std::marker::PhantomData;

use super::limits::{DEFAULT_STEPS, STATE, State, stack_pointer};
use super::{Halt, Operand, reads};
use crate::base::Logical;
use crate::base::parallel::{Stack, WORKER_STACK};

/// How much of a caller's stack recursion may use. Threads have 2 MiB by default, and some main threads 1 MiB.
const CALLER_STACK: usize = 512 << 10;

/// While one exists, the limits apply, and the results of recursive calls are remembered.
pub struct Scope(PhantomData<*const ()>);

impl Scope {
    /// Joins the evaluation that is running, or starts one.
    #[inline]
    pub fn enter() -> Scope {
        Scope::with_limits(CALLER_STACK, DEFAULT_STEPS)
    }

    pub(crate) fn for_validation(stack: Stack, steps: Option<u64>, instances: usize) -> Scope {
        let stack = if stack == Stack::Worker { WORKER_STACK / 2 } else { CALLER_STACK };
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
            super::memo::forget();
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
    reads::take()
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
