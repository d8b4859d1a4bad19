//! An arena of records and values that can hold anything a file says, valid or not. It knows no file format.

mod arena;
mod cell;
mod computed;
mod edit;
mod import;
mod insert;
mod instance;
mod lineage;
mod lookup;
mod model;
mod numbers;
mod record;
mod referrers;
mod removal;
#[cfg(feature = "serde")]
mod serialize;
mod source;
mod value;

use std::any::Any;
use std::collections::{HashMap, HashSet};
use std::sync::OnceLock;

pub(crate) use arena::Segment;
pub use cell::Cell;
pub(crate) use cell::{Arena, Kind, LONG, MAX_SEGMENT_CELLS, MAX_SOURCE_BYTES};
pub(crate) use import::Counterparts;
pub(crate) use insert::Draft;
pub use instance::Instance;
pub(crate) use lineage::{Fingerprint, Lineage};
pub use lookup::Instances;
pub use model::UntypedModel;
pub(crate) use numbers::Numbers;
pub(crate) use record::{MAX_SHAPES, Records, StoredRecord};
pub(crate) use source::SourceText;
pub use value::{Binary, OwnedValue, Value};

use crate::base::{RecordId, ShapeId};
use crate::schema::{Edition, Schema, Shape, ShapeKey, ShapeKind};

/// The instances of a model.
pub struct Store {
    pub(crate) schema: &'static Schema,
    pub(crate) edition: Edition,
    /// The bytes that plain strings and unreadable values are borrowed from. The store does not interpret them.
    pub(crate) source: SourceText,
    /// What the model keeps beside its instances. An instance knows only its store, and must lead to the whole model,
    /// so the store carries this without knowing what it is.
    pub(crate) attachment: Box<dyn Any + Send + Sync>,
    pub(crate) lineage: Lineage,
    pub(crate) records: Records,
    pub(crate) segments: Vec<Segment>,
    pub(crate) numbers: Numbers,
    /// The highest number that any record or reference has had.
    pub(crate) highest_number: u64,
    pub(crate) instance_count: usize,
    /// The numbers of instances that are known to exist outside this model.
    pub(crate) external: HashSet<u64>,
    /// The numbers in references that lead to no instance. They are collected when an edit first asks for them.
    missing_numbers: OnceLock<HashSet<u64>>,
    /// Whether any instance is of an entity that a complete schema lacks. Without one, no reference needs a look.
    pub(crate) has_unknown_entities: bool,
    /// The schema's shapes, by entity.
    simple_shapes: &'static [OnceLock<Box<Shape>>],
    /// The shapes of complex and unknown instances.
    shapes: Vec<Shape>,
    shape_ids: HashMap<ShapeKey, ShapeId>,
    pub(crate) loose: arena::Loose,
    pub(crate) computed: computed::Computed,
    referrers: referrers::Indices,
    lookup: lookup::Lookup,
}

impl Store {
    /// A copy without the attachment. The indices and the derived values are made again when they are needed.
    pub(crate) fn fork(&self) -> Self {
        Store {
            edition: self.edition.clone(),
            lineage: self.lineage.forked(self.highest_number),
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

    pub(crate) fn empty(schema: &'static Schema, source: SourceText) -> Self {
        Store {
            schema,
            source,
            edition: Edition::default(),
            attachment: Box::new(()),
            lineage: Lineage::default(),
            records: Records::default(),
            segments: Vec::new(),
            numbers: Numbers::default(),
            highest_number: 0,
            instance_count: 0,
            external: HashSet::new(),
            missing_numbers: OnceLock::new(),
            has_unknown_entities: false,
            simple_shapes: &schema.index().shapes,
            shapes: Vec::new(),
            shape_ids: HashMap::new(),
            loose: arena::Loose::default(),
            computed: computed::Computed::default(),
            referrers: referrers::Indices::default(),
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

    /// The ids of all records, also of those that are removed or shadowed.
    pub(crate) fn record_ids(&self) -> impl DoubleEndedIterator<Item = RecordId> + Clone + use<> {
        (0..self.records.len() as u32).map(RecordId)
    }

    /// Whether the instance is one that a derived attribute constructed, and so none of the model's.
    pub(crate) fn is_constructed(&self, index: RecordId) -> bool {
        index.index() >= self.records.len()
    }

    pub(crate) fn put(&mut self, index: RecordId, record: StoredRecord) {
        self.records.set(index.index(), record);
    }

    #[inline]
    pub(crate) fn at(&self, index: RecordId) -> Instance<'_> {
        Instance { store: self, index }
    }

    #[inline]
    pub(crate) fn record(&self, index: RecordId) -> StoredRecord {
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

    /// The id of a shape that the schema has no number for. `None` if the model has too many.
    pub(crate) fn intern_shape(&mut self, key: ShapeKey) -> Option<ShapeId> {
        if let Some(&id) = self.shape_ids.get(&key) {
            return Some(id);
        }
        // The upper half of the ids is for the instances that rules construct.
        if self.shape_count() >= MAX_SHAPES / 2 {
            return None;
        }
        let id = ShapeId(self.shape_count() as u32);
        let shape = match &key {
            ShapeKey::Complex(parts) => Shape::complex(self.schema, parts.clone(), &self.edition),
            ShapeKey::Named(keyword) => match self.edition.translation(self.schema, keyword) {
                Some(translation) => Shape::translated(self.schema, translation),
                None => Shape::unknown(keyword),
            },
        };
        self.has_unknown_entities |= shape.kind == ShapeKind::Unknown && !self.schema.partial;
        self.shapes.push(shape);
        self.shape_ids.insert(key, id);
        Some(id)
    }
}
