//! What the checks on an instance need of its shape, worked out once.

use std::sync::OnceLock;

use crate::base::{AttributeId, ShapeId};
use crate::eval::Typing;
use crate::schema::tables::*;
use crate::schema::{EntityCheck, Member, Schema, Shape, ShapeKind, Source, ValueCheck};
use crate::store::Store;

/// Aggregates and types that nest deeper are left to the full check.
const MAX_DEPTH: usize = 16;

/// Tells a rule from all others, whatever it is a rule of.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RuleAddress(usize);

impl RuleAddress {
    pub fn of<Check>(rule: &Rule<Check>) -> Self {
        RuleAddress(std::ptr::from_ref(rule).addr())
    }
}

/// The checklists of one validation, which its threads share.
pub(super) struct Checklists<'m> {
    pub store: &'m Store,
    /// The WHERE rules that are not run, sorted.
    skipped: Vec<RuleAddress>,
    shapes: Vec<OnceLock<Box<Checklist<'m>>>>,
    types: Vec<OnceLock<Expected>>,
}

/// What is to be checked on each instance of one shape.
pub(super) struct Checklist<'m> {
    pub shape: &'m Shape,
    /// Whether nothing is to be said of the shape itself.
    pub is_ordinary: bool,
    pub slots: Vec<SlotCheck>,
    /// The inverse attributes that have bounds to break.
    pub inverses: Vec<&'m Member>,
    /// Whether any of them must be checked even if nothing refers to the instance.
    pub needs_referrers: bool,
    /// The WHERE rules that are run, each with its entity's name.
    pub rules: Vec<(&'static str, &'static Rule<EntityCheck>)>,
}

pub(super) struct SlotCheck {
    pub may_be_unset: bool,
    pub expected: Expected,
}

/// A form of value that is certainly right.
pub(super) enum Expected {
    /// Only the full check can tell.
    Unknown,
    Derived,
    Entity(EntityId),
    Real,
    Integer,
    Number,
    /// A string, with its least and its greatest length.
    Text(usize, usize),
    Boolean,
    Logical,
    Item(Items),
    Select(TypeId),
    List {
        low: usize,
        high: usize,
        is_unique: bool,
        element: Box<Expected>,
    },
    /// A value of defined types that have these rules.
    Ruled(Box<Expected>, Typing, Vec<&'static Rule<ValueCheck>>),
    /// A value of an attribute with several declarations must satisfy each.
    All(Vec<Expected>),
}

impl<'m> Checklists<'m> {
    pub fn new(store: &'m Store, mut skipped: Vec<RuleAddress>) -> Self {
        skipped.sort_unstable();
        let shapes = (0..store.shape_count()).map(|_| OnceLock::new()).collect();
        Checklists { store, skipped, shapes, types: store.schema.types.iter().map(|_| OnceLock::new()).collect() }
    }

    pub fn skips<Check>(&self, rule: &Rule<Check>) -> bool {
        self.skipped.binary_search(&RuleAddress::of(rule)).is_ok()
    }

    #[inline]
    pub fn of(&self, shape: ShapeId) -> &Checklist<'m> {
        self.shapes[shape.index()].get_or_init(|| Box::new(self.checklist(self.store.shape(shape))))
    }

    #[inline]
    pub fn of_type(&self, id: TypeId) -> &Expected {
        self.types[usize::from(id)].get_or_init(|| self.expected(Domain::Type(id), 0))
    }

    fn checklist(&self, shape: &'m Shape) -> Checklist<'m> {
        let schema = self.store.schema;
        let is_possible = matches!(shape.kind, ShapeKind::Simple(_) | ShapeKind::Complex) && shape.fault.is_none();
        let mut checklist = Checklist {
            shape,
            is_ordinary: is_possible && shape.standing == Standing::Independent,
            slots: (0..shape.slots.len()).map(|position| self.slot(shape.member_at(position))).collect(),
            inverses: Vec::new(),
            needs_referrers: false,
            rules: Vec::new(),
        };
        for member in shape.members.iter().filter(|member| matches!(member.source, Source::Inverse { .. })) {
            let bounds = |&id: &AttributeId| fixed_bounds(schema.aggregate(schema.attribute(id).domain)?);
            if schema.is_plain || member.declarations.iter().any(|id| bounds(id) != Some((0, usize::MAX))) {
                checklist.inverses.push(member);
                checklist.needs_referrers |= schema.is_plain;
                checklist.needs_referrers |= member.declarations.iter().any(|id| !matches!(bounds(id), Some((0, _))));
            }
        }
        for entity in shape.entities.iter().map(|&id| schema.entity(id)) {
            checklist
                .rules
                .extend(entity.rules.iter().filter(|rule| !self.skips(rule)).map(|rule| (entity.name, rule)));
        }
        checklist
    }

    fn slot(&self, member: Option<&Member>) -> SlotCheck {
        let declared = |&id: &AttributeId| self.expected(self.store.schema.attribute(id).domain, 0);
        let (may_be_unset, expected) = match member {
            _ if self.store.schema.is_plain => (false, Expected::Unknown),
            Some(Member { source: Source::Stored, optional, declarations, .. }) => match &declarations[..] {
                [only] => (*optional, declared(only)),
                several => (*optional, Expected::All(several.iter().map(declared).collect())),
            },
            Some(Member { source: Source::Derived(_), .. }) => (false, Expected::Derived),
            _ => (false, Expected::Unknown),
        };
        SlotCheck { may_be_unset, expected }
    }

    fn expected(&self, domain: Domain, depth: usize) -> Expected {
        let schema = self.store.schema;
        match domain {
            _ if depth > MAX_DEPTH => Expected::Unknown,
            Domain::Entity(entity) => Expected::Entity(entity),
            Domain::Real => Expected::Real,
            Domain::Integer => Expected::Integer,
            Domain::Number => Expected::Number,
            Domain::String => Expected::Text(0, usize::MAX),
            Domain::Boolean => Expected::Boolean,
            Domain::Logical => Expected::Logical,
            Domain::Sized(id) => match schema.widths[id as usize] {
                Width { of: Domain::String, width: Bound::Fixed(width), fixed } if let Ok(width) = width.try_into() => {
                    Expected::Text(if fixed { width } else { 0 }, width)
                }
                _ => Expected::Unknown,
            },
            Domain::Aggregate(id) => {
                let declared = &schema.aggregates[id as usize];
                let Some((low, high)) = fixed_bounds(declared) else { return Expected::Unknown };
                let is_unique = declared.unique || declared.kind == AggregateKind::Set;
                Expected::List { low, high, is_unique, element: Box::new(self.expected(declared.element, depth + 1)) }
            }
            Domain::Type(id) => self.defined(schema, id, depth),
            Domain::Binary | Domain::Generic | Domain::GenericEntity => Expected::Unknown,
        }
    }

    fn defined(&self, schema: &'static Schema, id: TypeId, depth: usize) -> Expected {
        let last = schema.chain(id).last().unwrap_or(id);
        let plain = match schema.defined(last).underlying {
            Underlying::Concrete(domain) => self.expected(domain, depth + 1),
            Underlying::Enumeration(items) => Expected::Item(items),
            Underlying::Select(_) if self.leads_to_select_rules(last, depth) => return Expected::Unknown,
            Underlying::Select(_) => Expected::Select(last),
        };
        let rules = schema.chain(id).flat_map(|id| schema.defined(id).rules).filter(|rule| !self.skips(rule));
        match Vec::from_iter(rules) {
            rules if rules.is_empty() => plain,
            rules => Expected::Ruled(Box::new(plain), Typing::of(schema, Domain::Type(id)), rules),
        }
    }

    /// Whether a select has another among its members, at any remove, that has rules.
    fn leads_to_select_rules(&self, select: TypeId, depth: usize) -> bool {
        let schema = self.store.schema;
        let has_rules = |member: &Domain| match *member {
            Domain::Type(id) if schema.takes_in_members(*member) => {
                depth > MAX_DEPTH
                    || schema.chain(id).any(|id| !schema.defined(id).rules.is_empty())
                    || self.leads_to_select_rules(id, depth + 4)
            }
            _ => false,
        };
        schema.index().has_select_rules && schema.select(Domain::Type(select)).unwrap_or(&[]).iter().any(has_rules)
    }
}

/// The least and the greatest number of elements.
fn fixed_bounds(declared: &Aggregate) -> Option<(usize, usize)> {
    match (declared.kind, declared.low, declared.high) {
        (AggregateKind::Array, Bound::Fixed(low), Bound::Fixed(high)) => {
            usize::try_from(high.checked_sub(low)?.checked_add(1)?).ok().map(|size| (size, size))
        }
        (AggregateKind::Array, ..) => None,
        (_, Bound::Fixed(low), Bound::Fixed(high)) => Some((low.try_into().ok()?, high.try_into().ok()?)),
        (_, Bound::Fixed(low), Bound::Open) => Some((low.try_into().ok()?, usize::MAX)),
        _ => None,
    }
}
