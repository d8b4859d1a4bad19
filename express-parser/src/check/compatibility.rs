//! Which types go together (12.11).

use super::Checker;
use crate::ir::*;

/// A set of the broad classes of value. Two types with no class in common can never meet.
pub(super) type Classes = u8;
pub(super) const NUMBER: Classes = 1;
pub(super) const LOGICAL: Classes = 2;
pub(super) const STRING: Classes = 4;
pub(super) const BINARY: Classes = 8;
pub(super) const ITEM: Classes = 16;
pub(super) const ENTITY: Classes = 32;
pub(super) const AGGREGATE: Classes = 64;
pub(super) const ANY: Classes = 127;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    No,
    /// The same class of value, but the schema relates the types in no way.
    Doubtful,
    Yes,
}

impl Checker<'_, '_> {
    /// What a value of `ty` can be. An extensible select can be anything, since other schemas may extend it.
    pub(super) fn leaves(&self, ty: Type) -> Vec<Type> {
        let program = &self.program;
        program.leaves(ty, &|select| {
            let mut choices = program.choices_of(program.family(select));
            choices.extend(program[select].extensible.then_some(Type::Generic));
            choices
        })
    }

    pub(super) fn classes(&self, ty: Type) -> Classes {
        match self.program.base(ty) {
            Type::Integer | Type::Real(_) | Type::Number => NUMBER,
            Type::Boolean | Type::Logical => LOGICAL,
            Type::String(_) => STRING,
            Type::Binary(_) => BINARY,
            Type::Entity(_) | Type::GenericEntity => ENTITY,
            Type::Aggregate(_) => AGGREGATE,
            Type::Generic => ANY,
            ty if self.program.enumeration(ty).is_some() => ITEM,
            select @ Type::Defined(id) => *self.select_classes[id.index()].get_or_init(|| {
                self.leaves(select).into_iter().map(|leaf| self.classes(leaf)).reduce(|a, b| a | b).unwrap_or(ANY)
            }),
        }
    }

    /// Whether a value can have both types.
    pub(super) fn fit(&self, one: Type, other: Type) -> Fit {
        self.fit_within(one, other, 4)
    }

    /// Selects can hold aggregates of themselves, so `selects` limits how many are opened.
    fn fit_within(&self, one: Type, other: Type, selects: u8) -> Fit {
        let program = &self.program;
        let (one, other) = (program.base(one), program.base(other));
        if one == other || one == Type::Generic || other == Type::Generic {
            return Fit::Yes;
        }
        if program.select(one).is_some() || program.select(other).is_some() {
            let (ones, others) = (self.leaves(one), self.leaves(other));
            if selects == 0 || ones.is_empty() || others.is_empty() || ones.iter().any(|leaf| others.contains(leaf)) {
                return Fit::Yes;
            }
            let mut best = Fit::No;
            for (&one, &other) in ones.iter().flat_map(|one| others.iter().map(move |other| (one, other))) {
                best = best.max(self.fit_within(one, other, selects - 1));
                if best == Fit::Yes {
                    break;
                }
            }
            return best;
        }
        match (one, other) {
            (Type::Aggregate(one), Type::Aggregate(other)) => {
                self.fit_within(program[one].element, program[other].element, selects)
            }
            (Type::Entity(one), Type::Entity(other)) if !self.can_combine(one, other) => Fit::Doubtful,
            (Type::Defined(one), Type::Defined(other)) if program.family(one)[0] != program.family(other)[0] => {
                Fit::Doubtful
            }
            _ if self.classes(one) == self.classes(other) => Fit::Yes,
            _ => Fit::No,
        }
    }

    /// Whether one instance might be both: they share a supertype or a subtype.
    pub(super) fn can_combine(&self, one: EntityId, other: EntityId) -> bool {
        self.program.can_combine(one, other, &|_| true)
    }

    /// A type that has the values of both.
    pub(super) fn join(&mut self, one: Type, other: Type) -> Type {
        if one == other {
            return one;
        }
        match (self.program.base(one), self.program.base(other)) {
            (one, other) if one == other => one,
            (Type::Real(_), Type::Real(_)) => Type::Real(None),
            (Type::Integer | Type::Real(_) | Type::Number, Type::Integer | Type::Real(_) | Type::Number) => {
                Type::Number
            }
            (Type::Boolean | Type::Logical, Type::Boolean | Type::Logical) => Type::Logical,
            (Type::String(_), Type::String(_)) => Type::String(None),
            (Type::Aggregate(one), Type::Aggregate(other)) => {
                let (one, other) = (self.program[one], self.program[other]);
                let element = self.join(one.element, other.element);
                self.aggregate_of(if one.kind == other.kind { one.kind } else { AggregateKind::Any }, element)
            }
            (Type::Entity(one), Type::Entity(other)) => {
                let shared =
                    self.program[one].lineage.iter().rev().find(|&&ancestor| self.program.is_a(other, ancestor));
                shared.map_or(Type::GenericEntity, |&shared| Type::Entity(shared))
            }
            _ => Type::Generic,
        }
    }
}
