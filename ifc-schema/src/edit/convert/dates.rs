//! Dates, times and durations, which are entities and numbers in IFC2X3, and text in ISO 8601 from IFC4 on.

use std::fmt;

use crate::edit::write::tidy;
use crate::vocabulary::{
    Attribute, IfcAheadOrBehind, IfcCalendarDate, IfcCoordinatedUniversalTimeOffset, IfcDate, IfcDateAndTime,
    IfcDateTime, IfcLocalTime, IfcTime,
};
use crate::{Instance, read};

/// A date or a time, with its parts as text.
pub(super) enum Moment {
    Date(String),
    Time(String),
    DateAndTime(String, String),
}

impl Moment {
    /// It is `None` for an instance of any other entity, and for one that lacks a required part.
    pub fn of(instance: Instance) -> Option<Moment> {
        if instance.is_a(IfcCalendarDate) {
            date(instance).map(Moment::Date)
        } else if instance.is_a(IfcLocalTime) {
            time(instance).map(Moment::Time)
        } else if instance.is_a(IfcDateAndTime) {
            let day = read::target(instance, IfcDateAndTime::DateComponent).filter(|it| it.is_a(IfcCalendarDate))?;
            let clock = read::target(instance, IfcDateAndTime::TimeComponent).filter(|it| it.is_a(IfcLocalTime))?;
            Some(Moment::DateAndTime(date(day)?, time(clock)?))
        } else {
            None
        }
    }

    /// The type that later releases have for it.
    pub fn type_name(&self) -> &'static str {
        match self {
            Moment::Date(_) => IfcDate,
            Moment::Time(_) => IfcTime,
            Moment::DateAndTime(..) => IfcDateTime,
        }
    }
}

impl fmt::Display for Moment {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Moment::Date(text) | Moment::Time(text) => formatter.write_str(text),
            Moment::DateAndTime(date, time) => write!(formatter, "{date}T{time}"),
        }
    }
}

/// A duration in hours, minutes and seconds. It has no days, since a day of work is not one of 24 hours.
pub(super) fn duration(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let all = tidy(seconds.abs());
    let parts = [((all / 3600.0).floor(), 'H'), ((all % 3600.0 / 60.0).floor(), 'M'), (all % 60.0, 'S')];
    let shown = parts.into_iter().filter(|&(count, unit)| count != 0.0 || (all == 0.0 && unit == 'S'));
    shown.fold(format!("{sign}PT"), |text, (count, unit)| format!("{text}{}{unit}", (count * 1e6).round() / 1e6))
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
    let hours = number(zone, IfcCoordinatedUniversalTimeOffset::HourOffset)?;
    let minutes = number(zone, IfcCoordinatedUniversalTimeOffset::MinuteOffset).unwrap_or(0.0);
    let ahead = sign * (hours * 60.0 + minutes) + daylight_saving * 60.0;
    let (sign, size) = (if ahead < 0.0 { '-' } else { '+' }, ahead.abs());
    Some(format!("{sign}{:02}:{:02}", (size / 60.0).floor(), size % 60.0))
}

fn number(instance: Instance, attribute: Attribute) -> Option<f64> {
    read::value(instance, attribute).as_f64()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_duration_has_only_the_parts_that_it_needs() {
        let texts = [0.0, 90.5, 28_800.0, -90_060.0].map(super::duration);
        assert_eq!(texts, ["PT0S", "PT1M30.5S", "PT8H", "-PT25H1M"]);
    }
}
