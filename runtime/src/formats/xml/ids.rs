//! Instance numbers for the ids of a document.

use std::collections::HashMap;

/// From here up, a number is provisional, and stands for an id that is not of the form `i12`.
const FIRST_PROVISIONAL: u64 = 1 << 47;

#[derive(Default)]
pub(super) struct Ids {
    /// The ids that have no number in them.
    pub others: HashMap<Box<str>, FirstMention>,
    /// The highest number that an id has in it.
    pub highest: u64,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FirstMention {
    /// How many other such ids come before it.
    pub order: usize,
    pub offset: usize,
}

impl Ids {
    /// The number for an id that is mentioned at `offset`.
    #[inline]
    pub fn number_for(&mut self, id: &str, offset: usize) -> u64 {
        if let [b'i', digits @ ..] = id.as_bytes()
            && matches!(digits, [b'1'..=b'9', ..])
            && digits.len() <= 14
            && let Ok(number) = id[1..].parse()
        {
            self.highest = self.highest.max(number);
            return number;
        }
        let mention = self.others.get(id).copied().unwrap_or_else(|| {
            let mention = FirstMention { order: self.others.len(), offset };
            self.others.insert(id.into(), mention);
            mention
        });
        FIRST_PROVISIONAL + mention.order as u64
    }
}

/// The `order` of the id that a provisional number stands for. `None` for any other number.
pub(super) fn order_of(number: u64) -> Option<usize> {
    number.checked_sub(FIRST_PROVISIONAL).map(|order| order as usize)
}
