//! The entities and types of a set of schemas.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::pick;

const ENTITY_COUNT: usize = 14;
const SELECT_COUNT: usize = 7;

/// The types that every set has. `tone` and `grade` share an item, and `tone` has two extensions.
pub const FIXED_TYPES: [(&str, &str); 7] = [
    ("amount", "REAL;\nWHERE positive : SELF > 0.0"),
    ("row", "LIST [1:?] OF {amount}"),
    ("label", "STRING"),
    ("tone", "EXTENSIBLE ENUMERATION OF (low, middle)"),
    ("high_tone", "ENUMERATION BASED_ON {tone} WITH (high)"),
    ("flat_tone", "ENUMERATION BASED_ON {tone} WITH (flat)"),
    ("grade", "ENUMERATION OF (low, fine)"),
];

pub struct World {
    pub entities: Vec<Entity>,
    pub selects: Vec<Select>,
}

/// Entity N is called `eN`. It has the integer `nN`, and `rN` of the type `refers_to`.
pub struct Entity {
    pub supertypes: Vec<usize>,
    /// All its supertypes, and itself.
    pub lineage: BTreeSet<usize>,
    pub refers_to: Named,
    /// It declares `common`, as some entities that it is not related to do.
    pub has_common: bool,
}

/// Select N is called `sN`.
pub struct Select {
    pub based_on: Option<usize>,
    pub is_extensible: bool,
    pub members: Vec<Named>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Named {
    Entity(usize),
    Select(usize),
    Fixed(&'static str),
}

impl Named {
    pub fn name(self) -> String {
        match self {
            Named::Entity(number) => format!("e{number}"),
            Named::Select(number) => format!("s{number}"),
            Named::Fixed(name) => name.to_owned(),
        }
    }

    /// In a long form TYPEOF does not give the extensions of an enumeration, so the rules ask only for their base.
    pub fn without_extension(self) -> Named {
        if matches!(self, Named::Fixed("high_tone" | "flat_tone")) { Named::Fixed("tone") } else { self }
    }

    /// Any entity or fixed type, or one of the first `selects`.
    pub fn any(rng: &mut Rng, selects: usize) -> Named {
        match rng.u8(..10) {
            0..4 if selects > 0 => Named::Select(rng.usize(..selects)),
            4 | 5 => Named::Fixed(pick(rng, &FIXED_TYPES).0),
            _ => Named::Entity(rng.usize(..ENTITY_COUNT)),
        }
    }
}

impl World {
    pub fn new(rng: &mut Rng) -> World {
        let mut world = World { entities: Vec::new(), selects: Vec::new() };
        for _ in 0..ENTITY_COUNT {
            world.add_entity(rng);
        }
        for _ in 0..SELECT_COUNT {
            world.add_select(rng);
        }
        world
    }

    fn add_entity(&mut self, rng: &mut Rng) {
        let number = self.entities.len();
        let count = if number < 3 { 0 } else { *pick(rng, &[0, 1, 1, 1, 2]) };
        let mut supertypes = Vec::new();
        let mut lineage = BTreeSet::from([number]);
        for candidate in rng.choose_multiple(0..number, count) {
            let joined: BTreeSet<_> = lineage.union(&self.entities[candidate].lineage).copied().collect();
            let with_common = joined.iter().filter(|&&above| above < number && self.entities[above].has_common);
            if with_common.count() < 2 && lineage.is_disjoint(&self.entities[candidate].lineage) {
                supertypes.push(candidate);
                lineage = joined;
            }
        }
        let has_common = supertypes.is_empty() && rng.bool();
        self.entities.push(Entity { supertypes, lineage, refers_to: Named::any(rng, SELECT_COUNT), has_common });
    }

    fn add_select(&mut self, rng: &mut Rng) {
        let number = self.selects.len();
        let extensible = (0..number).filter(|&earlier| self.selects[earlier].is_extensible).collect::<Vec<_>>();
        let based_on = rng.choice(extensible).filter(|_| rng.bool());
        // An extension that listed a select could come to hold itself.
        let nested = if based_on.is_some() { 0 } else { number };
        let mut members: BTreeSet<_> = (0..rng.usize(1..5)).map(|_| Named::any(rng, nested)).collect();
        members.extend(members.clone().into_iter().map(Named::without_extension));
        self.selects.push(Select { based_on, is_extensible: rng.u8(..3) == 0, members: Vec::from_iter(members) });
    }

    /// What a value of `ty` can be without an extension of a select.
    pub fn leaves(&self, ty: Named) -> Vec<Named> {
        let Named::Select(number) = ty else { return vec![ty] };
        let Select { based_on, members, .. } = &self.selects[number];
        members.iter().copied().chain(based_on.map(Named::Select)).flat_map(|member| self.leaves(member)).collect()
    }

    /// The entities that an instance of `entity`, or of one of its subtypes, is an instance of.
    pub fn relatives(&self, entity: usize) -> Vec<usize> {
        let below = self.entities.iter().filter(|other| other.lineage.contains(&entity));
        Vec::from_iter(below.flat_map(|other| &other.lineage).copied().collect::<BTreeSet<_>>())
    }

    pub fn subtypes(&self, entity: usize) -> Vec<usize> {
        (0..self.entities.len()).filter(|&other| self.entities[other].supertypes.contains(&entity)).collect()
    }
}
