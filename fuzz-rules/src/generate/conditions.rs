//! Conditions, and above all those that relate an element to something else, as searches do.

use super::Generator;
use crate::code::*;
use crate::types::{Entity, Kind, NODE, POINT, Type};

const LOGICAL: &Type = &Type::Logical;

impl Generator<'_> {
    pub(super) fn condition(&mut self, depth: usize) -> Expr {
        let integer = &Type::Integer;
        match self.rng.u8(..26) {
            0..=4 => {
                let (text, twin) = self.pick(&[
                    ("($0 AND $1)", "(NOT ((NOT $0) OR (NOT $1)))"),
                    ("($0 OR $1)", "($1 OR $0)"),
                    ("($0 XOR $1)", "($1 XOR $0)"),
                ]);
                self.pattern(LOGICAL, text, &[LOGICAL, LOGICAL], depth).with_twin(twin)
            }
            5 => self.pattern(LOGICAL, "(NOT ($0))", &[LOGICAL], depth),
            6..=8 => {
                let ty =
                    self.pick(&[Type::Integer, Type::Integer, Type::Real, Type::Text, Type::Colour, Type::Logical]);
                let (text, twin) = self.pick(&[("($0 < $1)", "($1 > $0)"), ("($0 >= $1)", "($1 <= $0)")]);
                self.pattern(LOGICAL, text, &[&ty, &ty], depth).with_twin(twin)
            }
            9..=12 => {
                let (ty, text) =
                    (self.type_at_hand(), self.pick(&["($0 = $1)", "($0 <> $1)", "($0 :=: $1)", "($0 :<>: $1)"]));
                self.pattern(LOGICAL, text, &[&ty, &ty], depth)
            }
            13..=15 => {
                let aggregate = self.aggregate_type();
                let element = aggregate.as_aggregate().map_or(Type::Integer, |(_, element)| element.clone());
                self.pattern(LOGICAL, "($0 IN $1)", &[&element, &aggregate], depth).with_twin("contains($0, $1)")
            }
            16 => {
                let ty = Type::random_single(self.rng);
                self.pattern(LOGICAL, "($0 IN [$1, $2])", &[&ty, &ty, &ty], depth).with_twin("contains($0, [$1, $2])")
            }
            17..=19 => {
                let text =
                    self.pick(&["(SIZEOF($0) = 0)", "(SIZEOF($0) > 0)", "(SIZEOF($0) >= 1)", "(SIZEOF($0) = 1)"]);
                Expr::pattern(Type::Logical, text, [self.any_query(depth)])
            }
            20 => {
                let ty = self.type_at_hand();
                self.pattern(LOGICAL, "EXISTS($0)", &[&ty], depth)
            }
            21 | 22 => self.type_test(depth),
            23 => self.pattern(LOGICAL, "{0 <= $0 < 3}", &[integer], depth).with_twin("($0 IN [0, 1, 2])"),
            24 => self.pattern(LOGICAL, "{$0 < $1 <= $2}", &[integer, integer, integer], depth),
            _ => {
                let set = Kind::Set.of(self.pick(&[NODE, POINT, Type::Integer]));
                let text = self.pick(&["($0 <= $1)", "(VALUE_UNIQUE($0 + $1))"]);
                self.pattern(LOGICAL, text, &[&set, &set], depth)
            }
        }
    }

    fn type_test(&mut self, depth: usize) -> Expr {
        let (ty, name) = self.pick(&[
            (NODE, "LEAF"),
            (POINT, "MARKED"),
            (Type::Choice, "NODE"),
            (Type::Choice, "AMOUNT"),
            (Type::Choice, "MEASURE"),
            (Type::Choice, "SPARE"),
            (Type::Choice, "SPARE_OUTER"),
        ]);
        if self.chance(15) {
            let same = self.pattern(LOGICAL, "(TYPEOF($0) = TYPEOF($1))", &[&ty, &ty], depth);
            return same.with_twin("(to_set(TYPEOF($0)) = TYPEOF($1))");
        }
        let name = format!("'{}.{name}'", self.world.home());
        let test = self.pattern(LOGICAL, &format!("({name} IN TYPEOF($0))"), &[&ty], depth);
        test.with_twin(format!("(same_text({name}) IN TYPEOF($0))"))
    }

    /// Mostly the type of a variable, or of an attribute of one.
    pub(super) fn type_at_hand(&mut self) -> Type {
        match self.rng.choice(&self.scope.variables).map(|variable| variable.ty.clone()) {
            Some(ty) if ty != Type::Entity(Entity::Trial) && self.chance(65) => ty,
            _ => self.any_type(),
        }
    }

    /// The condition of a query, which mostly has a test of its `element` at the top or under an AND.
    pub(super) fn condition_on(&mut self, element: &Variable, depth: usize) -> Expr {
        let Some(test) = self.chance(75).then(|| self.test_of(element, depth)).flatten() else {
            return self.expr(LOGICAL, depth.max(1));
        };
        match self.rng.u8(..8) {
            0 | 1 => Expr::pattern(Type::Logical, "($0 AND $1)", [test, self.expr(LOGICAL, depth)]),
            2 => Expr::pattern(Type::Logical, "($0 AND $1)", [self.expr(LOGICAL, depth), test]),
            3 => Expr::pattern(Type::Logical, "(NOT ($0))", [test]),
            _ => test,
        }
    }

    /// Whether a search inside a query finds anything.
    pub(super) fn inner_search(&mut self) -> Expr {
        let text = self.pick(&["(SIZEOF($0) > 0)", "(SIZEOF($0) > 1)", "(SIZEOF($0) = 0)", "ODD(SIZEOF($0))"]);
        let is_population = |variable: &&Variable| ["node", "link"].contains(&variable.name.as_str());
        let populations: Vec<_> = self.scope.variables.iter().filter(is_population).map(Variable::read).collect();
        let source = self.pick(&populations);
        let query = self.query_over(source, |generator, element| {
            if generator.chance(15) { generator.inner_search() } else { generator.condition_on(element, 2) }
        });
        Expr::pattern(Type::Logical, text, [query])
    }

    /// Relates the element, or an attribute of it, to a value that mostly does not depend on it.
    fn test_of(&mut self, element: &Variable, depth: usize) -> Option<Expr> {
        let is_single = |ty: &Type| ty.as_aggregate().is_none();
        match self.rng.u8(..11) {
            0..=3 => {
                let usual = if element.ty == POINT { Type::Integer } else { NODE };
                let key_type =
                    self.pick(&[usual.clone(), usual, Type::Integer, element.ty.clone(), Type::Choice, Type::Colour]);
                let key = self.path_from(element.read(), &|ty| *ty == key_type);
                let key = key.or_else(|| self.path_from(element.read(), &is_single))?;
                let wanted = self.unrelated_to(element, &key.ty, depth);
                let text = self.pick(&["($0 = $1)", "($1 = $0)", "($0 :=: $1)", "($1 :=: $0)"]);
                Some(Expr::pattern(Type::Logical, text, [key, wanted]))
            }
            4 | 5 => {
                let key = self.path_from(element.read(), &|ty| !is_single(ty))?;
                let wanted = self.unrelated_to(element, key.ty.as_aggregate()?.1, depth);
                Some(Expr::pattern(Type::Logical, "($0 IN $1)", [wanted, key]))
            }
            6 | 7 => {
                let ty = self.pick(&[Kind::Set, Kind::Set, Kind::List]).of(element.ty.clone());
                Some(Expr::pattern(
                    Type::Logical,
                    "($0 IN $1)",
                    [element.read(), self.unrelated_to(element, &ty, depth)],
                ))
            }
            8 => {
                let key = self.path_from(element.read(), &|ty| matches!(ty, Type::Aggregate(Kind::Set, _)))?;
                let others = self.unrelated_to(element, &key.ty, depth);
                Some(Expr::pattern(Type::Logical, "(SIZEOF($0 * $1) > 0)", [others, key]))
            }
            _ => self.call_of_test(element, depth),
        }
    }

    fn unrelated_to(&mut self, element: &Variable, ty: &Type, depth: usize) -> Expr {
        let position = self.scope.variables.iter().position(|variable| variable == element);
        let hidden = position.map(|position| (position, self.scope.variables.remove(position)));
        let depth = if self.chance(70) { 0 } else { depth.min(1) };
        let expr = self.expr(ty, depth);
        if let Some((position, variable)) = hidden {
            self.scope.variables.insert(position, variable);
        }
        expr
    }
}
