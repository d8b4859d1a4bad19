//! What every XML Schema has: the document, the base of all entities, and the wrappers of simple types.

use express_xml::{COMMON_NAMESPACE, HEADER_FIELDS};

use super::node::{Node, node};
use super::types::{enumeration, list};
use super::{Binder, derived_type};

impl Binder<'_> {
    pub(super) fn envelope(&self, common_schema: &str) -> Vec<Node> {
        // A repeated choice means the same, and takes libxml2 three times as long to compile.
        let instances = node("sequence").child(node("element").with("ref", self.shared("Entity")).occurs((0, None)));
        let root = if self.binding.is_tagged { "uos" } else { &self.binding.root };
        let document = [
            node("element")
                .with("name", root)
                .with("type", self.own(root))
                .with("substitutionGroup", self.shared("uos")),
            derived_type("complexContent", "extension", self.shared("uos"), [instances]).with("name", root),
        ];
        let mut nodes = match self.binding.is_tagged {
            true => vec![node("import").with("namespace", COMMON_NAMESPACE).with("schemaLocation", common_schema)],
            false => self.common_declarations(),
        };
        nodes.extend(document);
        nodes
    }

    fn common_declarations(&self) -> Vec<Node> {
        let named = |tag, name: &str| node(tag).with("name", name);
        let attribute = |name: &str, ty: &str| named("attribute", name).with("type", ty);
        let listed = |name: &str, ty: String| named("attribute", name).child(list(ty, (1, None)));
        let field =
            |name| named("element", name).with("type", if name == "time_stamp" { "xs:dateTime" } else { "xs:string" });
        let fields = node("sequence").all(HEADER_FIELDS.map(|name| field(name).occurs((0, Some(1)))));
        let header = named("element", "header").occurs((0, Some(1))).child(node("complexType").child(fields));
        let kinds =
            ["array", "list", "set", "bag", "array-unique", "array-optional", "array-optional-unique", "list-unique"];
        let simple = [
            ("double", "xs:double".to_owned()),
            ("long", "xs:long".to_owned()),
            ("boolean", "xs:boolean".to_owned()),
            ("string", "xs:normalizedString".to_owned()),
            ("logical", self.own("logical")),
            ("hexBinary", self.own("hexBinary")),
        ];
        let mut nodes = vec![
            named("element", "uos").with("type", self.own("uos")).flag("abstract", true),
            named("complexType", "uos")
                .flag("abstract", true)
                .child(node("sequence").child(header))
                .child(attribute("id", "xs:ID"))
                .all(["express", "configuration"].map(|name| listed(name, "xs:anyURI".to_owned()))),
            named("element", "Entity").with("type", self.own("Entity")).flag("abstract", true).flag("nillable", true),
            named("complexType", "Entity").flag("abstract", true).all([
                attribute("href", "xs:anyURI"),
                attribute("ref", "xs:IDREF"),
                self.instance_attributes(),
            ]),
            named("attributeGroup", "instanceAttributes").all([
                attribute("id", "xs:ID"),
                attribute("path", "xs:NMTOKENS"),
                listed("pos", "xs:integer".to_owned()),
            ]),
            listed("arraySize", "xs:integer".to_owned()),
            listed("itemType", "xs:QName".to_owned()),
            listed("cType", self.own("aggregateType")),
            enumeration(kinds).with("name", "aggregateType"),
            enumeration(["false", "true", "unknown"]).with("name", "logical"),
            derived_type(
                "simpleContent",
                "extension",
                "xs:hexBinary".to_owned(),
                [attribute("extraBits", "xs:integer")],
            )
            .with("name", "hexBinary"),
        ];
        nodes.extend(simple.map(|(name, base)| self.wrapper(format!("{name}-wrapper"), base, "simpleContent")));
        nodes
    }

    fn instance_attributes(&self) -> Node {
        node("attributeGroup").with("ref", self.shared("instanceAttributes"))
    }

    pub(super) fn wrapper(&self, name: String, base: String, content: &'static str) -> Node {
        let ty = derived_type(content, "extension", base, [self.instance_attributes()]);
        node("element").with("name", name).flag("nillable", true).child(ty)
    }
}
