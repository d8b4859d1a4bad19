//! What every XML Schema has: the document, the base of all entities, and the wrappers of simple types.

use express_xml::{COMMON_NAMESPACE, HEADER_FIELDS};

use super::Binder;
use super::node::{Count, Node, derived_type, node};
use super::types::{enumeration, list};

const AGGREGATE_KINDS: [&str; 8] =
    ["array", "list", "set", "bag", "array-unique", "array-optional", "array-optional-unique", "list-unique"];

impl Binder<'_> {
    /// Declares the document, which the standard calls a unit of serialization, or `uos`.
    ///
    /// The tagged layout imports the common declarations from `common_schema`. The other layout has its own copy.
    pub(super) fn envelope(&self, common_schema: &str) -> Vec<Node> {
        let mut nodes = if self.binding.is_tagged {
            vec![node("import").with("namespace", COMMON_NAMESPACE).with("schemaLocation", common_schema)]
        } else {
            self.common_declarations()
        };
        let root = if self.binding.is_tagged { "uos" } else { &self.binding.root };
        // A repeated choice means the same, and takes libxml2 three times as long to compile.
        let instances = node("sequence").child(node("element").with("ref", self.shared("Entity")).occurs(Count::ANY));
        nodes.push(named("element", root).with("type", self.own(root)).with("substitutionGroup", self.shared("uos")));
        nodes.push(derived_type("complexContent", "extension", self.shared("uos"), [instances]).with("name", root));
        nodes
    }

    fn common_declarations(&self) -> Vec<Node> {
        let extra_bits = attribute("extraBits", "xs:integer");
        let mut nodes = vec![
            named("element", "uos").with("type", self.own("uos")).flag("abstract", true),
            named("complexType", "uos").flag("abstract", true).children([
                node("sequence").child(header()),
                attribute("id", "xs:ID"),
                list_attribute("express", "xs:anyURI"),
                list_attribute("configuration", "xs:anyURI"),
            ]),
            named("element", "Entity").with("type", self.own("Entity")).flag("abstract", true).flag("nillable", true),
            named("complexType", "Entity").flag("abstract", true).children([
                attribute("href", "xs:anyURI"),
                attribute("ref", "xs:IDREF"),
                self.instance_attributes(),
            ]),
            named("attributeGroup", "instanceAttributes").children([
                attribute("id", "xs:ID"),
                attribute("path", "xs:NMTOKENS"),
                list_attribute("pos", "xs:integer"),
            ]),
            list_attribute("arraySize", "xs:integer"),
            list_attribute("itemType", "xs:QName"),
            list_attribute("cType", &self.own("aggregateType")),
            enumeration(AGGREGATE_KINDS).with("name", "aggregateType"),
            enumeration(["false", "true", "unknown"]).with("name", "logical"),
            derived_type("simpleContent", "extension", "xs:hexBinary".to_owned(), [extra_bits])
                .with("name", "hexBinary"),
        ];
        let simple_types = [
            ("double", "xs:double".to_owned()),
            ("long", "xs:long".to_owned()),
            ("boolean", "xs:boolean".to_owned()),
            ("string", "xs:normalizedString".to_owned()),
            ("logical", self.own("logical")),
            ("hexBinary", self.own("hexBinary")),
        ];
        for (name, base) in simple_types {
            nodes.push(self.wrapper(&format!("{name}-wrapper"), base, "simpleContent"));
        }
        nodes
    }

    fn instance_attributes(&self) -> Node {
        node("attributeGroup").with("ref", self.shared("instanceAttributes"))
    }

    /// Declares a wrapper, which is the element that holds one value of the type `base` in a select or an aggregate.
    pub(super) fn wrapper(&self, name: &str, base: String, content: &'static str) -> Node {
        let ty = derived_type(content, "extension", base, [self.instance_attributes()]);
        named("element", name).flag("nillable", true).child(ty)
    }
}

fn header() -> Node {
    let field = |name| {
        let ty = if name == "time_stamp" { "xs:dateTime" } else { "xs:string" };
        named("element", name).with("type", ty).occurs(Count::OPTIONAL)
    };
    let fields = node("sequence").children(HEADER_FIELDS.map(field));
    named("element", "header").occurs(Count::OPTIONAL).child(node("complexType").child(fields))
}

fn named(tag: &'static str, name: &str) -> Node {
    node(tag).with("name", name)
}

fn attribute(name: &str, ty: &str) -> Node {
    named("attribute", name).with("type", ty)
}

fn list_attribute(name: &str, item_type: &str) -> Node {
    named("attribute", name).child(list(item_type, Count::ONE_OR_MORE))
}
