//! EXPRESS expressions and statements to Rust.
//!
//! The files of this module are the plain translation, which turns each construct into Rust as it stands. Before it
//! does, it offers the construct to [`optimize`], which has a module for each optimisation and is silent when they are
//! turned off.

mod assignment;
mod built_ins;
mod clause;
mod conversion;
mod expression;
mod fragment;
mod function;
mod local_names;
mod operators;
mod optimize;
mod routine;
mod statement;
mod symbols;

use express_parser::ir::*;
use proc_macro2::Ident;
use rustc_hash::FxHashMap;

pub(crate) use self::fragment::Repr;
use self::local_names::LocalNames;
pub(crate) use self::optimize::Hole;
use self::optimize::Optimizer;
pub(crate) use self::routine::This;
use self::statement::Jumps;
pub(crate) use self::symbols::Symbols;
use crate::lower::Plan;

/// Compiles the body of one Rust function.
pub(crate) struct Body<'a> {
    plan: &'a Plan<'a>,
    symbols: &'a mut Symbols,
    names: LocalNames<'a>,
    variables: FxHashMap<VariableId, Ident>,
    this: This,
    algorithm: Option<AlgorithmId>,
    /// How many statements of the algorithm assign to each variable.
    assignments: FxHashMap<VariableId, usize>,
    /// The local variables that hold the values which some bounds had when the algorithm began.
    fixed_bounds: FxHashMap<BoundId, Ident>,
    /// The local variable for the algorithm's copies of the instances that it is passed, if it makes any.
    copies: Option<Ident>,
    /// The ways out of each enclosing REPEAT, with the innermost last.
    jumps: Vec<Jumps>,
    optimizer: Optimizer,
}

impl<'a> Body<'a> {
    pub fn new(plan: &'a Plan<'a>, symbols: &'a mut Symbols) -> Self {
        Body {
            plan,
            symbols,
            names: LocalNames::new(&plan.function_names),
            variables: FxHashMap::default(),
            this: This::Operand,
            algorithm: None,
            assignments: FxHashMap::default(),
            fixed_bounds: FxHashMap::default(),
            copies: None,
            jumps: Vec::new(),
            optimizer: Optimizer::default(),
        }
    }

    /// Gives a variable its Rust name.
    fn declare(&mut self, variable: VariableId) -> Ident {
        let name = self.names.fresh(&self.plan[variable].name);
        self.variables.insert(variable, name.clone());
        name
    }

    /// Runs `inside`, and frees the names that it takes.
    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let block = self.names.open_block();
        let result = inside(self);
        self.names.close_block(block);
        result
    }
}
