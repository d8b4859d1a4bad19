//! Supertype expressions and subtype constraints, without the entities that the long form lacks (annex C).

use std::collections::BTreeSet;

use express_parser::ir::*;

use super::text::Names;

/// What SUPERTYPE OF says, and the body of each constraint that it cannot express.
pub(super) fn constraints(all: &[&SubtypeConstraint], names: &Names) -> (Option<String>, Vec<String>) {
    let (mut merged, mut apart, mut seen) = (Vec::new(), Vec::new(), BTreeSet::new());
    for constraint in all {
        let total: Vec<_> = constraint.total_over.iter().filter_map(|&id| names.of(Item::Entity(id))).collect();
        if !total.is_empty() {
            apart.push(format!("TOTAL_OVER ({});", total.join(", ")));
        }
        let mut mentioned = BTreeSet::new();
        let pruned = constraint.subtypes.as_ref().and_then(|it| prune(it, names, &mut mentioned));
        // One name alone constrains nothing. Joined by ANDOR, two that share an entity would allow more.
        match pruned.filter(|it| it.contains(['(', ' '])) {
            Some(text) if seen.is_disjoint(&mentioned) => {
                seen.extend(mentioned);
                merged.push(text);
            }
            Some(text) => apart.push(text + ";"),
            None => {}
        }
    }
    ((!merged.is_empty()).then(|| merged.join(" ANDOR ")), apart)
}

fn prune(expression: &SupertypeExpr<EntityId>, names: &Names, mentioned: &mut BTreeSet<EntityId>) -> Option<String> {
    let operands = match expression {
        SupertypeExpr::Entity(id) => {
            let name = names.of(Item::Entity(*id))?;
            mentioned.insert(*id);
            return Some(name.to_owned());
        }
        SupertypeExpr::OneOf(operands) | SupertypeExpr::And(operands) | SupertypeExpr::AndOr(operands) => operands,
    };
    let kept: Vec<_> = operands.iter().filter_map(|it| prune(it, names, mentioned)).collect();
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
