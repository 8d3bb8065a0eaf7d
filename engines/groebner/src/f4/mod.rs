//! Faugère, *A new efficient algorithm for computing Gröbner bases (F4)*.

mod columns;
mod completion;
mod echelon;
mod matrix;
mod padding;
mod pairs;
mod trace;

pub(crate) use padding::MOST_PADDING;
pub(crate) use trace::{Recall, Trace};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_run::Result;

use crate::divisors::Divisors;
use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomial, Monomials};
use columns::{Contents, Multiple, matrix};
use completion::Completion;
use trace::Step;

/// A sum of terms `factor * shift * polynomial`, each as `(origin, shift, factor)`.
pub(crate) type Recipe<E> = Vec<(usize, Monomial, E)>;

fn entries<'a, E>(polynomials: &[&'a Sparse<E>]) -> Vec<&'a [E]> {
    polynomials.iter().map(|polynomial| &polynomial.coefficients[..]).collect()
}

impl<S: Scalars> Job<'_, S> {
    /// The reduced basis of the ideal of a family, by rising leading monomial.
    pub fn basis(&mut self, generators: Family<S::Elem>) -> Result<Family<S::Elem>> {
        if let Recall::Replaying([trace, rest @ ..]) = self.recall {
            self.recall = Recall::Replaying(rest);
            let rng = &mut ChaCha8Rng::from_rng(&mut self.context.rng);
            return self.scope(|| trace.replay(self, generators, rng));
        }
        let given = self.is_learning().then(|| generators.clone());
        let empty = Family { table: generators.table, members: Vec::new() };
        let (basis, steps) = self.completed(empty, generators.members)?;
        if let Some(generators) = given {
            let trace = Trace::new(self, generators, steps, basis.clone())?;
            if let Recall::Learning(traces) = &mut self.recall {
                traces.push(trace);
            }
        }
        Ok(basis)
    }

    /// The same for a reduced basis and more generators, which share its table.
    pub fn extended(
        &mut self,
        basis: Family<S::Elem>,
        generators: Vec<Sparse<S::Elem>>,
    ) -> Result<Family<S::Elem>> {
        Ok(self.completed(basis, generators)?.0)
    }

    fn completed(
        &mut self,
        basis: Family<S::Elem>,
        generators: Vec<Sparse<S::Elem>>,
    ) -> Result<(Family<S::Elem>, Vec<Step>)> {
        let before = self.held();
        let mut completion = Completion::new(basis, generators, false);
        completion.run(self)?;
        let Completion { table, mut polynomials, pairs, mut steps, .. } = completion;
        let active = Vec::from_iter(pairs.active());
        for (origin, polynomial) in polynomials.iter_mut().enumerate() {
            if !active.contains(&origin) {
                *polynomial = Sparse::from_iter([]);
            }
        }
        let basis = self.interreduced(table, polynomials, active, &mut steps)?;
        self.release_to(before);
        Ok((basis, steps))
    }

    /// The reduced basis, from any monic basis.
    pub fn reduced(&self, mut basis: Family<S::Elem>) -> Result<Family<S::Elem>> {
        basis.sort_by_leads();
        let Family { table, members } = basis;
        let leads = Vec::from_iter(members.iter().map(Sparse::lead));
        let divisors = Divisors::new(&table, &leads);
        let minimal =
            (0..leads.len()).filter(|&k| divisors.first(table.words(leads[k])) == Some(k));
        let minimal = minimal.collect();
        self.interreduced(table, members, minimal, &mut Vec::new())
    }

    /// The reduced basis, from the origins of a minimal one.
    fn interreduced(
        &self,
        mut table: Monomials,
        polynomials: Vec<Sparse<S::Elem>>,
        mut divisors: Vec<usize>,
        steps: &mut Vec<Step>,
    ) -> Result<Family<S::Elem>> {
        divisors.sort_by(|&a, &b| table.compare(polynomials[a].lead(), polynomials[b].lead()));
        let leads = Vec::from_iter(divisors.iter().map(|&origin| polynomials[origin].lead()));
        let rows = divisors.iter().copied().map(Multiple::whole).collect();
        let contents = Contents { rows, is_headless: true, divisors, ..Contents::default() };
        let all = Vec::from_iter(&polynomials);
        let (matrix, mut columns) = matrix(self, &table, &all, &contents)?;
        let tails = matrix.remainders(self, &entries(&all))?;
        drop(polynomials);
        if self.is_learning() {
            steps.push(Step::new(matrix, &tails));
        }
        let mut members = Vec::new();
        for (lead, mut tail) in leads.into_iter().zip(tails) {
            columns.name(&mut table, &mut tail.monomials)?;
            members.push(tail.under(lead, self.field.one()));
        }
        Family { table, members }.compacted()
    }

    /// The remainders, by a monic basis, of the multiples of polynomials that share its table:
    /// those of the first by each shift, then those of the second.
    pub fn normal_forms(
        &self,
        basis: &mut Family<S::Elem>,
        polynomials: &[Sparse<S::Elem>],
        shifts: &[Monomial],
    ) -> Result<Vec<Sparse<S::Elem>>> {
        let all = Vec::from_iter(basis.members.iter().chain(polynomials));
        let multiples = |origin| shifts.iter().map(move |&shift| Multiple { origin, shift });
        let rows = (basis.members.len()..all.len()).flat_map(multiples).collect();
        let divisors = (0..basis.members.len()).collect();
        let contents = Contents { rows, divisors, ..Contents::default() };
        let (matrix, mut columns) = matrix(self, &basis.table, &all, &contents)?;
        let mut forms = matrix.remainders(self, &entries(&all))?;
        for form in &mut forms {
            columns.name(&mut basis.table, &mut form.monomials)?;
        }
        Ok(forms)
    }

    /// How `target` comes from the generators, if it lies in their ideal. The generators are the
    /// first origins, each recipe defines the next, and the last recipe gives the target.
    #[allow(clippy::type_complexity)]
    pub fn derivation(
        &mut self,
        generators: Family<S::Elem>,
        target: &Sparse<S::Elem>,
    ) -> Result<Option<(Monomials, Vec<Recipe<S::Elem>>)>> {
        let empty = Family { table: generators.table, members: Vec::new() };
        let mut completion = Completion::new(empty, generators.members, true);
        completion.run(self)?;
        let all = Vec::from_iter(completion.polynomials.iter().chain([target]));
        let rows = vec![Multiple::whole(all.len() - 1)];
        let divisors = completion.pairs.active().collect();
        let contents = Contents { rows, divisors, ..Contents::default() };
        let (matrix, columns) = matrix(self, &completion.table, &all, &contents)?;

        let mut sums = matrix.loaded(self, &entries(&all), 0..1);
        sums.log = Some(Vec::new());
        matrix.reduce(&entries(&all), &mut sums)?;
        let taken = sums.log.take().into_iter().flatten();
        if !sums.finish(&matrix.free, 1)?.0.is_empty() {
            return Ok(None);
        }
        let term = |((lead, origin), c): (_, Vec<S::Elem>)| (origin as usize, lead, c[0].clone());
        let mut last = taken.map(term).collect();
        completion.name_shifts(&mut last, &columns)?;
        let mut recipes = completion.recipes.unwrap_or_default();
        recipes.push(last);
        Ok(Some((completion.table, recipes)))
    }
}
