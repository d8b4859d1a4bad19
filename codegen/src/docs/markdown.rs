//! Parses a page's Markdown and writes it again, with only what is safe and useful in rustdoc.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::{Position, code_block, escape_inline, safe_in_comment};

/// Rustdoc's parser recurses, and no real page nests this deep.
const MAX_DEPTH: usize = 12;

/// A style hint such as `{ .change-ifc2x4}` is shorter than this.
const MAX_HINT_LENGTH: usize = 60;

/// The page as Markdown for rustdoc. `link` gives the path of the Rust item for a name that the page puts in italics.
pub(crate) fn clean(page: &str, link: &dyn Fn(&str) -> Option<String>) -> String {
    let page = without_stray_lines(page);
    let mut events = Parser::new_ext(&page, Options::ENABLE_TABLES).collect::<Vec<_>>().into_iter();
    let mut out = Writer::default();
    while let Some(event) = events.next() {
        match event {
            Event::Start(Tag::Emphasis)
                if let [Event::Text(name), Event::End(TagEnd::Emphasis), ..] = events.as_slice() =>
            {
                out.italic_name(name, link);
                // This skips the name and the end of the emphasis.
                events.nth(1);
            }
            Event::Start(Tag::CodeBlock(_)) => {
                let code = text_until(&mut events, TagEnd::CodeBlock);
                out.gap();
                for line in code_block(&code).lines() {
                    out.whole_line(line);
                }
                out.gap();
            }
            Event::Start(Tag::HtmlBlock) => {
                let text = without_tags(&text_until(&mut events, TagEnd::HtmlBlock));
                out.gap();
                out.text(&text.split_whitespace().collect::<Vec<_>>().join(" "));
                out.gap();
            }
            // Figures are not shipped with the bindings.
            Event::Start(Tag::Image { .. }) => {
                text_until(&mut events, TagEnd::Image);
            }
            Event::Start(tag) => out.start(tag),
            Event::End(tag) => out.end(tag),
            Event::Text(text) => out.text(&text),
            Event::Code(code) => {
                let code = safe_in_comment(&code).replace(['`', '|'], "'").replace('\n', " ");
                out.inline(&format!("`{code}`"));
            }
            Event::InlineHtml(tag) if tag.starts_with("<br") => out.text(" "),
            Event::SoftBreak | Event::HardBreak => out.end_line(),
            _ => {}
        }
    }
    out.end_line();
    out.done.trim_end().to_owned()
}

/// The text of a page, without its notes and history.
pub(crate) fn plain(page: &str) -> String {
    let mut text = String::new();
    // Notes and history are block quotes. This counts those that are open, and images too.
    let mut quotes = 0;
    for event in Parser::new(&without_stray_lines(page)) {
        match event {
            Event::Start(Tag::BlockQuote(_) | Tag::Image { .. }) => quotes += 1,
            Event::End(TagEnd::BlockQuote(_) | TagEnd::Image) => quotes -= 1,
            Event::Text(part) | Event::Code(part) if quotes == 0 => text.push_str(&part),
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Paragraph | TagEnd::Item) => text.push(' '),
            _ => {}
        }
    }
    text
}

/// Removes style hints such as `{ .change-ifc2x4}`. A line that is only a comment becomes a paragraph's end.
fn without_stray_lines(page: &str) -> String {
    let mut kept = String::with_capacity(page.len());
    for line in page.lines() {
        let mut rest = line;
        while let Some((before, after)) = rest.split_once("{ .").or_else(|| rest.split_once("{."))
            && let Some((_, after)) = after.split_once('}').filter(|(hint, _)| hint.len() < MAX_HINT_LENGTH)
        {
            kept.push_str(before);
            rest = after;
        }
        let is_comment = rest.trim().starts_with("<!--") && rest.trim().ends_with("-->");
        if !is_comment {
            kept.push_str(rest);
        }
        kept.push('\n');
    }
    kept
}

/// Consumes the events up to and including `end`, and returns their text.
fn text_until<'a>(events: &mut impl Iterator<Item = Event<'a>>, end: TagEnd) -> String {
    let mut text = String::new();
    for event in events.take_while(|event| *event != Event::End(end)) {
        if let Event::Text(part) | Event::Html(part) = event {
            text.push_str(&part);
        }
    }
    text
}

/// The text of some HTML, without its tags, scripts, styles and comments.
fn without_tags(html: &str) -> String {
    let mut parts = html.split('<');
    let mut text = parts.next().unwrap_or("").to_owned();
    for part in parts {
        let is_code = ["script", "style", "!--"].iter().any(|name| part.to_ascii_lowercase().starts_with(name));
        if !is_code {
            let after_tag = part.split_once('>').map_or("", |(_, after)| after);
            text.extend([" ", after_tag]);
        }
    }
    text.replace("&nbsp;", " ")
}

/// What the lines of an open quote or list item start with.
struct Prefix {
    /// The prefix of the next line, which for an item's first line is its marker.
    next: String,
    /// The prefix of the lines after that.
    later: String,
}

/// Writes Markdown, line by line.
#[derive(Default)]
struct Writer {
    done: String,
    line: String,
    prefixes: Vec<Prefix>,
    /// For each open list, its next number if it is numbered.
    lists: Vec<Option<u64>>,
    /// For each open link, its target if it is kept.
    links: Vec<Option<String>>,
    /// A blank line is due before the next line.
    wants_gap: bool,
    /// The number of cells since the head of the current table began.
    columns: usize,
}

impl Writer {
    fn start(&mut self, tag: Tag) {
        match tag {
            Tag::Paragraph | Tag::Table(_) => self.gap(),
            Tag::Heading { .. } => {
                self.gap();
                self.inline("### ");
            }
            Tag::BlockQuote(_) => {
                self.gap();
                self.close_gap();
                self.prefixes.push(Prefix { next: "> ".into(), later: "> ".into() });
            }
            Tag::List(first) => {
                if self.lists.is_empty() {
                    self.gap();
                } else {
                    self.end_line();
                }
                self.lists.push(first.map(|_| 1));
            }
            Tag::Item => {
                self.end_line();
                self.close_gap();
                let marker = self.next_marker();
                self.prefixes.push(Prefix { later: " ".repeat(marker.len()), next: marker });
            }
            Tag::Emphasis => self.inline("*"),
            Tag::Strong => self.inline("**"),
            Tag::Link { dest_url: url, .. } => {
                let is_plain = |it: char| it.is_ascii_graphic() && !"<>()\\`|\"".contains(it);
                let is_kept = (url.starts_with("https://") || url.starts_with("http://")) && url.chars().all(is_plain);
                if is_kept {
                    self.inline("[");
                }
                self.links.push(is_kept.then(|| url.into_string()));
            }
            Tag::TableHead => self.columns = 0,
            Tag::TableCell => {
                self.columns += 1;
                self.inline("| ");
            }
            _ => {}
        }
    }

    fn end(&mut self, tag: TagEnd) {
        match tag {
            TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Table => self.gap(),
            TagEnd::BlockQuote(_) | TagEnd::Item => {
                self.end_line();
                self.prefixes.pop();
                self.wants_gap |= tag != TagEnd::Item;
            }
            TagEnd::List(_) => {
                self.lists.pop();
                self.wants_gap |= self.lists.is_empty();
            }
            TagEnd::Emphasis => self.inline("*"),
            TagEnd::Strong => self.inline("**"),
            TagEnd::Link => {
                if let Some(url) = self.links.pop().flatten() {
                    self.inline(&format!("]({url})"));
                }
            }
            TagEnd::TableCell => self.inline(" "),
            TagEnd::TableHead | TagEnd::TableRow => {
                self.inline("|");
                self.end_line();
                if tag == TagEnd::TableHead {
                    self.whole_line(&("|---".repeat(self.columns) + "|"));
                }
            }
            _ => {}
        }
    }

    /// The marker for the next item of the innermost list.
    fn next_marker(&mut self) -> String {
        let Some(Some(number)) = self.lists.last_mut() else { return "- ".to_owned() };
        let marker = format!("{number}. ");
        *number += 1;
        marker
    }

    /// Writes a name such as `Entity.Attribute` as a link to its declaration, and any other text in italics.
    fn italic_name(&mut self, name: &str, link: &dyn Fn(&str) -> Option<String>) {
        let is_name = name.chars().all(|character| character.is_ascii_alphanumeric() || "_.'".contains(character));
        let declaration = name.split(['.', '\'']).next().unwrap_or(name);
        if is_name
            && self.links.is_empty()
            && let Some(path) = link(declaration)
        {
            self.inline(&format!("[`{name}`]({path})"));
        } else {
            self.inline(&format!("*{}*", escape_inline(&safe_in_comment(name), Position::WithinLine)));
        }
    }

    fn text(&mut self, text: &str) {
        let text = safe_in_comment(text).replace('\n', " ");
        let text = if self.line.is_empty() { text.trim_start() } else { &text };
        let has_only_digits = self.line.bytes().all(|byte| byte.is_ascii_digit());
        let position = if has_only_digits { Position::StartOfLine } else { Position::WithinLine };
        self.inline(&escape_inline(text, position));
    }

    fn inline(&mut self, markdown: &str) {
        // `!` before a link would make it an image.
        if markdown.starts_with('[') && self.line.ends_with('!') {
            self.line.push(' ');
        }
        self.line.push_str(markdown);
    }

    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        if !line.trim().is_empty() {
            self.whole_line(line.trim());
        }
    }

    fn whole_line(&mut self, line: &str) {
        self.close_gap();
        let mut start = String::new();
        for prefix in self.prefixes.iter_mut().take(MAX_DEPTH) {
            start.push_str(&prefix.next);
            prefix.next.clone_from(&prefix.later);
        }
        self.done.extend([(start + line).trim_end(), "\n"]);
    }

    /// Ends the line, and asks for a blank one before the next.
    fn gap(&mut self) {
        self.end_line();
        self.wants_gap = true;
    }

    /// Writes the blank line that is due, if any.
    fn close_gap(&mut self) {
        if !std::mem::take(&mut self.wants_gap) {
            return;
        }
        // An item's first line follows its marker directly.
        let starts_item = self.prefixes.iter().any(|prefix| prefix.next != prefix.later);
        let has_gap = self.done.is_empty() || self.done.ends_with("\n\n");
        if !starts_item && !has_gap {
            let blank: String = self.prefixes.iter().take(MAX_DEPTH).map(|prefix| prefix.later.as_str()).collect();
            self.done.extend([blank.trim_end(), "\n"]);
        }
    }
}

#[cfg(test)]
mod tests {
    use pulldown_cmark::CodeBlockKind;

    use super::*;

    fn cleaned(page: &str) -> String {
        clean(page, &|name| (name == "Room").then(|| "super::Room".to_owned()))
    }

    #[test]
    fn names_become_links_and_stray_markup_goes() {
        let page = "A _Room_ or _Hall_.\n<!-- end -->\n{ .change-x}\n\
            > NOTE&nbsp; a [b] <b>c</b> ![d](e.png)\n\n* one\n    * two\n";
        assert_eq!(cleaned(page), "A [`Room`](super::Room) or *Hall*.\n\n> NOTE  a \\[b\\] c\n\n- one\n  - two");
    }

    #[test]
    fn no_mix_of_markup_gives_html_or_a_doctest() {
        let parts = [
            "```",
            "```rust\n",
            "~~~",
            "\n",
            "\n\n",
            "    ",
            "\t",
            "> ",
            "- ",
            "1. ",
            "<script>",
            "<b>",
            "&lt;i&gt;",
            "`",
            "x",
            "&#32;",
            "|a|\n|-|\n",
            "[l](javascript:x)",
            "_",
            "\\",
        ];
        let mut seed = 1_u64;
        for _ in 0..20_000 {
            let mut pick = || {
                seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                parts[(seed >> 33) as usize % parts.len()]
            };
            let page: String = (0..12).map(|_| pick()).collect();
            for output in [cleaned(&page), crate::docs::escape(&page)] {
                let is_harmful = |event| match event {
                    Event::Start(Tag::CodeBlock(kind)) => kind != CodeBlockKind::Fenced("text".into()),
                    other => matches!(other, Event::Html(_) | Event::InlineHtml(_) | Event::Start(Tag::Link { .. })),
                };
                assert!(!Parser::new_ext(&output, Options::ENABLE_TABLES).any(is_harmful), "{page:?} gives {output:?}");
            }
        }
    }
}
