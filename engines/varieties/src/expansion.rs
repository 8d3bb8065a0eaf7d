//! The terms of the answer: by interpolation modulo a prime, and over Q from several primes.
//!
//! The answer is known only up to a factor, which is fixed at one random point, the anchor. So a
//! probe follows a line from there. It then follows the main variable, whose exponents need no
//! interpolation.

use num_traits::Zero;
use slp_arith::{Field, Fractions, Poly, Polynomials, Remainders, WordField, in_field};
use slp_core::{BigInt, BigRational};
use slp_groebner::Polynomial;
use slp_run::{Error, Result};

use crate::description::agrees_with_solver;
use crate::fibres::Sample;
use crate::interpolation::{Bounds, Probe, Sparse, interpolate, refit};
use crate::line::{Curve, Style, Tracer};
use crate::{Expanded, Family, Projection, Search};

/// The most bits that a coefficient's numerator and denominator may have together.
const MAX_BITS: u64 = 1 << 16;

/// How large an expansion may get.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    probes: usize,
    terms: usize,
}

impl Budget {
    /// For when a circuit will do as well.
    pub const MODEST: Self = Self { probes: 400, terms: 50_000 };
    /// For when nothing else will do.
    pub const FULL: Self = Self { probes: 20_000, terms: 2_000_000 };

    pub(crate) fn check(self, probes: usize, terms: usize) -> Result<()> {
        if probes <= self.probes && terms <= self.terms {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the expanded answer may have more than {} terms, or {} in one coefficient",
            self.terms, self.probes
        )))
    }
}

/// The coefficients of `q` and of the observed coordinates, as sums of terms. With `is_uniform`
/// every coordinate is in Kronecker's form, and otherwise in the shorter of that and its own.
pub fn expand(
    family: &Family,
    projection: &Projection,
    is_uniform: bool,
    budget: Budget,
    search: &mut Search,
) -> Result<Expanded> {
    let style = if is_uniform { Style::Kronecker } else { Style::Shorter };
    let job = Job { family, projection, budget };
    search.retry(|search| {
        if family.characteristic().is_zero() {
            return job.over_rationals(style, search);
        }
        in_field!(search.field(), |field| {
            let (outline, image) = job.first_image(&field, style, search)?;
            let rows = job.normalized(&field, &outline, &image)?;
            let natural = |c| BigInt::from(field.natural(c)).into();
            let found = job.assemble(&outline, rows.iter().flatten().map(natural));
            job.checked(found, search)?.ok_or(Error::UNLUCKY)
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
    monomials: Vec<Vec<Vec<u32>>>,
}

impl Job<'_> {
    fn over_rationals(&self, style: Style, search: &mut Search) -> Result<Expanded> {
        let field = WordField::random(&mut search.context.rng);
        let (outline, image) = self.first_image(&field, style, search)?;
        let mut remainders = Remainders::new(&field, &self.normalized(&field, &outline, &image)?);
        while remainders.bits() < MAX_BITS {
            if let Some(rows) = remainders.fractions() {
                let values = rows.into_iter().flat_map(Fractions::into_rationals);
                let found = self.assemble(&outline, values);
                if let Some(found) = self.checked(found.with_integers(), search)? {
                    return Ok(found);
                }
            }
            let field = WordField::random(&mut search.context.rng);
            let tracer = self.tracer(&field, outline.styles.clone());
            let anchor = Sample::random(&field, self.family, &self.projection.generic, search)?;
            let parent = search.fork(0);
            let probe = |point: &[u64], seed| {
                self.probe(&tracer, &outline, &anchor, point, &mut parent.fork(seed))
            };
            let image = match self.family.free.len() {
                0 | 1 => constants::<WordField>(&outline, probe(&[], 0)?),
                _ => refit(&field, &outline.monomials, &probe, &mut search.context.rng)?,
            };
            remainders.include(&field, &self.normalized(&field, &outline, &image)?);
        }
        Err(Error::limit(format!("a coefficient passes the limit of {MAX_BITS} bits")))
    }

    fn tracer<'a, F: Field>(&'a self, field: &'a F, styles: Vec<Style>) -> Tracer<'a, F> {
        Tracer { field, family: self.family, projection: self.projection, styles }
    }

    fn first_image<F: Field>(
        &self,
        field: &F,
        style: Style,
        search: &mut Search,
    ) -> Result<(Outline, Vec<Sparse<F>>)> {
        let (count, ring) = (self.family.free.len(), Polynomials(field));
        let mut tracer = self.tracer(field, vec![style; self.projection.observed.len()]);
        let anchor = Sample::random(field, self.family, &self.projection.generic, search)?;
        let generic = tracer.trace(&anchor, &search.draw(field, count), 0, search)?;
        tracer.styles.clone_from(&generic.curve.styles);

        // Lines along the axes show which exponents each variable has in each row.
        let mut exponents = vec![Vec::new(); generic.curve.rows().count()];
        let mut precisions = Vec::new();
        for index in 0..count {
            let trace = tracer.trace(&anchor, &axis(field, count, Some(index)), 0, search)?;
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
        let parent = search.fork(0);
        let probe: &Probe<F::Elem> =
            &|point, seed| self.probe(&tracer, &outline, &anchor, point, &mut parent.fork(seed));
        let others = (0..count).filter(|&index| Some(index) != main);
        let others = Vec::from_iter(others.map(|index| anchor.base[index].clone()));
        let start = (&others[..], &probe(&others, rand::Rng::random(&mut search.context.rng))?[..]);
        let image =
            interpolate(field, start, &bounds, self.budget, probe, &mut search.context.rng)?;
        let monomials = |terms: &Sparse<F>| terms.iter().map(|term| term.0.clone()).collect();
        outline.monomials = image.iter().map(monomials).collect();
        Ok((outline, image))
    }

    /// Every cell's value, where the free variables other than the main one are `others`.
    fn probe<F: Field>(
        &self,
        tracer: &Tracer<F>,
        outline: &Outline,
        anchor: &Sample<F>,
        others: &[F::Elem],
        search: &mut Search,
    ) -> Result<Vec<F::Elem>> {
        let (field, mut base) = (tracer.field, others.to_vec());
        let offset = outline.main.map_or(field.zero(), |main| anchor.base[main].clone());
        outline.main.inspect(|&main| base.insert(main, offset.clone()));
        let onwards = axis(field, base.len(), outline.main);
        let curve: Curve<F> = search.retry(|search| {
            if base == anchor.base {
                return Ok(tracer.trace(anchor, &onwards, outline.precisions[1], search)?.curve);
            }
            let way = Vec::from_iter(base.iter().zip(&anchor.base).map(|(a, b)| field.sub(a, b)));
            let first = tracer.trace(anchor, &way, outline.precisions[0], search)?;
            let corner = tracer.end(&first, base.clone())?;
            let mut curve = tracer.trace(&corner, &onwards, outline.precisions[1], search)?.curve;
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
        image: &[Sparse<F>],
    ) -> Result<Vec<Vec<F::Elem>>> {
        let (ring, mut cells) = (Polynomials(field), image.iter());
        let (mut groups, mut first_scale) = (Vec::new(), field.one());
        for (index, lengths) in outline.lengths.chunks(self.projection.degree + 1).enumerate() {
            let (last, others) = lengths.split_last().expect("a group has a denominator");
            let [mut above, below] = [others.iter().sum(), *last].map(|count: usize| {
                Vec::from_iter(cells.by_ref().take(count).flatten().map(|term| term.1.clone()))
            });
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
    ) -> Expanded {
        let mut cells = outline.monomials.iter();
        let row = |&length: &usize| {
            let mut terms = Vec::new();
            for (power, monomials) in (0..).zip(cells.by_ref().take(length)) {
                for (mut exponents, c) in monomials.iter().cloned().zip(&mut coefficients) {
                    outline.main.inspect(|&main| exponents.insert(main, power));
                    terms.push((c, exponents));
                }
            }
            Polynomial { terms }
        };
        Expanded {
            rows: outline.lengths.iter().map(row).collect(),
            styles: outline.styles.clone(),
            free_count: self.family.free.len(),
            characteristic: self.family.characteristic().clone(),
        }
    }

    fn checked(&self, found: Expanded, search: &mut Search) -> Result<Option<Expanded>> {
        let (tape, styles) = (found.tape(), &found.styles);
        let is_right = agrees_with_solver(&tape, styles, self.family, self.projection, search)?;
        Ok(is_right.then_some(found))
    }
}

/// Cells that are numbers, as they are with at most one free variable.
fn constants<F: Field>(outline: &Outline, values: Vec<F::Elem>) -> Vec<Sparse<F>> {
    let cell = |(monomials, value): (&Vec<Vec<u32>>, F::Elem)| {
        monomials.iter().map(|exponents| (exponents.clone(), value.clone())).collect()
    };
    outline.monomials.iter().zip(values).map(cell).collect()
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
