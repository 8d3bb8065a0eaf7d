//! Faugère, *A new efficient algorithm for computing Gröbner bases (F4)*.

mod echelon;
mod matrix;
mod pairs;

pub(crate) use matrix::{Multiple, Recipe};

use slp_run::Result;

use crate::family::{Family, Sparse};
use crate::job::Job;
use crate::linear::Scalars;
use crate::monomials::{Monomials, ONE};
use matrix::Matrix;
use pairs::Pairs;

/// A basis on its way to completion. The generators are its first elements, and are never active.
struct Completion<E> {
    table: Monomials,
    generators: Vec<Sparse<E>>,
    /// Their origins follow those of the generators.
    elements: Vec<Sparse<E>>,
    pairs: Pairs,
    /// One for each element, if they are traced.
    recipes: Option<Vec<Recipe<E>>>,
}

impl<E: Clone + Send + Sync> Completion<E> {
    fn new(basis: Family<E>, generators: Vec<Sparse<E>>, is_traced: bool) -> Self {
        let mut pairs = Pairs::default();
        basis.members.iter().for_each(|member| pairs.adopt(member.lead()));
        let recipes = is_traced.then(Vec::new);
        Self { table: basis.table, generators, elements: basis.members, pairs, recipes }
    }

    fn run<S: Scalars<Elem = E>>(&mut self, job: &mut Job<S>) -> Result<()> {
        let mut waiting =
            Vec::from_iter((0..self.generators.len()).filter(|&k| !self.generators[k].is_zero()));
        // The pairs know the elements in the order of their insertion.
        let mut inserted = Vec::from_iter(0..self.elements.len());
        let (offset, mut held) = (self.generators.len(), 0);
        loop {
            let Self { table, generators, elements, pairs, recipes } = self;
            let leads = waiting.iter().map(|&k| generators[k].lead());
            let degrees =
                leads.chain(pairs.pending.iter().map(|pair| pair.lcm)).map(|m| table.degree(m));
            let is_unit = pairs.active.iter().any(|&k| elements[inserted[k]].lead() == ONE);
            let Some(degree) = degrees.min().filter(|_| !is_unit) else {
                pairs.active.iter_mut().for_each(|k| *k = inserted[*k]);
                return Ok(());
            };

            let due = pairs.pending.extract_if(.., |pair| table.degree(pair.lcm) == degree);
            let mut halves =
                Vec::from_iter(due.flat_map(|pair| pair.elements.map(|k| (pair.lcm, inserted[k]))));
            halves.sort_unstable();
            halves.dedup();
            let due = waiting.extract_if(.., |k| table.degree(generators[*k].lead()) == degree);
            let whole = |origin| Multiple { origin, polynomial: &generators[origin], shift: ONE };
            let (mut rows, mut pivots) = (Vec::from_iter(due.map(whole)), Vec::new());
            for (position, &(lcm, index)) in halves.iter().enumerate() {
                let polynomial = &elements[index];
                let shift = table.quotient(lcm, polynomial.lead());
                let is_first = position == 0 || halves[position - 1].0 != lcm;
                let list = if is_first { &mut pivots } else { &mut rows };
                list.push(Multiple { origin: offset + index, polynomial, shift });
            }
            let is_mixed = rows.len() > 2 * S::LANES
                && job.field.witnesses().is_some()
                && !job.effort.prove
                && recipes.is_none();
            let divisors =
                pairs.active.iter().map(|&k| (offset + inserted[k], &elements[inserted[k]]));
            let matrix =
                Matrix::new(job, table, &Vec::from_iter(divisors), pivots, rows, is_mixed)?;
            let first_origin = recipes.is_some().then_some(offset + elements.len());
            let (found, their_recipes) = echelon::eliminate(job, &matrix, first_origin)?;

            held += found.iter().map(|new| new.monomials.len()).sum::<usize>();
            held += their_recipes.iter().map(Vec::len).sum::<usize>();
            job.reserve(4 * held * job.field.element_bytes() + 48 * pairs.pending.len())?;
            let mut newest = Vec::from_iter(elements.len()..elements.len() + found.len());
            elements.extend(found);
            if let Some(recipes) = recipes {
                recipes.extend(their_recipes);
            }
            // From the largest down, so that no leading monomial comes after one that divides it.
            newest.sort_by(|&a, &b| table.compare(elements[b].lead(), elements[a].lead()));
            for index in newest {
                job.spend(pairs.insert(table, elements[index].lead())?)?;
                inserted.push(index);
            }
        }
    }
}

impl<S: Scalars> Job<'_, S> {
    /// The reduced basis of the ideal of a family, by rising leading monomial.
    pub fn basis(&mut self, generators: Family<S::Elem>) -> Result<Family<S::Elem>> {
        self.extended(Family { table: generators.table, members: Vec::new() }, generators.members)
    }

    /// The same for a reduced basis and more generators, which share its table.
    pub fn extended(
        &mut self,
        basis: Family<S::Elem>,
        generators: Vec<Sparse<S::Elem>>,
    ) -> Result<Family<S::Elem>> {
        let mut completion = Completion::new(basis, generators, false);
        completion.run(self)?;
        let members =
            completion.pairs.active.iter().map(|&k| completion.elements[k].clone()).collect();
        self.reduced(Family { table: completion.table, members })
    }

    /// The reduced basis, from any monic basis.
    pub fn reduced(&self, mut basis: Family<S::Elem>) -> Result<Family<S::Elem>> {
        basis.sort_by_leads();
        for member in std::mem::take(&mut basis.members) {
            if !basis.members.iter().any(|kept| basis.table.divides(kept.lead(), member.lead())) {
                basis.members.push(member);
            }
        }
        let tails =
            Vec::from_iter(basis.members.iter().map(|member| member.terms().skip(1).collect()));
        let tails = self.normal_forms(&mut basis, Multiple::each(&tails, 0))?;
        for (member, tail) in basis.members.iter_mut().zip(tails) {
            *member = member.terms().take(1).chain(tail.terms()).collect();
        }
        // A fresh table drops the monomials of the matrices.
        basis.renamed(basis.table.variables, basis.table.order, &|_| ())
    }

    /// The remainders of rows that share the table of a monic basis.
    pub fn normal_forms(
        &self,
        basis: &mut Family<S::Elem>,
        rows: Vec<Multiple<S::Elem>>,
    ) -> Result<Vec<Sparse<S::Elem>>> {
        let divisors = Vec::from_iter(basis.members.iter().enumerate());
        Matrix::new(self, &mut basis.table, &divisors, Vec::new(), rows, false)?.normal_forms(self)
    }

    /// How `target` comes from the generators, if it lies in their ideal. The generators are the
    /// first origins, each recipe defines the next, and the last recipe gives the target.
    #[allow(clippy::type_complexity)]
    pub fn derivation(
        &mut self,
        generators: Family<S::Elem>,
        target: &Sparse<S::Elem>,
    ) -> Result<Option<(Monomials, Vec<Recipe<S::Elem>>)>> {
        let (field, offset) = (self.field, generators.members.len());
        let empty = Family { table: generators.table, members: Vec::new() };
        let mut completion = Completion::new(empty, generators.members, true);
        completion.run(self)?;
        let Completion { mut table, elements, pairs, recipes, .. } = completion;
        let divisors = Vec::from_iter(pairs.active.iter().map(|&k| (offset + k, &elements[k])));
        let rows = Multiple::each(std::slice::from_ref(target), 0);
        let matrix = Matrix::new(self, &mut table, &divisors, Vec::new(), rows, false)?;
        let rest = matrix.remainders(self, 0, true)?;
        if rest.lanes.iter().any(|c| !field.is_zero(c)) {
            return Ok(None);
        }
        let taken =
            rest.recipes[0][1..].iter().map(|(origin, shift, c)| (*origin, *shift, field.neg(c)));
        let mut recipes = recipes.unwrap_or_default();
        recipes.push(taken.collect());
        Ok(Some((table, recipes)))
    }
}
