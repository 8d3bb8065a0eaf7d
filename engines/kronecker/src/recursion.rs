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

use slp_arith::{Field, Poly, Polynomials};
use slp_core::{Ring, Tape};

use crate::coordinates::Coordinates;
use crate::cut::{Cut, Intersection};
use crate::equations::{Combination, Equations};
use crate::fibre::Fibre;
use crate::local::isolated_points;
use crate::run::{Failure, Run, Step, is_field_large_enough};
use crate::snapshot::{Path, Save, Snapshot};

/// A solution set modulo a prime.
#[derive(Debug)]
pub struct Decomposition<F: Field> {
    /// Entry `k` is the degree of the components of dimension `k`. Empty if there is no solution.
    pub degrees: Vec<usize>,
    /// The isolated points by rising multiplicity, as disjoint sets for each.
    pub points: Vec<(usize, Vec<Fibre<F>>)>,
    /// The largest product of a fibre's degree and that of a polynomial that cut it or vanished on
    /// it. It measures the work and the risk.
    pub largest_bound: usize,
}

/// Solves a division-free tape whose outputs are `equation_count` equations, then inequations.
pub fn decompose<F: Field>(
    field: &F,
    tape: &Tape,
    equation_count: usize,
    run: &mut Run,
) -> Result<Decomposition<F>, Failure> {
    decompose_from(field, tape, equation_count, None, None, run)
}

/// Like [`decompose`], from a snapshot of the same system over the same field if there is one.
pub fn decompose_from<F: Field>(
    field: &F,
    tape: &Tape,
    equation_count: usize,
    snapshot: Option<Snapshot>,
    save: Option<Save>,
    run: &mut Run,
) -> Result<Decomposition<F>, Failure> {
    let equations = Equations::new(field, tape, equation_count, run)?;
    let mut result = Decomposition { degrees: Vec::new(), points: Vec::new(), largest_bound: 1 };
    let (path, resumed) = match snapshot.map(|snapshot| snapshot.restore(field)) {
        Some((path, fibre, found)) => {
            result = found;
            (path, Some(fibre))
        }
        None => {
            let linear = equations.linear_rows()?;
            let Some(coordinates) = Coordinates::new(field, tape.input_count(), linear, run)?
            else {
                return Ok(result);
            };
            let mut unused =
                Vec::from_iter((0..equation_count).filter(|&index| equations.degrees[index] > 1));
            unused.sort_by_key(|&index| equations.degrees[index]);
            (Path { coordinates, curve: Vec::new(), unused, growth: None }, None)
        }
    };
    let mut recursion = Recursion {
        equations: &equations,
        path,
        step: Step::default(),
        largest_bound: Cell::new(result.largest_bound),
    };

    let mut sorted = match resumed {
        Some(fibre) => recursion.advance(&fibre, run)?,
        None => {
            let base = recursion.path.coordinates.base.iter().map(|c| vec![c.clone()]).collect();
            let origin = Fibre { q: vec![field.zero(), field.one()], coordinates: base };
            recursion.sort(vec![(origin, 1)], None)?
        }
    };
    loop {
        recursion.record(sorted.on_solutions, &mut result, run)?;
        result.largest_bound = recursion.largest_bound.get();
        let (path, fibres) = (&recursion.path, sorted.elsewhere.into_iter().map(|part| part.0));
        if fibres.len() == 0 || path.curve.len() == path.coordinates.dimension() {
            return Ok(result);
        }
        let fibre = Fibre::union(field, fibres.collect()).ok_or(Failure::Unlucky)?;
        if let Some(save) = save.filter(|_| !path.curve.is_empty()) {
            save(Snapshot::new(field, path, &fibre, &result), run)?;
        }
        sorted = recursion.advance(&fibre, run)?;
    }
}

struct Recursion<'a, F: Field> {
    equations: &'a Equations<'a, F>,
    path: Path<F>,
    step: Step,
    largest_bound: Cell<usize>,
}

/// New points at which no inequation vanishes.
struct Sorted<F: Field> {
    on_solutions: Intersection<F>,
    elsewhere: Intersection<F>,
}

impl<F: Field> Recursion<'_, F> {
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
    fn advance(&mut self, fibre: &Fibre<F>, run: &mut Run) -> Result<Sorted<F>, Failure> {
        let (field, ring) = (self.equations.field, Polynomials(self.equations.field));
        let values = fibre.values(field, &self.equations.plan);
        let is_redundant = |&index: &usize| {
            values[index].iter().all(|c| field.is_zero(c)) && self.trusts(index, fibre.degree())
        };
        self.path.unused =
            self.path.unused.iter().copied().filter(|index| !is_redundant(index)).collect();
        let used = self.equations.count() - self.path.unused.len();
        self.step = Step { equation: used + 1, degree: fibre.degree(), precision: 0 };
        run.report(self.step)?;

        let is_unit = |value: &[F::Elem]| ring.gcd(&fibre.q, value).len() == 1;
        let (unused, degrees) = (self.path.unused.clone(), &self.equations.degrees);
        for peers in unused.chunk_by(|a, b| degrees[*a] == degrees[*b]) {
            let degree = degrees[peers[0]];
            let single = peers
                .iter()
                .find(|&&index| is_unit(&values[index]))
                .map(|&index| vec![(index, field.one())]);
            let lower =
                Vec::from_iter(unused.iter().copied().filter(|&index| degrees[index] <= degree));
            let factors = run.draw(field, lower.len() - 1).into_iter().chain([field.one()]);
            let mixed = (lower.len() > 1).then(|| lower.into_iter().zip(factors).collect());
            for terms in single.into_iter().chain(mixed) {
                let by = Combination { terms, degree };
                if by.terms.len() > 1 && !is_unit(&by.value(field, &values)) {
                    continue;
                }
                if let Some(sorted) = self.try_cut(fibre, by, run)? {
                    return Ok(sorted);
                }
            }
        }
        let highest =
            unused.last().map_or(0, |&index| degrees[index]).saturating_mul(fibre.degree());
        Err(if is_field_large_enough(field, highest) {
            Failure::Unlucky
        } else {
            Failure::SmallCharacteristic(highest)
        })
    }

    fn try_cut(
        &mut self,
        fibre: &Fibre<F>,
        by: Combination<F>,
        run: &mut Run,
    ) -> Result<Option<Sorted<F>>, Failure> {
        let bound = (by.degree as f64) * fibre.degree() as f64;
        let cut = Cut {
            equations: self.equations,
            coordinates: &self.path.coordinates,
            curve: &self.path.curve,
            expected_degree: (bound * self.path.growth.unwrap_or(1.0).max(0.25)) as usize,
            by: &by,
            step: self.step,
            fibre,
        };
        let points = cut.run(run)?;
        self.note(bound as usize);
        let degree: usize = points.iter().map(|(fibre, order)| fibre.degree() * order).sum();
        let sorted = self.sort(points, Some(&by))?;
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
    ) -> Result<Sorted<F>, Failure> {
        let (field, ring) = (self.equations.field, self.ring());
        let mut sorted = Sorted { on_solutions: Vec::new(), elsewhere: Vec::new() };
        let is_last = self.path.curve.len() + usize::from(newest.is_some())
            == self.path.coordinates.dimension();
        let witnesses: usize = points.iter().map(|(fibre, _)| fibre.degree()).sum();
        let is_certain = |output: usize| is_last || self.trusts(output, witnesses);
        let doubt = |output: usize| {
            Failure::SmallCharacteristic(self.equations.degrees[output].saturating_mul(witnesses))
        };
        let newest_pivot = newest.and_then(|cut| cut.terms.last()).map(|term| term.0);
        for (fibre, order) in points {
            let values = fibre.values(field, &self.equations.plan);
            // Two points with one value of `t` come out as their mean, which fails here.
            if self
                .path
                .curve
                .iter()
                .chain(newest)
                .any(|cut| !ring.is_zero(&cut.value(field, &values)))
            {
                return Err(Failure::Unlucky);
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
    fn record(
        &self,
        points: Intersection<F>,
        result: &mut Decomposition<F>,
        run: &Run,
    ) -> Result<(), Failure> {
        let dimension = self.path.coordinates.dimension() - self.path.curve.len();
        let may_stray = !result.degrees.is_empty();
        let directions: &[Poly<F>] = match dimension {
            0 => &self.path.coordinates.axes,
            _ => &self.path.coordinates.directions[..self.path.curve.len()],
        };
        for (fibre, order) in points {
            // The order is the length for the cuts alone; further equations can only shorten it.
            let isolated =
                if may_stray || dimension == 0 && order > 1 && !self.path.unused.is_empty() {
                    let proceed = || run.report(self.step);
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
                result.degrees.resize(result.degrees.len().max(dimension + 1), 0);
                result.degrees[dimension] += fibre.degree();
                if dimension == 0 {
                    match result.points.binary_search_by_key(&multiplicity, |entry| entry.0) {
                        Ok(index) => result.points[index].1.push(fibre),
                        Err(index) => result.points.insert(index, (multiplicity, vec![fibre])),
                    }
                }
            }
        }
        Ok(())
    }
}
