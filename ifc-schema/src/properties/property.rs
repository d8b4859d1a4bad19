//! One property or quantity.

use std::fmt;

use express_runtime::Schema;
use express_runtime::reflect::{AttributeInfo, AttributeKind, TypeInfo, TypeKind};

use super::sets::{self, Contents};
use super::{ProjectUnits, Unit};
use crate::vocabulary::{
    IfcComplexProperty, IfcCountMeasure, IfcPhysicalComplexQuantity, IfcPhysicalSimpleQuantity,
    IfcPropertyBoundedValue, IfcPropertyEnumeratedValue, IfcPropertyEnumeration, IfcPropertyListValue,
    IfcPropertyReferenceValue, IfcPropertySingleValue, IfcPropertyTableValue, IfcRatioMeasure, position,
};
use crate::{Instance, Value, read};

/// The form of a [`Property`], and so of its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PropertyKind {
    /// One value.
    Single,
    /// A list of the values that are picked.
    Enumerated,
    /// A list of values.
    List,
    /// A list of three: the lower bound, the upper bound and the set point. Each may be unset.
    Bounded,
    /// A list of rows, each a list of the defining and the defined value.
    Table,
    /// An instance.
    Reference,
    /// No value, but [`parts`](Property::parts). It is a complex property or a complex quantity.
    Complex,
    /// One number.
    Quantity,
    /// An attribute of a predefined set, such as the lining of a door.
    Predefined,
}

/// A property or quantity of a thing.
#[derive(Clone)]
pub struct Property<'m> {
    set: Instance<'m>,
    /// For a predefined property, this is the set itself.
    instance: Instance<'m>,
    kind: PropertyKind,
    /// A predefined property has its value at this position of the set.
    position: usize,
    origin: Origin,
    units: ProjectUnits<'m>,
}

/// Whether a thing has a property itself, or through its type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    Own,
    Type,
}

/// The entities of properties and quantities. A member of a set that is of none of them is complex.
const KINDS: [(&str, PropertyKind); 7] = [
    (IfcPropertySingleValue, PropertyKind::Single),
    (IfcPhysicalSimpleQuantity, PropertyKind::Quantity),
    (IfcPropertyEnumeratedValue, PropertyKind::Enumerated),
    (IfcPropertyListValue, PropertyKind::List),
    (IfcPropertyBoundedValue, PropertyKind::Bounded),
    (IfcPropertyTableValue, PropertyKind::Table),
    (IfcPropertyReferenceValue, PropertyKind::Reference),
];

/// The names of the values of a set that the bindings do not declare.
const POSITIONS: [&str; 24] = [
    "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16", "17", "18", "19", "20",
    "21", "22", "23", "24",
];

impl<'m> Property<'m> {
    pub(super) fn in_set(
        overriding: &[Instance<'m>],
        set: Instance<'m>,
        origin: Origin,
        units: &ProjectUnits<'m>,
    ) -> Vec<Self> {
        let kind = PropertyKind::Predefined;
        let whole = Property { set, instance: set, kind, position: 0, origin, units: units.clone() };
        match sets::layout(set).contents {
            Contents::Members(_) => whole.members(sets::members(overriding, set)),
            Contents::Values(first) => {
                let mut found = Vec::new();
                for (position, (_, value)) in set.values().enumerate().skip(first) {
                    if value != Value::Unset {
                        found.push(Property { position, ..whole.clone() });
                    }
                }
                found
            }
        }
    }

    /// The properties in a list, as members of this property's set.
    fn members(&self, list: Vec<Instance<'m>>) -> Vec<Self> {
        let member = |instance| Property { instance, kind: kind_of(instance), ..self.clone() };
        list.into_iter().map(member).collect()
    }

    /// The name of its set, or of the set's entity if that has none.
    pub fn set_name(&self) -> &'m str {
        sets::name(self.set)
    }

    /// Its name. In a predefined set that the bindings do not declare, that is its position, from 1.
    pub fn name(&self) -> &'m str {
        match self.kind {
            PropertyKind::Predefined => {
                self.attribute().map_or(POSITIONS.get(self.position).unwrap_or(&""), AttributeInfo::name)
            }
            _ => read::value_at(self.instance, position::MEMBER_NAME).as_str().unwrap_or(""),
        }
    }

    /// Its form.
    pub fn kind(&self) -> PropertyKind {
        self.kind
    }

    /// Whether it comes from the thing's type.
    pub fn is_inherited(&self) -> bool {
        self.origin == Origin::Type
    }

    /// The `IfcProperty` or `IfcPhysicalQuantity`, or else the predefined set.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// The value as the file has it, in its own unit and with its type. [`PropertyKind`] says what form it has.
    pub fn value(&self) -> Value<'m> {
        let at = |position| read::value_at(self.instance, position);
        match self.kind {
            PropertyKind::Single | PropertyKind::Enumerated | PropertyKind::List => at(position::PROPERTY_VALUE),
            PropertyKind::Reference => at(position::PROPERTY_REFERENCE),
            PropertyKind::Quantity => at(position::QUANTITY_VALUE),
            PropertyKind::Bounded => {
                Value::List(vec![at(position::LOWER_BOUND), at(position::UPPER_BOUND), at(position::SET_POINT)])
            }
            PropertyKind::Table => rows(at(position::DEFINING_VALUES), at(position::DEFINED_VALUES)),
            PropertyKind::Predefined => at(self.position),
            PropertyKind::Complex => Value::Unset,
        }
    }

    /// What a complex property consists of. A damaged file can make one a part of itself.
    pub fn parts(&self) -> Vec<Property<'m>> {
        if self.kind != PropertyKind::Complex {
            return Vec::new();
        }
        self.members(parts_of(self.instance))
    }

    /// The unit of its values, which for a table are the defined ones: its own, or else the project's.
    ///
    /// It is `None` if the model states none, or states one for another kind of measure.
    pub fn unit(&self) -> Option<Unit<'m>> {
        let unit_in = |attribute| read::target(self.instance, attribute);
        let own = match self.kind {
            PropertyKind::Single => unit_in(IfcPropertySingleValue::Unit),
            PropertyKind::List => unit_in(IfcPropertyListValue::Unit),
            PropertyKind::Bounded => unit_in(IfcPropertyBoundedValue::Unit),
            PropertyKind::Quantity => unit_in(IfcPhysicalSimpleQuantity::Unit),
            PropertyKind::Table => unit_in(IfcPropertyTableValue::DefinedUnit),
            PropertyKind::Enumerated => read::targets(self.instance, IfcPropertyEnumeratedValue::EnumerationReference)
                .find_map(|enumeration| read::target(enumeration, IfcPropertyEnumeration::Unit)),
            PropertyKind::Reference | PropertyKind::Complex | PropertyKind::Predefined => None,
        };
        self.units.for_measure(self.measure()?, own)
    }

    /// Its one number in SI units without a prefix: metres, square metres, kilograms, radians, kelvins.
    ///
    /// A ratio or a count is given as it is. For any other number whose unit is not known it is `None`, never a
    /// guess. [`unit`](Self::unit) converts the numbers of a list, a range or a table.
    pub fn in_si(&self) -> Option<f64> {
        let number = self.value().as_f64()?;
        if let Some(unit) = self.unit() {
            return unit.to_si(number);
        }
        is_pure_number(self.instance.model().schema(), self.measure()?).then_some(number)
    }

    /// The name of the type of its values.
    pub(crate) fn measure(&self) -> Option<&'m str> {
        let values = match self.kind {
            PropertyKind::Table => read::value_at(self.instance, position::DEFINED_VALUES),
            _ => self.value(),
        };
        let written = values.into_elements().iter().find_map(read::type_name);
        written.or_else(|| self.attribute()?.value_type().name())
    }

    /// The attribute that has the value of a quantity or a predefined property.
    fn attribute(&self) -> Option<AttributeInfo> {
        let position = match self.kind {
            PropertyKind::Quantity => position::QUANTITY_VALUE,
            PropertyKind::Predefined => self.position,
            _ => return None,
        };
        let mut attributes = self.instance.entity_info()?.attributes();
        attributes.find(|it| it.kind() == AttributeKind::Explicit && it.position() == Some(position))
    }
}

/// The parts of a complex property or quantity.
pub(crate) fn parts_of(whole: Instance<'_>) -> Vec<Instance<'_>> {
    let lists = [IfcComplexProperty::HasProperties, IfcPhysicalComplexQuantity::HasQuantities];
    lists.into_iter().flat_map(|list| read::targets(whole, list)).collect()
}

/// The entity of the properties of a kind. There is none for a complex or a predefined one.
pub(crate) fn entity_of(kind: PropertyKind) -> Option<&'static str> {
    KINDS.iter().find(|&&(_, other)| other == kind).map(|&(entity, _)| entity)
}

/// Whether a measure is a ratio or a count, and so needs no unit.
pub(crate) fn is_pure_number(schema: &'static Schema, measure: &str) -> bool {
    schema.find_type(measure).is_some_and(|it| is_ratio(it) || it.name() == Some(IfcCountMeasure))
}

fn kind_of(member: Instance) -> PropertyKind {
    KINDS.iter().find(|(entity, _)| member.is_a(entity)).map_or(PropertyKind::Complex, |&(_, kind)| kind)
}

/// The rows of a table with these two columns. The shorter column is filled with unset values.
fn rows<'m>(defining: Value<'m>, defined: Value<'m>) -> Value<'m> {
    let mut defining = defining.into_elements();
    let mut defined = defined.into_elements();
    let count = defining.len().max(defined.len());
    defining.resize(count, Value::Unset);
    defined.resize(count, Value::Unset);
    Value::List(defining.into_iter().zip(defined).map(|(left, right)| Value::List(vec![left, right])).collect())
}

/// Whether a type is `IfcRatioMeasure`, or is defined as that.
fn is_ratio(measure: TypeInfo) -> bool {
    measure.name() == Some(IfcRatioMeasure) || matches!(measure.kind(), TypeKind::Defined(inner) if is_ratio(inner))
}

impl fmt::Debug for Property<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{} = {}", self.set_name(), self.name(), self.value())
    }
}
