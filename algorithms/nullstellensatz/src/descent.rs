//! Cofactors, from the last equation down to the first.
//!
//! If `g` lies in `(f[0], …, f[j])`, then `g / f[j]` is a regular function on the zeros of the
//! equations before `f[j]`. The trace formula extends it to a polynomial `p[j]`, and `g - p[j] f[j]`
//! lies in the ideal of those equations.

use std::cmp::Reverse;

use num_bigint::BigUint;
use num_traits::Zero;
use rand::Rng;
use slp_arith::WordField;
use slp_core::{Builder, Ring, Tape};
use slp_division::{Jet, Jets, Scalar, Scalars};
use slp_run::{Context, Error, Result};
use slp_system::{Problem, with_scalars};

use crate::check::is_combination;
use crate::kernels::weight;
use crate::level::{Found, Frame, Level, RANGES, Solve, draw};
use crate::recording::record;
use crate::sheet::Sheet;
use crate::transformation::is_member;

/// The first attempts take the equations as they are, which gives shorter cofactors. The others
/// combine them.
const PLAIN_ATTEMPTS: u32 = 3;

/// Polynomials `p` with `g = Σ p f`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cofactors {
    /// Division-free, with one output for each generator.
    pub tape: Tape,
    /// The largest degree of a variety that was divided on: the papers' `δ`.
    pub geometric_degree: usize,
}

/// Checked cofactors of the one output of `target`, or `None` if it is not in the ideal.
///
/// It reaches every system without solutions, every target that does not vanish on the solutions,
/// and every complete intersection, reduced or not.
pub fn cofactors(
    generators: &Tape,
    target: &Tape,
    characteristic: &BigUint,
    solve: Solve,
    context: &mut Context,
) -> Result<Option<Cofactors>> {
    let equation_count = generators.outputs().len();
    let system = Problem {
        tape: generators.clone(),
        equation_count,
        characteristic: characteristic.clone(),
    };
    let vanishes = solve(&system.outside(target), context)?.degrees.is_empty();
    if !vanishes {
        return Ok(None);
    }
    for attempt in 0..RANGES {
        if attempt == PLAIN_ATTEMPTS && is_refuted(&system, target, solve, context)? {
            return Ok(None);
        }
        let Some(chain) = Chain::find(&system, target, attempt, solve, context)? else { continue };
        let degree = match chain.measure(context)? {
            Measure::Degree(degree) => degree,
            Measure::NotMember => return Ok(None),
            Measure::Unlucky => continue,
        };
        let Some(tape) = chain.record(degree, equation_count, context)? else { continue };
        if is_combination(generators, &tape, target, characteristic)? {
            let geometric_degree = chain.levels.iter().map(Level::degree).max().unwrap_or(1);
            return Ok(Some(Cofactors { tape, geometric_degree }));
        }
    }
    Err(Error::limit(
        "the polynomial vanishes on the solutions, but the trace formula needs a system with no \
         solution, or one with only as many equations as its codimension",
    ))
}

/// Whether the system is a complete intersection that is shown not to hold the target. The descent
/// could tell that only at its bound on the degree, which combining the equations makes large.
fn is_refuted(system: &Problem, target: &Tape, solve: Solve, context: &Context) -> Result<bool> {
    // The cofactors of a member do not depend on this question's random choices.
    let context = &mut context.with_seed(context.rng.clone().random());
    let degrees = solve(system, context)?.degrees;
    if degrees.is_empty() || degrees.len() + system.equation_count != system.tape.input_count() + 1
    {
        return Ok(false);
    }
    Ok(is_member(&system.tape, target, &system.characteristic, context)? == Some(false))
}

/// Combinations of the generators that generate the same ideal, each cutting a reduced variety.
struct Chain<'a> {
    frame: Frame,
    /// For each combination, its generators and their factors.
    mixture: Vec<Vec<(usize, i64)>>,
    /// In the frame's coordinates: the combinations, then the target.
    tape: Tape,
    /// Entry `j` is the variety that combination `j` cuts.
    levels: Vec<Level>,
    characteristic: &'a BigUint,
}

enum Measure {
    Degree(usize),
    NotMember,
    Unlucky,
}

impl<'a> Chain<'a> {
    fn find(
        system: &'a Problem,
        target: &Tape,
        attempt: u32,
        solve: Solve,
        context: &mut Context,
    ) -> Result<Option<Self>> {
        let Problem { tape, equation_count, characteristic } = system;
        let mut order = Vec::from_iter(0..*equation_count);
        let is_mixed = attempt >= PLAIN_ATTEMPTS;
        if is_mixed {
            // By Bertini's theorem, adding to each the ones after it makes every cut smooth away
            // from the solutions. In this order it raises no degree.
            let degrees = tape.degree_bounds();
            order.sort_by_key(|&index| Reverse(degrees[index]));
        }
        let range = if is_mixed { attempt - PLAIN_ATTEMPTS + 1 } else { attempt };
        let frame = Frame::draw(tape.input_count(), range, &mut context.rng)?;
        let ring = Builder::new(tape.input_count());
        let point = frame.variables(&ring);
        let generators = record(&ring, tape, &point)?;
        let mut levels = Vec::new();
        let mut mixture = Vec::new();
        let mut outputs = Vec::new();
        for (position, &index) in order.iter().enumerate() {
            if levels.len() == outputs.len() {
                match Level::find(ring.tape(&outputs), characteristic, &frame, solve, context)? {
                    Found::Level(level) => levels.push(*level),
                    Found::Empty => break,
                    Found::Irregular => return Ok(None),
                }
            }
            let others = order[position + 1..].iter().filter(|_| is_mixed);
            let mut terms =
                Vec::from_iter(others.map(|&other| (other, draw(&mut context.rng, range))));
            terms.push((index, 1));
            let combination = terms.iter().fold(ring.zero(), |sum, &(index, factor)| {
                ring.add(&sum, &ring.mul(&ring.small(factor), &generators[index]))
            });
            let earlier = Problem {
                tape: ring.tape(&outputs),
                equation_count: outputs.len(),
                characteristic: characteristic.clone(),
            };
            // What vanishes on a reduced variety is in its ideal already.
            if !solve(&earlier.outside(&ring.tape(&[combination])), context)?.degrees.is_empty() {
                outputs.push(combination);
                mixture.push(terms);
            }
        }
        levels.truncate(outputs.len());
        outputs.extend(record(&ring, target, &point)?);
        let tape = ring.tape(&outputs);
        Ok(Some(Self { frame, mixture, tape, levels, characteristic }))
    }

    /// The combinations' cofactors along the line to `x`.
    fn descend(&self, series: Jets, x: &[Scalar]) -> Option<Vec<Jet>> {
        let line = self.frame.line(series.scalars, x);
        let count = self.levels.len();
        let sheets = self.levels.iter().map(|level| Sheet::lift(level, series, &line));
        let sheets: Vec<_> = sheets.collect::<Option<_>>()?;
        let mut traces = vec![Vec::new(); count];
        let mut cofactors = vec![Jet::new(); count];
        for (j, sheet) in sheets.iter().enumerate().rev() {
            let ring = sheet.ring();
            let mut values = self.tape.eval(&ring, &sheet.point).ok()?;
            let mut rest = values.pop()?;
            // The later sheets have fewer free coordinates, so they lie above this one as well.
            for k in j + 1..count {
                cofactors[k] = sheets[k].interpolate(&traces[k], sheet)?;
                rest = ring.sub(&rest, &ring.mul(&cofactors[k], &values[k]));
            }
            // The last sheet is the line itself, where the Jacobian is 1.
            cofactors[j] = weight(&ring, &rest, &values[j], &sheet.jacobian()?).ok()?;
            traces[j] = sheet.traces(&cofactors[j]);
        }
        Some(cofactors)
    }

    /// The least degree at which the series can be cut, found on a random line modulo a prime.
    fn measure(&self, context: &mut Context) -> Result<Measure> {
        let prime = match self.characteristic.is_zero() {
            true => WordField::random(&mut context.rng).modulus().into(),
            false => self.characteristic.clone(),
        };
        let x = Vec::from_iter((0..self.tape.input_count()).map(|_| context.rng.random()));
        let measure = with_scalars(0, &prime, context, |field| self.measure_at(field, &x))?;
        Ok(measure.unwrap_or(Measure::Unlucky))
    }

    fn measure_at(&self, field: &Scalars, x: &[i64]) -> Option<Measure> {
        let x = Vec::from_iter(x.iter().map(|&value| field.small(value)));
        let mut values = self.tape.eval(field, &self.frame.coordinates(field, &x)).ok()?;
        let target = values.pop().expect("the target is the last output");
        let bound = self.degree_bound();
        let mut precision = 3;
        loop {
            let series = Jets::new(field, precision);
            let cofactors = self.descend(series, &x)?;
            let suffices = |degree: &usize| {
                let cut = |p: &Jet| series.total(&p[..p.len().min(degree + 1)]);
                let cofactors = Vec::from_iter(cofactors.iter().map(cut));
                field.is_zero(&field.sub(&target, &field.dot(cofactors.iter().zip(&values))))
            };
            match (0..precision).find(suffices) {
                Some(degree) => return Some(Measure::Degree(degree)),
                None if precision as u64 > bound => return Some(Measure::NotMember),
                None => precision += precision / 2,
            }
        }
    }

    /// No cofactor of a member has a larger degree. Clearing the norms of `f[j]` and of the
    /// Jacobian from the trace formula shows that level `j` adds at most `(j + 1) d δ[j]`.
    fn degree_bound(&self) -> u64 {
        let mut degrees = self.tape.degree_bounds();
        let target = degrees.pop().unwrap_or(0);
        let largest = degrees.into_iter().max().unwrap_or(0);
        let weight: usize = self.levels.iter().zip(1..).map(|(level, j)| j * level.degree()).sum();
        target.saturating_add(largest.saturating_mul(weight as u64))
    }

    fn record(&self, degree: usize, generators: usize, context: &Context) -> Result<Option<Tape>> {
        with_scalars(self.tape.input_count(), self.characteristic, context, |field| {
            let series = Jets::new(field, degree + 1);
            let cofactors = self.descend(series, &field.inputs())?;
            let mut sums = vec![Scalar::Zero; generators];
            for (cofactor, terms) in cofactors.iter().zip(&self.mixture) {
                let value = series.total(cofactor);
                for &(index, factor) in terms {
                    sums[index] = field.add(&sums[index], &field.mul(&field.small(factor), &value));
                }
            }
            Some(field.tape(&sums))
        })
    }
}
