//! Products of polynomials that are known to be irreducible must come apart again.

use std::iter::repeat_n;
use std::ops::ControlFlow;

use num_bigint::{BigInt, BigUint};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{BigField, Field, Polynomials, WordField};
use slp_core::Ring;
use slp_factor::{IntegerPolynomials, modular_factors, primitive, rational_factors};
use slp_run::{Context, Error};

type Poly = Vec<BigInt>;

fn integer(bits: u64, rng: &mut ChaCha8Rng) -> BigInt {
    let size = BigUint::new((0..=bits / 32).map(|_| rng.random()).collect()) >> (32 - bits % 32);
    BigInt::from(size) * if rng.random() { 1 } else { -1 }
}

fn schoolbook(a: &Poly, b: &Poly) -> Poly {
    let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (shift, x) in a.iter().enumerate() {
        product[shift..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

/// Irreducible by Eisenstein's criterion at 2.
fn eisenstein(degree: usize, bits: u64, rng: &mut ChaCha8Rng) -> Poly {
    let mut f = Vec::from_iter((0..=degree).map(|_| integer(rng.random_range(0..=bits), rng) * 2));
    f[0] = &f[0] * 2 + 2;
    f[degree] += 1;
    primitive(f)
}

/// The minimal polynomial of `shift + Σ √prime`.
fn swinnerton_dyer(primes: &[i64], shift: i64) -> Poly {
    let ring = IntegerPolynomials;
    primes.iter().fold(vec![(-shift).into(), 1.into()], |f: Poly, &prime| {
        let (t, prime) = (vec![0.into(), 1.into()], ring.small(prime));
        // f(T + √prime) = a + b √prime.
        let (a, b) = f.iter().rev().fold((ring.zero(), ring.zero()), |(a, b), c| {
            let rational = ring.dot([(&a, &t), (&b, &prime)]);
            (ring.add(&rational, &ring.integer(c)), ring.add(&ring.mul(&b, &t), &a))
        });
        ring.sub(&ring.mul(&a, &a), &ring.mul(&prime, &ring.mul(&b, &b)))
    })
}

fn assert_recovered(mut planted: Vec<(Poly, usize)>) {
    planted.sort_by_key(|(f, _)| (f.len(), f.clone()));
    planted.dedup_by(|a, b| a.0 == b.0);
    let copies = planted.iter().flat_map(|(f, power)| repeat_n(f, *power));
    let product = copies.fold(vec![BigInt::from(-6)], |product, f| schoolbook(&product, f));
    assert_eq!(rational_factors(&product, &Context::unobserved(0)), Ok(planted));
}

#[test]
fn integer_products_agree_with_the_schoolbook() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for _ in 0..100 {
        let [a, b] = [(); 2].map(|()| {
            let (degree, bits) = (rng.random_range(1..80), rng.random_range(0..700));
            eisenstein(degree, bits, rng)
        });
        assert_eq!(IntegerPolynomials.mul(&a, &b), schoolbook(&a, &b));
    }
}

#[test]
fn planted_rational_factors_come_back() {
    for seed in 0..200 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (degree, bits) = (rng.random_range(1..16), 1 << rng.random_range(0..9));
        let factor = |_| {
            let power = if rng.random_ratio(1, 5) { rng.random_range(2..4) } else { 1 };
            (eisenstein(rng.random_range(1..=degree), bits, rng), power)
        };
        assert_recovered((0..=seed % 7).map(factor).collect());
    }
}

#[test]
fn long_factors_come_back() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    assert_recovered([1, 90, 150].map(|degree| (eisenstein(degree, 600, rng), 1)).into());
}

#[test]
fn many_local_factors_are_recombined() {
    let primes = [2, 3, 5, 7, 11, 13];
    assert_recovered(vec![(swinnerton_dyer(&primes, 0), 1)]);
    assert_recovered(vec![(swinnerton_dyer(&primes, 1), 1), (swinnerton_dyer(&primes[1..], 2), 1)]);
    assert_recovered((-40..40).map(|k| (vec![k.into(), 1.into()], 1)).collect());
}

#[test]
fn a_binomial_has_one_factor_for_each_divisor() {
    for n in [1, 2, 64, 105, 360] {
        let mut f = vec![BigInt::ZERO; n + 1];
        (f[0], f[n]) = ((-1).into(), 1.into());
        let factors = rational_factors(&f, &Context::unobserved(0)).unwrap();
        assert_eq!(factors.len(), (1..=n).filter(|d| n % d == 0).count());
        assert_eq!(IntegerPolynomials.product_of(factors.into_iter().map(|f| f.0).collect()), f);
    }
}

#[test]
fn constants_have_no_factors_and_work_can_be_stopped() {
    for f in [vec![], vec![0.into()], vec![5.into(), 0.into()]] {
        assert_eq!(rational_factors(&f, &Context::unobserved(0)), Ok(vec![]));
    }
    let f = swinnerton_dyer(&[2, 3], 1);
    assert_eq!(
        rational_factors(&f, &Context::new(0, &|_| ControlFlow::Break(()), None)),
        Err(Error::Cancelled)
    );
}

/// Ben-Or's test, by plain powering.
fn is_irreducible<F: Field>(field: &F, f: &[F::Elem]) -> bool {
    let (ring, p, t) =
        (Polynomials(field), field.characteristic(), vec![field.zero(), field.one()]);
    let mut power = t.clone();
    (0..(f.len() - 1) / 2).all(|_| {
        power = (0..p.bits()).rev().fold(ring.one(), |result, bit| {
            let square = ring.rem(&ring.mul(&result, &result), f);
            if p.bit(bit) { ring.rem(&ring.mul(&square, &power), f) } else { square }
        });
        ring.gcd(f, &ring.sub(&power, &t)).len() == 1
    })
}

fn check_field<F: Field>(field: &F, rounds: u64, degree: usize) {
    let ring = Polynomials(field);
    for seed in 0..rounds {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (mut f, degree) = (ring.one(), rng.random_range(1..=degree));
        for _ in 0..=seed % 6 {
            let factor = (0..degree).map(|_| field.sample(rng)).chain([field.one()]).collect();
            f = ring.mul(&f, &ring.pow(&factor, rng.random_range(1..=4)));
        }
        let factors = modular_factors(field, &f, &Context::unobserved(0)).unwrap();
        assert!(factors.iter().all(|(g, _)| g.len() > 1 && is_irreducible(field, g)));
        assert!(factors.windows(2).all(|pair| pair[0].0 != pair[1].0));
        let powers = factors.iter().map(|(g, power)| ring.pow(g, *power as u64));
        assert_eq!(ring.product_of(powers.collect()), f, "seed {seed}");
    }
}

#[test]
fn modular_factors_are_irreducible_and_multiply_back() {
    for p in [2, 3, 7, 65521, u64::MAX - 58] {
        check_field(&WordField::new(p).unwrap(), 60, 24);
    }
    check_field(&BigField::new((BigUint::from(1u8) << 89) - 1u8).unwrap(), 6, 6);
}
