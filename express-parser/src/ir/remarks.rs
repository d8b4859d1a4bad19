//! Finds the remarks that describe a declaration.

use rustc_hash::FxHashMap;

use super::Program;
use crate::source::{Sources, Span};

/// The remarks of a program, ready for look-up.
pub struct Remarks<'a> {
    sources: &'a Sources,
    plain: Vec<Span>,
    /// By the lower-case path in the remark's tag (7.1.6.3).
    tagged: FxHashMap<String, String>,
}

impl<'a> Remarks<'a> {
    /// Sorts the remarks of `program` into tagged and plain ones.
    pub fn new(program: &'a Program) -> Self {
        let mut remarks = Remarks { sources: &program.sources, plain: Vec::new(), tagged: FxHashMap::default() };
        for &span in &program.remarks {
            let is_path = |tag: &str| tag.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._:".contains(&byte));
            match remarks.body(span).strip_prefix('"').and_then(|rest| rest.split_once('"')) {
                Some((tag, text)) if is_path(tag) => {
                    let entry = remarks.tagged.entry(tag.to_ascii_lowercase()).or_default();
                    entry.push_str(text.trim());
                    entry.push_str("\n\n");
                }
                _ => remarks.plain.push(span),
            }
        }
        remarks
    }

    /// The remark tagged with `path` (from the schema's name down), or else the remarks on the lines just above
    /// `span`, or else the one that ends its first line or its entity's head.
    pub fn describe(&self, path: &[&str], span: Span) -> Option<String> {
        self.find(path, span, self.beside(span))
    }

    /// Like [`describe`](Self::describe), but gives no remark that stands inside `span`.
    pub fn describe_from_outside(&self, path: &[&str], span: Span) -> Option<String> {
        self.find(path, span, self.beside(span).filter(|remark| remark.start >= span.end))
    }

    fn find(&self, path: &[&str], span: Span, beside: Option<Span>) -> Option<String> {
        if self.plain.is_empty() && self.tagged.is_empty() {
            return None;
        }
        let tagged =
            (0..path.len().min(2)).find_map(|skip| self.tagged.get(&path[skip..].join(".").to_ascii_lowercase()));
        let text = tagged.cloned().or_else(|| self.above(span)).or_else(|| Some(self.body(beside?).to_owned()))?;
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        Some(lines.join("\n").trim().to_owned()).filter(|text| text.contains(char::is_alphanumeric))
    }

    fn above(&self, span: Span) -> Option<String> {
        let file = self.sources.file(span);
        let (mut lines, mut next) = (Vec::new(), span.start);
        for &remark in self.plain[..self.plain.partition_point(|remark| remark.start < span.start)].iter().rev() {
            let Some(offset) = (remark.start as usize).checked_sub(file.base) else { break };
            let gap = self.sources.text(Span { start: remark.end, end: next });
            let before = file.text[..offset].trim_end_matches([' ', '\t']);
            if !gap.trim().is_empty() || gap.matches('\n').count() > 1 || !(before.is_empty() || before.ends_with('\n'))
            {
                break;
            }
            lines.push(self.body(remark));
            next = remark.start;
        }
        lines.reverse();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn beside(&self, span: Span) -> Option<Span> {
        let remark = *self.plain.get(self.plain.partition_point(|remark| remark.start < span.start))?;
        let between = self.sources.text(Span { start: span.start, end: remark.start });
        let adjacent =
            remark.start < span.end || self.sources.text(Span { start: span.end, end: remark.start }).trim().len() <= 1;
        (!between.is_empty() && adjacent && (!between.contains('\n') || is_entity_head(between))).then_some(remark)
    }

    fn body(&self, span: Span) -> &'a str {
        let text = self.sources.text(span);
        text.strip_prefix("--").unwrap_or_else(|| &text[2..text.len() - 2])
    }
}

/// Whether `text` is the head of an entity up to its `;`, with nothing but blanks after that.
fn is_entity_head(text: &str) -> bool {
    let is_entity = text.split_whitespace().next().is_some_and(|word| word.eq_ignore_ascii_case("ENTITY"));
    is_entity && text.split_once(';').is_some_and(|(_, after)| after.trim_matches([' ', '\t']).is_empty())
}
