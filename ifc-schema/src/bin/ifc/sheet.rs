//! `ifc sheet`.

use std::io::Write;
use std::path::PathBuf;

use express_terminal::{Failure, Format, Output};
use ifc_schema::{Sheet, UntypedModel};

use crate::table::Table;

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
        let sheet = match self.sheet {
            Kind::Zone => Sheet::zones(model),
            Kind::System => Sheet::systems(model),
        };
        let table = Table { name: sheet.name(), columns: sheet.columns(), rows: sheet.rows() };
        if let Some(path) = &self.out {
            table.save(path)?;
        }
        match self.format {
            Format::Json => {
                for row in sheet.rows() {
                    let cells = sheet.columns().iter().copied().zip(row.iter().cloned());
                    out.json(&cells.collect::<serde_json::Value>())?;
                }
            }
            Format::Text if self.out.is_none() => out.write_all(&table.to_csv())?,
            Format::Text => {}
        }
        Ok(())
    }
}
