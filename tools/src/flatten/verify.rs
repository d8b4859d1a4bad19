//! Checks a long form, and traces its errors back to the declarations that they come from.

use std::collections::{BTreeMap, BTreeSet};

use express_parser::__private::{Code, Reporter};
use express_parser::ir::*;
use express_parser::{Checked, Diagnostic, Severity, Sources};

use super::declarations::Printed;
use super::selection::Selection;
use crate::error::Error;

/// The first error in each declaration of the long form that has one, unless its source has an excused error.
pub(super) fn faults(source: &Checked, printed: &Printed) -> BTreeMap<Option<Item>, Diagnostic> {
    let excused = source.warnings().iter().filter(|it| it.code() == Code::ExcusedFault.text());
    let excused: Vec<_> = excused.map(|it| it.offset() as u32).collect();
    let is_excused = |item| {
        let span = source.program().head(item).span;
        excused.iter().any(|offset| (span.start..span.end).contains(offset))
    };
    let diagnostics = express_parser::check(Sources::new().add("the long form", &printed.text)).err();
    let mut faults = BTreeMap::new();
    for error in diagnostics.into_iter().flatten().filter(|it| it.severity() == Severity::Error) {
        let item = printed.declaration_at(error.offset());
        if !item.is_some_and(is_excused) {
            faults.entry(item).or_insert(error);
        }
    }
    faults
}

/// Changes the selection so that the faulty declarations may check. Returns whether there was anything left to try.
pub(super) fn mend(unit: &Unit, selection: &mut Selection, faulty: &[Item]) -> bool {
    let before = (selection.open_selects.len(), selection.items.len());
    for &item in faulty {
        let pruned = pruned_selects(unit, selection, item);
        selection.open_selects.extend(pruned);
    }
    if selection.open_selects.len() == before.0 {
        // `?` cannot stand for an attribute that is passed as VAR, so there its entity has to be named.
        selection.add_whole(unit, faulty.iter().flat_map(|&item| owners_of_attributes(unit.program, item)).collect());
    }
    (selection.open_selects.len(), selection.items.len()) != before
}

/// The entities whose attributes the declaration of `item` passes to procedures.
fn owners_of_attributes(program: &Program, item: Item) -> Vec<Item> {
    let mut owners = Vec::new();
    let mut add_owner = |expr: &Expr| match &expr.kind {
        ExprKind::Attribute(_, Access::Attribute(id)) => owners.push(Item::Entity(program[*id].entity)),
        ExprKind::Attribute(_, Access::Named(name)) => {
            let namesakes = program.attributes.iter().filter(|attribute| attribute.name.eq_ignore_ascii_case(name));
            owners.extend(namesakes.map(|attribute| Item::Entity(attribute.entity)));
        }
        _ => {}
    };
    for id in AlgorithmId::all(program).filter(|&id| program.outermost(Item::Algorithm(id)) == item) {
        Statement::walk(&program[id].body, &mut |statement| {
            for target in statement.targets(program).into_iter().filter(|_| matches!(statement, Statement::Call(..))) {
                target.walk(&mut add_owner);
            }
        });
    }
    owners
}

/// The selects that have lost members, among the types that the declaration of `item` deals with.
///
/// Code that was written for a lost member may no longer check. It does if the select is open to extensions.
fn pruned_selects(unit: &Unit, selection: &Selection, item: Item) -> BTreeSet<TypeId> {
    let program = unit.program;
    let mut pending = Vec::new();
    for part in program.items().filter(|&part| program.outermost(part) == item) {
        pending.extend(program.types_in(part));
        pending.extend(program.used_by_code(part).into_iter().flat_map(|used| program.types_in(used)));
        program.walk(part, &mut |expr| pending.push(expr.ty));
    }
    if let Item::Entity(id) = item {
        for &attribute in program[id].lineage.iter().flat_map(|&above| &program[above].attributes) {
            pending.push(program[attribute].ty);
            if let AttributeKind::Inverse { attribute, .. } = program[attribute].kind {
                pending.push(program[attribute].ty);
            }
        }
    }
    let mut reached = BTreeSet::new();
    while let Some(ty) = pending.pop() {
        if let Type::Defined(id) = program.innermost(ty)
            && reached.insert(id)
        {
            pending.extend(unit.parts_of(id));
        }
    }
    let is_pruned = |id: TypeId| {
        let family = program.family(id);
        family.iter().any(|&relative| program[relative].extensible)
            || selection.members(unit, id).len() < program.choices_of(family).len()
    };
    reached.retain(|&id| matches!(program[id].underlying, Underlying::Select(_)) && is_pruned(id));
    reached
}

/// The error for faults that cannot be mended. It points into the sources, since the user never sees the long form.
pub(super) fn refusal(unit: &Unit, faults: &BTreeMap<Option<Item>, Diagnostic>) -> Result<(), Error> {
    let program = unit.program;
    let mut reporter = Reporter::new(&program.sources);
    for (item, fault) in faults {
        let (name, span) = match item.map(|item| program.head(item)) {
            Some(head) => (&head.name, head.name_span),
            None => (&program[unit.schema].name, program[unit.schema].span),
        };
        reporter.report(Code::NoLongForm, span, format!("`{name}` cannot be written so that the long form checks"));
        reporter.label(format!("there it would get {}: {}", fault.code(), fault.message()));
    }
    Error::unless_clean(reporter.finish())
}
