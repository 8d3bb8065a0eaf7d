//! A random pencil of parallel slices, and the witness points on one of them.

use slp_arith::{Field, Poly};
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Result};
use slp_system::{Fibre, Problem};

use crate::systems::{recorded, solve};

/// The slices `head = slopes · tail + offsets + y`, where the head is the first few variables and
/// the tail is the others. A generic slice is such a graph, and the tail keeps its sparsity.
pub(super) struct Chart<F: Field> {
    pub field: F,
    pub slopes: Vec<Poly<F>>,
    pub offsets: Poly<F>,
}

impl<F: Field> Chart<F> {
    /// For the components of a dimension that is positive, and below the number of variables.
    pub fn new(field: &F, variables: usize, dimension: usize, context: &mut Context) -> Self {
        let codimension = variables - dimension;
        let slopes = (0..dimension).map(|_| field.samples(codimension, &mut context.rng)).collect();
        Self { field: field.clone(), slopes, offsets: field.samples(dimension, &mut context.rng) }
    }

    pub fn dimension(&self) -> usize {
        self.offsets.len()
    }

    pub fn codimension(&self) -> usize {
        self.slopes[0].len()
    }

    pub fn variables(&self) -> usize {
        self.dimension() + self.codimension()
    }

    pub fn constant(&self, builder: &Builder, value: &F::Elem) -> Node {
        builder.integer(&self.field.centred(value))
    }

    /// A direction within the slices, from its tail and any further unknowns.
    pub fn direction(&self, builder: &Builder, unknowns: &[Node]) -> Vec<Node> {
        let head = self.slopes.iter().map(|row| {
            let row = Vec::from_iter(row.iter().map(|c| self.constant(builder, c)));
            builder.dot(row.iter().zip(unknowns))
        });
        head.chain(unknowns.iter().copied()).collect()
    }

    /// A point of the slice `y`, in the same way. Missing entries of `y` are zero.
    fn point(&self, builder: &Builder, unknowns: &[Node], y: &[Node]) -> Vec<Node> {
        let mut point = self.direction(builder, unknowns);
        let offsets = Vec::from_iter(self.offsets.iter().map(|c| self.constant(builder, c)));
        for shifts in [&offsets[..], y] {
            point.iter_mut().zip(shifts).for_each(|(x, shift)| *x = builder.add(x, shift));
        }
        point
    }

    /// A tape on the slices: its inputs are the unknowns after the head, then so many of `y`.
    pub fn restricted(&self, tape: &Tape, parameters: usize) -> Tape {
        let count = tape.input_count() - self.dimension();
        let builder = Builder::new(count + parameters);
        let inputs = builder.inputs();
        let point = self.point(&builder, &inputs[..count], &inputs[count..]);
        builder.tape(&recorded(tape, &builder, &point))
    }

    /// The tails of the isolated solutions on the slice `y = 0`, in sets of one multiplicity.
    pub fn witnesses(
        &self,
        problem: &Problem,
        context: &mut Context,
    ) -> Result<Vec<(Fibre<F>, usize)>> {
        let slice = Problem {
            tape: self.restricted(&problem.tape, 0),
            equation_count: problem.equation_count,
            characteristic: self.field.characteristic().clone(),
        };
        let blocks = solve(&slice, true, context)?.blocks;
        let set =
            |block: &slp_system::Block| Some((block.reduced(&self.field)?, block.multiplicity));
        blocks.iter().map(set).collect::<Option<_>>().ok_or(Error::UNLUCKY)
    }
}
