//! The variables that nested algorithms share.

use std::cell::RefCell;

use super::{Operand, Step};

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
}

#[doc(hidden)]
impl<'m> Shared<Operand<'m>> {
    /// Assigns to the part that `path` leads to.
    pub fn assign(&self, path: &[Step], value: Operand<'m>) {
        let mut whole = self.0.take();
        whole.assign(path, value);
        self.set(whole);
    }
}
