//! One property or quantity.

use std::fmt;

use express_runtime::reflect::{AttributeInfo, AttributeKind};

use super::sets::is_opaque_material_set;
use super::{ProjectUnits, Unit};
use crate::read::{self, is_named};
use crate::{Instance, Value};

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
    /// The set itself for a predefined one.
    instance: Instance<'m>,
    kind: PropertyKind,
    /// Where the value of a predefined one is.
    position: usize,
    is_inherited: bool,
    units: ProjectUnits<'m>,
}

const KINDS: [(&str, PropertyKind); 7] = [
    ("IfcPropertySingleValue", PropertyKind::Single),
    ("IfcPhysicalSimpleQuantity", PropertyKind::Quantity),
    ("IfcPropertyEnumeratedValue", PropertyKind::Enumerated),
    ("IfcPropertyListValue", PropertyKind::List),
    ("IfcPropertyBoundedValue", PropertyKind::Bounded),
    ("IfcPropertyTableValue", PropertyKind::Table),
    ("IfcPropertyReferenceValue", PropertyKind::Reference),
];

/// The names of the values of a set that the bindings do not declare.
const POSITIONS: [&str; 24] = [
    "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16", "17", "18", "19", "20",
    "21", "22", "23", "24",
];

/// Where a set has its name and its members. A predefined set has no members.
pub(super) fn layout(set: Instance) -> (Option<usize>, Option<usize>) {
    match () {
        () if set.is_a("IfcPropertySet") => (Some(2), Some(4)),
        () if set.is_a("IfcElementQuantity") => (Some(2), Some(5)),
        () if set.is_a("IfcExtendedProperties") => (Some(0), Some(2)),
        () if is_named(set, "IfcExtendedMaterialProperties") => (Some(3), Some(1)),
        () if set.is_a("IfcMaterialProperties") || is_opaque_material_set(set) => (None, None),
        () => (Some(2), None),
    }
}

pub(super) fn name_of_set(set: Instance<'_>) -> &str {
    layout(set).0.and_then(|at| read::value_at(set, at).as_str()).unwrap_or(set.entity_name())
}

impl<'m> Property<'m> {
    pub(super) fn in_set(set: Instance<'m>, is_inherited: bool, units: &ProjectUnits<'m>) -> Vec<Self> {
        let whole = Property {
            set,
            instance: set,
            kind: PropertyKind::Predefined,
            position: 0,
            is_inherited,
            units: units.clone(),
        };
        match layout(set) {
            (_, Some(members)) => whole.members(read::value_at(set, members)),
            (name, None) => {
                let values = set.values().enumerate().skip(if name.is_some() { 4 } else { 1 });
                values
                    .filter(|(_, (_, value))| *value != Value::Unset)
                    .map(|(position, _)| Property { position, ..whole.clone() })
                    .collect()
            }
        }
    }

    fn members(&self, members: Value<'m>) -> Vec<Self> {
        let member = |instance: Instance<'m>| {
            let kind =
                KINDS.iter().find(|(entity, _)| instance.is_a(entity)).map_or(PropertyKind::Complex, |&(_, kind)| kind);
            Property { instance, kind, ..self.clone() }
        };
        read::instances_in(members).into_iter().map(member).collect()
    }

    /// The name of its set, or of the set's entity if that has none.
    pub fn set_name(&self) -> &'m str {
        name_of_set(self.set)
    }

    /// Its name. In a predefined set that the bindings do not declare, that is its position, from 1.
    pub fn name(&self) -> &'m str {
        match self.kind {
            PropertyKind::Predefined => {
                self.attribute().map_or(POSITIONS.get(self.position).unwrap_or(&""), AttributeInfo::name)
            }
            _ => read::value_at(self.instance, 0).as_str().unwrap_or(""),
        }
    }

    /// Its form.
    pub fn kind(&self) -> PropertyKind {
        self.kind
    }

    /// Whether it comes from the thing's type.
    pub fn is_inherited(&self) -> bool {
        self.is_inherited
    }

    /// The `IfcProperty` or `IfcPhysicalQuantity`, or else the predefined set.
    pub fn instance(&self) -> Instance<'m> {
        self.instance
    }

    /// The value as the file has it, in its own unit and with its type. [`PropertyKind`] says what form it has.
    pub fn value(&self) -> Value<'m> {
        let at = |position| read::value_at(self.instance, position);
        match self.kind {
            PropertyKind::Single | PropertyKind::Enumerated | PropertyKind::List => at(2),
            PropertyKind::Reference | PropertyKind::Quantity => at(3),
            PropertyKind::Bounded => Value::List(vec![at(3), at(2), at(5)]),
            PropertyKind::Table => {
                let [mut defining, mut defined] = [2, 3].map(|column| at(column).into_elements());
                let rows = defining.len().max(defined.len());
                [&mut defining, &mut defined].into_iter().for_each(|column| column.resize(rows, Value::Unset));
                Value::List(
                    defining.into_iter().zip(defined).map(|row| Value::List(<[_; 2]>::from(row).into())).collect(),
                )
            }
            PropertyKind::Predefined => at(self.position),
            PropertyKind::Complex => Value::Unset,
        }
    }

    /// What a complex one consists of. A damaged file can make one a part of itself.
    pub fn parts(&self) -> Vec<Property<'m>> {
        let members = ["HasProperties", "HasQuantities"].into_iter().filter(|_| self.kind == PropertyKind::Complex);
        members.flat_map(|attribute| self.members(read::value(self.instance, attribute))).collect()
    }

    /// The unit of its values, which for a table are the defined ones: its own, or else the project's.
    ///
    /// It is `None` if the model states none, or states one for another kind of measure.
    pub fn unit(&self) -> Option<Unit<'m>> {
        let own = match self.kind {
            PropertyKind::Enumerated => {
                read::targets(self.instance, "EnumerationReference").flat_map(|it| read::targets(it, "Unit")).next()
            }
            PropertyKind::Table => read::targets(self.instance, "DefinedUnit").next(),
            PropertyKind::Predefined => None,
            _ => read::targets(self.instance, "Unit").next(),
        };
        self.units.for_measure(self.measure()?, own)
    }

    /// Its one number in SI units without a prefix: metres, square metres, kilograms, radians, kelvins.
    ///
    /// A ratio or a count is given as it is. For any other number whose unit is not known it is `None`, never a
    /// guess. [`unit`](Self::unit) converts the numbers of a list, a range or a table.
    pub fn in_si(&self) -> Option<f64> {
        let (number, measure) = (self.value().as_f64()?, self.measure()?);
        match self.unit() {
            Some(unit) => unit.to_si(number),
            None => (measure.ends_with("RatioMeasure") || measure == "IfcCountMeasure").then_some(number),
        }
    }

    /// The name of the type of its values.
    fn measure(&self) -> Option<&'m str> {
        let values = if self.kind == PropertyKind::Table { read::value_at(self.instance, 3) } else { self.value() };
        let named = values
            .into_elements()
            .into_iter()
            .find_map(|it| if let Value::Typed(name, _) = it { Some(name) } else { None });
        named.or_else(|| self.attribute()?.value_type().name())
    }

    /// The attribute that has the value of a quantity or a predefined property.
    fn attribute(&self) -> Option<AttributeInfo> {
        let position = if self.kind == PropertyKind::Quantity {
            3
        } else {
            (self.kind == PropertyKind::Predefined).then_some(self.position)?
        };
        self.instance
            .entity_info()?
            .attributes()
            .find(|it| it.kind() == AttributeKind::Explicit && it.position() == Some(position))
    }
}

impl fmt::Debug for Property<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}.{} = {}", self.set_name(), self.name(), self.value())
    }
}
