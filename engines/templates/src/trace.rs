//! Faugère's F4 on the model's instance, with a record of where each polynomial came from.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::Range;

use slp_run::{Context, Error, Progress, Result};

use crate::matrix::{Matrix, Multiple, Polynomial, reducer};
use crate::model::Model;
use crate::monomial::{MAX_DEGREE, Monomial};

/// Beyond this, a characteristic polynomial in `f64` no longer tells its roots apart.
const MAX_SOLUTIONS: usize = 100;
/// In products modulo the prime: some seconds.
const MAX_WORK: usize = 10_000_000_000;
/// Looking up a monomial takes about as long as so many products.
const MONOMIAL_WORK: usize = 100;

pub fn too_large(reason: impl Display) -> Error {
    Error::limit(format!("the system is too large for a generated solver: {reason}"))
}

/// A matrix that made new polynomials.
pub struct Step {
    pub rows: Vec<Multiple>,
    pub divisors: Vec<usize>,
    /// The new polynomials,
    pub made: Range<usize>,
    /// and the rows that each needs.
    pub sources: Vec<Vec<Multiple>>,
}

pub struct Trace {
    /// The equations, and then all that the steps made.
    pub known: Vec<Polynomial>,
    pub steps: Vec<Step>,
    /// A minimal Gröbner basis, oldest first.
    pub basis: Vec<usize>,
    pub work: usize,
}

impl Trace {
    /// `order` lists the variables from the smallest up.
    pub fn new(model: &Model, order: &[usize], context: &Context) -> Result<Self> {
        let mut known = model.equations.clone();
        for monomial in known.iter_mut().flat_map(|equation| &mut equation.monomials) {
            *monomial = monomial.reordered(order);
        }
        let (mut waiting, mut done) = (Vec::from_iter(0..known.len()), BTreeSet::new());
        let mut trace = Self { known, steps: Vec::new(), basis: Vec::new(), work: 0 };
        while let Some(rows) = trace.next_rows(&mut waiting, &mut done)? {
            context.report(Progress::Eliminating)?;
            waiting.extend(trace.reduce(model, rows)?);
        }
        Ok(trace)
    }

    fn lead(&self, origin: usize) -> Monomial {
        self.known[origin].lead()
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK {
            return Err(too_large("the elimination takes too many steps"));
        }
        Ok(())
    }

    /// The pairs that Buchberger's criteria leave, each with the multiple of its leads.
    fn pairs(&self, done: &BTreeSet<[usize; 2]>) -> Vec<(Monomial, [usize; 2])> {
        let leads = Vec::from_iter(self.basis.iter().map(|&origin| self.lead(origin)));
        let mut pairs = Vec::new();
        for (second, &b) in leads.iter().enumerate() {
            for (first, &a) in leads[..second].iter().enumerate() {
                let (lcm, pair) = (a.lcm(b), [self.basis[first], self.basis[second]]);
                let is_link = |c: &Monomial| c.divides(lcm) && a.lcm(*c) != lcm && b.lcm(*c) != lcm;
                if lcm != a.times(b) && !done.contains(&pair) && !leads.iter().any(is_link) {
                    pairs.push((lcm, pair));
                }
            }
        }
        pairs
    }

    /// Takes the pairs and the waiting polynomials of the lowest degree.
    fn next_rows(
        &mut self,
        waiting: &mut Vec<usize>,
        done: &mut BTreeSet<[usize; 2]>,
    ) -> Result<Option<Vec<Multiple>>> {
        self.spend(self.basis.len().pow(3))?;
        let pairs = self.pairs(done);
        let degree_of = |origin: usize| self.known[origin].monomials.iter().map(|m| m.degree).max();
        let degrees = waiting.iter().filter_map(|&origin| degree_of(origin));
        let Some(degree) = degrees.chain(pairs.iter().map(|(lcm, _)| lcm.degree)).min() else {
            return Ok(None);
        };
        if degree > MAX_DEGREE {
            return Err(too_large(format!("the elimination passes the degree {MAX_DEGREE}")));
        }
        let ready = waiting.extract_if(.., |origin| degree_of(*origin) == Some(degree));
        let mut rows =
            BTreeSet::from_iter(ready.map(|origin| Multiple { origin, shift: Monomial::ONE }));
        for (lcm, pair) in pairs.into_iter().filter(|(lcm, _)| lcm.degree == degree) {
            done.insert(pair);
            let halves = pair.map(|origin| Multiple { origin, shift: lcm.over(self.lead(origin)) });
            let reducer = reducer(&self.known, &self.basis, lcm);
            rows.extend(halves.into_iter().filter(|&half| Some(half) != reducer));
        }
        Ok(Some(rows.into_iter().collect()))
    }

    /// Adds what the rows give to the basis, and returns what that displaces from it.
    fn reduce(&mut self, model: &Model, rows: Vec<Multiple>) -> Result<Vec<usize>> {
        let matrix = Matrix::new(&self.known, &self.basis, rows)?;
        let height = matrix.rows.len();
        let terms = matrix.reducer_terms(&self.known) + height * matrix.standard.len();
        self.spend(terms * (height + MONOMIAL_WORK))?;
        let (new, sources): (Vec<_>, _) =
            matrix.echelon(&model.field, &self.known).into_iter().unzip();
        let made = self.known.len()..self.known.len() + new.len();
        self.known.extend(new);
        let (divisors, mut displaced) = (self.basis.clone(), Vec::new());
        for new in made.clone() {
            let divides = |old: &mut usize| self.known[new].lead().divides(self.known[*old].lead());
            displaced.extend(self.basis.extract_if(.., divides));
            self.basis.push(new);
        }
        self.steps.push(Step { rows: matrix.rows, divisors, made, sources });
        Ok(displaced)
    }

    pub fn has_no_solution(&self) -> bool {
        self.basis.iter().any(|&origin| self.lead(origin) == Monomial::ONE)
    }

    /// The monomials that the basis does not reduce, falling: one for each solution.
    pub fn staircase(&self, variables: usize) -> Result<Vec<Monomial>> {
        let is_bounded = |k| self.basis.iter().any(|&origin| self.lead(origin).is_power_of(k));
        if self.has_no_solution() {
            return Err(Error::invalid("generic values of the free variables leave no solution"));
        } else if !(0..variables).all(is_bounded) {
            let reason = "generic values of the free variables leave infinitely many solutions";
            return Err(Error::invalid(reason));
        }
        let (mut found, mut unread) = (BTreeSet::new(), vec![Monomial::ONE]);
        while let Some(monomial) = unread.pop() {
            if reducer(&self.known, &self.basis, monomial).is_none() && found.insert(monomial) {
                unread.extend((0..variables).map(|k| monomial.times(Monomial::variable(k))));
            }
            if found.len() > MAX_SOLUTIONS {
                return Err(too_large(format!("it has over {MAX_SOLUTIONS} complex solutions")));
            }
        }
        Ok(found.into_iter().rev().collect())
    }
}
