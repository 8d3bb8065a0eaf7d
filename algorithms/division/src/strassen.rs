//! Division avoidance (Strassen, "Vermeidung von Divisionen").
//!
//! Around a point `a` where no divisor vanishes, every gate is a power series in `x - a`. An output
//! that is a polynomial of degree `d` is the sum of its series' terms up to that degree, and those
//! need divisions by constants only.
//!
//! A small prime field may have no such point: `x^p - x` vanishes on all of it. Then `a` is taken
//! from an extension. The outputs lie in the prime field, so one coordinate of the sum gives them.

use num_bigint::BigUint;
use num_traits::Zero;
use slp_core::kind::SelectionFree;
use slp_core::{BigInt, BigRational, Builder, Circuit, Kind, Node, Ring, Shape, Tape};
use slp_transform::{
    Sealed, TransformError, agreement_over, balanced_sum, check, eval_series, with_same_inputs,
};

use crate::expansion_point::{expansion_point, expansion_point_modulo};
use crate::jets::{Jets, Row};
use crate::scalars::{Scalars, Usage};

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

    /// The same over the field of a prime. The result has integer constants, and its values have a
    /// meaning only modulo that prime.
    ///
    /// If the divisors leave too few points of the field, the work is done in an extension of some
    /// degree `e`, which multiplies the size by about `e^2`.
    fn avoid_division_modulo(
        &self,
        degree: usize,
        prime: impl Into<BigInt>,
    ) -> Result<Circuit<I, O>, TransformError>
    where
        K: SelectionFree;
}

impl<I: Shape, O: Shape, K: Kind> AvoidDivision<I, O, K> for Circuit<I, O, K> {
    fn avoid_division(&self, degree: usize) -> Result<Circuit<I, O>, TransformError> {
        let tape = without_division(self.tape(), degree, &BigUint::ZERO)?;
        with_same_inputs(self, tape, self.output_layout().clone())
    }

    fn avoid_division_modulo(
        &self,
        degree: usize,
        prime: impl Into<BigInt>,
    ) -> Result<Circuit<I, O>, TransformError> {
        let tape = without_division(self.tape(), degree, &check::prime(prime.into())?)?;
        with_same_inputs(self, tape, self.output_layout().clone())
    }
}

/// [`AvoidDivision`] for a tape, over the prime field of this characteristic, or Q if it is zero.
pub fn without_division(
    tape: &Tape,
    degree: usize,
    characteristic: &BigUint,
) -> Result<Tape, TransformError> {
    // A generous degree need not be paid for: a numerator bounds the true one.
    let bound = tape.degree_bounds().into_iter().max().unwrap_or(0);
    let useful = usize::try_from(bound).map_or(degree, |bound| degree.min(bound));
    let precision = useful.saturating_add(1);
    let result = if characteristic.is_zero() {
        let ring = Builder::new(tape.input_count());
        let line = line_through(&ring, expansion_point(tape)?);
        sums(&ring, eval_series(&ring, tape, &line, precision)?)
    } else {
        sums_modulo(tape, precision, characteristic)?
    };
    match agreement_over(tape, &result, characteristic)?.iter().position(|&agrees| !agrees) {
        Some(output) => Err(TransformError::NotPolynomial { output, degree }),
        None => Ok(result),
    }
}

/// The sums of the first terms of the outputs' series, modulo a prime.
fn sums_modulo(tape: &Tape, precision: usize, prime: &BigUint) -> Result<Tape, TransformError> {
    let (modulus, point) = expansion_point_modulo(tape, prime)?;
    Scalars::run(tape.input_count(), prime, Usage::check, |scalars| {
        let known = |row: &[BigUint]| {
            Row::from_iter(row.iter().map(|c| scalars.integer(&c.clone().into())))
        };
        let modulus = known(&modulus[..modulus.len() - 1]);
        let series = Jets { right: &modulus, ..Jets::new(scalars, precision) };
        let mut line = Vec::new();
        for (a, x) in point.iter().zip(scalars.inputs()) {
            let start = series.spread(&[known(a)], 1);
            let slope = series.sub(&series.spread(&[vec![x]], 1), &start);
            line.push([start, slope].concat());
        }
        let values = tape.eval(&series, &line)?;
        Ok(scalars.tape(&Vec::from_iter(values.iter().map(|value| series.total(value)))))
    })?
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
