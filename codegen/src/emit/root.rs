//! The file that `include_schema!` includes: the types `Schema` and `Model`, and the declaration of each module.

use express_parser::ir::Item;
use quote::quote;

use super::left_out;
use super::tables::FORMAT;
use crate::lower::Plan;
use crate::names::ident;
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan, modules: &[Module]) -> Printer {
    let mut out = schema_and_model(plan);
    // Code that follows EXPRESS name for name and statement for statement cannot satisfy these lints.
    let allowed = quote!(#[allow(dead_code, nonstandard_style, unused, clippy::all, clippy::pedantic, rustdoc::all)]);
    for module in modules {
        let name = ident(module.name);
        let path = module.path(plan);
        let doc = module.summary.map(|summary| out.doc(summary));
        let visibility = module.summary.is_some().then(|| quote!(pub));
        out.items(quote!(#doc #allowed #visibility mod #name { include!(#path); }));
    }
    left_out::emit_stubs(plan, &mut out, |id| !plan.selection.has_type(Item::Entity(id)));
    out
}

/// A module of the bindings, which has a file of its own.
pub(super) struct Module {
    name: &'static str,
    /// The module's documentation. Only a public module has any.
    summary: Option<&'static str>,
    pub contents: Printer,
}

impl Module {
    pub fn public(name: &'static str, summary: &'static str, contents: Printer) -> Self {
        Module { name, summary: Some(summary), contents }
    }

    pub fn private(name: &'static str, contents: Printer) -> Self {
        Module { name, summary: None, contents }
    }

    pub fn path(&self, plan: &Plan) -> String {
        format!("{}/{}.rs", plan.options.module_name, self.name)
    }
}

fn schema_and_model(plan: &Plan) -> Printer {
    let mut out = Printer::default();
    let runtime = &plan.options.runtime;
    let schema = plan.unit.schema_name();
    let bindings_doc = out.doc(format!("The bindings of the schema `{schema}`, as a type."));
    let model_doc = out.doc(format!("A model of the schema `{schema}`."));
    let format = number(FORMAT);
    out.items(quote! {
        pub use self::tables::SCHEMA;
        #[allow(unused_imports)]
        pub use self::{entities::*, types::*};
        const _: () = support::rt::require_format(#format);

        #bindings_doc
        #[derive(Clone, Copy, Debug)]
        pub enum Schema {}
        impl support::rt::Sealed for Schema {}
        impl #runtime::Bindings for Schema {
            #[inline]
            fn schema() -> &'static #runtime::Schema { &SCHEMA }
        }

        #model_doc
        #[allow(dead_code)]
        pub type Model = #runtime::Model<Schema>;

        #[allow(dead_code, unused_imports, clippy::all)]
        mod handle { super::support::rt::views!(); }
    });
    out
}
