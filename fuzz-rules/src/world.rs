//! The data model of a program: its entities, and the schemas that they are spread over.

use fastrand::Rng;

use crate::types::{Entity, Kind, NODE, POINT, Type};

#[derive(Clone)]
pub(crate) struct World {
    pub attributes: Vec<Attribute>,
    pub layout: Layout,
}

/// How the declarations are spread over schemas. The cases are always in `top`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Layout {
    OneSchema,
    /// `base` has the data model and the library, and `top` imports by name what it mentions.
    TwoSchemas,
    /// Like that, with the library in `middle`, through which `top` also gets the entities.
    ThreeSchemas,
}

#[derive(Clone)]
pub(crate) struct Attribute {
    pub owner: Entity,
    pub name: String,
    pub ty: Type,
    pub manner: Manner,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Manner {
    Required,
    Optional,
    /// The attribute is required, and has this defined type.
    Defined(&'static str),
    Derived(&'static str),
    /// The attribute is the inverse of this one of its elements' entity.
    Inverse(&'static str),
}

impl World {
    pub fn new(rng: &mut Rng) -> World {
        use Entity::*;
        use Manner::*;
        let link = Type::Entity(Link);
        let children = [Kind::Set, Kind::List, Kind::Bag][rng.usize(..3)];
        let fixed = [
            (Node, "weight", Type::Integer, Defined("amount")),
            (Node, "next", NODE, Optional),
            (Node, "children", children.of(NODE), Required),
            (Node, "pair", Kind::Array(rng.i64(-1..=1)).of(NODE), Required),
            (Node, "tint", Type::Colour, Optional),
            (Node, "depth", Type::Integer, Derived("NVL(next.depth, 0) + 1")),
            (Node, "heavy", children.of(NODE), Derived("QUERY(child <* children | child.weight > 0)")),
            (Node, "spot", POINT, Derived("point(weight, [weight], ?, SELF)")),
            (Node, "parents", Kind::Set.of(NODE), Inverse("children")),
            (Node, "previous", Kind::Set.of(NODE), Inverse("next")),
            (Node, "links", Kind::Set.of(link.clone()), Inverse("source")),
            (Node, "uses", Kind::Bag.of(link.clone()), Inverse("items")),
            (Leaf, "shade", Type::Colour, Required),
            (Link, "source", NODE, Required),
            (Link, "items", Kind::List.of(NODE), Required),
            (Link, "payload", Type::Choice, Required),
            (Link, "title", Type::Text, Defined("label")),
            (Point, "x", Type::Integer, Required),
            (Point, "tags", Kind::List.of(Type::Integer), Required),
            (Point, "other", POINT, Optional),
            (Point, "anchor", NODE, Optional),
            (Point, "double", Type::Integer, Derived("2 * x")),
            (Trial, "subject", NODE, Required),
            (Trial, "crowd", Kind::Set.of(NODE), Required),
            (Trial, "queue", Kind::List.of(NODE), Required),
            (Trial, "ties", Kind::Set.of(link), Required),
            (Trial, "numbers", Kind::List.of(Type::Integer), Required),
            (Trial, "choices", Kind::List.of(Type::Choice), Required),
        ];
        let attribute = |(owner, name, ty, manner): (_, &str, _, _)| Attribute { owner, name: name.into(), ty, manner };
        let mut attributes = Vec::from(fixed.map(attribute));
        for owner in [Node, Node, Leaf, Link, Link, Trial, Trial, Trial] {
            let (name, ty) = (format!("a{}", attributes.len()), Type::random(rng));
            attributes.push(Attribute { owner, name, ty, manner: if rng.bool() { Required } else { Optional } });
        }
        let layout = [Layout::OneSchema, Layout::TwoSchemas, Layout::ThreeSchemas][rng.usize(..3)];
        World { attributes, layout }
    }

    /// The schema that declares the data model, as TYPEOF spells it.
    pub fn home(&self) -> &'static str {
        if self.layout == Layout::OneSchema { "TOP" } else { "BASE" }
    }

    /// The attributes that an entity declares or inherits.
    pub fn members(&self, entity: Entity) -> impl Iterator<Item = &Attribute> {
        let inherited = self.attributes.iter().filter(move |it| it.owner != entity && entity.is_a(it.owner));
        inherited.chain(self.attributes.iter().filter(move |it| it.owner == entity))
    }

    /// The declaration of an entity, with more derived attributes and with WHERE rules.
    pub fn declaration(&self, entity: Entity, derived: &[String], rules: &[String]) -> String {
        let (mut explicit, mut derived, mut inverse) = (Vec::new(), derived.to_vec(), Vec::new());
        match entity {
            Entity::Node | Entity::Link => explicit.push("id : INTEGER".to_owned()),
            Entity::Leaf => derived.push("SELF\\node.weight : amount := id MOD 3".to_owned()),
            Entity::Point | Entity::Trial => {}
        }
        for Attribute { name, ty, manner, .. } in self.attributes.iter().filter(|it| it.owner == entity) {
            match manner {
                Manner::Required => explicit.push(format!("{name} : {ty}")),
                Manner::Optional => explicit.push(format!("{name} : OPTIONAL {ty}")),
                Manner::Defined(defined) => explicit.push(format!("{name} : {defined}")),
                Manner::Derived(value) => derived.push(format!("{name} : {ty} := {value}")),
                Manner::Inverse(forward) => inverse.push(format!("{name} : {ty} FOR {forward}")),
            }
        }
        let supertype = if entity == Entity::Leaf { " SUBTYPE OF (node)" } else { "" };
        let mut text = format!("ENTITY {}{supertype};\n", entity.name());
        for (heading, lines) in
            [("", &explicit[..]), ("DERIVE\n", &derived), ("INVERSE\n", &inverse), ("WHERE\n", rules)]
        {
            if !lines.is_empty() {
                text += &format!("{heading}  {};\n", lines.join(";\n  "));
            }
        }
        text + "END_ENTITY;\n"
    }
}

impl Attribute {
    pub fn is_explicit(&self) -> bool {
        matches!(self.manner, Manner::Required | Manner::Optional | Manner::Defined(_))
    }
}

/// The declarations that every program has. No case names those that begin with `spare`, so they are imported only
/// implicitly, or not at all.
pub(crate) const FIXED_DECLARATIONS: &str = "\
TYPE amount = INTEGER; WHERE small : SELF < 4; END_TYPE;
TYPE span = REAL; END_TYPE;
TYPE rough = REAL(2); END_TYPE;
TYPE label = STRING(3); END_TYPE;
TYPE colour = ENUMERATION OF (red, green, blue); END_TYPE;
TYPE measure = SELECT (amount, span); END_TYPE;
TYPE choice = SELECT (node, link, measure, label, colour); END_TYPE;
TYPE spare_inner = SELECT (spare); END_TYPE;
TYPE spare_outer = SELECT (spare_inner, link); END_TYPE;
ENTITY spare; END_ENTITY;
ENTITY marked SUBTYPE OF (point); mark : INTEGER; END_ENTITY;
ENTITY filler; END_ENTITY;
";
