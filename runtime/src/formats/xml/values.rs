//! The value of an element, from its text or from its members.

use std::borrow::Cow;

use super::join::Link;
use super::plan::{fixed_size, leaf, levels};
use super::reader::{Frame, Reader};
use super::tags::Given;
use crate::base::{AttributeId, Damage, FindingKind, RecordId, Severity};
use crate::schema::tables::{Bound, Domain, TypeId};
use crate::store::{Arena, Cell, Kind};

/// Where a value goes.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Slot {
        slot: usize,
        holder: RecordId,
        root: AttributeId,
        is_optional: bool,
    },
    /// Each instance in it refers to `holder` through `root`.
    Inverse {
        holder: RecordId,
        root: AttributeId,
    },
    /// Into the value below.
    Member,
    Typed(TypeId),
    Row,
    /// It is all of the value below.
    Whole,
}

#[derive(Clone, Copy)]
pub(super) struct Item {
    cell: Cell,
    /// What `pos` says.
    place: (u32, Option<u32>),
}

pub(super) struct ValueFrame<'t> {
    pub domain: Domain,
    pub leaf: Domain,
    /// Where its members start among the reader's.
    pub first: usize,
    target: Target,
    /// How many values it lies in.
    nesting: usize,
    start: usize,
    text: Cow<'t, str>,
    position: Option<Cow<'t, str>>,
    sizes: Option<Cow<'t, str>>,
    extra_bits: usize,
    is_nil: bool,
    is_spoiled: bool,
    whole: Option<Cell>,
}

impl<'t> Reader<'t, '_> {
    fn value_frame(&mut self) -> Option<&mut ValueFrame<'t>> {
        if let Some((Frame::Value(frame), _)) = self.frames.last_mut() { Some(frame) } else { None }
    }

    pub fn open_value(&mut self, domain: Domain, target: Target, given: &Given<'t>) {
        let nesting = self.value_frame().map_or(0, |outer| outer.nesting + 1);
        if nesting > self.options.max_nesting + 2 {
            self.fault = Some(format!(
                "values are nested more than {} levels deep, which is the limit",
                self.options.max_nesting
            ));
        }
        let frame = ValueFrame {
            domain,
            leaf: leaf(self.schema, domain),
            first: self.items.len(),
            target,
            nesting,
            start: self.offset,
            text: Cow::Borrowed(""),
            position: given.position.clone(),
            sizes: given.sizes.clone(),
            extra_bits: given.extra_bits,
            is_nil: given.is_nil,
            is_spoiled: false,
            whole: None,
        };
        self.frames.push((Frame::Value(frame), false));
    }

    /// Line ends become LF, but for those that a reference gave.
    #[inline]
    pub fn add_text(&mut self, text: Cow<'t, str>, is_exact: bool) {
        let count = self.items.len();
        let Some(frame) = self.value_frame().filter(|frame| frame.first == count) else { return };
        let text =
            if is_exact || !text.contains('\r') { text } else { text.replace("\r\n", "\n").replace('\r', "\n").into() };
        if frame.text.is_empty() { frame.text = text } else { frame.text.to_mut().push_str(&text) }
    }

    pub fn spoil_text(&mut self) {
        self.value_frame().into_iter().for_each(|frame| frame.is_spoiled = true);
    }

    /// Outside a value, an instance stands for itself alone.
    #[inline]
    pub fn add_member(&mut self, cell: Cell, position: Option<&str>) {
        let Some(first) = self.value_frame().map(|frame| frame.first) else { return };
        let mut indices = position.unwrap_or("").split_ascii_whitespace().filter_map(|it| it.parse().ok());
        let before = || self.items[first..].last().map_or(0, |it| it.place.0);
        let place = (indices.next().unwrap_or_else(before), indices.next());
        self.items.push(Item { cell, place });
    }

    pub fn close_value(&mut self, frame: ValueFrame<'t>) {
        if let Target::Inverse { holder, root } = frame.target {
            let link = |it: Item| Link {
                user: it.cell,
                root,
                value: Cell::new(Kind::Reference(holder)),
                is_inverse: true,
                offset: frame.start,
            };
            return self.links.extend(self.items.drain(frame.first..).map(link));
        }
        let has_members = self.items.len() > frame.first;
        let is_optional = matches!(frame.target, Target::Slot { is_optional: true, .. });
        let mut cell = match frame.whole {
            Some(whole) => whole,
            None if has_members => self.members_value(&frame),
            None if frame.is_nil => Cell::UNSET,
            None if matches!(frame.target, Target::Row) && frame.text.trim_ascii().is_empty() => Cell::EMPTY_LIST,
            None => {
                let value = if frame.is_spoiled {
                    Err(Damage::NotAValue)
                } else {
                    self.text_value(&frame.text, frame.domain, is_optional, frame.extra_bits)
                };
                value.unwrap_or_else(|damage| {
                    let contents = self.text.as_bytes()[frame.start..self.offset].iter().position(|&it| it == b'>');
                    self.segment.invalid(contents.map_or(self.offset, |at| frame.start + at + 1)..self.offset, damage)
                })
            }
        };
        self.items.truncate(frame.first);
        match frame.target {
            Target::Slot { slot, .. } if self.slots[slot] == Cell::UNSET => return self.slots[slot] = cell,
            Target::Slot { holder, root, .. } => {
                let user = Cell::new(Kind::Reference(holder));
                return self.links.push(Link { user, root, value: cell, is_inverse: false, offset: frame.start });
            }
            Target::Whole => return self.value_frame().into_iter().for_each(|outer| outer.whole = Some(cell)),
            Target::Typed(id) => cell = self.segment.typed(Cell::from_size(id.into()), cell),
            _ => {}
        }
        self.add_member(cell, frame.position.as_deref());
    }

    fn members_value(&mut self, frame: &ValueFrame) -> Cell {
        let (items, depth) = (&mut self.items[frame.first..], levels(self.schema, frame.domain).count());
        if let ([only], 0, false) = (&*items, depth, matches!(frame.target, Target::Row)) {
            return only.cell;
        }
        if !items.is_sorted_by_key(|it| it.place) {
            items.sort_by_key(|it| it.place);
        }
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        let has_rows = depth == 2 && items.iter().all(|it| it.place.1.is_some());
        if has_rows {
            let rows = items.chunk_by(|one, other| one.place.0 == other.place.0);
            cells.extend(rows.map(|row| self.segment.list(&row.iter().map(|it| it.cell).collect::<Vec<_>>())));
        } else {
            cells.extend(items.iter().map(|it| it.cell));
        }
        let is_flat = depth > 1 && !cells.iter().any(|it| matches!(it.kind(), Kind::List(..)));
        let list = if is_flat {
            self.shaped(&mut cells, frame.domain, frame.sizes.as_deref())
        } else {
            self.segment.list(&cells)
        };
        self.cells = cells;
        list
    }

    /// Cuts the innermost members of an aggregate into its levels, by the sizes that the file or the schema gives.
    pub fn shaped(&mut self, cells: &mut Vec<Cell>, domain: Domain, sizes: Option<&str>) -> Cell {
        let schema = self.schema;
        for level in (1..levels(schema, domain).count()).rev() {
            let Some(aggregate) = levels(schema, domain).nth(level) else { continue };
            let given =
                sizes.and_then(|it| it.split_ascii_whitespace().nth(level)?.parse().ok()).filter(|&size| size > 0);
            let size = given.or(fixed_size(aggregate)).unwrap_or_else(|| {
                let most = if let Bound::Fixed(most) = aggregate.high {
                    usize::try_from(most).unwrap_or(1)
                } else {
                    usize::MAX
                };
                if cells.len() > 1 {
                    self.report(
                        Severity::Warning,
                        FindingKind::Syntax,
                        "the file does not say where the rows of a list of lists end".to_owned(),
                    );
                }
                most.max(1)
            });
            *cells = cells.chunks(size).map(|row| self.segment.list(row)).collect();
        }
        self.segment.list(cells)
    }
}
