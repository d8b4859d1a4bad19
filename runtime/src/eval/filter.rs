//! QUERY, and the forms of it that only count.

use super::{Integer, Operand};
use crate::base::Logical;
use crate::schema::tables::AggregateKind;

impl Operand<'_> {
    /// How many elements a QUERY would give, counting no further than `enough`.
    fn count_up_to(&self, enough: usize, condition: &mut dyn FnMut(&Self) -> Logical) -> Integer {
        match self.kind() {
            None => Integer::UNSET,
            Some(AggregateKind::Array) => self.size(),
            Some(_) => {
                let mut count = 0;
                self.visit(|element| {
                    count += usize::from(condition(element).is_true());
                    count < enough
                });
                (count as i64).into()
            }
        }
    }

    fn filter(&self, condition: &mut dyn FnMut(&Self) -> Logical) -> Self {
        let mut keeps = |element: &Self| condition(element).is_true();
        match self.kind() {
            None => Operand::UNSET,
            // An array keeps its places, and the rejected ones become `?` (12.6.7).
            Some(kind @ AggregateKind::Array) => Self::bounded(
                kind,
                self.bounds(),
                self.elements()
                    .map(|element| if !element.is_unset() && keeps(&element) { element } else { Operand::UNSET })
                    .collect(),
            ),
            Some(kind) => {
                let mut kept = Vec::new();
                self.visit(|element| {
                    if keeps(element) {
                        kept.push(element.clone());
                    }
                    true
                });
                Self::part_of(kind, self.bounds().high, kept)
            }
        }
    }
}

#[doc(hidden)]
impl Operand<'_> {
    /// Computes QUERY.
    #[inline]
    pub fn query(&self, mut condition: impl FnMut(&Self) -> Logical) -> Self {
        self.filter(&mut condition)
    }

    /// Computes `SIZEOF(QUERY(..))`.
    #[inline]
    pub fn count(&self, mut condition: impl FnMut(&Self) -> Logical) -> Integer {
        self.count_up_to(usize::MAX, &mut condition)
    }

    /// Computes `SIZEOF(QUERY(..)) = 0`.
    #[inline]
    pub fn none(&self, mut condition: impl FnMut(&Self) -> Logical) -> Logical {
        self.count_up_to(1, &mut condition).equals(0)
    }

    /// Computes `SIZEOF(QUERY(..)) > 0`.
    #[inline]
    pub fn any(&self, mut condition: impl FnMut(&Self) -> Logical) -> Logical {
        self.count_up_to(1, &mut condition).greater_than(0)
    }
}
