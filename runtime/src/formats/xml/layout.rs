//! The XML construct that each attribute of an entity becomes.

use express_xml::{Binding, Content, Form, Leaf};

use super::settings::binding_of;
use crate::base::AttributeId;
use crate::schema::tables::{Aggregate, AggregateKind, AttributeKind, Bound, Domain, EntityId};
use crate::schema::{Member, Schema, Shape, Source};

pub(super) struct Layout {
    schema: &'static Schema,
    pub binding: Binding,
}

/// One attribute of an entity.
pub(super) struct Field {
    pub name: String,
    pub root: AttributeId,
    pub domain: Domain,
    pub is_optional: bool,
    pub role: Role,
}

pub(super) enum Role {
    Stored {
        position: usize,
        /// There is no form if an inverse stands for the attribute.
        form: Option<Form>,
    },
    Derived {
        position: usize,
    },
    Inverse {
        form: Form,
        entity: EntityId,
        attribute: AttributeId,
        /// How many members the XML Schema allows.
        most: usize,
    },
}

impl Layout {
    pub fn new(schema: &'static Schema) -> Self {
        Layout { schema, binding: binding_of(schema) }
    }

    pub fn form_of_type(&self, domain: Domain) -> Form {
        self.binding.form_with(None, content(self.schema, domain))
    }

    /// The attributes of an entity, in the order of their elements.
    pub fn fields(&self, entity: EntityId) -> Vec<Field> {
        let schema = self.schema;
        let shape = schema.shape(entity);
        let mut fields = Vec::new();
        for member in &shape.members {
            let owner = schema.entity(schema.owner(member.root)).name;
            let root = schema.attribute(member.root);
            let role = match (root.kind, member.position, member.source) {
                (_, Some(position), Source::Derived(_)) => Role::Derived { position },
                (_, Some(position), _) => {
                    Role::Stored { position, form: self.binding.form(owner, root.name, content(schema, root.domain)) }
                }
                (AttributeKind::Inverse { entity, attribute }, ..) => {
                    let Some(form) = self.binding.inverse_form(owner, root.name) else { continue };
                    let most = match schema.aggregate(root.domain).map(|it| it.high) {
                        _ if self.is_dropped_by_derivation(shape, member.root) => 0,
                        _ if self.binding.only_once.contains(&Binding::key(owner, root.name)) => 1,
                        Some(Bound::Fixed(most)) => usize::try_from(most).unwrap_or(usize::MAX),
                        Some(_) => usize::MAX,
                        None => 1,
                    };
                    Role::Inverse { form, entity, attribute, most }
                }
                _ => continue,
            };
            // Several supertypes can bring attributes of one name.
            let is_plain = shape.member_named(schema, root.name).is_some_and(|it| it.root == member.root);
            let name = if is_plain { root.name.to_owned() } else { format!("{owner}.{}", root.name) };
            let is_optional = matches!(root.kind, AttributeKind::Explicit { optional: true });
            fields.push(Field { name, root: member.root, domain: root.domain, is_optional, role });
        }
        fields
    }

    /// Whether an inverse is inherited by an entity that derives an inherited attribute, where that drops it.
    fn is_dropped_by_derivation(&self, shape: &Shape, inverse: AttributeId) -> bool {
        let is_redeclared = |member: &&Member| member.position.is_some() && matches!(member.source, Source::Derived(_));
        let Some(&derivation) = shape.members.iter().rfind(is_redeclared).and_then(|it| it.declarations.last()) else {
            return false;
        };
        let deriver = self.schema.owner(derivation);
        let is_inherited =
            deriver != self.schema.owner(inverse) && self.schema.shape(deriver).member(inverse).is_some();
        is_inherited && self.binding.derivation_drops_inverses
    }
}

/// The aggregates of a domain from the outside in.
pub(super) fn levels(schema: &Schema, domain: Domain) -> impl Iterator<Item = &'static Aggregate> {
    std::iter::successors(schema.aggregate(domain), |it| schema.aggregate(it.element))
}

/// What the innermost aggregate holds, or any other domain itself.
#[inline]
pub(super) fn leaf(schema: &Schema, domain: Domain) -> Domain {
    levels(schema, domain).last().map_or(domain, |it| it.element)
}

/// The simple type, entity, enumeration or select under any defined types and widths.
#[inline]
pub(super) fn plain(schema: &Schema, domain: Domain) -> Domain {
    match schema.base(domain) {
        Domain::Sized(id) => schema.widths[id as usize].of,
        base => base,
    }
}

pub(super) fn fixed_size(aggregate: &Aggregate) -> Option<usize> {
    let size = match (aggregate.kind, aggregate.low, aggregate.high) {
        (AggregateKind::Array, Bound::Fixed(low), Bound::Fixed(high)) => high.checked_sub(low)?.checked_add(1)?,
        (_, Bound::Fixed(low), Bound::Fixed(high)) if low == high => low,
        _ => return None,
    };
    usize::try_from(size).ok().filter(|&size| size > 0)
}

pub(super) fn content(schema: &Schema, domain: Domain) -> Content {
    let leaf = match plain(schema, leaf(schema, domain)) {
        Domain::Entity(_) => Leaf::Entity,
        Domain::Binary => Leaf::Binary,
        Domain::Generic | Domain::GenericEntity => Leaf::Select,
        other if schema.select(other).is_some() => Leaf::Select,
        _ => Leaf::Simple,
    };
    Content {
        leaf,
        depth: levels(schema, domain).count(),
        is_regular: levels(schema, domain).skip(1).all(|it| fixed_size(it).is_some()),
    }
}
