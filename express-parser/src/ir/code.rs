//! Checked expressions and statements.

use super::{
    AlgorithmId, AttributeId, BuiltIn, ConstantId, EntityId, Program, Span, Type, TypeId, VariableId, VariableKind,
};

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Indeterminate,
    /// `None` is UNKNOWN.
    Logical(Option<bool>),
    Integer(i64),
    Real(f64),
    String(Box<str>),
    /// The digits 0 and 1.
    Binary(Box<str>),
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// Stands for code with an excused fault. A rule that comes to it has no verdict.
    Faulty,
    This,
    Variable(VariableId),
    Constant(ConstantId),
    /// An enumeration item, as its type spells it.
    Item(TypeId, Box<str>),
    /// All instances of an entity.
    Population(EntityId),
    Attribute(Box<Expr>, Access),
    /// `x\e`, where `x` may not be an `e`.
    Group(Box<Expr>, EntityId),
    Index(Box<Expr>, Box<Expr>),
    Slice(Box<[Expr; 3]>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// `{low < item <= high}`. Most intervals are two comparisons under an AND instead.
    Interval(Box<[Expr; 3]>, [BinaryOp; 2]),
    /// Each element with its repetition count.
    Initializer(Vec<(Expr, Option<Expr>)>),
    Query(VariableId, Box<Expr>, Box<Expr>),
    Call(AlgorithmId, Vec<Expr>),
    BuiltIn(BuiltIn, Vec<Expr>),
    /// Entity constructors joined by `||`.
    Construct(Vec<(EntityId, Vec<Expr>)>),
    /// `'S.X' IN TYPEOF(x)`. `None` is a string that names no type.
    IsA(Box<Expr>, Option<Type>),
    /// `SIZEOF(['S.X', ...] * TYPEOF(x))`, with the strings that name types.
    CountTypes(Box<Expr>, Vec<Type>),
    /// `USEDIN(x, 'S.E.A')`: the instances of the entity that refer to `x` through the root attribute.
    UsedIn(Box<Expr>, EntityId, AttributeId),
}

/// The attribute that a qualifier names.
#[derive(Clone, Debug)]
pub enum Access {
    /// A root attribute.
    Attribute(AttributeId),
    /// Several entities that the value might be have an attribute of this name.
    Named(Box<str>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    /// Marks an operand of `+` or `-` as one element, although it may be an aggregate itself.
    Element,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    Same,
    NotSame,
    In,
    Like,
    Join,
}

#[derive(Debug)]
pub enum Statement {
    /// Declares a variable that the checker made up.
    Let(VariableId, Expr),
    /// The target is a variable with any qualifiers, as are the first operands of `Insert` and `Remove`.
    Assign(Expr, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    Case(Expr, Vec<(Vec<Expr>, Vec<Statement>)>, Vec<Statement>),
    Repeat(Box<Repeat>),
    Call(AlgorithmId, Vec<Expr>),
    Insert(Box<[Expr; 3]>),
    Remove(Expr, Expr),
    Return(Option<Expr>),
    Escape,
    Skip,
}

#[derive(Debug)]
pub struct Repeat {
    /// The variable, then its first value, last value and step.
    pub counter: Option<(VariableId, [Expr; 3])>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Statement>,
}

impl Expr {
    pub(crate) fn indeterminate(span: Span) -> Expr {
        Expr { kind: ExprKind::Literal(Literal::Indeterminate), ty: Type::Generic, span }
    }

    pub(crate) fn faulty(span: Span) -> Expr {
        Expr { kind: ExprKind::Faulty, ty: Type::Generic, span }
    }

    pub fn is_indeterminate(&self) -> bool {
        matches!(self.kind, ExprKind::Literal(Literal::Indeterminate))
    }

    pub fn as_string(&self) -> Option<&str> {
        if let ExprKind::Literal(Literal::String(text)) = &self.kind { Some(text) } else { None }
    }

    /// The variable that it is, if it is nothing more.
    pub fn as_variable(&self) -> Option<VariableId> {
        if let ExprKind::Variable(variable) = self.kind { Some(variable) } else { None }
    }

    /// Its first argument, if it is a call of this built-in function.
    pub fn argument_of(&self, function: BuiltIn) -> Option<&Expr> {
        match &self.kind {
            ExprKind::BuiltIn(called, arguments) if *called == function => arguments.first(),
            _ => None,
        }
    }

    /// Whether this expression, or any inside it, is `wanted`.
    pub fn any(&self, wanted: &dyn Fn(&Expr) -> bool) -> bool {
        let mut is_found = false;
        self.walk(&mut |expr| is_found = is_found || wanted(expr));
        is_found
    }

    /// The variable under any qualifiers.
    pub fn root_variable(&self) -> Option<VariableId> {
        match &self.kind {
            ExprKind::Variable(variable) => Some(*variable),
            ExprKind::Attribute(base, _) | ExprKind::Group(base, _) | ExprKind::Index(base, _) => base.root_variable(),
            ExprKind::Slice(parts) => parts[0].root_variable(),
            _ => None,
        }
    }

    /// Whether a variable with qualifiers leads into an entity instance.
    pub fn has_attribute_qualifier(&self) -> bool {
        match &self.kind {
            ExprKind::Attribute(..) | ExprKind::Group(..) => true,
            ExprKind::Index(base, _) => base.has_attribute_qualifier(),
            ExprKind::Slice(parts) => parts[0].has_attribute_qualifier(),
            _ => false,
        }
    }

    /// Calls `visit` on this expression and on every one inside it.
    pub fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        use ExprKind::*;
        visit(self);
        let mut each = |expr: &'a Expr| expr.walk(visit);
        match &self.kind {
            Literal(_) | Faulty | This | Variable(_) | Constant(_) | Item(..) | Population(_) => {}
            Attribute(base, _)
            | Group(base, _)
            | Unary(_, base)
            | IsA(base, _)
            | CountTypes(base, _)
            | UsedIn(base, ..) => {
                each(base);
            }
            Index(left, right) | Binary(_, left, right) | Query(_, left, right) => {
                each(left);
                each(right);
            }
            Slice(parts) | Interval(parts, _) => {
                for part in parts.iter() {
                    each(part);
                }
            }
            Initializer(elements) => {
                for (value, count) in elements {
                    each(value);
                    if let Some(count) = count {
                        each(count);
                    }
                }
            }
            Call(_, arguments) | BuiltIn(_, arguments) => {
                for argument in arguments {
                    each(argument);
                }
            }
            Construct(parts) => {
                for argument in parts.iter().flat_map(|(_, arguments)| arguments) {
                    each(argument);
                }
            }
        }
    }
}

impl Statement {
    /// Calls `visit` on each of `statements` and on every statement inside them.
    pub fn walk<'a>(statements: &'a [Statement], visit: &mut dyn FnMut(&'a Statement)) {
        for statement in statements {
            visit(statement);
            for block in statement.blocks() {
                Self::walk(block, visit);
            }
        }
    }

    /// The variables, with any qualifiers, that this statement itself assigns to.
    pub fn targets<'a>(&'a self, program: &Program) -> Vec<&'a Expr> {
        match self {
            Statement::Assign(target, _) | Statement::Remove(target, _) => vec![target],
            Statement::Insert(arguments) => vec![&arguments[0]],
            Statement::Call(procedure, arguments) => {
                let pairs = program[*procedure].parameters.iter().zip(arguments);
                let by_var = pairs.filter(|&(&parameter, _)| program[parameter].kind == VariableKind::VarParameter);
                by_var.map(|(_, argument)| argument).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The lists of statements directly inside it.
    pub fn blocks(&self) -> Vec<&[Statement]> {
        match self {
            Statement::If(_, then, otherwise) => vec![then, otherwise],
            Statement::Case(_, actions, otherwise) => {
                actions.iter().map(|(_, it)| &it[..]).chain([&otherwise[..]]).collect()
            }
            Statement::Repeat(repeat) => vec![&repeat.body],
            _ => Vec::new(),
        }
    }

    /// Whether every way through it leaves the block by RETURN, or by a jump before that.
    pub fn always_returns(&self) -> bool {
        match self {
            Statement::Return(_) => true,
            Statement::If(..) | Statement::Case(..) => {
                self.blocks().iter().all(|it| it.iter().any(Self::always_returns))
            }
            _ => false,
        }
    }

    /// The expressions of this statement, without those of the statements inside it.
    pub fn expressions(&self) -> Vec<&Expr> {
        match self {
            Statement::Let(_, value) | Statement::If(value, ..) => vec![value],
            Statement::Assign(first, second) | Statement::Remove(first, second) => vec![first, second],
            Statement::Case(selector, actions, _) => {
                actions.iter().flat_map(|(labels, _)| labels).chain([selector]).collect()
            }
            Statement::Repeat(repeat) => {
                repeat.counter.iter().flat_map(|(_, range)| range).chain(&repeat.while_).chain(&repeat.until).collect()
            }
            Statement::Call(_, arguments) => arguments.iter().collect(),
            Statement::Insert(arguments) => arguments.iter().collect(),
            Statement::Return(value) => value.iter().collect(),
            Statement::Escape | Statement::Skip => Vec::new(),
        }
    }
}
