//! The types that generated code computes with.

use std::fmt;

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entity {
    /// Nodes form the graphs that rules search and walk.
    Node,
    /// A subtype of `node`, which derives one of its attributes.
    Leaf,
    Link,
    /// Points are what rules construct and change.
    Point,
    /// A trial has the derived attributes and WHERE rules that are tested, and its attributes are their inputs.
    Trial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    List,
    /// A list with declared bounds, for HIBOUND to find.
    BoundedList,
    Set,
    Bag,
    /// An array of [`ARRAY_SIZE`] optional elements, with its first index.
    Array(i64),
}

pub(crate) const ARRAY_SIZE: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Real,
    Logical,
    Text,
    /// The enumeration.
    Colour,
    /// The select, which has entities, defined types and other selects.
    Choice,
    Entity(Entity),
    Aggregate(Kind, Box<Type>),
}

pub(crate) const NODE: Type = Type::Entity(Entity::Node);
pub(crate) const POINT: Type = Type::Entity(Entity::Point);

impl Entity {
    pub fn name(self) -> &'static str {
        match self {
            Entity::Node => "node",
            Entity::Leaf => "leaf",
            Entity::Link => "link",
            Entity::Point => "point",
            Entity::Trial => "trial",
        }
    }

    pub fn is_a(self, other: Entity) -> bool {
        self == other || (self, other) == (Entity::Leaf, Entity::Node)
    }
}

impl Kind {
    pub fn random(rng: &mut Rng) -> Kind {
        match rng.u8(..12) {
            0..=3 => Kind::List,
            4..=7 => Kind::Set,
            8 | 9 => Kind::Bag,
            10 => Kind::BoundedList,
            _ => Kind::Array(rng.i64(-1..=1)),
        }
    }

    pub fn is_list(self) -> bool {
        matches!(self, Kind::List | Kind::BoundedList)
    }

    pub fn of(self, element: Type) -> Type {
        Type::Aggregate(self, Box::new(element))
    }
}

impl Type {
    pub fn random(rng: &mut Rng) -> Type {
        match rng.u8(..20) {
            0..=10 => Type::random_single(rng),
            11..=18 => Type::random_aggregate(rng),
            _ => Kind::random(rng).of(Kind::random(rng).of(Type::Integer)),
        }
    }

    pub fn random_aggregate(rng: &mut Rng) -> Type {
        Kind::random(rng).of(Type::random_single(rng))
    }

    /// A type that is no aggregate.
    pub fn random_single(rng: &mut Rng) -> Type {
        match rng.u8(..22) {
            0..=4 => Type::Integer,
            5..=10 => NODE,
            11..=14 => POINT,
            15 => Type::Entity(Entity::Link),
            16 => Type::Real,
            17 => Type::Logical,
            18 => Type::Text,
            19 => Type::Colour,
            _ => Type::Choice,
        }
    }

    /// Its kind and the type of its elements, if it is an aggregate.
    pub fn as_aggregate(&self) -> Option<(Kind, &Type)> {
        if let Type::Aggregate(kind, element) = self { Some((*kind, element)) } else { None }
    }
}

/// The type as EXPRESS writes it.
impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Integer => formatter.write_str("INTEGER"),
            Type::Real => formatter.write_str("REAL"),
            Type::Logical => formatter.write_str("LOGICAL"),
            Type::Text => formatter.write_str("STRING"),
            Type::Colour => formatter.write_str("colour"),
            Type::Choice => formatter.write_str("choice"),
            Type::Entity(entity) => formatter.write_str(entity.name()),
            Type::Aggregate(Kind::List, element) => write!(formatter, "LIST OF {element}"),
            Type::Aggregate(Kind::BoundedList, element) => write!(formatter, "LIST [0:5000] OF {element}"),
            Type::Aggregate(Kind::Set, element) => write!(formatter, "SET OF {element}"),
            Type::Aggregate(Kind::Bag, element) => write!(formatter, "BAG OF {element}"),
            Type::Aggregate(Kind::Array(low), element) => {
                write!(formatter, "ARRAY [{low}:{}] OF OPTIONAL {element}", low + ARRAY_SIZE as i64 - 1)
            }
        }
    }
}
