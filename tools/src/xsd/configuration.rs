//! Configuration files of ISO 10303-28.

use std::collections::HashMap;

use express_xml::{Binding, Tagging};
use quick_xml::events::Event;
use quick_xml::{Reader, XmlVersion};

use crate::error::Error;

pub(super) struct Configuration {
    pub binding: Binding,
    pub prefix: String,
    /// Where the standard's own XML Schema lies, which the tagged layout imports.
    pub common_schema: String,
}

impl Configuration {
    pub fn new(schema: &str) -> Self {
        Configuration { binding: Binding::new(schema), prefix: "tns".to_owned(), common_schema: "ex.xsd".to_owned() }
    }

    pub fn read(&mut self, contents: &[u8]) -> Result<(), Error> {
        let text = express_parser::__private::decode(contents.to_vec());
        let (mut reader, mut open, mut entity) = (Reader::from_str(&text), 0, String::new());
        let mut has_root = false;
        loop {
            let offset = reader.buffer_position() as usize;
            let fault = |reason: String| {
                let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
                Error::new(format!("line {line} of the configuration: {reason}"))
            };
            let event = reader.read_event().map_err(|error| fault(error.to_string()))?;
            open += i32::from(matches!(event, Event::Start(_))) - i32::from(matches!(event, Event::End(_)));
            let start = match event {
                Event::Start(start) | Event::Empty(start) => start,
                Event::Eof if has_root && open == 0 => return Ok(()),
                Event::Eof => return Err(fault("the file ends without a whole `configuration` element".to_owned())),
                _ => continue,
            };
            let mut given = HashMap::new();
            for attribute in start.attributes() {
                let attribute = attribute.map_err(|error| fault(error.to_string()))?;
                let value =
                    attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| fault(error.to_string()))?;
                given.insert(attribute.key.local_name().into_inner(), value.into_owned());
            }
            let name = start.local_name().into_inner();
            if std::mem::replace(&mut has_root, true) == (name == "configuration") {
                return Err(fault(format!("`{name}` does not belong here; the root must be `configuration`")));
            }
            self.apply(name, &|name| given.get(name).map(String::as_str), &mut entity).map_err(fault)?;
        }
    }

    fn apply<'a>(
        &mut self,
        element: &str,
        get: &dyn Fn(&str) -> Option<&'a str>,
        entity: &mut String,
    ) -> Result<(), String> {
        let tagging =
            get("exp-attribute").map(|it| Tagging::named(it).ok_or(format!("exp-attribute=\"{it}\" is not supported")));
        let (tagging, binding) = (tagging.transpose()?, &mut self.binding);
        match element {
            // A publisher keeps the configuration's own schema in the folder that is its namespace.
            "configuration" => {
                let location = get("schemaLocation").and_then(|it| it.split_whitespace().nth(1)?.rsplit_once('/'));
                if let Some((folder, _)) = location {
                    (binding.namespace, self.common_schema) = (folder.to_owned(), format!("{folder}/ex.xsd"));
                }
            }
            "option" => {
                binding.is_tagged =
                    tagging == Some(Tagging::Double) && get("concrete-attribute") != Some("attribute-content");
                for (name, value) in [("inheritance", "true"), ("naming-convention", "preserve-case")] {
                    if get(name).is_some_and(|given| given != value) {
                        return Err(format!("only {name}=\"{value}\" is supported"));
                    }
                }
            }
            "schema" => get("targetNamespace").into_iter().for_each(|it| it.clone_into(&mut binding.namespace)),
            "namespace" => get("prefix")
                .filter(|it| !["xs", "ex"].contains(it))
                .into_iter()
                .for_each(|it| it.clone_into(&mut self.prefix)),
            "uosElement" => get("name")
                .and_then(|it| it.rsplit(':').next())
                .into_iter()
                .for_each(|it| it.clone_into(&mut binding.root)),
            "entity" => get("select").ok_or("`entity` lacks `select`")?.clone_into(entity),
            "attribute" | "inverse" => {
                let key = Binding::key(entity, get("select").ok_or(format!("`{element}` lacks `select`"))?);
                if get("keep") == Some("false") {
                    binding.dropped.insert(key);
                } else if let Some(tagging) = tagging {
                    binding.taggings.insert(key, tagging);
                }
            }
            // The simple types always map as the published configurations say.
            "type" => {}
            other => return Err(format!("the directive `{other}` is not supported")),
        }
        Ok(())
    }
}
