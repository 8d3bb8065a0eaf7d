//! Division avoidance (Strassen, "Vermeidung von Divisionen").
//!
//! Around a point `a` where no divisor vanishes, every gate is a power series in `x - a`. An output
//! that is a polynomial of degree `d` is the sum of its series' terms up to that degree, and those
//! need divisions by constants only.

use slp_core::kind::SelectionFree;
use slp_core::{BigRational, Builder, Circuit, Kind, Node, Ring, Shape, Tape};
use slp_transform::{
    Sealed, TransformError, agreement, balanced_sum, eval_series, with_same_inputs,
};

use crate::expansion_point::expansion_point;

/// Strassen's division avoidance.
pub trait AvoidDivision<I: Shape, O: Shape, K: Kind>: Sealed {
    /// The same outputs without division, if they are polynomials of degree at most `degree`.
    ///
    /// With `d` for the degree, a nonscalar size of `L` becomes at most `L d (d - 1) / 2`. The
    /// result is checked by an identity test, so a wrong degree is an error. Its constants may be
    /// fractions, and it has no value modulo a prime that divides one of their denominators.
    fn avoid_division(&self, degree: usize) -> Result<Circuit<I, O>, TransformError>
    where
        K: SelectionFree;
}

impl<I: Shape, O: Shape, K: Kind> AvoidDivision<I, O, K> for Circuit<I, O, K> {
    fn avoid_division(&self, degree: usize) -> Result<Circuit<I, O>, TransformError> {
        let ring = Builder::new(self.tape().input_count());
        let line = line_through(&ring, expansion_point(self.tape())?);
        // A generous degree need not be paid for: a numerator bounds the true one.
        let useful = usize::try_from(self.degree_bound()).map_or(degree, |bound| degree.min(bound));
        let tape = sums(&ring, eval_series(&ring, self.tape(), &line, useful.saturating_add(1))?);
        match agreement(self.tape(), &tape)?.iter().position(|&agrees| !agrees) {
            Some(output) => Err(TransformError::NotPolynomial { output, degree }),
            None => with_same_inputs(self, tape, self.output_layout().clone()),
        }
    }
}

/// The series `a + t (x - a)`, for the ring's inputs `x`.
pub fn line_through(ring: &Builder, point: Vec<BigRational>) -> Vec<Vec<Node>> {
    let constants = point.into_iter().map(|value| ring.constant(value));
    constants.zip(ring.inputs()).map(|(a, x)| vec![a, ring.sub(&x, &a)]).collect()
}

/// The tape of the series' values at `t = 1`.
pub fn sums(ring: &Builder, series: Vec<Vec<Node>>) -> Tape {
    ring.tape(&series.into_iter().map(|terms| balanced_sum(ring, terms)).collect::<Vec<_>>())
}
