//! A model in a later release.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use express_runtime::reflect::{AttributeInfo, AttributeKind, EntityInfo, TypeKind};
use express_runtime::{ErrorKind, Schema};

use super::fitting::{Fitting, as_text, dissolved};
use super::{not_built_in, renames, require_release};
use crate::{AnyModel, Error, Instance, OwnedValue, UntypedModel, Value, read};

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
}

/// Something that a conversion could not carry over as it was. `Display` says what.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Gap {
    kind: GapKind,
    name: String,
    instances: Vec<u64>,
}

impl Gap {
    /// What happened.
    pub fn kind(&self) -> GapKind {
        self.kind
    }

    /// `Entity.Attribute` with the entity that declares it, or `Entity`. A missing value goes by its later name.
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
        let what = match self.kind {
            GapKind::NoPlace => "has no place, and is left out",
            GapKind::Missing => "is now required, and has no value",
            GapKind::NotDefined => "is now required, and says NOTDEFINED",
            GapKind::Replaced => "is gone, and the nearest entity takes its place",
        };
        let (count, first) =
            (express_support::text::counted(self.instances.len(), "instance"), self.instances.first().unwrap_or(&0));
        write!(formatter, "{} {what}: {count}, first #{first}", self.name)
    }
}

/// The model in a later release, such as `ifc4x3`, and what could not be carried over.
///
/// Values go by the names of their attributes, and instances keep their numbers. A required value that the
/// model lacks stays unset, or is NOTDEFINED where an enumeration has that item.
///
/// # Errors
/// Either release is not built in, the one asked for is earlier than the model's, or the model has text whose encoding
/// was guessed.
pub fn convert(model: &UntypedModel, release: &str) -> Result<(AnyModel, Vec<Gap>), Error> {
    let schema = later_schema(model, release)?;
    if model.has_guessed_text() {
        let message =
            "the model has text in an encoding that was guessed; name it with the option `encoding` (`--encoding`)";
        return Err(Error::new(ErrorKind::InvalidValue, message.to_owned()));
    }
    let mut converted = UntypedModel::new(schema);
    converted.update_header(|header| {
        *header = model.header();
        header.schemas = vec![schema.name().to_ascii_uppercase()];
    });
    let mut conversion = Conversion { schema, entities: HashMap::new(), gaps: BTreeMap::new() };
    for instance in model.instances() {
        conversion
            .entities
            .entry(instance.entity_name())
            .or_insert_with(|| instance.entity_info().and_then(|it| Mapping::new(it, schema)));
        match conversion.entity_of(instance) {
            Some(entity) if instance.values().len() > 0 || entity.attributes().all(|it| it.position().is_none()) => {
                converted.insert_numbered(instance.number(), entity.name())?;
                if entity.name() != instance.entity_name() {
                    conversion.note(GapKind::Replaced, instance.entity_name().to_owned(), instance);
                }
            }
            _ if dissolved(instance).is_some() || as_text(instance).is_some() => {
                conversion.note(GapKind::Replaced, instance.entity_name().to_owned(), instance)
            }
            _ => conversion.note(GapKind::NoPlace, instance.entity_name().to_owned(), instance),
        }
    }
    for instance in model.instances() {
        if converted.instance(instance.number()).is_some() {
            let values = conversion.values(instance, &converted);
            converted.set_values(instance.number(), &values)?;
        }
    }
    let gaps = conversion.gaps.into_iter().map(|((kind, name), instances)| Gap { kind, name, instances });
    Ok((AnyModel::wrap(converted), gaps.collect()))
}

fn later_schema(model: &UntypedModel, release: &str) -> Result<&'static Schema, Error> {
    let refuse = |message| Err(Error::new(ErrorKind::WrongSchema, message));
    let Some(&(feature, name)) = AnyModel::RELEASES.iter().find(|(feature, _)| feature.eq_ignore_ascii_case(release))
    else {
        let known: Vec<_> = AnyModel::RELEASES.iter().map(|(feature, _)| *feature).collect();
        return refuse(format!("there is no release `{release}`; the releases are {}", known.join(", ")));
    };
    require_release(model)?;
    // The names of the releases sort in the order in which they came out.
    let stem = |name: &'static str| name.split('_').next();
    if stem(name) < stem(model.schema().name()) {
        return refuse(format!(
            "a model of {} cannot be converted down to {name}; conversion goes only to later releases",
            model.schema().name()
        ));
    }
    AnyModel::SCHEMAS
        .iter()
        .copied()
        .find(|it| !it.is_partial() && it.name().eq_ignore_ascii_case(name))
        .ok_or_else(|| not_built_in(feature))
}

/// What becomes of one entity.
#[derive(Clone)]
struct Mapping {
    entity: EntityInfo,
    /// Each attribute with a place in the later record, and the earlier one that has its value.
    attributes: std::rc::Rc<[(AttributeInfo, Option<AttributeInfo>)]>,
    /// The earlier attributes that have no place.
    left_out: std::rc::Rc<[AttributeInfo]>,
}

impl Mapping {
    fn new(old: EntityInfo, schema: &'static Schema) -> Option<Mapping> {
        let renamed = renames::ENTITIES.iter().filter(|(name, _)| *name == old.name()).map(|&(_, new)| new);
        let supertypes =
            std::iter::successors(old.supertypes().next(), |it| it.supertypes().next()).map(EntityInfo::name);
        let names = [old.name()].into_iter().chain(renamed).chain(supertypes);
        // Of an entity that was made abstract, or a supertype that is, there can be no instance.
        let entity = names.filter_map(|name| schema.find_entity(name)).next().filter(|it| !it.is_abstract())?;
        let source = |new: AttributeInfo| {
            let mut names = renames::ATTRIBUTES
                .iter()
                .filter(|&&(owner, _, name)| name == new.name() && old.is_a(owner))
                .map(|it| it.1);
            let found = old.find_attribute(new.name()).or_else(|| names.find_map(|name| old.find_attribute(name)));
            found.filter(|it| it.kind() != AttributeKind::Inverse)
        };
        let mut attributes: Vec<_> =
            entity.attributes().filter(|it| it.position().is_some()).map(|it| (it, source(it))).collect();
        attributes.sort_by_key(|(attribute, _)| attribute.position());
        let has_place = |old: &AttributeInfo| {
            attributes.iter().any(|(new, source)| *source == Some(*old) && new.kind() == AttributeKind::Explicit)
        };
        let left_out = old.attributes().filter(|it| it.kind() == AttributeKind::Explicit && !has_place(it)).collect();
        Some(Mapping { entity, attributes: attributes.into(), left_out })
    }
}

struct Conversion<'m> {
    schema: &'static Schema,
    entities: HashMap<&'m str, Option<Mapping>>,
    gaps: BTreeMap<(GapKind, String), Vec<u64>>,
}

fn full_name(attribute: AttributeInfo) -> String {
    format!("{}.{}", attribute.declared_by().name(), attribute.name())
}

impl<'m> Conversion<'m> {
    fn entity_of(&self, instance: Instance) -> Option<EntityInfo> {
        Some(self.entities.get(instance.entity_name())?.as_ref()?.entity)
    }

    fn note(&mut self, kind: GapKind, name: String, instance: Instance) {
        self.gaps.entry((kind, name)).or_default().push(instance.number());
    }

    fn values(&mut self, instance: Instance<'m>, converted: &UntypedModel) -> Vec<OwnedValue> {
        let Some(Mapping { attributes, left_out, .. }) = self.entities[instance.entity_name()].clone() else {
            return Vec::new();
        };
        for &old in left_out.iter().filter(|it| read::value(instance, it.name()) != Value::Unset) {
            self.note(GapKind::NoPlace, full_name(old), instance);
        }
        if instance
            .entity_info()
            .is_some_and(|it| it.attributes().filter_map(AttributeInfo::position).count() < instance.values().len())
        {
            self.note(GapKind::NoPlace, format!("{}.(surplus values)", instance.entity_name()), instance);
        }
        let value = |&(new, old): &(AttributeInfo, Option<AttributeInfo>)| {
            if new.kind() != AttributeKind::Explicit {
                return OwnedValue::Derived;
            }
            let mut fitting = Fitting { converted, schema: self.schema, is_lossy: false };
            let fitted =
                old.and_then(|old| fitting.fit(read::value(instance, old.name()), old.value_type(), new.value_type()));
            if let Some(old) = old.filter(|_| fitting.is_lossy) {
                self.note(GapKind::NoPlace, full_name(old), instance);
            }
            if fitted.is_none() && !new.is_optional() {
                if matches!(new.value_type().base().kind(), TypeKind::Enumeration(items) if items.contains(&"NOTDEFINED"))
                {
                    self.note(GapKind::NotDefined, full_name(new), instance);
                    return OwnedValue::Enumeration("NOTDEFINED".into());
                }
                self.note(GapKind::Missing, full_name(new), instance);
            }
            fitted.unwrap_or(OwnedValue::Unset)
        };
        attributes.iter().map(value).collect()
    }
}
