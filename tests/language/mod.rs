//! The `slp!` language and the circuits under it, through the facade alone.

mod circuits;
mod expressions;
mod formulas;
mod programs;
mod rings;
mod splices;
mod structs;
mod syntax;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::BigRational;

fn q(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

fn random_point<const N: usize>(seed: u64) -> [BigRational; N] {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    std::array::from_fn(|_| q(rng.random_range(-3..=3), rng.random_range(1..=3)))
}
