//! The bindings that the tests in this package run on. They must build without a warning.
#![deny(warnings)]

pub use express_runtime as renamed_runtime;
pub use ifc_schema;

/// The schemas under `cases/`.
pub mod cases {
    express_runtime::include_schema!("cases");
}

/// The few IFC entities that the Part 21 cases use.
pub mod reader {
    express_runtime::include_schema!("reader");
}

/// The schema in the README.
pub mod site {
    express_runtime::include_schema!("site");
}

/// A schema with one of everything, with serde and concept templates.
pub mod workshop {
    express_runtime::include_schema!("workshop");
}

/// The same, with `only`.
pub mod bolts {
    express_runtime::include_schema!("bolts");
}

/// The same, without rules.
pub mod lawless {
    express_runtime::include_schema!("lawless");
}

/// The same, in the tagged layout of XML.
pub mod tagged {
    express_runtime::include_schema!("tagged");
}

/// A small schema in the manner of STEP.
pub mod shapes {
    express_runtime::include_schema!("shapes");
}

/// A schema with every kind of value.
pub mod values {
    express_runtime::include_schema!("values");
}

/// The same, without optimisations.
pub mod plain_values {
    express_runtime::include_schema!("plain_values");
}

/// A small, complete schema with the names of IFC2X3.
pub mod earlier_miniature {
    express_runtime::include_schema!("earlier_miniature");
}

/// Its next release.
pub mod later_miniature {
    express_runtime::include_schema!("later_miniature");
}

/// A company's own property sets, for the embedded schema of IFC.
pub mod company_sets {
    ifc_schema::include_sets!("company");
}

/// A file of `schema` with these records, the first on line 8.
pub fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// A model of `workshop` with these records, as [`file()`] lays them out.
pub fn open(records: &str) -> workshop::Model {
    workshop::Model::from_bytes(file("WORKSHOP", records)).unwrap()
}

macro_rules! manual {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

manual! {
    readme: "../../README.md",
    bindings: "../../docs/bindings.md",
    build_script: "../../docs/build-script.md",
    editing: "../../docs/editing.md",
    mapping: "../../docs/mapping.md",
    models: "../../docs/models.md",
    properties: "../../docs/properties.md",
    releases: "../../docs/releases.md",
    spaces_and_zones: "../../docs/spaces-and-zones.md",
    step: "../../docs/step.md",
    validation: "../../docs/validation.md",
    normative: "../../docs/normative.md",
    xml: "../../docs/xml.md",
}
