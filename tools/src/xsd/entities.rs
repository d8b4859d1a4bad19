//! The element and the type of an entity.

use express_parser::ir::*;
use express_xml::Form;

use super::node::{Node, node};
use super::types::list;
use super::{Binder, derived_type};

impl Binder<'_> {
    pub(super) fn entity(&self, id: EntityId) -> Vec<Node> {
        let (entity, name, is_abstract) = (&self.program[id], self.name(Item::Entity(id)), self.unit.is_abstract(id));
        let supertype = entity.supertypes.first().copied();
        let mut base = supertype.map_or(self.shared("Entity"), |it| self.type_name(Type::Entity(it)));
        let element = node("element").with("name", &name).with("type", self.own(&name)).flag("abstract", is_abstract);
        let mut nodes = vec![element.with("substitutionGroup", &base).flag("nillable", true)];
        let derives =
            |it: &AttributeId| self.program[*it].is_derived() && self.program[self.program[*it].root].is_explicit();
        if let Some(supertype) = supertype.filter(|_| entity.attributes.iter().any(derives)) {
            let members = self.program.members(id);
            let derived: Vec<_> = members.iter().filter(|it| derives(it)).map(|&it| self.program[it].root).collect();
            let inherited = self.program[supertype].lineage.iter().flat_map(|&it| self.forms(it));
            let remaining = inherited.filter(|(id, form)| *form != Form::Attribute && !derived.contains(id));
            let sequence = node("sequence").all(remaining.map(|(id, form)| self.element(id, form)));
            let restricted = derived_type("complexContent", "restriction", base, [sequence]);
            nodes.push(restricted.with("name", format!("{name}-temp")).flag("abstract", true));
            base = self.own(format!("{name}-temp"));
        }
        let (attributes, elements): (Vec<_>, Vec<_>) = self.forms(id).partition(|(_, form)| *form == Form::Attribute);
        let sequence = (!elements.is_empty())
            .then(|| node("sequence").all(elements.into_iter().map(|(id, form)| self.element(id, form))));
        let children = sequence.into_iter().chain(attributes.into_iter().map(|(id, _)| self.attribute(id)));
        nodes.push(
            derived_type("complexContent", "extension", base, children)
                .with("name", name)
                .flag("abstract", is_abstract),
        );
        nodes
    }

    /// The attributes that an entity adds to the XML, in order.
    fn forms(&self, entity: EntityId) -> impl Iterator<Item = (AttributeId, Form)> {
        let name = self.name(Item::Entity(entity));
        self.program[entity].attributes.iter().filter_map(move |&id| {
            let attribute = Some(&self.program[id]).filter(|it| it.root == id)?;
            let form = match attribute.kind {
                AttributeKind::Explicit { .. } => self.binding.form(&name, &attribute.name, self.content(attribute.ty)),
                AttributeKind::Inverse { .. } => self.binding.inverse_form(&name, &attribute.name),
                AttributeKind::Derived(_) => None,
            };
            Some((id, form?))
        })
    }

    fn attribute(&self, id: AttributeId) -> Node {
        let (ty, named) = (self.program[id].ty, node("attribute").with("name", &self.program[id].name));
        let (levels, leaf) = self.levels(ty);
        let typed = match ty {
            Type::Defined(id) if !levels.is_empty() => {
                named.with("type", self.own(format!("List-{}", self.name(Item::Type(id)))))
            }
            Type::Aggregate(_) => named.child(list(self.list_item(leaf), self.count(&levels))),
            Type::String(Some(_)) => named.child(self.restriction(ty)),
            _ => named.with("type", self.type_name(ty)),
        };
        typed.with("use", "optional")
    }

    fn element(&self, id: AttributeId, form: Form) -> Node {
        let (attribute, named) = (&self.program[id], node("element").with("name", &self.program[id].name));
        let ((levels, leaf), is_optional) =
            (self.levels(attribute.ty), attribute.is_optional() || attribute.is_inverse());
        let has_own_type = matches!(attribute.ty, Type::Defined(_))
            && self.binding.form_with(None, self.content(attribute.ty)) == form;
        let element = match form {
            Form::Instance => named.with("type", self.type_name(self.program.base(leaf))),
            Form::Wrapped => {
                let (tag, name) = self.particle(attribute.ty);
                let member = node(tag).with("ref", name);
                named.child(node("complexType").child(if tag == "group" {
                    member
                } else {
                    node("choice").child(member)
                }))
            }
            Form::Container if !has_own_type => named.child(self.container(attribute.ty)),
            Form::Rows if !has_own_type => named.child(self.rows(attribute.ty)),
            _ => named.with("type", self.type_name(attribute.ty)),
        };
        let most = if form == Form::Instance { self.count(&levels).1 } else { Some(1) };
        let is_nillable = form == Form::Instance || (is_optional && (form != Form::Text || self.binding.is_tagged));
        element.flag("nillable", is_nillable).occurs((u64::from(!is_optional && !self.derived.contains(&id)), most))
    }
}
