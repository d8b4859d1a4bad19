//! `ifc tree`.

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use express_support::text::printable;
use express_terminal::{Diagram, EdgeStyle, Failure, NodeStyle, Output};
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

/// An instance, its parent, and its depth.
type Row<'m> = (Instance<'m>, Option<Instance<'m>>, usize);

/// `#12 IfcRoad 'Name'`.
pub fn label(instance: Instance) -> String {
    format!("{instance:?}{}", structure::name(instance).map_or(String::new(), |name| format!(" '{}'", printable(name))))
}

impl Tree {
    pub fn run(&self, model: &UntypedModel, out: &mut Output) -> Result<(), Failure> {
        let rows = self.rows(model);
        match self.format {
            Layout::Text => write_text(model, &rows, out)?,
            Layout::Mermaid => out.write_all(draw(model, &rows).to_mermaid().as_bytes())?,
            Layout::Dot => out.write_all(draw(model, &rows).to_dot().as_bytes())?,
            Layout::Json => rows.iter().try_for_each(|&(instance, parent, _)| {
                let zones: Vec<_> = structure::zones_of(instance).iter().map(|zone| zone.number()).collect();
                let (name, parent) = (structure::name(instance), parent.map(Instance::number));
                out.json(&json!({ "id": instance.number(), "type": instance.entity_name(), "name": name, "parent": parent, "zones": zones }))
            })?,
        }
        Ok(())
    }

    fn rows<'m>(&self, model: &'m UntypedModel) -> Vec<Row<'m>> {
        let nodes = structure::tree(model);
        let mut seen: std::collections::HashSet<_> = nodes.iter().map(|node| node.instance.number()).collect();
        let (mut rows, mut pending) = (Vec::new(), Vec::new());
        for node in nodes {
            pending.push((node.instance, node.parent, node.depth));
            while let Some(row @ (instance, _, depth)) = pending.pop() {
                rows.push(row);
                if self.elements {
                    let below = structure::parts(instance).into_iter().chain(structure::contained(instance)).rev();
                    let below = below.filter(|&it| structure::parent(it) == Some(instance) && seen.insert(it.number()));
                    pending.extend(below.map(|child| (child, Some(instance), depth + 1)));
                }
            }
        }
        rows
    }
}

fn zones(model: &UntypedModel) -> impl Iterator<Item = Instance<'_>> {
    model.instances_of("IfcZone").chain(model.instances_of("IfcSpatialZone"))
}

fn write_text(model: &UntypedModel, rows: &[Row], out: &mut Output) -> std::io::Result<()> {
    for &(instance, parent, depth) in rows {
        let remark = match parent {
            _ if depth > 0 || instance.is_a("IfcProject") => String::new(),
            Some(parent) => format!("  (under {parent:?})"),
            None => "  (under nothing)".to_owned(),
        };
        writeln!(out, "{}{}{remark}", "  ".repeat(depth.min(MAX_INDENT)), label(instance))?;
    }
    for (order, zone) in zones(model).enumerate() {
        writeln!(out, "{}  {}", if order == 0 { "\nZones\n" } else { "" }, label(zone))?;
        structure::members(zone).into_iter().try_for_each(|member| writeln!(out, "    {}", label(member)))?;
    }
    Ok(())
}

/// Solid edges are the structure, and dashed ones lead from a zone to its members.
fn draw(model: &UntypedModel, rows: &[Row]) -> Diagram {
    let (mut diagram, mut nodes) = (Diagram::default(), HashMap::new());
    let mut node = |diagram: &mut Diagram, instance: Instance| {
        let is_zone = instance.is_a("IfcZone") || instance.is_a("IfcSpatialZone");
        let style = if is_zone {
            NodeStyle::Rounded
        } else if instance.is_a("IfcProject") {
            NodeStyle::Focus
        } else {
            NodeStyle::Plain
        };
        let lines =
            || structure::name(instance).map(str::to_owned).into_iter().chain([format!("{instance:?}")]).collect();
        *nodes.entry(instance.number()).or_insert_with(|| diagram.node(lines(), style))
    };
    for &(instance, parent, _) in rows {
        let (from, to) = (parent.map(|parent| node(&mut diagram, parent)), node(&mut diagram, instance));
        from.into_iter().for_each(|from| diagram.edge(from, to, "", EdgeStyle::Solid));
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
