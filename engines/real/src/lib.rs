//! A point on each connected component of a real algebraic set.
//!
//! A linear form has a least value on each bounded component, and the distance to a point has one
//! on every component. So it is enough to find the critical points of such a function, and those
//! where the set is singular. The systems for them are built from the input circuit, which is never
//! expanded. The form or the point is drawn at random, but need not be generic: it is enough that
//! the solver finds the critical points to be finitely many.

mod boxes;
mod equations;
mod kernels;
mod limits;
mod search;
mod systems;

use num_traits::Zero;
use slp_run::{Context, Error, Result};
use slp_system::{Problem, Resolution};

/// Finitely many solutions, whose real ones meet each connected component of the real solution set.
///
/// Every block has multiplicity 1.
pub fn sample(problem: &Problem, context: &mut Context) -> Result<Resolution> {
    if !problem.characteristic.is_zero() {
        return Err(Error::Invalid(format!(
            "real points need a system over the rationals, and this one is modulo {}",
            problem.characteristic
        )));
    }
    let mut points = search::sample(&equations::Set::new(problem), context)?;
    points.blocks.iter_mut().for_each(|block| block.multiplicity = 1);
    Ok(points)
}
