//! `expressc graph`.

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use express_parser::ir::*;
use express_terminal::{Diagram, EdgeStyle, Failure, Format, NodeStyle, Output, Status};

use crate::input;

#[derive(clap::Args)]
pub struct Graph {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The entity to draw
    #[arg(long, value_name = "NAME")]
    entity: String,
    /// The schema that has it [default: the last one read]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// Also draw the inverse attributes that it inherits
    #[arg(long)]
    inverses: bool,
    #[arg(long, value_enum, default_value_t = Language::Mermaid)]
    format: Language,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Language {
    Mermaid,
    Dot,
}

impl Graph {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let Some(checked) = input::checked(&self.files, self.schema.as_deref(), is_lenient, Format::Text, out)? else {
            return Ok(Status::Errors);
        };
        let unit = input::unit(&checked, self.schema.as_deref())?;
        let diagram = self.draw(&unit, unit.find_entity(&self.entity).map_err(Failure)?);
        let text = match self.format {
            Language::Mermaid => diagram.to_mermaid(),
            Language::Dot => diagram.to_dot(),
        };
        out.write_all(text.as_bytes())?;
        Ok(Status::Fine)
    }

    /// Draws the entity, all its supertypes, its direct subtypes, and the entities and selects that its attributes
    /// lead to.
    fn draw(&self, unit: &Unit, focus: EntityId) -> Diagram {
        let program = unit.program;
        let lineage = &program[focus].lineage;
        let subtypes = program[focus].subtypes.iter().filter(|&&id| unit.contains(Item::Entity(id)));
        let family: Vec<EntityId> = lineage.iter().chain(subtypes).copied().collect();

        let mut diagram = Diagram::default();
        let mut nodes = HashMap::new();
        for &id in &family {
            let mut lines = vec![title(unit, id)];
            if lineage.contains(&id) {
                lines.extend(value_lines(unit, id));
            }
            let style = if id == focus { NodeStyle::Focus } else { NodeStyle::Plain };
            nodes.insert(Item::Entity(id), diagram.node(lines, style));
        }
        for &id in &family {
            for &supertype in program[id].supertypes.iter().filter(|supertype| lineage.contains(supertype)) {
                diagram.edge(nodes[&Item::Entity(supertype)], nodes[&Item::Entity(id)], "", EdgeStyle::Inheritance);
            }
        }
        for &id in lineage.iter().flat_map(|&entity| &program[entity].attributes) {
            let attribute = &program[id];
            let is_inherited_inverse = attribute.is_inverse() && attribute.entity != focus;
            if is_inherited_inverse && !self.inverses {
                continue;
            }
            let Some(target) = target(unit, id) else { continue };
            let add_target = || diagram.node(vec![unit.name(target).to_owned()], NodeStyle::Rounded);
            let to = *nodes.entry(target).or_insert_with(add_target);
            let from = nodes[&Item::Entity(attribute.entity)];
            let style = if attribute.is_explicit() { EdgeStyle::Solid } else { EdgeStyle::Dashed };
            diagram.edge(from, to, &edge_label(program, id, target), style);
        }
        diagram
    }
}

fn title(unit: &Unit, id: EntityId) -> String {
    let name = unit.name(Item::Entity(id));
    if unit.is_abstract(id) { format!("{name} (abstract)") } else { name.to_owned() }
}

/// The attributes that lead to no instance are lines in their entity's box.
fn value_lines(unit: &Unit, entity: EntityId) -> Vec<String> {
    let program = unit.program;
    let values = program[entity].attributes.iter().filter(|&&id| target(unit, id).is_none());
    values.map(|&id| format!("{} : {}", program[id].name, program.declaration_of(id))).collect()
}

/// The entity or type that an attribute names, if its values can be instances.
fn target(unit: &Unit, id: AttributeId) -> Option<Item> {
    let program = unit.program;
    let mut element = program[id].ty;
    while let Some(aggregate) = program.aggregate(element) {
        element = aggregate.element;
    }
    let holds_instances = unit.leaves(element).iter().any(|&leaf| matches!(program.base(leaf), Type::Entity(_)));
    if holds_instances { program.named_in(element) } else { None }
}

/// The label has the attribute's name, and what its declaration says besides the target, such as `OPTIONAL SET`.
fn edge_label(program: &Program, id: AttributeId, target: Item) -> String {
    let name = &program[id].name;
    let declaration = program.declaration_of(id);
    let manner = declaration.trim_end_matches(program.head(target).name.as_str()).trim_end().trim_end_matches(" OF");
    if manner.is_empty() { name.clone() } else { format!("{name} ({manner})") }
}
