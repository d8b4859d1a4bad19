//! The Zone and System sheets of COBie.

use express_runtime::__private::utc_time_stamp;
use express_runtime::ReferencePath;

use crate::{Instance, UntypedModel, Value, structure};

/// Each column, with its reference paths from the sheet's entity. IFC2X3 has other names for two attributes, and
/// the first path that the schema accepts counts.
const COLUMNS: [(&str, &[&str]); 9] = [
    ("Name", &[".Name"]),
    (
        "CreatedBy",
        &[
            r".OwnerHistory\IfcOwnerHistory.OwningUser\IfcPersonAndOrganization.ThePerson\IfcPerson.Identification",
            r".OwnerHistory\IfcOwnerHistory.OwningUser\IfcPersonAndOrganization.ThePerson\IfcPerson.Id",
        ],
    ),
    (TIME_STAMP, &[r".OwnerHistory\IfcOwnerHistory.CreationDate"]),
    (
        "Category",
        &[
            r".HasAssociations[*]\IfcRelAssociatesClassification.RelatingClassification\IfcClassificationReference.Identification",
            r".HasAssociations[*]\IfcRelAssociatesClassification.RelatingClassification\IfcClassificationReference.ItemReference",
        ],
    ),
    (
        MEMBERS,
        &[
            r".IsGroupedBy[*]\IfcRelAssignsToGroup.RelatedObjects[*]",
            r".IsGroupedBy\IfcRelAssignsToGroup.RelatedObjects[*]",
        ],
    ),
    ("ExtSystem", &[r".OwnerHistory\IfcOwnerHistory.OwningApplication\IfcApplication.ApplicationIdentifier"]),
    ("ExtObject", &[r"\"]),
    ("ExtIdentifier", &[".GlobalId"]),
    ("Description", &[".Description"]),
];
const TIME_STAMP: &str = "CreatedOn";
/// Each sheet has its own name for this column.
const MEMBERS: &str = "";
const NOTHING: &str = "n/a";

/// A table of text, with one row for each zone or system, in file order.
///
/// An instance stands as its Name, a time stamp as UTC, several values joined by `, `, and nothing as `n/a`.
/// A value that cannot be read is `n/a` too; [`UntypedModel::damage`] lists those.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sheet {
    name: &'static str,
    columns: Vec<&'static str>,
    rows: Vec<Vec<String>>,
}

impl Sheet {
    /// The sheet "Zone".
    pub fn zones(model: &UntypedModel) -> Self {
        Self::new(model, "Zone", "SpaceNames", model.instances_of("IfcZone"))
    }

    /// The sheet "System". It leaves out the zones, although they are systems from IFC4 on.
    pub fn systems(model: &UntypedModel) -> Self {
        Self::new(
            model,
            "System",
            "ComponentNames",
            model.instances_of("IfcSystem").filter(|system| !system.is_a("IfcZone")),
        )
    }

    fn new<'m>(
        model: &'m UntypedModel,
        name: &'static str,
        members: &'static str,
        instances: impl Iterator<Item = Instance<'m>>,
    ) -> Self {
        let parse = |tail| ReferencePath::parse(model.schema(), &format!("Ifc{name}{tail}")).ok();
        let paths = COLUMNS.map(|(column, tails)| (column, tails.iter().find_map(parse)));
        let row = |instance| {
            let cell = |(column, path): &(&str, Option<ReferencePath>)| {
                let values = path.as_ref().and_then(|path| path.follow(instance).ok()).unwrap_or_default();
                if values.is_empty() {
                    NOTHING.to_owned()
                } else {
                    values.iter().map(|value| text(value, *column == TIME_STAMP)).collect::<Vec<_>>().join(", ")
                }
            };
            paths.iter().map(cell).collect()
        };
        Sheet {
            name,
            columns: COLUMNS.map(|(column, _)| if column == MEMBERS { members } else { column }).to_vec(),
            rows: instances.map(row).collect(),
        }
    }

    /// "Zone" or "System".
    pub fn name(&self) -> &str {
        self.name
    }

    /// The headings.
    pub fn columns(&self) -> &[&str] {
        &self.columns
    }

    /// Each has one cell for each column.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// The headings and rows as CSV. A cell that a spreadsheet would take for a formula gets an apostrophe in front.
    pub fn to_csv(&self) -> String {
        express_support::csv::table(self.columns(), &self.rows)
    }
}

fn text(value: &Value, is_time_stamp: bool) -> String {
    let text = match value.untyped() {
        Value::Instance(instance) => structure::name(*instance).unwrap_or("").to_owned(),
        Value::Integer(seconds) if is_time_stamp => utc_time_stamp(*seconds),
        Value::Text(text) => (*text).to_owned(),
        other => other.to_string(),
    };
    if text.is_empty() { NOTHING.to_owned() } else { text }
}
