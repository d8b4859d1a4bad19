//! Blocks, branches and loops.

use express_parser::ir::*;
use proc_macro2::{Delimiter, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::Body;
use super::fragment::{Binding, Form, Fragment, Repr};
use crate::names::ident;

/// Where a block or statement stands in its algorithm.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// Nothing follows it, so its value in Rust is the algorithm's result.
    Tail,
    Inner,
}

/// The Rust statements that leave a REPEAT, and that leave one pass of it.
pub(super) struct Jumps {
    escape: TokenStream,
    skip: TokenStream,
}

/// The labels of a CASE action, and its statements.
pub(super) type Action = (Vec<Expr>, Vec<Statement>);

impl Body<'_> {
    pub(super) fn block(&mut self, statements: &[Statement], position: Position) -> TokenStream {
        let returning = statements.iter().position(Statement::always_returns);
        let mut rest = &statements[..returning.map_or(statements.len(), |at| at + 1)];
        self.scoped(|body| {
            let mut tokens = TokenStream::new();
            while let Some((statement, following)) = rest.split_first() {
                if let Some((optimized, following)) = body.optimized_statements(rest, position) {
                    tokens.extend(optimized);
                    rest = following;
                    continue;
                }
                let own_position = if returning.is_some() && following.is_empty() { position } else { Position::Inner };
                tokens.extend(body.statement(statement, own_position));
                rest = following;
            }
            if position == Position::Tail && returning.is_none() {
                tokens.extend(body.result(None));
            }
            tokens
        })
    }

    pub(super) fn statement(&mut self, statement: &Statement, position: Position) -> TokenStream {
        let (prelude, tokens) = self.with_prelude(|body| {
            body.optimized_statement(statement, position).unwrap_or_else(|| body.plain_statement(statement, position))
        });
        quote!(#prelude #tokens)
    }

    fn plain_statement(&mut self, statement: &Statement, position: Position) -> TokenStream {
        match statement {
            Statement::Let(variable, value) => {
                let value = self.expr(value).value(Repr::Integer);
                let name = self.declare(*variable);
                quote!(let #name = #value;)
            }
            Statement::Assign(target, value) => self.assignment(statement, target, value),
            Statement::If(condition, then, otherwise) => {
                let test = self.test(condition);
                self.branches(vec![(test, then)], otherwise, position)
            }
            Statement::Case(selector, actions, otherwise) => self.case(selector, actions, otherwise, position),
            Statement::Repeat(repeat) => self.scoped(|body| body.repeat(repeat)),
            Statement::Call(procedure, arguments) => self.scoped(|body| body.procedure_call(*procedure, arguments)),
            Statement::Insert(arguments) => {
                let [list, element, index] = &**arguments;
                self.list_change(list, Some(element), index)
            }
            Statement::Remove(list, index) => self.list_change(list, None, index),
            Statement::Return(value) => {
                let result = self.with_moves(statement, |body| body.outside_loops(|body| body.result(value.as_ref())));
                if position == Position::Tail { result } else { quote!(return #result;) }
            }
            Statement::Escape => self.jumps.last().map(|jumps| jumps.escape.clone()).unwrap_or_default(),
            Statement::Skip => self.jumps.last().map(|jumps| jumps.skip.clone()).unwrap_or_default(),
        }
    }

    /// `if`, `else if` and `else`.
    fn branches(
        &mut self,
        tested: Vec<(Fragment, &[Statement])>,
        otherwise: &[Statement],
        position: Position,
    ) -> TokenStream {
        let mut branches = Vec::new();
        for (test, block) in tested {
            let test = test.value(Repr::Bool);
            let block = self.block(block, position);
            branches.push(quote!(if #test { #block }));
        }
        let last = self.block(otherwise, position);
        if branches.is_empty() {
            last
        } else if last.is_empty() {
            quote!(#(#branches)else*)
        } else if matches!(otherwise, [Statement::If(..)]) && is_if_chain(&last) {
            quote!(#(#branches else)* #last)
        } else {
            quote!(#(#branches else)* { #last })
        }
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &[Action],
        otherwise: &[Statement],
        position: Position,
    ) -> TokenStream {
        let value = self.expr(selector);
        let name = self.names.fresh("selector");
        let repr = value.repr;
        let form = if repr == Repr::Operand { Form::Place } else { Form::Value };
        let mut tested = Vec::new();
        for (labels, action) in actions {
            let tests = labels.iter().map(|label| {
                let local = Fragment::new(repr, quote!(#name)).with_form(form);
                self.comparison(BinaryOp::Equal, local, selector.ty, label).method(Repr::Bool, quote!(is_true()))
            });
            let any = tests.reduce(|any, test| any.joined(Binding::Either, test));
            tested.extend(any.map(|any| (any, &action[..])));
        }
        let branches = self.branches(tested, otherwise, position);
        let value = value.value(repr);
        quote!(let #name = #value; #branches)
    }

    fn repeat(&mut self, repeat: &Repeat) -> TokenStream {
        let header = match &repeat.counter {
            None => quote!(while rt::proceed()),
            Some((counter, range)) => {
                let repr = self.repr_of(*counter);
                let range = range.each_ref().map(|number| self.expr(number).argument(repr));
                let name = self.declare(*counter);
                let function = match repr {
                    Repr::Integer => quote!(count),
                    Repr::Real => quote!(count_real),
                    _ => quote!(count_numbers),
                };
                quote!(for #name in rt::#function(#(#range),*))
            }
        };
        self.in_repeat(repeat, |body| body.passes(repeat, header))
    }

    fn passes(&mut self, repeat: &Repeat, header: TokenStream) -> TokenStream {
        let break_if = |test: Fragment| {
            let test = test.value(Repr::Bool);
            quote!(if #test { break; })
        };
        let (prelude, (before, after)) = self.with_prelude(|body| {
            let before = repeat.while_.as_ref().map(|condition| break_if(body.test(condition).negated()));
            (before, repeat.until.as_ref().map(|condition| break_if(body.test(condition))))
        });
        let mut skips = false;
        Statement::walk(&repeat.body, &mut |statement| skips |= matches!(statement, Statement::Skip));
        if !skips || after.is_none() {
            let body = self.loop_body(repeat, Jumps { escape: quote!(break;), skip: quote!(continue;) });
            return quote!(#header { #prelude #before #body #after });
        }
        // SKIP goes on with the UNTIL test, so it is no plain `continue` (13.11).
        let [whole, pass] = ["repeat", "pass"].map(|stem| {
            let tick = Punct::new('\'', Spacing::Joint);
            let name = ident(&format!("{stem}_{}", self.jumps.len() + 1));
            quote!(#tick #name)
        });
        let body = self.loop_body(repeat, Jumps { escape: quote!(break #whole;), skip: quote!(break #pass;) });
        quote!(#whole: #header { #prelude #before #pass: { #body } #after })
    }

    fn loop_body(&mut self, repeat: &Repeat, jumps: Jumps) -> TokenStream {
        self.jumps.push(jumps);
        let body = self.block(&repeat.body, Position::Inner);
        self.jumps.pop();
        body
    }
}

/// Whether the tokens are one `if` with its `else` branches. An optimisation may have made something else of an IF.
fn is_if_chain(tokens: &TokenStream) -> bool {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    let is_word = |token: &TokenTree, word| matches!(token, TokenTree::Ident(name) if name == word);
    let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
    tokens.first().is_some_and(|first| is_word(first, "if"))
        && tokens.windows(2).all(|pair| !is_block(&pair[0]) || is_word(&pair[1], "else"))
}
