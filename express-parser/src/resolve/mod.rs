//! Syntax tree to declarations that refer to each other by id (clauses 10 and 11).

mod attributes;
mod declare;
mod inheritance;
mod interfaces;
mod scope;
mod types;

use rustc_hash::FxHashMap;

pub(crate) use scope::{ScopeId, Scopes, Target};

use crate::ast::{self, Name, Parsed};
use crate::diagnostic::Reporter;
use crate::ir::{AttributeId, BoundId, EntityId, Program};
use crate::source::{Sources, Span};
use crate::symbol::{Interner, Symbol};

/// Resolves every name outside expressions. Gives up where a fault would make everything after it look wrong.
pub(crate) fn resolve<'a, 'r>(
    parsed: &'a Parsed<'a>,
    sources: &'a Sources,
    reporter: &'r mut Reporter<'a>,
) -> Option<Resolver<'a, 'r>> {
    let mut resolver = Resolver {
        program: Program { sources: sources.clone(), remarks: parsed.remarks.clone(), ..Program::default() },
        sources,
        interner: &parsed.interner,
        reporter,
        scopes: Scopes::default(),
        syntax: Syntax::default(),
        attributes_named: FxHashMap::default(),
    };
    resolver.declare(&parsed.schemas);
    if !resolver.import(&parsed.schemas) {
        return None;
    }
    let (types_are_sound, entities_are_sound) = (resolver.define_types(), resolver.link_supertypes());
    resolver.declare_attributes();
    resolver.declare_variables();
    if !types_are_sound || !entities_are_sound {
        return None;
    }
    resolver.link_attributes();
    resolver.link_constraints();
    Some(resolver)
}

pub(crate) struct Resolver<'a, 'r> {
    pub program: Program,
    pub sources: &'a Sources,
    pub interner: &'a Interner<'a>,
    pub reporter: &'r mut Reporter<'a>,
    pub scopes: Scopes,
    pub syntax: Syntax<'a>,
    pub attributes_named: FxHashMap<Symbol, Vec<AttributeId>>,
}

/// The syntax behind each id, with the scope in which its names are looked up.
#[derive(Default)]
pub(crate) struct Syntax<'a> {
    pub entities: Vec<(&'a ast::Entity, ScopeId)>,
    pub types: Vec<(&'a ast::TypeDeclaration, ScopeId)>,
    pub algorithms: Vec<(&'a ast::Algorithm, ScopeId)>,
    pub constants: Vec<(&'a ast::Variable, ScopeId)>,
    pub constraints: Vec<(&'a ast::SubtypeConstraint, ScopeId)>,
    pub attributes: Vec<&'a ast::Attribute>,
    /// Each redeclared attribute, with the declaration that it must narrow.
    pub redeclarations: Vec<(AttributeId, AttributeId)>,
    /// Each inverse attribute, with the attribute that it names.
    pub inverses: Vec<(AttributeId, AttributeId, Span)>,
    /// With the entity whose attributes the bound may read.
    pub bounds: Vec<(BoundId, &'a ast::Expr, ScopeId, Option<EntityId>)>,
}

impl<'a> Resolver<'a, '_> {
    pub fn text(&self, name: Name) -> &'a str {
        self.sources.text(name.span)
    }
}
