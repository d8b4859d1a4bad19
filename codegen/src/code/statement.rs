//! Statements.

use express_parser::ir::*;
use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::Body;
use super::fragment::{Form, Fragment, Repr};
use crate::lower::Routine;

impl Body<'_> {
    pub(super) fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        self.scoped(|body| statements.iter().map(|statement| body.statement(statement)).collect())
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Let(variable, value) => {
                let (value, name) = (self.expr(value).value(Repr::Integer), self.declare(*variable));
                quote!(let #name = #value;)
            }
            Statement::Assign(target, value) => {
                self.movable = self.overwritten(target, value);
                let value = self.converted(value, target.ty, self.repr_of_place(target), true);
                self.movable = None;
                self.assign(target, value)
            }
            Statement::If(condition, then, otherwise) => {
                let (condition, then) = (self.condition(condition).receiver(), self.statements(then));
                let otherwise = self.else_branch(otherwise);
                quote!(if #condition.is_true() { #then } #otherwise)
            }
            Statement::Case(selector, actions, otherwise) => self.case(selector, actions, otherwise),
            Statement::Repeat(repeat) => self.scoped(|body| body.repeat(repeat)),
            Statement::Call(procedure, arguments) => self.scoped(|body| body.procedure_call(*procedure, arguments)),
            Statement::Insert(arguments) => {
                let [list, element, position] = &**arguments;
                let (element, position) =
                    (self.expr(element).value(Repr::Operand), self.expr(position).argument(Repr::Integer));
                let value = self.expr(list).value(Repr::Operand);
                self.assign(list, quote!(#value.inserted(#element, #position)))
            }
            Statement::Remove(list, position) => {
                let (value, position) =
                    (self.expr(list).value(Repr::Operand), self.expr(position).argument(Repr::Integer));
                self.assign(list, quote!(#value.removed(#position)))
            }
            Statement::Return(value) => {
                let value = self.result(value.as_ref());
                quote!(return #value;)
            }
            Statement::Escape => self.loops.last().map(|(escape, _)| escape.clone()).unwrap_or_default(),
            Statement::Skip => self.loops.last().map(|(_, skip)| skip.clone()).unwrap_or_default(),
        }
    }

    fn else_branch(&mut self, statements: &[Statement]) -> TokenStream {
        let body = self.statements(statements);
        match statements {
            [] => TokenStream::new(),
            [Statement::If(..)] => quote!(else #body),
            _ => quote!(else { #body }),
        }
    }

    /// The variable of `x := x + y`, if the value names it only there.
    fn overwritten(&self, target: &Expr, value: &Expr) -> Option<VariableId> {
        let ExprKind::Variable(id) = target.kind else { return None };
        let (mut first, mut uses) = (value, 0);
        while let ExprKind::Binary(BinaryOp::Add, left, _) = &first.kind {
            first = left;
        }
        value.walk(&mut |expr| uses += usize::from(matches!(expr.kind, ExprKind::Variable(other) if other == id)));
        (uses == 1 && matches!(first.kind, ExprKind::Variable(other) if other == id)).then_some(id)
    }

    fn repr_of_place(&self, place: &Expr) -> Repr {
        if let ExprKind::Variable(id) = place.kind { self.repr_of(id) } else { Repr::Operand }
    }

    /// `value` has the type that `repr_of_place` gives.
    fn assign(&mut self, target: &Expr, value: TokenStream) -> TokenStream {
        let Some(variable) = target.root_variable() else { return TokenStream::new() };
        let (name, is_shared) = (self.variables[&variable].clone(), self.plan.calls.is_shared(variable));
        if let ExprKind::Variable(_) = target.kind {
            return if is_shared { quote!(#name.set(#value);) } else { quote!(#name = #value;) };
        }
        let mut steps = Vec::new();
        self.steps(target, &mut steps);
        let array = self
            .plan
            .aggregate(self.plan[variable].ty)
            .filter(|it| it.kind == AggregateKind::Array)
            .and_then(|it| it.bounds);
        let prepare =
            array.map(|bounds| <[_; 2]>::from(bounds).map(|bound| self.bound(bound, true).argument(Repr::Integer)));
        let prepare = prepare.map(|[low, high]| quote!(.or_array(#low, #high)));
        if is_shared {
            let copy = self.fresh("changed");
            return quote!(let mut #copy = #name.get() #prepare; #copy.assign(&[#(#steps),*], #value); #name.set(#copy););
        }
        let prepare = prepare.map(|prepare| quote!(#name = #name.take() #prepare;));
        quote!(#prepare #name.assign(&[#(#steps),*], #value);)
    }

    fn steps(&mut self, place: &Expr, steps: &mut Vec<TokenStream>) {
        let (base, step) = match &place.kind {
            ExprKind::Group(base, _) => (&**base, None),
            ExprKind::Index(base, index) => {
                let index = self.expr(index).value(Repr::Integer);
                (&**base, Some(quote!(Step::Index(#index))))
            }
            ExprKind::Slice(parts) => {
                let (first, last) =
                    (self.expr(&parts[1]).value(Repr::Integer), self.expr(&parts[2]).value(Repr::Integer));
                (&parts[0], Some(quote!(Step::Slice(#first, #last))))
            }
            ExprKind::Attribute(base, Access::Named(name)) => (&**base, Some(quote!(Step::Named(#name)))),
            ExprKind::Attribute(base, Access::Attribute(root)) => {
                let attribute = self.attribute_constant(*root);
                (
                    &**base,
                    Some(attribute.map_or(quote!(Step::Named("")), |attribute| quote!(Step::Attribute(#attribute)))),
                )
            }
            _ => return,
        };
        self.steps(base, steps);
        steps.extend(step);
    }

    fn case(
        &mut self,
        selector: &Expr,
        actions: &[(Vec<Expr>, Vec<Statement>)],
        otherwise: &[Statement],
    ) -> TokenStream {
        if actions.is_empty() {
            return self.statements(otherwise);
        }
        let (value, name) = (self.expr(selector), self.fresh("selector"));
        let repr = value.repr;
        let (value, mut branches) = (value.value(repr), Vec::new());
        for (labels, action) in actions {
            let test = |label| {
                let local = Fragment::new(repr, quote!(#name)).with_form(if repr == Repr::Operand {
                    Form::Place
                } else {
                    Form::Value
                });
                self.comparison(BinaryOp::Equal, local, selector.ty, label).receiver()
            };
            let (tests, action): (Vec<_>, _) = (labels.iter().map(test).collect(), self.statements(action));
            branches.push(quote!(if #(#tests.is_true())||* { #action }));
        }
        let otherwise = self.else_branch(otherwise);
        quote!(let #name = #value; #(#branches)else* #otherwise)
    }

    fn repeat(&mut self, repeat: &Repeat) -> TokenStream {
        let header = match &repeat.counter {
            Some((variable, range)) => {
                let repr = self.repr_of(*variable);
                let (range, name) =
                    (range.each_ref().map(|bound| self.expr(bound).argument(repr)), self.declare(*variable));
                if repr == Repr::Real {
                    quote!(for #name in rt::count_real(#(#range),*))
                } else {
                    quote!(for #name in rt::count(#(#range),*))
                }
            }
            None => quote!(while rt::proceed()),
        };
        let before = repeat
            .while_
            .as_ref()
            .map(|condition| self.condition(condition).receiver())
            .map(|it| quote!(if !#it.is_true() { break; }));
        let after = repeat
            .until
            .as_ref()
            .map(|condition| self.condition(condition).receiver())
            .map(|it| quote!(if #it.is_true() { break; }));
        let mut skips = false;
        Statement::walk(&repeat.body, &mut |statement| skips |= matches!(statement, Statement::Skip));
        // SKIP goes on with the UNTIL test, so it is no plain `continue` (13.11).
        let label = |name: &str| syn::Lifetime::new(&format!("'{name}_{}", self.loops.len() + 1), Span::call_site());
        let labels = (skips && after.is_some()).then(|| (label("repeat"), label("pass")));
        self.loops.push(labels.as_ref().map_or((quote!(break;), quote!(continue;)), |(whole, pass)| {
            (quote!(break #whole;), quote!(break #pass;))
        }));
        let body = self.statements(&repeat.body);
        self.loops.pop();
        match labels {
            Some((whole, pass)) => quote!(#whole: #header { #before #pass: { #body } #after }),
            None => quote!(#header { #before #body #after }),
        }
    }

    /// A procedure returns the new values of its VAR parameters, and the caller stores them.
    fn procedure_call(&mut self, procedure: AlgorithmId, arguments: &[Expr]) -> TokenStream {
        let values = self.arguments(procedure, arguments);
        let call = self.call(Routine::Algorithm(procedure), values, Type::Generic).value(Repr::Operand);
        let (mut names, mut stores) = (Vec::new(), TokenStream::new());
        for (&parameter, argument) in self.plan[procedure].parameters.iter().zip(arguments) {
            if self.plan[parameter].kind == VariableKind::VarParameter {
                let name = self.fresh(&format!("new_{}", self.plan[parameter].name));
                let value = Fragment::new(self.repr_of(parameter), quote!(#name)).value(self.repr_of_place(argument));
                stores.extend(self.assign(argument, value));
                names.push(name);
            }
        }
        if names.is_empty() { quote!(#call;) } else { quote!(let (#(#names,)*) = #call; #stores) }
    }
}
