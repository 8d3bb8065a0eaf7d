//! The echelon form of what the reducers leave of a matrix.

use slp_run::Result;

use rayon::prelude::*;

use super::matrix::{Matrix, Recipe, Remainders};
use crate::family::Sparse;
use crate::job::Job;
use crate::linear::{Scalars, Sweep, Table};
use crate::monomials::ONE;

/// Monic rows over the free columns, with distinct leading columns.
struct Echelon<E> {
    rows: Vec<(usize, Vec<E>)>,
    sweep: Sweep<E>,
    /// If rows are traced, the origin of the first.
    first_origin: Option<usize>,
    recipes: Vec<Recipe<E>>,
}

/// New polynomials, with their recipes if they are traced.
type Found<E> = (Vec<Sparse<E>>, Vec<Recipe<E>>);

/// A basis of the remainders. Traced rows are numbered from `first_origin` and left unreduced.
pub(super) fn eliminate<S: Scalars>(
    job: &mut Job<S>,
    matrix: &Matrix<S::Elem>,
    first_origin: Option<usize>,
) -> Result<Found<S::Elem>> {
    let (field, threads) = (job.field, rayon::current_num_threads());
    let sweep = Sweep::new(matrix.free.iter().map(|_| 0));
    let mut echelon = Echelon { rows: Vec::new(), sweep, first_origin, recipes: Vec::new() };
    let witnesses = field.witnesses().filter(|_| matrix.weights > 0);
    let (mut done, mut is_complete) = (0, matrix.free.is_empty());
    while !is_complete {
        let batches: Result<Vec<_>> = if witnesses.is_some() {
            job.has_gambled = true;
            let mut draw = |_| {
                Vec::from_iter(
                    (0..matrix.weights * S::LANES).map(|_| field.weight(&mut job.context.rng)),
                )
            };
            let weights = Vec::from_iter((0..threads.min(done + 1)).map(&mut draw));
            weights.into_par_iter().map(|weights| matrix.mixtures(job, &weights)).collect()
        } else {
            let batches = (done..matrix.batches::<S>().min(done + threads)).into_par_iter();
            batches.map(|batch| matrix.remainders(job, batch, first_origin.is_some())).collect()
        };
        for batch in batches? {
            let vanished = S::LANES - echelon.absorb(job, batch)?;
            done += 1;
            is_complete |=
                witnesses.map_or(done == matrix.batches::<S>(), |enough| vanished >= enough);
        }
        is_complete |= echelon.rows.len() == matrix.free.len();
        job.reserve(4 * echelon.rows.len() * matrix.free.len() * field.element_bytes())?;
    }
    if first_origin.is_none() {
        echelon.substitute_back(job)?;
    }
    let polynomials = echelon.rows.iter().map(|(_, row)| matrix.polynomial(field, row.iter()));
    Ok((polynomials.collect(), echelon.recipes))
}

impl<E: Clone + Send + Sync> Echelon<E> {
    /// Takes in a batch, and tells by how much the rank grew.
    fn absorb<S: Scalars<Elem = E>>(
        &mut self,
        job: &Job<S>,
        Remainders { mut lanes, recipes }: Remainders<E>,
    ) -> Result<usize> {
        let (field, known) = (job.field, self.rows.len());
        self.sweep.run(job, &mut lanes, 0)?;
        let mut recipes = recipes.into_iter();
        for lane in 0..S::LANES {
            let mut row = Vec::from_iter(lanes.iter().skip(lane).step_by(S::LANES).cloned());
            let (mut recipe, mut work) = (recipes.next(), 2 * row.len());
            for (index, (lead, pivot)) in self.rows.iter().enumerate() {
                if field.is_zero(&row[*lead]) {
                    continue;
                }
                let factor = field.neg(&row[*lead]);
                // The sweep has already taken away the rows of earlier batches.
                if index >= known {
                    work += field.add_multiple(&mut row[*lead..], &pivot[*lead..], &factor)?;
                } else {
                    row[*lead] = field.zero();
                }
                if let (Some(recipe), Some(first)) = (&mut recipe, self.first_origin) {
                    recipe.push((first + index, ONE, factor));
                }
            }
            if let Some((lead, unit)) =
                row.iter().enumerate().find_map(|(k, c)| Some((k, field.inverse(c)?)))
            {
                let mut monic = vec![field.zero(); row.len()];
                work += field.add_multiple(&mut monic, &row, &unit)?;
                recipe.iter_mut().flatten().for_each(|term| term.2 = field.mul(&term.2, &unit));
                self.recipes.extend(recipe);
                self.rows.push((lead, monic));
            }
            job.spend(work)?;
        }
        for column in 0..lanes.len() / S::LANES {
            for (lead, row) in &self.rows[known..] {
                if column > *lead && !field.is_zero(&row[column]) {
                    self.sweep.connect(*lead, column, field.neg(&row[column]));
                }
            }
        }
        Ok(self.rows.len() - known)
    }

    /// Clears each leading column in the other rows.
    fn substitute_back<S: Scalars<Elem = E>>(&mut self, job: &Job<S>) -> Result<()> {
        let (field, leads) = (job.field, Vec::from_iter(self.rows.iter().map(|row| row.0)));
        self.rows.par_chunks_mut(S::LANES).try_for_each(|rows| {
            let mut table = Table::zeros(field, rows[0].1.len());
            for (lane, (lead, row)) in rows.iter().enumerate() {
                (lead + 1..row.len()).for_each(|k| table[k * S::LANES + lane] = row[k].clone());
            }
            self.sweep.run(job, &mut table, 0)?;
            for (lane, (lead, row)) in rows.iter_mut().enumerate() {
                (*lead + 1..row.len()).for_each(|k| row[k] = table[k * S::LANES + lane].clone());
                leads.iter().filter(|other| *other != lead).for_each(|&k| row[k] = field.zero());
            }
            Ok(())
        })
    }
}
