//! Resultants and gcds, as methods of circuits.

use slp_core::kind::{DivisionFree, Network};
use slp_core::{Circuit, Kind, Layout, Node, Shape, Wire};
use slp_transform::{Sealed, TransformError, check, record};

use crate::shapes::{Pair, Vector, row_lengths};
use crate::{gcd, remainders, subresultants};

/// Transformers for a circuit whose outputs are the coefficients of a polynomial `P`, or of two,
/// `P` and `Q`, constant terms first.
///
/// None adds a division. The bounds are on the nonscalar operations added, for formal degrees `m`
/// and `n`, the larger of which is `D`.
pub trait Univariate<I: Shape, O: Shape, K: Kind>: Sealed {
    /// The determinant of the Sylvester matrix, for at most `(m + n)^4 / 4`.
    fn resultant(&self) -> Result<Circuit<I, Wire, K>, TransformError>
    where
        O: Pair;

    /// The discriminant, `b^2 - 4 a c` for a quadratic, for at most `4 D^4`.
    fn discriminant(&self) -> Result<Circuit<I, Wire, K>, TransformError>
    where
        O: Vector;

    /// The `j + 1` coefficients of the subresultant `S_j`, for each `j` below `m` and `n`, for at
    /// most `(m + n)^5 / 4`. `S_0` is the resultant.
    fn subresultants(&self) -> Result<Circuit<I, Vec<Vec<Wire>>, K>, TransformError>
    where
        O: Pair;

    /// `D + 1` coefficients of a greatest common divisor, not made monic, for at most
    /// `8 (D + 1)^5`. It is right at every point of every field, also where degrees drop.
    fn gcd(&self) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError>
    where
        O: Pair;

    /// The same for a `Q` given as a circuit of size `s` in the same inputs and the variable. Its
    /// degree does not matter: this costs at most `3 s (D + 1)^2` more. Where `P` is zero, so is
    /// the result.
    fn gcd_with<J: DivisionFree>(
        &self,
        other: &Circuit<(I, Wire), Wire, J>,
    ) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError>
    where
        O: Vector;

    /// `D + 1` coefficients of a nonzero multiple of `P / gcd(P, P')`, or zero where `P` is, at the
    /// cost of [`gcd`](Self::gcd). In characteristic `p` it lacks the roots whose multiplicity `p`
    /// divides.
    fn squarefree_part(&self) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError>
    where
        O: Vector;
}

fn at_least(count: usize, coefficients: Vec<Node>) -> Result<Vec<Node>, TransformError> {
    let is_enough = coefficients.len() >= count;
    is_enough.then_some(coefficients).ok_or(TransformError::TooFewCoefficients(count))
}

fn pair(layout: &Layout, mut outputs: Vec<Node>) -> Result<[Vec<Node>; 2], TransformError> {
    let lengths = row_lengths(layout);
    check::count("polynomials", 2, lengths.len())?;
    let second = outputs.split_off(lengths[0]);
    Ok([at_least(1, outputs)?, at_least(1, second)?])
}

impl<I: Shape, O: Shape, K: Kind> Univariate<I, O, K> for Circuit<I, O, K> {
    fn resultant(&self) -> Result<Circuit<I, Wire, K>, TransformError> {
        record(self, |ring, outputs| {
            let [p, q] = pair(self.output_layout(), outputs)?;
            subresultants::resultant(ring, &p, &q)
        })
    }

    fn discriminant(&self) -> Result<Circuit<I, Wire, K>, TransformError> {
        record(self, |ring, p| subresultants::discriminant(ring, &at_least(2, p)?))
    }

    fn subresultants(&self) -> Result<Circuit<I, Vec<Vec<Wire>>, K>, TransformError> {
        record(self, |ring, outputs| {
            let [p, q] = pair(self.output_layout(), outputs)?;
            let chain = subresultants::subresultants(ring, &p, &q)?;
            Ok(chain.into_iter().map(|link| link.coefficients).collect::<Vec<_>>())
        })
    }

    fn gcd(&self) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError> {
        record(self, |ring, outputs| {
            let [p, q] = pair(self.output_layout(), outputs)?;
            gcd::gcd(ring, p, q)
        })
    }

    fn gcd_with<J: DivisionFree>(
        &self,
        other: &Circuit<(I, Wire), Wire, J>,
    ) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError> {
        check::count("inputs", self.tape().input_count() + 1, other.tape().input_count())?;
        record(self, |ring, p| remainders::gcd_with(ring, at_least(1, p)?, other.tape()))
    }

    fn squarefree_part(&self) -> Result<Circuit<I, Vec<Wire>, Network>, TransformError> {
        record(self, |ring, p| gcd::squarefree_part(ring, at_least(1, p)?))
    }
}
