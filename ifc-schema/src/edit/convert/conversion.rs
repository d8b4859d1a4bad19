//! A conversion that is under way: the two models, and the gaps between them.

use express_runtime::reflect::{AttributeInfo, AttributeKind, TypeKind};
use express_runtime::{InstanceId, Schema};

use super::fitting::{Fitting, dissolved};
use super::gaps::{GapKind, Gaps, full_name};
use super::mapping::Transfer;
use super::survivors::Survivors;
use crate::properties::ProjectUnits;
use crate::vocabulary::{Attribute, IfcLocalTime, IfcRoot, IfcSpaceTypeEnum, IfcTimeMeasure, renames};
use crate::{Error, GlobalId, Instance, OwnedValue, UntypedModel, Value, read};

/// Every enumeration that has an item for "none" spells it as this one does.
pub(super) const NOT_DEFINED: &str = IfcSpaceTypeEnum::NOTDEFINED;

pub(super) struct Conversion<'m> {
    pub earlier: &'m UntypedModel,
    pub later: UntypedModel,
    pub gaps: Gaps,
    pub survivors: Survivors,
    /// The size of the earlier model's unit of time.
    pub seconds_per_unit: f64,
    /// New instances are numbered after all earlier ones, so that a number means one thing in both models.
    last_number: u64,
}

impl<'m> Conversion<'m> {
    /// Makes the later model of all that has a place in it.
    pub fn carry_over(earlier: &'m UntypedModel, schema: &'static Schema) -> Result<Self, Error> {
        let mut later = UntypedModel::new(schema);
        later.inherit_from(earlier);
        later.update_header(|header| {
            *header = earlier.header();
            header.schemas = vec![schema.name().to_ascii_uppercase()];
        });
        let mut gaps = Gaps::default();
        let survivors = Survivors::of(earlier, schema, &mut gaps);
        // All instances are made first, since a value can refer only to one that exists.
        for old in earlier.instances() {
            if let Some(mapping) = survivors.mapping(old) {
                later.insert_numbered(old.number(), mapping.entity.name())?;
            }
        }
        let time_unit = ProjectUnits::lazy(earlier).for_measure(IfcTimeMeasure, None);
        let seconds_per_unit = time_unit.and_then(|unit| unit.to_si(1.0)).unwrap_or(1.0);
        let last_number = earlier.instances().map(Instance::number).max().unwrap_or(0);
        let mut conversion = Conversion { earlier, later, gaps, survivors, seconds_per_unit, last_number };
        for old in earlier.instances() {
            conversion.carry_values(old)?;
        }
        Ok(conversion)
    }

    fn carry_values(&mut self, old: Instance) -> Result<(), Error> {
        let Some(mapping) = self.survivors.mapping(old).cloned() else {
            self.note_rest_of_dissolved(old);
            return Ok(());
        };
        self.note_left_out(old, mapping.left_out.iter().copied());
        if has_surplus_values(old) {
            self.gaps.note(GapKind::NoPlace, format!("{}.(surplus values)", old.entity_name()), "", old.number());
        }
        let values: Vec<_> = mapping.transfers.iter().map(|&transfer| self.value(old, transfer)).collect();
        self.later.set_values(old.number(), &values)
    }

    fn note_left_out(&mut self, old: Instance, attributes: impl Iterator<Item = AttributeInfo>) {
        for attribute in attributes.filter(|it| read::value_named(old, it.name()) != Value::Unset) {
            self.gaps.note_lost(old, attribute);
        }
    }

    fn note_rest_of_dissolved(&mut self, old: Instance) {
        let Some(entity) = old.entity_info() else { return };
        // ISO 8601 has summer time only as a part of the offset from UTC.
        if old.is_a(IfcLocalTime) && read::target(old, IfcLocalTime::Zone).is_none() {
            self.note_left_out(old, entity.find_attribute(IfcLocalTime::DaylightSavingOffset.name).into_iter());
        }
        if dissolved(old).is_none() {
            return;
        }
        let is_kept = |name| renames::DISSOLVED.iter().any(|it| it.name == name && old.is_a(it.entity));
        self.note_left_out(old, entity.attributes().filter(|it| it.position().is_some() && !is_kept(it.name())));
    }

    fn value(&mut self, instance: Instance, Transfer { old, new }: Transfer) -> OwnedValue {
        if new.kind() != AttributeKind::Explicit {
            return OwnedValue::Derived;
        }
        let Some(old) = old else { return OwnedValue::Unset };
        let mut fitting = Fitting::new(&self.survivors, self.seconds_per_unit);
        let value = read::value_named(instance, old.name());
        let is_damaged = matches!(value.untyped(), Value::Invalid(_) | Value::Missing(_));
        let fitted = fitting.fit(value, old.value_type(), new.value_type());
        for how in fitting.changes {
            self.gaps.note(GapKind::Changed, full_name(old), &how, instance.number());
        }
        if fitting.is_lossy {
            let detail = match fitted {
                Some(_) => "has a part that is damaged or has no place, which is left out",
                None if is_damaged => "is damaged, and is left out",
                None => "",
            };
            self.gaps.note(GapKind::NoPlace, full_name(old), detail, instance.number());
        }
        fitted.unwrap_or(OwnedValue::Unset)
    }

    /// The earlier instances of an entity that the later model has too.
    pub fn surviving(&self, entity: &str) -> Vec<Instance<'m>> {
        self.earlier.instances_of(entity).filter(|&old| self.survivors.mapping(old).is_some()).collect()
    }

    /// The attribute of the later form of `old`, if that has it.
    pub fn later_attribute(&self, old: Instance, attribute: Attribute) -> Option<AttributeInfo> {
        self.survivors.mapping(old)?.entity.find_attribute(attribute.name).filter(|it| it.position().is_some())
    }

    pub fn later_value(&self, old: Instance, attribute: Attribute) -> Value<'_> {
        self.later.instance(old.number()).map_or(Value::Unset, |later| read::value(later, attribute))
    }

    /// An attribute with the value that a later instance has for it.
    pub fn copy_of(&self, later: InstanceId, attribute: Attribute) -> (Attribute, OwnedValue) {
        let value = self.later.instance(later.number()).and_then(|it| read::value(it, attribute).to_owned_value());
        (attribute, value.unwrap_or(OwnedValue::Unset))
    }

    /// The seed of a new GlobalId, which differs for other later instances and in other projects.
    pub fn seed_of(&self, numbers: &[u64]) -> u128 {
        /// Any large odd number mixes the bits.
        const MIXER: u128 = 0x2d35_8dcc_aa6c_78a5_8bb8_4b93_962e_acc9;
        numbers.iter().fold(1, |seed: u128, &number| {
            let id = self.later.instance(number).and_then(|it| read::text(it, IfcRoot::GlobalId)?.parse().ok());
            (seed ^ id.map_or(0, |id: GlobalId| id.into())).wrapping_add(number.into()).wrapping_mul(MIXER)
        })
    }

    /// Sets a value of the later form of `old`.
    pub fn set(&mut self, old: Instance, attribute: Attribute, value: impl Into<OwnedValue>) -> Result<(), Error> {
        self.later.set_value(old.number(), attribute.name, value.into())
    }

    /// Adds an instance to the later model.
    pub fn add<const N: usize>(
        &mut self,
        entity: &str,
        values: [(Attribute, OwnedValue); N],
    ) -> Result<InstanceId, Error> {
        self.last_number = self.last_number.saturating_add(1);
        let id = self.later.insert_numbered(self.last_number, entity)?;
        for (attribute, value) in values {
            self.later.set_value(id, attribute.name, value)?;
        }
        Ok(id)
    }

    /// Notes the values that are now required and still unset, and writes NOTDEFINED where that can be said.
    pub fn note_required(&mut self) -> Result<(), Error> {
        for old in self.earlier.instances() {
            let Some(mapping) = self.survivors.mapping(old) else { continue };
            let Some(later) = self.later.instance(old.number()) else { continue };
            let was_missing =
                |it: AttributeInfo| !it.is_optional() && read::value_named(old, it.name()) == Value::Unset;
            let is_now_missing = |transfer: &&Transfer| {
                !transfer.new.is_optional()
                    && transfer.new.position().is_some_and(|at| read::value_at(later, at) == Value::Unset)
                    && (!transfer.old.is_some_and(was_missing) || items(transfer.new).contains(&NOT_DEFINED))
            };
            let missing: Vec<_> = mapping.transfers.iter().filter(is_now_missing).map(|it| it.new).collect();
            for attribute in missing {
                let kind = if items(attribute).contains(&NOT_DEFINED) {
                    self.later.set_value(old.number(), attribute.name(), item(NOT_DEFINED))?;
                    GapKind::NotDefined
                } else {
                    GapKind::Missing
                };
                self.gaps.note(kind, full_name(attribute), "", old.number());
            }
        }
        Ok(())
    }
}

/// The items that an attribute can have. There are none if it is of no enumeration.
pub(super) fn items(attribute: AttributeInfo) -> Vec<&'static str> {
    if let TypeKind::Enumeration(items) = attribute.value_type().base().kind() { items } else { Vec::new() }
}

pub(super) fn item(name: &'static str) -> OwnedValue {
    OwnedValue::Enumeration(name.into())
}

/// A reference to the later form of `old`.
pub(super) fn reference(old: Instance) -> OwnedValue {
    OwnedValue::Reference(old.number().into())
}

fn has_surplus_values(instance: Instance) -> bool {
    let Some(entity) = instance.entity_info() else { return false };
    instance.values().len() > entity.attributes().filter_map(AttributeInfo::position).count()
}
