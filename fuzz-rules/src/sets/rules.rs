//! The declarations of a world, with rules that speak of what a schema may not import.

use fastrand::Rng;

use super::world::{FIXED_TYPES, Named, World};
use super::{Declaration, Kind, pick};

pub(super) fn declarations(world: &World, rng: &mut Rng) -> Vec<Declaration> {
    let mut writer = Writer { world, rng, declarations: Vec::new() };
    writer.add("limit", Kind::Constant, "{limit} : INTEGER := 1;".to_owned());
    for (name, definition) in FIXED_TYPES {
        writer.add(name, Kind::EntityOrType, format!("TYPE {{{name}}} = {definition}; END_TYPE;"));
    }
    for number in 0..world.selects.len() {
        writer.select(number);
    }
    for number in 0..world.entities.len() {
        writer.entity(number);
        writer.subtype_constraint(number);
        writer.global_rule(number);
    }
    writer.declarations
}

struct Writer<'a> {
    world: &'a World,
    rng: &'a mut Rng,
    declarations: Vec<Declaration>,
}

impl Writer<'_> {
    fn add(&mut self, name: &str, kind: Kind, text: String) {
        self.declarations.push(Declaration { name: name.to_owned(), kind, text });
    }

    fn select(&mut self, number: usize) {
        let select = &self.world.selects[number];
        let extensible = if select.is_extensible { "EXTENSIBLE " } else { "" };
        let base = select.based_on.map_or(String::new(), |base| format!("BASED_ON {{s{base}}} WITH "));
        let members = listed(select.members.iter().copied());
        let rule = match self.rng.u8(..3) {
            0 => format!("\nWHERE chosen : {};", self.condition("SELF", Named::Select(number))),
            _ => String::new(),
        };
        let text = format!("TYPE {{s{number}}} = {extensible}SELECT {base}({members});{rule} END_TYPE;");
        self.add(&format!("s{number}"), Kind::EntityOrType, text);
    }

    fn entity(&mut self, number: usize) {
        let entity = &self.world.entities[number];
        let mut text = format!("ENTITY {{e{number}}}");
        if !entity.supertypes.is_empty() {
            text += &format!(" SUBTYPE OF ({})", listed(entity.supertypes.iter().copied().map(Named::Entity)));
        }
        text += &format!(";\n  n{number} : INTEGER;\n  r{number} : OPTIONAL {{{}}};\n", entity.refers_to.name());
        if entity.has_common {
            text += "  common : INTEGER;\n";
        }
        let mut conditions = vec![self.condition(&format!("r{number}"), entity.refers_to), self.on_itself(number)];
        if let Some(above) = entity.supertypes.first().filter(|_| self.rng.u8(..4) == 0) {
            text += &format!("  SELF\\{{e{above}}}.n{above} RENAMED m{number} : INTEGER;\n");
            conditions.push(format!("m{number} > 0"));
        }
        if self.rng.bool() {
            let value = self.condition(&format!("r{number}"), entity.refers_to);
            text += &format!("DERIVE\n  d{number} : LOGICAL := {value};\n");
            conditions.push(format!("NOT d{number}"));
        }
        let refers_here =
            |other: &usize| self.world.leaves(self.world.entities[*other].refers_to).contains(&Named::Entity(number));
        if let Some(other) = (0..self.world.entities.len()).find(refers_here).filter(|_| self.rng.u8(..3) == 0) {
            text += &format!("INVERSE\n  i{number} : SET [0:1] OF {{e{other}}} FOR r{other};\n");
        }
        text += "WHERE\n";
        for (position, condition) in conditions.iter().enumerate() {
            text += &format!("  w{position} : {condition};\n");
        }
        self.add(&format!("e{number}"), Kind::EntityOrType, text + "END_ENTITY;");
    }

    fn subtype_constraint(&mut self, number: usize) {
        let subtypes = self.world.subtypes(number);
        let all = listed(subtypes.iter().copied().map(Named::Entity));
        let body = match (self.rng.u8(..6), &subtypes[..]) {
            (0, [_, _, ..]) => format!("ONEOF({all});"),
            (1, [one, other, ..]) => format!("{{e{one}}} AND {{e{other}}};"),
            (2, [one, other, third, ..]) => format!("ONEOF({{e{one}}}, {{e{other}}}) AND {{e{third}}};"),
            (3, [_, ..]) => format!("TOTAL_OVER ({all});"),
            (4, [_, ..]) => "ABSTRACT SUPERTYPE;".to_owned(),
            _ => return,
        };
        let text = format!("SUBTYPE_CONSTRAINT c{number} FOR {{e{number}}}; {body} END_SUBTYPE_CONSTRAINT;");
        self.add(&format!("c{number}"), Kind::Constraint, text);
    }

    fn global_rule(&mut self, number: usize) {
        if self.rng.u8(..4) == 0 {
            let condition = self.condition("each", Named::Entity(number));
            let count = format!("SIZEOF(QUERY(each <* {{e{number}}} | {condition}))");
            let text = format!("RULE g{number} FOR ({{e{number}}});\nWHERE even : NOT ODD({count});\nEND_RULE;");
            self.add(&format!("g{number}"), Kind::Constraint, text);
        }
    }

    fn on_itself(&mut self, number: usize) -> String {
        let other = self.rng.usize(..self.world.entities.len());
        match self.rng.u8(..4) {
            0 => format!("SIZEOF(USEDIN(SELF, <e{other}> + '.R{other}')) = 0"),
            1 => format!("n{number} >= {{limit}}"),
            _ => self.condition("SELF", Named::Entity(number)),
        }
    }

    /// A condition on `value`, which is of the type `ty`.
    fn condition(&mut self, value: &str, ty: Named) -> String {
        let leaf = *pick(self.rng, &self.world.leaves(ty));
        let own = leaf.without_extension().name();
        let stranger = Named::any(self.rng, self.world.selects.len()).without_extension().name();
        let condition = match (self.rng.u8(..8), leaf) {
            (0, _) => format!("<{stranger}> IN TYPEOF({value})"),
            // Two names of one type count twice, and a long form has only one.
            (1, _) if own != stranger => format!("SIZEOF([<{own}>, <{stranger}>] * TYPEOF({value})) = 1"),
            (2, _) => self.call(value, ty),
            (_, Named::Entity(entity)) => self.on_instance(value, entity),
            (_, Named::Fixed("amount")) => format!("NOT (<amount> IN TYPEOF({value})) OR ({value} > 1.5)"),
            (_, Named::Fixed("row")) => format!("(<row> IN TYPEOF({value})) AND ({value}[1] > 1.5)"),
            (_, Named::Fixed("label")) => format!("(<label> IN TYPEOF({value})) AND (LENGTH({value}) > 1)"),
            (3 | 4, _) if leaf == ty => format!("{value} = low"),
            (_, other) => format!("{value} <> {{{}}}.low", other.name()),
        };
        if self.rng.bool() { condition } else { format!("NOT ({condition})") }
    }

    fn on_instance(&mut self, value: &str, entity: usize) -> String {
        let relative = *pick(self.rng, &self.world.relatives(entity));
        let related = &self.world.entities[relative];
        match self.rng.u8(..6) {
            0 => format!("{value}.n{relative} > 0"),
            1 => format!("NVL({value}\\{{e{relative}}}.n{relative}, 0) > 0"),
            2 => format!("NOT (<e{relative}> IN TYPEOF({value})) OR ({value}.n{relative} > 0)"),
            3 if related.has_common => format!("NVL({value}.common, 0) > 0"),
            4 => self.condition(&format!("{value}.r{relative}"), related.refers_to),
            _ => format!("EXISTS({value}.r{relative})"),
        }
    }

    /// Declares a function that tests its parameter, and calls it.
    fn call(&mut self, value: &str, ty: Named) -> String {
        let entities: Vec<_> = self.world.leaves(ty).into_iter().filter(|it| matches!(it, Named::Entity(_))).collect();
        let reading = match (self.rng.choice(entities), self.rng.u8(..2)) {
            (Some(Named::Entity(entity)), 0) => {
                let relative = pick(self.rng, &self.world.relatives(entity)).to_owned();
                format!("ALIAS own FOR given.n{relative}; IF own = 2 THEN RETURN (UNKNOWN); END_IF; END_ALIAS;")
            }
            _ => ";".to_owned(),
        };
        let condition = self.condition("given", ty);
        let name = format!("f{}", self.declarations.len());
        let text = format!(
            "FUNCTION {{{name}}} (given : {{{}}}) : LOGICAL;\n  {reading}\n  RETURN ({condition});\nEND_FUNCTION;",
            ty.name()
        );
        self.add(&name, Kind::Function, text);
        format!("{{{name}}}({value})")
    }
}

fn listed(names: impl Iterator<Item = Named>) -> String {
    names.map(|named| format!("{{{}}}", named.name())).collect::<Vec<_>>().join(", ")
}
