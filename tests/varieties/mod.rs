//! Varieties of positive dimension, through the library and the command.

#[cfg(feature = "cli")]
mod command;
mod generated;
mod noether;
mod parametric;
mod resolvents;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;
use straightline::solving::{SolveError, SolveErrorKind};
use straightline::varieties::Variety;

const FIELDS: [&str; 4] = ["0", "1073741827", "32003", "170141183460469231731687303715884105727"];

fn system(variables: &str, characteristic: &str, statements: &str) -> System {
    System::parse(format!("{variables}\n{characteristic}\n{statements}")).unwrap()
}

fn variety(text: &str) -> Variety<'static> {
    System::parse(text).unwrap().variety()
}

fn seeded(system: &System, seed: u64) -> Variety<'static> {
    system.variety().with_options(&SolveOptions::new().seed(seed))
}

/// A random polynomial with a constant term and a few terms of each degree, in parentheses.
fn polynomial(rng: &mut ChaCha8Rng, names: &[&str], degree: usize) -> String {
    let term = |degree| {
        let factors = (0..degree).map(|_| format!("*{}", names[rng.random_range(0..names.len())]));
        let monomial = String::from_iter(factors);
        format!("({}){monomial}", [-4, -2, -1, 1, 3, 5, 7][rng.random_range(0..7)])
    };
    format!("({})", Vec::from_iter((0..=degree).chain(1..=degree).map(term)).join(" + "))
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, SolveError>, reason: &str) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Invalid, "{error}");
    assert!(error.to_string().contains(reason), "{error}");
}
