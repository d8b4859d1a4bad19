//! Pairing the projects, objects and resources of two models.

use std::collections::HashMap;

use super::likeness::Pair;
use super::plan::Merger;
use super::{contexts, differences};
use crate::edit::described;
use crate::relation::GIVES_MATERIAL;
use crate::vocabulary::{
    IfcApplication, IfcClassification, IfcClassificationReference, IfcDerivedUnit, IfcDocumentInformation, IfcMaterial,
    IfcMonetaryUnit, IfcNamedUnit, IfcObjectDefinition, IfcOrganization, IfcOwnerHistory, IfcPerson,
    IfcPersonAndOrganization, IfcProject, IfcPropertyEnumeration, IfcRelationship, IfcRoot, IfcTypeObject, position,
};
use crate::{Instance, read};

/// Instances of these become one if they are the same, whatever refers to them.
const KNOWN_BY_VALUE: [&str; 12] = [
    IfcPerson,
    IfcOrganization,
    IfcPersonAndOrganization,
    IfcOwnerHistory,
    IfcNamedUnit,
    IfcDerivedUnit,
    IfcMonetaryUnit,
    IfcMaterial,
    IfcPropertyEnumeration,
    IfcClassification,
    IfcClassificationReference,
    IfcDocumentInformation,
];

const FIRST_STAYS: &str = "the first model's stays";

impl<'m> Merger<'m, '_> {
    pub fn pair_objects(&mut self) {
        // What counts for who it is comes first, since the fingerprints of the rest depend on that.
        contexts::pair(&mut self.likeness, self.other);
        let projects = self.projects();
        let applications = self.applications();
        let (mut occurrences, by_value): (Vec<_>, Vec<_>) = self.namesakes().into_iter().partition(is_occurrence);
        for Pair { own, other } in occurrences.extract_if(.., |pair| pair.own.entity_name() != pair.other.entity_name())
        {
            let outcome = "both stay, and that gets a new GlobalId";
            self.report.conflict(
                own,
                format_args!("its GlobalId is that of the other model's {}; {outcome}", described(other)),
            );
        }
        for &pair in projects.iter().chain(&applications).chain(&occurrences) {
            self.likeness.pair(pair);
        }
        self.report.shared = occurrences.len();

        for pair in by_value {
            self.join_if_same(pair);
        }
        for pair in occurrences.into_iter().chain(applications) {
            self.join(pair, &[]);
        }
        for pair in projects {
            self.join_projects(pair);
        }
        for other in KNOWN_BY_VALUE.into_iter().flat_map(|entity| self.other.instances_of(entity)) {
            self.likeness.pair_by_value(other);
        }
    }

    /// The objects, types and sets that have one GlobalId in both models.
    fn namesakes(&self) -> Vec<Pair<'m>> {
        let is_due = |instance: &Instance| !read::is_any(*instance, &[IfcRelationship, IfcProject]);
        let own = by_global_id(self.likeness.first.instances_of(IfcRoot).filter(is_due));
        let others = self.other.instances_of(IfcRoot).filter(is_due);
        others.filter_map(|other| Some(Pair { own: namesake(&own, other)?, other })).collect()
    }

    /// The first model's project stands for every project of the other.
    fn projects(&self) -> Vec<Pair<'m>> {
        let first = self.likeness.first;
        let Some(main) = first.instances_of(IfcProject).next() else { return Vec::new() };
        let own = by_global_id(first.instances_of(IfcProject));
        self.other
            .instances_of(IfcProject)
            .map(|other| Pair { own: namesake(&own, other).unwrap_or(main), other })
            .collect()
    }

    /// No model may have two applications with one name and version.
    fn applications(&self) -> Vec<Pair<'m>> {
        let key = |it| [IfcApplication::ApplicationFullName, IfcApplication::Version].map(|name| read::value(it, name));
        let first = self.likeness.first;
        let pair = |other: Instance<'m>| {
            let mut candidates = first.instance(other.number()).into_iter().chain(first.instances_of(IfcApplication));
            Some(Pair { own: candidates.find(|&own| own.is_a(IfcApplication) && key(own) == key(other))?, other })
        };
        self.other.instances_of(IfcApplication).filter_map(pair).collect()
    }

    /// Exporters reuse the GlobalIds of types and sets in other projects, so those are one only if they are the same.
    fn join_if_same(&mut self, pair: Pair<'m>) {
        let Pair { own, other } = pair;
        let materials = GIVES_MATERIAL.up(own).zip(GIVES_MATERIAL.up(other)).map(|(own, other)| Pair { own, other });
        let other_material = materials.into_iter().find(|&materials| !self.likeness.are_same(materials));
        if self.likeness.are_same(pair) && other_material.is_none() {
            self.likeness.pair_deeply(own, other);
        } else if other.is_a(IfcTypeObject) {
            let mut clauses = Vec::new();
            if own.entity_name() == other.entity_name() {
                clauses = differences::all(&mut self.likeness, pair, &[]);
            } else {
                clauses.push(format!("the other model has it as {}", described(other)));
            }
            clauses.extend(other_material.map(|_| "it has another material in the other model".to_owned()));
            let outcome = "both stay, and the other model's gets a new GlobalId";
            self.report.conflict(own, format_args!("{}; {outcome}", clauses.join("; ")));
        }
    }

    /// Lets two instances be one, and tells in what they differ.
    fn join(&mut self, pair: Pair<'m>, ignored: &[&str]) {
        if self.likeness.are_same(pair) {
            return self.likeness.pair_deeply(pair.own, pair.other);
        }
        self.likeness.pair_equal_values(pair);
        let clauses = differences::all(&mut self.likeness, pair, ignored);
        if !clauses.is_empty() {
            self.report.conflict(pair.own, format_args!("{}; {FIRST_STAYS}", clauses.join("; ")));
        }
    }

    fn join_projects(&mut self, pair: Pair<'m>) {
        let Pair { own, other } = pair;
        let (contexts, units) = (IfcProject::RepresentationContexts, IfcProject::UnitsInContext);
        if global_id(own) == global_id(other) {
            self.join(pair, &[contexts.name, units.name]);
        } else {
            let mut clauses = vec![format!("its project, {}, is now one with {}", described(other), described(own))];
            for (name, value) in other.values().skip(position::DESCRIPTION) {
                let Some((name, text)) = name.zip(value.as_str()) else { continue };
                if !text.is_empty() && read::value_named(own, name) != value {
                    clauses.push(format!("its {name} {text:?} is left out"));
                }
            }
            self.report.note(clauses.join("; "));
        }
        if let Some((own, other)) = read::target(own, units).zip(read::target(other, units)) {
            self.likeness.pair(Pair { own, other });
        }
        self.add_members(own, contexts.name, &Vec::from_iter(read::targets(other, contexts)));
    }
}

fn is_occurrence(pair: &Pair) -> bool {
    pair.other.is_a(IfcObjectDefinition) && !pair.other.is_a(IfcTypeObject)
}

fn global_id(instance: Instance<'_>) -> Option<&str> {
    read::value_at(instance, position::GLOBAL_ID).as_str()
}

/// A faulty model can have one GlobalId several times.
pub(super) type ByGlobalId<'m> = HashMap<&'m str, Vec<Instance<'m>>>;

pub(super) fn by_global_id<'m>(instances: impl Iterator<Item = Instance<'m>>) -> ByGlobalId<'m> {
    let mut found = ByGlobalId::new();
    for instance in instances {
        found.entry(global_id(instance).unwrap_or_default()).or_default().push(instance);
    }
    found
}

/// The instance that has the GlobalId of `other`. Of several, one with its entity and its number is taken.
pub(super) fn namesake<'m>(own: &ByGlobalId<'m>, other: Instance) -> Option<Instance<'m>> {
    let id = global_id(other).unwrap_or_default();
    let candidates = own.get(id)?.iter().copied();
    let best =
        candidates.min_by_key(|own| (own.entity_name() != other.entity_name(), own.number() != other.number()))?;
    // Without a GlobalId, only the very same record is taken for a namesake.
    (!id.is_empty() || best.to_string() == other.to_string()).then_some(best)
}
