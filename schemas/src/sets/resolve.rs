//! Holds the templates against a schema, and decides their types and names in Rust.

use express_parser::ir::{EntityId, Item, Type, Unit};

use super::names;
use super::template::{Enumeration, Kind, MemberTemplate, Note, SetTemplate, Usage};

#[derive(Default)]
pub(super) struct Resolved {
    pub sets: Vec<Set>,
    pub enums: Vec<Enum>,
}

pub(super) struct Set {
    /// Its members have moved to the field of that name.
    pub template: SetTemplate,
    pub module: String,
    pub applicability: Vec<Applicability>,
    /// The entities that it applies to.
    pub listed: Vec<EntityId>,
    /// The names of those, and of the occurrences that have it through their type. None is a subtype of another.
    pub things: Vec<String>,
    pub members: Vec<Member>,
}

pub(super) struct Applicability {
    pub entity: String,
    pub predefined_type: Option<String>,
}

pub(super) struct Member {
    /// Its types are spelt as the schema has them, and are `None` if that lacks them. Its parts have moved.
    pub template: MemberTemplate,
    /// The name of its constant, or of its module if it is complex.
    pub rust_name: String,
    pub form: Form,
    pub parts: Vec<Member>,
}

/// The type of a member in Rust. A string is the Rust type of a value.
pub(super) enum Form {
    Single(String),
    /// The enum is at this position in [`Resolved::enums`].
    Enumerated(usize),
    List(String),
    Bounded(String),
    Table(String, String),
    /// The entity is `None` if it is not known.
    Reference(Option<String>),
    Complex,
}

pub(super) struct Enum {
    pub enumeration: Enumeration,
    pub name: String,
    pub variants: Vec<String>,
}

/// The Rust type of a value whose type is not known.
const ANY_VALUE: &str = "OwnedValue";

pub(super) fn resolve(templates: Vec<SetTemplate>, unit: &Unit, notes: &mut Vec<Note>) -> Resolved {
    let values = unit.find("IfcValue").into_iter().flat_map(|select| match select {
        Item::Type(id) => unit.leaves(Type::Defined(id)),
        _ => Vec::new(),
    });
    let mut resolver = Resolver { unit, values: values.collect(), enumerations: Vec::new(), notes };
    let mut sets: Vec<_> = templates.into_iter().map(|template| resolver.set(template)).collect();

    // Modules and enums share a scope, and in a script without capitals their names can be the same.
    let modules = sets.iter().map(|set| names::module(&set.template.name));
    let enum_names = resolver.enumerations.iter().map(|enumeration| names::enumeration(&enumeration.name));
    let mut rust_names = names::in_one_scope(modules.chain(enum_names)).into_iter();
    for (set, name) in sets.iter_mut().zip(&mut rust_names) {
        set.module = name;
    }
    let enums = resolver.enumerations.into_iter().zip(rust_names).map(|(enumeration, name)| {
        let variants = names::in_one_scope(enumeration.items.iter().map(|item| names::variant(item)));
        Enum { enumeration, name, variants }
    });
    Resolved { sets, enums: enums.collect() }
}

struct Resolver<'a> {
    unit: &'a Unit<'a>,
    /// The types that a property's value can have.
    values: Vec<Type>,
    /// A file repeats an enumeration at each use. These are the distinct ones.
    enumerations: Vec<Enumeration>,
    notes: &'a mut Vec<Note>,
}

impl Resolver<'_> {
    fn set(&mut self, mut template: SetTemplate) -> Set {
        let mut applicability: Vec<_> = template.applicable.iter().map(|entry| self.applicability(entry)).collect();
        for Applicability { entity, .. } in &applicability {
            if self.entity(entity).is_none() {
                let message = format!("`{}` is for {entity}, which these bindings lack", template.name);
                self.notes.push(Note { line: template.line, message });
            }
        }
        if template.usage != Usage::Occurrences {
            self.add_implied_types(&mut applicability);
        }
        let mut listed: Vec<_> = applicability.iter().filter_map(|it| self.entity(&it.entity)).collect();
        if applicability.is_empty() {
            listed.extend(self.entity("IfcObjectDefinition"));
        }
        let mut readers = listed.clone();
        readers.extend(listed.iter().filter_map(|&id| self.occurrence_of(id)));
        let mut things = Vec::new();
        for &id in &readers {
            let name = self.unit.name(Item::Entity(id)).to_owned();
            let has_listed_supertype = readers.iter().any(|&other| other != id && self.unit.program.is_a(id, other));
            if !has_listed_supertype && !things.contains(&name) {
                things.push(name);
            }
        }
        let members = self.members(std::mem::take(&mut template.members));
        Set { template, module: String::new(), applicability, listed, things, members }
    }

    /// The entity of the occurrences of a type. In IFC2X3, most types share that of their supertype.
    fn occurrence_of(&self, ty: EntityId) -> Option<EntityId> {
        let program = self.unit.program;
        let object = self.entity("IfcObject")?;
        let mut supertypes = std::iter::successors(Some(ty), |&id| program[id].supertypes.first().copied());
        supertypes.find_map(|id| {
            let name = self.unit.name(Item::Entity(id));
            let stem = name.strip_suffix("Type").or(name.strip_suffix("Style"))?;
            self.entity(stem).filter(|&occurrence| program.is_a(occurrence, object))
        })
    }

    fn applicability(&self, entry: &str) -> Applicability {
        let (entity, suffix) = match entry.split_once('/').map(|(before, after)| (before.trim(), after.trim())) {
            Some((schema, entity)) if self.entity(schema).is_none() && self.entity(entity).is_some() => (entity, None),
            Some((entity, suffix)) => (entity, Some(suffix).filter(|it| !it.is_empty())),
            None => (entry, None),
        };
        let spelt = self.entity(entity).map_or(entity, |id| self.unit.name(Item::Entity(id)));
        Applicability { entity: spelt.to_owned(), predefined_type: suffix.map(str::to_owned) }
    }

    /// A set that a type may hand down to its occurrences applies to that type, whether the template names it or not.
    fn add_implied_types(&self, applicability: &mut Vec<Applicability>) {
        let type_object = self.entity("IfcTypeObject");
        let is_type = |&id: &EntityId| type_object.is_some_and(|supertype| self.unit.program.is_a(id, supertype));
        for position in 0..applicability.len() {
            for ending in ["Type", "Style"] {
                let entity = format!("{}{ending}", applicability[position].entity);
                let predefined_type = applicability[position].predefined_type.clone();
                let is_listed =
                    applicability.iter().any(|it| it.entity == entity && it.predefined_type == predefined_type);
                if !is_listed && self.entity(&entity).filter(is_type).is_some() {
                    applicability.push(Applicability { entity, predefined_type });
                }
            }
        }
    }

    fn members(&mut self, templates: Vec<MemberTemplate>) -> Vec<Member> {
        let rust_name = |it: &MemberTemplate| match it.kind {
            Kind::Complex => names::module(&it.name),
            _ => names::constant(&it.name),
        };
        let rust_names = names::in_one_scope(templates.iter().map(rust_name));
        let plain_names: Vec<_> = templates.iter().map(rust_name).collect();
        let mut members = Vec::new();
        for ((mut template, rust_name), plain) in templates.into_iter().zip(rust_names).zip(&plain_names) {
            if rust_name != *plain && plain_names.iter().filter(|other| *other == plain).count() > 1 {
                let message = format!("`{}` is called {rust_name}, since another member is {plain}", template.name);
                self.notes.push(Note { line: template.line, message });
            }
            let form = self.form(&mut template);
            let parts = self.members(std::mem::take(&mut template.parts));
            members.push(Member { template, rust_name, form, parts });
        }
        members
    }

    /// The member's type in Rust. It also gives the template's types the schema's spelling.
    fn form(&mut self, template: &mut MemberTemplate) -> Form {
        let stated_second = template.second_type.take();
        match template.kind {
            Kind::Complex => return Form::Complex,
            Kind::Reference => {
                let entity = template.first_type.take().and_then(|name| self.referenced_entity(template, &name));
                template.first_type.clone_from(&entity);
                return Form::Reference(entity);
            }
            _ => {}
        }
        let (name, first) = self.value_type(template, template.first_type.as_deref());
        template.first_type = name;
        match (template.kind, &template.enumeration) {
            (Kind::Enumerated, Some(enumeration)) if first == "String" && !enumeration.items.is_empty() => {
                Form::Enumerated(self.position_of(enumeration, &template.name))
            }
            (Kind::Enumerated, _) => {
                let message = format!("`{}` has no items that are texts, so it is a list of any values", template.name);
                self.notes.push(Note { line: template.line, message });
                Form::List(first)
            }
            (Kind::List, _) => Form::List(first),
            (Kind::Bounded, _) => Form::Bounded(first),
            (Kind::Table, _) => {
                let (name, second) = self.value_type(template, stated_second.as_deref());
                template.second_type = name;
                Form::Table(first, second)
            }
            _ => Form::Single(first),
        }
    }

    fn referenced_entity(&mut self, template: &MemberTemplate, name: &str) -> Option<String> {
        let entity = self.entity(name).map(|id| self.unit.name(Item::Entity(id)).to_owned());
        if entity.is_none() {
            let message =
                format!("`{}` refers to {name}, which these bindings lack; it takes any instance", template.name);
            self.notes.push(Note { line: template.line, message });
        }
        entity
    }

    /// The schema's spelling of a type, if a property can have that, and its type in Rust.
    fn value_type(&mut self, template: &MemberTemplate, stated: Option<&str>) -> (Option<String>, String) {
        let Some(stated) = stated.filter(|name| !name.eq_ignore_ascii_case("IfcValue")) else {
            return (None, ANY_VALUE.to_owned());
        };
        match self.unit.find(stated) {
            Some(item @ Item::Type(id)) if self.values.contains(&Type::Defined(id)) => {
                (Some(self.unit.name(item).to_owned()), self.rust_type(Type::Defined(id)))
            }
            _ => {
                let message = format!("`{}` has the type {stated}, which is no IfcValue; it takes any", template.name);
                self.notes.push(Note { line: template.line, message });
                (None, ANY_VALUE.to_owned())
            }
        }
    }

    fn rust_type(&self, ty: Type) -> String {
        let program = self.unit.program;
        match program.base(ty) {
            Type::Boolean => "bool".to_owned(),
            Type::Logical => "Logical".to_owned(),
            Type::Integer => "i64".to_owned(),
            Type::Real(_) | Type::Number => "f64".to_owned(),
            Type::String(_) => "String".to_owned(),
            Type::Binary(_) => "Binary".to_owned(),
            Type::Aggregate(id) => format!("Vec<{}>", self.rust_type(program[id].element)),
            _ => ANY_VALUE.to_owned(),
        }
    }

    /// One without a name takes that of its member.
    fn position_of(&mut self, enumeration: &Enumeration, member: &str) -> usize {
        let name = if enumeration.name.is_empty() { member } else { &enumeration.name };
        let enumeration = Enumeration { name: name.to_owned(), items: enumeration.items.clone() };
        self.enumerations.iter().position(|known| *known == enumeration).unwrap_or_else(|| {
            self.enumerations.push(enumeration);
            self.enumerations.len() - 1
        })
    }

    fn entity(&self, name: &str) -> Option<EntityId> {
        if let Some(Item::Entity(id)) = self.unit.find(name) { Some(id) } else { None }
    }
}
