//! A program that a glob brings in hides the built-in of its name.

use straightline_circuits::prelude::*;

use crate::library::*;

#[test]
fn the_program_wins_and_the_method_remains() {
    let both = slp!(<x> [jacobian(x * x, x), [x * x].jacobian(x)[0]]);
    assert_eq!(both.eval(&Floats, &5.0), Ok([20.0, 10.0]));
}
