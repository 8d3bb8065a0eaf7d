//! Isolation of the zeros off the real line: Aberth's iteration finds, and discs prove.
//!
//! The disc around any `z` with radius `n |q(z) / q'(z)|` holds a zero. The number of conjugate
//! pairs is known, so as many disjoint discs above the real line hold one zero each, and all.

mod cluster;
mod site;
mod start;

use slp_run::{Context, Error, Progress, Result};

use crate::number::{Ball, Complex, Dyadic, Magnitude, Wide, bit_length};
use crate::root::{CONTRACTION_BITS, Root, Squarefree};
use crate::steps::{PARALLEL_DEGREE, try_map};
use cluster::Cluster;
use site::Site;

// These steer the search, and are rough choices. Only the discs prove.
/// The accuracy of `q(z)` to aim for, a float's, and the least that will do for a step.
const AMPLE_BITS: i64 = 56;
const NEEDED_BITS: i64 = 16;
/// How many sweeps pass between two searches for clusters.
const CLUSTER_PERIOD: usize = 8;

/// The state of the search for one conjugate pair.
struct Seeker {
    precision: i64,
    /// `q` and `q'` at the present site, once they are computed.
    values: Option<[Ball; 2]>,
    /// Set while the site is close enough to a zero: its disc's radius, and a lower bound for
    /// the distance to every other site.
    settled: Option<[Magnitude; 2]>,
}

struct Search<'a> {
    q: &'a Squarefree<'a>,
    seekers: Vec<Seeker>,
    real: Vec<Root>,
    /// One for each zero: the seekers', then their conjugates, then the real zeros'.
    sites: Vec<Site>,
    context: &'a Context<'a>,
}

/// One zero of each conjugate pair, given all the real zeros.
pub(crate) fn isolate(q: &Squarefree, real: &[Root], context: &Context) -> Result<Vec<Root>> {
    let mut sites: Vec<Site> =
        start::guesses(q.coefficients, real).into_iter().map(Site::new).collect();
    let precision = AMPLE_BITS + q.guard_bits();
    let seekers = sites.iter().map(|_| Seeker { precision, values: None, settled: None }).collect();
    sites.extend(Vec::from_iter(sites.iter().map(Site::conjugate)));
    sites.extend(real.iter().map(|root| Site::new(root.ball.centre.clone())));
    let mut search = Search { q, seekers, real: real.to_vec(), sites, context };
    for sweep in 1..10_000 + 100 * q.degree() {
        search.evaluate()?;
        let mut finished = true;
        for index in 0..search.seekers.len() {
            finished &= search.advance(index)?;
        }
        if finished {
            return Ok((0..search.seekers.len()).filter_map(|index| search.root(index)).collect());
        }
        if sweep % CLUSTER_PERIOD == 0 {
            search.enter_clusters()?;
        }
    }
    Err(Error::Other("the search for the complex solutions did not converge".into()))
}

impl Search<'_> {
    fn evaluate(&mut self) -> Result<()> {
        let q = self.q;
        let stale = self.seekers.iter_mut().zip(&self.sites).filter(|(s, _)| s.values.is_none());
        try_map(stale.collect(), q.degree() >= PARALLEL_DEGREE, |(seeker, site)| {
            let powers =
                q.powers(&Ball::exact(site.exact.clone()), seeker.precision, self.context)?;
            seeker.values =
                Some([&q.value, &q.slope].map(|p| powers.evaluate(p, seeker.precision)));
            Ok(())
        })?;
        Ok(())
    }

    /// Every disc is this many bits smaller than the distance from its site to any other.
    fn margin(&self) -> i64 {
        bit_length(self.q.degree()) + CONTRACTION_BITS + 2
    }

    /// Takes a step if one is needed. Returns whether everything stayed as it was.
    fn advance(&mut self, index: usize) -> Result<bool> {
        self.context.report(Progress::Isolating)?;
        let margin = self.margin();
        let first_real = 2 * self.seekers.len();
        let mut unchanged = true;
        let mut pull = Wide::ZERO;
        let mut nearest = i64::MAX;
        for other in (0..self.sites.len()).filter(|&other| other != index) {
            let offset = self.sites[index].offset_from(&self.sites[other]);
            pull = pull + offset.inverse();
            nearest = nearest.min(offset.exponent() - 1);
            if let Some(root) = other.checked_sub(first_real).map(|k| &mut self.real[k])
                && !root.ball.radius.is_zero()
                && root.ball.radius.top() > offset.exponent() - 1 - margin
            {
                root.refine(self.q, 2 * root.ball.accuracy() + margin, self.context)?;
                self.sites[other] = Site::new(root.ball.centre.clone());
                unchanged = false;
            }
        }
        let seeker = &mut self.seekers[index];
        let Some([value, slope]) = &seeker.values else { return Ok(false) };
        let radius = slope.lower().map(|s| Magnitude::count(self.q.degree()) * value.upper() / s);
        let small = radius.filter(|radius| radius.top() <= nearest - margin);
        seeker.settled = small.map(|radius| [radius, Magnitude::power_of_two(nearest)]);
        if seeker.settled.is_some() {
            return Ok(unchanged);
        }
        let accuracy = value.accuracy();
        let ratio = Wide::near(&slope.centre) * Wide::near(&value.centre).inverse();
        seeker.values = None;
        seeker.precision += if accuracy > 0 { AMPLE_BITS - accuracy } else { seeker.precision / 2 };
        seeker.precision = seeker.precision.max(AMPLE_BITS);
        if accuracy >= NEEDED_BITS {
            let step = (ratio - pull).inverse();
            let step = if step.is_zero() { Wide::new(0.3, 0.4, nearest) } else { step };
            let target = &self.sites[index].exact - &step.to_complex();
            self.place(index, &target, step.exponent() - 48);
        }
        Ok(false)
    }

    /// Moves a seeker to about `target`, or to its mirror image, above the real line.
    fn place(&mut self, index: usize, target: &Complex, unit: i64) {
        let re = target.re.floor(unit);
        let im =
            Dyadic::new(target.im.floor_in_units(unit).magnitude().max(&1u8.into()).clone(), unit);
        self.sites[index] = Site::new(Complex { re, im });
        self.sites[index + self.seekers.len()] = self.sites[index].conjugate();
        self.seekers[index].values = None;
    }

    /// Pulls the members of each cluster towards the zeros that they are closing in on.
    fn enter_clusters(&mut self) -> Result<()> {
        let pairs = self.seekers.len();
        let mut seen = vec![false; self.sites.len()];
        for index in 0..pairs {
            if seen[index] || self.seekers[index].settled.is_some() {
                continue;
            }
            let Some(cluster) = Cluster::around(index, &self.sites) else { continue };
            cluster.members.iter().for_each(|&member| seen[member] = true);
            let mut start = self.sites[index].exact.clone();
            if cluster.members.contains(&(index + pairs)) {
                start.im = Dyadic::default();
            }
            let precision = self.seekers[index].precision + AMPLE_BITS;
            let Some((centre, size)) = cluster.focus(self.q, start, precision, self.context)?
            else {
                continue;
            };
            for &member in cluster.members.iter().filter(|&&member| member < pairs) {
                let offset = Wide::near(&(&centre - &self.sites[member].exact));
                if offset.exponent() > size + 2 {
                    let shrunk = offset * Wide::new(1.0, 0.0, size + 1 - offset.exponent());
                    self.place(member, &(&centre - &shrunk.to_complex()), size - 48);
                    self.seekers[member].precision +=
                        cluster.members.len() as i64 * (offset.exponent() - size);
                }
            }
        }
        Ok(())
    }

    /// Every other zero is at least half the distance to the nearest site from all points that
    /// Newton's method can visit, and `g'/g` is the sum of their inverse offsets.
    fn root(&self, index: usize) -> Option<Root> {
        let seeker = &self.seekers[index];
        let ([radius, distance], [_, slope]) = (seeker.settled?, seeker.values.as_ref()?);
        let ball = Ball { centre: self.sites[index].exact.clone(), radius };
        let repulsion = Magnitude::count(2 * self.q.degree()) / distance;
        Some(Root::new(self.q, ball, None, repulsion, slope.upper()))
    }
}
