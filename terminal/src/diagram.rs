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
        let safe = |it: char| {
            if it.is_alphanumeric() || " .,-?/".contains(it) { it.to_string() } else { format!("#{};", u32::from(it)) }
        };
        let escape = |text: &str| printable(text).chars().map(safe).collect::<String>();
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
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_label_stays_text() {
        let mut diagram = Diagram::default();
        diagram.node(vec!["a\"]; <b>\\N\n`x`".to_owned()], NodeStyle::Plain);
        assert!(diagram.to_dot().contains(r#"n0 [label="a\"]; <b>\\N\\n`x`"];"#));
        assert!(diagram.to_mermaid().contains(r#"n0["a#34;#93;#59; #60;b#62;#92;N#92;n#96;x#96;"]"#));
    }
}
