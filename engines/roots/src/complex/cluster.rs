//! A short cut into clusters of zeros, which Aberth's iteration enters only a bit or two a step.

use num_bigint::BigInt;
use slp_run::{Context, Result};

use super::site::Site;
use crate::evaluate::Polynomial;
use crate::exact::integer::derivative;
use crate::number::{Ball, Complex, Dyadic, Wide};
use crate::root::Squarefree;
use crate::steps::total_bytes;

/// How many bits closer to each other than to the rest the members of a cluster are. A rough
/// choice, which only steers the search.
const GAP_BITS: i64 = 10;

/// Sites that huddle together.
pub(super) struct Cluster {
    pub members: Vec<usize>,
    /// The binary logarithm of its diameter, roughly.
    pub size: i64,
}

impl Cluster {
    /// The smallest cluster that holds the given site.
    pub fn around(index: usize, sites: &[Site]) -> Option<Self> {
        let distance = |other| sites[index].offset_from(other).exponent();
        let mut ranked: Vec<(i64, usize)> = sites.iter().map(distance).zip(0..).collect();
        ranked.sort_unstable();
        // The Newton polygon has dealt with clusters at the origin.
        let horizon = sites[index].rough.exponent();
        let beyond = |k: usize| ranked.get(k + 1).map_or(horizon, |next| next.0.min(horizon));
        let last = (1..ranked.len()).find(|&k| beyond(k) - ranked[k].0 > GAP_BITS)?;
        let members = ranked[..=last].iter().map(|&(_, index)| index).collect();
        Some(Self { members, size: ranked[last].0 })
    }

    /// A much smaller disc with as many zeros as there are members, if there seems to be one:
    /// its centre, found by Newton's method on a derivative, and the logarithm of its radius.
    pub fn focus(
        &self,
        q: &Squarefree,
        mut centre: Complex,
        mut precision: i64,
        context: &Context,
    ) -> Result<Option<(Complex, i64)>> {
        let count = self.members.len();
        // Each is `q` with binomial coefficients for factors, of at most one bit for each degree.
        let binomials = (q.degree() as f64).powi(2) / 8.0;
        context.reserve((count + 1) as f64 * (total_bytes(q.coefficients) + binomials))?;
        let taylor = taylor_polynomials(q.coefficients, count);
        let mut best = None;
        let mut size = self.size + 4;
        for round in 0.. {
            let powers = q.powers(&Ball::exact(centre.clone()), precision, context)?;
            let terms: Vec<Ball> = taylor.iter().map(|p| powers.evaluate(p, precision)).collect();
            let Some(leading) = terms[count].lower() else { break };
            let reach =
                |k: usize| (terms[k].upper() / leading).top().div_euclid((count - k) as i64);
            let radius = (0..count).map(reach).max().unwrap_or(size);
            if round > 0 && radius > size - 3 {
                break;
            }
            size = radius;
            best = Some((centre.clone(), size)).filter(|_| size < self.size - 4);
            let scale = Complex::real(Dyadic::new(count, 0));
            let Some(step) = terms[count - 1].divide(&terms[count].times(&scale)) else { break };
            let depth = (Wide::near(&centre).exponent() - size).max(0) + 16;
            centre = (&centre - &step.centre).floor(size - depth);
            precision += count as i64 * depth;
        }
        Ok(best)
    }
}

/// The derivatives of order `k` up to `count`, each divided by `k!`.
fn taylor_polynomials(q: &[BigInt], count: usize) -> Vec<Polynomial> {
    let mut current = q.to_vec();
    let next = |k: usize| {
        let polynomial = Polynomial::new(&current);
        current = derivative(&current).into_iter().map(|a| a / (k + 1)).collect();
        polynomial
    };
    (0..=count).map(next).collect()
}
