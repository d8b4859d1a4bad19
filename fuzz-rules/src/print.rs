//! A case, or its twin, as EXPRESS.

use crate::code::*;
use crate::types::{Kind, Type};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    Case,
    Twin,
}

/// The parts of a schema that a case adds to.
#[derive(Default)]
pub(crate) struct Sections {
    /// The derived attributes of `trial`.
    pub derived: Vec<String>,
    /// The WHERE rules of `trial`.
    pub rules: Vec<String>,
    pub declarations: String,
}

pub(crate) fn print(case: &Case, number: usize, version: Version, sections: &mut Sections) {
    let name = format!("{}_{number}", if version == Version::Case { "case" } else { "twin" });
    let mut printer =
        Printer { name: &name, version, helpers: Vec::new(), spellings: Vec::new(), head: Head::default() };
    match &case.subject {
        Subject::OfTrial(condition) if condition.ty == Type::Logical => {
            let condition = printer.expr(condition);
            sections.rules.push(format!("{name}_holds : {condition}"));
            sections.rules.push(format!("{name}_fails : NOT ({condition})"));
        }
        Subject::OfTrial(value) => {
            sections.derived.push(format!("{name} : STRING := digest({}, 2)", printer.expr(value)));
        }
        Subject::GlobalRule(rule, clauses) => {
            let populations: Vec<_> = rule.parameters.iter().map(|population| population.name.as_str()).collect();
            let inside = printer.inside(rule);
            sections.declarations += &format!("RULE {name} FOR ({});\n{inside}WHERE\n", populations.join(", "));
            for clause in clauses {
                sections.declarations += &format!("  {};\n", printer.expr(clause));
            }
            sections.declarations += "END_RULE;\n";
        }
    }
    for routine in &case.routines {
        sections.declarations += &printer.routine(routine);
    }
    sections.declarations.extend(printer.helpers);
}

struct Printer<'a> {
    /// The name of the attribute or rule, with which those of its algorithms begin.
    name: &'a str,
    version: Version,
    /// The algorithms that the twin needs.
    helpers: Vec<String>,
    /// The variables that are not written as their names: SELF in a helper, and the counter of an unrolled loop.
    spellings: Vec<(String, String)>,
    head: Head,
}

/// What the head of the current algorithm declares.
#[derive(Default)]
struct Head {
    variables: Vec<String>,
    nested: Vec<String>,
}

impl Printer<'_> {
    fn routine(&mut self, routine: &Routine) -> String {
        let (name, parameters) = (&routine.name, parameter_list(&routine.parameters));
        let inside = self.inside(routine);
        match &routine.result {
            Some(result) => format!("FUNCTION {}_{name}{parameters} : {result};\n{inside}END_FUNCTION;\n", self.name),
            None => format!("PROCEDURE {}_{name}{parameters};\n{inside}END_PROCEDURE;\n", self.name),
        }
    }

    /// The nested algorithms, local variables and statements of an algorithm.
    fn inside(&mut self, routine: &Routine) -> String {
        let variables =
            routine.parameters.iter().chain(&routine.locals).map(|variable| variable.name.clone()).collect();
        let nested = routine.nested.iter().map(|nested| self.routine(nested)).collect();
        let outer = std::mem::replace(&mut self.head, Head { variables, nested });
        let mut locals = String::new();
        for (position, local) in routine.locals.iter().enumerate() {
            let value = routine.initial_values.get(position).map(|value| format!(" := {}", self.expr(value)));
            locals += &format!("  {}{};\n", declaration(local), value.unwrap_or_default());
        }
        if !locals.is_empty() {
            locals = format!("LOCAL\n{locals}END_LOCAL;\n");
        }
        let body = self.block(&routine.body);
        let nested = std::mem::replace(&mut self.head, outer).nested.concat();
        indented(&format!("{nested}{locals}")) + &body
    }

    fn block(&mut self, statements: &[Statement]) -> String {
        let text: String = statements.iter().map(|statement| self.statement(statement)).collect();
        indented(if text.is_empty() { ";\n" } else { &text })
    }

    fn statement(&mut self, statement: &Statement) -> String {
        let rewritten = match (self.version, statement.in_twin) {
            (Version::Case, _) | (_, Rewrite::Keep) => None,
            (_, Rewrite::Respell) => self.respelled(statement),
            (_, Rewrite::MoveToNestedProcedure) => self.in_nested_procedure(statement),
        };
        rewritten.unwrap_or_else(|| self.statement_as_it_stands(statement))
    }

    fn statement_as_it_stands(&mut self, statement: &Statement) -> String {
        let operands = self.each(&statement.operands);
        let blocks: Vec<_> = statement.blocks.iter().map(|block| self.block(block)).collect();
        match &statement.action {
            Action::Assign => format!("{} := {};\n", operands[0], operands[1]),
            Action::If if statement.blocks[1].is_empty() => format!("IF {} THEN\n{}END_IF;\n", operands[0], blocks[0]),
            Action::If => format!("IF {} THEN\n{}ELSE\n{}END_IF;\n", operands[0], blocks[0], blocks[1]),
            Action::Case(labels) => {
                let labels = labels.iter().map(|labels| labels.join(", ")).chain(["OTHERWISE".to_owned()]);
                let actions: String =
                    labels.zip(&blocks).map(|(label, block)| format!("{label} : BEGIN\n{block}END;\n")).collect();
                format!("CASE {} OF\n{}END_CASE;\n", operands[0], indented(&actions))
            }
            Action::Times { counter, count } => {
                format!("REPEAT {counter} := 1 TO {count};\n{}END_REPEAT;\n", blocks[0])
            }
            Action::Repeat { counter, controls } => {
                // WHILE hides a walk from the optimiser.
                let hides = self.version == Version::Twin && !controls.contains("WHILE") && !controls.contains("UNTIL");
                let controls = filled(controls, &operands) + if hides { " WHILE TRUE" } else { "" };
                format!("REPEAT {counter} := {controls};\n{}END_REPEAT;\n", blocks[0])
            }
            Action::Alias(name) => format!("ALIAS {name} FOR {};\n{}END_ALIAS;\n", operands[0], blocks[0]),
            Action::Call(callee) => format!("{};\n", self.call(&callee.name, &operands)),
            Action::BuiltIn(text) | Action::Jump(text) => format!("{};\n", filled(text, &operands)),
        }
    }

    fn respelled(&mut self, statement: &Statement) -> Option<String> {
        if !statement.operands.iter().all(Expr::is_pure) {
            return None;
        }
        match &statement.action {
            Action::Times { counter, count } if !statement.has_jump() => {
                let mut passes = String::new();
                for pass in 1..=*count {
                    self.spellings.push((counter.clone(), pass.to_string()));
                    passes += &format!("BEGIN\n{}END;\n", self.block(&statement.blocks[0]));
                    self.spellings.pop();
                }
                Some(passes)
            }
            Action::Assign => {
                let (operands, ty) = (self.each(&statement.operands), &statement.operands[0].ty);
                let name = self.helper(|name| {
                    format!("PROCEDURE {name}(VAR target : {ty}; given : {ty}); target := given; END_PROCEDURE;\n")
                });
                Some(format!("{name}({});\n", operands.join(", ")))
            }
            Action::Case(labels) => {
                let selector = self.expr(&statement.operands[0]);
                let mut text = self.block(statement.blocks.last()?);
                for (labels, block) in labels.iter().zip(&statement.blocks).rev() {
                    let tests: Vec<_> = labels.iter().map(|label| format!("({selector} = {label})")).collect();
                    text = format!("IF {} THEN\n{}ELSE\n{text}END_IF;\n", tests.join(" OR "), self.block(block));
                }
                Some(text)
            }
            // An alias keeps the element that it named at first, and so must a VAR parameter.
            Action::Call(callee) if statement.operands.last()?.is_element() => {
                let mut operands = self.each(&statement.operands);
                let element = std::mem::replace(operands.last_mut()?, "chosen".to_owned());
                Some(format!("ALIAS chosen FOR {element}; {}; END_ALIAS;\n", self.call(&callee.name, &operands)))
            }
            _ => None,
        }
    }

    fn in_nested_procedure(&mut self, statement: &Statement) -> Option<String> {
        let mut named = Vec::new();
        statement.free_variables(&mut named);
        if statement.has_jump() || !named.iter().all(|variable| self.head.variables.contains(&variable.name)) {
            return None;
        }
        let body = indented(&self.statement_as_it_stands(statement));
        // The count of helpers keeps the names apart, in whichever algorithm they are nested.
        let name = self.helper(|_| String::new());
        self.head.nested.push(format!("PROCEDURE {name};\n{body}END_PROCEDURE;\n"));
        Some(format!("{name};\n"))
    }

    fn each(&mut self, operands: &[Expr]) -> Vec<String> {
        operands.iter().map(|operand| self.expr(operand)).collect()
    }

    fn expr(&mut self, expr: &Expr) -> String {
        if self.version == Version::Case || expr.in_twin == Moved::Nowhere || !expr.is_pure() {
            return self.expr_in_place(expr);
        }
        let change = match expr.in_twin {
            Moved::ToChangingFunction => "LOCAL own : point := point(0, [], ?, ?); END_LOCAL;\n  own.x := 1;\n  ",
            _ => "",
        };
        self.in_function(expr, |printer| format!("  {change}RETURN ({});\n", printer.expr_in_place(expr)))
    }

    fn expr_in_place(&mut self, expr: &Expr) -> String {
        let may_respell = self.version == Version::Twin && expr.is_pure();
        match &expr.form {
            Form::Variable(name) => self.spelling(name),
            Form::Pattern { twin: Some(twin), .. } if may_respell => filled(twin, &self.each(&expr.operands)),
            Form::Pattern { text, .. } => filled(text, &self.each(&expr.operands)),
            Form::Query(element) if may_respell => {
                self.in_function(expr, |printer| printer.query_as_loop(expr, element))
            }
            Form::Query(element) => filled(&format!("QUERY({} <* $0 | $1)", element.name), &self.each(&expr.operands)),
            Form::Call(callee) => {
                let arguments = self.each(&expr.operands);
                self.call(&callee.name, &arguments)
            }
        }
    }

    fn query_as_loop(&mut self, query: &Expr, element: &Variable) -> String {
        let (ty, name, operands) = (&query.ty, &element.name, self.each(&query.operands));
        let (start, choice) = match ty {
            Type::Aggregate(Kind::Array(_), _) => ("given", "; ELSE kept[place] := ?;".to_owned()),
            _ => ("[]", format!("kept := kept + [{name}];")),
        };
        format!(
            "  LOCAL given : {ty} := {}; kept : {ty} := {start}; {}; END_LOCAL;
  IF NOT EXISTS(given) THEN RETURN (?); END_IF;
  REPEAT place := LOINDEX(given) TO HIINDEX(given);
    {name} := given[place];
    IF {} THEN {choice} END_IF;
  END_REPEAT;
  RETURN (kept);\n",
            operands[0],
            declaration(element),
            operands[1],
        )
    }

    /// A call of a new function, which takes the variables of `expr` and has its type.
    fn in_function(&mut self, expr: &Expr, body: impl FnOnce(&mut Self) -> String) -> String {
        let mut parameters = Vec::new();
        expr.free_variables(&mut parameters);
        let arguments: Vec<_> = parameters.iter().map(|parameter| self.spelling(&parameter.name)).collect();
        let mut spellings = Vec::new();
        for parameter in &mut parameters {
            // SELF and the name of a population cannot be the names of parameters.
            let name = format!("the_{}", parameter.name.to_ascii_lowercase());
            spellings.push((std::mem::replace(&mut parameter.name, name.clone()), name));
        }
        let outer = std::mem::replace(&mut self.spellings, spellings);
        let body = body(self);
        self.spellings = outer;
        let parameters = parameter_list(&parameters);
        let name = self.helper(|name| format!("FUNCTION {name}{parameters} : {};\n{body}END_FUNCTION;\n", expr.ty));
        name + &argument_list(&arguments)
    }

    /// Adds the declaration that `declare` makes for a new name, and gives that name.
    fn helper(&mut self, declare: impl FnOnce(&str) -> String) -> String {
        let name = format!("{}_h{}", self.name, self.helpers.len());
        self.helpers.push(declare(&name));
        name
    }

    fn spelling(&self, name: &str) -> String {
        self.spellings.iter().rev().find(|(own, _)| own == name).map_or(name, |(_, spelling)| spelling).to_owned()
    }

    fn call(&self, name: &str, arguments: &[String]) -> String {
        format!("{}_{name}{}", self.name, argument_list(arguments))
    }
}

impl Expr {
    /// Whether it is an element of a variable, as a VAR parameter is given it.
    fn is_element(&self) -> bool {
        let is_indexed = matches!(&self.form, Form::Pattern { text, .. } if text == "$0[$1]");
        is_indexed && self.in_twin == Moved::Nowhere && matches!(self.operands[0].form, Form::Variable(_))
    }
}

fn declaration(variable: &Variable) -> String {
    match variable.role {
        Role::VarParameter => format!("VAR {} : {}", variable.name, variable.ty),
        Role::Rounded => format!("{} : rough", variable.name),
        Role::Changeable | Role::ReadOnly => format!("{} : {}", variable.name, variable.ty),
    }
}

fn parameter_list(parameters: &[Variable]) -> String {
    let declarations: Vec<_> = parameters.iter().map(declaration).collect();
    if declarations.is_empty() { String::new() } else { format!("({})", declarations.join("; ")) }
}

fn argument_list(arguments: &[String]) -> String {
    if arguments.is_empty() { String::new() } else { format!("({})", arguments.join(", ")) }
}

/// The pattern with each `$N` replaced by that operand.
fn filled(pattern: &str, operands: &[String]) -> String {
    let mut pieces = pattern.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|character: char| character.is_ascii_digit());
        let number: usize = piece[..piece.len() - rest.len()].parse().expect("a number follows each `$` of a pattern");
        text.extend([&operands[number], rest]);
    }
    text
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}
