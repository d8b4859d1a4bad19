//! What the change of a type breaks.

use express_parser::ir::*;

use super::change::Breaks;

pub(super) fn type_change(old: (&Unit, Type), new: (&Unit, Type)) -> Breaks {
    Breaks { code: rust_shape(old) != rust_shape(new), files: !accepts(old, new) }
}

/// What of a type shows in Rust: not its bounds, width or kind of aggregate.
fn rust_shape((unit, ty): (&Unit, Type)) -> String {
    match ty {
        Type::Aggregate(id) => {
            format!("{}[{}]", unit.program[id].optional, rust_shape((unit, unit.program[id].element)))
        }
        Type::String(_) => "STRING".to_owned(),
        Type::Binary(_) => "BINARY".to_owned(),
        Type::Number => "REAL".to_owned(),
        other => unit.program.display(other).to_ascii_uppercase(),
    }
}

/// Whether every value of the old type, as a file writes it, is one of the new type. In doubt, no.
pub(super) fn accepts((old, before): (&Unit, Type), (new, after): (&Unit, Type)) -> bool {
    let (was, is) = (old.program, new.program);
    let counterpart = |ty| new.find(old.name(was.named_in(ty)?));
    let new_rules = || {
        std::iter::successors(Some(after), |&ty| {
            is.named_in(ty).filter(|_| is.base(ty) != ty).map(|item| is.types_in(item)[0])
        })
    };
    let was_of = |id: TypeId| {
        old.find(new.name(Item::Type(id)))
            .is_some_and(|it| matches!(it, Item::Type(id) if was.chain_contains(before, id)))
    };
    if new_rules().any(|ty| matches!(ty, Type::Defined(id) if !is[id].rules.is_empty() && !was_of(id))) {
        return false;
    }
    match (was.base(before), is.base(after)) {
        (one, other) if was.select(one).is_some() || matches!(one, Type::Entity(_)) => {
            let allowed = new.leaves(other);
            old.leaves(one).into_iter().all(|leaf| match counterpart(leaf) {
                Some(Item::Entity(id)) => {
                    allowed.iter().any(|&it| matches!(is.base(it), Type::Entity(supertype) if is.is_a(id, supertype)))
                }
                Some(Item::Type(id)) => is.select(other).is_some() && allowed.contains(&Type::Defined(id)),
                _ => false,
            })
        }
        (Type::Defined(one), Type::Defined(other)) => old
            .enumeration_items(one)
            .iter()
            .all(|(item, _)| new.enumeration_items(other).iter().any(|(it, _)| it.eq_ignore_ascii_case(item))),
        (Type::Aggregate(one), Type::Aggregate(other)) => {
            let (one, other) = (was[one], is[other]);
            let forbids_repeats = |it: Aggregate| it.unique || it.kind == AggregateKind::Set;
            let ((low, high), (new_low, new_high)) = (sizes(was, one), sizes(is, other));
            new_low <= low
                && high <= new_high
                && (!one.optional || other.optional)
                && (forbids_repeats(one) || !forbids_repeats(other))
                && accepts((old, one.element), (new, other.element))
        }
        (Type::String(one), Type::String(other)) | (Type::Binary(one), Type::Binary(other)) => {
            let lengths = |program: &Program, width: Option<Width>| {
                width
                    .and_then(|it| Some((program[it.bound].value?, it.fixed)))
                    .map_or((0, i64::MAX), |(size, fixed)| (if fixed { size } else { 0 }, size))
            };
            lengths(is, other).0 <= lengths(was, one).0 && lengths(was, one).1 <= lengths(is, other).1
        }
        (one, other) => {
            one == other
                || matches!(
                    (one, other),
                    (Type::Integer | Type::Real(_), Type::Number) | (Type::Boolean, Type::Logical)
                )
        }
    }
}

/// The least and the most elements.
pub(super) fn sizes(program: &Program, aggregate: Aggregate) -> (i64, i64) {
    match aggregate.bounds.map_or((None, None), |(low, high)| (program[low].value, program[high].value)) {
        (Some(low), Some(high)) if aggregate.kind == AggregateKind::Array => {
            [high.saturating_sub(low).saturating_add(1); 2].into()
        }
        (low, high) => (low.unwrap_or(0), high.unwrap_or(i64::MAX)),
    }
}
