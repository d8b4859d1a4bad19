//! Literals, names, calls and queries.

use super::Checker;
use super::compatibility::{AGGREGATE, Classes, Fit};
use crate::ast::{self, Name};
use crate::diagnostic::Code;
use crate::ir::*;
use crate::resolve::Target;

/// An expression without its span.
pub(super) type Meaning = (ExprKind, Type);

/// What stands in for an expression that has been reported. It fits everywhere, so nothing more is said about it.
pub(super) const FAILED: Meaning = (ExprKind::Literal(Literal::Indeterminate), Type::Generic);

impl Checker<'_, '_> {
    pub(super) fn expr(&mut self, syntax: &ast::Expr) -> Expr {
        self.hinted(syntax, Type::Generic)
    }

    /// An expression whose value must fit `wanted`.
    pub(super) fn typed(&mut self, syntax: &ast::Expr, wanted: Type) -> Expr {
        let expr = self.hinted(syntax, wanted);
        let code = match self.fit(expr.ty, wanted) {
            Fit::Yes => return expr,
            Fit::Doubtful => Code::Doubtful,
            Fit::No => Code::Mismatch,
        };
        let (wanted, found) = (self.program.display(wanted), self.program.display(expr.ty));
        self.reporter
            .report(code, expr.span, format!("expected `{wanted}`, found `{found}`"))
            .label(format!("this is `{found}`"));
        expr
    }

    /// An expression of one of the `classes`, which `what` names.
    pub(super) fn of_class(&mut self, syntax: &ast::Expr, classes: Classes, what: &str) -> Expr {
        let expr = self.expr(syntax);
        if self.classes(expr.ty) & classes != 0 {
            return expr;
        }
        let found = self.program.display(expr.ty);
        self.reporter
            .report(Code::Mismatch, expr.span, format!("expected {what}, found `{found}`"))
            .label(format!("this is `{found}`"));
        Expr::indeterminate(expr.span)
    }

    /// A bound, a width or a precision.
    pub(super) fn bound(&mut self, syntax: &ast::Expr) -> Expr {
        let mark = self.reporter.mark();
        let bound = self.typed(syntax, Type::Integer);
        // Diagrams write an open bound as `n`.
        if self.reporter.mark() > mark && self.sources.text(syntax.span).eq_ignore_ascii_case("n") {
            self.reporter.help("declare it as a CONSTANT or an attribute; an open bound is `?`, as in `[1:?]`");
        }
        bound
    }

    /// `hint` is the type that the context suggests. It settles which enumeration a bare item belongs to.
    pub(super) fn hinted(&mut self, syntax: &ast::Expr, hint: Type) -> Expr {
        let span = syntax.span;
        let (kind, ty) = match &syntax.kind {
            _ if let Some(text) = self.type_string(syntax) => {
                (ExprKind::Literal(Literal::String(text)), Type::String(None))
            }
            ast::ExprKind::Literal(literal) => (ExprKind::Literal(literal.clone()), literal_type(literal)),
            ast::ExprKind::This => self.this.map(|ty| (ExprKind::This, ty)).unwrap_or_else(|| {
                self.reporter.report(Code::Misplaced, span, "SELF means something only in an entity or a defined type");
                FAILED
            }),
            ast::ExprKind::Name(name) => self.name(*name, hint),
            ast::ExprKind::Call(name, arguments) => self.call(*name, arguments),
            ast::ExprKind::BuiltIn(function, arguments) => self.built_in(*function, arguments, span),
            ast::ExprKind::Attribute(base, name) => self.attribute_qualifier(base, *name),
            ast::ExprKind::Group(base, name) => self.group_qualifier(base, *name),
            ast::ExprKind::Index(base, first, last) => self.index_qualifier(base, first, last.as_deref()),
            ast::ExprKind::Unary(operator, operand) => self.unary(*operator, operand),
            ast::ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right, span),
            ast::ExprKind::Interval(parts, operators) => self.interval(parts, *operators),
            ast::ExprKind::Initializer(elements) => self.initializer(elements, hint),
            ast::ExprKind::Query(name, source, condition) => {
                let source = self.of_class(source, AGGREGATE, "an aggregate");
                let element = self.element_type(source.ty);
                let (variable, condition) = self.with_variable(*name, element, VariableKind::Query, |checker| {
                    checker.typed(condition, Type::Logical)
                });
                let kind = self.program.aggregate(source.ty).map_or(AggregateKind::Any, |it| it.kind);
                (ExprKind::Query(variable, Box::new(source), Box::new(condition)), self.aggregate_of(kind, element))
            }
        };
        Expr { kind, ty, span }
    }

    fn initializer(&mut self, elements: &[(ast::Expr, Option<ast::Expr>)], hint: Type) -> Meaning {
        let hint = self.program.aggregate(hint).map_or(hint, |aggregate| aggregate.element);
        let check = |(value, count): &(ast::Expr, Option<ast::Expr>)| {
            (self.hinted(value, hint), count.as_ref().map(|count| self.typed(count, Type::Integer)))
        };
        let elements: Vec<_> = elements.iter().map(check).collect();
        let types = elements.iter().filter(|(value, _)| !value.is_indeterminate()).map(|(value, _)| value.ty);
        let element = types.reduce(|one, other| self.join(one, other)).unwrap_or(Type::Generic);
        self.check_elements(&elements, hint);
        (ExprKind::Initializer(elements), self.aggregate_of(AggregateKind::Any, element))
    }

    /// The elements of an initializer must go together, or with the type that is `wanted` of them (12.9).
    fn check_elements(&mut self, elements: &[(Expr, Option<Expr>)], wanted: Type) {
        let mut values = elements.iter().map(|(value, _)| value).filter(|value| !value.is_indeterminate());
        let Some(first) = values.next().filter(|_| self.program.select(wanted).is_none()) else { return };
        if let Some(other) = values.find(|it| self.classes(it.ty) & self.classes(first.ty) == 0) {
            let message = format!(
                "this mixes elements of `{}` and of `{}`",
                self.program.display(first.ty),
                self.program.display(other.ty)
            );
            self.reporter.report(Code::Forbidden, other.span, message);
        }
    }

    /// Whether `name` stands for a value here, and so hides any type of that name.
    pub(super) fn names_value(&mut self, name: Name) -> bool {
        self.names_local_or_attribute(name) || self.find(self.scope, name.symbol, |_| true).is_some_and(is_value)
    }

    /// Whether `name` is that of a QUERY, REPEAT or ALIAS around this place, or of an attribute of SELF.
    pub(super) fn names_local_or_attribute(&mut self, name: Name) -> bool {
        let this = self.this;
        self.local(name.symbol).is_some()
            || matches!(this, Some(Type::Entity(entity)) if self.attribute(entity, name).is_some())
    }

    fn name(&mut self, name: Name, hint: Type) -> Meaning {
        if let Some(meaning) = self.local(name.symbol) {
            return (meaning.kind.clone(), meaning.ty);
        }
        let mut nearby: Vec<Span> = Vec::new();
        if let Some(ty @ Type::Entity(entity)) = self.this
            && let Some(attribute) = self.attribute(entity, name)
        {
            return self.read(Expr { kind: ExprKind::This, ty, span: name.span }, attribute);
        }
        let found = self.find(self.scope, name.symbol, is_value);
        match self.mention(name, found) {
            Some(Target::Variable(id)) => return (ExprKind::Variable(id), self.program[id].ty),
            Some(Target::Item(Item::Constant(id))) => return (ExprKind::Constant(id), self.program[id].ty),
            Some(_) if self.items_named(name, hint).is_empty() => return self.call(name, &[]),
            _ => {}
        }
        let owners = self.items_named(name, hint);
        if let Some(&owner) = owners.first() {
            if let Some(&other) =
                owners.iter().find(|&&other| self.program.family(other)[0] != self.program.family(owner)[0])
            {
                let (text, one, other) =
                    (self.text(name), &self.resolver.program[owner].head.name, &self.resolver.program[other].head.name);
                self.resolver
                    .reporter
                    .report(Code::Ambiguous, name.span, format!("`{text}` is an item of both `{one}` and `{other}`"))
                    .help(format!("name its type, as in `{one}.{text}`"));
            }
            return self.item(owner, name);
        }
        nearby.extend(self.locals.iter().map(|(name, _)| name.span));
        if let Some(Type::Entity(entity)) = self.this {
            nearby.extend(
                self.program
                    .members(entity)
                    .into_iter()
                    .map(|id| self.syntax.attributes[id.index()].declared.name.span),
            );
        }
        if let Some(enumeration) = self.program.enumeration(hint) {
            nearby.extend(self.program.items_of(self.program.family(enumeration)).into_iter().map(|(_, span)| *span));
        }
        self.resolver.report_unresolved(self.scope, name, "a value", is_value, nearby);
        FAILED
    }

    /// The enumerations to which the bare item `name` may belong.
    fn items_named(&self, name: Name, hint: Type) -> Vec<TypeId> {
        let listing = || self.listings.get(&name.symbol).into_iter().flatten().map(|&(id, _)| id);
        let lists = |id: TypeId| listing().any(|other| other == id);
        let has = |&id: &TypeId| self.program.family(id).into_iter().any(lists);
        if let Some(hinted) = self.leaves(hint).into_iter().filter_map(|leaf| self.program.enumeration(leaf)).find(has)
        {
            return vec![hinted];
        }
        let visible = |id: TypeId| {
            let declared_here = self
                .enclosing(self.scope)
                .any(|scope| scope.algorithm.is_some() && scope.algorithm == self.program[id].head.parent);
            let schema = &self.program[self.scopes[self.scope].schema];
            declared_here || schema.visible.binary_search_by_key(&Item::Type(id), |(item, _)| *item).is_ok()
        };
        listing().filter_map(|id| [id].into_iter().chain(self.program.family(id)).find(|&id| visible(id))).collect()
    }

    /// The item `name` of `owner`, which is an enumeration or is defined as one.
    pub(super) fn item(&mut self, owner: TypeId, name: Name) -> Meaning {
        let (program, text) = (&self.resolver.program, self.resolver.text(name));
        let Some(enumeration) = program.enumeration(Type::Defined(owner)) else {
            let message = format!("`{}` is not an enumeration, so it has no item `{text}`", program[owner].head.name);
            self.reporter.report(Code::WrongKind, name.span, message);
            return FAILED;
        };
        let listing = self.listings.get(&name.symbol).map_or(&[][..], Vec::as_slice);
        let find = |member| listing.iter().find(|(id, _)| *id == member);
        if let Some((_, span)) = program.family(enumeration).into_iter().find_map(find) {
            return (ExprKind::Item(enumeration, program.text(*span).into()), Type::Defined(enumeration));
        }
        let items = program.items_of(program.family(enumeration));
        let message = format!("`{}` has no item `{text}`", program[owner].head.name);
        self.resolver
            .reporter
            .report(Code::Undefined, name.span, message)
            .suggest(text, items.iter().map(|(item, _)| item.as_str()));
        FAILED
    }

    fn call(&mut self, name: Name, arguments: &[ast::Expr]) -> Meaning {
        let callable = |target| matches!(target, Target::Item(Item::Algorithm(_) | Item::Entity(_)));
        if self.find(self.scope, name.symbol, callable).is_none() && self.names_value(name) {
            let text = self.text(name);
            self.reporter.report(Code::WrongKind, name.span, format!("`{text}` is a value, not a function or entity"));
            self.reporter.help(format!("an element is picked with square brackets: `{text}[1]`"));
            return FAILED;
        }
        match self.resolver.require(self.scope, name, "a function or entity", callable) {
            Some(Target::Item(Item::Entity(entity))) => {
                let types: Vec<_> = self.program.own_slots(entity).map(|id| self.program[id].ty).collect();
                let declared = self.program[entity].head.name_span;
                let Some(arguments) = self.arguments(name, declared, arguments, &types) else {
                    self.reporter.help(
                        "a constructor takes only the explicit attributes of its own entity; `||` joins the parts",
                    );
                    return FAILED;
                };
                return (ExprKind::Construct(vec![(entity, arguments)]), Type::Entity(entity));
            }
            Some(target @ Target::Item(Item::Algorithm(id))) => match self.program[id].result {
                Some(result) => {
                    return self
                        .algorithm_arguments(name, id, arguments)
                        .map_or(FAILED, |it| (ExprKind::Call(id, it), result));
                }
                None => {
                    let message = format!("`{}` is {}, and has no value", self.text(name), self.describe(target));
                    self.reporter.report(Code::WrongKind, name.span, message);
                }
            },
            _ => {}
        }
        for argument in arguments {
            self.expr(argument);
        }
        FAILED
    }

    pub(super) fn algorithm_arguments(
        &mut self,
        name: Name,
        id: AlgorithmId,
        arguments: &[ast::Expr],
    ) -> Option<Vec<Expr>> {
        let types: Vec<_> = self.program[id].parameters.iter().map(|&parameter| self.program[parameter].ty).collect();
        self.arguments(name, self.program[id].head.name_span, arguments, &types)
    }

    fn arguments(&mut self, name: Name, declared: Span, arguments: &[ast::Expr], types: &[Type]) -> Option<Vec<Expr>> {
        if !self.has_arity(self.text(name), name.span, arguments.len(), types.len()) {
            self.reporter.related(declared, "declared here");
            return None;
        }
        Some(arguments.iter().zip(types).map(|(argument, &ty)| self.typed(argument, ty)).collect())
    }

    pub(super) fn has_arity(&mut self, name: &str, span: Span, given: usize, wanted: usize) -> bool {
        if given != wanted {
            let message =
                format!("`{name}` takes {wanted} argument{}, not {given}", if wanted == 1 { "" } else { "s" });
            self.reporter.report(Code::Arguments, span, message);
        }
        given == wanted
    }
}

fn is_value(target: Target) -> bool {
    matches!(target, Target::Variable(_) | Target::Item(Item::Constant(_) | Item::Algorithm(_)))
}

fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Indeterminate => Type::Generic,
        Literal::Logical(Some(_)) => Type::Boolean,
        Literal::Logical(None) => Type::Logical,
        Literal::Integer(_) => Type::Integer,
        Literal::Real(_) => Type::Real(None),
        Literal::String(_) => Type::String(None),
        Literal::Binary(_) => Type::Binary(None),
    }
}
