//! Blocks, branches and loops.

use express_parser::ir::*;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::Body;
use super::condition::both_or_either;
use super::fragment::{Binding, Form, Fragment, Repr};
use crate::lower::assigned_in;
use crate::names::ident;

impl Body<'_> {
    /// A block that `is_tail` ends the algorithm, and has its result as its value.
    pub(super) fn statements(&mut self, statements: &[Statement], is_tail: bool) -> TokenStream {
        let end = statements.iter().position(Statement::always_returns);
        let reached = &statements[..end.map_or(statements.len(), |at| at + 1)];
        self.scoped(|body| {
            let (mut tokens, mut at) = (TokenStream::new(), 0);
            while let Some(statement) = reached.get(at) {
                let gathering = is_tail.then(|| body.gather(&reached[at..])).flatten();
                at += 1 + usize::from(gathering.is_some());
                tokens.extend(gathering.unwrap_or_else(|| {
                    let (prelude, own) =
                        body.with_prelude(|body| body.statement(statement, is_tail && Some(at - 1) == end));
                    TokenStream::from_iter([prelude, own])
                }));
            }
            tokens.extend((is_tail && end.is_none()).then(|| body.result(None)));
            tokens
        })
    }

    fn statement(&mut self, statement: &Statement, is_tail: bool) -> TokenStream {
        match statement {
            Statement::Let(variable, value) => {
                let (value, name) = (self.expr(value).value(Repr::Integer), self.declare(*variable));
                quote!(let #name = #value;)
            }
            Statement::Assign(target, value) => self.assignment(statement, target, value),
            Statement::If(condition, then, otherwise) => {
                let test = self.test(condition, true);
                self.branches([(test, &then[..])], otherwise, is_tail)
            }
            Statement::Case(selector, actions, otherwise) => self.case(selector, actions, otherwise, is_tail),
            Statement::Repeat(repeat) => self.scoped(|body| body.repeat(repeat)),
            Statement::Call(procedure, arguments) => self.scoped(|body| body.procedure_call(*procedure, arguments)),
            Statement::Insert(arguments) => self.list_change(&arguments[0], Some(&arguments[1]), &arguments[2]),
            Statement::Remove(list, position) => self.list_change(list, None, position),
            Statement::Return(value) => {
                self.movable = self.flow.last_uses(statement);
                let around = std::mem::take(&mut self.loops_around);
                let value = self.result(value.as_ref());
                self.loops_around = around;
                self.movable.clear();
                if is_tail { value } else { quote!(return #value;) }
            }
            Statement::Escape => self.loops.last().map(|(escape, _)| escape.clone()).unwrap_or_default(),
            Statement::Skip => self.loops.last().map(|(_, skip)| skip.clone()).unwrap_or_default(),
        }
    }

    /// `if`, `else if` and `else`, without the branches that are never taken.
    fn branches<'s>(
        &mut self,
        tested: impl IntoIterator<Item = (Fragment, &'s [Statement])>,
        mut otherwise: &'s [Statement],
        is_tail: bool,
    ) -> TokenStream {
        let mut branches = Vec::new();
        for (test, block) in tested {
            match test.form {
                Form::Truth(Some(true)) => {
                    otherwise = block;
                    break;
                }
                Form::Truth(_) => {}
                _ => {
                    let (test, block) = (test.value(Repr::Bool), self.statements(block, is_tail));
                    branches.push(quote!(if #test { #block }));
                }
            }
        }
        let last = self.statements(otherwise, is_tail);
        let is_one_if = matches!(otherwise, [Statement::If(..)]) && is_if_chain(&last);
        match (branches.is_empty(), last.is_empty()) {
            (true, _) => last,
            (_, true) => quote!(#(#branches)else*),
            _ if is_one_if => quote!(#(#branches else)* #last),
            _ => quote!(#(#branches else)* { #last }),
        }
    }

    fn case(&mut self, selector: &Expr, actions: &[Action], otherwise: &[Statement], is_tail: bool) -> TokenStream {
        if let Some(tokens) = self.case_as_match(selector, actions, otherwise, is_tail) {
            return tokens;
        }
        let (value, name) = (self.expr(selector), self.fresh("selector"));
        let (repr, form) = (value.repr, if value.repr == Repr::Operand { Form::Place } else { Form::Value });
        let tested = |(labels, _): &Action| {
            let test = |label| {
                let local = Fragment::new(repr, quote!(#name)).with_form(form);
                self.comparison(BinaryOp::Equal, local, selector.ty, label).method(Repr::Bool, quote!(is_true()))
            };
            labels.iter().map(test).fold(Fragment::boolean(false), |any, test| both_or_either(false, any, test))
        };
        let tests: Vec<_> = actions.iter().map(tested).collect();
        let branches = self.branches(tests.into_iter().zip(actions.iter().map(|(_, it)| &it[..])), otherwise, is_tail);
        let value = value.value(repr);
        quote!(let #name = #value; #branches)
    }

    /// `None` unless all labels are integers, strings, or items of one enumeration.
    fn case_as_match(
        &mut self,
        selector: &Expr,
        actions: &[Action],
        otherwise: &[Statement],
        is_tail: bool,
    ) -> Option<TokenStream> {
        let labels = || actions.iter().flat_map(|(labels, _)| labels);
        let first = labels().next().filter(|first| labels().all(|label| self.are_like_literals(first, label)))?;
        let subject = match first.kind {
            ExprKind::Literal(Literal::Integer(_)) if self.plan.base(selector.ty) == Type::Integer => {
                self.expr(selector).to(Repr::Integer).method(Repr::Operand, quote!(get()))
            }
            ExprKind::Literal(Literal::String(_)) => self.operand(selector).method(Repr::Operand, quote!(as_str())),
            ExprKind::Item(..) => self.operand(selector).method(Repr::Operand, quote!(as_item())),
            _ => return None,
        };
        let (subject, mut arms) = (subject.at_least(Binding::Either), Vec::new());
        for (labels, action) in actions {
            let labels: Vec<_> = labels.iter().map(|label| self.expr(label).bare()).collect();
            let action = self.arm(action, is_tail);
            arms.push(quote!(Some(#(#labels)|*) => #action));
        }
        let otherwise = self.arm(otherwise, is_tail);
        Some(quote!(match #subject { #(#arms)* _ => #otherwise }))
    }

    fn arm(&mut self, action: &[Statement], is_tail: bool) -> TokenStream {
        let mut tokens: Vec<_> = self.statements(action, is_tail).into_iter().collect();
        let is_semicolon = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ';');
        match action {
            [Statement::Return(_)]
                if tokens.iter().filter(|it| is_semicolon(it)).count() == usize::from(!is_tail)
                    && !tokens.is_empty() =>
            {
                tokens.pop_if(|last| is_semicolon(last));
                quote!(#(#tokens)*,)
            }
            _ => quote!({ #(#tokens)* }),
        }
    }

    fn repeat(&mut self, repeat: &Repeat) -> TokenStream {
        let header = repeat.counter.as_ref().map(|(variable, range)| {
            let repr = self.repr_of(*variable);
            let (range, name) = (range.each_ref().map(|it| self.expr(it).argument(repr)), self.declare(*variable));
            let function = match repr {
                Repr::Integer => quote!(count),
                Repr::Real => quote!(count_real),
                _ => quote!(count_numbers),
            };
            quote!(for #name in rt::#function(#(#range),*))
        });
        let header = header.unwrap_or_else(|| quote!(while rt::proceed()));
        let mut varying = assigned_in(&repeat.body);
        varying.extend(repeat.counter.as_ref().map(|(variable, _)| *variable));
        Statement::walk(&repeat.body, &mut |statement| {
            if let Statement::Repeat(inner) = statement {
                varying.extend(inner.counter.as_ref().map(|(variable, _)| *variable));
            }
        });
        // Any variable may share the instance that is changed.
        let varying = (!Statement::may_change_instances(&repeat.body)).then_some(varying);
        self.in_loop(varying, |body| body.passes(repeat, header))
    }

    fn passes(&mut self, repeat: &Repeat, header: TokenStream) -> TokenStream {
        let (prelude, (before, after)) = self.with_prelude(|body| {
            (
                repeat.while_.as_ref().map(|it| body.test(it, true).negated()),
                repeat.until.as_ref().map(|it| body.test(it, true)),
            )
        });
        let [before, after] =
            [before, after].map(|it| it.map(|it| it.value(Repr::Bool)).map(|it| quote!(if #it { break; })));
        let mut skips = false;
        Statement::walk(&repeat.body, &mut |statement| skips |= matches!(statement, Statement::Skip));
        // SKIP goes on with the UNTIL test, so it is no plain `continue` (13.11).
        let label = |name: &str| {
            let (tick, name) = (Punct::new('\'', Spacing::Joint), ident(&format!("{name}_{}", self.loops.len() + 1)));
            quote!(#tick #name)
        };
        let labels = (skips && after.is_some()).then(|| (label("repeat"), label("pass")));
        self.loops.push(labels.as_ref().map_or((quote!(break;), quote!(continue;)), |(whole, pass)| {
            (quote!(break #whole;), quote!(break #pass;))
        }));
        let body = self.statements(&repeat.body, false);
        self.loops.pop();
        match labels {
            Some((whole, pass)) => quote!(#whole: #header { #prelude #before #pass: { #body } #after }),
            None => quote!(#header { #prelude #before #body #after }),
        }
    }
}

/// The labels of a CASE action, and its statements.
type Action = (Vec<Expr>, Vec<Statement>);

/// Whether the tokens are one `if` with its `else` branches. Folding may have made something else of an IF.
fn is_if_chain(tokens: &TokenStream) -> bool {
    let tokens: Vec<_> = tokens.clone().into_iter().collect();
    let is_word = |token: &TokenTree, word| matches!(token, TokenTree::Ident(it) if it == word);
    let is_block =
        |token: &TokenTree| matches!(token, TokenTree::Group(it) if it.delimiter() == proc_macro2::Delimiter::Brace);
    tokens.first().is_some_and(|it| is_word(it, "if"))
        && tokens.windows(2).all(|it| !is_block(&it[0]) || is_word(&it[1], "else"))
}
