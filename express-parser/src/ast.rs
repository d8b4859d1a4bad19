//! The syntax tree. Names are not resolved yet.

use crate::ir::{AggregateKind, AlgorithmKind, BinaryOp, Literal, SupertypeExpr, UnaryOp};
use crate::source::Span;
use crate::symbol::{BuiltIn, Interner, Symbol};

pub struct Parsed<'a> {
    pub schemas: Vec<Schema>,
    pub interner: Interner<'a>,
    pub remarks: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

pub struct Schema {
    pub name: Name,
    pub span: Span,
    /// The string after the name, which identifies the version.
    pub version: Option<Span>,
    pub interfaces: Vec<Interface>,
    pub declarations: Vec<Declaration>,
}

/// `USE FROM` or `REFERENCE FROM`.
pub struct Interface {
    pub is_use: bool,
    pub schema: Name,
    /// Each name with its `AS` name. Empty for the whole schema.
    pub items: Vec<(Name, Option<Name>)>,
}

pub enum Declaration {
    Entity(Box<Entity>),
    Type(Box<TypeDeclaration>),
    Algorithm(Box<Algorithm>),
    Constant(Box<Variable>),
    Constraint(Box<SubtypeConstraint>),
}

pub struct Entity {
    pub name: Name,
    pub span: Span,
    pub is_abstract: bool,
    pub subtypes: Option<SupertypeExpr<Name>>,
    pub supertypes: Vec<Name>,
    pub attributes: Vec<Attribute>,
    pub unique: Vec<Unique>,
    pub rules: Vec<DomainRule>,
}

/// `name`, or `SELF\group.name`.
#[derive(Clone, Copy)]
pub struct AttributeName {
    pub group: Option<Name>,
    pub name: Name,
}

pub struct Attribute {
    pub declared: AttributeName,
    pub renamed: Option<Name>,
    pub span: Span,
    pub ty: Type,
    pub kind: AttributeKind,
}

pub enum AttributeKind {
    Explicit { optional: bool },
    Derived(Box<Expr>),
    Inverse(AttributeName),
}

pub struct Unique {
    pub label: Option<Name>,
    pub span: Span,
    pub attributes: Vec<AttributeName>,
}

pub struct DomainRule {
    pub label: Option<Name>,
    pub span: Span,
    pub condition: Expr,
}

pub struct SubtypeConstraint {
    pub name: Name,
    pub entity: Name,
    pub is_abstract: bool,
    pub total_over: Vec<Name>,
    pub subtypes: Option<SupertypeExpr<Name>>,
}

pub struct TypeDeclaration {
    pub name: Name,
    pub span: Span,
    pub underlying: Underlying,
    pub rules: Vec<DomainRule>,
}

pub enum Underlying {
    Concrete(Type),
    Enumeration(Choices),
    Select(Choices),
}

pub struct Choices {
    pub extensible: bool,
    pub entities_only: bool,
    pub based_on: Option<Name>,
    pub members: Vec<Name>,
}

#[derive(Clone)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum TypeKind {
    Integer,
    Real(Option<Box<Expr>>),
    Number,
    Boolean,
    Logical,
    /// With its width, and whether that is `FIXED`.
    String(Option<(Box<Expr>, bool)>),
    Binary(Option<(Box<Expr>, bool)>),
    Named(Name),
    Aggregate(Box<Aggregate>),
    Generic(Option<Name>),
    GenericEntity(Option<Name>),
}

#[derive(Clone)]
pub struct Aggregate {
    pub kind: AggregateKind,
    pub bounds: Option<(Expr, Expr)>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

pub struct Algorithm {
    pub kind: AlgorithmKind,
    pub name: Name,
    pub span: Span,
    pub parameters: Vec<Variable>,
    /// The entities after `FOR` in a global rule.
    pub populations: Vec<Name>,
    pub result: Option<Type>,
    pub declarations: Vec<Declaration>,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
    pub rules: Vec<DomainRule>,
}

/// A parameter, local variable or constant.
pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
    pub is_var: bool,
    pub value: Option<Expr>,
}

pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

pub enum StatementKind {
    Alias(Name, Expr, Vec<Statement>),
    Assign(Expr, Expr),
    Case(Expr, Vec<(Vec<Expr>, Statement)>, Option<Box<Statement>>),
    Block(Vec<Statement>),
    Escape,
    Skip,
    If(Expr, Vec<Statement>, Vec<Statement>),
    Call(Name, Vec<Expr>),
    Insert(Vec<Expr>),
    Remove(Vec<Expr>),
    Repeat(Box<Repeat>),
    Return(Option<Expr>),
}

pub struct Repeat {
    /// The variable, its first and last value, and the step.
    pub counter: Option<(Name, Expr, Expr, Option<Expr>)>,
    pub while_: Option<Expr>,
    pub until: Option<Expr>,
    pub body: Vec<Statement>,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum ExprKind {
    Literal(Literal),
    This,
    Name(Name),
    Call(Name, Vec<Expr>),
    BuiltIn(BuiltIn, Vec<Expr>),
    Attribute(Box<Expr>, Name),
    Group(Box<Expr>, Name),
    Index(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Unary(UnaryOp, Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Interval(Box<[Expr; 3]>, [BinaryOp; 2]),
    /// Each element with its repetition count.
    Initializer(Vec<(Expr, Option<Expr>)>),
    Query(Name, Box<Expr>, Box<Expr>),
}

/// The remedy for the commonest slip in EXPRESS.
pub const PARENTHESES: &str =
    "AND, OR and XOR bind more tightly than comparisons, so put those in parentheses: `(a = 1) AND (b = 2)`";
