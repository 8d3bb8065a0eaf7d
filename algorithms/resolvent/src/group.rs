//! The common denominator of some series, by Padé approximation.

use slp_core::{BigInt, Matrix, Ring};
use slp_division::{Jet, Jets, Scalar, without_division};
use slp_transform::{TransformError, check};

use crate::kernels::pade_denominator;

/// A denominator of degree `e` takes a determinant of order `e`, in series with `e` terms. This is
/// the largest `e` for which [`slp_berkowitz::check_order`] allows that.
pub(crate) const MAX_DENOMINATOR: u64 = 19;

/// The coefficients of one polynomial in `T`, as fractions along a generic line in the free
/// variables. A wrong length, or a special choice, gives an error or a wrong circuit.
#[derive(Clone, Debug)]
pub struct Group {
    /// The most coefficients that a numerator has.
    pub numerator_length: usize,
    /// How many coefficients the common denominator has. If it is 1, the weights are not used.
    pub denominator_length: usize,
    /// A choice of one number for each fraction, such that their combination has every pole.
    pub weights: Vec<BigInt>,
}

impl Group {
    /// How many terms of their series determine the fractions.
    pub(crate) fn precision(&self) -> usize {
        self.numerator_length + self.denominator_length - 1
    }

    /// The common denominator of their series, which starts with 1.
    pub(crate) fn denominator(&self, series: Jets, rows: &[Jet]) -> Result<Jet, TransformError> {
        let scalars = series.scalars;
        let above = self.numerator_length;
        let degree = self.denominator_length - 1;
        if degree == 0 {
            return Ok(series.one());
        }
        let weights = Vec::from_iter(self.weights.iter().map(|c| series.integer(c)));
        let mixture = series.dot(weights.iter().zip(rows));
        let term = |index: Option<usize>| {
            let row = index.and_then(|index| mixture.get(index));
            scalars.node(row.map_or(&Scalar::Zero, |row| &row[0]))
        };
        let toeplitz = Matrix::from_fn(degree, degree, |i, j| term((above + i).checked_sub(j + 1)));
        let next = Vec::from_iter((above..above + degree).map(|index| term(Some(index))));
        let fractions =
            scalars.builder.tape(&pade_denominator(&scalars.builder, &toeplitz, &next)?);

        // The transformer records on a builder of its own, which nobody watches.
        let gates = (fractions.gates().len() * (degree + 1).pow(2) / 2).min(check::MAX_GATES);
        if !scalars.has_room(gates as f64 * check::BYTES_PER_GATE) {
            return Err(TransformError::Undefined);
        }
        let polynomials = without_division(&fractions, degree, &scalars.characteristic())?;
        let terms = polynomials.eval(scalars, &scalars.inputs())?;
        Ok([scalars.one()].into_iter().chain(terms).map(|c| vec![c]).collect())
    }
}
