//! One conformance suite for the ready-made rings, and their arithmetic against the libraries'.

use std::array::from_fn;
use std::fmt::Debug;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::prelude::*;

use super::q;

/// Checks the axioms, and that at least `min_units` of 200 samples have an inverse.
fn conforms<R: Ring<Elem: PartialEq + Debug>>(
    ring: R,
    min_units: usize,
    sample: impl Fn(&mut ChaCha8Rng) -> R::Elem,
) {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut units = 0;
    for _ in 0..200 {
        let [a, b, c] = [(); 3].map(|()| ring.add(&sample(&mut rng), &ring.zero()));
        assert_eq!(ring.mul(&a, &ring.add(&b, &c)), ring.dot([(&a, &b), (&a, &c)]));
        assert_eq!(ring.mul(&ring.mul(&a, &b), &c), ring.mul(&a, &ring.mul(&b, &c)));
        assert_eq!(ring.sub(&a, &b), ring.add(&ring.neg(&b), &a));
        assert_eq!(ring.pow(&a, 5), (0..5).fold(ring.one(), |power, _| ring.mul(&power, &a)));
        assert!(ring.is_zero(&ring.sub(&a, &a)));
        assert_eq!(ring.select(&a, &b, &c), if a == ring.zero() { b.clone() } else { c });
        let k = rng.random_range(-1_i64 << 40..1 << 40);
        assert_eq!(
            ring.integer(&(BigInt::from(k) * 1000)),
            ring.mul(&ring.small(k), &ring.small(1000))
        );
        if let Some(inverse) = ring.inverse(&a) {
            assert_eq!(ring.mul(&a, &inverse), ring.one());
            units += 1;
        }
    }
    assert!(units >= min_units, "only {units} units");
    assert_eq!(ring.inverse(&ring.zero()), None);
}

fn fraction(rng: &mut ChaCha8Rng) -> BigRational {
    q(rng.random_range(-12..=12), rng.random_range(1..=12))
}

#[test]
fn every_ring_obeys_the_axioms() {
    conforms(Integers, 20, |rng| rng.random_range(-4..=4).into());
    conforms(Rationals, 150, fraction);
    conforms(Floats, 100, |rng| [0.0, 0.5, -2.0, 4.0][rng.random_range(0..4)]);
    conforms(Complex(Rationals), 150, |rng| (fraction(rng), fraction(rng)));
    conforms(Operators::<i128>::new(), 20, |rng| rng.random_range(-4..=4));
    conforms(Operators::with_inverse(|x: &f64| Floats.inverse(x)), 200, |_| 8.0);
    conforms(Series::new(Rationals, 4), 100, |rng| {
        (0..rng.random_range(0..7)).map(|_| fraction(rng)).collect()
    });
    conforms(Matrices::<_, 3>(Rationals), 150, |rng| from_fn(|_| from_fn(|_| fraction(rng))));
    conforms(Matrices::<_, 2>(Integers), 10, |rng| {
        from_fn(|_| from_fn(|_| rng.random_range(-3..=3).into()))
    });
    for modulus in [2, 12, 65521, u64::MAX - 58, u64::MAX] {
        conforms(IntegersMod::new(modulus).unwrap(), 40, |rng| rng.random());
    }
    assert_eq!(IntegersMod::new(1), None);
}

#[test]
fn fractions_are_the_librarys_in_lowest_terms() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| fraction(&mut rng).pow(rng.random_range(1..30)));
        assert_eq!(Rationals.add(&a, &b).into_raw(), (&a + &b).into_raw());
        assert_eq!(Rationals.sub(&a, &a).into_raw(), q(0, 1).into_raw());
        assert_eq!(Rationals.mul(&a, &b).into_raw(), (&a * &b).into_raw());
    }
}

#[test]
fn residues_are_those_of_the_integers() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for _ in 0..2000 {
        let modulus = (rng.random::<u64>() >> rng.random_range(0..62)).max(2);
        let (ring, [a, b]) = (IntegersMod::new(modulus).unwrap(), rng.random::<[u64; 2]>());
        let residue = |value: BigInt| u64::try_from((value % modulus + modulus) % modulus).unwrap();
        assert_eq!(ring.add(&a, &b), residue(BigInt::from(a) + b));
        assert_eq!(ring.sub(&a, &b), residue(BigInt::from(a) - b));
        assert_eq!(ring.mul(&a, &b), residue(BigInt::from(a) * b));
        assert_eq!(ring.small(i64::MIN), residue(i64::MIN.into()));
    }
}
