//! The names of the Rust variables in one function. No name hides another, or a function.

use proc_macro2::Ident;
use rustc_hash::FxHashSet;

use crate::names::{escaped, ident, snake};

pub(super) struct LocalNames<'a> {
    functions: &'a FxHashSet<String>,
    taken: FxHashSet<String>,
    /// The names that the open blocks have taken, in the order in which they came.
    in_blocks: Vec<String>,
}

/// Where the names of a block begin.
pub(super) struct Block(usize);

impl<'a> LocalNames<'a> {
    pub fn new(functions: &'a FxHashSet<String>) -> Self {
        let taken = ["this", "model"].map(String::from).into_iter().collect();
        LocalNames { functions, taken, in_blocks: Vec::new() }
    }

    /// A name like `wanted`, which is taken until the current block ends.
    pub fn fresh(&mut self, wanted: &str) -> Ident {
        let name = self.take(wanted);
        self.in_blocks.push(name.clone());
        ident(&name)
    }

    /// A name like `wanted`, which is taken until the function ends.
    pub fn lasting(&mut self, wanted: &str) -> Ident {
        ident(&self.take(wanted))
    }

    pub fn open_block(&self) -> Block {
        Block(self.in_blocks.len())
    }

    pub fn close_block(&mut self, Block(first): Block) {
        for name in self.in_blocks.drain(first..) {
            self.taken.remove(&name);
        }
    }

    fn take(&mut self, wanted: &str) -> String {
        let stem = escaped(snake(wanted), &[]);
        let mut name = stem.clone();
        for count in 2.. {
            if !self.functions.contains(&name) && self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{}_{count}", stem.trim_end_matches('_'));
        }
        name
    }
}
