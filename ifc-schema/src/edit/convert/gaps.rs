//! What a conversion tells its caller.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt;

use express_runtime::FindingKind;
use express_runtime::reflect::AttributeInfo;
use express_support::text::counted;

use crate::vocabulary::Attribute;
use crate::{Finding, Instance};

/// What a [`Gap`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum GapKind {
    /// The later release has no place for an instance or a value, which is left out.
    NoPlace,
    /// The later release requires a value that the model lacks. It is left unset, so the model is not valid yet.
    Missing,
    /// The later release requires an item of an enumeration, and the one that says that there is none is written.
    NotDefined,
    /// The later release lacks the entity, and its instances are now of another.
    Replaced,
    /// The later release says the same in another way, so a value was changed or moved.
    Changed,
    /// The later model has an error that the earlier one did not have, mostly because a rule is new.
    Invalid,
}

/// Something that a conversion could not carry over as it was. `Display` says what.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    kind: GapKind,
    name: String,
    detail: String,
    instances: Vec<u64>,
}

impl Gap {
    /// What happened.
    pub fn kind(&self) -> GapKind {
        self.kind
    }

    /// `Entity.Attribute` with the entity that declares it, or `Entity`. A missing value goes by its later name, and
    /// an error by that of its rule.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The numbers of the instances, which are the same in both models.
    pub fn instances(&self) -> &[u64] {
        &self.instances
    }
}

impl fmt::Display for Gap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Gap { name, detail, .. } = self;
        match self.kind {
            GapKind::NoPlace if detail.is_empty() => write!(formatter, "{name} has no place, and is left out"),
            GapKind::Missing => write!(formatter, "{name} is now required, and has no value"),
            GapKind::NotDefined => write!(formatter, "{name} is now required, and says NOTDEFINED"),
            GapKind::Invalid => write!(formatter, "{name} is a new error ({detail})"),
            GapKind::NoPlace | GapKind::Replaced | GapKind::Changed => write!(formatter, "{name} {detail}"),
        }?;
        let Some(first) = self.instances.first() else { return Ok(()) };
        write!(formatter, ": {}, first #{first}", counted(self.instances.len(), "instance"))
    }
}

/// The gaps of a conversion that is under way.
#[derive(Default)]
pub(super) struct Gaps {
    /// The numbers of the instances, by the kind, the name and the detail of their gap.
    noted: BTreeMap<(GapKind, String, String), BTreeSet<u64>>,
}

impl Gaps {
    pub fn note(&mut self, kind: GapKind, name: String, detail: &str, instance: u64) {
        self.noted.entry((kind, name, detail.to_owned())).or_default().insert(instance);
    }

    pub fn note_lost(&mut self, old: Instance, attribute: AttributeInfo) {
        self.note(GapKind::NoPlace, full_name(attribute), "", old.number());
    }

    /// Notes that a value is in the later model in another form, and so is not lost. `how` follows the name.
    pub fn note_changed(&mut self, old: Instance, attribute: Attribute, how: &str) {
        match old.entity_info().and_then(|entity| entity.find_attribute(attribute.name)) {
            Some(found) => self.note_change_of(old, found, how),
            None => self.note(GapKind::Changed, format!("{}.{}", attribute.entity, attribute.name), how, old.number()),
        }
    }

    /// Like [`note_changed`](Self::note_changed), for an attribute that comes from the schema.
    pub fn note_change_of(&mut self, old: Instance, attribute: AttributeInfo, how: &str) {
        if let Some(lost) = self.noted.get_mut(&(GapKind::NoPlace, full_name(attribute), String::new())) {
            lost.remove(&old.number());
        }
        self.note(GapKind::Changed, full_name(attribute), how, old.number());
    }

    /// Notes the new errors of the later model, apart from the missing values that are noted already.
    pub fn note_errors(&mut self, errors: &[Finding]) {
        let missing = self.noted.iter().filter(|((kind, ..), _)| *kind == GapKind::Missing);
        let incomplete: HashSet<u64> = missing.flat_map(|(_, instances)| instances).copied().collect();
        let mut first_messages = HashMap::new();
        for error in errors {
            if error.kind() == FindingKind::Attribute && error.instance().is_some_and(|it| incomplete.contains(&it)) {
                continue;
            }
            let name = error.name().map_or_else(|| error.kind().to_string(), str::to_owned);
            let message = first_messages.entry(name.clone()).or_insert_with(|| error.message().to_owned());
            self.noted.entry((GapKind::Invalid, name, message.clone())).or_default().extend(error.instance());
        }
    }

    pub fn into_list(self) -> Vec<Gap> {
        let gaps = self.noted.into_iter().map(|((kind, name, detail), instances)| Gap {
            kind,
            name,
            detail,
            instances: instances.into_iter().collect(),
        });
        // A global rule has no instance.
        gaps.filter(|gap| !gap.instances.is_empty() || gap.kind == GapKind::Invalid).collect()
    }
}

pub(super) fn full_name(attribute: AttributeInfo) -> String {
    format!("{}.{}", attribute.declared_by().name(), attribute.name())
}
