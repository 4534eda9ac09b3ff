//! Explanations as a Graphviz graph. An arrow leads from a loop to one inside it, and the deepest nest is bold.

use super::loops::{self, Loop};
use super::{Explanation, place, text};
use crate::report::Sources;

pub fn render(explanations: &[Explanation], sources: &Sources) -> String {
    let mut graph = Graph { lines: vec![], sources };
    for explanation in explanations {
        let mut label = vec![format!("{} : {}", explanation.name, explanation.ty), text::verdict(explanation)];
        label.extend(explanation.capacity.iter().map(|capacity| format!("Capacity: {capacity}")));
        label.extend(explanation.results.iter().map(|it| format!("Size of {}: at most {}", it.function, it.bound)));
        let root = graph.node(&label, "style=filled, fillcolor=lightyellow");
        graph.loops(root, &explanation.loops, &loops::deepest(&explanation.loops));
    }
    format!("digraph loops {{\n  rankdir=LR;\n  node [shape=box, fontname=Helvetica];\n{}}}\n", graph.lines.concat())
}

struct Graph<'a> {
    lines: Vec<String>,
    sources: &'a Sources,
}

impl Graph<'_> {
    fn node(&mut self, label: &[String], attributes: &str) -> usize {
        let id = self.lines.len();
        let label: String = label.iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"") + "\\l").collect();
        self.lines.push(format!("  n{id} [label=\"{label}\", {attributes}];\n"));
        id
    }

    fn loops(&mut self, outer: usize, loops: &[Loop], deepest: &[&Loop]) {
        for it in loops {
            let width = if deepest.iter().any(|&deep| std::ptr::eq(deep, it)) { 3 } else { 1 };
            let style = if it.is_derived { "dashed" } else { "solid" };
            let label = [it.description.clone(), place(it.span, self.sources)];
            let node = self.node(&label, &format!("style={style}, penwidth={width}"));
            self.lines.push(format!("  n{outer} -> n{node} [penwidth={width}];\n"));
            self.loops(node, &it.inside, deepest);
        }
    }
}
