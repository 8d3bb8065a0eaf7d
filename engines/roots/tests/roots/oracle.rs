//! Slow exact arithmetic that shares nothing with the crate.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use slp_roots::{Block, Interval, Point, Rectangle, complex_points, real_points};
use slp_run::Context;

pub type Poly = Vec<BigInt>;

pub fn poly(coefficients: &[i64]) -> Poly {
    coefficients.iter().map(|&c| c.into()).collect()
}

pub fn power(base: i64, exponent: u32) -> BigInt {
    BigInt::from(base).pow(exponent)
}

pub fn fraction(numerator: impl Into<BigInt>, denominator: impl Into<BigInt>) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

pub fn add(a: &[BigInt], b: &[BigInt]) -> Poly {
    let at = |p: &[BigInt], k: usize| p.get(k).cloned().unwrap_or_default();
    let mut sum: Poly = (0..a.len().max(b.len())).map(|k| at(a, k) + at(b, k)).collect();
    while sum.last().is_some_and(Zero::is_zero) {
        sum.pop();
    }
    sum
}

pub fn scale(p: &[BigInt], factor: &BigInt) -> Poly {
    p.iter().map(|c| c * factor).collect()
}

pub fn multiply(a: &[BigInt], b: &[BigInt]) -> Poly {
    let mut product = vec![BigInt::ZERO; a.len() + b.len()];
    for (i, x) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, y)| product[i + j] += x * y);
    }
    add(&product, &[])
}

pub fn product(factors: impl IntoIterator<Item = Poly>) -> Poly {
    factors.into_iter().fold(poly(&[1]), |p, factor| multiply(&p, &factor))
}

pub fn monomial(degree: usize) -> Poly {
    (0..=degree).map(|k| u8::from(k == degree).into()).collect()
}

pub fn derivative(p: &[BigInt]) -> Poly {
    (1..p.len()).map(|k| &p[k] * k).collect()
}

/// `(r, c)` with `c > 0` and `r = c a` modulo `b`.
fn pseudo_remainder(a: &[BigInt], b: &[BigInt]) -> (Poly, BigInt) {
    let (mut rest, mut factor) = (add(a, &[]), BigInt::one());
    let leading = &b[b.len() - 1];
    while rest.len() >= b.len() {
        let term =
            scale(&monomial(rest.len() - b.len()), &(-&rest[rest.len() - 1] * leading.signum()));
        rest = add(&scale(&rest, &leading.abs()), &multiply(&term, b));
        factor *= leading.abs();
    }
    (rest, factor)
}

pub fn sign_at(p: &[BigInt], x: &BigRational) -> BigInt {
    let step =
        |(value, power): (BigInt, BigInt), c| (value * x.numer() + c * &power, power * x.denom());
    p.iter().rev().fold((BigInt::ZERO, BigInt::one()), step).0.signum()
}

/// The number of real zeros by Sturm's theorem, or `None` if `p` is not squarefree.
pub fn sturm_count(p: &[BigInt]) -> Option<usize> {
    let mut chain = vec![p.to_vec(), derivative(p)];
    while let [.., a, b] = &chain[..]
        && b.len() > 1
    {
        let rest = pseudo_remainder(a, b).0;
        let content = rest.iter().fold(BigInt::ZERO, |g, c| g.gcd(c));
        chain.push(rest.iter().map(|c| -c / &content).collect());
    }
    chain.last()?.last()?;
    let changes = |left: bool| {
        let negative =
            |p: &Poly| p[p.len() - 1].is_negative() ^ (left && p.len().is_multiple_of(2));
        chain.windows(2).filter(|pair| negative(&pair[0]) != negative(&pair[1])).count()
    };
    Some(changes(true) - changes(false))
}

/// A block that owns its integers.
pub struct Owned {
    pub q: Poly,
    pub numerators: Vec<Poly>,
    pub denominators: Vec<BigInt>,
}

impl Owned {
    /// The points `x[i] = p[i](T) / d[i]`, given the pairs `(p[i], d[i])`.
    pub fn new(q: &[BigInt], coordinates: &[(Poly, BigInt)]) -> Self {
        let reduce = |(p, d): &(Poly, BigInt)| {
            let (numerator, factor) = pseudo_remainder(&multiply(p, &derivative(q)), q);
            (numerator, factor * d)
        };
        let (numerators, denominators) = coordinates.iter().map(reduce).unzip();
        Self { q: q.to_vec(), numerators, denominators }
    }

    /// The zeros themselves.
    pub fn zeros(q: &[BigInt]) -> Self {
        Self::new(q, &[(monomial(1), BigInt::one())])
    }

    pub fn block(&self) -> Block<'_> {
        Block::new(&self.q, &self.numerators, &self.denominators)
    }

    pub fn real(&self, bits: u32) -> Vec<Point<Interval>> {
        real_points(&[self.block()], bits, &Context::unobserved(0)).unwrap()
    }

    pub fn complex(&self, bits: u32) -> Vec<Point<Rectangle>> {
        complex_points(&[self.block()], bits, &Context::unobserved(0)).unwrap()
    }
}

/// The numerator of `a - b`, over the product of the denominators.
fn cross(a: &BigRational, b: &BigRational) -> BigInt {
    a.numer() * b.denom() - b.numer() * a.denom()
}

pub fn precedes(a: &Interval, b: &Interval) -> bool {
    cross(a.upper(), b.lower()).is_negative()
}

pub fn is_narrow(side: &Interval, bits: u32) -> bool {
    let (lower, upper) = (side.lower(), side.upper());
    let width = cross(upper, lower);
    !width.is_negative() && width << bits <= (lower.numer() * upper.denom()).abs()
}

/// Proves the answer for the real zeros of `q`, which has `count` of them, and returns it.
pub fn check_real_zeros(q: &[BigInt], count: usize, bits: u32) -> Vec<Interval> {
    let sides: Vec<_> =
        Owned::zeros(q).real(bits).into_iter().flat_map(Point::into_coordinates).collect();
    assert_eq!(sides.len(), count);
    assert!(sides.windows(2).all(|pair| precedes(&pair[0], &pair[1])));
    for side in &sides {
        assert!(is_narrow(side, bits));
        assert!(!(sign_at(q, side.lower()) * sign_at(q, side.upper())).is_positive());
    }
    sides
}

/// Checks that a complex answer is real points then conjugate pairs, all apart. Returns how
/// many are real.
pub fn check_layout(points: &[Point<Rectangle>]) -> usize {
    let real = points.iter().take_while(|point| point.is_real()).count();
    for pair in points[real..].chunks(2) {
        assert!(!pair[0].is_real());
        for (a, b) in pair[0].coordinates().iter().zip(pair[1].coordinates()) {
            assert_eq!(a.re(), b.re());
            assert!(cross(a.im().lower(), &-b.im().upper()).is_zero());
        }
    }
    let apart = |a, b| precedes(a, b) || precedes(b, a);
    for (i, a) in points.iter().enumerate() {
        for b in &points[..i] {
            let mut sides = a.coordinates().iter().zip(b.coordinates());
            assert!(sides.any(|(a, b)| apart(a.re(), b.re()) || apart(a.im(), b.im())));
        }
    }
    real
}

/// Plants the zeros `re ± im i`, and checks that each is found in one box.
pub fn check_planted_zeros(zeros: &[(BigRational, BigRational)], bits: u32) {
    let factor = |(re, im): &(BigRational, BigRational)| {
        let linear = vec![-re.numer() * im.denom(), re.denom() * im.denom()];
        let height = im.numer() * re.denom();
        if im.is_zero() { linear } else { add(&multiply(&linear, &linear), &[&height * &height]) }
    };
    let q = product(zeros.iter().map(factor));
    let points = Owned::zeros(&q).complex(bits);
    assert_eq!(points.len(), q.len() - 1);
    assert_eq!(check_layout(&points), zeros.iter().filter(|(_, im)| im.is_zero()).count());
    for (re, im) in zeros {
        let mut sides = points.iter().map(|point| &point.coordinates()[0]);
        let side = sides.find(|side| side.re().contains(re) && side.im().contains(im)).unwrap();
        for part in [side.re(), side.im()] {
            let room = (re.abs() + im.abs()) / power(2, bits) - (part.upper() - part.lower());
            assert!(!room.is_negative());
        }
    }
}
