//! The terms of the answer: by interpolation modulo a prime, and over Q from several primes.
//!
//! The answer is known only up to a factor, which is fixed at one random point, the anchor. So a
//! probe follows a line from there. It then follows the main variable, whose exponents need no
//! interpolation.

use std::cell::OnceCell;

use num_traits::Zero;
use slp_arith::{Field, Fractions, Poly, Polynomials, WordField, checked_by_primes, in_field};
use slp_core::BigRational;
use slp_core::sparse::{Exponents, Sparse};
use slp_run::{Context, Error, Result};
use slp_transform::check::BYTES_PER_GATE;

use crate::description::{Style, agrees_with_solver};
use crate::fibres::Sample;
use crate::interpolation::{Bounds, Probe, interpolate, refit};
use crate::line::{Curve, MAX_PRECISION, Tracer, random_curve};
use crate::memory::term_bytes;
use crate::{Budget, Choice, Expanded, Family, Projection, choose_form, generic_fibre};

/// The most bits that a coefficient's numerator and denominator may have together. It is a chosen
/// limit, of about 1,300 primes.
const MAX_BITS: u64 = 1 << 16;
/// A term of the answer is a fraction with its exponents, and in the circuit that is checked also a
/// constant, which is stored three times, two products and a sum.
const BYTES_PER_TERM: f64 = 600.0 + 4.0 * BYTES_PER_GATE;

/// Refuses an answer whose degree in the free variables exceeds the limit. One line shows that, long
/// before the whole variety is solved. The random choices that follow stay as they were.
pub fn check_degree(
    family: &Family,
    observed: &[usize],
    choice: Choice,
    context: &Context,
) -> Result<()> {
    // Neither a numerator nor a denominator of `q` has a higher degree than the variety.
    let may_exceed = family.degree_bound().is_some_and(|bound| bound >= MAX_PRECISION as u64 / 2);
    if family.free.is_empty() || !may_exceed {
        return Ok(());
    }
    let context = &mut context.clone();
    let generic = generic_fibre(family, context)?;
    if generic.degrees.len() != 1 {
        return Ok(());
    }
    let projection = choose_form(family, &generic, observed, choice, context)?;
    context.retry(|context| {
        in_field!(family.trials.field(context), |field| {
            random_curve(&field, family, &projection, context).map(drop)
        })
    })
}

/// The coefficients of `q` and of the observed coordinates, as sums of terms. With `is_uniform`
/// every coordinate is in Kronecker's form, and otherwise in the shorter of that and its own.
pub fn expand(
    family: &Family,
    projection: &Projection,
    is_uniform: bool,
    budget: Budget,
    context: &mut Context,
) -> Result<Expanded> {
    let style = if is_uniform { Style::Kronecker } else { Style::Shorter };
    let job = Job { family, projection, budget };
    context.retry(|context| {
        if family.characteristic().is_zero() {
            return job.over_rationals(style, context);
        }
        in_field!(family.trials.field(context), |field| {
            let (outline, image) = job.first_image(&field, style, context)?;
            let rows = job.normalized(&field, &outline, &image)?;
            let values = rows.iter().flat_map(|row| field.naturals(row)).map(Into::into);
            let found = job.assemble(&outline, values, context)?;
            job.checked(found, context)?.ok_or(Error::UNLUCKY)
        })
    })
}

struct Job<'a> {
    family: &'a Family,
    projection: &'a Projection,
    budget: Budget,
}

/// What the first prime teaches about the answer. A row is a polynomial in the free variables, and
/// a cell is its coefficient of one power of the main variable.
struct Outline {
    styles: Vec<Style>,
    /// The place of the free variable of the highest degree, if there is any.
    main: Option<usize>,
    /// How many cells each row has.
    lengths: Vec<usize>,
    /// Enough for a generic line, and for a line along the main variable.
    precisions: [usize; 2],
    /// Each cell's monomials in the other free variables.
    monomials: Vec<Vec<Exponents>>,
}

impl Job<'_> {
    fn over_rationals(&self, style: Style, context: &mut Context) -> Result<Expanded> {
        let outline = OnceCell::new();
        let mut images = |field: &WordField, bits, context: &mut Context| {
            if bits >= MAX_BITS {
                let reason = format!("a coefficient exceeds the limit of {MAX_BITS} bits");
                return Err(Error::limit(reason));
            }
            let (outline, image) = match outline.get() {
                Some(outline) => (outline, self.later_image(field, outline, context)?),
                None => {
                    let (first, image) = self.first_image(field, style, context)?;
                    (outline.get_or_init(|| first), image)
                }
            };
            Ok(Some(((), self.normalized(field, outline, &image)?)))
        };
        checked_by_primes(context, &mut images, |(), rows, context| {
            let outline = outline.get().expect("the first image has set it");
            let values = rows.into_iter().flat_map(Fractions::into_rationals);
            self.checked(self.assemble(outline, values, context)?.with_integers(), context)
        })
    }

    /// The coefficients of the outline's monomials modulo another prime.
    fn later_image(
        &self,
        field: &WordField,
        outline: &Outline,
        context: &mut Context,
    ) -> Result<Vec<Vec<u64>>> {
        let tracer = self.tracer(field, outline.styles.clone());
        let anchor = Sample::random(field, self.family, &self.projection.generic, context)?;
        let probe: &Probe<u64> =
            &|point, context| self.probe(&tracer, outline, &anchor, point, context);
        if self.family.free.len() > 1 {
            return refit(field, &outline.monomials, probe, context);
        }
        // Each cell is a number, and has one monomial or none.
        let values = probe(&[], &mut context.with_seed(0))?;
        Ok(outline.monomials.iter().zip(values).map(|(cell, c)| vec![c; cell.len()]).collect())
    }

    fn tracer<'a, F: Field>(&'a self, field: &'a F, styles: Vec<Style>) -> Tracer<'a, F> {
        Tracer { field, family: self.family, projection: self.projection, styles }
    }

    fn first_image<F: Field>(
        &self,
        field: &F,
        style: Style,
        context: &mut Context,
    ) -> Result<(Outline, Vec<Vec<F::Elem>>)> {
        let count = self.family.free.len();
        let ring = Polynomials(field);
        let mut tracer = self.tracer(field, vec![style; self.projection.observed.len()]);
        let anchor = Sample::random(field, self.family, &self.projection.generic, context)?;
        let generic = tracer.trace(&anchor, &field.samples(count, &mut context.rng), 0, context)?;
        tracer.styles.clone_from(&generic.curve.styles);

        // Lines along the axes show which exponents each variable has in each row.
        let mut exponents = vec![Vec::new(); generic.curve.rows().count()];
        let mut precisions = Vec::new();
        for index in 0..count {
            let trace = tracer.trace(&anchor, &axis(field, count, Some(index)), 0, context)?;
            for (sets, row) in exponents.iter_mut().zip(trace.curve.rows()) {
                let terms = (0..).zip(shifted(&ring, row, &anchor.base[index]));
                sets.push(Vec::from_iter(terms.filter(|t| !field.is_zero(&t.1)).map(|t| t.0)));
            }
            precisions.push(trace.precision());
        }
        let spread = |index: &usize| exponents.iter().map(|sets| sets[*index].len()).max();
        let main = (0..count).max_by_key(spread);
        let lengths = Vec::from_iter(exponents.iter_mut().map(|sets| match main {
            Some(main) => sets.remove(main).last().map_or(0, |&top| top as usize + 1),
            None => 1,
        }));
        context.reserve(lengths.iter().sum::<usize>() as f64 * term_bytes(field, count))?;
        let mut bounds = Vec::new();
        for ((exponents, &length), row) in exponents.iter().zip(&lengths).zip(generic.curve.rows())
        {
            let degree = |power| row.len().saturating_sub(power + 1) as u32;
            bounds.extend((0..length).map(|power| Bounds { exponents, degree: degree(power) }));
        }
        let mut outline = Outline {
            styles: tracer.styles.clone(),
            main,
            lengths,
            precisions: [generic.precision(), main.map_or(0, |main| precisions[main])],
            monomials: Vec::new(),
        };
        let probe: &Probe<F::Elem> =
            &|point, context| self.probe(&tracer, &outline, &anchor, point, context);
        let others = (0..count).filter(|&index| Some(index) != main);
        let others = Vec::from_iter(others.map(|index| anchor.base[index].clone()));
        let values = probe(&others, &mut context.fork())?;
        let cells = interpolate(field, (&others, &values), &bounds, self.budget, probe, context)?;
        let (image, monomials) =
            cells.into_iter().map(|cell| cell.terms.into_iter().unzip()).unzip();
        outline.monomials = monomials;
        Ok((outline, image))
    }

    /// Every cell's value, where the free variables other than the main one are `others`.
    fn probe<F: Field>(
        &self,
        tracer: &Tracer<F>,
        outline: &Outline,
        anchor: &Sample<F>,
        others: &[F::Elem],
        context: &mut Context,
    ) -> Result<Vec<F::Elem>> {
        let field = tracer.field;
        let mut base = others.to_vec();
        let offset = outline.main.map_or(field.zero(), |main| anchor.base[main].clone());
        outline.main.inspect(|&main| base.insert(main, offset.clone()));
        let onwards = axis(field, base.len(), outline.main);
        let curve: Curve<F> = context.retry(|context| {
            if base == anchor.base {
                return Ok(tracer.trace(anchor, &onwards, outline.precisions[1], context)?.curve);
            }
            let way = Vec::from_iter(base.iter().zip(&anchor.base).map(|(a, b)| field.sub(a, b)));
            let first = tracer.trace(anchor, &way, outline.precisions[0], context)?;
            let corner = tracer.end(&first, base.clone())?;
            let mut curve = tracer.trace(&corner, &onwards, outline.precisions[1], context)?.curve;
            curve.continue_from(field, &first.curve);
            Ok(curve)
        })?;
        let mut cells = Vec::new();
        for (row, &length) in curve.rows().zip(&outline.lengths) {
            let mut row = shifted(&Polynomials(field), row, &offset);
            (row.len() <= length)
                .then(|| row.resize(length, field.zero()))
                .ok_or(Error::UNLUCKY)?;
            cells.extend(row);
        }
        Ok(cells)
    }

    /// Each group's coefficients, scaled so that the last one of its denominator is 1.
    fn normalized<F: Field>(
        &self,
        field: &F,
        outline: &Outline,
        image: &[Vec<F::Elem>],
    ) -> Result<Vec<Vec<F::Elem>>> {
        let ring = Polynomials(field);
        let mut cells = image.iter();
        let mut groups = Vec::new();
        let mut first_scale = field.one();
        for (index, lengths) in outline.lengths.chunks(self.projection.degree + 1).enumerate() {
            let (last, others) = lengths.split_last().expect("a group has a denominator");
            let [mut above, below] = [others.iter().sum(), *last]
                .map(|count: usize| Vec::from_iter(cells.by_ref().take(count).flatten().cloned()));
            let scale = below.last().and_then(|c| field.inverse(c)).ok_or(Error::UNLUCKY)?;
            if index == 0 {
                first_scale = scale.clone();
            } else if outline.styles[index - 1] == Style::Kronecker {
                above = ring.scaled(&above, &first_scale);
            }
            groups.push(ring.scaled(&[above, below].concat(), &scale));
        }
        Ok(groups)
    }

    fn assemble(
        &self,
        outline: &Outline,
        mut coefficients: impl Iterator<Item = BigRational>,
        context: &Context,
    ) -> Result<Expanded> {
        let terms: usize = outline.monomials.iter().map(Vec::len).sum();
        context.reserve(terms as f64 * BYTES_PER_TERM)?;
        let mut cells = outline.monomials.iter();
        let row = |&length: &usize| {
            let mut terms = Vec::new();
            for (power, monomials) in (0..).zip(cells.by_ref().take(length)) {
                for (mut exponents, c) in monomials.iter().cloned().zip(&mut coefficients) {
                    outline.main.inspect(|&main| exponents.insert(main, power));
                    terms.push((c, exponents));
                }
            }
            Sparse { terms }
        };
        Ok(Expanded {
            rows: outline.lengths.iter().map(row).collect(),
            styles: outline.styles.clone(),
            free_count: self.family.free.len(),
            field: self.family.trials.base().clone(),
        })
    }

    fn checked(&self, found: Expanded, context: &mut Context) -> Result<Option<Expanded>> {
        let (tape, styles) = (found.tape(), &found.styles);
        let is_right = agrees_with_solver(&tape, styles, self.family, self.projection, context)?;
        Ok(is_right.then_some(found))
    }
}

fn axis<F: Field>(field: &F, count: usize, place: Option<usize>) -> Vec<F::Elem> {
    (0..count).map(|index| field.small((Some(index) == place).into())).collect()
}

/// `row(u - offset)`, by Horner's rule.
fn shifted<F: Field>(ring: &Polynomials<F>, row: &[F::Elem], offset: &F::Elem) -> Poly<F> {
    let factor = ring.0.neg(offset);
    row.iter().rev().fold(Vec::new(), |sum: Poly<F>, c| {
        let mut next = [std::slice::from_ref(c), &sum].concat();
        ring.0.add_scaled(&mut next[..sum.len()], [(&sum, &factor)]);
        next
    })
}
