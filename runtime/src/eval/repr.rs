//! What an operand consists of. These types hold each other, so they are declared together.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Integer, Tag};
use crate::base::{AttributeId, ItemId, Logical, RecordId};
use crate::schema::tables::AggregateKind;
use crate::schema::{Schema, Shape};
use crate::store::{Cell, Store};

/// Any EXPRESS value, or `?`, as the generated functions take and return it. Cloning is cheap.
///
/// Instances, strings and aggregates travel in this form, because a file may hold anything where the schema
/// promises one of those, and the rules must still give a verdict. It borrows from the model and copies nothing.
#[derive(Clone, Default)]
pub struct Operand<'m>(pub(crate) Repr<'m>);

/// A place in the schema's table of aggregates, in three bytes, which keeps an operand at three words.
#[derive(Clone, Copy)]
pub(crate) struct Declared([u8; 3]);

impl Declared {
    #[inline]
    pub fn new(place: u32) -> Self {
        let [bytes @ .., _] = place.min(0xFF_FFFF).to_le_bytes();
        Declared(bytes)
    }

    #[inline]
    pub fn get(self) -> u32 {
        u32::from_le_bytes([self.0[0], self.0[1], self.0[2], 0])
    }
}

#[derive(Clone, Default)]
pub(crate) enum Repr<'m> {
    #[default]
    Unset,
    Logical(Logical, Tag),
    Integer(i64, Tag),
    Real(f64, Tag),
    Item(&'static Schema, ItemId, Tag),
    Text(&'m str, Tag),
    Instance(&'m Store, RecordId),
    /// A list in the model, with its place in the schema's table of aggregates if the schema expects one there.
    Stored {
        store: &'m Store,
        list: Cell,
        declared: Declared,
        tag: Tag,
    },
    /// An aggregate without elements needs no allocation. Most inverse attributes are such.
    Empty(AggregateKind),
    OwnedText(Rc<str>, Tag),
    /// A binary, as the digits 0 and 1.
    Binary(Rc<str>, Tag),
    /// The probe of a join stands for any instance that a test does not come across. With an attribute, it stands for
    /// the inverse of that attribute in such an instance.
    Probe(&'m Store, Option<AttributeId>),
    Built(Rc<Built<'m>>),
    Aggregate(Rc<Aggregate<'m>>, Tag),
}

/// An aggregate that a rule has made.
#[derive(Clone)]
pub(crate) struct Aggregate<'m> {
    pub kind: AggregateKind,
    pub bounds: Bounds,
    pub items: Vec<Operand<'m>>,
    /// The first position of each hash. It is built once a large aggregate is searched.
    pub positions: OnceCell<Box<FxHashMap<u64, u32>>>,
    pub indices: Indices,
}

/// The bounds that an aggregate is declared with. For an array they are its first and last index.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub low: Integer,
    pub high: Integer,
}

impl Bounds {
    /// The bounds of an aggregate that is declared without any.
    pub const OPEN: Bounds = Bounds { low: Integer(Some(0)), high: Integer::UNSET };
}

/// The positions of an aggregate's elements by the hash of a key, for each key that it has been searched by.
#[derive(Default)]
pub(crate) struct Indices(pub RefCell<Vec<(IndexKey, Index)>>);

/// What an index finds elements by.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct IndexKey {
    /// The address of the function that gives the key of an element.
    pub function: usize,
    pub matching: Matching,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Matching {
    WholeKey,
    /// The key is an aggregate, and the element is found by each of its members.
    AnyMember,
}

pub(crate) enum Index {
    /// One search does not pay for an index.
    Asked,
    Built(FxHashMap<u64, Vec<u32>>),
    /// An element may change, or a key has no value because of cyclic data or a limit.
    Impossible,
}

impl Indices {
    #[inline]
    pub fn clear(&mut self) {
        if !self.0.get_mut().is_empty() {
            *self = Indices::default();
        }
    }
}

impl Clone for Indices {
    fn clone(&self) -> Self {
        Indices::default()
    }
}

/// An instance outside the model. Variables share it, so a change through one shows through all.
pub(crate) struct Built<'m> {
    pub schema: &'static Schema,
    pub shape: &'static Shape,
    /// One for each slot of the shape.
    pub values: RefCell<Vec<Operand<'m>>>,
    pub identity: std::cell::Cell<Identity>,
    /// Whether an attribute has been assigned to since the instance was constructed or copied.
    pub is_changed: std::cell::Cell<bool>,
}

/// What `:=:` compares of two entity values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    /// The instance is this record of the model.
    Stored(u32),
    Constructed(u64),
    /// The instance is in the value of a constant, where it is the one with this position.
    Constant {
        number: u32,
        position: u32,
    },
}

impl Identity {
    /// An identity that nothing else on this thread has had. An operand never leaves its thread.
    pub fn new() -> Identity {
        thread_local!(static COUNT: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });
        Identity::Constructed(COUNT.replace(COUNT.get() + 1))
    }
}

const _: () = assert!(size_of::<Operand>() <= 24);
