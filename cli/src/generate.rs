//! `expressc generate`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use express_codegen::Config;
use express_support::files::write_if_changed;
use express_support::text::counted;
use express_terminal::{Failure, Format, Output, Status};

use crate::input::{self, Input};
use crate::manifest::{CrateFile, Manifest};

#[derive(clap::Args)]
pub struct Generate {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The folder of the crate
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The schema to generate [default: the last one read]
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// Generate only these entities, their supertypes, and what they use
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    only: Option<Vec<String>>,
    /// With --only, also generate the entities that their attributes lead to
    #[arg(long, requires = "only")]
    with_references: bool,
    /// Also read the files of the schema at this path, as far as the two have the same names
    #[arg(long, value_name = "PATH")]
    also_reads: Vec<PathBuf>,
    /// Hide the warnings with these codes
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Add a program with the commands validate, show and rewrite
    #[arg(long)]
    bin: bool,
    /// Leave out the WHERE, UNIQUE and global rules
    #[arg(long)]
    no_rules: bool,
    /// Translate each rule as it stands, to check a verdict that you doubt. This can be much slower
    #[arg(long)]
    no_optimize: bool,
    /// Read documentation from the Markdown pages below this folder
    #[arg(long, value_name = "DIR")]
    docs: Vec<PathBuf>,
    /// Compile the concept templates below this folder
    #[arg(long, value_name = "DIR")]
    concepts: Vec<PathBuf>,
    /// The name of the crate [default: the schema's]
    #[arg(long)]
    name: Option<String>,
    /// Where the crate finds express-runtime: a folder, or a Git URL with an optional #REVISION
    /// [default: the folder that this program was built from]
    #[arg(long, value_name = "PATH-OR-URL")]
    runtime: Option<String>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Generate {
    pub fn run(&self, is_lenient: bool, out: &mut Output) -> Result<Status, Failure> {
        let generated = match self.config()?.lenient(is_lenient).generate() {
            Ok(generated) => generated,
            Err(error) if error.diagnostics().is_empty() => return Err(error.into()),
            Err(error) => return input::print(error.diagnostics(), self.format, out),
        };
        input::print(generated.warnings(), self.format, out)?;
        let manifest =
            Manifest::new(self.name.as_deref(), generated.name(), self.runtime.as_deref(), self.bin, &self.out)?;
        let mut files = Vec::new();
        for (path, text) in generated.files() {
            files.push(CrateFile { path: format!("src/generated/{path}"), text: text.to_owned() });
        }
        files.extend(manifest.files(generated.name()));
        self.write(files)?;
        if self.format == Format::Text {
            let warnings = counted(generated.warnings().len(), "warning");
            writeln!(out, "Wrote the crate {} to {}, with {warnings}.", manifest.package, self.out.display())?;
        }
        Ok(Status::Fine)
    }

    fn write(&self, mut files: Vec<CrateFile>) -> Result<(), Failure> {
        // A manifest that the user has taken over stays. Any other file of theirs is in the way.
        let was_generated_before = self.out.join("src/generated").exists();
        if was_generated_before && is_handwritten(&self.out.join("Cargo.toml")) {
            files.retain(|file| file.path != "Cargo.toml");
        }
        if let Some(path) = files.iter().map(|file| self.out.join(&file.path)).find(|path| is_handwritten(path)) {
            let path = path.display();
            return Err(Failure(format!("{path} was not generated, so it is not overwritten; choose another folder")));
        }
        for file in &files {
            write_if_changed(&self.out.join(&file.path), &file.text)?;
        }
        let program = self.out.join("src/main.rs");
        if !self.bin && program.exists() && !is_handwritten(&program) {
            fs::remove_file(&program)
                .map_err(|error| Failure(format!("cannot remove {}: {error}", program.display())))?;
        }
        Ok(())
    }

    fn config(&self) -> Result<Config, Failure> {
        let inputs = self.files.iter().map(|file| Input::new(file)).collect::<Result<Vec<_>, _>>()?;
        let mut config = match &inputs[..] {
            [Input::Spatial] => express_schemas::spatial_config(),
            [Input::Release(release, path)] => release.config(path)?,
            several => {
                let mut config = express_schemas::step_config();
                for input in several {
                    match input {
                        Input::Spatial => config.source("spatial.exp", express_schemas::SPATIAL),
                        Input::Release(_, path) | Input::Path(path) => config.file(path),
                    };
                }
                config
            }
        };
        config.allow(&self.allow).with_references(self.with_references).rules(!self.no_rules).serde_feature("serde");
        config.optimize(!self.no_optimize);
        if let Some(name) = &self.schema {
            config.schema(name);
        }
        if let Some(entities) = &self.only {
            config.only(entities);
        }
        for path in &self.also_reads {
            config.also_reads(path);
        }
        for folder in &self.docs {
            config.docs(folder);
        }
        for folder in &self.concepts {
            config.concepts(folder);
        }
        Ok(config)
    }
}

/// Whether a file exists and does not start with `@generated`.
fn is_handwritten(path: &Path) -> bool {
    fs::read(path).is_ok_and(|text| !text.starts_with(b"// @generated") && !text.starts_with(b"# @generated"))
}
