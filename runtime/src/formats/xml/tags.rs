//! What a start tag says: the meaning of its name, and its XML attributes.

use std::borrow::Cow;

use quick_xml::events::attributes::{Attribute, Attributes};

use super::reader::Reader;
use crate::base::{FindingKind, Severity};
use crate::schema::Keyword;
use crate::schema::tables::{Domain, EntityId, TypeId};

/// What the name of an element can stand for, other than an attribute.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Entity(EntityId),
    Type(TypeId),
    Simple(Domain),
    Row,
    /// A value as it is, where it does not fit its type.
    Any,
    Other,
}

/// The XML attributes of an element.
#[derive(Default)]
pub(super) struct Given<'t> {
    pub id: Option<Cow<'t, str>>,
    pub reference: Option<Cow<'t, str>>,
    pub ty: Option<Cow<'t, str>>,
    pub position: Option<Cow<'t, str>>,
    pub sizes: Option<Cow<'t, str>>,
    pub extra_bits: usize,
    pub is_nil: bool,
    pub others: Vec<Attribute<'t>>,
}

#[inline]
pub(super) fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

impl<'t> Reader<'t, '_> {
    pub fn meaning(&mut self, name: &'t str) -> Meaning {
        let schema = self.schema;
        *self.meanings.entry(name).or_insert_with(|| {
            let lower = name.to_ascii_lowercase();
            let simple = match (lower.strip_suffix("-wrapper"), schema.keyword(lower.trim_end_matches("-wrapper"))) {
                (None, Some(Keyword::Entity(id))) => return Meaning::Entity(id),
                (_, Some(Keyword::Type(id))) => return Meaning::Type(id),
                (Some("double" | "decimal" | "real"), _) => Domain::Real,
                (Some("number"), _) => Domain::Number,
                (Some("long" | "integer"), _) => Domain::Integer,
                (Some("boolean" | "logical"), _) => Domain::Logical,
                (Some("string"), _) => Domain::String,
                (Some("hexbinary" | "binary"), _) => Domain::Binary,
                (Some("item"), _) => Domain::GenericEntity,
                (Some("any"), _) => return Meaning::Any,
                _ if lower.starts_with("seq-") => return Meaning::Row,
                _ => return Meaning::Other,
            };
            Meaning::Simple(simple)
        })
    }

    pub fn gather(&mut self, tag: &'t str, name_length: usize, given: &mut Given<'t>) {
        *given = Given { others: std::mem::take(&mut given.others), ..Given::default() };
        given.others.clear();
        if tag.len() == name_length {
            return;
        }
        for attribute in Attributes::new(tag, name_length).with_checks(false) {
            let Ok(attribute) = attribute else {
                self.has_unread = true;
                self.report(
                    Severity::Error,
                    FindingKind::Syntax,
                    "an XML attribute is malformed, and is not read".to_owned(),
                );
                continue;
            };
            let key = attribute.key.into_inner();
            match local(key) {
                _ if key.starts_with("xmlns") => {}
                "id" => given.id = Some(attribute.value),
                "ref" | "href" => given.reference = Some(attribute.value).filter(|it| !it.is_empty()),
                "type" if key.len() > 4 => given.ty = Some(attribute.value),
                "nil" if key.len() > 3 => given.is_nil = matches!(&*attribute.value, "true" | "1"),
                "pos" => given.position = Some(attribute.value),
                "arraySize" => given.sizes = Some(attribute.value),
                "extraBits" => given.extra_bits = attribute.value.parse().unwrap_or(0),
                "path" | "cType" | "itemType" | "schemaLocation" | "proxy" | "edo" => {}
                _ => given.others.push(attribute),
            }
        }
    }
}
