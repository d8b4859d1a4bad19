//! Joining models into one project.

use std::collections::{HashMap, HashSet};
use std::fmt;

use express_runtime::{Editable, ErrorKind, InstanceId};

use super::likeness::{Likeness, outline};
use super::{attachments, require_release};
use crate::properties::ProjectUnits;
use crate::read::{self, AGGREGATES, CONTAINS, DEFINES, NESTS, TYPES};
use crate::{Error, Instance, UntypedModel, Value, structure};

/// Equal instances of these become one, since they are known by their values.
const KNOWN_BY_VALUE: [&str; 13] = [
    "IfcPerson",
    "IfcOrganization",
    "IfcPersonAndOrganization",
    "IfcApplication",
    "IfcOwnerHistory",
    "IfcNamedUnit",
    "IfcDerivedUnit",
    "IfcMonetaryUnit",
    "IfcRepresentationContext",
    "IfcMaterial",
    "IfcPropertyEnumeration",
    "IfcClassification",
    "IfcClassificationReference",
];

/// These must be unique by the attribute, so the first model's stands even for one that differs.
const KNOWN_BY_NAME: [(&str, &str); 2] = [("IfcRoot", "GlobalId"), ("IfcApplication", "ApplicationIdentifier")];

/// Something on which two models disagree. The merged model follows the first. `Display` says what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    instance: InstanceId,
    message: String,
}

impl Conflict {
    /// The instance in the merged model.
    pub fn instance(&self) -> InstanceId {
        self.instance
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

/// Adds what `other` has to the project of `model`. Things with one GlobalId become one, and so do the projects.
///
/// # Errors
/// The release is not built in, the models are of different releases or state different units, or something to copy
/// is damaged.
pub fn merge(model: &mut impl Editable, other: &UntypedModel) -> Result<Vec<Conflict>, Error> {
    let model = model.untyped_mut();
    require_release(model).and_then(|()| require_release(other))?;
    model.require_same_schema(other)?;
    require_same_units(model, other)?;
    let mut merger = Merger {
        likeness: Likeness { first: model, known: HashMap::new() },
        other,
        conflicts: Vec::new(),
        additions: Vec::new(),
        trimmed: Vec::new(),
        dropped: HashSet::new(),
    };
    merger.pair_values();
    merger.pair_objects();
    merger.pair_relationships();
    let roots = merger.roots();
    let Merger { likeness: Likeness { known, .. }, conflicts, additions, trimmed, .. } = merger;
    let mut counterparts = known.into_iter().map(|(other, own)| (other.into(), own.into())).collect();
    model.import_with_counterparts(other, roots, &mut counterparts)?;
    let id = |&number: &u64| counterparts[&InstanceId::from(number)];
    for (own, attribute, members) in additions {
        let mut present: HashSet<_> =
            read::targets(model.try_instance(own)?, attribute).map(InstanceId::from).collect();
        members
            .iter()
            .map(id)
            .filter(|&it| present.insert(it))
            .try_for_each(|it| model.append_value(own, attribute, it.into()))?;
    }
    for (link, attribute, members) in trimmed {
        model.set_value(id(&link), attribute, members.iter().map(id).collect())?;
    }
    Ok(conflicts)
}

fn require_same_units(model: &UntypedModel, other: &UntypedModel) -> Result<(), Error> {
    let (own, others) = (ProjectUnits::lazy(model), ProjectUnits::lazy(other));
    let describe =
        |unit: Option<_>| unit.map_or("not known".to_owned(), |unit: crate::properties::Unit| unit.to_string());
    let differs = |kind: &&str| {
        let [one, two] = [&own, &others].map(|it| it.by_kind().get(kind).copied());
        // A kind that only one model uses is no obstacle, unless geometry depends on it.
        let matters = one.is_some() && two.is_some() || ["LENGTHUNIT", "PLANEANGLEUNIT"].contains(kind);
        let (one, two) = (one.flatten(), two.flatten());
        (matters && !one.zip(two).is_some_and(|(one, two)| one.is_like(two)))
            .then(|| format!("{kind} is {} and {}", describe(one), describe(two)))
    };
    let mut kinds: Vec<_> = own.by_kind().keys().chain(others.by_kind().keys()).collect();
    kinds.sort_unstable();
    kinds.dedup();
    let differences: Vec<_> = kinds.into_iter().filter_map(differs).collect();
    match differences.is_empty() {
        true => Ok(()),
        false => {
            Err(Error::new(ErrorKind::Mismatch, format!("the models have different units: {}", differences.join("; "))))
        }
    }
}

struct Merger<'m> {
    likeness: Likeness<'m>,
    other: &'m UntypedModel,
    conflicts: Vec<Conflict>,
    /// Instances of the first model, each with a list and the instances of the second that join it.
    additions: Vec<(u64, &'static str, Vec<u64>)>,
    /// Relationships of the second model, each with a list and all that stay in it.
    trimmed: Vec<(u64, &'static str, Vec<u64>)>,
    /// What the second model has that says nothing new, or contradicts the first.
    dropped: HashSet<Instance<'m>>,
}

impl<'m> Merger<'m> {
    fn conflict(&mut self, own: Instance, reason: impl fmt::Display) {
        let name =
            structure::name(own).map_or(String::new(), |name| format!(" '{}'", express_support::text::printable(name)));
        self.conflicts.push(Conflict { instance: own.into(), message: format!("{own:?}{name}: {reason}") });
    }

    fn pair_values(&mut self) {
        for entity in KNOWN_BY_VALUE {
            let mut candidates = HashMap::<_, Vec<_>>::new();
            self.likeness
                .first
                .instances_of(entity)
                .for_each(|own| candidates.entry(outline(own)).or_default().push(own));
            for other in self.other.instances_of(entity) {
                _ = candidates
                    .get(&outline(other))
                    .into_iter()
                    .flatten()
                    .take(16)
                    .any(|&own| self.likeness.unify(own, other));
            }
        }
    }

    fn pair_objects(&mut self) {
        let (first, mut pairs) = (self.likeness.first, Vec::new());
        for (entity, attribute) in KNOWN_BY_NAME {
            let key = |it: Instance<'m>| Some((read::value(it, attribute).as_str()?, it));
            let own: HashMap<_, _> = first.instances_of(entity).filter_map(key).collect();
            pairs.extend(
                self.other
                    .instances_of(entity)
                    .filter_map(key)
                    .filter_map(|(name, other)| Some((*own.get(name)?, other))),
            );
        }
        // Relationships are paired by what they say.
        pairs.retain(|(_, other)| !other.is_a("IfcRelationship") && !other.is_a("IfcProject"));
        let projects: Vec<_> = first
            .instances_of("IfcProject")
            .take(1)
            .flat_map(|own| self.other.instances_of("IfcProject").map(move |it| (own, it)))
            .collect();
        self.likeness.known.extend(pairs.iter().chain(&projects).map(|(own, other)| (other.number(), own.number())));
        for (own, other) in pairs {
            if !self.likeness.unify(own, other) {
                self.conflict(own, format_args!("the other model has it with other values, as {other:?}"));
            }
        }
        for (own, other) in projects {
            if !self.likeness.unify(own, other) && read::value(own, "GlobalId") != read::value(other, "GlobalId") {
                self.conflict(
                    own,
                    format_args!("it takes the place of the other model's project, {}", read::value(other, "Name")),
                );
            }
            self.join_settings(own, other);
        }
    }

    /// The project gains the contexts, and the kinds of unit, that only the other has.
    fn join_settings(&mut self, own: Instance<'m>, other: Instance<'m>) {
        let contexts = read::targets(other, "RepresentationContexts").map(Instance::number).collect();
        self.additions.push((own.number(), "RepresentationContexts", contexts));
        let (stated, others) = (ProjectUnits::lazy(self.likeness.first), ProjectUnits::lazy(self.other));
        let new = others.by_kind().iter().filter(|(kind, _)| !stated.by_kind().contains_key(*kind));
        let mut new = Vec::from_iter(new.filter_map(|(_, unit)| Some(unit.as_ref()?.instance().number())));
        new.sort_unstable();
        self.additions.extend(read::targets(own, "UnitsInContext").next().map(|units| (units.number(), "Units", new)));
    }

    fn pair_relationships(&mut self) {
        let own_ids: HashMap<_, _> = self
            .likeness
            .first
            .instances_of("IfcRelationship")
            .filter_map(|it| Some((read::value_at(it, 0).as_str()?, it)))
            .collect();
        for link in self.other.instances_of("IfcRelationship") {
            let namesake = read::value_at(link, 0).as_str().and_then(|id| own_ids.get(id)).copied();
            let list = link.values().find_map(|(name, value)| {
                name.filter(|it| it.starts_with("Related") && matches!(value, Value::List(_)))
            });
            let ends = |it: Instance<'m>| {
                it.values()
                    .skip(4)
                    .filter(|(name, _)| *name != list)
                    .flat_map(|(_, value)| read::instances_in(value))
                    .collect::<Vec<_>>()
            };
            // Such an end as a set of layers is known only by its values.
            if let Some(own) = namesake {
                ends(own)
                    .into_iter()
                    .zip(ends(link))
                    .filter(|(_, it)| !it.is_a("IfcRoot"))
                    .for_each(|(own, other)| _ = self.likeness.unify(own, other));
            }
            let wanted = ends(link).into_iter().map(|it| self.likeness.counterpart(it)).collect::<Option<Vec<_>>>();
            let is_twin = |own: &Instance<'m>| own.entity_name() == link.entity_name() && Some(ends(*own)) == wanted;
            let twin = namesake.filter(is_twin).or_else(|| wanted.as_ref()?.first()?.referrers().find(is_twin));
            let members = list.map(|list| (list, self.new_members(link, list)));
            match (twin.or(namesake), members) {
                (Some(own), members) => {
                    self.likeness.known.insert(link.number(), own.number());
                    match members.filter(|_| twin.is_some()) {
                        Some((list, members)) => self.additions.push((own.number(), list, members)),
                        None if twin.is_none() => {
                            self.conflict(own, format_args!("the other model has it with other ends, as {link:?}"))
                        }
                        None => {}
                    }
                }
                (None, Some((_, members))) if members.is_empty() => drop(self.dropped.insert(link)),
                (None, Some((list, members))) if members.len() < read::targets(link, list).len() => {
                    self.trimmed.push((link.number(), list, members))
                }
                (None, _) => {}
            }
        }
    }

    /// The members of a relationship, but for those to which the first model gives a whole, place, type, material or
    /// set of that name already.
    fn new_members(&mut self, link: Instance<'m>, list: &'static str) -> Vec<u64> {
        let material = read::Relation("IfcRelAssociatesMaterial", "RelatingMaterial", "RelatedObjects");
        let relation = [AGGREGATES, NESTS, CONTAINS, TYPES, DEFINES, material].into_iter().find(|it| link.is_a(it.0));
        let mut is_new = |member: &Instance<'m>| {
            let Some((relation, own)) = relation.zip(self.likeness.counterpart(*member)) else { return true };
            let Some(end) = read::targets(link, relation.1).next() else { return true };
            let is_rival = |it: &Instance| relation.0 != DEFINES.0 || structure::name(*it) == structure::name(end);
            let Some(rival) =
                relation.up(own).filter(is_rival).min_by_key(|&it| Some(it) != self.likeness.counterpart(end))
            else {
                return true;
            };
            let is_same = self.likeness.counterpart(end) == Some(rival)
                || !end.is_a("IfcObjectDefinition") && self.likeness.unify(rival, end);
            if !is_same {
                self.conflict(
                    own,
                    format_args!("the other model's {} gives it {end:?}, and not {rival:?}", relation.0),
                );
            }
            false
        };
        read::targets(link, list).filter(|member| is_new(member)).map(Instance::number).collect()
    }

    /// What must be copied beside all that it refers to. That leaves out what only a paired instance uses.
    fn roots(&mut self) -> Vec<u64> {
        let attached: HashMap<_, _> = attachments::all(self.other).collect();
        let stands_alone =
            |it: &Instance| it.is_a("IfcObjectDefinition") || it.is_a("IfcRelationship") || it.referrers().len() == 0;
        let mut roots: Vec<_> = self
            .other
            .instances()
            .filter(|it| !attached.contains_key(it) && !self.dropped.contains(it) && stands_alone(it))
            .map(Instance::number)
            .collect();
        roots.extend(self.additions.iter().flat_map(|(.., members)| members));
        let mut copied = HashSet::new();
        let mut pending: Vec<_> = roots.iter().filter_map(|&number| self.other.instance(number)).collect();
        let mut attachments = attachments::Attachments::default();
        for (attachment, attribute) in
            attachments::all(self.other).filter(|(it, _)| !it.is_a("IfcPresentationLayerAssignment"))
        {
            match read::targets(attachment, attribute).next().map(|owner| self.likeness.counterpart(owner)) {
                // The first model's style or properties for something stand.
                Some(Some(owner))
                    if attachments.of(owner).iter().any(|it| {
                        it.entity_name() == attachment.entity_name() && outline(*it) == outline(attachment)
                    }) => {}
                Some(None) => {}
                None if attachment.referrers().len() > 0 => {}
                _ => pending.push(attachment),
            }
        }
        while let Some(instance) = pending.pop() {
            if !self.likeness.known.contains_key(&instance.number()) && copied.insert(instance) {
                pending.extend(instance.referenced_instances());
                pending.extend(
                    attachments.of(instance).into_iter().filter(|it| !it.is_a("IfcPresentationLayerAssignment")),
                );
            }
        }
        for layer in self.other.instances_of("IfcPresentationLayerAssignment") {
            let items: Vec<_> =
                read::targets(layer, "AssignedItems").filter(|it| copied.contains(it)).map(Instance::number).collect();
            let mut own = self.likeness.first.instances_of("IfcPresentationLayerAssignment");
            match own.find(|it| outline(*it) == outline(layer)) {
                _ if items.is_empty() => {}
                Some(own) => self.additions.push((own.number(), "AssignedItems", items)),
                None => {
                    copied.insert(layer);
                    self.trimmed.push((layer.number(), "AssignedItems", items));
                }
            }
        }
        copied.into_iter().map(Instance::number).collect()
    }
}
