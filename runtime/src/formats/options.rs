//! Options for reading.

use std::collections::HashMap;

use crate::base::parallel::Progress;

/// Limits and resources for opening a model.
///
/// ```
/// let mut options = express_runtime::ReadOptions::new();
/// options.threads(1).max_unzipped_size(200 << 20);
/// ```
#[derive(Clone, Debug)]
pub struct ReadOptions {
    pub(super) max_nesting: usize,
    #[cfg_attr(not(feature = "zip"), allow(dead_code))]
    pub(super) max_unzipped_size: u64,
    pub(super) threads: usize,
    pub(super) any_schema: bool,
    pub(super) encoding: Option<String>,
    /// The long name for each short one, in capitals.
    pub(super) short_names: HashMap<String, String>,
    pub(super) progress: Progress,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions {
            max_nesting: 64,
            max_unzipped_size: 4 << 30,
            threads: 0,
            any_schema: false,
            encoding: None,
            short_names: HashMap::new(),
            progress: Progress::default(),
        }
    }
}

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a file whose lists nest deeper than this. The default is 64, and at most 500 is honoured.
    pub fn max_nesting(&mut self, levels: usize) -> &mut Self {
        self.max_nesting = levels.min(500);
        self
    }

    /// Refuses a zipped or gzipped file whose model is larger than this. The default is 4 GiB.
    pub fn max_unzipped_size(&mut self, bytes: u64) -> &mut Self {
        self.max_unzipped_size = bytes;
        self
    }

    /// How many threads read the model, and later write it. The default, 0, is one for each core.
    pub fn threads(&mut self, count: usize) -> &mut Self {
        self.threads = count;
        self
    }

    /// Reads a file whose FILE_SCHEMA names another schema, instead of refusing it.
    pub fn any_schema(&mut self, yes: bool) -> &mut Self {
        self.any_schema = yes;
        self
    }

    /// Reads the bytes outside ASCII in strings in this encoding. It is a WHATWG label, such as `gbk`, `shift_jis` or
    /// `windows-1251`, and needs the feature `encoding`. Opening fails if the label is unknown.
    pub fn encoding(&mut self, label: impl Into<String>) -> &mut Self {
        self.encoding = Some(label.into());
        self
    }

    /// Also reads the short names of entities and types, by the protocol's table of them.
    ///
    /// Each line of `table` starts with a name and its short form, in either order, with a comma or blanks between
    /// them. Other lines are passed over.
    pub fn short_names(&mut self, table: &str) -> &mut Self {
        for line in table.to_ascii_uppercase().lines() {
            let mut words = line.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').filter(|it| !it.is_empty());
            if let (Some(one), Some(other)) = (words.next(), words.next()) {
                let (short, long) = if one.len() < other.len() { (one, other) } else { (other, one) };
                self.short_names.insert(short.to_owned(), long.to_owned());
            }
        }
        self
    }

    /// Calls `report` with the bytes parsed so far and their total, from any thread.
    pub fn progress(&mut self, report: impl Fn(u64, u64) + Send + Sync + 'static) -> &mut Self {
        self.progress = Progress::new(report);
        self
    }
}
