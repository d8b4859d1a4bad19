//! A function's own copies of the constructed instances that it is passed.
//!
//! An algorithm may change what it is given, but its caller must not see that (ISO 10303-11, 9.5.1). So it works on
//! copies. A copy is instance equal (`:=:`) to its original for as long as the call lasts. When the call ends, a copy
//! that has not changed turns back into the original, and one that has changed becomes a new instance.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::spend;
use super::repr::{Built, Identity};
use super::{Operand, Repr, Shared};

type Address<'m> = *const Built<'m>;

/// The copies that one call has made.
pub struct Copies<'a, 'm> {
    /// Each original with its copy. A pair comes after that of the instance through which it was found.
    pairs: Vec<Pair<'m>>,
    /// The place in `pairs` of each original, and of each copy.
    places: FxHashMap<Address<'m>, usize>,
    /// The variables of enclosing algorithms, through which a copy can outlive the call.
    shared: Vec<&'a Shared<Operand<'m>>>,
    /// The caller's own instances that the call can reach, and so can store a copy in.
    reachable: Vec<Operand<'m>>,
    has_ended: bool,
}

struct Pair<'m> {
    original: Rc<Built<'m>>,
    copy: Rc<Built<'m>>,
}

impl<'a, 'm> Copies<'a, 'm> {
    /// `shared` are the variables of enclosing algorithms that the call can assign to.
    #[inline]
    pub fn new(shared: &[&'a Shared<Operand<'m>>]) -> Self {
        let reachable = shared.iter().map(|variable| variable.get()).filter(Operand::holds_constructed).collect();
        Copies { pairs: Vec::new(), places: FxHashMap::default(), shared: shared.to_vec(), reachable, has_ended: false }
    }

    /// Notes the value of a VAR parameter, whose instances the caller may also hold in other variables.
    pub fn note_var(&mut self, argument: &Operand<'m>) {
        if argument.holds_constructed() {
            self.reachable.push(argument.clone());
        }
    }

    /// An argument, with copies of the constructed instances in it. An instance that is passed twice has one copy.
    pub fn argument(&mut self, argument: Operand<'m>) -> Operand<'m> {
        let mut next = self.pairs.len();
        let copied = argument.with_constructed(&mut |original| self.copy_of(original));
        while let Some(pair) = self.pairs.get(next) {
            Rc::clone(&pair.copy).replace_constructed(&mut |original| self.copy_of(original));
            next += 1;
        }
        copied.unwrap_or(argument)
    }

    fn copy_of(&mut self, original: &Rc<Built<'m>>) -> Rc<Built<'m>> {
        if let Some(&place) = self.places.get(&Rc::as_ptr(original)) {
            return Rc::clone(&self.pairs[place].copy);
        }
        spend(1);
        let copy = Rc::new(original.stand_in());
        self.places.extend([original, &copy].map(|instance| (Rc::as_ptr(instance), self.pairs.len())));
        self.pairs.push(Pair { original: Rc::clone(original), copy: Rc::clone(&copy) });
        copy
    }

    /// A result or a VAR parameter, as the caller is to see it. The first call fixes which copies have changed, so
    /// the function may compute nothing after it.
    pub fn give_back(&mut self, value: Operand<'m>) -> Operand<'m> {
        if self.pairs.is_empty() {
            return value;
        }
        if !std::mem::replace(&mut self.has_ended, true) {
            self.give_changed_copies_own_identity();
        }
        let (mut visited, mut pending) = (FxHashSet::default(), Vec::new());
        let mut restore = |instance: &Rc<Built<'m>>, pending: &mut Vec<Rc<Built<'m>>>| {
            match self.places.get(&Rc::as_ptr(instance)).map(|&place| &self.pairs[place]) {
                Some(Pair { original, copy }) if !copy.is_changed.get() => return Rc::clone(original),
                _ if visited.insert(Rc::as_ptr(instance)) => pending.push(Rc::clone(instance)),
                _ => {}
            }
            Rc::clone(instance)
        };
        let restored = value.with_constructed(&mut |instance| restore(instance, &mut pending));
        while let Some(holder) = pending.pop() {
            holder.replace_constructed(&mut |instance| restore(instance, &mut pending));
        }
        restored.unwrap_or(value)
    }

    /// Gives an identity of its own to each copy that has changed, or that leads to one which has.
    fn give_changed_copies_own_identity(&self) {
        let is_changed = |instance: &Built| instance.is_changed.get();
        let mut has_spread = true;
        while std::mem::take(&mut has_spread) {
            for Pair { copy, .. } in self.pairs.iter().rev().filter(|pair| !is_changed(&pair.copy)) {
                if copy.values.borrow().iter().any(|value| value.has_constructed(&is_changed)) {
                    copy.is_changed.set(true);
                    has_spread = true;
                }
            }
        }
        for Pair { copy, .. } in self.pairs.iter().filter(|pair| is_changed(&pair.copy)) {
            copy.identity.set(Identity::new());
        }
    }
}

impl Drop for Copies<'_, '_> {
    fn drop(&mut self) {
        for variable in std::mem::take(&mut self.shared) {
            variable.set(self.give_back(variable.get()));
        }
        for value in std::mem::take(&mut self.reachable) {
            self.give_back(value);
        }
    }
}

#[doc(hidden)]
impl Operand<'_> {
    /// The same value, with new instances for the constructed ones in it. Generated code of formats 1 and 2
    /// calls this.
    pub fn detached(self) -> Self {
        let mut copies = Copies::new(&[]);
        let value = copies.argument(self);
        for pair in &copies.pairs {
            pair.copy.identity.set(Identity::new());
        }
        value
    }
}

/// Makes the instances in the value of a constant the same ones wherever the constant is named (ISO 10303-11, 12.8).
pub fn constant(number: u32, value: Operand<'_>) -> Operand<'_> {
    let (mut count, mut pending) = (0, Vec::new());
    let mut mark = |instance: &Rc<_>, pending: &mut Vec<_>| {
        Built::make_constant(instance, number, count);
        count += 1;
        pending.push(Rc::clone(instance));
        Rc::clone(instance)
    };
    let marked = value.with_constructed(&mut |instance| mark(instance, &mut pending));
    while let Some(holder) = pending.pop() {
        holder.replace_constructed(&mut |instance| mark(instance, &mut pending));
    }
    marked.unwrap_or(value)
}

/// In these methods, "constructed" leaves out the instances of constants, which nothing can change.
impl<'m> Operand<'m> {
    /// Whether it is, or has as an element at any depth, a constructed instance.
    pub(super) fn holds_constructed(&self) -> bool {
        self.has_constructed(&|_| true)
    }

    fn has_constructed(&self, is_wanted: &dyn Fn(&Built) -> bool) -> bool {
        match &self.0 {
            Repr::Built(instance) => !instance.is_constant() && is_wanted(instance),
            Repr::Aggregate(aggregate, _) => aggregate.items.iter().any(|element| element.has_constructed(is_wanted)),
            _ => false,
        }
    }

    /// The same value, with what `replace` gives for each constructed instance. `None` if it holds none.
    fn with_constructed(&self, replace: &mut dyn FnMut(&Rc<Built<'m>>) -> Rc<Built<'m>>) -> Option<Self> {
        match &self.0 {
            Repr::Built(instance) if !instance.is_constant() => Some(Operand(Repr::Built(replace(instance)))),
            Repr::Aggregate(aggregate, _) if self.holds_constructed() => {
                let element = |element: &Self| element.with_constructed(replace).unwrap_or_else(|| element.clone());
                let elements = aggregate.items.iter().map(element).collect();
                Some(Operand::bounded(aggregate.kind, aggregate.bounds, elements).with_tag(self.whole_tag()))
            }
            _ => None,
        }
    }
}

impl<'m> Built<'m> {
    /// Puts what `replace` gives in the place of each constructed instance that its attributes hold.
    fn replace_constructed(&self, replace: &mut dyn FnMut(&Rc<Self>) -> Rc<Self>) {
        for position in 0..self.shape.slots.len() {
            // The instance may hold itself, and `replace` may read it.
            let replaced = self.values.borrow()[position].with_constructed(replace);
            if let Some(replaced) = replaced {
                self.values.borrow_mut()[position] = replaced;
            }
        }
    }
}
