//! Polynomials with few terms in many variables, from their values at single points.
//!
//! As in Ben-Or and Tiwari's method, the values along a geometric progression satisfy a recurrence
//! with one zero for each monomial. Scaling a few variables then reveals their exponents.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use num_bigint::BigUint;
use slp_arith::{Field, Massey, Poly, Polynomials, parallel_map};
use slp_core::sparse::Sparse;
use slp_run::{Context, Error, Progress, Result};

use crate::plane::{OnPlane, Pencil, specialized, term_bytes};
use crate::powers::PowerTable;

/// The search takes time quadratic in the number of terms.
const MAX_TERMS: usize = 20_000;
/// In a small field monomials collide. Each round goes on with those that are still missing,
/// and if each finds a third of them, so many rounds find [`MAX_TERMS`].
const ROUNDS: usize = 24;
/// Values come in batches, and a recurrence must hold for about half a batch more than it needs.
const BATCH: usize = 8;
/// The size of the table of logarithms. A larger one reads more exponents from each plane; the
/// figure is a judgement, and affects only the time.
const TABLE_BITS: f64 = 14.0;

/// Monomials, each with its coefficient in every polynomial.
type Found<E> = BTreeMap<Vec<u32>, Vec<E>>;

/// The `width` polynomials of at most this degree that are known on each plane of the pencil. It
/// stops with a limit rather than exceed `budget` planes.
pub(crate) fn interpolated<F: Field>(
    pencil: &Pencil<F>,
    degree: usize,
    width: usize,
    on_plane: &OnPlane<F::Elem>,
    budget: usize,
    context: &mut Context,
) -> Result<Vec<Sparse<F::Elem>>> {
    let field = pencil.field;
    let groups = groups(pencil, degree, context)?;
    let most_terms = (budget / (groups.len() + 2)).min(MAX_TERMS);

    let mut search =
        Search { pencil, on_plane, degree, groups, most_terms, width, found: Found::new() };
    for _ in 0..ROUNDS {
        if search.round(context)? {
            let polynomial = |which: usize| {
                let terms =
                    search.found.iter().map(|(monomial, c)| (c[which].clone(), monomial.clone()));
                Sparse::sorted(terms.filter(|term| !field.is_zero(&term.0)).collect())
            };
            return Ok((0..width).map(polynomial).collect());
        }
    }
    Err(Error::limit("the characteristic is too small for factors with so many terms"))
}

/// Some variables whose exponents are read together, as the digits of one small logarithm.
struct Group<F: Field> {
    /// Each variable, with one more than its degree.
    radices: Vec<(usize, usize)>,
    /// What each of all variables is multiplied by.
    scales: Poly<F>,
    logarithms: Arc<HashMap<BigUint, usize>>,
}

fn groups<F: Field>(
    pencil: &Pencil<F>,
    degree: usize,
    context: &mut Context,
) -> Result<Vec<Group<F>>> {
    let field = pencil.field;
    let count = pencil.variables();
    // A table that is a 32nd of the field has distinct entries for most bases.
    let most = (field.size_bits() - 5.0).min(TABLE_BITS).exp2() as usize;
    let mut plans: Vec<(Vec<(usize, usize)>, usize)> = Vec::new();
    for variable in 0..count {
        let radix = pencil.degree_in(variable).min(degree) + 1;
        match plans.last_mut().filter(|plan| plan.1 * radix <= most) {
            Some((radices, size)) => {
                radices.push((variable, radix));
                *size *= radix;
            }
            None => plans.push((vec![(variable, radix)], radix)),
        }
    }
    let size = plans.iter().map(|plan| plan.1).max().unwrap_or(1);
    let (powers, logarithms) = context.retry(|context| {
        let base = units(field, 1, context).remove(0);
        let powers = std::iter::successors(Some(field.one()), |x| Some(field.mul(x, &base)));
        let powers = Vec::from_iter(powers.take(size + 1));
        let table: HashMap<_, _> = powers.iter().map(|x| field.natural(x)).zip(0..).collect();
        if table.len() > size { Ok((powers, Arc::new(table))) } else { Err(Error::UNLUCKY) }
    })?;
    let group = |(radices, _): (Vec<(usize, usize)>, _)| {
        let (mut scales, mut place) = (vec![field.one(); count], 1);
        for &(variable, radix) in &radices {
            scales[variable] = powers[place].clone();
            place *= radix;
        }
        Group { radices, scales, logarithms: logarithms.clone() }
    };
    Ok(plans.into_iter().map(group).collect())
}

fn units<F: Field>(field: &F, count: usize, context: &mut Context) -> Poly<F> {
    let samples = std::iter::repeat_with(|| field.sample(&mut context.rng));
    samples.filter(|c| !field.is_zero(c)).take(count).collect()
}

struct Search<'a, F: Field> {
    pencil: &'a Pencil<'a, F>,
    on_plane: &'a OnPlane<'a, F::Elem>,
    degree: usize,
    groups: Vec<Group<F>>,
    most_terms: usize,
    /// The number of polynomials.
    width: usize,
    found: Found<F::Elem>,
}

impl<F: Field> Search<'_, F> {
    /// Looks for the terms that are still missing, and tells whether it found them all.
    fn round(&mut self, context: &mut Context) -> Result<bool> {
        let field = self.pencil.field;
        let count = self.pencil.variables();
        let [start, ratio, weights] = [count, count, self.width].map(|n| units(field, n, context));
        let ring = Polynomials(field);
        let context = &*context;
        let mixed = |values: &Poly<F>| field.dot_rows(values, &weights);
        let mut values = Vec::new();
        let mut recurrence = Massey::new(field);
        while values.len() < 2 * recurrence.polynomial().len() + BATCH / 2 {
            if recurrence.polynomial().len() > self.most_terms {
                let limit = format!("the factors have more terms than the limit of {MAX_TERMS}");
                return Err(Error::limit(limit));
            }
            context.reserve(self.bytes(recurrence.polynomial().len()))?;
            let batch =
                self.missing(&start, &ratio, values.len()..values.len() + BATCH, context)?;
            batch.iter().for_each(|values| recurrence.push(mixed(values)));
            values.extend(batch);
        }
        let q = recurrence.polynomial();
        let order = recurrence.polynomial().len() - 1;
        let mut scaled = Vec::new();
        for group in &self.groups {
            let start =
                Vec::from_iter(start.iter().zip(&group.scales).map(|(a, b)| field.mul(a, b)));
            scaled.push(Vec::from_iter(
                self.missing(&start, &ratio, 0..order, context)?.iter().map(mixed),
            ));
        }
        let columns =
            (0..self.width).map(|k| Vec::from_iter(values.iter().map(|row| row[k].clone())));
        let columns = Vec::from_iter(columns);
        let mut accepted = 0;
        let [at_start, at_ratio] = [&start, &ratio].map(|x| PowerTable::new(field, x, self.degree));
        for root in ring.roots(q, &mut context.rng.clone()) {
            // The dot product with this row isolates the root's share of a sequence.
            let mut dual = q[1..].to_vec();
            (1..order)
                .rev()
                .for_each(|k| dual[k - 1] = field.add(&dual[k - 1], &field.mul(&dual[k], &root)));
            let shares = Vec::from_iter(columns.iter().map(|column| field.dot_rows(&dual, column)));
            let ratios =
                scaled.iter().map(|row| field.div(&field.dot_rows(&dual, row), &mixed(&shares)));
            let Some(monomial) = self.monomial(ratios) else { continue };
            let scale = at_start.term(&ring.eval(&dual, &root), &monomial);
            if let Some(unit) = field.inverse(&scale)
                && at_ratio.term(&field.one(), &monomial) == root
            {
                let sum = self.found.entry(monomial).or_insert(vec![field.zero(); self.width]);
                field.add_scaled(sum, [(&shares, &unit)]);
                accepted += 1;
            }
        }
        // In a small field, a collision may also hide a term. Only an empty round rules that out.
        Ok(order == 0 || accepted == order && field.size_bits() > 40.0)
    }

    /// The memory for so many more terms: each has its values, and a place in each polynomial.
    fn bytes(&self, terms: usize) -> f64 {
        let values = (4 * self.width + self.groups.len()) as f64 * self.pencil.field.cell_bytes();
        let each = values + 2.0 * term_bytes(self.pencil.variables());
        (self.found.len() + terms) as f64 * each + self.pencil.lifting_bytes(self.on_plane, BATCH)
    }

    /// The monomial that each group's scaling multiplies by these ratios.
    fn monomial(&self, ratios: impl Iterator<Item = Option<F::Elem>>) -> Option<Vec<u32>> {
        let mut monomial = vec![0; self.pencil.variables()];
        for (group, ratio) in self.groups.iter().zip(ratios) {
            let mut rest = *group.logarithms.get(&self.pencil.field.natural(&ratio?))?;
            for &(variable, radix) in &group.radices {
                monomial[variable] = (rest % radix) as u32;
                rest /= radix;
            }
        }
        (monomial.iter().sum::<u32>() as usize <= self.degree).then_some(monomial)
    }

    /// The values of the missing terms at some points `start ratio^k`.
    fn missing(
        &self,
        start: &[F::Elem],
        ratio: &[F::Elem],
        steps: std::ops::Range<usize>,
        context: &Context,
    ) -> Result<Vec<Poly<F>>> {
        let field = self.pencil.field;
        let values = |step: usize| {
            context.report(Progress::Factoring)?;
            let coordinate = |(a, r)| field.mul(a, &field.pow(r, step as u64));
            let point = Vec::from_iter(start.iter().zip(ratio).map(coordinate));
            let grids =
                (self.on_plane.lift)(&self.pencil.plane(&self.pencil.direction_to(&point)))?;
            let value =
                |grid| Polynomials(field).eval(&specialized(field, grid, &field.one()), &point[0]);
            let mut values = Vec::from_iter(grids.iter().map(value));
            let powers = PowerTable::new(field, &point, self.degree);
            for (monomial, row) in &self.found {
                field.add_scaled(&mut values, [(row, &powers.term(&field.small(-1), monomial))]);
            }
            Ok(values)
        };
        parallel_map(steps, 1, values).into_iter().collect()
    }
}
