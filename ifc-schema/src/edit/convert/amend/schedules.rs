//! The times of tasks, which IFC2X3 keeps in relationships.

use crate::edit::convert::conversion::{Conversion, item, reference};
use crate::edit::convert::dates;
use crate::edit::write::typed;
use crate::vocabulary::{IfcDuration, IfcLagTime, IfcRelAssignsTasks, IfcRelSequence, IfcTask, IfcTaskDurationEnum};
use crate::{Error, Value, read};

pub(super) fn add_lag_times(conversion: &mut Conversion) -> Result<(), Error> {
    for sequence in conversion.surviving(IfcRelSequence) {
        let Some(lag) = read::value(sequence, IfcRelSequence::TimeLag).as_f64() else { continue };
        let values = [
            (IfcLagTime::LagValue, typed(IfcDuration, dates::duration(lag * conversion.seconds_per_unit))),
            (IfcLagTime::DurationType, item(IfcTaskDurationEnum::NOTDEFINED)),
        ];
        let lag_time = conversion.add(IfcLagTime, values)?;
        conversion.set(sequence, IfcRelSequence::TimeLag, lag_time)?;
        conversion.gaps.note_changed(sequence, IfcRelSequence::TimeLag, &format!("is now an {IfcLagTime}"));
    }
    Ok(())
}

/// A task has one place for its times, so those of a second schedule stay without a task.
pub(super) fn give_tasks_their_times(conversion: &mut Conversion) -> Result<(), Error> {
    for assignment in conversion.surviving(IfcRelAssignsTasks) {
        let times = read::target(assignment, IfcRelAssignsTasks::TimeForTask);
        let Some(times) = times.filter(|&it| conversion.survivors.mapping(it).is_some()) else { continue };
        let tasks: Vec<_> = read::targets(assignment, IfcRelAssignsTasks::RelatedObjects).collect();
        let is_free = |&task: &_| {
            conversion.later_attribute(task, IfcTask::TaskTime).is_some()
                && conversion.later_value(task, IfcTask::TaskTime) == Value::Unset
        };
        if tasks.is_empty() || !tasks.iter().all(is_free) {
            continue;
        }
        for task in tasks {
            conversion.set(task, IfcTask::TaskTime, reference(times))?;
        }
        conversion.gaps.note_changed(assignment, IfcRelAssignsTasks::TimeForTask, "is now the task's TaskTime");
    }
    Ok(())
}
