//! The options that the stages read, as the user gave them.

use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub concepts: Vec<Input>,
    pub docs: Vec<PathBuf>,
    pub module_name: Option<String>,
    pub only: Option<Vec<String>>,
    pub with_references: bool,
    pub without_rules: bool,
    /// The optimisations are turned off.
    pub is_plain: bool,
    /// The entities with undeclared subtypes. It is `Some` if the schema is a part of a larger one.
    pub open_entities: Option<Vec<String>>,
    /// The other schemas whose files the bindings read.
    pub siblings: Vec<String>,
    /// The schemas of some more siblings.
    pub also_read: Vec<Input>,
    pub identifier: Option<String>,
    /// This serves if neither the user nor the schema gives an identifier.
    pub usual_identifier: Option<String>,
    pub editions: Vec<String>,
    pub file_ending: Option<String>,
    pub xml: Vec<express_xml::Setting>,
    pub lacking: Vec<Lacking>,
    pub notes: Vec<RuleNote>,
    pub notice: String,
    /// Markdown that ends the documentation of the entity with each name.
    pub entity_docs: HashMap<String, String>,
    pub runtime_path: Option<String>,
    pub serde: Serde,
    pub derives: Vec<String>,
    pub type_attributes: Vec<ExtraAttribute>,
    pub field_attributes: Vec<ExtraAttribute>,
}

/// A schema or a page of concept templates.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    Path(PathBuf),
    Text { name: String, text: Vec<u8> },
}

/// Attributes and WHERE rules by which the files of some sibling schemas are not judged.
#[derive(Clone, Debug)]
pub(crate) struct Lacking {
    pub siblings: Vec<String>,
    pub names: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct RuleNote {
    /// The rule is named as `Declaration.Label`, or by its own name if it is global.
    pub rule: String,
    pub text: String,
}

/// When the plain types derive `Serialize` and `Deserialize`.
#[derive(Clone, Debug, Default)]
pub(crate) enum Serde {
    #[default]
    Never,
    Always,
    WithFeature(String),
}

/// Rust attributes that the user adds to a type or a field.
#[derive(Clone, Debug)]
pub(crate) struct ExtraAttribute {
    /// The target is an EXPRESS name, or `*` for all.
    pub target: String,
    pub text: String,
}
