//! The pins in `releases.toml`.

use std::sync::LazyLock;

use toml::de::DeTable;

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
    pub(crate) file: String,
    pub(crate) sha256: String,
    pub(crate) urls: Vec<String>,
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
        &self.sha256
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
        // These become paths, features and Rust names, so they are held to plain characters.
        let field = |key: &str, form: &str, is_valid: fn(&str) -> bool| {
            entry
                .get(key)
                .and_then(|it| it.get_ref().as_str())
                .filter(|text| is_valid(text))
                .map(str::to_owned)
                .ok_or_else(|| fault(format!("`{key}` must be {form}")))
        };
        let urls = entry
            .get("urls")
            .and_then(|it| it.get_ref().as_array())
            .and_then(|urls| urls.iter().map(|url| url.get_ref().as_str().map(str::to_owned)).collect());
        let release = Release {
            name: field("name", "a lower-case letter, then letters, digits and `_`", |text| {
                is_word(text, b"_") && !text.contains(char::is_uppercase)
            })?,
            schema: field("schema", "an EXPRESS name", |text| is_word(text, b"_"))?,
            file: field("file", "a plain file name", |text| is_word(text, b"_-."))?,
            sha256: field("sha256", "64 hexadecimal digits", |text| {
                text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit())
            })?
            .to_ascii_lowercase(),
            urls: urls.ok_or_else(|| fault("`urls` must be a list of strings".to_owned()))?,
        };
        if releases.iter().any(|other| other.name == release.name) {
            return Err(fault(format!("there is already a release `{}`", release.name)));
        }
        releases.push(release);
    }
    Ok(releases)
}

fn is_word(text: &str, marks: &[u8]) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
}
