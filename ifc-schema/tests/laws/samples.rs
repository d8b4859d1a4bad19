//! Random instances of any entity. Their values have the right types, but need not keep the rules.

use express_runtime::reflect::{AttributeInfo, AttributeKind, EntityInfo, TypeInfo, TypeKind};
use express_runtime::{InstanceId, OwnedValue, Schema, UntypedModel};
use fastrand::Rng;
use ifc_schema::GlobalId;

/// A chain of instances that are made for one another ends here, with a value that is unset.
const MAX_DEPTH: usize = 8;
/// These get no random instance, since they would change the meaning of the whole model.
const FRAME: [&str; 4] = ["IfcProject", "IfcCoordinateOperation", "IfcUnitAssignment", "IfcRepresentationContext"];

pub struct Sampler {
    pub model: UntypedModel,
    pub rng: Rng,
    depth: usize,
}

impl Sampler {
    pub fn new(model: UntypedModel, seed: u64) -> Self {
        Sampler { model, rng: Rng::with_seed(seed), depth: 0 }
    }

    /// Adds an instance of each entity, or of about 150 if the schema has more.
    pub fn add_of_every_entity(&mut self) {
        let all = concrete(self.model.schema());
        for entity in all.iter().filter(|entity| !FRAME.iter().any(|name| entity.is_a(name))) {
            if self.rng.usize(..all.len()) < 150 {
                self.add(entity.name(), []);
            }
        }
    }

    /// Adds an instance with the `given` values that its entity has a place for. Of the rest, references are set only
    /// where they are required, or where nothing is given.
    pub fn add<const N: usize>(&mut self, entity: &str, given: [(&str, OwnedValue); N]) -> InstanceId {
        self.depth += 1;
        let mut values = Vec::new();
        for attribute in explicit(self.model.schema().find_entity(entity).unwrap()) {
            let is_text = matches!(attribute.value_type().base().kind(), TypeKind::String);
            let is_wanted = !attribute.is_optional() || (self.rng.bool() && (is_text || (N == 0 && self.depth == 1)));
            if let Some((_, value)) = given.iter().find(|(name, _)| *name == attribute.name()) {
                values.push((attribute.name(), value.clone()));
            } else if is_wanted && let Some(value) = self.value(attribute.value_type()) {
                values.push((attribute.name(), value));
            }
        }
        self.depth -= 1;
        self.model.insert_by_name(entity, values).unwrap()
    }

    /// A text that no other value has, so that a test can look for it.
    pub fn mark(&mut self) -> String {
        format!("mark{:012x}", self.rng.u64(..1 << 48))
    }

    fn value(&mut self, ty: TypeInfo) -> Option<OwnedValue> {
        Some(match ty.base().kind() {
            TypeKind::String if ty.name() == Some("IfcGloballyUniqueId") => {
                GlobalId::from(self.rng.u128(..)).to_string().into()
            }
            TypeKind::String => self.mark().into(),
            TypeKind::Integer => self.rng.i64(1..12).into(),
            TypeKind::Real | TypeKind::Number => (f64::from(self.rng.u8(1..)) / 4.0).into(),
            TypeKind::Boolean | TypeKind::Logical => self.rng.bool().into(),
            TypeKind::Enumeration(items) => OwnedValue::Enumeration(self.rng.choice(items)?.into()),
            TypeKind::Entity(entity) => self.reference(entity)?.into(),
            TypeKind::Select(members) => {
                let member = self.rng.choice(members)?;
                as_member(member, self.value(member)?)
            }
            TypeKind::Aggregate { element, low, high, .. } => {
                let count = (low.unwrap_or(1).max(1) + self.rng.i64(0..2)).min(high.unwrap_or(i64::MAX));
                let mut elements = (0..count).map(|_| self.value(element)).collect::<Option<Vec<_>>>()?;
                elements.dedup();
                OwnedValue::List(elements)
            }
            _ => return None,
        })
    }

    fn reference(&mut self, entity: EntityInfo) -> Option<InstanceId> {
        let known: Vec<_> = self.model.instances_of(entity.name()).map(InstanceId::from).collect();
        let is_frame = FRAME.iter().any(|name| entity.is_a(name));
        if self.depth >= MAX_DEPTH || (!known.is_empty() && (is_frame || self.rng.u8(..4) > 0)) {
            return self.rng.choice(known);
        }
        let mut kinds = concrete(self.model.schema());
        kinds.retain(|it| it.is_a(entity.name()) && (is_frame || !FRAME.iter().any(|name| it.is_a(name))));
        let kind = self.rng.choice(kinds)?;
        Some(self.add(kind.name(), []))
    }
}

pub fn concrete(schema: &'static Schema) -> Vec<EntityInfo> {
    schema.entities().filter(|entity| !entity.is_abstract()).collect()
}

pub fn explicit(entity: EntityInfo) -> impl Iterator<Item = AttributeInfo> {
    entity.attributes().filter(|attribute| attribute.kind() == AttributeKind::Explicit)
}

/// A value as it stands in a select that lists `member`.
pub fn as_member(member: TypeInfo, value: OwnedValue) -> OwnedValue {
    match member.base().kind() {
        TypeKind::Entity(_) | TypeKind::Select(_) => value,
        _ => OwnedValue::Typed(member.name().unwrap().into(), Box::new(value)),
    }
}
