//! Size, depth and degree.

use crate::{Gate, GateId, Tape};

/// A circuit's cost measures.
///
/// The *nonscalar* operations are the products of two non-constant wires, the divisions by a wire
/// and the selections. Inputs and constants cost nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cost {
    /// The number of operations.
    pub size: usize,
    /// The number of nonscalar operations.
    pub nonscalar_size: usize,
    /// The most operations on a path to an output.
    pub depth: usize,
    /// The most nonscalar operations on a path to an output.
    pub nonscalar_depth: usize,
    /// A bound on the total degree of each output's numerator and denominator. It saturates.
    pub degree_bound: u64,
}

impl Tape {
    /// Whether this gate of the tape is a nonscalar operation.
    pub fn is_nonscalar(&self, gate: Gate) -> bool {
        let varies = |id: GateId| !matches!(self.gates[id.index()], Gate::Constant(_));
        match gate {
            Gate::Mul(a, b) => varies(a) && varies(b),
            Gate::Div(..) | Gate::Select(..) => true,
            _ => false,
        }
    }

    /// Whether it divides by a wire.
    pub fn divides(&self) -> bool {
        self.gates.iter().any(|gate| matches!(gate, Gate::Div(..)))
    }

    /// Whether it selects on a zero test.
    pub fn selects(&self) -> bool {
        self.gates.iter().any(|gate| matches!(gate, Gate::Select(..)))
    }

    /// Its cost measures, in time linear in its size.
    pub fn cost(&self) -> Cost {
        let (size, depth) = self.size_and_depth(|gate| gate.operands().next().is_some());
        let (nonscalar_size, nonscalar_depth) = self.size_and_depth(|gate| self.is_nonscalar(gate));
        let degree_bound = self.degree_bounds().into_iter().max().unwrap_or(0);
        Cost { size, nonscalar_size, depth, nonscalar_depth, degree_bound }
    }

    fn size_and_depth(&self, counts: impl Fn(Gate) -> bool) -> (usize, usize) {
        let mut size = 0;
        let mut depths: Vec<usize> = Vec::with_capacity(self.gates.len());
        for &gate in &self.gates {
            let weight = usize::from(counts(gate));
            size += weight;
            depths.push(weight + gate.operands().map(|id| depths[id.index()]).max().unwrap_or(0));
        }
        (size, self.outputs.iter().map(|id| depths[id.index()]).max().unwrap_or(0))
    }
}
