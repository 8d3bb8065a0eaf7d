//! The interface that every algorithm is written over.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use crate::literal::{Literal, Memo};

/// A commutative ring with 1. The ring is an object, so it can hold a modulus or a precision.
pub trait Ring {
    /// An element. It has a meaning only in the ring that made it.
    type Elem: Clone;

    /// The image of an integer.
    fn integer(&self, value: &BigInt) -> Self::Elem;
    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a * b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `1 / a`, or `None` if `a` is not a unit.
    fn inverse(&self, a: &Self::Elem) -> Option<Self::Elem>;
    /// Whether `a` is zero.
    fn is_zero(&self, a: &Self::Elem) -> bool;

    /// Whether `a` is zero, or `None` if that depends on the inputs of a circuit being recorded, or
    /// on the point of an interval.
    #[doc(hidden)]
    #[inline]
    fn decide_zero(&self, a: &Self::Elem) -> Option<bool> {
        Some(self.is_zero(a))
    }

    /// The image of a machine integer.
    fn small(&self, value: i64) -> Self::Elem {
        self.integer(&value.into())
    }

    /// The image of a fraction, or `None` if its denominator is not a unit.
    ///
    /// By default it divides the images of the two parts, and is `None` too if one of them overflows
    /// to an infinity or NaN. A ring of floats should override it, to round the quotient instead.
    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        let numerator = self.integer(value.numer());
        if value.denom().is_one() {
            return Some(numerator);
        }
        let is_short = value.numer().bits().max(value.denom().bits()) <= SHORT_BITS;
        fraction(self, &numerator, &self.integer(value.denom()), is_short)
    }

    /// The image of a constant written in `slp!`.
    #[doc(hidden)]
    #[inline]
    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        let quick = literal.small.and_then(|(numerator, denominator)| {
            let is_short =
                (numerator.unsigned_abs() | denominator.unsigned_abs()) >> SHORT_BITS == 0;
            fraction(self, &self.small(numerator), &self.small(denominator), is_short)
        });
        quick.or_else(|| self.rational(literal.exact()))
    }

    /// The image of a machine integer written in `slp!`.
    #[doc(hidden)]
    #[inline]
    fn small_literal(&self, value: i64, _memo: &'static Memo) -> Self::Elem {
        self.small(value)
    }

    /// `a + constant`, where `constant` is the image of a number.
    #[doc(hidden)]
    #[inline]
    fn add_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        self.add(a, constant)
    }

    /// `a - constant`, where `constant` is the image of a number.
    #[doc(hidden)]
    #[inline]
    fn sub_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        self.sub(a, constant)
    }

    /// `a * constant`, where `constant` is the image of a number.
    #[doc(hidden)]
    #[inline]
    fn mul_constant(&self, a: &Self::Elem, constant: &Self::Elem) -> Self::Elem {
        self.mul(a, constant)
    }

    /// `0`.
    fn zero(&self) -> Self::Elem {
        self.small(0)
    }

    /// `1`.
    fn one(&self) -> Self::Elem {
        self.small(1)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// `a / b`, or `None` if `b` is not a unit.
    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        Some(self.mul(a, &self.inverse(b)?))
    }

    /// `if_zero` when `test` is zero, else `otherwise`. A ring that is built over another should
    /// pass this on, so that a [`Builder`](crate::Builder) under it can record the choice.
    fn select(
        &self,
        test: &Self::Elem,
        if_zero: &Self::Elem,
        otherwise: &Self::Elem,
    ) -> Self::Elem {
        if self.is_zero(test) { if_zero } else { otherwise }.clone()
    }

    /// `base` to the power `exponent`, with `0^0 = 1`.
    #[inline]
    fn pow(&self, base: &Self::Elem, exponent: u64) -> Self::Elem {
        let Some(top_bit) = exponent.checked_ilog2() else {
            return self.one();
        };
        (0..top_bit).rev().fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The sum of the pairs' products. Override it where one reduction can serve the whole sum.
    #[inline]
    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a Self::Elem, &'a Self::Elem)>,
    ) -> Self::Elem
    where
        Self::Elem: 'a,
    {
        let products = pairs.into_iter().map(|(a, b)| self.mul(a, b));
        products.reduce(|sum, term| self.add(&sum, &term)).unwrap_or_else(|| self.zero())
    }
}

/// An integer of so many bits is finite even in half precision.
const SHORT_BITS: u64 = 15;

/// The quotient of the images of two integers, unless one has overflowed. That shows in its product
/// with zero, which is NaN. A ring that cannot tell that `0 * 0` is zero is taken at its word.
#[inline]
fn fraction<R: Ring + ?Sized>(
    ring: &R,
    numerator: &R::Elem,
    denominator: &R::Elem,
    is_short: bool,
) -> Option<R::Elem> {
    if !is_short {
        let zero = ring.zero();
        let vanishes = |factor| ring.decide_zero(&ring.mul(factor, &zero)) != Some(false);
        if !(vanishes(numerator) && vanishes(denominator)) && vanishes(&zero) {
            return None;
        }
    }
    ring.div(numerator, denominator)
}

/// Passes every method but those for literals on to a ring of type `R`.
macro_rules! forward_arithmetic {
    (|$ring:ident| $base:expr) => {
        forward_arithmetic! { $ring, $base,
            integer(value: &BigInt) -> R::Elem;
            add(a: &R::Elem, b: &R::Elem) -> R::Elem;
            sub(a: &R::Elem, b: &R::Elem) -> R::Elem;
            mul(a: &R::Elem, b: &R::Elem) -> R::Elem;
            inverse(a: &R::Elem) -> Option<R::Elem>;
            is_zero(a: &R::Elem) -> bool;
            decide_zero(a: &R::Elem) -> Option<bool>;
            small(value: i64) -> R::Elem;
            rational(value: &BigRational) -> Option<R::Elem>;
            add_constant(a: &R::Elem, constant: &R::Elem) -> R::Elem;
            sub_constant(a: &R::Elem, constant: &R::Elem) -> R::Elem;
            mul_constant(a: &R::Elem, constant: &R::Elem) -> R::Elem;
            zero() -> R::Elem;
            one() -> R::Elem;
            neg(a: &R::Elem) -> R::Elem;
            div(a: &R::Elem, b: &R::Elem) -> Option<R::Elem>;
            select(test: &R::Elem, if_zero: &R::Elem, otherwise: &R::Elem) -> R::Elem;
            pow(base: &R::Elem, exponent: u64) -> R::Elem;
        }

        #[inline]
        fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a R::Elem, &'a R::Elem)>) -> R::Elem
        where
            R::Elem: 'a,
        {
            let $ring = self;
            R::dot($base, pairs)
        }
    };
    ($ring:ident, $base:expr, $($method:ident($($argument:ident: $ty:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&self $(, $argument: $ty)*) -> $result {
            let $ring = self;
            R::$method($base $(, $argument)*)
        }
    )*};
}
pub(crate) use forward_arithmetic;

/// A borrowed ring, so that a ring built over it need not own it.
impl<R: Ring> Ring for &R {
    type Elem = R::Elem;

    forward_arithmetic!(|ring| ring);
    forward_arithmetic! { ring, ring,
        literal(literal: &Literal) -> Option<R::Elem>;
        small_literal(value: i64, memo: &'static Memo) -> R::Elem;
    }
}
