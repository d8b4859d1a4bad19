//! Taking instances out of their referrers, and out of the model. An edit that fails changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::arena::OldElements;
use super::lookup::Indexing;
use super::{Arena, Cell, Instance, Kind, Store, StoredRecord};
use crate::base::{Error, RecordId};
use crate::schema::tables::{AggregateKind, Bound, Domain};

/// Whether an instance is one of those to take out.
pub(crate) type Doomed<'a> = &'a dyn Fn(RecordId) -> bool;

/// What becomes of a value when the references to some instances are taken out of it.
enum Rest {
    Same,
    Nothing,
    List(Vec<(Cell, Rest)>),
    Typed(Cell, Box<(Cell, Rest)>),
}

impl Store {
    /// Whether `referrer` is still of its entity without its references to the doomed.
    pub(crate) fn can_do_without(&self, referrer: RecordId, doomed: Doomed) -> bool {
        self.remains(referrer, doomed).is_some()
    }

    /// Takes the references to the doomed out of `referrer`, if it can do without all of them. Returns whether it can.
    pub(crate) fn detach_from(&mut self, referrer: RecordId, doomed: Doomed) -> bool {
        let Some(remains) = self.remains(referrer, doomed) else { return false };
        let cells = remains.into_iter().map(|(position, cell, rest)| (position, self.rebuilt(cell, rest))).collect();
        self.replace_cells(referrer, cells, OldElements::TakenOver);
        true
    }

    /// What is left of each value that changes, with its position.
    fn remains(&self, referrer: RecordId, doomed: Doomed) -> Option<Vec<(usize, Cell, Rest)>> {
        let referrer = self.at(referrer);
        if referrer.record().is_unreadable() {
            return None;
        }
        let mut remains = Vec::new();
        for (position, &cell) in referrer.cells().iter().enumerate() {
            let member = referrer.shape().member_at(position);
            match self.rest(cell, member.map_or(Domain::Generic, |it| it.domain), doomed)? {
                Rest::Same => {}
                Rest::Nothing if !member?.optional => return None,
                rest => remains.push((position, cell, rest)),
            }
        }
        Some(remains)
    }

    /// What is left of one value. `None` if an aggregate would be too short, but not empty.
    fn rest(&self, cell: Cell, domain: Domain, doomed: Doomed) -> Option<Rest> {
        Some(match cell.kind() {
            Kind::Reference(target) if doomed(target) => Rest::Nothing,
            Kind::Typed(at) => {
                let (ty, inner) = self.typed(at);
                match self.rest(inner, ty.map_or(Domain::Generic, Domain::Type), doomed)? {
                    rest @ (Rest::Same | Rest::Nothing) => rest,
                    rest => Rest::Typed(self.cells(at, 2)[0], Box::new((inner, rest))),
                }
            }
            Kind::List(..) => {
                let (cells, element) = (self.list(cell)?, self.schema.element(domain));
                let mut rests =
                    cells.iter().map(|&it| Some((it, self.rest(it, element, doomed)?))).collect::<Option<Vec<_>>>()?;
                if rests.iter().all(|(_, rest)| matches!(rest, Rest::Same)) {
                    return Some(Rest::Same);
                }
                let declared = self.schema.aggregate(domain)?;
                let least = match (declared.kind, declared.low) {
                    (AggregateKind::Array, _) if declared.optional => return Some(Rest::List(rests)),
                    (AggregateKind::Array, _) | (_, Bound::Computed(_)) => cells.len(),
                    (_, Bound::Fixed(low)) => usize::try_from(low).unwrap_or(0),
                    (_, Bound::Open) => 0,
                };
                rests.retain(|(_, rest)| !matches!(rest, Rest::Nothing));
                match rests.len() {
                    count if count >= least => Rest::List(rests),
                    0 => Rest::Nothing,
                    _ => return None,
                }
            }
            _ => Rest::Same,
        })
    }

    fn rebuilt(&mut self, cell: Cell, rest: Rest) -> Cell {
        match rest {
            Rest::Same => cell,
            Rest::Nothing => Cell::UNSET,
            Rest::List(rests) => {
                let cells: Vec<_> = rests.into_iter().map(|(cell, rest)| self.rebuilt(cell, rest)).collect();
                self.loose.list(&cells)
            }
            Rest::Typed(name, inner) => {
                let (cell, rest) = *inner;
                let inner = self.rebuilt(cell, rest);
                self.loose.typed(name, inner)
            }
        }
    }

    /// Takes an instance out of each referrer that can do without it. Gives the others.
    pub(crate) fn detach(&mut self, index: RecordId) -> Vec<RecordId> {
        let mut referrers: Vec<_> = self.at(index).referrers().map(|referrer| referrer.index).collect();
        referrers.retain(|&referrer| referrer != index && !self.detach_from(referrer, &|target| target == index));
        referrers
    }

    pub(crate) fn remove(&mut self, index: RecordId) -> Result<(), Error> {
        let instance = self.at(index);
        let referrers: Vec<_> = instance.referrers().filter(|&referrer| referrer != instance).collect();
        if !referrers.is_empty() {
            return Err(still_used(instance, &referrers));
        }
        self.discard(index);
        Ok(())
    }

    /// Removes `roots`, the links that cannot do without them, and what only `roots` use. Gives all of those.
    pub(crate) fn remove_with_unused(&mut self, roots: &[RecordId]) -> Result<Vec<RecordId>, Error> {
        let mut doomed = FxHashSet::default();
        let mut removed: Vec<_> = roots.iter().copied().filter(|&root| doomed.insert(root)).collect();
        let mut pending = removed.clone();
        let mut links = FxHashSet::default();
        for &root in &removed {
            let is_link = |referrer| {
                self.uses_of(referrer, None).next().is_none()
                    && !self.can_do_without(referrer, &|it| doomed.contains(&it))
            };
            let mut referrers = self
                .at(root)
                .referrers()
                .filter(|it| !doomed.contains(&it.index) && !links.contains(&it.index))
                .collect::<Vec<_>>();
            links.extend(referrers.extract_if(.., |referrer| is_link(referrer.index)).map(|referrer| referrer.index));
            if !referrers.is_empty() {
                return Err(still_used(self.at(root), &referrers));
            }
        }
        removed.extend(&links);
        doomed.extend(&links);
        // For each instance that is met, how many of its referrers are not known to go.
        let mut staying = FxHashMap::default();
        while let Some(index) = pending.pop() {
            let mut targets = self.targets(self.record(index).values);
            targets.sort_unstable();
            targets.dedup();
            for target in targets.into_iter().filter(|it| !doomed.contains(it)).collect::<Vec<_>>() {
                let referrers = || {
                    self.at(target).referrers().filter(|it| it.index != target && !links.contains(&it.index)).count()
                };
                let count = staying.entry(target).or_insert_with(referrers);
                *count -= 1;
                if *count == 0 {
                    doomed.insert(target);
                    removed.push(target);
                    pending.push(target);
                }
            }
        }
        removed.sort_unstable();
        for &index in &removed {
            self.discard(index);
        }
        Ok(removed)
    }

    /// Removes an instance, whatever refers to it.
    pub(crate) fn discard(&mut self, index: RecordId) {
        let record = self.record(index);
        self.put(index, StoredRecord { flags: record.flags | StoredRecord::REMOVED, ..record });
        self.index_record(index, Indexing::Withdraw);
        self.put(index, StoredRecord { values: Cell::EMPTY_LIST, ..self.record(index) });
        self.computed.clear(&mut self.loose);
        self.loose.release(record.values, OldElements::Freed);
        self.numbers.remove(record.number);
        self.instance_count -= 1;
    }

    /// Takes the `doomed` out of all that refer to them, and removes them. A referrer that needs them is an error.
    pub(crate) fn remove_all(&mut self, mut doomed: Vec<RecordId>) -> Result<(), Error> {
        let mut set = FxHashSet::default();
        doomed.retain(|&index| set.insert(index));
        let is_doomed = |index| set.contains(&index);
        let first_needed = |store: &Store, referrer| {
            store.targets(store.record(referrer).values).into_iter().find(|&target| is_doomed(target))
        };
        // To look at every record, and to build the indices again, is cheaper than to follow so many changes.
        let are_many = doomed.len() > self.instance_count / 16;
        let mut referrers: Vec<_> = if are_many {
            self.instances().map(|instance| instance.index).collect()
        } else {
            doomed.iter().flat_map(|&index| self.uses_of(index, None)).map(|(_, referrer)| referrer).collect()
        };
        referrers.sort_unstable();
        referrers.dedup();
        referrers.retain(|&referrer| !is_doomed(referrer) && first_needed(self, referrer).is_some());
        for &referrer in &referrers {
            if !self.can_do_without(referrer, &is_doomed)
                && let Some(needed) = first_needed(self, referrer)
            {
                return Err(still_used(self.at(needed), &[self.at(referrer)]));
            }
        }
        if are_many {
            (self.referrers, self.lookup) = Default::default();
        }
        for referrer in referrers {
            self.detach_from(referrer, &is_doomed);
        }
        for index in doomed {
            self.discard(index);
        }
        Ok(())
    }
}

fn still_used(instance: Instance, referrers: &[Instance]) -> Error {
    const SHOWN: usize = 10;
    let mut names = referrers.iter().take(SHOWN).map(|referrer| format!("{referrer:?}")).collect::<Vec<_>>().join(", ");
    if referrers.len() > SHOWN {
        names += &format!(" and {} more", referrers.len() - SHOWN);
    }
    let message = format!("cannot remove {instance:?}: it is referred to by {names}");
    Error::referenced(message, referrers.iter().map(|&referrer| referrer.into()).collect())
}
