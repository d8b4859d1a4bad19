//! Once all is read: numbers for the instances, references resolved, and attributes refilled from nested inverses.

use std::collections::{HashMap, HashSet};

use super::reader::Reader;
use crate::base::{AttributeId, FindingKind, Problem, RecordId, Severity, abridged};
use crate::store::{Arena, Cell, Kind, Numbers, Record, Store};

/// From here up, a number stands for an id that is not of the form `i12`.
const NAMED: u64 = 1 << 47;

#[derive(Default)]
pub(super) struct Names {
    /// Each with its place in the order of appearance, and where it first appears.
    others: HashMap<Box<str>, (usize, usize)>,
    highest: u64,
}

impl Names {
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
        let next = self.others.len();
        NAMED
            + self.others.get(id).copied().unwrap_or_else(|| *self.others.entry(id.into()).or_insert((next, offset))).0
                as u64
    }
}

/// A value that an instance gets after its element has ended.
pub(super) struct Link {
    pub user: Cell,
    pub root: AttributeId,
    pub value: Cell,
    /// Otherwise the element of the attribute was repeated.
    pub is_inverse: bool,
    pub offset: usize,
}

fn report(store: &mut Store, offset: usize, record: Option<RecordId>, kind: FindingKind, message: String) {
    store.problems.push(Problem { offset, record, severity: Severity::Error, kind, message: message.into() });
}

pub(super) fn join(reader: Reader) {
    let Reader { store, segment, names, mut links, .. } = reader;
    store.segments.push(segment);
    let named = number_records(store, &names);
    let Store { segments, numbers, .. } = store;
    let resolve = |cell: &mut Cell| {
        if let Kind::Number(number) = cell.kind() {
            let number = number.checked_sub(NAMED).map_or(number, |order| named[order as usize]);
            *cell = Cell::new(numbers.get(number).map_or(Kind::Number(number), Kind::Reference));
        }
    };
    segments.iter_mut().flat_map(|segment| &mut segment.cells).for_each(resolve);
    links.iter_mut().flat_map(|link| [&mut link.user, &mut link.value]).for_each(resolve);
    let user = |link: &Link| if let Kind::Reference(index) = link.user.kind() { Some(index) } else { None };
    links.sort_by_key(|link| (user(link), link.root.0));
    for group in links.chunk_by(|one, other| (one.user, one.root) == (other.user, other.root)) {
        match (user(&group[0]), store.missing_number(group[0].user)) {
            (Some(index), _) => refill(store, index, group),
            (_, Some(number)) => {
                report(store, group[0].offset, None, FindingKind::Attribute, format!("#{number} does not exist"))
            }
            _ => {}
        }
    }
}

/// Gives the number of each id that has none of its own.
fn number_records(store: &mut Store, names: &Names) -> Vec<u64> {
    let (mut named, mut highest) = (vec![0; names.others.len()], names.highest);
    store.numbers = Numbers::new(store.records.len(), highest + store.records.len() as u64);
    for index in store.record_ids() {
        let record = store.record(index);
        let first = match record.number.checked_sub(NAMED) {
            Some(order) if named[order as usize] == 0 => {
                named[order as usize] = highest + 1;
                None
            }
            Some(order) => store.numbers.get(named[order as usize]),
            None if record.number == 0 => None,
            None if let Some(first) = store.numbers.insert(record.number, index) => Some(first),
            None => continue,
        };
        highest += 1;
        store.numbers.insert(highest, index);
        store.put(index, Record { number: highest, ..record });
        if let Some(first) = first {
            let message =
                format!("its id is already that of #{}, to which all references lead", store.record(first).number);
            report(store, record.start, Some(index), FindingKind::Syntax, message);
        }
    }
    let mut missing: Vec<_> = names.others.iter().filter(|(_, (order, _))| named[*order] == 0).collect();
    missing.sort_by_key(|(_, place)| **place);
    for (id, &(order, offset)) in missing {
        highest += 1;
        named[order] = highest;
        let message =
            format!("no instance has the id `{}`; the references to it are given as #{highest}", abridged(id, 80));
        report(store, offset, None, FindingKind::Syntax, message);
    }
    (store.highest_number, store.instance_count) = (highest, store.records.len());
    named
}

fn refill(store: &mut Store, index: RecordId, links: &[Link]) {
    let (record, root) = (store.record(index), links[0].root);
    let mut values = store.at(index).cells().to_vec();
    let position = store.shape(record.shape).member(root).and_then(|it| it.position).filter(|&it| it < values.len());
    let name = |store: &Store| store.schema.attribute_name(root);
    let Some(slot) = position.map(|position| &mut values[position]) else {
        let message = format!("it is listed as the inverse of {}, which it does not have", name(store));
        return report(store, links[0].offset, Some(index), FindingKind::Attribute, message);
    };
    let last = store.segments.len() - 1;
    if store.schema.aggregate(store.schema.attribute(root).domain).is_some() {
        let mut members = store.list(*slot).unwrap_or(&[]).to_vec();
        let mut present: HashSet<_> = members.iter().copied().collect();
        for link in links {
            let new = store.list(link.value).unwrap_or(std::slice::from_ref(&link.value));
            members.extend(new.iter().filter(|&&it| it != Cell::UNSET && (present.insert(it) || !link.is_inverse)));
        }
        *slot = store.segments[last].list(&members);
    } else {
        for link in links.iter().filter(|link| link.value != Cell::UNSET) {
            if *slot == Cell::UNSET {
                *slot = link.value;
            } else if *slot != link.value && *slot != Cell::DERIVED {
                let message = format!("{} is given a second value, which is not read", name(store));
                report(store, link.offset, Some(index), FindingKind::Attribute, message);
            }
        }
    }
    let values = store.segments[last].list(&values);
    store.put(index, Record { values, ..record });
}
