//! Sparse interpolation of many polynomials at once, one variable at a time (Zippel,
//! *Interpolating polynomials from their values*).

use std::collections::HashSet;

use rand::Rng;
use slp_arith::{Field, Poly, Polynomials, parallel_map};
use slp_core::Ring;
use slp_groebner::monomial;
use slp_run::{Error, Result};

use crate::Budget;

/// How many sequences of points a stage tries.
const ATTEMPTS: usize = 12;
/// Up to this many points, Horner's rule is faster than a tree of remainders.
const HORNER_POINTS: usize = 64;

/// The nonzero terms of a polynomial: exponents, and a coefficient.
pub type Sparse<F> = Vec<(Vec<u32>, <F as Ring>::Elem)>;

/// The values of all the polynomials at a point, given a seed. It may be unlucky.
pub type Probe<'a, E> = dyn Fn(&[E], u64) -> Result<Vec<E>> + Sync + 'a;

/// The terms that a polynomial may have.
#[derive(Clone, Copy, Debug)]
pub struct Bounds<'a> {
    /// For each variable, the exponents that may occur.
    pub exponents: &'a [Vec<u32>],
    /// A bound on the total degree.
    pub degree: u32,
}

/// The polynomials that have the given values at `anchor`, which must be a random point.
///
/// A variable takes as many probes as a polynomial has terms in the earlier ones, times its own
/// number of exponents. A term is lost only if the anchor is a zero of one of few polynomials.
pub fn interpolate<F: Field>(
    field: &F,
    (anchor, values): (&[F::Elem], &[F::Elem]),
    bounds: &[Bounds],
    budget: Budget,
    probe: &Probe<F::Elem>,
    rng: &mut impl Rng,
) -> Result<Vec<Sparse<F>>> {
    let constant = |c: &F::Elem| Vec::from_iter((!field.is_zero(c)).then(|| (vec![], c.clone())));
    let mut known = Vec::from_iter(values.iter().map(constant));
    for variable in 0..anchor.len() {
        let (mut candidates, mut total) = (Vec::new(), 0);
        for (terms, bounds) in known.iter().zip(bounds) {
            let mut monomials = Vec::new();
            for (earlier, _) in terms {
                let room = bounds.degree.saturating_sub(earlier.iter().sum());
                let exponents = bounds.exponents[variable].iter().filter(|&&e| e <= room);
                monomials.extend(exponents.map(|&e| [earlier, &[e][..]].concat()));
                budget.check(monomials.len(), total + monomials.len())?;
            }
            total += monomials.len();
            candidates.push(monomials);
        }
        let partial =
            |point: &[F::Elem], seed| probe(&[point, &anchor[point.len()..]].concat(), seed);
        known = refit(field, &candidates, &partial, rng)?;
        known.iter_mut().for_each(|terms| terms.retain(|term| !field.is_zero(&term.1)));
    }
    Ok(known)
}

/// The coefficients of polynomials whose terms are among given monomials, in their order and with
/// the zeros. One more probe than the longest list has entries checks them.
pub fn refit<F: Field>(
    field: &F,
    monomials: &[Vec<Vec<u32>>],
    probe: &Probe<F::Elem>,
    rng: &mut impl Rng,
) -> Result<Vec<Sparse<F>>> {
    let count = monomials.iter().flatten().next().map_or(0, Vec::len);
    let longest = monomials.iter().map(Vec::len).max().unwrap_or(0);
    let mut has_probed = false;
    for attempt in 0..ATTEMPTS {
        let [start, mut ratio] =
            [0; 2].map(|_| Vec::from_iter((0..count).map(|_| field.sample(rng))));
        // In a small field, powers of one element tell more monomials apart than random ones do.
        for index in (1..count).filter(|_| attempt % 2 == 1) {
            let top = monomials.iter().flatten().map(|exponents| exponents[index - 1]).max();
            ratio[index] = field.pow(&ratio[index - 1], u64::from(top.unwrap_or(0)) + 1);
        }
        let Some(nodes) = distinct_values(field, monomials, &ratio) else { continue };
        has_probed = true;
        let step = |point: &Vec<F::Elem>| {
            Some(point.iter().zip(&ratio).map(|(x, r)| field.mul(x, r)).collect())
        };
        let points = std::iter::successors(Some(start.clone()), step).take(longest + 1);
        let points = Vec::from_iter(points.map(|point| (point, rng.random())));
        let values = parallel_map(points, 1, |(point, seed)| probe(&point, seed));
        let values: Vec<_> = match values.into_iter().collect() {
            Err(Error::Unlucky { .. }) => continue,
            settled => settled?,
        };
        let fit = |index: usize| {
            let sums = values[..=nodes[index].len()].iter().map(|row| row[index].clone());
            let weights = weights(field, &nodes[index], &Vec::from_iter(sums))?;
            let scales =
                monomials[index].iter().map(|exponents| monomial(field, &start, exponents));
            let scales = field.inverses(&Vec::from_iter(scales))?;
            let coefficients = weights.iter().zip(&scales).map(|(a, b)| field.mul(a, b));
            Some(Vec::from_iter(monomials[index].iter().cloned().zip(coefficients)))
        };
        if let Some(found) = parallel_map(0..monomials.len(), 16, fit).into_iter().collect() {
            return Ok(found);
        }
    }
    Err(match has_probed {
        true => Error::UNLUCKY,
        false => {
            Error::limit(format!("the characteristic is too small to tell {longest} terms apart"))
        }
    })
}

fn distinct_values<F: Field>(
    field: &F,
    monomials: &[Vec<Vec<u32>>],
    point: &[F::Elem],
) -> Option<Vec<Vec<F::Elem>>> {
    let values = |list: &Vec<Vec<u32>>| {
        let values = Vec::from_iter(list.iter().map(|exponents| monomial(field, point, exponents)));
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
    let reversed = Vec::from_iter(master.iter().rev().cloned());
    let numerator =
        Vec::from_iter(ring.product_low(sums, &reversed, nodes.len()).into_iter().rev());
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

    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;
    use slp_arith::WordField;

    use super::*;

    #[test]
    fn planted_polynomials_come_back() {
        for seed in 0..30 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let (field, count) = (WordField::random(rng), rng.random_range(1..6));
            let planted = [0, 1, 7, 150].map(|terms| {
                let term = |_| {
                    let exponents = Vec::from_iter((0..count).map(|_| rng.random_range(0..5)));
                    (exponents, field.sample(rng))
                };
                Vec::from_iter(BTreeMap::from_iter((0..terms).map(term)))
            });
            let probe = |point: &[u64], _| {
                let add = |sum, (exponents, c): &(Vec<u32>, u64)| {
                    field.add(&sum, &field.mul(c, &monomial(&field, point, exponents)))
                };
                Ok(Vec::from_iter(planted.iter().map(|terms| terms.iter().fold(0, add))))
            };
            let anchor = Vec::from_iter((0..count).map(|_| field.sample(rng)));
            let exponents = vec![Vec::from_iter(0..5); count];
            let bounds = [Bounds { exponents: &exponents, degree: 20 }; 4];
            let start = (&anchor[..], &probe(&anchor, 0).unwrap()[..]);
            let found = interpolate(&field, start, &bounds, Budget::FULL, &probe, rng);
            assert_eq!(found.unwrap(), planted, "seed {seed}");
        }
    }
}
