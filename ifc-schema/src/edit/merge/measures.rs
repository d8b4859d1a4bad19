//! Finding and changing the numbers that are in a project's units, by the measure types of the schema.

use std::collections::HashMap;

use express_runtime::InstanceId;
use express_runtime::reflect::{AttributeInfo, TypeInfo, TypeKind};

use crate::edit::write::tidy;
use crate::properties::Scale;
use crate::vocabulary::{
    Attribute, IfcBoundaryCondition, IfcCoordinateOperation, IfcIrregularTimeSeriesValue, IfcMeasureWithUnit,
    IfcPropertyEnumeratedValue, IfcPropertySingleValue, IfcPropertyTableValue, IfcRepresentationItem,
    IfcStructuralLoadTemperature, IfcTable, IfcTableColumn, IfcTableRow, IfcTimeSeriesValue, spelling,
};
use crate::{Instance, OwnedValue, UntypedModel, Value, read};

/// A value of one instance that is to change.
pub(super) struct Change {
    pub instance: InstanceId,
    pub attribute: &'static str,
    pub value: OwnedValue,
}

/// The kinds of unit, such as LENGTHUNIT, each with what takes a number from the old unit to the new.
pub(super) type Conversions = HashMap<String, Scale>;

/// How many numbers of a model are in each of its project's kinds of unit.
pub(super) fn count(model: &UntypedModel) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    for_each(model, &mut |_, _, kind, _| {
        match counts.get_mut(kind) {
            Some(count) => *count += 1,
            None => _ = counts.insert(kind.to_owned(), 1),
        }
        None
    });
    counts
}

/// The changes that put a model's numbers into other units.
pub(super) fn convert(model: &UntypedModel, conversions: &Conversions) -> Vec<Change> {
    for_each(model, &mut |instance, _, kind, number| {
        let Scale { factor, offset } = *conversions.get(kind)?;
        if number == -1.0 && instance.is_a(IfcBoundaryCondition) && !says_fixed_by_boolean(instance) {
            return None;
        }
        // These temperatures are differences, to which the zero of the scale makes none.
        let offset = if instance.is_a(IfcStructuralLoadTemperature) { 0.0 } else { offset };
        Some(tidy(number * factor + offset)).filter(|converted| converted.is_finite())
    })
}

/// IFC2X3 writes a stiffness of -1 for a support that does not give. Later releases have a select, with TRUE for that.
fn says_fixed_by_boolean(condition: Instance) -> bool {
    condition.values().any(|(_, value)| matches!(value, Value::Typed(..)))
}

/// The changes by which the properties and quantities that are in the project's `unit` name that themselves.
pub(super) fn pin(model: &UntypedModel, kind: &str, unit: InstanceId) -> Vec<Change> {
    let mut changes = Vec::new();
    for_each(model, &mut |instance, attribute, found, _| {
        let own = unit_attribute(attribute).name;
        if found == kind && instance.entity_info()?.find_attribute(own).is_some() {
            changes.push(Change { instance: instance.into(), attribute: own, value: unit.into() });
        }
        None
    });
    changes
}

/// It is given an instance, its attribute, the kind of unit and a number, and returns any new number.
type Visit<'a> = &'a mut dyn FnMut(Instance, &str, &str, f64) -> Option<f64>;

fn for_each(model: &UntypedModel, visit: Visit) -> Vec<Change> {
    let mut walk = Walk { model, kinds: HashMap::new() };
    let mut attributes = HashMap::<&str, Vec<AttributeInfo>>::new();
    let mut changes = Vec::new();
    for instance in model.instances() {
        let Some(entity) = instance.entity_info() else { continue };
        let with_measures = attributes.entry(entity.name()).or_insert_with(|| {
            entity.attributes().filter(|it| it.position().is_some() && can_hold_measure(it.value_type())).collect()
        });
        for attribute in with_measures.iter().filter(|attribute| !has_own_unit(instance, attribute.name())) {
            let name = attribute.name();
            let value = read::value_at(instance, attribute.position().unwrap_or_default());
            let visit = &mut |kind: &str, number| visit(instance, name, kind, number);
            let changed = if instance.is_a(IfcTableRow) {
                walk.changed_list(&value, attribute.value_type(), &|column| column_has_unit(instance, column), visit)
            } else {
                walk.changed(&value, attribute.value_type(), visit)
            };
            if let Some(value) = changed {
                changes.push(Change { instance: instance.into(), attribute: name, value });
            }
        }
    }
    changes
}

struct Walk<'m> {
    model: &'m UntypedModel,
    /// The kind of unit for each measure type that has been met.
    kinds: HashMap<&'static str, Option<String>>,
}

impl Walk<'_> {
    /// The value with its new numbers. It is `None` if none has changed.
    fn changed(
        &mut self,
        value: &Value,
        ty: TypeInfo,
        visit: &mut dyn FnMut(&str, f64) -> Option<f64>,
    ) -> Option<OwnedValue> {
        match value {
            Value::Typed(name, inner) => {
                let member = self.model.schema().find_type(name)?;
                Some(OwnedValue::Typed(member.name()?.into(), Box::new(self.changed(inner, member, visit)?)))
            }
            Value::List(_) => self.changed_list(value, ty, &|_| false, visit),
            _ => {
                let (measure, number) = (ty.name()?, value.as_f64()?);
                let kind = self.kinds.entry(measure).or_insert_with(|| spelling::unit_kind(measure)).as_deref()?;
                let number = visit(kind, number)?;
                let is_whole = ty.base().kind() == TypeKind::Integer;
                Some(if is_whole { OwnedValue::Integer(number.round() as i64) } else { OwnedValue::Real(number) })
            }
        }
    }

    /// Like `changed`, for a list. The elements at the places that are `exempt` stay.
    fn changed_list(
        &mut self,
        list: &Value,
        ty: TypeInfo,
        exempt: &dyn Fn(usize) -> bool,
        visit: &mut dyn FnMut(&str, f64) -> Option<f64>,
    ) -> Option<OwnedValue> {
        let (Value::List(elements), TypeKind::Aggregate { element, .. }) = (list, ty.base().kind()) else {
            return None;
        };
        let change = |(place, it)| if exempt(place) { None } else { self.changed(it, element, visit) };
        let changed: Vec<_> = elements.iter().enumerate().map(change).collect();
        changed.iter().find_map(Option::as_ref)?;
        let each = changed.into_iter().zip(elements).map(|(new, old)| new.or_else(|| old.to_owned_value()));
        each.collect::<Option<_>>().map(OwnedValue::List)
    }
}

fn column_has_unit(row: Instance, place: usize) -> bool {
    let mut columns = row.referrers().filter_map(|table| read::targets(table, IfcTable::Columns).nth(place));
    columns.any(|column| read::target(column, IfcTableColumn::Unit).is_some())
}

fn can_hold_measure(ty: TypeInfo) -> bool {
    read::takes(ty, &|member| match member.base().kind() {
        TypeKind::Aggregate { element, .. } => can_hold_measure(element),
        _ => member.name().and_then(spelling::unit_kind).is_some(),
    })
}

/// The attribute in which an instance can name the unit for the values of `attribute`.
fn unit_attribute(attribute: &str) -> Attribute {
    if attribute == IfcPropertyTableValue::DefiningValues.name {
        IfcPropertyTableValue::DefiningUnit
    } else if attribute == IfcPropertyTableValue::DefinedValues.name {
        IfcPropertyTableValue::DefinedUnit
    } else {
        IfcPropertySingleValue::Unit
    }
}

/// Whether the values of an attribute are in a unit that is not the project's.
fn has_own_unit(instance: Instance, attribute: &str) -> bool {
    let names_unit = |holder: Instance| read::target(holder, unit_attribute(attribute)).is_some();
    if instance.is_a(IfcRepresentationItem) {
        false
    } else if read::is_any(instance, &[IfcMeasureWithUnit, IfcCoordinateOperation]) {
        true
    } else if read::is_any(instance, &[IfcTimeSeriesValue, IfcIrregularTimeSeriesValue]) {
        instance.referrers().any(names_unit)
    } else {
        names_unit(instance)
            || read::targets(instance, IfcPropertyEnumeratedValue::EnumerationReference).any(names_unit)
    }
}
