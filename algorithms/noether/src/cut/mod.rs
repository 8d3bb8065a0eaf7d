//! One step of the recursion: free a coordinate `t`, and cut the resulting curve by an equation.
//!
//! The norm `N(t)` of the equation, its product over the curve's branches, vanishes at the new
//! points, each to the order of the intersection.

mod resultants;
mod traces;

use slp_arith::{Field, Grid, Poly, Polynomials};
use slp_core::Tape;
use slp_newton::{Lifter, Motion, Start};

use crate::coordinates::Coordinates;
use crate::equations::{Combination, Equations, line, on_line};
use crate::fibre::Fibre;
use crate::run::{Failure, MAX_DEGREE, Run, Step};

/// Points in terms of `t`, each set with its order as a zero of the norm.
pub(crate) type Intersection<F> = Vec<(Fibre<F>, usize)>;

/// From this growth of the degree on, specialising `t` beats lifting further.
const RESULTANT_GROWTH: usize = 6;

pub(crate) struct Cut<'a, F: Field> {
    pub(crate) equations: &'a Equations<'a, F>,
    pub(crate) coordinates: &'a Coordinates<F>,
    /// The equations of the curve, one for each coordinate before `t`.
    pub(crate) curve: &'a [Combination<F>],
    /// The curve's points at `t = 0`, in terms of the coordinate before `t`.
    pub(crate) fibre: &'a Fibre<F>,
    /// It vanishes at no point of the fibre.
    pub(crate) by: &'a Combination<F>,
    /// A guess at the degree of the norm.
    pub(crate) expected_degree: usize,
    pub(crate) step: Step,
}

impl<F: Field> Cut<'_, F> {
    pub(crate) fn run(&self, run: &mut Run) -> Result<Intersection<F>, Failure> {
        let (bound, field) = (self.bound(), self.field());
        if bound > MAX_DEGREE {
            return Err(Failure::Degree(bound as u64));
        }
        // Below this size, unlucky choices would be the rule.
        if field.size_bits() < (64.0 * bound as f64).log2() {
            return Err(Failure::SmallCharacteristic(bound));
        }
        if self.curve.is_empty() {
            return self.of_line();
        }
        let degree = self.fibre.degree();
        if degree >= 8
            && self.expected_degree >= RESULTANT_GROWTH * degree
            && let Some(points) = self.by_resultants(run)?
        {
            return Ok(vec![(points, 1)]);
        }
        self.by_traces(run)
    }

    fn field(&self) -> &F {
        self.equations.field
    }

    /// Bézout's bound on the degree of the norm.
    fn bound(&self) -> usize {
        self.by.degree.saturating_mul(self.fibre.degree())
    }

    /// How many zeros at the top of a random expansion show that the polynomial has ended.
    fn closing_zeros(&self) -> usize {
        (64.0 / (self.field().size_bits() - (self.bound() as f64).log2())).ceil() as usize
    }

    fn cutting_tape(&self) -> Tape {
        self.equations.tape_of(std::slice::from_ref(self.by))
    }

    fn of_line(&self) -> Result<Intersection<F>, Failure> {
        let (field, base, direction) =
            (self.field(), &self.coordinates.base, &self.coordinates.directions[0]);
        let norm = on_line(field, &self.cutting_tape(), base, direction)?.remove(0);
        self.zeros(
            Polynomials(field).squarefree_parts(&norm),
            &line(field, base, direction),
            &[field.one()],
        )
    }

    fn zeros(
        &self,
        parts: Vec<(Poly<F>, usize)>,
        numerators: &[Poly<F>],
        denominator: &[F::Elem],
    ) -> Result<Intersection<F>, Failure> {
        let points = |(q, order)| {
            Some((Fibre::from_fractions(self.field(), q, numerators, denominator)?, order))
        };
        parts.into_iter().map(points).collect::<Option<_>>().ok_or(Failure::Unlucky)
    }

    /// Starts lifting the fibre along `t`, which is the lifter's one parameter.
    fn lifter(
        &self,
        motion: Motion,
        observed: &[Combination<F>],
        expected_precision: usize,
        run: &mut Run,
    ) -> Result<(Lifter<F>, [Grid<F::Elem>; 1]), Failure> {
        let (field, index) = (self.field(), self.curve.len());
        let form = &self.coordinates.forms[index];
        let offset = field.dot_rows(form, &self.coordinates.base);
        let start = Start {
            field,
            tape: &self.equations.curve_tape(self.curve, form, &offset, observed),
            equation_count: index + 1,
            q: &self.fibre.q,
            point: &self.fibre.coordinates,
            directions: &self.coordinates.directions[..=index],
            motion,
            expected_precision,
        };
        let mut t = Grid::filled(2, 1, field.zero());
        t.row_mut(1)[0] = field.one();
        let parameters = [t];
        let lifter = Lifter::new(start, &parameters, &mut run.rng).ok_or(Failure::Unlucky)?;
        run.reserve(lifter.memory_at(expected_precision))?;
        Ok((lifter, parameters))
    }

    fn report(&self, run: &Run, precision: usize) -> Result<(), Failure> {
        run.report(Step { precision, ..self.step })
    }
}
