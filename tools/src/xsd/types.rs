//! Simple types, aggregates, and the declarations of defined types.

use express_parser::ir::*;
use express_xml::{Content, Form, Leaf};

use super::node::{Node, node};
use super::{Binder, derived_type};

/// The fewest and the most members. `None` is no limit.
pub(super) type Count = (u64, Option<u64>);

pub(super) fn enumeration(items: impl IntoIterator<Item = impl ToString>) -> Node {
    let items = items.into_iter().map(|item| node("enumeration").with("value", item));
    node("simpleType").child(node("restriction").with("base", "xs:string").all(items))
}

pub(super) fn list(item: String, (least, most): Count) -> Node {
    let least = (least > 1).then(|| node("minLength").with("value", least));
    let items = node("simpleType").child(node("list").with("itemType", item));
    node("simpleType")
        .child(node("restriction").child(items).all(least).all(most.map(|it| node("maxLength").with("value", it))))
}

impl Binder<'_> {
    /// The aggregates of a type from the outside in, and what the last one holds.
    pub(super) fn levels(&self, ty: Type) -> (Vec<Aggregate>, Type) {
        let levels: Vec<_> =
            std::iter::successors(self.program.aggregate(ty), |it| self.program.aggregate(it.element)).collect();
        let leaf = levels.last().map_or(ty, |it| it.element);
        (levels, leaf)
    }

    /// How many innermost members all the levels hold together.
    pub(super) fn count(&self, levels: &[Aggregate]) -> Count {
        levels.iter().fold((1, Some(1)), |(least, most), level| {
            let (low, high) =
                level.bounds.map_or((None, None), |(low, high)| (self.program[low].value, self.program[high].value));
            let size = |bound: i64| bound.max(0) as u64;
            let (own_least, own_most) = match (level.kind, low, high) {
                (AggregateKind::Array, Some(low), Some(high)) => {
                    (size(high.saturating_sub(low)) + 1, Some(size(high.saturating_sub(low)) + 1))
                }
                (AggregateKind::Array, ..) => (0, None),
                _ => (low.map_or(0, size), high.map(size)),
            };
            (least.saturating_mul(own_least), most.zip(own_most).and_then(|(one, other)| one.checked_mul(other)))
        })
    }

    pub(super) fn content(&self, ty: Type) -> Content {
        let (levels, leaf) = self.levels(ty);
        let (least, most) = self.count(levels.get(1..).unwrap_or(&[]));
        let leaf = match self.program.base(leaf) {
            Type::Entity(_) => Leaf::Entity,
            Type::Binary(_) => Leaf::Binary,
            _ if self.program.select(leaf).is_some() => Leaf::Select,
            _ => Leaf::Simple,
        };
        Content { leaf, depth: levels.len(), is_regular: Some(least) == most }
    }

    pub(super) fn type_name(&self, ty: Type) -> String {
        match ty {
            Type::Integer => "xs:long".to_owned(),
            Type::Real(_) | Type::Number => "xs:double".to_owned(),
            Type::Boolean => "xs:boolean".to_owned(),
            Type::Logical => self.shared("logical"),
            Type::Binary(_) => self.shared("hexBinary"),
            _ => self.program.named_in(ty).map_or("xs:normalizedString".to_owned(), |item| self.own(self.name(item))),
        }
    }

    /// A list can only be of a simple type, which the binding's binary is not.
    pub(super) fn list_item(&self, leaf: Type) -> String {
        if self.content(leaf).leaf == Leaf::Binary { "xs:hexBinary".to_owned() } else { self.type_name(leaf) }
    }

    pub(super) fn restriction(&self, ty: Type) -> Node {
        let width = if let Type::String(Some(width)) = ty {
            self.program[width.bound].value.zip(Some(width.fixed))
        } else {
            None
        };
        let facets = width.into_iter().flat_map(|(width, is_fixed)| {
            ["minLength", "maxLength"]
                .into_iter()
                .skip(usize::from(!is_fixed))
                .map(move |facet| node(facet).with("value", width))
        });
        node("simpleType").child(node("restriction").with("base", self.type_name(ty)).all(facets))
    }

    /// The global element or group for one value of a type.
    pub(super) fn particle(&self, ty: Type) -> (&'static str, String) {
        let built_in = |name: &str| ("element", self.shared(&format!("{name}-wrapper")));
        match ty {
            _ if self.program.select(ty).is_some() => ("group", self.type_name(ty)),
            _ if let entity @ Type::Entity(_) = self.program.base(ty) => ("element", self.type_name(entity)),
            Type::Defined(id) => {
                self.wrapped.borrow_mut().insert(id);
                ("element", self.type_name(ty) + self.binding.wrapper_suffix())
            }
            Type::Integer => built_in("long"),
            Type::Real(_) | Type::Number => built_in("double"),
            Type::Boolean => built_in("boolean"),
            Type::Logical => built_in("logical"),
            Type::Binary(_) => built_in("hexBinary"),
            _ => built_in("string"),
        }
    }

    fn container_attributes(&self, item: String, levels: &[Aggregate]) -> [Node; 3] {
        let kind = |it: &Aggregate| {
            let flags = [(it.optional, "-optional"), (it.unique, "-unique")].into_iter().filter(|flag| flag.0);
            it.kind.keyword().to_ascii_lowercase() + &flags.map(|flag| flag.1).collect::<String>()
        };
        let kinds =
            if levels.is_empty() { "set".to_owned() } else { levels.iter().map(kind).collect::<Vec<_>>().join(" ") };
        let shared = |name| node("attribute").with("ref", self.shared(name));
        [
            shared("itemType").with("fixed", item),
            shared("cType").with("fixed", kinds),
            shared("arraySize").with("use", "optional"),
        ]
    }

    pub(super) fn container(&self, ty: Type) -> Node {
        let (levels, leaf) = self.levels(ty);
        let (tag, name) = self.particle(leaf);
        let members = node(tag).with("ref", &name).occurs(self.count(&levels));
        let members = if tag == "group" { members } else { node("sequence").child(members) };
        node("complexType").child(members).all(self.container_attributes(name, &levels))
    }

    pub(super) fn rows(&self, ty: Type) -> Node {
        let (levels, leaf) = self.levels(ty);
        let item = self.particle(leaf).1;
        let name = format!("Seq-{}-wrapper", item.rsplit(':').next().unwrap_or("").trim_end_matches("-wrapper"));
        let row = node("element").with("name", name).occurs(self.count(&levels[..1]));
        node("complexType")
            .child(node("sequence").child(row.child(list(self.list_item(leaf), self.count(&levels[1..])))))
    }

    pub(super) fn defined_type(&self, id: TypeId) -> Vec<Node> {
        let (ty, name) = (Type::Defined(id), self.name(Item::Type(id)));
        let (content, (levels, leaf)) = (self.content(ty), self.levels(ty));
        if self.program.select(ty).is_some() {
            return self.select(ty, &name);
        } else if self.binding.is_tagged {
            self.particle(ty);
        }
        let Underlying::Concrete(underlying) = self.program[id].underlying else {
            return vec![
                enumeration(self.unit.enumeration_items(id).iter().map(|it| it.0.to_ascii_lowercase()))
                    .with("name", name),
            ];
        };
        let declaration = match (self.binding.form_with(None, content), content.leaf) {
            (Form::Container, _) => self.container(ty),
            (Form::Rows, _) => self.rows(ty),
            (Form::Attribute, _) if content.depth > 0 => {
                let (item, simple) = (self.list_item(leaf), format!("List-{name}"));
                let attributes = self.container_attributes(item.clone(), &levels);
                let complex = derived_type("simpleContent", "extension", self.own(&simple), attributes);
                return vec![complex.with("name", name), list(item, self.count(&levels)).with("name", simple)];
            }
            (_, Leaf::Binary) => derived_type("simpleContent", "extension", self.type_name(underlying), []),
            (_, Leaf::Entity) => return Vec::new(),
            _ => self.restriction(underlying),
        };
        vec![declaration.with("name", name)]
    }

    fn select(&self, ty: Type, name: &str) -> Vec<Node> {
        let leaves = self.unit.leaves(ty);
        // An element stands for its subtypes' too, and a choice may not offer one twice.
        let is_covered = |leaf: &&Type| matches!(**leaf, Type::Entity(id) if self.program[id].lineage.iter().any(|&it| it != id && leaves.contains(&Type::Entity(it))));
        let mut members: Vec<_> = leaves.iter().filter(|it| !is_covered(it)).map(|&it| self.particle(it).1).collect();
        if !self.binding.is_tagged {
            members.sort();
        }
        let choice = node("choice").all(members.into_iter().map(|it| node("element").with("ref", it)));
        let own_type = || node("complexType").with("name", name).child(node("group").with("ref", self.own(name)));
        self.binding
            .is_tagged
            .then(own_type)
            .into_iter()
            .chain([node("group").with("name", name).child(choice)])
            .collect()
    }

    /// Asked last, when all uses are known.
    pub(super) fn wrappers(&self) -> Vec<Node> {
        let wrapper = |&id: &TypeId| {
            let (ty, name) = (Type::Defined(id), self.name(Item::Type(id)));
            let has_elements = matches!(self.binding.form_with(None, self.content(ty)), Form::Container | Form::Rows);
            let content = if has_elements { "complexContent" } else { "simpleContent" };
            self.wrapper(name + self.binding.wrapper_suffix(), self.type_name(ty), content)
        };
        self.wrapped.borrow().iter().map(wrapper).collect()
    }
}
