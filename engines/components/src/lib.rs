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
mod systems;

use num_traits::Zero;
use slp_run::{Context, Error, Result};
use slp_system::Problem;

pub use conjugates::{Component, Conjugates, Equation};
pub use connected::Connected;
pub use point::containing;

/// Below this characteristic, a random slice is too seldom generic.
const LEAST_CHARACTERISTIC: u32 = 1 << 12;
/// Modulo a shorter prime, lasting bad luck is put down to the size of the field.
const ROOMY_BITS: u64 = 40;

/// The components that are irreducible over the base field, by falling dimension and then by rising
/// degree. Their polynomials in `T` are pairwise coprime. The answer does not depend on the seed.
pub fn irreducible(problem: &Problem, context: &mut Context) -> Result<Vec<Component>> {
    checked(problem, || irreducible::components(problem, context))
}

/// Whether a variety with these degrees in each dimension, of which just one is not zero, is
/// irreducible over the base field.
pub fn is_irreducible(problem: &Problem, degrees: &[usize], context: &mut Context) -> Result<bool> {
    checked(problem, || irreducible::is_irreducible(problem, degrees, context))
}

/// The connected components, from all the [`irreducible`] ones, in the order of their first members.
/// Their polynomials in `T` are pairwise coprime.
pub fn connected(
    problem: &Problem,
    components: &[Component],
    context: &mut Context,
) -> Result<Vec<Connected>> {
    checked(problem, || connected::components(problem, components, context))
}

/// Runs a stage on the thread pool, if the problem is valid and its field large enough.
fn checked<T: Send>(problem: &Problem, stage: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    problem.validate()?;
    let p = &problem.characteristic;
    if !p.is_zero() && *p < LEAST_CHARACTERISTIC.into() {
        return Err(Error::limit(format!(
            "components need the rationals or a characteristic above {LEAST_CHARACTERISTIC}"
        )));
    }
    match rayon::scope(|_| stage()) {
        Err(Error::Unlucky { .. }) if (1..ROOMY_BITS).contains(&p.bits()) => {
            Err(Error::limit("the characteristic is too small for components of this degree"))
        }
        outcome => outcome,
    }
}
