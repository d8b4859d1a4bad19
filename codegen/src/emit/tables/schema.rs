//! The static `SCHEMA`, which joins the tables and carries the options that the runtime reads.

use express_xml::Setting;
use proc_macro2::TokenStream;
use quote::quote;

use super::rules;
use super::slices::{call_unless_empty, slice};
use crate::lower::Plan;
use crate::print::{Printer, number};
use crate::settings::Lacking;

/// The format of generated code. The runtime refuses one that it does not know.
pub(in crate::emit) const FORMAT: u32 = 3;

pub(super) fn description(plan: &Plan, out: &Printer) -> TokenStream {
    let settings = plan.settings;
    let runtime = &plan.options.runtime;
    let name = plan.unit.schema_name();
    let doc = out.doc(format!("The description of the schema `{name}`."));
    let left_out = number(rules::count_left_out(plan));
    let is_partial = plan.options.is_partial();
    let siblings = slice(settings.siblings.iter().chain(plan.siblings.iter().map(|sibling| &sibling.name)));
    let format = number(FORMAT);
    let extended = call_unless_empty("extending", plan.unit.extended_schemas().map(|id| &plan[id].name));
    let editions = call_unless_empty("with_editions", &settings.editions);
    let lacking = call_unless_empty("with_lacking", settings.lacking.iter().map(lacking));
    let ending = settings.file_ending.as_ref().map(|ending| quote!(.with_file_ending(#ending)));
    let xml = call_unless_empty("with_xml_settings", settings.xml.iter().copied().map(xml_setting));
    let described = (!plan.siblings.is_empty()).then(|| quote!(.with_siblings(SIBLINGS)));
    let identifier = plan.options.identifier.as_ref().map(|numbers| quote!(.with_identifier(#numbers)));
    let views = plan.options.only.is_some().then(|| {
        let numbers = slice(plan.selection.entities.iter().map(|&id| number(plan.entity_number(id))));
        quote!(.with_views(#numbers))
    });
    let plain = (!plan.optimizes()).then(|| quote!(.unoptimized()));
    quote! {
        #doc
        pub static SCHEMA: #runtime::Schema = #runtime::Schema::new(#name, ENTITIES, ATTRIBUTES, TYPES)
            .with_domains(AGGREGATES, WIDTHS, ITEMS)
            .with_rules(GLOBAL_RULES, #left_out)
            .with_tolerance(#is_partial, #siblings)
            .with_concepts(CONCEPTS)
            .in_format(#format)
            #identifier #views #described #extended #editions #lacking #ending #xml #plain;
    }
}

fn lacking(lacking: &Lacking) -> TokenStream {
    let siblings = slice(&lacking.siblings);
    let names = slice(&lacking.names);
    quote!((#siblings, #names))
}

fn xml_setting(setting: Setting) -> TokenStream {
    match setting {
        Setting::Namespace(namespace) => quote!(Xml::Namespace(#namespace)),
        Setting::Root(name) => quote!(Xml::Root(#name)),
        Setting::TaggedLayout => quote!(Xml::TaggedLayout),
        Setting::AttributeTag(attribute) => quote!(Xml::AttributeTag(#attribute)),
        Setting::DoubleTag(attribute) => quote!(Xml::DoubleTag(#attribute)),
        Setting::Dropped(attribute) => quote!(Xml::Dropped(#attribute)),
        Setting::OnlyOnce(attribute) => quote!(Xml::OnlyOnce(#attribute)),
        Setting::DerivationDropsInverses => quote!(Xml::DerivationDropsInverses),
        Setting::Reads { namespace, schema } => quote!(Xml::Reads { namespace: #namespace, schema: #schema }),
        Setting::Needs { schema, remedy } => quote!(Xml::Needs { schema: #schema, remedy: #remedy }),
    }
}
