//! Monomials, stored once each and known by their numbers.

use std::cmp::Ordering;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_run::{Error, Result};

/// The largest total degree of a monomial.
pub const MAX_DEGREE: u32 = (1 << 15) - 1;

/// A word holds eight exponents of 16 bits. These are their top bits, which stay clear.
const GUARDS: u128 = u128::MAX / 0xffff * 0x8000;
const VACANT: u32 = u32::MAX;

/// A monomial order in which the first variable is the largest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// By total degree, then by the smaller power of the last variable that differs.
    #[default]
    Grevlex,
    /// By the larger power of the first variable that differs.
    Lex,
    /// Grevlex in this many first variables, then grevlex in the others.
    Elimination(usize),
}

pub(crate) type Monomial = u32;
pub(crate) const ONE: Monomial = 0;

#[derive(Clone, Debug)]
pub(crate) struct Monomials {
    pub variables: usize,
    pub order: Order,
    stride: usize,
    words: Vec<u128>,
    /// Linear in the exponents, so that a product's hash is a sum.
    hashes: Vec<u64>,
    weights: Vec<u64>,
    degrees: Vec<u32>,
    slots: Vec<u32>,
}

#[inline]
pub(crate) fn divides(a: &[u128], b: &[u128]) -> bool {
    a.iter().zip(b).all(|(a, b)| ((b | GUARDS) - a) & GUARDS == GUARDS)
}

pub(crate) fn lcm<'a>(a: &'a [u128], b: &'a [u128]) -> impl Iterator<Item = u128> + 'a {
    a.iter().zip(b).map(|(a, b)| {
        let is_larger = ((((a | GUARDS) - b) & GUARDS) >> 15) * 0xffff;
        a & is_larger | b & !is_larger
    })
}

fn unpacked(words: &[u128]) -> impl Iterator<Item = u32> + '_ {
    words.iter().flat_map(|word| (0..8).map(move |lane| u32::from((word >> (16 * lane)) as u16)))
}

pub(crate) fn total_degree(words: &[u128]) -> u32 {
    unpacked(words).sum()
}

impl Monomials {
    pub fn new(variables: usize, order: Order) -> Self {
        let (stride, mut rng) = (variables.div_ceil(8).max(1), ChaCha8Rng::seed_from_u64(0));
        let mut table = Self {
            variables,
            order,
            stride,
            words: Vec::new(),
            hashes: Vec::new(),
            weights: (0..variables).map(|_| rng.random()).collect(),
            degrees: Vec::new(),
            slots: vec![VACANT; 64],
        };
        table.intern(0, 0, |_, _| 0);
        table
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// With room for the lists to grow.
    pub fn bytes(&self) -> usize {
        2 * self.len() * (16 * self.stride + 40)
    }

    #[inline]
    pub fn words(&self, monomial: Monomial) -> &[u128] {
        &self.words[monomial as usize * self.stride..][..self.stride]
    }

    pub fn degree(&self, monomial: Monomial) -> u32 {
        self.degrees[monomial as usize]
    }

    pub fn exponent(&self, monomial: Monomial, variable: usize) -> u32 {
        u32::from((self.words(monomial)[variable / 8] >> (variable % 8 * 16)) as u16)
    }

    pub fn exponents(&self, monomial: Monomial) -> Vec<u32> {
        unpacked(self.words(monomial)).take(self.variables).collect()
    }

    #[inline]
    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        divides(self.words(a), self.words(b))
    }

    pub fn with_exponents(&mut self, exponents: &[u32]) -> Result<Monomial> {
        let degree = exponents.iter().sum();
        if degree > MAX_DEGREE {
            return Err(too_high());
        }
        let terms = exponents.iter().zip(&self.weights).map(|(&e, w)| w.wrapping_mul(e.into()));
        Ok(self.intern(terms.fold(0, u64::wrapping_add), degree, |_, index| {
            let lanes = exponents.iter().skip(8 * index).take(8);
            lanes.rev().fold(0, |word, &exponent| word << 16 | u128::from(exponent))
        }))
    }

    pub fn with_words(&mut self, words: &[u128]) -> Result<Monomial> {
        self.with_exponents(&Vec::from_iter(unpacked(words).take(self.variables)))
    }

    pub fn variable(&mut self, variable: usize) -> Monomial {
        self.intern(self.weights[variable], 1, |_, index| {
            u128::from(index == variable / 8) << (variable % 8 * 16)
        })
    }

    #[inline]
    pub fn product(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        let (a, b, stride) = (a as usize, b as usize, self.stride);
        let degree = self.degrees[a] + self.degrees[b];
        if degree > MAX_DEGREE {
            return Err(too_high());
        }
        Ok(self.intern(self.hashes[a].wrapping_add(self.hashes[b]), degree, |words, index| {
            words[a * stride + index] + words[b * stride + index]
        }))
    }

    /// Multiplies each of a row by `shift`. Nearly all products are known, and are found by a loop
    /// made for the number of words.
    pub fn multiply(&mut self, mut row: &mut [Monomial], shift: Monomial) -> Result<()> {
        loop {
            let done = match self.stride {
                1 => self.known_products::<1>(row, shift),
                2 => self.known_products::<2>(row, shift),
                _ => 0,
            };
            let [next, rest @ ..] = &mut std::mem::take(&mut row)[done..] else { return Ok(()) };
            *next = self.product(*next, shift)?;
            row = rest;
        }
    }

    /// Multiplies up to the first product that is new, and tells how far that is.
    fn known_products<const N: usize>(&self, row: &mut [Monomial], shift: Monomial) -> usize {
        let words = self.words.as_chunks::<N>().0;
        let (own, hash) = (words[shift as usize], self.hashes[shift as usize]);
        for (done, monomial) in row.iter_mut().enumerate() {
            let product: [u128; N] = std::array::from_fn(|k| words[*monomial as usize][k] + own[k]);
            let mut slot = self.home(hash.wrapping_add(self.hashes[*monomial as usize]));
            loop {
                match words.get(self.slots[slot] as usize) {
                    None => return done,
                    Some(known) if *known == product => break *monomial = self.slots[slot],
                    Some(_) => slot = (slot + 1) & (self.slots.len() - 1),
                }
            }
        }
        row.len()
    }

    /// `a / b`, where `b` divides `a`.
    pub fn quotient(&mut self, a: Monomial, b: Monomial) -> Monomial {
        let (a, b, stride) = (a as usize, b as usize, self.stride);
        let degree = self.degrees[a] - self.degrees[b];
        self.intern(self.hashes[a].wrapping_sub(self.hashes[b]), degree, |words, index| {
            words[a * stride + index] - words[b * stride + index]
        })
    }

    /// `word` gives each word of the monomial, and may read those of the others.
    #[inline]
    fn intern(&mut self, hash: u64, degree: u32, word: impl Fn(&[u128], usize) -> u128) -> u32 {
        let mut slot = self.home(hash);
        while self.slots[slot] != VACANT {
            let known = self.slots[slot];
            if self.words(known).iter().enumerate().all(|(i, &w)| w == word(&self.words, i)) {
                return known;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = self.len() as u32;
        (0..self.stride).for_each(|index| self.words.push(word(&self.words, index)));
        self.hashes.push(hash);
        self.degrees.push(degree);
        if 6 * self.len() > self.slots.len() {
            self.grow();
        }
        self.len() as u32 - 1
    }

    fn home(&self, hash: u64) -> usize {
        (hash >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![VACANT; 2 * self.slots.len()];
        for (monomial, &hash) in self.hashes.iter().enumerate() {
            let mut slot = self.home(hash);
            while self.slots[slot] != VACANT {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = monomial as u32;
        }
    }

    pub fn compare(&self, a: Monomial, b: Monomial) -> Ordering {
        let (left, right) = (self.words(a), self.words(b));
        let grevlex = || {
            self.degree(a)
                .cmp(&self.degree(b))
                .then_with(|| right.iter().rev().cmp(left.iter().rev()))
        };
        match self.order {
            Order::Grevlex => grevlex(),
            Order::Lex => unpacked(left).cmp(unpacked(right)),
            Order::Elimination(count) => {
                let block = |monomial| (0..count).rev().map(move |i| self.exponent(monomial, i));
                let by_degree = block(a).sum::<u32>().cmp(&block(b).sum());
                by_degree.then_with(|| block(b).cmp(block(a))).then_with(grevlex)
            }
        }
    }

    /// From the largest down.
    pub fn sort(&self, monomials: &mut [Monomial]) {
        monomials.sort_unstable_by(|&a, &b| self.compare(b, a));
    }
}

fn too_high() -> Error {
    Error::limit(format!("a degree exceeds the Gröbner method's limit of {MAX_DEGREE}"))
}
