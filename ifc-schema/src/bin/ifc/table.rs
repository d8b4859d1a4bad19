//! Tables of text as CSV and xlsx.

use std::io::Write;
use std::path::Path;

use express_support::files::replace_file;
use express_terminal::{Failure, note};
use rust_xlsxwriter::{Format as CellFormat, Workbook};

/// The most characters in a cell of xlsx, and the most rows on a sheet below the headings.
const XLSX_LIMITS: (usize, usize) = (32_767, 1_048_575);

pub struct Table<'a> {
    pub name: &'a str,
    pub columns: &'a [&'a str],
    pub rows: &'a [Vec<String>],
}

impl Table<'_> {
    /// The extension picks the format.
    pub fn save(&self, path: &Path) -> Result<(), Failure> {
        let bytes = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
            // Without the byte order mark, Excel takes the file for one in the system's code page.
            Some(extension) if extension == "csv" => [&b"\xEF\xBB\xBF"[..], &self.to_csv()?].concat(),
            Some(extension) if extension == "xlsx" => self.to_xlsx()?,
            _ => return Err(Failure(format!("{}: the name must end in .csv or .xlsx", path.display()))),
        };
        replace_file(path, |mut file| file.write_all(&bytes)).map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))
    }

    pub fn to_csv(&self) -> Result<Vec<u8>, Failure> {
        // Quoting every cell keeps it whole where the spreadsheet splits at semicolons.
        let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
        writer.write_record(self.columns)?;
        self.rows.iter().try_for_each(|row| writer.write_record(row.iter().map(|cell| csv_cell(cell))))?;
        Ok(writer.into_inner()?)
    }

    fn to_xlsx(&self) -> Result<Vec<u8>, Failure> {
        let (mut workbook, text, bold) = (Workbook::new(), CellFormat::new().set_num_format("@"), CellFormat::new().set_bold());
        for (order, rows) in self.rows.chunks(XLSX_LIMITS.1).chain(self.rows.is_empty().then_some(self.rows)).enumerate() {
            let name = if order == 0 { self.name.to_owned() } else { format!("{} {}", self.name, order + 1) };
            let worksheet = workbook.add_worksheet().set_name(name)?;
            worksheet.write_row_with_format(0, 0, self.columns.iter().copied(), &bold)?.set_freeze_panes(1, 0)?;
            for (row, cells) in (1..).zip(rows) {
                for ((column, cell), heading) in (0..).zip(cells).zip(self.columns) {
                    let kept = within_limit(cell);
                    if kept.len() < cell.len() {
                        note(format_args!("warning: row {row}, {heading}: the cell is cut to xlsx's limit; CSV has none"));
                    }
                    worksheet.write_string_with_format(row, column, kept, &text)?;
                }
            }
            worksheet.set_autofit_max_width(400).autofit();
        }
        Ok(workbook.save_to_buffer()?)
    }
}

/// Excel counts in UTF-16.
fn within_limit(cell: &str) -> &str {
    let mut ends = cell.char_indices().scan(0, |units, (at, it)| {
        *units += it.len_utf16();
        Some((at, *units))
    });
    &cell[..ends.find(|&(_, units)| units > XLSX_LIMITS.0).map_or(cell.len(), |(at, _)| at)]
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
