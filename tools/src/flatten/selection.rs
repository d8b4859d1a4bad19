//! Which declarations, attributes and rules a long form keeps.

use std::collections::{BTreeSet, HashSet};

use express_parser::ir::*;

use super::needs::Needs;

#[derive(Default)]
pub(super) struct Selection {
    pub items: BTreeSet<Item>,
    /// An explicit attribute that is lost keeps only its place. A derived or inverse one is left out.
    pub lost_attributes: HashSet<AttributeId>,
    /// The spans of the WHERE and UNIQUE rules that are left out.
    pub lost_rules: HashSet<Span>,
    pub lost_global_rules: Vec<AlgorithmId>,
    /// The selects that stay EXTENSIBLE, because code that is kept needs more members than they have left.
    pub open_selects: BTreeSet<TypeId>,
}

impl Selection {
    /// Selects all that is interfaced, less the imported algorithms, constants and selects that nothing uses (G.5.3).
    pub fn whole(unit: &Unit) -> Self {
        let program = unit.program;
        let is_root = |&item: &Item| match item {
            Item::Type(id) if is_select(program, id) => {
                let is_plain = program[id].based_on.is_none() && !program[id].extensible;
                program[id].head.schema == unit.schema && (is_plain || unit.schemas.len() == 1)
            }
            Item::Entity(_) | Item::Type(_) => unit.is_interfaced(item),
            Item::Algorithm(id) if program[id].kind == AlgorithmKind::Rule => unit.is_interfaced(item),
            _ => program.head(item).schema == unit.schema,
        };
        let mut selection = Selection::default();
        selection.add_whole(unit, unit.items.iter().copied().filter(is_root).collect());
        selection
    }

    /// Adds these declarations with all that their text names.
    pub fn add_whole(&mut self, unit: &Unit, mut pending: Vec<Item>) {
        let program = unit.program;
        while let Some(item) = pending.pop() {
            if !self.items.insert(item) {
                continue;
            }
            pending.extend(program.used_by_code(item));
            pending.extend(program.mentioned_by_code(item));
            pending.extend(types_in_strings(program, item).filter(|&named| has_values(unit, named)));
            match item {
                Item::Type(id) if is_select(program, id) => pending.extend(offered(unit, id)),
                Item::Entity(_) => pending.extend(program.types_in(item).iter().filter_map(|&ty| program.named_in(ty))),
                _ => pending.extend(Needs::of_item(program, item).items),
            }
        }
    }

    /// The members that a select keeps.
    pub fn members(&self, unit: &Unit, select: TypeId) -> Vec<Type> {
        let mut members = unit.choices(select);
        let is_kept = |item| self.items.contains(&item) && has_values(unit, item);
        members.retain(|&ty| unit.program.named_in(ty).is_some_and(is_kept));
        members
    }

    /// Selects these entities, the entities that they require, and whatever else of theirs needs no further entity.
    pub fn part(unit: &Unit, entities: &[EntityId]) -> Self {
        let mut selection = Selection::default();
        selection.require(unit, entities.iter().copied().map(Item::Entity).collect());
        while let Some(leaves) = selection.leaves_of_an_empty_select(unit) {
            selection.require(unit, leaves);
        }
        // The entities are now fixed. What follows brings only types, constants and algorithms.
        let possible = selection.find_possible(unit);
        let mut settled = BTreeSet::new();
        while let Some(item) = selection.items.difference(&settled).next().copied() {
            settled.insert(item);
            selection.settle(unit, &possible, item);
        }
        selection
    }

    /// Adds `items` and what their instances cannot do without: required attributes, and the derivations that hold a
    /// place in a file.
    fn require(&mut self, unit: &Unit, items: Vec<Item>) {
        let program = unit.program;
        let is_required = |id: AttributeId| !program[id].is_optional() && program[program[id].root].is_explicit();
        let mut pending = Needs { items, ..Needs::default() };
        let mut seen = HashSet::new();
        loop {
            let needs = if let Some(id) = pending.attributes.pop() {
                if !seen.insert(id) {
                    continue;
                }
                pending.items.push(Item::Entity(program[id].entity));
                Needs::of_attribute(program, id)
            } else if let Some(item) = pending.items.pop() {
                if !self.items.insert(item) {
                    continue;
                }
                if let Item::Entity(id) = item {
                    pending.attributes.extend(program[id].attributes.iter().filter(|&&id| is_required(id)));
                }
                Needs::of_item(program, item)
            } else {
                return;
            };
            pending.items.extend(needs.items);
            pending.attributes.extend(needs.attributes);
        }
    }

    /// A select must keep some member. This finds one that offers only entities that are not kept, and returns those.
    fn leaves_of_an_empty_select(&self, unit: &Unit) -> Option<Vec<Item>> {
        let is_absent_entity = |item: &Item| matches!(item, Item::Entity(_)) && !self.items.contains(item);
        for id in unit.types().filter(|&id| self.items.contains(&Item::Type(id))) {
            let leaves = unit.leaves(Type::Defined(id));
            let leaves = leaves.into_iter().filter_map(|ty| unit.program.named_in(ty));
            let leaves: Vec<_> = leaves.filter(|&leaf| unit.is_interfaced(leaf)).collect();
            if !leaves.is_empty() && leaves.iter().all(is_absent_entity) {
                return Some(leaves);
            }
        }
        None
    }

    /// Returns the declarations that can be had without more entities, and notes the attributes that cannot as lost.
    ///
    /// Each loss can cause others, so this repeats until nothing more is lost.
    fn find_possible(&mut self, unit: &Unit) -> BTreeSet<Item> {
        let program = unit.program;
        let kept_entities = unit.entities().filter(|&id| self.items.contains(&Item::Entity(id)));
        let attributes: Vec<_> = kept_entities.flat_map(|id| &program[id].attributes).copied().collect();
        let mut possible = unit.items.clone();
        possible.retain(|item| !matches!(item, Item::Entity(_)) || self.items.contains(item));
        loop {
            let is_possible = |item: Item| match item {
                _ if self.items.contains(&item) => true,
                Item::Type(id) if is_select(program, id) => offered(unit, id).any(|member| possible.contains(&member)),
                _ => self.allows(program, &possible, &Needs::of_item(program, item)),
            };
            let still_possible: BTreeSet<_> = possible.iter().copied().filter(|&item| is_possible(item)).collect();
            let newly_lost: Vec<_> = attributes
                .iter()
                .filter(|id| !self.lost_attributes.contains(id))
                .filter(|&&id| !self.allows(program, &still_possible, &Needs::of_attribute(program, id)))
                .collect();
            if newly_lost.is_empty() && still_possible.len() == possible.len() {
                return possible;
            }
            self.lost_attributes.extend(newly_lost);
            possible = still_possible;
        }
    }

    /// Decides which rules and members a kept item retains, and adds what those need.
    fn settle(&mut self, unit: &Unit, possible: &BTreeSet<Item>, item: Item) {
        let program = unit.program;
        self.items.extend(Needs::of_item(program, item).items);
        match item {
            Item::Entity(id) => {
                self.settle_domain_rules(program, possible, item);
                self.settle_attributes(program, id);
                self.settle_global_rules(unit, possible, id);
            }
            Item::Type(id) => {
                self.settle_domain_rules(program, possible, item);
                self.items.extend(offered(unit, id).filter(|member| possible.contains(member)));
            }
            Item::Constant(_) | Item::Algorithm(_) => {}
        }
    }

    fn settle_domain_rules(&mut self, program: &Program, possible: &BTreeSet<Item>, owner: Item) {
        for rule in program.rules(owner) {
            let needs = Needs::of_expr(program, &rule.condition);
            if self.allows(program, possible, &needs) {
                self.items.extend(needs.items);
            } else {
                self.lost_rules.insert(rule.span);
            }
        }
    }

    /// Adds what the kept attributes need, and gives up the UNIQUE rules that name a lost one.
    fn settle_attributes(&mut self, program: &Program, entity: EntityId) {
        for &id in &program[entity].attributes {
            if !self.lost_attributes.contains(&id) {
                self.items.extend(Needs::of_attribute(program, id).items);
            }
        }
        for rule in &program[entity].unique {
            if rule.attributes.iter().any(|id| self.lost_attributes.contains(id)) {
                self.lost_rules.insert(rule.span);
            }
        }
    }

    fn settle_global_rules(&mut self, unit: &Unit, possible: &BTreeSet<Item>, entity: EntityId) {
        for rule in unit.algorithms().filter(|&rule| ranges_over(unit.program, rule, entity)) {
            if possible.contains(&Item::Algorithm(rule)) {
                self.items.insert(Item::Algorithm(rule));
            } else if !self.lost_global_rules.contains(&rule) {
                self.lost_global_rules.push(rule);
            }
        }
    }

    /// Whether the `possible` declarations and the kept attributes meet all these `needs`.
    fn allows(&self, program: &Program, possible: &BTreeSet<Item>, needs: &Needs) -> bool {
        let is_kept = |id: &AttributeId| {
            self.items.contains(&Item::Entity(program[*id].entity)) && !self.lost_attributes.contains(id)
        };
        let names_a_kept_one = |name: &String| {
            AttributeId::all(program).any(|id| program[id].name.eq_ignore_ascii_case(name) && is_kept(&id))
        };
        !needs.is_faulty
            && needs.items.iter().all(|item| possible.contains(item))
            && needs.attributes.iter().all(is_kept)
            && needs.attribute_names.iter().all(names_a_kept_one)
    }
}

fn is_select(program: &Program, id: TypeId) -> bool {
    matches!(program[id].underlying, Underlying::Select(_))
}

/// The members of a select through which a value of the schema can be chosen.
fn offered<'a>(unit: &'a Unit, select: TypeId) -> impl Iterator<Item = Item> + 'a {
    let members = unit.choices(select).into_iter().filter_map(|ty| unit.program.named_in(ty));
    members.filter(|&member| has_values(unit, member))
}

/// Whether an entity or type is interfaced, or is a select that offers one that is.
fn has_values(unit: &Unit, item: Item) -> bool {
    let is_interfaced = |ty| unit.program.named_in(ty).is_some_and(|leaf| unit.is_interfaced(leaf));
    match item {
        Item::Type(id) if is_select(unit.program, id) => {
            unit.contains(item) && unit.leaves(Type::Defined(id)).into_iter().any(is_interfaced)
        }
        _ => unit.is_interfaced(item),
    }
}

/// The entities and types that the strings in the declaration of `item` name.
fn types_in_strings(program: &Program, item: Item) -> impl Iterator<Item = Item> {
    let span = program.head(item).span;
    let first = program.type_strings.partition_point(|string| string.span.start < span.start);
    program.type_strings[first..].iter().take_while(move |it| it.span.start < span.end).filter_map(|it| it.item)
}

/// Whether a global rule names the entity after FOR.
fn ranges_over(program: &Program, rule: AlgorithmId, entity: EntityId) -> bool {
    let locals = program[rule].locals.iter().map(|&(id, _)| &program[id]);
    let mut populations = locals.filter(|variable| variable.kind == VariableKind::Population);
    populations.any(|variable| program.named_in(variable.ty) == Some(Item::Entity(entity)))
}
