//! The quick way to the real roots of a polynomial: bisection by Sturm's sequence.

use super::roots::{LAST_STEP, expansion, root};

/// A leading coefficient must keep this share of its terms. Near a double root, one does not.
const LEAST_KEPT: f64 = 1e-6;
const MOST_DEPTH: usize = 64;

/// The step `P[d + 1] = (x + shift) P[d] - factor P[d - 1]` among monic polynomials.
struct Link {
    shift: f64,
    factor: f64,
    /// Whether Sturm's own `P[d + 1]` and `P[d]` are multiples of these of opposite signs.
    flips: bool,
}

/// From the highest degree down.
fn chain(polynomial: &[f64]) -> Option<Vec<Link>> {
    let degree = polynomial.len() - 1;
    let slope = |k: usize| polynomial[k] * (k as f64 / degree as f64);
    let (mut upper, mut lower) = (polynomial.to_vec(), Vec::from_iter((1..=degree).map(slope)));
    let (mut links, mut flips) = (Vec::with_capacity(degree), false);
    for d in (1..degree).rev() {
        let shift = upper[d] - lower[d - 1];
        let terms = |k: usize, above: f64| {
            [shift * lower[k], if k > 0 { lower[k - 1] } else { 0.0 }, -above]
        };
        let leading = terms(d - 1, upper[d - 1]);
        let factor: f64 = leading.iter().sum();
        let is_kept =
            factor.abs() > LEAST_KEPT * leading.iter().map(|term| term.abs()).sum::<f64>();
        is_kept.then_some(())?;
        for (k, entry) in upper[..d - 1].iter_mut().enumerate() {
            *entry = terms(k, *entry).iter().sum::<f64>() / factor;
        }
        links.push(Link { shift, factor, flips });
        flips ^= factor < 0.0;
        std::mem::swap(&mut upper, &mut lower);
    }
    links.push(Link { shift: upper[0], factor: 0.0, flips });
    Some(links)
}

fn sign_changes(chain: &[Link], x: f64) -> usize {
    let (mut before, mut value, mut changes) = (0.0, 1.0, 0);
    for link in chain.iter().rev() {
        (before, value) = (value, (x + link.shift) * value - link.factor * before);
        changes += usize::from((value < 0.0) ^ (before < 0.0) ^ link.flips);
    }
    changes
}

/// The real roots of a monic polynomial, unless they need a more careful search.
pub fn quick_roots(polynomial: &[f64], bound: f64) -> Option<Vec<f64>> {
    let chain = chain(polynomial)?;
    let counted = |x: f64| (x, sign_changes(&chain, x));
    // The upper ends that are still to be reached, nearest last.
    let (mut ends, (mut low, mut at_low)) = (vec![counted(bound)], counted(-bound));
    let (mut roots, mut is_positive) = (Vec::new(), chain.len() & 1 == 0);
    while let Some(&(high, at_high)) = ends.last() {
        let (inside, middle) = (at_low.checked_sub(at_high)?, 0.5 * (low + high));
        if inside > 1 {
            (ends.len() < MOST_DEPTH && low < middle && middle < high).then_some(())?;
            ends.push(counted(middle));
            continue;
        } else if inside == 1 {
            is_positive = !is_positive;
            ((expansion(polynomial, high)[0] > 0.0) == is_positive).then_some(())?;
            roots.push(root(polynomial, [low, high], is_positive, middle, LAST_STEP));
        }
        (low, at_low) = ends.pop()?;
    }
    is_positive.then_some(roots)
}
