//! Van Hoeij's recombination of local factors.
//!
//! The map `g -> f g' / g` turns products into sums, and sends a true factor to a polynomial with
//! small integer coefficients. Each coefficient is thus a knapsack problem on the local factors.

use num_bigint::BigInt;
use num_traits::{ToPrimitive, Zero};
use rand::Rng;
use slp_arith::parallel_map;
use slp_run::{Context, Result};

use crate::hensel::Lifting;
use crate::integers::{IntegerPolynomials, balanced_product, primitive};
use crate::lattice::{COLUMN_BITS, FRACTION_BITS, Lattice};
use crate::local::local_factors;
use crate::product::{height, integer_bytes};
use crate::residues::reversed;

/// A coefficient is used only if the modulus exceeds its bound by this many bits. Fewer would not
/// repay a reduction of the lattice; the figure is a judgement, and affects only the time.
const LEAST_BITS: u64 = 24;

/// The irreducible factors of a primitive squarefree polynomial with a constant term.
pub(crate) fn factors(
    f: Vec<BigInt>,
    rng: &mut impl Rng,
    context: &Context,
) -> Result<Vec<Vec<BigInt>>> {
    let local = if f.len() > 2 { local_factors(&f, rng, context)? } else { None };
    let Some(local) = local else { return Ok(vec![f]) };
    let count = local.factors.len();
    let degree = f.len() - 1;
    let bounds = coefficient_bounds(&f);
    context.reserve(Lattice::bytes(count))?;
    let mut lifting = Lifting::new(&f, local);
    let mut lattice = Lattice::new(count);
    let mut bits = bounds[1].min(bounds[degree - 1]) + 64 + count as u64;
    // What true factors usually need. Mignotte's bound is reached by doubling.
    let usual_bits = height(&f) + 32;
    let mut depth = 4 + count / 2;
    loop {
        // The columns are held by factor and by index.
        let column_bytes = integer_bytes(2 * count * degree.min(2 * depth), bits);
        context.reserve(Lattice::bytes(count) + lifting.bytes(bits) + column_bytes)?;
        lifting.lift(bits, context)?;
        let modulus = lifting.residues().0;
        let mut columns = columns(&f, &lifting, depth);
        columns.sort_by_key(|column| bounds[column.0]);
        let mut tried = Vec::new();
        // Further windows of a column are the digits below those that were used.
        let windows = (0..=count as u64 / 4).map(|window| window * COLUMN_BITS);
        for (skipped, (index, values)) in windows.flat_map(|w| columns.iter().map(move |c| (w, c)))
        {
            let spare = (modulus.bits() - 1).saturating_sub(bounds[*index] + skipped);
            if spare < LEAST_BITS {
                continue;
            }
            let fraction = |value: &BigInt| {
                let rest = (value << skipped) % &modulus;
                ((rest << FRACTION_BITS) / &modulus).to_i128().expect("below 1")
            };
            lattice.constrain(&Vec::from_iter(values.iter().map(fraction)), spare, context)?;
            let Some(classes) = lattice.classes().filter(|classes| *classes != tried) else {
                continue;
            };
            if classes.len() == 1 {
                return Ok(vec![f]);
            }
            if classes.iter().all(|class| passes(class, &columns, &bounds, &modulus)) {
                lifting.lift(usual_bits, context)?;
                if let Some(factors) = assembled(&f, &lifting, &classes) {
                    return Ok(factors);
                }
            }
            tried = classes;
        }
        (bits, depth) = (2 * modulus.bits(), (2 * depth).min(degree));
    }
}

/// At `k`: a bound on the length of the coefficient of `T^(k - 1)` in `f g' / g`, for any factor.
///
/// For a zero `z`, that coefficient of `f / (T - z)` is the sum of `f[i] z^(i - k)` over `i >= k`,
/// and minus the sum over `i < k`. In one of them, no term exceeds the Newton polygon at `k`.
fn coefficient_bounds(f: &[BigInt]) -> Vec<u64> {
    let slope = |a: usize, b: usize| (f[b].bits() as f64 - f[a].bits() as f64) / (b - a) as f64;
    let mut hull: Vec<usize> = Vec::new();
    for next in (0..f.len()).filter(|&k| !f[k].is_zero()) {
        while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, next)) {
            hull.pop();
        }
        hull.push(next);
    }
    let slack = 2.0 * (f.len() as f64).log2();
    let edges = hull.windows(2).flat_map(|edge| {
        let start = f[edge[0]].bits() as f64 + slack;
        let slope = slope(edge[0], edge[1]);
        (0..edge[1] - edge[0]).map(move |step| (start + slope * step as f64).ceil() as u64)
    });
    edges.collect()
}

/// An index into the bounds, and that coefficient of `f g' / g` for each local factor.
type Column = (usize, Vec<BigInt>);

/// Up to `depth` columns from each end. Both are quotients of series.
fn columns(f: &[BigInt], lifting: &Lifting, depth: usize) -> Vec<Column> {
    let ring = lifting.residues();
    let degree = f.len() - 1;
    let high = depth.min(degree / 2);
    let low = depth.min((degree - 1) / 2);
    let top = ring.reduced(&reversed(f, high + 1));
    let bottom = ring.reduced(&f[..=low]);
    let rows = parallel_map(lifting.factors(), 1, |g| {
        let slope = Vec::from_iter(g.iter().zip(0u64..).skip(1).map(|(c, power)| c * power));
        let quotient = |f: &[BigInt], slope: &[BigInt], g: &[BigInt]| {
            let logarithmic = ring.product_low(slope, &ring.reciprocal(g, f.len()), f.len());
            ring.product_low(f, &logarithmic, f.len())
        };
        let unit = lifting.inverse(&g[0]);
        let [low_slope, mut low_g] =
            [&slope, g].map(|row| ring.scaled(&row[..row.len().min(low + 1)], &unit));
        low_g.reverse();
        let mut row = quotient(&top, &reversed(&slope, high + 1), g).split_off(1);
        row.extend(quotient(&bottom, &low_slope, &low_g));
        row
    });
    let indices = (1..=high).map(|step| degree - step).chain(1..=low).enumerate();
    indices.map(|(at, index)| (index, rows.iter().map(|row| row[at].clone()).collect())).collect()
}

/// Whether the sums over a class are as small as those of a true factor.
fn passes(class: &[usize], columns: &[Column], bounds: &[u64], modulus: &BigInt) -> bool {
    columns.iter().all(|(index, values)| {
        let sum = class.iter().map(|&member| &values[member]).sum::<BigInt>() % modulus;
        sum.bits().min((modulus - sum).bits()) <= bounds[*index]
    })
}

/// The products of the classes, if they multiply to `f`. No true factor splits a class, so they
/// are irreducible.
fn assembled(f: &[BigInt], lifting: &Lifting, classes: &[Vec<usize>]) -> Option<Vec<Vec<BigInt>>> {
    let ring = lifting.residues();
    let factors = parallel_map(classes, 1, |class| {
        let members = class.iter().map(|&member| lifting.factors()[member].clone());
        let monic = balanced_product(members.collect(), |a, b| ring.product(a, b));
        primitive(ring.centred(&ring.scaled(&monic, &f[f.len() - 1])))
    });
    (IntegerPolynomials.product_of(factors.clone()) == f).then_some(factors)
}
