//! Sparse interpolation of many polynomials at once, one variable at a time (Zippel,
//! *Interpolating polynomials from their values*).

use std::collections::HashSet;

use rand::Rng;
use slp_arith::{Field, Poly, Polynomials, parallel_map};
use slp_core::sparse::{Exponents, Monomial, Sparse};
use slp_run::{Context, Error, Result};

use crate::memory::{element_bytes, term_bytes};

/// Up to this many points, Horner's rule is used, and beyond it a tree of remainders. The crossover
/// is an estimate.
const HORNER_POINTS: usize = 64;

/// How large an expansion may get. The numbers are chosen limits.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    probes: usize,
    terms: usize,
}

impl Budget {
    /// For when a circuit will do as well.
    pub const MODEST: Self = Self { probes: 400, terms: 50_000 };
    /// For when nothing else will do.
    pub const FULL: Self = Self { probes: 20_000, terms: 2_000_000 };

    fn check(self, probes: usize, terms: usize) -> Result<()> {
        if probes <= self.probes && terms <= self.terms {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the expansion's candidate terms exceed the limit of {}, or of {} in one coefficient",
            self.terms, self.probes
        )))
    }
}

/// The values of all the polynomials at a point. It may be unlucky.
pub(crate) type Probe<'a, E> = dyn Fn(&[E], &mut Context) -> Result<Vec<E>> + Sync + 'a;

/// The terms that a polynomial may have.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds<'a> {
    /// For each variable, the exponents that may occur.
    pub exponents: &'a [Vec<u32>],
    /// A bound on the total degree.
    pub degree: u32,
}

/// The polynomials that have the given values at `anchor`, which must be a random point. Their
/// terms are in rising lexicographic order.
///
/// A variable takes as many probes as a polynomial has terms in the earlier ones, times its own
/// number of exponents. A term is lost only if the anchor is a zero of one of few polynomials.
pub(crate) fn interpolate<F: Field>(
    field: &F,
    (anchor, values): (&[F::Elem], &[F::Elem]),
    bounds: &[Bounds],
    budget: Budget,
    probe: &Probe<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Sparse<F::Elem>>> {
    let nonzero = |coefficients: Vec<F::Elem>, monomials: Vec<Exponents>| {
        let terms = coefficients.into_iter().zip(monomials);
        Sparse { terms: terms.filter(|term| !field.is_zero(&term.0)).collect() }
    };
    let mut known = Vec::from_iter(values.iter().map(|c| nonzero(vec![c.clone()], vec![vec![]])));
    for variable in 0..anchor.len() {
        let mut candidates = Vec::new();
        let mut total = 0;
        let bytes = |terms: usize| terms as f64 * term_bytes(field, variable + 1);
        for (polynomial, bounds) in known.iter().zip(bounds) {
            let mut monomials = Vec::new();
            for earlier in polynomial.monomials() {
                let room = bounds.degree.saturating_sub(earlier.iter().sum());
                let exponents = bounds.exponents[variable].iter().filter(|&&e| e <= room);
                monomials.extend(exponents.map(|&e| [earlier, &[e][..]].concat()));
                budget.check(monomials.len(), total + monomials.len())?;
                context.reserve(bytes(total + monomials.len()))?;
            }
            total += monomials.len();
            candidates.push(monomials);
        }
        let partial = |point: &[F::Elem], context: &mut Context| {
            probe(&[point, &anchor[point.len()..]].concat(), context)
        };
        let found = context
            .holding(bytes(total), |context| refit(field, &candidates, &partial, context))?;
        known = found.into_iter().zip(candidates).map(|(row, list)| nonzero(row, list)).collect();
    }
    Ok(known)
}

/// The coefficients of polynomials whose terms are among given monomials, in their order and with
/// the zeros. One more probe than the longest list has entries checks them.
pub(crate) fn refit<F: Field>(
    field: &F,
    monomials: &[Vec<Exponents>],
    probe: &Probe<F::Elem>,
    context: &mut Context,
) -> Result<Vec<Vec<F::Elem>>> {
    let count = monomials.iter().flatten().next().map_or(0, Vec::len);
    let longest = monomials.iter().map(Vec::len).max().unwrap_or(0);
    // Each probe has a value for every polynomial, and the nodes are at most as many.
    let bytes = (2 * (longest + 1) * monomials.len()) as f64 * element_bytes(field);
    context.reserve(bytes)?;
    let mut has_probed = false;
    let found = context.retry(|context| {
        let start = field.samples(count, &mut context.rng);
        let mut ratio = field.samples(count, &mut context.rng);
        // In a small field, powers of one element tell more monomials apart than random ones do.
        if context.failures() % 2 == 1 {
            for index in 1..count {
                let top = monomials.iter().flatten().map(|exponents| exponents[index - 1]).max();
                ratio[index] = field.pow(&ratio[index - 1], u64::from(top.unwrap_or(0)) + 1);
            }
        }
        let nodes = distinct_values(field, monomials, &ratio).ok_or(Error::UNLUCKY)?;
        has_probed = true;
        let mut points = Vec::new();
        let mut point = start.clone();
        for _ in 0..=longest {
            let next = point.iter().zip(&ratio).map(|(x, r)| field.mul(x, r)).collect();
            points.push((std::mem::replace(&mut point, next), context.rng.random()));
        }
        let values = context.holding(bytes, |context| {
            parallel_map(points, 1, |(point, seed)| probe(&point, &mut context.with_seed(seed)))
        });
        let values: Vec<_> = values.into_iter().collect::<Result<_>>().map_err(once)?;
        let fit = |index: usize| {
            let sums = values[..=nodes[index].len()].iter().map(|row| row[index].clone());
            let weights = weights(field, &nodes[index], &Vec::from_iter(sums))?;
            let scales = monomials[index].iter().map(|exponents| exponents.eval(field, &start));
            let scales = field.inverses(&Vec::from_iter(scales))?;
            Some(Vec::from_iter(weights.iter().zip(&scales).map(|(a, b)| field.mul(a, b))))
        };
        let found: Option<_> = parallel_map(0..monomials.len(), 16, fit).into_iter().collect();
        found.ok_or(Error::UNLUCKY)
    });
    if !has_probed {
        let reason = format!("the characteristic is too small to tell {longest} terms apart");
        return Err(Error::limit(reason));
    }
    found.map_err(once)
}

/// A probe that gives up has a special point, and a fit that gives up a special anchor. In a small
/// field both are common, so each is just one unlucky attempt of the caller's.
fn once(error: Error) -> Error {
    if matches!(error, Error::Unlucky { .. }) { Error::UNLUCKY } else { error }
}

fn distinct_values<F: Field>(
    field: &F,
    monomials: &[Vec<Exponents>],
    point: &[F::Elem],
) -> Option<Vec<Vec<F::Elem>>> {
    let values = |list: &Vec<Exponents>| {
        let values = Vec::from_iter(list.iter().map(|exponents| exponents.eval(field, point)));
        let distinct: HashSet<_> = values.iter().map(|value| field.natural(value)).collect();
        (distinct.len() == values.len()).then_some(values)
    };
    monomials.iter().map(values).collect()
}

/// The `c` with `Σ c[i] nodes[i]^k = sums[k]` for every `k`, if there is one. There is one more sum
/// than nodes.
fn weights<F: Field>(field: &F, nodes: &[F::Elem], sums: &[F::Elem]) -> Option<Vec<F::Elem>> {
    let ring = Polynomials(field);
    let master = vanishing(field, nodes);
    field.is_zero(&field.dot_rows(&master, sums)).then_some(())?;
    // At infinity, Σ c[i] / (T - nodes[i]) = Σ sums[k] / T^(k+1).
    let numerator = ring.trace_numerator(sums, &master);
    let slopes = field.inverses(&values_at(field, &ring.derivative(&master), nodes))?;
    Some(
        values_at(field, &numerator, nodes)
            .iter()
            .zip(&slopes)
            .map(|(a, b)| field.mul(a, b))
            .collect(),
    )
}

fn vanishing<F: Field>(field: &F, points: &[F::Elem]) -> Poly<F> {
    Polynomials(field).product_of(points.iter().map(|x| vec![field.neg(x), field.one()]).collect())
}

fn values_at<F: Field>(field: &F, row: &[F::Elem], points: &[F::Elem]) -> Vec<F::Elem> {
    let ring = Polynomials(field);
    if points.len() <= HORNER_POINTS {
        return points.iter().map(|x| ring.eval(row, x)).collect();
    }
    let half = |points| values_at(field, &ring.rem(row, &vanishing(field, points)), points);
    points.chunks(points.len().div_ceil(2)).flat_map(half).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use slp_arith::WordField;

    use super::*;

    #[test]
    fn planted_polynomials_come_back() {
        for seed in 0..30 {
            let context = &mut Context::unobserved(seed);
            let rng = &mut context.rng;
            let field = WordField::random(rng);
            let count = rng.random_range(1..6);
            let planted = [0, 1, 7, 150].map(|terms| {
                let term = |_| {
                    let exponents = Vec::from_iter((0..count).map(|_| rng.random_range(0..5)));
                    (exponents, field.sample(rng))
                };
                let terms = BTreeMap::from_iter((0..terms).map(term));
                Sparse { terms: terms.into_iter().map(|(exponents, c)| (c, exponents)).collect() }
            });
            let probe = |point: &[u64], _: &mut Context| {
                Ok(Vec::from_iter(planted.iter().map(|sum| sum.eval_with(&field, point, |&c| c))))
            };
            let anchor = field.samples(count, rng);
            let exponents = vec![Vec::from_iter(0..5); count];
            let bounds = [Bounds { exponents: &exponents, degree: 20 }; 4];
            let start = (&anchor[..], &probe(&anchor, context).unwrap()[..]);
            let found = interpolate(&field, start, &bounds, Budget::FULL, &probe, context);
            assert_eq!(found.unwrap(), planted, "seed {seed}");
        }
    }
}
