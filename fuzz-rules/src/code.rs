//! The syntax tree of a case. Its nodes are all alike, so that printing and shrinking need few cases of their own.

use crate::types::Type;

/// One thing to test: an attribute or a rule, with the functions and procedures that only it calls.
#[derive(Clone)]
pub struct Case {
    pub(crate) subject: Subject,
    pub(crate) routines: Vec<Routine>,
}

#[derive(Clone)]
pub(crate) enum Subject {
    /// An expression about SELF, a trial. A condition becomes WHERE rules, and any other a derived attribute.
    OfTrial(Expr),
    /// A global rule, whose parameters are its populations, and its clauses.
    GlobalRule(Routine, Vec<Expr>),
}

#[derive(Clone, Default)]
pub(crate) struct Routine {
    pub name: String,
    pub parameters: Vec<Variable>,
    /// A procedure or rule has none.
    pub result: Option<Type>,
    pub nested: Vec<Routine>,
    pub locals: Vec<Variable>,
    /// The initial values of the first few locals.
    pub initial_values: Vec<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Variable {
    pub name: String,
    pub ty: Type,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Changeable,
    VarParameter,
    /// It is declared with a precision, so that what is assigned to it is rounded.
    Rounded,
    ReadOnly,
}

#[derive(Clone)]
pub(crate) struct Expr {
    pub ty: Type,
    pub form: Form,
    pub operands: Vec<Expr>,
    pub in_twin: Moved,
}

#[derive(Clone)]
pub(crate) enum Form {
    Variable(String),
    /// EXPRESS text with `$0`, `$1` and so on for the operands, and other text that means the same for pure operands.
    Pattern {
        text: String,
        twin: Option<String>,
    },
    /// The operands are the source and the condition. The twin has a loop.
    Query(Variable),
    Call(Callee),
}

#[derive(Clone)]
pub(crate) struct Callee {
    pub name: String,
    /// A nested algorithm can read and change the variables of its caller.
    pub is_nested: bool,
}

/// Whether the twin has an expression in a function of its own. The case is then the twin with that call inlined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Moved {
    Nowhere,
    ToFunction,
    /// That function also changes an instance of its own, and so must shield its arguments.
    ToChangingFunction,
}

#[derive(Clone)]
pub(crate) struct Statement {
    pub action: Action,
    pub operands: Vec<Expr>,
    pub blocks: Vec<Vec<Statement>>,
    pub in_twin: Rewrite,
}

#[derive(Clone)]
pub(crate) enum Action {
    Assign,
    /// The blocks are those after THEN and after ELSE.
    If,
    /// It has the labels of each block but the last, which follows OTHERWISE.
    Case(Vec<Vec<String>>),
    /// A REPEAT from 1 to this number.
    Times {
        counter: String,
        count: usize,
    },
    /// A REPEAT whose controls are this text, with `$0` and so on for the operands.
    Repeat {
        counter: String,
        controls: String,
    },
    Alias(String),
    Call(Callee),
    /// INSERT or REMOVE, as text with `$0` and so on for the operands.
    BuiltIn(&'static str),
    /// RETURN, ESCAPE or SKIP, in the same form.
    Jump(&'static str),
}

/// What the twin does with a statement.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Rewrite {
    Keep,
    /// It unrolls a loop, assigns through a VAR parameter, or spells a CASE as IFs.
    Respell,
    MoveToNestedProcedure,
}

impl Variable {
    pub fn new(name: impl Into<String>, ty: Type, role: Role) -> Variable {
        Variable { name: name.into(), ty, role }
    }

    pub fn read(&self) -> Expr {
        Expr::new(self.ty.clone(), Form::Variable(self.name.clone()), Vec::new())
    }
}

impl Expr {
    pub fn new(ty: Type, form: Form, operands: Vec<Expr>) -> Expr {
        Expr { ty, form, operands, in_twin: Moved::Nowhere }
    }

    pub fn pattern(ty: Type, text: impl Into<String>, operands: impl Into<Vec<Expr>>) -> Expr {
        Expr::new(ty, Form::Pattern { text: text.into(), twin: None }, operands.into())
    }

    pub fn with_twin(mut self, text: impl Into<String>) -> Expr {
        if let Form::Pattern { twin, .. } = &mut self.form {
            *twin = Some(text.into());
        }
        self
    }

    pub fn is_pure(&self) -> bool {
        !matches!(self.form, Form::Call(Callee { is_nested: true, .. })) && self.operands.iter().all(Expr::is_pure)
    }

    /// Adds the variables that it reads, and does not declare itself, to `found`.
    pub fn free_variables(&self, found: &mut Vec<Variable>) {
        if let Form::Variable(name) = &self.form
            && found.iter().all(|known| known.name != *name)
        {
            found.push(Variable::new(name, self.ty.clone(), Role::ReadOnly));
        }
        for operand in &self.operands {
            operand.free_variables(found);
        }
        if let Form::Query(element) = &self.form {
            found.retain(|variable| variable.name != element.name);
        }
    }
}

impl Statement {
    pub fn new(action: Action, operands: impl Into<Vec<Expr>>, blocks: impl Into<Vec<Vec<Statement>>>) -> Statement {
        Statement { action, operands: operands.into(), blocks: blocks.into(), in_twin: Rewrite::Keep }
    }

    pub fn assign(target: Expr, value: Expr) -> Statement {
        Statement::new(Action::Assign, [target, value], [])
    }

    pub fn returning(value: Expr) -> Statement {
        Statement::new(Action::Jump("RETURN ($0)"), [value], [])
    }

    /// Whether it, or a statement inside it, is a RETURN, ESCAPE or SKIP.
    pub fn has_jump(&self) -> bool {
        matches!(self.action, Action::Jump(_)) || self.blocks.iter().flatten().any(Statement::has_jump)
    }

    pub fn free_variables(&self, found: &mut Vec<Variable>) {
        for operand in &self.operands {
            operand.free_variables(found);
        }
        for statement in self.blocks.iter().flatten() {
            statement.free_variables(found);
        }
        if let Action::Times { counter: own, .. } | Action::Repeat { counter: own, .. } | Action::Alias(own) =
            &self.action
        {
            found.retain(|variable| variable.name != *own);
        }
    }
}
