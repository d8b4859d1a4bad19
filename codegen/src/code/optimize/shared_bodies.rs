//! Rules that differ only in the entities, attributes and items that they name share one body. rustc's time goes with
//! the number of bodies that it checks. A *hole* is the place of such a name in the body.
//!
//! It is sound because rules share a body only if their code is the same token for token, apart from the holes, and
//! each rule passes its own values for those.

use express_parser::ir::*;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::code::fragment::{Form, Fragment};
use crate::code::{Body, This};

/// A constant that a rule names.
pub(crate) struct Hole {
    /// The parameter that stands for it, unless all the rules that share the body have the same value here.
    pub parameter: Option<Ident>,
    pub ty: TokenStream,
    pub value: TokenStream,
    /// The value as text, for comparing.
    pub key: String,
}

pub(super) struct Holes {
    found: Vec<Hole>,
    /// Whether each hole is a parameter. While that is not known, all are.
    open: Option<Vec<bool>>,
}

impl Body<'_> {
    /// The body of a rule on `this: Instance`, with parameters for those of its constants that are `open`.
    pub fn shared_rule(&mut self, condition: &Expr, open: Option<Vec<bool>>) -> (TokenStream, Vec<Hole>) {
        self.optimizer.holes = Some(Holes { found: Vec::new(), open });
        let body = self.rule(condition, This::Instance);
        (body, self.optimizer.holes.take().map_or(Vec::new(), |holes| holes.found))
    }

    pub(in crate::code) fn is_shared_body(&self) -> bool {
        self.optimizer.holes.is_some()
    }

    /// The parameter for the number of an entity or attribute, if there is one, and otherwise `constant`.
    pub(in crate::code) fn number_or_hole(&mut self, name: &str, constant: TokenStream) -> TokenStream {
        if !self.is_shared_body() {
            return constant;
        }
        self.hole(name, quote!(u32), &constant).map_or(constant, |parameter| quote!(#parameter))
    }

    /// The parameter for the enumeration item at `path`, if there is one.
    pub(in crate::code) fn item_hole(&mut self, enumeration: TypeId, path: &TokenStream) -> Option<Fragment> {
        if !self.is_shared_body() {
            return None;
        }
        // A generic conversion would be compiled again for each rule.
        let ty = self.type_constant(enumeration)?;
        let parameter = self.hole("item", quote!(Operand<'m>), &quote!(Operand::item(&SCHEMA, #ty, #path as usize)))?;
        Some(Fragment::operand(quote!(#parameter)).with_form(Form::Place))
    }

    fn hole(&mut self, name: &str, ty: TokenStream, value: &TokenStream) -> Option<Ident> {
        let holes = self.optimizer.holes.as_mut()?;
        let key = value.to_string();
        if let Some(known) = holes.found.iter().find(|hole| hole.key == key) {
            return known.parameter.clone();
        }
        let is_open = holes.open.as_ref().is_none_or(|open| open[holes.found.len()]);
        let parameter = is_open.then(|| self.names.lasting(name));
        holes.found.push(Hole { parameter: parameter.clone(), ty, value: value.clone(), key });
        parameter
    }
}
