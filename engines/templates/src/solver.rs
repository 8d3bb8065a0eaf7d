//! A method, with the circuits that serve it.

use slp_core::rings::Floats;
use slp_core::{Circuit, Layout, Tape, Wire};
use slp_emit::{Emit, Prepare, Prepared};
use slp_run::{Error, Result};

use crate::Accuracy;
use crate::runtime::{Circuits, Sizes, paths, templates};
use crate::template::Template;

pub(crate) type Flat = Circuit<Vec<Wire>, Vec<Wire>>;

/// A circuit, to export and to run.
#[derive(Clone, Debug)]
pub(crate) struct Runnable {
    pub circuit: Flat,
    prepared: Prepared<Vec<Wire>, Vec<Wire>, Floats>,
}

impl Runnable {
    /// It fails if a constant is too large for `f64`.
    pub fn new(tape: Tape) -> Result<Self> {
        let [input, output] = [tape.input_count(), tape.outputs().len()].map(Layout::wires);
        let circuit = Flat::from_tape(tape, input, output).expect("a system does not divide");
        circuit.batch().map_err(Error::limit)?;
        Ok(Self { prepared: circuit.prepare(Floats), circuit })
    }

    pub fn run(&mut self, inputs: &[f64], outputs: &mut [f64]) {
        if self.prepared.eval_flat(inputs, outputs).is_err() {
            outputs.fill(f64::NAN);
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Interpreted {
    pub fill: Runnable,
    pub linearize: Runnable,
}

impl Circuits for Interpreted {
    fn fill(&mut self, inputs: &[f64], entries: &mut [f64]) {
        self.fill.run(inputs, entries);
    }

    fn linearize(&mut self, point: &[f64], matrix: &mut [f64]) {
        self.linearize.run(point, matrix);
    }
}

/// The later templates or starts are tried where the earlier leave doubt.
#[derive(Clone, Debug)]
pub(crate) enum Method {
    Templates(Vec<Template>),
    Paths(Vec<Vec<f64>>),
}

/// Finds the real solutions of a system at any values of its parameters.
#[derive(Clone, Debug)]
pub struct Solver {
    pub(crate) sizes: Sizes,
    pub(crate) circuits: Interpreted,
    pub(crate) method: Method,
    pub(crate) accuracy: Accuracy,
}

impl Solver {
    /// The distinct real solutions, one after another. There must be a value for each parameter.
    pub fn solve(&mut self, parameters: &[f64]) -> Vec<f64> {
        let Self { sizes, circuits, .. } = self;
        match &self.method {
            Method::Templates(all) => {
                let programs = Vec::from_iter(all.iter().map(|template| &template.program[..]));
                templates::solve(sizes, circuits, &programs, parameters)
            }
            Method::Paths(starts) => {
                let starts = Vec::from_iter(starts.iter().map(Vec::as_slice));
                paths::solve(sizes, circuits, &starts, parameters)
            }
        }
    }

    /// The number of complex solutions at generic parameters.
    pub fn degree(&self) -> usize {
        self.sizes.degree
    }

    /// The rows and columns of each matrix of the first template. `None` if it follows paths.
    pub fn shapes(&self) -> Option<&[[usize; 2]]> {
        match &self.method {
            Method::Templates(templates) => Some(&templates[0].shapes),
            Method::Paths(_) => None,
        }
    }

    /// How it did on instances that played no part in making it.
    pub fn accuracy(&self) -> Accuracy {
        self.accuracy
    }
}
