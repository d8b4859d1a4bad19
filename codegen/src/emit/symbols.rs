//! The module `support`: what the other modules import, and names for the numbers in the tables.

use express_parser::ir::*;

use super::printer::Printer;
use crate::code::Symbols;
use crate::lower::Plan;

pub(super) fn emit(plan: &Plan, symbols: &Symbols) -> Printer {
    let (mut out, runtime) = (Printer::default(), &plan.options.runtime);
    out.line(format_args!("pub(super) use {runtime}::__private::{{self as rt, Step}};"));
    let names = [
        "Attribute",
        "AttributeError",
        "Binary",
        "Id",
        "Instance",
        "InstanceId",
        "Integer",
        "Logical",
        "Operand",
        "OwnedValue",
        "Real",
        "UntypedModel",
        "Value",
    ];
    out.list(&format!("pub(super) use {runtime}::{{"), &names, "};");
    out.blank();
    out.line("pub(super) use super::{Model, SCHEMA, constants, functions, view};");
    for (module, ty, is_entity) in [("entity", "u32", true), ("defined", "u16", false)] {
        out.blank();
        out.block(format_args!("pub(super) mod {module} {{"), "}", |out| {
            for &item in symbols.items.iter().filter(|item| matches!(item, Item::Entity(_)) == is_entity) {
                out.line(format_args!(
                    "pub const {}: {ty} = {};",
                    plan.names.of_value(item).to_ascii_uppercase(),
                    plan.number(item).unwrap_or_default()
                ));
            }
        });
    }
    out.blank();
    out.block("pub(super) mod attribute {", "}", |out| {
        for attributes in Vec::from_iter(symbols.attributes.iter().copied())
            .chunk_by(|&one, &other| plan[one].entity == plan[other].entity)
        {
            out.block(
                format_args!("pub mod {} {{", plan.names.of_value(Item::Entity(plan[attributes[0]].entity))),
                "}",
                |out| {
                    for &id in attributes {
                        out.line(format_args!(
                            "pub const {}: u32 = {};",
                            plan.names.attribute(plan, id).to_ascii_uppercase(),
                            plan.attribute_number(id)
                        ));
                    }
                },
            );
        }
    });
    out
}
