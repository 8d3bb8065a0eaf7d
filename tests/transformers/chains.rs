//! A chain of a million gates overflows the stack of whatever recurses over it.

use slp_core::kind::Polynomial;
use slp_core::rings::{IntegersMod, Rationals};
use slp_core::{Circuit, Layout, Ring, Wire};
use straightline::emit::CircuitFile;
use straightline::prelude::*;

use super::oracle::integer;

const LINKS: u64 = 500_000;
const FIELD: IntegersMod = IntegersMod::new((1 << 61) - 1).unwrap();
const POINT: [u64; 2] = [3, 5];
const VALUE: u64 = 3 + LINKS * (3 * 5 - 5);

/// `x + LINKS (x y - y)`, one term at a time.
fn chain() -> Circuit<[Wire; 2], Wire> {
    let chain = Circuit::<[Wire; 2], Wire>::trace(Layout::wires(2), |ring, [x, y]| {
        let product = ring.mul(&x, &y);
        Ok((0..LINKS).fold(x, |sum, _| ring.sub(&ring.add(&sum, &product), &y)))
    });
    let chain = chain.unwrap().with_input_names(["x", "y"]).unwrap();
    assert!(chain.depth() > 1_000_000);
    chain
}

#[test]
fn it_is_evaluated_saved_loaded_and_exported() {
    let f = chain();
    assert_eq!(f.eval(&FIELD, &POINT), Ok(VALUE));
    assert_eq!(f.batch().unwrap().eval(&[[3.0, 5.0]]), Ok(vec![VALUE as f64]));
    let file = CircuitFile::parse(f.export().circuit_file().unwrap()).unwrap();
    assert!(file.circuit::<Polynomial>().unwrap().tape() == f.tape());
    for text in [f.export().rust("f").unwrap(), f.export().c("f").unwrap(), f.export().graphviz()] {
        assert!(text.lines().count() > 1_000_000);
    }
}

#[test]
fn it_is_differentiated() {
    let f = chain();
    assert_eq!(f.gradient().unwrap().eval(&FIELD, &POINT), Ok([1 + 5 * LINKS, 2 * LINKS]));
    let differences = f.divided_differences().unwrap();
    assert_eq!(differences.eval(&FIELD, &(POINT, [7, 0])), Ok([1 + 5 * LINKS, 6 * LINKS]));
}

#[test]
fn it_is_substituted_into() {
    let f = chain();
    let swap = Circuit::<[Wire; 2], [Wire; 2]>::trace(Layout::wires(2), |_, [x, y]| Ok([y, x]));
    assert_eq!(f.compose(&swap.unwrap()).unwrap().eval(&FIELD, &[5, 3]), Ok(VALUE));
    assert_eq!(f.specialize(&[("x", 3)]).unwrap().eval(&FIELD, &vec![5]), Ok(VALUE));
    let moved = f.change_variables([[1, 1], [0, 1]], &[-2, 0]).unwrap();
    assert_eq!(moved.eval(&FIELD, &[0, 5]), Ok(VALUE));
    assert_eq!(f.clear_denominators().unwrap().numerators.eval(&FIELD, &POINT), Ok(VALUE));
}

#[test]
fn it_is_split_by_degree() {
    let f = chain();
    assert_eq!(f.homogenize().unwrap().eval(&FIELD, &(1, POINT)), Ok(VALUE));
    assert_eq!(f.homogeneous_parts(2).unwrap().eval(&FIELD, &POINT).unwrap()[2], 15 * LINKS);
    assert_eq!(f.coefficients("y").unwrap().eval(&FIELD, &vec![3]), Ok(vec![3, 2 * LINKS]));
    assert_eq!(f.monomials(3).unwrap().to_string(), "500000*x*y + x - 500000*y");
}

#[test]
fn it_goes_through_strassen_newton_and_depth_reduction() {
    let f = chain();
    assert_eq!(f.avoid_division(2).unwrap().eval(&FIELD, &POINT), Ok(VALUE));
    let shallow = f.reduce_depth().unwrap();
    assert_eq!(shallow.eval(&FIELD, &POINT), Ok(VALUE));
    assert!(shallow.depth() < 6);
    let tangent = f.implicit_function(&0, &0, 1).unwrap();
    assert_eq!(tangent.eval(&Rationals, &integer(LINKS as i64)), Ok(integer(1)));
}
