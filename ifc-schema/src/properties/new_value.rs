//! The entity and the type in which a value is stored as a property or a quantity.

use express_runtime::Schema;
use express_runtime::reflect::TypeKind;

use crate::vocabulary::{
    Attribute, IfcAreaMeasure, IfcBinary, IfcBoolean, IfcCountMeasure, IfcInteger, IfcLabel, IfcLengthMeasure,
    IfcLogical, IfcMassMeasure, IfcNumericMeasure, IfcPropertySingleValue, IfcQuantityArea, IfcQuantityCount,
    IfcQuantityLength, IfcQuantityNumber, IfcQuantityTime, IfcQuantityVolume, IfcQuantityWeight, IfcReal, IfcText,
    IfcTimeMeasure, IfcValue, IfcVolumeMeasure, position, spelling,
};
use crate::{Instance, Logical, OwnedValue, Value, read};

/// The types that are tried in turn for a value that comes without one.
const PLAIN_TYPES: [&str; 6] = [IfcLabel, IfcInteger, IfcReal, IfcBoolean, IfcLogical, IfcBinary];
/// The most characters that an `IfcLabel` has.
const LABEL_LENGTH: usize = 255;

/// The attribute that has the number of a quantity, and the measure of that number.
struct Quantity {
    attribute: Attribute,
    measure: &'static str,
}

const QUANTITIES: [Quantity; 7] = [
    Quantity { attribute: IfcQuantityLength::LengthValue, measure: IfcLengthMeasure },
    Quantity { attribute: IfcQuantityArea::AreaValue, measure: IfcAreaMeasure },
    Quantity { attribute: IfcQuantityVolume::VolumeValue, measure: IfcVolumeMeasure },
    Quantity { attribute: IfcQuantityWeight::WeightValue, measure: IfcMassMeasure },
    Quantity { attribute: IfcQuantityTime::TimeValue, measure: IfcTimeMeasure },
    Quantity { attribute: IfcQuantityCount::CountValue, measure: IfcCountMeasure },
    Quantity { attribute: IfcQuantityNumber::NumberValue, measure: IfcNumericMeasure },
];

/// The attribute that has the number of a quantity with this measure.
pub(crate) fn quantity_attribute(measure: &str) -> Option<Attribute> {
    QUANTITIES.iter().find(|quantity| quantity.measure == measure).map(|quantity| quantity.attribute)
}

/// A value as it is to be stored, with the attribute that takes it and the position of that.
pub(crate) struct NewValue {
    pub attribute: Attribute,
    pub position: usize,
    pub value: OwnedValue,
}

impl NewValue {
    /// The value for a single property that replaces `old`. It is `None` if no `IfcValue` takes the value.
    pub fn single(schema: &'static Schema, old: Option<Instance>, value: OwnedValue) -> Option<Self> {
        let attribute = IfcPropertySingleValue::NominalValue;
        let value = match &value {
            OwnedValue::Unset => value,
            OwnedValue::Typed(name, inner) => typed(schema, name, inner)?,
            OwnedValue::Text(text) if text.chars().count() > LABEL_LENGTH => typed(schema, IfcText, &value)?,
            _ => {
                let old_type = old.and_then(|old| read::type_name(&read::value(old, attribute)));
                old_type.into_iter().chain(PLAIN_TYPES).find_map(|name| typed(schema, name, &value))?
            }
        };
        Some(NewValue { attribute, position: position::PROPERTY_VALUE, value })
    }

    /// The number for a quantity that replaces `old`. A number without a measure keeps the entity of `old`.
    pub fn quantity(old: Option<Instance>, value: OwnedValue) -> Option<Self> {
        let mut quantities = QUANTITIES.iter();
        let (quantity, number) = match value {
            OwnedValue::Typed(name, number) => {
                (quantities.find(|it| spelling::is_kind_of_measure(&name, it.measure))?, *number)
            }
            number => {
                let old = old?;
                (quantities.find(|it| old.is_a(it.attribute.entity))?, number)
            }
        };
        let value = match number {
            OwnedValue::Integer(whole) if quantity.measure != IfcCountMeasure => OwnedValue::Real(whole as f64),
            OwnedValue::Integer(_) | OwnedValue::Real(_) => number,
            _ => return None,
        };
        Some(NewValue { attribute: quantity.attribute, position: position::QUANTITY_VALUE, value })
    }

    /// Whether `old` can take this value. A property's own unit suits only a value of the same type.
    pub fn fits(&self, old: Instance) -> bool {
        if !old.is_a(self.attribute.entity) {
            return false;
        }
        match (read::value(old, IfcPropertySingleValue::NominalValue), &self.value) {
            (Value::Typed(old_type, _), OwnedValue::Typed(new_type, _)) => {
                old_type.eq_ignore_ascii_case(new_type)
                    || read::value(old, IfcPropertySingleValue::Unit) == Value::Unset
            }
            _ => true,
        }
    }
}

/// The value with the type of this name, if that is a member of `IfcValue` and takes the value.
fn typed(schema: &'static Schema, name: &str, value: &OwnedValue) -> Option<OwnedValue> {
    let ty = schema.find_type(name)?;
    if !read::takes(schema.find_type(IfcValue)?, &|member| member == ty) {
        return None;
    }
    let value = match (ty.base().kind(), value) {
        (TypeKind::Real, &OwnedValue::Integer(whole)) => OwnedValue::Real(whole as f64),
        (TypeKind::Real | TypeKind::Number, OwnedValue::Real(_))
        | (TypeKind::Integer | TypeKind::Number, OwnedValue::Integer(_))
        | (TypeKind::String, OwnedValue::Text(_))
        | (TypeKind::Binary, OwnedValue::Binary(_))
        | (TypeKind::Aggregate { .. }, OwnedValue::List(_))
        | (TypeKind::Logical, OwnedValue::Logical(_))
        | (TypeKind::Boolean, OwnedValue::Logical(Logical::True | Logical::False)) => value.clone(),
        _ => return None,
    };
    Some(OwnedValue::Typed(ty.name()?.into(), Box::new(value)))
}
