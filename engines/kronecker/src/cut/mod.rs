//! One step of the recursion: free a coordinate `t`, and cut the resulting curve by an equation.
//!
//! The norm `N(t)` of the equation `f`, its product over the curve's branches, vanishes at the new
//! points, each to the order of the intersection. With `g = t f'/f` along the curve,
//! `Tr(g) = t N'/N`, and `Tr(y g)` has the same poles with residues multiplied by `y`. The work is
//! planned for a guess at the number of points, and repeated for more until `N` is seen to end.

mod block;
mod curve;
mod monomials;
mod schedule;
mod setting;
mod traces;

use slp_arith::{Algebra, Field, Poly, Polynomials};
use slp_core::Matrix;
use slp_run::{Context, Error, Limit, Result};
use slp_system::{Fibre, MAX_DEGREE};

use crate::coordinates::Coordinates;
use crate::equations::{line, on_line};
use crate::kernels::residues;
use crate::limits::{is_field_large_enough, small_field};
use curve::Curve;
use monomials::{Monomials, independent_stems};
use schedule::{Costs, MOST_STEMS};
pub(crate) use setting::Cut;
pub use setting::Step;
use traces::Traces;

/// Points in terms of `t`, each set with its order as a zero of the norm.
pub(crate) type Intersection<F> = Vec<(Fibre<F>, usize)>;

/// The recurrence costs the cube of their number, which beyond this outweighs all that they save.
const MOST_MONOMIALS: usize = 128;
/// Working buffers and the allocator add to what a cut is planned to take. The figure
/// was raised until the peaks of the benchmark systems kept to their limits.
const SLACK: f64 = 1.8;

impl<F: Field> Cut<'_, F> {
    pub(crate) fn run(&self, context: &mut Context) -> Result<Intersection<F>> {
        let (bound, field) = (self.bound(), self.field());
        if bound > MAX_DEGREE {
            return Err(Limit::Degree { degree: bound as u64, limit: MAX_DEGREE as u64 }.into());
        }
        if !is_field_large_enough(field, bound) {
            return Err(small_field(bound));
        }
        if self.curve.is_empty() {
            return self.of_line();
        }
        let (algebra, mut curve) = (Algebra::new(field, &self.fibre.q), Curve::new(self, context)?);
        let mut guess = self.expected_degree.max(1);
        loop {
            let (precision, monomials) = self.schedule(&algebra, &curve, guess);
            context.reserve(self.memory(&algebra, &curve, precision, monomials.as_ref()))?;
            curve.lift(precision, context)?;
            let (y, g) = (
                curve.coordinates(precision),
                curve.logarithmic_derivative(&algebra, precision, context)?,
            );
            self.step.report(precision, context)?;
            let traces = match &monomials {
                Some(monomials) => Traces::continued(&algebra, monomials, y, g),
                None => Some(Traces::direct(&algebra, y, g)),
            };
            self.step.report(precision, context)?;
            if let Some(mut traces) = traces
                && let Some(norm) = self.norm(&mut traces)
            {
                return self.zeros_of_norm(&norm, &traces);
            }
            if monomials.is_none() && precision >= bound + 2 {
                return Err(Error::UNLUCKY);
            }
            guess = if guess < bound { bound.min(2 * guess) } else { guess + guess / 2 };
        }
    }

    /// Bézout's bound on the degree of the norm.
    fn bound(&self) -> usize {
        self.by.degree.saturating_mul(self.fibre.degree())
    }

    /// The terms that show a norm of this degree to have ended: at a random origin, a coefficient
    /// vanishes by chance with probability below `bound / p`.
    fn terms_for(&self, degree: usize) -> usize {
        let zeros = 64.0 / (self.field().size_bits() - (self.bound() as f64).log2());
        (degree + 2 + zeros as usize).min(self.bound() + 2)
    }

    /// The precision to lift to, and the monomials that make up for the rest.
    fn schedule(
        &self,
        algebra: &Algebra<F>,
        curve: &Curve<F>,
        guess: usize,
    ) -> (usize, Option<Monomials>) {
        let costs = Costs {
            row_vectors: algebra.frame().spectrum_bytes() as f64 / 64.0,
            lifting: curve.lifter().cycles_per_vector(),
            scalar: self.field().scalar_cost(),
        };
        let (variables, most) = (self.curve.len(), MOST_MONOMIALS.min(self.fibre.degree() / 2));
        let best_block = |stems| costs.best_block(guess, variables, stems, most);
        // In one variable, 1 is the only stem.
        let most_stems = if variables == 1 { 1 } else { variables.max(MOST_STEMS) };
        if guess <= 4 * self.bound()
            && let Some(best) = best_block(most_stems)
        {
            let (y, wanted) = (curve.coordinates(1), best.1.rows.stems);
            let stems = independent_stems(algebra, &y, curve.value(), self.by.degree, wanted);
            let best = if stems.len() == wanted { Some(best) } else { best_block(stems.len()) };
            if let Some((precision, block)) = best {
                return (precision, Some(Monomials::new(block, &stems)));
            }
        }
        (self.terms_for(guess), None)
    }

    /// Roughly the bytes that the lifting, the series or the recurrence take, whichever is most.
    fn memory(
        &self,
        algebra: &Algebra<F>,
        curve: &Curve<F>,
        precision: usize,
        monomials: Option<&Monomials>,
    ) -> f64 {
        let row_bytes = algebra.frame().spectrum_bytes() as f64;
        let block = monomials.map(|monomials| monomials.block);
        let factors: usize = block.map_or(0, |block| block.factors().iter().sum());
        let series = (factors + 8 * self.curve.len()) as f64;
        let cell_bytes = row_bytes / (2 * algebra.degree()).max(16) as f64;
        let sides = block.map_or(0, |block| block.rows.len() + block.columns.len());
        let recurrence = 3.0 * sides.pow(2) as f64 * cell_bytes;
        let traces = precision as f64 * recurrence.max(series * row_bytes / 4.0);
        SLACK * traces.max(curve.lifter().memory_at(precision))
    }

    /// `N / N(0)`, if the traces show it to end.
    fn norm(&self, traces: &mut Traces<F>) -> Option<Poly<F>> {
        let (ring, mut series) = (Polynomials(self.field()), vec![self.field().one()]);
        let mut degree = traces.poles().unwrap_or(0);
        loop {
            traces.extend(self.terms_for(degree));
            ring.extend_exponential(&mut series, &traces.series(0));
            let norm = ring.trimmed(series.clone());
            if norm.len() <= self.bound() + 1 && series.len() >= self.terms_for(norm.len() - 1) {
                return Some(norm);
            }
            // With multiple points the norm is longer than the number of poles.
            degree = 2 * series.len();
            if traces.poles().is_none() || series.len() >= self.bound() + 2 {
                return None;
            }
        }
    }

    fn zeros_of_norm(&self, norm: &Poly<F>, traces: &Traces<F>) -> Result<Intersection<F>> {
        let (field, ring, t) = (self.field(), Polynomials(self.field()), self.curve.len());
        let parts = ring.squarefree_parts(norm);
        let reduced = ring.product_of(parts.iter().map(|(part, _)| part.clone()).collect());
        let length = reduced.len() + 1;
        let mut series = Vec::from_iter((0..=t).map(|index| traces.series(index)));
        series.push([vec![field.zero()], series[0].clone()].concat());
        series.iter_mut().for_each(|terms| terms.truncate(length));
        // A last row for the constant function 1, whose residues are the denominators.
        let Coordinates { base, directions, .. } = self.coordinates;
        let chart = Matrix::from_fn(base.len() + 1, t + 2, |x, y| {
            let column = if y == 0 { base } else { &directions[y - 1] };
            ring.trimmed(vec![
                column.get(x).cloned().unwrap_or_else(|| field.small((y == 0).into())),
            ])
        });
        let mut numerators = residues(&ring, &chart, &series, &reduced).expect("matching shapes");
        numerators.iter_mut().for_each(|terms| terms.truncate(length));
        self.zeros(parts, &numerators[..base.len()], &numerators[base.len()])
    }

    fn of_line(&self) -> Result<Intersection<F>> {
        let (field, base, direction) =
            (self.field(), &self.coordinates.base, &self.coordinates.directions[0]);
        let values = on_line(field, &self.equations.tape_of(self.by), base, direction)?;
        let parts = Polynomials(field).squarefree_parts(&values[0]);
        self.zeros(parts, &line(field, base, direction), &[field.one()])
    }

    fn zeros(
        &self,
        parts: Vec<(Poly<F>, usize)>,
        numerators: &[Poly<F>],
        denominator: &[F::Elem],
    ) -> Result<Intersection<F>> {
        let points = |(q, order)| {
            Some((Fibre::from_fractions(self.field(), q, numerators, denominator)?, order))
        };
        parts.into_iter().map(points).collect::<Option<_>>().ok_or(Error::UNLUCKY)
    }
}
