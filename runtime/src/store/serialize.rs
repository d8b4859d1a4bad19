//! Instances and values for serde, in the form that the command `show` prints.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Instance, Value};
use crate::base::Logical;

/// A map of `id`, `type`, and `attributes`, which has the values of its record by name.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("id", &self.number())?;
        map.serialize_entry("type", self.entity_name())?;
        map.serialize_entry("attributes", &Attributes(*self))?;
        map.end()
    }
}

struct Attributes<'m>(Instance<'m>);

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.named_values())
    }
}

/// Numbers, strings and aggregates stand as themselves. A reference is `{"ref": 12}`, and is not followed.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Value::Unset => serializer.serialize_none(),
            Value::Derived => serializer.collect_map([("derived", true)]),
            Value::Integer(value) => value.serialize(serializer),
            Value::Real(value) => value.serialize(serializer),
            Value::Logical(Logical::Unknown) => "UNKNOWN".serialize(serializer),
            Value::Logical(value) => value.is_true().serialize(serializer),
            Value::Text(text) | Value::Enumeration(text) => text.serialize(serializer),
            Value::Binary(bits) => serializer.collect_map([("binary", bits.to_string())]),
            Value::Instance(instance) => serializer.collect_map([("ref", instance.number())]),
            Value::Missing(number) => serializer.collect_map([("ref", number)]),
            Value::List(elements) => elements.serialize(serializer),
            Value::Invalid(text) => serializer.collect_map([("invalid", text)]),
            Value::Typed(name, value) => {
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("type", name)?;
                map.serialize_entry("value", value)?;
                map.end()
            }
        }
    }
}
