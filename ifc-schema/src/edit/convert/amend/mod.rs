//! What later releases say in another way than by a value of the same name.

mod geometry;
mod kinds;
mod namesakes;
mod resources;
mod schedules;
mod sets;

pub(super) use sets::is_predefined_set;

use super::conversion::Conversion;
use crate::Error;
use crate::vocabulary::spelling;

pub(super) fn all(conversion: &mut Conversion) -> Result<(), Error> {
    let [was_old, is_old] =
        [conversion.earlier, &conversion.later].map(|it| spelling::is_before_ifc4(it.schema().name()));
    let crosses_into_ifc4 = was_old && !is_old;
    if crosses_into_ifc4 {
        sets::fill_predefined(conversion)?;
        sets::apply_overrides(conversion)?;
        schedules::add_lag_times(conversion)?;
        schedules::give_tasks_their_times(conversion)?;
        resources::turn_references(conversion)?;
        resources::date_changes(conversion)?;
        resources::fix_supports(conversion)?;
        geometry::add_knots(conversion)?;
        geometry::flatten_norths(conversion)?;
        geometry::relabel_representations(conversion)?;
        geometry::put_items_on_layers(conversion)?;
        kinds::set_implied(conversion)?;
        kinds::label_user_defined(conversion)?;
    }
    kinds::keep_lost_items(conversion)?;
    geometry::tie_placements_to_grids(conversion)?;
    // This comes last, since it removes instances that the others would look for.
    if crosses_into_ifc4 { namesakes::join(conversion) } else { Ok(()) }
}
