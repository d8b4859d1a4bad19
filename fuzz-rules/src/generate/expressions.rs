//! Expressions of a wanted type. An expression of an aggregate type always gives that kind of aggregate, or `?`.

use super::{Generator, Theme};
use crate::code::*;
use crate::types::{ARRAY_SIZE, Entity, Kind, NODE, POINT, Type};

impl Generator<'_> {
    /// An expression whose tree is at most `depth` deep, apart from its paths.
    pub(super) fn expr(&mut self, ty: &Type, depth: usize) -> Expr {
        if depth == 0 || self.chance(15) {
            return self.leaf(ty);
        }
        let depth = depth - 1;
        let expr = match self.rng.u8(..100) {
            0..=17 => self.call(ty, depth),
            18..=24 => self.element(ty),
            25..=27 => Some(self.pattern(ty, "NVL($0, $1)", &[ty, ty], depth)),
            _ => None,
        };
        let mut expr = expr.unwrap_or_else(|| self.operation(ty, depth));
        expr.in_twin = match self.rng.u8(..100) {
            0..=7 => Moved::ToFunction,
            8..=13 => Moved::ToChangingFunction,
            _ => Moved::Nowhere,
        };
        expr
    }

    /// An expression for a variable, parameter or result, which also takes an initializer or `?`.
    pub(super) fn assignable(&mut self, ty: &Type, depth: usize) -> Expr {
        match ty.as_aggregate() {
            _ if self.chance(2) => Expr::pattern(ty.clone(), "?", []),
            Some((_, element)) if self.chance(if *element == POINT { 60 } else { 30 }) => {
                self.initializer(ty, depth.saturating_sub(1))
            }
            _ => self.expr(ty, depth),
        }
    }

    /// `text` with new operands of these types.
    pub(super) fn pattern(&mut self, ty: &Type, text: &str, operands: &[&Type], depth: usize) -> Expr {
        let operands: Vec<_> = operands.iter().map(|operand| self.expr(operand, depth)).collect();
        Expr::pattern(ty.clone(), text, operands)
    }

    fn leaf(&mut self, ty: &Type) -> Expr {
        let literals: &[&str] = match ty {
            Type::Integer => &["0", "1", "2", "3", "(-1)"],
            Type::Real => &["0.0", "1.0", "0.125", "(-2.55)", "3.75"],
            Type::Logical => &["TRUE", "FALSE", "UNKNOWN"],
            Type::Text => &["''", "'a'", "'ab'"],
            Type::Colour => &["colour.red", "colour.green", "colour.blue"],
            Type::Entity(Entity::Point) => &["point(1, [], ?, ?)", "point(2, [2, 3], ?, ?)", "origin"],
            _ => &[],
        };
        let wants_literal = !literals.is_empty() && self.chance(20);
        if !wants_literal && let Some(path) = self.path(&|own| own == ty).or_else(|| self.element(ty)) {
            return path;
        }
        if literals.is_empty() {
            self.constant_function(ty)
        } else {
            Expr::pattern(ty.clone(), self.pick(literals), [])
        }
    }

    /// An element of an aggregate that is at hand.
    fn element(&mut self, ty: &Type) -> Option<Expr> {
        let aggregate = self.path(&|own| own.as_aggregate().is_some_and(|(_, element)| element == ty))?;
        Some(Expr::pattern(ty.clone(), "$0[$1]", [aggregate, self.index()]))
    }

    /// `[a, b]`, or `[a : n]`. Until something converts it, it has no kind of its own.
    pub(super) fn initializer(&mut self, ty: &Type, depth: usize) -> Expr {
        let Some((kind, element)) = ty.as_aggregate() else { return self.leaf(ty) };
        let (text, count) = match kind {
            Kind::Array(_) => ("[$0, $1, $2]", ARRAY_SIZE),
            _ if self.theme == Theme::Points && self.chance(50) => ("[$0 : 12, $1]", 2),
            _ => self.pick(&[("[]", 0), ("[$0]", 1), ("[$0, $1]", 2), ("[$0, $1, $2]", 3), ("[$0 : 12, $1]", 2)]),
        };
        let elements: Vec<_> = (0..count).map(|_| self.assignable(element, depth)).collect();
        Expr::pattern(ty.clone(), text, elements)
    }

    fn operation(&mut self, ty: &Type, depth: usize) -> Expr {
        match ty {
            Type::Integer => self.integer(depth),
            Type::Logical => self.condition(depth),
            Type::Real => match self.rng.u8(..3) {
                0 => self.pattern(ty, "($0 / $1)", &[&Type::Integer, &Type::Integer], depth),
                1 => self.pattern(ty, "($0 * $1)", &[ty, &Type::Integer], depth),
                _ => self.pattern(ty, "($0 - $1)", &[ty, ty], depth),
            },
            Type::Text if self.chance(50) => self.pattern(ty, "($0 + $1)", &[ty, ty], depth),
            Type::Text => {
                let shown = self.any_type();
                self.pattern(ty, "digest($0, 1)", &[&shown], depth)
            }
            Type::Choice if self.chance(50) => self.pattern(ty, "amount_of($0)", &[&Type::Integer], depth),
            Type::Entity(Entity::Point) if self.chance(60) => self.construction(depth),
            Type::Aggregate(kind, element) => self.aggregate(*kind, element, depth),
            _ => self.leaf(ty),
        }
    }

    fn integer(&mut self, depth: usize) -> Expr {
        let integer = &Type::Integer;
        match self.rng.u8(..20) {
            0..=5 => {
                let text =
                    self.pick(&["($0 + $1)", "($0 + $1)", "($0 - $1)", "($0 * $1)", "($0 MOD $1)", "($0 DIV $1)"]);
                self.pattern(integer, text, &[integer, integer], depth)
            }
            6..=11 => Expr::pattern(Type::Integer, "SIZEOF($0)", [self.any_query(depth)]),
            12..=14 => {
                let (text, aggregate) =
                    (self.pick(&["SIZEOF($0)", "HIINDEX($0)", "LOINDEX($0)"]), self.aggregate_type());
                self.pattern(integer, text, &[&aggregate], depth)
            }
            15 => {
                let element = self.pick(&[NODE, POINT, Type::Integer]);
                let (set, bag) = (Kind::Set.of(element.clone()), Kind::Bag.of(element));
                self.pattern(integer, "SIZEOF($0 * $1)", &[&set, &bag], depth).with_twin("overlap($0, $1)")
            }
            16 => {
                let names = self.pick(&[
                    "'LIST', 'SET'",
                    "'BAG', 'ARRAY', 'NUMBER'",
                    "'HOME.LEAF', 'HOME.LINK'",
                    "'HOME.MEASURE', 'HOME.NODE'",
                ]);
                let names = names.replace("HOME", self.world.home());
                let ty = if names.contains('.') { Type::Choice } else { self.aggregate_type() };
                let count = self.pattern(integer, &format!("SIZEOF([{names}] * TYPEOF($0))"), &[&ty], depth);
                count.with_twin(format!("SIZEOF(to_set([{names}]) * TYPEOF($0))"))
            }
            17 if let Some(list) =
                self.path(&|ty| matches!(ty, Type::Aggregate(Kind::BoundedList | Kind::Array(_), _))) =>
            {
                Expr::pattern(Type::Integer, "HIBOUND($0)", [list])
            }
            18 => self.pattern(integer, "last_of(5, [[$0, $1]])", &[integer, integer], depth).with_twin("$1"),
            _ => self.pattern(integer, "LENGTH($0)", &[&Type::Text], depth),
        }
    }

    fn construction(&mut self, depth: usize) -> Expr {
        let tags = Kind::List.of(Type::Integer);
        match self.rng.u8(..6) {
            0 => self.pattern(&POINT, "(point($0, [], ?, ?) || marked($1))", &[&Type::Integer, &Type::Integer], depth),
            1 => self.pattern(&POINT, "point($0, $1, $2, $3)", &[&Type::Integer, &tags, &POINT, &NODE], depth),
            2 => self.pattern(&POINT, "point($0, [], $1, ?)", &[&Type::Integer, &POINT], depth),
            _ => self.pattern(&POINT, "point($0, [1], ?, ?)", &[&Type::Integer], depth),
        }
    }

    fn aggregate(&mut self, kind: Kind, element: &Type, depth: usize) -> Expr {
        let ty = &kind.of(element.clone());
        let is_unordered = matches!(kind, Kind::Set | Kind::Bag);
        match self.rng.u8(..12) {
            0..=3 => {
                let source = self.expr(ty, depth);
                self.query_over(source, |generator, element| generator.condition_on(element, depth))
            }
            _ if matches!(kind, Kind::Array(_)) => self.leaf(ty),
            4 | 5 => self.pattern(ty, "($0 + $1)", &[ty, element], depth),
            6 => self.pattern(ty, "($0 + $1)", &[ty, ty], depth),
            7 => {
                let (left, more) = (self.expr(ty, depth), self.expr(element, depth));
                Expr::pattern(ty.clone(), "($0 + [$1])", [left, more])
            }
            8 if is_unordered => {
                let removed = self.pick(&[ty, element]);
                self.pattern(ty, "($0 - $1)", &[ty, removed], depth)
            }
            9 if is_unordered => self.pattern(ty, "($0 * $1)", &[ty, ty], depth),
            10 | 11 if kind == Kind::Bag && *element == NODE => self.users(depth),
            10 | 11 if kind == Kind::Set => {
                let source = self.pick(&[Kind::Bag, Kind::List]).of(element.clone());
                self.pattern(ty, "to_set($0)", &[&source], depth)
            }
            _ if kind.is_list() => self.pattern(ty, "($0 + $1)", &[element, ty], depth),
            _ => self.leaf(ty),
        }
    }

    /// USEDIN, for the nodes that refer to a node.
    pub(super) fn users(&mut self, depth: usize) -> Expr {
        let role = format!("'{}.NODE.{}'", self.world.home(), self.pick(&["CHILDREN", "NEXT", "PAIR"]));
        let users = self.pattern(&Kind::Bag.of(NODE), &format!("USEDIN($0, {role})"), &[&NODE], depth);
        users.with_twin(format!("USEDIN($0, same_text({role}))"))
    }

    /// Mostly the type of an aggregate that is at hand.
    pub(super) fn aggregate_type(&mut self) -> Type {
        match self.path(&|ty| ty.as_aggregate().is_some()) {
            Some(path) if self.chance(85) => path.ty,
            _ => Type::random_aggregate(self.rng),
        }
    }

    pub(super) fn any_query(&mut self, depth: usize) -> Expr {
        let ty = self.aggregate_type();
        let source = self.expr(&ty, depth.min(1));
        self.query_over(source, |generator, element| generator.condition_on(element, depth))
    }

    /// A query with the condition that `condition` makes for its variable, or the source alone if loops nest too deep.
    pub(super) fn query_over(&mut self, source: Expr, condition: impl FnOnce(&mut Self, &Variable) -> Expr) -> Expr {
        let Some((_, element)) = source.ty.as_aggregate().filter(|_| self.scope.loops_left > 0) else { return source };
        let element = Variable::new(self.name('e'), element.clone(), Role::ReadOnly);
        let condition = self.in_loop(&element, |generator| condition(generator, &element));
        Expr::new(source.ty.clone(), Form::Query(element), vec![source, condition])
    }
}
