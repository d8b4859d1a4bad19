//! The model behind the page. It lives in a worker, and answers in JSON with one screenful at a time.

mod findings;

use findings::Group;
use ifc_schema::runtime::Severity;
use ifc_schema::{
    AnyModel, Instance, ReadOptions, Report, Sheet, ValidateOptions, Value, normative, properties, structure,
};
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// `worker.js` defines it.
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(stage: &str, fraction: f64);
}

fn progress(stage: &'static str) -> impl Fn(u64, u64) + Send + Sync {
    move |done, total| report_progress(stage, done as f64 / total.max(1) as f64)
}

/// The names of the schemas that are built in.
#[wasm_bindgen]
pub fn schemas() -> Vec<String> {
    let name = |schema: &&ifc_schema::runtime::Schema| match schema.is_partial() {
        true => "the embedded spatial schema".to_owned(),
        false => schema.name().to_owned(),
    };
    AnyModel::SCHEMAS.iter().map(name).collect()
}

/// A new random GlobalId.
#[wasm_bindgen]
pub fn global_id() -> String {
    ifc_schema::GlobalId::new().to_string()
}

/// A model and its findings.
#[wasm_bindgen]
pub struct Checked {
    model: AnyModel,
    report: Report,
    /// These are the groups that the page shows.
    groups: Vec<Group>,
}

#[wasm_bindgen]
impl Checked {
    /// Opens and validates a file.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: Vec<u8>) -> Result<Checked, JsError> {
        let model = AnyModel::from_bytes(bytes, ReadOptions::new().progress(progress("Reading")))?;
        let mut options = ValidateOptions::new();
        let report = ifc_schema::validate(&model, options.checks(normative::checks()).progress(progress("Checking")));
        Ok(Checked { model, report, groups: Vec::new() })
    }

    /// The counts, and the schema that judged the model.
    pub fn summary(&self) -> String {
        let summary = json!({
            "schema": self.model.schema().name(),
            "isPartial": self.model.schema().is_partial(),
            "instances": self.model.len(),
            "unchecked": self.report.instances_not_checked(),
            "errors": self.report.count(Severity::Error),
            "warnings": self.report.count(Severity::Warning),
            "listed": self.report.findings().len(),
            "normative": findings::outcomes(&self.report),
        });
        summary.to_string()
    }

    /// Groups the findings that have this text by their rule, and gives the headings.
    pub fn groups(&mut self, filter: &str) -> String {
        self.groups = findings::grouped(&self.report, filter);
        self.groups.iter().map(|group| group.heading(&self.report)).collect::<Json>().to_string()
    }

    /// Some findings of one of the latest groups.
    pub fn findings(&self, group: usize, first: usize, count: usize) -> String {
        let positions = self.groups.get(group).map_or(&[][..], |group| &group.0);
        let rows = positions.iter().skip(first).take(count).map(|&position| {
            let finding = &self.report.findings()[position];
            let thing = finding.instance().and_then(|number| self.model.instance(number));
            json!({ "message": finding.message(), "line": finding.line(), "thing": thing.map(describe) })
        });
        rows.collect::<Json>().to_string()
    }

    /// The report, as `ifc validate --normative --all` prints it.
    pub fn report(&self) -> String {
        format!("{:#}\n", self.report)
    }

    /// What is directly below an instance, or without one the tops of the tree and the zones.
    pub fn below(&self, number: Option<String>) -> String {
        let things = match number.and_then(|number| self.find(&number)) {
            Some(thing) => children(thing),
            None => {
                let tops = structure::tree(&self.model).into_iter().filter(|node| node.depth == 0);
                let zones = ["IfcZone", "IfcSpatialZone"].into_iter().flat_map(|name| self.model.instances_of(name));
                let mut seen = std::collections::HashSet::new();
                tops.map(|node| node.instance).chain(zones).filter(|it| seen.insert(it.number())).collect()
            }
        };
        things.into_iter().map(describe).collect::<Json>().to_string()
    }

    /// The attributes and properties of an instance, as rows of a group, a name and a value.
    pub fn details(&self, number: &str) -> String {
        let Some(thing) = self.find(number) else { return "[]".to_owned() };
        let set = thing.values().filter(|(_, value)| !matches!(value, Value::Unset | Value::Derived));
        let attributes = set.filter_map(|(name, value)| Some(json!(["Attributes", name?, plain(&value)])));
        let properties = properties::of(thing).map(|property| {
            let unit = property.unit().map_or(String::new(), |unit| format!(" {unit}"));
            json!([property.set_name(), property.name(), plain(&property.value()) + &unit])
        });
        attributes.chain(properties).collect::<Json>().to_string()
    }

    /// COBie's Zone sheet, as CSV.
    pub fn zone_sheet(&self) -> String {
        Sheet::zones(&self.model).to_csv()
    }

    fn find(&self, number: &str) -> Option<Instance<'_>> {
        self.model.instance(number.parse().ok()?)
    }
}

fn children(thing: Instance<'_>) -> Vec<Instance<'_>> {
    [structure::parts(thing), structure::contained(thing), structure::members(thing)].concat()
}

/// The number goes as text, since JavaScript's cannot hold them all.
fn describe(thing: Instance) -> Json {
    let (number, has_children) = (thing.number().to_string(), !children(thing).is_empty());
    json!({ "number": number, "entity": thing.entity_name(), "name": structure::name(thing), "hasChildren": has_children })
}

fn plain(value: &Value) -> String {
    value.as_str().map_or_else(|| value.untyped().to_string(), str::to_owned)
}
