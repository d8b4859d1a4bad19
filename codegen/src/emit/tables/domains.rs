//! Domains, which tell the runtime what values an attribute or a type has, and the tables that they refer to.

use express_parser::ir::*;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use crate::emit::functions::bound_name;
use crate::lower::Plan;
use crate::names::ident;
use crate::print::number;

/// The tables that grow as domains are asked for.
pub(super) struct Domains<'a> {
    plan: &'a Plan<'a>,
    pub aggregates: Rows,
    pub widths: Rows,
    /// The items of all enumerations, as files spell them.
    pub items: Rows,
}

impl<'a> Domains<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        // The runtime expects the three logical values to be the first items.
        let mut items = Rows::default();
        for logical in ["F", "U", "T"] {
            items.place(quote!(#logical));
        }
        Domains { plan, aggregates: Rows::default(), widths: Rows::default(), items }
    }

    pub fn of(&mut self, ty: Type) -> TokenStream {
        match ty {
            Type::String(Some(Width { bound, fixed })) | Type::Binary(Some(Width { bound, fixed })) => {
                let text_or_bits = plain_domain(self.plan, ty);
                let bound = self.bound(bound);
                let place = self.widths.place(quote!(Width::new(#text_or_bits, #bound, #fixed)));
                quote!(D::Sized(#place))
            }
            Type::Aggregate(id) => {
                let row = self.aggregate_row(self.plan[id]);
                let place = self.aggregates.place(row);
                quote!(D::Aggregate(#place))
            }
            other => plain_domain(self.plan, other),
        }
    }

    /// The position of an enumeration item in the table `ITEMS`.
    pub fn item(&mut self, name: &str) -> Literal {
        let name = name.to_ascii_uppercase();
        self.items.place(quote!(#name))
    }

    fn aggregate_row(&mut self, aggregate: Aggregate) -> TokenStream {
        let kind = ident(&format!("{:?}", aggregate.kind));
        let (low, high) = match aggregate.bounds {
            Some((low, high)) => (self.bound(low), self.bound(high)),
            None => (quote!(Fixed(0)), quote!(Open)),
        };
        let element = self.of(aggregate.element);
        let optional = aggregate.optional.then(|| quote!(.optional()));
        let unique = aggregate.unique.then(|| quote!(.unique()));
        quote!(Aggregate::new(Kind::#kind, #low, #high, #element) #optional #unique)
    }

    fn bound(&self, id: BoundId) -> TokenStream {
        match self.plan[id].value.map(Literal::i64_unsuffixed) {
            Some(value) => quote!(Fixed(#value)),
            None if self.plan[id].expr.is_indeterminate() => quote!(Open),
            None => {
                let function = bound_name(id);
                quote!(Computed(derived::#function))
            }
        }
    }
}

/// The domain of a type that needs no row of its own.
pub(super) fn plain_domain(plan: &Plan, ty: Type) -> TokenStream {
    let number = plan.named_in(ty).and_then(|item| plan.number(item)).map(number);
    match ty {
        Type::Entity(_) => quote!(D::Entity(#number)),
        Type::Defined(_) => quote!(D::Type(#number)),
        Type::String(_) => quote!(D::String),
        Type::Binary(_) => quote!(D::Binary),
        Type::Aggregate(_) | Type::Generic => quote!(D::Generic),
        Type::GenericEntity => quote!(D::GenericEntity),
        Type::Integer => quote!(D::Integer),
        Type::Real(_) => quote!(D::Real),
        Type::Number => quote!(D::Number),
        Type::Boolean => quote!(D::Boolean),
        Type::Logical => quote!(D::Logical),
    }
}

/// The rows of a table, each once.
#[derive(Default)]
pub(super) struct Rows {
    pub rows: Vec<TokenStream>,
    /// The position of each row, by its text.
    places: FxHashMap<String, usize>,
}

impl Rows {
    /// The position of `row`, which is added if it is new.
    fn place(&mut self, row: TokenStream) -> Literal {
        let next = self.rows.len();
        let place = *self.places.entry(row.to_string()).or_insert(next);
        if place == next {
            self.rows.push(row);
        }
        number(place)
    }
}
