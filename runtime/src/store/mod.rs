//! An arena of records and values that can hold anything a file says, valid or not. It knows no file format.

mod arena;
mod cell;
mod computed;
mod edit;
mod import;
mod instance;
mod lineage;
mod lookup;
mod numbers;
mod record;
mod removal;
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
pub(crate) use import::Counterparts;
pub use instance::Instance;
pub(crate) use lineage::{Fingerprint, Lineage};
pub use lookup::Instances;
pub(crate) use numbers::Numbers;
pub(crate) use record::{MAX_SHAPES, Record, Records};
pub(crate) use source::SourceText;
pub use value::{Binary, OwnedValue, Value};

use crate::base::{Bits, Carried, Problem, RecordId, ShapeId};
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
    /// The attributes and rules that such a sibling lacks, as `Entity.Name`, and the attributes by their ids.
    pub(crate) lacking: (Vec<&'static str>, Bits),
    pub(crate) lineage: Lineage,
    /// Whether any string is in an encoding that had to be guessed.
    pub(crate) has_guesses: bool,
    /// What the reader found wrong outside the values.
    pub(crate) problems: Vec<Problem>,
    pub(crate) records: Records,
    pub(crate) segments: Vec<Segment>,
    pub(crate) numbers: Numbers,
    /// The highest number that any record or reference has had.
    pub(crate) highest_number: u64,
    pub(crate) instance_count: usize,
    /// The numbers that the REFERENCE section places in other files.
    pub(crate) external: HashSet<u64>,
    /// Whether any instance is of an entity that a complete schema lacks. Without one, no reference needs a look.
    pub(crate) has_unknown_entities: bool,
    /// The schema's, by entity.
    simple_shapes: &'static [OnceLock<Box<Shape>>],
    /// The shapes of complex and unknown instances.
    shapes: Vec<Shape>,
    shape_ids: HashMap<(bool, Vec<Part>), ShapeId>,
    pub(crate) loose: arena::Loose,
    pub(crate) computed: computed::Computed,
    users: users::Indices,
    lookup: lookup::Lookup,
}

/// The indices and the derived values are made again when they are needed.
impl Clone for Store {
    fn clone(&self) -> Self {
        Store {
            envelope: self.envelope.clone(),
            is_sibling: self.is_sibling,
            lacking: self.lacking.clone(),
            lineage: self.lineage.forked(self.highest_number),
            has_guesses: self.has_guesses,
            problems: self.problems.clone(),
            records: self.records.clone(),
            segments: self.segments.clone(),
            numbers: self.numbers.clone(),
            highest_number: self.highest_number,
            instance_count: self.instance_count,
            external: self.external.clone(),
            has_unknown_entities: self.has_unknown_entities,
            shapes: self.shapes.clone(),
            shape_ids: self.shape_ids.clone(),
            loose: self.loose.clone(),
            ..Store::empty(self.schema, SourceText::new(self.source.text.clone()))
        }
    }
}

impl Store {
    pub(crate) fn empty(schema: &'static Schema, source: SourceText) -> Self {
        Store {
            schema,
            source,
            envelope: Default::default(),
            is_sibling: false,
            lacking: Default::default(),
            lineage: Lineage::default(),
            has_guesses: false,
            problems: Vec::new(),
            records: Records::default(),
            segments: Vec::new(),
            numbers: Numbers::default(),
            highest_number: 0,
            instance_count: 0,
            external: HashSet::new(),
            has_unknown_entities: false,
            simple_shapes: &schema.index().shapes,
            shapes: Vec::new(),
            shape_ids: HashMap::new(),
            loose: arena::Loose::default(),
            computed: computed::Computed::default(),
            users: users::Indices::default(),
            lookup: lookup::Lookup::default(),
        }
    }

    /// Whether the file's own schema lacks the attribute at a position of a record.
    pub(crate) fn lacks(&self, shape: &Shape, position: usize) -> bool {
        shape.member_at(position).is_some_and(|member| self.lacking.1.contains(member.root.0))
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
        self.records.set(index.index(), record);
    }

    #[inline]
    pub(crate) fn at(&self, index: RecordId) -> Instance<'_> {
        Instance { store: self, index }
    }

    #[inline]
    pub(crate) fn record(&self, index: RecordId) -> Record {
        self.records.unpack(*self.records.packed.get(index.index()).unwrap_or_else(|| self.computed.record(index)))
    }

    #[inline(always)]
    pub(crate) fn shape(&self, id: ShapeId) -> &Shape {
        match self.simple_shapes.get(id.index()).and_then(OnceLock::get) {
            Some(shape) => shape,
            None => self.new_or_complex_shape(id),
        }
    }

    #[inline(never)]
    fn new_or_complex_shape(&self, id: ShapeId) -> &Shape {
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
