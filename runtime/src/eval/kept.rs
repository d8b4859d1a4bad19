//! Values that were costly to compute from a model, kept for as long as the evaluation's scope lasts.
//!
//! It is sound because a model cannot change while it is borrowed, and no value is kept that holds a constructed
//! instance.
//!
//! Generated functions take no context, so the values belong to the thread, which knows no lifetimes. To copy a value
//! out of a form without borrows would make reading it in a loop quadratic again.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use super::limits::{STATE, is_in_bounds};
use super::{Integer, Operand, Real, Repr};
use crate::base::{AttributeId, Logical, RecordId};
use crate::schema::tables::EntityId;
use crate::store::Store;

/// All is forgotten once the values have this many elements.
const MAX_WEIGHT: usize = 1 << 20;

/// What a value is the answer to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// The value of an attribute of an instance.
    Attribute(RecordId, AttributeId),
    /// The referrers of an instance, through the attribute of an entity or through any.
    Referrers(RecordId, Option<(EntityId, AttributeId)>),
    /// A stored list with this declaration, as an aggregate that can keep an index.
    List(crate::store::Cell, u32),
    /// TYPEOF for the instances of the shape at this address.
    TypeNames(usize),
    /// The union over a walk, by the addresses of its two functions and the instance at which it starts.
    GatheredBeyond([usize; 2], RecordId),
    /// The same union with the part of that instance itself.
    GatheredFrom([usize; 2], RecordId),
}

/// The store that all the values come from. No other store has its serial, and any edit changes that.
#[derive(Default, PartialEq)]
struct Origin {
    address: usize,
    serial: u64,
}

#[derive(Default)]
struct Kept {
    origin: Origin,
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

fn origin(store: &Store) -> Origin {
    Origin { address: std::ptr::from_ref(store).addr(), serial: store.computed.serial() }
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
    // SAFETY: `put` has checked that the value borrows only from the store of `origin`, which is `store`, unchanged.
    Some(unsafe { std::mem::transmute::<Operand<'static>, Operand<'m>>(value) })
}

/// Keeps a value, unless it holds a constructed instance, which whoever gets it may change, or a part of another store.
#[allow(unsafe_code)]
pub(super) fn put<'m>(store: &'m Store, question: Question, value: &Operand<'m>) {
    if store.schema.is_plain || !STATE.with(|state| state.may_remember()) {
        return;
    }
    let mut survey = Survey::default();
    survey.add(value, store);
    if survey.is_unfit {
        return;
    }
    let value = if survey.has_foreign_text { with_owned_text(value) } else { value.clone() };
    // SAFETY: The value now borrows only from `store`. Only `get` reads it, and dropping it follows no borrow.
    let value = unsafe { std::mem::transmute::<Operand<'m>, Operand<'static>>(value) };
    if let Question::Attribute(_, attribute) = question {
        ATTRIBUTES.with(|all| all[attribute.index() % 256].set(true));
    }
    KEPT.with_borrow_mut(|kept| {
        if kept.origin != origin(store) || kept.weight > MAX_WEIGHT {
            kept.values.clear();
            kept.origin = origin(store);
            kept.weight = 0;
        }
        kept.weight += survey.weight;
        kept.values.insert(question, value);
    });
}

/// What a value holds, at any depth.
#[derive(Default)]
struct Survey {
    /// How many elements it has.
    weight: usize,
    is_unfit: bool,
    /// It borrows a string that is not in the store's source text.
    has_foreign_text: bool,
}

impl Survey {
    fn add(&mut self, value: &Operand, store: &Store) {
        // There is no catch-all, so that a new form of value must say what it borrows.
        match &value.0 {
            Repr::Aggregate(aggregate, _) => {
                for element in &aggregate.items {
                    self.add(element, store);
                }
                return;
            }
            Repr::Built(_) | Repr::Probe(..) => self.is_unfit = true,
            Repr::Instance(own, _) | Repr::Stored { store: own, .. } => self.is_unfit |= !std::ptr::eq(*own, store),
            Repr::Text(text, _) => self.has_foreign_text |= !store.source.text.as_ptr_range().contains(&text.as_ptr()),
            Repr::Unset | Repr::Empty(_) | Repr::Logical(..) | Repr::Integer(..) | Repr::Real(..) => {}
            Repr::Item(..) | Repr::OwnedText(..) | Repr::Binary(..) => {}
        }
        self.weight += 1;
    }
}

/// The same value, with a copy of each string that it borrows.
fn with_owned_text<'m>(value: &Operand<'m>) -> Operand<'m> {
    match &value.0 {
        Repr::Text(text, tag) => Operand(Repr::OwnedText((*text).into(), *tag)),
        Repr::Aggregate(aggregate, tag) => {
            let elements = aggregate.items.iter().map(with_owned_text).collect();
            Operand::bounded(aggregate.kind, aggregate.bounds, elements).with_tag(*tag)
        }
        _ => value.clone(),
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
