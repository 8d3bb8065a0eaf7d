//! Membership in a complete intersection, reduced or not, by Theorem 4.1 of Dickenstein, Fitchas,
//! Giusti and Sessa, *The membership problem for unmixed polynomial ideals is solvable in single
//! exponential time*.
//!
//! Linear algebra finds members `g[j] = Σ b[j][i] f[i]` that are each in one variable. A target is
//! in `(f)` just if `det b` times it is in `(g)`. The ideal is unmixed, so a random slice with
//! finitely many points decides, and there are no free variables.

use std::collections::HashMap;

use num_bigint::BigUint;
use slp_arith::{BaseField, Echelon, Field, Poly, Polynomials, WordField, in_field};
use slp_core::{Matrix, Ring, Tape};
use slp_run::{Context, Progress, Result};

use crate::kernels::transformed;
use crate::remainders::{Remainders, Terms};

/// The search ends at so many monomials, long before the paper's bound `d^n (deg V + 1)` on the
/// degree. Like the next limit, it is a chosen wait of some seconds.
const MAX_MONOMIALS: usize = 1000;
/// The gates of a circuit, times the cells of the elements that it is evaluated on.
const MAX_CELL_STEPS: usize = 1 << 28;

/// Whether `target` is in the ideal of generators that are as many as its codimension. `None` if
/// the linear algebra is too large. Over Q it works modulo a random prime.
pub(crate) fn is_member(
    generators: &Tape,
    target: &Tape,
    characteristic: &BigUint,
    context: &mut Context,
) -> Result<Option<bool>> {
    match BaseField::new(characteristic)?.prime_field() {
        Some(field) => in_field!(field, |field| decide(field, generators, target, context)),
        None => decide(&WordField::random(&mut context.rng), generators, target, context),
    }
}

fn decide<F: Field>(
    field: &F,
    generators: &Tape,
    target: &Tape,
    context: &mut Context,
) -> Result<Option<bool>> {
    let count = generators.outputs().len();
    let forms =
        (count..generators.input_count()).map(|_| field.samples(count + 1, &mut context.rng));
    let slice = Slice { field, forms: forms.collect() };
    let Some(f) = slice.expanded(generators) else { return Ok(None) };
    let mut members = Vec::new();
    for variable in 0..count {
        let Some(member) = Member::find(field, &f, variable, context)? else { return Ok(None) };
        members.push(member);
    }
    let moduli = members.iter().map(|member| Polynomials(field).monic(&member.g)).collect();
    let degree = members.iter().map(|member| member.degree).max().unwrap_or(0);
    let Some(ring) = Remainders::new(field, moduli, degree) else { return Ok(None) };
    let Some(target) = slice.eval(&ring, target) else { return Ok(None) };
    let b = Matrix::from_fn(count, count, |j, i| ring.element(&members[j].b[i]));
    Ok(transformed(&ring, &b, &target[0]).ok().map(|remainder| ring.is_zero(&remainder)))
}

/// The affine space on which the later variables are these forms in the first ones, and in 1.
struct Slice<'a, F: Field> {
    field: &'a F,
    forms: Vec<Vec<F::Elem>>,
}

impl<F: Field> Slice<'_, F> {
    fn eval(&self, ring: &Remainders<F>, tape: &Tape) -> Option<Vec<Poly<F>>> {
        if tape.gates().len().saturating_mul(ring.cells()) > MAX_CELL_STEPS {
            return None;
        }
        let mut point = ring.variables();
        let basis = [point.clone(), vec![ring.one()]].concat();
        for form in &self.forms {
            let mut sum = ring.zero();
            for (y, c) in basis.iter().zip(form) {
                sum = ring.add(&sum, &Polynomials(self.field).scaled(y, c));
            }
            point.push(sum);
        }
        tape.eval(ring, &point).ok()
    }

    /// A polynomial is its own remainder by powers above its degree.
    fn expanded(&self, generators: &Tape) -> Option<Vec<Terms<F>>> {
        let degree = usize::try_from(generators.cost().degree_bound).ok()?;
        if degree >= MAX_MONOMIALS {
            return None;
        }
        let mut power = vec![self.field.zero(); degree + 1];
        power.push(self.field.one());
        let ring = Remainders::new(self.field, vec![power; generators.outputs().len()], 1)?;
        Some(self.eval(&ring, generators)?.iter().map(|f| ring.terms(f)).collect())
    }
}

/// `g = Σ b[i] f[i]` up to a constant factor, where `g` is in one variable.
struct Member<F: Field> {
    g: Poly<F>,
    b: Vec<Terms<F>>,
    /// No term has a larger degree.
    degree: usize,
}

/// What a row of the linear system is.
enum Unknown {
    Power(usize),
    Multiple { generator: usize, monomial: Vec<usize> },
}

impl<F: Field> Member<F> {
    /// Compares coefficients (Remark 1.8), one degree after another, until a relation has a power
    /// of the variable in it.
    fn find(field: &F, f: &[Terms<F>], variable: usize, context: &Context) -> Result<Option<Self>> {
        let degrees = Vec::from_iter(f.iter().map(|f| {
            f.iter().map(|(_, exponents)| exponents.iter().sum()).max().unwrap_or(usize::MAX)
        }));
        let mut monomials = Monomials::new(f.len());
        let mut echelon = Echelon::with_relations(field);
        let mut unknowns = Vec::new();
        for degree in 0_usize.. {
            let width = monomials.columns.len();
            if width > MAX_MONOMIALS {
                break;
            }
            context.reserve(2.0 * (width * width) as f64 * field.cell_bytes())?;
            let mut fresh = Vec::new();
            for (generator, own) in degrees.iter().enumerate() {
                let Some(rest) = degree.checked_sub(*own) else { continue };
                for monomial in monomials.by_degree[rest].iter().cloned() {
                    fresh.push(Unknown::Multiple { generator, monomial });
                }
            }
            fresh.push(Unknown::Power(degree));
            for unknown in fresh {
                context.report(Progress::Certifying)?;
                let row = monomials.row(field, f, variable, &unknown);
                unknowns.push(unknown);
                let Some(mut factors) = echelon.relation(row) else { continue };
                factors.push(field.one());
                let member = Self::from_relation(field, f.len(), degree, &unknowns, factors);
                if !member.g.is_empty() {
                    // A constant means that the slice was unlucky, and has no point.
                    return Ok((member.g.len() > 1).then_some(member));
                }
                unknowns.pop();
            }
            monomials.grow();
        }
        Ok(None)
    }

    fn from_relation(
        field: &F,
        count: usize,
        degree: usize,
        unknowns: &[Unknown],
        factors: Vec<F::Elem>,
    ) -> Self {
        let mut g = vec![field.zero(); degree + 1];
        let mut b = vec![Vec::new(); count];
        for (unknown, c) in unknowns.iter().zip(factors) {
            match unknown {
                Unknown::Power(k) => g[*k] = c,
                Unknown::Multiple { generator, monomial } => {
                    b[*generator].push((c, monomial.clone()))
                }
            }
        }
        Self { g: Polynomials(field).trimmed(g), b, degree }
    }
}

/// All monomials up to some degree.
struct Monomials {
    by_degree: Vec<Vec<Vec<usize>>>,
    columns: HashMap<Vec<usize>, usize>,
}

impl Monomials {
    fn new(variables: usize) -> Self {
        let one = vec![0; variables];
        Self { by_degree: vec![vec![one.clone()]], columns: HashMap::from([(one, 0)]) }
    }

    fn grow(&mut self) {
        let mut next = Vec::new();
        for monomial in &self.by_degree[self.by_degree.len() - 1] {
            for j in 0..monomial.len() {
                let mut multiple = monomial.clone();
                multiple[j] += 1;
                if !self.columns.contains_key(&multiple) {
                    self.columns.insert(multiple.clone(), self.columns.len());
                    next.push(multiple);
                }
            }
        }
        self.by_degree.push(next);
    }

    fn row<F: Field>(
        &self,
        field: &F,
        f: &[Terms<F>],
        variable: usize,
        unknown: &Unknown,
    ) -> Vec<F::Elem> {
        let mut row = vec![field.zero(); self.columns.len()];
        match unknown {
            Unknown::Power(k) => {
                let mut power = vec![0; f.len()];
                power[variable] = *k;
                row[self.columns[&power]] = field.one();
            }
            Unknown::Multiple { generator, monomial } => {
                for (c, exponents) in &f[*generator] {
                    let product =
                        Vec::from_iter(exponents.iter().zip(monomial).map(|(a, b)| a + b));
                    row[self.columns[&product]] = c.clone();
                }
            }
        }
        row
    }
}
