//! The options that the stages read, as the user gave them.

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
    pub open_entities: Option<Vec<String>>,
    pub siblings: Vec<String>,
    pub editions: Vec<String>,
    pub file_ending: Option<String>,
    pub xml: Vec<express_xml::Setting>,
    pub lacking: Vec<(Vec<String>, Vec<String>)>,
    pub notes: Vec<(String, String)>,
    pub notice: String,
    pub runtime_path: Option<String>,
    /// With the feature that it depends on, if any.
    pub serde: Option<Option<String>>,
    pub derives: Vec<String>,
    pub type_attributes: Vec<(String, String)>,
    pub field_attributes: Vec<(String, String)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Input {
    Path(PathBuf),
    Text(String, Vec<u8>),
}
