//! A program that is defined in this file hides the built-in of its name.

use straightline_circuits::prelude::*;

slp! {
    fn before(x: Wire) -> Wire { determinant([[x]]) }
}

slp! {
    fn determinant(m: Matrix) -> Wire { m.trace() + 100 }
    fn beside(x: Wire) -> Wire { determinant([[x]]) }
}

#[test]
fn in_the_same_block_or_another() {
    let all = slp!(<x> [before(x), beside(x), determinant([[x]])]);
    assert_eq!(all.eval(&Floats, &1.0), Ok([101.0; 3]));
}

#[test]
fn inside_a_function() {
    slp! {
        fn gradient(a: Wire, b: Wire) -> Wire { a + b }
    }
    assert_eq!(slp!(<x> gradient(x * x, x)).eval(&Floats, &3.0), Ok(12.0));
}

#[test]
fn methods_and_other_files_keep_the_built_in() {
    let both = slp!(<x> [[[x]].determinant(), crate::linear_algebra::any_determinant([[x]])]);
    assert_eq!(both.eval(&Floats, &1.0), Ok([1.0; 2]));
}
