//! From a zero of `q` to the box around its point.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use num_bigint::BigInt;
use num_rational::BigRational;
use slp_run::{Context, Result};

use crate::block::Block;
use crate::evaluate::Polynomial;
use crate::exact::fraction::{guess, lies_in};
use crate::exact::gcd::{Shared, shared_zeros};
use crate::exact::integer::{combination, homogeneous_value, vanishes_at};
use crate::exact::liouville::least_gap;
use crate::interval::{Interval, Rectangle};
use crate::number::{Ball, Complex, Dyadic, Magnitude};
use crate::root::{Root, Squarefree};

/// Bits of accuracy beyond those asked for, so that rounding the ends outwards does no harm.
const SPARE_BITS: i64 = 4;

/// The zeros at which a coordinate takes a certain value.
enum Locus {
    Nowhere,
    Everywhere,
    /// A factor of `q` with just those zeros, and its cofactor.
    Split([Polynomial; 2]),
}

/// A coordinate's index, and a value's numerator and denominator.
type Claim = (usize, BigInt, BigInt);
/// Filled by the first thread that needs it. That must start no rayon job: while it waited, it
/// could take up a point that needs the same locus.
type SharedLocus = Arc<OnceLock<Result<Locus>>>;

/// A block, ready to be evaluated at many zeros.
pub(crate) struct Parametrization<'a> {
    block: Block<'a>,
    pub q: Squarefree<'a>,
    numerators: Vec<Polynomial>,
    /// The coordinates that are the same at every point.
    constants: Vec<Option<BigRational>>,
    /// The length of the block's longest integer.
    height: i64,
    /// The accuracy at which to look for fractions.
    search_bits: i64,
    loci: Mutex<BTreeMap<Claim, SharedLocus>>,
}

impl<'a> Parametrization<'a> {
    pub fn new(block: Block<'a>) -> Self {
        let q = Squarefree::new(block.q);
        let height = block.height();
        let affordable = (1 << 16) / (q.degree() as i64).pow(2).max(1);
        let fractions = block.numerators.iter().zip(block.denominators);
        Self {
            block,
            numerators: block
                .numerators
                .iter()
                .map(|w| Polynomial::new(&w[..w.len().min(q.degree())]))
                .collect(),
            constants: fractions.map(|(w, scale)| constant(w, scale, &q.derivative)).collect(),
            height,
            search_bits: (4 * height + 32).min(affordable).max(64),
            loci: Mutex::default(),
            q,
        }
    }

    /// The box at a zero: each side is exact or shorter than `2^-bits` of its coordinate.
    pub fn enclose(&self, root: &mut Root, bits: i64, context: &Context) -> Result<Vec<Rectangle>> {
        let exact = |x: BigRational| Rectangle::real(Interval::point(x));
        let mut sides: Vec<_> = self.constants.iter().map(|x| x.clone().map(exact)).collect();
        let wanted = bits.max(self.search_bits) + SPARE_BITS;
        if root.bracket.is_some()
            && sides.iter().any(Option::is_none)
            && let Some(t) = self.rational_zero(root, context)?
        {
            return Ok(self.exact_point(&t).map(exact).collect());
        }
        let mut extra = 16;
        while sides.iter().any(Option::is_none) {
            let precision = wanted + root.cancellation + self.q.guard_bits() + extra;
            root.refine(&self.q, precision, context)?;
            let powers = self.q.powers(&root.ball, precision, context)?;
            let slope = powers.evaluate(&self.q.slope, precision);
            let mut shortfall = 0;
            for (i, side) in sides.iter_mut().enumerate().filter(|(_, side)| side.is_none()) {
                let scale = Complex::real(Dyadic::new(self.block.denominators[i].clone(), 0));
                let value = powers.evaluate(&self.numerators[i], precision);
                let divisor = slope.times(&scale);
                let Some(x) = value.divide(&divisor) else {
                    shortfall = shortfall.max(precision);
                    continue;
                };
                if let Some(fraction) = self.recognise(i, &x, root, context)? {
                    *side = Some(exact(fraction));
                    continue;
                }
                let missing = if x.accuracy() <= 0 {
                    precision
                } else if x.accuracy() < wanted {
                    wanted - x.accuracy()
                } else if root.bracket.is_some() {
                    *side = Some(Rectangle::real(around(&x, &x.centre.re, bits)));
                    0
                } else {
                    let parts = [&x.centre.re, &x.centre.im];
                    match parts.map(|part| self.part(&x, part, divisor.upper(), bits)) {
                        [Ok(re), Ok(im)] => {
                            *side = Some(Rectangle { re, im });
                            0
                        }
                        parts => parts.into_iter().filter_map(Result::err).fold(0, i64::max),
                    }
                };
                shortfall = shortfall.max(missing);
            }
            extra += shortfall + 8;
        }
        Ok(sides.into_iter().flatten().collect())
    }

    /// The real or imaginary part of a coordinate `x = w(r) / s(r)` at a zero off the real line,
    /// where `|s(r)| <= divisor`. Fails with the bits that `x` lacks to decide a likely fraction.
    fn part(
        &self,
        x: &Ball,
        part: &Dyadic,
        divisor: Magnitude,
        bits: i64,
    ) -> Result<Interval, i64> {
        if let Some(value) = guess(part, x.radius, self.search_bits)
            && let Some(gap) = least_gap(self.q.degree(), self.height, &value, divisor)
        {
            let missing = x.radius.top() + 1 - gap;
            return if missing > 0 { Err(missing) } else { Ok(Interval::point(value)) };
        }
        Ok(around(x, part, bits))
    }

    /// The zero itself, if it is a short fraction.
    fn rational_zero(&self, root: &mut Root, context: &Context) -> Result<Option<BigRational>> {
        root.refine(&self.q, self.search_bits, context)?;
        let t = guess(&root.ball.centre.re, root.ball.radius, 2 * self.search_bits);
        let bracket = root.bracket.as_ref();
        Ok(t.filter(|t| {
            bracket.is_some_and(|ends| lies_in(t, ends)) && vanishes_at(self.block.q, t)
        }))
    }

    fn exact_point(&self, t: &BigRational) -> impl Iterator<Item = BigRational> {
        let value = |p: &[BigInt]| homogeneous_value(p, self.q.degree() - 1, t);
        let slope = value(&self.q.derivative);
        let fractions = self.block.numerators.iter().zip(self.block.denominators);
        fractions.map(move |(w, scale)| BigRational::new(value(w), scale * &slope))
    }

    /// The `i`-th coordinate, which lies in `x`, if it proves to be a short fraction.
    fn recognise(
        &self,
        i: usize,
        x: &Ball,
        root: &mut Root,
        context: &Context,
    ) -> Result<Option<BigRational>> {
        if x.centre.im.top() > x.radius.top() {
            return Ok(None);
        }
        let Some(value) = guess(&x.centre.re, x.radius, self.search_bits) else { return Ok(None) };
        let claim = (i, value.numer().clone(), value.denom().clone());
        let mut loci = self.loci.lock().unwrap_or_else(PoisonError::into_inner);
        let locus = Arc::clone(loci.entry(claim).or_default());
        drop(loci);
        let holds = match locus.get_or_init(|| self.locus(i, &value, context)) {
            Err(error) => return Err(error.clone()),
            Ok(Locus::Nowhere) => false,
            Ok(Locus::Everywhere) => true,
            Ok(Locus::Split(factors)) => self.is_zero_of_first(factors, root, context)?,
        };
        Ok(holds.then_some(value))
    }

    fn locus(&self, i: usize, value: &BigRational, context: &Context) -> Result<Locus> {
        let (w, scale) = (&self.block.numerators[i], &self.block.denominators[i]);
        let difference =
            combination(value.denom(), w, &(-value.numer() * scale), &self.q.derivative);
        Ok(match shared_zeros(self.block.q, &difference, context)? {
            Shared::None => Locus::Nowhere,
            Shared::All => Locus::Everywhere,
            Shared::Some { common, rest } => {
                Locus::Split([common, rest].map(|p| Polynomial::new(&p)))
            }
        })
    }

    /// Exactly one of the factors vanishes at the zero, so the other shows itself in the end.
    fn is_zero_of_first(
        &self,
        factors: &[Polynomial; 2],
        root: &mut Root,
        context: &Context,
    ) -> Result<bool> {
        let mut precision = root.cancellation + self.q.guard_bits() + 32;
        loop {
            root.refine(&self.q, precision, context)?;
            let powers = self.q.powers(&root.ball, precision, context)?;
            let nonzero = |factor| powers.evaluate(factor, precision).lower().is_some();
            if let Some(index) = factors.iter().position(nonzero) {
                return Ok(index == 1);
            }
            precision *= 2;
        }
    }
}

/// The value of `w / (scale slope)`, if that is a constant.
fn constant(w: &[BigInt], scale: &BigInt, slope: &[BigInt]) -> Option<BigRational> {
    let coefficient = |k: usize| w.get(k).unwrap_or(&BigInt::ZERO);
    let (leading, lower) = slope.split_last()?;
    let top = coefficient(lower.len());
    let proportional = (0..lower.len()).all(|k| coefficient(k) * leading == top * &lower[k]);
    proportional.then(|| BigRational::new(top.clone(), scale * leading))
}

/// An interval for one part of `x`, at most `2^-bits |x|` long if `x` has the spare bits.
fn around(x: &Ball, part: &Dyadic, bits: i64) -> Interval {
    Interval::around(part, x.radius, x.centre.lower().top() - bits - SPARE_BITS - 1)
}
