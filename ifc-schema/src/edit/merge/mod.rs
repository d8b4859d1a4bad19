//! Joining models into one project.
//!
//! A copy of the other model is first made to fit: it loses its `damage`, and gets the `units` and the `place` of the
//! first. Its instances are then paired with those of the first that stand for them. Last, all that has no counterpart
//! is copied, and the lists that change are set.

mod contexts;
mod copying;
mod damage;
mod differences;
mod fingerprint;
mod georeference;
mod identifiers;
mod likeness;
mod measures;
mod objects;
mod parameters;
mod place;
mod plan;
mod relationships;
mod report;
mod sites;
mod units;

use express_runtime::{Editable, InstanceId};
pub use report::{Conflict, Merged};

use self::plan::{Counterparts, Merger};
use super::check::{Input, all_or_nothing, new_errors};
use super::{placements, require_release};
use crate::vocabulary::IfcProduct;
use crate::{Error, Instance, UntypedModel, read};

/// Adds what `other` has to the project of `model`, in the units and at the place of that.
///
/// Objects with one GlobalId become one, and so do the projects. Other things become one only if they are the same with
/// all that hangs on them. Returns where the models disagree, and last any errors that neither of them had.
/// [`merge_with_report`] also tells what else was done.
///
/// # Errors
/// The release is not built in, the models are of different releases, or there is no exact way to join them: they have
/// values in two currencies, or lie on maps of two reference systems or scales.
pub fn merge(model: &mut impl Editable, other: &UntypedModel) -> Result<Vec<Conflict>, Error> {
    merge_with_report(model, other).map(Merged::into_conflicts)
}

/// Like [`merge`], with all that there is to say of it.
///
/// ```no_run
/// let mut model = ifc_schema::open("architecture.ifc")?;
/// let merged = ifc_schema::edit::merge_with_report(&mut model, &*ifc_schema::open("structure.ifc")?)?;
/// for conflict in merged.conflicts() {
///     println!("{conflict}");
/// }
/// println!("{merged}");
/// # Ok::<(), ifc_schema::Error>(())
/// ```
///
/// # Errors
/// Those of `merge`.
pub fn merge_with_report(model: &mut impl Editable, other: &UntypedModel) -> Result<Merged, Error> {
    let model = model.untyped_mut();
    require_release(model)?;
    require_release(other)?;
    model.require_same_schema(other)?;
    all_or_nothing(model, |model, before| {
        let mut report = Merged::new(model);
        let counterparts = join(model, other, &mut report)?;
        let number_in_result = |number: u64| counterparts.get(&number.into()).map(|id| id.number());
        let placements = placements::that_need_their_product(other).into_iter().filter_map(number_in_result);
        placements::dissolve_unowned(model, placements.collect())?;
        placements::unshare(model, new_on_old_placements(model, before))?;
        identifiers::make_unique(model, before, &mut report)?;
        for name in model.inherit_from(other) {
            report.conflict_of_models(format!("both archives have an attachment {name:?}; the first one's stays"));
        }
        let inputs = [Input::with_same_numbers(before), Input { model: other, number_in_result: &number_in_result }];
        report.finish(model.len().saturating_sub(before.len()), new_errors(model, &inputs));
        Ok(report)
    })
}

/// The copied products whose placement is the same as one of the first model, and so has become one with it.
fn new_on_old_placements(model: &UntypedModel, first: &UntypedModel) -> Vec<InstanceId> {
    let is_old = |instance: Instance| first.instance(instance.number()).is_some();
    let has_old_placement =
        |&product: &Instance| read::target(product, IfcProduct::ObjectPlacement).is_some_and(is_old);
    model.instances_of(IfcProduct).filter(|&it| !is_old(it)).filter(has_old_placement).map(InstanceId::from).collect()
}

/// Returns the instance of `model` that stands for each of `other`.
fn join(model: &mut UntypedModel, other: &UntypedModel, report: &mut Merged) -> Result<Counterparts, Error> {
    let mut fitted = other.clone();
    damage::leave_out(&mut fitted, report)?;
    if other.has_guessed_text() && !model.has_guessed_text() {
        let advice = "its bytes are copied, so the result may mix two encodings; name it with `--encoding`";
        report.conflict_of_models(format!("the encoding of the other model's text was guessed; {advice}"));
    }
    let georeferences = [&*model, other].map(georeference::Georeference::of);
    units::unify(model, &mut fitted, report)?;
    place::unify(model, &mut fitted, georeferences, report)?;

    let mut merger = Merger::new(model, &fitted, report);
    merger.pair_objects();
    merger.pair_relationships();
    let plan = merger.finish();
    plan.carry_out(model, &mut fitted)
}
