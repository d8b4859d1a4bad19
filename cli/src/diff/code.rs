//! Compares rules and other code by what they say.

use std::mem::{Discriminant, discriminant};

use express_parser::__private::canonical_tokens;
use express_parser::ir::*;

use super::change::{Breaks, Change, pair};

/// Code without its layout, remarks, letter case, redundant parentheses, or its schema's name in strings.
#[derive(PartialEq)]
pub(super) struct Meaning {
    tokens: Vec<String>,
    /// The tree, which says what the parentheses did.
    nodes: Vec<(Discriminant<ExprKind>, Option<BinaryOp>)>,
}

impl Meaning {
    pub fn of<'a>(unit: &Unit, span: Span, walk: impl FnOnce(&mut dyn FnMut(&'a Expr))) -> Self {
        let mut tokens: Vec<String> = Vec::new();
        for token in canonical_tokens(unit.program.text(span)).into_iter().filter(|token| token != "(" && token != ")")
        {
            match &mut tokens[..] {
                [.., first, plus] if plus == "+" && first.starts_with('\'') && token.starts_with('\'') => {
                    first.pop();
                    first.push_str(&token[1..]);
                    tokens.pop();
                }
                _ => tokens.push(token),
            }
        }
        let prefix = format!("'{}.", unit.schema_name().to_ascii_uppercase());
        tokens
            .iter_mut()
            .filter(|token| token.starts_with(&prefix))
            .for_each(|token| token.replace_range(..prefix.len(), "''."));
        let mut nodes = Vec::new();
        walk(&mut |expr| {
            nodes.push((
                discriminant(&expr.kind),
                if let ExprKind::Binary(operator, ..) = expr.kind { Some(operator) } else { None },
            ))
        });
        Meaning { tokens, nodes }
    }

    pub fn of_item(unit: &Unit, item: Item) -> Self {
        Meaning::of(unit, unit.program.head(item).span, |visit| unit.program.walk(item, visit))
    }
}

/// The WHERE and UNIQUE rules of an entity or type. A rule has a Rust function, and a UNIQUE rule has none.
pub(super) fn compare_rules(owner: &str, old: (&Unit, Item), new: (&Unit, Item), changes: &mut Vec<Change>) {
    fn rules<'a>((unit, item): (&Unit<'a>, Item)) -> Vec<(&'a str, (Meaning, bool, String))> {
        let program = unit.program;
        let text = |span| program.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
        let unique = if let Item::Entity(id) = item { &program[id].unique[..] } else { &[] };
        let unique = unique
            .iter()
            .map(|rule| (rule.label.as_str(), (Meaning::of(unit, rule.span, |_| {}), false, text(rule.span))));
        let domain = program.rules(item).iter().map(|rule| {
            (
                rule.label.as_str(),
                (Meaning::of(unit, rule.span, |visit| rule.condition.walk(visit)), true, text(rule.span)),
            )
        });
        unique.chain(domain).collect()
    }
    for (label, old, new) in pair(rules(old), rules(new)) {
        let name = format!("{owner}.{label}");
        changes.extend(match (old, new) {
            (None, Some((.., text))) => Some(Change::new("added", "rule", name, Breaks::FILES, &text)),
            (Some((_, has_function, _)), None) => {
                Some(Change::new("removed", "rule", name, Breaks { code: has_function, files: false }, ""))
            }
            (Some((old, ..)), Some((new, _, text))) if old != new => {
                Some(Change::new("changed", "rule", name, Breaks::FILES, &format!("now {text}")))
            }
            _ => None,
        });
    }
}
