//! One schema with everything that it interfaces, explicitly or implicitly (clause 11).

use std::collections::BTreeSet;

use express_support::suggestion::missing;
use rustc_hash::{FxHashMap, FxHashSet};

use super::interfaced::{Reach, closure};
use super::*;

/// What a back end works on: the long form of one schema.
pub struct Unit<'a> {
    pub program: &'a Program,
    pub schema: SchemaId,
    /// The schema and all that it imports from, at any remove.
    pub schemas: BTreeSet<SchemaId>,
    /// In declaration order: entities, types, algorithms, constants.
    pub items: BTreeSet<Item>,
    /// Those of them that are in the schema by clause 11. The others are only members of its selects.
    interfaced: BTreeSet<Item>,
    brought_by_members: FxHashSet<Item>,
    visible: FxHashMap<Item, &'a str>,
    /// Entities and types by lower-case name.
    by_name: FxHashMap<String, Item>,
    abstract_by_constraint: FxHashSet<EntityId>,
}

impl<'a> Unit<'a> {
    /// The schema with this name, or by default the last one read.
    pub fn select(program: &'a Program, name: Option<&str>) -> Result<Self, String> {
        let wanted = |&id: &SchemaId| name.is_none_or(|name| program[id].name.eq_ignore_ascii_case(name));
        match (SchemaId::all(program).filter(wanted).last(), name) {
            (Some(schema), _) => Ok(Self::new(program, schema)),
            (None, None) => Err("no schema was given".to_owned()),
            (None, Some(name)) => {
                Err(missing("schema", name, program.schemas.iter().map(|schema| schema.name.as_str())))
            }
        }
    }

    fn new(program: &'a Program, schema: SchemaId) -> Self {
        let (mut schemas, mut pending) = (BTreeSet::new(), vec![schema]);
        while let Some(id) = pending.pop() {
            if schemas.insert(id) {
                pending.extend(&program[id].imports);
            }
        }
        let visible: FxHashMap<_, _> =
            program[schema].visible.iter().rev().map(|&(item, name)| (item, program.text(name))).collect();
        let reached = |reach| closure(program, &schemas, visible.keys().copied(), reach);
        let mut items = reached(Reach::Named);
        let interfaced = if schemas.len() > 1 { reached(Reach::Standard) } else { items.clone() };
        let brought_by_members: FxHashSet<_> = interfaced.iter().copied().filter(|&item| items.insert(item)).collect();
        let mut unit = Unit {
            program,
            schema,
            schemas,
            items,
            visible,
            interfaced,
            brought_by_members,
            by_name: FxHashMap::default(),
            abstract_by_constraint: FxHashSet::default(),
        };
        unit.abstract_by_constraint = unit.constraints().filter(|it| it.is_abstract).map(|it| it.entity).collect();
        for item in unit.items.iter().copied().filter(|item| matches!(item, Item::Entity(_) | Item::Type(_))) {
            let key = unit.name(item).to_ascii_lowercase();
            if unit.by_name.get(&key).is_none_or(|&other| unit.is_visible(item) || unit.rank(item) < unit.rank(other)) {
                unit.by_name.insert(key, item);
            }
        }
        unit
    }

    pub fn schema_name(&self) -> &'a str {
        &self.program[self.schema].name
    }

    /// The name of `item` in this schema, which `AS` may have changed.
    pub fn name(&self, item: Item) -> &'a str {
        self.visible.get(&item).copied().unwrap_or(&self.program.head(item).name)
    }

    /// An implicitly imported declaration that loses its name to another goes by `schema_name` in files.
    pub fn name_in_files(&self, item: Item) -> String {
        match self.name(item) {
            name if self.find(name) == Some(item) => name.to_owned(),
            name => format!("{}_{name}", self.program[self.program.head(item).schema].name),
        }
    }

    /// The schemas that it uses whole, at any remove. Their files are its files too.
    pub fn extended_schemas(&self) -> impl Iterator<Item = SchemaId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![self.schema]);
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(&self.program[id].extends);
            }
        }
        found.into_iter().filter(|&id| id != self.schema)
    }

    /// Whether the schema can name `item`.
    pub fn is_visible(&self, item: Item) -> bool {
        self.visible.contains_key(&item)
    }

    /// Of two declarations with one name, that with the lower rank keeps it.
    pub fn rank(&self, item: Item) -> u8 {
        u8::from(!self.is_visible(item)) + u8::from(self.brought_by_members.contains(&item))
    }

    pub fn is_interfaced(&self, item: Item) -> bool {
        self.interfaced.contains(&item)
    }

    /// Whether an instance may exist without a user: the schema declares or USEs the entity (11.2).
    pub fn is_independent(&self, entity: EntityId) -> bool {
        let item = Item::Entity(entity);
        self.is_visible(item) && self.program[self.schema].referenced.binary_search(&item).is_err()
    }

    pub fn contains(&self, item: Item) -> bool {
        self.items.contains(&item)
    }

    /// The entity or type with this name, in any letter case.
    pub fn find(&self, name: &str) -> Option<Item> {
        self.by_name.get(&name.to_ascii_lowercase()).copied()
    }

    /// The entity with this name, or a message that says what is close.
    pub fn find_entity(&self, name: &str) -> Result<EntityId, String> {
        match self.find(name) {
            Some(Item::Entity(id)) => Ok(id),
            _ => Err(missing("entity", name, self.entities().map(|id| self.name(Item::Entity(id))))),
        }
    }

    pub fn entities(&self) -> impl Iterator<Item = EntityId> {
        self.items.iter().filter_map(|&item| if let Item::Entity(id) = item { Some(id) } else { None })
    }

    pub fn types(&self) -> impl Iterator<Item = TypeId> {
        self.items.iter().filter_map(|&item| if let Item::Type(id) = item { Some(id) } else { None })
    }

    pub fn algorithms(&self) -> impl Iterator<Item = AlgorithmId> {
        self.items.iter().filter_map(|&item| if let Item::Algorithm(id) = item { Some(id) } else { None })
    }

    pub fn constraints(&self) -> impl Iterator<Item = &'a SubtypeConstraint> {
        self.program
            .constraints
            .iter()
            .filter(|it| self.schemas.contains(&it.schema) && self.contains(Item::Entity(it.entity)))
    }

    pub fn is_abstract(&self, entity: EntityId) -> bool {
        self.program[entity].is_abstract || self.abstract_by_constraint.contains(&entity)
    }

    fn family(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        self.program.family(ty).into_iter().filter(|&id| self.contains(Item::Type(id)))
    }

    /// The items of an enumeration, with those of its base and of its extensions in this schema.
    pub fn enumeration_items(&self, ty: TypeId) -> Vec<&'a (String, Span)> {
        self.program.items_of(self.family(ty))
    }

    /// The direct members of a select, with those of its base and of its extensions in this schema.
    pub fn choices(&self, ty: TypeId) -> Vec<Type> {
        let mut choices = self.program.choices_of(self.family(ty));
        choices.retain(|&it| self.program.named_in(it).is_none_or(|item| self.contains(item)));
        choices
    }

    /// The types that a defined type is made of in this schema. A select may list others, which are not imported.
    pub fn parts_of(&self, ty: TypeId) -> Vec<Type> {
        match self.program[ty].underlying {
            Underlying::Concrete(underlying) => vec![underlying],
            Underlying::Select(_) => self.choices(ty),
            Underlying::Enumeration(_) => Vec::new(),
        }
    }

    /// What a value of `ty` can be, with nested selects opened.
    pub fn leaves(&self, ty: Type) -> Vec<Type> {
        self.program.leaves(ty, &|select| self.choices(select))
    }
}
