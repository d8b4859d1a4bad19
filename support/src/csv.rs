//! Tables as CSV that a spreadsheet shows as text.

use csv::{QuoteStyle, WriterBuilder};

/// Writes a line of headings, and a line for each row.
///
/// Every cell is quoted, which keeps it whole where the spreadsheet splits at semicolons.
pub fn table(columns: &[&str], rows: &[Vec<String>]) -> String {
    const INFALLIBLE: &str = "a vector takes every write";
    let mut writer = WriterBuilder::new().quote_style(QuoteStyle::Always).flexible(true).from_writer(Vec::new());
    writer.write_record(columns.iter().map(|heading| as_text(heading))).expect(INFALLIBLE);
    for row in rows {
        writer.write_record(row.iter().map(|cell| as_text(cell))).expect(INFALLIBLE);
    }
    String::from_utf8(writer.into_inner().expect(INFALLIBLE)).expect("every cell is UTF-8")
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
