//! Scopes, and looking names up in them.

use std::collections::hash_map::Entry;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use super::Resolver;
use crate::ast::Name;
use crate::diagnostic::Code;
use crate::foreign;
use crate::ir::{AlgorithmId, AlgorithmKind, EntityId, Item, SchemaId, Span, Type, TypeId, VariableId};
use crate::symbol::{BuiltIn, Symbol};

#[derive(Clone, Copy, Default)]
pub(crate) struct ScopeId(u32);

/// The scopes of the schemas come first, in order.
impl From<SchemaId> for ScopeId {
    fn from(schema: SchemaId) -> Self {
        ScopeId(schema.0)
    }
}

#[derive(Default)]
pub(crate) struct Scopes(Vec<Scope>);

impl<Id: Into<ScopeId>> Index<Id> for Scopes {
    type Output = Scope;
    fn index(&self, id: Id) -> &Scope {
        &self.0[id.into().0 as usize]
    }
}

impl<Id: Into<ScopeId>> IndexMut<Id> for Scopes {
    fn index_mut(&mut self, id: Id) -> &mut Scope {
        &mut self.0[id.into().0 as usize]
    }
}

pub(crate) struct Scope {
    pub parent: Option<ScopeId>,
    pub schema: SchemaId,
    pub algorithm: Option<AlgorithmId>,
    pub names: FxHashMap<Symbol, Binding>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Item(Item),
    Variable(VariableId),
    Constraint,
    /// Two interfaces bring different things under one name.
    Ambiguous(Item, Item),
    /// A failed import, which has been reported.
    Missing,
}

/// How a name came into its scope, from the weakest way to the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Referenced,
    Used,
    Declared,
}

#[derive(Clone, Copy)]
pub(crate) struct Binding {
    pub target: Target,
    pub span: Span,
    pub origin: Origin,
}

impl Resolver<'_, '_> {
    pub(super) fn new_scope(
        &mut self,
        parent: Option<ScopeId>,
        schema: SchemaId,
        algorithm: Option<AlgorithmId>,
    ) -> ScopeId {
        self.scopes.0.push(Scope { parent, schema, algorithm, names: FxHashMap::default() });
        ScopeId(self.scopes.0.len() as u32 - 1)
    }

    pub(super) fn bind(&mut self, scope: ScopeId, name: Name, target: Target) {
        match self.scopes[scope].names.entry(name.symbol) {
            Entry::Vacant(entry) => drop(entry.insert(Binding { target, span: name.span, origin: Origin::Declared })),
            Entry::Occupied(entry) => {
                let other = entry.get().span;
                self.duplicate(name.span, other);
            }
        }
    }

    pub fn duplicate(&mut self, one: Span, other: Span) {
        let (first, second) = (one.min(other), one.max(other));
        let message = format!("`{}` is declared twice", self.sources.text(second));
        self.reporter
            .report(Code::Duplicate, second, message)
            .label("declared again here")
            .related(first, "first declared here");
    }

    /// Reports the names that occur more than once.
    pub fn require_distinct(&mut self, names: impl IntoIterator<Item = Name>) {
        let mut names = names.into_iter();
        let (Some(first), Some(second)) = (names.next(), names.next()) else { return };
        let mut names: Vec<_> = [first, second].into_iter().chain(names).collect();
        names.sort_unstable_by_key(|name| (name.symbol, name.span));
        for pair in names.windows(2).filter(|pair| pair[0].symbol == pair[1].symbol) {
            self.duplicate(pair[1].span, pair[0].span);
        }
    }

    /// `scope` and those around it.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &Scope> {
        std::iter::successors(Some(&self.scopes[scope]), |scope| scope.parent.map(|parent| &self.scopes[parent]))
    }

    /// The innermost binding of `symbol` that `wanted` accepts.
    pub fn find(&self, scope: ScopeId, symbol: Symbol, wanted: fn(Target) -> bool) -> Option<Target> {
        self.enclosing(scope)
            .filter_map(|scope| scope.names.get(&symbol))
            .map(|it| it.target)
            .find(|&target| wanted(target))
    }

    /// Like `find`, but reports a failure. `what` names the kind of thing that is wanted.
    pub fn require(&mut self, scope: ScopeId, name: Name, what: &str, wanted: fn(Target) -> bool) -> Option<Target> {
        let found = self.find(scope, name.symbol, wanted);
        if found.is_none() {
            self.report_unresolved(scope, name, what, wanted, Vec::new());
        }
        self.mention(name, found)
    }

    /// Notes what a name was found to stand for.
    pub fn mention(&mut self, name: Name, found: Option<Target>) -> Option<Target> {
        if let Some(Target::Item(item)) = found
            && self.program.schemas.len() > 1
        {
            self.program.mentions.push((name.span, item));
        }
        found
    }

    pub fn report_unresolved(
        &mut self,
        scope: ScopeId,
        name: Name,
        what: &str,
        wanted: fn(Target) -> bool,
        also: Vec<Span>,
    ) {
        let text = self.text(name);
        let nearest = self.enclosing(scope).find_map(|scope| scope.names.get(&name.symbol)).copied();
        match nearest {
            Some(Binding { target: Target::Missing, .. }) => {}
            Some(Binding { target: Target::Ambiguous(one, other), .. }) => {
                self.reporter
                    .report(Code::Ambiguous, name.span, format!("`{text}` is imported from two schemas"))
                    .related(self.program.head(one).name_span, "one meaning")
                    .related(self.program.head(other).name_span, "another meaning")
                    .help("import one of them under another name, with AS");
            }
            Some(binding) => {
                let message = format!("`{text}` is {}, not {what}", self.describe(binding.target));
                self.reporter.report(Code::WrongKind, name.span, message).related(binding.span, "declared here");
            }
            None => {
                let bindings =
                    self.enclosing(scope).flat_map(|scope| scope.names.values()).filter(|it| wanted(it.target));
                let mut candidates: Vec<_> =
                    bindings.map(|it| it.span).chain(also).map(|span| self.sources.text(span)).collect();
                match what {
                    "a type" => {
                        candidates.extend(["INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "STRING", "BINARY"]);
                    }
                    "a function or entity" => candidates.extend(BuiltIn::names()),
                    _ => {}
                }
                let declares =
                    |scope: &&Scope| scope.names.get(&name.symbol).is_some_and(|it| it.origin == Origin::Declared);
                let home = self.scopes.0[..self.program.schemas.len()].iter().find(declares).map(|scope| scope.schema);
                self.reporter
                    .report(Code::Undefined, name.span, format!("cannot find {what} named `{text}`"))
                    .label("not found");
                let in_capitals = text.to_ascii_uppercase();
                let advice = match what {
                    "a type" => foreign::type_name(&in_capitals),
                    "a value" => foreign::value_name(&in_capitals),
                    "a function or entity" | "a procedure" => foreign::routine_name(&in_capitals),
                    _ => None,
                };
                match home {
                    None if let Some(advice) = advice => self.reporter.help(advice),
                    Some(home) => self.reporter.help(format!(
                        "schema `{}` declares it, but it is not imported under this name",
                        self.program[home].name
                    )),
                    None => self.reporter.suggest(text, candidates),
                };
            }
        }
    }

    pub fn describe(&self, target: Target) -> &'static str {
        match target {
            Target::Item(Item::Entity(_)) => "an entity",
            Target::Item(Item::Type(_)) => "a defined type",
            Target::Item(Item::Constant(_)) => "a constant",
            Target::Item(Item::Algorithm(id)) => match self.program[id].kind {
                AlgorithmKind::Function => "a function",
                AlgorithmKind::Procedure => "a procedure",
                AlgorithmKind::Rule => "a rule",
            },
            Target::Variable(_) => "a variable",
            Target::Constraint => "a subtype constraint",
            Target::Ambiguous(..) | Target::Missing => "unknown",
        }
    }

    pub fn entity(&mut self, scope: ScopeId, name: Name) -> Option<EntityId> {
        match self.require(scope, name, "an entity", |target| matches!(target, Target::Item(Item::Entity(_))))? {
            Target::Item(Item::Entity(id)) => Some(id),
            _ => None,
        }
    }

    pub(super) fn defined_type(&mut self, scope: ScopeId, name: Name) -> Option<TypeId> {
        match self.require(scope, name, "a defined type", |target| matches!(target, Target::Item(Item::Type(_))))? {
            Target::Item(Item::Type(id)) => Some(id),
            _ => None,
        }
    }

    /// A name that does not resolve is reported, and stands for any type from then on.
    pub(super) fn named_type(&mut self, scope: ScopeId, name: Name) -> Type {
        match self
            .require(scope, name, "a type", |target| matches!(target, Target::Item(Item::Entity(_) | Item::Type(_))))
        {
            Some(Target::Item(Item::Entity(id))) => Type::Entity(id),
            Some(Target::Item(Item::Type(id))) => Type::Defined(id),
            _ => Type::Generic,
        }
    }
}
