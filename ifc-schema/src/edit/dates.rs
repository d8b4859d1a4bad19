//! The dates and times that are entities in IFC2X3, and text in ISO 8601 from IFC4 on.

use crate::vocabulary::{
    Attribute, IfcAheadOrBehind, IfcCalendarDate, IfcCoordinatedUniversalTimeOffset, IfcDateAndTime, IfcLocalTime,
};
use crate::{Instance, read};

/// The text for a date or a time. It is `None` for any other instance, and for one that lacks a required part.
pub(super) fn as_text(instance: Instance) -> Option<String> {
    if instance.is_a(IfcCalendarDate) {
        date(instance)
    } else if instance.is_a(IfcLocalTime) {
        time(instance)
    } else if instance.is_a(IfcDateAndTime) {
        let day = read::target(instance, IfcDateAndTime::DateComponent).filter(|it| it.is_a(IfcCalendarDate))?;
        let clock = read::target(instance, IfcDateAndTime::TimeComponent).filter(|it| it.is_a(IfcLocalTime))?;
        Some(format!("{}T{}", date(day)?, time(clock)?))
    } else {
        None
    }
}

fn date(date: Instance) -> Option<String> {
    let year = number(date, IfcCalendarDate::YearComponent)?;
    let month = number(date, IfcCalendarDate::MonthComponent)?;
    let day = number(date, IfcCalendarDate::DayComponent)?;
    Some(format!("{year:04}-{month:02}-{day:02}"))
}

fn time(time: Instance) -> Option<String> {
    let hour = number(time, IfcLocalTime::HourComponent)?;
    let minute = number(time, IfcLocalTime::MinuteComponent).unwrap_or(0.0);
    let second = number(time, IfcLocalTime::SecondComponent).unwrap_or(0.0);
    // A width would count the digits of a fraction too.
    let pad = if second < 10.0 { "0" } else { "" };
    let offset = offset_from_utc(time).unwrap_or_default();
    Some(format!("{hour:02}:{minute:02}:{pad}{second}{offset}"))
}

fn offset_from_utc(time: Instance) -> Option<String> {
    let zone = read::target(time, IfcLocalTime::Zone)?;
    let sense = read::item(zone, IfcCoordinatedUniversalTimeOffset::Sense)?;
    let sign = if sense == IfcAheadOrBehind::BEHIND { -1.0 } else { 1.0 };
    let daylight_saving = number(time, IfcLocalTime::DaylightSavingOffset).unwrap_or(0.0);
    let hours = sign * number(zone, IfcCoordinatedUniversalTimeOffset::HourOffset)? + daylight_saving;
    let minutes = number(zone, IfcCoordinatedUniversalTimeOffset::MinuteOffset).unwrap_or(0.0);
    Some(format!("{hours:+03}:{minutes:02}"))
}

fn number(instance: Instance, attribute: Attribute) -> Option<f64> {
    read::value(instance, attribute).as_f64()
}
