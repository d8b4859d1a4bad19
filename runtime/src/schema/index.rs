//! Look-up tables over a schema, built on first use.

use std::sync::{OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::tables::*;
use super::{Edition, Schema, Shape};
use crate::base::{Bits, ItemId};

/// What a name in a Part 21 file stands for.
#[derive(Clone, Copy)]
pub(crate) enum Keyword {
    Entity(EntityId),
    Type(TypeId),
}

pub(crate) struct Index {
    /// The entities and types, by their names in capitals.
    pub keywords: FxHashMap<Box<[u8]>, Keyword>,
    pub items: FxHashMap<&'static [u8], ItemId>,
    /// Whether any select, or other name for one, has WHERE rules.
    pub has_select_rules: bool,
    /// The attributes that some inverse attribute names.
    pub inverted: Bits,
    /// The types that take in each entity and each type directly: selects, and other names for a select.
    entity_selects: Vec<Vec<TypeId>>,
    type_selects: Vec<Vec<TypeId>>,
    pub shapes: Vec<OnceLock<Box<Shape>>>,
    type_closures: Vec<OnceLock<Closures>>,
    /// The combinations that rules have constructed. They live as long as the schema.
    combinations: RwLock<FxHashMap<Vec<EntityId>, &'static Shape>>,
}

/// The types that are related to one defined type.
struct Closures {
    /// TYPEOF gives these for its values.
    in_type_of: Bits,
    /// These selects list the type itself, at any remove.
    listing: Bits,
}

impl Index {
    pub(super) fn new(schema: &Schema) -> Self {
        let entities = schema.entities.iter().zip(0..).map(|(entity, id)| (entity.name, Keyword::Entity(id)));
        let types = schema.types.iter().zip(0..).map(|(ty, id)| (ty.name, Keyword::Type(id)));
        let mut index = Index {
            keywords: types
                .chain(entities)
                .map(|(name, id)| (name.to_ascii_uppercase().into_bytes().into(), id))
                .collect(),
            items: schema.items.iter().map(|item| item.as_bytes()).zip((0..).map(ItemId)).collect(),
            has_select_rules: schema
                .types
                .iter()
                .zip(0..)
                .any(|(ty, id)| !ty.rules.is_empty() && schema.takes_in_members(Domain::Type(id))),
            inverted: Bits::default(),
            entity_selects: vec![Vec::new(); schema.entities.len()],
            type_selects: vec![Vec::new(); schema.types.len()],
            shapes: schema.entities.iter().map(|_| OnceLock::new()).collect(),
            type_closures: schema.types.iter().map(|_| OnceLock::new()).collect(),
            combinations: RwLock::default(),
        };
        for attribute in schema.attributes {
            if let AttributeKind::Inverse { attribute, .. } = attribute.kind {
                index.inverted.insert(attribute.0);
            }
        }
        for (ty, id) in schema.types.iter().zip(0..) {
            let members = match &ty.underlying {
                Underlying::Select(members) => members,
                Underlying::Concrete(domain) if schema.takes_in_members(*domain) => std::slice::from_ref(domain),
                _ => &[],
            };
            for member in members {
                match *member {
                    Domain::Entity(member) => index.entity_selects[member as usize].push(id),
                    Domain::Type(member) => index.type_selects[usize::from(member)].push(id),
                    _ => {}
                }
            }
        }
        index
    }

    /// `pending` and the selects that list any of them, at any remove.
    fn with_selects(&self, mut pending: Vec<TypeId>) -> Bits {
        let mut found = Bits::default();
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(&self.type_selects[usize::from(id)]);
            }
        }
        found
    }

    pub(super) fn selects_of(&self, entities: &[EntityId]) -> Bits {
        self.with_selects(entities.iter().flat_map(|&id| &self.entity_selects[id as usize]).copied().collect())
    }
}

impl Schema {
    /// Whether the values of `domain` are told apart by their own types: a select or an entity.
    pub(crate) fn takes_in_members(&self, domain: Domain) -> bool {
        self.select(domain).is_some() || matches!(self.base(domain), Domain::Entity(_))
    }

    /// The shape of an instance of just this entity.
    #[inline]
    pub(crate) fn shape(&self, entity: EntityId) -> &Shape {
        self.index().shapes[entity as usize].get_or_init(|| Box::new(Shape::simple(self, entity)))
    }

    /// The shape of a value that combines the entities of these parts.
    #[inline]
    pub(crate) fn combined_shape<T>(&'static self, parts: &[T], entity: impl Fn(&T) -> EntityId) -> &'static Shape {
        // The most specific entity usually comes last, and has all the others.
        let covers_all = |shape: &&Shape| parts.iter().all(|part| shape.is_a(entity(part)));
        let simple = parts.iter().rev().map(|part| self.shape(entity(part))).find(covers_all);
        simple.unwrap_or_else(|| self.complex_shape(&Vec::from_iter(parts.iter().map(&entity))))
    }

    fn complex_shape(&'static self, entities: &[EntityId]) -> &'static Shape {
        let mut all = Bits::default();
        for &id in entities {
            for &entity in &self.shape(id).entities {
                all.insert(entity);
            }
        }
        let key: Vec<_> = all.iter().collect();
        let combinations = &self.index().combinations;
        if let Some(shape) = combinations.read().unwrap_or_else(PoisonError::into_inner).get(&key) {
            return shape;
        }
        let mut combinations = combinations.write().unwrap_or_else(PoisonError::into_inner);
        let make = |key: &Vec<_>| Shape::complex(self, self.parts_of(key), &Edition::default());
        combinations.entry(key).or_insert_with_key(|key| Box::leak(Box::new(make(key))))
    }

    /// The defined types that TYPEOF gives for a value of the type `id`.
    pub(crate) fn type_closure(&self, id: TypeId) -> &Bits {
        &self.closures(id).in_type_of
    }

    /// Whether a file may name the type `id` in `select`. It is not enough that `id` is defined as a member.
    pub(crate) fn is_listed(&self, id: TypeId, select: TypeId) -> bool {
        self.closures(id).listing.contains(select)
    }

    fn closures(&self, id: TypeId) -> &Closures {
        let index = self.index();
        index.type_closures[usize::from(id)].get_or_init(|| {
            let last = self.chain(id).last().unwrap_or(id);
            let extensions =
                (0..self.types.len() as TypeId).filter(|&other| self.based_on_chain(other).any(|base| base == last));
            let in_type_of =
                index.with_selects(self.chain(id).chain(self.based_on_chain(last)).chain(extensions).collect());
            Closures { in_type_of, listing: index.with_selects(vec![id]) }
        })
    }
}
