//! The irreducible and the connected components of a variety over the algebraic closure, computed
//! in the base field, in the form of Scheiblechner, *On a generalization of Stickelberger's
//! theorem*, Theorem 1.1.
//!
//! Modulo a prime, the locally constant functions on a witness set split it into components, and
//! the equations of each are the relations among the monomials along a lifted arc. Those equations
//! are canonical, so their images modulo several primes combine to the answer over the rationals.

mod conjugates;
mod connected;
mod forms;
mod ideals;
mod images;
mod irreducible;
mod point;
mod staircase;
mod task;

use slp_run::{Context, Result};
use slp_system::Problem;

pub use conjugates::{Conjugates, Equation};
pub use connected::Connected;
pub use irreducible::Component;
pub use point::containing;

use task::Task;

/// The components that are irreducible over the base field, by falling dimension and then by rising
/// degree. Their polynomials in `T` are pairwise coprime. The answer does not depend on the seed.
pub fn irreducible(problem: &Problem, context: &mut Context) -> Result<Vec<Component>> {
    Task::run(problem, context, irreducible::components)
}

/// Whether a variety with these degrees in each dimension, of which just one is not zero, is
/// irreducible over the base field.
pub fn is_irreducible(problem: &Problem, degrees: &[usize], context: &mut Context) -> Result<bool> {
    Task::run(problem, context, |task| irreducible::is_irreducible(task, degrees))
}

/// The connected components, from all the [`irreducible`] ones, in the order of their first members.
/// Their polynomials in `T` are pairwise coprime.
pub fn connected(
    problem: &Problem,
    components: &[Component],
    context: &mut Context,
) -> Result<Vec<Connected>> {
    Task::run(problem, context, |task| connected::components(task, components))
}
