//! One value in its later type.

use express_runtime::reflect::{TypeInfo, TypeKind};
use express_runtime::{InstanceId, Schema};

use super::renames;
use crate::{Instance, Logical, OwnedValue, UntypedModel, Value, read};

/// Fits one value to its later type.
pub(super) struct Fitting<'a> {
    pub converted: &'a UntypedModel,
    pub schema: &'static Schema,
    /// Whether any part of the value has been left out.
    pub is_lossy: bool,
}

impl Fitting<'_> {
    /// `None` if it is unset, or if nothing of it has a place.
    pub fn fit(&mut self, value: Value, from: TypeInfo, to: TypeInfo) -> Option<OwnedValue> {
        let is_unset = matches!(value, Value::Unset | Value::Derived);
        let fitted = (!is_unset).then(|| self.fit_set(value, from, to)).flatten();
        self.is_lossy |= !is_unset && fitted.is_none();
        fitted
    }

    fn fit_set(&mut self, value: Value, from: TypeInfo, to: TypeInfo) -> Option<OwnedValue> {
        match (value, to.base().kind()) {
            (Value::Typed(name, inner), TypeKind::Select(_)) => self.as_member(name, *inner, from, to),
            (Value::Typed(_, inner), _) => self.fit_set(*inner, from, to),
            (value, TypeKind::Aggregate { element, is_unique, .. }) => {
                let from = if let TypeKind::Aggregate { element, .. } = from.base().kind() { element } else { from };
                let elements = value.into_elements().into_iter();
                let mut elements: Vec<_> = elements
                    .flat_map(|it| {
                        it.as_instance().filter(|&it| self.is_gone(it)).and_then(dissolved).unwrap_or(vec![it])
                    })
                    .collect();
                let (count, mut seen) = (elements.len(), std::collections::HashSet::new());
                elements.retain(|it| !is_unique || it.as_instance().is_none_or(|it| seen.insert(it)));
                let fitted: Vec<_> = elements.into_iter().filter_map(|it| self.fit(it, from, element)).collect();
                (count == 0 || !fitted.is_empty()).then_some(OwnedValue::List(fitted))
            }
            (Value::List(mut elements), _) if elements.len() == 1 && from.name().is_none() => {
                self.fit_set(elements.remove(0), from, to)
            }
            (Value::Instance(instance), TypeKind::String) => as_text(instance).map(OwnedValue::Text),
            (Value::Instance(instance), _) => {
                let entity = self.converted.instance(instance.number())?.entity_info()?;
                takes(to, &|it| matches!(it.base().kind(), TypeKind::Entity(wanted) if entity.is_a(wanted.name())))
                    .then(|| InstanceId::from(instance.number()).into())
            }
            (value, TypeKind::Select(_)) => self.as_member(from.name()?, value, from, to),
            (Value::Enumeration(item), TypeKind::Enumeration(items)) => {
                items.into_iter().find(|it| *it == item).map(|it| OwnedValue::Enumeration(it.into()))
            }
            (Value::Enumeration(text) | Value::Text(text), TypeKind::String) => Some(text.into()),
            (Value::Integer(whole), TypeKind::Real) => Some(OwnedValue::Real(whole as f64)),
            (Value::Real(real), TypeKind::Integer) => {
                (real.fract() == 0.0 && real.abs() < 9e15).then_some(OwnedValue::Integer(real as i64))
            }
            (value @ Value::Integer(_), TypeKind::Integer | TypeKind::Number)
            | (value @ Value::Real(_), TypeKind::Real | TypeKind::Number)
            | (value @ Value::Logical(Logical::True | Logical::False), TypeKind::Boolean)
            | (value @ Value::Logical(_), TypeKind::Logical)
            | (value @ Value::Binary(_), TypeKind::Binary) => value.to_owned_value(),
            _ => None,
        }
    }

    fn as_member(&mut self, name: &str, value: Value, from: TypeInfo, select: TypeInfo) -> Option<OwnedValue> {
        let member = self.schema.find_type(name).filter(|&member| takes(select, &|it| it == member))?;
        Some(OwnedValue::Typed(member.name()?.into(), Box::new(self.fit_set(value, from, member)?)))
    }

    fn is_gone(&self, instance: Instance) -> bool {
        self.converted.instance(instance.number()).is_none()
    }
}

/// Whether `ty` is wanted, or is a select with a member that is.
fn takes(ty: TypeInfo, is_wanted: &dyn Fn(TypeInfo) -> bool) -> bool {
    is_wanted(ty)
        || matches!(ty.base().kind(), TypeKind::Select(members) if members.iter().any(|&it| takes(it, is_wanted)))
}

pub(super) fn dissolved(instance: Instance<'_>) -> Option<Vec<Value<'_>>> {
    let &(_, attribute) = renames::DISSOLVED.iter().find(|(entity, _)| instance.is_a(entity))?;
    Some(read::value(instance, attribute).into_elements())
}

/// The dates and times that are entities in IFC2X3, and text in ISO 8601 from IFC4 on.
pub(super) fn as_text(instance: Instance) -> Option<String> {
    let number = |of: Instance, attribute| read::value(of, attribute).as_f64();
    match instance.entity_name() {
        "IfcCalendarDate" => {
            let [year, month, day] = ["YearComponent", "MonthComponent", "DayComponent"].map(|it| number(instance, it));
            Some(format!("{:04}-{:02}-{:02}", year?, month?, day?))
        }
        "IfcLocalTime" => {
            let [minute, second] = ["MinuteComponent", "SecondComponent"].map(|it| number(instance, it).unwrap_or(0.0));
            let zone = read::targets(instance, "Zone").next().and_then(|zone| {
                let sign = if read::item(zone, "Sense")? == "BEHIND" { -1.0 } else { 1.0 };
                let hours =
                    sign * number(zone, "HourOffset")? + number(instance, "DaylightSavingOffset").unwrap_or(0.0);
                Some(format!("{hours:+03}:{:02}", number(zone, "MinuteOffset").unwrap_or(0.0)))
            });
            let pad = if second < 10.0 { "0" } else { "" };
            Some(format!(
                "{:02}:{minute:02}:{pad}{second}{}",
                number(instance, "HourComponent")?,
                zone.unwrap_or_default()
            ))
        }
        "IfcDateAndTime" => {
            let part = |attribute, entity| {
                read::targets(instance, attribute).next().filter(|it| it.is_a(entity)).and_then(as_text)
            };
            Some(format!("{}T{}", part("DateComponent", "IfcCalendarDate")?, part("TimeComponent", "IfcLocalTime")?))
        }
        _ => None,
    }
}
