//! Factoring and finite algebras, through the library and the command.

mod algebras;
mod command;
mod hypersurfaces;

use num_traits::{One, Zero};
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;

const NAMES: [&str; 8] = ["x", "y", "z", "u", "v", "w", "r", "s"];

fn system(variables: usize, characteristic: &str, text: &str) -> System {
    System::parse(format!("{}\n{characteristic}\n{text}", NAMES[..variables].join(", "))).unwrap()
}

/// Some random terms of at most this degree, in parentheses.
fn polynomial(rng: &mut ChaCha8Rng, variables: usize, degree: usize, terms: usize) -> String {
    let term = |_| {
        let own = rng.random_range(0..=degree).max(rng.random_range(0..=degree));
        let factors = (0..own).map(|_| format!("*{}", NAMES[rng.random_range(0..variables)]));
        let monomial = String::from_iter(factors);
        format!("({}/{}){monomial}", rng.random_range(-20..=20), rng.random_range(1..=3))
    };
    format!("({})", Vec::from_iter((0..terms).map(term)).join(" + "))
}

fn number(value: i64) -> BigRational {
    BigInt::from(value).into()
}

fn determinant(mut rows: Vec<Vec<BigRational>>) -> BigRational {
    let mut product = BigRational::one();
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&i| !rows[i][k].is_zero()) else {
            return number(0);
        };
        rows.swap(k, found);
        let pivot = rows[k].clone();
        product *= &pivot[k] * number(if found == k { 1 } else { -1 });
        for row in &mut rows[k + 1..] {
            let factor = &row[k] / &pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(entry, above)| *entry -= above * &factor);
        }
    }
    product
}
