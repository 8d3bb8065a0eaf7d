//! The circuit as a Graphviz graph.

use slp_core::Gate;

use crate::Export;

impl Export<'_> {
    /// The circuit in the DOT language. Edges are labelled where the operands' order matters.
    pub fn graphviz(&self) -> String {
        let mut text = String::from("digraph circuit {\n  node [shape=circle];\n");
        for (index, &gate) in self.tape.gates().iter().enumerate() {
            let operation = |symbol: &str| format!("label=\"{symbol}\"");
            let (attributes, roles): (String, &[&str]) = match gate {
                Gate::Input(input) => {
                    (format!("label=\"{}\", shape=box", escaped(&self.names[input as usize])), &[])
                }
                Gate::Constant(id) => {
                    (format!("label=\"{}\", shape=plaintext", self.tape.constant(id)), &[])
                }
                Gate::Add(..) => (operation("+"), &[]),
                Gate::Sub(..) => (operation("-"), &["+", "-"]),
                Gate::Neg(_) => (operation("neg"), &[]),
                Gate::Mul(..) => (operation("*"), &[]),
                Gate::Div(..) => (operation("/"), &["num", "den"]),
                Gate::Select(..) => (operation("ifzero"), &["test", "zero", "else"]),
            };
            text += &format!("  g{index} [{attributes}];\n");
            for (position, operand) in gate.operands().enumerate() {
                let label = roles.get(position).map(|role| format!(" [label=\"{role}\"]"));
                let (from, label) = (operand.index(), label.unwrap_or_default());
                text += &format!("  g{from} -> g{index}{label};\n");
            }
        }
        for (position, output) in self.tape.outputs().iter().enumerate() {
            text +=
                &format!("  out{position} [label=\"output {position}\", shape=box, style=bold];\n");
            text += &format!("  g{} -> out{position};\n", output.index());
        }
        text + "}\n"
    }
}

/// A quoted label ends at `"`, and gives a meaning to `\` and to entities such as `&lt;`.
fn escaped(name: &str) -> String {
    let name = name.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    name.replace(char::is_control, " ")
}
