//! Closed subsets that cover the variety, each in the affine subspace that it spans.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use slp_arith::{Field, Poly};
use slp_core::sparse::{Exponents, Monomial, Sparse};
use slp_core::{Builder, Ring};
use slp_run::{Context, Error, Limit, Result};
use slp_system::{Block, Problem};

use super::branches::{Leaf, Origin, leaves};
use crate::staircase::{Layout, Relation};
use crate::systems::{self, recorded, solve, system_at};

/// A basis serves as a piece's system if it has at most so many terms for each gate of the
/// equations that it came from. A longer one slows every later step.
const BASIS_GROWTH: usize = 2;
/// With at most so many terms it serves in any case.
const FEW_TERMS: usize = 100;

pub(super) struct Piece {
    /// Its reduced basis modulo the prime. A piece that stands alone needs none.
    pub basis: Vec<Sparse>,
    pub subspace: Subspace,
    /// The system in the free variables of the subspace.
    pub problem: Problem,
    /// The degree in each dimension.
    pub degrees: Vec<usize>,
    /// The isolated points, in the free variables.
    pub points: Vec<Block>,
}

impl Piece {
    /// The components with these degrees in each dimension, of the system as it is.
    pub fn whole(problem: &Problem, degrees: &[usize]) -> Self {
        Self {
            basis: Vec::new(),
            subspace: Subspace::new(&[], problem.tape.input_count()),
            problem: problem.clone(),
            degrees: degrees.to_vec(),
            points: Vec::new(),
        }
    }

    /// The leaves of a search by factors that are not empty, by falling dimension.
    pub fn cover<F: Field>(
        field: &F,
        problem: &Problem,
        context: &mut Context,
    ) -> Result<Vec<Self>> {
        let mut pieces = Vec::new();
        for leaf in leaves(&systems::equations(problem), field.characteristic(), context)? {
            pieces.push(Self::of_leaf(field, problem, leaf, context)?);
        }
        pieces.retain(|piece| !piece.degrees.is_empty());
        pieces.sort_by_key(|piece| Reverse(piece.degrees.len()));
        Ok(pieces)
    }

    fn of_leaf<F: Field>(
        field: &F,
        whole: &Problem,
        Leaf { basis, origin: Origin { start, factors } }: Leaf,
        context: &mut Context,
    ) -> Result<Self> {
        let (linear, others) = basis.split_at(basis.partition_point(|f| f.degree() == 1));
        let subspace = Subspace::new(linear, whole.tape.input_count());
        let free = subspace.free.len();
        let builder = Builder::new(free);
        let point = subspace.point(&builder, &builder.inputs());
        let value = |f: &Sparse| f.eval(&builder, &point).expect("it has integer coefficients");
        let [mut own, inequations] = system_at(whole, &builder, &point);
        let terms: usize = others.iter().map(|f| f.terms.len()).sum();
        let mut shorter = None;
        if terms > FEW_TERMS {
            if let Some(start) = &start {
                own = recorded(start, &builder, &point);
            }
            own.extend(factors.iter().map(value));
            own.retain(|f| !builder.is_zero(f));
            shorter = (terms > BASIS_GROWTH * builder.tape(&own).gates().len()).then_some(own);
        }
        // Nothing is gained then, and the solver would run anew for each prime.
        if shorter.is_some() && start.is_none() && factors.is_empty() && 2 * free > point.len() {
            return Err(Limit::Work.into());
        }
        let equations = shorter.unwrap_or_else(|| others.iter().map(value).collect());
        let equation_count = equations.len();
        let outputs = [equations, inequations].concat();
        let characteristic = field.characteristic().clone();
        let problem = Problem { tape: builder.tape(&outputs), equation_count, characteristic };
        let (degrees, points) = if outputs.is_empty() {
            ([vec![0; free], vec![1]].concat(), Vec::new())
        } else if free == 0 {
            let values = problem.tape.eval(field, &[]).map_err(|_| Error::UNLUCKY)?;
            let is_allowed = !values.iter().any(|value| field.is_zero(value));
            (Vec::from_iter(is_allowed.then_some(1)), Vec::new())
        } else {
            let resolution = solve(&problem, false, context)?;
            (resolution.degrees, resolution.blocks)
        };
        Ok(Self { basis, subspace, problem, degrees, points })
    }

    /// Whether it fills its subspace.
    pub fn is_linear(&self) -> bool {
        self.degrees.len() > self.subspace.free.len()
    }
}

/// The zeros of linear equations in reduced echelon form.
pub(super) struct Subspace {
    equations: Vec<Sparse>,
    /// The variables that lead no equation.
    pub free: Vec<usize>,
}

impl Subspace {
    fn new(equations: &[Sparse], variables: usize) -> Self {
        let is_free = |&k: &usize| equations.iter().all(|f| f.terms[0].1[k] == 0);
        Self { equations: equations.to_vec(), free: (0..variables).filter(is_free).collect() }
    }

    pub fn variables(&self) -> usize {
        self.free.len() + self.equations.len()
    }

    /// All coordinates, from the free ones.
    pub fn point<R: Ring>(&self, ring: &R, free: &[R::Elem]) -> Vec<R::Elem> {
        let mut point = vec![ring.zero(); self.variables()];
        for (&variable, value) in self.free.iter().zip(free) {
            point[variable] = value.clone();
        }
        for f in &self.equations {
            let tail = f.eval(ring, &point).expect("it has integer coefficients");
            point[leader(&f.terms[0].1)] = ring.neg(&tail);
        }
        point
    }

    /// A row of coefficients of the variables and then a constant, in terms of the free variables.
    pub fn restricted<F: Field>(&self, field: &F, row: &[F::Elem]) -> Poly<F> {
        let mut row = row.to_vec();
        for f in &self.equations {
            let factor = row[leader(&f.terms[0].1)].clone();
            for (c, monomial) in &f.terms[1..] {
                let entry = &mut row[leader(monomial)];
                *entry = field.sub(entry, &field.mul(&factor, &field.integer(c.numer())));
            }
        }
        self.free.iter().chain([&self.variables()]).map(|&k| row[k].clone()).collect()
    }

    /// How many variables occur in its equations or are among some of the free ones.
    pub fn count_used(&self, is_used: &[bool]) -> usize {
        let occurs = |k: usize| self.equations.iter().any(|f| f.degree_in(k) > 0);
        let free = self.free.iter().zip(is_used).filter(|&(&k, &is_used)| is_used || occurs(k));
        self.equations.len() + free.count()
    }

    /// The layout that a component has in the free variables, if it can lie in the subspace.
    pub fn projected(&self, layout: &Layout) -> Option<Layout> {
        let is_own = |lead: &Exponents| self.equations.iter().any(|f| f.terms[0].1 == *lead);
        let others = Vec::from_iter(layout.iter().filter(|monomials| !is_own(&monomials[0])));
        let project = |monomial: &Exponents| {
            let part = Exponents::from_iter(self.free.iter().map(|&k| monomial[k]));
            (part.degree() == monomial.degree()).then_some(part)
        };
        if others.len() + self.equations.len() != layout.len() {
            return None;
        }
        others.into_iter().map(|monomials| monomials.iter().map(project).collect()).collect()
    }

    /// The equations of so many conjugates, from those in the free variables.
    pub fn completed<F: Field>(
        &self,
        field: &F,
        relations: Vec<Relation<F>>,
        count: usize,
    ) -> Vec<Relation<F>> {
        let embedded = |(row, exponents): (Poly<F>, Exponents)| {
            let mut monomial = vec![0; self.variables()];
            self.free.iter().zip(exponents).for_each(|(&k, power)| monomial[k] = power);
            (row, monomial)
        };
        let embedded =
            |g: Relation<F>| Sparse { terms: g.terms.into_iter().map(embedded).collect() };
        let mut all = Vec::from_iter(relations.into_iter().map(embedded));
        let linear = all.partition_point(|relation| relation.degree() == 1);
        let own = self.equations.iter().map(|f| reduced(field, f, &all[..linear], count));
        all.splice(..0, Vec::from_iter(own));
        all[..linear + self.equations.len()].sort_by_key(|g| Reverse(leader(&g.terms[0].1)));
        all
    }
}

/// The remainder of a linear equation by linear relations in reduced echelon form.
fn reduced<F: Field>(field: &F, f: &Sparse, by: &[Relation<F>], count: usize) -> Relation<F> {
    let mut rows = BTreeMap::<Exponents, Poly<F>>::new();
    let zero = || vec![field.zero(); count];
    for (c, monomial) in &f.terms {
        let c = field.integer(c.numer());
        let Some(relation) = by.iter().find(|g| g.terms[0].1 == *monomial) else {
            let row = rows.entry(monomial.clone()).or_insert_with(zero);
            row[0] = field.add(&row[0], &c);
            continue;
        };
        for (row, monomial) in &relation.terms[1..] {
            let sum = rows.entry(monomial.clone()).or_insert_with(zero);
            field.add_scaled(sum, [(row, &field.neg(&c))]);
        }
    }
    rows.retain(|_, row| row.iter().any(|c| !field.is_zero(c)));
    Sparse::sorted(rows.into_iter().map(|(monomial, row)| (row, monomial)).collect())
}

/// The variable that a monomial of degree one is. The monomial 1 comes after all variables.
fn leader(monomial: &Exponents) -> usize {
    monomial.iter().position(|&power| power > 0).unwrap_or(monomial.len())
}
