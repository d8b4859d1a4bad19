//! The static tables that drive the runtime's reader, writer and validator.

use std::fmt::Write;

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use super::printer::Printer;
use super::{functions, rules};
use crate::concepts::{Concept, Edge, Node};
use crate::lower::{Plan, Routine};
use crate::names::Names;

pub(super) fn emit(plan: &Plan, concepts: &[Concept]) -> Printer {
    let mut tables = Tables {
        plan,
        aggregates: Rows::default(),
        widths: Rows::default(),
        items: Rows::default(),
        known_as: known_as(plan),
        left_out: 0,
    };
    for logical in ["\"F\"", "\"U\"", "\"T\""] {
        tables.items.place(logical.to_owned());
    }
    let mut constraints = FxHashMap::<_, Vec<_>>::default();
    plan.unit.constraints().for_each(|constraint| constraints.entry(constraint.entity).or_default().push(constraint));
    let mut first = 0;
    let entity = |id| {
        first += plan[id as EntityId].attributes.len();
        tables.entity(id, first, constraints.get(&id).map_or(&[], Vec::as_slice))
    };
    let entities: Vec<_> = plan.unit.entities().map(entity).collect();
    let attributes: Vec<_> =
        plan.unit.entities().flat_map(|id| &plan[id].attributes).map(|&id| tables.attribute(id)).collect();
    let types: Vec<_> = plan.unit.types().map(|id| tables.defined_type(id)).collect();
    let global_rules: Vec<_> = plan.unit.algorithms().filter_map(|id| tables.global_rule(id)).collect();

    let mut out =
        Printer::starting_with("use super::support::rt::tables::{AggregateKind as Kind, Bound::*, Domain as D, *};");
    out.line("use super::support::rt::{Edge, Node};\nuse super::{derived, rules};");
    out.blank();
    out.line(format_args!("/// The description of the schema `{}`.", plan.unit.schema_name()));
    out.line(format_args!(
        "pub static SCHEMA: {0}::Schema = {0}::Schema::new({1:?}, ENTITIES, ATTRIBUTES, TYPES)",
        plan.options.runtime,
        plan.unit.schema_name()
    ));
    out.line(format_args!(
        "    .with_domains(AGGREGATES, WIDTHS, ITEMS)\n    .with_rules(GLOBAL_RULES, {})",
        tables.left_out
    ));
    out.line(format_args!(
        "    .with_tolerance({}, &{:?})\n    .with_concepts(CONCEPTS);",
        plan.options.open_entities.is_some(),
        plan.settings.siblings
    ));
    let concept_type = format!("{}::Concept", plan.options.runtime);
    for (name, ty, rows) in [
        ("ENTITIES", "Entity", entities),
        ("ATTRIBUTES", "Attribute", attributes),
        ("TYPES", "DefinedType", types),
        ("AGGREGATES", "Aggregate", tables.aggregates.rows),
        ("WIDTHS", "Width", tables.widths.rows),
        ("GLOBAL_RULES", "GlobalRule", global_rules),
        ("CONCEPTS", &concept_type, concepts.iter().map(|concept| concept_row(plan, concept)).collect()),
    ] {
        out.blank();
        out.block(format_args!("static {name}: &[{ty}] = &["), "];", |out| {
            rows.iter().enumerate().for_each(|(number, row)| out.line(format_args!("/* {number} */ {row},")));
        });
    }
    out.blank();
    out.list("static ITEMS: &[&str] = &[", &tables.items.rows, "];");
    out
}

/// The rows of a table, each once.
#[derive(Default)]
struct Rows {
    rows: Vec<String>,
    places: FxHashMap<String, usize>,
}

impl Rows {
    fn place(&mut self, row: String) -> usize {
        *self.places.entry(row).or_insert_with_key(|row| {
            self.rows.push(row.clone());
            self.rows.len() - 1
        })
    }
}

struct Tables<'a> {
    plan: &'a Plan<'a>,
    aggregates: Rows,
    widths: Rows,
    items: Rows,
    known_as: FxHashMap<Item, Vec<String>>,
    left_out: usize,
}

/// What TYPEOF gives for each entity and type: its name in every schema that can see it.
fn known_as(plan: &Plan) -> FxHashMap<Item, Vec<String>> {
    let mut names = FxHashMap::<_, Vec<_>>::default();
    for schema in plan.unit.schemas.iter().map(|&id| &plan[id]).filter(|_| plan.unit.schemas.len() > 1) {
        for &(item, name) in &schema.visible {
            names.entry(item).or_default().push(format!("{}.{}", schema.name, plan.text(name)).to_ascii_uppercase());
        }
    }
    names
}

fn slice<T: std::fmt::Display>(elements: impl IntoIterator<Item = T>) -> String {
    format!("&[{}]", elements.into_iter().map(|element| element.to_string()).collect::<Vec<_>>().join(", "))
}

/// `.method(&[...])` with one element to a line, or nothing if there are none.
fn option(method: &str, elements: Vec<String>) -> String {
    match elements.len() {
        0 => String::new(),
        _ => format!(
            ".{method}(&[\n{}    ])",
            elements.iter().map(|element| format!("        {element},\n")).collect::<String>()
        ),
    }
}

impl Tables<'_> {
    /// An implicitly imported declaration that loses its name to another goes by `schema_name` in files.
    fn name(&self, item: Item) -> String {
        let (plan, name) = (self.plan, self.plan.unit.name(item));
        if plan.unit.find(name) == Some(item) {
            name.to_owned()
        } else {
            format!("{}_{name}", plan[plan.head(item).schema].name)
        }
    }

    fn known_as(&self, item: Item) -> String {
        let default = format!("{}.{}", self.plan.unit.schema_name(), self.name(item)).to_ascii_uppercase();
        self.known_as
            .get(&item)
            .filter(|names| **names != [default])
            .map_or(String::new(), |names| format!(".known_as(&{names:?})"))
    }

    fn entity(&mut self, id: EntityId, end: usize, constraints: &[&SubtypeConstraint]) -> String {
        let (plan, item, entity) = (self.plan, Item::Entity(id), &self.plan[id]);
        let supertypes = slice(entity.supertypes.iter().map(|&id| plan.entity_number(id)));
        let mut row =
            format!("Entity::new({:?}, {supertypes}, {}..{end})", self.name(item), end - entity.attributes.len());
        row += if plan.unit.is_abstract(id) { ".is_abstract()" } else { "" };
        row += if plan.options.open_entities.as_ref().is_some_and(|open| open.iter().any(|&it| plan.is_a(it, id))) {
            ".is_open()"
        } else {
            ""
        };
        let total_over = constraints
            .iter()
            .filter(|it| !it.total_over.is_empty())
            .map(|it| format!("Subtypes::TotalOver({})", self.present(&it.total_over)));
        let subtypes: Vec<_> =
            constraints.iter().flat_map(|it| &it.subtypes).map(|it| self.subtypes(it)).chain(total_over).collect();
        if !subtypes.is_empty() {
            _ = write!(row, ".subtypes({})", slice(subtypes));
        }
        row += &self.known_as(item);
        if !plan.selection.has_rules_of(item) {
            self.left_out += entity.rules.len() + entity.unique.len();
            return row;
        }
        let unique = |rule: &UniqueRule| {
            let attributes = slice(rule.attributes.iter().map(|&id| plan.attribute_number(id)));
            format!(
                "Rule::unique({:?}, {:?}, {attributes}){}",
                rule.label,
                plan.source(rule.span),
                self.remarks(item, &rule.label, rule.span)
            )
        };
        let (module, marker) = (plan.names.of_value(item), plan.names.of_type(item));
        let rules = self.rules(item, "entity", |name| format!("&On::<super::{marker}>(rules::{module}::{name})"));
        row + &option("unique", entity.unique.iter().map(unique).collect()) + &rules
    }

    fn rules(&self, item: Item, constructor: &str, function: impl Fn(&str) -> String) -> String {
        let (plan, rules) = (self.plan, self.plan.rules(item));
        let row = |(rule, name): (&DomainRule, String)| {
            format!(
                "Rule::{constructor}({:?}, {:?}, {}){}",
                rule.label,
                plan.source(rule.span),
                function(&name),
                self.remarks(item, &rule.label, rule.span)
            )
        };
        option("rules", rules.iter().zip(Names::rules(rules)).map(row).collect())
    }

    fn remarks(&self, item: Item, label: &str, span: Span) -> String {
        let explanation = self.plan.explanation(item, label, span).map(|text| format!(".explained({text:?})"));
        explanation.into_iter().chain(self.plan.note(item, label).map(|text| format!(".noted({text:?})"))).collect()
    }

    fn present(&self, entities: &[EntityId]) -> String {
        slice(entities.iter().filter_map(|&id| self.plan.number(Item::Entity(id))))
    }

    fn subtypes(&self, expression: &SupertypeExpr<EntityId>) -> String {
        let entity =
            |operand: &SupertypeExpr<EntityId>| if let SupertypeExpr::Entity(id) = operand { Some(*id) } else { None };
        let (operator, operands) = match expression {
            SupertypeExpr::Entity(id) => {
                return self
                    .plan
                    .number(Item::Entity(*id))
                    .map_or("Subtypes::Absent".into(), |it| format!("Subtypes::Entity({it})"));
            }
            SupertypeExpr::OneOf(operands)
                if let Some(entities) = operands.iter().map(entity).collect::<Option<Vec<_>>>() =>
            {
                return format!("Subtypes::OneOfEntities({})", self.present(&entities));
            }
            SupertypeExpr::OneOf(operands) => ("OneOf", operands),
            SupertypeExpr::And(operands) => ("And", operands),
            SupertypeExpr::AndOr(operands) => ("AndOr", operands),
        };
        format!("Subtypes::{operator}({})", slice(operands.iter().map(|operand| self.subtypes(operand))))
    }

    fn attribute(&mut self, id: AttributeId) -> String {
        let (plan, attribute) = (self.plan, &self.plan[id]);
        let (name, domain) = (&attribute.name, self.domain(attribute.ty));
        let row = match attribute.kind {
            AttributeKind::Explicit { optional } => {
                format!("Attribute::{}({name:?}, {domain})", if optional { "optional" } else { "required" })
            }
            AttributeKind::Derived(_) if plan.selection.routines.contains(&Routine::Derivation(id)) => {
                format!(
                    "Attribute::derived({name:?}, {domain}, Some(derived::{}))",
                    functions::derivation_name(plan, id)
                )
            }
            AttributeKind::Derived(_) => format!("Attribute::derived({name:?}, {domain}, None)"),
            AttributeKind::Inverse { entity, attribute } => {
                format!(
                    "Attribute::inverse({name:?}, {domain}, {}, {})",
                    plan.entity_number(entity),
                    plan.attribute_number(attribute)
                )
            }
        };
        if attribute.root == id { row } else { format!("{row}.redeclares({})", plan.attribute_number(attribute.root)) }
    }

    fn defined_type(&mut self, id: TypeId) -> String {
        let (plan, item, name) = (self.plan, Item::Type(id), self.name(Item::Type(id)));
        let row = match plan[id].underlying {
            Underlying::Concrete(ty) => format!("DefinedType::concrete({name:?}, {})", self.domain(ty)),
            Underlying::Select(_) => format!(
                "DefinedType::select({name:?}, {})",
                slice(plan.unit.choices(id).into_iter().map(|ty| self.domain(ty)))
            ),
            Underlying::Enumeration(_) => {
                let items = plan
                    .unit
                    .enumeration_items(id)
                    .into_iter()
                    .map(|(item, _)| self.items.place(format!("\"{}\"", item.to_ascii_uppercase())));
                format!("DefinedType::enumeration({name:?}, {})", slice(items))
            }
        } + &self.known_as(item);
        if !plan.selection.has_rules_of(item) {
            self.left_out += plan[id].rules.len();
            return row;
        }
        row + &self
            .rules(item, "value", |name| format!("rules::{}::{}", plan.names.of_value(item), rules::on_operand(name)))
    }

    fn global_rule(&mut self, id: AlgorithmId) -> Option<String> {
        let (plan, item, rule) = (self.plan, Item::Algorithm(id), &self.plan[id]);
        if rule.kind != AlgorithmKind::Rule || !plan.selection.has_rules_of(item) {
            self.left_out += rule.rules.len();
            return None;
        }
        let clauses =
            slice(rule.rules.iter().map(|clause| format!("({:?}, {:?})", clause.label, plan.source(clause.span))));
        let (module, remarks) = (plan.names.of_value(item), self.remarks(item, "", rule.head.span));
        Some(format!(
            "Rule::global({:?}, \"\", (rules::{module}::{}, {clauses})){remarks}",
            rule.head.name,
            rules::CLAUSES
        ))
    }

    fn domain(&mut self, ty: Type) -> String {
        let plan = self.plan;
        let bound = |id: BoundId| match plan[id].value {
            Some(value) => format!("Fixed({value})"),
            None if plan[id].expr.is_indeterminate() => "Open".to_owned(),
            None => format!("Computed(derived::bound{})", id.0),
        };
        match ty {
            Type::String(Some(width)) | Type::Binary(Some(width)) => {
                let of = if let Type::String(_) = ty { "String" } else { "Binary" };
                format!(
                    "D::Sized({})",
                    self.widths.place(format!("Width::new(D::{of}, {}, {})", bound(width.bound), width.fixed))
                )
            }
            Type::Aggregate(id) => {
                let Aggregate { kind, bounds, optional, unique, element } = plan[id];
                let (low, high) =
                    bounds.map_or(("Fixed(0)".to_owned(), "Open".to_owned()), |(low, high)| (bound(low), bound(high)));
                let (optional, unique) =
                    (if optional { ".optional()" } else { "" }, if unique { ".unique()" } else { "" });
                let row = format!(
                    "Aggregate::new(Kind::{kind:?}, {low}, {high}, {}){optional}{unique}",
                    self.domain(element)
                );
                format!("D::Aggregate({})", self.aggregates.place(row))
            }
            other => plain_domain(plan, other),
        }
    }
}

/// The domain of a type that needs no row of its own.
fn plain_domain(plan: &Plan, ty: Type) -> String {
    match ty {
        Type::Entity(id) => format!("D::Entity({})", plan.entity_number(id)),
        Type::Defined(id) => format!("D::Type({})", plan.type_number(id)),
        Type::String(_) => "D::String".to_owned(),
        Type::Binary(_) => "D::Binary".to_owned(),
        Type::Aggregate(_) => "D::Generic".to_owned(),
        simple => format!("D::{simple:?}"),
    }
}

fn concept_row(plan: &Plan, concept: &Concept) -> String {
    let edge = |edge: &Edge| {
        let attribute = edge.attribute.map(|root| plan.attribute_number(root));
        format!(
            "Edge::new({:?}, {attribute:?}, {}, {:?}, {})",
            edge.name,
            slice(&edge.targets),
            edge.column,
            edge.is_required
        )
    };
    let node = |node: &Node| {
        format!(
            "        Node::new({}, {}, &{:?}, {}),\n",
            plain_domain(plan, node.ty),
            slice(node.edges.iter().map(edge)),
            node.constraints,
            slice(&node.includes)
        )
    };
    let columns: Vec<_> = concept.columns.iter().map(|(binding, _)| binding).collect();
    format!(
        "{}::Concept::new({:?}, &{columns:?}, &[\n{}    ])",
        plan.options.runtime,
        concept.name,
        concept.nodes.iter().map(node).collect::<String>()
    )
}
