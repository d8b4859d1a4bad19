//! Holds a template against the schema. What does not fit gets a warning, and is skipped.

use express_parser::__private::{Code, Reporter, Span};
use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{End, Statement, Template, Word};
use super::{Concept, Edge, Node};

/// How deep a template's nodes and includes may nest.
const MAX_DEPTH: usize = 200;

pub(super) fn link(
    unit: &Unit,
    templates: &[Template],
    template: &Template,
    name: String,
    reporter: &mut Reporter,
) -> Concept {
    let concept = Concept { title: template.title.clone(), name, columns: Vec::new(), nodes: Vec::new() };
    let mut linker = Linker {
        unit,
        templates,
        reporter,
        concept,
        ids: FxHashMap::default(),
        constrained: FxHashSet::default(),
        depth: 0,
    };
    linker.root(template, true);
    linker.concept
}

fn leads_to_constraint(template: &Template, node: &str, attribute: &str) -> bool {
    let edges = || {
        template
            .statements
            .iter()
            .filter_map(|it| if let Statement::Edge(from, to) = it { Some((from, to.node.text)) } else { None })
    };
    let starts =
        edges().filter(|(from, _)| from.node.text == node && from.attribute.is_some_and(|it| it.text == attribute));
    let (mut pending, mut reached): (Vec<_>, _) = (starts.map(|(_, to)| to).collect(), FxHashSet::default());
    while let Some(current) = pending.pop() {
        if reached.insert(current) {
            pending.extend(edges().filter(|(from, _)| from.node.text == current).map(|(_, to)| to));
        }
    }
    template
        .statements
        .iter()
        .any(|it| matches!(it, Statement::Label(constraint, _) if reached.contains(constraint.text)))
}

struct Linker<'a, 'r> {
    unit: &'a Unit<'a>,
    templates: &'a [Template<'a>],
    reporter: &'a mut Reporter<'r>,
    concept: Concept,
    /// By template, name and filter.
    ids: FxHashMap<(Span, &'a str, Type), usize>,
    /// The nodes with a constraint at or below them.
    constrained: FxHashSet<usize>,
    depth: usize,
}

impl<'a> Linker<'a, '_> {
    fn warn(&mut self, span: Span, message: String) {
        self.reporter.report(Code::ConceptMismatch, span, message);
    }

    fn root(&mut self, template: &'a Template<'a>, is_outermost: bool) -> Option<usize> {
        let first = template.statements.iter().find_map(|it| {
            if let Statement::Edge(from, _) | Statement::Binding(from, _) = it { Some(from.node) } else { None }
        });
        let Some(root) = first else {
            self.warn(template.span, "this template is empty".to_owned());
            return None;
        };
        let ty = self.type_of(root)?;
        if is_outermost && !matches!(ty, Type::Entity(_)) {
            self.warn(
                root.span,
                format!("the root `{}` is not an entity, so the template can only be included", root.text),
            );
            return None;
        }
        let id = self.node(template, root, ty, ty)?;
        let is_first = |it: &&Statement| matches!(it, Statement::Edge(End { node, attribute: Some(_) }, _) if node.text == root.text);
        if let (Some(Statement::Edge(End { attribute: Some(first), .. }, _)), true) =
            (template.statements.iter().find(is_first), is_outermost)
        {
            let edges = &mut self.concept.nodes[id].edges;
            match edges.iter_mut().find(|edge| edge.name.eq_ignore_ascii_case(first.text)) {
                Some(edge) => edge.is_required = true,
                None => edges.push(Edge::dead_end()),
            }
        }
        Some(id)
    }

    /// `_0` and `_1` tell nodes of one type apart.
    fn type_of(&mut self, node: Word) -> Option<Type> {
        let stem = node.text.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix('_').unwrap_or(node.text);
        match self.unit.find(node.text).or_else(|| self.unit.find(stem)) {
            Some(Item::Entity(id)) => Some(Type::Entity(id)),
            Some(Item::Type(id)) => Some(Type::Defined(id)),
            _ => {
                self.warn(
                    node.span,
                    format!("{} has no entity or type `{stem}`, so this edge is skipped", self.unit.schema_name()),
                );
                self.reporter.suggest(stem, self.unit.items.iter().map(|&item| self.unit.name(item)));
                None
            }
        }
    }

    fn node(&mut self, template: &'a Template<'a>, name: Word<'a>, ty: Type, filter: Type) -> Option<usize> {
        let id = self.concept.nodes.len();
        if let Some(&known) = self.ids.get(&(template.span, name.text, filter)) {
            return Some(known);
        } else if self.depth == MAX_DEPTH {
            self.warn(
                name.span,
                format!("the template is nested more than {MAX_DEPTH} levels deep, so this edge is skipped"),
            );
            return None;
        }
        self.ids.insert((template.span, name.text, filter), id);
        self.concept.nodes.push(Node { ty: filter, edges: Vec::new(), constraints: Vec::new(), includes: Vec::new() });
        self.depth += 1;
        let mut attributes: Vec<Word> = Vec::new();
        for statement in &template.statements {
            match *statement {
                Statement::Edge(End { node, attribute: None }, to) if node.text == name.text => {
                    self.attach(template, id, to.node)
                }
                Statement::Edge(End { node, attribute: Some(attribute) }, _) if node.text == name.text => {
                    attributes.push(attribute)
                }
                _ => {}
            }
        }
        let bound = template.statements.iter().filter_map(|it| {
            if let Statement::Binding(end, _) = it {
                end.attribute.filter(|_| end.node.text == name.text)
            } else {
                None
            }
        });
        let mut seen = FxHashSet::default();
        for attribute in attributes.into_iter().chain(bound).filter(|attribute| seen.insert(attribute.text)) {
            let unmet = || leads_to_constraint(template, name.text, attribute.text).then(Edge::dead_end);
            let Some(edge) = self.edge(template, name, ty, attribute).or_else(unmet) else { continue };
            self.constrained.extend(edge.is_required.then_some(id));
            self.concept.nodes[id].edges.push(edge);
        }
        self.depth -= 1;
        Some(id)
    }

    /// `node -> target`: a constraint, or another template.
    fn attach(&mut self, template: &'a Template<'a>, id: usize, target: Word) {
        let value = template.statements.iter().find_map(|it| {
            if let Statement::Label(node, value) = it {
                Some(*value).filter(|_| node.text == target.text)
            } else {
                None
            }
        });
        let letters = |text: &str| {
            text.chars().filter(|it| it.is_alphanumeric()).flat_map(char::to_lowercase).collect::<String>()
        };
        if let Some(value) = value {
            self.concept.nodes[id].constraints.push(value.to_owned());
            self.constrained.insert(id);
        } else if let Some(included) = self.templates.iter().find(|other| letters(&other.title) == letters(target.text))
        {
            let root = self.root(included, false);
            self.concept.nodes[id].includes.extend(root.filter(|&root| root != id));
        } else {
            self.warn(
                target.span,
                format!("`{}` is neither a constraint nor a template, so this edge is skipped", target.text),
            );
        }
    }

    /// The entities whose instances can be values of `ty`.
    fn instances_of(&self, ty: Type) -> Vec<EntityId> {
        let program = self.unit.program;
        let entity = |leaf| if let Type::Entity(id) = program.base(leaf) { Some(id) } else { None };
        let entities = self.unit.leaves(ty).into_iter().filter_map(entity).flat_map(|id| program.descendants(id));
        entities.filter(|&id| self.unit.contains(Item::Entity(id))).collect()
    }

    fn edge(&mut self, template: &'a Template<'a>, node: Word, ty: Type, attribute: Word) -> Option<Edge> {
        let program = self.unit.program;
        let own = if let Type::Entity(entity) = ty { program.member_named(entity, attribute.text) } else { None };
        let declarations: Vec<_> = match own {
            Some(own) => vec![own],
            None => self
                .instances_of(ty)
                .into_iter()
                .filter_map(|entity| program.member_named(entity, attribute.text))
                .collect(),
        };
        let Some(&first) = declarations.first() else {
            self.warn(
                attribute.span,
                format!(
                    "neither `{}` nor a subtype has an attribute `{}`, so this edge is skipped",
                    program.display(ty),
                    attribute.text
                ),
            );
            let members = if let Type::Entity(entity) = ty { program.members(entity) } else { Vec::new() };
            self.reporter.suggest(attribute.text, members.into_iter().map(|id| program[id].name.as_str()));
            return None;
        };
        let element =
            |id: AttributeId| program.aggregate(program[id].ty).map_or(program[id].ty, |aggregate| aggregate.element);
        let elements: Vec<_> = declarations.iter().map(|&id| element(id)).collect();
        let is_this =
            |end: &End| end.node.text == node.text && end.attribute.is_some_and(|other| other.text == attribute.text);
        let ends: Vec<_> = template
            .statements
            .iter()
            .filter_map(
                |it| if let Statement::Edge(from, to) = it { Some(*to).filter(|_| is_this(from)) } else { None },
            )
            .collect();
        let targets: Vec<_> = ends.iter().filter_map(|&to| self.target(template, first, &elements, to)).collect();
        if targets.is_empty() && !ends.is_empty() {
            return None;
        }
        let binding = template.statements.iter().find_map(|it| {
            if let Statement::Binding(end, name) = it { Some(*name).filter(|_| is_this(end)) } else { None }
        });
        let column = binding.map(|binding| self.column(binding, &elements, &targets));
        let is_required = targets.iter().any(|target| self.constrained.contains(target));
        Some(Edge {
            name: program[first].name.clone(),
            attribute: own.map(|own| program[own].root),
            targets,
            column,
            is_required,
        })
    }

    /// `elements` are the types that the values of `attribute` are declared to have.
    fn target(
        &mut self,
        template: &'a Template<'a>,
        attribute: AttributeId,
        elements: &[Type],
        to: End<'a>,
    ) -> Option<usize> {
        let (program, ty) = (self.unit.program, self.type_of(to.node)?);
        let leaves: FxHashSet<_> = elements.iter().flat_map(|&element| self.unit.leaves(element)).collect();
        let instances: FxHashSet<_> = elements.iter().flat_map(|&element| self.instances_of(element)).collect();
        let is_leaf =
            |wanted| matches!(wanted, Type::Defined(id) if leaves.iter().any(|&leaf| program.chain_contains(leaf, id)));
        let fits = self.instances_of(ty).iter().any(|entity| instances.contains(entity))
            || self.unit.leaves(ty).into_iter().any(is_leaf);
        // Templates are loose about which name they give a plain value's type, and only a select can hold several.
        let is_plain = instances.is_empty()
            && self.instances_of(ty).is_empty()
            && elements.iter().all(|&element| program.select(element).is_none());
        if !fits && !is_plain {
            let (name, declared) = (&program[attribute].name, program.display(program[attribute].ty));
            self.warn(
                to.node.span,
                format!("`{name}` is `{declared}`, and never `{}`, so this edge is skipped", program.display(ty)),
            );
            return None;
        }
        if let (Some(port), AttributeKind::Inverse { attribute: forward, .. }) =
            (to.attribute, &program[attribute].kind)
            && !program[*forward].name.eq_ignore_ascii_case(port.text)
        {
            self.warn(
                port.span,
                format!(
                    "`{}` is the inverse of `{}`, not of `{}`",
                    program[attribute].name, program[*forward].name, port.text
                ),
            );
        }
        self.node(template, to.node, ty, if is_plain && (!fits || elements.len() == 1) { Type::Generic } else { ty })
    }

    /// A column has the one type that all its values have, or else is generic.
    fn column(&mut self, binding: &str, elements: &[Type], targets: &[usize]) -> usize {
        let program = self.unit.program;
        let ty = match targets.iter().map(|&id| self.concept.nodes[id].ty).collect::<Vec<_>>()[..] {
            [entity @ Type::Entity(_)] => entity,
            _ if elements.iter().all(|&element| element == elements[0])
                && program.select(elements[0]).is_none()
                && program.aggregate(elements[0]).is_none() =>
            {
                elements[0]
            }
            _ => Type::Generic,
        };
        let columns = &mut self.concept.columns;
        let position = columns.iter().position(|(name, _)| name == binding).unwrap_or_else(|| {
            columns.push((binding.to_owned(), ty));
            columns.len() - 1
        });
        columns[position].1 = match (program.base(columns[position].1), program.base(ty)) {
            (one, other) if one == other => ty,
            (Type::String(_), Type::String(_)) => Type::String(None),
            _ => Type::Generic,
        };
        position
    }
}
