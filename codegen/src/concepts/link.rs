//! Checks a template against the schema. What does not fit gets a warning, and is skipped.

use express_parser::__private::{Code, Reporter, Span};
use express_parser::ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Column, Concept, Edge, Node};
use super::parse::{End, Template, Word};

/// How deep a template's nodes and includes may nest.
const MAX_DEPTH: usize = 200;

/// Makes the concept `name` of `template`, which may include any of `templates`.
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
    linker.outermost(template);
    linker.concept
}

/// Whether the arrows from `node:attribute` reach a constraint, in any number of steps.
fn leads_to_constraint(template: &Template, node: &str, attribute: &str) -> bool {
    let mut pending = template.targets_of(node, attribute);
    let mut reached = FxHashSet::default();
    while let Some(End { node, .. }) = pending.pop() {
        if template.constraint(node.text).is_some() {
            return true;
        }
        if reached.insert(node.text) {
            pending.extend(template.arrows_from(node.text).map(|arrow| arrow.to));
        }
    }
    false
}

/// The letters and digits of a title in lower case, by which one template names another.
fn letters(title: &str) -> String {
    title.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// What tells the nodes of a concept apart. One name gives several nodes if it must accept different types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct NodeKey<'a> {
    template: Span,
    name: &'a str,
    filter: Type,
}

struct Linker<'a, 'r> {
    unit: &'a Unit<'a>,
    templates: &'a [Template<'a>],
    reporter: &'a mut Reporter<'r>,
    concept: Concept,
    /// The position of each node in the concept.
    ids: FxHashMap<NodeKey<'a>, usize>,
    /// The nodes with a constraint at or below them.
    constrained: FxHashSet<usize>,
    depth: usize,
}

impl<'a> Linker<'a, '_> {
    fn warn(&mut self, span: Span, message: String) {
        self.reporter.report(Code::ConceptMismatch, span, message);
    }

    /// Links the template that the concept is named after.
    fn outermost(&mut self, template: &'a Template<'a>) {
        let Some((root, ty)) = self.root(template) else { return };
        if !matches!(ty, Type::Entity(_)) {
            let message = format!("the root `{}` is not an entity, so the template can only be included", root.text);
            self.warn(root.span, message);
            return;
        }
        let Some(id) = self.node(template, root, ty, ty) else { return };
        // A match needs the first attribute of the root that an arrow starts at.
        let Some(first) = template.arrows_from(root.text).find_map(|arrow| arrow.from.attribute) else { return };
        let edges = &mut self.concept.nodes[id].edges;
        match edges.iter_mut().find(|edge| edge.name.eq_ignore_ascii_case(first.text)) {
            Some(edge) => edge.is_required = true,
            None => edges.push(Edge::dead_end()),
        }
    }

    /// The name and the type of a template's root.
    fn root(&mut self, template: &Template<'a>) -> Option<(Word<'a>, Type)> {
        let Some(root) = template.root() else {
            self.warn(template.span, "this template is empty".to_owned());
            return None;
        };
        Some((root, self.type_of(root)?))
    }

    /// The entity or type that a node is named after. Endings such as `_0` and `_1` tell nodes of one type apart.
    fn type_of(&mut self, node: Word) -> Option<Type> {
        let stem = node.text.trim_end_matches(|it: char| it.is_ascii_digit()).strip_suffix('_').unwrap_or(node.text);
        match self.unit.find(node.text).or_else(|| self.unit.find(stem)) {
            Some(Item::Entity(id)) => Some(Type::Entity(id)),
            Some(Item::Type(id)) => Some(Type::Defined(id)),
            _ => {
                let schema = self.unit.schema_name();
                self.warn(node.span, format!("{schema} has no entity or type `{stem}`, so this edge is skipped"));
                self.reporter.suggest(stem, self.unit.items.iter().map(|&item| self.unit.name(item)));
                None
            }
        }
    }

    /// Links a node and all below it, and returns its position. It has the attributes of `ty`, and accepts the values
    /// of `filter`.
    fn node(&mut self, template: &'a Template<'a>, name: Word<'a>, ty: Type, filter: Type) -> Option<usize> {
        let key = NodeKey { template: template.span, name: name.text, filter };
        if let Some(&known) = self.ids.get(&key) {
            return Some(known);
        }
        if self.depth == MAX_DEPTH {
            let message = format!("the template is nested more than {MAX_DEPTH} levels deep, so this edge is skipped");
            self.warn(name.span, message);
            return None;
        }
        let id = self.concept.nodes.len();
        self.ids.insert(key, id);
        self.concept.nodes.push(Node { ty: filter, edges: Vec::new(), constraints: Vec::new(), includes: Vec::new() });
        self.depth += 1;
        let mut attributes = Vec::new();
        for arrow in template.arrows_from(name.text) {
            match arrow.from.attribute {
                Some(attribute) => attributes.push(attribute),
                None => self.attach(template, id, arrow.to.node),
            }
        }
        attributes.extend(template.bindings_of(name.text).filter_map(|binding| binding.end.attribute));
        let mut seen = FxHashSet::default();
        for attribute in attributes {
            if !seen.insert(attribute.text) {
                continue;
            }
            let edge = match self.edge(template, name, ty, attribute) {
                Some(edge) => edge,
                None if leads_to_constraint(template, name.text, attribute.text) => Edge::dead_end(),
                None => continue,
            };
            if edge.is_required {
                self.constrained.insert(id);
            }
            self.concept.nodes[id].edges.push(edge);
        }
        self.depth -= 1;
        Some(id)
    }

    /// Links an arrow from the node `id` itself, whose target is a constraint or another template.
    fn attach(&mut self, template: &'a Template<'a>, id: usize, target: Word) {
        if let Some(value) = template.constraint(target.text) {
            self.concept.nodes[id].constraints.push(value.to_owned());
            self.constrained.insert(id);
            return;
        }
        let wanted = letters(target.text);
        let Some(included) = self.templates.iter().find(|other| letters(&other.title) == wanted) else {
            let message = format!("`{}` is neither a constraint nor a template, so this edge is skipped", target.text);
            self.warn(target.span, message);
            return;
        };
        let Some((name, ty)) = self.root(included) else { return };
        if let Some(root) = self.node(included, name, ty, ty)
            && root != id
        {
            self.concept.nodes[id].includes.push(root);
        }
    }

    /// The entities whose instances can be values of `ty`.
    fn instances_of(&self, ty: Type) -> Vec<EntityId> {
        let program = self.unit.program;
        let entity = |leaf| if let Type::Entity(id) = program.base(leaf) { Some(id) } else { None };
        let entities = self.unit.leaves(ty).into_iter().filter_map(entity).flat_map(|id| program.descendants(id));
        entities.filter(|&id| self.unit.contains(Item::Entity(id))).collect()
    }

    /// Links the arrows and the binding of `node:attribute`, where the node has the type `ty`.
    fn edge(&mut self, template: &'a Template<'a>, node: Word, ty: Type, attribute: Word) -> Option<Edge> {
        let program = self.unit.program;
        let declaration_in = |entity| program.member_named(entity, attribute.text);
        let own = if let Type::Entity(entity) = ty { declaration_in(entity) } else { None };
        let declarations = match own {
            Some(own) => vec![own],
            None => self.instances_of(ty).into_iter().filter_map(declaration_in).collect(),
        };
        let Some(&first) = declarations.first() else {
            self.warn_of_missing_attribute(ty, attribute);
            return None;
        };
        let element_of = |ty: Type| program.aggregate(ty).map_or(ty, |aggregate| aggregate.element);
        let elements: Vec<_> = declarations.iter().map(|&id| element_of(program[id].ty)).collect();
        let ends = template.targets_of(node.text, attribute.text);
        let targets: Vec<_> = ends.iter().filter_map(|&to| self.target(template, first, &elements, to)).collect();
        if targets.is_empty() && !ends.is_empty() {
            return None;
        }
        let binding = template.bindings_of(node.text).find(|binding| binding.end.is(node.text, attribute.text));
        let column = binding.map(|binding| self.column(binding.name, self.bound_type(&elements, &targets)));
        let is_required = targets.iter().any(|target| self.constrained.contains(target));
        Some(Edge {
            name: program[first].name.clone(),
            attribute: own.map(|own| program[own].root),
            targets,
            column,
            is_required,
        })
    }

    fn warn_of_missing_attribute(&mut self, ty: Type, attribute: Word) {
        let program = self.unit.program;
        let owner = program.display(ty);
        let name = attribute.text;
        let message = format!("neither `{owner}` nor a subtype has an attribute `{name}`, so this edge is skipped");
        self.warn(attribute.span, message);
        let members = if let Type::Entity(entity) = ty { program.members(entity) } else { Vec::new() };
        self.reporter.suggest(name, members.into_iter().map(|id| program[id].name.as_str()));
    }

    /// Links the node that an arrow from `attribute` leads to. `elements` are the declared types of its values.
    fn target(
        &mut self,
        template: &'a Template<'a>,
        attribute: AttributeId,
        elements: &[Type],
        to: End<'a>,
    ) -> Option<usize> {
        let program = self.unit.program;
        let ty = self.type_of(to.node)?;
        let fits = elements.iter().any(|&element| self.can_hold(element, ty));
        // Templates are loose about which name they give a plain value's type, and only a select can hold several.
        let is_plain_element =
            |&element: &Type| self.instances_of(element).is_empty() && program.select(element).is_none();
        let is_plain = self.instances_of(ty).is_empty() && elements.iter().all(is_plain_element);
        if !fits && !is_plain {
            let name = &program[attribute].name;
            let declared = program.display(program[attribute].ty);
            let message =
                format!("`{name}` is `{declared}`, and never `{}`, so this edge is skipped", program.display(ty));
            self.warn(to.node.span, message);
            return None;
        }
        if let Some(named) = to.attribute {
            self.check_inverse(attribute, named);
        }
        let takes_any_value = is_plain && (!fits || elements.len() == 1);
        let filter = if takes_any_value { Type::Generic } else { ty };
        self.node(template, to.node, ty, filter)
    }

    /// Whether a value that is declared as `declared` can be a `wanted`.
    fn can_hold(&self, declared: Type, wanted: Type) -> bool {
        let instances: FxHashSet<_> = self.instances_of(declared).into_iter().collect();
        if self.instances_of(wanted).iter().any(|entity| instances.contains(entity)) {
            return true;
        }
        let leaves = self.unit.leaves(declared);
        self.unit.leaves(wanted).into_iter().any(|wanted_leaf| match wanted_leaf {
            Type::Defined(id) => leaves.iter().any(|&leaf| self.unit.program.chain_contains(leaf, id)),
            _ => false,
        })
    }

    /// Warns if `attribute` is the inverse of another attribute than the one that is `named` at its arrow's end.
    fn check_inverse(&mut self, attribute: AttributeId, named: Word) {
        let program = self.unit.program;
        let AttributeKind::Inverse { attribute: forward, .. } = program[attribute].kind else { return };
        let inverse = &program[attribute].name;
        let forward = &program[forward].name;
        if !forward.eq_ignore_ascii_case(named.text) {
            self.warn(named.span, format!("`{inverse}` is the inverse of `{forward}`, not of `{}`", named.text));
        }
    }

    /// The one type that all values of an edge have, or else `Generic`.
    fn bound_type(&self, elements: &[Type], targets: &[usize]) -> Type {
        if let [only] = *targets
            && let entity @ Type::Entity(_) = self.concept.nodes[only].ty
        {
            return entity;
        }
        let program = self.unit.program;
        let first = elements[0];
        let all_agree = elements.iter().all(|&element| element == first);
        let is_simple = program.select(first).is_none() && program.aggregate(first).is_none();
        if all_agree && is_simple { first } else { Type::Generic }
    }

    /// The position of the column for a binding. It is added, or its type is widened to take values of `ty`.
    fn column(&mut self, binding: &str, ty: Type) -> usize {
        let program = self.unit.program;
        let columns = &mut self.concept.columns;
        let Some(position) = columns.iter().position(|column| column.binding == binding) else {
            columns.push(Column { binding: binding.to_owned(), ty });
            return columns.len() - 1;
        };
        let column = &mut columns[position];
        column.ty = match (program.base(column.ty), program.base(ty)) {
            (one, other) if one == other => ty,
            (Type::String(_), Type::String(_)) => Type::String(None),
            _ => Type::Generic,
        };
        position
    }
}
