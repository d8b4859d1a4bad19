//! The static tables that drive the runtime's reader, writer and validator.

use express_parser::ir::*;
use express_xml::Setting;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashMap;

use super::{functions, rules};
use crate::concepts::Concept;
use crate::lower::{Plan, Routine};
use crate::names::{Names, ident};
use crate::print::{Printer, number};

pub(super) fn emit(plan: &Plan, concepts: &[Concept]) -> Printer {
    let (aggregates, widths, items) = Default::default();
    let mut tables = Tables { plan, aggregates, widths, items, known_as: known_as(plan), left_out: 0 };
    for logical in ["F", "U", "T"] {
        tables.items.place(quote!(#logical));
    }
    let mut constraints = FxHashMap::<_, Vec<_>>::default();
    plan.unit.constraints().for_each(|constraint| constraints.entry(constraint.entity).or_default().push(constraint));
    let mut end = 0;
    let entity = |id| {
        end += plan[id as EntityId].attributes.len();
        tables.entity(id, end, constraints.get(&id).map_or(&[], Vec::as_slice))
    };
    let entities: Vec<_> = plan.unit.entities().map(entity).collect();
    let attributes: Vec<_> =
        plan.unit.entities().flat_map(|id| &plan[id].attributes).map(|&id| tables.attribute(id)).collect();
    let types: Vec<_> = plan.unit.types().map(|id| tables.defined_type(id)).collect();
    let global_rules: Vec<_> = plan.unit.algorithms().filter_map(|id| tables.global_rule(id)).collect();

    let (runtime, name, left_out) = (&plan.options.runtime, plan.unit.schema_name(), number(tables.left_out));
    let (is_partial, siblings) = (plan.options.open_entities.is_some(), slice(&plan.settings.siblings));
    let editions = option("with_editions", &plan.settings.editions);
    let lacking = plan.settings.lacking.iter().map(|(siblings, names)| [siblings, names].map(slice));
    let lacking = option("with_lacking", lacking.map(|[siblings, names]| quote!((#siblings, #names))));
    let ending = plan.settings.file_ending.as_ref().map(|ending| quote!(.with_file_ending(#ending)));
    let xml = option("with_xml_settings", plan.settings.xml.iter().copied().map(xml_setting));
    let plain = (!plan.optimizes()).then(|| quote!(.unoptimized()));
    let format = number(super::FORMAT);
    let extended = option("extending", plan.unit.extended_schemas().map(|id| &plan[id].name));
    let mut out = Printer::starting_with(quote! {
        use super::support::rt::tables::{AggregateKind as Kind, Bound::*, Domain as D, *};
        use super::support::rt::{Edge, Node};
        use super::{derived, handle, rules};
    });
    let doc = out.doc(format!("The description of the schema `{name}`."));
    out.items(quote! {
        #doc
        pub static SCHEMA: #runtime::Schema = #runtime::Schema::new(#name, ENTITIES, ATTRIBUTES, TYPES)
            .with_domains(AGGREGATES, WIDTHS, ITEMS)
            .with_rules(GLOBAL_RULES, #left_out)
            .with_tolerance(#is_partial, #siblings)
            .with_concepts(CONCEPTS)
            .in_format(#format)
            #extended #editions #lacking #ending #xml #plain;
    });
    for (name, ty, rows) in [
        ("ENTITIES", quote!(Entity), entities),
        ("ATTRIBUTES", quote!(Attribute), attributes),
        ("TYPES", quote!(DefinedType), types),
        ("AGGREGATES", quote!(Aggregate), tables.aggregates.rows),
        ("WIDTHS", quote!(Width), tables.widths.rows),
        ("GLOBAL_RULES", quote!(GlobalRule), global_rules),
        (
            "CONCEPTS",
            quote!(#runtime::Concept),
            concepts.iter().map(|it| super::concepts::table_row(plan, it)).collect(),
        ),
    ] {
        let (name, mut numbered) = (ident(name), TokenStream::new());
        for (position, row) in rows.into_iter().enumerate() {
            numbered.extend([out.aside(position).into_token_stream(), row, quote!(,)]);
        }
        out.items(quote!(static #name: &[#ty] = &[#numbered];));
    }
    let items = slice(tables.items.rows);
    out.items(quote!(static ITEMS: &[&str] = #items;));
    out
}

fn xml_setting(setting: Setting) -> TokenStream {
    match setting {
        Setting::Namespace(namespace) => quote!(Xml::Namespace(#namespace)),
        Setting::Root(name) => quote!(Xml::Root(#name)),
        Setting::TaggedLayout => quote!(Xml::TaggedLayout),
        Setting::AttributeTag(attribute) => quote!(Xml::AttributeTag(#attribute)),
        Setting::DoubleTag(attribute) => quote!(Xml::DoubleTag(#attribute)),
        Setting::Dropped(attribute) => quote!(Xml::Dropped(#attribute)),
        Setting::OnlyOnce(attribute) => quote!(Xml::OnlyOnce(#attribute)),
        Setting::DerivationDropsInverses => quote!(Xml::DerivationDropsInverses),
        Setting::Reads { namespace, schema } => quote!(Xml::Reads { namespace: #namespace, schema: #schema }),
        Setting::Needs { schema, remedy } => quote!(Xml::Needs { schema: #schema, remedy: #remedy }),
    }
}

/// The rows of a table, each once.
#[derive(Default)]
struct Rows {
    rows: Vec<TokenStream>,
    places: FxHashMap<String, usize>,
}

impl Rows {
    fn place(&mut self, row: TokenStream) -> Literal {
        number(*self.places.entry(row.to_string()).or_insert_with(|| {
            self.rows.push(row);
            self.rows.len() - 1
        }))
    }
}

struct Tables<'a> {
    plan: &'a Plan<'a>,
    aggregates: Rows,
    widths: Rows,
    items: Rows,
    known_as: FxHashMap<Item, Vec<String>>,
    left_out: usize,
}

/// What TYPEOF gives for each entity and type: its name in every schema that can see it.
fn known_as(plan: &Plan) -> FxHashMap<Item, Vec<String>> {
    let mut names = FxHashMap::<_, Vec<_>>::default();
    for schema in plan.unit.schemas.iter().map(|&id| &plan[id]).filter(|_| plan.unit.schemas.len() > 1) {
        for &(item, name) in &schema.visible {
            names.entry(item).or_default().push(format!("{}.{}", schema.name, plan.text(name)).to_ascii_uppercase());
        }
    }
    names
}

pub(super) fn slice(elements: impl IntoIterator<Item = impl ToTokens>) -> TokenStream {
    let elements = elements.into_iter();
    quote!(&[#(#elements),*])
}

/// `.method(&[...])`, or nothing if there are no elements.
fn option(method: &str, elements: impl IntoIterator<Item = impl ToTokens>) -> Option<TokenStream> {
    let mut elements = elements.into_iter().peekable();
    elements.peek()?;
    let (method, elements) = (ident(method), slice(elements));
    Some(quote!(.#method(#elements)))
}

impl Tables<'_> {
    fn known_as(&self, item: Item) -> Option<TokenStream> {
        let names = self.known_as.get(&item)?;
        let default = format!("{}.{}", self.plan.unit.schema_name(), self.plan.unit.name_in_files(item));
        option("known_as", names).filter(|_| *names != [default.to_ascii_uppercase()])
    }

    fn entity(&mut self, id: EntityId, end: usize, constraints: &[&SubtypeConstraint]) -> TokenStream {
        let (plan, item, entity) = (self.plan, Item::Entity(id), &self.plan[id]);
        let (name, supertypes) = (plan.unit.name_in_files(item), self.present(&entity.supertypes));
        let (start, end) = (number(end - entity.attributes.len()), number(end));
        let is_abstract = plan.unit.is_abstract(id).then(|| quote!(.is_abstract()));
        let is_open =
            plan.options.open_entities.iter().flatten().any(|&it| plan.is_a(it, id)).then(|| quote!(.is_open()));
        let standing = match plan.unit.is_interfaced(item) {
            false => Some(quote!(.is_foreign())),
            true => (!plan.unit.is_independent(id)).then(|| quote!(.is_dependent())),
        };
        let total_over =
            constraints.iter().filter(|it| !it.total_over.is_empty()).map(|it| self.present(&it.total_over));
        let subtypes = constraints.iter().flat_map(|it| &it.subtypes).map(|it| self.subtypes(it));
        let subtypes = option("subtypes", subtypes.chain(total_over.map(|it| quote!(Subtypes::TotalOver(#it)))));
        let known_as = self.known_as(item);
        let row =
            quote!(Entity::new(#name, #supertypes, #start..#end) #is_abstract #standing #is_open #subtypes #known_as);
        if !plan.selection.has_rules_of(item) {
            self.left_out += entity.rules.len() + entity.unique.len();
            return row;
        }
        let unique = entity.unique.iter().map(|rule| {
            let attributes = slice(rule.attributes.iter().map(|&id| number(plan.attribute_number(id))));
            self.rule(item, "unique", &rule.label, rule.span, attributes)
        });
        let unique = option("unique", unique);
        let rules = self.rules(item, "entity", |module, name| {
            let name = ident(name);
            quote!(&handle::rule(#module::#name))
        });
        quote!(#row #unique #rules)
    }

    fn rules(&self, item: Item, kind: &str, check: impl Fn(TokenStream, &str) -> TokenStream) -> Option<TokenStream> {
        let rules = self.plan.rules(item);
        let row = |(rule, name): (&DomainRule, String)| {
            let module = ident(self.plan.names.of_value(item));
            self.rule(item, kind, &rule.label, rule.span, check(quote!(rules::#module), &name))
        };
        option("rules", rules.iter().zip(Names::rules(rules)).map(row))
    }

    fn rule(&self, item: Item, kind: &str, label: &str, span: Span, check: TokenStream) -> TokenStream {
        let (kind, text, remarks) = (ident(kind), self.plan.source(span), self.remarks(item, label, span));
        quote!(Rule::#kind(#label, #text, #check) #remarks)
    }

    fn remarks(&self, item: Item, label: &str, span: Span) -> TokenStream {
        let explanation = self.plan.explanation(item, label, span).map(|text| quote!(.explained(#text)));
        let note = self.plan.note(item, label).map(|text| quote!(.noted(#text)));
        quote!(#explanation #note)
    }

    fn present(&self, entities: &[EntityId]) -> TokenStream {
        slice(entities.iter().filter_map(|&id| self.plan.number(Item::Entity(id))).map(number))
    }

    fn subtypes(&self, expression: &SupertypeExpr<EntityId>) -> TokenStream {
        let entity =
            |operand: &SupertypeExpr<EntityId>| if let SupertypeExpr::Entity(id) = operand { Some(*id) } else { None };
        let (operator, operands) = match expression {
            SupertypeExpr::Entity(id) => {
                let number = self.plan.number(Item::Entity(*id)).map(number);
                return number.map_or(quote!(Subtypes::Absent), |it| quote!(Subtypes::Entity(#it)));
            }
            SupertypeExpr::OneOf(operands)
                if let Some(entities) = operands.iter().map(entity).collect::<Option<Vec<_>>>() =>
            {
                let entities = self.present(&entities);
                return quote!(Subtypes::OneOfEntities(#entities));
            }
            SupertypeExpr::OneOf(operands) => (quote!(OneOf), operands),
            SupertypeExpr::And(operands) => (quote!(And), operands),
            SupertypeExpr::AndOr(operands) => (quote!(AndOr), operands),
        };
        let operands = slice(operands.iter().map(|operand| self.subtypes(operand)));
        quote!(Subtypes::#operator(#operands))
    }

    fn attribute(&mut self, id: AttributeId) -> TokenStream {
        let (plan, attribute) = (self.plan, &self.plan[id]);
        let (name, domain) = (&attribute.name, self.domain(attribute.ty));
        let mut row = match attribute.kind {
            AttributeKind::Explicit { optional: true } => quote!(Attribute::optional(#name, #domain)),
            AttributeKind::Explicit { optional: false } => quote!(Attribute::required(#name, #domain)),
            AttributeKind::Derived(_) if plan.selection.routines.contains(&Routine::Derivation(id)) => {
                let function = functions::derivation_name(plan, id);
                quote!(Attribute::derived(#name, #domain, Some(derived::#function)))
            }
            AttributeKind::Derived(_) => quote!(Attribute::derived(#name, #domain, None)),
            AttributeKind::Inverse { entity, attribute } => {
                let (entity, attribute) =
                    (number(plan.entity_number(entity)), number(plan.attribute_number(attribute)));
                quote!(Attribute::inverse(#name, #domain, #entity, #attribute))
            }
        };
        if attribute.root != id {
            let root = number(plan.attribute_number(attribute.root));
            row.extend(quote!(.redeclares(#root)));
        }
        row
    }

    fn defined_type(&mut self, id: TypeId) -> TokenStream {
        let (plan, item, name) = (self.plan, Item::Type(id), self.plan.unit.name_in_files(Item::Type(id)));
        let (kind, contents) = match plan[id].underlying {
            Underlying::Concrete(ty) => (quote!(concrete), self.domain(ty)),
            Underlying::Select(_) => {
                (quote!(select), slice(plan.unit.choices(id).into_iter().map(|ty| self.domain(ty))))
            }
            Underlying::Enumeration(_) => {
                let items = plan.unit.enumeration_items(id).into_iter().map(|(item, _)| item.to_ascii_uppercase());
                (quote!(enumeration), slice(items.map(|item| self.items.place(quote!(#item)))))
            }
        };
        let base = plan[id].based_on.map(|base| number(plan.type_number(base))).map(|base| quote!(.based_on(#base)));
        let (known_as, mut rules) = (self.known_as(item), None);
        if plan.selection.has_rules_of(item) {
            rules = self.rules(item, "value", |module, name| {
                let name = rules::on_operand(name);
                quote!(#module::#name)
            });
        } else {
            self.left_out += plan[id].rules.len();
        }
        quote!(DefinedType::#kind(#name, #contents) #base #known_as #rules)
    }

    fn global_rule(&mut self, id: AlgorithmId) -> Option<TokenStream> {
        let (plan, item, rule) = (self.plan, Item::Algorithm(id), &self.plan[id]);
        if !plan.unit.is_interfaced(item) {
            return None;
        } else if rule.kind != AlgorithmKind::Rule || !plan.selection.has_rules_of(item) {
            self.left_out += rule.rules.len();
            return None;
        }
        let clauses = slice(rule.rules.iter().map(|clause| {
            let (label, text) = (&clause.label, plan.source(clause.span));
            quote!((#label, #text))
        }));
        let (name, module, function) = (&rule.head.name, ident(plan.names.of_value(item)), ident(rules::CLAUSES));
        let remarks = self.remarks(item, "", rule.head.span);
        Some(quote!(Rule::global(#name, "", (rules::#module::#function, #clauses)) #remarks))
    }

    fn bound(&self, id: BoundId) -> TokenStream {
        match self.plan[id].value.map(Literal::i64_unsuffixed) {
            Some(value) => quote!(Fixed(#value)),
            None if self.plan[id].expr.is_indeterminate() => quote!(Open),
            None => {
                let function = functions::bound_name(id);
                quote!(Computed(derived::#function))
            }
        }
    }

    fn domain(&mut self, ty: Type) -> TokenStream {
        match ty {
            Type::String(Some(Width { bound, fixed })) | Type::Binary(Some(Width { bound, fixed })) => {
                let (of, bound) = (plain_domain(self.plan, ty), self.bound(bound));
                let place = self.widths.place(quote!(Width::new(#of, #bound, #fixed)));
                quote!(D::Sized(#place))
            }
            Type::Aggregate(id) => {
                let Aggregate { kind, bounds, optional, unique, element } = self.plan[id];
                let bounds = bounds.map(|(low, high)| [self.bound(low), self.bound(high)]);
                let [low, high] = bounds.unwrap_or_else(|| [quote!(Fixed(0)), quote!(Open)]);
                let (optional, unique) = (optional.then(|| quote!(.optional())), unique.then(|| quote!(.unique())));
                let (kind, element) = (ident(&format!("{kind:?}")), self.domain(element));
                let place =
                    self.aggregates.place(quote!(Aggregate::new(Kind::#kind, #low, #high, #element) #optional #unique));
                quote!(D::Aggregate(#place))
            }
            other => plain_domain(self.plan, other),
        }
    }
}

/// The domain of a type that needs no row of its own.
pub(super) fn plain_domain(plan: &Plan, ty: Type) -> TokenStream {
    let number = plan.named_in(ty).and_then(|item| plan.number(item)).map(number);
    match ty {
        Type::Entity(_) => quote!(D::Entity(#number)),
        Type::Defined(_) => quote!(D::Type(#number)),
        Type::String(_) => quote!(D::String),
        Type::Binary(_) => quote!(D::Binary),
        Type::Aggregate(_) | Type::Generic => quote!(D::Generic),
        Type::GenericEntity => quote!(D::GenericEntity),
        Type::Integer => quote!(D::Integer),
        Type::Real(_) => quote!(D::Real),
        Type::Number => quote!(D::Number),
        Type::Boolean => quote!(D::Boolean),
        Type::Logical => quote!(D::Logical),
    }
}
