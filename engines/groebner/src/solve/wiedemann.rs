//! The points of a quotient that one element `t` generates, from the sequences `λ(x t^k)` of a
//! random linear map `λ`. See Faugère and Mou, *Sparse FGLM algorithms*, and Hyun, Neiger, Rahkooy
//! and Schost, *Block-Krylov techniques in the job of sparse-FGLM algorithms*.

use rayon::prelude::*;
use slp_arith::{Field, Massey, Poly, Polynomials, Recurrence};
use slp_run::{Limit, Result};
use slp_system::Fibre;

use super::Points;
use crate::f4::Multiple;
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Table};
use crate::quotient::{Image, Operator, Quotient};

/// A recurrence that has held for this many spare terms is taken to be final.
const SPARE_TERMS: usize = 24;
/// Random vectors join 1 and the variables to make a block of this size.
const BLOCK: usize = 26;
/// But there are at least this many of them.
const LEAST_PROBES: usize = 8;
/// So many terms are continued between two reports.
const RUN: usize = 512;

/// The sequence of 1, to twice the dimension, then that of each variable, to the dimension.
type Sequences<F> = Vec<Poly<F>>;

impl<F: Field + Scalars> Job<'_, F> {
    /// The normal form of each variable, as a vector.
    pub(super) fn coordinates(&self, quotient: &mut Quotient<F::Elem>) -> Result<Vec<Poly<F>>> {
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
    ) -> Result<Option<Points<F>>> {
        let (field, ring, dimension) = (self.field, Polynomials(self.field), quotient.dimension());
        let operator = quotient.operator(self, t)?;
        let vectors = [vec![vec![field.one()]], self.coordinates(quotient)?].concat();
        let length = |image: &Image<_>| if let Image::Dense(row) = image { row.len() } else { 0 };
        let products = operator.0.iter().map(length).sum::<usize>() + 32 * dimension;
        let step_work = products * field.product_work(&field.one())? / 16;
        let work = (2 * dimension * step_work) as u64;
        if work / 3 > self.effort.budget {
            return Err(Limit::Work.into());
        }
        self.effort.budget = self.effort.budget.saturating_add(4 * work);

        let is_large =
            F::LANES > 1 && products > 4 * (vectors.len() + LEAST_PROBES).max(BLOCK) * dimension;
        let by_blocks = if is_large { self.by_blocks(&operator, &vectors)? } else { None };
        let sequences = match by_blocks {
            Some(sequences) => sequences,
            None => self.term_by_term(&operator, &vectors, step_work)?,
        };
        let minimal = Massey::of(field, &sequences[0]);
        if minimal.len() <= dimension {
            return Ok(None);
        }
        // At infinity, numerator / m = Σ λ(x t^k) / T^(k+1).
        let reversed = Vec::from_iter(minimal.iter().rev().cloned());
        let numerator = |terms: &Poly<F>| {
            ring.product_low(terms, &reversed, dimension).into_iter().rev().collect()
        };
        let numerators: Vec<Poly<F>> = sequences.iter().map(numerator).collect();
        let part = |(q, multiplicity)| {
            Some((Fibre::from_fractions(field, q, &numerators[1..], &numerators[0])?, multiplicity))
        };
        Ok(ring.parts_by_multiplicity(&minimal).into_iter().map(part).collect())
    }

    pub(super) fn random_vector(&mut self, length: usize) -> Poly<F> {
        (0..length).map(|_| self.field.sample(&mut self.context.rng)).collect()
    }

    /// Stops early if the recurrence is too short.
    fn term_by_term(
        &mut self,
        t: &Operator<F::Elem>,
        vectors: &[Poly<F>],
        step_work: usize,
    ) -> Result<Sequences<F>> {
        let (field, dimension) = (self.field, t.0.len());
        // After `k` steps this is the linear map `f -> λ(f t^k)`.
        let mut map = self.random_vector(dimension);
        let (mut sequences, mut recurrence) = (vec![Vec::new(); vectors.len()], Massey::new(field));
        for step in 0..2 * dimension {
            self.spend(step_work)?;
            recurrence.push(map[0].clone());
            if step > 2 * recurrence.polynomial().len() + SPARE_TERMS {
                break;
            }
            let wanted = if step < dimension { vectors.len() } else { 1 };
            for (sequence, vector) in sequences.iter_mut().zip(&vectors[..wanted]) {
                sequence.push(field.dot_rows(vector, &map));
            }
            let value = |image: &Image<_>| match image {
                Image::Monomial(position) => map[*position].clone(),
                Image::Dense(row) => field.dot_rows(row, &map),
            };
            map = t.0.iter().map(value).collect();
        }
        Ok(sequences)
    }

    /// With one map in each lane and more vectors, far fewer terms show a recurrence of vectors,
    /// which then gives the others. It is the true one if it has as many poles as there can be.
    fn by_blocks(
        &mut self,
        t: &Operator<F::Elem>,
        vectors: &[Poly<F>],
    ) -> Result<Option<Sequences<F>>> {
        let (field, dimension) = (self.field, t.0.len());
        let probes = BLOCK.saturating_sub(vectors.len()).max(LEAST_PROBES);
        let block =
            [vectors, &Vec::from_iter((0..probes).map(|_| self.random_vector(dimension)))].concat();
        let (size, lanes) = (block.len(), field.product_lanes());
        let [mut maps, mut next] = [0; 2].map(|_| Table::zeros(field, dimension));
        maps.clone_from_slice(&self.random_vector(dimension * F::LANES));
        let mut series = vec![vec![Vec::new(); lanes]; size];
        // Most variables serve as well as random vectors, but that is not certain.
        for useful in [size - 2, probes] {
            let order = dimension / useful + dimension / lanes + 6;
            self.reserve((size + lanes).pow(2) * order * 100 + 32 * size * dimension)?;
            while series[0][0].len() < order {
                let values = self.step(t, &block, &maps, &mut next)?;
                series
                    .iter_mut()
                    .flatten()
                    .zip(values.chunks(F::LANES).flat_map(|row| &row[..lanes]))
                    .for_each(|(terms, value)| terms.push(value.clone()));
                std::mem::swap(&mut maps, &mut next);
            }
            let Some(recurrence) = Recurrence::find(field, series.clone(), order) else { continue };
            if recurrence.poles() != dimension {
                break;
            }
            let terms = series[0][0].len();
            let mut column =
                Vec::from_iter((0..terms * size).map(|at| series[at % size][0][at / size].clone()));
            while column.len() < 2 * dimension * size {
                self.spend(RUN * size * dimension / 8)?;
                let count = (column.len() / size + RUN).min(2 * dimension);
                recurrence.extend(&mut column, count);
            }
            let sequence = |k: usize| column[k..].iter().step_by(size).cloned().collect();
            return Ok(Some((0..vectors.len()).map(sequence).collect()));
        }
        Ok(None)
    }

    /// The values of the maps on the block. `next` becomes the maps composed with `t`.
    fn step(
        &self,
        t: &Operator<F::Elem>,
        block: &[Poly<F>],
        maps: &[F::Elem],
        next: &mut [F::Elem],
    ) -> Result<Poly<F>> {
        let mut values = vec![self.field.zero(); block.len() * F::LANES];
        let mut products =
            Vec::from_iter(block.iter().map(Vec::as_slice).zip(values.chunks_mut(F::LANES)));
        for (image, sum) in t.0.iter().zip(next.chunks_mut(F::LANES)) {
            match image {
                Image::Monomial(position) => {
                    sum.clone_from_slice(&maps[position * F::LANES..][..F::LANES])
                }
                Image::Dense(row) => {
                    sum.fill(self.field.zero());
                    products.push((row, sum));
                }
            }
        }
        let share = products.len().div_ceil(rayon::current_num_threads());
        products
            .par_chunks_mut(share)
            .try_for_each(|products| self.spend(self.field.add_products(products, maps)?))?;
        Ok(values)
    }
}
