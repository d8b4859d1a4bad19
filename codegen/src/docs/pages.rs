//! Finds the page of each declaration, and cuts it into its sections.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use express_parser::__private::decode;
use express_parser::ir::Unit;
use express_support::files::{files_below, read};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;

/// The sections whose subsections are each about one member.
const MEMBER_SECTIONS: [&str; 4] = ["attributes", "items", "formal propositions", "uniquerules"];

/// The sections of each page, by the name of its declaration in lower case.
pub(crate) struct Pages(FxHashMap<String, Sections>);

/// The Markdown on each member, by its name in lower case. The name is empty for the declaration itself.
type Sections = FxHashMap<String, String>;

impl Pages {
    pub fn read(folders: &[PathBuf], unit: &Unit) -> Result<Self, Error> {
        let mut pages = Pages(FxHashMap::default());
        for folder in folders {
            pages.read_folder(folder, unit)?;
        }
        Ok(pages)
    }

    fn read_folder(&mut self, folder: &Path, unit: &Unit) -> Result<(), Error> {
        let declared: FxHashSet<_> =
            unit.items.iter().map(|&item| unit.program.head(item).name.to_ascii_lowercase()).collect();
        let mut has_page = false;
        for path in files_below(folder, "md").map_err(Error::new)? {
            let Some(stem) = path.file_stem().and_then(OsStr::to_str) else { continue };
            let name = stem.to_ascii_lowercase();
            if declared.contains(&name) {
                let page = decode(read(&path).map_err(Error::new)?);
                self.0.entry(name).or_default().extend(sections(&page));
                has_page = true;
            }
        }
        if !has_page {
            let schema = unit.schema_name();
            let reason = format!("no page below {} is named after a declaration of {schema}", folder.display());
            return Err(Error::in_option("docs", reason));
        }
        Ok(())
    }

    /// The Markdown on a member of a declaration, or on the declaration itself if `member` is empty.
    pub fn section(&self, declaration: &str, member: &str) -> Option<&str> {
        if self.0.is_empty() {
            return None;
        }
        let text = self.0.get(&declaration.to_ascii_lowercase())?.get(&member.to_ascii_lowercase())?;
        (!text.trim().is_empty()).then_some(text)
    }
}

fn sections(page: &str) -> Sections {
    let mut sections = Sections::default();
    // The member that the next lines are about. They are dropped while it is `None`.
    let mut current = Some(String::new());
    let mut lists_members = false;
    let mut in_fence = false;
    for line in page.lines() {
        in_fence ^= line.trim_start().starts_with("```");
        let level = if in_fence { 0 } else { line.bytes().take_while(|&byte| byte == b'#').count() };
        let title = line[level..].trim().to_ascii_lowercase();
        match level {
            1 => continue,
            2 => {
                lists_members = MEMBER_SECTIONS.contains(&title.as_str());
                // Concept usages are tables for another tool, and templates have their own pages.
                current = (!lists_members && title != "concepts").then(String::new);
            }
            3 if lists_members => {
                current = Some(title);
                continue;
            }
            _ => {}
        }
        if let Some(current) = &current {
            sections.entry(current.clone()).or_default().extend([line, "\n"]);
        }
    }
    sections
}
