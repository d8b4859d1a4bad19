//! The value of an element, from its text or from its members.

use std::borrow::Cow;

use super::join::{Cause, LateValue};
use super::layout::{fixed_size, leaf, levels};
use super::reader::{Content, Ending, Frame, Item, OpenValue, Reader, Target};
use super::tags::Tag;
use crate::base::{Damage, FindingKind, Severity, abridged};
use crate::schema::tables::{Aggregate, Bound, Domain};
use crate::store::{Arena, Cell, Kind};

impl<'t> Reader<'t, '_> {
    /// The value that the current element is in, if it is directly in one.
    fn current_value(&mut self) -> Option<&mut OpenValue<'t>> {
        if let Some(Frame { content: Content::Value(value), .. }) = self.frames.last_mut() { Some(value) } else { None }
    }

    pub fn open_value(&mut self, domain: Domain, target: Target, tag: &Tag<'t>, ending: Ending) {
        let nesting = self.current_value().map_or(0, |outer| outer.nesting + 1);
        let limit = self.options.max_nesting;
        // The elements for the attribute and for its innermost members are no lists.
        if nesting > limit + 2 {
            self.outcome.exceeded_limit =
                Some(format!("values are nested more than {limit} levels deep, which is the limit"));
        }
        let value = OpenValue {
            domain,
            leaf: leaf(self.schema, domain),
            first_item: self.items.len(),
            target,
            nesting,
            start: self.offset,
            text: Cow::Borrowed(""),
            position: tag.position.clone(),
            sizes: tag.sizes.clone(),
            extra_bits: tag.extra_bits,
            is_nil: tag.is_nil,
            is_spoiled: false,
            whole: None,
        };
        self.push(Content::Value(value), ending);
    }

    /// Adds text as the file has it, in which every line end becomes LF.
    #[inline]
    pub fn add_text(&mut self, text: Cow<'t, str>) {
        if self.current_value().is_some() && text.contains('\r') {
            self.add_exact_text(text.replace("\r\n", "\n").replace('\r', "\n").into());
        } else {
            self.add_exact_text(text);
        }
    }

    /// Adds text to the current value, unless that has members.
    #[inline]
    pub fn add_exact_text(&mut self, text: Cow<'t, str>) {
        let count = self.items.len();
        let Some(value) = self.current_value().filter(|value| value.first_item == count) else {
            return self.require_blank(&text);
        };
        if value.text.is_empty() {
            value.text = text;
        } else {
            value.text.to_mut().push_str(&text);
        }
    }

    /// Reports text that stands among elements, unless those are skipped anyway.
    #[inline]
    fn require_blank(&mut self, text: &str) {
        let is_blank = text.bytes().all(|byte| byte <= b' ');
        if !is_blank && !matches!(self.frames.last(), Some(Frame { content: Content::Skipped(_), .. })) {
            self.report_unread(format!("the text `{}` is no value, and is not read", abridged(text.trim(), 40)));
        }
    }

    /// Takes a reference to an entity that the document declares. It is never expanded, since it could be of any size.
    pub fn skip_entity(&mut self, name: &str) {
        let count = self.items.len();
        match self.current_value().filter(|value| value.first_item == count) {
            Some(value) => value.is_spoiled = true,
            None => {
                let name = abridged(name, 40);
                self.report_unread(format!("`&{name};` is not expanded, so what it stands for is not read"));
            }
        }
    }

    pub fn spoil_text(&mut self) {
        if let Some(value) = self.current_value() {
            value.is_spoiled = true;
        }
    }

    /// Adds a member to the current value. Outside a value, an instance stands for itself alone.
    #[inline]
    pub fn add_member(&mut self, cell: Cell, position: Option<&str>) {
        let Some(first) = self.current_value().map(|value| value.first_item) else { return };
        let mut indices = position.unwrap_or("").split_ascii_whitespace().filter_map(|index| index.parse().ok());
        let row_before = || self.items[first..].last().map_or(0, |item| item.row);
        let row = indices.next().unwrap_or_else(row_before);
        self.items.push(Item { cell, row, column: indices.next() });
    }

    pub fn close_value(&mut self, value: &OpenValue<'t>) {
        let offset = value.start;
        if self.items.len() > value.first_item || value.whole.is_some() || value.is_nil {
            self.require_blank(&value.text);
            if value.is_spoiled {
                self.report_unread("an entity is not expanded, so what it stands for is not read".to_owned());
            }
        }
        if self.items.len() > value.first_item && value.whole.is_some() {
            self.report_unread("members stand beside a whole value, and are not read".to_owned());
        }
        if let Target::Inverse { holder, root } = value.target {
            let holder = Cell::new(Kind::Reference(holder));
            for Item { cell: owner, .. } in self.items.drain(value.first_item..) {
                self.late_values.push(LateValue { owner, root, value: holder, cause: Cause::Inverse, offset });
            }
            return;
        }
        let cell = self.cell_of(value);
        self.items.truncate(value.first_item);
        match value.target {
            Target::Slot { slot, .. } if self.slots[slot] == Cell::UNSET => self.slots[slot] = cell,
            Target::Slot { holder, root, .. } => {
                let owner = Cell::new(Kind::Reference(holder));
                self.late_values.push(LateValue { owner, root, value: cell, cause: Cause::Repeat, offset });
            }
            Target::Whole => {
                if let Some(outer) = self.current_value()
                    && outer.whole.replace(cell).is_some()
                {
                    self.report_unread("a value is given twice, and the first is not read".to_owned());
                }
            }
            Target::Typed(id) => {
                let typed = self.segment.typed(Cell::from_size(id.into()), cell);
                self.add_member(typed, value.position.as_deref());
            }
            Target::Member | Target::Row | Target::Inverse { .. } => self.add_member(cell, value.position.as_deref()),
        }
    }

    fn cell_of(&mut self, value: &OpenValue<'t>) -> Cell {
        let is_optional = matches!(value.target, Target::Slot { is_optional: true, .. });
        let from_text = match value.whole {
            Some(whole) => return whole,
            None if self.items.len() > value.first_item => return self.cell_of_members(value),
            None if value.is_nil => return Cell::UNSET,
            None if matches!(value.target, Target::Row) && value.text.trim_ascii().is_empty() => {
                return Cell::EMPTY_LIST;
            }
            None if value.is_spoiled => Err(Damage::NotAValue),
            None => self.text_value(&value.text, value.domain, is_optional, value.extra_bits),
        };
        from_text.unwrap_or_else(|damage| {
            let end_of_tag = self.text.as_bytes()[value.start..self.offset].iter().position(|&byte| byte == b'>');
            let contents = end_of_tag.map_or(self.offset, |at| value.start + at + 1);
            self.segment.invalid(contents..self.offset, damage)
        })
    }

    fn cell_of_members(&mut self, value: &OpenValue) -> Cell {
        let items = &mut self.items[value.first_item..];
        let depth = levels(self.schema, value.domain).count();
        if let [only] = items
            && depth == 0
            && !matches!(value.target, Target::Row)
        {
            return only.cell;
        }
        items.sort_by_key(|item| (item.row, item.column));
        let mut cells = std::mem::take(&mut self.cells);
        cells.clear();
        let has_rows = depth == 2 && items.iter().all(|item| item.column.is_some());
        if has_rows {
            for row in items.chunk_by(|one, other| one.row == other.row) {
                cells.push(self.segment.list(&Vec::from_iter(row.iter().map(|item| item.cell))));
            }
        } else {
            cells.extend(items.iter().map(|item| item.cell));
        }
        let is_flat = depth > 1 && cells.iter().all(|cell| cell.as_list().is_none());
        let list = if is_flat {
            self.cut_into_levels(&mut cells, value.domain, value.sizes.as_deref())
        } else {
            self.segment.list(&cells)
        };
        self.cells = cells;
        list
    }

    /// Cuts the innermost members of an aggregate into its levels, by the sizes that the file or the schema gives.
    pub fn cut_into_levels(&mut self, cells: &mut Vec<Cell>, domain: Domain, sizes: Option<&str>) -> Cell {
        let schema = self.schema;
        for level in (1..levels(schema, domain).count()).rev() {
            let Some(aggregate) = levels(schema, domain).nth(level) else { continue };
            let stated = sizes.and_then(|sizes| sizes.split_ascii_whitespace().nth(level)?.parse().ok());
            let known = stated.filter(|&size| size > 0).or(fixed_size(aggregate));
            if known.is_none() && cells.len() > 1 {
                let message = "the file does not say where the rows of a list of lists end";
                self.report(Severity::Warning, FindingKind::Syntax, message);
            }
            let size = known.unwrap_or_else(|| greatest_size(aggregate));
            *cells = cells.chunks(size).map(|row| self.segment.list(row)).collect();
        }
        self.segment.list(cells)
    }
}

fn greatest_size(aggregate: &Aggregate) -> usize {
    match aggregate.high {
        Bound::Fixed(most) => usize::try_from(most).unwrap_or(1).max(1),
        Bound::Open | Bound::Computed(_) => usize::MAX,
    }
}
