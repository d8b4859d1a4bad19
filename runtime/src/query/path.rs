//! Reference paths, such as `IfcZone.IsGroupedBy[*]\IfcRelAssignsToGroup.RelatedObjects[*]`.

use std::fmt;

use super::steps::{members_of, queried_member, value_is};
use crate::base::{AttributeError, AttributeId, Error, ErrorKind, printable};
use crate::eval::value_of;
use crate::schema::tables::{Domain, EntityId};
use crate::schema::{Keyword, Member, Schema};
use crate::store::{Cell, Instance, Instances, Kind, Store, Value};

/// A way from the instances of an entity to values, checked against a schema.
///
/// It starts with an entity. `.Attribute` follows an explicit, derived or inverse attribute. After an aggregate,
/// `[*]` takes every element and `[2]` the second. `\Type` keeps the values of that type, and a last `\` alone gives
/// the name of each value's type.
#[derive(Clone)]
pub struct ReferencePath {
    text: String,
    schema: &'static Schema,
    root: EntityId,
    steps: Vec<Step>,
}

#[derive(Clone)]
enum Step {
    Attribute {
        name: &'static str,
        /// The attribute of the entity that is expected here, unless only its subtypes have one of this name.
        expected: Option<AttributeId>,
        /// The brackets that follow the name, if any do.
        selector: Option<Selector>,
    },
    Element(Selector),
    /// `\Type` keeps the values of that type.
    Keep(Domain),
    TypeName,
}

/// What stands in brackets: a position, counted from 0 here, or `None` for all.
type Selector = Option<usize>;

impl ReferencePath {
    /// Checks `text` against `schema`. Names may be in any letter case.
    ///
    /// # Errors
    /// A name that the schema lacks at that place, or malformed text. The message gives the column.
    pub fn parse(schema: &'static Schema, text: &str) -> Result<Self, Error> {
        let mut parser = Parser { schema, text: text.trim(), position: 0, start: 0 };
        let name = parser.name();
        let root =
            schema.entity_named(name).ok_or_else(|| parser.error(format!("{} has no entity `{name}`", schema.name)))?;
        let (mut domains, mut steps) = (vec![Domain::Entity(root)], Vec::new());
        while let Some(mark) = parser.text[parser.position..].chars().next() {
            (parser.start, parser.position) = (parser.position, parser.position + mark.len_utf8());
            match mark {
                '.' => steps.push(parser.attribute(&mut domains)?),
                '\\' if parser.position == parser.text.len() => steps.push(Step::TypeName),
                '\\' => steps.push(parser.keep(&mut domains)?),
                '[' => match (parser.selector(&mut domains)?, steps.last_mut()) {
                    (selector, Some(Step::Attribute { selector: own @ None, .. })) => *own = Some(selector),
                    (selector, _) => steps.push(Step::Element(selector)),
                },
                other => return Err(parser.error(format!("expected `.`, `[` or `\\`, found {other:?}"))),
            }
        }
        Ok(ReferencePath { text: parser.text.to_owned(), schema, root, steps })
    }

    pub(crate) fn roots_in<'m>(&self, store: &'m Store) -> Instances<'m> {
        if std::ptr::eq(store.schema, self.schema) { store.population(self.root) } else { store.of_shapes(&|_| false) }
    }

    /// The values that the path leads to from `start`. Unset values and references to nothing are left out.
    ///
    /// # Errors
    /// An unreadable record or value on the way, or a derivation that does not end.
    pub fn follow<'m>(&self, start: Instance<'m>) -> Result<Vec<Value<'m>>, AttributeError> {
        let store = start.store;
        if !std::ptr::eq(store.schema, self.schema) || start.is_a_or_unknown(self.root).is_false() {
            return Ok(Vec::new());
        }
        let mut values = vec![(Cell::new(Kind::Reference(start.index)), Domain::Entity(self.root))];
        for (order, step) in self.steps.iter().enumerate() {
            let mut next = Vec::new();
            // A last step can give values that are in no cell: a name, or all of an inverse attribute.
            let mut whole = Vec::new();
            for (cell, domain) in values {
                match (step, cell.kind()) {
                    (Step::TypeName, _) => whole.push(Value::Text(type_name(store, cell, domain))),
                    (Step::Keep(wanted), _) if value_is(store, cell, domain, *wanted) => next.push((cell, domain)),
                    (Step::Element(selector), _) => {
                        let (list, domain) = store.untyped(cell, domain);
                        next.extend(
                            select(store.list(list).unwrap_or(&[]), *selector)
                                .map(|cell| (cell, store.schema.element(domain))),
                        );
                    }
                    (Step::Attribute { name, expected, selector }, Kind::Reference(index)) => {
                        let instance = store.at(index);
                        let Some(member) = queried_member(instance, name, *expected) else { continue };
                        let (cells, element) = members_of(instance, member, selector.flatten())?;
                        let invalid = cells.iter().find(|cell| matches!(cell.kind(), Kind::Invalid(_)));
                        if let Some((_, message)) = invalid.and_then(|&cell| store.unreadable(cell)) {
                            return Err(instance.attribute_error(member.name, message));
                        }
                        if selector.is_none() && order + 1 == self.steps.len() {
                            whole.push(value_of(instance, member)?);
                        } else {
                            next.extend(cells.into_iter().map(|cell| (cell, element)));
                        }
                    }
                    (Step::Attribute { .. } | Step::Keep(_), _) => {}
                }
            }
            if !whole.is_empty() {
                whole.retain(|value| !matches!(value, Value::Unset | Value::Missing(_)));
                return Ok(whole);
            }
            next.retain(|&(cell, domain)| value_is(start.store, cell, domain, Domain::Generic));
            values = next;
        }
        Ok(values.into_iter().map(|(cell, domain)| store.value(cell, domain)).collect())
    }
}

fn select(cells: &[Cell], selector: Selector) -> impl Iterator<Item = Cell> {
    cells.iter().copied().skip(selector.unwrap_or(0)).take(selector.map_or(usize::MAX, |_| 1))
}

fn type_name(store: &Store, cell: Cell, domain: Domain) -> &str {
    match (cell.kind(), domain) {
        (Kind::Reference(index), _) => store.at(index).entity_name(),
        (Kind::Typed(address), _) => store.type_name(address),
        (_, Domain::Type(id)) => store.schema.defined(id).name,
        _ => "",
    }
}

struct Parser<'t> {
    schema: &'static Schema,
    text: &'t str,
    position: usize,
    /// Where the part that is being read starts.
    start: usize,
}

impl<'t> Parser<'t> {
    fn name(&mut self) -> &'t str {
        let rest = &self.text[self.position..];
        let name = &rest[..rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(rest.len())];
        (self.start, self.position) = (self.position, self.position + name.len());
        name
    }

    fn error(&self, message: String) -> Error {
        let column = self.text[..self.start].chars().count() + 1;
        Error::new(ErrorKind::InvalidPath, format!("path `{}`, column {column}: {message}", printable(self.text)))
    }

    fn describe(&self, domains: &[Domain]) -> String {
        domains.iter().take(3).map(|&domain| self.schema.describe(domain)).collect::<Vec<_>>().join(" or ")
    }

    /// The entities whose instances can be values of `domains`.
    fn entities(&self, domains: &[Domain]) -> impl Iterator<Item = EntityId> {
        let schema = self.schema;
        (0..schema.entities.len() as EntityId).filter(move |&entity| {
            domains.iter().any(|&domain| match schema.base(domain) {
                Domain::Entity(supertype) => schema.shape(entity).is_a(supertype),
                Domain::Type(select) => schema.shape(entity).selects.contains(select),
                other => matches!(other, Domain::Generic | Domain::GenericEntity),
            })
        })
    }

    fn require_single(&self, domains: &[Domain]) -> Result<(), Error> {
        if domains.iter().all(|&domain| matches!(domain, Domain::Aggregate(_))) {
            return Err(self.error(format!("{} is an aggregate; write `[*]` after it", self.describe(domains))));
        }
        Ok(())
    }

    fn attribute(&mut self, domains: &mut Vec<Domain>) -> Result<Step, Error> {
        let (schema, name) = (self.schema, self.name());
        self.require_single(domains)?;
        let own = if let [Domain::Entity(entity)] = domains[..] {
            schema.shape(entity).member_named(schema, name)
        } else {
            None
        };
        let members: Vec<&Member> = match own {
            Some(member) => vec![member],
            None => {
                self.entities(domains).filter_map(|entity| schema.shape(entity).member_named(schema, name)).collect()
            }
        };
        let first = members
            .first()
            .ok_or_else(|| self.error(format!("{} has no attribute `{name}`", self.describe(domains))))?;
        *domains = members.iter().map(|member| member.domain).collect();
        domains.dedup();
        Ok(Step::Attribute { name: first.name, expected: own.map(|member| member.root), selector: None })
    }

    fn keep(&mut self, domains: &mut Vec<Domain>) -> Result<Step, Error> {
        let (schema, name) = (self.schema, self.name());
        self.require_single(domains)?;
        let Some(keyword) = schema.keyword(name) else {
            return Err(self.error(format!("{} has no entity or type `{name}`", schema.name)));
        };
        let (wanted, is_possible) = match keyword {
            Keyword::Entity(id) => {
                (Domain::Entity(id), self.entities(domains).any(|entity| schema.shape(entity).is_a(id)))
            }
            Keyword::Type(id) => {
                let is_related = |domain: &Domain| match *domain {
                    Domain::Type(other) => {
                        schema.type_closure(id).contains(other) || schema.type_closure(other).contains(id)
                    }
                    _ => false,
                };
                let is_member = |entity| schema.shape(entity).selects.contains(id);
                (Domain::Type(id), domains.iter().any(is_related) || self.entities(domains).any(is_member))
            }
        };
        if !is_possible {
            return Err(self.error(format!("{} is never {}", self.describe(domains), schema.describe(wanted))));
        }
        *domains = vec![wanted];
        Ok(Step::Keep(wanted))
    }

    fn selector(&mut self, domains: &mut Vec<Domain>) -> Result<Selector, Error> {
        let malformed = || self.error("expected `[*]`, or a position from 1 such as `[2]`".to_owned());
        let (inside, _) = self.text[self.position..].split_once(']').ok_or_else(malformed)?;
        let selector = if inside == "*" {
            None
        } else {
            Some(inside.parse().ok().and_then(|it: usize| it.checked_sub(1)).ok_or_else(malformed)?)
        };
        let elements: Vec<_> = domains
            .iter()
            .filter_map(|&domain| self.schema.aggregate(domain))
            .map(|aggregate| aggregate.element)
            .collect();
        if elements.is_empty() {
            return Err(self.error(format!("{} is not an aggregate", self.describe(domains))));
        }
        (*domains, self.position) = (elements, self.position + inside.len() + 1);
        Ok(selector)
    }
}

impl fmt::Display for ReferencePath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl fmt::Debug for ReferencePath {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ReferencePath").field(&self.text).finish()
    }
}
