//! The recursion on the equations, for any system.
//!
//! Let `V` be the solution set. After `i` cuts the fibre holds witnesses of the components of
//! `V(g[0..i])` that do *not* lie in `V`, and these are reduced, so they can be lifted. Each `g` is
//! an input equation if that keeps them reduced. Otherwise it is a random combination of the
//! unused ones, which has no base point outside `V` and so works by Bertini's theorem. New points
//! on `V` are set aside: they are the witnesses of the components of codimension `i`, and perhaps
//! stray points of larger components.
//!
//! A polynomial that vanishes at a witness is taken to vanish on its whole component. That is safe
//! only if its degree is small beside the field: `x^p - x` vanishes at every point of the field.

use std::cell::Cell;

use rand::Rng;
use slp_arith::{Field, Poly, Polynomials};
use slp_core::{Ring, Tape};
use slp_run::{Context, Error, Result};
use slp_system::{Decomposition, Fibre};

use crate::coordinates::Coordinates;
use crate::cut::{Cut, Intersection, Step};
use crate::equations::{Combination, Equations};
use crate::limits::{is_field_large_enough, small_field};
use crate::local::isolated_points;
use crate::snapshot::{Path, Snapshot};
use crate::strays::{Strays, Witnesses};

/// A system modulo a prime, with some of its equations taken in.
pub struct Recursion<'a, F: Field> {
    equations: Equations<'a, F>,
    path: Path<F>,
    /// The witnesses that are still to be cut, with the equations' values there.
    pending: Option<(Fibre<F>, Vec<Poly<F>>)>,
    /// The components that have been set aside.
    found: Decomposition<F>,
    /// Their simple witnesses. These only save time, so no snapshot holds them.
    larger: Vec<Witnesses<F>>,
    largest_bound: Cell<usize>,
    step: Step,
    /// For tests: choices are drawn from `0..range`, and are often unlucky.
    sampling_range: Option<u32>,
}

/// New points at which no inequation vanishes.
struct Sorted<F: Field> {
    on_solutions: Intersection<F>,
    elsewhere: Intersection<F>,
}

impl<'a, F: Field> Recursion<'a, F> {
    /// Begins on a division-free tape whose outputs are so many equations, then inequations.
    #[inline(never)]
    pub fn start(
        field: &'a F,
        tape: &Tape,
        equation_count: usize,
        sampling_range: Option<u32>,
        context: &mut Context,
    ) -> Result<Self> {
        let equations = Equations::new(field, tape, equation_count, context)?;
        let draw = |count| draw(field, count, sampling_range, context);
        let coordinates =
            Coordinates::new(field, tape.input_count(), equations.linear_rows()?, draw)?;
        let is_consistent = coordinates.is_some();
        let mut unused = Vec::from_iter((0..equation_count).filter(|&i| equations.degrees[i] > 1));
        unused.sort_by_key(|&index| equations.degrees[index]);
        let coordinates = coordinates.unwrap_or_else(Coordinates::none);
        let path = Path { coordinates, curve: Vec::new(), unused, growth: None };
        let mut recursion =
            Self { sampling_range, ..Self::new(equations, path, Decomposition::empty()) };
        if is_consistent {
            let base = recursion.path.coordinates.base.iter().map(|c| vec![c.clone()]).collect();
            let origin = Fibre { q: vec![field.zero(), field.one()], coordinates: base };
            let sorted = recursion.sort(vec![(origin, 1)], None, context)?;
            recursion.take_in(sorted, context)?;
        }
        Ok(recursion)
    }

    /// Goes on from a snapshot of the same system over the same field.
    #[inline(never)]
    pub fn resume(
        field: &'a F,
        tape: &Tape,
        equation_count: usize,
        snapshot: Snapshot,
        context: &mut Context,
    ) -> Result<Self> {
        let equations = Equations::new(field, tape, equation_count, context)?;
        let (path, fibre, found) = snapshot.restore(field);
        let mut recursion = Self::new(equations, path, found);
        recursion.prepare(fibre, context)?;
        Ok(recursion)
    }

    fn new(equations: Equations<'a, F>, path: Path<F>, found: Decomposition<F>) -> Self {
        let largest_bound = Cell::new(found.largest_bound);
        let step = Step { equations: equations.count(), ..Step::default() };
        Self {
            equations,
            path,
            pending: None,
            found,
            larger: Vec::new(),
            largest_bound,
            step,
            sampling_range: None,
        }
    }

    /// The cut that comes next, unless the system is solved.
    pub fn next_step(&self) -> Option<Step> {
        self.pending.as_ref().map(|_| self.step)
    }

    /// Makes that cut.
    #[inline(never)]
    pub fn advance(&mut self, context: &mut Context) -> Result<()> {
        let Some((fibre, values)) = self.pending.take() else { return Ok(()) };
        self.step.report(0, context)?;
        let sorted = self.cut(&fibre, &values, context)?;
        self.take_in(sorted, context)
    }

    /// The witnesses that the next cut will lift, if there is one.
    pub(crate) fn fibre(&self) -> Option<&Fibre<F>> {
        self.pending.as_ref().map(|(fibre, _)| fibre)
    }

    /// The state before the next cut, if there is one.
    pub fn snapshot(&self) -> Option<Snapshot> {
        Some(Snapshot::new(self.equations.field, &self.path, self.fibre()?, &self.found))
    }

    /// Makes all the cuts that are left.
    pub fn finish(mut self, context: &mut Context) -> Result<Decomposition<F>> {
        while self.pending.is_some() {
            self.advance(context)?;
        }
        Ok(self.found)
    }

    /// Sets aside the new points that are solutions, and keeps the others for the next cut.
    fn take_in(&mut self, sorted: Sorted<F>, context: &Context) -> Result<()> {
        self.record(sorted.on_solutions, context)?;
        self.found.largest_bound = self.largest_bound.get();
        let is_last = self.path.curve.len() == self.path.coordinates.dimension();
        if !is_last && !sorted.elsewhere.is_empty() {
            let fibres = sorted.elsewhere.into_iter().map(|part| part.0).collect();
            self.prepare(
                Fibre::union(self.equations.field, fibres).ok_or(Error::UNLUCKY)?,
                context,
            )?;
        }
        Ok(())
    }

    /// Drops the equations that hold on all of the fibre's components already.
    fn prepare(&mut self, fibre: Fibre<F>, context: &Context) -> Result<()> {
        let values = self.equations.values(&fibre, context)?;
        let is_redundant = |&index: &usize| {
            values[index].iter().all(|c| self.equations.field.is_zero(c))
                && self.trusts(index, fibre.degree())
        };
        self.path.unused =
            self.path.unused.iter().copied().filter(|index| !is_redundant(index)).collect();
        self.step.equation = self.equations.count() - self.path.unused.len() + 1;
        self.step.degree = fibre.degree();
        self.pending = Some((fibre, values));
        Ok(())
    }

    fn ring(&self) -> Polynomials<'_, F> {
        Polynomials(self.equations.field)
    }

    /// Whether to believe that an output which vanishes at some of so many witnesses vanishes on
    /// their components. The risk that is taken is noted.
    fn trusts(&self, output: usize, witnesses: usize) -> bool {
        let bound = self.equations.degrees[output].saturating_mul(witnesses);
        let is_safe = is_field_large_enough(self.equations.field, bound);
        if is_safe {
            self.note(bound);
        }
        is_safe
    }

    fn note(&self, bound: usize) {
        self.largest_bound.set(self.largest_bound.get().max(bound));
    }

    /// Cuts by the equation of lowest degree that leaves a fibre fit to be lifted.
    fn cut(
        &mut self,
        fibre: &Fibre<F>,
        values: &[Poly<F>],
        context: &mut Context,
    ) -> Result<Sorted<F>> {
        let field = self.equations.field;
        let ring = Polynomials(field);
        let is_unit = |value: &[F::Elem]| ring.gcd(&fibre.q, value).len() == 1;
        let unused = self.path.unused.clone();
        let degrees = self.equations.degrees.clone();
        for peers in unused.chunk_by(|a, b| degrees[*a] == degrees[*b]) {
            let degree = degrees[peers[0]];
            let single = peers
                .iter()
                .find(|&&index| is_unit(&values[index]))
                .map(|&index| vec![(index, field.one())]);
            let lower =
                Vec::from_iter(unused.iter().copied().filter(|&index| degrees[index] <= degree));
            let factors = draw(field, lower.len() - 1, self.sampling_range, context);
            let factors = factors.into_iter().chain([field.one()]);
            let mixed = (lower.len() > 1).then(|| lower.into_iter().zip(factors).collect());
            for terms in single.into_iter().chain(mixed) {
                let by = Combination { terms, degree };
                if by.terms.len() > 1 && !is_unit(&by.value(field, values)) {
                    continue;
                }
                if let Some(sorted) = self.try_cut(fibre, by, context)? {
                    return Ok(sorted);
                }
            }
        }
        let highest =
            unused.last().map_or(0, |&index| degrees[index]).saturating_mul(fibre.degree());
        Err(if is_field_large_enough(field, highest) {
            Error::UNLUCKY
        } else {
            small_field(highest)
        })
    }

    fn try_cut(
        &mut self,
        fibre: &Fibre<F>,
        by: Combination<F>,
        context: &mut Context,
    ) -> Result<Option<Sorted<F>>> {
        let bound = (by.degree as f64) * fibre.degree() as f64;
        let cut = Cut {
            equations: &self.equations,
            coordinates: &self.path.coordinates,
            curve: &self.path.curve,
            expected_degree: (bound * self.path.growth.unwrap_or(1.0).max(0.25)) as usize,
            by: &by,
            step: self.step,
            fibre,
        };
        let points = cut.run(context)?;
        self.note(bound as usize);
        let degree: usize = points.iter().map(|(fibre, order)| fibre.degree() * order).sum();
        let sorted = self.sort(points, Some(&by), context)?;
        let is_last = self.path.curve.len() + 1 == self.path.coordinates.dimension();
        if !is_last && sorted.elsewhere.iter().any(|(_, order)| *order > 1) {
            return Ok(None);
        }
        // The last term has factor 1, so its equation follows from the others.
        self.path.unused.retain(|&index| index != by.terms[by.terms.len() - 1].0);
        self.path.curve.push(by);
        self.path.growth = Some(degree as f64 / bound);
        Ok(Some(sorted))
    }

    /// Checks new points by substitution, drops those that an inequation excludes, and tells the
    /// solutions from the rest.
    fn sort(
        &self,
        points: Intersection<F>,
        newest: Option<&Combination<F>>,
        context: &Context,
    ) -> Result<Sorted<F>> {
        let (field, ring) = (self.equations.field, self.ring());
        let mut sorted = Sorted { on_solutions: Vec::new(), elsewhere: Vec::new() };
        let is_last = self.path.curve.len() + usize::from(newest.is_some())
            == self.path.coordinates.dimension();
        let witnesses: usize = points.iter().map(|(fibre, _)| fibre.degree()).sum();
        let is_certain = |output: usize| is_last || self.trusts(output, witnesses);
        let doubt =
            |output: usize| small_field(self.equations.degrees[output].saturating_mul(witnesses));
        let newest_pivot = newest.and_then(|cut| cut.terms.last()).map(|term| term.0);
        for (fibre, order) in points {
            let values = self.equations.values(&fibre, context)?;
            // Two points with one value of `t` come out as their mean, which fails here.
            if self
                .path
                .curve
                .iter()
                .chain(newest)
                .any(|cut| !ring.is_zero(&cut.value(field, &values)))
            {
                return Err(Error::UNLUCKY);
            }
            let (mut allowed, mut postponed) = (fibre.q.clone(), Vec::new());
            for (output, value) in values.iter().enumerate().skip(self.equations.count()) {
                let excluded = ring.gcd(&allowed, value);
                if excluded.len() > 1 && is_certain(output) {
                    allowed = ring.quotient(&allowed, &excluded);
                } else if excluded.len() > 1 {
                    postponed.push(output);
                }
            }
            let others =
                || self.path.unused.iter().copied().filter(|&index| Some(index) != newest_pivot);
            let solutions = others().fold(allowed.clone(), |q, index| ring.gcd(&q, &values[index]));
            // Keeping a point is always safe, but counting it as a witness is final.
            if solutions.len() > 1 {
                let unsure = others().next_back().filter(|&highest| !is_certain(highest));
                let excluding = postponed
                    .into_iter()
                    .find(|&output| ring.gcd(&solutions, &values[output]).len() > 1);
                if let Some(output) = unsure.or(excluding) {
                    return Err(doubt(output));
                }
            }
            sorted.elsewhere.extend(
                fibre.part(field, ring.quotient(&allowed, &solutions)).map(|part| (part, order)),
            );
            sorted.on_solutions.extend(fibre.part(field, solutions).map(|part| (part, order)));
        }
        Ok(sorted)
    }

    /// Counts the solutions that are isolated in the current slice, and keeps the last slice's.
    fn record(&mut self, points: Intersection<F>, context: &Context) -> Result<()> {
        let dimension = self.path.coordinates.dimension() - self.path.curve.len();
        let may_stray = !self.found.degrees.is_empty();
        let directions: &[Poly<F>] = match dimension {
            0 => &self.path.coordinates.axes,
            _ => &self.path.coordinates.directions[..self.path.curve.len()],
        };
        // Later choices must not depend on whether the run was resumed.
        let aside = &mut context.clone().fork();
        let mut simple = Vec::new();
        for (fibre, order) in points {
            let (equations, path, step) = (&self.equations, &self.path, self.step);
            let strays = Strays { equations, path, larger: &self.larger, step };
            let Some(fibre) = strays.without(fibre, order, aside)? else { continue };
            if dimension > 0 && order == 1 {
                simple.push((fibre.clone(), self.path.curve.len()));
            }
            // The order is the length for the cuts alone; further equations can only shorten it.
            let isolated =
                if may_stray || dimension == 0 && order > 1 && !self.path.unused.is_empty() {
                    let proceed = || self.step.report(0, context);
                    isolated_points(
                        self.equations.field,
                        &self.equations.tape,
                        fibre,
                        directions,
                        order,
                        &proceed,
                    )?
                } else {
                    vec![(fibre, order)]
                };
            for (fibre, multiplicity) in isolated {
                if self.found.degrees.is_empty() {
                    context.report(slp_run::progress::dimension(dimension))?;
                }
                self.found.include(dimension, fibre, multiplicity);
            }
        }
        self.larger.extend(simple);
        Ok(())
    }
}

fn draw<F: Field>(field: &F, count: usize, range: Option<u32>, context: &mut Context) -> Poly<F> {
    let Some(range) = range else { return field.samples(count, &mut context.rng) };
    (0..count).map(|_| field.small(context.rng.random_range(0..range).into())).collect()
}
