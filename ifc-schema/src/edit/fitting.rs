//! One value in its later type.

use std::collections::HashSet;

use express_runtime::Schema;
use express_runtime::reflect::{TypeInfo, TypeKind};

use super::dates;
use crate::vocabulary::renames;
use crate::{Instance, Logical, OwnedValue, UntypedModel, Value, read};

/// Fits one value to its later type.
pub(super) struct Fitting<'a> {
    pub converted: &'a UntypedModel,
    pub schema: &'static Schema,
    /// Whether any part of the value has been left out.
    pub is_lossy: bool,
}

impl Fitting<'_> {
    /// The value in the type `to`. It is `None` if the value is unset, or if nothing of it has a place.
    pub fn fit(&mut self, value: Value, from: TypeInfo, to: TypeInfo) -> Option<OwnedValue> {
        if matches!(value, Value::Unset | Value::Derived) {
            return None;
        }
        let fitted = self.fit_present(value, from, to);
        self.is_lossy |= fitted.is_none();
        fitted
    }

    fn fit_present(&mut self, value: Value, from: TypeInfo, to: TypeInfo) -> Option<OwnedValue> {
        match (value, to.base().kind()) {
            (Value::Typed(name, inner), TypeKind::Select(_)) => self.as_member(name, *inner, from, to),
            (Value::Typed(_, inner), _) => self.fit_present(*inner, from, to),
            (value, TypeKind::Aggregate { element, is_unique, .. }) => {
                let mut elements = self.without_dissolved(value.into_elements());
                if is_unique {
                    let mut seen = HashSet::new();
                    elements.retain(|it| it.as_instance().is_none_or(|instance| seen.insert(instance)));
                }
                self.fit_elements(elements, from, element)
            }
            (Value::List(mut elements), _) if elements.len() == 1 && from.name().is_none() => {
                self.fit_present(elements.remove(0), from, to)
            }
            (Value::Instance(instance), TypeKind::String) => dates::as_text(instance).map(OwnedValue::Text),
            (Value::Instance(instance), _) => self.fit_reference(instance, to),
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

    /// The list of the elements that have a place. It is `None` if there were some, and none has.
    fn fit_elements(&mut self, elements: Vec<Value>, from: TypeInfo, to: TypeInfo) -> Option<OwnedValue> {
        let from = if let TypeKind::Aggregate { element, .. } = from.base().kind() { element } else { from };
        let was_empty = elements.is_empty();
        let fitted: Vec<_> = elements.into_iter().filter_map(|element| self.fit(element, from, to)).collect();
        (was_empty || !fitted.is_empty()).then_some(OwnedValue::List(fitted))
    }

    fn fit_reference(&self, instance: Instance, to: TypeInfo) -> Option<OwnedValue> {
        let later = self.converted.instance(instance.number())?;
        let entity = later.entity_info()?;
        let suits = |ty: TypeInfo| matches!(ty.base().kind(), TypeKind::Entity(wanted) if entity.is_a(wanted.name()));
        read::takes(to, &suits).then(|| later.into())
    }

    /// The value as the member of a select that has this name.
    fn as_member(&mut self, name: &str, value: Value, from: TypeInfo, select: TypeInfo) -> Option<OwnedValue> {
        let member = self.schema.find_type(name).filter(|&member| read::takes(select, &|it| it == member))?;
        Some(OwnedValue::Typed(member.name()?.into(), Box::new(self.fit_present(value, from, member)?)))
    }

    /// Replaces each instance that the later release dissolves by its contents.
    fn without_dissolved<'m>(&self, elements: Vec<Value<'m>>) -> Vec<Value<'m>> {
        let mut found = Vec::new();
        for element in elements {
            let gone = element.as_instance().filter(|instance| self.converted.instance(instance.number()).is_none());
            match gone.and_then(dissolved) {
                Some(contents) => found.extend(contents),
                None => found.push(element),
            }
        }
        found
    }
}

/// The values that take the place of an instance, if later releases dissolve its entity.
pub(super) fn dissolved(instance: Instance<'_>) -> Option<Vec<Value<'_>>> {
    let &contents = renames::DISSOLVED.iter().find(|attribute| instance.is_a(attribute.entity))?;
    Some(read::value(instance, contents).into_elements())
}
