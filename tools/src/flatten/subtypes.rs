//! Supertype expressions and subtype constraints, without the entities that the long form lacks (annex C).

use std::collections::BTreeSet;

use express_parser::ir::*;

use super::names::Names;

/// The constraints on the subtypes of one entity.
pub(super) struct Constraints {
    /// The expression after SUPERTYPE OF.
    pub supertype_of: Option<String>,
    /// What that expression cannot say needs a SUBTYPE_CONSTRAINT. These are their bodies.
    pub separate: Vec<String>,
}

pub(super) fn constraints(unit: &Unit, all: &[&SubtypeConstraint], names: &Names) -> Constraints {
    let mut merged = Vec::new();
    let mut merged_entities = BTreeSet::new();
    let mut separate = Vec::new();
    for constraint in all {
        let total = constraint.total_over.iter().map(|&id| Item::Entity(id)).filter(|&item| unit.is_interfaced(item));
        let total: Vec<_> = total.filter_map(|item| names.of(item)).collect();
        if !total.is_empty() {
            separate.push(format!("TOTAL_OVER ({});", total.join(", ")));
        }
        let Some(expression) = &constraint.subtypes else { continue };
        let mut mentioned = BTreeSet::new();
        let Some(text) = prune(expression, names, &mut mentioned) else { continue };
        // One name alone constrains nothing.
        if !text.contains(['(', ' ']) {
            continue;
        }
        // Two expressions that share an entity would allow more if ANDOR joined them.
        if merged_entities.is_disjoint(&mentioned) {
            merged_entities.extend(mentioned);
            merged.push(text);
        } else {
            separate.push(text + ";");
        }
    }
    let supertype_of = (!merged.is_empty()).then(|| merged.join(" ANDOR "));
    Constraints { supertype_of, separate }
}

/// Prints an expression without the entities that the long form lacks, and adds the others to `mentioned`.
fn prune(expression: &SupertypeExpr<EntityId>, names: &Names, mentioned: &mut BTreeSet<EntityId>) -> Option<String> {
    let operands = match expression {
        SupertypeExpr::Entity(id) => {
            let name = names.of(Item::Entity(*id))?;
            mentioned.insert(*id);
            return Some(name.to_owned());
        }
        SupertypeExpr::OneOf(operands) | SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => operands,
    };
    let mut kept: Vec<_> = operands.iter().filter_map(|it| prune(it, names, mentioned)).collect();
    // An operand that is repeated by mistake would be forbidden if it were the only one left.
    if matches!(expression, SupertypeExpr::OneOf(_)) && !expression.forbids_its_operands() {
        let mut seen = BTreeSet::new();
        kept.retain(|operand| seen.insert(operand.clone()));
    }
    Some(match (expression, &kept[..]) {
        (_, []) => return None,
        // Without its partners an operand cannot occur, and this is how the standard says so.
        (SupertypeExpr::And(_), _) if kept.len() < operands.len() => format!("ONEOF({0}, {0})", kept.join(", ")),
        (_, [only]) => only.clone(),
        (SupertypeExpr::OneOf(_), _) => format!("ONEOF({})", kept.join(", ")),
        (SupertypeExpr::And(_), _) => format!("({})", kept.join(" AND ")),
        _ => format!("({})", kept.join(" ANDOR ")),
    })
}
