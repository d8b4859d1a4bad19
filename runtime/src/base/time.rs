//! The clock and the calendar.

use std::time::{SystemTime, UNIX_EPOCH};

/// Seconds since 1970, or 0 where there is no clock.
pub(crate) fn now() -> i64 {
    let now = if cfg!(target_family = "wasm") { UNIX_EPOCH } else { SystemTime::now() };
    now.duration_since(UNIX_EPOCH).map_or(0, |time| time.as_secs() as i64)
}

/// Seconds since 1970 as `2026-01-05T09:00:00`, in UTC.
pub fn utc_time_stamp(seconds: i64) -> String {
    // Counting from 1 March 0000 puts the leap day at the end of a year.
    let (days, time) = (seconds.div_euclid(86_400) + 719_468, seconds.rem_euclid(86_400));
    let (era, day_of_era) = (days.div_euclid(146_097), days.rem_euclid(146_097));
    let year_of_era = (day_of_era - day_of_era / 1460 + day_of_era / 36_524 - day_of_era / 146_096) / 365;
    let day_of_year = day_of_era - (365 * year_of_era + year_of_era / 4 - year_of_era / 100);
    let from_march = (5 * day_of_year + 2) / 153;
    let (day, month) = (day_of_year - (153 * from_march + 2) / 5 + 1, (from_march + 2) % 12 + 1);
    let year = era * 400 + year_of_era + i64::from(month <= 2);
    format!("{year:04}-{month:02}-{day:02}T{:02}:{:02}:{:02}", time / 3600, time / 60 % 60, time % 60)
}

/// Whether `text` is a date and a time in the extended form of ISO 8601, with any fraction of a second and any zone.
pub(crate) fn is_time_stamp(text: &str) -> bool {
    // In a form, `0` stands for any digit.
    let fits = |text: &str, form: &str| {
        text.len() == form.len()
            && text.bytes().zip(form.bytes()).all(|(it, due)| if due == b'0' { it.is_ascii_digit() } else { it == due })
    };
    let Some((time, rest)) = text.split_at_checked(19).filter(|(time, _)| fits(time, "0000-00-00T00:00:00")) else {
        return false;
    };
    let zone =
        rest.strip_prefix(['.', ',']).map_or(rest, |rest| rest.trim_start_matches(|it: char| it.is_ascii_digit()));
    let ranges = [(5, "01"..="12"), (8, "01"..="31"), (11, "00"..="24"), (14, "00"..="59"), (17, "00"..="60")];
    let is_in_range = ranges.into_iter().all(|(at, range)| range.contains(&&time[at..at + 2]));
    let is_offset = |offset: &str| ["00", "00:00", "0000"].iter().any(|form| fits(offset, form));
    is_in_range && (matches!(zone, "" | "Z") || zone.strip_prefix(['+', '-']).is_some_and(is_offset))
}
