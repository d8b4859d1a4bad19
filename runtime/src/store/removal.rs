//! Taking instances out of their users, and out of the model. An edit that fails changes nothing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arena, Cell, Instance, Kind, Record, Store};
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
    /// Whether `user` is still of its entity without its references to the doomed.
    pub(crate) fn can_do_without(&self, user: RecordId, doomed: Doomed) -> bool {
        self.remains(user, doomed).is_some()
    }

    /// Takes the references to the doomed out of `user`, if it can do without all of them. Whether it can.
    pub(crate) fn detach_from(&mut self, user: RecordId, doomed: Doomed) -> bool {
        let Some(remains) = self.remains(user, doomed) else { return false };
        let cells = remains.into_iter().map(|(position, cell, rest)| (position, self.rebuilt(cell, rest))).collect();
        self.replace_cells(user, cells, false);
        true
    }

    /// What is left of each value that changes, with its position.
    fn remains(&self, user: RecordId, doomed: Doomed) -> Option<Vec<(usize, Cell, Rest)>> {
        let (user, mut remains) = (self.at(user), Vec::new());
        (!user.record().has(Record::UNREADABLE)).then_some(())?;
        for (position, &cell) in user.cells().iter().enumerate() {
            let member = user.shape().member_at(position);
            match self.rest(cell, member.map_or(Domain::Generic, |it| it.domain), doomed)? {
                Rest::Same => {}
                Rest::Nothing if !member?.optional => return None,
                rest => remains.push((position, cell, rest)),
            }
        }
        Some(remains)
    }

    /// `None` if an aggregate would be too short, and not empty.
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
                if rests.len() >= least { Rest::List(rests) } else { rests.is_empty().then_some(Rest::Nothing)? }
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
                let inner = self.rebuilt(inner.0, inner.1);
                self.loose.typed(name, inner)
            }
        }
    }

    /// Takes an instance out of each user that can do without it. Gives the others.
    pub(crate) fn detach(&mut self, index: RecordId) -> Vec<RecordId> {
        let mut users: Vec<_> = self.at(index).referrers().map(|user| user.index).collect();
        users.retain(|&user| user != index && !self.detach_from(user, &|target| target == index));
        users
    }

    pub(crate) fn remove(&mut self, index: RecordId) -> Result<(), Error> {
        let instance = self.at(index);
        let referrers: Vec<_> = instance.referrers().filter(|&user| user != instance).collect();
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
        let (mut pending, mut links) = (removed.clone(), FxHashSet::default());
        for &root in &removed {
            let is_link = |user| {
                self.users(user, None).next().is_none() && !self.can_do_without(user, &|it| doomed.contains(&it))
            };
            let mut users = self
                .at(root)
                .referrers()
                .filter(|it| !doomed.contains(&it.index) && !links.contains(&it.index))
                .collect::<Vec<_>>();
            links.extend(users.extract_if(.., |user| is_link(user.index)).map(|user| user.index));
            if !users.is_empty() {
                return Err(still_used(self.at(root), &users));
            }
        }
        removed.extend(&links);
        doomed.extend(&links);
        // For each instance that is met, how many of its users are not known to go.
        let mut staying = FxHashMap::default();
        while let Some(index) = pending.pop() {
            let mut targets = self.targets(self.record(index).values);
            targets.sort_unstable();
            targets.dedup();
            for target in targets.into_iter().filter(|it| !doomed.contains(it)).collect::<Vec<_>>() {
                let users = || {
                    self.at(target).referrers().filter(|it| it.index != target && !links.contains(&it.index)).count()
                };
                let count = staying.entry(target).or_insert_with(users);
                *count -= 1;
                if *count == 0 {
                    doomed.insert(target);
                    removed.push(target);
                    pending.push(target);
                }
            }
        }
        removed.sort_unstable();
        removed.iter().for_each(|&index| self.discard(index));
        Ok(removed)
    }

    /// Removes an instance, whatever refers to it.
    pub(crate) fn discard(&mut self, index: RecordId) {
        let record = self.record(index);
        self.put(index, Record { flags: record.flags | Record::REMOVED, ..record });
        self.index_record(index, false);
        self.put(index, Record { values: Cell::EMPTY_LIST, ..self.record(index) });
        self.computed.clear(&mut self.loose);
        self.loose.release(record.values, true);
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
            doomed.iter().flat_map(|&index| self.users(index, None)).map(|(_, referrer)| referrer).collect()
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
            (self.users, self.lookup) = Default::default();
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
    let mut names = referrers.iter().take(SHOWN).map(|user| format!("{user:?}")).collect::<Vec<_>>().join(", ");
    if referrers.len() > SHOWN {
        names += &format!(" and {} more", referrers.len() - SHOWN);
    }
    let message = format!("cannot remove {instance:?}: it is referred to by {names}");
    Error::referenced(message, referrers.iter().map(|&user| user.into()).collect())
}
