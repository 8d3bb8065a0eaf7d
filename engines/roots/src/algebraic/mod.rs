//! Real algebraic numbers, as the values of circuits at a real point of a block.
//!
//! ```text
//! Algebraic ── a tape ──> Site ── a zero of q ──> Orbits ── the zero's factor ──> NumberField
//!              balls decide every order and sign          only ties come here
//! ```
//!
//! Nothing is computed before it is asked for. Conjugate points share a [`field::NumberField`] and
//! what it has found, so a tie costs algebra once for all of them.

mod balls;
mod circuits;
mod field;
mod height;
mod site;
mod value;

use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

use slp_run::Context;

pub use site::{Orbits, Site};
pub use value::Algebraic;

/// The accuracy of the first try, which the solver's default boxes have already.
const FIRST_BITS: i64 = 60;
/// Numbers that still agree at this accuracy are hardly doing so by chance, and are worth algebra.
const TIE_BITS: i64 = 192;

/// The accuracy to try after this one.
fn sharper(bits: i64) -> i64 {
    (2 * bits).max(TIE_BITS)
}

/// Runs a step in a context with no limit and no observer, where only bad luck can stop it.
fn surely<T>(mut step: impl FnMut(&mut Context) -> slp_run::Result<T>) -> T {
    let mut context = Context::new(0, &|_| ControlFlow::Continue(()), Some(u64::MAX));
    context.retry(&mut step).expect("nothing limits or cancels it")
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
