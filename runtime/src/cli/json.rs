//! Values, instances and findings as JSON.

use serde_json::{Map, Value as Json, json};

use crate::base::Logical;
use crate::store::{Instance, Value};
use crate::validate::Finding;

pub fn to_json(value: &Value) -> Json {
    match value {
        Value::Unset => Json::Null,
        Value::Derived => json!({ "derived": true }),
        Value::Integer(value) => json!(value),
        Value::Real(value) => json!(value),
        Value::Logical(Logical::Unknown) => json!("UNKNOWN"),
        Value::Logical(value) => json!(value.is_true()),
        Value::Text(text) | Value::Enumeration(text) => json!(text),
        Value::Binary(bits) => json!({ "binary": bits.to_string() }),
        Value::Instance(instance) => json!({ "ref": instance.number() }),
        Value::Missing(number) => json!({ "ref": number }),
        Value::List(elements) => elements.iter().map(to_json).collect(),
        Value::Typed(name, value) => json!({ "type": name, "value": to_json(value) }),
        Value::Invalid(text) => json!({ "invalid": text }),
    }
}

/// A value without an attribute goes by its position from 1, and one of two namesakes by `Entity.Attribute`.
pub(super) fn named_values(instance: Instance<'_>) -> impl Iterator<Item = (String, Value<'_>)> {
    let shape = instance.shape();
    instance.values().enumerate().map(move |(position, (_, value))| {
        let name = shape.member_at(position).map(|member| {
            let namesakes = shape
                .members
                .iter()
                .filter(|other| other.position.is_some() && other.name.eq_ignore_ascii_case(member.name));
            if namesakes.count() > 1 {
                instance.store.schema.attribute_name(member.root)
            } else {
                member.name.to_owned()
            }
        });
        (name.unwrap_or_else(|| (position + 1).to_string()), value)
    })
}

pub(super) fn instance(instance: Instance) -> Json {
    let attributes: Map<_, _> = named_values(instance).map(|(name, value)| (name, to_json(&value))).collect();
    json!({ "id": instance.number(), "type": instance.entity_name(), "attributes": attributes })
}

pub(super) fn finding(file: &str, bindings: &str, finding: &Finding) -> Json {
    let object = |pairs: &mut dyn Iterator<Item = (&str, &str)>| {
        pairs.map(|(key, value)| (key.to_owned(), json!(value))).collect::<Map<_, _>>()
    };
    json!({
        "file": file,
        "severity": finding.severity().to_string(),
        "kind": finding.kind().to_string(),
        "name": finding.name(),
        "instance": finding.instance(),
        "line": finding.line(),
        "message": finding.message(),
        "bindings": bindings,
        "entity": finding.entity(),
        "identity": object(&mut finding.identity()),
        "rule": finding.rule_text(),
        "explanation": finding.explanation(),
        "note": finding.note(),
        "values": object(&mut finding.values()),
    })
}
