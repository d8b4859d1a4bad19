//! A compiled expression, and its conversions from one Rust type to another.

use express_parser::ir::{AttributeId, Program, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// The Rust type of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repr {
    /// For `if`.
    Bool,
    /// What operators give: never `?`.
    Logical,
    /// `Option<Logical>`, for variables and results.
    MaybeLogical,
    Integer,
    Real,
    Operand,
}

impl Repr {
    pub fn of(program: &Program, ty: Type) -> Repr {
        match program.base(ty) {
            Type::Integer => Repr::Integer,
            Type::Real(_) => Repr::Real,
            Type::Boolean | Type::Logical => Repr::MaybeLogical,
            _ => Repr::Operand,
        }
    }

    /// What a constructor takes for an attribute. rustc settles the type of a literal much sooner for a number.
    pub fn of_argument(program: &Program, attribute: AttributeId) -> Repr {
        Some(Repr::of(program, program[attribute].ty))
            .filter(|&repr| repr != Repr::MaybeLogical)
            .unwrap_or(Repr::Operand)
    }

    /// `?`, or for a condition UNKNOWN.
    pub fn unset(self) -> TokenStream {
        match self {
            Repr::Bool => quote!(false),
            Repr::Logical => quote!(Logical::Unknown),
            Repr::MaybeLogical => quote!(None),
            Repr::Integer => quote!(Integer::UNSET),
            Repr::Real => quote!(Real::UNSET),
            Repr::Operand => quote!(Operand::UNSET),
        }
    }
}

impl ToTokens for Repr {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Repr::Bool => quote!(bool),
            Repr::Logical => quote!(Logical),
            Repr::MaybeLogical => quote!(Option<Logical>),
            Repr::Integer => quote!(Integer),
            Repr::Real => quote!(Real),
            Repr::Operand => quote!(Operand<'m>),
        });
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// An owned value, or one that is `Copy`.
    Value,
    /// A variable that must be borrowed or cloned.
    Place,
    Reference,
    /// A Rust literal, array or enum variant, which `From` turns into the type.
    Literal,
    Integer(i64),
    Unset,
}

/// How tightly an expression binds in Rust.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    Either,
    Both,
    Or,
    Xor,
    And,
    Sum,
    Product,
    Prefix,
    Atom,
}

pub(super) struct Fragment {
    tokens: TokenStream,
    pub repr: Repr,
    pub form: Form,
    pub binding: Binding,
    /// The defined type of a plain number or logical, which it regains as an operand.
    pub tag: Option<TokenStream>,
}

impl Fragment {
    pub fn new(repr: Repr, tokens: TokenStream) -> Self {
        Fragment { tokens, repr, form: Form::Value, binding: Binding::Atom, tag: None }
    }

    pub fn operand(tokens: TokenStream) -> Self {
        Fragment::new(Repr::Operand, tokens)
    }

    pub fn unset() -> Self {
        Fragment::new(Repr::Operand, Repr::Operand.unset()).with_form(Form::Unset)
    }

    pub fn integer(value: i64) -> Self {
        let literal = proc_macro2::Literal::u64_unsuffixed(value.unsigned_abs());
        Fragment::new(Repr::Integer, if value < 0 { quote!(-#literal) } else { quote!(#literal) })
            .with_form(Form::Integer(value))
    }

    pub fn logical(value: Option<bool>) -> Self {
        let variant = value.map_or(quote!(Unknown), |value| if value { quote!(True) } else { quote!(False) });
        Fragment::new(Repr::Logical, quote!(Logical::#variant))
    }

    pub fn real(value: f64) -> Self {
        let magnitude: TokenStream = match value.abs() {
            std::f64::consts::PI => quote!(::core::f64::consts::PI),
            std::f64::consts::E => quote!(::core::f64::consts::E),
            other => format!("{other:?}").parse().unwrap_or_default(),
        };
        Fragment::new(Repr::Real, if value.is_sign_negative() { quote!(-#magnitude) } else { magnitude })
            .with_form(Form::Literal)
    }

    pub fn with_form(self, form: Form) -> Self {
        Fragment { form, ..self }
    }

    pub fn with_binding(self, binding: Binding) -> Self {
        Fragment { binding, ..self }
    }

    /// The same value for a place where its defined type does not matter.
    pub fn untagged(self) -> Self {
        Fragment { tag: None, ..self }
    }

    /// Without a literal's shorthand.
    fn typed(self) -> Self {
        let tokens = &self.tokens;
        match (self.form, self.repr) {
            (Form::Literal | Form::Integer(_), Repr::Integer) => {
                Fragment::new(self.repr, quote!(Integer::from(#tokens)))
            }
            (Form::Literal, Repr::Real) => Fragment::new(self.repr, quote!(Real::from(#tokens))),
            (Form::Literal, _) => Fragment::new(self.repr, quote!(Operand::from(#tokens))),
            _ => self,
        }
    }

    /// As an operand of an operator that binds as tightly as `binding`.
    pub fn at_least(self, binding: Binding) -> TokenStream {
        let Fragment { tokens, binding: own, .. } = self.typed();
        if own < binding { quote!((#tokens)) } else { tokens }
    }

    /// As an operand of a logical operator. Any other of those goes in parentheses, for the reader.
    pub fn beside(self, binding: Binding) -> TokenStream {
        if self.binding == binding { self.at_least(binding) } else { self.at_least(Binding::Prefix) }
    }

    /// Two `bool`s joined by `&&` for [`Binding::Both`], and otherwise by `||`.
    pub fn joined(self, binding: Binding, other: Fragment) -> Fragment {
        let symbol = if binding == Binding::Both { quote!(&&) } else { quote!(||) };
        let (first, second) = (self.beside(binding), other.beside(binding));
        Fragment::new(Repr::Bool, quote!(#first #symbol #second)).with_binding(binding)
    }

    /// NOT, of a `Logical` or a `bool`.
    pub fn negated(self) -> Fragment {
        let repr = self.repr;
        if self.binding == Binding::Prefix {
            // The only prefix that a condition can have is `!`.
            return Fragment::new(repr, self.tokens.into_iter().skip(1).collect());
        }
        let condition = self.receiver();
        Fragment::new(repr, quote!(!#condition)).with_binding(Binding::Prefix)
    }

    /// The number, or the numbers in the aggregate, with so many significant digits.
    pub fn rounded(self, digits: Fragment) -> Fragment {
        let repr = if self.repr == Repr::Operand { Repr::Operand } else { Repr::Real };
        let (tag, digits) = (self.tag.clone(), digits.argument(Repr::Integer));
        Fragment { tag, ..self.to(repr).owned().method(repr, quote!(rounded(#digits))) }
    }

    /// As it is, even if it is a literal.
    pub fn bare(self) -> TokenStream {
        self.tokens
    }

    /// Before `.method()`.
    pub fn receiver(self) -> TokenStream {
        self.at_least(Binding::Atom)
    }

    pub fn method(self, repr: Repr, call: TokenStream) -> Fragment {
        let receiver = self.receiver();
        Fragment::new(repr, quote!(#receiver.#call))
    }

    pub fn owned(self) -> Fragment {
        if matches!(self.form, Form::Place | Form::Reference) {
            self.method(Repr::Operand, quote!(clone()))
        } else {
            self.typed()
        }
    }

    /// As a value of exactly the type `repr`.
    pub fn value(self, repr: Repr) -> TokenStream {
        self.to(repr).owned().tokens
    }

    pub fn borrowed(self) -> TokenStream {
        match self.to(Repr::Operand) {
            Fragment { tokens, form: Form::Reference, .. } => tokens,
            other => {
                let tokens = other.receiver();
                quote!(&#tokens)
            }
        }
    }

    /// For a parameter of the type `impl Into<repr>`.
    pub fn argument(self, repr: Repr) -> TokenStream {
        match (repr, self.form) {
            (Repr::Operand, Form::Place) => self.borrowed(),
            (Repr::Operand, _) if self.tag.is_none() => self.tokens,
            _ => self.to(repr).tokens,
        }
    }

    pub fn to(self, repr: Repr) -> Fragment {
        use Repr::*;
        let tokens = &self.tokens;
        match (self.repr, repr, self.form) {
            (from, to, _) if from == to => self,
            (_, Logical, Form::Unset) => Fragment::logical(None),
            (.., Form::Unset) => {
                Fragment::new(repr, if repr == MaybeLogical { quote!(None::<Logical>) } else { repr.unset() })
            }
            (_, Real, Form::Integer(value)) => Fragment::real(value as f64),
            (_, Operand, _) => match &self.tag {
                Some(tag) => Fragment::new(Operand, quote!(Operand::from(#tokens).of_type(#tag))),
                None => Fragment::new(Operand, quote!(Operand::from(#tokens))),
            },
            (Operand | Real, Integer, _) => self.method(repr, quote!(integer())),
            (Operand | Integer, Real, _) => self.method(repr, quote!(real())),
            (Operand, Logical, _) => self.method(repr, quote!(logical())),
            (Operand, MaybeLogical, _) => self.method(repr, quote!(as_logical())),
            (MaybeLogical, Logical, _) => self.method(repr, quote!(unwrap_or(Logical::Unknown))),
            (Logical, MaybeLogical, _) => Fragment::new(repr, quote!(Some(#tokens))),
            _ => self.to(Operand).to(repr),
        }
    }
}
