//! Compares rules and other code by what they say.

use std::collections::HashMap;
use std::mem::{Discriminant, discriminant};

use express_parser::__private::{LexemeKind, lexemes};
use express_parser::ir::*;

use super::change::{Breaks, Change, Pair, Version, pair};

/// Compares the WHERE and UNIQUE rules of the entity or type that is called `owner`.
pub(super) fn compare_rules(owner: &str, old: Version<Item>, new: Version<Item>, changes: &mut Vec<Change>) {
    for Pair { name: label, old, new } in pair(rules(old), rules(new)) {
        let name = format!("{owner}.{label}");
        match (old, new) {
            (None, Some(new)) => changes.push(Change::added("rule", &name, Breaks::FILES, &new.text)),
            (Some(old), None) => {
                changes.push(Change::removed("rule", &name, Breaks { code: old.has_function, files: false }));
            }
            (Some(old), Some(new)) if old.meaning != new.meaning => {
                changes.push(Change::changed("rule", &name, Breaks::FILES, &format!("now {}", new.text)));
            }
            _ => {}
        }
    }
}

struct ComparedRule {
    meaning: Meaning,
    /// A WHERE rule has a function in the Rust bindings, and a UNIQUE rule has none.
    has_function: bool,
    text: String,
}

/// Lists the rules of an entity or type by their labels.
fn rules<'a>(Version { unit, id: item }: Version<'a, Item>) -> Vec<(&'a str, ComparedRule)> {
    let program = unit.program;
    let on_one_line = |span| program.text(span).split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rules = Vec::new();
    if let Item::Entity(id) = item {
        for rule in &program[id].unique {
            let meaning = Meaning::of(unit, rule.span, |_| {});
            rules.push((&*rule.label, ComparedRule { meaning, has_function: false, text: on_one_line(rule.span) }));
        }
    }
    for rule in program.rules(item) {
        let meaning = Meaning::of(unit, rule.span, |visit| rule.condition.walk(visit));
        rules.push((&*rule.label, ComparedRule { meaning, has_function: true, text: on_one_line(rule.span) }));
    }
    rules
}

/// Code without its layout, remarks, letter case, redundant parentheses, the names of its variables, or its
/// schema's name in strings.
#[derive(PartialEq)]
pub(super) struct Meaning {
    tokens: Vec<String>,
    /// The tokens have no parentheses, so the nodes of the expression tree say what those did.
    nodes: Vec<Node>,
}

#[derive(PartialEq)]
struct Node {
    kind: Discriminant<ExprKind>,
    operator: Option<BinaryOp>,
}

impl Meaning {
    /// `walk` must visit every expression of the code in `span`.
    pub fn of<'a>(unit: &Unit, span: Span, walk: impl FnOnce(&mut dyn FnMut(&'a Expr))) -> Self {
        let program = unit.program;
        // The checker adds variables of its own, whose spans are those of the code that gives their values.
        let is_own = |variable: &Variable| {
            (span.start..span.end).contains(&variable.span.start)
                && variable.kind != VariableKind::Population
                && program.text(variable.span).eq_ignore_ascii_case(&variable.name)
        };
        let own: Vec<_> = VariableId::all(program).filter(|&id| is_own(&program[id])).collect();
        let mut variables: HashMap<_, _> =
            own.iter().zip(0..).map(|(&id, rank)| (program[id].span.start, rank)).collect();
        let mut nodes = Vec::new();
        walk(&mut |expr| {
            if let Some(rank) = own.iter().position(|&id| expr.as_variable() == Some(id)) {
                variables.insert(expr.span.start, rank);
            }
            let operator = if let ExprKind::Binary(operator, ..) = expr.kind { Some(operator) } else { None };
            nodes.push(Node { kind: discriminant(&expr.kind), operator });
        });
        Meaning { tokens: essential_tokens(unit, span, &variables), nodes }
    }

    pub fn of_item(Version { unit, id: item }: Version<Item>) -> Self {
        let program = unit.program;
        let mut meaning = Meaning::of(unit, program.head(item).span, |visit| {
            for part in program.items().filter(|&part| program.outermost(part) == item) {
                program.walk(part, visit);
            }
        });
        // Parameters can share one type or each have their own, so they are put into one form.
        if let Item::Algorithm(id) = item
            && let Some(last) = program[id].parameters.len().checked_sub(1)
        {
            let start = meaning.tokens.iter().position(|token| *token == format!("${last}")).unwrap_or(0);
            let describe = |&id: &VariableId| format!("{:?} {}", program[id].kind, program.display(program[id].ty));
            meaning.tokens.splice(..start, program[id].parameters.iter().map(describe).map(|it| it.to_uppercase()));
        }
        meaning
    }
}

/// `variables` has the number that takes the place of a variable's name, by the offset of that name.
fn essential_tokens(unit: &Unit, span: Span, variables: &HashMap<u32, usize>) -> Vec<String> {
    let is_string = |token: &str| token.starts_with('\'');
    let mut tokens: Vec<String> = Vec::new();
    for lexeme in lexemes(unit.program.text(span)).filter(|lexeme| lexeme.kind != LexemeKind::Remark) {
        let token = match variables.get(&(span.start + lexeme.start as u32)) {
            Some(rank) => format!("${rank}"),
            None if is_string(lexeme.text) => lexeme.text.to_owned(),
            None => lexeme.text.to_ascii_uppercase(),
        };
        match &mut tokens[..] {
            _ if token == "(" || token == ")" => {}
            // `'A' + 'B'` becomes `'AB'`.
            [.., first, plus] if plus == "+" && is_string(first) && is_string(&token) => {
                first.pop();
                first.push_str(&token[1..]);
                tokens.pop();
            }
            _ => tokens.push(token),
        }
    }
    let prefix = format!("'{}.", unit.schema_name().to_ascii_uppercase());
    for token in &mut tokens {
        if token.starts_with(&prefix) {
            token.replace_range(..prefix.len(), "''.");
        }
    }
    tokens
}
