//! The output of the generator, in memory.

use std::path::Path;

use express_parser::Diagnostic;
use express_support::files::write_if_changed;

use crate::error::Error;

/// The Rust files for one schema: `NAME.rs`, which includes the others from the folder `NAME`.
#[derive(Clone, Debug)]
pub struct Generated {
    pub(crate) name: String,
    pub(crate) files: Vec<File>,
    pub(crate) warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// The path is relative, with `/` between its parts.
    pub path: String,
    pub text: String,
}

impl Generated {
    /// The argument for `include_schema!`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each file's relative path, with `/` between its parts, and its text. `NAME.rs` comes first.
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.files.iter().map(|file| (file.path.as_str(), file.text.as_str()))
    }

    /// What is doubtful in the schema and the templates.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes the files below `folder`. One that already has its text is left alone, so that Cargo does not rebuild.
    ///
    /// # Errors
    /// A file cannot be written.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        for file in &self.files {
            write_if_changed(&folder.as_ref().join(&file.path), &file.text).map_err(Error::new)?;
        }
        Ok(())
    }
}
