//! One value in its later type.

use std::collections::{BTreeSet, HashSet};

use express_runtime::reflect::{TypeInfo, TypeKind};

use super::conversion::{item, reference};
use super::dates::{self, Moment};
use super::survivors::Survivors;
use crate::edit::write::typed;
use crate::vocabulary::{
    IfcCountMeasure, IfcDate, IfcDateTime, IfcDocumentElectronicFormat, IfcDuration, IfcIdentifier, IfcLabel,
    IfcNumericMeasure, IfcText, renames,
};
use crate::{Instance, Logical, OwnedValue, Value, read};

/// From IFC4 on, a label or an identifier has at most so many characters.
const LONGEST_LABEL: usize = 255;

/// Fits one value to its later type.
pub(super) struct Fitting<'a> {
    survivors: &'a Survivors,
    seconds_per_unit: f64,
    /// Whether any part of the value has been left out.
    pub is_lossy: bool,
    /// How parts of it have been changed, in words that follow the name of the attribute.
    pub changes: BTreeSet<String>,
}

impl<'a> Fitting<'a> {
    pub fn new(survivors: &'a Survivors, seconds_per_unit: f64) -> Self {
        Fitting { survivors, seconds_per_unit, is_lossy: false, changes: BTreeSet::new() }
    }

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
                let elements = self.without_dissolved(value.into_elements(), is_unique);
                self.fit_elements(elements, from, element)
            }
            (Value::List(mut elements), _) if elements.len() == 1 && from.name().is_none() => {
                self.fit_present(elements.remove(0), from, to)
            }
            (Value::Instance(instance), _) => self.fit_instance(instance, to),
            (value, TypeKind::Select(_)) => self.as_member(from.name()?, value, from, to),
            (Value::Enumeration(old), TypeKind::Enumeration(items)) => self.fit_item(old, &items),
            (Value::Text(text), TypeKind::Enumeration(items)) => {
                let same = items.into_iter().find(|&it| it == text)?;
                self.changes.insert("had an item in quotes, which is now without them".to_owned());
                Some(item(same))
            }
            (Value::Enumeration(text) | Value::Text(text), TypeKind::String) => Some(text.into()),
            (value, TypeKind::String) if to.name() == Some(IfcDuration) => {
                self.changes.insert("is now a duration in ISO 8601".to_owned());
                Some(dates::duration(value.as_f64()? * self.seconds_per_unit).into())
            }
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
        let count = elements.len();
        // A number means what its place says, as a coordinate does, so a gap among numbers stays.
        let gap = matches!(to.base().kind(), TypeKind::Integer | TypeKind::Real | TypeKind::Number)
            .then_some(OwnedValue::Unset);
        let fitted: Vec<_> = elements.into_iter().map(|element| self.fit(element, from, to)).collect();
        self.is_lossy |= fitted.iter().any(Option::is_none);
        let has_any = count == 0 || fitted.iter().any(Option::is_some);
        has_any.then(|| OwnedValue::List(fitted.into_iter().filter_map(|it| it.or(gap.clone())).collect()))
    }

    fn fit_item(&mut self, old: &str, items: &[&'static str]) -> Option<OwnedValue> {
        if let Some(same) = items.iter().find(|&&it| it == old) {
            return Some(item(same));
        }
        let new = renames::ITEMS.iter().find(|it| it.old == old && items.contains(&it.new))?.new;
        self.changes.insert(format!("had {old}, which is now {new}"));
        Some(item(new))
    }

    fn fit_instance(&mut self, instance: Instance, to: TypeInfo) -> Option<OwnedValue> {
        if let Some(mapping) = self.survivors.mapping(instance) {
            let is_of =
                |ty: TypeInfo| matches!(ty.base().kind(), TypeKind::Entity(it) if mapping.entity.is_a(it.name()));
            return read::takes(to, &is_of).then(|| reference(instance));
        }
        if let Some(moment) = Moment::of(instance) {
            return self.fit_moment(moment, to);
        }
        if let Some(format) = format_as_text(instance) {
            return matches!(to.base().kind(), TypeKind::String).then(|| format.into());
        }
        let contents = dissolved(instance)?;
        self.is_lossy |= contents.len() > 1;
        // What a dissolved instance holds is not dissolved again, since a damaged model may have a circle.
        let first = contents.first()?.as_instance().filter(|&it| self.survivors.mapping(it).is_some())?;
        self.fit_instance(first, to)
    }

    fn fit_moment(&mut self, moment: Moment, to: TypeInfo) -> Option<OwnedValue> {
        match (to.name()?, &moment) {
            (IfcDateTime, Moment::Date(date)) => {
                self.changes.insert("now needs a time of day, and has midnight".to_owned());
                Some(format!("{date}T00:00:00").into())
            }
            (IfcDate, Moment::DateAndTime(date, _)) => {
                self.is_lossy = true;
                Some(date.as_str().into())
            }
            (name, _) if name == moment.type_name() => Some(moment.to_string().into()),
            _ => self.member(moment.type_name(), to).map(|_| typed(moment.type_name(), moment.to_string())),
        }
    }

    /// The value as the member of a select that has this name, or as a wider member if that one has become too narrow.
    fn as_member(&mut self, name: &str, value: Value, from: TypeInfo, select: TypeInfo) -> Option<OwnedValue> {
        let member = self.member(name, select)?;
        let wider = match (member.name()?, &value) {
            (IfcLabel | IfcIdentifier, Value::Text(text)) if text.chars().count() > LONGEST_LABEL => Some(IfcText),
            (IfcCountMeasure, Value::Real(count)) if count.fract() != 0.0 => {
                matches!(member.base().kind(), TypeKind::Integer).then_some(IfcNumericMeasure)
            }
            _ => None,
        };
        let Some(wider) = wider.and_then(|wider| self.member(wider, select)) else {
            return Some(typed(member.name()?, self.fit_present(value, from, member)?));
        };
        self.changes.insert(format!("had a value that {member} cannot hold, which is now {wider}"));
        Some(typed(wider.name()?, self.fit_present(value, from, wider)?))
    }

    fn member(&self, name: &str, select: TypeInfo) -> Option<TypeInfo> {
        self.survivors.schema.find_type(name).filter(|&member| read::takes(select, &|it| it == member))
    }

    /// Replaces each instance that the later release dissolves by its contents.
    fn without_dissolved<'m>(&self, elements: Vec<Value<'m>>, is_unique: bool) -> Vec<Value<'m>> {
        let contents = |element: &Value<'m>| {
            element.as_instance().filter(|&it| self.survivors.mapping(it).is_none()).and_then(dissolved)
        };
        if !elements.iter().any(|element| contents(element).is_some()) {
            return elements;
        }
        let mut found: Vec<_> = elements.into_iter().flat_map(|it| contents(&it).unwrap_or_else(|| vec![it])).collect();
        // Two of them may have held the same.
        let mut seen = HashSet::new();
        found.retain(|it| !is_unique || it.as_instance().is_none_or(|instance| seen.insert(instance)));
        found
    }
}

/// The values that take the place of an instance, if later releases dissolve its entity.
pub(super) fn dissolved(instance: Instance<'_>) -> Option<Vec<Value<'_>>> {
    let mut attributes = renames::DISSOLVED.iter().filter(|attribute| instance.is_a(attribute.entity)).peekable();
    attributes.peek()?;
    Some(attributes.flat_map(|&attribute| read::value(instance, attribute).into_elements()).collect())
}

/// The media type of a document's format in IFC2X3, or else its file extension.
pub(super) fn format_as_text(format: Instance) -> Option<String> {
    if !format.is_a(IfcDocumentElectronicFormat) {
        return None;
    }
    let part = |attribute| read::text(format, attribute);
    let media = [IfcDocumentElectronicFormat::MimeContentType, IfcDocumentElectronicFormat::MimeSubtype].map(part);
    match media {
        [Some(kind), Some(subtype)] => Some(format!("{kind}/{subtype}")),
        [kind, subtype] => kind.or(subtype).or(part(IfcDocumentElectronicFormat::FileExtension)).map(str::to_owned),
    }
}
