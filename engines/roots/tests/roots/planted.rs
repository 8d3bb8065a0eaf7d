//! Seeded random inputs.

use std::collections::BTreeSet;

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::oracle::*;

fn integer(rng: &mut ChaCha8Rng, most_bits: u32) -> BigInt {
    let bits = rng.random_range(1..=most_bits);
    let n = (0..bits).fold(BigInt::ZERO, |n, _| 2 * n + rng.random_range(0..2));
    if rng.random() { n } else { -n }
}

#[test]
fn random_polynomials_agree_with_sturm() {
    let mut checked = 0;
    for seed in 0..400 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (degree, bits) = [(45, 2), (20, 8), (10, 70), (6, 300)][seed as usize % 4];
        let degree = rng.random_range(1..degree);
        let mut q: Poly = (0..degree).map(|_| integer(rng, bits)).collect();
        q.push(integer(rng, bits) * 2 + 1);
        let Some(count) = sturm_count(&q) else { continue };
        check_real_zeros(&q, count, [0, 1, 64, 200, 700][seed as usize % 5]);
        let points = Owned::zeros(&q).complex(20);
        assert_eq!((points.len(), check_layout(&points)), (degree, count), "seed {seed}");
        checked += 1;
    }
    assert!(checked > 350);
}

#[test]
fn planted_zeros_in_nested_clusters_are_found() {
    for seed in 0..200 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut zeros = vec![(fraction(integer(rng, 4), 3), fraction(0, 1))];
        for _ in 0..rng.random_range(1..9) {
            let (re, im) = zeros[rng.random_range(0..zeros.len())].clone();
            let scale =
                power([2, 3][seed as usize % 2], rng.random_range(0..4) * rng.random_range(0..40));
            let mut nudge = || fraction(integer(rng, 12), scale.clone());
            let (re, im) = (re + nudge(), (im + nudge()).abs());
            zeros.push((re, if rng.random_ratio(1, 3) { fraction(0, 1) } else { im }));
        }
        zeros.sort();
        zeros.dedup();
        check_planted_zeros(&zeros, [0, 64, 300][seed as usize % 3]);
    }
}

/// On the zeros of the first factor the second coordinate is a planted fraction, and the third
/// misses it by very little.
#[test]
fn fractions_are_exact_at_irrational_points_and_near_misses_are_not() {
    let mut exact_sides = 0;
    for seed in 0..60 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let primes = [2, 3, 5, 7, 11, 13, 17, 19];
        let factors: Vec<Poly> = (0..rng.random_range(2..8))
            .map(|k| add(&monomial(rng.random_range(2..7)), &poly(&[-primes[k], 1000 * primes[k]])))
            .collect();
        let value = fraction(integer(rng, 12), integer(rng, 12) * 2 + 1);
        let hit = add(&factors[0], &[value.numer().clone()]);
        let far = power(10, 300);
        let miss = add(&scale(&hit, &far), &monomial(1));
        let coordinates = [
            (monomial(1), BigInt::one()),
            (hit, value.denom().clone()),
            (miss, value.denom() * far),
        ];
        let block = Owned::new(&product(factors.clone()), &coordinates);
        let mut hits = 0;
        for point in block.real(64) {
            let [t, hit, miss] = point.coordinates() else { panic!() };
            let planted = sign_at(&factors[0], t.lower()) != sign_at(&factors[0], t.upper());
            assert_eq!(hit.exact() == Some(&value), planted, "seed {seed}");
            assert!(miss.exact().is_none() && is_narrow(miss, 64), "seed {seed}");
            hits += usize::from(planted);
        }
        assert_eq!(Some(hits), sturm_count(&factors[0]));
        let points = block.complex(64);
        let exact = points.iter().map(|point| &point.coordinates()[1]);
        let count = exact.filter(|x| x.is_real() && x.re().exact() == Some(&value)).count();
        assert_eq!(count, factors[0].len() - 1, "seed {seed}");
        exact_sides += hits;
    }
    assert!(exact_sides >= 60);
}

#[test]
fn rational_points_are_exact_and_sorted() {
    for seed in 0..60 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let zeros: BTreeSet<_> = (0..rng.random_range(1..7))
            .map(|_| fraction(integer(rng, 150), integer(rng, 150) * 2 + 1))
            .collect();
        let q = product(zeros.iter().map(|x| vec![-x.numer(), x.denom().clone()]));
        let block = Owned::new(&q, &[(poly(&[1, 0, 1]), 3.into()), (monomial(1), BigInt::one())]);
        let mut expected: Vec<_> = zeros
            .iter()
            .map(|x| vec![(x * x + BigInt::one()) / BigInt::from(3), x.clone()])
            .collect();
        expected.sort();
        let points = block.real(64);
        let exact =
            points.iter().map(|p| p.coordinates().iter().map(|x| x.exact().unwrap().clone()));
        assert_eq!(Vec::from_iter(exact.map(Vec::from_iter)), expected, "seed {seed}");
    }
}

/// A box at a higher precision must agree with the text made from a lower one.
#[test]
fn printed_digits_are_correctly_rounded() {
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let q =
            vec![integer(rng, 200) * 2 + 1, BigInt::ZERO, BigInt::ZERO, integer(rng, 200) * 2 + 1];
        let side = &check_real_zeros(&q, 1, rng.random_range(10..100))[0];
        let text = side.to_decimal(rng.random_range(1..40));
        let (figures, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let decimals = figures.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
        let unit = fraction(10, 1).pow(exponent.parse::<i32>().unwrap() - decimals);
        let shown: BigInt = figures.replace('.', "").parse().unwrap();
        assert!(!shown.is_zero());
        let sign = |offset: i32| sign_at(&q, &(fraction(2 * &shown + offset, 2) * &unit));
        assert_ne!(sign(-1), sign(1), "seed {seed}: {text}");
    }
}

/// Degrees high enough for control polygons, with zeros that are dyadic, close, or barely complex.
#[test]
fn planted_real_zeros_of_high_degree_are_found() {
    for seed in 0..40 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut zeros = BTreeSet::new();
        let mut factors = BTreeSet::new();
        for _ in 0..rng.random_range(30..60) {
            let denominator = [1 << rng.random_range(0..12), rng.random_range(1..4000)];
            let x = fraction(integer(rng, 12), denominator[seed as usize % 2]);
            let gap = fraction(1, power(2, rng.random_range(0..80)));
            match rng.random_range(0..8) {
                0 => zeros.extend([&x + gap, x]),
                1..3 => {
                    let linear = scale(&[-x.numer(), x.denom().clone()], gap.denom());
                    factors.insert(add(&multiply(&linear, &linear), &[x.denom().pow(2)]));
                }
                _ => zeros.extend([x]),
            }
        }
        factors.extend(zeros.iter().map(|x| vec![-x.numer(), x.denom().clone()]));
        let sides = check_real_zeros(&product(factors), zeros.len(), 64);
        assert!(sides.iter().zip(&zeros).all(|(side, x)| side.contains(x)), "seed {seed}");
    }
}

#[test]
fn a_part_that_barely_misses_a_fraction_is_not_exact() {
    for digits in [5, 30, 100, 200, 400] {
        let far = power(10, digits);
        let re = fraction(1, 2) + fraction(1, far.clone());
        check_planted_zeros(&[(re.clone(), fraction(1, 1))], 64);
        check_planted_zeros(&[(fraction(1, far), re), (fraction(2, 1), fraction(1, 3))], 64);
    }
}
