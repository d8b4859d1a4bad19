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

/// The elements that hold instances, beside a binding's own root.
pub(super) fn holds_instances(name: &str) -> bool {
    ["iso_10303_28", "uos"].iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// The elements that describe the document.
pub(super) fn is_preamble(name: &str) -> bool {
    ["header", "iso_10303_28_header", "express", "schema_population", "configuration"]
        .iter()
        .any(|it| it.eq_ignore_ascii_case(name))
}

/// The text in UTF-8 if `bytes` are not that already, and whether that took a guess.
pub(super) fn transcode(bytes: &[u8], was_utf16: bool, options: &ReadOptions) -> Result<Option<(String, bool)>, Error> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declared = match Reader::from_str(head.trim_start()).read_event() {
        Ok(Event::Decl(declaration)) => declaration.encoding().and_then(Result::ok).map(|it| it.to_ascii_lowercase()),
        _ => None,
    };
    // Bytes that reach this point as ASCII are no UTF-16, whatever they declare.
    let is_unicode = was_utf16 || bytes.starts_with(b"\xEF\xBB\xBF");
    let declared = declared.filter(|it| !is_unicode && !it.starts_with("utf") && !it.contains("ascii"));
    if let Some(label) = options.encoding.clone().filter(|_| !is_unicode).or(declared) {
        let encoding = Encoding::of(ReadOptions::new().encoding(label))?;
        if let Some(text) = encoding.decode(bytes) {
            return Ok(Some((text, false)));
        }
    } else if str::from_utf8(bytes).is_ok() {
        return Ok(None);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
    }
    Ok(Some((text, true)))
}

fn attribute(start: &BytesStart, name: &str) -> Option<String> {
    start.attributes().flatten().find(|it| it.key.local_name().into_inner() == name).map(|it| it.value.into_owned())
}

/// Reads up to the first instance.
pub(super) fn header(text: &str, schemas: &[&'static Schema]) -> Result<Header, Error> {
    let refuse = |reason: String| Error::new(ErrorKind::NotAModel, format!("not a model: {reason}"));
    let (mut reader, mut fields) = (Reader::from_str(text), HEADER_FIELDS.map(|_| String::new()));
    let (mut has_root, mut stated, mut by_namespace) = (false, None, None);
    loop {
        let (start, is_empty) = match reader.read_event() {
            Ok(Event::Start(start)) => (start, false),
            Ok(Event::Empty(start)) => (start, true),
            Err(error) if !has_root => return Err(refuse(format!("the XML is malformed: {error}"))),
            Ok(Event::Eof) if !has_root => return Err(refuse("the XML has no element".to_owned())),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => continue,
        };
        let name = start.local_name().into_inner();
        if holds_instances(name)
            || (!has_root && schemas.iter().any(|it| settings::binding_of(it).root.eq_ignore_ascii_case(name)))
        {
            has_root = true;
            // The default namespace is that of the instances, so it goes before the others.
            let declared = start.attributes().flatten().filter(|it| it.key.into_inner().starts_with("xmlns"));
            let found = declared
                .filter_map(|it| Some((it.key.into_inner() != "xmlns", settings::schema_of(&it.value, schemas)?)));
            by_namespace = found.min_by_key(|(is_prefixed, _)| *is_prefixed).map(|(_, name)| name).or(by_namespace);
            stated = stated
                .or(attribute(&start, "express").filter(|name| schemas.iter().any(|it| it.fit_of(name).is_some())));
        } else if !has_root {
            let is_page = name.eq_ignore_ascii_case("html");
            return Err(refuse(match is_page {
                true => "it looks like an HTML page; did a download fail?".to_owned(),
                false => {
                    format!("it is XML, but its root is `{}`, not that of an ISO 10303-28 document", printable(name))
                }
            }));
        } else if let Some(field) = HEADER_FIELDS.iter().position(|it| it.eq_ignore_ascii_case(name)) {
            let raw = if is_empty { None } else { reader.read_text(start.name()).ok() };
            let raw = raw.as_deref().unwrap_or("").trim();
            let section = raw.strip_prefix("<![CDATA[").and_then(|it| it.strip_suffix("]]>")).map(Into::into);
            fields[field] = section.or(quick_xml::escape::unescape(raw).ok()).unwrap_or(raw.into()).into_owned();
        } else if is_preamble(name) {
            stated = attribute(&start, "schema_name").filter(|it| !it.is_empty()).or(stated);
            // Only the header's contents matter, and those of the others could pass for instances.
            if !is_empty && !name.to_ascii_lowercase().ends_with("header") {
                _ = reader.read_to_end(start.name());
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
        schemas: Vec::from_iter(stated.or(by_namespace)),
    })
}
