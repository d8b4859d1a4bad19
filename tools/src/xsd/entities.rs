//! The element and the type of an entity.

use express_parser::ir::*;
use express_xml::Form;

use super::Binder;
use super::node::{Count, Node, derived_type, node};
use super::types::{Nesting, list};

/// An attribute of an entity that is written in XML.
#[derive(Clone, Copy)]
struct Field {
    id: AttributeId,
    form: Form,
}

impl Binder<'_> {
    pub(super) fn entity(&self, id: EntityId) -> Vec<Node> {
        let entity = &self.program[id];
        let name = self.name(Item::Entity(id));
        let is_abstract = self.unit.is_abstract(id);
        let supertype = entity.supertypes.first().copied();
        let mut base = supertype.map_or(self.shared("Entity"), |it| self.type_name(Type::Entity(it)));
        let element = node("element").with("name", &name).with("type", self.own(&name)).flag("abstract", is_abstract);
        let mut nodes = vec![element.with("substitutionGroup", &base).flag("nillable", true)];

        // One type cannot both restrict and extend its base, so a type in between takes away what the entity derives.
        if let Some(supertype) = supertype
            && entity.attributes.iter().any(|&attribute| self.derives_explicit(attribute))
        {
            let between = format!("{name}-temp");
            let restricted =
                derived_type("complexContent", "restriction", base, [self.inherited_elements(id, supertype)]);
            nodes.push(restricted.with("name", &between).flag("abstract", true));
            base = self.own(between);
        }

        let (attributes, elements): (Vec<_>, Vec<_>) = self.fields(id).partition(|field| field.form == Form::Attribute);
        let mut children = Vec::new();
        if !elements.is_empty() {
            children.push(node("sequence").children(elements.into_iter().map(|field| self.element(field))));
        }
        children.extend(attributes.into_iter().map(|field| self.attribute(field.id)));
        let ty = derived_type("complexContent", "extension", base, children);
        nodes.push(ty.with("name", name).flag("abstract", is_abstract));
        nodes
    }

    /// Whether the attribute redeclares an explicit one as derived.
    fn derives_explicit(&self, id: AttributeId) -> bool {
        let attribute = &self.program[id];
        attribute.is_derived() && self.program[attribute.root].is_explicit()
    }

    /// The sequence of the elements that an entity inherits and does not derive.
    fn inherited_elements(&self, entity: EntityId, supertype: EntityId) -> Node {
        let derivations = self.program.members(entity).into_iter().filter(|&id| self.derives_explicit(id));
        let derived: Vec<_> = derivations.map(|id| self.program[id].root).collect();
        let inherited = self.program[supertype].lineage.iter().flat_map(|&ancestor| self.fields(ancestor));
        let remaining = inherited.filter(|field| field.form != Form::Attribute && !derived.contains(&field.id));
        node("sequence").children(remaining.map(|field| self.element(field)))
    }

    /// The attributes that an entity adds to the XML, in order.
    fn fields(&self, entity: EntityId) -> impl Iterator<Item = Field> {
        let name = self.name(Item::Entity(entity));
        self.program[entity].attributes.iter().filter_map(move |&id| {
            let attribute = &self.program[id];
            let is_redeclaration = attribute.root != id;
            if is_redeclaration {
                return None;
            }
            let form = match attribute.kind {
                AttributeKind::Explicit { .. } => self.binding.form(&name, &attribute.name, self.content(attribute.ty)),
                AttributeKind::Inverse { .. } => self.binding.inverse_form(&name, &attribute.name),
                AttributeKind::Derived(_) => None,
            };
            Some(Field { id, form: form? })
        })
    }

    /// Declares an attribute as an XML attribute.
    fn attribute(&self, id: AttributeId) -> Node {
        let ty = self.program[id].ty;
        let Nesting { levels, leaf } = self.nesting(ty);
        let named = node("attribute").with("name", &self.program[id].name);
        let typed = match ty {
            Type::Defined(id) if !levels.is_empty() => {
                named.with("type", self.own(format!("List-{}", self.name(Item::Type(id)))))
            }
            Type::Aggregate(_) => named.child(list(&self.list_item(leaf), self.count(&levels))),
            Type::String(Some(_)) => named.child(self.restriction(ty)),
            _ => named.with("type", self.type_name(ty)),
        };
        typed.with("use", "optional")
    }

    /// Declares an attribute as an element.
    fn element(&self, Field { id, form }: Field) -> Node {
        let attribute = &self.program[id];
        let ty = attribute.ty;
        let Nesting { levels, leaf } = self.nesting(ty);
        // The declaration of a defined type will do if the attribute is written in that type's usual form.
        let has_own_type = matches!(ty, Type::Defined(_)) && self.binding.form_with(None, self.content(ty)) == form;
        let named = node("element").with("name", &attribute.name);
        let typed = match form {
            Form::Instance => named.with("type", self.type_name(self.program.base(leaf))),
            Form::Wrapped => named.child(node("complexType").child(self.particle(ty).as_choice())),
            Form::Container if !has_own_type => named.child(self.container(ty)),
            Form::Rows if !has_own_type => named.child(self.rows(ty)),
            _ => named.with("type", self.type_name(ty)),
        };
        let is_optional = attribute.is_optional() || attribute.is_inverse();
        let is_nillable = match form {
            Form::Instance => true,
            Form::Text => is_optional && self.binding.is_tagged,
            _ => is_optional,
        };
        let least = if is_optional || self.derived.contains(&id) { 0 } else { 1 };
        let most = if form == Form::Instance { self.count(&levels).most } else { Some(1) };
        typed.flag("nillable", is_nillable).occurs(Count { least, most })
    }
}
