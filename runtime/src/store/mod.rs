//! An arena of records and values that can hold anything a file says, valid or not. It knows no file format.

mod arena;
mod cell;
mod computed;
mod edit;
mod instance;
mod lookup;
mod record;
#[cfg(feature = "serde")]
mod serialize;
mod source;
mod users;
mod value;

use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

pub(crate) use arena::Segment;
pub use cell::Cell;
pub(crate) use cell::{Arena, Kind, LONG, MAX_SEGMENT_CELLS, MAX_SOURCE_BYTES};
pub use instance::Instance;
pub use lookup::Instances;
pub(crate) use record::{MAX_SHAPES, Numbers, Packed, Record};
pub(crate) use source::SourceText;
pub use value::{Binary, OwnedValue, Value};

use crate::base::{Carried, Problem, RecordId, ShapeId};
use crate::schema::{Part, Schema, Shape};

/// The slot for what a file holds beside its instances, which only the formats understand.
pub enum Envelope {}

/// The contents of a model.
pub struct Store {
    pub(crate) schema: &'static Schema,
    pub(crate) source: SourceText,
    pub(crate) envelope: Carried<Envelope>,
    /// Whether the file is for a sibling of the schema.
    pub(crate) is_sibling: bool,
    /// What the reader found wrong outside the values.
    pub(crate) problems: Vec<Problem>,
    /// Those of the file in its order, then those inserted.
    pub(crate) records: Vec<Packed>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) numbers: Numbers,
    /// The highest number that any record or reference has had.
    pub(crate) highest_number: u64,
    pub(crate) instance_count: usize,
    /// The numbers that the REFERENCE section places in other files.
    pub(crate) external: HashSet<u64>,
    /// Whether any instance is of an entity that a complete schema lacks. Without one, no reference needs a look.
    pub(crate) has_unknown_entities: bool,
    /// The shapes of complex and unknown instances.
    shapes: Vec<Shape>,
    shape_ids: HashMap<(bool, Vec<Part>), ShapeId>,
    pub(crate) loose: arena::Loose,
    pub(crate) computed: computed::Computed,
    users: OnceLock<users::Users>,
    lookup: lookup::Lookup,
}

impl Store {
    pub(crate) fn empty(schema: &'static Schema, source: SourceText) -> Self {
        Store {
            schema,
            source,
            envelope: Default::default(),
            is_sibling: false,
            problems: Vec::new(),
            records: Vec::new(),
            segments: Vec::new(),
            numbers: Numbers::default(),
            highest_number: 0,
            instance_count: 0,
            external: HashSet::new(),
            has_unknown_entities: false,
            shapes: Vec::new(),
            shape_ids: HashMap::new(),
            loose: arena::Loose::default(),
            computed: computed::Computed::default(),
            users: OnceLock::new(),
            lookup: lookup::Lookup::default(),
        }
    }

    /// The instance `#number`.
    pub(crate) fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.numbers.get(number).map(|index| self.at(index))
    }

    /// Every instance, in file order.
    pub(crate) fn instances(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        self.record_ids().filter(|&index| self.record(index).is_instance()).map(|index| self.at(index))
    }

    /// Also those that are no instances.
    pub(crate) fn record_ids(&self) -> impl DoubleEndedIterator<Item = RecordId> + Clone + use<> {
        (0..self.records.len() as u32).map(RecordId)
    }

    pub(crate) fn put(&mut self, index: RecordId, record: Record) {
        self.records[index.index()] = record.pack();
    }

    #[inline]
    pub(crate) fn at(&self, index: RecordId) -> Instance<'_> {
        Instance { store: self, index }
    }

    #[inline]
    pub(crate) fn record(&self, index: RecordId) -> Record {
        match self.records.get(index.index()) {
            Some(&packed) => Record::unpack(packed),
            None => self.computed.record(index),
        }
    }

    #[inline]
    pub(crate) fn shape(&self, id: ShapeId) -> &Shape {
        match id.index().checked_sub(self.schema.entities.len()) {
            None => self.schema.shape(id.0),
            Some(own) => self.shapes.get(own).unwrap_or_else(|| self.computed.shape(id)),
        }
    }

    pub(crate) fn shape_count(&self) -> usize {
        self.schema.entities.len() + self.shapes.len()
    }

    /// The id of a complex shape, or of an unknown entity's. `None` if the model has too many.
    pub(crate) fn intern_shape(&mut self, is_complex: bool, parts: Vec<Part>) -> Option<ShapeId> {
        let key = (is_complex, parts);
        if let Some(&id) = self.shape_ids.get(&key) {
            return Some(id);
        }
        let id = ShapeId(Some(self.shape_count()).filter(|&id| id < MAX_SHAPES / 2)? as u32);
        self.shapes.push(if is_complex {
            Shape::complex(self.schema, key.1.clone())
        } else {
            Shape::unknown(&key.1[0].keyword)
        });
        self.has_unknown_entities |= !is_complex && !self.schema.partial;
        self.shape_ids.insert(key, id);
        Some(id)
    }
}
