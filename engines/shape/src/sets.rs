//! Putting the solution sets of blocks and of branches together.

use rand::Rng;
use slp_arith::{Field, Poly, Polynomials};
use slp_run::{Context, Progress, Result};
use slp_system::{Decomposition, Fibre, Kronecker, MAX_DEGREE};

use crate::factors::Factors;
use crate::system::fixed_choices;

/// So many forms are tried, to tell points apart. Only in a small field do they all fail.
const TRIES: usize = 4;

/// The product of two solution sets, with the coordinates of the first in front. There is none if
/// it has too many points for the limit or for the field.
pub fn product<F: Field>(
    field: &F,
    a: &Decomposition<F>,
    b: &Decomposition<F>,
    context: &Context,
) -> Result<Option<Decomposition<F>>> {
    let mut found = Decomposition::empty();
    if a.degrees.is_empty() || b.degrees.is_empty() {
        return Ok(Some(found));
    }
    let total = |set: &Decomposition<F>| set.degrees.iter().sum::<usize>();
    if total(a).saturating_mul(total(b)) > MAX_DEGREE {
        return Ok(None);
    }
    if let Some((x, y)) = a.fibres().zip(b.fibres()).next() {
        let rows = 4 * (x.1.coordinates.len() + y.1.coordinates.len()) + 32;
        context.reserve((rows * a.count() * b.count()) as f64 * field.cell_bytes())?;
    }
    for (m, x) in a.fibres() {
        context.report(Progress::Rewriting)?;
        for (n, y) in b.fibres() {
            let Some(pairs) = pairs(field, x, y).zip(m.checked_mul(n)) else { return Ok(None) };
            found.include(0, pairs.0, pairs.1);
        }
    }
    found.degrees = vec![0; a.degrees.len() + b.degrees.len() - 1];
    for (i, x) in a.degrees.iter().enumerate() {
        b.degrees.iter().enumerate().for_each(|(j, y)| found.degrees[i + j] += x * y);
    }
    found.largest_bound = a.largest_bound.max(b.largest_bound);
    Ok(Some(found))
}

/// All pairs of a point of each fibre, in terms of `S + c T`. Power sums over the pairs come from
/// a product of exponential series, as in Bostan, Flajolet, Salvy and Schost, *Fast computation of
/// special resultants*.
fn pairs<F: Field>(field: &F, a: &Fibre<F>, b: &Fibre<F>) -> Option<Fibre<F>> {
    if a.degree() == 1 || b.degree() == 1 {
        let q = if a.degree() == 1 { &b.q } else { &a.q };
        let padded =
            |row: &Poly<F>| Polynomials(field).product_low(row, &[field.one()], q.len() - 1);
        let coordinates = a.coordinates.iter().chain(&b.coordinates).map(padded).collect();
        return Some(Fibre { q: q.clone(), coordinates });
    }
    let (ring, count) = (Polynomials(field), a.degree() * b.degree() + 1);
    let factorials = field.running_products((1..=count).map(|k| field.small(k as i64)));
    let reciprocals = field.inverses(&factorials)?;
    // `Σ Tr(w (c T)^k) t^k / k!`, for `w = 1` and for each coordinate.
    let series = |fibre: &Fibre<F>, c: F::Elem| {
        let reversed = |row: &[F::Elem]| Vec::from_iter(row.iter().rev().cloned());
        let reciprocal = ring.series_inverse(&reversed(&fibre.q), count).expect("monic");
        let mut scales = field.running_products(std::iter::repeat_n(c, count));
        field.multiply_rows(&mut scales, &reciprocals);
        let series = |numerator: Poly<F>| {
            let mut traces = ring.product_low(&reversed(&numerator), &reciprocal, count);
            field.multiply_rows(&mut traces, &scales);
            traces
        };
        let numerators = [ring.derivative(&fibre.q)].into_iter().chain(fibre.over_slope(field));
        Vec::from_iter(numerators.map(series))
    };
    let traces = |(x, y): (&Poly<F>, &Poly<F>)| {
        let mut traces = ring.product_low(x, y, count);
        field.multiply_rows(&mut traces, &factorials);
        traces
    };
    let (left, rng) = (series(a, field.one()), &mut fixed_choices());
    (0..TRIES).find_map(|_| {
        let right = series(b, field.sample(rng));
        let q = ring.from_power_sums(&traces((&left[0], &right[0])));
        let own = left[1..].iter().map(|x| (x, &right[0]));
        let all = own.chain(right[1..].iter().map(|y| (&left[0], y)));
        let numerators = all.map(|pair| ring.trace_numerator(&traces(pair), &q)).collect();
        Kronecker { q, numerators }.fibre(field)
    })
}

/// The solution set of a product, from those of its branches, which are finite if there are
/// several. There is none if spare equations keep the multiplicities from adding up.
pub fn union<F: Field>(
    factors: &Factors<F>,
    branches: Vec<Decomposition<F>>,
    context: &Context,
) -> Result<Option<Decomposition<F>>> {
    let (system, exponents) = (factors.system(), factors.exponents());
    let mut found = Decomposition::empty();
    branches.iter().for_each(|branch| found.include_components(branch));
    let mut shared = Vec::new();
    for (factor, branch) in branches.into_iter().enumerate() {
        for (multiplicity, fibre) in branch.into_fibres() {
            let [own, common] = factors.split(factor, fibre, context)?;
            let multiplicity = multiplicity.checked_mul(exponents[factor]);
            let adds_up = system.is_square() || exponents[factor] == 1 && common.is_none();
            let Some(multiplicity) = multiplicity.filter(|_| adds_up) else { return Ok(None) };
            own.into_iter().for_each(|own| found.include(0, own, multiplicity));
            shared.extend(common.map(|common| (multiplicity, common)));
        }
    }
    let rng = &mut fixed_choices();
    let merged = (0..TRIES).find_map(|_| merged(system.field(), &shared, rng));
    Ok(merged.map(|points| {
        points.into_iter().for_each(|(multiplicity, fibre)| found.include(0, fibre, multiplicity));
        found
    }))
}

/// Sets of points that may overlap, as disjoint sets in which the multiplicities are added up.
/// It fails if a random form takes one value at two points.
fn merged<F: Field>(
    field: &F,
    sets: &[(usize, Fibre<F>)],
    rng: &mut impl Rng,
) -> Option<Vec<(usize, Fibre<F>)>> {
    let (ring, mut merged) = (Polynomials(field), Vec::<(usize, Fibre<F>)>::new());
    let form = field.samples(sets.first().map_or(0, |set| set.1.coordinates.len()), rng);
    for (multiplicity, fibre) in sets {
        let q = fibre.separating_polynomial(field, &form)?;
        let fibre = Fibre::kronecker(field, std::slice::from_ref(fibre), &form, q).fibre(field)?;
        let mut rest = fibre.q.clone();
        for (earlier, other) in std::mem::take(&mut merged) {
            let common = ring.gcd(&rest, &other.q);
            rest = ring.quotient(&rest, &common);
            let apart = other.part(field, ring.quotient(&other.q, &common));
            merged.extend(apart.map(|apart| (earlier, apart)));
            if let Some(both) = other.part(field, common.clone()) {
                if both.coordinates != fibre.part(field, common)?.coordinates {
                    return None;
                }
                merged.push((earlier.checked_add(*multiplicity)?, both));
            }
        }
        merged.extend(fibre.part(field, rest).map(|rest| (*multiplicity, rest)));
    }
    Some(merged)
}
