//! Prime fields of any length.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use rand::Rng;
use slp_core::{Kernel, Ring, Word, is_prime};

use super::limbs::{self, ShortDivisor, padded};
use super::residue::{BigResidue, INLINE_LIMBS};
use super::{DIGIT_BITS, Field};
use crate::kernel::word_inverse;
use crate::reconstruction::modular_inverse;
use crate::transform::Transforms;

/// The integers modulo a prime beyond 64 bits.
#[derive(Clone, Debug)]
pub struct BigField(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    characteristic: BigUint,
    /// The prime, padded to one of the lengths that `unrolled!` knows.
    limbs: Vec<u64>,
    /// `-1 / p` modulo `2^64`.
    negated_inverse: u64,
    divisor: ShortDivisor,
    zero: BigResidue,
    one: BigResidue,
    minus_one: BigResidue,
    /// `2^64`, and Montgomery's radix, as elements.
    limb_radix: BigResidue,
    radix: BigResidue,
    transforms: Transforms<BigResidue>,
}

/// Evaluates an expression with the prime's limbs, and with zeroed room for a sum of products. It
/// is compiled for each short length apart, so that the room becomes registers.
macro_rules! unrolled {
    ($field:expr, |$p:ident, $room:ident| $result:expr) => {
        unrolled!($field, $p, $room, $result, 2, 4, 6)
    };
    ($field:expr, $p:ident, $room:ident, $result:expr, $($length:literal),*) => {
        match $field.0.limbs.len() {
            $($length => {
                let $p = &$field.0.limbs[..$length];
                let $room = &mut [0; 2 * $length + 1][..];
                $result
            })*
            length => {
                let $p = &$field.0.limbs[..];
                let $room = &mut vec![0; 2 * length + 1][..];
                $result
            }
        }
    };
}

type Pairs<'a, 'b> = &'b mut dyn Iterator<Item = (&'a BigResidue, &'a BigResidue)>;

impl BigField {
    /// The length of the longest prime whose products the transform primes can hold.
    pub const MAX_BITS: u64 = 8192;

    /// The field with `p` elements, if `p` is a prime of 65 to [`BigField::MAX_BITS`] bits.
    pub fn new(p: BigUint) -> Option<Self> {
        Self::with_kernel(p, Kernel::preferred())
    }

    /// Like [`BigField::new`], on a chosen instruction set.
    pub fn with_kernel(p: BigUint, kernel: Kernel) -> Option<Self> {
        if !(65..=Self::MAX_BITS).contains(&p.bits()) || !is_prime(&p) {
            return None;
        }
        let mut limbs = p.to_u64_digits();
        if limbs.len() < INLINE_LIMBS {
            limbs.resize(limbs.len().next_multiple_of(2), 0);
        }
        let radix_bits = 64 * (limbs.len() + 1);
        let element =
            |value: BigUint| BigResidue::from_natural(&((value << radix_bits) % &p), limbs.len());
        let one = BigUint::from(1u8);
        Some(Self(Arc::new(Shared {
            negated_inverse: word_inverse(limbs[0]).wrapping_neg(),
            divisor: ShortDivisor::new(&p, &limbs),
            minus_one: element(&p - &one),
            limb_radix: element(&one << 64),
            radix: element(&one << radix_bits),
            zero: element(BigUint::ZERO),
            one: element(one),
            limbs,
            characteristic: p,
            transforms: Transforms::new(None, kernel),
        })))
    }

    /// The element of a number in `0..p`.
    fn element(&self, value: &BigUint) -> BigResidue {
        self.mul(&BigResidue::from_natural(value, self.0.limbs.len()), &self.0.radix)
    }

    fn word(&self, value: u64) -> BigResidue {
        unrolled!(self, |p, room| {
            let sum = &mut room[..=p.len()];
            limbs::add_row(sum, self.0.limb_radix.limbs(p), value, 0);
            BigResidue::new(self.reduce(sum, p))
        })
    }

    #[inline(always)]
    fn reduce<'a>(&self, sum: &'a mut [u64], p: &[u64]) -> &'a mut [u64] {
        limbs::reduce(sum, p, self.0.negated_inverse)
    }

    /// The limbs of the representative in `0..p`.
    #[inline(always)]
    fn plain<'a>(&self, a: &BigResidue, p: &[u64], room: &'a mut [u64]) -> &'a [u64] {
        self.reduce(padded(room, a.limbs(p), 2 * p.len() + 1), p)
    }

    fn sum_of_products(&self, pairs: Pairs) -> BigResidue {
        unrolled!(self, |p, sum| {
            for (a, b) in pairs {
                limbs::add_product(sum, a.limbs(p), b.limbs(p));
            }
            BigResidue::new(self.reduce(sum, p))
        })
    }

    /// `sum += row` or `sum -= row`.
    fn add_row(&self, sum: &mut [BigResidue], row: &[BigResidue], subtract: bool) {
        unrolled!(self, |p, room| for (total, value) in sum.iter_mut().zip(row) {
            let result = padded(room, total.limbs(p), p.len());
            if subtract {
                limbs::sub(result, value.limbs(p), p);
            } else {
                limbs::add(result, value.limbs(p), p);
            }
            total.set(result);
        })
    }

    fn add_terms(&self, sum: &mut [BigResidue], terms: &[(&[BigResidue], &BigResidue)]) {
        if terms.iter().all(|term| *term.1 == self.0.one || *term.1 == self.0.minus_one) {
            return terms.iter().for_each(|term| self.add_row(sum, term.0, *term.1 != self.0.one));
        }
        unrolled!(self, |p, products| for (index, total) in sum.iter_mut().enumerate() {
            products.fill(0);
            for (row, factor) in terms {
                limbs::add_product(products, row[index].limbs(p), factor.limbs(p));
            }
            let result = self.reduce(products, p);
            limbs::add(result, total.limbs(p), p);
            total.set(result);
        })
    }
}

impl Ring for BigField {
    type Elem = BigResidue;

    fn integer(&self, value: &BigInt) -> BigResidue {
        if let Ok(value) = i64::try_from(value) {
            return self.small(value);
        }
        let size = self.element(&(value.magnitude() % self.characteristic()));
        if value.sign() == Sign::Minus { self.neg(&size) } else { size }
    }
    fn small(&self, value: i64) -> BigResidue {
        let size = self.word(value.unsigned_abs());
        if value < 0 { self.neg(&size) } else { size }
    }
    #[inline]
    fn zero(&self) -> BigResidue {
        self.0.zero.clone()
    }
    fn one(&self) -> BigResidue {
        self.0.one.clone()
    }
    fn add(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        unrolled!(self, |p, room| {
            let sum = padded(room, a.limbs(p), p.len());
            limbs::add(sum, b.limbs(p), p);
            BigResidue::new(sum)
        })
    }
    fn sub(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        unrolled!(self, |p, room| {
            let difference = padded(room, a.limbs(p), p.len());
            limbs::sub(difference, b.limbs(p), p);
            BigResidue::new(difference)
        })
    }
    fn neg(&self, a: &BigResidue) -> BigResidue {
        self.sub(&self.0.zero, a)
    }
    fn mul(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        unrolled!(self, |p, product| {
            limbs::add_product(product, a.limbs(p), b.limbs(p));
            BigResidue::new(self.reduce(product, p))
        })
    }
    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a BigResidue, &'a BigResidue)>,
    ) -> BigResidue {
        self.sum_of_products(&mut pairs.into_iter())
    }
    fn inverse(&self, a: &BigResidue) -> Option<BigResidue> {
        Some(self.element(&modular_inverse(self.natural(a), self.characteristic())?))
    }
    #[inline]
    fn is_zero(&self, a: &BigResidue) -> bool {
        a.is_zero()
    }
}

impl Field for BigField {
    // A rough crossover: a term of a transformed product costs three or four scalar products.
    const SCHOOLBOOK_LENGTH: usize = 4;

    fn characteristic(&self) -> &BigUint {
        &self.0.characteristic
    }

    fn size_bits(&self) -> f64 {
        self.characteristic().bits() as f64
    }

    fn scalar_cost(&self) -> f64 {
        // Fitted to `add_scaled`, whose product and reduction are both quadratic in limbs.
        10.0 + 6.0 * (self.0.limbs.len() as f64).powi(2)
    }

    fn cell_bytes(&self) -> f64 {
        self.0.zero.bytes() as f64
    }

    fn natural(&self, a: &BigResidue) -> BigUint {
        let mut room = vec![0; 2 * self.0.limbs.len() + 1];
        let limbs = self.plain(a, &self.0.limbs, &mut room).iter();
        BigUint::new(limbs.flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
    }

    fn sample(&self, rng: &mut impl Rng) -> BigResidue {
        // The spare bits make the bias negligible.
        let digits = (0..self.characteristic().bits() / 32 + 5).map(|_| rng.random()).collect();
        self.integer(&BigUint::new(digits).into())
    }

    fn dot_rows(&self, a: &[BigResidue], b: &[BigResidue]) -> BigResidue {
        self.dot(a.iter().zip(b))
    }

    fn add_scaled<const N: usize>(
        &self,
        sum: &mut [BigResidue],
        terms: [(&[BigResidue], &BigResidue); N],
    ) {
        self.add_terms(sum, &terms);
    }

    fn transforms(&self) -> &Transforms<BigResidue> {
        &self.0.transforms
    }

    fn write_residues(&self, elements: &[BigResidue], prime: u64, words: &mut [u64]) {
        let prime = Word::new(prime);
        for (word, element) in words.iter_mut().zip(elements) {
            *word = prime.reduce_natural(&self.natural(element));
        }
    }

    fn write_digits(&self, elements: &[BigResidue], words: &mut [u64]) {
        unrolled!(self, |p, room| for (index, element) in elements.iter().enumerate() {
            let plain = self.plain(element, p, room);
            for place in 0..(64 * p.len()).div_ceil(DIGIT_BITS) {
                if let Some(digit) = words.get_mut(place * elements.len() + index) {
                    *digit = limbs::bits_from(plain, place * DIGIT_BITS) % (1 << DIGIT_BITS);
                }
            }
        })
    }

    fn read_words(&self, words: &[u64], elements: &mut [BigResidue]) {
        elements.iter_mut().zip(words).for_each(|(element, &word)| *element = self.word(word));
    }

    // There are fewer than 2^12 digits, so each sum is below 2^61 p.
    fn read_digits(
        &self,
        digits: &[&mut [u64]],
        radices: &[BigResidue],
        constant: &BigResidue,
        elements: &mut [BigResidue],
    ) {
        let mut weights = Vec::with_capacity(radices.len() * self.0.limbs.len());
        for radix in radices {
            weights.extend_from_slice(radix.limbs(&self.0.limbs));
        }
        unrolled!(self, |p, room| for (index, element) in elements.iter_mut().enumerate() {
            let sum = padded(room, constant.limbs(p), p.len() + 1);
            limbs::add_short_multiples(sum, &weights, digits.iter().map(|row| row[index]));
            element.set(self.0.divisor.remainder(sum, p));
        })
    }
}
