//! A graph in Graphviz's DOT language.

use std::fmt::Write;

use super::graph::{EdgeKind, Graph, NodeKind, Shape};

/// Graphviz reads backslash escapes and HTML entities inside a label.
pub fn dot_label(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

impl Graph {
    pub fn to_dot(&self) -> String {
        let mut dot = format!(
            "graph demand {{\n    {};\n",
            match self.shape {
                Shape::Roommates | Shape::Pointers | Shape::Ring | Shape::Tree(_) => "layout=circo",
                Shape::Columns(_) => "rankdir=LR",
                Shape::Levels => "rankdir=TB",
            }
        );
        for (index, node) in self.nodes.iter().enumerate() {
            let look = match node.kind {
                NodeKind::Root => "shape=doubleoctagon, color=purple",
                NodeKind::Falling => "shape=invhouse, color=red",
                NodeKind::Rising => "shape=house, color=darkgreen",
                NodeKind::Active => "shape=ellipse",
                NodeKind::Idle => "shape=ellipse, style=dashed",
            };
            let name = dot_label(&node.name);
            let value = if node.value.is_empty() { String::new() } else { format!("\\n{}", node.value) };
            let _ = writeln!(dot, "    n{index} [label=\"{name}{value}\", {look}];");
        }
        for edge in &self.edges {
            let look = match (edge.kind, edge.arrows) {
                (EdgeKind::Link, _) => "style=dotted",
                (EdgeKind::Assigned, [true, true]) => "dir=both",
                (EdgeKind::Assigned, [true, false]) => "dir=back",
                (EdgeKind::Assigned, _) => "dir=forward",
                (EdgeKind::Cycle, _) => "dir=forward, penwidth=3, color=purple",
                (EdgeKind::Couple, _) => "penwidth=3, color=darkgreen",
                (EdgeKind::OddCycle, _) => "penwidth=3, color=red, label=\"1/2\"",
                (EdgeKind::Lost, _) => "style=dashed, color=red, label=\"lost\"",
                (EdgeKind::Gained, _) => "color=purple, label=\"gained\"",
            };
            let _ = writeln!(dot, "    n{} -- n{} [{look}];", edge.ends[0], edge.ends[1]);
        }
        dot + "}\n"
    }
}
