//! The points of a quotient that one element generates, from a single recurrent sequence, as in
//! Faugère and Mou, *Sparse FGLM algorithms*.

use rayon::prelude::*;
use slp_arith::{Field, Massey, Poly, Polynomials};
use slp_noether::Fibre;

use super::Points;
use crate::Error;
use crate::effort::Context;
use crate::f4::Multiple;
use crate::family::Sparse;
use crate::linear::Scalars;
use crate::quotient::{Image, Quotient};

/// A recurrence that has held for this many spare terms is taken to be final.
const SPARE_TERMS: usize = 24;
/// The least work that is worth handing to another thread.
const GRAIN: usize = 30_000;

impl<F: Field + Scalars> Context<'_, F> {
    /// The normal form of each variable, as a vector.
    pub(super) fn coordinates(
        &self,
        quotient: &mut Quotient<F::Elem>,
    ) -> Result<Vec<Poly<F>>, Error> {
        let variables =
            (0..quotient.basis.table.variables).map(|k| quotient.variable(self.field, k));
        let variables = Vec::from_iter(variables);
        let forms = self.normal_forms(&mut quotient.basis, Multiple::each(&variables, 0))?;
        Ok(forms.iter().map(|form| quotient.vector(self.field, form)).collect())
    }

    /// A recurrence as long as the dimension proves that the quotient is `k[T]/(m)`, with `t` as
    /// `T`. With any shorter one there is no result.
    pub(super) fn by_wiedemann(
        &mut self,
        quotient: &mut Quotient<F::Elem>,
        t: &Sparse<F::Elem>,
    ) -> Result<Option<Points<F>>, Error> {
        let (field, ring, dimension) = (self.field, Polynomials(self.field), quotient.dimension());
        let (operator, coordinates) = (quotient.operator(self, t)?, self.coordinates(quotient)?);
        let length = |image: &Image<_>| if let Image::Dense(row) = image { row.len() } else { 0 };
        let products = operator.0.iter().map(length).sum::<usize>() + 32 * dimension;
        let step_work = products * field.product_work(&field.one())? / 16;
        let work = (2 * dimension * step_work) as u64;
        if work / 3 > self.settings.budget {
            return Err(Error::Budget);
        }
        self.settings.budget = self.settings.budget.saturating_add(work);

        // After `k` steps this is the linear map `f -> λ(f t^k)`, for a random `λ`.
        let mut map = Vec::from_iter((0..dimension).map(|_| field.sample(&mut self.rng)));
        let mut sequences = vec![Vec::new(); coordinates.len() + 1];
        let mut recurrence = Massey::new(field);
        for step in 0..2 * dimension {
            self.spend(step_work)?;
            recurrence.push(map[0].clone());
            if step > 2 * recurrence.polynomial().len() + SPARE_TERMS {
                return Ok(None);
            }
            if step < dimension {
                let values =
                    coordinates.iter().map(|x| field.dot_rows(x, &map)).chain([map[0].clone()]);
                sequences.iter_mut().zip(values).for_each(|(sequence, value)| sequence.push(value));
            }
            let value = |image: &Image<_>| match image {
                Image::Monomial(position) => map[*position].clone(),
                Image::Dense(row) => field.dot_rows(row, &map),
            };
            let chunk = dimension * GRAIN / step_work.max(1) + 1;
            map = operator.0.par_iter().with_min_len(chunk).map(value).collect();
        }
        let minimal = recurrence.polynomial();
        if minimal.len() <= dimension {
            return Ok(None);
        }
        // At infinity, numerator / m = Σ λ(x t^k) / T^(k+1).
        let reversed = Vec::from_iter(minimal.iter().rev().cloned());
        let numerator = |terms: &Poly<F>| {
            ring.product_low(terms, &reversed, dimension).into_iter().rev().collect()
        };
        let numerators: Vec<Poly<F>> = sequences.iter().map(numerator).collect();
        let (numerators, denominator) =
            (&numerators[..coordinates.len()], &numerators[coordinates.len()]);
        let part = |(q, multiplicity)| {
            Some((Fibre::from_fractions(field, q, numerators, denominator)?, multiplicity))
        };
        Ok(ring.parts_by_multiplicity(minimal).into_iter().map(part).collect())
    }
}
