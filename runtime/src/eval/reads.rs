//! The attributes that a broken rule reads, which its finding shows.

use std::cell::RefCell;

use super::Operand;
use crate::schema::Member;
use crate::store::Instance;

const MAX_READS: usize = 12;

thread_local!(static READS: RefCell<Vec<(String, String)>> = const { RefCell::new(Vec::new()) });

/// The attributes that have been noted, each with its value.
pub(super) fn take() -> Vec<(String, String)> {
    READS.take()
}

#[cold]
pub(super) fn note_read(instance: Instance, member: &Member, value: &Operand) {
    READS.with_borrow_mut(|reads| {
        if reads.len() < MAX_READS {
            let place = format!("#{}.{}", instance.number(), member.name);
            if reads.iter().all(|(other, _)| *other != place) {
                reads.push((place, value.to_string()));
            }
        }
    });
}
