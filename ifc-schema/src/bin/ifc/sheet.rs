//! `ifc sheet`.

use std::io::Write;
use std::path::PathBuf;

use express_support::files::replace_file;
use express_terminal::{Failure, Format, Output};
use ifc_schema::{Sheet, UntypedModel};
use rust_xlsxwriter::{Format as CellFormat, Workbook};

#[derive(clap::Args)]
pub struct Arguments {
    sheet: Kind,
    pub file: PathBuf,
    /// Write a .csv or .xlsx file, instead of printing CSV
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Zone,
    System,
}

impl Arguments {
    pub fn run(&self, model: &UntypedModel, out: &mut Output) -> Result<(), Failure> {
        let sheet = if let Kind::Zone = self.sheet { Sheet::zones(model) } else { Sheet::systems(model) };
        if let Some(path) = &self.out {
            let bytes = match path.extension().map(|extension| extension.to_ascii_lowercase()) {
                Some(extension) if extension == "csv" => to_csv(&sheet)?,
                Some(extension) if extension == "xlsx" => to_xlsx(&sheet)?,
                _ => return Err(Failure(format!("{}: the name must end in .csv or .xlsx", path.display()))),
            };
            replace_file(path, |mut file| file.write_all(&bytes))
                .map_err(|error| Failure(format!("cannot write {}: {error}", path.display())))?;
        }
        match self.format {
            Format::Json => sheet.rows().iter().try_for_each(|row| {
                out.json(&sheet.columns().iter().copied().zip(row.iter().cloned()).collect::<serde_json::Value>())
            })?,
            Format::Text if self.out.is_none() => out.write_all(&to_csv(&sheet)?)?,
            Format::Text => {}
        }
        Ok(())
    }
}

/// CSV has no way to mark a cell as text, so what a spreadsheet would take for a formula gets an apostrophe in front.
fn to_csv(sheet: &Sheet) -> Result<Vec<u8>, Failure> {
    let is_formula =
        |cell: &str| cell.starts_with(['\t', '\r', '\n']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    // Quoting every cell keeps it whole where the spreadsheet splits at semicolons.
    let mut writer = csv::WriterBuilder::new().quote_style(csv::QuoteStyle::Always).from_writer(Vec::new());
    writer.write_record(sheet.columns())?;
    for row in sheet.rows() {
        writer.write_record(row.iter().map(|cell| format!("{}{cell}", if is_formula(cell) { "'" } else { "" })))?;
    }
    Ok(writer.into_inner()?)
}

fn to_xlsx(sheet: &Sheet) -> Result<Vec<u8>, Failure> {
    let mut workbook = Workbook::new();
    let (worksheet, text) = (workbook.add_worksheet().set_name(sheet.name())?, CellFormat::new().set_num_format("@"));
    worksheet
        .write_row_with_format(0, 0, sheet.columns().iter().copied(), &CellFormat::new().set_bold())?
        .set_freeze_panes(1, 0)?;
    for (row, cells) in (1..).zip(sheet.rows()) {
        for ((column, cell), heading) in (0..).zip(cells).zip(sheet.columns()) {
            let written = worksheet.write_string_with_format(row, column, cell, &text);
            written.map_err(|error| Failure(format!("row {row}, {heading}: {error} CSV has no such limit.")))?;
        }
    }
    worksheet.set_autofit_max_width(400).autofit();
    Ok(workbook.save_to_buffer()?)
}
