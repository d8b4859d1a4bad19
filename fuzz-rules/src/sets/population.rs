//! Models for a set of schemas, made from what its bindings tell of themselves.

use express_runtime::Schema;
use express_runtime::reflect::{AttributeInfo, EntityInfo, TypeInfo, TypeKind};
use fastrand::Rng;

use super::pick;
use crate::Model;

/// Instances of `entities`, some of them complex. Their values are of the types that `schema` declares.
pub(super) fn model(schema: &'static Schema, entities: &[String], rng: &mut Rng) -> Model {
    let entities: Vec<_> = entities.iter().filter_map(|name| schema.find_entity(name)).collect();
    let mut instances = Vec::new();
    for &entity in entities.iter().cycle().take(4 * entities.len()) {
        let partner = *pick(rng, &entities);
        let are_siblings = entity != partner && entity.supertypes().any(|above| partner.is_a(above.name()));
        instances.push(if are_siblings { vec![entity, partner] } else { vec![entity] });
    }
    let mut population = Population { instances: &instances, rng };
    let records = instances.iter().zip(1..).map(|(parts, number)| format!("#{number}={};", population.record(parts)));
    Model { name: "set".to_owned(), records: records.collect() }
}

struct Population<'a> {
    /// The entities that each instance is made of, without their supertypes.
    instances: &'a [Vec<EntityInfo>],
    rng: &'a mut Rng,
}

impl Population<'_> {
    fn record(&mut self, parts: &[EntityInfo]) -> String {
        if let [entity] = parts {
            return self.part(*entity, |_| true);
        }
        let mut all = parts.to_vec();
        let mut next = 0;
        while let Some(entity) = all.get(next).copied() {
            all.extend(entity.supertypes());
            next += 1;
        }
        all.sort_by_key(|entity| entity.name().to_ascii_uppercase());
        all.dedup();
        let parts = all.into_iter().map(|entity| self.part(entity, |attribute| attribute.declared_by() == entity));
        format!("({})", parts.collect::<String>())
    }

    fn part(&mut self, entity: EntityInfo, is_in_part: impl Fn(&AttributeInfo) -> bool) -> String {
        let attributes = explicit(entity).into_iter().filter(is_in_part);
        let values: Vec<_> = attributes.map(|it| self.value(it.value_type()).unwrap_or("$".to_owned())).collect();
        format!("{}({})", entity.name().to_ascii_uppercase(), values.join(","))
    }

    /// `None` if the type has no value in this model.
    fn value(&mut self, ty: TypeInfo) -> Option<String> {
        Some(match ty.kind() {
            TypeKind::Integer => self.rng.u8(..3).to_string(),
            TypeKind::Real => format!("{}.", self.rng.u8(..4)),
            TypeKind::String => format!("'{}'", pick(self.rng, &["a", "ab"])),
            TypeKind::Defined(underlying) => self.value(underlying)?,
            TypeKind::Enumeration(items) => format!(".{}.", self.rng.choice(items)?.to_ascii_uppercase()),
            TypeKind::Aggregate { element, .. } => format!("({})", self.value(element)?),
            TypeKind::Entity(entity) => {
                let fits = |parts: &Vec<EntityInfo>| parts.iter().any(|part| part.is_a(entity.name()));
                let numbers: Vec<_> = self.instances.iter().zip(1..).filter(|(parts, _)| fits(parts)).collect();
                format!("#{}", self.rng.choice(numbers)?.1)
            }
            TypeKind::Select(members) => {
                let member = self.rng.choice(members)?;
                match member.kind() {
                    TypeKind::Entity(_) | TypeKind::Select(_) => self.value(member)?,
                    _ => format!("{}({})", member.name()?.to_ascii_uppercase(), self.value(member)?),
                }
            }
            _ => return None,
        })
    }
}

fn explicit(entity: EntityInfo) -> Vec<AttributeInfo> {
    let mut attributes: Vec<_> = entity.attributes().filter(|attribute| attribute.position().is_some()).collect();
    attributes.sort_by_key(|attribute| attribute.position());
    attributes
}
