//! What a start tag says: the meaning of its name, and its XML attributes.

use std::borrow::Cow;

use quick_xml::events::attributes::{Attribute, Attributes};

use crate::schema::tables::{Domain, EntityId, TypeId};
use crate::schema::{Keyword, Schema};

/// What the name of an element can stand for, other than an attribute.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Entity(EntityId),
    Type(TypeId),
    Simple(Domain),
    /// One row of a list of lists.
    Row,
    /// A value as it is, where it does not fit its type.
    Any,
    Other,
}

impl Meaning {
    pub fn of(name: &str, schema: &Schema) -> Meaning {
        let lower = name.to_ascii_lowercase();
        match (lower.strip_suffix("-wrapper"), schema.keyword(lower.trim_end_matches("-wrapper"))) {
            (None, Some(Keyword::Entity(id))) => Meaning::Entity(id),
            (_, Some(Keyword::Type(id))) => Meaning::Type(id),
            (Some("double" | "decimal" | "real"), _) => Meaning::Simple(Domain::Real),
            (Some("number"), _) => Meaning::Simple(Domain::Number),
            (Some("long" | "integer"), _) => Meaning::Simple(Domain::Integer),
            (Some("boolean" | "logical"), _) => Meaning::Simple(Domain::Logical),
            (Some("string"), _) => Meaning::Simple(Domain::String),
            (Some("hexbinary" | "binary"), _) => Meaning::Simple(Domain::Binary),
            (Some("item"), _) => Meaning::Simple(ANY_ITEM),
            (Some("any"), _) => Meaning::Any,
            _ if lower.starts_with("seq-") => Meaning::Row,
            _ => Meaning::Other,
        }
    }
}

/// There is no domain for the items of any enumeration, so the reader uses one that no text can otherwise have.
pub(super) const ANY_ITEM: Domain = Domain::GenericEntity;

/// The XML attributes of an element.
#[derive(Default)]
pub(super) struct Tag<'t> {
    pub id: Option<Cow<'t, str>>,
    pub reference: Option<Cow<'t, str>>,
    /// What `xsi:type` says.
    pub ty: Option<Cow<'t, str>>,
    pub position: Option<Cow<'t, str>>,
    pub sizes: Option<Cow<'t, str>>,
    pub extra_bits: usize,
    pub is_nil: bool,
    /// The XML attributes that the binding does not define, and that so are attributes of an entity.
    pub others: Vec<Attribute<'t>>,
    /// The XML attributes of the binding that say nothing on an instance, unless its entity has one of that name.
    pub doubtful: Vec<Attribute<'t>>,
    /// How many XML attributes could not be read, or repeat `id` or `ref`.
    pub malformed: usize,
}

impl<'t> Tag<'t> {
    /// Takes the XML attributes from `text`, which starts with the element's name. The room for `others` is used again.
    pub fn read(&mut self, text: &'t str, name_length: usize) {
        *self = Tag { others: std::mem::take(&mut self.others), ..Tag::default() };
        self.others.clear();
        if text.len() == name_length {
            return;
        }
        for attribute in Attributes::new(text, name_length).with_checks(false) {
            let Ok(attribute) = attribute else {
                self.malformed += 1;
                continue;
            };
            let key = attribute.key.into_inner();
            let name = local(key);
            let has_prefix = name.len() < key.len();
            match name {
                _ if key == "xmlns" || key.starts_with("xmlns:") => {}
                "id" if self.id.is_some() => self.malformed += 1,
                "ref" if self.reference.is_some() => self.malformed += 1,
                "id" => self.id = Some(attribute.value),
                "ref" | "href" => self.reference = Some(attribute.value).filter(|it| !it.is_empty()),
                "type" if has_prefix => self.ty = Some(attribute.value),
                "nil" if has_prefix => self.is_nil = matches!(&*attribute.value, "true" | "1"),
                "pos" => self.position = Some(attribute.value),
                "arraySize" | "extraBits" | "path" | "cType" | "itemType" | "schemaLocation" | "proxy" | "edo" => {
                    match name {
                        "arraySize" => self.sizes = Some(attribute.value.clone()),
                        "extraBits" => self.extra_bits = attribute.value.parse().unwrap_or(0),
                        _ => {}
                    }
                    if !has_prefix {
                        self.doubtful.push(attribute);
                    }
                }
                _ => self.others.push(attribute),
            }
        }
    }

    /// The name in `xsi:type`, without its prefix.
    pub fn type_name(&self) -> Option<&'t str> {
        if let Some(Cow::Borrowed(name)) = self.ty { Some(local(name)) } else { None }
    }
}

/// A name without its prefix.
#[inline]
pub(super) fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}
