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
use node::{Node, node};

/// Which schema to bind, and how.
#[derive(Clone, Debug, Default)]
pub struct XsdOptions {
    schema: Option<String>,
    configuration: Option<Vec<u8>>,
    namespace: Option<String>,
}

impl XsdOptions {
    /// The last schema that was read, with simple values as XML attributes.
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

struct Binder<'a> {
    unit: &'a Unit<'a>,
    program: &'a Program,
    binding: Binding,
    /// The prefix of the target namespace.
    prefix: String,
    /// That of what all bindings share.
    common: String,
    /// The attributes that some subtype derives.
    derived: BTreeSet<AttributeId>,
    /// The defined types that need an element of their own.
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
    let mut configuration = configuration::Configuration::new(unit.schema_name());
    options.configuration.iter().try_for_each(|contents| configuration.read(contents))?;
    let configuration::Configuration { mut binding, prefix, common_schema } = configuration;
    binding.namespace = options.namespace.clone().unwrap_or(binding.namespace);
    refuse_unbindable(&unit, &binding)?;
    let attributes = unit.entities().flat_map(|id| &program[id].attributes).map(|&id| &program[id]);
    let derived = attributes.filter(|it| it.is_derived()).map(|it| it.root).collect();
    let common = if binding.is_tagged { "ex".to_owned() } else { prefix.clone() };
    let binder = Binder { unit: &unit, program, binding, prefix, common, derived, wrapped: RefCell::default() };
    let mut root = node("schema")
        .with("xmlns:xs", "http://www.w3.org/2001/XMLSchema")
        .with_some("xmlns:ex", binder.binding.is_tagged.then_some(COMMON_NAMESPACE))
        .with(format!("xmlns:{}", binder.prefix), &binder.binding.namespace)
        .with("targetNamespace", &binder.binding.namespace)
        .with("elementFormDefault", "qualified")
        .with("attributeFormDefault", "unqualified")
        .all(binder.envelope(&common_schema));
    root = root.all(unit.entities().flat_map(|id| binder.entity(id)));
    root = root.all(unit.types().flat_map(|id| binder.defined_type(id)));
    Ok(root.all(binder.wrappers()).to_document())
}

fn refuse_unbindable(unit: &Unit, binding: &Binding) -> Result<(), Error> {
    let (program, mut reporter) = (unit.program, Reporter::new(&unit.program.sources));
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
    for &item in unit.items.iter().filter(|it| matches!(it, Item::Entity(_) | Item::Type(_))) {
        let name = unit.name(item);
        if ["uos", "aggregateType", "hexBinary", "instanceAttributes", &binding.root].contains(&name) {
            reporter.report(
                Code::NoXmlBinding,
                program.head(item).name_span,
                format!("the XML binding has its own `{name}`"),
            );
        }
    }
    Error::unless_clean(reporter.finish())
}

impl Binder<'_> {
    fn name(&self, item: Item) -> String {
        self.unit.name_in_files(item)
    }

    /// A name in the target namespace.
    fn own(&self, name: impl AsRef<str>) -> String {
        format!("{}:{}", self.prefix, name.as_ref())
    }

    fn shared(&self, name: &str) -> String {
        format!("{}:{name}", self.common)
    }
}

/// A complex type that extends or restricts `base`.
fn derived_type(
    content: &'static str,
    manner: &'static str,
    base: String,
    children: impl IntoIterator<Item = Node>,
) -> Node {
    node("complexType").child(node(content).child(node(manner).with("base", base).all(children)))
}
