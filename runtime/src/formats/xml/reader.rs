//! The state of reading one document. The open elements are a stack of frames, so that depth costs no call stack.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::ids::Ids;
use super::join::LateValue;
use super::tags::Meaning;
use crate::base::{AttributeId, FindingKind, Problem, RecordId, Severity};
use crate::formats::ReadOptions;
use crate::schema::tables::{Domain, TypeId};
use crate::schema::{Schema, Shape};
use crate::store::{Cell, Segment, Store};

pub(super) struct Reader<'t, 's> {
    pub text: &'t str,
    pub store: &'s mut Store,
    pub schema: &'static Schema,
    pub options: &'s ReadOptions,
    pub frames: Vec<Frame<'t>>,
    /// The values of the open instances.
    pub slots: Vec<Cell>,
    /// The members of the open values.
    pub items: Vec<Item>,
    /// Room in which a list is put together.
    pub cells: Vec<Cell>,
    pub segment: Segment,
    pub ids: Ids,
    pub late_values: Vec<LateValue>,
    meanings: FxHashMap<&'t str, Meaning>,
    /// Where the current event starts.
    pub offset: usize,
    pub has_root: bool,
    pub outcome: Outcome,
}

/// What there is to say of a document beside its values.
#[derive(Default)]
pub(super) struct Outcome {
    pub problems: Vec<Problem>,
    /// The limit that the document exceeds, in words. Reading stops there.
    pub exceeded_limit: Option<String>,
    /// The first name that the schema lacks, and where it stands.
    pub first_unknown: Option<(String, usize)>,
    pub is_whole: bool,
    pub has_unread: bool,
    pub has_comments: bool,
}

pub(super) struct Frame<'t> {
    pub content: Content<'t>,
    pub ending: Ending,
}

/// When a frame ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// It has an element of its own.
    Alone,
    /// One element opened both it and the frame below, and so ends both.
    WithFrameBelow,
}

pub(super) enum Content<'t> {
    /// An element that holds instances at the top of the document.
    Root,
    /// An element that gives no value. The instances in it are still read.
    Skipped(Skipped),
    Instance(OpenInstance),
    Value(OpenValue<'t>),
}

/// What a skipped element is, which says what to do with the elements in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Skipped {
    /// A reference should be empty, so anything in it is reported.
    Reference,
    /// The element needs no reading. Of the instances in it, only those count that others can refer to.
    Needless,
    /// The schema lacks the element's name. All instances in it count.
    Unknown,
}

#[derive(Clone, Copy)]
pub(super) struct OpenInstance {
    pub index: RecordId,
    pub shape: &'static Shape,
    /// Where its values start among the reader's slots.
    pub first_slot: usize,
}

pub(super) struct OpenValue<'t> {
    pub domain: Domain,
    /// The domain of its innermost members.
    pub leaf: Domain,
    /// Where its members start among the reader's items.
    pub first_item: usize,
    pub target: Target,
    /// How many values it lies in.
    pub nesting: usize,
    pub start: usize,
    pub text: Cow<'t, str>,
    pub position: Option<Cow<'t, str>>,
    pub sizes: Option<Cow<'t, str>>,
    pub extra_bits: usize,
    pub is_nil: bool,
    /// Some of its text could not be read.
    pub is_spoiled: bool,
    /// Its value, if one element inside has given all of that.
    pub whole: Option<Cell>,
}

/// Where a value goes.
#[derive(Clone, Copy)]
pub(super) enum Target {
    /// It is the value of the attribute `root` of `holder`.
    Slot { slot: usize, holder: RecordId, root: AttributeId, is_optional: bool },
    /// Each instance in it refers to `holder` through `root`.
    Inverse { holder: RecordId, root: AttributeId },
    /// It is a member of the value below.
    Member,
    /// It is such a member, with the name of this type.
    Typed(TypeId),
    /// It is a row of the value below.
    Row,
    /// It is all of the value below.
    Whole,
}

/// A member of an open value, with the place that its `pos` gives it.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub cell: Cell,
    pub row: u32,
    pub column: Option<u32>,
}

impl<'t, 's> Reader<'t, 's> {
    pub fn new(text: &'t str, store: &'s mut Store, options: &'s ReadOptions) -> Self {
        Reader {
            text,
            schema: store.schema,
            store,
            options,
            frames: Vec::new(),
            slots: Vec::new(),
            items: Vec::new(),
            cells: Vec::new(),
            segment: Segment::default(),
            ids: Ids::default(),
            late_values: Vec::new(),
            meanings: FxHashMap::default(),
            offset: 0,
            has_root: false,
            outcome: Outcome::default(),
        }
    }

    pub fn meaning(&mut self, name: &'t str) -> Meaning {
        *self.meanings.entry(name).or_insert_with(|| Meaning::of(name, self.schema))
    }

    pub fn push(&mut self, content: Content<'t>, ending: Ending) {
        self.frames.push(Frame { content, ending });
    }

    /// Reports a fault at the current event, in the nearest open instance.
    #[cold]
    pub fn report(&mut self, severity: Severity, kind: FindingKind, message: impl Into<Cow<'static, str>>) {
        let record = self.frames.iter().rev().take(8).find_map(|frame| match frame.content {
            Content::Instance(instance) => Some(instance.index),
            _ => None,
        });
        self.outcome.problems.push(Problem { record, kind, ..Problem::new(self.offset, severity, message) });
    }

    /// Reports text that gives no value, and that a new file would lack.
    #[cold]
    pub fn report_unread(&mut self, message: String) {
        self.outcome.has_unread = true;
        self.report(Severity::Error, FindingKind::Syntax, message);
    }

    pub fn note_unknown(&mut self, name: impl Into<String>) {
        self.outcome.first_unknown.get_or_insert_with(|| (name.into(), self.offset));
    }
}
