//! TYPEOF and ROLESOF, and the type tests that the compiler makes of them (15.20, 15.25).

use super::kept::{self, Question};
use super::{Integer, Operand, Repr, Tag};
use crate::base::Logical;
use crate::schema::Schema;
use crate::schema::tables::{AggregateKind, Domain, EntityId};

/// Computes `SIZEOF([...] * TYPEOF(x))`, from the test for each type.
pub fn count_true(tests: &[Logical]) -> Integer {
    count(tests.iter().copied())
}

fn count(mut tests: impl Iterator<Item = Logical>) -> Integer {
    Integer(tests.try_fold(0, |count, test| (test != Logical::Unknown).then_some(count + i64::from(test.is_true()))))
}

impl Operand<'_> {
    /// The simple types and kinds of aggregate that it is, the most specific first.
    fn built_in_types(&self, schema: &Schema) -> &'static [&'static str] {
        match (&self.0, self.kind()) {
            (Repr::Integer(..), _) => &["INTEGER", "REAL", "NUMBER"],
            (Repr::Real(..), _) => &["REAL", "NUMBER"],
            (Repr::Logical(Logical::Unknown, _) | Repr::Logical(_, Tag::LOGICAL), _) => &["LOGICAL"],
            (Repr::Logical(..), _) if self.tag().is_some_and(|ty| schema.base(Domain::Type(ty)) == Domain::Logical) => {
                &["LOGICAL"]
            }
            (Repr::Logical(..), _) => &["BOOLEAN", "LOGICAL"],
            (Repr::Text(..) | Repr::OwnedText(..), _) => &["STRING"],
            (Repr::Binary(..), _) => &["BINARY"],
            (_, Some(AggregateKind::Set)) => &["SET", "BAG"],
            (_, Some(AggregateKind::Bag)) => &["BAG"],
            (_, Some(AggregateKind::List)) => &["LIST"],
            (_, Some(AggregateKind::Array)) => &["ARRAY"],
            _ => &[],
        }
    }
}

#[doc(hidden)]
impl<'m> Operand<'m> {
    /// Computes `'S.ENTITY' IN TYPEOF(x)`.
    pub fn is_a(&self, entity: EntityId) -> Logical {
        match &self.0 {
            Repr::Instance(store, index) => store.at(*index).is_a_or_unknown(entity),
            Repr::Built(built) => built.shape.is_a(entity).into(),
            _ => Logical::False,
        }
    }

    /// Computes `'S.TYPE' IN TYPEOF(x)`, for a defined type, select or enumeration.
    pub fn is_of_type(&self, schema: &Schema, ty: u16) -> Logical {
        match self.shape() {
            Some(shape) if shape.entities.is_empty() && schema.select(Domain::Type(ty)).is_some() => Logical::Unknown,
            Some(shape) => shape.selects.contains(ty).into(),
            None => self.tag().is_some_and(|own| schema.type_closure(own).contains(ty)).into(),
        }
    }

    /// Computes `'REAL' IN TYPEOF(x)`, and the like.
    pub fn is_built_in(&self, schema: &Schema, name: &str) -> Logical {
        self.built_in_types(schema).contains(&name).into()
    }

    /// Computes `SIZEOF([...] * TYPEOF(x))`, for entities.
    pub fn count_types(&self, entities: &[EntityId]) -> Integer {
        count(entities.iter().map(|&entity| self.is_a(entity)))
    }

    /// Computes `SIZEOF([...] * TYPEOF(x))`, from a test for each type.
    #[inline]
    pub fn count_passed<const N: usize>(&self, tests: impl FnOnce(&Self) -> [Logical; N]) -> Integer {
        count_true(&tests(self))
    }

    /// Computes TYPEOF.
    pub fn type_names(&self, schema: &Schema) -> Self {
        let Some(instance) = self.as_instance() else { return self.list_type_names(schema) };
        let question = Question::TypeNames(std::ptr::from_ref(instance.shape()).addr());
        kept::get(instance.store, question).unwrap_or_else(|| {
            let names = self.list_type_names(schema);
            kept::put(instance.store, question, &names);
            names
        })
    }

    fn list_type_names(&self, schema: &Schema) -> Self {
        let mut names: Vec<_> = self
            .shape()
            .iter()
            .flat_map(|shape| &shape.entities)
            .flat_map(|&id| schema.entity_type_names(id))
            .collect();
        let types = self.shape().map(|shape| &shape.selects).or_else(|| Some(schema.type_closure(self.tag()?)));
        for ty in types.into_iter().flat_map(|types| types.iter()).map(|id| &schema.types[id as usize]) {
            names.extend(schema.qualified(ty.name, ty.known_as));
        }
        let built_in = self.built_in_types(schema).iter().map(|&name| Operand::from(name));
        Operand::aggregate(AggregateKind::Set, names.into_iter().map(Operand::owned_text).chain(built_in).collect())
    }

    /// Computes `TYPEOF(x) = TYPEOF(y)`.
    pub fn has_same_types(&self, other: &Self, schema: &Schema) -> Logical {
        match (self.shape(), other.shape()) {
            (Some(one), Some(two)) if std::ptr::eq(one, two) => Logical::True,
            (None, None)
                if self.tag() == other.tag() && self.built_in_types(schema) == other.built_in_types(schema) =>
            {
                Logical::True
            }
            _ => self.type_names(schema).equals(other.type_names(schema)),
        }
    }

    /// Computes ROLESOF.
    pub fn role_names(&self) -> Self {
        let mut names = Vec::new();
        if let Some(instance) = self.as_instance() {
            let schema = instance.store.schema;
            for role in instance.roles() {
                let name = schema.attribute(role).name.to_ascii_uppercase();
                names.extend(
                    schema
                        .entity_type_names(schema.owner(role))
                        .iter()
                        .map(|owner| Operand::owned_text(format!("{owner}.{name}"))),
                );
            }
        }
        Operand::aggregate(AggregateKind::Set, names)
    }
}
