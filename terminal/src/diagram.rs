//! Graphs as Mermaid and DOT. Labels come from files, so all markup in them is escaped.

use std::fmt::Write;

use express_support::text::printable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeStyle {
    Plain,
    /// What the diagram is about.
    Focus,
    Rounded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeStyle {
    Solid,
    Dashed,
    /// From a supertype to a subtype.
    Inheritance,
}

#[derive(Default)]
pub struct Diagram {
    nodes: Vec<(Vec<String>, NodeStyle)>,
    edges: Vec<(usize, usize, String, EdgeStyle)>,
}

impl Diagram {
    /// Returns the node's number.
    pub fn node(&mut self, lines: Vec<String>, style: NodeStyle) -> usize {
        self.nodes.push((lines, style));
        self.nodes.len() - 1
    }

    pub fn edge(&mut self, from: usize, to: usize, label: &str, style: EdgeStyle) {
        self.edges.push((from, to, label.to_owned(), style));
    }

    pub fn to_dot(&self) -> String {
        let escape = |text: &str| printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        let mut text = "digraph {\n  rankdir=LR;\n  node [shape=box, fontname=\"sans-serif\"];\n  edge [fontname=\"sans-serif\", fontsize=10];\n".to_owned();
        for (number, (lines, style)) in self.nodes.iter().enumerate() {
            let style = ["", ", style=\"bold,filled\", fillcolor=\"#e8f0fe\"", ", style=rounded"][*style as usize];
            _ = writeln!(
                text,
                "  n{number} [label=\"{}\"{style}];",
                lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("\\n")
            );
        }
        for (from, to, label, style) in &self.edges {
            let style = ["", ", style=dashed", ", dir=back, arrowtail=empty, penwidth=2"][*style as usize];
            _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"{style}];", escape(label));
        }
        text + "}\n"
    }

    pub fn to_mermaid(&self) -> String {
        // Mermaid reads a label as Markdown, and looks for `direction` and a blank anywhere in a line.
        let escape = |text: &str| {
            printable(text).chars().fold(String::new(), |mut safe, it| {
                let is_gap = it == ' ' && safe.ends_with(char::is_alphanumeric) && !safe.ends_with("direction");
                _ = if it.is_alphanumeric() || is_gap || ",?/".contains(it) {
                    write!(safe, "{it}")
                } else {
                    write!(safe, "#{};", u32::from(it))
                };
                safe
            })
        };
        let mut text = "flowchart LR\n".to_owned();
        for (number, (lines, style)) in self.nodes.iter().enumerate() {
            let (open, close) = [("[", "]"), ("[[", "]]"), ("(", ")")][*style as usize];
            _ = writeln!(
                text,
                "  n{number}{open}\"{}\"{close}",
                lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("<br>")
            );
        }
        for (from, to, label, style) in &self.edges {
            let label = if label.is_empty() { String::new() } else { format!("|\"{}\"|", escape(label)) };
            _ = writeln!(text, "  n{from} {}{label} n{to}", ["-->", "-.->", "==>"][*style as usize]);
        }
        if let Some(excess) = excess(text.encode_utf16().count(), self.edges.len()) {
            crate::note(format_args!(
                "warning: the diagram is too large for Mermaid's default limits: it has {excess}; `--format dot` has no limit"
            ));
        }
        text
    }
}

fn excess(characters: usize, edges: usize) -> Option<&'static str> {
    (edges > 500).then_some("more than 500 edges").or((characters > 50_000).then_some("more than 50,000 characters"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_or_a_directive_stays_text_and_the_limits_are_known() {
        let mut diagram = Diagram::default();
        diagram.node(vec!["1. direction TB".to_owned()], NodeStyle::Plain);
        assert!(diagram.to_mermaid().contains("1#46;#32;direction#32;TB"));
        assert!(excess(50_000, 500).is_none() && excess(10, 501).is_some() && excess(50_001, 1).is_some());
    }

    #[test]
    fn markup_in_a_label_stays_text() {
        let mut diagram = Diagram::default();
        diagram.node(vec!["a\"]; <b>\\N\n`x`".to_owned()], NodeStyle::Plain);
        assert!(diagram.to_dot().contains(r#"n0 [label="a\"]; <b>\\N\\n`x`"];"#));
        assert!(diagram.to_mermaid().contains(r#"n0["a#34;#93;#59;#32;#60;b#62;#92;N#92;n#96;x#96;"]"#));
    }
}
