//! The table rows of entities, attributes and defined types.

use express_parser::ir::*;
use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::domains::Domains;
use super::rules::{unique_rules, where_rules};
use super::slices::{call_unless_empty, slice};
use crate::emit::functions::derivation_name;
use crate::lower::{Plan, Routine};
use crate::print::number;

pub(super) struct Declarations<'a> {
    plan: &'a Plan<'a>,
    pub domains: Domains<'a>,
    qualified_names: FxHashMap<Item, Vec<String>>,
}

impl<'a> Declarations<'a> {
    pub fn new(plan: &'a Plan<'a>) -> Self {
        Declarations { plan, domains: Domains::new(plan), qualified_names: qualified_names(plan) }
    }

    pub fn entities(&self) -> Vec<TokenStream> {
        let mut constraints = FxHashMap::<_, Vec<_>>::default();
        for constraint in self.plan.unit.constraints() {
            constraints.entry(constraint.entity).or_default().push(constraint);
        }
        let mut rows = Vec::new();
        let mut first_attribute = 0;
        for id in self.plan.unit.entities() {
            rows.push(self.entity(id, first_attribute, constraints.get(&id).map_or(&[], Vec::as_slice)));
            first_attribute += self.plan[id].attributes.len();
        }
        rows
    }

    pub fn attributes(&mut self) -> Vec<TokenStream> {
        let plan = self.plan;
        plan.unit.entities().flat_map(|id| &plan[id].attributes).map(|&id| self.attribute(id)).collect()
    }

    pub fn defined_types(&mut self) -> Vec<TokenStream> {
        let plan = self.plan;
        plan.unit.types().map(|id| self.defined_type(id)).collect()
    }

    /// The row of an entity, whose own attributes start at `first_attribute` in the table `ATTRIBUTES`.
    fn entity(&self, id: EntityId, first_attribute: usize, constraints: &[&SubtypeConstraint]) -> TokenStream {
        let plan = self.plan;
        let item = Item::Entity(id);
        let name = plan.unit.name_in_files(item);
        let supertypes = entity_numbers(plan, &plan[id].supertypes);
        let start = number(first_attribute);
        let end = number(first_attribute + plan[id].attributes.len());
        let mut row = quote!(Entity::new(#name, #supertypes, #start..#end));
        if plan.unit.is_abstract(id) {
            row.extend(quote!(.is_abstract()));
        }
        if !plan.unit.is_interfaced(item) {
            row.extend(quote!(.is_foreign()));
        } else if !plan.unit.is_independent(id) {
            row.extend(quote!(.is_dependent()));
        }
        if plan.options.open_entities.iter().flatten().any(|&open| plan.is_a(open, id)) {
            row.extend(quote!(.is_open()));
        }
        let subtypes = subtype_constraints(plan, constraints);
        let known_as = self.known_as(item);
        let unique = unique_rules(plan, id);
        let rules = where_rules(plan, item);
        quote!(#row #subtypes #known_as #unique #rules)
    }

    fn attribute(&mut self, id: AttributeId) -> TokenStream {
        let plan = self.plan;
        let attribute = &plan[id];
        let name = &attribute.name;
        let domain = self.domains.of(attribute.ty);
        let mut row = match attribute.kind {
            AttributeKind::Explicit { optional: true } => quote!(Attribute::optional(#name, #domain)),
            AttributeKind::Explicit { optional: false } => quote!(Attribute::required(#name, #domain)),
            AttributeKind::Derived(_) if plan.selection.routines.contains(&Routine::Derivation(id)) => {
                let function = derivation_name(plan, id);
                quote!(Attribute::derived(#name, #domain, Some(derived::#function)))
            }
            AttributeKind::Derived(_) => quote!(Attribute::derived(#name, #domain, None)),
            AttributeKind::Inverse { entity, attribute } => {
                let entity = number(plan.entity_number(entity));
                let attribute = number(plan.attribute_number(attribute));
                quote!(Attribute::inverse(#name, #domain, #entity, #attribute))
            }
        };
        if attribute.root != id {
            let root = number(plan.attribute_number(attribute.root));
            row.extend(quote!(.redeclares(#root)));
        }
        row
    }

    fn defined_type(&mut self, id: TypeId) -> TokenStream {
        let plan = self.plan;
        let item = Item::Type(id);
        let name = plan.unit.name_in_files(item);
        let mut row = match plan[id].underlying {
            Underlying::Concrete(ty) => {
                let domain = self.domains.of(ty);
                quote!(DefinedType::concrete(#name, #domain))
            }
            Underlying::Select(_) => {
                let choices = plan.unit.choices(id).into_iter().filter(|&ty| !is_pruned_type(plan, ty));
                let choices = slice(choices.map(|ty| self.domains.of(ty)));
                quote!(DefinedType::select(#name, #choices))
            }
            Underlying::Enumeration(_) => {
                let items = slice(plan.unit.enumeration_items(id).into_iter().map(|(name, _)| self.domains.item(name)));
                quote!(DefinedType::enumeration(#name, #items))
            }
        };
        if let Some(base) = plan[id].based_on {
            let base = number(plan.type_number(base));
            row.extend(quote!(.based_on(#base)));
        }
        let known_as = self.known_as(item);
        let rules = where_rules(plan, item);
        quote!(#row #known_as #rules)
    }

    /// The call that lists the names which TYPEOF gives for `item`, unless it has only the usual one.
    fn known_as(&self, item: Item) -> Option<TokenStream> {
        let names = self.qualified_names.get(&item)?;
        let usual = format!("{}.{}", self.plan.unit.schema_name(), self.plan.unit.name_in_files(item));
        if *names == [usual.to_ascii_uppercase()] {
            return None;
        }
        call_unless_empty("known_as", names)
    }
}

/// What TYPEOF gives for each entity and type: its name in every schema that can see it. A lone schema needs no list.
fn qualified_names(plan: &Plan) -> FxHashMap<Item, Vec<String>> {
    let mut names = FxHashMap::<_, Vec<_>>::default();
    if plan.unit.schemas.len() == 1 {
        return names;
    }
    for schema in plan.unit.schemas.iter().map(|&id| &plan[id]) {
        for &(item, name) in &schema.visible {
            names.entry(item).or_default().push(format!("{}.{}", schema.name, plan.text(name)).to_ascii_uppercase());
        }
    }
    names
}

/// Whether a select loses this member, since the schema does not import it (11.4). The Rust enum keeps its variant.
///
/// An entity stays, because the finding on its instance says more than one on each reference to that would.
fn is_pruned_type(plan: &Plan, member: Type) -> bool {
    matches!(member, Type::Defined(id) if plan.select(member).is_none() && !plan.unit.is_interfaced(Item::Type(id)))
}

/// The numbers of those of `entities` that the schema imports.
fn entity_numbers(plan: &Plan, entities: &[EntityId]) -> TokenStream {
    slice(entities.iter().filter_map(|&id| plan.number(Item::Entity(id))).map(number))
}

/// The call that tells which combinations of an entity's subtypes are allowed.
fn subtype_constraints(plan: &Plan, constraints: &[&SubtypeConstraint]) -> Option<TokenStream> {
    let expressions = constraints.iter().flat_map(|constraint| &constraint.subtypes);
    let mut rows: Vec<_> = expressions.map(|expression| subtypes(plan, expression)).collect();
    let is_interfaced = |&id: &EntityId| plan.unit.is_interfaced(Item::Entity(id));
    for constraint in constraints.iter().filter(|constraint| constraint.total_over.iter().any(is_interfaced)) {
        let entities = entity_numbers(plan, &constraint.total_over);
        rows.push(quote!(Subtypes::TotalOver(#entities)));
    }
    call_unless_empty("subtypes", rows)
}

fn subtypes(plan: &Plan, expression: &SupertypeExpr<EntityId>) -> TokenStream {
    let combined = |operator: TokenStream, operands: &[SupertypeExpr<EntityId>]| {
        let operands = slice(operands.iter().map(|operand| subtypes(plan, operand)));
        quote!(Subtypes::#operator(#operands))
    };
    match expression {
        SupertypeExpr::Entity(id) => match plan.number(Item::Entity(*id)).map(number) {
            Some(entity) => quote!(Subtypes::Entity(#entity)),
            None => quote!(Subtypes::Absent),
        },
        SupertypeExpr::OneOf(operands) if expression.forbids_its_operands() => {
            let one_of = combined(quote!(OneOf), operands);
            quote!(Subtypes::And(&[#one_of, Subtypes::Absent]))
        }
        SupertypeExpr::OneOf(operands) if let Some(entities) = as_entities(operands) => {
            let entities = entity_numbers(plan, &entities);
            quote!(Subtypes::OneOfEntities(#entities))
        }
        SupertypeExpr::OneOf(operands) => combined(quote!(OneOf), operands),
        SupertypeExpr::And(operands) => combined(quote!(And), operands),
        SupertypeExpr::AndOr(operands) => combined(quote!(AndOr), operands),
    }
}

/// The entities that the operands name, if each operand is just an entity.
fn as_entities(operands: &[SupertypeExpr<EntityId>]) -> Option<Vec<EntityId>> {
    let as_entity = |operand: &SupertypeExpr<EntityId>| match operand {
        SupertypeExpr::Entity(id) => Some(*id),
        _ => None,
    };
    operands.iter().map(as_entity).collect()
}
