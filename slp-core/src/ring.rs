//! The interface that every algorithm is written over.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

/// A constant of a program's text, in the forms that different rings read fastest.
pub struct Literal {
    /// Its numerator and denominator, if they are short.
    pub small: Option<(i64, i64)>,
    /// The nearest float.
    pub nearest: f64,
    /// Its value.
    pub exact: fn() -> &'static BigRational,
}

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

    /// Whether `a` is zero, or `None` if that depends on the inputs of a circuit being recorded.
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
    fn rational(&self, value: &BigRational) -> Option<Self::Elem> {
        let numerator = self.integer(value.numer());
        if value.denom().is_one() {
            return Some(numerator);
        }
        self.div(&numerator, &self.integer(value.denom()))
    }

    /// The image of a constant written in `slp!`.
    #[doc(hidden)]
    #[inline]
    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        match literal.small {
            Some((numerator, denominator)) => {
                self.div(&self.small(numerator), &self.small(denominator))
            }
            None => self.rational((literal.exact)()),
        }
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

macro_rules! forward {
    ($($method:ident($($argument:ident: $ty:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $method(&self $(, $argument: $ty)*) -> $result {
            R::$method(self $(, $argument)*)
        }
    )*};
}

/// A borrowed ring, so that a ring built over it need not own it.
impl<R: Ring> Ring for &R {
    type Elem = R::Elem;

    forward! {
        integer(value: &BigInt) -> R::Elem;
        add(a: &R::Elem, b: &R::Elem) -> R::Elem;
        sub(a: &R::Elem, b: &R::Elem) -> R::Elem;
        mul(a: &R::Elem, b: &R::Elem) -> R::Elem;
        inverse(a: &R::Elem) -> Option<R::Elem>;
        is_zero(a: &R::Elem) -> bool;
        decide_zero(a: &R::Elem) -> Option<bool>;
        small(value: i64) -> R::Elem;
        rational(value: &BigRational) -> Option<R::Elem>;
        literal(literal: &Literal) -> Option<R::Elem>;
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
        R::dot(self, pairs)
    }
}
