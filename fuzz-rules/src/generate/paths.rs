//! Variables with qualifiers: what code reads, and what it assigns to.

use super::Generator;
use crate::code::*;
use crate::types::{Entity, Kind, Type};
use crate::world::{Attribute, Manner};

impl Generator<'_> {
    /// A variable, or an attribute of one, whose type is `wanted`. Inner variables and short paths are preferred.
    pub(super) fn path(&mut self, wanted: &dyn Fn(&Type) -> bool) -> Option<Expr> {
        let mut roots = self.scope.variables.clone();
        while !roots.is_empty() {
            let position = if self.chance(35) { roots.len() - 1 } else { self.rng.usize(..roots.len()) };
            if let Some(path) = self.path_from(roots.remove(position).read(), wanted) {
                return Some(path);
            }
        }
        None
    }

    /// `start`, or an attribute at one or two removes, whose type is `wanted`.
    pub(super) fn path_from(&mut self, start: Expr, wanted: &dyn Fn(&Type) -> bool) -> Option<Expr> {
        let (mut paths, mut fallback) = (vec![start], None);
        for _ in 0..3 {
            if let Some(path) = self.rng.choice(paths.iter().filter(|path| wanted(&path.ty)).collect::<Vec<_>>()) {
                fallback = Some(path.clone());
                if self.chance(80) {
                    break;
                }
            }
            paths = paths.iter().flat_map(|path| self.attributes_of(path)).collect();
        }
        fallback
    }

    fn attributes_of(&self, base: &Expr) -> Vec<Expr> {
        match base.ty {
            Type::Entity(entity) => self.world.members(entity).map(|attribute| self.read(base, attribute)).collect(),
            _ => Vec::new(),
        }
    }

    fn read(&self, base: &Expr, attribute: &Attribute) -> Expr {
        let read = Expr::pattern(attribute.ty.clone(), format!("$0.{}", attribute.name), [base.clone()]);
        match (&attribute.manner, attribute.ty.as_aggregate()) {
            // An inverse attribute of `?` is `?`, while USEDIN gives an empty bag.
            (Manner::Inverse(forward), Some((Kind::Set, user))) => {
                let role = format!("{}.{user}.{forward}", self.world.home()).to_ascii_uppercase();
                read.with_twin(format!("if_exists($0, to_set(USEDIN($0, '{role}')))"))
            }
            _ => read,
        }
    }

    /// Something that can be assigned to, and whose type is `wanted`.
    pub(super) fn place(&mut self, wanted: &dyn Fn(&Type) -> bool) -> Option<Expr> {
        let changeable = self.scope.variables.iter().filter(|variable| variable.role != Role::ReadOnly);
        let roots: Vec<_> = changeable.map(Variable::read).collect();
        for _ in 0..8 {
            let mut place = self.rng.choice(&roots)?.clone();
            while let Some(part) = self.chance(40).then(|| self.part_of(&place)).flatten() {
                place = part;
            }
            if wanted(&place.ty) {
                return Some(place);
            }
        }
        None
    }

    fn part_of(&mut self, whole: &Expr) -> Option<Expr> {
        match &whole.ty {
            Type::Entity(entity @ (Entity::Point | Entity::Link)) => {
                let attributes: Vec<_> = self.world.members(*entity).filter(|it| it.is_explicit()).collect();
                // Half of the time it is the first attribute, so that reads and changes meet.
                let attribute = if self.chance(50) { attributes[0] } else { self.pick(&attributes) };
                Some(self.read(whole, attribute))
            }
            Type::Aggregate(Kind::List | Kind::BoundedList | Kind::Array(_), element) => {
                Some(Expr::pattern((**element).clone(), "$0[$1]", [whole.clone(), self.index()]))
            }
            _ => None,
        }
    }

    /// A number that is often inside an aggregate.
    pub(super) fn index(&mut self) -> Expr {
        let is_integer = |variable: &&Variable| variable.ty == Type::Integer;
        let integers: Vec<_> = self.scope.variables.iter().filter(is_integer).map(Variable::read).collect();
        match self.rng.choice(integers).filter(|_| self.chance(50)) {
            Some(variable) => variable,
            None => Expr::pattern(Type::Integer, self.pick(&["0", "1", "1", "1", "2"]), []),
        }
    }
}
