//! The built-in functions, and the type tests that the checker makes of TYPEOF.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;

use super::Body;
use super::fragment::{Fragment, Repr};

impl Body<'_> {
    pub(super) fn built_in(&mut self, function: BuiltIn, arguments: &[Expr], ty: Type) -> Fragment {
        use BuiltIn::*;
        let (first, own) = (&arguments[0], Repr::of(self.plan, ty));
        // The receiver's type, the method, and the result's type.
        let (receiver, method, result) = match function {
            TypeOf => return self.operand(first).method(own, quote!(type_names(&SCHEMA))),
            Exists => {
                let mut value = self.expr(first);
                value.tag = None;
                let repr = if matches!(value.repr, Repr::Integer | Repr::Real) { value.repr } else { Repr::Operand };
                return value.to(repr).method(Repr::Logical, quote!(exists()));
            }
            Nvl if self.plan.calls.takes_work(&arguments[1]) => {
                let (value, substitute) = (self.operand(first), self.expr(&arguments[1]).value(Repr::Operand));
                return value.method(Repr::Operand, quote!(or_else(|| #substitute)));
            }
            Nvl => (Repr::Operand, "or_if_unset", Repr::Operand),
            Abs => (own, "abs", own),
            Acos => (own, "acos", own),
            Asin => (own, "asin", own),
            Atan => (own, "atan", own),
            Cos => (own, "cos", own),
            Exp => (own, "exp", own),
            Log => (own, "ln", own),
            Log2 => (own, "log2", own),
            Log10 => (own, "log10", own),
            Sin => (own, "sin", own),
            Sqrt => (own, "sqrt", own),
            Tan => (own, "tan", own),
            Odd => (Repr::Integer, "is_odd", Repr::Logical),
            BitLength | Length => (Repr::Operand, "length", own),
            Format => (Repr::Operand, "formatted", own),
            HighBound => (Repr::Operand, "high_bound", own),
            HighIndex => (Repr::Operand, "high_index", own),
            LowBound => (Repr::Operand, "low_bound", own),
            LowIndex => (Repr::Operand, "low_index", own),
            SizeOf => (Repr::Operand, "size", own),
            RolesOf => (Repr::Operand, "role_names", own),
            UsedIn => (Repr::Operand, "used_in_role", own),
            Value => (Repr::Operand, "to_number", own),
            ValueIn => (Repr::Operand, "has_value", Repr::Logical),
            ValueUnique => (Repr::Operand, "has_unique_values", Repr::Logical),
        };
        let (value, others): (_, Vec<_>) =
            (self.expr(first).to(receiver), arguments[1..].iter().map(|argument| (argument, receiver)).collect());
        self.method_on(value, result, method, &others)
    }

    /// `'S.X' IN TYPEOF(value)`. A name that is no type of this schema is in no TYPEOF.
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

    /// `SIZEOF(['S.X', ...] * TYPEOF(value))`.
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
