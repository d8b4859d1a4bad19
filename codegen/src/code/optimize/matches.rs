//! A CASE whose labels are all integers, all strings, or all items of one enumeration becomes a `match`.
//!
//! It is sound because `match` too takes the first label that is equal, and because a selector that is `?` or of
//! another type gives `None`, which is equal to no label.

use express_parser::ir::*;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::code::Body;
use crate::code::fragment::{Binding, Repr};
use crate::code::statement::{Action, Position};

impl Body<'_> {
    pub(super) fn case_as_match(
        &mut self,
        selector: &Expr,
        actions: &[Action],
        otherwise: &[Statement],
        position: Position,
    ) -> Option<TokenStream> {
        let mut labels = actions.iter().flat_map(|(labels, _)| labels);
        if !self.are_like_literals(labels.clone()) {
            return None;
        }
        let subject = match labels.next()?.kind {
            ExprKind::Literal(Literal::Integer(_)) if self.plan.base(selector.ty) == Type::Integer => {
                self.expr(selector).to(Repr::Integer).method(Repr::Operand, quote!(get()))
            }
            ExprKind::Literal(Literal::String(_)) => self.operand(selector).method(Repr::Operand, quote!(as_str())),
            ExprKind::Item(..) => self.operand(selector).method(Repr::Operand, quote!(as_item())),
            _ => return None,
        };
        let subject = subject.at_least(Binding::Either);
        let mut arms = Vec::new();
        for (labels, action) in actions {
            let labels: Vec<_> = labels.iter().map(|label| self.expr(label).bare()).collect();
            let action = self.arm(action, position);
            arms.push(quote!(Some(#(#labels)|*) => #action));
        }
        let otherwise = self.arm(otherwise, position);
        Some(quote!(match #subject { #(#arms)* _ => #otherwise }))
    }

    /// What follows `=>`. A RETURN that is one Rust expression needs no braces.
    fn arm(&mut self, action: &[Statement], position: Position) -> TokenStream {
        let mut tokens: Vec<_> = self.block(action, position).into_iter().collect();
        let is_semicolon = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ';');
        let is_one_expression = tokens.split_last().is_some_and(|(_, before)| !before.iter().any(is_semicolon));
        if matches!(action, [Statement::Return(_)]) && is_one_expression {
            tokens.pop_if(|last| is_semicolon(last));
            quote!(#(#tokens)*,)
        } else {
            quote!({ #(#tokens)* })
        }
    }
}
