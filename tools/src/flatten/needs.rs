//! What a declaration, an attribute or a rule cannot be printed without.

use express_parser::ir::*;

#[derive(Default)]
pub(super) struct Needs {
    pub items: Vec<Item>,
    pub attributes: Vec<AttributeId>,
    /// The names of attributes whose entity is known only when the code runs.
    pub attribute_names: Vec<String>,
    /// It has code with an excused error, and what that needs is not known.
    pub is_faulty: bool,
}

impl Needs {
    pub fn of_expr(program: &Program, expr: &Expr) -> Self {
        let mut needs = Needs::default();
        expr.walk(&mut |expr| needs.add_node(program, expr));
        needs
    }

    pub fn of_attribute(program: &Program, id: AttributeId) -> Self {
        let attribute = &program[id];
        let mut needs = match &attribute.kind {
            AttributeKind::Derived(value) => Needs::of_expr(program, value),
            AttributeKind::Inverse { attribute, .. } => Needs { attributes: vec![*attribute], ..Needs::default() },
            AttributeKind::Explicit { .. } => Needs::default(),
        };
        needs.add_bounds(program, attribute.ty);
        needs.add_named_type(program, attribute.ty);
        if attribute.root != id {
            needs.attributes.push(attribute.root);
        }
        needs
    }

    /// This does not count what may be left out: an entity's attributes and rules, a select's members, and a type's
    /// rules.
    pub fn of_item(program: &Program, item: Item) -> Self {
        let mut needs = Needs::default();
        match item {
            Item::Entity(id) => needs.items.extend(program[id].supertypes.iter().copied().map(Item::Entity)),
            Item::Type(id) => {
                if let Some(base) = program[id].based_on {
                    needs.items.push(Item::Type(base));
                }
                if let Underlying::Concrete(ty) = program[id].underlying {
                    needs.add_named_type(program, ty);
                    needs.add_bounds(program, ty);
                }
            }
            Item::Constant(_) | Item::Algorithm(_) => {
                program.walk(item, &mut |expr| needs.add_node(program, expr));
                needs.items.extend(program.used_by_code(item));
                needs.items.extend(program.mentioned_by_code(item));
                for ty in program.types_in(item) {
                    needs.add_named_type(program, ty);
                }
            }
        }
        needs
    }

    fn add_named_type(&mut self, program: &Program, ty: Type) {
        if let Some(item) = program.named_in(ty) {
            self.items.push(item);
        }
    }

    fn add_bounds(&mut self, program: &Program, ty: Type) {
        for bound in program.bounds_in(ty) {
            program[bound].expr.walk(&mut |expr| self.add_node(program, expr));
        }
    }

    /// Adds what one node of an expression needs, without its operands.
    fn add_node(&mut self, program: &Program, expr: &Expr) {
        match &expr.kind {
            ExprKind::Faulty => self.is_faulty = true,
            ExprKind::Constant(id) => self.items.push(Item::Constant(*id)),
            ExprKind::Item(id, _) => self.items.push(Item::Type(*id)),
            ExprKind::Population(id) | ExprKind::Group(_, id) => self.items.push(Item::Entity(*id)),
            ExprKind::Call(id, _) => self.items.push(Item::Algorithm(*id)),
            ExprKind::Construct(parts) => {
                for (entity, _) in parts {
                    self.items.push(Item::Entity(*entity));
                    self.attributes.extend(program.own_slots(*entity));
                }
            }
            ExprKind::Attribute(_, Access::Attribute(id)) => self.attributes.push(*id),
            ExprKind::Attribute(_, Access::Named(name)) => self.attribute_names.push(name.to_string()),
            ExprKind::UsedIn(_, entity, id) => {
                self.items.push(Item::Entity(*entity));
                self.attributes.push(*id);
            }
            _ => {}
        }
    }
}
