//! FORMAT (15.9).

use super::{Operand, Repr};

#[doc(hidden)]
impl Operand<'_> {
    /// Computes FORMAT.
    pub fn formatted(&self, format: impl Into<Self>) -> Self {
        let format = format.into();
        let Some((value, format)) = self.real().get().zip(format.as_str()) else { return Operand::UNSET };
        let exact = if let Repr::Integer(value, _) = self.0 { Some(value) } else { None };
        let text = match format {
            "" => symbolic(value, exact, if exact.is_some() { "7I" } else { "10.1E" }),
            _ if format.contains('#') => Some(picture(value, format)),
            _ => symbolic(value, exact, format),
        };
        text.map_or(Operand::UNSET, Operand::owned_text)
    }
}

/// Formats by `[sign]width[.decimals]I`, `F` or `E` (15.9.1).
fn symbolic(value: f64, exact: Option<i64>, format: &str) -> Option<String> {
    let (layout, kind) = format.split_at_checked(format.len().checked_sub(1)?)?;
    let size = layout.strip_prefix(['+', '-']).unwrap_or(layout);
    let (width, decimals) = size.split_once('.').map_or((size, None), |(width, decimals)| (width, Some(decimals)));
    let number = |digits: &str| if digits.is_empty() { Some(0) } else { digits.parse::<u8>().ok().map(usize::from) };
    let decimals = decimals.map_or(Some(2), number)?;
    let digits = match (kind, exact) {
        ("I", Some(exact)) => exact.unsigned_abs().to_string(),
        ("I", None) => format!("{:.0}", value.abs().round()),
        ("F", _) => format!("{:.decimals$}", value.abs()),
        // With leading zeros, all the digits come after the point.
        ("E", _) if width.starts_with('0') && value != 0.0 => {
            let text = format!("{:.1$E}", value.abs(), decimals.checked_sub(1)?);
            let (mantissa, exponent) = text.split_once('E')?;
            format!("0.{}E{:+03}", mantissa.replace('.', ""), exponent.parse::<i32>().ok()? + 1)
        }
        ("E", _) => {
            let text = format!("{:.decimals$E}", value.abs());
            let (mantissa, exponent) = text.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
        _ => return None,
    };
    let sign = if value < 0.0 {
        "-"
    } else if layout.starts_with('+') && value > 0.0 {
        "+"
    } else {
        " "
    };
    let padding = number(width)?.saturating_sub(sign.len() + digits.len());
    Some(if width.starts_with('0') {
        format!("{sign}{}{digits}", "0".repeat(padding))
    } else {
        format!("{}{sign}{digits}", " ".repeat(padding))
    })
}

/// Formats by a picture, in which `#` stands for a digit. Of `.` and `,`, the last is the decimal mark (15.9.2).
fn picture(value: f64, format: &str) -> String {
    // A separator that comes twice parts groups of digits.
    let is_mark = |&at: &usize| !format[..at].contains(&format[at..=at]);
    let mark = format.rfind(['.', ',']).filter(is_mark).unwrap_or(format.len());
    let decimals = format[mark..].matches('#').count().min(255);
    let text = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let sign = |symbol| match symbol {
        '+' | '-' if value < 0.0 => '-',
        '(' | ')' | '-' if value >= 0.0 => ' ',
        other => other,
    };
    let (mut whole, mut fraction) = (whole.chars().rev().peekable(), fraction.chars());
    let place = |symbol| match symbol {
        '#' => whole.next().unwrap_or(' '),
        '.' | ',' if whole.peek().is_none() => ' ',
        other => sign(other),
    };
    let mut left: Vec<char> = format[..mark].chars().rev().map(place).collect();
    left.extend(whole);
    if value < 0.0 && !format.contains(['+', '-', '(']) {
        match left.iter().position(|&it| it == ' ') {
            Some(free) => left[free] = '-',
            None => left.push('-'),
        }
    }
    let right =
        format[mark..].chars().map(|symbol| if symbol == '#' { fraction.next().unwrap_or('0') } else { sign(symbol) });
    left.into_iter().rev().chain(right).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats() {
        for (value, format, expected) in [
            (10.0, "10.3E", " 1.000E+01"),
            (-123.456, "8.2F", " -123.46"),
            (123.456, "08.2E", " 0.12E+03"),
            (0.0, "+3I", "  0"),
            (1.5, "#,##", "1,50"),
            (32.777, "6I", "    33"),
            (10.0, "##.##", "10.00"),
            (7123.456, "###,###.##", "  7,123.46"),
            (7123.456, "###.###,##", "  7.123,46"),
            (-10.0, "(###)", "( 10)"),
            (-10.0, "####", " -10"),
        ] {
            assert_eq!(Operand::from(value).formatted(format).as_str(), Some(expected), "{format}");
        }
    }
}
