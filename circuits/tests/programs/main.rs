//! Transformers inside `slp!`, and transformers that users write.

mod derivatives;
mod linear_algebra;
mod own_by_definition;
mod own_by_glob;
mod own_by_import;
mod recording;

use std::hash::{DefaultHasher, Hash, Hasher};

use straightline_circuits::prelude::*;

/// Programs for the other files to import.
mod library {
    straightline_circuits::slp! {
        pub fn jacobian(a: Wire, b: Wire) -> Wire { a - b }
    }
}

fn integer(value: i64) -> BigRational {
    Rationals.small(value)
}

/// Small integers, so that zeros and equal coordinates are frequent.
fn random_point<const N: usize>(seed: u64) -> [BigRational; N] {
    std::array::from_fn(|place| {
        let mut hasher = DefaultHasher::new();
        (seed, place).hash(&mut hasher);
        integer((hasher.finish() % 7) as i64 - 3)
    })
}
