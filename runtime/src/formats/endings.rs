//! What a file's name says of its contents.

use std::path::Path;

use super::envelope::Format;
use crate::schema::Schema;

/// What a model is packed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    Plain,
    Zip,
    Gzip,
}

/// Models of any schema have these endings in ISO 10303-21.
const PART21_ENDINGS: [&str; 4] = ["stp", "step", "p21", "spf"];
/// Models of any schema have these endings in XML.
const XML_ENDINGS: [&str; 3] = ["xml", "stpx", "p28"];

/// These endings belong to other kinds of file. Any other may be somebody's name for a model.
#[rustfmt::skip]
const FOREIGN_ENDINGS: &[&str] = &[
    "7z", "bz2", "csv", "dwg", "dxf", "exp", "glb", "gltf", "h5", "hdf5", "htm", "html", "iges", "igs", "json", "obj",
    "pdf", "rar", "rdf", "rvt", "sqlite", "stl", "tar", "tgz", "ttl", "xls", "xlsx", "xsd", "xz", "yaml", "zst",
];
/// After a schema's own ending, these name encodings that the runtime does not write.
const FOREIGN_SUFFIXES: [&str; 3] = ["json", "owl", "x"];

/// The ending of a file's name, in lower case and without the full stop.
pub(super) fn ending_of(path: &Path) -> String {
    path.extension().map_or(String::new(), |ending| ending.to_string_lossy().to_ascii_lowercase())
}

/// The endings that the models of some schemas can have.
pub(crate) struct Endings {
    /// The schemas' own endings for ISO 10303-21.
    own: Vec<String>,
}

/// What the name of a file to be written asks for.
pub(super) struct Request {
    pub container: Container,
    /// The ending of the model inside the container. It may be empty.
    pub ending: String,
}

impl Endings {
    /// A schema that states no ending may have files that end in the first word of its name.
    pub fn of(schemas: &[&Schema]) -> Self {
        let first_word = |name: &str| name.chars().take_while(char::is_ascii_alphabetic).collect::<String>();
        let own_ending = |schema: &&Schema| match schema.file_ending {
            "" => first_word(schema.name).to_ascii_lowercase(),
            stated => stated.to_owned(),
        };
        let mut own: Vec<_> = schemas.iter().map(own_ending).collect();
        own.dedup();
        Endings { own }
    }

    /// Whether this is one of the endings of models for any schema, or of those for these schemas.
    pub(super) fn is_known(&self, ending: &str) -> bool {
        let without_xml = ending.strip_suffix("xml").unwrap_or(ending);
        PART21_ENDINGS.contains(&ending)
            || XML_ENDINGS.contains(&ending)
            || self.own.iter().any(|own| own == ending || own == without_xml)
    }

    /// The format that an ending stands for. Any that ends in `xml` stands for XML, known or not.
    pub(super) fn format_of(&self, ending: &str) -> Option<Format> {
        if XML_ENDINGS.contains(&ending) || ending.ends_with("xml") {
            return Some(Format::Xml);
        }
        self.is_known(ending).then_some(Format::Part21)
    }

    /// Whether a file in a folder is taken for a model, packed or not. A plain `.xml` seldom is one.
    #[cfg(feature = "cli")]
    pub fn is_model_in_folder(&self, ending: &str) -> bool {
        let unpacked = ending.strip_suffix("zip").or(ending.strip_suffix('z')).unwrap_or(ending);
        (self.is_known(unpacked) && unpacked != "xml") || ending == "gz"
    }

    /// The endings of models, for a message.
    #[cfg(feature = "zip")]
    pub(super) fn listed(&self) -> String {
        let own = self.own.iter().map(String::clone);
        let own_xml = self.own.iter().map(|own| format!("{own}xml"));
        let all = own.chain(PART21_ENDINGS.map(String::from)).chain(own_xml).chain(XML_ENDINGS.map(String::from));
        all.map(|ending| format!(".{ending}")).collect::<Vec<_>>().join(", ")
    }

    /// What `path` asks for, or why no model can have that name.
    ///
    /// `.stpZ` is zip from some writers and gzip from others, so it keeps the container that the model came from.
    pub(super) fn request(&self, path: &Path, came_from: Container) -> Result<Request, String> {
        let outer = ending_of(path);
        let inner = ending_of(&path.with_extension(""));
        let is_model = |ending: &&str| self.format_of(ending).is_some();
        let (container, ending) = match outer.as_str() {
            "gz" | "gzip" => (Container::Gzip, inner.as_str()),
            "zip" => (Container::Zip, Some(inner.as_str()).filter(is_model).unwrap_or("")),
            _ if let Some(ending) = outer.strip_suffix("zip") => (Container::Zip, ending),
            _ if let Some(ending) = outer.strip_suffix('z').filter(is_model) => {
                (if came_from == Container::Zip { Container::Zip } else { Container::Gzip }, ending)
            }
            ending => (Container::Plain, ending),
        };
        if self.is_foreign(ending) {
            return Err(format!("a model cannot be written as .{ending}"));
        }
        Ok(Request { container, ending: ending.to_owned() })
    }

    fn is_foreign(&self, ending: &str) -> bool {
        let mut suffixes = self.own.iter().filter_map(|own| ending.strip_prefix(own));
        let is_other_encoding = suffixes.any(|suffix| FOREIGN_SUFFIXES.contains(&suffix));
        FOREIGN_ENDINGS.contains(&ending) || (is_other_encoding && self.format_of(ending).is_none())
    }
}
