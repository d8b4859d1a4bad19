//! The documentation of each kind of generated item, as Markdown.
//!
//! A parameter `root` is the path from the item's module to the bindings' root, for links.

use express_parser::ir::*;

use super::Plan;
use crate::docs::{code_block, escape, safe_in_comment};
use crate::names::Names;
use crate::settings::RuleNote;

/// Prose about a declaration or one of its members.
enum Prose<'a> {
    #[cfg_attr(not(feature = "docs"), allow(dead_code))]
    Page(&'a str),
    Remark(String),
}

/// How much of an attribute's prose is shown.
#[derive(Clone, Copy)]
pub(crate) enum Detail {
    Full,
    /// An inherited field shows only this much, since every subtype repeats it.
    FirstParagraph,
}

/// Joins the parts that have any text, with a blank line between them.
fn paragraphs(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// The first paragraph, unless it opens a code block, which the cut could leave unclosed.
fn first_paragraph(markdown: &str) -> Option<String> {
    let first = markdown.split("\n\n").next()?;
    (!first.contains("```")).then(|| first.to_owned())
}

impl Plan<'_> {
    /// The text of a declaration or rule, without blank lines and with its indentation made plain.
    pub fn source(&self, span: Span) -> String {
        let text = self.text(span).replace('\t', "  ");
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let lines: Vec<_> = text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        let Some((&first, rest)) = lines.split_first() else { return String::new() };
        let common = rest.iter().map(|line| indent(line)).min().unwrap_or(0);
        // An `END_` keyword lines up with the first line. Without one, the later lines hang below it.
        let has_end = rest.last().is_some_and(|last| last.trim_start().to_ascii_uppercase().starts_with("END_"));
        let hanging = if has_end { "" } else { "  " };
        let mut source = first.to_owned();
        for line in rest {
            source.extend(["\n", hanging, &line[common..]]);
        }
        source
    }

    /// What a page, or else a remark, says about a member of `item`. `member` is empty for the declaration itself.
    fn prose(&self, item: Item, member: &str, span: Span) -> Option<Prose<'_>> {
        let head = self.head(item);
        #[cfg(feature = "docs")]
        if let Some(text) = self.docs.pages.section(&head.name, member) {
            return Some(Prose::Page(text));
        }
        let mut path = vec![self[head.schema].name.as_str(), &head.name];
        if !member.is_empty() {
            path.push(member);
        }
        self.docs.remarks.describe(&path, span).map(Prose::Remark)
    }

    #[cfg_attr(not(feature = "docs"), allow(unused_variables))]
    fn markdown(&self, prose: Option<Prose>, root: &str) -> Option<String> {
        let text = match prose? {
            Prose::Remark(text) => escape(&text),
            #[cfg(feature = "docs")]
            Prose::Page(text) => crate::docs::markdown::clean(text, &|name| self.link_to(name, root)),
            #[cfg(not(feature = "docs"))]
            Prose::Page(_) => return None,
        };
        (!text.is_empty()).then_some(text)
    }

    /// The path of the Rust type for the entity or type that is spelt exactly `name`, if the bindings have one.
    #[cfg(feature = "docs")]
    fn link_to(&self, name: &str, root: &str) -> Option<String> {
        let item = self.unit.find(name)?;
        if self.unit.name(item) != name || !self.selection.has_type(item) {
            return None;
        }
        let root = if root.is_empty() { "super::" } else { root };
        Some(format!("{root}{}", self.names.of_type(item)))
    }

    /// The documentation of an entity, type, algorithm or constant.
    pub fn describe(&self, item: Item, root: &str) -> String {
        let head = self.head(item);
        let prose = self.markdown(self.prose(item, "", head.span), root);
        let summary = prose.unwrap_or_else(|| format!("The {} `{}`.", self.kind_of(item), head.name));
        let view = matches!(item, Item::Entity(_))
            .then(|| format!("Instances are read through [`view::{0}`](super::view::{0}).", self.names.of_type(item)));
        let rules = self.list_of_rules(item);
        let is_enumeration =
            matches!(item, Item::Type(id) if matches!(self[id].underlying, Underlying::Enumeration(_)));
        let heading = if rules.is_some() { "# EXPRESS\n\n" } else { "" };
        let source = (!is_enumeration).then(|| format!("{heading}{}", code_block(&self.source(head.span))));
        let added = self.settings.entity_docs.get(&head.name).filter(|_| matches!(item, Item::Entity(_)));
        paragraphs([Some(summary), view, rules, source, added.cloned()])
    }

    fn kind_of(&self, item: Item) -> &'static str {
        match item {
            Item::Entity(id) if self.unit.is_abstract(id) => "abstract entity",
            Item::Entity(_) => "entity",
            Item::Type(_) => "type",
            Item::Constant(_) => "constant",
            Item::Algorithm(id) => match self[id].kind {
                AlgorithmKind::Function => "function",
                AlgorithmKind::Procedure => "procedure",
                AlgorithmKind::Rule => "global rule",
            },
        }
    }

    /// The section that links to the WHERE rules of an entity or type.
    fn list_of_rules(&self, item: Item) -> Option<String> {
        let rules = self.rules(item);
        if rules.is_empty() || matches!(item, Item::Algorithm(_)) || !self.selection.has_rules_of(item) {
            return None;
        }
        let module = self.names.of_value(item);
        let mut list = "# Rules\n".to_owned();
        for (rule, function) in rules.iter().zip(Names::rules(rules)) {
            list += &format!("\n- [`{}`](super::rules::{module}::{function})", rule.label);
            if let Some(explanation) = self.explanation(item, &rule.label, rule.span) {
                list += &format!(": {}", escape(&explanation));
            }
        }
        Some(list)
    }

    pub fn describe_attribute(&self, id: AttributeId, root: &str, detail: Detail) -> String {
        let attribute = &self[id];
        let prose = self.markdown(self.prose(Item::Entity(attribute.entity), &attribute.name, attribute.span), root);
        let prose = match detail {
            Detail::Full => prose,
            Detail::FirstParagraph => prose.as_deref().and_then(first_paragraph),
        };
        let declaration =
            format!("{}.{} : {}", self[attribute.entity].head.name, attribute.name, self.declaration_of(id));
        paragraphs([prose, Some(format!("`{}`", safe_in_comment(&declaration).replace('`', "'")))])
    }

    pub fn describe_accessor(&self, id: AttributeId) -> String {
        let left_out = match self.innermost(self.base(self[id].ty)) {
            Type::Entity(id) if !self.selection.entities.contains(&id) => Some(self.unit.name(Item::Entity(id))),
            _ => None,
        };
        let hint = left_out.map(|name| format!("Add `{name}` to `only` to get its view here."));
        paragraphs([Some(self.describe_attribute(id, "super::", Detail::Full)), hint])
    }

    /// The documentation of a view. It lists the inherited accessors, since rustdoc does not follow a view's `Deref`.
    pub fn describe_view(&self, id: EntityId) -> String {
        let name = self.names.of_type(Item::Entity(id));
        let mut text = format!("An instance of [`{name}`](super::{name}), or of a subtype.\n");
        let supertypes = self[id].lineage.iter().copied().rev().skip(1);
        let supertypes: Vec<_> = supertypes.filter(|&supertype| !self[supertype].attributes.is_empty()).collect();
        if !supertypes.is_empty() {
            text += "\n# Inherited accessors\n\n";
        }
        for supertype in supertypes {
            let name = self.names.of_type(Item::Entity(supertype));
            let own = self.names.members(supertype).iter().filter(|member| self[member.attribute].entity == supertype);
            let accessors: Vec<_> = own.map(|member| format!("`{}`", member.name)).collect();
            text += &format!("- [`{name}`](type.{name}.html#implementations)");
            if !accessors.is_empty() {
                text += &format!(": {}", accessors.join(", "));
            }
            text.push('\n');
        }
        text
    }

    /// The documentation of an item of the enumeration `owner`.
    pub fn describe_item(&self, owner: TypeId, item: &str, span: Span) -> String {
        self.markdown(self.prose(Item::Type(owner), item, span), "")
            .unwrap_or_else(|| format!("`{}`.", item.to_ascii_uppercase()))
    }

    pub fn describe_rule(&self, item: Item, rule: &DomainRule) -> String {
        let prose = self.markdown(self.prose(item, &rule.label, rule.span), "super::super::");
        let summary = prose.unwrap_or_else(|| format!("`{}`, rule `{}`.", self.head(item).name, rule.label));
        paragraphs([
            Some(summary),
            self.note(item, &rule.label).map(|note| escape(&note)),
            Some(code_block(&self.source(rule.span))),
        ])
    }

    /// A rule's prose as one line of plain text, for its findings.
    pub fn explanation(&self, item: Item, label: &str, span: Span) -> Option<String> {
        let text = match self.prose(item, label, span)? {
            Prose::Remark(text) => text,
            #[cfg(feature = "docs")]
            Prose::Page(text) => crate::docs::markdown::plain(text),
            #[cfg(not(feature = "docs"))]
            Prose::Page(_) => return None,
        };
        let line = safe_in_comment(&text).split_whitespace().collect::<Vec<_>>().join(" ");
        (!line.is_empty()).then_some(line)
    }

    /// The notes that `Config::rule_note` has added to a rule. `label` is empty for a global rule.
    pub fn note(&self, item: Item, label: &str) -> Option<String> {
        let is_on_rule = |note: &&RuleNote| {
            let (noted_owner, noted_label) = note.rule.split_once('.').unwrap_or((&note.rule, ""));
            noted_owner.eq_ignore_ascii_case(self.unit.name(item)) && noted_label.eq_ignore_ascii_case(label)
        };
        let notes: Vec<_> = self.settings.notes.iter().filter(is_on_rule).map(|note| note.text.as_str()).collect();
        (!notes.is_empty()).then(|| notes.join(" "))
    }
}
