//! What each element of a document opens: an instance, an attribute, or a member of a value.
//!
//! Names match without regard to prefix and case, and every form of an attribute is taken, as real writers need.

use quick_xml::XmlVersion;
use quick_xml::events::attributes::Attribute;
use quick_xml::events::{BytesStart, Event};

use super::layout::{leaf, plain};
use super::preamble::{holds_instances, is_preamble};
use super::reader::{Content, Ending, Frame, OpenInstance, Reader, Skipped, Target};
use super::tags::{Meaning, Tag, local};
use crate::base::{FindingKind, Logical, Problem, RecordId, Severity, ShapeId, abridged};
use crate::schema::tables::{Domain, EntityId, item_of};
use crate::schema::{Member, Shape, ShapeKey, Source};
use crate::store::{Arena, Cell, Kind, MAX_SEGMENT_CELLS, Segment, StoredRecord};

/// How deep elements may nest.
const MAX_DEPTH: usize = 1_000_000;
/// A cell can address 255 segments, and each is closed at this size.
const SEGMENT_CELLS: usize = MAX_SEGMENT_CELLS / 8;
/// Progress is reported after so many bytes.
const PROGRESS_STEP: usize = 1 << 20;

impl<'t> Reader<'t, '_> {
    /// Reads to the end of the document, to XML that is malformed, or to where a limit is exceeded.
    pub fn run(&mut self) {
        let body = self.text.trim_start_matches('\u{FEFF}');
        let body_start = self.text.len() - body.len();
        let mut parser = quick_xml::Reader::from_str(body);
        parser.config_mut().allow_dangling_amp = true;
        let advance = self.options.progress.start(self.text.len());
        let mut reported = 0;
        let mut tag = Tag::default();
        while self.outcome.exceeded_limit.is_none() {
            self.offset = body_start + parser.buffer_position() as usize;
            match parser.read_event() {
                Ok(Event::Start(start)) => self.open(&start, &mut tag),
                Ok(Event::Empty(start)) => {
                    self.open(&start, &mut tag);
                    self.close();
                }
                Ok(Event::End(_)) => self.close(),
                Ok(Event::Text(text)) => self.add_text(text.into_inner()),
                Ok(Event::CData(text)) => self.add_text(text.into_inner()),
                Ok(Event::GeneralRef(name)) => match quick_xml::escape::unescape(&format!("&{};", &*name)) {
                    Ok(text) => self.add_exact_text(text.into_owned().into()),
                    Err(_) => self.skip_entity(&name),
                },
                Ok(Event::Comment(_)) => self.outcome.has_comments = true,
                Ok(Event::Eof) if self.frames.is_empty() => {
                    self.outcome.is_whole = true;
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
            if self.offset - reported > PROGRESS_STEP {
                advance(self.offset - reported);
                reported = self.offset;
            }
        }
        advance(self.text.len() - reported);
    }

    /// Ends all open elements, which keep what has been read of them.
    fn stop(&mut self, message: String) {
        self.offset = self.offset.min(self.text.len() - 1);
        self.outcome.problems.push(Problem::new(self.offset, Severity::Error, message));
        self.spoil_text();
        while !self.frames.is_empty() {
            self.close();
        }
    }

    #[cold]
    fn report_unknown_attribute(&mut self, name: &str, owner: &str) {
        let severity = if self.store.edition.is_sibling { Severity::Warning } else { Severity::Error };
        let name = abridged(name, 80);
        self.report(severity, FindingKind::Attribute, format!("`{name}` is no attribute of {owner}, and is not read"));
        self.note_unknown(format!("{owner}.{name}"));
        self.outcome.has_unread = true;
    }

    #[cold]
    fn report_contents_of_reference(&mut self) {
        self.report(Severity::Warning, FindingKind::Syntax, "a reference has contents, which are not read");
        self.outcome.has_unread = true;
    }

    fn open(&mut self, start: &BytesStart, tag: &mut Tag<'t>) {
        // The event borrows for less time than the text lives.
        let text = &self.text[self.offset + 1..][..start.len()];
        let name_length = start.name().into_inner().len();
        tag.read(text, name_length);
        for _ in 0..tag.malformed {
            self.outcome.has_unread = true;
            self.report(
                Severity::Error,
                FindingKind::Syntax,
                "an XML attribute is malformed or repeated, and is not read",
            );
        }
        if self.frames.len() >= MAX_DEPTH {
            let limit = format!("elements are nested more than {MAX_DEPTH} levels deep, which is the limit");
            self.outcome.exceeded_limit = Some(limit);
            return;
        }
        let name = local(&text[..name_length]);
        match self.frames.last().map(|frame| &frame.content) {
            None => self.open_root(),
            Some(Content::Root) => self.open_at_top(name, tag),
            Some(&Content::Skipped(skipped)) => self.open_in_skipped(skipped, name, tag),
            Some(&Content::Instance(instance)) => self.open_attribute(instance, name, tag),
            Some(Content::Value(_)) => self.open_member(name, tag),
        }
    }

    fn open_root(&mut self) {
        if std::mem::replace(&mut self.has_root, true) {
            self.report(Severity::Error, FindingKind::Syntax, "the document has a second root, which is read too");
        }
        self.push(Content::Root, Ending::Alone);
    }

    fn open_at_top(&mut self, name: &'t str, tag: &Tag<'t>) {
        match self.meaning(name) {
            Meaning::Entity(id) => self.open_instance(Some(id), name, tag, Ending::Alone),
            _ if holds_instances(name) => self.push(Content::Root, Ending::Alone),
            _ if is_preamble(name) => self.push(Content::Skipped(Skipped::Needless), Ending::Alone),
            _ => self.open_instance(None, name, tag, Ending::Alone),
        }
    }

    fn open_in_skipped(&mut self, mut skipped: Skipped, name: &'t str, tag: &Tag<'t>) {
        if skipped == Skipped::Reference {
            self.report_contents_of_reference();
            // One warning is enough for all the contents.
            skipped = Skipped::Needless;
            let top = self.frames.len() - 1;
            self.frames[top].content = Content::Skipped(skipped);
        }
        let counts = tag.reference.is_none() && (skipped == Skipped::Unknown || tag.id.is_some());
        match self.entity_of(name, tag) {
            Some(entity) if counts => self.open_instance(Some(entity), name, tag, Ending::Alone),
            _ => self.push(Content::Skipped(skipped), Ending::Alone),
        }
    }

    fn entity_of(&mut self, name: &'t str, tag: &Tag<'t>) -> Option<EntityId> {
        self.entity_named(name).or_else(|| self.entity_named(tag.type_name()?))
    }

    fn entity_named(&mut self, name: &'t str) -> Option<EntityId> {
        if let Meaning::Entity(id) = self.meaning(name) { Some(id) } else { None }
    }

    #[inline]
    fn member(&self, shape: &'static Shape, name: &str) -> Option<&'static Member> {
        shape.members.iter().rev().find(|it| it.name == name).or_else(|| shape.member_named(self.schema, name))
    }

    fn has_attribute(&self, entity: EntityId, name: &str) -> bool {
        self.member(self.schema.shape(entity), name).is_some()
    }

    /// Opens an instance, or takes a reference to one. Without an entity, it is kept under `name` with no values.
    fn open_instance(&mut self, entity: Option<EntityId>, name: &str, tag: &Tag<'t>, ending: Ending) {
        let entity = tag.type_name().and_then(|name| self.entity_named(name)).or(entity);
        if let Some(reference) = self.reference_in(tag) {
            let is_value = |it: &Attribute| entity.is_some_and(|id| self.has_attribute(id, it.key.into_inner()));
            let has_values = tag.others.iter().any(is_value);
            if has_values {
                self.report_contents_of_reference();
            }
            self.add_member(reference, tag.position.as_deref());
            self.push(Content::Skipped(if has_values { Skipped::Needless } else { Skipped::Reference }), ending);
            return;
        }
        let number = tag.id.as_ref().map_or(0, |id| self.ids.number_for(id.trim(), self.offset));
        let index = RecordId(self.store.records.len() as u32);
        let shape = entity.map(ShapeId).or_else(|| self.unknown_shape(name));
        let Some(shape) = shape.filter(|_| index.0 < i32::MAX as u32) else {
            let limit = "the file has more instances, or kinds of them, than a model can hold";
            self.outcome.exceeded_limit = Some(limit.to_owned());
            return;
        };
        self.store.records.push(StoredRecord { number, values: Cell::EMPTY_LIST, start: self.offset, shape, flags: 0 });
        self.add_member(Cell::new(Kind::Reference(index)), tag.position.as_deref());
        let Some(entity) = entity else {
            self.push(Content::Skipped(Skipped::Unknown), ending);
            return;
        };
        let instance = OpenInstance { index, shape: self.schema.shape(entity), first_slot: self.slots.len() };
        self.slots.resize(instance.first_slot + instance.shape.slots.len(), Cell::UNSET);
        self.push(Content::Instance(instance), ending);
        self.read_xml_attributes(instance, tag);
    }

    /// The value of an element that only refers to an instance, or says that there is none.
    fn reference_in(&mut self, tag: &Tag<'t>) -> Option<Cell> {
        match &tag.reference {
            Some(id) => {
                Some(Cell::new(Kind::Number(self.ids.number_for(id.trim().trim_start_matches('#'), self.offset))))
            }
            None => (tag.is_nil && tag.id.is_none() && tag.others.is_empty()).then_some(Cell::UNSET),
        }
    }

    #[cold]
    fn unknown_shape(&mut self, name: &str) -> Option<ShapeId> {
        self.note_unknown(abridged(name, 80));
        self.outcome.has_unread = true;
        let for_keyword = |it: char| if it.is_ascii_alphanumeric() { it.to_ascii_uppercase() } else { '_' };
        self.store.intern_shape(ShapeKey::Named(name.chars().map(for_keyword).collect()))
    }

    fn read_xml_attributes(&mut self, instance: OpenInstance, tag: &Tag<'t>) {
        let is_own = |it: &&Attribute| instance.shape.members.iter().any(|member| member.name == it.key.into_inner());
        for attribute in tag.others.iter().chain(tag.doubtful.iter().filter(is_own)) {
            let name = local(attribute.key.into_inner());
            let Some(member) = self.member(instance.shape, name) else {
                self.report_unknown_attribute(name, &instance.shape.name);
                continue;
            };
            if let (Some(position), Source::Stored) = (member.position, member.source) {
                if self.slots[instance.first_slot + position] != Cell::UNSET {
                    self.report_unread(format!("`{name}` is given a second value, which is not read"));
                    continue;
                }
                let domain = self.schema.attribute(member.root).domain;
                let text = attribute.normalized_value(XmlVersion::Implicit1_0).ok();
                let value = self.attribute_value(text, &attribute.value, domain, member.optional);
                self.slots[instance.first_slot + position] = value;
            }
        }
    }

    /// Opens an element inside an instance.
    fn open_attribute(&mut self, instance: OpenInstance, name: &'t str, tag: &Tag<'t>) {
        let Some(member) = self.member(instance.shape, name) else {
            self.report_unknown_attribute(name, &instance.shape.name);
            self.push(Content::Skipped(Skipped::Unknown), Ending::Alone);
            if let Some(entity) = self.entity_of(name, tag).filter(|_| tag.reference.is_none()) {
                self.open_instance(Some(entity), name, tag, Ending::WithFrameBelow);
            }
            return;
        };
        let holder = instance.index;
        let target = match (member.source, member.position) {
            (Source::Stored, Some(position)) => {
                let slot = instance.first_slot + position;
                Target::Slot { slot, holder, root: member.root, is_optional: member.optional }
            }
            (Source::Inverse { attribute, .. }, _) => Target::Inverse { holder, root: attribute },
            _ => return self.push(Content::Skipped(Skipped::Needless), Ending::Alone),
        };
        let domain = self.schema.attribute(member.root).domain;
        self.open_value(domain, target, tag, Ending::Alone);
        if tag.reference.is_some() || tag.ty.is_some() || tag.id.is_some() || !tag.others.is_empty() {
            self.open_what_tag_states(domain, name, tag);
        }
    }

    /// The element of an attribute can itself be the instance, the reference or the typed value that it holds.
    fn open_what_tag_states(&mut self, domain: Domain, name: &'t str, tag: &Tag<'t>) {
        let (schema, ending) = (self.schema, Ending::WithFrameBelow);
        let declared = if let Domain::Entity(id) = plain(schema, leaf(schema, domain)) { Some(id) } else { None };
        if tag.reference.is_some() {
            return self.open_instance(declared, name, tag, ending);
        }
        let Some(stated) = tag.type_name() else {
            // An id alone, on the element of an aggregate, is that of the aggregate.
            if declared.is_some() && (!tag.others.is_empty() || schema.aggregate(domain).is_none()) {
                self.open_instance(declared, name, tag, ending);
            }
            return;
        };
        match self.meaning(stated) {
            Meaning::Entity(id) => self.open_instance(Some(id), name, tag, ending),
            Meaning::Other if declared.is_some() => self.open_instance(None, stated, tag, ending),
            Meaning::Type(id) if schema.select(domain).is_some() && schema.select(Domain::Type(id)).is_none() => {
                self.open_value(Domain::Type(id), Target::Typed(id), tag, ending);
            }
            _ => {}
        }
    }

    /// Opens an element inside a value.
    fn open_member(&mut self, name: &'t str, tag: &Tag<'t>) {
        let Some(Frame { content: Content::Value(value), .. }) = self.frames.last() else { return };
        let (schema, domain) = (self.schema, value.domain);
        let is_first = value.first_item == self.items.len();
        let expected = plain(schema, value.leaf);
        let takes_any = expected == Domain::Generic || schema.select(expected).is_some();
        let may_be_unknown_type = takes_any && tag.id.is_none() && tag.reference.is_none();
        let (domain, target) = match (self.meaning(name), expected) {
            (Meaning::Entity(id), _) if !self.names_attribute_instead(id, expected, name) => {
                return self.open_instance(Some(id), name, tag, Ending::Alone);
            }
            (_, Domain::Entity(id)) if is_first && self.has_attribute(id, name) => {
                return self.open_in_unmarked_instance(id, name, tag);
            }
            (Meaning::Type(id), _) if takes_any && schema.select(Domain::Type(id)).is_some() => {
                (Domain::Type(id), Target::Member)
            }
            (Meaning::Type(id), _) if takes_any => (Domain::Type(id), Target::Typed(id)),
            (Meaning::Simple(simple), _) if takes_any => (simple, Target::Member),
            (Meaning::Type(id), _) if schema.aggregate(Domain::Type(id)).is_some() => {
                let is_whole = schema.base(Domain::Type(id)) == schema.base(domain);
                (Domain::Type(id), if is_whole { Target::Whole } else { Target::Member })
            }
            (Meaning::Type(_) | Meaning::Simple(_), _) => (expected, Target::Member),
            (Meaning::Row, _) => (schema.element(domain), Target::Row),
            (Meaning::Any, _) => (Domain::Generic, Target::Whole),
            _ if may_be_unknown_type && name.ends_with("-wrapper") => {
                self.note_unknown(abridged(name, 80));
                self.open_value(Domain::Generic, Target::Member, tag, Ending::Alone);
                return self.spoil_text();
            }
            _ => return self.open_instance(None, name, tag, Ending::Alone),
        };
        self.open_value(domain, target, tag, Ending::Alone);
    }

    /// Whether `name`, which is that of `entity`, means an attribute of the entity that is expected in its place.
    fn names_attribute_instead(&self, entity: EntityId, expected: Domain, name: &str) -> bool {
        let Domain::Entity(expected) = expected else { return false };
        !self.schema.shape(entity).is_a(expected) && self.has_attribute(expected, name)
    }

    /// The element of an attribute was itself the instance, with nothing to show it, and this is its first attribute.
    fn open_in_unmarked_instance(&mut self, entity: EntityId, name: &'t str, tag: &Tag<'t>) {
        self.open_instance(Some(entity), name, &Tag::default(), Ending::WithFrameBelow);
        if let Some(&Frame { content: Content::Instance(instance), .. }) = self.frames.last() {
            self.open_attribute(instance, name, tag);
        }
    }

    fn close(&mut self) {
        while let Some(Frame { content, ending }) = self.frames.pop() {
            match content {
                Content::Instance(instance) => self.close_instance(instance),
                Content::Value(value) => self.close_value(&value),
                Content::Root | Content::Skipped(_) => {}
            }
            if ending == Ending::Alone {
                break;
            }
        }
    }

    fn close_instance(&mut self, OpenInstance { index, shape, first_slot }: OpenInstance) {
        let slots = &mut self.slots[first_slot..];
        for member in &shape.members {
            let Some(position) = member.position else { continue };
            let is_missing = slots[position] == Cell::UNSET && !member.optional;
            if let Source::Derived(_) = member.source {
                slots[position] = Cell::DERIVED;
            } else if is_missing && self.schema.base(member.domain) == Domain::Logical {
                // Some writers say UNKNOWN by saying nothing.
                slots[position] = Cell::new(Kind::Item(item_of(Logical::Unknown)));
            }
        }
        let belongs = |&at: &usize| slots[at] != Cell::UNSET || !self.store.edition.lacks_position(shape, at);
        let count = (0..shape.slots.len()).rfind(belongs).map_or(0, |last| last + 1);
        let values = self.segment.list(&slots[..count]);
        self.slots.truncate(first_slot);
        self.store.put(index, StoredRecord { values, ..self.store.record(index) });
        if self.segment.cells.len() >= MAX_SEGMENT_CELLS || self.segment.id > 250 {
            self.outcome.exceeded_limit = Some("the file has more values than a model can hold".to_owned());
        } else if self.segment.cells.len() > SEGMENT_CELLS {
            let next = Segment::new(self.segment.id + 1);
            self.store.segments.push(std::mem::replace(&mut self.segment, next));
        }
    }
}
