//! The elements of a document, on a stack of frames, so that depth costs no call stack.
//!
//! Names match without regard to prefix and case, and every form of an attribute is taken, as real writers need.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::envelope::{holds_instances, is_preamble};
use super::join::{Link, Names};
use super::plan::{leaf, plain};
use super::tags::{Given, Meaning, local};
use super::values::{Item, Target, ValueFrame};
use crate::base::{FindingKind, Logical, Problem, RecordId, Severity, ShapeId, abridged};
use crate::formats::ReadOptions;
use crate::schema::tables::{Domain, EntityId, item_of};
use crate::schema::{Member, Part, Schema, Shape, Source};
use crate::store::{Arena, Cell, Kind, MAX_SEGMENT_CELLS, Record, Segment, Store};

/// How deep elements may nest.
const MAX_DEPTH: usize = 1_000_000;
/// A cell can address 255 segments, and each is closed at this size.
const SEGMENT_CELLS: usize = MAX_SEGMENT_CELLS / 8;

pub(super) enum Frame<'t> {
    Envelope,
    /// What is passed over, but for the instances in it: all of them, or only those that others can refer to.
    Passed {
        takes_all: bool,
        is_told: bool,
    },
    Instance {
        index: RecordId,
        shape: &'static Shape,
        first: usize,
    },
    Value(ValueFrame<'t>),
}

pub(super) struct Reader<'t, 's> {
    pub text: &'t str,
    pub store: &'s mut Store,
    pub schema: &'static Schema,
    pub options: &'s ReadOptions,
    /// Each with whether it ends together with the one below, since one element opened both.
    pub frames: Vec<(Frame<'t>, bool)>,
    /// The values of the open instances.
    pub slots: Vec<Cell>,
    /// The members of the open values.
    pub items: Vec<Item>,
    pub cells: Vec<Cell>,
    pub segment: Segment,
    pub names: Names,
    pub links: Vec<Link>,
    pub meanings: FxHashMap<&'t str, Meaning>,
    /// Where the current event starts.
    pub offset: usize,
    pub fault: Option<String>,
    /// The first name that the schema lacks.
    pub unplaced: Option<(usize, String)>,
    pub is_whole: bool,
    pub has_unread: bool,
    pub has_comments: bool,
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
            names: Names::default(),
            links: Vec::new(),
            meanings: FxHashMap::default(),
            offset: 0,
            fault: None,
            unplaced: None,
            is_whole: false,
            has_unread: false,
            has_comments: false,
        }
    }

    /// Fails only where a limit is passed.
    pub fn run(&mut self) -> Result<(), (usize, String)> {
        let body = self.text.trim_start_matches('\u{FEFF}');
        let (mut parser, mark, mut given) =
            (quick_xml::Reader::from_str(body), self.text.len() - body.len(), Given::default());
        parser.config_mut().allow_dangling_amp = true;
        let (advance, mut told) = (self.options.progress.start(self.text.len()), 0);
        while self.fault.is_none() {
            self.offset = mark + parser.buffer_position() as usize;
            match parser.read_event() {
                Ok(Event::Start(start)) => self.open(&start, &mut given),
                Ok(Event::Empty(start)) => {
                    self.open(&start, &mut given);
                    self.close();
                }
                Ok(Event::End(_)) => self.close(),
                Ok(Event::Text(text)) => self.add_text(text.into_inner(), false),
                Ok(Event::CData(text)) => self.add_text(text.into_inner(), false),
                Ok(Event::GeneralRef(name)) => match quick_xml::escape::unescape(&format!("&{};", &*name)) {
                    Ok(text) => self.add_text(text.into_owned().into(), true),
                    Err(_) => self.spoil_text(),
                },
                Ok(Event::Comment(_)) => self.has_comments = true,
                Ok(Event::Eof) if self.frames.is_empty() => {
                    self.is_whole = true;
                    break;
                }
                Ok(Event::Eof) => {
                    self.stop("the file ends inside an element, so it may be cut short".to_owned());
                    break;
                }
                Err(error) => {
                    self.stop(format!("the XML is malformed, and is read no further: {error}"));
                    break;
                }
                Ok(Event::Decl(_) | Event::PI(_) | Event::DocType(_)) => {}
            }
            if self.offset - told > 1 << 20 {
                advance(self.offset - std::mem::replace(&mut told, self.offset));
            }
        }
        advance(self.text.len() - told);
        self.fault.take().map_or(Ok(()), |reason| Err((self.offset, reason)))
    }

    fn stop(&mut self, message: String) {
        self.offset = self.offset.min(self.text.len() - 1);
        let (offset, kind) = (self.offset, FindingKind::Syntax);
        self.store.problems.push(Problem {
            offset,
            record: None,
            severity: Severity::Error,
            kind,
            message: message.into(),
        });
        self.spoil_text();
        while !self.frames.is_empty() {
            self.close();
        }
    }

    #[cold]
    pub fn report(&mut self, severity: Severity, kind: FindingKind, message: String) {
        let instance =
            |(frame, _): &(Frame, bool)| if let Frame::Instance { index, .. } = frame { Some(*index) } else { None };
        let record = self.frames.iter().rev().take(8).find_map(instance);
        self.store.problems.push(Problem { offset: self.offset, record, severity, kind, message: message.into() });
    }

    #[cold]
    fn report_unknown(&mut self, name: &str, owner: &str) {
        let severity = if self.store.is_sibling { Severity::Warning } else { Severity::Error };
        let name = abridged(name, 80);
        self.report(severity, FindingKind::Attribute, format!("`{name}` is no attribute of {owner}, and is not read"));
        self.unplaced.get_or_insert_with(|| (self.offset, format!("{owner}.{name}")));
        self.has_unread = true;
    }

    fn open(&mut self, start: &BytesStart, given: &mut Given<'t>) {
        // The event borrows for less time than the text lives.
        let tag = &self.text[self.offset + 1..][..start.len()];
        let name = &tag[..start.name().into_inner().len()];
        self.gather(tag, name.len(), given);
        let (name, depth) = (local(name), self.frames.len());
        match self.frames.last() {
            _ if depth >= MAX_DEPTH => {
                self.fault = Some(format!("elements are nested more than {MAX_DEPTH} levels deep, which is the limit"))
            }
            None => self.frames.push((Frame::Envelope, false)),
            Some((Frame::Envelope, _)) => match self.meaning(name) {
                Meaning::Entity(id) => self.instance(Some(id), name, given, false),
                _ if holds_instances(name) => self.frames.push((Frame::Envelope, false)),
                _ if is_preamble(name) => self.pass(false, true, false),
                _ => self.instance(None, name, given, false),
            },
            Some(&(Frame::Passed { takes_all, is_told }, _)) => {
                if !is_told {
                    self.report(
                        Severity::Warning,
                        FindingKind::Syntax,
                        "a reference has contents, which are not read".to_owned(),
                    );
                    self.frames[depth - 1].0 = Frame::Passed { takes_all, is_told: true };
                    self.has_unread = true;
                }
                let entity = self.entity_of(name, given);
                match entity.filter(|_| given.reference.is_none() && (takes_all || given.id.is_some())) {
                    Some(id) => self.instance(Some(id), name, given, false),
                    None => self.pass(takes_all, true, false),
                }
            }
            Some(&(Frame::Instance { index, shape, first }, _)) => {
                self.attribute_element(index, shape, first, name, given)
            }
            Some((Frame::Value(_), _)) => self.member_element(name, given),
        }
    }

    fn pass(&mut self, takes_all: bool, is_told: bool, is_joined: bool) {
        self.frames.push((Frame::Passed { takes_all, is_told }, is_joined));
    }

    fn entity_of(&mut self, name: &'t str, given: &Given<'t>) -> Option<EntityId> {
        if let Meaning::Entity(id) = self.meaning(name) { Some(id) } else { self.stated_entity(given) }
    }

    fn stated_entity(&mut self, given: &Given<'t>) -> Option<EntityId> {
        let Some(Cow::Borrowed(ty)) = given.ty else { return None };
        if let Meaning::Entity(id) = self.meaning(local(ty)) { Some(id) } else { None }
    }

    #[inline]
    fn member(&self, shape: &'static Shape, name: &str) -> Option<&'static Member> {
        shape.members.iter().rev().find(|it| it.name == name).or_else(|| shape.member_named(self.schema, name))
    }

    /// Opens an instance, or takes a reference to one. Without an entity, it is kept under `name` with no values.
    fn instance(&mut self, entity: Option<EntityId>, name: &str, given: &Given<'t>, is_joined: bool) {
        if let Some(id) = &given.reference {
            let number = self.names.number_for(id.trim().trim_start_matches('#'), self.offset);
            self.add_member(Cell::new(Kind::Number(number)), given.position.as_deref());
            return self.pass(false, false, is_joined);
        } else if given.is_nil && given.id.is_none() && given.others.is_empty() {
            self.add_member(Cell::UNSET, given.position.as_deref());
            return self.pass(false, false, is_joined);
        }
        let (index, entity) = (RecordId(self.store.records.len() as u32), self.stated_entity(given).or(entity));
        let number = given.id.as_ref().map_or(0, |id| self.names.number_for(id.trim(), self.offset));
        let shape = entity.map(ShapeId).or_else(|| {
            (self.unplaced, self.has_unread) =
                (self.unplaced.take().or_else(|| Some((self.offset, abridged(name, 80).into()))), true);
            let keyword: String =
                name.chars().map(|it| if it.is_ascii_alphanumeric() { it.to_ascii_uppercase() } else { '_' }).collect();
            self.store.intern_shape(false, vec![Part { keyword: keyword.into(), count: 0 }])
        });
        let Some(shape) = shape.filter(|_| index.0 < i32::MAX as u32) else {
            return self.fault =
                Some("the file has more instances, or kinds of them, than a model can hold".to_owned());
        };
        self.store.records.push(Record { number, values: Cell::EMPTY_LIST, start: self.offset, shape, flags: 0 });
        self.add_member(Cell::new(Kind::Reference(index)), given.position.as_deref());
        let Some(shape) = entity.map(|id| self.schema.shape(id)) else { return self.pass(true, true, is_joined) };
        let first = self.slots.len();
        self.slots.resize(first + shape.slots.len(), Cell::UNSET);
        self.frames.push((Frame::Instance { index, shape, first }, is_joined));
        for attribute in &given.others {
            let name = local(attribute.key.into_inner());
            let Some(member) = self.member(shape, name) else {
                self.report_unknown(name, &shape.name);
                continue;
            };
            if let (Some(position), Source::Stored) = (member.position, member.source) {
                let domain = self.schema.attribute(member.root).domain;
                let text = attribute.normalized_value(XmlVersion::Implicit1_0).ok();
                self.slots[first + position] = self.attribute_value(text, &attribute.value, domain, member.optional);
            }
        }
    }

    fn attribute_element(
        &mut self,
        index: RecordId,
        shape: &'static Shape,
        first: usize,
        name: &'t str,
        given: &Given<'t>,
    ) {
        let Some(member) = self.member(shape, name) else {
            self.report_unknown(name, &shape.name);
            let entity = self.entity_of(name, given).filter(|_| given.reference.is_none());
            self.pass(true, true, false);
            return entity.into_iter().for_each(|id| self.instance(Some(id), name, given, true));
        };
        let target = match (member.source, member.position) {
            (Source::Stored, Some(position)) => {
                Target::Slot { slot: first + position, holder: index, root: member.root, is_optional: member.optional }
            }
            (Source::Inverse { attribute, .. }, _) => Target::Inverse { holder: index, root: attribute },
            _ => return self.pass(false, true, false),
        };
        let domain = self.schema.attribute(member.root).domain;
        self.open_value(domain, target, given);
        if given.reference.is_none() && given.ty.is_none() && given.id.is_none() && given.others.is_empty() {
            return;
        }
        let declared =
            if let Domain::Entity(id) = plain(self.schema, leaf(self.schema, domain)) { Some(id) } else { None };
        let stated = given.ty.as_ref().and_then(|ty| if let Cow::Borrowed(ty) = ty { Some(local(ty)) } else { None });
        match stated.map(|ty| (ty, self.meaning(ty))) {
            _ if given.reference.is_some() => self.instance(None, name, given, true),
            Some((_, Meaning::Entity(id))) => self.instance(Some(id), name, given, true),
            Some((ty, Meaning::Other)) if declared.is_some() => self.instance(None, ty, given, true),
            Some((_, Meaning::Type(id)))
                if self.schema.select(domain).is_some() && self.schema.select(Domain::Type(id)).is_none() =>
            {
                self.open_value(Domain::Type(id), Target::Typed(id), given);
                self.frames.last_mut().into_iter().for_each(|(_, is_joined)| *is_joined = true);
            }
            None if declared.is_some() && (!given.others.is_empty() || self.schema.aggregate(domain).is_none()) => {
                self.instance(declared, name, given, true)
            }
            _ => {}
        }
    }

    fn member_element(&mut self, name: &'t str, given: &mut Given<'t>) {
        let Some((Frame::Value(frame), _)) = self.frames.last() else { return };
        let (schema, domain, is_first) = (self.schema, frame.domain, frame.first == self.items.len());
        let expected = plain(schema, frame.leaf);
        let takes_any = matches!(expected, Domain::Generic) || schema.select(expected).is_some();
        match (self.meaning(name), expected) {
            (Meaning::Entity(id), _) if !matches!(expected, Domain::Entity(it) if !schema.shape(id).is_a(it) && self.member(schema.shape(it), name).is_some()) => {
                self.instance(Some(id), name, given, false)
            }
            // The element of the attribute was itself the instance, with nothing to show it.
            (_, Domain::Entity(id)) if is_first && self.member(schema.shape(id), name).is_some() => {
                self.instance(Some(id), name, &Given::default(), true);
                if let Some(&(Frame::Instance { index, shape, first }, _)) = self.frames.last() {
                    self.attribute_element(index, shape, first, name, given);
                }
            }
            (Meaning::Type(id), _) if takes_any && schema.select(Domain::Type(id)).is_some() => {
                self.open_value(Domain::Type(id), Target::Member, given)
            }
            (Meaning::Type(id), _) if takes_any => self.open_value(Domain::Type(id), Target::Typed(id), given),
            (Meaning::Simple(simple), _) if takes_any => self.open_value(simple, Target::Member, given),
            (Meaning::Type(id), _) if schema.aggregate(Domain::Type(id)).is_some() => {
                let target =
                    if schema.base(Domain::Type(id)) == schema.base(domain) { Target::Whole } else { Target::Member };
                self.open_value(Domain::Type(id), target, given)
            }
            (Meaning::Type(_) | Meaning::Simple(_), _) => self.open_value(expected, Target::Member, given),
            (Meaning::Row, _) => self.open_value(schema.element(domain), Target::Row, given),
            (Meaning::Any, _) => self.open_value(Domain::Generic, Target::Whole, given),
            _ if takes_any && given.id.is_none() && given.reference.is_none() && name.ends_with("-wrapper") => {
                self.unplaced.get_or_insert_with(|| (self.offset, abridged(name, 80).into()));
                self.open_value(Domain::Generic, Target::Member, given);
                self.spoil_text();
            }
            _ => self.instance(None, name, given, false),
        }
    }

    fn close(&mut self) {
        while let Some((frame, is_joined)) = self.frames.pop() {
            match frame {
                Frame::Instance { index, shape, first } => self.close_instance(index, shape, first),
                Frame::Value(frame) => self.close_value(frame),
                Frame::Envelope | Frame::Passed { .. } => {}
            }
            if !is_joined {
                break;
            }
        }
    }

    fn close_instance(&mut self, index: RecordId, shape: &Shape, first: usize) {
        for member in &shape.members {
            let Some(slot) = member.position.map(|position| &mut self.slots[first + position]) else { continue };
            match member.source {
                Source::Derived(_) => *slot = Cell::DERIVED,
                // Some writers say UNKNOWN by saying nothing.
                _ if *slot == Cell::UNSET && !member.optional && self.schema.base(member.domain) == Domain::Logical => {
                    *slot = Cell::new(Kind::Item(item_of(Logical::Unknown)))
                }
                _ => {}
            }
        }
        let is_there = |&at: &usize| self.slots[first + at] != Cell::UNSET || !self.store.lacks(shape, at);
        let count = (0..shape.slots.len()).rfind(is_there).map_or(0, |last| last + 1);
        let values = self.segment.list(&self.slots[first..first + count]);
        self.slots.truncate(first);
        self.store.put(index, Record { values, ..self.store.record(index) });
        if self.segment.cells.len() >= MAX_SEGMENT_CELLS || self.segment.id > 250 {
            self.fault = Some("the file has more values than a model can hold".to_owned());
        } else if self.segment.cells.len() > SEGMENT_CELLS {
            let next = Segment::new(self.segment.id + 1);
            self.store.segments.push(std::mem::replace(&mut self.segment, next));
        }
    }
}
