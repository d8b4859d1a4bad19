//! USE FROM and REFERENCE FROM (clause 11).

use super::scope::{Binding, Origin};
use super::{Resolver, Target};
use crate::ast::{self, Name};
use crate::diagnostic::Code;
use crate::ir::{AlgorithmKind, Item, SchemaId};
use crate::symbol::Symbol;

impl Resolver<'_, '_> {
    /// Brings the interfaced names into the schemas' scopes. False if a schema is missing.
    pub(super) fn import(&mut self, schemas: &[ast::Schema]) -> bool {
        let mut interfaces = Vec::new();
        let mut complete = true;
        for (scope, schema) in SchemaId::all(&self.program).zip(schemas) {
            for interface in &schema.interfaces {
                match SchemaId::all(&self.program).find(|id| schemas[id.index()].name.symbol == interface.schema.symbol)
                {
                    Some(source) => {
                        self.program[scope].imports.push(source);
                        self.program[scope]
                            .extends
                            .extend((interface.is_use && interface.items.is_empty()).then_some(source));
                        interfaces.push((scope, source, interface));
                    }
                    None => {
                        complete = false;
                        let name = self.text(interface.schema);
                        self.reporter
                            .report(
                                Code::Undefined,
                                interface.schema.span,
                                format!("cannot find a schema named `{name}`"),
                            )
                            .help("compile the file that declares it together with this one")
                            .suggest(name, self.program.schemas.iter().map(|schema| schema.name.as_str()));
                    }
                }
            }
        }
        // Schemas may import each other, so names spread until nothing changes.
        while interfaces
            .iter()
            .fold(false, |changed, &(scope, source, interface)| changed | self.spread(scope, source, interface))
        {
        }
        for &(scope, source, interface) in &interfaces {
            for &(name, alias) in &interface.items {
                self.check_import(scope, source, interface.is_use, name, alias.unwrap_or(name));
            }
        }
        for id in SchemaId::all(&self.program) {
            let (schema, scope) = (&mut self.program[id], &self.scopes[id]);
            let item = |binding: &Binding| {
                if let Target::Item(item) = binding.target { Some((item, binding.span)) } else { None }
            };
            schema.visible = scope.names.values().filter_map(item).collect();
            schema.visible.sort_unstable();
            let items = |is_referenced| {
                scope
                    .names
                    .values()
                    .filter(move |it| (it.origin == Origin::Referenced) == is_referenced)
                    .filter_map(item)
            };
            schema.referenced = items(true).map(|(item, _)| item).collect();
            schema.referenced.sort_unstable();
            for (item, _) in items(false) {
                if let Ok(at) = schema.referenced.binary_search(&item) {
                    schema.referenced.remove(at);
                }
            }
        }
        complete
    }

    fn importable(&self, binding: &Binding, is_use: bool) -> bool {
        binding.origin != Origin::Referenced
            && match binding.target {
                Target::Item(Item::Entity(_) | Item::Type(_)) => true,
                Target::Item(Item::Algorithm(id)) => !is_use && self.program[id].kind != AlgorithmKind::Rule,
                Target::Item(Item::Constant(_)) => !is_use,
                _ => false,
            }
    }

    fn spread(&mut self, scope: SchemaId, source: SchemaId, interface: &ast::Interface) -> bool {
        let offered = &self.scopes[source].names;
        let mut arriving: Vec<(Symbol, Binding)> = if interface.items.is_empty() {
            offered.iter().map(|(&symbol, &binding)| (symbol, binding)).collect()
        } else {
            let listed =
                |&(name, alias): &(Name, Option<Name>)| {
                    let binding = *offered.get(&name.symbol)?;
                    Some(alias.map_or((name.symbol, binding), |alias| {
                        (alias.symbol, Binding { span: alias.span, ..binding })
                    }))
                };
            interface.items.iter().filter_map(listed).collect()
        };
        arriving.retain(|(_, binding)| self.importable(binding, interface.is_use));
        let origin = if interface.is_use { Origin::Used } else { Origin::Referenced };
        let mut changed = false;
        for (symbol, binding) in arriving {
            let merged = match (self.scopes[scope].names.get(&symbol), binding.target) {
                (None, _) => Binding { origin, ..binding },
                (Some(present), _) if present.target == binding.target && present.origin < origin => {
                    Binding { origin, ..*present }
                }
                (Some(present @ Binding { target: Target::Item(one), .. }), Target::Item(other))
                    if *one != other && present.origin != Origin::Declared =>
                {
                    Binding { target: Target::Ambiguous(*one, other), ..*present }
                }
                _ => continue,
            };
            self.scopes[scope].names.insert(symbol, merged);
            changed = true;
        }
        changed
    }

    fn check_import(&mut self, scope: SchemaId, source: SchemaId, is_use: bool, name: Name, local: Name) {
        let (text, schema) = (self.text(name), &self.program[source].name);
        match self.scopes[source].names.get(&name.symbol).copied() {
            Some(binding) if self.importable(&binding, is_use) => {
                let present = self.scopes[scope].names[&local.symbol];
                match present.target {
                    Target::Ambiguous(..) => self.report_unresolved(scope.into(), local, "", |_| false, Vec::new()),
                    target if target != binding.target => self.duplicate(local.span, present.span),
                    _ => {}
                }
                return;
            }
            Some(Binding { target: Target::Missing, .. }) => {}
            Some(binding) if binding.origin == Origin::Referenced => {
                let message = format!("schema `{schema}` only references `{text}`, and cannot pass it on");
                self.reporter
                    .report(Code::BadInterface, name.span, message)
                    .help("import it from the schema that declares it");
            }
            Some(binding) => {
                let clause = if is_use { "USE" } else { "REFERENCE" };
                let message = format!("`{text}` is {}, which {clause} cannot import", self.describe(binding.target));
                self.reporter.report(Code::BadInterface, name.span, message);
                self.reporter
                    .help("USE takes entities and types; REFERENCE also takes constants, functions and procedures");
            }
            None => {
                let candidates = self.scopes[source].names.values().map(|binding| self.sources.text(binding.span));
                self.reporter
                    .report(Code::Undefined, name.span, format!("schema `{schema}` has no `{text}`"))
                    .suggest(text, candidates);
            }
        }
        let missing = Binding { target: Target::Missing, span: local.span, origin: Origin::Used };
        self.scopes[scope].names.entry(local.symbol).or_insert(missing);
    }
}
