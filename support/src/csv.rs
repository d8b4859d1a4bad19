//! Tables as CSV that a spreadsheet shows as text.

use csv_core::{QuoteStyle, WriterBuilder};

/// Writes a line of headings, and a line for each row.
///
/// Every cell is quoted, which keeps it whole where the spreadsheet splits at semicolons.
pub fn table(columns: &[&str], rows: &[Vec<String>]) -> String {
    let mut text = line(columns.iter().copied());
    for row in rows {
        text += &line(row.iter().map(String::as_str));
    }
    text
}

/// This uses the core of the `csv` crate, since the whole would add serde to the cold build of every user.
fn line<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    let cells: Vec<_> = cells.map(as_text).collect();
    // At worst each byte is a quote, which is doubled. A cell adds two quotes and a separator.
    let mut bytes = vec![0; cells.iter().map(|cell| 2 * cell.len() + 3).sum::<usize>() + 3];
    let mut writer = WriterBuilder::new().quote_style(QuoteStyle::Always).build();
    let mut length = 0;
    for (position, cell) in cells.iter().enumerate() {
        if position > 0 {
            length += writer.delimiter(&mut bytes[length..]).1;
        }
        length += writer.field(cell.as_bytes(), &mut bytes[length..]).2;
    }
    length += writer.terminator(&mut bytes[length..]).1;
    String::from_utf8_lossy(&bytes[..length]).into_owned()
}

/// CSV has no way to mark a cell as text, so what a spreadsheet would take for a formula gets an apostrophe in front.
fn as_text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
    let text: String = cell.chars().map(visible).collect();
    if is_formula { format!("'{text}") } else { text }
}

/// A control character becomes its picture, such as `␊`.
fn visible(character: char) -> char {
    const FIRST_PICTURE: u32 = 0x2400;
    match character {
        '\0'..' ' => char::from_u32(FIRST_PICTURE + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

#[test]
fn every_cell_is_quoted_and_none_is_a_formula() {
    let rows = [vec!["say \"a\"".to_owned(), String::new()], vec!["=1\n".to_owned(), "-1.5".to_owned()]];
    assert_eq!(table(&["a", "b"], &rows), "\"a\",\"b\"\n\"say \"\"a\"\"\",\"\"\n\"'=1␊\",\"-1.5\"\n");
}
