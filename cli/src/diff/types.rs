//! What the change of a type breaks.

use express_parser::ir::*;

use super::change::{Breaks, Version};
use super::code::Meaning;

pub(super) fn type_change(old: Version<Type>, new: Version<Type>) -> Breaks {
    Breaks { code: rust_view(old) != rust_view(new), files: !accepts(old, new) }
}

/// Writes down as much of a type as shows in Rust. Bounds, widths, precisions and the kind of an aggregate do not.
fn rust_view(ty: Version<Type>) -> String {
    let program = ty.unit.program;
    match ty.id {
        Type::Aggregate(id) => format!("{}[{}]", program[id].optional, rust_view(ty.with(program[id].element))),
        Type::String(_) => "STRING".to_owned(),
        Type::Binary(_) => "BINARY".to_owned(),
        Type::Number | Type::Real(_) => "REAL".to_owned(),
        other => program.display(other).to_ascii_uppercase(),
    }
}

/// Whether every value of the old type, as a file writes it, is one of the new type. In doubt, the answer is no.
pub(super) fn accepts(old: Version<Type>, new: Version<Type>) -> bool {
    if gains_rules(old, new) {
        return false;
    }
    let old = old.with(old.unit.program.base(old.id));
    let new = new.with(new.unit.program.base(new.id));
    if old.unit.program.select(old.id).is_some() || matches!(old.id, Type::Entity(_)) {
        return accepts_leaves(old, new);
    }
    let mut limits = computed_limits(new).into_iter().zip(computed_limits(old));
    if limits.any(|(after, before)| after.is_some() && after != before) {
        return false;
    }
    match (old.id, new.id) {
        (Type::Defined(before), Type::Defined(after)) => accepts_items(old.with(before), new.with(after)),
        (Type::Aggregate(before), Type::Aggregate(after)) => {
            accepts_aggregate(old.with(old.unit.program[before]), new.with(new.unit.program[after]))
        }
        (Type::String(before), Type::String(after)) | (Type::Binary(before), Type::Binary(after)) => {
            Sizes::of_width(new.unit.program, after).includes(Sizes::of_width(old.unit.program, before))
        }
        (Type::Integer | Type::Real(_), Type::Number)
        | (Type::Real(_), Type::Real(_))
        | (Type::Boolean, Type::Logical) => true,
        (before, after) => before == after,
    }
}

/// The code of the lower and the upper limit on the size of a value, where it takes a model to know them.
fn computed_limits(ty: Version<Type>) -> [Option<Meaning>; 2] {
    let program = ty.unit.program;
    let limits = match ty.id {
        Type::Aggregate(id) => program[id].bounds.map_or([None; 2], |(low, high)| [Some(low), Some(high)]),
        Type::String(Some(width)) | Type::Binary(Some(width)) => {
            [width.fixed.then_some(width.bound), Some(width.bound)]
        }
        _ => [None; 2],
    };
    let code = |bound: &Bound| Meaning::of(ty.unit, bound.expr.span, |visit| bound.expr.walk(visit));
    limits.map(|limit| limit.map(|id| &program[id]).filter(|bound| bound.is_computed()).map(code))
}

/// Whether the new type is, or is defined by, a type with WHERE rules that the old one was not subject to.
fn gains_rules(old: Version<Type>, new: Version<Type>) -> bool {
    let program = new.unit.program;
    let applied_before = |id: TypeId| match old.unit.find(new.unit.name(Item::Type(id))) {
        Some(Item::Type(namesake)) => old.unit.program.chain_contains(old.id, namesake),
        _ => false,
    };
    let mut ty = new.id;
    while let Type::Defined(id) = ty {
        if !program[id].rules.is_empty() && !applied_before(id) {
            return true;
        }
        let Underlying::Concrete(underlying) = program[id].underlying else { break };
        ty = underlying;
    }
    false
}

/// Whether the new type allows every entity and defined type that the old entity or select allowed.
fn accepts_leaves(old: Version<Type>, new: Version<Type>) -> bool {
    let program = new.unit.program;
    let allowed = new.unit.leaves(new.id);
    let counterpart = |leaf| new.unit.find(old.unit.name(old.unit.program.named_in(leaf)?));
    old.unit.leaves(old.id).into_iter().all(|leaf| match counterpart(leaf) {
        Some(Item::Entity(id)) => {
            allowed.iter().any(|&ty| matches!(program.base(ty), Type::Entity(supertype) if program.is_a(id, supertype)))
        }
        // A file names the type of a value only in a select.
        Some(Item::Type(id)) => program.select(new.id).is_some() && allowed.contains(&Type::Defined(id)),
        _ => false,
    })
}

/// Whether the new enumeration has every item of the old one.
fn accepts_items(old: Version<TypeId>, new: Version<TypeId>) -> bool {
    let new_items = new.unit.enumeration_items(new.id);
    let is_kept = |item: &str| new_items.iter().any(|(other, _)| other.eq_ignore_ascii_case(item));
    old.unit.enumeration_items(old.id).iter().all(|(item, _)| is_kept(item))
}

fn accepts_aggregate(old: Version<Aggregate>, new: Version<Aggregate>) -> bool {
    let forbids_repeats = |aggregate: Aggregate| aggregate.unique || aggregate.kind == AggregateKind::Set;
    let old_sizes = Sizes::of_aggregate(old.unit.program, old.id);
    let loses_sizes = !Sizes::of_aggregate(new.unit.program, new.id).includes(old_sizes);
    let loses_gaps = old.id.optional && !new.id.optional;
    let loses_repeats = !forbids_repeats(old.id) && forbids_repeats(new.id);
    if loses_sizes || loses_gaps || loses_repeats {
        return false;
    }
    accepts(old.with(old.id.element), new.with(new.id.element))
}

/// How many elements an aggregate may have, or how long a string or binary may be.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sizes {
    least: i64,
    most: i64,
}

impl Sizes {
    pub const ANY: Sizes = Sizes { least: 0, most: i64::MAX };

    pub fn exactly(size: i64) -> Self {
        Sizes { least: size, most: size }
    }

    pub fn of_aggregate(program: &Program, aggregate: Aggregate) -> Self {
        let Some((low, high)) = aggregate.bounds else { return Sizes::ANY };
        match (program[low].value, program[high].value) {
            // The bounds of an array are its first and last index.
            (Some(first), Some(last)) if aggregate.kind == AggregateKind::Array => {
                Sizes::exactly(last.saturating_sub(first).saturating_add(1))
            }
            (least, most) => Sizes { least: least.unwrap_or(0), most: most.unwrap_or(i64::MAX) },
        }
    }

    fn of_width(program: &Program, width: Option<Width>) -> Self {
        let Some(width) = width else { return Sizes::ANY };
        match program[width.bound].value {
            Some(size) if width.fixed => Sizes::exactly(size),
            Some(most) => Sizes { least: 0, most },
            None => Sizes::ANY,
        }
    }

    pub fn includes(self, other: Sizes) -> bool {
        self.least <= other.least && other.most <= self.most
    }
}
