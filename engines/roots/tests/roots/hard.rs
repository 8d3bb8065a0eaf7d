//! Families that are known to trouble root finders.

use num_bigint::BigInt;
use num_traits::One;

use crate::oracle::*;

#[test]
fn wilkinson() {
    let q = product((-20..100).map(|k| poly(&[-k, 1])));
    for (side, k) in check_real_zeros(&q, 120, 64).iter().zip(-20..) {
        assert_eq!(side.exact(), Some(&fraction(k, 1)));
    }
    check_real_zeros(&add(&q, &poly(&[1])), 120, 64);
}

#[test]
fn chebyshev() {
    let (mut previous, mut q) = (poly(&[1]), poly(&[0, 1]));
    for _ in 1..201 {
        let next = add(&multiply(&q, &poly(&[0, 2])), &scale(&previous, &(-1).into()));
        previous = std::mem::replace(&mut q, next);
    }
    for (k, side) in check_real_zeros(&q, 201, 64).iter().enumerate() {
        let expected = -(std::f64::consts::PI * (k as f64 + 0.5) / 201.0).cos();
        assert!((side.to_f64() - expected).abs() < 1e-14);
    }
}

#[test]
fn mignotte() {
    for (degree, a) in [(20, 10), (64, 1 << 14), (101, 1_000_003)] {
        let square = multiply(&poly(&[-1, a]), &poly(&[-1, a]));
        let q = add(&monomial(degree), &scale(&square, &(-2).into()));
        check_real_zeros(&q, 4 - degree % 2, 64);
        // With the other sign the close pair leaves the real line.
        let points = Owned::zeros(&add(&monomial(degree), &scale(&square, &2.into()))).complex(64);
        assert_eq!((points.len(), check_layout(&points)), (degree, degree % 2));
    }
}

#[test]
fn irrational_zeros_a_thousand_digits_apart() {
    for digits in [60, 1000] {
        let far = power(10, digits);
        let near = |k: i32| vec![-2 * &far - k, BigInt::ZERO, far.clone()];
        check_real_zeros(&product((0..3).map(near)), 6, 64);
    }
}

#[test]
fn complex_zeros_a_thousand_digits_apart() {
    let tiny = || fraction(1, power(10, 1000));
    let (third, one, zero) = (|| fraction(1, 3), || fraction(1, 1), || fraction(0, 1));
    check_planted_zeros(&[(third(), tiny())], 64);
    check_planted_zeros(&[(third(), tiny()), (third(), zero()), (one(), one())], 64);
    check_planted_zeros(
        &[(third(), one()), (third() + tiny(), one()), (third(), one() + tiny())],
        64,
    );
}

#[test]
fn huge_and_tiny_zeros() {
    let far = power(10, 900);
    let q = product([
        vec![-2 * &far, BigInt::ZERO, BigInt::one()],
        vec![(-2).into(), BigInt::ZERO, far.clone()],
        vec![BigInt::one(), BigInt::ZERO, far],
        monomial(1),
    ]);
    let texts = Vec::from_iter(check_real_zeros(&q, 5, 64).iter().map(|x| format!("{x:.4}")));
    assert_eq!(texts, ["-1.414e450", "-1.414e-450", "0", "1.414e-450", "1.414e450"]);
    assert_eq!(check_layout(&Owned::zeros(&q).complex(64)), 5);
}

#[test]
fn dyadic_zeros_on_the_ends_of_cells() {
    let zeros = (-16..=16).map(|k| poly(&[-k, 8]));
    let powers = (5..40).map(|k| poly(&[-1, 1 << k]));
    let sides = check_real_zeros(&product(zeros.chain(powers)), 68, 64);
    assert!(sides.iter().all(|side| side.exact().is_some()));
}

#[test]
fn a_binomial_of_high_degree() {
    let q = add(&monomial(1000), &poly(&[-2]));
    check_real_zeros(&q, 2, 64);
    let points = Owned::zeros(&q).complex(64);
    let step = std::f64::consts::TAU / 1000.0;
    let mut turns = Vec::new();
    for z in points.iter().map(|point| &point.coordinates()[0]) {
        let (re, im) = (z.re().to_f64(), z.im().to_f64());
        let turn = im.atan2(re) / step;
        assert!(
            (re.hypot(im) - 0.001f64.exp2()).abs() < 1e-14 && (turn - turn.round()).abs() < 1e-9
        );
        turns.push((turn.round() as i32).rem_euclid(1000));
    }
    turns.sort_unstable();
    assert_eq!(turns, Vec::from_iter(0..1000));
}

#[test]
fn ten_thousand_bits() {
    check_real_zeros(&poly(&[1, -3, 0, 0, 0, 1]), 3, 10_000);
    let zeros =
        [(fraction(power(3, 9000), power(7, 5000)), fraction(power(5, 6000), power(7, 5000)))];
    check_planted_zeros(&zeros, 10_000);
}
