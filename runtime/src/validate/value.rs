//! One value against its attribute's type: kind, bounds, width, repeats, and the rules of its defined types.

use std::collections::HashMap;

use super::Finding;
use super::checker::{Checker, holds, out_of_bounds};
use super::damage::misfit_severity;
use crate::base::{Bits, FindingKind, RecordId, Severity, abridged};
use crate::eval::{Integer, Operand};
use crate::schema::tables::{
    Aggregate, AggregateKind, AttributeKind, Domain, FALSE, TRUE, TypeId, UNKNOWN, Underlying,
};
use crate::schema::{Member, Source};
use crate::store::{Cell, Instance, Kind};

/// What is wrong with a value, and in which element of it.
struct Fault {
    severity: Severity,
    message: String,
    path: String,
}

type Outcome = Result<(), Box<Fault>>;

fn fault(severity: Severity, message: String) -> Outcome {
    Err(Box::new(Fault { severity, message, path: String::new() }))
}

/// The graver of two outcomes, or else the first.
#[inline]
fn worse(first: Outcome, second: Outcome) -> Outcome {
    match (&first, &second) {
        (Err(one), Err(other)) if other.severity < one.severity => second,
        _ => first.and(second),
    }
}

impl<'m> Checker<'m> {
    #[inline(never)]
    pub(super) fn attribute(&mut self, owner: Instance<'m>, member: &Member, cell: Cell) {
        let schema = self.store.schema;
        // Each declaration may have rules to run, but one finding on the value itself is enough.
        let mut is_reported = false;
        for &id in &member.declarations {
            let declared = schema.attribute(id);
            let outcome = match (member.source, declared.kind, cell.kind()) {
                (Source::Derived(_), _, Kind::Derived) => return,
                (Source::Derived(_), AttributeKind::Explicit { .. }, _) if id == member.root => {
                    let message = format!(
                        "{} derives this attribute, so the file must have `*`; its value is not used",
                        owner.entity_name()
                    );
                    fault(Severity::Warning, message)
                }
                (Source::Derived(_), ..) | (_, AttributeKind::Explicit { optional: true }, Kind::Unset) => Ok(()),
                (.., Kind::Unset) => self.misfit("a value is required, and the file has `$`".to_owned()),
                _ => {
                    self.is_narrowing = id != member.root;
                    // How a number is spelled is for the most specific declaration to judge.
                    let is_spelling =
                        |fault: &Fault| fault.severity == Severity::Warning && declared.domain != member.domain;
                    self.value(owner, cell, declared.domain)
                        .or_else(|fault| if is_spelling(&fault) { Ok(()) } else { Err(fault) })
                }
            };
            if let Err(fault) = outcome
                && !is_reported
                && !self.store.edition.lacks(member.root)
            {
                is_reported = true;
                let message = if fault.path.is_empty() {
                    fault.message
                } else {
                    format!("element {}: {}", fault.path, fault.message)
                };
                self.report.findings.push(
                    Finding::new(fault.severity, FindingKind::Attribute, Some(schema.attribute_name(id)), message)
                        .on(owner),
                );
            }
        }
    }

    fn misfit(&self, message: String) -> Outcome {
        fault(misfit_severity(self.store), message)
    }

    fn value(&mut self, owner: Instance<'m>, cell: Cell, domain: Domain) -> Outcome {
        let store = self.store;
        match (domain, cell.kind()) {
            (Domain::Entity(entity), Kind::Reference(index)) if store.at(index).satisfies(entity) => Ok(()),
            (Domain::Real | Domain::Number, Kind::Real(_))
            | (Domain::Integer | Domain::Number, Kind::Integer(_) | Kind::WideInteger(_))
            | (Domain::String, Kind::SourceText(..) | Kind::Text(_))
            | (Domain::Boolean, Kind::Item(FALSE | TRUE))
            | (Domain::Logical, Kind::Item(FALSE | UNKNOWN | TRUE))
            | (Domain::Binary, Kind::Binary(_))
            | (Domain::GenericEntity, Kind::Reference(_)) => Ok(()),
            // A select that is narrowed to one of its members is still written with the member's name.
            (Domain::Type(id), Kind::Typed(address)) if self.is_narrowing && store.schema.select(domain).is_none() => {
                match store.typed(address) {
                    (Ok(own), _) if store.schema.type_closure(own).contains(id) => Ok(()),
                    _ => self.mismatch(cell, domain),
                }
            }
            (Domain::Type(id), _) => self.defined(owner, cell, id, domain),
            (Domain::Aggregate(id), Kind::List(..)) => {
                self.aggregate(owner, store.list(cell).unwrap_or(&[]), &store.schema.aggregates[id as usize])
            }
            (Domain::Sized(id), kind) => {
                let declared = &store.schema.widths[id as usize];
                self.value(owner, cell, declared.of)?;
                let (length, unit) = match kind {
                    Kind::SourceText(_, length) => (length, "characters"),
                    Kind::Binary(address) => (store.string(address).len(), "bits"),
                    _ => (store.text(cell).map_or(0, |text| text.chars().count()), "characters"),
                };
                let width = Operand::from(owner).bound(declared.width);
                let expected = out_of_bounds(length, if declared.fixed { width } else { Integer::UNSET }, width);
                expected.map_or(Ok(()), |expected| self.misfit(format!("expected {expected} {unit}, found {length}")))
            }
            (Domain::Generic, Kind::Typed(address)) if let (Ok(id), inner) = store.typed(address) => {
                self.value(owner, inner, Domain::Type(id))
            }
            (Domain::Generic, _) if store.unreadable(cell).is_none() => Ok(()),
            _ => self.mismatch(cell, domain),
        }
    }

    #[cold]
    fn mismatch(&self, cell: Cell, domain: Domain) -> Outcome {
        let (store, schema) = (self.store, self.store.schema);
        if let Some((severity, message)) = store.unreadable(cell) {
            return fault(severity, message);
        }
        let is_user_defined = match cell.kind() {
            Kind::Reference(index) => store.at(index).entity_name().starts_with('!'),
            Kind::Typed(address) => store.type_name(address).starts_with('!'),
            _ => false,
        };
        let found = match cell.kind() {
            Kind::Reference(index) => format!("{:?}", store.at(index)),
            _ => abridged(&store.value(cell, domain).to_string(), 60).into_owned(),
        };
        match (domain, cell.kind()) {
            (Domain::Real, Kind::Integer(_) | Kind::WideInteger(_)) => {
                fault(Severity::Warning, format!("the REAL {found} is written as an integer"))
            }
            (Domain::Integer, Kind::Real(_)) if store.integer(cell).is_some() => {
                fault(Severity::Warning, format!("the INTEGER {found} is written as a real"))
            }
            _ if is_user_defined => fault(Severity::Warning, format!("{found} is user-defined, and is not checked")),
            (_, Kind::Derived) => self.misfit("the file has `*`, and the attribute is not derived".to_owned()),
            (_, Kind::Item(_) | Kind::UnknownItem(_)) if schema.enumeration(domain).is_some() => {
                self.misfit(format!("{found} is not an item of {}", schema.describe(domain)))
            }
            _ => self.misfit(format!("expected {}, found {found}", schema.describe(domain))),
        }
    }

    /// `outer` is the most specific type of the value, which its rules see through TYPEOF.
    fn defined(&mut self, owner: Instance<'m>, cell: Cell, id: TypeId, outer: Domain) -> Outcome {
        let ty = self.store.schema.defined(id);
        let outcome = match (ty.underlying, cell.kind()) {
            (Underlying::Concrete(Domain::Type(next)), _) => self.defined(owner, cell, next, outer),
            (Underlying::Concrete(domain), _) => self.value(owner, cell, domain),
            (Underlying::Enumeration(items), Kind::Item(item)) if items.contains(item) => Ok(()),
            (Underlying::Enumeration(_), _) => self.mismatch(cell, outer),
            (Underlying::Select(members), _) => self.select(owner, cell, id, members, outer),
        };
        if !ty.rules.is_empty() {
            self.type_rules(owner, cell, id, outer);
        }
        outcome
    }

    fn type_rules(&mut self, owner: Instance<'m>, cell: Cell, id: TypeId, outer: Domain) {
        let schema = self.store.schema;
        let (ty, value) = (schema.defined(id), Operand::load(self.store, cell, outer));
        // A value of another kind has been reported, and the rules were not written for it.
        let is_of_other_kind =
            schema.aggregate(outer).is_some() != value.kind().is_some() && schema.select(outer).is_none();
        if value.is_unset() || is_of_other_kind {
            return;
        }
        for rule in ty.rules {
            let Some(mut finding) = self.evaluate(ty.name, rule, &|| (rule.check)(&value)) else { continue };
            // One finding for each instance and rule, however many of its values break it.
            if self.report.findings[self.first_finding..].iter().all(|other| other.name != finding.name) {
                finding.reads.insert(0, ("SELF".to_owned(), value.to_string()));
                self.report.findings.push(finding.on(owner));
            }
        }
    }

    fn select(&mut self, owner: Instance<'m>, cell: Cell, id: TypeId, members: &[Domain], outer: Domain) -> Outcome {
        let (store, schema) = (self.store, self.store.schema);
        // The selects that list the value, at any remove. Those between it and this one have rules too.
        let (listing, is_member) = match cell.kind() {
            Kind::Reference(index) if schema.partial && store.at(index).is_opaque() => return Ok(()),
            Kind::Reference(index) => {
                let shape = store.at(index).shape();
                (&shape.selects, shape.selects.contains(id))
            }
            Kind::Typed(address) => match store.typed(address) {
                (Ok(own), _) => (schema.type_closure(own), schema.is_listed(own, id)),
                (Err(_), _) if schema.partial => return Ok(()),
                (Err(_), _) => return self.mismatch(cell, outer),
            },
            _ => return self.mismatch(cell, outer),
        };
        let mut outcome = if is_member { Ok(()) } else { self.mismatch(cell, outer) };
        if let Kind::Typed(address) = cell.kind()
            && let (Ok(own), inner) = store.typed(address)
        {
            outcome = worse(outcome, self.value(owner, inner, Domain::Type(own)));
        }
        if is_member && schema.index().has_select_rules {
            self.nested_select_rules(owner, cell, members, listing);
        }
        outcome
    }

    /// A value that only nested selects take in must pass the rules of one way there. The first way is reported.
    fn nested_select_rules(&mut self, owner: Instance<'m>, cell: Cell, members: &[Domain], listing: &Bits) {
        let schema = self.store.schema;
        let (mut members, mut visited) = (members, Vec::new());
        let is_direct = |member: &Domain| match (*member, cell.kind()) {
            (Domain::Entity(entity), Kind::Reference(index)) => self.store.at(index).shape().is_a(entity),
            (Domain::Type(id), _) => listing.contains(id) && !schema.takes_in_members(*member),
            _ => false,
        };
        while !members.iter().any(is_direct) {
            let ways = members.iter().filter_map(|member| if let Domain::Type(id) = *member { Some(id) } else { None });
            let passes = |&id: &TypeId| {
                let value = Operand::load(self.store, cell, Domain::Type(id));
                schema
                    .chain(id)
                    .flat_map(|id| schema.defined(id).rules)
                    .all(|rule| holds(self.scope.run(|| (rule.check)(&value))))
            };
            let mut ways = ways.filter(|&id| listing.contains(id) && !visited.contains(&id));
            let Some(way) = ways.clone().find(passes).or_else(|| ways.next()) else { break };
            visited.push(way);
            members = schema.select(Domain::Type(way)).unwrap_or(&[]);
        }
        for way in visited {
            for id in schema.chain(way) {
                self.type_rules(owner, cell, id, Domain::Type(way));
            }
        }
    }

    fn aggregate(&mut self, owner: Instance<'m>, cells: &[Cell], declared: &Aggregate) -> Outcome {
        let (low, high) = (Operand::from(owner).bound(declared.low), Operand::from(owner).bound(declared.high));
        let (low, high) =
            if declared.kind == AggregateKind::Array { (high - low + 1, high - low + 1) } else { (low, high) };
        let mut outcome = Ok(());
        if let Some(expected) = out_of_bounds(cells.len(), low, high) {
            let noun = if expected.ends_with(" 1") { "element" } else { "elements" };
            outcome = self.misfit(format!("expected {expected} {noun}, found {}", cells.len()));
        }
        for (position, &cell) in cells.iter().enumerate() {
            if cell == Cell::UNSET && declared.optional {
                continue;
            }
            if let Err(mut fault) = self.value(owner, cell, declared.element) {
                fault.path.insert_str(0, &format!("[{}]", position + 1));
                outcome = worse(outcome, Err(fault));
            }
        }
        if (declared.unique || declared.kind == AggregateKind::Set)
            && cells.len() > 1
            && let Some(repeat) = self.repeat(cells, declared.element)
        {
            let whole = if declared.unique { "an aggregate of UNIQUE elements" } else { "a SET" };
            outcome = worse(outcome, self.misfit(format!("{repeat} occurs twice in {whole}")));
        }
        outcome
    }

    /// The instances that the cells refer to, in file order. `None` unless each is a reference.
    pub(super) fn sorted_targets(&mut self, cells: &[Cell]) -> Option<&[RecordId]> {
        self.scratch.clear();
        self.scratch.extend(cells.iter().map_while(|cell| cell.as_reference()));
        (self.scratch.len() == cells.len()).then(|| {
            self.scratch.sort_unstable();
            &self.scratch[..]
        })
    }

    /// An element that is there twice.
    fn repeat(&mut self, cells: &[Cell], element: Domain) -> Option<Operand<'m>> {
        let store = self.store;
        if let Some(targets) = self.sorted_targets(cells) {
            return targets.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| store.at(pair[0]).into());
        }
        let mut seen = HashMap::<_, Vec<Operand>>::new();
        for value in cells.iter().map(|&cell| Operand::load(store, cell, element)) {
            // A value with `?` in it is not certainly the same as any other.
            if !value.same(&value).is_true() {
                continue;
            }
            // Equal numbers of different types in a select are different values.
            let alike = seen.entry((value.identity_hash(), value.tag())).or_default();
            if alike.iter().any(|other| other.same(&value).is_true()) {
                return Some(value);
            }
            alike.push(value);
        }
        None
    }
}
