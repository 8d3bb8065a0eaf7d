//! A random pencil of parallel slices, and the witness points on one of them.

use slp_arith::{Algebra, Echelon, Element, Field, Poly};
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Context, Error, Result};
use slp_system::{Block, Fibre, Problem};

use super::pieces::Subspace;
use crate::systems::{recorded, solve};

/// The slices `head = slopes · tail + offsets + y`, where the head is the first few variables and
/// the tail is the others. A generic slice is such a graph, and the tail keeps its sparsity.
pub(super) struct Chart<F: Field> {
    pub field: F,
    pub slopes: Vec<Poly<F>>,
    pub offsets: Poly<F>,
    codimension: usize,
}

impl<F: Field> Chart<F> {
    /// For the components of this dimension.
    pub fn random(field: &F, variables: usize, dimension: usize, context: &mut Context) -> Self {
        let codimension = variables - dimension;
        let slopes = (0..dimension).map(|_| field.samples(codimension, &mut context.rng)).collect();
        let offsets = field.samples(dimension, &mut context.rng);
        Self { field: field.clone(), slopes, offsets, codimension }
    }

    /// The pencil in a subspace whose slice `y = 0` has these equations in the whole space.
    pub fn within(field: &F, subspace: &Subspace, slice: &[Poly<F>]) -> Result<Self> {
        let dimension = slice.len();
        let codimension = subspace.free.len() - dimension;
        let rows = Echelon::new(field, slice.iter().map(|row| subspace.restricted(field, row)));
        if rows.rank() < dimension || rows.columns().any(|column| column >= dimension) {
            return Err(Error::UNLUCKY);
        }
        let (mut slopes, mut offsets) = (Vec::new(), Vec::new());
        for (_, row) in rows.into_pivots() {
            let mut row = Vec::from_iter(row[dimension..].iter().map(|c| field.neg(c)));
            offsets.extend(row.pop());
            slopes.push(row);
        }
        Ok(Self { field: field.clone(), slopes, offsets, codimension })
    }

    pub fn dimension(&self) -> usize {
        self.offsets.len()
    }

    pub fn codimension(&self) -> usize {
        self.codimension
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

    /// The head and the tail of points of the slice `y = 0`.
    pub fn coordinates(
        &self,
        algebra: &Algebra<F>,
        tail: &[Element<F::Elem>],
    ) -> Vec<Element<F::Elem>> {
        let one = algebra.one();
        let head = self.slopes.iter().zip(&self.offsets).map(|(slopes, offset)| {
            algebra.combination(slopes.iter().zip(tail).chain([(offset, &one)]))
        });
        head.chain(tail.iter().cloned()).collect()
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
        self.sets(&solve(&slice, true, context)?.blocks)
    }

    /// The points of some blocks, each set with its multiplicity.
    pub fn sets(&self, blocks: &[Block]) -> Result<Vec<(Fibre<F>, usize)>> {
        let set = |block: &Block| Some((block.reduced(&self.field)?, block.multiplicity));
        blocks.iter().map(set).collect::<Option<_>>().ok_or(Error::UNLUCKY)
    }
}
