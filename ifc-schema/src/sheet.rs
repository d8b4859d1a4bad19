//! The Zone and System sheets of COBie.

use express_runtime::__private::utc_time_stamp;
use express_runtime::ReferencePath;

use crate::vocabulary::{IfcSystem, IfcZone, path};
use crate::{Instance, UntypedModel, Value, structure};

struct Column {
    heading: &'static str,
    /// The reference paths from the sheet's entity. The first that the model's schema accepts counts.
    paths: &'static [&'static str],
}

/// The columns of a sheet. The two sheets differ only in the heading of their members.
fn columns(members: &'static str) -> [Column; 9] {
    [
        Column { heading: "Name", paths: &[path::NAME] },
        Column { heading: "CreatedBy", paths: &[path::AUTHOR, path::AUTHOR_IN_IFC2X3] },
        Column { heading: TIME_STAMP, paths: &[path::CREATION_DATE] },
        Column { heading: "Category", paths: &[path::CATEGORY, path::CATEGORY_IN_IFC2X3] },
        Column { heading: members, paths: &[path::MEMBERS, path::MEMBERS_IN_IFC2X3] },
        Column { heading: "ExtSystem", paths: &[path::APPLICATION] },
        Column { heading: "ExtObject", paths: &[path::ITSELF] },
        Column { heading: "ExtIdentifier", paths: &[path::GLOBAL_ID] },
        Column { heading: "Description", paths: &[path::DESCRIPTION] },
    ]
}

/// The heading of the column whose integers are time stamps.
const TIME_STAMP: &str = "CreatedOn";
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
        Self::new(model, "Zone", IfcZone, "SpaceNames", model.instances_of(IfcZone))
    }

    /// The sheet "System". It leaves out the zones, although they are systems from IFC4 on.
    pub fn systems(model: &UntypedModel) -> Self {
        let systems = model.instances_of(IfcSystem).filter(|system| !system.is_a(IfcZone));
        Self::new(model, "System", IfcSystem, "ComponentNames", systems)
    }

    fn new<'m>(
        model: &'m UntypedModel,
        name: &'static str,
        entity: &str,
        members: &'static str,
        instances: impl Iterator<Item = Instance<'m>>,
    ) -> Self {
        let columns = columns(members);
        let parse = |steps| ReferencePath::parse(model.schema(), &format!("{entity}{steps}")).ok();
        let paths = columns.each_ref().map(|column| column.paths.iter().find_map(parse));
        let mut rows = Vec::new();
        for instance in instances {
            let cells = columns.iter().zip(&paths).map(|(column, path)| column.cell(instance, path.as_ref()));
            rows.push(cells.collect());
        }
        Sheet { name, columns: columns.map(|column| column.heading).to_vec(), rows }
    }

    /// "Zone" or "System".
    pub fn name(&self) -> &str {
        self.name
    }

    /// The headings.
    pub fn columns(&self) -> &[&str] {
        &self.columns
    }

    /// The rows. Each has one cell for each column.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// The headings and rows as CSV. A cell that a spreadsheet would take for a formula gets an apostrophe in front.
    pub fn to_csv(&self) -> String {
        express_support::csv::table(self.columns(), &self.rows)
    }
}

impl Column {
    fn cell(&self, instance: Instance, path: Option<&ReferencePath>) -> String {
        let values = path.and_then(|path| path.follow(instance).ok()).unwrap_or_default();
        if values.is_empty() {
            return NOTHING.to_owned();
        }
        values.iter().map(|value| self.text(value)).collect::<Vec<_>>().join(", ")
    }

    fn text(&self, value: &Value) -> String {
        let text = match value.untyped() {
            Value::Instance(instance) => structure::name(*instance).unwrap_or("").to_owned(),
            Value::Integer(seconds) if self.heading == TIME_STAMP => utc_time_stamp(*seconds),
            Value::Text(text) => (*text).to_owned(),
            other => other.to_string(),
        };
        if text.is_empty() { NOTHING.to_owned() } else { text }
    }
}
