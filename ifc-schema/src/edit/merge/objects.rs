//! Pairing the resources, objects and projects of two models.

use std::collections::HashMap;

use express_runtime::InstanceId;

use super::likeness::{Pair, outline};
use super::{ListMembers, Merger};
use crate::properties::ProjectUnits;
use crate::vocabulary::{
    Attribute, IfcApplication, IfcClassification, IfcClassificationReference, IfcDerivedUnit, IfcMaterial,
    IfcMonetaryUnit, IfcNamedUnit, IfcOrganization, IfcOwnerHistory, IfcPerson, IfcPersonAndOrganization, IfcProject,
    IfcPropertyEnumeration, IfcRelationship, IfcRepresentationContext, IfcRoot, IfcUnitAssignment,
};
use crate::{Instance, read};

/// Equal instances of these become one, since they are known by their values.
const KNOWN_BY_VALUE: [&str; 13] = [
    IfcPerson,
    IfcOrganization,
    IfcPersonAndOrganization,
    IfcApplication,
    IfcOwnerHistory,
    IfcNamedUnit,
    IfcDerivedUnit,
    IfcMonetaryUnit,
    IfcRepresentationContext,
    IfcMaterial,
    IfcPropertyEnumeration,
    IfcClassification,
    IfcClassificationReference,
];

/// These attributes must be unique, so the first model's instance stands even for one whose other values differ.
const KNOWN_BY_NAME: [Attribute; 2] = [IfcRoot::GlobalId, IfcApplication::ApplicationIdentifier];

/// An instance is compared with at most this many that have its outline, so that the work is not quadratic.
const MAX_CANDIDATES: usize = 16;

impl<'m> Merger<'m> {
    pub(super) fn pair_values(&mut self) {
        for entity in KNOWN_BY_VALUE {
            let mut by_outline = HashMap::<_, Vec<_>>::new();
            for own in self.likeness.first.instances_of(entity) {
                by_outline.entry(outline(own)).or_default().push(own);
            }
            for other in self.other.instances_of(entity) {
                let Some(candidates) = by_outline.get(&outline(other)) else { continue };
                for &own in candidates.iter().take(MAX_CANDIDATES) {
                    if self.likeness.unify(own, other) {
                        break;
                    }
                }
            }
        }
    }

    pub(super) fn pair_objects(&mut self) {
        let namesakes = self.namesakes();
        let projects = self.projects();
        // All are paired before any are compared, since they refer to one another.
        for pair in namesakes.iter().chain(&projects) {
            self.likeness.pair(pair.own, pair.other);
        }
        for Pair { own, other } in namesakes {
            if !self.likeness.unify(own, other) {
                self.conflict(own, format_args!("the other model has it with other values, as {other:?}"));
            }
        }
        for Pair { own, other } in projects {
            let are_equal = self.likeness.unify(own, other);
            if !are_equal && read::value(own, IfcRoot::GlobalId) != read::value(other, IfcRoot::GlobalId) {
                let name = read::value(other, IfcRoot::Name);
                self.conflict(own, format_args!("it takes the place of the other model's project, {name}"));
            }
            self.join_contexts(own, other);
            self.join_units(own);
        }
    }

    /// The instances that have the same unique name in both models. Relationships and projects are paired otherwise.
    fn namesakes(&self) -> Vec<Pair<'m>> {
        let mut pairs = Vec::new();
        for attribute in KNOWN_BY_NAME {
            let with_name = |instance: Instance<'m>| Some((read::value(instance, attribute).as_str()?, instance));
            let by_name: HashMap<_, _> =
                self.likeness.first.instances_of(attribute.entity).filter_map(with_name).collect();
            for (name, other) in self.other.instances_of(attribute.entity).filter_map(with_name) {
                if let Some(&own) = by_name.get(name) {
                    pairs.push(Pair { own, other });
                }
            }
        }
        pairs.retain(|pair| !read::is_any(pair.other, &[IfcRelationship, IfcProject]));
        pairs
    }

    /// The first model's project stands for every project of the other.
    fn projects(&self) -> Vec<Pair<'m>> {
        let Some(own) = self.likeness.first.instances_of(IfcProject).next() else { return Vec::new() };
        self.other.instances_of(IfcProject).map(|other| Pair { own, other }).collect()
    }

    /// The project gains the contexts that only the other has.
    fn join_contexts(&mut self, own: Instance<'m>, other: Instance<'m>) {
        let contexts = IfcProject::RepresentationContexts;
        let members = read::targets(other, contexts).map(InstanceId::from).collect();
        self.additions.push(ListMembers { holder: own.into(), attribute: contexts.name, members });
    }

    /// The project gains the kinds of unit that only the other model has.
    fn join_units(&mut self, project: Instance<'m>) {
        let Some(assignment) = read::target(project, IfcProject::UnitsInContext) else { return };
        let stated = ProjectUnits::lazy(self.likeness.first);
        let others = ProjectUnits::lazy(self.other);
        let new = others.by_kind().iter().filter(|(kind, _)| !stated.by_kind().contains_key(*kind));
        let mut members: Vec<_> = new.filter_map(|(_, unit)| *unit).map(|unit| unit.instance().into()).collect();
        members.sort_unstable();
        self.additions.push(ListMembers {
            holder: assignment.into(),
            attribute: IfcUnitAssignment::Units.name,
            members,
        });
    }
}
