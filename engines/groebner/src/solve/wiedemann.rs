//! The points of a quotient that one element `t` generates, from the sequences `λ(x t^k)` of a
//! random linear map `λ`. See Faugère and Mou, *Sparse FGLM algorithms*, and Hyun, Neiger, Rahkooy
//! and Schost, *Block-Krylov techniques in the context of sparse-FGLM algorithms*.
//!
//! Let the quotient have dimension `D`, and let `m` be the minimal polynomial of `t`. Then
//!
//! ```text
//! Σ λ(x t^k) / T^(k+1) = N[x](T) / m(T),     and     x = N[x](t) / N[1](t).
//! ```
//!
//! So `2D` terms of the sequence of 1 give `m`, and `D` terms of each variable's give its
//! coordinate. A *step* goes from the map `f -> λ(f t^k)` to the next, by one product with the
//! matrix of `t`. That is nearly all of the work, and there are two ways to spend it:
//!
//! ```text
//!               maps          vectors x          steps             the other terms
//! term by term  1             1, the variables   2D
//! by blocks     one per lane  and random ones    D/lanes + D/x's   from a matrix recurrence
//! ```

use rayon::prelude::*;
use slp_arith::{Field, Massey, Poly, Polynomials, Recurrence};
use slp_run::Result;
use slp_system::Fibre;

use super::Points;
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Table};
use crate::monomials::ONE;
use crate::quotient::{Image, Operator, Quotient};

/// A recurrence that has held for this many spare terms is taken to be final. A mistake only
/// makes the caller try another way.
const SPARE_TERMS: usize = 24;
/// Random vectors join 1 and the variables to make a block of this size. More vectors save steps,
/// and the recurrence costs the cube of their number; the balance was found by trial.
const BLOCK: usize = 26;
/// But there are at least this many random ones, since the variables may be dependent.
const LEAST_PROBES: usize = 8;
/// Terms beyond the least that could determine a matrix recurrence. They confirm it.
const SPARE_STEPS: usize = 6;
/// So many terms are continued between two reports.
const RUN: usize = 512;
/// A step's bookkeeping for each basis monomial, counted in products.
const ROW_PRODUCTS: usize = 32;
/// How much cheaper a product is in a long dense row than alone.
const DENSE_GAIN: usize = 16;

/// The sequence of 1, to twice the dimension, then that of each variable, to the dimension.
type Sequences<F> = Vec<Poly<F>>;

impl<F: Field + Scalars> Job<'_, F> {
    /// The normal form of each variable, as a vector.
    pub(super) fn coordinates(&self, quotient: &mut Quotient<F::Elem>) -> Result<Vec<Poly<F>>> {
        let variables =
            (0..quotient.basis.table.variables).map(|k| quotient.variable(self.field, k));
        let variables = Vec::from_iter(variables);
        let forms = self.normal_forms(&mut quotient.basis, &variables, &[ONE])?;
        Ok(forms.iter().map(|form| quotient.vector(self.field, form)).collect())
    }

    /// A recurrence as long as the dimension proves that the quotient is `k[T]/(m)`, with `t` as
    /// `T`. Any shorter one is returned instead. If `is_doubtful`, it is likely to be far shorter.
    pub(super) fn by_wiedemann(
        &mut self,
        quotient: &mut Quotient<F::Elem>,
        t: &Sparse<F::Elem>,
        is_doubtful: bool,
    ) -> Result<Result<Points<F>, Poly<F>>> {
        let field = self.field;
        let ring = Polynomials(field);
        let dimension = quotient.dimension();
        let operator = quotient.operator(self, t)?;
        let vectors = [vec![vec![field.one()]], self.coordinates(quotient)?].concat();
        let sequences = self.sequences(&operator, &vectors, is_doubtful)?;
        let minimal = Massey::of(field, &sequences[0]);
        if minimal.len() <= dimension {
            return Ok(Err(minimal));
        }
        let numerators =
            Vec::from_iter(sequences.iter().map(|terms| ring.trace_numerator(terms, &minimal)));
        let part = |(q, multiplicity)| {
            Some((Fibre::from_fractions(field, q, &numerators[1..], &numerators[0])?, multiplicity))
        };
        let points: Option<_> =
            ring.parts_by_multiplicity(&minimal).into_iter().map(part).collect();
        Ok(points.ok_or(minimal))
    }

    pub(super) fn random_vector(&mut self, length: usize) -> Poly<F> {
        self.field.samples(length, &mut self.context.rng)
    }

    /// By the cheaper of the two ways.
    fn sequences(
        &mut self,
        t: &Operator<F::Elem>,
        vectors: &[Poly<F>],
        is_doubtful: bool,
    ) -> Result<Sequences<F>> {
        let dimension = t.0.len();
        let length = |image: &Image<_>| if let Image::Dense(row) = image { row.len() } else { 0 };
        let products = t.0.iter().map(length).sum::<usize>() + ROW_PRODUCTS * dimension;
        let step_work = products * self.field.product_work(&self.field.one())? / DENSE_GAIN;

        // Blocks cannot stop early.
        if is_doubtful {
            let sequences = self.term_by_term(t, vectors, step_work, dimension / 2)?;
            if sequences[0].len() < dimension / 2 {
                return Ok(sequences);
            }
        }
        // Blocks pay when the matrix has several times as many entries as the block's vectors.
        let block_entries = (vectors.len() + LEAST_PROBES).max(BLOCK) * dimension;
        if F::LANES > 1
            && products > 4 * block_entries
            && let Some(sequences) = self.by_blocks(t, vectors)?
        {
            return Ok(sequences);
        }
        self.term_by_term(t, vectors, step_work, 2 * dimension)
    }

    /// Stops early if the recurrence is too short.
    fn term_by_term(
        &mut self,
        t: &Operator<F::Elem>,
        vectors: &[Poly<F>],
        step_work: usize,
        steps: usize,
    ) -> Result<Sequences<F>> {
        let field = self.field;
        let dimension = t.0.len();
        let mut map = self.random_vector(dimension);
        let mut sequences = vec![Vec::new(); vectors.len()];
        let mut recurrence = Massey::new(field);
        for step in 0..steps {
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

    /// `None` if no recurrence has as many poles as the dimension, which the true one must have.
    fn by_blocks(
        &mut self,
        t: &Operator<F::Elem>,
        vectors: &[Poly<F>],
    ) -> Result<Option<Sequences<F>>> {
        let field = self.field;
        let dimension = t.0.len();
        let lanes = field.product_lanes();
        let probes = BLOCK.saturating_sub(vectors.len()).max(LEAST_PROBES);
        let mut block = vectors.to_vec();
        block.extend((0..probes).map(|_| self.random_vector(dimension)));

        let mut maps = Table::zeros(field, dimension * F::LANES);
        let mut next = Table::zeros(field, dimension * F::LANES);
        maps.clone_from_slice(&self.random_vector(dimension * F::LANES));
        // `series[x][lane]` is the sequence of one vector under one map.
        let mut series = vec![vec![Vec::new(); lanes]; block.len()];
        // First hope that the variables serve as well as random vectors. Else count only those.
        for useful in [block.len() - 2, probes] {
            let steps = dimension / useful + dimension / lanes + SPARE_STEPS;
            // The recurrence's matrices with their transforms, and then the continued column.
            let matrices = (block.len() + lanes).pow(2) * steps * 100;
            self.reserve((matrices + 32 * block.len() * dimension) * field.element_bytes() / 8)?;
            while series[0][0].len() < steps {
                let values = self.step(t, &block, &maps, &mut next)?;
                for (sequences, values) in series.iter_mut().zip(values.chunks(F::LANES)) {
                    for (sequence, value) in sequences.iter_mut().zip(values) {
                        sequence.push(value.clone());
                    }
                }
                std::mem::swap(&mut maps, &mut next);
            }
            match Recurrence::find(field, series.clone(), steps) {
                Some(recurrence) if recurrence.poles() == dimension => {
                    return self.continued(&recurrence, &series, vectors.len()).map(Some);
                }
                Some(_) => break,
                None => {}
            }
        }
        Ok(None)
    }

    /// The sequences of the first so many vectors under the first map, to twice the dimension.
    fn continued(
        &self,
        recurrence: &Recurrence<F>,
        series: &[Vec<Poly<F>>],
        count: usize,
    ) -> Result<Sequences<F>> {
        let size = series.len();
        let dimension = recurrence.poles();
        // Term `k` of every vector's sequence, then term `k + 1` of each, and so on.
        let mut column = Vec::new();
        for k in 0..series[0][0].len() {
            column.extend(series.iter().map(|sequences| sequences[0][k].clone()));
        }
        while column.len() < 2 * dimension * size {
            self.spend(RUN * size * dimension / 8)?;
            let terms = (column.len() / size + RUN).min(2 * dimension);
            recurrence.extend(&mut column, terms);
        }
        Ok((0..count).map(|x| column[x..].iter().step_by(size).cloned().collect()).collect())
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
