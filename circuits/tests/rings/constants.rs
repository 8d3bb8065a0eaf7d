//! Constants in single precision, in rings of six methods, and modulo long numbers.

use std::cell::Cell;

use rand::Rng;
use straightline_circuits::prelude::*;

use crate::random::{self, INPUTS, fraction, network, seeded};

/// A user's ring, which counts its conversions.
#[derive(Default)]
struct Singles(Cell<usize>);

impl Ring for Singles {
    type Elem = f32;

    fn integer(&self, value: &BigInt) -> f32 {
        self.0.set(self.0.get() + 1);
        value.to_string().parse().unwrap()
    }
    fn add(&self, a: &f32, b: &f32) -> f32 {
        a + b
    }
    fn sub(&self, a: &f32, b: &f32) -> f32 {
        a - b
    }
    fn mul(&self, a: &f32, b: &f32) -> f32 {
        a * b
    }
    fn inverse(&self, a: &f32) -> Option<f32> {
        (*a != 0.0).then(|| 1.0 / a)
    }
    fn is_zero(&self, a: &f32) -> bool {
        *a == 0.0
    }
}

/// A user's ring that knows no element to be zero.
struct Text;

impl Ring for Text {
    type Elem = String;

    fn integer(&self, value: &BigInt) -> String {
        value.to_string()
    }
    fn add(&self, a: &String, b: &String) -> String {
        format!("({a} + {b})")
    }
    fn sub(&self, a: &String, b: &String) -> String {
        format!("({a} - {b})")
    }
    fn mul(&self, a: &String, b: &String) -> String {
        format!("{a} * {b}")
    }
    fn inverse(&self, a: &String) -> Option<String> {
        Some(format!("1/{a}"))
    }
    fn is_zero(&self, _: &String) -> bool {
        false
    }
}

slp! {
    fn near_one(x: Wire) -> Wire { x * 1.00000000000000000000000000000000000000000000000001 }
    /// Just above the middle of two `f32`s, where the nearest `f64` is the middle itself.
    fn above_a_tie(x: Wire) -> Wire { x + 16777217.0000000000000000001 }
    fn cubic(x: Wire) -> Wire { ((x + 1e30) * x - 2 / 7) * x + 5 }
}

#[test]
fn a_fraction_whose_parts_overflow_is_an_error() {
    let (ring, long) = (Singles::default(), BigInt::from(10).pow(39));
    assert_eq!(ring.rational(&fraction(&long + 1, long.clone())), None);
    assert_eq!(ring.rational(&fraction(long.clone(), 77)), None);
    assert_eq!(ring.rational(&fraction(-long.clone(), 77)), None);
    assert_eq!(ring.rational(&fraction(&long / 10 + 1, long.clone())), None);
    assert_eq!(near_one(&ring, &1.0), Err(EvalError::NotInvertible));
    assert_eq!(near_one::circuit().eval(&ring, &1.0), Err(EvalError::NotInvertible));

    let tenth = ring.rational(&fraction(&long / 100 + 1, &long / 10)).unwrap();
    assert!((tenth - 0.1).abs() < 1e-7);
    assert_eq!(Text.rational(&fraction(1, 1_000_000)).unwrap(), "1 * 1/1000000");
}

#[test]
fn single_precision_rounds_a_constant_once() {
    assert_eq!(near_one(&Floats32, &3.0), Ok(3.0));
    assert_eq!(near_one(&Series::new(Floats32, 1), &vec![3.0]), Ok(vec![3.0]));
    assert_eq!(above_a_tie(&Floats32, &0.0), Ok(16777218.0));
    assert_eq!(above_a_tie::circuit().eval(&Floats32, &0.0), Ok(16777218.0));
    assert_eq!(Floats32.div(&1.0, &0.0), None);

    let random = &mut seeded(0);
    for _ in 0..2000 {
        let (digits, exponent) = (random.random::<i64>(), random.random_range(-80..30));
        let value = fraction(digits, 1) * fraction(10, 1).pow(exponent);
        assert_eq!(Floats32.rational(&value), format!("{digits}e{exponent}").parse().ok());
    }
}

#[test]
fn a_cached_constant_is_converted_once_for_each_ring() {
    let base = Singles::default();
    let (expected, ring) = (cubic(&base, &0.5), CachedConstants::new(&base));
    let once = base.0.take();
    for _ in 0..3 {
        assert_eq!(cubic(&ring, &0.5), expected);
    }
    assert_eq!(base.0.get(), once);

    // Rings of one type must not share them. Modulo 7 there is no value.
    for modulus in [11, 7, 13] {
        let field = IntegersMod::new(modulus).unwrap();
        let ring = CachedConstants::new(field);
        assert_eq!([cubic(&ring, &3), cubic(&ring, &4)], [cubic(&field, &3), cubic(&field, &4)]);
    }
}

#[test]
fn operators_build_every_integer_that_fits() {
    let random = &mut seeded(0);
    let seeded = (0..128).map(|shift| random.random::<i128>() >> shift);
    for value in seeded.chain([0, i128::MIN, i128::MAX, 1 << 24, -(1 << 24)]) {
        assert_eq!(Operators::<i128>::new().integer(&value.into()), value);
    }
    assert_eq!(Operators::<i32>::new().integer(&i32::MIN.into()), i32::MIN);
}

#[test]
fn long_moduli_agree_with_words_and_with_fermat() {
    for (seed, modulus) in (0..200).zip([2, 6, 101, u64::MAX - 58].into_iter().cycle()) {
        let random = &mut seeded(seed);
        let circuit = network(random, 30, 4);
        let point: Vec<u64> = (0..INPUTS).map(|_| random::word(random, modulus)).collect();
        let long = |words: Vec<u64>| words.into_iter().map(BigUint::from).collect();
        let expected = circuit.eval(&IntegersMod::new(modulus).unwrap(), &point).map(long);
        assert_eq!(circuit.eval(&BigIntegersMod::new(modulus).unwrap(), &long(point)), expected);
    }

    let prime = (BigUint::from(1_u8) << 521) - 1_u8;
    let field = BigIntegersMod::new(BigUint::clone(&prime)).unwrap();
    let x = BigUint::from(3_u8).pow(400);
    assert_eq!(field.inverse(&x), Some(x.modpow(&(&prime - 2_u8), &prime)));
    assert_eq!(field.dot([(&x, &x), (&prime, &x)]), &x * &x % &prime);
    assert_eq!([-7, 0, 1].map(BigIntegersMod::new), [None, None, None]);
}
