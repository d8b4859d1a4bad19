//! Values that were costly to compute from a model, kept for as long as the evaluation's scope lasts.
//!
//! It is sound because a model cannot change while it is borrowed, and no value is kept that holds a constructed instance.
//!
//! Generated functions take no context, so the values belong to the thread, which knows no lifetimes. To copy a value
//! out of a form without borrows would make reading it in a loop quadratic again.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::scope::{STATE, is_in_bounds};
use super::{Integer, Operand, Real, Repr};
use crate::base::{AttributeId, Logical};
use crate::store::Store;

/// All is forgotten once the values have this many elements.
const MAX_WEIGHT: usize = 1 << 20;

/// What a value is the answer to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// A record and an attribute.
    Attribute(u32, u32),
    /// A record, and the entity and attribute through which it is used.
    Users(u32, u32, u32),
    /// A stored list, and its declaration.
    List(crate::store::Cell, u32),
    /// The address of a shape.
    TypeNames(usize),
    /// The addresses of the two functions of a gathering, and the record at which it starts.
    GatheredBeyond([usize; 2], u32),
    /// The same, for a gathering that counts its start too.
    GatheredFrom([usize; 2], u32),
}

#[derive(Default)]
struct Kept {
    /// The address and the serial of the store that all the values come from.
    origin: (usize, u64),
    values: FxHashMap<Question, Operand<'static>>,
    weight: usize,
}

thread_local! {
    static KEPT: RefCell<Kept> = RefCell::default();
    /// Which attributes have a value there, by the low byte of their ids.
    static ATTRIBUTES: [Cell<bool>; 256] = const { [const { Cell::new(false) }; 256] };
}

/// Most derivations are cheaper than a search for their value, and are never kept.
#[inline]
pub(super) fn may_have(attribute: AttributeId) -> bool {
    ATTRIBUTES.with(|all| all[attribute.index() % 256].get())
}

fn origin(store: &Store) -> (usize, u64) {
    (std::ptr::from_ref(store).addr(), store.computed.serial())
}

pub(super) fn forget() {
    KEPT.take();
}

#[allow(unsafe_code)]
pub(super) fn get<'m>(store: &'m Store, question: Question) -> Option<Operand<'m>> {
    if is_in_bounds() {
        return None;
    }
    let value =
        KEPT.with_borrow(|kept| if kept.origin == origin(store) { kept.values.get(&question).cloned() } else { None })?;
    // SAFETY: the value borrows only from statics and from a store with this address and serial. No other store has
    // that serial, and any edit changes it.
    Some(unsafe { std::mem::transmute::<Operand<'static>, Operand<'m>>(value) })
}

/// `value` has been computed from `store` alone, with no argument from elsewhere.
#[allow(unsafe_code)]
pub(super) fn put<'m>(store: &'m Store, question: Question, value: &Operand<'m>) {
    if store.schema.is_plain {
        return;
    }
    let Some(weight) = STATE.with(|state| state.may_remember()).then(|| weight(value)).flatten() else { return };
    // SAFETY: only `get` reads the value, and dropping it follows no borrow.
    let value = unsafe { std::mem::transmute::<Operand<'m>, Operand<'static>>(value.clone()) };
    if let Question::Attribute(_, attribute) = question {
        ATTRIBUTES.with(|all| all[attribute as usize % 256].set(true));
    }
    KEPT.with_borrow_mut(|kept| {
        if kept.origin != origin(store) || kept.weight > MAX_WEIGHT {
            kept.values.clear();
            (kept.origin, kept.weight) = (origin(store), 0);
        }
        kept.weight += weight;
        kept.values.insert(question, value);
    });
}

/// `None` if it holds a constructed instance, which whoever gets it may change.
fn weight(value: &Operand) -> Option<usize> {
    match &value.0 {
        Repr::Built(_) | Repr::Probe(..) => None,
        Repr::Aggregate(aggregate, _) => aggregate.items.iter().map(weight).sum(),
        _ => Some(1),
    }
}

/// What an expression can give.
pub trait Hoistable: Clone {
    /// Whether one value may stand for those of all passes. Each pass must construct instances of its own.
    fn may_be_kept(&self) -> bool {
        true
    }
}

impl Hoistable for Integer {}
impl Hoistable for Real {}
impl Hoistable for Logical {}
impl Hoistable for Option<Logical> {}

impl Hoistable for Operand<'_> {
    fn may_be_kept(&self) -> bool {
        !self.holds_constructed()
    }
}

/// A value that each pass of a loop would compute again.
pub struct Once<T>(std::cell::OnceCell<T>);

#[allow(missing_docs, clippy::new_without_default)]
impl<T: Hoistable> Once<T> {
    #[inline]
    pub fn new() -> Self {
        Once(std::cell::OnceCell::new())
    }

    #[inline]
    pub fn get(&self, mut compute: impl FnMut() -> T) -> T {
        self.get_or_compute(&mut compute)
    }

    fn get_or_compute(&self, compute: &mut dyn FnMut() -> T) -> T {
        if let Some(value) = self.0.get() {
            return value.clone();
        }
        let value = compute();
        if value.may_be_kept() && STATE.with(|state| state.halt.get().is_none()) {
            _ = self.0.set(value.clone());
        }
        value
    }
}
