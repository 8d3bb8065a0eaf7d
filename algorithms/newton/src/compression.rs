//! Compression (Lemmas 1 and 2 of Giusti, Heintz, Morais, Morgenstern, Pardo, *Straight-line
//! programs in geometric elimination theory*): a geometric resolution, from one of its fibres.
//!
//! The system has been solved exactly above one point `a`. Newton's operator runs in series along
//! `a + t (u - a)`, whose coefficients are recorded as functions of `u`. That is Strassen's way to
//! avoid its division. It runs modulo the fibre's polynomial, so at all its points at once and with
//! no algebraic number. Traces give the series of the resolution, and a polynomial is the sum of
//! its series.

use slp_berkowitz::{from_power_sums, trace_numerator};
use slp_core::{BigInt, Ring, Tape};
use slp_division::{Jet, Jets, Points, Scalar, Scalars};
use slp_transform::{TransformError, check};

use crate::operator::newton_operator;

/// The largest order that [`slp_berkowitz::check_order`] allows for Newton's operator.
const MAX_UNKNOWNS: u64 = 84;

/// A system with free variables, and what is known of its solutions.
#[derive(Clone, Copy, Debug)]
pub struct Compression<'a> {
    /// As many as the unknowns. Their inputs are the free variables and then the unknowns.
    pub equations: &'a Tape,
    /// A value of the free variables.
    pub base: &'a [BigInt],
    /// The solutions there, which must be simple and as many as anywhere.
    pub fibre: Points<'a>,
    /// The linear form `T` in the unknowns.
    pub form: &'a [BigInt],
}

impl Compression<'_> {
    /// In Noether position: the circuit in the free variables for the coefficients of `q`, and then
    /// of each `w[j] = y[j] q'`. If the scalars are told to stop, the result has no meaning.
    pub fn record(&self, scalars: &Scalars) -> Result<Tape, TransformError> {
        // No coefficient has a larger degree than the variety.
        let series = Jets::new(scalars, self.fibre.q.len());
        let rows = self.series(series)?;
        Ok(scalars.tape(&Vec::from_iter(rows.iter().flatten().map(|row| series.total(row)))))
    }

    /// The series of those coefficients, one list for each polynomial.
    pub fn series(&self, series: Jets) -> Result<Vec<Vec<Jet>>, TransformError> {
        let unknowns = self.equations.outputs().len() as u64;
        check::limit("the number of unknowns in Newton compression", MAX_UNKNOWNS, unknowns)?;
        let gates = (unknowns + 1) * self.equations.gates().len() as u64 + unknowns.pow(4) / 2;
        if !series.scalars.has_room(gates as f64 * check::BYTES_PER_GATE) {
            return Err(TransformError::Undefined);
        }
        let operator = newton_operator(self.equations, self.base.len())?;
        self.lift(series, &operator).ok_or(TransformError::Singular)
    }

    fn lift(&self, series: Jets, operator: &Tape) -> Option<Vec<Vec<Jet>>> {
        let (modulus, mut point) = series.scalars.fibre(self.fibre)?;
        let ring = Jets { right: &modulus, ..series };
        let degree = modulus.len();
        // The Jacobian matrix is held, and later the traces of each power of the form.
        ring.has_room(point.len().pow(2) + degree).then_some(())?;
        let line = series.scalars.line(self.base, &series.scalars.inputs());
        let line = Vec::from_iter(line.iter().map(|u| ring.spread(u, 1)));
        let mut known = 1;
        for halvings in (0..series.precision.next_power_of_two().ilog2()).rev() {
            let precision = series.precision.div_ceil(1 << halvings);
            let next =
                operator.eval(&Jets { precision, ..ring }, &[&line[..], &point].concat()).ok()?;
            for (y, next) in point.iter_mut().zip(next) {
                y.resize(known, vec![Scalar::Zero; degree]);
                y.extend(next.into_iter().skip(known));
            }
            known = precision;
        }

        let form = Vec::from_iter(self.form.iter().map(|c| ring.integer(c)));
        let value = ring.dot(form.iter().zip(&point));
        let powers = std::iter::successors(Some(ring.one()), |power| Some(ring.mul(power, &value)));
        let traces = Vec::from_iter(powers.take(degree + 1).map(|power| ring.traces(&power)));
        let power_sums = Vec::from_iter(traces.iter().map(|row| row[0].clone()));
        let q = from_power_sums(&series, &power_sums).ok()?;
        let mut groups = vec![q.clone()];
        for y in &point {
            let column = |i: usize| Jet::from_iter(y.iter().map(|row| vec![row[i].clone()]));
            let columns = Vec::from_iter((0..degree).map(column));
            let moments = traces[..degree].iter().map(|row| series.dot(columns.iter().zip(row)));
            groups.push(trace_numerator(&series, &Vec::from_iter(moments), &q).ok()?);
        }
        Some(groups)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_limit_is_that_of_the_determinant() {
        let fits = |order: u64| slp_berkowitz::check_order(order as usize, 1).is_ok();
        assert!(fits(super::MAX_UNKNOWNS) && !fits(super::MAX_UNKNOWNS + 1));
    }
}
