//! The pins in `releases.toml`.

use std::sync::LazyLock;

use toml::de::{DeTable, DeValue};

use crate::Error;

/// The format of `releases.toml`. A later one must still read this one.
const FORMAT: i64 = 1;

/// An official IFC release.
///
/// ```
/// let release = express_schemas::Release::named("ifc4x3")?;
/// assert_eq!(release.schema_name(), "IFC4X3_ADD2");
/// # Ok::<(), express_schemas::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Release {
    pub(crate) name: String,
    pub(crate) schema: String,
    pub(crate) schema_pin: Pin,
    pub(crate) sets_pin: Option<Pin>,
}

/// One published file of a release.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pin {
    pub content: Content,
    pub file: String,
    pub sha256: String,
    pub urls: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    Schema,
    /// The templates of the standard property sets.
    Sets,
}

impl Content {
    pub fn noun(self) -> &'static str {
        match self {
            Content::Schema => "schema",
            Content::Sets => "file of property sets",
        }
    }
}

static RELEASES: LazyLock<Result<Vec<Release>, Error>> =
    LazyLock::new(|| parse_releases(include_str!("../releases.toml")));

impl Release {
    /// Every pinned release.
    ///
    /// # Errors
    /// `releases.toml` has been edited by hand, and is malformed.
    pub fn all() -> Result<&'static [Release], Error> {
        RELEASES.as_deref().map_err(|error| Error(error.0.clone()))
    }

    /// The release with this name, in any letter case.
    ///
    /// # Errors
    /// There is none. The message lists those that there are.
    pub fn named(name: &str) -> Result<&'static Release, Error> {
        let all = Self::all()?;
        let known = || all.iter().map(Release::name).collect::<Vec<_>>().join(", ");
        all.iter()
            .find(|release| release.name.eq_ignore_ascii_case(name))
            .ok_or_else(|| Error(format!("there is no release `{name}`; the releases are {}", known())))
    }

    /// The name of its feature and module in `ifc-schema`, such as `ifc4x3`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name that its files have in FILE_SCHEMA.
    pub fn schema_name(&self) -> &str {
        &self.schema
    }

    /// The SHA-256 of its text without carriage returns, in hexadecimal.
    pub fn sha256(&self) -> &str {
        &self.schema_pin.sha256
    }

    /// Whether the templates of its standard property sets are pinned.
    pub fn has_sets(&self) -> bool {
        self.sets_pin.is_some()
    }

    pub(crate) fn pin(&self, content: Content) -> Result<&Pin, Error> {
        match (content, &self.sets_pin) {
            (Content::Schema, _) => Ok(&self.schema_pin),
            (Content::Sets, Some(pin)) => Ok(pin),
            (Content::Sets, None) => Err(Error(format!("no property sets are pinned for the release {}", self.name))),
        }
    }
}

/// The releases in the text of a `releases.toml`.
pub fn parse_releases(text: &str) -> Result<Vec<Release>, Error> {
    let malformed = |reason: String| Error(format!("releases.toml: {reason}"));
    let table =
        DeTable::parse(text.trim_start_matches('\u{FEFF}')).map_err(|error| malformed(error.to_string()))?.into_inner();
    let format = table.get("format").and_then(|it| it.get_ref().as_integer());
    if format.and_then(|it| i64::from_str_radix(it.as_str(), it.radix()).ok()) != Some(FORMAT) {
        return Err(malformed(format!("this version reads only `format = {FORMAT}`")));
    }
    let entries = table.get("release").and_then(|it| it.get_ref().as_array()).map_or(&[][..], |it| &it[..]);
    let mut releases: Vec<Release> = Vec::new();
    for (position, entry) in entries.iter().map(|it| it.get_ref()).enumerate() {
        let fault = |reason: String| malformed(format!("release {}: {reason}", position + 1));
        let release = parse_release(entry).map_err(fault)?;
        if releases.iter().any(|other| other.name == release.name) {
            return Err(fault(format!("there is already a release `{}`", release.name)));
        }
        releases.push(release);
    }
    Ok(releases)
}

fn parse_release(entry: &DeValue) -> Result<Release, String> {
    let is_name = |text: &str| is_word(text, b"_") && !text.contains(char::is_uppercase);
    let sets_pin = entry.get("sets").map(|sets| parse_pin(sets.get_ref(), Content::Sets));
    Ok(Release {
        name: field(entry, "name", "a lower-case letter, then letters, digits and `_`", is_name)?,
        schema: field(entry, "schema", "an EXPRESS name", |text| is_word(text, b"_"))?,
        schema_pin: parse_pin(entry, Content::Schema)?,
        sets_pin: sets_pin.transpose().map_err(|reason| format!("in `sets`, {reason}"))?,
    })
}

fn parse_pin(entry: &DeValue, content: Content) -> Result<Pin, String> {
    let is_hash = |text: &str| text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
    let urls = entry.get("urls").and_then(|it| it.get_ref().as_array());
    let urls = urls.and_then(|urls| urls.iter().map(|url| url.get_ref().as_str().map(str::to_owned)).collect());
    Ok(Pin {
        content,
        file: field(entry, "file", "a plain file name", |text| is_word(text, b"_-."))?,
        sha256: field(entry, "sha256", "64 hexadecimal digits", is_hash)?.to_ascii_lowercase(),
        urls: urls.ok_or("`urls` must be a list of strings")?,
    })
}

/// The fields become paths, features and Rust names, so they are held to plain characters.
fn field(entry: &DeValue, key: &str, form: &str, is_valid: fn(&str) -> bool) -> Result<String, String> {
    let text = entry.get(key).and_then(|it| it.get_ref().as_str()).filter(|text| is_valid(text));
    text.map(str::to_owned).ok_or_else(|| format!("`{key}` must be {form}"))
}

fn is_word(text: &str, marks: &[u8]) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
}
