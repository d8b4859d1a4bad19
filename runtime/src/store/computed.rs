//! Keeps the values of derived attributes in the model, so that views can borrow them like stored ones.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::arena::Loose;
use super::{Arena, Cell, Instance, Kind, MAX_SHAPES, Record, UntypedModel};
use crate::Operand;
use crate::eval::{Halt, Repr, Scope};
use crate::schema::tables::{AttributeId, Domain};
use crate::schema::{Member, Shape, ShapeKind, Source};

/// Constructed instances count down from the highest index, and their shapes from the highest id.
#[derive(Default)]
pub(super) struct Computed {
    records: boxcar::Vec<Record>,
    shapes: boxcar::Vec<&'static Shape>,
    values: Mutex<FxHashMap<(u32, AttributeId), Cell>>,
}

/// How deep a derived value may nest. Only one that refers to itself comes near it.
const MAX_DEPTH: usize = 256;

impl Computed {
    #[cold]
    pub fn record(&self, index: u32) -> Record {
        self.records[(u32::MAX - index) as usize]
    }

    #[cold]
    pub fn shape(&self, id: u32) -> &'static Shape {
        self.shapes[MAX_SHAPES - 1 - id as usize]
    }

    /// An edit can change any derived value.
    pub fn clear(&mut self, loose: &mut Loose) {
        if self.values.get_mut().is_ok_and(|values| values.is_empty()) {
            return;
        }
        let Computed { records, values, .. } = std::mem::take(self);
        let values = values.into_inner().unwrap_or_else(PoisonError::into_inner).into_values();
        values.chain(records.into_iter().map(|record| record.values)).for_each(|cell| loose.release(cell, true));
    }
}

impl UntypedModel {
    pub(super) fn derive(&self, instance: Instance, member: &Member) -> Result<Cell, Halt> {
        let values = || self.computed.values.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&cell) = values().get(&(instance.index, member.root)) {
            return Ok(cell);
        }
        let value = Scope::enter().run(|| instance.operand_of(member))?;
        let cell = self.keep(&value, member.domain, 0)?;
        Ok(*values().entry((instance.index, member.root)).or_insert(cell))
    }

    fn keep(&self, value: &Operand, domain: Domain, depth: usize) -> Result<Cell, Halt> {
        let mut arena = &self.loose;
        let in_select = self.schema.select(domain).is_some();
        let tag = value.tag().filter(|_| in_select);
        let domain = tag.map_or(domain, Domain::Type);
        let cell = match &value.0 {
            _ if depth > MAX_DEPTH => return Err(Halt::Depth),
            Repr::Unset => Cell::UNSET,
            Repr::Logical(value, _) => Cell::new(Kind::Item(*value as u32)),
            Repr::Integer(value, _) => arena.integer(*value),
            Repr::Real(value, _) => Cell::new(Kind::Real(*value)),
            Repr::Item(_, item, _) => Cell::new(Kind::Item(*item)),
            Repr::Text(..) | Repr::OwnedText(..) => arena.text(value.as_str().unwrap_or("")),
            Repr::Binary(digits, _) => Cell::new(Kind::Binary(arena.add_string((**digits).into()))),
            Repr::Instance(_, index) => Cell::new(Kind::Reference(*index)),
            Repr::Built(built) => {
                let keep = |(position, value)| match built.shape.member_at(position) {
                    Some(member) if matches!(member.source, Source::Stored) => {
                        self.keep(value, member.domain, depth + 1)
                    }
                    _ => Ok(Cell::DERIVED),
                };
                let values = built.values.borrow().iter().enumerate().map(keep).collect::<Result<Vec<_>, _>>()?;
                let record = Record {
                    number: 0,
                    values: arena.list(&values),
                    start: 0,
                    shape: self.keep_shape(built.shape),
                    flags: Record::INSERTED,
                };
                Cell::new(Kind::Reference(u32::MAX - self.computed.records.push(record) as u32))
            }
            Repr::Stored { .. } | Repr::Aggregate(..) | Repr::Empty(_) => {
                let element = self.schema.element(domain);
                arena.list(
                    &value.elements().map(|it| self.keep(&it, element, depth + 1)).collect::<Result<Vec<_>, _>>()?,
                )
            }
        };
        Ok(tag.map_or(cell, |tag| arena.typed(Cell::from_size(tag.into()), cell)))
    }

    fn keep_shape(&self, shape: &'static Shape) -> u32 {
        if let ShapeKind::Simple(entity) = shape.kind {
            return entity;
        }
        let shapes = &self.computed.shapes;
        let known = shapes.iter().find(|(_, other)| std::ptr::eq(**other, shape)).map(|(position, _)| position);
        (MAX_SHAPES - 1 - known.unwrap_or_else(|| shapes.push(shape))) as u32
    }
}
