//! The ISO 10303-28 binding: which XML construct each attribute becomes.
//!
//! The XML Schema back end and the runtime's reader and writer all ask [`Binding::form`], so they cannot disagree.
//!
//! This crate serves the other crates of the project, and changes without notice. Only [`Setting`] stays, since
//! generated code names it.
#![doc(hidden)]

mod setting;

use std::collections::{HashMap, HashSet};

pub use setting::Setting;

/// Where this package was built from, for the manifests of generated crates.
pub const SOURCE_FOLDER: &str = env!("CARGO_MANIFEST_DIR");

/// The namespace of the envelope and of the built-in wrappers in the tagged layout.
pub const COMMON_NAMESPACE: &str = "urn:iso.org:standard:10303:part(28):version(2):xmlschema:common";
/// Before a schema's name in lower case, this is the namespace of a schema that has no other.
pub const DEFAULT_NAMESPACE: &str = "urn:express:";
/// The fields of a document's header, in order.
pub const HEADER_FIELDS: [&str; 8] = [
    "name",
    "time_stamp",
    "author",
    "organization",
    "preprocessor_version",
    "originating_system",
    "authorization",
    "documentation",
];
/// The XML attributes that mean something to XML or to the binding. An attribute of such a name gets an element.
const RESERVED: [&str; 13] = [
    "id",
    "ref",
    "href",
    "pos",
    "path",
    "proxy",
    "edo",
    "cType",
    "itemType",
    "arraySize",
    "extraBits",
    "schemaLocation",
    "xmlns",
];

/// What a configuration asks for an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tagging {
    /// `attribute-content`.
    Content,
    /// `attribute-tag`.
    Single,
    /// `double-tag`.
    Double,
}

impl Tagging {
    /// The tagging that a configuration file means by `word`.
    pub fn named(word: &str) -> Option<Self> {
        let all = [("attribute-content", Self::Content), ("attribute-tag", Self::Single), ("double-tag", Self::Double)];
        all.into_iter().find(|(name, _)| *name == word).map(|(_, tagging)| tagging)
    }
}

/// What lies under all the aggregates of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leaf {
    /// A number, string, truth value or enumeration item.
    Simple,
    /// A BINARY.
    Binary,
    /// An instance.
    Entity,
    /// A member of a select.
    Select,
}

/// What the binding needs to know of a type.
#[derive(Clone, Copy, Debug)]
pub struct Content {
    /// Its innermost element.
    pub leaf: Leaf,
    /// How many aggregates lie around that, those of defined types too.
    pub depth: usize,
    /// Whether all but the outermost of them have one size.
    pub is_regular: bool,
}

/// An XML construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Text, with blanks between the members of aggregates, in an XML attribute.
    Attribute,
    /// An element that holds one simple value as text.
    Text,
    /// An element that is the instance, and is repeated for an aggregate.
    Instance,
    /// An element that holds the element of one instance or typed value.
    Wrapped,
    /// An element that holds an element for each innermost member.
    Container,
    /// An element that holds an element of text for each row.
    Rows,
}

/// A configuration of the binding. Attributes go by `Entity.Attribute` in lower case, with the entity that declares
/// them.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The target namespace.
    pub namespace: String,
    /// The name of the root element, where the layout is not tagged.
    pub root: String,
    /// Every attribute is an element, and the document has the standard's envelope.
    pub is_tagged: bool,
    /// The attributes that are not written in the default way, and the inverses that are written at all.
    pub taggings: HashMap<String, Tagging>,
    /// The attributes that are not written, since a nested inverse says the same.
    pub dropped: HashSet<String>,
    /// The inverses for which the published XML Schema allows one element, although they have no such limit.
    pub only_once: HashSet<String>,
    /// The published XML Schema takes all inherited inverses from an entity that derives an inherited attribute.
    pub derivation_drops_inverses: bool,
}

impl Binding {
    /// The binding of a schema without a configuration.
    pub fn new(schema: &str) -> Self {
        Binding {
            namespace: format!("{DEFAULT_NAMESPACE}{}", schema.to_ascii_lowercase()),
            root: "population".to_owned(),
            is_tagged: false,
            taggings: HashMap::new(),
            dropped: HashSet::new(),
            only_once: HashSet::new(),
            derivation_drops_inverses: false,
        }
    }

    /// The binding of a schema whose generated tables have these settings.
    pub fn with_settings(schema: &str, settings: &[Setting]) -> Self {
        let mut binding = Binding::new(schema);
        for &setting in settings {
            match setting {
                Setting::Namespace(namespace) => binding.namespace = namespace.to_owned(),
                Setting::Root(root) => binding.root = root.to_owned(),
                Setting::TaggedLayout => binding.is_tagged = true,
                Setting::AttributeTag(name) => _ = binding.taggings.insert(name.to_ascii_lowercase(), Tagging::Single),
                Setting::DoubleTag(name) => _ = binding.taggings.insert(name.to_ascii_lowercase(), Tagging::Double),
                Setting::Dropped(name) => _ = binding.dropped.insert(name.to_ascii_lowercase()),
                Setting::OnlyOnce(name) => _ = binding.only_once.insert(name.to_ascii_lowercase()),
                Setting::DerivationDropsInverses => binding.derivation_drops_inverses = true,
                Setting::Reads { .. } | Setting::Needs { .. } => {}
            }
        }
        binding
    }

    /// The key of an attribute.
    pub fn key(entity: &str, attribute: &str) -> String {
        format!("{entity}.{attribute}").to_ascii_lowercase()
    }

    /// The construct for an explicit attribute. `None` if it is not written.
    pub fn form(&self, entity: &str, attribute: &str, content: Content) -> Option<Form> {
        let key = Self::key(entity, attribute);
        let is_taken = RESERVED.contains(&attribute);
        let tagging = self.taggings.get(&key).copied().or(is_taken.then_some(Tagging::Double));
        (!self.dropped.contains(&key)).then(|| self.form_with(tagging, content))
    }

    /// The construct for an inverse attribute. `None` if it is not written.
    pub fn inverse_form(&self, entity: &str, attribute: &str) -> Option<Form> {
        let tagging = *self.taggings.get(&Self::key(entity, attribute))?;
        Some(if tagging == Tagging::Double { Form::Container } else { Form::Instance })
    }

    /// The construct for a value in its own type's element. There, [`Form::Attribute`] stands for that element's text.
    pub fn form_with(&self, tagging: Option<Tagging>, content: Content) -> Form {
        let tagging = tagging.unwrap_or(if self.is_tagged { Tagging::Double } else { Tagging::Content });
        match (content.leaf, content.depth, tagging) {
            (Leaf::Entity, 0, Tagging::Double) | (Leaf::Select, 0, _) => Form::Wrapped,
            (Leaf::Entity, 0, _) => Form::Instance,
            (Leaf::Entity | Leaf::Select, ..) => Form::Container,
            (Leaf::Simple, 0, Tagging::Content) => Form::Attribute,
            (_, 0, _) => Form::Text,
            (_, _, Tagging::Content) if content.is_regular => Form::Attribute,
            // One flat list would lose where the rows end.
            (Leaf::Simple, 2, Tagging::Content | Tagging::Single) => Form::Rows,
            _ => Form::Container,
        }
    }

    /// What follows a defined type's name in the element for a value of it.
    pub fn wrapper_suffix(&self) -> &'static str {
        if self.is_tagged { "" } else { "-wrapper" }
    }
}
