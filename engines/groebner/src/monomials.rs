//! Monomials, stored once each and known by their numbers.

use std::cmp::Ordering;

use slp_run::{Error, Result};

/// The largest total degree of a monomial.
pub const MAX_DEGREE: u32 = (1 << 15) - 1;

/// A word holds eight exponents of 16 bits. These are their top bits, which stay clear.
const GUARDS: u128 = u128::MAX / 0xffff * 0x8000;
const VACANT: u32 = u32::MAX;
/// `2^64` over the golden ratio.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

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

/// Two tables are equal if they give the same numbers to the same monomials.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Monomials {
    pub variables: usize,
    pub order: Order,
    stride: usize,
    words: Vec<u128>,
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

#[inline]
pub(crate) fn exponent(words: &[u128], variable: usize) -> u32 {
    let halves = [words[variable / 8] as u64, (words[variable / 8] >> 64) as u64];
    u32::from((halves[variable / 4 % 2] >> (variable % 4 * 16)) as u16)
}

/// For a degree below `2^16`. The product adds up four lanes in its highest.
pub(crate) fn total_degree(words: &[u128]) -> u32 {
    let lanes: u64 = words.iter().map(|&word| word as u64 + (word >> 64) as u64).sum();
    (lanes.wrapping_mul(0x0001_0001_0001_0001) >> 48) as u32
}

#[inline(always)]
fn hash(words: &[u128]) -> u64 {
    words.iter().fold(0, |hash: u64, &word| {
        let mixed =
            (word as u64).wrapping_add(((word >> 64) as u64).wrapping_mul(SCATTER).swap_bytes());
        (hash.rotate_left(29) ^ mixed).wrapping_mul(SCATTER)
    })
}

impl Monomials {
    pub fn new(variables: usize, order: Order) -> Self {
        let stride = variables.div_ceil(8).max(1);
        let (words, mut slots) = (vec![0; stride], vec![VACANT; 64]);
        slots[0] = ONE;
        Self { variables, order, stride, words, degrees: vec![0], slots }
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// With room for the lists to grow.
    pub fn bytes(&self) -> usize {
        2 * self.len() * (16 * self.stride + 20)
    }

    #[inline]
    pub fn words(&self, monomial: Monomial) -> &[u128] {
        &self.words[monomial as usize * self.stride..][..self.stride]
    }

    pub fn degree(&self, monomial: Monomial) -> u32 {
        self.degrees[monomial as usize]
    }

    pub fn exponent(&self, monomial: Monomial, variable: usize) -> u32 {
        exponent(self.words(monomial), variable)
    }

    pub fn exponents(&self, monomial: Monomial) -> Vec<u32> {
        unpacked(self.words(monomial)).take(self.variables).collect()
    }

    #[inline]
    pub fn divides(&self, a: Monomial, b: Monomial) -> bool {
        divides(self.words(a), self.words(b))
    }

    /// The variables that occur, each with its exponent.
    pub fn powers(&self, monomial: Monomial) -> impl Iterator<Item = (usize, u64)> {
        let words = self.words(monomial);
        (0..self.variables).map(|k| (k, exponent(words, k).into())).filter(|power| power.1 > 0)
    }

    /// Bits that a multiple has too. Monomials without a common bit are coprime.
    pub fn mask(&self, monomial: Monomial) -> u64 {
        let share = (64 / self.variables.max(1)).max(1);
        self.powers(monomial).fold(0, |mask, (variable, power)| {
            mask | u64::MAX >> (64 - power.min(share as u64)) << (variable * share % 64)
        })
    }

    pub fn with_exponents(&mut self, exponents: &[u32]) -> Result<Monomial> {
        if exponents.iter().sum::<u32>() > MAX_DEGREE {
            return Err(too_high());
        }
        let mut words = vec![0; self.stride];
        for (variable, &power) in exponents.iter().enumerate() {
            words[variable / 8] |= u128::from(power) << (variable % 8 * 16);
        }
        self.with_words(&words)
    }

    pub fn variable(&mut self, variable: usize) -> Monomial {
        let mut words = vec![0; self.stride];
        words[variable / 8] = 1 << (variable % 8 * 16);
        self.with_words(&words).expect("its degree is 1")
    }

    #[inline]
    pub fn product(&mut self, a: Monomial, b: Monomial) -> Result<Monomial> {
        with_buffer(self.stride, |buffer| {
            add(buffer, self.words(a), self.words(b));
            self.with_words(buffer)
        })
    }

    /// The monomial with these words over one that divides it.
    pub fn quotient(&mut self, words: &[u128], divisor: Monomial) -> Result<Monomial> {
        self.with_words(&Vec::from_iter(words.iter().zip(self.words(divisor)).map(|(a, b)| a - b)))
    }

    /// Replaces each monomial of another table by its product with `shift` in this one.
    pub fn include_products(
        &mut self,
        source: &Self,
        row: &mut [Monomial],
        shift: &[u128],
    ) -> Result<()> {
        with_buffer(
            self.stride,
            #[inline(always)]
            |buffer| {
                for monomial in row {
                    add(buffer, &source.words[*monomial as usize * buffer.len()..], shift);
                    *monomial = self.with_words(buffer)?;
                }
                Ok(())
            },
        )
    }

    /// The words are those of a monomial, or of the product of two.
    #[inline(always)]
    pub fn with_words(&mut self, words: &[u128]) -> Result<Monomial> {
        let mut slot = self.home(words);
        while let known = self.slots[slot]
            && known != VACANT
        {
            let theirs = &self.words[known as usize * words.len()..][..words.len()];
            if theirs.iter().zip(words).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0 {
                return Ok(known);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.insert(slot, words)
    }

    #[inline(never)]
    fn insert(&mut self, slot: usize, words: &[u128]) -> Result<Monomial> {
        let degree = total_degree(words);
        if degree > MAX_DEGREE {
            return Err(too_high());
        }
        self.slots[slot] = self.len() as u32;
        self.words.extend_from_slice(words);
        self.degrees.push(degree);
        if 4 * self.len() > self.slots.len() {
            self.grow();
        }
        Ok(self.len() as u32 - 1)
    }

    #[inline(always)]
    fn home(&self, words: &[u128]) -> usize {
        (hash(words) >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![VACANT; 2 * self.slots.len()];
        for (monomial, words) in self.words.chunks(self.stride).enumerate() {
            let mut slot = self.home(words);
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
                // The whole words of the block, and its part of the next one.
                let (whole, lanes) = (count / 8, (1 << (count % 8 * 16)) - 1);
                let rest = |words: &[u128]| words.get(whole).map_or(0, |word| word & lanes);
                let degree =
                    |words: &[u128]| total_degree(&words[..whole]) + total_degree(&[rest(words)]);
                degree(left)
                    .cmp(&degree(right))
                    .then_with(|| rest(right).cmp(&rest(left)))
                    .then_with(|| right[..whole].iter().rev().cmp(left[..whole].iter().rev()))
                    .then_with(grevlex)
            }
        }
    }

    /// From the largest down. Most comparisons are settled by a key that is made once.
    pub fn sort(&self, monomials: &mut [Monomial]) {
        let highest = monomials.iter().map(|&m| self.degree(m)).max().unwrap_or(0);
        let bits = (highest + 1).next_power_of_two().trailing_zeros().max(1);
        // The key's digits are a block's lack of degree, and then its exponents from the last.
        let blocks = match self.order {
            Order::Grevlex => vec![self.variables],
            Order::Elimination(count) => vec![count, self.variables],
            Order::Lex => Vec::new(),
        };
        let keyed = |&monomial: &Monomial| {
            let (words, mut key, mut room) = (self.words(monomial), 0, (96 / bits) as usize);
            for &count in &blocks {
                let powers = (0..count).rev().map(|k| exponent(words, k));
                let is_all = count == self.variables;
                let degree = if is_all { self.degree(monomial) } else { powers.clone().sum() };
                for digit in [highest - degree].into_iter().chain(powers).take(room) {
                    key = key << bits | u128::from(digit);
                }
                room = room.saturating_sub(count + 1);
            }
            key << 32 | u128::from(monomial)
        };
        let mut keys = Vec::from_iter(monomials.iter().map(keyed));
        keys.sort_unstable();
        for ties in keys.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            ties.sort_unstable_by(|&a, &b| self.compare(b as Monomial, a as Monomial));
        }
        monomials.iter_mut().zip(keys).for_each(|(monomial, key)| *monomial = key as Monomial);
    }
}

/// Lends room for one monomial. The short lengths are constants, so that loops over it unroll.
#[inline(always)]
fn with_buffer<T>(stride: usize, step: impl FnOnce(&mut [u128]) -> T) -> T {
    match stride {
        1 => step(&mut [0; 1]),
        2 => step(&mut [0; 2]),
        3 => step(&mut [0; 3]),
        4..=16 => step(&mut [0; 16][..stride]),
        _ => step(&mut vec![0; stride]),
    }
}

#[inline(always)]
fn add(sum: &mut [u128], a: &[u128], b: &[u128]) {
    let (a, b) = (&a[..sum.len()], &b[..sum.len()]);
    sum.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, (a, b))| *sum = a + b);
}

fn too_high() -> Error {
    Error::limit(format!("a degree exceeds the Gröbner method's limit of {MAX_DEGREE}"))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn sorting_follows_the_definition_of_each_order() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        let grevlex = |e: &[u32]| {
            let reversed = e.iter().rev().map(|&power| -i64::from(power));
            Vec::from_iter([i64::from(e.iter().sum::<u32>())].into_iter().chain(reversed))
        };
        for (variables, top) in [(1, 9), (8, 3), (9, 900), (16, 2), (43, 2)] {
            let blocks = (0..=variables).step_by(4).chain([1]).map(Order::Elimination);
            for order in blocks.chain([Order::Grevlex, Order::Lex]) {
                let table = &mut Monomials::new(variables, order);
                let mut exponents = vec![0; variables];
                for _ in 0..300 {
                    exponents.swap(rng.random_range(0..variables), rng.random_range(0..variables));
                    table.with_exponents(&exponents).unwrap();
                    exponents[rng.random_range(0..variables)] = rng.random_range(0..top);
                }
                let mut sorted = Vec::from_iter(0..table.len() as Monomial);
                table.sort(&mut sorted);
                assert!(sorted.is_sorted_by(|&a, &b| table.compare(a, b).is_gt()));
                let keys = sorted.iter().map(|&m| table.exponents(m)).map(|e| match order {
                    Order::Grevlex => grevlex(&e),
                    Order::Lex => e.into_iter().map(i64::from).collect(),
                    Order::Elimination(k) => [grevlex(&e[..k]), grevlex(&e[k..])].concat(),
                });
                assert!(keys.rev().is_sorted(), "{order:?} in {variables} variables");
            }
        }
    }
}
