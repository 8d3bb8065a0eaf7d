//! `(x + C)^5` over a field of 254 bits from `ark-ff`, against the same by hand.
#![allow(unexpected_cfgs, reason = "`MontConfig` looks for a feature `asm` in this crate")]

use std::hint::black_box;

use ark_ff::{Field, Fp256, MontBackend, MontConfig, MontFp};
use criterion::Criterion;
use straightline_circuits::prelude::*;

#[derive(MontConfig)]
#[modulus = "21888242871839275222246405745257275088548364400416034343698204186575808495617"]
#[generator = "5"]
struct Bn254;
type Fr = Fp256<MontBackend<Bn254, 4>>;

const LONG: Fr =
    MontFp!("14397397413755236225575615486459253198602422701513067526754101844196324375522");

slp! {
    fn long(x: Wire) -> Wire {
        (x + 14397397413755236225575615486459253198602422701513067526754101844196324375522).pow(5)
    }
    fn fractional(x: Wire) -> Wire { (x + 2 / 3).pow(5) }
    fn short(x: Wire) -> Wire { (x + 7).pow(5) }
}

fn by_hand(x: &Fr, constant: &Fr) -> Fr {
    let sum = *x + constant;
    sum.square().square() * sum
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let x = Fr::from(3).pow([1000]);
    let ark = ArkRing::<Fr>::new();
    let operators = Operators::with_inverse(Fr::inverse);
    let cached = CachedConstants::new(operators);

    macro_rules! compare {
        ($program:ident, $constant:expr, $($ring:ident),*) => {{
            let constant = $constant;
            let mut group = criterion.benchmark_group(stringify!($program));
            group.bench_function("by hand", |bencher| bencher.iter(|| by_hand(black_box(&x), &constant)));
            $(
                assert_eq!($program(&$ring, &x), Ok(by_hand(&x, &constant)));
                group.bench_function(stringify!($ring), |bencher| {
                    bencher.iter(|| $program(&$ring, black_box(&x)).unwrap())
                });
            )*
        }};
    }
    compare!(long, LONG, ark, cached, operators);
    compare!(fractional, Fr::from(2) / Fr::from(3), ark, cached, operators);
    compare!(short, Fr::from(7), ark, cached, operators);
    criterion.final_summary();
}
