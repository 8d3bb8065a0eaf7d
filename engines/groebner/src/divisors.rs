//! Finding which of some monomials divides a given one.

use crate::monomials::{Monomial, Monomials, divides, exponent};

/// A set of 256 monomials, as bits.
type Set = [u64; 4];

/// Exponents are told apart up to this one.
const CAP: u32 = 127;

/// For each variable and exponent, the set of the monomials that have no more of that variable.
/// The divisors of a monomial lie in one such set for each variable.
pub(crate) struct Divisors {
    words: Vec<u128>,
    /// Each variable that occurs, with its first set and its highest exponent.
    variables: Vec<(usize, usize, u32)>,
    /// The sets of the first 256 monomials, then those of the next.
    chunks: Vec<(Set, Vec<Set>)>,
}

impl Divisors {
    pub fn new(table: &Monomials, monomials: &[Monomial]) -> Self {
        let mut highest = vec![0; table.variables];
        for (variable, power) in monomials.iter().flat_map(|&m| table.powers(m)) {
            highest[variable] = highest[variable].max(CAP.min(power as u32));
        }
        let (mut variables, mut count) = (Vec::new(), 0);
        for (variable, top) in highest.into_iter().enumerate().filter(|pair| pair.1 > 0) {
            variables.push((variable, count, top));
            count += top as usize + 1;
        }
        let chunk = |monomials: &[Monomial]| {
            let (mut all, mut sets) = ([0; 4], vec![[0; 4]; count]);
            for (index, &monomial) in monomials.iter().enumerate() {
                all[index / 64] |= 1 << (index % 64);
                for &(variable, first, top) in &variables {
                    let power = table.exponent(monomial, variable).min(top);
                    sets[first + power as usize][index / 64] |= 1 << (index % 64);
                }
            }
            for &(_, first, top) in &variables {
                for at in first..first + top as usize {
                    sets[at + 1] = std::array::from_fn(|k| sets[at + 1][k] | sets[at][k]);
                }
            }
            (all, sets)
        };
        let chunks = monomials.chunks(256).map(chunk).collect();
        let words = monomials.iter().flat_map(|&m| table.words(m)).copied().collect();
        Self { words, variables, chunks }
    }

    /// About the most work that a search takes.
    pub fn work(&self) -> usize {
        10 + self.variables.len() * self.chunks.len()
    }

    /// The position of the first that divides the monomial with these words.
    pub fn first(&self, words: &[u128]) -> Option<usize> {
        for (chunk, (all, sets)) in self.chunks.iter().enumerate() {
            let mut candidates = *all;
            for &(variable, first, top) in &self.variables {
                let set = &sets[first + exponent(words, variable).min(top) as usize];
                candidates = std::array::from_fn(|k| candidates[k] & set[k]);
            }
            for (part, mut bits) in candidates.into_iter().enumerate() {
                while bits != 0 {
                    let index = 256 * chunk + 64 * part + bits.trailing_zeros() as usize;
                    if divides(&self.words[index * words.len()..], words) {
                        return Some(index);
                    }
                    bits &= bits - 1;
                }
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::Order;

    #[test]
    fn the_first_divisor_is_that_of_a_plain_search() {
        let rng = &mut ChaCha8Rng::seed_from_u64(0);
        for (variables, count, top) in [(0, 1, 1), (2, 0, 5), (3, 40, 400), (11, 700, 3)] {
            let table = &mut Monomials::new(variables, Order::Grevlex);
            let mut draw = |_| {
                let exponents = Vec::from_iter((0..variables).map(|_| rng.random_range(0..top)));
                table.with_exponents(&exponents).unwrap()
            };
            let listed = Vec::from_iter((0..count).map(&mut draw));
            let asked = Vec::from_iter((0..500).map(draw));
            let divisors = Divisors::new(table, &listed);
            for monomial in asked {
                let expected = listed.iter().position(|&other| table.divides(other, monomial));
                assert_eq!(divisors.first(table.words(monomial)), expected);
            }
        }
    }
}
