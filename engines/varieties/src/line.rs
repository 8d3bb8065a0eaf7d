//! The points above a line in the free variables, as rational functions of its parameter `t`.
//!
//! Simple points are followed by Newton's iteration. Multiple ones are solved for afresh at enough
//! values of `t`.

use rand::Rng;
use slp_arith::{Field, Grid, Poly, Polynomials};
use slp_lifting::{Motion, numerators};
use slp_run::{Context, Error, Progress, Result};
use slp_system::Fibre;

use crate::description::{Style, fibre_of};
use crate::fibres::{Sample, lifter};
use crate::fractions::{Group, Interpolants, Modulus};
use crate::memory::element_bytes;
use crate::{Family, Projection};

/// The most terms along a line. They must outnumber the degree of a numerator and a denominator.
/// It is a chosen limit: recovering a fraction takes time quadratic in it.
pub(crate) const MAX_PRECISION: usize = 10_000;
/// A coefficient along a line is held in the lifter, as `y q'`, both again by columns, and in the
/// two fractions that are recovered.
const COPIES: f64 = 6.0;
/// Enough for a fraction with four coefficients, such as a quadratic over a linear polynomial.
const FIRST_PRECISION: usize = 6;

/// The first group is the monic `q` without its leading term. Each other one is a coordinate, and
/// in Kronecker's style it refers to `q` times its denominator.
pub(crate) struct Curve<F: Field> {
    pub groups: Vec<Group<F>>,
    /// None is left as [`Style::Shorter`].
    pub styles: Vec<Style>,
}

impl<F: Field> Curve<F> {
    pub fn precision(&self) -> usize {
        self.groups.iter().map(Group::precision).max().unwrap_or(0)
    }

    /// Each group's numerators and then its denominator.
    pub fn rows(&self) -> impl Iterator<Item = &Poly<F>> {
        self.groups.iter().flat_map(|group| group.numerators.iter().chain([&group.denominator]))
    }

    /// Scales it so that the denominators have the values at zero that those of `earlier` have at 1.
    pub fn continue_from(&mut self, field: &F, earlier: &Self) {
        let ring = Polynomials(field);
        let at_one = |index: usize| ring.eval(&earlier.groups[index].denominator, &field.one());
        for (index, group) in self.groups.iter_mut().enumerate() {
            let mut scale = at_one(index);
            group.denominator = ring.scaled(&group.denominator, &scale);
            if index > 0 && self.styles[index - 1] == Style::Kronecker {
                scale = field.mul(&scale, &at_one(0));
            }
            group.numerators.iter_mut().for_each(|row| *row = ring.scaled(row, &scale));
        }
    }

    fn fibre_at(&self, field: &F, t: &F::Elem) -> Option<Fibre<F>> {
        let values = Vec::from_iter(self.rows().map(|row| Polynomials(field).eval(row, t)));
        fibre_of(field, &values, &self.styles)
    }
}

/// The coefficients in `T` of `q`, of each `y q'` and of each `y`, as remainders in `t`.
struct Known<'a, F: Field> {
    modulus: Modulus<F>,
    q: &'a [Poly<F>],
    kronecker: &'a [Poly<F>],
    direct: &'a [Poly<F>],
}

impl<F: Field> Known<'_, F> {
    fn curve(&self, field: &F, styles: &[Style], rng: &mut impl Rng) -> Option<Curve<F>> {
        let (modulus, degree) = (&self.modulus, self.q.len());
        let first = modulus.recover(field, self.q, rng)?;
        let leading = first.denominator.clone();
        let mut curve = Curve { groups: vec![first], styles: Vec::new() };
        let coordinates = self.kronecker.chunks(degree).zip(self.direct.chunks(degree));
        for ((kronecker, direct), &style) in coordinates.zip(styles) {
            let mut options = Vec::new();
            if style != Style::Direct {
                let rows = kronecker.iter().map(|row| modulus.product(field, row, &leading));
                options
                    .push((modulus.recover(field, &Vec::from_iter(rows), rng)?, Style::Kronecker));
            }
            if style != Style::Kronecker {
                options.extend(modulus.recover(field, direct, rng).map(|y| (y, Style::Direct)));
            }
            // The direct style spares the denominator q'.
            let cost = |(group, style): &(Group<F>, Style)| match style {
                Style::Direct => group.precision(),
                _ => group.precision() + leading.len(),
            };
            let (group, style) = options.into_iter().min_by_key(cost)?;
            curve.groups.push(group);
            curve.styles.push(style);
        }
        Some(curve)
    }
}

/// Follows a family's projected points along lines, modulo one prime.
pub(crate) struct Tracer<'a, F: Field> {
    pub field: &'a F,
    pub family: &'a Family,
    pub projection: &'a Projection,
    /// One for each observed coordinate.
    pub styles: Vec<Style>,
}

/// A curve, and what it takes to go on from its end.
pub(crate) struct Trace<F: Field> {
    pub curve: Curve<F>,
    /// The points themselves, if they are simple and `curve` holds only their projection.
    whole: Option<Curve<F>>,
}

impl<F: Field> Trace<F> {
    /// The precision to start with on a line like this one.
    pub fn precision(&self) -> usize {
        self.whole.as_ref().unwrap_or(&self.curve).precision()
    }
}

impl<F: Field> Tracer<'_, F> {
    /// The curve above `start + t direction`. The precision is only a first guess.
    pub fn trace(
        &self,
        start: &Sample<F>,
        direction: &[F::Elem],
        precision: usize,
        context: &mut Context,
    ) -> Result<Trace<F>> {
        let Self { field, family, projection, .. } = *self;
        let generic = &projection.generic;
        let count = family.unknowns();
        if !generic.is_simple {
            let curve = self.sampled(context, &mut |t, context| {
                let base = along(field, &start.base, direction, t);
                Ok(Sample::at(field, family, generic, base, context)?.fibres)
            })?;
            return Ok(Trace { curve, whole: None });
        }
        if projection.observed.len() == count {
            let curve =
                self.lifted(projection, &self.styles, start, direction, precision, context)?;
            return Ok(Trace { curve, whole: None });
        }
        let all = Projection::random(field, family, generic, context);
        let styles = vec![Style::Kronecker; count];
        let whole = self.lifted(&all, &styles, start, direction, precision, context)?;
        let curve = self.sampled(context, &mut |t, _| {
            Ok(vec![whole.fibre_at(field, t).ok_or(Error::UNLUCKY)?])
        })?;
        Ok(Trace { curve, whole: Some(whole) })
    }

    /// The points at `t = 1`, where the free variables are `base`.
    pub fn end(&self, trace: &Trace<F>, base: Vec<F::Elem>) -> Result<Sample<F>> {
        let mut fibres = Vec::new();
        if self.projection.generic.is_simple {
            let curve = trace.whole.as_ref().unwrap_or(&trace.curve);
            fibres.push(curve.fibre_at(self.field, &self.field.one()).ok_or(Error::UNLUCKY)?);
        }
        Ok(Sample { base, fibres })
    }

    fn lifted(
        &self,
        all: &Projection,
        styles: &[Style],
        start: &Sample<F>,
        direction: &[F::Elem],
        precision: usize,
        context: &mut Context,
    ) -> Result<Curve<F>> {
        let field = self.field;
        let degree = all.degree;
        let fibre = all.apply(field, &start.fibres).ok_or(Error::UNLUCKY)?;
        let series = |(a, b): (&F::Elem, &F::Elem)| Grid::from_row(vec![a.clone(), b.clone()]);
        let free = start.base.iter().zip(direction).map(|pair| series(pair).transposed());
        let free = Vec::from_iter(free);
        let motion = Motion::Following { form: all.form.clone() };
        let mut lifter =
            lifter(field, self.family, &fibre, &free, motion, context)?.ok_or(Error::UNLUCKY)?;
        let mut precision = if precision == 0 { FIRST_PRECISION } else { precision };
        loop {
            lifter.expect(precision);
            self.reserve(lifter.memory_at(precision), precision, context)?;
            while lifter.precision() < precision {
                context.report(Progress::Interpolating)?;
                lifter.advance(&free, context)?;
            }
            let columns = |grids: &[Grid<F::Elem>]| {
                Vec::from_iter(grids.iter().flat_map(|grid| (0..degree).map(|k| grid.column(k))))
            };
            let (q, point) = (lifter.modulus(), lifter.point());
            let scaled = columns(&numerators(field, q, point));
            let (kronecker, q) = scaled.split_at(scaled.len() - degree);
            let modulus = Modulus::Power(lifter.precision());
            let known = Known { modulus, q, kronecker, direct: &columns(point) };
            if let Some(curve) = known.curve(field, styles, &mut context.rng) {
                return Ok(curve);
            }
            precision = raised(lifter.precision())?;
        }
    }

    fn sampled(&self, context: &mut Context, fibres_at: &mut FibresAt<F>) -> Result<Curve<F>> {
        let field = self.field;
        let ring = Polynomials(field);
        let degree = self.projection.degree;
        let mut rows = Interpolants::<F> { modulus: vec![field.one()], rows: Vec::new() };
        let mut precision = FIRST_PRECISION;
        loop {
            self.reserve(0.0, precision, context)?;
            while rows.modulus.len() <= precision {
                context.report(Progress::Interpolating)?;
                let (t, Fibre { q, coordinates }) = context.retry(|context| {
                    let t = Some(field.sample(&mut context.rng)).filter(|t| !field.is_zero(t));
                    let t = t.ok_or(Error::UNLUCKY)?;
                    let fibre = self.projection.apply(field, &fibres_at(&t, context)?);
                    Ok((t, fibre.ok_or(Error::UNLUCKY)?))
                })?;
                let slope = ring.derivative(&q);
                let kronecker = coordinates.iter().map(|y| ring.rem(&ring.product(y, &slope), &q));
                let all = [q.clone()].into_iter().chain(kronecker).chain(coordinates.clone());
                let padded = all.flat_map(|mut row| {
                    row.resize(degree, field.zero());
                    row
                });
                rows.include(field, &t, &Vec::from_iter(padded));
            }
            let (q, rest) = rows.rows.split_at(degree);
            let (kronecker, direct) = rest.split_at(rest.len() / 2);
            let known =
                Known { modulus: Modulus::Points(rows.modulus.clone()), q, kronecker, direct };
            if let Some(curve) = known.curve(field, &self.styles, &mut context.rng) {
                return Ok(curve);
            }
            precision = raised(precision)?;
        }
    }

    /// Fails unless the coefficients fit at this precision, beside a lifter of so many bytes.
    fn reserve(&self, lifter: f64, precision: usize, context: &Context) -> Result<()> {
        let rows = self.projection.generic.degrees[0] * (self.family.unknowns() + 1);
        let bytes = lifter + COPIES * (rows * precision) as f64 * element_bytes(self.field);
        // With several free variables, each thread follows a line of its own.
        let lines = if self.family.free.len() > 1 { rayon::current_num_threads() } else { 1 };
        context.reserve(lines as f64 * bytes)
    }
}

fn raised(precision: usize) -> Result<usize> {
    if precision >= MAX_PRECISION {
        return Err(Error::limit(format!(
            "the answer's degree in the free variables exceeds the limit of {MAX_PRECISION}"
        )));
    }
    Ok(MAX_PRECISION.min(precision + precision / 2))
}

/// The curve above a random line, in Kronecker's style.
pub(crate) fn random_curve<F: Field>(
    field: &F,
    family: &Family,
    projection: &Projection,
    context: &mut Context,
) -> Result<Curve<F>> {
    let styles = vec![Style::Kronecker; projection.observed.len()];
    let start = Sample::random(field, family, &projection.generic, context)?;
    let direction = field.samples(start.base.len(), &mut context.rng);
    Ok(Tracer { field, family, projection, styles }.trace(&start, &direction, 0, context)?.curve)
}

type FibresAt<'a, F> =
    dyn FnMut(&<F as slp_core::Ring>::Elem, &mut Context) -> Result<Vec<Fibre<F>>> + 'a;

fn along<F: Field>(field: &F, base: &[F::Elem], direction: &[F::Elem], t: &F::Elem) -> Poly<F> {
    let mut point = base.to_vec();
    field.add_scaled(&mut point, [(direction, t)]);
    point
}
