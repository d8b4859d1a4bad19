//! The names of the Rust variables in one function. No name hides another.

use proc_macro2::Ident;
use rustc_hash::FxHashSet;

use crate::names::{escaped, ident, snake};

pub(super) struct LocalNames {
    taken: FxHashSet<String>,
    /// The names that the open blocks have taken, in the order in which they came.
    in_blocks: Vec<String>,
}

/// Where the names of a block begin.
pub(super) struct Block(usize);

impl LocalNames {
    pub fn new() -> Self {
        LocalNames { taken: ["this", "model"].map(String::from).into_iter().collect(), in_blocks: Vec::new() }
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

    pub fn is_taken(&self, name: &Ident) -> bool {
        self.taken.contains(&name.to_string())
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
            if self.taken.insert(name.clone()) {
                break;
            }
            name = format!("{}_{count}", stem.trim_end_matches('_'));
        }
        name
    }
}
