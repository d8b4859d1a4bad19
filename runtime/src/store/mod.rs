//! The model: an arena of records and values that can hold anything a file says, valid or not.

mod arena;
mod cell;
mod computed;
mod edit;
mod instance;
mod lookup;
mod record;
mod users;
mod value;

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::sync::OnceLock;

pub(crate) use arena::Segment;
pub use cell::Cell;
pub(crate) use cell::{Arena, Kind, LONG, MAX_SEGMENT_CELLS, MAX_SOURCE_BYTES};
pub use instance::{Instance, InstanceId};
pub use lookup::Instances;
pub(crate) use record::{MAX_SHAPES, Numbers, Packed, Record};
pub use value::{Binary, OwnedValue, Value};

use crate::Schema;
use crate::part21::{Document, Problem, SourceText};
use crate::schema::{Part, Shape};

/// A model whose instances are read by entity and attribute name.
///
/// Every [`Model`](crate::Model) derefs to this, so code written against it serves all schemas.
pub struct UntypedModel {
    pub(crate) schema: &'static Schema,
    pub(crate) source: SourceText,
    pub(crate) document: Document,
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
    shape_ids: HashMap<(bool, Vec<Part>), u32>,
    pub(crate) loose: arena::Loose,
    computed: computed::Computed,
    users: OnceLock<users::Users>,
    lookup: lookup::Lookup,
}

impl UntypedModel {
    pub(crate) fn empty(schema: &'static Schema, source: SourceText) -> Self {
        UntypedModel {
            schema,
            source,
            document: Document::default(),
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

    /// The schema with which the model is read.
    pub fn schema(&self) -> &'static Schema {
        self.schema
    }

    /// The number of instances.
    pub fn len(&self) -> usize {
        self.instance_count
    }

    /// Whether there is no instance.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The instance `#number`.
    pub fn instance(&self, number: u64) -> Option<Instance<'_>> {
        self.numbers.get(number).map(|index| self.at(index))
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> + Clone {
        (0..self.records.len() as u32).filter(|&index| self.record(index).is_instance()).map(|index| self.at(index))
    }

    #[inline]
    pub(crate) fn at(&self, index: u32) -> Instance<'_> {
        Instance { model: self, index }
    }

    #[inline]
    pub(crate) fn record(&self, index: u32) -> Record {
        match self.records.get(index as usize) {
            Some(&packed) => Record::unpack(packed),
            None => self.computed.record(index),
        }
    }

    #[inline]
    pub(crate) fn shape(&self, id: u32) -> &Shape {
        match (id as usize).checked_sub(self.schema.entities.len()) {
            None => self.schema.shape(id),
            Some(own) => self.shapes.get(own).unwrap_or_else(|| self.computed.shape(id)),
        }
    }

    pub(crate) fn shape_count(&self) -> usize {
        self.schema.entities.len() + self.shapes.len()
    }

    /// The id of a complex shape, or of an unknown entity's. `None` if the model has too many.
    pub(crate) fn intern_shape(&mut self, is_complex: bool, parts: Vec<Part>) -> Option<u32> {
        let key = (is_complex, parts);
        if let Some(&id) = self.shape_ids.get(&key) {
            return Some(id);
        }
        let id = Some(self.shape_count()).filter(|&id| id < MAX_SHAPES / 2)? as u32;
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

impl fmt::Debug for UntypedModel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Model")
            .field("schema", &self.schema.name)
            .field("instances", &self.len())
            .finish_non_exhaustive()
    }
}
