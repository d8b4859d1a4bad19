//! The last step of reading: it numbers the instances, resolves references, and fills attributes from nested inverses.

use std::collections::HashSet;

use super::ids::{Ids, order_of};
use crate::base::{AttributeId, FindingKind, Problem, RecordId, Severity, abridged};
use crate::store::{Arena, Cell, Kind, Numbers, Store, StoredRecord};

/// A value that an instance gets after its element has ended.
pub(super) struct LateValue {
    pub owner: Cell,
    pub root: AttributeId,
    pub value: Cell,
    pub cause: Cause,
    pub offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cause {
    /// The owner is listed in an inverse attribute of the value.
    Inverse,
    /// The element of the attribute is repeated.
    Repeat,
}

struct Joiner<'a> {
    store: &'a mut Store,
    problems: &'a mut Vec<Problem>,
}

pub(super) fn join(store: &mut Store, ids: &Ids, mut late: Vec<LateValue>, problems: &mut Vec<Problem>) {
    let mut joiner = Joiner { store, problems };
    let final_numbers = joiner.number_records(ids);
    joiner.resolve_references(&final_numbers, &mut late);
    late.sort_by_key(|it| (it.owner.as_reference(), it.root));
    for group in late.chunk_by(|one, other| (one.owner, one.root) == (other.owner, other.root)) {
        let LateValue { owner, offset, .. } = group[0];
        if let Some(index) = owner.as_reference() {
            joiner.fill_attribute(index, group);
        } else if let Some(number) = joiner.store.missing_number(owner) {
            joiner.report(offset, None, FindingKind::Attribute, format!("#{number} does not exist"));
        }
    }
}

impl Joiner<'_> {
    fn report(&mut self, offset: usize, record: Option<RecordId>, kind: FindingKind, message: String) {
        self.problems.push(Problem { record, kind, ..Problem::new(offset, Severity::Error, message) });
    }

    /// Gives a new number to each record whose id has none, or one that is taken. Returns the numbers of such ids.
    fn number_records(&mut self, ids: &Ids) -> Vec<u64> {
        const NOT_YET: u64 = 0;
        let mut final_numbers = vec![NOT_YET; ids.others.len()];
        let mut highest = ids.highest;
        let count = self.store.records.len();
        self.store.numbers = Numbers::new(count, highest + count as u64);
        for index in self.store.record_ids() {
            let record = self.store.record(index);
            let namesake = match order_of(record.number) {
                Some(order) if final_numbers[order] == NOT_YET => {
                    final_numbers[order] = highest + 1;
                    None
                }
                Some(order) => self.store.numbers.get(final_numbers[order]),
                // The element has no id.
                None if record.number == 0 => None,
                None if let Some(first) = self.store.numbers.insert(record.number, index) => Some(first),
                None => continue,
            };
            highest += 1;
            self.store.numbers.insert(highest, index);
            self.store.put(index, StoredRecord { number: highest, ..record });
            if let Some(first) = namesake {
                let number = self.store.record(first).number;
                let message = format!("its id is already that of #{number}, to which all references lead");
                self.report(record.start, Some(index), FindingKind::Syntax, message);
            }
        }
        let mut missing: Vec<_> = ids.others.iter().filter(|(_, it)| final_numbers[it.order] == NOT_YET).collect();
        missing.sort_by_key(|(_, mention)| **mention);
        for (id, mention) in missing {
            highest += 1;
            final_numbers[mention.order] = highest;
            let id = abridged(id, 80);
            let message = format!("no instance has the id `{id}`; the references to it are given as #{highest}");
            self.report(mention.offset, None, FindingKind::Syntax, message);
        }
        self.store.highest_number = highest;
        self.store.instance_count = count;
        final_numbers
    }

    fn resolve_references(&mut self, final_numbers: &[u64], late: &mut [LateValue]) {
        let Store { segments, numbers, .. } = self.store;
        let in_records = segments.iter_mut().flat_map(|segment| &mut segment.cells);
        let in_late_values = late.iter_mut().flat_map(|it| [&mut it.owner, &mut it.value]);
        for cell in in_records.chain(in_late_values) {
            if let Kind::Number(number) = cell.kind() {
                let number = order_of(number).map_or(number, |order| final_numbers[order]);
                *cell = Cell::new(numbers.get(number).map_or(Kind::Number(number), Kind::Reference));
            }
        }
    }

    /// Adds late values, which are all for one attribute, to a record.
    fn fill_attribute(&mut self, index: RecordId, late: &[LateValue]) {
        let LateValue { root, offset, .. } = late[0];
        let schema = self.store.schema;
        let record = self.store.record(index);
        let mut values = self.store.at(index).cells().to_vec();
        let position = self.store.shape(record.shape).member(root).and_then(|member| member.position);
        let Some(slot) = position.and_then(|position| values.get_mut(position)) else {
            let name = schema.attribute_name(root);
            let message = format!("it is listed as the inverse of {name}, which it does not have");
            self.report(offset, Some(index), FindingKind::Attribute, message);
            return;
        };
        if schema.aggregate(schema.attribute(root).domain).is_some() {
            let members = self.with_late_members(*slot, late);
            *slot = self.list(&members);
        } else {
            for given in late.iter().filter(|it| it.value != Cell::UNSET) {
                if *slot == Cell::UNSET {
                    *slot = given.value;
                } else if *slot != given.value && *slot != Cell::DERIVED {
                    let message = format!("{} is given a second value, which is not read", schema.attribute_name(root));
                    self.report(given.offset, Some(index), FindingKind::Attribute, message);
                }
            }
        }
        let values = self.list(&values);
        self.store.put(index, StoredRecord { values, ..record });
    }

    fn with_late_members(&self, list: Cell, late: &[LateValue]) -> Vec<Cell> {
        let mut members = self.store.list(list).unwrap_or(&[]).to_vec();
        let mut present: HashSet<_> = members.iter().copied().collect();
        for given in late {
            for &member in self.store.list(given.value).unwrap_or(std::slice::from_ref(&given.value)) {
                // An inverse may only say again what the attribute says already.
                let is_echo = !present.insert(member) && given.cause == Cause::Inverse;
                if member != Cell::UNSET && !is_echo {
                    members.push(member);
                }
            }
        }
        members
    }

    fn list(&mut self, cells: &[Cell]) -> Cell {
        let last = self.store.segments.len() - 1;
        self.store.segments[last].list(cells)
    }
}
