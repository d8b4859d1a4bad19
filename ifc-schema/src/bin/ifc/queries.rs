//! `ifc concept` and `ifc query`.

use std::io::Write;

use express_runtime::ReferencePath;
use express_terminal::{Failure, Format, Output};
use ifc_schema::{UntypedModel, Value};
use serde_json::json;

fn text(value: &Value) -> String {
    value.as_instance().map_or_else(|| value.to_string(), crate::tree::label)
}

pub fn concept(model: &UntypedModel, name: &str, format: Format, out: &mut Output) -> Result<(), Failure> {
    let concepts = model.schema().concepts();
    let Some(concept) =
        concepts.iter().find(|concept| concept.name().eq_ignore_ascii_case(&name.replace(['_', ' '], "-")))
    else {
        let known: Vec<_> = concepts.iter().map(|concept| concept.name()).collect();
        return Err(Failure(format!("there is no concept `{name}`; the concepts are {}", known.join(", "))));
    };
    for (root, values) in concept.matches(model) {
        let bindings = concept.columns().iter().zip(&values);
        if out.is_closed() {
            break;
        }
        match format {
            Format::Json => {
                out.json(&bindings.map(|(&name, value)| (name, json!(value))).collect::<serde_json::Value>())?;
            }
            Format::Text => {
                writeln!(out, "{}", crate::tree::label(root))?;
                for (name, value) in bindings {
                    writeln!(out, "  {name}: {}", text(value))?;
                }
            }
        }
    }
    Ok(())
}

pub fn path(model: &UntypedModel, path: &str, format: Format, out: &mut Output) -> Result<(), Failure> {
    let path = ReferencePath::parse(model.schema(), path)?;
    for root in path.roots(model) {
        let (values, error) = match path.follow(root) {
            Ok(values) => (values, None),
            Err(error) => (Vec::new(), Some(error.to_string())),
        };
        if out.is_closed() {
            break;
        }
        match format {
            Format::Json => {
                out.json(
                    &json!({ "id": root.number(), "type": root.entity_name(), "values": values, "error": error }),
                )?;
            }
            Format::Text => {
                writeln!(out, "{}", crate::tree::label(root))?;
                for value in &values {
                    writeln!(out, "  {}", text(value))?;
                }
                if let Some(error) = error {
                    writeln!(out, "  error: {error}")?;
                }
            }
        }
    }
    Ok(())
}
