//! From one solved fibre to the series of the resolution, and their sums.

use slp_core::rings::Series;
use slp_core::{BigInt, Ring, Tape};
use slp_division::{Jet, Jets, Points, Scalar, Scalars};
use slp_newton::newton_operator;
use slp_transform::{TransformError, check};

use crate::group::{Group, MAX_DENOMINATOR};
use crate::kernels::from_power_sums;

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
    /// One for `q`, and then one for each unknown.
    pub groups: &'a [Group],
}

impl Compression<'_> {
    /// The circuit in the free variables for the points `y[j] = w[j](T) / (b[j] q'(T))` at the zeros
    /// of `q`. It gives the coefficients of `q`, and then those of each `w[j]` followed by `b[j]`.
    ///
    /// With `n` unknowns, `δ` points, a degree of `D` in the free variables and equations of size
    /// `L`, its size is `O((n L + n^4 + δ) δ^2 D^2)`. A denominator of degree `e` multiplies that by
    /// `e^2`. If the scalars are told to stop, the result has no meaning.
    pub fn record(&self, scalars: &Scalars) -> Result<Tape, TransformError> {
        let unknowns = self.equations.outputs().len() as u64;
        check::limit("the number of unknowns in Newton compression", MAX_UNKNOWNS, unknowns)?;
        for group in self.groups {
            let degree = group.denominator_length as u64 - 1;
            let what = "the degree of a denominator in Newton compression";
            check::limit(what, MAX_DENOMINATOR, degree)?;
        }
        let gates = (unknowns + 1) * self.equations.gates().len() as u64 + unknowns.pow(4) / 2;
        if !scalars.has_room(gates as f64 * check::BYTES_PER_GATE) {
            return Err(TransformError::Undefined);
        }
        let operator = newton_operator(self.equations, self.base.len())?;
        let precision = self.groups.iter().map(Group::precision).fold(1, usize::max);
        let series = Jets::new(scalars, precision);
        let lifted = self.lift(series, &operator).ok_or(TransformError::Singular)?;

        let mut outputs = Vec::new();
        let mut leading = None;
        for (mut rows, group) in lifted.into_iter().zip(self.groups) {
            if let Some(leading) = &leading {
                rows.iter_mut().for_each(|row| *row = series.mul(row, leading));
            }
            let denominator = group.denominator(series, &rows)?;
            let short = Jets { precision: group.numerator_length, ..series };
            outputs.extend(rows.iter().map(|row| short.total(&short.mul(row, &denominator))));
            outputs.push(series.total(&denominator));
            leading.get_or_insert(denominator);
        }
        Ok(scalars.tape(&outputs))
    }

    /// The series of the coefficients of the monic `q` but for the leading one, and then of each
    /// `y q'`.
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
        let mut groups = vec![Vec::from_iter(q[1..].iter().rev().cloned())];
        for y in &point {
            // At infinity, y q' / q = Σ Tr(y value^k) / T^(k+1).
            let column = |i: usize| Jet::from_iter(y.iter().map(|row| vec![row[i].clone()]));
            let columns = Vec::from_iter((0..degree).map(column));
            let moments = traces[..degree].iter().map(|row| series.dot(columns.iter().zip(row)));
            let numerator = Series::new(&series, degree).mul(&Vec::from_iter(moments), &q);
            groups.push(numerator.into_iter().rev().collect());
        }
        Some(groups)
    }
}

#[cfg(test)]
mod tests {
    use slp_core::Builder;
    use slp_core::rings::Rationals;

    use super::*;

    /// The circuit for `u y^2 = 1`, from its points above `u = 1`.
    fn square_roots(denominator_length: usize) -> Result<Tape, TransformError> {
        let ring = Builder::new(2);
        let inputs = ring.inputs();
        let product = ring.mul(&inputs[0], &ring.pow(&inputs[1], 2));
        let one = [BigInt::from(1)];
        let group = |denominator_length| Group {
            numerator_length: 1,
            denominator_length,
            weights: vec![1.into(); 2],
            centre: None,
        };
        let compression = Compression {
            equations: &ring.tape(&[ring.sub(&product, &ring.one())]),
            base: &one,
            fibre: Points {
                q: &[-1, 0, 1].map(BigInt::from),
                numerators: &[vec![2.into(), 0.into()]],
                denominators: &one,
            },
            form: &one,
            groups: &[group(denominator_length), group(1)],
        };
        Scalars::run(1, &0u8.into(), |usage| usage.check(), |scalars| compression.record(scalars))?
    }

    #[test]
    fn one_fibre_gives_the_resolution_everywhere() {
        let values = square_roots(2).unwrap().eval(&Rationals, &[Rationals.small(7)]).unwrap();
        assert_eq!(values, [-1, 0, 7, 2, 0, 1].map(|c| Rationals.small(c)));
    }

    #[test]
    fn the_limits_are_named_and_are_those_of_the_determinants() {
        let message = square_roots(21).unwrap_err().to_string();
        assert!(message.ends_with("denominator in Newton compression exceeds the limit of 19"));
        let fits = |order: usize, runs| slp_berkowitz::check_order(order, runs).is_ok();
        let n = MAX_UNKNOWNS as usize;
        assert!(fits(n, 1) && !fits(n + 1, 1));
        let e = MAX_DENOMINATOR as usize;
        assert!(fits(e, e * e) && !fits(e + 1, (e + 1) * (e + 1)));
    }
}
