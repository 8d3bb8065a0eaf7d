//! A program that is imported by name hides the built-in of that name, and no other.

use slp_berkowitz::from_power_sums as adjugate;
use straightline_circuits::prelude::*;

use crate::library::jacobian;

/// A Rust function hides nothing.
fn gradient(x: f64) -> f64 {
    2.0 * x
}

#[test]
fn from_a_module_or_a_crate() {
    let all = slp!(<x> [jacobian(x * x, x), adjugate([1, x])[0], gradient(x * x, x)]);
    assert_eq!(all.eval(&Floats, &5.0), Ok([20.0, -5.0, gradient(5.0)]));
}

#[test]
fn a_local_variable_hides_nothing() {
    let determinant = 3.0;
    assert_eq!(slp!(<x> determinant([[x]])).eval(&Floats, &3.0), Ok(determinant));
}
