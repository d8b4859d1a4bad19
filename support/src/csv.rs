//! Tables as CSV that a spreadsheet shows as text.

/// Every cell is quoted, which keeps it whole where the spreadsheet splits at semicolons.
pub fn table(columns: &[&str], rows: &[Vec<String>]) -> String {
    rows.iter().fold(line(columns), |text, row| text + &line(row))
}

fn line(cells: &[impl AsRef<str>]) -> String {
    let quoted = cells.iter().map(|cell| format!("\"{}\"", csv_cell(cell.as_ref()).replace('"', "\"\"")));
    quoted.collect::<Vec<_>>().join(",") + "\n"
}

/// CSV has no way to mark a cell as text, so what a spreadsheet would take for a formula gets an apostrophe in front.
/// A control character becomes its picture, such as `␊`.
fn csv_cell(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
    let visible = |it: char| match it {
        '\0'..' ' => char::from_u32(0x2400 + u32::from(it)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if it.is_control() => char::REPLACEMENT_CHARACTER,
        _ => it,
    };
    is_formula.then_some('\'').into_iter().chain(cell.chars().map(visible)).collect()
}
