//! Findings as JSON.

use serde_json::{Map, Value as Json, json};

use crate::validate::Finding;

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
        "instances": finding.instances(),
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
