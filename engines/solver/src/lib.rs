//! Exact solutions of polynomial systems, over the rationals and over prime fields.
//!
//! Over the rationals the system is solved modulo one prime. Its simple points are then lifted
//! p-adically, reconstructed, and checked by substitution modulo a fresh prime.

mod check;
mod checkpoint;
mod eliminant;
mod encoding;
mod engine;
mod fields;
mod form;
mod images;
mod job;
mod memory;
mod modular;
mod orbits;
mod points;
mod problem;
mod progress;
mod rational;
mod resolution;
mod settings;
mod team;

pub use check::is_confirmed;
pub use eliminant::eliminant;
pub use engine::Method;
pub use fields::PrimeField;
pub use images::from_images;
pub use points::rational_points;
pub use problem::{Problem, SolveError};
pub use progress::{Observer, Progress};
pub use resolution::{Block, Resolution};
pub use settings::Settings;
pub use team::Team;

use fields::in_prime_field;
use job::Job;

/// Solves a system, on the current rayon pool. The answer does not depend on the seed.
pub fn resolve(problem: &Problem, settings: &Settings) -> Result<Resolution, SolveError> {
    // Entering the pool once makes every later parallel loop cheap.
    let result = rayon::scope(|_| {
        let job = Job::start(problem, settings)?;
        in_prime_field!(&problem.characteristic, |field| modular::resolve(&field, &job))
            .unwrap_or_else(|| rational::resolve(&job))
    });
    slp_arith::release_spare_memory();
    result
}
