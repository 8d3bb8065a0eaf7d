//! The part of a trace that the solutions need, as a program for [`crate::runtime`].

use std::collections::BTreeSet;

use slp_arith::{Echelon, Field, Polynomials, WordField};
use slp_run::Result;

use crate::matrix::{Matrix, Multiple, Polynomial};
use crate::model::Model;
use crate::monomial::Monomial;
use crate::runtime::padded;
use crate::trace::Trace;

#[derive(Clone, Debug, Default)]
pub struct Template {
    pub program: Vec<u32>,
    /// The rows, with the reducers, and the columns of each matrix.
    pub shapes: Vec<[usize; 2]>,
    /// How many coefficients are kept from one matrix to the next.
    pub store: usize,
    /// The most entries that a matrix has at run time.
    pub work: usize,
    /// About how many products a run takes.
    pub cost: usize,
}

/// A matrix, the leads of its echelon form, and those of its polynomials that are read later.
struct Stage {
    matrix: Matrix,
    pivots: Vec<Monomial>,
    results: Vec<usize>,
}

/// The last matrix of a template. Its rows are a linear form times each monomial of the staircase,
/// and then 1 and the unknowns.
pub struct Action<'a> {
    model: &'a Model,
    trace: &'a Trace,
    /// Those of the trace, and then the form and 1.
    known: Vec<Polynomial>,
    rows: Vec<Multiple>,
    staircase: &'a [Monomial],
}

impl<'a> Action<'a> {
    /// For a form in so many of the smallest unknowns, if it differs at all solutions.
    pub fn new(
        model: &'a Model,
        (trace, order, staircase): (&'a Trace, &[usize], &'a [Monomial]),
        length: usize,
    ) -> Result<Option<Self>> {
        let (form, one) = (trace.known.len(), trace.known.len() + 1);
        let mut known = trace.known.clone();
        for monomials in [(0..length).map(Monomial::variable).collect(), vec![Monomial::ONE]] {
            let values = model.weights[..monomials.len()].to_vec();
            known.push(Polynomial { monomials, values });
        }
        let unknowns = (0..model.unknowns).map(|k| Monomial::variable(k).reordered(order));
        let products = staircase.iter().map(|&shift| Multiple { origin: form, shift });
        let coordinates = [Monomial::ONE].into_iter().chain(unknowns);
        let rows =
            products.chain(coordinates.map(|shift| Multiple { origin: one, shift })).collect();
        let action = Self { model, trace, known, rows, staircase };
        let rows = action.matrix()?.remainders(&model.field, &action.known);
        Ok(separates(&model.field, &rows, staircase.len()).then_some(action))
    }

    fn matrix(&self) -> Result<Matrix> {
        let matrix = Matrix::new(&self.known, &self.trace.basis, self.rows.clone())?;
        Ok(Matrix { standard: self.staircase.to_vec(), ..matrix })
    }

    /// Spare rows would reduce to zero. They cost time, but give a choice of pivots.
    pub fn template(&self, has_spare_rows: bool) -> Result<Template> {
        let (known, mut needed) = (&self.known, BTreeSet::new());
        let origins = |matrix: &Matrix| {
            let reducers = matrix.reducers.iter().map(|(_, reducer)| reducer);
            Vec::from_iter(matrix.rows.iter().chain(reducers).map(|multiple| multiple.origin))
        };
        let last = Stage { matrix: self.matrix()?, pivots: Vec::new(), results: Vec::new() };
        needed.extend(origins(&last.matrix));
        let mut stages = vec![last];
        for step in self.trace.steps.iter().rev() {
            let results = Vec::from_iter(needed.range(step.made.clone()).copied());
            if results.is_empty() {
                continue;
            }
            let sources = results.iter().flat_map(|made| &step.sources[made - step.made.start]);
            let rows = match has_spare_rows {
                true => step.rows.clone(),
                false => BTreeSet::from_iter(sources).into_iter().copied().collect(),
            };
            let matrix = Matrix::new(known, &step.divisors, rows)?;
            let echelon = matrix.echelon(&self.model.field, known);
            let pivots = echelon.iter().map(|(polynomial, _)| polynomial.lead()).collect();
            needed.extend(origins(&matrix));
            stages.push(Stage { matrix, pivots, results });
        }
        // The form and 1 have the weights as coefficients, which are first in the store.
        let mut starts = vec![0; known.len()];
        let mut template = Template { store: self.model.weights.len(), ..Template::default() };
        for (start, equation) in starts.iter_mut().zip(&self.model.equations) {
            *start = template.store;
            template.store += equation.values.len();
        }
        stages.iter().rev().for_each(|stage| template.append(stage, known, &mut starts));
        Ok(template)
    }
}

impl Template {
    fn append(&mut self, stage: &Stage, known: &[Polynomial], starts: &mut [usize]) {
        let Stage { matrix, pivots, results } = stage;
        let free = matrix.standard.iter().filter(|monomial| !pivots.contains(monomial));
        let places = matrix.columns(&Vec::from_iter(pivots.iter().chain(free).copied()));
        let (rows, reducers, width) = (matrix.rows.len(), matrix.reducers.len(), places.len());
        let mut words = vec![rows, width, reducers, pivots.len(), results.len()];
        let mut list = |head: usize, multiple: Multiple, skipped: usize| {
            let monomials = multiple.monomials(known).skip(skipped);
            words.extend([head, monomials.len()]);
            words.extend(monomials.map(|monomial| places[&monomial]));
        };
        matrix.rows.iter().for_each(|&row| list(starts[row.origin], row, 0));
        matrix.reducers.iter().for_each(|&(_, row)| list(starts[row.origin] + 1, row, 1));
        for &origin in results {
            let row = places[&known[origin].lead()] - reducers;
            list(row, Multiple { origin, shift: Monomial::ONE }, 1);
            starts[origin] = self.store;
            self.store += known[origin].values.len();
        }
        let updates = matrix.reducer_terms(known) + pivots.len() * matrix.standard.len();
        self.cost += padded(rows) * (updates + width) + 4 * words.len();
        self.work = self.work.max(padded(rows) * width);
        self.shapes.push([rows + reducers, width]);
        self.program.extend(words.into_iter().map(|word| word as u32));
    }
}

/// Whether the minimal polynomial of the form has as many distinct roots as there are solutions.
fn separates(field: &WordField, rows: &[Vec<u64>], degree: usize) -> bool {
    let (mut powers, mut power) = (Echelon::with_relations(field), rows[degree].clone());
    loop {
        let mut next = vec![0; degree];
        for (row, factor) in rows.iter().zip(&power) {
            field.add_scaled(&mut next, [(row, factor)]);
        }
        if let Some(mut relation) = powers.relation(std::mem::replace(&mut power, next)) {
            relation.push(1);
            return relation.len() > degree && Polynomials(field).is_squarefree(&relation);
        }
    }
}
