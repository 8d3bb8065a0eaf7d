//! Components, through the library and the command.

mod cases;
#[cfg(feature = "cli")]
mod command;
mod planted;
mod sparse;

use straightline::components::Components;
use straightline::{SolveOptions, System};

fn components(text: &str, seed: u64) -> Components {
    let answer = System::parse(text).unwrap().components_with(&SolveOptions::new().seed(seed));
    answer.unwrap_or_else(|error| panic!("{error}, with seed {seed} on\n{text}"))
}

/// The dimension, the degree and the number of conjugates of each entry.
fn shape(answer: &Components) -> Vec<[usize; 3]> {
    answer.irreducible().iter().map(|c| [c.dimension(), c.degree(), c.conjugates()]).collect()
}

fn seeds(first: u64, count: u64) -> std::ops::Range<u64> {
    let scale = std::env::var("SLP_MORE_SEEDS").map_or(1, |scale| scale.parse().unwrap());
    first..first + count * scale
}
