//! Graphs as Mermaid and DOT. Labels come from files, so all markup in them is escaped.

use std::fmt::Write;

use express_support::text::printable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeStyle {
    Plain,
    /// The diagram is about this node.
    Focus,
    Rounded,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeStyle {
    Solid,
    Dashed,
    /// The edge leads from a supertype to a subtype.
    Inheritance,
}

#[derive(Default)]
pub struct Diagram {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

struct Node {
    lines: Vec<String>,
    style: NodeStyle,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    style: EdgeStyle,
}

impl Diagram {
    /// Adds a node, and returns its number.
    pub fn node(&mut self, lines: Vec<String>, style: NodeStyle) -> usize {
        self.nodes.push(Node { lines, style });
        self.nodes.len() - 1
    }

    /// Adds an edge between the nodes with these numbers.
    pub fn edge(&mut self, from: usize, to: usize, label: &str, style: EdgeStyle) {
        self.edges.push(Edge { from, to, label: label.to_owned(), style });
    }

    pub fn to_dot(&self) -> String {
        let mut text = "digraph {\n  rankdir=LR;\n".to_owned();
        text += "  node [shape=box, fontname=\"sans-serif\"];\n";
        text += "  edge [fontname=\"sans-serif\", fontsize=10];\n";
        for (number, Node { lines, style }) in self.nodes.iter().enumerate() {
            let style = match style {
                NodeStyle::Plain => "",
                NodeStyle::Focus => ", style=\"bold,filled\", fillcolor=\"#e8f0fe\"",
                NodeStyle::Rounded => ", style=rounded",
            };
            let lines: Vec<_> = lines.iter().map(|line| escape_for_dot(line)).collect();
            _ = writeln!(text, "  n{number} [label=\"{}\"{style}];", lines.join("\\n"));
        }
        for Edge { from, to, label, style } in &self.edges {
            let style = match style {
                EdgeStyle::Solid => "",
                EdgeStyle::Dashed => ", style=dashed",
                EdgeStyle::Inheritance => ", dir=back, arrowtail=empty, penwidth=2",
            };
            _ = writeln!(text, "  n{from} -> n{to} [label=\"{}\"{style}];", escape_for_dot(label));
        }
        text + "}\n"
    }

    /// This warns on standard error if Mermaid would refuse to draw so large a diagram.
    pub fn to_mermaid(&self) -> String {
        let mut text = "flowchart LR\n".to_owned();
        for (number, Node { lines, style }) in self.nodes.iter().enumerate() {
            let (open, close) = match style {
                NodeStyle::Plain => ("[", "]"),
                NodeStyle::Focus => ("[[", "]]"),
                NodeStyle::Rounded => ("(", ")"),
            };
            let lines: Vec<_> = lines.iter().map(|line| escape_for_mermaid(line)).collect();
            _ = writeln!(text, "  n{number}{open}\"{}\"{close}", lines.join("<br>"));
        }
        for Edge { from, to, label, style } in &self.edges {
            let arrow = match style {
                EdgeStyle::Solid => "-->",
                EdgeStyle::Dashed => "-.->",
                EdgeStyle::Inheritance => "==>",
            };
            let label = if label.is_empty() { String::new() } else { format!("|\"{}\"|", escape_for_mermaid(label)) };
            _ = writeln!(text, "  n{from} {arrow}{label} n{to}");
        }
        if let Some(excess) = excess(text.encode_utf16().count(), self.edges.len()) {
            crate::note(format_args!(
                "warning: the diagram is too large for Mermaid's default limits: it has {excess}; \
                 `--format dot` has no limit"
            ));
        }
        text
    }
}

fn escape_for_dot(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Mermaid reads a label as Markdown, and looks for `direction` and a blank anywhere in a line.
fn escape_for_mermaid(text: &str) -> String {
    let mut safe = String::new();
    for character in printable(text).chars() {
        let is_harmless = match character {
            ' ' => safe.ends_with(char::is_alphanumeric) && !safe.ends_with("direction"),
            ',' | '?' | '/' => true,
            _ => character.is_alphanumeric(),
        };
        if is_harmless {
            safe.push(character);
        } else {
            _ = write!(safe, "#{};", u32::from(character));
        }
    }
    safe
}

/// Says which of Mermaid's default limits a diagram exceeds.
fn excess(characters: usize, edges: usize) -> Option<&'static str> {
    if edges > 500 {
        Some("more than 500 edges")
    } else if characters > 50_000 {
        Some("more than 50,000 characters")
    } else {
        None
    }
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
