//! The cheapest method that suits a set.

use num_traits::Zero;
use rand::Rng;
use slp_arith::WordField;
use slp_run::{Context, Error, Result};
use slp_solver::{from_images, resolve};
use slp_system::{Fibre, Problem, Resolution};

use crate::boxes::enclose;
use crate::equations::Set;
use crate::limits::Embedding;

/// How many centres are tried.
const ATTEMPTS: u32 = 16;
/// The first centre's coordinates are at most this, and the bound doubles with each attempt. Small
/// numbers keep the answer short, and a bad choice shows itself.
const FIRST_RANGE: i64 = 7;
/// The bound on weights whose bad choice would not show, and which leave no trace in the answer.
const WIDE_RANGE: i64 = 1 << 60;

pub(crate) struct Search<'a> {
    pub context: Context<'a>,
}

impl Search<'_> {
    pub fn sample(&mut self, set: &Set) -> Result<Resolution> {
        if self.is_bounded_hypersurface(set)?
            && let Some(points) = self.polar_points(set)?
        {
            return Ok(points);
        }
        let dimension = if set.equations() >= set.variables() {
            let solutions = self.solve(&set.0)?;
            match solutions.degrees.len() {
                0 | 1 => return Ok(solutions),
                length => length - 1,
            }
        } else {
            let Some(dimension) = self.dimension(set)? else { return Ok(Resolution::EMPTY) };
            dimension
        };
        let set = &self.irredundant(set, set.variables() - dimension)?;
        let is_complete_intersection = set.equations() + dimension == set.variables();
        let singular = if is_complete_intersection { self.singular_points(set)? } else { None };
        match singular {
            Some(singular) => self.nearest_points(set, &singular),
            None => self.nearest_limits(set, dimension),
        }
    }

    /// For a complete intersection: the critical points of a distance, and these singular points.
    fn nearest_points(&mut self, set: &Set, singular: &Resolution) -> Result<Resolution> {
        let closed = set.closed();
        let critical = self.with_centre(closed.variables(), |search, centre| {
            search.finite(&closed.nearest(centre, closed.equations())?)
        })?;
        self.join(set, critical, singular)
    }

    /// For any set. Each equation that can be kept out of the sum of squares lowers the degrees.
    fn nearest_limits(&mut self, set: &Set, dimension: usize) -> Result<Resolution> {
        let (closed, mut smooth, mut rest) = (set.closed(), Vec::new(), Vec::new());
        for index in by_degree(&closed) {
            let larger = closed.with_only(&[&smooth[..], &[index]].concat());
            let fits =
                larger.equations() + dimension < closed.variables() && self.is_smooth(&larger)?;
            if fits { &mut smooth } else { &mut rest }.push(index);
        }
        let embedding =
            Embedding { smooth: smooth.len(), closed: closed.with_only(&[smooth, rest].concat()) };
        self.with_centre(closed.variables(), |search, centre| {
            match search.dimension(&embedding.closed.nearest(centre, embedding.smooth)?)? {
                None => embedding.nearest_limits(set, centre, &mut search.context),
                Some(_) => Ok(None),
            }
        })
    }

    /// Tries centres until one serves.
    fn with_centre(
        &mut self,
        variables: usize,
        attempt: impl Fn(&mut Self, &[i64]) -> Result<Option<Resolution>>,
    ) -> Result<Resolution> {
        for count in 0..ATTEMPTS {
            let centre = self.draw(variables, FIRST_RANGE << count);
            if let Some(points) = attempt(self, &centre)? {
                return Ok(points);
            }
        }
        Err(Error::Unlucky { attempts: ATTEMPTS })
    }

    /// Whether the set has one equation, whose leading form is seen to have no real zero. Each piece
    /// at infinity is bounded in its turn if those before it are empty.
    fn is_bounded_hypersurface(&mut self, set: &Set) -> Result<bool> {
        if set.equations() != 1 || set.variables() == 1 || !set.is_closed() {
            return Ok(false);
        }
        let Ok(pieces) = set.at_infinity() else { return Ok(false) };
        for piece in &pieces {
            match self.polar_points(piece)? {
                Some(points) if !self.has_real(&points)? => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Theorem 7: the singular points of a hypersurface and the critical points of a linear form on
    /// it, if they are finitely many. The last variable is tried first, for the shortest answer.
    fn polar_points(&mut self, set: &Set) -> Result<Option<Resolution>> {
        for range in [0, FIRST_RANGE] {
            let slopes = self.draw(set.variables() - 1, range);
            if let Some(points) = self.finite(&set.polar(&slopes)?)? {
                return Ok(Some(points));
            }
        }
        Ok(None)
    }

    /// Drops equations that follow from the others, those of the highest degree first.
    fn irredundant(&mut self, set: &Set, codimension: usize) -> Result<Set> {
        let (mut set, mut candidates) = (set.clone(), by_degree(set));
        let mut kept = Vec::from_iter(0..set.equations());
        while kept.len() > codimension
            && let Some(candidate) = candidates.pop()
        {
            let place = kept.partition_point(|&index| index < candidate);
            let [rest, gained] = set.without(place);
            if self.dimension(&gained)?.is_none() {
                kept.remove(place);
                set = rest;
            }
        }
        Ok(set)
    }

    /// Whether the gradients are independent at every complex point.
    fn is_smooth(&mut self, set: &Set) -> Result<bool> {
        let weights = self.draw(set.equations(), WIDE_RANGE);
        Ok(set.equations() == 0 || self.dimension(&set.relations(&weights)?)?.is_none())
    }

    /// Finitely many points of a complete intersection that include all its real singular points,
    /// or `None` if it is singular along a curve.
    fn singular_points(&mut self, set: &Set) -> Result<Option<Resolution>> {
        if self.is_smooth(set)? {
            return Ok(Some(Resolution::EMPTY));
        }
        let singular = set.singular(|| self.context.rng.random_range(-WIDE_RANGE..=WIDE_RANGE))?;
        match self.finite(&singular)? {
            Some(points) if !self.has_real(&points)? => Ok(Some(Resolution::EMPTY)),
            points => Ok(points),
        }
    }

    /// The union of critical and singular points, in the set's variables alone. They are disjoint,
    /// since a singular point has no multipliers or infinitely many.
    fn join(&mut self, set: &Set, mut points: Resolution, more: &Resolution) -> Result<Resolution> {
        let unknowns = points.blocks.first().map_or(0, |b| b.numerators.len() - set.variables());
        for block in &mut points.blocks {
            block.numerators.drain(..unknowns);
            block.denominators.drain(..unknowns);
        }
        let keeps_form =
            points.form.as_mut().is_none_or(|form| form.drain(..unknowns).all(|c| c.is_zero()));
        if keeps_form && more.blocks.is_empty() {
            return Ok(points);
        }
        from_images(&set.0, &mut self.context, &mut |field, _| {
            let images = points.blocks.iter().chain(&more.blocks).map(|b| b.reduced(field));
            images.collect::<Option<Vec<Fibre<WordField>>>>().ok_or(Error::UNLUCKY)
        })
    }

    fn has_real(&self, points: &Resolution) -> Result<bool> {
        Ok(!enclose(points, 8, &self.context)?.is_empty())
    }

    fn finite(&mut self, system: &Set) -> Result<Option<Resolution>> {
        Ok(Some(self.solve(&system.0)?).filter(|solutions| solutions.degrees.len() <= 1))
    }

    /// The dimension modulo a random prime, or `None` if there is no solution.
    fn dimension(&mut self, system: &Set) -> Result<Option<usize>> {
        let characteristic = WordField::random(&mut self.context.rng).modulus().into();
        let solutions = self.solve(&Problem { characteristic, ..system.0.clone() })?;
        Ok(solutions.degrees.len().checked_sub(1))
    }

    fn solve(&mut self, problem: &Problem) -> Result<Resolution> {
        resolve(problem, &mut self.context)
    }

    fn draw(&mut self, count: usize, range: i64) -> Vec<i64> {
        (0..count).map(|_| self.context.rng.random_range(-range..=range)).collect()
    }
}

/// The equations' indices, by rising degree.
fn by_degree(set: &Set) -> Vec<usize> {
    let (mut indices, degrees) = (Vec::from_iter(0..set.equations()), set.0.tape.degree_bounds());
    indices.sort_by_key(|&index| degrees[index]);
    indices
}
