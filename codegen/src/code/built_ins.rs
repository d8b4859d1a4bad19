//! The built-in functions, and the type tests that the checker makes of TYPEOF.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};

/// The method of the runtime that computes a built-in function.
struct Method {
    /// The type of the receiver, and of any other arguments.
    receiver: Repr,
    name: &'static str,
    result: Repr,
}

impl Body<'_> {
    pub(super) fn built_in(&mut self, function: BuiltIn, arguments: &[Expr], ty: Type) -> Fragment {
        use BuiltIn::*;
        let first = &arguments[0];
        let own = Repr::of(self.plan, ty);
        let on_number = |name| Method { receiver: own, name, result: own };
        let on_operand = |name, result| Method { receiver: Repr::Operand, name, result };
        let method = match function {
            TypeOf => return self.operand(first).method(own, quote!(type_names(&SCHEMA))),
            Exists => return self.exists(first),
            Nvl if self.plan.calls.takes_work(&arguments[1]) => return self.lazy_nvl(first, &arguments[1]),
            Nvl => on_operand("or_if_unset", Repr::Operand),
            Abs => on_number("abs"),
            Acos => on_number("acos"),
            Asin => on_number("asin"),
            Atan => on_number("atan"),
            Cos => on_number("cos"),
            Exp => on_number("exp"),
            Log => on_number("ln"),
            Log2 => on_number("log2"),
            Log10 => on_number("log10"),
            Sin => on_number("sin"),
            Sqrt => on_number("sqrt"),
            Tan => on_number("tan"),
            Odd => Method { receiver: Repr::Integer, name: "is_odd", result: Repr::Logical },
            BitLength | Length => on_operand("length", own),
            Format => on_operand("formatted", own),
            HighBound => on_operand("high_bound", own),
            HighIndex => on_operand("high_index", own),
            LowBound => on_operand("low_bound", own),
            LowIndex => on_operand("low_index", own),
            SizeOf => on_operand("size", own),
            RolesOf => on_operand("role_names", own),
            UsedIn => on_operand("used_in_role", own),
            Value => on_operand("to_number", own),
            ValueIn => on_operand("has_value", Repr::Logical),
            ValueUnique => on_operand("has_unique_values", Repr::Logical),
        };
        let value = self.expr(first).to(method.receiver);
        let others: Vec<_> = arguments[1..].iter().map(|argument| (argument, method.receiver)).collect();
        self.method_on(value, method.result, method.name, &others)
    }

    fn exists(&mut self, value: &Expr) -> Fragment {
        let value = self.expr(value).untagged();
        let repr = if matches!(value.repr, Repr::Integer | Repr::Real) { value.repr } else { Repr::Operand };
        value.to(repr).method(Repr::Logical, quote!(exists()))
    }

    /// Compiles an NVL that computes its substitute only if it needs it.
    fn lazy_nvl(&mut self, value: &Expr, substitute: &Expr) -> Fragment {
        let value = self.operand(value);
        let substitute = self.expr(substitute).value(Repr::Operand);
        value.method(Repr::Operand, quote!(or_else(|| #substitute)))
    }

    /// Compiles `'S.X' IN TYPEOF(value)`. A name that is no type of this schema is in no TYPEOF.
    pub(super) fn type_test(&mut self, value: &Expr, ty: Option<Type>) -> Fragment {
        match ty.and_then(|ty| self.test_for(ty)) {
            Some(test) => self.operand(value).method(Repr::Logical, test),
            None if self.plan.calls.is_pure(value) => Fragment::logical(Some(false)),
            None => {
                let exists = self.operand(value).method(Repr::Logical, quote!(exists()));
                exists.method(Repr::Logical, quote!(and(|| Logical::False)))
            }
        }
    }

    /// Compiles `SIZEOF(['S.X', ...] * TYPEOF(value))`.
    pub(super) fn count_types(&mut self, value: &Expr, types: &[Type]) -> Fragment {
        let value = self.operand(value);
        self.scoped(|body| {
            let name = body.names.fresh("value");
            let tests = types.iter().filter_map(|&ty| body.test_for(ty));
            value.method(Repr::Integer, quote!(count_passed(|#name| [#(#name.#tests),*])))
        })
    }

    /// The call of the method that asks whether an operand has a type. `None` if the schema does not import the type.
    fn test_for(&mut self, ty: Type) -> Option<TokenStream> {
        let name = match ty {
            Type::Entity(id) => return self.entity_constant(id).map(|entity| quote!(is_a(#entity))),
            Type::Defined(id) => return self.type_constant(id).map(|ty| quote!(is_of_type(&SCHEMA, #ty))),
            Type::Aggregate(id) => self.plan[id].kind.keyword().to_owned(),
            simple => self.plan.display(simple),
        };
        Some(quote!(is_built_in(&SCHEMA, #name)))
    }
}
