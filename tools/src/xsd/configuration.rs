//! Configuration files of ISO 10303-28.

use std::collections::HashMap;

use express_xml::{Binding, Tagging};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::Error;

pub(super) struct Configuration {
    pub binding: Binding,
    /// The prefix of the target namespace.
    pub prefix: String,
    /// Where the standard's own XML Schema lies, which the tagged layout imports.
    pub common_schema: String,
}

impl Configuration {
    pub fn new(schema: &str) -> Self {
        Configuration { binding: Binding::new(schema), prefix: "tns".to_owned(), common_schema: "ex.xsd".to_owned() }
    }

    /// Follows the directives of a configuration file.
    pub fn read(&mut self, contents: &[u8]) -> Result<(), Error> {
        let text = express_parser::__private::decode(contents.to_vec());
        let mut reader = Reader::from_str(&text);
        let mut open_elements = 0;
        let mut has_root = false;
        let mut entity = String::new();
        loop {
            let offset = reader.buffer_position() as usize;
            let fault = |reason: String| {
                let line = text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
                Error::new(format!("line {line} of the configuration: {reason}"))
            };
            let start = match reader.read_event().map_err(|error| fault(error.to_string()))? {
                Event::Start(start) => {
                    open_elements += 1;
                    start
                }
                Event::Empty(start) => start,
                Event::End(_) => {
                    open_elements -= 1;
                    continue;
                }
                Event::Eof if has_root && open_elements == 0 => return Ok(()),
                Event::Eof => return Err(fault("the file ends without a whole `configuration` element".to_owned())),
                _ => continue,
            };
            let directive = Directive::new(&start).map_err(fault)?;
            let name = directive.name;
            let is_misplaced = if has_root { name == "configuration" } else { name != "configuration" };
            if is_misplaced {
                return Err(fault(format!("`{name}` does not belong here; the root must be `configuration`")));
            }
            has_root = true;
            self.apply(&directive, &mut entity).map_err(fault)?;
        }
    }

    /// `entity` is what the last `entity` directive selected. The directives for attributes refer to it.
    fn apply(&mut self, directive: &Directive, entity: &mut String) -> Result<(), String> {
        let tagging = directive.tagging()?;
        match directive.name {
            // A publisher keeps the configuration's own schema in the folder that is its namespace.
            "configuration" => {
                if let Some(locations) = directive.get("schemaLocation")
                    && let Some(url) = locations.split_whitespace().nth(1)
                    && let Some((folder, _)) = url.rsplit_once('/')
                {
                    self.binding.namespace = folder.to_owned();
                    self.common_schema = format!("{folder}/ex.xsd");
                }
            }
            "option" => {
                let keeps_xml_attributes = directive.get("concrete-attribute") == Some("attribute-content");
                self.binding.is_tagged = tagging == Some(Tagging::Double) && !keeps_xml_attributes;
                for (name, supported) in [("inheritance", "true"), ("naming-convention", "preserve-case")] {
                    if directive.get(name).is_some_and(|given| given != supported) {
                        return Err(format!("only {name}=\"{supported}\" is supported"));
                    }
                }
            }
            "schema" => {
                if let Some(namespace) = directive.get("targetNamespace") {
                    self.binding.namespace = namespace.to_owned();
                }
            }
            "namespace" => {
                if let Some(prefix) = directive.get("prefix")
                    && !["xs", "ex"].contains(&prefix)
                {
                    self.prefix = prefix.to_owned();
                }
            }
            "uosElement" => {
                if let Some(name) = directive.get("name") {
                    self.binding.root = name.rsplit_once(':').map_or(name, |(_, local)| local).to_owned();
                }
            }
            "entity" => *entity = directive.selected()?.to_owned(),
            "attribute" | "inverse" => {
                let key = Binding::key(entity, directive.selected()?);
                if directive.get("keep") == Some("false") {
                    self.binding.dropped.insert(key);
                } else if let Some(tagging) = tagging {
                    self.binding.taggings.insert(key, tagging);
                }
            }
            // The simple types always map as the published configurations say.
            "type" => {}
            other => return Err(format!("the directive `{other}` is not supported")),
        }
        Ok(())
    }
}

/// An element of a configuration file. Its name and those of its attributes have no prefixes.
struct Directive<'a> {
    name: &'a str,
    attributes: HashMap<&'a str, String>,
}

impl<'a> Directive<'a> {
    fn new(start: &'a BytesStart) -> Result<Self, String> {
        let mut attributes = HashMap::new();
        for attribute in start.attributes() {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(|error| error.to_string())?;
            attributes.insert(attribute.key.local_name().into_inner(), value.into_owned());
        }
        Ok(Directive { name: start.local_name().into_inner(), attributes })
    }

    fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes.get(attribute).map(String::as_str)
    }

    /// The name of the entity or attribute that the directive is about.
    fn selected(&self) -> Result<&str, String> {
        self.get("select").ok_or_else(|| format!("`{}` lacks `select`", self.name))
    }

    fn tagging(&self) -> Result<Option<Tagging>, String> {
        let Some(word) = self.get("exp-attribute") else { return Ok(None) };
        match Tagging::named(word) {
            Some(tagging) => Ok(Some(tagging)),
            None => Err(format!("exp-attribute=\"{word}\" is not supported")),
        }
    }
}
