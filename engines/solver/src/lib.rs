//! Exact solutions of polynomial systems, over the rationals and over prime fields.
//!
//! Over the rationals the system is solved modulo one prime. Its points are then lifted
//! p-adically, reconstructed, and checked by substitution modulo a fresh prime.

mod check;
mod checkpoint;
mod eliminant;
mod encoding;
mod field_points;
mod forecast;
mod form;
mod images;
mod job;
mod modular;
mod orbits;
mod points;
mod race;
mod rational;
mod relay;
mod shape;
mod team;

use slp_arith::{BaseField, in_field};
use slp_run::{Context, Result};
use slp_system::{Problem, Resolution};

pub use check::{is_confirmed, is_sound};
pub use eliminant::eliminant;
pub use field_points::field_points;
pub use images::from_images;
pub use job::Options;
pub use points::{FieldPoint, rational_points};
pub use team::Team;

use job::Job;

/// Solves a system. The answer does not depend on the random choices. The context's log is told
/// which engine found it.
pub fn resolve(problem: &Problem, context: &mut Context) -> Result<Resolution> {
    resolve_with(problem, Options::default(), context)
}

/// The same, with a checkpoint, a team or fewer second runs.
pub fn resolve_with(
    problem: &Problem,
    options: Options,
    context: &mut Context,
) -> Result<Resolution> {
    let context = &mut context.fork();
    // Entering the pool once makes every later parallel loop cheap.
    let result = rayon::scope(|_| {
        let job = Job::start(problem, options)?;
        match BaseField::new(&problem.characteristic)?.prime_field() {
            Some(field) => in_field!(field, |field| modular::resolve(field, &job, context)),
            None => rational::resolve(&job, context),
        }
    });
    slp_arith::release_spare_memory();
    result
}
