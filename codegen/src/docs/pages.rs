//! Finds the page of each declaration, and cuts it into its sections.

use std::path::PathBuf;

use express_parser::__private::decode;
use express_parser::ir::Unit;
use express_support::files::{files_below, read};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;

/// The sections whose subsections are each about one member.
const MEMBER_SECTIONS: [&str; 4] = ["attributes", "items", "formal propositions", "uniquerules"];

/// Markdown by lower-case declaration and member. The member is empty for the declaration itself.
pub(crate) struct Pages(FxHashMap<(String, String), String>);

impl Pages {
    pub fn read(folders: &[PathBuf], unit: &Unit) -> Result<Self, Error> {
        let mut pages = Pages(FxHashMap::default());
        for folder in folders {
            let declared: FxHashSet<_> =
                unit.items.iter().map(|&item| unit.program.head(item).name.to_ascii_lowercase()).collect();
            let files = files_below(folder, "md").map_err(Error::new)?;
            let named = files.iter().filter_map(|path| Some((path, path.file_stem()?.to_str()?.to_ascii_lowercase())));
            let named: Vec<_> = named.filter(|(_, name)| declared.contains(name)).collect();
            if named.is_empty() {
                return Err(Error::new(format!(
                    "option `docs`: no page below {} is named after a declaration of {}",
                    folder.display(),
                    unit.schema_name()
                )));
            }
            for (path, name) in named {
                let bytes = read(path).map_err(Error::new)?;
                pages
                    .0
                    .extend(sections(&decode(bytes)).into_iter().map(|(member, text)| ((name.clone(), member), text)));
            }
        }
        Ok(pages)
    }

    pub fn section(&self, declaration: &str, member: &str) -> Option<&str> {
        if self.0.is_empty() {
            return None;
        }
        self.0
            .get(&(declaration.to_ascii_lowercase(), member.to_ascii_lowercase()))
            .map(String::as_str)
            .filter(|text| !text.trim().is_empty())
    }
}

fn sections(page: &str) -> FxHashMap<String, String> {
    let mut sections = FxHashMap::<String, String>::default();
    let (mut current, mut lists_members, mut in_fence) = (Some(String::new()), false, false);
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
