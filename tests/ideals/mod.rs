//! Ideals, through the library and the command.

mod command;
mod intersections;
mod membership;
mod rows;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;
use straightline::solving::Method;

const NAMES: [&str; 3] = ["x", "y", "z"];

/// A random polynomial of this degree with some terms of lower degree, in parentheses.
fn polynomial(rng: &mut ChaCha8Rng, variables: usize, degree: usize) -> String {
    let term = |degree| {
        let factors = (0..degree).map(|_| format!("*{}", NAMES[rng.random_range(0..variables)]));
        let monomial = String::from_iter(factors);
        format!("({}){monomial}", [-3, -2, -1, 1, 2, 3, 5][rng.random_range(0..7)])
    };
    format!("({})", Vec::from_iter((0..=degree).chain(1..=degree).map(term)).join(" + "))
}

fn system(variables: usize, characteristic: &str, equations: &[String]) -> System {
    let (names, equations) = (NAMES[..variables].join(", "), equations.join(",\n"));
    System::parse(format!("{names}\n{characteristic}\n{equations}")).unwrap()
}

fn ideal(system: &System, method: Method) -> Ideal<'static> {
    system.ideal().with_options(&SolveOptions::new().method(method))
}
