//! A solver as one file of C, or one Rust function.

use std::fmt::Debug;

use slp_emit::{Emit, ExportError};

use crate::Solver;
use crate::runtime::Sizes;
use crate::solver::Method;

const C_COMMON: [&str; 2] =
    [include_str!("runtime/elimination.c"), include_str!("runtime/newton.c")];
const C_TEMPLATES: [&str; 4] = [
    include_str!("runtime/eigen.c"),
    include_str!("runtime/roots.c"),
    include_str!("runtime/sturm.c"),
    include_str!("runtime/templates.c"),
];
const C_PATHS: [&str; 1] = [include_str!("runtime/paths.c")];

const RUST_MODULES: [(&str, &str); 7] = [
    ("eigen", include_str!("runtime/eigen.rs")),
    ("elimination", include_str!("runtime/elimination.rs")),
    ("newton", include_str!("runtime/newton.rs")),
    ("paths", include_str!("runtime/paths.rs")),
    ("roots", include_str!("runtime/roots.rs")),
    ("sturm", include_str!("runtime/sturm.rs")),
    ("templates", include_str!("runtime/templates.rs")),
];

impl Method {
    /// The entries of each template or start, as both languages write them.
    fn tables(&self) -> Vec<String> {
        match self {
            Self::Templates(all) => {
                all.iter().map(|template| table(&template.program, 20)).collect()
            }
            Self::Paths(starts) => starts.iter().map(|start| table(start, 4)).collect(),
        }
    }
}

impl Solver {
    /// C99 that defines `int name(const double *parameters, double *solutions)` and nothing else.
    pub fn c(&self, name: &str) -> Result<String, ExportError> {
        let (fill, linearize) = (&self.circuits.fill.circuit, &self.circuits.linearize.circuit);
        // Only for its check of the name.
        fill.export().c(name)?;
        let Sizes { unknowns, equations, conditions, degree, filled, store, work } = self.sizes;
        let tables = self.method.tables();
        let (parameters, count) = (linearize.tape().input_count() - unknowns, tables.len());
        let (word, runtime) = match self.method {
            Method::Paths(_) => ("double", &C_PATHS[..]),
            Method::Templates(_) if store.max(work) <= u16::MAX.into() => {
                ("uint16_t", &C_TEMPLATES[..])
            }
            Method::Templates(_) => ("int32_t", &C_TEMPLATES[..]),
        };
        let mut text = format!(
            "#include <math.h>
#include <stdint.h>

enum {{
    {name}_PARAMETERS = {parameters},
    {name}_UNKNOWNS = {unknowns},
    {name}_DEGREE = {degree},
    {name}_EQUATIONS = {equations},
    {name}_CONDITIONS = {conditions},
    {name}_FILLED = {filled},
    {name}_STORE = {store},
    {name}_WORK = {work},
    {name}_TABLES = {count}
}};
typedef {word} {name}_word;

int {name}(const double *parameters, double *solutions);
static void {name}_fill(const double *x, double *y);
static void {name}_linearize(const double *x, double *y);

static const {name}_word *const {name}_tables[] = {{
"
        );
        for table in tables {
            text += &format!("    (const {name}_word[]){{\n{table}    }},\n");
        }
        text += "};\n\n";
        text += &[&C_COMMON, runtime].concat().join("\n").replace("NAME", name);
        for (circuit, suffix) in [(fill, "fill"), (linearize, "linearize")] {
            text += &format!("\n{}", circuit.export().c(&format!("{name}_{suffix}"))?);
        }
        Ok(text)
    }

    /// A function `fn name(parameters: &[f64; P]) -> Vec<[f64; N]>` with no dependencies.
    pub fn rust(&self, name: &str) -> Result<String, ExportError> {
        let (fill, linearize) = (&self.circuits.fill.circuit, &self.circuits.linearize.circuit);
        // Only for its check of the name.
        fill.export().rust(name)?;
        let (sizes, parameters) =
            (self.sizes, linearize.tape().input_count() - self.sizes.unknowns);
        let (fill, linearize) =
            (fill.export().rust("fill")?, linearize.export().rust("linearize")?);
        let mut runtime = include_str!("runtime/mod.rs").to_owned();
        for (module, source) in RUST_MODULES {
            runtime =
                runtime.replace(&format!("mod {module};"), &format!("mod {module} {{\n{source}}}"));
        }
        let tables = self.method.tables().into_iter();
        let tables = String::from_iter(tables.map(|table| format!("    &[\n{table}    ],\n")));
        let (word, method) = match self.method {
            Method::Templates(_) => ("u32", "templates"),
            Method::Paths(_) => ("f64", "paths"),
        };
        let unknowns = sizes.unknowns;
        Ok(format!(
            "#[allow(dead_code, missing_docs, non_snake_case, clippy::all, clippy::pedantic)]
pub fn {name}(parameters: &[f64; {parameters}]) -> Vec<[f64; {unknowns}]> {{
mod runtime {{
{runtime}}}

{fill}
{linearize}
struct Compiled;

impl runtime::Circuits for Compiled {{
    fn fill(&mut self, inputs: &[f64], entries: &mut [f64]) {{
        entries.copy_from_slice(&fill(&std::array::from_fn(|k| inputs[k])));
    }}

    fn linearize(&mut self, point: &[f64], matrix: &mut [f64]) {{
        matrix.copy_from_slice(&linearize(&std::array::from_fn(|k| point[k])));
    }}
}}

const TABLES: &[&[{word}]] = &[
{tables}];

let found = runtime::{method}::solve(&runtime::{sizes:?}, &mut Compiled, TABLES, parameters);
found.chunks({unknowns}).map(|point| std::array::from_fn(|k| point[k])).collect()
}}
"
        ))
    }
}

fn table<T: Debug>(entries: &[T], per_line: usize) -> String {
    let line =
        |entries: &[T]| String::from_iter(entries.iter().map(|entry| format!(" {entry:?},")));
    entries.chunks(per_line).map(|entries| format!("       {}\n", line(entries))).collect()
}
