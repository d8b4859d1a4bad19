//! The layout of an instance: its entities, and where each attribute's value comes from.
//!
//! A shape is worked out for each combination of entities that occurs, never for those that might.

use super::tables::*;
use super::{Derivation, Edition, Schema};
use crate::base::{AttributeId, Bits};

/// What all instances of one entity, or of one combination of entities, have in common.
#[derive(Clone)]
pub(crate) struct Shape {
    /// The entity's name, or those of a complex instance's leaves joined by `+`.
    pub name: Box<str>,
    pub kind: ShapeKind,
    /// The records of a complex instance, or the one record of any other.
    pub parts: Vec<Part>,
    /// Its entities with all their supertypes. Each comes after its own supertypes.
    pub entities: Vec<EntityId>,
    /// The selects that take in such an instance, at any remove.
    pub selects: Bits,
    pub members: Vec<Member>,
    /// For each value in the record, the member that it belongs to.
    pub slots: Vec<Option<u32>>,
    /// Why no instance may have this shape.
    pub fault: Option<String>,
    /// It is foreign if any of its most specific entities is, and otherwise as independent as any of them.
    pub standing: Standing,
    is_a: Bits,
    /// For each root attribute, its place in `members` plus one.
    member_of: Vec<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ShapeKind {
    Simple(EntityId),
    Complex,
    /// An entity of a sibling, read as those of this schema that it is.
    Translated,
    /// An entity that the schema does not declare.
    Unknown,
}

/// What tells apart the shapes that the schema has no number for.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum ShapeKey {
    Complex(Vec<Part>),
    /// An entity that is unknown or translated, by its name in capitals.
    Named(Box<str>),
}

/// One entity of an instance, as a file lists it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Part {
    /// The entity's name, in capitals.
    pub keyword: Box<str>,
    /// How many values a part of a complex instance has.
    pub count: usize,
}

/// An attribute as the instances of a shape have it, after all redeclarations.
#[derive(Clone)]
pub(crate) struct Member {
    pub name: &'static str,
    /// The attribute as it was first declared.
    pub root: AttributeId,
    /// The root and its redeclarations, the most general first.
    pub declarations: Vec<AttributeId>,
    pub domain: Domain,
    pub optional: bool,
    pub source: Source,
    /// Its place in the record. A member redeclared as derived keeps its place.
    pub position: Option<usize>,
    pub has_computed_bounds: bool,
}

/// Where the value of a member comes from.
#[derive(Clone, Copy)]
pub(crate) enum Source {
    Stored,
    Derived(Option<Derivation>),
    Inverse { entity: EntityId, attribute: AttributeId },
}

impl Shape {
    pub(super) fn simple(schema: &Schema, entity: EntityId) -> Shape {
        let mut shape = Shape::of(schema, ShapeKind::Simple(entity), &[entity]);
        shape.name = schema.entity(entity).name.into();
        shape.parts = vec![Part { keyword: shape.name.to_ascii_uppercase().into(), count: 0 }];
        for id in shape.entities.clone() {
            for root in schema.own_slots(id) {
                shape.add_slot(Some(root));
            }
        }
        shape.fault = schema.combination_fault(&shape);
        shape
    }

    pub fn unknown(keyword: &str) -> Shape {
        Shape {
            name: keyword.into(),
            kind: ShapeKind::Unknown,
            parts: vec![Part { keyword: keyword.into(), count: 0 }],
            entities: Vec::new(),
            selects: Bits::default(),
            members: Vec::new(),
            slots: Vec::new(),
            fault: None,
            standing: Standing::Independent,
            is_a: Bits::default(),
            member_of: Vec::new(),
        }
    }

    pub fn translated(schema: &Schema, translation: &Translation) -> Shape {
        let mut shape = Shape::of(schema, ShapeKind::Translated, translation.entities);
        shape.name = translation.name.into();
        shape.parts = vec![Part { keyword: shape.name.to_ascii_uppercase().into(), count: 0 }];
        for root in translation.slots() {
            shape.add_slot(root);
        }
        shape
    }

    pub fn complex(schema: &Schema, parts: Vec<Part>, edition: &Edition) -> Shape {
        let translations: Vec<_> = parts.iter().map(|part| edition.translation(schema, &part.keyword)).collect();
        // A sibling may give a name to something else than this schema does.
        let entity_of = |(part, translation): (&Part, &Option<&Translation>)| {
            schema.entity_named(&part.keyword).filter(|id| translation.is_none_or(|it| it.entities.contains(id)))
        };
        let listed: Vec<_> = parts.iter().zip(&translations).map(entity_of).collect();
        let known: Vec<_> = listed.iter().flatten().copied().collect();
        let mut shape = Shape::of(schema, ShapeKind::Complex, &known);
        let mut faults = Vec::new();
        for (index, (part, &entity)) in parts.iter().zip(&listed).enumerate() {
            let mut roots = Vec::new();
            match entity {
                None if schema.partial || part.keyword.starts_with('!') => {}
                None => faults.push(format!("{} is not an entity of {}", part.keyword, schema.name)),
                Some(_) if listed[..index].contains(&entity) => {
                    faults.push(format!("{} is listed twice", part.keyword));
                }
                Some(id) => {
                    match translations[index] {
                        Some(translation) => roots.extend(translation.own_slots()),
                        None => roots.extend(schema.own_slots(id).map(Some)),
                    }
                    if roots.len() != part.count {
                        faults.push(format!(
                            "the part {} has {} values, not {}",
                            part.keyword,
                            part.count,
                            roots.len()
                        ));
                    }
                }
            }
            for position in 0..part.count {
                let has_place = |&root: &_| !translations.iter().flatten().any(|it| it.leaves_out(schema, root));
                shape.add_slot(roots.get(position).copied().flatten().filter(has_place));
            }
        }
        if let Some(&missing) = shape.entities.iter().find(|id| !known.contains(id)) {
            faults.push(format!("the part for the supertype {} is missing", schema.entity(missing).name));
        }
        let is_leaf = |id: EntityId| !shape.entities.iter().any(|&other| schema.entity(other).supertypes.contains(&id));
        let names = parts.iter().zip(&listed).filter(|(_, entity)| entity.is_none_or(is_leaf));
        shape.name = names
            .map(|(part, entity)| entity.map_or(&*part.keyword, |id| schema.entity(id).name))
            .collect::<Vec<_>>()
            .join("+")
            .into();
        let is_whole = known.len() == parts.len();
        shape.fault = faults.into_iter().next().or_else(|| schema.combination_fault(&shape).filter(|_| is_whole));
        shape.parts = parts;
        shape
    }

    fn of(schema: &Schema, kind: ShapeKind, leaves: &[EntityId]) -> Shape {
        let mut shape = Shape { kind, member_of: vec![0; schema.attributes.len()], ..Shape::unknown("") };
        for &leaf in leaves {
            shape.add_entity(schema, leaf);
        }
        let is_leaf = |id: &&EntityId| !leaves.iter().any(|&other| schema.entity(other).supertypes.contains(id));
        let standings = leaves.iter().filter(is_leaf).map(|&id| schema.entity(id).standing);
        shape.standing = standings.min_by_key(|&it| (it != Standing::Foreign, it)).unwrap_or(Standing::Independent);
        shape.selects = schema.index().selects_of(&shape.entities);
        shape
    }

    fn add_entity(&mut self, schema: &Schema, id: EntityId) {
        if !self.is_a.insert(id) {
            return;
        }
        let entity = schema.entity(id);
        for &supertype in entity.supertypes {
            self.add_entity(schema, supertype);
        }
        self.entities.push(id);
        for id in entity.attributes() {
            let Attribute { name, domain, kind, redeclares } = *schema.attribute(id);
            let (source, optional) = match kind {
                AttributeKind::Explicit { optional } => (Source::Stored, optional),
                AttributeKind::Derived(derivation) => (Source::Derived(derivation), true),
                AttributeKind::Inverse { entity, attribute } => (Source::Inverse { entity, attribute }, false),
            };
            let has_computed_bounds = schema.has_computed_bounds(domain);
            let Some(root) = redeclares else {
                self.members.push(Member {
                    name,
                    root: id,
                    declarations: vec![id],
                    domain,
                    optional,
                    source,
                    position: None,
                    has_computed_bounds,
                });
                self.member_of[id.index()] = self.members.len() as u32;
                continue;
            };
            let member = &mut self.members[self.member_of[root.index()] as usize - 1];
            member.declarations.push(id);
            // Where two branches redeclare, a derivation wins: the file holds `*`.
            if !matches!((member.source, source), (Source::Derived(_), Source::Stored)) {
                member.name = name;
                member.domain = domain;
                member.source = source;
                member.has_computed_bounds = has_computed_bounds;
                member.optional &= optional;
            }
        }
    }

    fn add_slot(&mut self, root: Option<AttributeId>) {
        let member = root.map(|root| self.member_of[root.index()] - 1);
        if let Some(member) = member {
            self.members[member as usize].position = Some(self.slots.len());
        }
        self.slots.push(member);
    }

    #[inline]
    pub fn is_a(&self, entity: EntityId) -> bool {
        self.is_a.contains(entity)
    }

    #[inline]
    pub fn member(&self, root: AttributeId) -> Option<&Member> {
        self.members.get((*self.member_of.get(root.index())? as usize).wrapping_sub(1))
    }

    /// The member that has, or once had, this name in any letter case. `Entity.name` picks among namesakes.
    pub fn member_named(&self, schema: &Schema, name: &str) -> Option<&Member> {
        let current = self.members.iter().rev().find(|member| member.name.eq_ignore_ascii_case(name));
        current.or_else(|| {
            let (owner, name) = name.split_once('.').map_or((None, name), |(owner, name)| (Some(owner), name));
            let matches = |&id: &AttributeId| {
                schema.attribute(id).name.eq_ignore_ascii_case(name)
                    && owner.is_none_or(|owner| schema.entity(schema.owner(id)).name.eq_ignore_ascii_case(owner))
            };
            self.members.iter().find(|member| member.declarations.iter().any(matches))
        })
    }

    /// The member whose value stands at `position` in the record.
    pub fn member_at(&self, position: usize) -> Option<&Member> {
        self.slots.get(position).copied().flatten().map(|member| &self.members[member as usize])
    }

    /// The members that a plain struct has as fields, in order.
    pub fn fields(&self) -> impl Iterator<Item = &Member> {
        self.members.iter().filter(|member| matches!(member.source, Source::Stored))
    }
}

impl Schema {
    /// The explicit attributes that `entity` itself declares, without redeclarations.
    pub(crate) fn own_slots(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        self.entity(entity).attributes().filter(|&id| {
            matches!(self.attribute(id), Attribute { kind: AttributeKind::Explicit { .. }, redeclares: None, .. })
        })
    }

    /// The records of a complex instance of `entities`, in the order that Part 21 demands.
    pub(crate) fn parts_of(&self, entities: &[EntityId]) -> Vec<Part> {
        let part = |&id: &EntityId| Part {
            keyword: self.entity(id).name.to_ascii_uppercase().into(),
            count: self.own_slots(id).count(),
        };
        let mut parts: Vec<_> = entities.iter().map(part).collect();
        parts.sort_by(|one, other| one.keyword.cmp(&other.keyword));
        parts
    }

    fn has_computed_bounds(&self, domain: Domain) -> bool {
        let mut levels = std::iter::successors(self.aggregate(domain), |aggregate| self.aggregate(aggregate.element));
        levels.any(|aggregate| {
            matches!(aggregate.low, Bound::Computed(_)) || matches!(aggregate.high, Bound::Computed(_))
        })
    }
}
