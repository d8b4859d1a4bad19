//! What a file's name says of its contents.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Container {
    Plain,
    Zip,
    Gzip,
}

/// The endings of models in ISO 10303-21, and in XML.
pub(crate) const TEXT_ENDINGS: [&str; 5] = ["ifc", "stp", "step", "p21", "spf"];
pub(crate) const XML_ENDINGS: [&str; 4] = ["ifcxml", "xml", "stpx", "p28"];
/// The endings of packed models.
#[cfg(feature = "cli")]
pub(crate) const PACKED_ENDINGS: [&str; 6] = ["ifczip", "stpzip", "ifcz", "stpz", "stpxz", "gz"];

/// Any other ending may be somebody's name for a model, and gets ISO 10303-21.
#[rustfmt::skip]
const FOREIGN_ENDINGS: &[&str] = &[
    "7z", "bz2", "csv", "dwg", "dxf", "exp", "glb", "gltf", "h5", "hdf5", "htm", "html", "ifcjson", "ifcowl", "ifcx",
    "iges", "igs", "json", "obj", "pdf", "rar", "rdf", "rvt", "sqlite", "stl", "tar", "tgz", "ttl", "xls", "xlsx", "xsd",
    "xz", "yaml", "zst",
];

pub(super) fn ending(path: &Path) -> String {
    path.extension().map_or(String::new(), |ending| ending.to_string_lossy().to_ascii_lowercase())
}

/// The container that the name asks for, and the ending of the model inside, which may be empty.
///
/// `.stpZ` is zip from some writers and gzip from others, so it keeps what the model was read from.
pub(super) fn named_by(path: &Path, was_zipped: bool) -> Result<(Container, String), String> {
    let (outer, inner) = (ending(path), ending(&path.with_extension("")));
    let (container, model) = match outer.as_str() {
        "gz" => (Container::Gzip, inner),
        "zip" => (Container::Zip, if is_model(&inner) { inner } else { String::new() }),
        _ if let Some(model) = outer.strip_suffix("zip") => (Container::Zip, model.to_owned()),
        _ if let Some(model) = outer.strip_suffix('z').filter(|it| is_model(it)) => {
            (if was_zipped { Container::Zip } else { Container::Gzip }, model.to_owned())
        }
        _ => (Container::Plain, outer),
    };
    if FOREIGN_ENDINGS.contains(&model.as_str()) {
        return Err(format!("a model cannot be written as .{model}"));
    }
    Ok((container, model))
}

pub(super) fn is_model(ending: &str) -> bool {
    TEXT_ENDINGS.contains(&ending) || XML_ENDINGS.contains(&ending)
}
