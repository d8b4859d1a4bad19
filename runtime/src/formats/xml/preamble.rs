//! What comes before the instances: the encoding, the root, the header, and the name of the schema.

use express_support::encoding::windows_1252;
use express_xml::HEADER_FIELDS;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::settings;
use crate::base::{Error, ErrorKind, printable};
use crate::formats::encoding::Encoding;
use crate::formats::{Header, ReadOptions};
use crate::schema::Schema;

/// Whether this is one of the standard's elements that contain instances. A schema may name another as its root.
pub(super) fn holds_instances(name: &str) -> bool {
    ["iso_10303_28", "uos"].iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// Whether an element of this name describes the document.
pub(super) fn is_preamble(name: &str) -> bool {
    ["header", "iso_10303_28_header", "express", "schema_population", "configuration"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(name))
}

/// A text that has been turned into UTF-8.
pub(super) struct Transcoded {
    pub text: String,
    pub fit: Fit,
}

/// How well the bytes of a file fit its encoding.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fit {
    Exact,
    /// The file names no encoding but UTF-8, and the bytes that are not in that were read as Windows-1252.
    Guessed,
    /// The bytes that are not in the named encoding have become U+FFFD.
    Damaged,
}

/// Converts `bytes` to UTF-8. `None` if they are UTF-8 already.
pub(super) fn transcode(bytes: &[u8], was_utf16: bool, options: &ReadOptions) -> Result<Option<Transcoded>, Error> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declared = match Reader::from_str(head.trim_start()).read_event() {
        Ok(Event::Decl(declaration)) => declaration.encoding().and_then(Result::ok).map(|it| it.to_ascii_lowercase()),
        _ => None,
    };
    // UTF-16 was converted earlier, so a declaration of it is ignored.
    let is_unicode = was_utf16 || bytes.starts_with(b"\xEF\xBB\xBF");
    let declared = declared.filter(|it| !is_unicode && !it.starts_with("utf") && !it.contains("ascii"));
    if let Some(label) = options.encoding.clone().filter(|_| !is_unicode).or(declared) {
        let encoding = Encoding::of(ReadOptions::new().encoding(label))?;
        return Ok(Some(match encoding.decode(bytes) {
            Some(text) => Transcoded { text, fit: Fit::Exact },
            None => Transcoded { text: encoding.decode_lossily(bytes), fit: Fit::Damaged },
        }));
    }
    if str::from_utf8(bytes).is_ok() {
        return Ok(None);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    Ok(Some(Transcoded { text, fit: Fit::Guessed }))
}

fn attribute(start: &BytesStart, name: &str) -> Option<String> {
    start.attributes().flatten().find(|it| it.key.local_name().into_inner() == name).map(|it| it.value.into_owned())
}

fn refusal(reason: &str) -> Error {
    Error::new(ErrorKind::NotAModel, format!("not a model: {reason}"))
}

fn wrong_root(name: &str) -> Error {
    if name.eq_ignore_ascii_case("html") {
        return refusal("it looks like an HTML page; did a download fail?");
    }
    refusal(&format!("it is XML, but its root is `{}`, not that of an ISO 10303-28 document", printable(name)))
}

/// The schema that the namespaces of an element stand for.
fn schema_by_namespace(start: &BytesStart, schemas: &[&'static Schema]) -> Option<String> {
    let mut declarations: Vec<_> =
        start.attributes().flatten().filter(|it| it.key.into_inner().starts_with("xmlns")).collect();
    // The default namespace is that of the instances, so it goes before those with a prefix.
    declarations.sort_by_key(|declaration| declaration.key.into_inner() != "xmlns");
    declarations.iter().find_map(|declaration| settings::schema_of(&declaration.value, schemas))
}

/// Reads the text of a header field, up to its end tag.
fn field_text(reader: &mut Reader<&[u8]>) -> String {
    let mut text = String::new();
    let mut depth = 0;
    loop {
        match reader.read_event() {
            Ok(Event::Text(part)) => text += &part.into_inner(),
            Ok(Event::CData(part)) => text += &part.into_inner(),
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", &*name);
                text += quick_xml::escape::unescape(&reference).as_deref().unwrap_or(&reference);
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) if depth > 0 => {
                depth -= 1;
                text.push(' ');
            }
            Ok(Event::End(_) | Event::Eof) | Err(_) => return text.trim().to_owned(),
            Ok(_) => {}
        }
    }
}

/// Reads the element `name` up to its end tag, into its field if it is one.
fn read_field(reader: &mut Reader<&[u8]>, name: &str, fields: &mut [String]) {
    let text = field_text(reader);
    let Some(place) = HEADER_FIELDS.iter().position(|it| it.eq_ignore_ascii_case(name)) else { return };
    let field = &mut fields[place];
    if text.is_empty() || field.lines().any(|line| line == text) {
        return;
    }
    // These are lists in ISO 10303-21, so a repeat adds a line.
    let is_list = ["author", "organization", "documentation"].contains(&HEADER_FIELDS[place]);
    *field = if is_list && !field.is_empty() { format!("{field}\n{text}") } else { text };
}

/// Reads the fields of a header, up to its end tag.
fn read_fields(reader: &mut Reader<&[u8]>, fields: &mut [String]) {
    loop {
        match reader.read_event() {
            Ok(Event::Start(start)) => read_field(reader, start.local_name().into_inner(), fields),
            Ok(Event::End(_) | Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

/// Reads up to the first instance.
pub(super) fn header(text: &str, schemas: &[&'static Schema]) -> Result<Header, Error> {
    let is_own_root = |name: &str| schemas.iter().any(|it| settings::binding_of(it).root.eq_ignore_ascii_case(name));
    let is_known_schema = |name: &String| schemas.iter().any(|schema| schema.fit_of(name).is_some());
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    let mut fields = HEADER_FIELDS.map(|_| String::new());
    let mut has_root = false;
    let mut stated_schema = None;
    let mut schema_of_namespace = None;
    loop {
        let (start, is_empty) = match reader.read_event() {
            Ok(Event::Start(start)) => (start, false),
            Ok(Event::Empty(start)) => (start, true),
            Err(error) if !has_root => return Err(refusal(&format!("the XML is malformed: {error}"))),
            Ok(Event::Eof) if !has_root => return Err(refusal("the XML has no element")),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => continue,
        };
        let name = start.local_name().into_inner();
        if holds_instances(name) || (!has_root && is_own_root(name)) {
            has_root = true;
            schema_of_namespace = schema_by_namespace(&start, schemas).or(schema_of_namespace);
            stated_schema = stated_schema.or(attribute(&start, "express").filter(is_known_schema));
        } else if !has_root {
            return Err(wrong_root(name));
        } else if HEADER_FIELDS.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            if !is_empty {
                read_field(&mut reader, name, &mut fields);
            }
        } else if is_preamble(name) {
            stated_schema = attribute(&start, "schema_name").filter(|it| !it.is_empty()).or(stated_schema);
            match name.to_ascii_lowercase().ends_with("header") {
                _ if is_empty => {}
                true => read_fields(&mut reader, &mut fields),
                // The contents are skipped, since they could be taken for instances.
                false => _ = reader.read_to_end(start.name()),
            }
        } else {
            break;
        }
    }
    let [name, time_stamp, author, organization, preprocessor_version, originating_system, authorization, description] =
        fields;
    let lines = |text: String| text.split('\n').map(|line| line.trim().to_owned()).collect();
    Ok(Header {
        description: lines(description),
        implementation_level: "2;1".to_owned(),
        name,
        time_stamp,
        author: lines(author),
        organization: lines(organization),
        preprocessor_version,
        originating_system,
        authorization,
        schemas: Vec::from_iter(stated_schema.or(schema_of_namespace)),
    })
}
