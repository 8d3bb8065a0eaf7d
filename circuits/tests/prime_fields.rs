//! Identity tests and division avoidance over prime fields.

use straightline_circuits::prelude::*;
use straightline_circuits::transform::TransformError;
use straightline_circuits::{Builder, Layout, Node, kind};

type Quotient = Circuit<Vec<Wire>, Vec<Wire>, kind::Rational>;

fn recorded(formula: impl Fn(&Builder, Node, Node) -> Node) -> Quotient {
    let ring = Builder::new(2);
    let inputs = ring.inputs();
    let tape = ring.tape(&[formula(&ring, inputs[0], inputs[1])]);
    Circuit::from_tape(tape, Layout::wires(2), Layout::wires(1)).unwrap()
}

#[test]
fn frobenius_is_additive_in_its_own_characteristic_only_and_is_not_the_identity() {
    let primes = [2, 3, 7, 32003, u64::MAX - 58];
    for p in primes {
        let left = recorded(|r, x, y| r.pow(&r.add(&x, &y), p));
        let right = recorded(|r, x, y| r.add(&r.pow(&x, p), &r.pow(&y, p)));
        assert_eq!(left.is_identical_modulo(&right, p), Ok(true));
        assert_eq!(left.is_identical_modulo(&right, 101), Ok(false));
        let fermat = recorded(|r, x, _| r.sub(&r.pow(&x, p), &x));
        assert_eq!(fermat.is_identically_zero_modulo(p), Ok(false));
    }
    let long: BigInt = (BigInt::from(1) << 89) - 1;
    let multiple = recorded(|r, x, _| r.mul(&x, &r.integer(&long)));
    assert_eq!(multiple.is_identically_zero_modulo(long.clone()), Ok(true));
    assert_eq!(multiple.is_identically_zero_modulo((BigInt::from(1) << 107) - 1), Ok(false));
}

#[test]
fn divisions_go_even_where_the_divisor_vanishes_on_the_whole_field() {
    // The divisor x^q - x is zero on the field of q elements.
    for (p, q) in [(2, 2), (2, 4), (2, 64), (3, 9), (5, 5), (32003, 2)] {
        let quotient = recorded(|r, x, y| {
            let divisor = r.sub(&r.pow(&x, q), &x);
            let squares = r.sub(&r.pow(&r.add(&divisor, &y), 2), &r.pow(&y, 2));
            let rest = r.sub(&r.div(&squares, &divisor).unwrap(), &divisor);
            r.add(&r.mul(&rest, &x), &r.pow(&r.add(&x, &y), 3))
        });
        let polynomial = quotient.avoid_division_modulo(3, p).unwrap();
        let field = IntegersMod::new(p).unwrap();
        for (x, y) in (0..25_u64).map(|k| (k / 5, k % 5)) {
            let expected = (2 * x * y + (x + y).pow(3)) % p;
            assert_eq!(polynomial.eval(&field, &vec![x, y]).unwrap(), [expected], "{p}, {q}");
        }
    }
}

#[test]
fn the_field_decides_what_is_a_polynomial_and_what_is_undefined() {
    let quotient = slp!(<x> (x.pow(2) + 1) / (x + 1));
    assert_eq!(
        quotient.avoid_division_modulo(1, 2).unwrap().is_identical_modulo(&slp!(<x> x + 1), 2),
        Ok(true)
    );
    let plain = slp!(<x> (x.pow(4) + x.pow(2)) / (x.pow(2) + x)).avoid_division_modulo(2, 2);
    assert_eq!(plain.unwrap().is_identical_modulo(&slp!(<x> x.pow(2) + x), 2), Ok(true));
    let refusal = TransformError::NotPolynomial { output: 0, degree: 1 };
    assert_eq!(quotient.avoid_division_modulo(1, 3).unwrap_err(), refusal);
    assert_eq!(slp!(<x> x / 3).is_identically_zero_modulo(3), Err(TransformError::DivisionByZero));
    let undefined = slp!(<x> x / (3 * x + 6)).avoid_division_modulo(1, 3);
    assert_eq!(undefined.unwrap_err(), TransformError::DivisionByZero);
    for modulus in [-7, 0, 1, 6] {
        let refusal = TransformError::NotPrime(modulus.into());
        assert_eq!(quotient.is_identically_zero_modulo(modulus), Err(refusal.clone()));
        assert_eq!(quotient.avoid_division_modulo(1, modulus).unwrap_err(), refusal);
    }
}
