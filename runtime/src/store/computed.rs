//! Keeps the values of derived attributes in the model, so that views can borrow them like stored ones.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::arena::{Loose, OldElements};
use super::record::Packed;
use super::{Cell, MAX_SHAPES, StoredRecord};
use crate::base::{AttributeId, RecordId, ShapeId};
use crate::schema::{Shape, ShapeKind};

/// Constructed instances count down from the highest index, and their shapes from the highest id.
#[derive(Default)]
pub(crate) struct Computed {
    records: boxcar::Vec<Packed>,
    shapes: boxcar::Vec<&'static Shape>,
    values: Mutex<FxHashMap<(RecordId, AttributeId), Cell>>,
    serial: Serial,
}

/// A number that nothing else has had.
struct Serial(u64);

impl Default for Serial {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Serial(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

impl Computed {
    #[cold]
    pub(super) fn record(&self, index: RecordId) -> &Packed {
        &self.records[(u32::MAX - index.0) as usize]
    }

    #[cold]
    pub(super) fn shape(&self, id: ShapeId) -> &'static Shape {
        self.shapes[MAX_SHAPES - 1 - id.index()]
    }

    /// A number that differs from store to store, and changes with each edit.
    #[inline]
    pub fn serial(&self) -> u64 {
        self.serial.0
    }

    pub fn values(&self) -> MutexGuard<'_, FxHashMap<(RecordId, AttributeId), Cell>> {
        self.values.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Adds a constructed instance.
    pub fn add(&self, shape: &'static Shape, values: Cell) -> RecordId {
        let record =
            StoredRecord { number: 0, values, start: 0, shape: self.shape_id(shape), flags: StoredRecord::INSERTED };
        RecordId(u32::MAX - self.records.push(Packed::new(record, 0)) as u32)
    }

    fn shape_id(&self, shape: &'static Shape) -> ShapeId {
        if let ShapeKind::Simple(entity) = shape.kind {
            return ShapeId(entity);
        }
        let known = self.shapes.iter().find(|(_, other)| std::ptr::eq(**other, shape)).map(|(position, _)| position);
        ShapeId((MAX_SHAPES - 1 - known.unwrap_or_else(|| self.shapes.push(shape))) as u32)
    }

    /// Forgets all derived values, since an edit can change any of them.
    pub(super) fn clear(&mut self, loose: &mut Loose) {
        self.serial = Serial::default();
        if self.values.get_mut().is_ok_and(|values| values.is_empty()) {
            return;
        }
        let Computed { records, values, .. } = std::mem::take(self);
        let values = values.into_inner().unwrap_or_else(PoisonError::into_inner).into_values();
        for cell in values.chain(records.into_iter().map(Packed::values)) {
            loose.release(cell, OldElements::Freed);
        }
    }
}
