//! Prime fields of any length.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use num_bigint::{BigInt, BigUint, Sign};
use rand::Rng;
use slp_core::{Kernel, Ring, Word, is_prime};

use super::limbs::{self, INLINE_LIMBS, Room};
use super::{DIGIT_BITS, Field};
use crate::kernel::word_inverse;
use crate::reconstruction::modular_inverse;
use crate::transform::Transforms;

/// An element of a [`BigField`], in Montgomery's form. Up to 384 bits it is off the heap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BigResidue(Limbs);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Limbs {
    Inline([u64; INLINE_LIMBS]),
    Heap(Box<[u64]>),
}

impl Limbs {
    #[inline]
    fn zeros(length: usize) -> Self {
        match length {
            ..=INLINE_LIMBS => Self::Inline([0; INLINE_LIMBS]),
            _ => Self::Heap(vec![0; length].into()),
        }
    }

    fn new(value: &BigUint, length: usize) -> Self {
        let mut limbs = Self::zeros(length);
        limbs.iter_mut().zip(value.iter_u64_digits()).for_each(|(limb, digit)| *limb = digit);
        limbs
    }
}

impl Deref for Limbs {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Inline(limbs) => limbs,
            Self::Heap(limbs) => limbs,
        }
    }
}

impl DerefMut for Limbs {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Inline(limbs) => limbs,
            Self::Heap(limbs) => limbs,
        }
    }
}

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
    one: BigResidue,
    minus_one: BigResidue,
    /// `2^64`, and Montgomery's radix, as elements.
    limb_radix: BigResidue,
    radix: BigResidue,
    transforms: Transforms<BigResidue>,
}

/// Names the prime's limbs in an expression, which is compiled for each short length apart.
macro_rules! unrolled {
    ($field:expr, |$p:ident| $result:expr) => {
        unrolled!($field, $p, $result, 2, 4, 6)
    };
    ($field:expr, $p:ident, $result:expr, $($length:literal),*) => {
        match &$field.0.limbs[..] {
            $($p if $p.len() == $length => {
                let $p = &$p[..$length];
                $result
            })*
            $p => $result,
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
            |value: BigUint| BigResidue(Limbs::new(&((value << radix_bits) % &p), limbs.len()));
        let one = BigUint::from(1u8);
        Some(Self(Arc::new(Shared {
            negated_inverse: word_inverse(limbs[0]).wrapping_neg(),
            minus_one: element(&p - &one),
            limb_radix: element(&one << 64),
            radix: element(&one << radix_bits),
            one: element(one),
            limbs,
            characteristic: p,
            transforms: Transforms::new(None, kernel),
        })))
    }

    /// The element of a number that is no longer than the prime.
    fn element(&self, value: Limbs) -> BigResidue {
        self.mul(&BigResidue(value), &self.0.radix)
    }

    fn word(&self, value: u64) -> BigResidue {
        let (mut element, mut room) = (self.zero(), Room::default());
        unrolled!(self, |p| {
            let sum = room.zeros(p.len() + 1);
            limbs::add_row(sum, &self.0.limb_radix.0[..p.len()], value, 0);
            limbs::reduce(sum, p, self.0.negated_inverse, &mut element.0);
        });
        element
    }

    /// Leaves Montgomery's form.
    #[inline(always)]
    fn write_plain(&self, a: &BigResidue, p: &[u64], room: &mut Room, plain: &mut [u64]) {
        let sum = room.zeros(2 * p.len() + 1);
        sum[..p.len()].copy_from_slice(&a.0[..p.len()]);
        limbs::reduce(sum, p, self.0.negated_inverse, plain);
    }

    fn sum_of_products(&self, pairs: Pairs) -> BigResidue {
        let (mut result, mut room) = (self.zero(), Room::default());
        unrolled!(self, |p| {
            let sum = room.zeros(2 * p.len() + 1);
            for (a, b) in pairs {
                limbs::add_product(sum, &a.0, &b.0, p);
            }
            limbs::reduce(sum, p, self.0.negated_inverse, &mut result.0);
        });
        result
    }

    /// `sum += row` or `sum -= row`.
    fn add_row(&self, sum: &mut [BigResidue], row: &[BigResidue], subtract: bool) {
        unrolled!(self, |p| for (total, value) in sum.iter_mut().zip(row) {
            if subtract {
                limbs::sub(&mut total.0, &value.0, p);
            } else {
                limbs::add(&mut total.0, &value.0, p);
            }
        })
    }

    fn add_terms(&self, sum: &mut [BigResidue], terms: &[(&[BigResidue], &BigResidue)]) {
        if terms.iter().all(|term| *term.1 == self.0.one || *term.1 == self.0.minus_one) {
            return terms.iter().for_each(|term| self.add_row(sum, term.0, *term.1 != self.0.one));
        }
        let (mut reduced, mut room) = (self.zero(), Room::default());
        unrolled!(self, |p| for (index, total) in sum.iter_mut().enumerate() {
            let products = room.zeros(2 * p.len() + 1);
            for (row, factor) in terms {
                limbs::add_product(products, &row[index].0, &factor.0, p);
            }
            limbs::reduce(products, p, self.0.negated_inverse, &mut reduced.0);
            limbs::add(&mut total.0, &reduced.0, p);
        })
    }
}

impl Ring for BigField {
    type Elem = BigResidue;

    fn integer(&self, value: &BigInt) -> BigResidue {
        if let Ok(value) = i64::try_from(value) {
            return self.small(value);
        }
        let rest = value.magnitude() % self.characteristic();
        let size = self.element(Limbs::new(&rest, self.0.limbs.len()));
        if value.sign() == Sign::Minus { self.neg(&size) } else { size }
    }
    fn small(&self, value: i64) -> BigResidue {
        let size = self.word(value.unsigned_abs());
        if value < 0 { self.neg(&size) } else { size }
    }
    #[inline]
    fn zero(&self) -> BigResidue {
        BigResidue(Limbs::zeros(self.0.limbs.len()))
    }
    fn one(&self) -> BigResidue {
        self.0.one.clone()
    }
    #[inline(never)]
    fn add(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        let mut sum = a.clone();
        unrolled!(self, |p| limbs::add(&mut sum.0, &b.0, p));
        sum
    }
    #[inline(never)]
    fn sub(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        let mut difference = a.clone();
        unrolled!(self, |p| limbs::sub(&mut difference.0, &b.0, p));
        difference
    }
    #[inline(never)]
    fn mul(&self, a: &BigResidue, b: &BigResidue) -> BigResidue {
        let (mut product, mut room) = (self.zero(), Room::default());
        unrolled!(self, |p| {
            let sum = room.zeros(2 * p.len() + 1);
            limbs::add_product(sum, &a.0, &b.0, p);
            limbs::reduce(sum, p, self.0.negated_inverse, &mut product.0);
        });
        product
    }
    fn dot<'a>(
        &self,
        pairs: impl IntoIterator<Item = (&'a BigResidue, &'a BigResidue)>,
    ) -> BigResidue {
        self.sum_of_products(&mut pairs.into_iter())
    }
    fn inverse(&self, a: &BigResidue) -> Option<BigResidue> {
        let inverse = modular_inverse(self.natural(a), self.characteristic())?;
        Some(self.element(Limbs::new(&inverse, self.0.limbs.len())))
    }
    #[inline]
    fn is_zero(&self, a: &BigResidue) -> bool {
        a.0.iter().all(|&limb| limb == 0)
    }
}

impl Field for BigField {
    // A rough crossover at 256 bits.
    const SCHOOLBOOK_LENGTH: usize = 4;

    fn characteristic(&self) -> &BigUint {
        &self.0.characteristic
    }

    fn size_bits(&self) -> f64 {
        self.characteristic().bits() as f64
    }

    fn scalar_cost(&self) -> f64 {
        // Fitted to `add_scaled`, whose product and reduction are both quadratic in limbs.
        20.0 + 4.0 * (self.0.limbs.len() as f64).powi(2)
    }

    fn cell_bytes(&self) -> f64 {
        let on_heap = match &self.0.one.0 {
            Limbs::Inline(_) => 0,
            Limbs::Heap(limbs) => 16 + 8 * limbs.len(),
        };
        (size_of::<BigResidue>() + on_heap) as f64
    }

    fn natural(&self, a: &BigResidue) -> BigUint {
        let mut plain = Limbs::zeros(self.0.limbs.len());
        self.write_plain(a, &self.0.limbs, &mut Room::default(), &mut plain);
        BigUint::new(plain.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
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
        let (mut room, mut plain) = (Room::default(), Room::default());
        unrolled!(self, |p| for (index, element) in elements.iter().enumerate() {
            let plain = plain.zeros(p.len() + 1);
            self.write_plain(element, p, &mut room, plain);
            for place in 0..(64 * p.len()).div_ceil(DIGIT_BITS) {
                let (limb, shift) = (place * DIGIT_BITS / 64, place * DIGIT_BITS % 64);
                let pair = u128::from(plain[limb + 1]) << 64 | u128::from(plain[limb]);
                if let Some(digit) = words.get_mut(place * elements.len() + index) {
                    *digit = (pair >> shift) as u64 % (1 << DIGIT_BITS);
                }
            }
        })
    }

    fn read_words(&self, words: &[u64], elements: &mut [BigResidue]) {
        elements.iter_mut().zip(words).for_each(|(element, &word)| *element = self.word(word));
    }

    // There are far fewer than 2^15 digits, so one limb more holds the sum, and one round reduces it.
    fn read_digits(
        &self,
        digits: &[&mut [u64]],
        radices: &[BigResidue],
        constant: &BigResidue,
        elements: &mut [BigResidue],
    ) {
        let scaled = |a: &BigResidue| self.mul(a, &self.0.limb_radix);
        let (radices, constant) = (Vec::from_iter(radices.iter().map(scaled)), scaled(constant));
        let mut room = Room::default();
        unrolled!(self, |p| for (index, element) in elements.iter_mut().enumerate() {
            let sum = room.zeros(p.len() + 1);
            sum[..p.len()].copy_from_slice(&constant.0[..p.len()]);
            for (row, radix) in digits.iter().zip(&radices) {
                limbs::add_row(sum, &radix.0[..p.len()], row[index], 0);
            }
            limbs::reduce(sum, p, self.0.negated_inverse, &mut element.0);
        })
    }
}
