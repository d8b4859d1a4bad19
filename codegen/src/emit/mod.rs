//! The plan as Rust files. All of it is built as tokens.

mod concepts;
mod entities;
mod functions;
mod rules;
mod shared_rules;
mod symbols;
mod tables;
mod types;
mod views;

use express_parser::ir::Item;
use proc_macro2::TokenStream;
use quote::quote;

use crate::code::Symbols;
use crate::concepts::Concept;
use crate::lower::Plan;
use crate::names::ident;
use crate::print::{Printer, number};

/// The format of generated code. The runtime refuses one that it does not know.
const FORMAT: u32 = 3;

/// The name for `include_schema!`, and each file's path and text.
pub(crate) fn files(plan: &Plan, concepts: &[Concept]) -> (String, Vec<(String, String)>) {
    let mut symbols = Symbols::default();
    let mut modules = vec![
        ("types", "", types::emit(plan)),
        ("entities", "", entities::emit(plan)),
        ("view", "A `Copy` handle for each entity, with an accessor for each attribute.", views::emit(plan)),
        ("subtypes", "An enum of the direct subtypes of each entity that has any.", views::subtypes(plan)),
        (
            "rules",
            "A function for each WHERE rule, in a module for its entity, type or global rule.",
            rules::emit(plan, &mut symbols),
        ),
        ("functions", "The schema's functions and procedures.", functions::algorithms(plan, &mut symbols)),
        ("constants", "The schema's constants.", functions::constants(plan, &mut symbols)),
        ("derived", "", functions::derivations(plan, &mut symbols)),
        ("concepts", "A row struct and a query for each concept template.", concepts::emit(plan, concepts)),
        ("tables", "", tables::emit(plan, concepts)),
    ];
    modules.push(("support", "", symbols::emit(plan, &symbols)));

    let (name, header, mut root) = (&plan.options.module_name, header(plan), root(plan));
    // These follow from translating EXPRESS name for name and statement for statement.
    let allowed = quote!(#[allow(dead_code, nonstandard_style, unused, clippy::all, clippy::pedantic, rustdoc::all)]);
    let mut files = Vec::new();
    for (module, summary, text) in modules {
        let (path, module) = (format!("{name}/{module}.rs"), ident(module));
        let (doc, visibility) = (!summary.is_empty()).then(|| (root.doc(summary), quote!(pub))).unzip();
        root.items(quote!(#doc #allowed #visibility mod #module { include!(#path); }));
        files.push((path, format!("{header}\n{}", text.finish())));
    }
    left_out(plan, &mut root, |item| !plan.selection.has_type(item));
    files.insert(0, (format!("{name}.rs"), format!("{header}\n{}", root.finish())));
    (name.clone(), files)
}

fn root(plan: &Plan) -> Printer {
    let (mut out, runtime, schema) = (Printer::default(), &plan.options.runtime, plan.unit.schema_name());
    let bindings = out.doc(format!("The bindings of the schema `{schema}`, as a type."));
    let (model, format) = (out.doc(format!("A model of the schema `{schema}`.")), number(FORMAT));
    out.items(quote! {
        pub use self::tables::SCHEMA;
        #[allow(unused_imports)]
        pub use self::{entities::*, types::*};
        const _: () = support::rt::require_format(#format);

        #bindings
        #[derive(Clone, Copy, Debug)]
        pub enum Schema {}
        impl support::rt::Sealed for Schema {}
        impl #runtime::Bindings for Schema {
            #[inline]
            fn schema() -> &'static #runtime::Schema { &SCHEMA }
        }

        #model
        #[allow(dead_code)]
        pub type Model = #runtime::Model<Schema>;

        #[allow(dead_code, unused_imports, clippy::all)]
        mod handle { super::support::rt::views!(); }
    });
    out
}

/// rustc shows the line of an item that is configured out to a user who names it.
fn left_out(plan: &Plan, out: &mut Printer, is_missing: impl Fn(Item) -> bool) {
    let stub = |item| {
        let (name, hint) =
            (ident(plan.names.of_type(item)), out.aside(format!("add {} to `only`", plan.unit.name(item))));
        quote!(#[cfg(false)] pub struct #name #hint;)
    };
    let stubs = plan.unit.entities().map(Item::Entity).filter(|&item| is_missing(item)).map(stub).collect();
    out.items(stubs);
}

/// The derives, and the user's attributes, for a plain data type that already has the traits `implemented`.
fn type_attributes(plan: &Plan, out: &Printer, item: Item, derived: &[&str], implemented: &[&str]) -> TokenStream {
    let is_new = |name: &str| !derived.iter().chain(implemented).any(|own| name.rsplit("::").next() == Some(own));
    let extra = plan.options.derives.iter().filter(|(name, _)| is_new(name)).map(|(_, path)| path.clone());
    let derived: Vec<_> = derived.iter().map(|name| ident(name)).map(|name| quote!(#name)).chain(extra).collect();
    let derived = (!derived.is_empty()).then(|| quote!(#[derive(#(#derived),*)]));
    let serde = plan.settings.serde.as_ref().map(|feature| {
        let (derive, path) =
            (quote!(derive(rt::serde::Serialize, rt::serde::Deserialize)), quote!(serde(crate = "rt::serde")));
        feature
            .as_ref()
            .map_or_else(|| quote!(#[#derive] #[#path]), |it| quote!(#[cfg_attr(feature = #it, #derive, #path)]))
    });
    let own = plan.options.type_attributes.iter().filter(|(target, _)| target.is_none_or(|target| target == item));
    let own = own.map(|(_, text)| out.verbatim(text));
    quote!(#derived #serde #(#own)*)
}

fn header(plan: &Plan) -> String {
    let mut header = format!(
        "// @generated by express-codegen from the EXPRESS schema {}.\n// Do not edit this file: change the schema or the options, and generate it again.\n",
        plan.unit.schema_name()
    );
    for line in crate::docs::harmless(&plan.settings.notice).lines() {
        header += format!("// {line}").trim_end();
        header.push('\n');
    }
    header
}
