//! `ifc tree`.

use std::collections::{HashMap, HashSet};
use std::io::Write;
use std::path::PathBuf;

use express_support::text::printable;
use express_terminal::{Diagram, EdgeStyle, Failure, NodeStyle, Output};
use ifc_schema::vocabulary::{IfcProject, IfcSpatialZone, IfcZone};
use ifc_schema::{Instance, UntypedModel, structure};
use serde_json::json;

/// Deeper levels are not indented further, so that a long chain does not make the output quadratic.
const MAX_INDENT: usize = 40;

#[derive(clap::Args)]
pub struct Tree {
    pub file: PathBuf,
    /// Also list the walls, pumps and other products that stand in each spatial element
    #[arg(long)]
    elements: bool,
    #[arg(long, value_enum, default_value_t = Layout::Text)]
    format: Layout,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Layout {
    Text,
    /// One JSON object a line
    Json,
    Mermaid,
    Dot,
}

/// One line of the tree.
#[derive(Clone, Copy)]
struct Row<'m> {
    instance: Instance<'m>,
    parent: Option<Instance<'m>>,
    depth: usize,
}

/// The number, entity and name of an instance, such as `#12 IfcRoad 'Name'`.
pub fn label(instance: Instance) -> String {
    match structure::name(instance) {
        Some(name) => format!("{instance:?} '{}'", printable(name)),
        None => format!("{instance:?}"),
    }
}

impl Tree {
    pub fn run(&self, model: &UntypedModel, out: &mut Output) -> Result<(), Failure> {
        let rows = self.rows(model);
        match self.format {
            Layout::Text => write_text(model, &rows, out)?,
            Layout::Mermaid => out.write_all(draw(model, &rows).to_mermaid().as_bytes())?,
            Layout::Dot => out.write_all(draw(model, &rows).to_dot().as_bytes())?,
            Layout::Json => write_json(&rows, out)?,
        }
        Ok(())
    }

    fn rows<'m>(&self, model: &'m UntypedModel) -> Vec<Row<'m>> {
        let nodes = structure::tree(model);
        let mut seen: HashSet<_> = nodes.iter().map(|node| node.instance.number()).collect();
        let mut rows = Vec::new();
        for node in nodes {
            let mut pending = vec![Row { instance: node.instance, parent: node.parent, depth: node.depth }];
            while let Some(row @ Row { instance, depth, .. }) = pending.pop() {
                rows.push(row);
                if self.elements {
                    let below = structure::parts(instance).into_iter().chain(structure::contained(instance)).rev();
                    let below = below.filter(|&it| structure::parent(it) == Some(instance) && seen.insert(it.number()));
                    pending.extend(below.map(|child| Row {
                        instance: child,
                        parent: Some(instance),
                        depth: depth + 1,
                    }));
                }
            }
        }
        rows
    }
}

fn zones(model: &UntypedModel) -> impl Iterator<Item = Instance<'_>> {
    model.instances_of(IfcZone).chain(model.instances_of(IfcSpatialZone))
}

fn write_json(rows: &[Row], out: &mut Output) -> std::io::Result<()> {
    for &Row { instance, parent, .. } in rows {
        let zones: Vec<_> = structure::zones_of(instance).iter().map(|zone| zone.number()).collect();
        out.json(&json!({
            "id": instance.number(),
            "type": instance.entity_name(),
            "name": structure::name(instance),
            "parent": parent.map(Instance::number),
            "zones": zones,
        }))?;
    }
    Ok(())
}

fn write_text(model: &UntypedModel, rows: &[Row], out: &mut Output) -> std::io::Result<()> {
    for &Row { instance, parent, depth } in rows {
        let remark = match parent {
            _ if depth > 0 || instance.is_a(IfcProject) => String::new(),
            Some(parent) => format!("  (under {parent:?})"),
            None => "  (under nothing)".to_owned(),
        };
        writeln!(out, "{}{}{remark}", "  ".repeat(depth.min(MAX_INDENT)), label(instance))?;
    }
    for (order, zone) in zones(model).enumerate() {
        if order == 0 {
            writeln!(out, "\nZones")?;
        }
        writeln!(out, "  {}", label(zone))?;
        for member in structure::members(zone) {
            writeln!(out, "    {}", label(member))?;
        }
    }
    Ok(())
}

/// Solid edges are the structure, and dashed ones lead from a zone to its members.
fn draw(model: &UntypedModel, rows: &[Row]) -> Diagram {
    let mut diagram = Diagram::default();
    let mut nodes = HashMap::new();
    let mut node = |diagram: &mut Diagram, instance: Instance| {
        let is_zone = instance.is_a(IfcZone) || instance.is_a(IfcSpatialZone);
        let style = if is_zone {
            NodeStyle::Rounded
        } else if instance.is_a(IfcProject) {
            NodeStyle::Focus
        } else {
            NodeStyle::Plain
        };
        let lines =
            || structure::name(instance).map(str::to_owned).into_iter().chain([format!("{instance:?}")]).collect();
        *nodes.entry(instance.number()).or_insert_with(|| diagram.node(lines(), style))
    };
    for &Row { instance, parent, .. } in rows {
        let from = parent.map(|parent| node(&mut diagram, parent));
        let to = node(&mut diagram, instance);
        if let Some(from) = from {
            diagram.edge(from, to, "", EdgeStyle::Solid);
        }
    }
    for zone in zones(model) {
        let from = node(&mut diagram, zone);
        for member in structure::members(zone) {
            let to = node(&mut diagram, member);
            diagram.edge(from, to, "", EdgeStyle::Dashed);
        }
    }
    diagram
}
