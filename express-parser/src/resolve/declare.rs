//! Gives every declaration its id and its name.

use super::{Resolver, ScopeId, Target};
use crate::ast::{self, Declaration, Name};
use crate::ir::*;

impl<'a> Resolver<'a, '_> {
    pub(super) fn declare(&mut self, schemas: &'a [ast::Schema]) {
        self.require_distinct(schemas.iter().map(|schema| schema.name));
        for schema in schemas {
            let name = self.text(schema.name).to_owned();
            let id = SchemaId::push(
                &mut self.program,
                Schema {
                    name,
                    span: schema.span,
                    version: schema.version,
                    imports: Vec::new(),
                    extends: Vec::new(),
                    referenced: Vec::new(),
                    visible: Vec::new(),
                },
            );
            self.new_scope(None, id, None);
        }
        for (id, schema) in SchemaId::all(&self.program).zip(schemas) {
            self.declare_in(id.into(), &schema.declarations);
        }
    }

    fn head(&self, scope: ScopeId, name: Name, span: Span) -> Head {
        let (schema, parent) = (self.scopes[scope].schema, self.scopes[scope].algorithm);
        Head { name: self.text(name).to_owned(), name_span: name.span, span, schema, parent }
    }

    fn declare_in(&mut self, scope: ScopeId, declarations: &'a [Declaration]) {
        for declaration in declarations {
            match declaration {
                Declaration::Entity(syntax) => {
                    let entity = Entity {
                        head: self.head(scope, syntax.name, syntax.span),
                        is_abstract: syntax.is_abstract,
                        supertypes: Vec::new(),
                        subtypes: Vec::new(),
                        lineage: Vec::new(),
                        attributes: Vec::new(),
                        unique: Vec::new(),
                        rules: Vec::new(),
                    };
                    let id = EntityId::push(&mut self.program, entity);
                    self.syntax.entities.push((syntax, scope));
                    self.bind(scope, syntax.name, Target::Item(Item::Entity(id)));
                }
                Declaration::Type(syntax) => {
                    let ty = DefinedType {
                        head: self.head(scope, syntax.name, syntax.span),
                        underlying: Underlying::Concrete(Type::Generic),
                        extensible: false,
                        based_on: None,
                        extensions: Vec::new(),
                        rules: Vec::new(),
                    };
                    let id = TypeId::push(&mut self.program, ty);
                    self.syntax.types.push((syntax, scope));
                    self.bind(scope, syntax.name, Target::Item(Item::Type(id)));
                }
                Declaration::Constant(syntax) => {
                    let head = self.head(scope, syntax.name, syntax.span);
                    let constant = Constant { head, ty: Type::Generic, value: Expr::indeterminate(syntax.span) };
                    let id = ConstantId::push(&mut self.program, constant);
                    self.syntax.constants.push((syntax, scope));
                    self.bind(scope, syntax.name, Target::Item(Item::Constant(id)));
                }
                Declaration::Constraint(syntax) => {
                    self.syntax.constraints.push((syntax, scope));
                    self.bind(scope, syntax.name, Target::Constraint);
                }
                Declaration::Algorithm(syntax) => {
                    let algorithm = Algorithm {
                        head: self.head(scope, syntax.name, syntax.span),
                        kind: syntax.kind,
                        parameters: Vec::new(),
                        result: None,
                        locals: Vec::new(),
                        body: Vec::new(),
                        rules: Vec::new(),
                    };
                    let id = AlgorithmId::push(&mut self.program, algorithm);
                    let inner = self.new_scope(Some(scope), self.scopes[scope].schema, Some(id));
                    self.syntax.algorithms.push((syntax, inner));
                    self.bind(scope, syntax.name, Target::Item(Item::Algorithm(id)));
                    self.declare_in(inner, &syntax.declarations);
                }
            }
        }
    }

    /// Gives constants, parameters, results and local variables their types.
    pub(super) fn declare_variables(&mut self) {
        for id in ConstantId::all(&self.program) {
            let (syntax, scope) = self.syntax.constants[id.index()];
            self.program[id].ty = self.ty(&syntax.ty, scope, None);
        }
        for id in AlgorithmId::all(&self.program) {
            let (syntax, scope) = self.syntax.algorithms[id.index()];
            for &name in &syntax.populations {
                let Some(entity) = self.entity(scope, name) else { continue };
                let ty = self.aggregate_of(AggregateKind::Set, Type::Entity(entity));
                let variable = self.bind_variable(scope, name, ty, VariableKind::Population);
                let value = Expr { kind: ExprKind::Population(entity), ty, span: name.span };
                self.program[id].locals.push((variable, Some(value)));
            }
            for parameter in &syntax.parameters {
                let ty = self.ty(&parameter.ty, scope, None);
                let kind = if parameter.is_var { VariableKind::VarParameter } else { VariableKind::Parameter };
                let variable = self.bind_variable(scope, parameter.name, ty, kind);
                self.program[id].parameters.push(variable);
            }
            self.program[id].result = syntax.result.as_ref().map(|result| self.ty(result, scope, None));
            for local in &syntax.locals {
                let ty = self.ty(&local.ty, scope, None);
                let variable = self.bind_variable(scope, local.name, ty, VariableKind::Local);
                self.program[id].locals.push((variable, None));
            }
            self.check_type_labels(syntax, scope);
        }
    }

    fn bind_variable(&mut self, scope: ScopeId, name: Name, ty: Type, kind: VariableKind) -> VariableId {
        let id = self.new_variable(scope, name, ty, kind);
        self.bind(scope, name, Target::Variable(id));
        id
    }

    pub fn new_variable(&mut self, scope: ScopeId, name: Name, ty: Type, kind: VariableKind) -> VariableId {
        let variable = Variable {
            name: self.text(name).to_owned(),
            span: name.span,
            ty,
            kind,
            owner: self.scopes[scope].algorithm,
        };
        VariableId::push(&mut self.program, variable)
    }
}
