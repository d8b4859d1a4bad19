//! The builder that build scripts use.

use std::path::{Path, PathBuf};

use express_parser::__private::{Code, Options, check_with, with_large_stack};
use express_parser::ir::Unit;
use express_parser::{Diagnostic, Sources};

use crate::error::Error;
use crate::generated::Generated;
use crate::lower::{Plan, Sibling};
use crate::settings::{ExtraAttribute, Input, Lacking, RuleNote, Serde, Settings};
use crate::{concepts, emit};

/// What to compile, and how.
///
/// ```
/// let schema = "SCHEMA shop; ENTITY item; price : REAL; WHERE positive : price > 0; END_ENTITY; END_SCHEMA;";
/// let generated = express_codegen::Config::new().source("shop.exp", schema).generate()?;
/// assert_eq!(generated.name(), "shop");
/// assert!(generated.files().any(|(_, text)| text.contains("pub fn positive(this: view::Item<'_>) -> Logical")));
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Config {
    inputs: Vec<Input>,
    schema: Option<String>,
    out_dir: Option<PathBuf>,
    quiet: bool,
    is_lenient: bool,
    allowed: Vec<String>,
    untracked: bool,
    settings: Settings,
    tailor: Option<fn(&Unit) -> Config>,
}

fn strings(names: impl IntoIterator<Item = impl Into<String>>) -> impl Iterator<Item = String> {
    names.into_iter().map(Into::into)
}

impl Config {
    /// Makes a configuration with no input, and with every option at its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a schema file, or every `.exp` file below a folder.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.inputs.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Adds several files or folders.
    pub fn files(&mut self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> &mut Self {
        for path in paths {
            self.file(path);
        }
        self
    }

    /// Adds a schema's text, under the `name` that diagnostics will show.
    pub fn source(&mut self, name: impl Into<String>, text: impl AsRef<[u8]>) -> &mut Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.as_ref().to_vec() });
        self
    }

    /// The schema to generate, with all that it imports. The default is the last one read.
    pub fn schema(&mut self, name: impl Into<String>) -> &mut Self {
        self.schema = Some(name.into());
        self
    }

    /// Generates structs, views and rules only for these entities and their supertypes, with the types and
    /// functions that those use. Other entities that they mention get a marker type. Every file still loads, and
    /// validation says how many rules were left out.
    pub fn only(&mut self, entities: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.settings.only.get_or_insert_default().extend(strings(entities));
        self
    }

    /// Whether [`only`](Self::only) also takes the entities that the attributes of the named ones lead to, inverse
    /// attributes included. It goes one step, and not on to what those refer to.
    pub fn with_references(&mut self, take: bool) -> &mut Self {
        self.settings.with_references = take;
        self
    }

    /// Whether to compile the WHERE, UNIQUE and global rules, as is the default. Derived attributes stay.
    pub fn rules(&mut self, compile: bool) -> &mut Self {
        self.settings.without_rules = !compile;
        self
    }

    /// Whether to optimise the rules, as is the default. Without it, each construct is translated as it stands, no
    /// result is remembered, and validation gives every value the full check. The API and the verdicts are the same,
    /// but on a large model a rule may take much longer, or be undecided. Turn it off if you doubt a verdict.
    ///
    /// ```
    /// let schema = "SCHEMA shop; ENTITY item; price : INTEGER; WHERE cheap : price < 6 * 7; END_ENTITY; END_SCHEMA;";
    /// let generated = express_codegen::Config::new().source("shop.exp", schema).optimize(false).generate()?;
    /// assert!(generated.files().any(|(_, text)| text.contains("Integer::from(6) * 7")));
    /// # Ok::<(), express_codegen::Error>(())
    /// ```
    pub fn optimize(&mut self, optimize: bool) -> &mut Self {
        self.settings.is_plain = !optimize;
        self
    }

    /// Reads documentation from the Markdown pages below a folder, laid out as buildingSMART's: one page for each
    /// declaration, named after it. Without a page, the schema's remarks serve.
    #[cfg(feature = "docs")]
    pub fn docs(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.settings.docs.push(folder.as_ref().to_owned());
        self
    }

    /// Compiles the `concept { }` blocks of a Markdown page, or of all pages below a folder, into queries.
    pub fn concepts(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.settings.concepts.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Like [`concepts`](Self::concepts), for a page's text.
    pub fn concept_source(&mut self, name: impl Into<String>, text: impl AsRef<[u8]>) -> &mut Self {
        self.settings.concepts.push(Input::Text { name: name.into(), text: text.as_ref().to_vec() });
        self
    }

    /// Declares the schema to be a part of a larger one. Instances of other entities are then opaque: they are kept,
    /// satisfy any reference, and are counted as not checked. `open_entities` are those with undeclared subtypes.
    pub fn partial(&mut self, open_entities: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.settings.open_entities.get_or_insert_default().extend(strings(open_entities));
        self
    }

    /// Also reads files whose FILE_SCHEMA is one of these. What does not fit in such a file is only a warning.
    pub fn siblings(&mut self, names: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.settings.siblings.extend(strings(names));
        self
    }

    /// Also reads the files of the schema at `path`, which may be a folder as for [`file`](Self::file), as far as the
    /// two schemas have the same names. An entity that only that schema has is read as its supertypes that both have,
    /// and values go to their attributes by name. Nothing else is generated for it, and faults in its rules do not
    /// matter.
    ///
    /// ```no_run
    /// express_codegen::Config::new().file("ap214.exp").also_reads("ap203.exp").also_reads("ap242.exp").compile()?;
    /// # Ok::<(), express_codegen::Error>(())
    /// ```
    pub fn also_reads(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.settings.also_read.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// The object identifier that a new file gives after the schema's name. The default is the one that the schema
    /// states, as its version or in a remark before it.
    ///
    /// ```
    /// let mut config = express_codegen::Config::new();
    /// config.source("shop.exp", "SCHEMA shop; END_SCHEMA;").object_identifier("{ iso standard 99 version(2) }");
    /// assert!(config.generate()?.files().any(|(_, text)| text.contains("1 0 99 2")));
    /// # Ok::<(), express_codegen::Error>(())
    /// ```
    pub fn object_identifier(&mut self, identifier: impl Into<String>) -> &mut Self {
        self.settings.identifier = Some(identifier.into());
        self
    }

    /// Like [`siblings`](Self::siblings), for patterns with `*` and `?`. A file that matches gets a warning
    /// that names its edition.
    #[doc(hidden)]
    pub fn editions(&mut self, patterns: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.settings.editions.extend(strings(patterns));
        self
    }

    /// The attributes and WHERE rules, as `Entity.Name`, by which the files of some siblings are not judged.
    #[doc(hidden)]
    pub fn lacking(&mut self, siblings: &[&str], names: &[&str]) -> &mut Self {
        let siblings = strings(siblings.iter().copied()).collect();
        let names = strings(names.iter().copied()).collect();
        self.settings.lacking.push(Lacking { siblings, names });
        self
    }

    /// The ending of the schema's own files, such as `ifc`.
    #[doc(hidden)]
    pub fn file_ending(&mut self, ending: &str) -> &mut Self {
        self.settings.file_ending = Some(ending.to_owned());
        self
    }

    /// The schema's configuration of ISO 10303-28.
    #[doc(hidden)]
    pub fn xml(&mut self, settings: Vec<express_xml::Setting>) -> &mut Self {
        self.settings.xml = settings;
        self
    }

    /// Adds a note to the documentation and the findings of the WHERE rule `Declaration.Label`, or of a global rule.
    pub fn rule_note(&mut self, rule: impl Into<String>, note: impl Into<String>) -> &mut Self {
        self.settings.notes.push(RuleNote { rule: rule.into(), text: note.into() });
        self
    }

    /// Adds Markdown, as it is, at the end of the documentation of the entity that is spelt `entity`.
    #[doc(hidden)]
    pub fn entity_docs(&mut self, entity: String, markdown: String) -> &mut Self {
        self.settings.entity_docs.insert(entity, markdown);
        self
    }

    /// Adds text, such as the publisher's attribution, to the comment at the top of every file.
    pub fn notice(&mut self, text: impl AsRef<str>) -> &mut Self {
        self.settings.notice.extend([text.as_ref(), "\n"]);
        self
    }

    /// Whether plain structs, newtypes, enums and selects derive `Serialize` and `Deserialize`. The runtime then
    /// needs its feature `serde`.
    pub fn serde(&mut self, derive: bool) -> &mut Self {
        self.settings.serde = if derive { Serde::Always } else { Serde::Never };
        self
    }

    /// Like [`serde`](Self::serde), but only where the including crate has this feature on.
    pub fn serde_feature(&mut self, feature: impl Into<String>) -> &mut Self {
        self.settings.serde = Serde::WithFeature(feature.into());
        self
    }

    /// Adds a derive, such as `schemars::JsonSchema`, to every plain struct, newtype, enum and select.
    pub fn derive(&mut self, path: impl Into<String>) -> &mut Self {
        self.settings.derives.push(path.into());
        self
    }

    /// Adds an attribute, such as `#[derive(Default)]`, to the Rust type of one entity or type, or with `*` to all.
    pub fn type_attribute(&mut self, name: impl Into<String>, attribute: impl Into<String>) -> &mut Self {
        self.settings.type_attributes.push(ExtraAttribute { target: name.into(), text: attribute.into() });
        self
    }

    /// Adds an attribute to the field `Entity.Attribute`, also where it is inherited, or with `*` to all fields.
    pub fn field_attribute(&mut self, name: impl Into<String>, attribute: impl Into<String>) -> &mut Self {
        self.settings.field_attributes.push(ExtraAttribute { target: name.into(), text: attribute.into() });
        self
    }

    /// The path under which generated code finds the runtime. The default is `::express_runtime`.
    pub fn runtime_path(&mut self, path: impl Into<String>) -> &mut Self {
        self.settings.runtime_path = Some(path.into());
        self
    }

    /// The argument for `include_schema!`. The default is the schema's name in lower case.
    pub fn module_name(&mut self, name: impl Into<String>) -> &mut Self {
        self.settings.module_name = Some(name.into());
        self
    }

    /// Where [`compile`](Self::compile) writes. The default is Cargo's `OUT_DIR`.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Whether [`compile`](Self::compile) tells Cargo to run the script again when an input changes, as is the
    /// default. The first such line replaces Cargo's tracking of the whole package.
    pub fn rerun_if_changed(&mut self, print: bool) -> &mut Self {
        self.untracked = !print;
        self
    }

    /// Whether [`compile`](Self::compile) shows the schema's warnings through Cargo, as is the default.
    pub fn warnings(&mut self, print: bool) -> &mut Self {
        self.quiet = !print;
        self
    }

    /// Whether a fault in the code of a rule, function or derivation is only a warning. All else is generated, and
    /// validation reports a rule that comes to the fault as undecided.
    pub fn lenient(&mut self, lenient: bool) -> &mut Self {
        self.is_lenient = lenient;
        self
    }

    /// Drops the warnings with these codes, such as `W0101`.
    pub fn allow(&mut self, codes: impl IntoIterator<Item = impl Into<String>>) -> &mut Self {
        self.allowed.extend(strings(codes));
        self
    }

    /// Takes concept templates, notes on rules, siblings and a default object identifier from what `tailor` makes of
    /// the checked schema.
    #[doc(hidden)]
    pub fn tailored(&mut self, tailor: fn(&Unit) -> Config) -> &mut Self {
        self.tailor = Some(tailor);
        self
    }

    /// Generates the bindings and writes the files that have changed. For build scripts.
    ///
    /// # Errors
    /// It fails where [`generate`](Self::generate) does, and if the files cannot be written.
    pub fn compile(&self) -> Result<(), Error> {
        if !self.untracked {
            self.print_tracked_paths();
        }
        let Some(folder) = self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from)) else {
            return Err(Error::new("OUT_DIR is not set; outside a build script, call `out_dir` or `generate`"));
        };
        let generated = self.generate()?;
        if !self.quiet {
            for warning in generated.warnings() {
                print_warning(warning);
            }
        }
        generated.write_to(folder)
    }

    /// Generates the bindings in memory. The same input always gives the same text.
    ///
    /// # Errors
    /// An input cannot be read or has errors, an option names something that the schema lacks, or a path or an
    /// attribute is not valid Rust.
    pub fn generate(&self) -> Result<Generated, Error> {
        if let Some(code) = self.allowed.iter().find(|code| !Code::is_warning(code)) {
            return Err(Error::new(format!("option `allow`: `{code}` is not the code of a warning")));
        }
        let sources = read(&self.inputs)?;
        let options = Options { is_lenient: self.is_lenient, wanted: Some(self.schema.as_deref()) };
        let checked = check_with(&sources, options).map_err(Error::in_input)?;
        with_large_stack(|| {
            let unit = Unit::select(checked.program(), self.schema.as_deref()).map_err(Error::new)?;
            let settings = self.settings_for(&unit);
            let (concepts, concept_warnings) = concepts::compile(&settings.concepts, &unit)?;
            let siblings = settings.also_read.iter().map(|input| sibling(&unit, input)).collect::<Result<_, _>>()?;
            let plan = Plan::new(&settings, &unit, &concepts, siblings)?;
            let files = emit::files(&plan, &concepts);
            let mut warnings = [checked.warnings(), &concept_warnings].concat();
            warnings.retain(|warning| !self.allowed.iter().any(|code| code.eq_ignore_ascii_case(warning.code())));
            Ok(Generated { name: plan.options.module_name.clone(), files, warnings })
        })
    }

    /// The settings, with what [`tailored`](Self::tailored) adds for this schema.
    fn settings_for(&self, unit: &Unit) -> Settings {
        let mut settings = self.settings.clone();
        if let Some(tailor) = self.tailor {
            let tailored = tailor(unit).settings;
            settings.concepts.splice(..0, tailored.concepts);
            settings.notes.splice(..0, tailored.notes);
            settings.siblings.extend(tailored.siblings);
            settings.usual_identifier = tailored.identifier;
        }
        settings
    }

    fn print_tracked_paths(&self) {
        for input in self.inputs.iter().chain(&self.settings.also_read).chain(&self.settings.concepts) {
            if let Input::Path(path) = input {
                println!("cargo::rerun-if-changed={}", path.display());
            }
        }
        for folder in &self.settings.docs {
            println!("cargo::rerun-if-changed={}", folder.display());
        }
    }
}

fn read<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Result<Sources, Error> {
    let mut sources = Sources::new();
    for input in inputs {
        match input {
            Input::Path(path) => sources.add_path(path).map_err(Error::new)?,
            Input::Text { name, text } => sources.add(name, text),
        };
    }
    Ok(sources)
}

/// Reads the schema that was given to `also_reads`, and holds it against that of the bindings.
fn sibling(unit: &Unit, input: &Input) -> Result<Sibling, Error> {
    let options = Options { is_lenient: true, wanted: Some(None) };
    let checked = check_with(&read([input])?, options).map_err(Error::in_input)?;
    let other = Unit::select(checked.program(), None).map_err(|reason| Error::in_option("also_reads", reason))?;
    if other.schema_name().eq_ignore_ascii_case(unit.schema_name()) {
        let reason = format!("both schemas are called `{}`, so a file cannot say which it is for", unit.schema_name());
        return Err(Error::in_option("also_reads", reason));
    }
    Ok(Sibling::new(unit, &other))
}

/// Shows a warning through Cargo, which reads one line for each.
fn print_warning(warning: &Diagnostic) {
    let place = format!("{}:{}:{}", warning.file(), warning.line(), warning.column());
    let code = warning.code();
    let line = format!("{place}: {} [{code}]; `Config::allow([{code:?}])` hides this", warning.message());
    println!("cargo::warning={}", line.replace(char::is_control, " "));
}

#[cfg(test)]
mod tests {
    use super::Config;

    /// This is a unit test because only there does the printer compare all that it prints with the given tokens.
    #[test]
    fn generated_programs_keep_their_tokens() {
        for seed in 100..104 {
            let schema = fuzz_rules::Program::new(seed, 12).schema();
            let generated = Config::new().source("generated.exp", schema).optimize(seed % 2 == 0).generate().unwrap();
            assert!(generated.files().all(|(_, text)| syn::parse_file(text).is_ok()));
        }
    }
}
