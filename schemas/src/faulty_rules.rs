//! Published rules that do not say what they mean. They are still evaluated as written, and their findings get a note.

use express_codegen::Config;
use express_parser::ir::{BinaryOp, Expr, ExprKind, UnaryOp, Unit};

struct FaultyRule {
    name: &'static str,
    /// Whether the rule's condition has the fault. A new release that mends it gets no note.
    is_faulty: fn(&Expr) -> bool,
    note: &'static str,
}

const FAULTY_RULES: [FaultyRule; 4] = [
    FaultyRule {
        name: "IfcTransformer.CorrectTypeAssigned",
        is_faulty: tests_for_no_type,
        note: "This published rule is faulty: it misspells IfcTransformerType, so every transformer that has a type \
               breaks it.",
    },
    FaultyRule {
        name: "IfcBooleanClippingResult.FirstOperandType",
        is_faulty: tests_for_no_type,
        note: "This published rule is faulty: it misspells IfcSweptDiskSolid, so a first operand of that entity \
               breaks it too.",
    },
    FaultyRule {
        name: "IfcAdvancedBrepWithVoids.VoidsHaveAdvancedFaces",
        is_faulty: selects_those_without_strangers,
        note: "This published rule is faulty: its test is inverted, so a void whose faces are all advanced breaks it, \
               and any other passes.",
    },
    FaultyRule {
        name: "IfcPresentationLayerWithStyle.ApplicableOnlyToItems",
        is_faulty: counts_no_type,
        note: "This published rule is faulty: it names its types in mixed case, and TYPEOF gives capitals, so every \
               layer with items breaks it.",
    },
];

/// Adds the notes for the faulty rules that `unit` has.
pub(crate) fn add_notes(unit: &Unit, config: &mut Config) {
    let condition = |name: &str| {
        let (owner, label) = name.split_once('.')?;
        let rules = unit.program.rules(unit.find(owner)?);
        rules.iter().find(|rule| rule.label.eq_ignore_ascii_case(label)).map(|rule| &rule.condition)
    };
    for rule in FAULTY_RULES.iter().filter(|rule| condition(rule.name).is_some_and(rule.is_faulty)) {
        config.rule_note(rule.name, rule.note);
    }
    if has_wrong_farad(unit) && condition("IfcNamedUnit.WR1").is_some() {
        let note = "For capacitance this published rule is faulty: the schema gives the farad wrong dimensions, so a \
                    right unit breaks it.";
        config.rule_note("IfcNamedUnit.WR1", note);
    }
}

/// The farad has the ampere squared, and no other unit has the second to the fourth.
fn has_wrong_farad(unit: &Unit) -> bool {
    let mut functions = unit
        .algorithms()
        .map(|id| &unit.program[id].head)
        .filter(|it| it.name.starts_with("Ifc") && it.name.contains("Dimensions"));
    functions.any(|head| unit.program.text(head.span).replace(' ', "").contains(",4,1,0,0,0)"))
}

fn has(expr: &Expr, test: impl Fn(&ExprKind) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |inner| found |= test(&inner.kind));
    found
}

fn tests_for_no_type(condition: &Expr) -> bool {
    has(condition, |kind| matches!(kind, ExprKind::IsA(_, None)))
}

fn counts_no_type(condition: &Expr) -> bool {
    has(condition, |kind| matches!(kind, ExprKind::CountTypes(_, types) if types.is_empty()))
}

/// `QUERY(.. | SIZEOF(QUERY(.. | NOT ..)) = 0)`, which a rule then wants to be empty.
fn selects_those_without_strangers(condition: &Expr) -> bool {
    has(condition, |kind| match kind {
        ExprKind::Query(_, _, test) => {
            matches!(test.kind, ExprKind::Binary(BinaryOp::Equal, ..))
                && has(test, |kind| matches!(kind, ExprKind::Unary(UnaryOp::Not, _)))
        }
        _ => false,
    })
}
