//! Tables of text as CSV and xlsx.

use std::io::Write;
use std::path::Path;

use express_support::files::replace_file;
use express_terminal::{Failure, note};
use rust_xlsxwriter::{Format as CellFormat, Workbook};

/// The most characters in a cell of xlsx.
const MAX_CELL_LENGTH: usize = 32_767;
/// The most rows on a sheet of xlsx, below the headings.
const MAX_ROWS: usize = 1_048_575;

pub struct Table<'a> {
    pub name: &'a str,
    pub columns: &'a [&'a str],
    pub rows: &'a [Vec<String>],
}

impl Table<'_> {
    /// Writes the table in the format that the path's extension names.
    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        let bytes = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            // Without the byte order mark, Excel takes the file for one in the system's code page.
            Some(extension) if extension == "csv" => [&b"\xEF\xBB\xBF"[..], &self.to_csv()].concat(),
            Some(extension) if extension == "xlsx" => self.to_xlsx()?,
            _ => return Err(Failure(format!("{}: the name must end in .csv or .xlsx", path.display()))),
        };
        replace_file(path, |mut file| file.write_all(&bytes))
            .map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))
    }

    pub fn to_csv(&self) -> Vec<u8> {
        express_support::csv::table(self.columns, self.rows).into_bytes()
    }

    fn to_xlsx(&self) -> Result<Vec<u8>, Failure> {
        let mut workbook = Workbook::new();
        let text = CellFormat::new().set_num_format("@");
        let bold = CellFormat::new().set_bold();
        // A table without rows still gets a sheet, for its headings.
        let sheets = if self.rows.is_empty() { vec![self.rows] } else { self.rows.chunks(MAX_ROWS).collect() };
        for (order, rows) in sheets.into_iter().enumerate() {
            let name = if order == 0 { self.name.to_owned() } else { format!("{} {}", self.name, order + 1) };
            let worksheet = workbook.add_worksheet().set_name(name)?;
            worksheet.write_row_with_format(0, 0, self.columns.iter().copied(), &bold)?.set_freeze_panes(1, 0)?;
            for (row, cells) in (1..).zip(rows) {
                for ((column, cell), heading) in (0..).zip(cells).zip(self.columns) {
                    let kept = within_limit(cell);
                    if kept.len() < cell.len() {
                        note(format_args!(
                            "warning: row {row}, {heading}: the cell is cut to xlsx's limit; CSV has none"
                        ));
                    }
                    worksheet.write_string_with_format(row, column, kept, &text)?;
                }
            }
            worksheet.set_autofit_max_width(400).autofit();
        }
        Ok(workbook.save_to_buffer()?)
    }
}

/// As much of a text as a cell can hold. Excel counts its length in UTF-16.
fn within_limit(cell: &str) -> &str {
    let mut length = 0;
    for (offset, character) in cell.char_indices() {
        length += character.len_utf16();
        if length > MAX_CELL_LENGTH {
            return &cell[..offset];
        }
    }
    cell
}
