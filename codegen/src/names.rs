//! EXPRESS names to Rust names: case, reserved words and collisions. Generated names are API, so these rules stay.

use express_parser::ir::*;
use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};
use rustc_hash::{FxHashMap, FxHashSet};

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "crate", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match",
    "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super", "trait",
    "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// The names that generated code or its users need for themselves: the prelude's, and the runtime's.
#[rustfmt::skip]
const RESERVED_TYPES: &[&str] = &[
    "AsMut", "AsRef", "Attribute", "AttributeError", "Binary", "Box", "Clone", "Copy", "Debug", "Default", "Drop", "Eq",
    "Err", "Extend", "Fn", "FnMut", "FnOnce", "From", "FromIterator", "Future", "Hash", "Id", "Instance", "InstanceId",
    "Integer", "Into", "IntoIterator", "Iterator", "Logical", "Model", "None", "Ok", "Operand", "Option", "Ord",
    "OwnedValue", "PartialEq", "PartialOrd", "Real", "Result", "SCHEMA", "Schema", "Send", "Sized", "Some", "Step",
    "String", "Sync", "ToOwned", "ToString", "TryFrom", "TryInto", "Unpin", "UntypedModel", "Value", "Vec",
];

/// Methods that every view has. A trait's method would win over an accessor inherited through `Deref`.
#[rustfmt::skip]
const RESERVED_MEMBERS: &[&str] = &[
    "as_instance", "clone", "clone_from", "clone_into", "downcast", "into", "to_id", "to_operand",
    "to_owned", "try_into", "upcast",
];

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The name of a type. One that is already in Rust's style, such as `IfcSIUnit`, stays as it is.
pub(crate) fn camel(name: &str) -> String {
    let is_camel = name.starts_with(|first: char| first.is_ascii_uppercase())
        && !name.contains('_')
        && name.contains(|it: char| it.is_ascii_lowercase());
    if is_camel { name.to_owned() } else { name.to_upper_camel_case() }
}

/// The name of a function, field or module. A capital after a digit stays with it if it starts no word of its own, so
/// that `IfcAxis2Placement3D` ends in `placement3d`.
pub fn snake(name: &str) -> String {
    let bytes = name.as_bytes();
    let is_mixed_case = bytes.iter().any(u8::is_ascii_lowercase);
    let mut joined = String::with_capacity(name.len());
    for (at, character) in name.char_indices() {
        let follows_digit = at > 0 && bytes[at - 1].is_ascii_digit();
        let starts_word = bytes.get(at + 1).is_some_and(u8::is_ascii_lowercase);
        let stays_with_digit = is_mixed_case && follows_digit && !starts_word;
        joined.push(if stays_with_digit { character.to_ascii_lowercase() } else { character });
    }
    joined.to_snake_case()
}

/// A keyword or reserved name gains `_`.
pub(crate) fn escaped(mut name: String, reserved: &[&str]) -> String {
    if KEYWORDS.binary_search(&name.as_str()).is_ok() || reserved.binary_search(&name.as_str()).is_ok() {
        name.push('_');
    }
    name
}

/// Makes the names of one scope distinct. Of those that collide the first stays, and the others gain `_2`, `_3`...
pub fn distinct(wanted: impl IntoIterator<Item = String>, reserved: &[&str]) -> Vec<String> {
    let mut names: Vec<_> = wanted.into_iter().map(|name| escaped(name, reserved)).collect();
    let mut taken = FxHashSet::default();
    let mut repeats = Vec::new();
    for (at, name) in names.iter().enumerate() {
        if !taken.insert(name.clone()) {
            repeats.push(at);
        }
    }
    for at in repeats {
        let stem = names[at].trim_end_matches('_');
        let mut count = 2;
        while taken.contains(&format!("{stem}_{count}")) {
            count += 1;
        }
        names[at] = format!("{stem}_{count}");
        taken.insert(names[at].clone());
    }
    names
}

pub(crate) fn type_names(wanted: impl IntoIterator<Item = String>) -> Vec<String> {
    distinct(wanted, RESERVED_TYPES)
}

/// An attribute that an entity declares or inherits, with the name of its field and accessor there.
pub(crate) struct Member {
    pub attribute: AttributeId,
    pub name: String,
}

/// The Rust names of all that a schema declares.
pub(crate) struct Names {
    /// The names of the Rust types for entities and defined types.
    types: FxHashMap<Item, String>,
    /// The names in snake case: of the modules under `rules`, and of functions and constants.
    values: FxHashMap<Item, String>,
    members: FxHashMap<EntityId, Vec<Member>>,
    variants: FxHashMap<TypeId, Vec<String>>,
    /// The position of each enumeration item, by its name in lower case.
    positions: FxHashMap<(TypeId, String), usize>,
}

impl Names {
    pub fn new(unit: &Unit) -> Self {
        let program = unit.program;
        // The order of declarations must not decide who keeps a name.
        let mut items: Vec<_> = unit.items.iter().copied().collect();
        items
            .sort_by_cached_key(|&item| (unit.rank(item), unit.name(item).len(), unit.name(item).to_ascii_lowercase()));
        let scope = |wanted: &dyn Fn(Item) -> bool, case: fn(&str) -> String, reserved: &[&str]| {
            let members: Vec<_> = items.iter().copied().filter(|&item| wanted(item)).collect();
            let names = distinct(members.iter().map(|&item| case(unit.name(item))), reserved);
            members.into_iter().zip(names)
        };
        let is_type = |item| matches!(item, Item::Entity(_) | Item::Type(_));
        let is_rule = |item| matches!(item, Item::Algorithm(id) if program[id].kind == AlgorithmKind::Rule);
        let is_function = |item| matches!(item, Item::Algorithm(_)) && !is_rule(item);
        let types = scope(&is_type, camel, RESERVED_TYPES).collect();
        // The modules for rules, the functions and the constants each have a scope of their own.
        let mut values: FxHashMap<_, _> = scope(&|item| is_type(item) || is_rule(item), snake, &[]).collect();
        values.extend(scope(&is_function, snake, &[]));
        values.extend(scope(&|item| matches!(item, Item::Constant(_)), snake, &[]));

        let mut variants = FxHashMap::default();
        let mut positions = FxHashMap::default();
        for id in unit.types() {
            let items = unit.enumeration_items(id);
            variants.insert(id, distinct(items.iter().map(|(item, _)| item.to_upper_camel_case()), &["ALL"]));
            for (position, (item, _)) in items.into_iter().enumerate() {
                positions.insert((id, item.to_ascii_lowercase()), position);
            }
        }

        let attributes = unit.entities().flat_map(|id| &program[id].attributes);
        let snake_names = attributes.map(|&id| (id, snake(&program[id].name))).collect();
        let members = unit.entities().map(|id| (id, name_members(unit, id, &snake_names))).collect();
        Names { types, values, members, variants, positions }
    }

    pub fn of_type(&self, item: Item) -> &str {
        &self.types[&item]
    }

    pub fn entity(&self, id: EntityId) -> Ident {
        ident(self.of_type(Item::Entity(id)))
    }

    pub fn defined(&self, id: TypeId) -> Ident {
        ident(self.of_type(Item::Type(id)))
    }

    pub fn of_value(&self, item: Item) -> &str {
        &self.values[&item]
    }

    pub fn members(&self, entity: EntityId) -> &[Member] {
        &self.members[&entity]
    }

    /// The name of an attribute in the entity that declares it.
    pub fn attribute(&self, program: &Program, id: AttributeId) -> &str {
        let members = self.members(program[id].entity);
        let member = members.iter().find(|member| program[member.attribute].root == program[id].root);
        member.map_or("", |member| &member.name)
    }

    /// The variants of an enumeration, in the order of its items.
    pub fn variants(&self, id: TypeId) -> &[String] {
        &self.variants[&id]
    }

    /// The variant for an item, or `None` if the item is from an extension that the schema does not import.
    pub fn variant(&self, id: TypeId, item: &str) -> Option<&str> {
        self.positions.get(&(id, item.to_ascii_lowercase())).map(|&position| self.variants(id)[position].as_str())
    }

    /// The names of the functions for the rules of one declaration.
    pub fn rules(rules: &[DomainRule]) -> Vec<String> {
        distinct(rules.iter().map(|rule| snake(&rule.label)), &[])
    }
}

/// Names the members of an entity. Two inherited attributes of one name each gain the name of their entity.
fn name_members(unit: &Unit, entity: EntityId, snake_names: &FxHashMap<AttributeId, String>) -> Vec<Member> {
    let program = unit.program;
    let members = program.members(entity);
    let has_several_supertypes = program[entity].lineage.iter().any(|&id| program[id].supertypes.len() > 1);
    let mut wanted = Vec::new();
    for &id in &members {
        let is_namesake =
            |&other: &AttributeId| other != id && program[other].name.eq_ignore_ascii_case(&program[id].name);
        if has_several_supertypes && members.iter().any(is_namesake) {
            let owner = snake(unit.name(Item::Entity(program[id].entity)));
            wanted.push(format!("{owner}_{}", snake_names[&id]));
        } else {
            wanted.push(snake_names[&id].clone());
        }
    }
    let names = distinct(wanted, RESERVED_MEMBERS);
    members.into_iter().zip(names).map(|(attribute, name)| Member { attribute, name }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lists_are_sorted_for_searching() {
        assert!(KEYWORDS.is_sorted() && RESERVED_TYPES.is_sorted() && RESERVED_MEMBERS.is_sorted());
    }

    #[test]
    fn case_conversion() {
        assert_eq!(
            ["IfcAxis2Placement3D", "IfcSIUnit", "b_spline_curve", "POINT"].map(camel),
            ["IfcAxis2Placement3D", "IfcSIUnit", "BSplineCurve", "Point"]
        );
        assert_eq!(
            ["IfcAxis2Placement3D", "OrientationOf2DPlane", "IfcSIUnit", "WR1", "axis2_placement_3d", "UUpper"]
                .map(snake),
            ["ifc_axis2_placement3d", "orientation_of2d_plane", "ifc_si_unit", "wr1", "axis2_placement_3d", "u_upper"]
        );
    }

    #[test]
    fn a_suffix_never_takes_a_name_that_is_wanted() {
        assert_eq!(
            distinct(["a", "a", "a_2", "ref", "ref"].map(String::from), &[]),
            ["a", "a_3", "a_2", "ref_", "ref_2"]
        );
    }
}
