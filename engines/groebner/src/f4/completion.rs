//! The main loop: one matrix for all the pairs of the lowest degree.

use slp_run::Result;

use super::Recipe;
use super::columns::{Columns, Contents, Multiple, matrix};
use super::echelon::Echelon;
use super::matrix::Matrix;
use super::padding::pad;
use super::pairs::{Pair, Pairs};
use super::trace::Step;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomials, ONE};

/// Up to this many rows are reduced one by one, which keeps the result proved.
const FEW_ROWS: usize = 64;

/// A basis on its way to completion.
pub(super) struct Completion<E> {
    pub table: Monomials,
    /// By their origins: the generators, which never serve as reducers, and then the elements,
    /// whose tails may be padded with zeros.
    pub polynomials: Vec<Sparse<E>>,
    /// The generators that are yet to enter.
    waiting: Vec<usize>,
    pub pairs: Pairs,
    /// One for each element, if they are traced.
    pub recipes: Option<Vec<Recipe<E>>>,
    /// The useful part of each matrix, if the job is learning.
    pub steps: Vec<Step>,
}

impl<E: Clone + Send + Sync> Completion<E> {
    pub fn new(basis: Family<E>, mut polynomials: Vec<Sparse<E>>, is_traced: bool) -> Self {
        let waiting = (0..polynomials.len()).filter(|&k| !polynomials[k].is_zero()).collect();
        let mut pairs = Pairs::default();
        for member in basis.members {
            pairs.adopt(&basis.table, polynomials.len(), member.lead());
            polynomials.push(member);
        }
        let recipes = is_traced.then(Vec::new);
        Self { table: basis.table, polynomials, waiting, pairs, recipes, steps: Vec::new() }
    }

    pub fn run<S: Scalars<Elem = E>>(&mut self, job: &mut Job<S>) -> Result<()> {
        while let Some(contents) = self.next_matrix()? {
            let first = self.polynomials.len();
            let (Echelon { rows, recipes, .. }, mut columns) = self.eliminate(job, &contents)?;
            for mut row in rows {
                columns.name(&mut self.table, &mut row.monomials)?;
                self.polynomials.push(row);
            }
            for mut recipe in recipes {
                job.hold(recipe.len() * (16 + job.field.element_bytes()))?;
                self.name_shifts(&mut recipe, &columns)?;
                self.recipes.get_or_insert_default().push(recipe);
            }
            job.reserve(self.table.bytes() + self.pairs.bytes())?;

            // From the largest down, so that no leading monomial comes after one that divides it.
            let leads = (first..self.polynomials.len()).map(|k| (k, self.polynomials[k].lead()));
            let mut leads = Vec::from_iter(leads);
            leads.sort_by(|a, b| self.table.compare(b.1, a.1));
            for (origin, lead) in leads {
                job.spend(self.pairs.insert(&mut self.table, origin, lead)?)?;
            }
        }
        Ok(())
    }

    /// Replaces the leading column of each term by its shift.
    pub fn name_shifts(&mut self, recipe: &mut Recipe<E>, columns: &Columns) -> Result<()> {
        for (origin, shift, _) in recipe {
            *shift =
                self.table.quotient(columns.words(*shift), self.polynomials[*origin].lead())?;
        }
        Ok(())
    }

    fn next_matrix(&mut self) -> Result<Option<Contents>> {
        let Self { table, polynomials, waiting, pairs, .. } = self;
        let divisors = Vec::from_iter(pairs.active());
        let is_unit = divisors.iter().any(|&k| polynomials[k].lead() == ONE);
        let leads = waiting.iter().map(|&k| polynomials[k].lead());
        let lcms = leads.chain(pairs.pending.iter().map(|pair| pair.lcm));
        let Some(degree) = lcms.map(|m| table.degree(m)).min().filter(|_| !is_unit) else {
            return Ok(None);
        };

        let due = waiting.extract_if(.., |k| table.degree(polynomials[*k].lead()) == degree);
        let rows = due.map(Multiple::whole).collect();
        let due = pairs.pending.extract_if(.., |pair| table.degree(pair.lcm) == degree).collect();
        self.with_pairs(Contents { rows, divisors, ..Contents::default() }, due).map(Some)
    }

    /// The matrix whose rows all reduce to zero just if a minimal basis is a Gröbner basis of an
    /// ideal that holds the generators: that of the generators and of all critical pairs.
    pub fn criterion<S: Scalars<Elem = E>>(
        job: &Job<S>,
        basis: Family<E>,
        generators: Vec<Sparse<E>>,
    ) -> Result<Matrix> {
        let mut all = Self::new(basis, generators, false);
        let divisors = Vec::from_iter(std::mem::take(&mut all.pairs).active());
        for &origin in &divisors {
            job.spend(all.pairs.insert(&mut all.table, origin, all.polynomials[origin].lead())?)?;
        }
        let rows = all.waiting.iter().copied().map(Multiple::whole).collect();
        let pairs = std::mem::take(&mut all.pairs.pending);
        let contents = all.with_pairs(Contents { rows, divisors, ..Contents::default() }, pairs)?;
        let (mut matrix, _) =
            matrix(job, &all.table, &Vec::from_iter(&all.polynomials), &contents)?;
        matrix.rows.sort_by_key(|row| row.tail);
        Ok(matrix)
    }

    /// Of the halves that share a leading monomial, one is the pivot and the others are rows.
    fn with_pairs(&mut self, mut contents: Contents, pairs: Vec<Pair>) -> Result<Contents> {
        let Self { table, polynomials, .. } = self;
        let mut halves = Vec::from_iter(pairs.iter().flat_map(Pair::halves));
        halves.sort_unstable();
        halves.dedup();
        for halves in halves.chunk_by(|a, b| a.0 == b.0) {
            let lcm = table.words(halves[0].0).to_vec();
            for (position, &(_, origin)) in halves.iter().enumerate() {
                let shift = table.quotient(&lcm, polynomials[origin].lead())?;
                let list = if position == 0 { &mut contents.pivots } else { &mut contents.rows };
                list.push(Multiple { origin, shift });
            }
        }
        Ok(contents)
    }

    fn eliminate<S: Scalars<Elem = E>>(
        &mut self,
        job: &mut Job<S>,
        contents: &Contents,
    ) -> Result<(Echelon<E>, Columns)> {
        let polynomials = Vec::from_iter(&self.polynomials);
        let entries = super::entries(&polynomials);
        let (mut matrix, columns) = matrix(job, &self.table, &polynomials, contents)?;
        let needs_each_row = job.effort.prove || job.is_learning() || self.recipes.is_some();
        let mut echelon = match job.field.witnesses() {
            Some(witnesses) if matrix.rows.len() > FEW_ROWS && !needs_each_row => {
                matrix.rows.sort_by_key(|row| row.tail);
                Echelon::of_mixtures(job, &matrix, &entries, witnesses)?
            }
            _ => {
                let first_origin = self.recipes.is_some().then_some(polynomials.len());
                // The smallest rows need the fewest reducers, so they had best be the useful ones.
                // Certificates keep the order of the pairs, on which their text depends.
                if first_origin.is_none() {
                    matrix.rows.sort_by_key(|row| std::cmp::Reverse(row.lead));
                }
                Echelon::of_rows(job, &matrix, &entries, first_origin)?
            }
        };
        if job.field.has_cheap_products() {
            pad(job.field, &mut echelon.rows);
        }
        if job.is_learning() && !echelon.rows.is_empty() {
            let step = Step::new(matrix.restricted(&echelon.sources), &echelon.rows);
            job.hold(step.bytes())?;
            self.steps.push(step);
        }
        Ok((echelon, columns))
    }
}
