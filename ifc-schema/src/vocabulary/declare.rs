//! The kinds of entry in the vocabulary, and the macros that declare and list them.

/// A schema that an entry can be in. `Spatial` is the embedded one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Release {
    Ifc2x3,
    Ifc4,
    Ifc4x3,
    Spatial,
}

/// An entity, with those of its attributes that the code uses.
#[derive(Debug)]
pub struct Entity {
    pub name: &'static str,
    pub releases: &'static [Release],
    pub attributes: &'static [Attribute],
}

/// An attribute that an entity declares or inherits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(clippy::manual_non_exhaustive)] // That attribute would not bind this crate.
pub struct Attribute {
    pub entity: &'static str,
    pub name: &'static str,
    pub releases: &'static [Release],
    /// This private field keeps the rest of the crate from making an attribute that is not listed.
    pub(super) _listed: (),
}

/// A place among the values of a record, from 0, and the attributes that are there in every release that has them.
#[derive(Debug)]
pub struct Position {
    pub index: usize,
    pub attributes: &'static [Attribute],
}

/// A defined type, select or enumeration, with those of its items that the code uses.
#[derive(Debug)]
pub struct Type {
    pub name: &'static str,
    pub releases: &'static [Release],
    pub items: &'static [Item],
}

/// An item of an enumeration.
#[derive(Debug)]
pub struct Item {
    pub name: &'static str,
    pub releases: &'static [Release],
}

/// A reference path without its first entity, and the releases that accept it.
#[derive(Debug)]
pub struct Path {
    pub steps: &'static str,
    pub releases: &'static [Release],
}

/// Declares for each entity a constant with its name, and a module with its attributes. `ALL` lists them.
macro_rules! entities {
    ($($entity:ident in $releases:tt $({ $($attribute:ident in $attribute_releases:tt,)* })?,)*) => {
        $(
            pub const $entity: &str = stringify!($entity);

            pub mod $entity {
                $(
                    use super::*;

                    const ENTITY: &str = stringify!($entity);
                    $(
                        pub const $attribute: Attribute = Attribute {
                            entity: ENTITY,
                            name: stringify!($attribute),
                            releases: &$attribute_releases,
                            _listed: (),
                        };
                    )*
                )?
            }
        )*

        pub(super) const ALL: &[Entity] = &[
            $(Entity { name: $entity, releases: &$releases, attributes: &[$($($entity::$attribute),*)?] },)*
        ];
    };
}

/// Declares for each type a constant with its name, and a module with its items. `TYPES` lists them.
macro_rules! types {
    ($($type:ident in $releases:tt $({ $($item:ident in $item_releases:tt,)* })?,)*) => {
        $(
            pub const $type: &str = stringify!($type);

            pub mod $type {
                $($(pub const $item: &str = stringify!($item);)*)?
            }
        )*

        pub const TYPES: &[Type] = &[
            $(Type {
                name: $type,
                releases: &$releases,
                items: &[$($(Item { name: $type::$item, releases: &$item_releases }),*)?],
            },)*
        ];
    };
}

/// Declares a constant for each position. `ALL` lists them.
macro_rules! positions {
    ($($name:ident = $index:literal for $attributes:tt;)*) => {
        $(pub const $name: usize = $index;)*

        pub const ALL: &[Position] = &[$(Position { index: $name, attributes: &$attributes },)*];
    };
}

/// Declares a constant for each reference path. `ALL` lists them.
macro_rules! paths {
    ($($name:ident in $releases:tt = $steps:expr;)*) => {
        $(pub const $name: &str = $steps;)*

        pub const ALL: &[Path] = &[$(Path { steps: $name, releases: &$releases },)*];
    };
}

pub(super) use {entities, paths, positions, types};
