//! Queries that are data: concept templates and reference paths.

mod concept;
mod path;

pub use concept::{Concept, Edge, Matches, Node, Row};
pub use path::ReferencePath;

use crate::schema::tables::{AttributeId, Domain};
use crate::schema::{Member, Source};
use crate::store::{Cell, Kind};
use crate::{AttributeError, Instance};

impl<'m> Instance<'m> {
    /// The member called `name`. An opaque instance has it if the entity that the query expects does.
    fn queried_member(self, name: &str, expected: Option<AttributeId>) -> Option<&'m Member> {
        expected
            .and_then(|attribute| self.member(attribute))
            .or_else(|| self.shape().member_named(self.model.schema, name))
    }

    /// The elements of an aggregate or inverse attribute, or else its one value, with their domain.
    fn members_of(self, member: &Member) -> Result<(Vec<Cell>, Domain), AttributeError> {
        let (model, schema) = (self.model, self.model.schema);
        if let Source::Inverse { entity, attribute } = member.source {
            let users = self.inverse_users(entity, attribute, member.domain);
            return Ok((users.map(|user| Cell::new(Kind::Reference(user.index))).collect(), Domain::Entity(entity)));
        }
        let cell = self.cell_of(member)?;
        Ok(match model.list(cell).filter(|_| schema.aggregate(member.domain).is_some()) {
            Some(cells) => (cells.to_vec(), schema.element(member.domain)),
            None => (vec![cell], member.domain),
        })
    }

    /// Whether the value `cell`, declared as `declared`, is of the type `wanted`. An opaque instance may be.
    fn value_is(self, cell: Cell, declared: Domain, wanted: Domain) -> bool {
        let schema = self.model.schema;
        match (cell.kind(), wanted) {
            (Kind::Unset | Kind::Derived | Kind::Invalid(_) | Kind::Number(_) | Kind::WideNumber(_), _) => false,
            (_, Domain::Generic) => true,
            (Kind::Reference(index), Domain::Entity(entity)) => !self.model.at(index).test(entity).is_false(),
            (_, Domain::Type(id)) => {
                !crate::Operand::load(self.model, cell, declared).is_of_type(schema, id).is_false()
            }
            _ => false,
        }
    }
}
