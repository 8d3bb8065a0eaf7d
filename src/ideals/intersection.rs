//! Traces, multiplication matrices and exact division on a reduced complete intersection.

use std::fmt;

use slp_core::kind::{DivisionFree, Rational};
use slp_core::{Builder, Circuit, Layout, Matrix, Tape, Wire};
use slp_solver::resolve;

use super::Ideal;
use crate::naming::{listed, typed};
use crate::solving::SolveError;

/// The variety of `s` equations that generate a radical ideal of codimension `s`.
///
/// Above each value of its [free forms](Self::free_forms) lie [`degree`](Self::degree) points,
/// counted with multiplicity. Every circuit that it gives is in the system's own variables.
pub struct CompleteIntersection<'a> {
    ideal: Ideal<'a>,
    variety: slp_nullstellensatz::Intersection,
}

impl<'a> Ideal<'a> {
    /// Its variety in Noether position, or an error if it is no reduced complete intersection.
    pub fn complete_intersection(&self) -> Result<CompleteIntersection<'a>, SolveError> {
        let (equations, p) = (self.generators()?, self.system.characteristic());
        let variety = self.geometric(|context| {
            slp_nullstellensatz::Intersection::new(equations, p, resolve, context)
        })?;
        Ok(CompleteIntersection { ideal: self.clone(), variety })
    }
}

impl CompleteIntersection<'_> {
    /// The degree of the variety.
    pub fn degree(&self) -> usize {
        self.variety.degree()
    }

    /// As many linear forms as the dimension, over which the coordinate ring is a free module.
    pub fn free_forms(&self) -> Circuit<Vec<Wire>, Vec<Wire>> {
        listed(self.variety.free_forms(), self.ideal.system.variables())
    }

    /// A linear form `u` that separates the points above a general value of the free forms.
    pub fn primitive_form(&self) -> Circuit<Vec<Wire>, Wire> {
        self.single(self.variety.primitive_form())
    }

    /// The sum of `g` over the points of the variety at which the free forms have the values that
    /// they have at the input.
    pub fn trace<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Circuit<Vec<Wire>, Wire>, SolveError> {
        let g = self.ideal.adopt(g)?;
        Ok(self.single(self.ideal.geometric(|context| self.variety.traces(&g, context))?))
    }

    /// The matrix `M`, a function of the free forms, with `g u^j = Σ M[i][j] u^i` on the variety.
    /// Its one divisor is the discriminant of the [primitive form](Self::primitive_form) `u`.
    pub fn multiplication_matrix<I, K: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
    ) -> Result<Circuit<Vec<Wire>, Matrix<Wire>, Rational>, SolveError> {
        let (g, order) = (self.ideal.adopt(g)?, self.degree());
        let tape =
            self.ideal.geometric(|context| self.variety.multiplication_matrix(&g, context))?;
        Ok(typed(tape, self.ideal.system.variables(), Layout::Matrix(order, order)))
    }

    /// A polynomial `q` with `g = q f` on the variety, or `None` if there is none. It is an error
    /// if the answer turns on a component where `f` vanishes.
    pub fn divide<I, K: DivisionFree, J, L: DivisionFree>(
        &self,
        g: &Circuit<I, Wire, K>,
        f: &Circuit<J, Wire, L>,
    ) -> Result<Option<Circuit<Vec<Wire>, Wire>>, SolveError> {
        self.quotient(&self.ideal.adopt(g)?, &self.ideal.adopt(f)?)
    }

    fn quotient(&self, g: &Tape, f: &Tape) -> Result<Option<Circuit<Vec<Wire>, Wire>>, SolveError> {
        let ring = Builder::new(g.input_count());
        let record = |tape: &Tape| tape.eval(&ring, &ring.inputs()).expect("it has no division");
        let generators = ring.tape(&[record(self.ideal.generators()?), record(f)].concat());
        let p = self.ideal.system.characteristic();
        let found = self.ideal.geometric(|context| {
            slp_nullstellensatz::cofactors(&generators, g, p, resolve, context)
        })?;
        let last = generators.outputs().len() - 1;
        Ok(found.map(|found| self.single(ring.tape(&record(&found.tape)[last..]))))
    }

    fn single(&self, tape: Tape) -> Circuit<Vec<Wire>, Wire> {
        typed(tape, self.ideal.system.variables(), Layout::Wire)
    }
}

impl fmt::Debug for CompleteIntersection<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (out.debug_struct("CompleteIntersection"))
            .field("ideal", &self.ideal)
            .field("degree", &self.degree())
            .finish_non_exhaustive()
    }
}
