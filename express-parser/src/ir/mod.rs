//! The checked program. Declarations are addressed by id; enumeration items, and attributes that only a value
//! can settle, by name.
//!
//! This module is shared with the sibling crates, and changes without notice.
#![allow(missing_docs)]

mod code;
mod interfaced;
mod query;
mod remarks;
mod unit;

use std::ops::{Index, IndexMut};

pub use code::*;
pub use remarks::Remarks;
pub use unit::Unit;

use crate::source::Sources;
pub use crate::source::Span;
pub use crate::symbol::BuiltIn;

macro_rules! arenas {
    ($($id:ident => $field:ident: $item:ty,)*) => {
        #[derive(Debug, Default)]
        pub struct Program {
            pub sources: Sources,
            pub remarks: Vec<Span>,
            /// What each name stands for, where there are several schemas and so names can differ. It is sorted.
            pub mentions: Vec<(Span, Item)>,
            /// They are sorted by their places.
            pub type_strings: Vec<TypeString>,
            pub constraints: Vec<SubtypeConstraint>,
            $(pub $field: Vec<$item>,)*
        }
        $(
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            pub struct $id(pub u32);

            impl $id {
                pub fn index(self) -> usize {
                    self.0 as usize
                }

                pub fn all(program: &Program) -> impl Iterator<Item = Self> + use<> {
                    (0..program.$field.len() as u32).map(Self)
                }

                pub(crate) fn push(program: &mut Program, item: $item) -> Self {
                    program.$field.push(item);
                    Self(program.$field.len() as u32 - 1)
                }
            }

            impl Index<$id> for Program {
                type Output = $item;
                fn index(&self, id: $id) -> &$item {
                    &self.$field[id.index()]
                }
            }

            impl IndexMut<$id> for Program {
                fn index_mut(&mut self, id: $id) -> &mut $item {
                    &mut self.$field[id.index()]
                }
            }
        )*
    };
}

arenas! {
    SchemaId => schemas: Schema,
    EntityId => entities: Entity,
    TypeId => types: DefinedType,
    AttributeId => attributes: Attribute,
    AlgorithmId => algorithms: Algorithm,
    ConstantId => constants: Constant,
    VariableId => variables: Variable,
    AggregateId => aggregates: Aggregate,
    BoundId => bounds: Bound,
}

/// Something that a schema can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
}

/// A string that starts with the name of a schema and a full stop, as one literal or as a sum.
#[derive(Debug)]
pub struct TypeString {
    pub span: Span,
    pub written: Box<str>,
    /// The entity or type that it names. A role goes on after that name.
    pub item: Option<Item>,
}

#[derive(Debug)]
pub struct Schema {
    pub name: String,
    pub span: Span,
    /// The string after the name, which identifies the version.
    pub version: Option<Span>,
    /// The schemas in its USE and REFERENCE clauses.
    pub imports: Vec<SchemaId>,
    /// Those of them that it uses whole, without a list of names.
    pub extends: Vec<SchemaId>,
    /// Its own and its interfaced declarations, sorted by item, each with the span of its name here.
    pub visible: Vec<(Item, Span)>,
    /// Those of them that it only REFERENCEs, sorted.
    pub referenced: Vec<Item>,
}

/// What every declaration has.
#[derive(Clone, Debug)]
pub struct Head {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
    pub schema: SchemaId,
    /// The algorithm in which it is nested.
    pub parent: Option<AlgorithmId>,
}

#[derive(Debug)]
pub struct Entity {
    pub head: Head,
    pub is_abstract: bool,
    pub supertypes: Vec<EntityId>,
    pub subtypes: Vec<EntityId>,
    /// All its supertypes in Part 21 order, then itself.
    pub lineage: Vec<EntityId>,
    /// The attributes that it declares or redeclares.
    pub attributes: Vec<AttributeId>,
    pub unique: Vec<UniqueRule>,
    pub rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub struct Attribute {
    /// After RENAMED, the new name.
    pub name: String,
    pub span: Span,
    pub entity: EntityId,
    pub ty: Type,
    pub kind: AttributeKind,
    /// The first declaration: itself, unless this one redeclares.
    pub root: AttributeId,
}

#[derive(Debug)]
pub enum AttributeKind {
    Explicit {
        optional: bool,
    },
    Derived(Expr),
    /// The instances of `entity` that refer to this one through the root attribute `attribute`.
    Inverse {
        entity: EntityId,
        attribute: AttributeId,
    },
}

#[derive(Debug)]
pub struct UniqueRule {
    /// As written, or `UR` and its position.
    pub label: String,
    pub span: Span,
    /// Root attributes.
    pub attributes: Vec<AttributeId>,
}

#[derive(Debug)]
pub struct DomainRule {
    /// As written, or `WR` and its position.
    pub label: String,
    pub span: Span,
    pub condition: Expr,
}

/// A SUBTYPE_CONSTRAINT, or an entity's SUPERTYPE OF clause.
#[derive(Debug)]
pub struct SubtypeConstraint {
    pub schema: SchemaId,
    pub entity: EntityId,
    pub is_abstract: bool,
    pub total_over: Vec<EntityId>,
    pub subtypes: Option<SupertypeExpr<EntityId>>,
}

#[derive(Debug, PartialEq)]
pub enum SupertypeExpr<E> {
    Entity(E),
    OneOf(Vec<Self>),
    And(Vec<Self>),
    AndOr(Vec<Self>),
}

impl<E: PartialEq> SupertypeExpr<E> {
    /// Whether it is a ONEOF such as `ONEOF(a, a)`, with which a long form says that none of them can occur (annex G).
    ///
    /// Published schemas repeat some operands of a longer list by mistake, and mean nothing by it.
    pub fn forbids_its_operands(&self) -> bool {
        let SupertypeExpr::OneOf(operands) = self else { return false };
        operands.iter().all(|operand| operands.iter().filter(|&other| other == operand).count() > 1)
    }
}

#[derive(Debug)]
pub struct DefinedType {
    pub head: Head,
    pub underlying: Underlying,
    pub extensible: bool,
    pub based_on: Option<TypeId>,
    pub extensions: Vec<TypeId>,
    pub rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub enum Underlying {
    Concrete(Type),
    /// Its own items, without those of its base and extensions.
    Enumeration(Vec<(String, Span)>),
    /// Its own members, each [`Type::Entity`] or [`Type::Defined`].
    Select(Vec<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Integer,
    /// It has the number of significant digits, if that is declared.
    Real(Option<BoundId>),
    Number,
    Boolean,
    Logical,
    String(Option<Width>),
    Binary(Option<Width>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(AggregateId),
    /// GENERIC, and whatever else is known only at run time.
    Generic,
    GenericEntity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Width {
    pub bound: BoundId,
    pub fixed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AggregateKind {
    Array,
    List,
    Set,
    Bag,
    /// AGGREGATE, or an initializer, which takes the kind of its target.
    Any,
}

#[derive(Clone, Copy, Debug)]
pub struct Aggregate {
    pub kind: AggregateKind,
    pub bounds: Option<(BoundId, BoundId)>,
    pub optional: bool,
    pub unique: bool,
    pub element: Type,
}

/// A bound, width or precision.
#[derive(Debug)]
pub struct Bound {
    pub expr: Expr,
    /// Its value, if that is known without a model.
    pub value: Option<i64>,
}

impl Bound {
    /// Whether it takes code to find its value.
    pub fn is_computed(&self) -> bool {
        self.value.is_none() && !self.expr.is_indeterminate()
    }
}

#[derive(Debug)]
pub struct Constant {
    pub head: Head,
    pub ty: Type,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AlgorithmKind {
    Function,
    Procedure,
    Rule,
}

#[derive(Debug)]
pub struct Algorithm {
    pub head: Head,
    pub kind: AlgorithmKind,
    pub parameters: Vec<VariableId>,
    pub result: Option<Type>,
    /// Each with its initial value, in order. In a global rule the populations come first.
    pub locals: Vec<(VariableId, Option<Expr>)>,
    pub body: Vec<Statement>,
    pub rules: Vec<DomainRule>,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: Type,
    pub kind: VariableKind,
    /// The algorithm that declares it, if any.
    pub owner: Option<AlgorithmId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Parameter,
    VarParameter,
    Local,
    /// An entity after FOR in a global rule.
    Population,
    Counter,
    Query,
}
