//! Which declarations, attributes and rules a long form keeps.

use std::collections::{BTreeSet, HashSet};

use express_parser::ir::*;

#[derive(Default)]
pub(super) struct Selection {
    pub items: BTreeSet<Item>,
    /// Explicit attributes that keep only their place, and derived and inverse ones that are left out.
    pub lost: HashSet<AttributeId>,
    /// By where they start.
    pub lost_rules: HashSet<Span>,
    pub lost_global_rules: Vec<AlgorithmId>,
}

/// What a piece of code needs.
#[derive(Default)]
struct Needs {
    items: Vec<Item>,
    attributes: Vec<AttributeId>,
    /// Attributes that only the value settles.
    names: Vec<String>,
}

impl Needs {
    fn note(&mut self, program: &Program, expr: &Expr) {
        match &expr.kind {
            ExprKind::Constant(id) => self.items.push(Item::Constant(*id)),
            ExprKind::Item(id, _) => self.items.push(Item::Type(*id)),
            ExprKind::Population(id) | ExprKind::Group(_, id) => self.items.push(Item::Entity(*id)),
            ExprKind::Call(id, _) => self.items.push(Item::Algorithm(*id)),
            ExprKind::Construct(parts) => {
                self.items.extend(parts.iter().map(|(id, _)| Item::Entity(*id)));
                self.attributes.extend(parts.iter().flat_map(|(id, _)| program.own_slots(*id)));
            }
            ExprKind::Attribute(_, Access::Attribute(id)) => self.attributes.push(*id),
            ExprKind::Attribute(_, Access::Named(name)) => self.names.push(name.to_string()),
            ExprKind::UsedIn(_, entity, id) => {
                self.items.push(Item::Entity(*entity));
                self.attributes.push(*id);
            }
            _ => {}
        }
    }

    fn of_expr(program: &Program, expr: &Expr) -> Self {
        let mut needs = Needs::default();
        expr.walk(&mut |expr| needs.note(program, expr));
        needs
    }

    fn of_attribute(program: &Program, id: AttributeId) -> Self {
        let mut needs = match &program[id].kind {
            AttributeKind::Derived(value) => Needs::of_expr(program, value),
            AttributeKind::Inverse { attribute, .. } => Needs { attributes: vec![*attribute], ..Needs::default() },
            AttributeKind::Explicit { .. } => Needs::default(),
        };
        for bound in program.bounds_in(program[id].ty) {
            program[bound].expr.walk(&mut |expr| needs.note(program, expr));
        }
        needs.items.extend(program.named_in(program[id].ty));
        needs.attributes.extend(Some(program[id].root).filter(|&root| root != id));
        needs
    }

    /// Without the attributes and rules of an entity, the members of a select, and the rules of a type.
    fn of_item(program: &Program, item: Item) -> Self {
        let mut needs = Needs::default();
        match item {
            Item::Entity(id) => needs.items.extend(program[id].supertypes.iter().copied().map(Item::Entity)),
            Item::Type(id) => {
                needs.items.extend(program[id].based_on.map(Item::Type));
                if let Underlying::Concrete(ty) = program[id].underlying {
                    needs.items.extend(program.named_in(ty));
                    program
                        .bounds_in(ty)
                        .into_iter()
                        .for_each(|it| program[it].expr.walk(&mut |it| needs.note(program, it)));
                }
            }
            _ => {
                program.walk(item, &mut |expr| needs.note(program, expr));
                needs.items.extend(program.used_by_code(item));
                needs.items.extend(program.types_in(item).into_iter().filter_map(|ty| program.named_in(ty)));
            }
        }
        needs
    }
}

impl Selection {
    /// All that is interfaced, less the imported algorithms and constants that nothing uses.
    pub fn whole(unit: &Unit) -> Self {
        let program = unit.program;
        let is_root = |&item: &Item| match item {
            Item::Entity(_) | Item::Type(_) => unit.is_interfaced(item),
            Item::Algorithm(id) if program[id].kind == AlgorithmKind::Rule => unit.is_interfaced(item),
            _ => program.head(item).schema == unit.schema,
        };
        let (mut items, mut pending) = (BTreeSet::new(), Vec::from_iter(unit.items.iter().copied().filter(is_root)));
        while let Some(item) = pending.pop() {
            if items.insert(item) {
                pending.extend(program.used_by_code(item));
                pending.extend(Needs::of_item(program, item).items);
            }
        }
        Selection { items, ..Selection::default() }
    }

    pub fn part(unit: &Unit, entities: &[EntityId]) -> Self {
        let mut selection = Selection::default();
        selection
            .require(unit, Needs { items: entities.iter().copied().map(Item::Entity).collect(), ..Needs::default() });
        let possible = selection.possible(unit);
        let program = unit.program;
        let mut settled = BTreeSet::new();
        // What is kept now brings types and algorithms, and no more entities.
        while let Some(item) = selection.items.difference(&settled).next().copied() {
            settled.insert(item);
            let mut needs = Needs::of_item(program, item).items;
            for rule in program.rules(item).iter().filter(|_| !matches!(item, Item::Algorithm(_))) {
                let of_rule = Needs::of_expr(program, &rule.condition);
                match selection.allows(program, &possible, &of_rule) {
                    true => needs.extend(of_rule.items),
                    false => _ = selection.lost_rules.insert(rule.span),
                }
            }
            match item {
                Item::Entity(id) => {
                    let kept = program[id].attributes.iter().filter(|id| !selection.lost.contains(id));
                    needs.extend(kept.flat_map(|&id| Needs::of_attribute(program, id).items));
                    let unique = program[id]
                        .unique
                        .iter()
                        .filter(|it| it.attributes.iter().any(|id| selection.lost.contains(id)));
                    selection.lost_rules.extend(unique.map(|it| it.span).collect::<Vec<_>>());
                    for rule in unit.algorithms().filter(|&rule| ranges_over(program, rule, id)) {
                        match possible.contains(&Item::Algorithm(rule)) {
                            true => needs.push(Item::Algorithm(rule)),
                            false if selection.lost_global_rules.contains(&rule) => {}
                            false => selection.lost_global_rules.push(rule),
                        }
                    }
                }
                Item::Type(id) => needs.extend(members(unit, id).filter(|it| possible.contains(it))),
                _ => {}
            }
            selection.items.extend(needs);
        }
        selection
    }

    /// Adds what an instance cannot do without: required attributes, and the derivations that hold a place.
    fn require(&mut self, unit: &Unit, mut pending: Needs) {
        let (program, mut seen) = (unit.program, HashSet::new());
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
                    let is_needed =
                        |id: &&AttributeId| !program[**id].is_optional() && program[program[**id].root].is_explicit();
                    pending.attributes.extend(program[id].attributes.iter().filter(is_needed));
                }
                Needs::of_item(program, item)
            } else {
                // A select must keep some member.
                let is_bare = |&id: &TypeId| {
                    let mut leaves =
                        unit.leaves(Type::Defined(id)).into_iter().filter_map(|ty| program.named_in(ty)).peekable();
                    self.items.contains(&Item::Type(id))
                        && leaves.peek().is_some()
                        && leaves.all(|it| matches!(it, Item::Entity(_)) && !self.items.contains(&it))
                };
                let Some(bare) = unit.types().find(is_bare) else { return };
                let leaves = unit.leaves(Type::Defined(bare)).into_iter().filter_map(|ty| program.named_in(ty));
                Needs { items: leaves.collect(), ..Needs::default() }
            };
            pending.items.extend(needs.items);
            pending.attributes.extend(needs.attributes);
        }
    }

    /// The declarations that can be had without more entities. Notes the attributes that cannot.
    fn possible(&mut self, unit: &Unit) -> BTreeSet<Item> {
        let program = unit.program;
        let mut possible = unit.items.clone();
        possible.retain(|item| !matches!(item, Item::Entity(_)) || self.items.contains(item));
        loop {
            let is_possible = |item: Item| match item {
                _ if self.items.contains(&item) => true,
                Item::Type(id) if matches!(program[id].underlying, Underlying::Select(_)) => {
                    members(unit, id).any(|it| possible.contains(&it))
                }
                _ => self.allows(program, &possible, &Needs::of_item(program, item)),
            };
            let fewer: BTreeSet<_> = possible.iter().copied().filter(|&item| is_possible(item)).collect();
            let kept = unit
                .entities()
                .filter(|&id| self.items.contains(&Item::Entity(id)))
                .flat_map(|id| &program[id].attributes);
            let fails = |&id: &AttributeId| {
                !self.lost.contains(&id) && !self.allows(program, &fewer, &Needs::of_attribute(program, id))
            };
            let lost: Vec<_> = kept.copied().filter(fails).collect();
            if lost.is_empty() && fewer.len() == possible.len() {
                return possible;
            }
            self.lost.extend(lost);
            possible = fewer;
        }
    }

    fn allows(&self, program: &Program, possible: &BTreeSet<Item>, needs: &Needs) -> bool {
        let is_kept =
            |id: &AttributeId| self.items.contains(&Item::Entity(program[*id].entity)) && !self.lost.contains(id);
        let is_named = |name: &String| {
            AttributeId::all(program).any(|id| program[id].name.eq_ignore_ascii_case(name) && is_kept(&id))
        };
        needs.items.iter().all(|it| possible.contains(it))
            && needs.attributes.iter().all(is_kept)
            && needs.names.iter().all(is_named)
    }
}

fn members<'a>(unit: &'a Unit, select: TypeId) -> impl Iterator<Item = Item> + 'a {
    unit.choices(select).into_iter().filter_map(|ty| unit.program.named_in(ty))
}

fn ranges_over(program: &Program, rule: AlgorithmId, entity: EntityId) -> bool {
    let mut locals = program[rule].locals.iter().map(|&(id, _)| &program[id]);
    locals.any(|it| it.kind == VariableKind::Population && program.named_in(it.ty) == Some(Item::Entity(entity)))
}
