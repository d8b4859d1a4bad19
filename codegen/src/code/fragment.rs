//! A compiled expression, and its conversions from one Rust type to another.

use express_parser::ir::{AttributeId, Program, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// The Rust type of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repr {
    /// A `bool` is what `if` needs.
    Bool,
    /// A `Logical` is what operators give. It is never `?`.
    Logical,
    /// Variables and results hold an `Option<Logical>`, since they can be `?`.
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
        match Repr::of(program, program[attribute].ty) {
            Repr::MaybeLogical => Repr::Operand,
            other => other,
        }
    }

    /// The value `?` in this type. A condition has UNKNOWN in its place, which is `false` as a `bool`.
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

/// What kind of Rust expression a fragment is, which decides how it is borrowed, cloned or converted.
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
    /// `a || b`
    Either,
    /// `a && b`
    Both,
    /// `a | b`
    Or,
    /// `a ^ b`
    Xor,
    /// `a & b`
    And,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// A Rust expression, with what its surroundings must know in order to use it.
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
        let tokens = if value < 0 { quote!(-#literal) } else { quote!(#literal) };
        Fragment::new(Repr::Integer, tokens).with_form(Form::Integer(value))
    }

    pub fn logical(value: Option<bool>) -> Self {
        let variant = match value {
            Some(true) => quote!(True),
            Some(false) => quote!(False),
            None => quote!(Unknown),
        };
        Fragment::new(Repr::Logical, quote!(Logical::#variant))
    }

    pub fn real(value: f64) -> Self {
        let magnitude: TokenStream = match value.abs() {
            std::f64::consts::PI => quote!(::core::f64::consts::PI),
            std::f64::consts::E => quote!(::core::f64::consts::E),
            other => format!("{other:?}").parse().unwrap_or_default(),
        };
        let tokens = if value.is_sign_negative() { quote!(-#magnitude) } else { magnitude };
        Fragment::new(Repr::Real, tokens).with_form(Form::Literal)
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

    /// Wraps a Rust literal in the runtime's type, so that it has that type's methods and operators.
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

    /// The tokens, in parentheses if they bind less tightly than `binding`.
    pub fn at_least(self, binding: Binding) -> TokenStream {
        let Fragment { tokens, binding: own, .. } = self.typed();
        if own < binding { quote!((#tokens)) } else { tokens }
    }

    /// The tokens as an operand of a logical operator. A different operator goes in parentheses, for the reader.
    pub fn beside(self, binding: Binding) -> TokenStream {
        if self.binding == binding { self.at_least(binding) } else { self.at_least(Binding::Prefix) }
    }

    /// Joins two `bool`s by `&&` for [`Binding::Both`], and otherwise by `||`.
    pub fn joined(self, binding: Binding, other: Fragment) -> Fragment {
        let symbol = if binding == Binding::Both { quote!(&&) } else { quote!(||) };
        let first = self.beside(binding);
        let second = other.beside(binding);
        Fragment::new(Repr::Bool, quote!(#first #symbol #second)).with_binding(binding)
    }

    /// Applies NOT to a `Logical` or a `bool`.
    pub fn negated(self) -> Fragment {
        let repr = self.repr;
        if self.binding == Binding::Prefix {
            // The only prefix that a condition can have is `!`.
            return Fragment::new(repr, self.tokens.into_iter().skip(1).collect());
        }
        let condition = self.receiver();
        Fragment::new(repr, quote!(!#condition)).with_binding(Binding::Prefix)
    }

    /// Rounds the number, or the numbers in the aggregate, to so many significant digits.
    pub fn rounded(self, digits: Fragment) -> Fragment {
        let repr = if self.repr == Repr::Operand { Repr::Operand } else { Repr::Real };
        let tag = self.tag.clone();
        let digits = digits.argument(Repr::Integer);
        Fragment { tag, ..self.to(repr).owned().method(repr, quote!(rounded(#digits))) }
    }

    /// The tokens as they are, even those of a Rust literal.
    pub fn bare(self) -> TokenStream {
        self.tokens
    }

    /// The tokens in a form on which a method can be called.
    pub fn receiver(self) -> TokenStream {
        self.at_least(Binding::Atom)
    }

    /// Appends `call`, a method call whose result has the type `repr`.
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

    /// The tokens of an owned value of exactly the type `repr`.
    pub fn value(self, repr: Repr) -> TokenStream {
        self.to(repr).owned().tokens
    }

    /// The tokens of an `&Operand`.
    pub fn borrowed(self) -> TokenStream {
        match self.to(Repr::Operand) {
            Fragment { tokens, form: Form::Reference, .. } => tokens,
            other => {
                let tokens = other.receiver();
                quote!(&#tokens)
            }
        }
    }

    /// The tokens of an argument for a parameter of the type `impl Into<repr>`.
    pub fn argument(self, repr: Repr) -> TokenStream {
        match (repr, self.form) {
            (Repr::Operand, Form::Place) => self.borrowed(),
            (Repr::Operand, _) if self.tag.is_none() => self.tokens,
            _ => self.to(repr).tokens,
        }
    }

    /// Converts the expression to the type `repr`.
    pub fn to(self, repr: Repr) -> Fragment {
        use Repr::*;
        let tokens = &self.tokens;
        match (self.repr, repr, self.form) {
            (from, to, _) if from == to => self,
            (_, Logical, Form::Unset) => Fragment::logical(None),
            (_, MaybeLogical, Form::Unset) => Fragment::new(repr, quote!(None::<Logical>)),
            (.., Form::Unset) => Fragment::new(repr, repr.unset()),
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
