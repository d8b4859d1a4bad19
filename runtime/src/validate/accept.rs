//! The quick test of a value against what its checklist expects.
//!
//! Nearly all values are right. All others are left to the full check, which alone makes findings. So this may turn
//! down a value that is right, but must never accept one that is wrong.

use super::checker::{Checker, holds};
use super::checklist::Expected;
use crate::eval::{Operand, Typing};
use crate::schema::ValueCheck;
use crate::schema::tables::{FALSE, Rule, TRUE, UNKNOWN};
use crate::store::{Cell, Kind};

impl Checker<'_> {
    /// Whether the value is certainly right. It counts the rules that it runs.
    #[inline(always)]
    pub(super) fn accepts(&mut self, cell: Cell, expected: &Expected) -> bool {
        match *expected {
            Expected::Entity(entity) => cell.as_reference().is_some_and(|it| self.store.at(it).satisfies(entity)),
            _ => self.accepts_other(cell, expected),
        }
    }

    fn accepts_other(&mut self, cell: Cell, expected: &Expected) -> bool {
        let store = self.store;
        match (expected, cell.kind()) {
            (&Expected::List { low, high, is_unique, ref element }, Kind::List(..)) => {
                let cells = store.list(cell).unwrap_or(&[]);
                let may_repeat = !is_unique || cells.len() < 2;
                (low..=high).contains(&cells.len())
                    && self.accepts_each(cells, element)
                    && (may_repeat || self.are_different_instances(cells))
            }
            (&Expected::Text(low, high), Kind::SourceText(_, length)) => (low..=high).contains(&length),
            (&Expected::Text(low, high), Kind::Text(address)) => {
                let text = store.string(address);
                // A string has no more characters than bytes, which spares counting them.
                (low == 0 && text.len() <= high) || (low..=high).contains(&text.chars().count())
            }
            (Expected::Item(items), Kind::Item(item)) => items.contains(item),
            (&Expected::Select(id), Kind::Reference(index)) => store.at(index).shape().selects.contains(id),
            (&Expected::Select(id), Kind::Typed(address)) => match store.typed(address) {
                (Ok(own), inner) => {
                    store.schema.is_listed(own, id) && self.accepts(inner, self.checklists.of_type(own))
                }
                (Err(_), _) => false,
            },
            (Expected::Ruled(..), _) => self.accepts_each(&[cell], expected),
            (Expected::All(all), _) => all.iter().all(|expected| self.accepts(cell, expected)),
            (Expected::Real | Expected::Number, Kind::Real(_))
            | (Expected::Integer | Expected::Number, Kind::Integer(_))
            | (Expected::Boolean, Kind::Item(FALSE | TRUE))
            | (Expected::Logical, Kind::Item(FALSE | UNKNOWN | TRUE))
            | (Expected::Derived, Kind::Derived) => true,
            _ => false,
        }
    }

    #[inline(always)]
    fn accepts_each(&mut self, cells: &[Cell], expected: &Expected) -> bool {
        match expected {
            Expected::Real => cells.iter().all(|cell| cell.as_real().is_some()),
            Expected::Ruled(plain, typing, rules) => self.accepts_ruled(cells, plain, *typing, rules),
            _ => cells.iter().all(|&cell| self.accepts(cell, expected)),
        }
    }

    fn accepts_ruled(&mut self, cells: &[Cell], plain: &Expected, typing: Typing, rules: &[&Rule<ValueCheck>]) -> bool {
        self.report.rules_evaluated += (cells.len() * rules.len()) as u64;
        for &cell in cells {
            let is_integer = matches!((plain, cell.kind()), (Expected::Integer, Kind::Integer(_)));
            if !is_integer && !self.accepts_other(cell, plain) {
                return false;
            }
            let value = Operand::load_as(self.store, cell, typing);
            let passes = |rule: &&Rule<ValueCheck>| holds(self.scope.run(|| (rule.check)(&value)));
            if value.is_unset() || !rules.iter().all(passes) {
                return false;
            }
        }
        true
    }

    fn are_different_instances(&mut self, cells: &[Cell]) -> bool {
        if cells.len() <= 8 {
            let is_new_instance =
                |(at, cell): (usize, &Cell)| cell.as_reference().is_some() && !cells[..at].contains(cell);
            return cells.iter().enumerate().all(is_new_instance);
        }
        self.sorted_targets(cells).is_some_and(|targets| targets.windows(2).all(|pair| pair[0] != pair[1]))
    }
}
