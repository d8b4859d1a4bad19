//! Simple types, aggregates, and the declarations of defined types.

use express_parser::ir::*;
use express_xml::{Content, Form, Leaf};

use super::Binder;
use super::node::{Count, Node, derived_type, node};

/// A type, taken apart into its aggregates.
pub(super) struct Nesting {
    /// The aggregates go from the outside in.
    pub levels: Vec<Aggregate>,
    /// The innermost aggregate holds this type. Without aggregates, it is the whole type.
    pub leaf: Type,
}

/// The qualified name of the global declaration that stands for one value of a type.
pub(super) enum Particle {
    Element(String),
    /// A select is a group, which holds a choice of elements.
    Group(String),
}

impl Particle {
    fn name(&self) -> &str {
        let (Particle::Element(name) | Particle::Group(name)) = self;
        name
    }

    /// Refers to the declaration as the content of a type that holds one value.
    pub fn as_choice(&self) -> Node {
        match self {
            Particle::Element(name) => node("choice").child(node("element").with("ref", name)),
            Particle::Group(name) => node("group").with("ref", name),
        }
    }

    /// Refers to the declaration as the content of a type that holds `count` values.
    fn as_sequence(&self, count: Count) -> Node {
        match self {
            Particle::Element(name) => node("sequence").child(node("element").with("ref", name).occurs(count)),
            Particle::Group(name) => node("group").with("ref", name).occurs(count),
        }
    }
}

pub(super) fn enumeration(items: impl IntoIterator<Item = impl ToString>) -> Node {
    let items = items.into_iter().map(|item| node("enumeration").with("value", item));
    node("simpleType").child(node("restriction").with("base", "xs:string").children(items))
}

/// Makes a simple type for text that has `count` items with blanks between them.
pub(super) fn list(item_type: &str, count: Count) -> Node {
    let mut restriction = node("restriction").child(node("simpleType").child(node("list").with("itemType", item_type)));
    if count.least > 1 {
        restriction = restriction.child(node("minLength").with("value", count.least));
    }
    if let Some(most) = count.most {
        restriction = restriction.child(node("maxLength").with("value", most));
    }
    node("simpleType").child(restriction)
}

/// Names a kind of aggregate as the XML attribute `cType` does.
fn aggregate_kind(aggregate: &Aggregate) -> String {
    let mut kind = aggregate.kind.keyword().to_ascii_lowercase();
    if aggregate.optional {
        kind += "-optional";
    }
    if aggregate.unique {
        kind += "-unique";
    }
    kind
}

impl Binder<'_> {
    pub(super) fn nesting(&self, ty: Type) -> Nesting {
        let mut nesting = Nesting { levels: Vec::new(), leaf: ty };
        while let Some(aggregate) = self.program.aggregate(nesting.leaf) {
            nesting.levels.push(aggregate);
            nesting.leaf = aggregate.element;
        }
        nesting
    }

    /// How many innermost members all the levels hold together.
    pub(super) fn count(&self, levels: &[Aggregate]) -> Count {
        levels.iter().map(|level| self.members_of(level)).fold(Count::exactly(1), Count::times)
    }

    fn members_of(&self, aggregate: &Aggregate) -> Count {
        let Some((low, high)) = aggregate.bounds else { return Count::ANY };
        let size = |bound: i64| bound.max(0) as u64;
        match (aggregate.kind, self.program[low].value, self.program[high].value) {
            // The bounds of an array are its first and last index.
            (AggregateKind::Array, Some(first), Some(last)) => Count::exactly(size(last.saturating_sub(first)) + 1),
            (AggregateKind::Array, ..) => Count::ANY,
            (_, least, most) => Count { least: least.map_or(0, size), most: most.map(size) },
        }
    }

    /// Describes a type as the binding needs it to choose a [`Form`].
    pub(super) fn content(&self, ty: Type) -> Content {
        let Nesting { levels, leaf } = self.nesting(ty);
        let inner = self.count(levels.get(1..).unwrap_or(&[]));
        let leaf = match self.program.base(leaf) {
            Type::Entity(_) => Leaf::Entity,
            Type::Binary(_) => Leaf::Binary,
            _ if self.program.select(leaf).is_some() => Leaf::Select,
            _ => Leaf::Simple,
        };
        Content { leaf, depth: levels.len(), is_regular: inner.most == Some(inner.least) }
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

    /// Names the type of the items of a list. That must be a simple type, which the binding's binary is not.
    pub(super) fn list_item(&self, leaf: Type) -> String {
        if self.content(leaf).leaf == Leaf::Binary { "xs:hexBinary".to_owned() } else { self.type_name(leaf) }
    }

    /// Makes a simple type from `ty`, with the width that a string may have.
    pub(super) fn restriction(&self, ty: Type) -> Node {
        let mut restriction = node("restriction").with("base", self.type_name(ty));
        if let Type::String(Some(width)) = ty
            && let Some(length) = self.program[width.bound].value
        {
            if width.fixed {
                restriction = restriction.child(node("minLength").with("value", length));
            }
            restriction = restriction.child(node("maxLength").with("value", length));
        }
        node("simpleType").child(restriction)
    }

    /// Names the declaration for one value of a type. If that is the wrapper of a defined type, this notes the need
    /// for it.
    pub(super) fn particle(&self, ty: Type) -> Particle {
        if self.program.select(ty).is_some() {
            return Particle::Group(self.type_name(ty));
        }
        if let entity @ Type::Entity(_) = self.program.base(ty) {
            return Particle::Element(self.type_name(entity));
        }
        let built_in = |name: &str| self.shared(&format!("{name}-wrapper"));
        Particle::Element(match ty {
            Type::Defined(id) => {
                self.wrapped.borrow_mut().insert(id);
                self.type_name(ty) + self.binding.wrapper_suffix()
            }
            Type::Integer => built_in("long"),
            Type::Real(_) | Type::Number => built_in("double"),
            Type::Boolean => built_in("boolean"),
            Type::Logical => built_in("logical"),
            Type::Binary(_) => built_in("hexBinary"),
            _ => built_in("string"),
        })
    }

    /// The XML attributes that say what kind of aggregate an element holds.
    fn container_attributes(&self, item_type: &str, levels: &[Aggregate]) -> [Node; 3] {
        let kinds: Vec<_> = levels.iter().map(aggregate_kind).collect();
        // An inverse attribute is written as a set even where it is no aggregate.
        let kinds = if kinds.is_empty() { "set".to_owned() } else { kinds.join(" ") };
        let shared = |name| node("attribute").with("ref", self.shared(name));
        [
            shared("itemType").with("fixed", item_type),
            shared("cType").with("fixed", kinds),
            shared("arraySize").with("use", "optional"),
        ]
    }

    /// Makes the type for [`Form::Container`].
    pub(super) fn container(&self, ty: Type) -> Node {
        let Nesting { levels, leaf } = self.nesting(ty);
        let member = self.particle(leaf);
        node("complexType")
            .child(member.as_sequence(self.count(&levels)))
            .children(self.container_attributes(member.name(), &levels))
    }

    /// Makes the type for [`Form::Rows`].
    pub(super) fn rows(&self, ty: Type) -> Node {
        let Nesting { levels, leaf } = self.nesting(ty);
        let (outer, inner) = levels.split_at(1);
        let member = self.particle(leaf);
        let member_name = member.name().rsplit(':').next().unwrap_or("").trim_end_matches("-wrapper");
        let row = node("element")
            .with("name", format!("Seq-{member_name}-wrapper"))
            .occurs(self.count(outer))
            .child(list(&self.list_item(leaf), self.count(inner)));
        node("complexType").child(node("sequence").child(row))
    }

    pub(super) fn defined_type(&self, id: TypeId) -> Vec<Node> {
        let ty = Type::Defined(id);
        let name = self.name(Item::Type(id));
        if self.program.select(ty).is_some() {
            return self.select(ty, &name);
        }
        let is_entity = matches!(self.program.base(ty), Type::Entity(_));
        // The tagged layout has a wrapper for each type, whether or not anything refers to it.
        if self.binding.is_tagged && !is_entity {
            self.wrapped.borrow_mut().insert(id);
        }
        let Underlying::Concrete(underlying) = self.program[id].underlying else {
            let items = self.unit.enumeration_items(id).into_iter().map(|(item, _)| item.to_ascii_lowercase());
            return vec![enumeration(items).with("name", name)];
        };
        let content = self.content(ty);
        let declaration = match (self.binding.form_with(None, content), content.leaf) {
            (Form::Container, _) => self.container(ty),
            (Form::Rows, _) => self.rows(ty),
            (Form::Attribute, _) if content.depth > 0 => return self.list_type(ty, &name),
            (_, Leaf::Binary) => derived_type("simpleContent", "extension", self.type_name(underlying), []),
            (_, Leaf::Entity) => return Vec::new(),
            _ => self.restriction(underlying),
        };
        vec![declaration.with("name", name)]
    }

    /// An aggregate that is written as text gets two types: a complex one for elements, and a simple one for XML
    /// attributes.
    fn list_type(&self, ty: Type, name: &str) -> Vec<Node> {
        let Nesting { levels, leaf } = self.nesting(ty);
        let item_type = self.list_item(leaf);
        let simple_name = format!("List-{name}");
        let attributes = self.container_attributes(&item_type, &levels);
        vec![
            derived_type("simpleContent", "extension", self.own(&simple_name), attributes).with("name", name),
            list(&item_type, self.count(&levels)).with("name", simple_name),
        ]
    }

    fn select(&self, ty: Type, name: &str) -> Vec<Node> {
        let leaves = self.unit.leaves(ty);
        // An entity's element stands for those of its subtypes too, and a choice may not offer one twice.
        let is_covered = |leaf: Type| {
            let Type::Entity(id) = leaf else { return false };
            let mut supertypes = self.program[id].lineage.iter().filter(|&&ancestor| ancestor != id);
            supertypes.any(|&supertype| leaves.contains(&Type::Entity(supertype)))
        };
        let offered = leaves.iter().copied().filter(|&leaf| !is_covered(leaf));
        let mut members: Vec<_> = offered.map(|leaf| self.particle(leaf).name().to_owned()).collect();
        let mut nodes = Vec::new();
        if self.binding.is_tagged {
            nodes.push(node("complexType").with("name", name).child(node("group").with("ref", self.own(name))));
        } else {
            members.sort();
        }
        let choice = node("choice").children(members.into_iter().map(|member| node("element").with("ref", member)));
        nodes.push(node("group").with("name", name).child(choice));
        nodes
    }

    /// Declares the wrappers of defined types. This must come last, when it is known which are needed.
    pub(super) fn wrappers(&self) -> Vec<Node> {
        let wrapper = |&id: &TypeId| {
            let ty = Type::Defined(id);
            let name = self.name(Item::Type(id)) + self.binding.wrapper_suffix();
            let has_elements = matches!(self.binding.form_with(None, self.content(ty)), Form::Container | Form::Rows);
            let content = if has_elements { "complexContent" } else { "simpleContent" };
            self.wrapper(&name, self.type_name(ty), content)
        };
        self.wrapped.borrow().iter().map(wrapper).collect()
    }
}
