//! Seeded tests, with the Gröbner engine and the determinant as oracles.

mod membership;
mod rows;

use num_bigint::BigUint;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use slp_core::Tape;
use slp_groebner::Effort;
use slp_run::Context;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

/// A random polynomial of this degree with some terms of lower degree, in parentheses.
fn polynomial(rng: &mut ChaCha8Rng, variables: usize, degree: usize) -> String {
    let mut terms = Vec::new();
    for degree in (0..=degree).chain(1..=degree) {
        let mut term = format!("({})", [-3, -2, -1, 1, 2, 5, 7][rng.random_range(0..7)]);
        for _ in 0..degree {
            term = format!("{term}*{}", NAMES[rng.random_range(0..variables)]);
        }
        terms.push(term);
    }
    format!("({})", terms.join(" + "))
}

fn tape(variables: usize, outputs: &str) -> Tape {
    let text = format!("{}\n0\n{outputs}", NAMES[..variables].join(", "));
    slp_syntax::parse_system(text.as_bytes()).unwrap().tape
}

fn by_basis(generators: &Tape, target: &Tape, characteristic: &BigUint) -> Option<Tape> {
    let context = &mut Context::unobserved(0);
    slp_groebner::member(generators, target, characteristic, Effort::UNLIMITED, context)
        .unwrap()
        .value
}
