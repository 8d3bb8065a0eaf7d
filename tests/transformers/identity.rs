use slp_core::kind::{Polynomial, Rational};
use slp_core::{BigInt, Ring};
use straightline::prelude::*;
use straightline::transform::{TestSequence, TransformError};

use super::oracle::expanded;
use super::random::{flat, for_seeds};

#[test]
fn both_tests_agree_with_expansion() {
    let sequence = TestSequence::new(2, 8, 2, 7).unwrap();
    assert_eq!(sequence.points().len(), 6 * 10 * 11);
    assert!(sequence.points().flatten().all(|c| c >= 1.into() && c <= 144.into()));
    assert!((sequence.confidence_bits() - 110.0 * 144_f64.log2()).abs() < 1e-6);
    let mut verdicts = [0; 2];
    for_seeds(80, |random| {
        let f = random.circuit::<Polynomial>(2, 1, 2);
        let g = if random.below(2) == 0 { f.expand(99).unwrap() } else { random.circuit(2, 1, 2) };
        let expected = expanded(&f) == expanded(&g);
        assert_eq!(f.is_identical_to(&g), Ok(expected));
        assert_eq!(f.is_identically_zero(), Ok(expanded(&f)[0].is_empty()));
        if f.nonscalar_size() + g.nonscalar_size() <= 8 {
            assert_eq!(sequence.are_identical(&f, &g), Ok(expected));
            assert_eq!(sequence.is_zero(&f), Ok(expanded(&f)[0].is_empty()));
            verdicts[usize::from(expected)] += 1;
        }
    });
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
    let cube = flat::<Polynomial>(2, |ring, x| vec![ring.pow(&x[0], 3)]);
    assert!(matches!(sequence.is_zero(&cube), Err(TransformError::Limit { limit: 2, .. })));
}

#[test]
fn no_fixed_prime_can_fool_it() {
    for prime in [(1 << 31) - 1, (1 << 61) - 1, u64::MAX - 58] {
        let fermat =
            flat::<Polynomial>(1, |ring, x| vec![ring.sub(&ring.pow(&x[0], prime), &x[0])]);
        let multiple = flat::<Polynomial>(1, |ring, _| vec![ring.integer(&BigInt::from(prime))]);
        assert_eq!(fermat.is_identically_zero(), Ok(false));
        assert_eq!(multiple.is_identically_zero(), Ok(false));
    }
}

#[test]
fn it_reaches_degrees_beyond_a_word() {
    let difference = flat::<Polynomial>(2, |ring, x| {
        let tower = |base| (0..100).fold(base, |y, _| ring.mul(&y, &y));
        vec![ring.sub(&tower(ring.mul(&x[0], &x[1])), &ring.mul(&tower(x[0]), &tower(x[1])))]
    });
    assert_eq!(difference.is_identically_zero(), Ok(true));
}

#[test]
fn a_divisor_that_is_zero_in_disguise_is_reported() {
    let nowhere = flat::<Rational>(2, |ring, x| {
        let zero = ring.sub(&ring.sub(&ring.add(&x[0], &x[1]), &x[0]), &x[1]);
        vec![ring.inverse(&zero).unwrap()]
    });
    assert_eq!(nowhere.is_identically_zero(), Err(TransformError::DivisionByZero));
    assert_eq!(nowhere.avoid_division(2), Err(TransformError::DivisionByZero));
}
