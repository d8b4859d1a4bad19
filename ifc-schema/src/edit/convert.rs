//! A model in a later release.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::rc::Rc;

use express_runtime::reflect::{AttributeInfo, AttributeKind, EntityInfo, TypeKind};
use express_runtime::{ErrorKind, Schema};

use super::fitting::{Fitting, dissolved};
use super::mapping::{Mapping, Transfer};
use super::{dates, not_built_in, require_release};
use crate::vocabulary::{IfcSpaceTypeEnum, spelling};
use crate::{AnyModel, Error, Instance, OwnedValue, UntypedModel, Value, read};

/// Every enumeration that has an item for "none" spells it as this one does.
const NOT_DEFINED: &str = IfcSpaceTypeEnum::NOTDEFINED;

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
        let count = express_support::text::counted(self.instances.len(), "instance");
        let first = self.instances.first().unwrap_or(&0);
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
    let mut conversion = Conversion { schema, mappings: HashMap::new(), gaps: BTreeMap::new() };
    // All instances are made first, since a value can refer only to one that exists.
    for instance in model.instances() {
        if let Some(entity) = conversion.later_entity(instance) {
            converted.insert_numbered(instance.number(), entity.name())?;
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
    if spelling::is_earlier_release(name, model.schema().name()) {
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

struct Conversion<'m> {
    schema: &'static Schema,
    /// What becomes of each entity that has been met, by its earlier name.
    mappings: HashMap<&'m str, Option<Rc<Mapping>>>,
    /// The numbers of the instances with a gap, by its kind and name.
    gaps: BTreeMap<(GapKind, String), Vec<u64>>,
}

impl<'m> Conversion<'m> {
    fn mapping(&mut self, instance: Instance<'m>) -> Option<Rc<Mapping>> {
        let make = || Mapping::new(instance.entity_info()?, self.schema).map(Rc::new);
        self.mappings.entry(instance.entity_name()).or_insert_with(make).clone()
    }

    fn note(&mut self, kind: GapKind, name: String, instance: Instance) {
        self.gaps.entry((kind, name)).or_default().push(instance.number());
    }

    /// The entity that an instance has in the later release, if it stays an instance. Any change is noted as a gap.
    fn later_entity(&mut self, instance: Instance<'m>) -> Option<EntityInfo> {
        // A record that could not be read has no values, although its entity has attributes.
        let is_readable = |mapping: &Rc<Mapping>| instance.values().len() > 0 || mapping.transfers.is_empty();
        let entity = self.mapping(instance).filter(is_readable).map(|mapping| mapping.entity);
        let gap = match entity {
            Some(entity) if entity.name() == instance.entity_name() => return Some(entity),
            Some(_) => GapKind::Replaced,
            None if dissolved(instance).is_some() || dates::as_text(instance).is_some() => GapKind::Replaced,
            None => GapKind::NoPlace,
        };
        self.note(gap, instance.entity_name().to_owned(), instance);
        entity
    }

    /// The values of an instance's later record.
    fn values(&mut self, instance: Instance<'m>, converted: &UntypedModel) -> Vec<OwnedValue> {
        let Some(mapping) = self.mapping(instance) else { return Vec::new() };
        for &old in &mapping.left_out {
            if read::value_named(instance, old.name()) != Value::Unset {
                self.note(GapKind::NoPlace, full_name(old), instance);
            }
        }
        if has_surplus_values(instance) {
            self.note(GapKind::NoPlace, format!("{}.(surplus values)", instance.entity_name()), instance);
        }
        mapping.transfers.iter().map(|&transfer| self.value(instance, transfer, converted)).collect()
    }

    fn value(&mut self, instance: Instance<'m>, transfer: Transfer, converted: &UntypedModel) -> OwnedValue {
        let Transfer { old, new } = transfer;
        if new.kind() != AttributeKind::Explicit {
            return OwnedValue::Derived;
        }
        if let Some(old) = old {
            let mut fitting = Fitting { converted, schema: self.schema, is_lossy: false };
            let fitted = fitting.fit(read::value_named(instance, old.name()), old.value_type(), new.value_type());
            if fitting.is_lossy {
                self.note(GapKind::NoPlace, full_name(old), instance);
            }
            if let Some(value) = fitted {
                return value;
            }
        }
        if new.is_optional() {
            return OwnedValue::Unset;
        }
        if matches!(new.value_type().base().kind(), TypeKind::Enumeration(items) if items.contains(&NOT_DEFINED)) {
            self.note(GapKind::NotDefined, full_name(new), instance);
            return OwnedValue::Enumeration(NOT_DEFINED.into());
        }
        self.note(GapKind::Missing, full_name(new), instance);
        OwnedValue::Unset
    }
}

fn has_surplus_values(instance: Instance) -> bool {
    let Some(entity) = instance.entity_info() else { return false };
    instance.values().len() > entity.attributes().filter_map(AttributeInfo::position).count()
}

fn full_name(attribute: AttributeInfo) -> String {
    format!("{}.{}", attribute.declared_by().name(), attribute.name())
}
