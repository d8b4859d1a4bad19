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
        out.write_all(
            if let Language::Dot = self.format { diagram.to_dot() } else { diagram.to_mermaid() }.as_bytes(),
        )?;
        Ok(Status::Fine)
    }

    /// The entity, all its supertypes, its direct subtypes, and the entities and selects that their attributes lead to.
    fn draw(&self, unit: &Unit, focus: EntityId) -> Diagram {
        let (program, mut diagram, mut nodes) = (unit.program, Diagram::default(), HashMap::new());
        let target = |id: AttributeId| {
            let element =
                std::iter::successors(Some(program[id].ty), |&ty| program.aggregate(ty).map(|it| it.element)).last()?;
            program
                .named_in(element)
                .filter(|_| unit.leaves(element).iter().any(|&leaf| matches!(program.base(leaf), Type::Entity(_))))
        };
        let lineage = &program[focus].lineage;
        let subtypes = program[focus].subtypes.iter().filter(|&&id| unit.contains(Item::Entity(id)));
        for &id in lineage.iter().chain(subtypes.clone()) {
            let title =
                format!("{}{}", unit.name(Item::Entity(id)), if unit.is_abstract(id) { " (abstract)" } else { "" });
            let values = program[id].attributes.iter().filter(|&&it| lineage.contains(&id) && target(it).is_none());
            let lines = [title]
                .into_iter()
                .chain(values.map(|&it| format!("{} : {}", program[it].name, program.declaration_of(it))));
            nodes.insert(
                Item::Entity(id),
                diagram.node(lines.collect(), if id == focus { NodeStyle::Focus } else { NodeStyle::Plain }),
            );
        }
        for &id in lineage.iter().chain(subtypes) {
            for supertype in program[id].supertypes.iter().filter(|supertype| lineage.contains(supertype)) {
                diagram.edge(nodes[&Item::Entity(*supertype)], nodes[&Item::Entity(id)], "", EdgeStyle::Inheritance);
            }
        }
        for &id in lineage.iter().flat_map(|&entity| &program[entity].attributes) {
            let attribute = &program[id];
            let Some(target) =
                target(id).filter(|_| !attribute.is_inverse() || self.inverses || attribute.entity == focus)
            else {
                continue;
            };
            let to = *nodes
                .entry(target)
                .or_insert_with(|| diagram.node(vec![unit.name(target).to_owned()], NodeStyle::Rounded));
            let declaration = program.declaration_of(id);
            let manner =
                declaration.trim_end_matches(program.head(target).name.as_str()).trim_end().trim_end_matches(" OF");
            let label =
                if manner.is_empty() { attribute.name.clone() } else { format!("{} ({manner})", attribute.name) };
            diagram.edge(
                nodes[&Item::Entity(attribute.entity)],
                to,
                &label,
                if attribute.is_explicit() { EdgeStyle::Solid } else { EdgeStyle::Dashed },
            );
        }
        diagram
    }
}
