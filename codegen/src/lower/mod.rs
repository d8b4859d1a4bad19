//! Every decision that emitting needs: what to emit, under which names and numbers. Emitting then cannot fail.

mod accessors;
mod admission;
mod calls;
mod describe;
mod identifier;
pub(crate) mod optimize;
mod options;
pub(crate) mod rust_types;
mod selection;
mod siblings;
mod typing;
mod user_code;
mod variables;

use std::ops::Deref;

pub(crate) use accessors::{Accessor, Reading};
use admission::Admission;
pub(crate) use calls::{Calls, Routine};
pub(crate) use describe::Detail;
use express_parser::ir::*;
use options::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use selection::Selection;
pub(crate) use siblings::{Sibling, Translation};
use typing::Inspected;
pub(crate) use variables::{
    Variables, assigned_in, assigns_to_attribute, in_order_of_need, named_by, named_in, needed_by,
};

use crate::concepts::Concept;
use crate::docs::Docs;
use crate::error::Error;
use crate::names::Names;
use crate::settings::Settings;

/// The runtime keeps a defined type's number in 16 bits, and needs a few values for itself.
const MAX_TYPES: usize = 65_000;
/// A record keeps its shape's number in 20 bits, and complex instances need some.
const MAX_ENTITIES: usize = 250_000;

/// All that is decided about one schema's bindings before any code is written. It derefs to the checked program.
pub(crate) struct Plan<'a> {
    pub settings: &'a Settings,
    pub unit: &'a Unit<'a>,
    pub options: Options,
    pub calls: Calls,
    pub inspected: Inspected,
    pub selection: Selection,
    pub admission: Admission,
    /// The other schemas whose declarations the bindings know.
    pub siblings: Vec<Sibling>,
    pub names: Names,
    /// The Rust names of all functions and procedures, which no local variable may hide.
    pub function_names: FxHashSet<String>,
    pub docs: Docs<'a>,
    /// Whether any code calls LOBOUND or HIBOUND. Nothing else can see the bounds of a list, set or bag.
    asks_for_bounds: bool,
    /// The places of entities and types in the runtime's tables.
    numbers: FxHashMap<Item, u32>,
    /// The places of attributes in the runtime's table.
    attribute_numbers: FxHashMap<AttributeId, u32>,
}

impl Deref for Plan<'_> {
    type Target = Program;
    fn deref(&self) -> &Program {
        self.unit.program
    }
}

impl<'a> Plan<'a> {
    pub fn new(
        settings: &'a Settings,
        unit: &'a Unit<'a>,
        concepts: &[Concept],
        siblings: Vec<Sibling>,
    ) -> Result<Self, Error> {
        if unit.types().count() > MAX_TYPES || unit.entities().count() > MAX_ENTITIES {
            return Err(Error::new(format!(
                "`{}` has more than {MAX_TYPES} types or {MAX_ENTITIES} entities",
                unit.schema_name()
            )));
        }
        let options = Options::new(settings, unit)?;
        let calls = Calls::new(unit);
        let selection = Selection::new(settings, unit, &calls, options.only.as_deref(), concepts);
        let entity_numbers = unit.entities().map(Item::Entity).zip(0..);
        let type_numbers = unit.types().map(Item::Type).zip(0..);
        let numbers = entity_numbers.chain(type_numbers).collect();
        let attribute_numbers = unit.entities().flat_map(|id| &unit.program[id].attributes).copied().zip(0..).collect();
        let names = Names::new(unit);
        let algorithms = unit.items.iter().filter(|item| matches!(item, Item::Algorithm(_)));
        let function_names = algorithms.map(|&item| names.of_value(item).to_owned()).collect();
        Ok(Plan {
            settings,
            unit,
            options,
            calls,
            inspected: Inspected::new(unit),
            admission: Admission::new(unit, &selection),
            selection,
            siblings,
            names,
            function_names,
            docs: Docs::new(settings, unit)?,
            asks_for_bounds: asks_for_bounds(unit),
            numbers,
            attribute_numbers,
        })
    }

    pub fn optimizes(&self) -> bool {
        !self.settings.is_plain
    }

    /// Whether a value can have the type: it is built in, or the schema imports it.
    pub fn has_type(&self, ty: Type) -> bool {
        self.named_in(ty).is_none_or(|item| self.numbers.contains_key(&item))
    }

    pub fn may_hold_instance(&self, ty: Type) -> bool {
        match self.base(ty) {
            Type::Entity(_) | Type::Generic | Type::GenericEntity => true,
            Type::Aggregate(id) => self.may_hold_instance(self[id].element),
            other => self.select(other).is_some(),
        }
    }

    pub fn has_computed_bounds(&self, ty: Type) -> bool {
        self.bounds_in(ty).into_iter().any(|id| self[id].is_computed())
    }

    /// The declared bounds of a list, set or bag, if any code could tell whether a value has them.
    pub fn visible_bounds(&self, aggregate: Aggregate) -> Option<(BoundId, BoundId)> {
        if self.asks_for_bounds && aggregate.kind != AggregateKind::Array { aggregate.bounds } else { None }
    }

    /// The place of an entity or type in its table, or `None` if the schema does not import it.
    pub fn number(&self, item: Item) -> Option<u32> {
        self.numbers.get(&item).copied()
    }

    pub fn entity_number(&self, id: EntityId) -> u32 {
        self.numbers[&Item::Entity(id)]
    }

    pub fn type_number(&self, id: TypeId) -> u32 {
        self.numbers[&Item::Type(id)]
    }

    pub fn attribute_number(&self, id: AttributeId) -> u32 {
        self.attribute_numbers[&id]
    }

    pub fn has_attribute(&self, id: AttributeId) -> bool {
        self.attribute_numbers.contains_key(&id)
    }
}

fn asks_for_bounds(unit: &Unit) -> bool {
    let mut asks = false;
    for &item in &unit.items {
        unit.program.walk(item, &mut |expr| {
            asks |= matches!(expr.kind, ExprKind::BuiltIn(BuiltIn::LowBound | BuiltIn::HighBound, _));
        });
    }
    asks
}
