//! An XML Schema by the ISO 10303-28 binding. `express_xml` has the mapping.

mod common;
mod configuration;
mod entities;
mod node;
mod types;

use std::cell::RefCell;
use std::collections::BTreeSet;

use express_parser::__private::{Code, Reporter};
use express_parser::Checked;
use express_parser::ir::*;
use express_xml::{Binding, COMMON_NAMESPACE};

use crate::error::Error;
use configuration::Configuration;
use node::{Node, node};

/// Which schema to bind, and how.
#[derive(Clone, Debug, Default)]
pub struct XsdOptions {
    schema: Option<String>,
    configuration: Option<Vec<u8>>,
    namespace: Option<String>,
}

impl XsdOptions {
    /// By default, the last schema that was read is bound, with simple values as XML attributes.
    pub fn new() -> Self {
        Self::default()
    }

    /// The schema to bind.
    pub fn schema(&mut self, name: impl Into<String>) -> &mut Self {
        self.schema = Some(name.into());
        self
    }

    /// The contents of an ISO 10303-28 configuration file. Entries for what the schema lacks are passed over.
    pub fn configuration(&mut self, contents: impl Into<Vec<u8>>) -> &mut Self {
        self.configuration = Some(contents.into());
        self
    }

    /// The target namespace. The default is the configuration's, or else `urn:express:` and the schema's name.
    pub fn namespace(&mut self, uri: impl Into<String>) -> &mut Self {
        self.namespace = Some(uri.into());
        self
    }
}

/// Makes the declarations of an XML Schema.
struct Binder<'a> {
    unit: &'a Unit<'a>,
    program: &'a Program,
    binding: Binding,
    /// The prefix of the target namespace.
    prefix: String,
    /// The prefix of the declarations that every binding has, such as `Entity`.
    common_prefix: String,
    /// The attributes that some subtype derives.
    derived: BTreeSet<AttributeId>,
    /// The defined types that need an element of their own. The set grows as their uses are declared.
    wrapped: RefCell<BTreeSet<TypeId>>,
}

/// Writes the XML Schema of a schema.
///
/// ```
/// let mut sources = express_parser::Sources::new();
/// sources.add("shop.exp", "SCHEMA shop; ENTITY item; price : REAL; END_ENTITY; END_SCHEMA;");
/// let text = express_tools::xsd(&express_parser::check(&sources).unwrap(), &express_tools::XsdOptions::new())?;
/// assert!(text.contains(r#"<xs:attribute name="price" type="xs:double" use="optional"/>"#));
/// # Ok::<(), express_tools::Error>(())
/// ```
///
/// # Errors
/// The configuration cannot be read or followed, or the schema has what the binding cannot express: an entity with
/// several supertypes, or an attribute of a generic type.
pub fn xsd(checked: &Checked, options: &XsdOptions) -> Result<String, Error> {
    let program = checked.program();
    let unit = Unit::select(program, options.schema.as_deref()).map_err(Error::new)?;
    let mut configuration = Configuration::new(unit.schema_name());
    if let Some(contents) = &options.configuration {
        configuration.read(contents)?;
    }
    let Configuration { mut binding, prefix, common_schema } = configuration;
    if let Some(namespace) = &options.namespace {
        binding.namespace.clone_from(namespace);
    }
    refuse_unbindable(&unit, &binding)?;
    Ok(Binder::new(&unit, binding, prefix).schema(&common_schema).to_document())
}

fn refuse_unbindable(unit: &Unit, binding: &Binding) -> Result<(), Error> {
    let program = unit.program;
    let mut reporter = Reporter::new(&program.sources);
    for entity in unit.entities().map(|id| &program[id]) {
        if entity.supertypes.len() > 1 {
            let message =
                format!("`{}` has several supertypes, and an XML Schema type can extend only one", entity.head.name);
            reporter.report(Code::NoXmlBinding, entity.head.name_span, message);
        }
        for attribute in entity.attributes.iter().map(|&id| &program[id]).filter(|it| it.is_explicit()) {
            if matches!(program.innermost(attribute.ty), Type::Generic | Type::GenericEntity) {
                let message = format!("`{}` is of a generic type, which has no XML Schema type", attribute.name);
                reporter.report(Code::NoXmlBinding, attribute.span, message);
            }
        }
    }
    let reserved_names = ["uos", "aggregateType", "hexBinary", "instanceAttributes", &binding.root];
    for &item in unit.items.iter().filter(|it| matches!(it, Item::Entity(_) | Item::Type(_))) {
        let name = unit.name(item);
        if reserved_names.contains(&name) {
            let message = format!("the XML binding has its own `{name}`");
            reporter.report(Code::NoXmlBinding, program.head(item).name_span, message);
        }
    }
    Error::unless_clean(reporter.finish())
}

impl<'a> Binder<'a> {
    fn new(unit: &'a Unit<'a>, binding: Binding, prefix: String) -> Self {
        let program = unit.program;
        let attributes = unit.entities().flat_map(|id| &program[id].attributes).map(|&id| &program[id]);
        let derived = attributes.filter(|it| it.is_derived()).map(|it| it.root).collect();
        let common_prefix = if binding.is_tagged { "ex".to_owned() } else { prefix.clone() };
        Binder { unit, program, binding, prefix, common_prefix, derived, wrapped: RefCell::default() }
    }

    /// Makes the root element. `common_schema` is the location of the standard's own XML Schema.
    fn schema(&self, common_schema: &str) -> Node {
        node("schema")
            .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
            .with_some("xmlns:ex", self.binding.is_tagged.then_some(COMMON_NAMESPACE))
            .with(format!("xmlns:{}", self.prefix), &self.binding.namespace)
            .with("targetNamespace", &self.binding.namespace)
            .with("elementFormDefault", "qualified")
            .with("attributeFormDefault", "unqualified")
            .children(self.envelope(common_schema))
            .children(self.unit.entities().flat_map(|id| self.entity(id)))
            .children(self.unit.types().flat_map(|id| self.defined_type(id)))
            .children(self.wrappers())
    }

    fn name(&self, item: Item) -> String {
        self.unit.name_in_files(item)
    }

    /// Qualifies a name in the target namespace.
    fn own(&self, name: impl AsRef<str>) -> String {
        format!("{}:{}", self.prefix, name.as_ref())
    }

    /// Qualifies the name of a declaration that every binding has.
    fn shared(&self, name: &str) -> String {
        format!("{}:{name}", self.common_prefix)
    }
}
