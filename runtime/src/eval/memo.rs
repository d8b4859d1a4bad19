//! What a thread remembers of recursive calls.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::frozen::{Arguments, Frozen};
use super::{Halt, Operand};
use crate::base::RecordId;

pub(super) type Body = for<'m> fn(&[Operand<'m>]) -> Operand<'m>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    /// The address of its body.
    pub function: usize,
    /// The address of its model, or 0 if it takes no instance.
    pub store: usize,
    pub arguments: Arguments,
}

#[derive(Clone)]
pub(super) enum Outcome {
    Running,
    /// The call has this result, and has noted these instances for a probe.
    Done(Frozen, Option<Rc<[RecordId]>>),
    Failed(Halt),
}

#[derive(Default)]
pub(super) struct Memo {
    pub outcomes: FxHashMap<Call, Outcome>,
    /// The model of the call that takes up deferred ones, if such a call is running.
    pub driver: Option<usize>,
    pub deferred: Option<(Body, Call)>,
    /// A result that cannot be remembered would be deferred again and again, so the first of those ends deferring.
    pub may_defer: bool,
}

thread_local!(pub(super) static MEMO: RefCell<Memo> = RefCell::default());

pub(super) fn forget() {
    MEMO.take();
}

impl Memo {
    /// Remembers the outcome of a call, or forgets the call if there is none.
    pub fn record(&mut self, call: Call, outcome: Option<Outcome>) {
        match outcome {
            Some(outcome) => self.outcomes.insert(call, outcome),
            None => self.outcomes.remove(&call),
        };
    }
}
