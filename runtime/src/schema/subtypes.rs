//! Which entities one instance may combine (ISO 10303-11, 9.2.5 and annex B).

use super::tables::{EntityId, Subtypes};
use super::{Schema, Shape};
use crate::base::Bits;

impl Schema {
    /// Why the entities of `shape` may not make up one instance.
    pub(super) fn combination_fault(&self, shape: &Shape) -> Option<String> {
        let names = |ids: &mut dyn Iterator<Item = &EntityId>| {
            ids.map(|&id| self.entity(id).name).collect::<Vec<_>>().join(", ")
        };
        for &id in &shape.entities {
            let entity = self.entity(id);
            if entity.is_abstract && !shape.entities.iter().any(|&other| self.entity(other).supertypes.contains(&id)) {
                return Some(format!("{} is abstract, so an instance must be one of its subtypes", entity.name));
            }
            for constraint in entity.subtypes {
                let (present, is_allowed) = evaluate(constraint, shape);
                match constraint {
                    Subtypes::TotalOver(all) if present.is_empty() => {
                        return Some(format!("every {} must be one of {}", entity.name, names(&mut all.iter())));
                    }
                    _ if present.is_empty() || is_allowed => {}
                    _ => {
                        return Some(format!(
                            "the subtypes of {} may not be combined as {}",
                            entity.name,
                            names(&mut present.iter())
                        ));
                    }
                }
            }
        }
        self.unconnected(shape)
            .map(|id| format!("{} is not related to {}", self.entity(id).name, self.entity(shape.entities[0]).name))
    }

    /// An entity that no chain of SUBTYPE OF joins to the first.
    fn unconnected(&self, shape: &Shape) -> Option<EntityId> {
        let mut reached = vec![*shape.entities.first()?];
        let touches = |one: EntityId, other: EntityId| {
            self.entity(one).supertypes.contains(&other) || self.entity(other).supertypes.contains(&one)
        };
        let mut next = 0;
        while let Some(&current) = reached.get(next) {
            let new: Vec<_> =
                shape.entities.iter().copied().filter(|&id| touches(id, current) && !reached.contains(&id)).collect();
            reached.extend(new);
            next += 1;
        }
        shape.entities.iter().copied().find(|id| !reached.contains(id))
    }
}

/// The entities of `shape` that `expression` mentions, and whether they are a combination that it allows.
///
/// Long forms mention one entity in several operands, so an operand that is only partly present is excused if
/// the others account for it.
fn evaluate(expression: &Subtypes, shape: &Shape) -> (Vec<EntityId>, bool) {
    let present_of = |ids: &[EntityId]| {
        let mut present = Bits::default();
        for &id in ids.iter().filter(|&&id| shape.is_a(id)) {
            present.insert(id);
        }
        Vec::from_iter(present.iter())
    };
    let operands = match expression {
        Subtypes::Absent => return (Vec::new(), false),
        Subtypes::Entity(id) => return (present_of(&[*id]), shape.is_a(*id)),
        Subtypes::TotalOver(ids) => return (present_of(ids), true),
        Subtypes::OneOfEntities(ids) => {
            let present = present_of(ids);
            let is_allowed = present.len() == 1;
            return (present, is_allowed);
        }
        Subtypes::OneOf(operands) | Subtypes::And(operands) | Subtypes::AndOr(operands) => operands,
    };
    let mut mentioned = Vec::new();
    let mut allowed = Vec::new();
    let mut breaks_one_of = false;
    for operand in *operands {
        let (own, is_allowed) = evaluate(operand, shape);
        mentioned.extend_from_slice(&own);
        if is_allowed {
            allowed.push(own);
        } else {
            breaks_one_of |= matches!(operand, Subtypes::OneOf(_) | Subtypes::OneOfEntities(_)) && own.len() > 1;
        }
    }
    let present = present_of(&mentioned);
    let is_allowed = match expression {
        Subtypes::OneOf(_) => allowed.contains(&present),
        Subtypes::And(_) => allowed.len() == operands.len(),
        _ => !present.is_empty() && present_of(&allowed.concat()) == present && !breaks_one_of,
    };
    (present, is_allowed)
}
