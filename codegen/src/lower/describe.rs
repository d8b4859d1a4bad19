//! What is said about each kind of item. `root` is the path from the item's module to the bindings' root.

use express_parser::ir::*;

use super::Plan;
use crate::docs::{code_block, escape, harmless};
use crate::names::Names;

/// Prose about a declaration or one of its members.
enum Prose<'a> {
    #[cfg_attr(not(feature = "docs"), allow(dead_code))]
    Page(&'a str),
    Remark(String),
}

fn paragraphs(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

impl Plan<'_> {
    /// The text of a declaration or rule, without blank lines and with its indentation made plain.
    pub fn source(&self, span: Span) -> String {
        let text = self.text(span).replace('\t', "  ");
        let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
        let lines: Vec<_> = text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
        let common = lines.iter().skip(1).map(|line| indent(line)).min().unwrap_or(0);
        let hanging = if lines.last().is_some_and(|last| last.trim_start().to_ascii_uppercase().starts_with("END_")) {
            ""
        } else {
            "  "
        };
        let rest = lines.iter().skip(1).map(|line| format!("\n{hanging}{}", &line[common..]));
        lines.first().map(|&first| first.to_owned()).into_iter().chain(rest).collect()
    }

    /// `member` is empty for the declaration itself.
    fn prose(&self, item: Item, member: &str, span: Span) -> Option<Prose<'_>> {
        let head = self.head(item);
        #[cfg(feature = "docs")]
        if let Some(text) = self.docs.pages.section(&head.name, member) {
            return Some(Prose::Page(text));
        }
        let path = [self[head.schema].name.as_str(), &head.name, member];
        self.docs.remarks.describe(&path[..if member.is_empty() { 2 } else { 3 }], span).map(Prose::Remark)
    }

    #[cfg_attr(not(feature = "docs"), allow(unused_variables))]
    fn markdown(&self, prose: Option<Prose>, root: &str) -> Option<String> {
        match prose? {
            Prose::Remark(text) => Some(escape(&text)),
            #[cfg(feature = "docs")]
            Prose::Page(text) => Some(crate::docs::markdown::clean(text, &|name| {
                let item = self
                    .unit
                    .find(name)
                    .filter(|&item| self.unit.name(item) == name && self.selection.has_type(item))?;
                Some(format!("{}{}", if root.is_empty() { "super::" } else { root }, self.names.of_type(item)))
            })),
            #[cfg(not(feature = "docs"))]
            Prose::Page(_) => None,
        }
        .filter(|text| !text.is_empty())
    }

    /// An entity, type, algorithm or constant.
    pub fn describe(&self, item: Item, root: &str) -> String {
        let head = self.head(item);
        let kind = match item {
            Item::Entity(id) if self.unit.is_abstract(id) => "abstract entity",
            Item::Entity(_) => "entity",
            Item::Type(_) => "type",
            Item::Constant(_) => "constant",
            Item::Algorithm(id) => ["function", "procedure", "global rule"][self[id].kind as usize],
        };
        let summary = self
            .markdown(self.prose(item, "", head.span), root)
            .unwrap_or_else(|| format!("The {kind} `{}`.", head.name));
        let view = matches!(item, Item::Entity(_))
            .then(|| format!("Instances are read through [`view::{0}`](super::view::{0}).", self.names.of_type(item)));
        let rules = self.rules(item);
        let listed = (!rules.is_empty() && !matches!(item, Item::Algorithm(_)) && self.selection.has_rules_of(item))
            .then(|| {
                let entry = |(rule, name): (&DomainRule, String)| {
                    let explanation = self
                        .explanation(item, &rule.label, rule.span)
                        .map_or(String::new(), |text| format!(": {}", escape(&text)));
                    format!("- [`{}`](super::rules::{}::{name}){explanation}\n", rule.label, self.names.of_value(item))
                };
                format!(
                    "# Rules\n\n{}",
                    rules.iter().zip(Names::rules(rules)).map(entry).collect::<String>().trim_end()
                )
            });
        let is_enumeration =
            matches!(item, Item::Type(id) if matches!(self[id].underlying, Underlying::Enumeration(_)));
        let heading = if listed.is_some() { "# EXPRESS\n\n" } else { "" };
        let source = (!is_enumeration).then(|| format!("{heading}{}", code_block(&self.source(head.span))));
        paragraphs([Some(summary), view, listed, source])
    }

    /// Without `in_full`, only the first paragraph of the prose, since an inherited field repeats it.
    pub fn describe_attribute(&self, id: AttributeId, root: &str, in_full: bool) -> String {
        let attribute = &self[id];
        let prose = self.markdown(self.prose(Item::Entity(attribute.entity), &attribute.name, attribute.span), root);
        let prose = prose.map(|text| {
            if in_full {
                text
            } else {
                text.split("\n\n").next().filter(|first| !first.contains("```")).unwrap_or("").to_owned()
            }
        });
        let declaration =
            format!("{}.{} : {}", self[attribute.entity].head.name, attribute.name, self.declaration_of(id));
        paragraphs([prose, Some(format!("`{}`", harmless(&declaration).replace('`', "'")))])
    }

    pub fn describe_accessor(&self, id: AttributeId) -> String {
        let left_out = match self.innermost(self.base(self[id].ty)) {
            Type::Entity(id) if !self.selection.entities.contains(&id) => Some(self.unit.name(Item::Entity(id))),
            _ => None,
        };
        let hint = left_out.map(|name| format!("Add `{name}` to `only` to get its view here."));
        paragraphs([Some(self.describe_attribute(id, "super::", true)), hint])
    }

    /// It lists the inherited accessors, since rustdoc does not follow the `Deref` of a view.
    pub fn describe_view(&self, id: EntityId) -> String {
        let name = self.names.of_type(Item::Entity(id));
        let mut text = format!("An instance of [`{name}`](super::{name}), or of a subtype.\n");
        let firsts: Vec<_> = std::iter::successors(Some(id), |&id| self[id].supertypes.first().copied()).collect();
        let mut heading = "\n# Inherited accessors\n\n";
        for &supertype in self[id].lineage.iter().rev().skip(1).filter(|&&it| !self[it].attributes.is_empty()) {
            let name = self.names.of_type(Item::Entity(supertype));
            text.extend([std::mem::take(&mut heading), "- [`", name, "`](type.", name, ".html#implementations)"]);
            let mut separator = if firsts.contains(&supertype) { ": `" } else { ", through `upcast`: `" };
            for (_, accessor) in self.names.members(supertype).iter().filter(|(it, _)| self[*it].entity == supertype) {
                text.extend([std::mem::replace(&mut separator, ", `"), accessor, "`"]);
            }
            text.push('\n');
        }
        text
    }

    pub fn describe_item(&self, owner: TypeId, item: &str, span: Span) -> String {
        self.markdown(self.prose(Item::Type(owner), item, span), "")
            .unwrap_or_else(|| format!("`{}`.", item.to_ascii_uppercase()))
    }

    pub fn describe_rule(&self, item: Item, rule: &DomainRule) -> String {
        let prose = self.markdown(self.prose(item, &rule.label, rule.span), "super::super::");
        let summary = prose.unwrap_or_else(|| format!("`{}`, rule `{}`.", self.head(item).name, rule.label));
        paragraphs([Some(summary), self.note(item, &rule.label).map(escape), Some(code_block(&self.source(rule.span)))])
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
        Some(harmless(&text).split_whitespace().collect::<Vec<_>>().join(" ")).filter(|text| !text.is_empty())
    }

    /// `label` is empty for a global rule.
    pub fn note(&self, item: Item, label: &str) -> Option<&str> {
        let is_named = |name: &str| {
            let (owner, own) = name.split_once('.').unwrap_or((name, ""));
            owner.eq_ignore_ascii_case(self.unit.name(item)) && own.eq_ignore_ascii_case(label)
        };
        self.settings.notes.iter().find(|(name, _)| is_named(name)).map(|(_, note)| note.as_str())
    }
}
