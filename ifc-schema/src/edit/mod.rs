//! Removing, extracting, merging and converting, without breaking a model.
//!
//! These functions must know every entity, so the model's release has to be built in. Each keeps three laws:
//!
//! 1. Nothing vanishes. Each instance and value of an input is in the result, is the same as one that is, or is
//!    reported.
//! 2. The result is checked. If it has errors that the inputs did not have, the edit says so.
//! 3. An edit that fails changes nothing.
//!
//! ```no_run
//! let mut model = ifc_schema::open("house.ifc")?;
//! let storey = model.instances_of("IfcBuildingStorey").next().unwrap();
//! ifc_schema::edit::extract(&model, [storey])?.save("storey.ifc")?;
//!
//! let wall = model.instances_of("IfcWall").next().unwrap().number();
//! ifc_schema::edit::remove(&mut model, [wall])?;
//! # Ok::<(), ifc_schema::Error>(())
//! ```

// The names of the vocabulary, which are spelt as the schemas spell them, also stand in patterns.
#![allow(non_upper_case_globals)]

mod attachments;
mod check;
mod convert;
mod extract;
mod frame;
mod merge;
mod placements;
mod remove;
mod write;

use std::collections::HashSet;

pub use convert::{Gap, GapKind, convert, convert_to};
use express_runtime::{ErrorKind, InstanceId};
pub use extract::{extract, extract_anyway};
pub use merge::{Conflict, Merged, merge, merge_with_report};
pub use remove::{remove, remove_anyway};

use express_runtime::reflect::TypeKind;
use express_support::text::printable;

use crate::relation::HOLDS;
use crate::vocabulary::{IfcGroup, IfcObjectDefinition};
use crate::{AnyModel, Error, Instance, UntypedModel, structure};

/// Refuses a model in the embedded schema, and names the release whose name is most like its FILE_SCHEMA.
fn require_release(model: &UntypedModel) -> Result<(), Error> {
    if !model.schema().is_partial() {
        return Ok(());
    }
    let named = model.header().schemas.join(", ").to_ascii_uppercase();
    let shared = |name: &str| name.chars().zip(named.chars()).take_while(|(one, other)| one == other).count();
    let nearest = AnyModel::RELEASES.iter().rev().max_by_key(|(_, schema)| shared(schema));
    Err(not_built_in(nearest.map_or("", |(feature, _)| feature)))
}

fn not_built_in(release: &str) -> Error {
    let message = format!(
        "this needs the release {release}, which is not built in; get its schema with `expressc fetch {release}`, and \
         build ifc-schema with the feature {release}"
    );
    Error::new(ErrorKind::WrongSchema, message)
}

/// The instances that the caller has chosen. Each must be an object or a type.
fn chosen(
    model: &UntypedModel,
    ids: impl IntoIterator<Item = impl Into<InstanceId>>,
) -> Result<Vec<Instance<'_>>, Error> {
    require_release(model)?;
    let check = |id: InstanceId| match model.try_instance(id)? {
        instance if instance.is_a(IfcObjectDefinition) => Ok(instance),
        other => Err(Error::new(ErrorKind::Mismatch, format!("{other:?} is no product, group, type or other object"))),
    };
    ids.into_iter().map(|id| check(id.into())).collect()
}

/// The objects `tops`, with their parts, openings and contents, at any depth.
fn with_all_below<'m>(tops: &[Instance<'m>]) -> Vec<Instance<'m>> {
    let mut found = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = tops.to_vec();
    while let Some(instance) = pending.pop() {
        if seen.insert(instance) {
            found.push(instance);
            pending.extend(HOLDS.iter().flat_map(|relation| relation.down(instance)));
        }
    }
    found
}

/// An instance as a message names it, such as `#27 IfcWall 'Wall A'`.
fn described(instance: Instance) -> String {
    let name = structure::name(instance).map_or(String::new(), |name| format!(" '{}'", printable(name)));
    format!("{instance:?}{name}")
}

/// Whether the schema gives a group exactly one relationship to its members, as IFC2X3 does.
fn has_one_assignment(group: Instance) -> bool {
    let members = group.entity_info().and_then(|entity| entity.find_attribute(IfcGroup::IsGroupedBy.name));
    members.is_some_and(|it| matches!(it.value_type().kind(), TypeKind::Entity(_)))
}
