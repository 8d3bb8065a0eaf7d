//! Several blocks, text, errors, cancellation and threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigInt;
use slp_roots::{MAX_BITS, complex_points, real_points, squarefree_part};
use slp_run::{Context, Error, Limit};

use crate::oracle::*;

#[test]
fn close_points_of_different_blocks_come_apart() {
    let far = power(10, 200);
    let near = |k: i32| Owned::zeros(&[-2 * &far - k, BigInt::ZERO, far.clone()]);
    let blocks = [near(1), near(-1), near(0)];
    let points =
        real_points(&blocks.each_ref().map(Owned::block), 8, &Context::unobserved(0)).unwrap();
    assert_eq!(Vec::from_iter(points.iter().map(|point| point.block())), [0, 2, 1, 1, 2, 0]);
    assert!(points.windows(2).all(|p| precedes(&p[0].coordinates()[0], &p[1].coordinates()[0])));
}

#[test]
fn equal_irrational_coordinates_tie() {
    // T = √2 + √3.
    let coordinates = [(poly(&[0, -9, 0, 1]), 2.into()), (poly(&[0, 11, 0, -1]), 2.into())];
    let points = Owned::new(&poly(&[1, 0, -10, 0, 1]), &coordinates).real(64);
    let rows =
        points.iter().map(|p| format!("{:.2} {:.2}", p.coordinates()[0], p.coordinates()[1]));
    assert_eq!(Vec::from_iter(rows), ["-1.4 -1.7", "-1.4 1.7", "1.4 -1.7", "1.4 1.7"]);
}

#[test]
fn long_fractions_are_exact_in_small_blocks() {
    let value = fraction(power(3, 200), power(10, 140));
    let q = product([poly(&[-2, 0, 1]), poly(&[-3, 0, 1])]);
    let second = (add(&poly(&[-2, 0, 1]), &[value.numer().clone()]), value.denom().clone());
    let points = Owned::new(&q, &[(monomial(1), 1.into()), second]).real(64);
    assert_eq!(points[1].coordinates()[1].exact(), Some(&value));
}

#[test]
fn fractions_of_forty_bits_are_exact_in_large_blocks() {
    let q = multiply(&poly(&[-2, 0, 1]), &add(&monomial(60), &poly(&[3])));
    for (a, b) in [(1_048_573, 1_048_571), (-1, (1i64 << 39) - 7), ((1 << 38) - 3, 3)] {
        let second = (poly(&[a - 2, 0, 1]), b.into());
        let points = Owned::new(&q, &[(monomial(1), 1.into()), second]).real(0);
        assert_eq!(points[0].coordinates()[1].exact(), Some(&fraction(a, b)));
    }
}

#[test]
fn decimals_of_exact_numbers() {
    for (numerator, denominator, digits, text) in [
        (0, 1, 5, "0"),
        (3, 2, 5, "1.5"),
        (-2, 3, 5, "-0.66667"),
        (1200, 1, 5, "1200"),
        (1200, 1, 2, "1.2e3"),
        (999_999, 1000, 3, "1.00e3"),
        (999_999, 1_000_000, 3, "1.00"),
        (1, 8000, 9, "0.000125"),
        (1, 10_000_000, 9, "1e-7"),
        (7, 1, 0, "7"),
    ] {
        let side = &check_real_zeros(&poly(&[-numerator, denominator]), 1, 64)[0];
        assert_eq!(side.to_decimal(digits), text);
        assert_eq!(side.to_f64(), numerator as f64 / denominator as f64);
    }
}

#[test]
fn text_of_complex_numbers() {
    let texts = |q: &[i64]| {
        let points = Owned::zeros(&poly(q)).complex(64);
        Vec::from_iter(points.iter().map(|point| format!("{:.4}", point.coordinates()[0])))
    };
    assert_eq!(texts(&[-2, 0, 0, 1]), ["1.260", "-0.6300 - 1.091i", "-0.6300 + 1.091i"]);
    assert_eq!(texts(&[1, 0, 1]), ["-i", "i"]);
    assert_eq!(texts(&[5, -4, 4]), ["1/2 - i", "1/2 + i"]);
    assert_eq!(texts(&[9, 0, 4]), ["-(3/2)i", "(3/2)i"]);
    assert_eq!(texts(&[2, 0, 1]), ["-1.414i", "1.414i"]);
    assert_eq!(texts(&[1, 1, 1]), ["-1/2 - 0.8660i", "-1/2 + 0.8660i"]);
}

#[test]
fn a_repeated_factor_longer_than_a_prime_is_removed() {
    let long = vec![-power(7, 150), power(2, 300), power(3, 200)];
    let simple = multiply(&long, &poly(&[5, -3, 2]));
    let found = squarefree_part(&multiply(&simple, &long), &Context::unobserved(0));
    assert_eq!(found, Ok(simple));
}

#[test]
fn no_points() {
    assert_eq!(complex_points(&[], 64, &Context::unobserved(0)), Ok(Vec::new()));
    assert_eq!(Owned::zeros(&poly(&[5])).complex(64), []);
    assert_eq!(Owned::zeros(&poly(&[1, 0, 1])).real(64), []);
}

#[test]
fn malformed_blocks_are_refused() {
    let good = Owned::zeros(&poly(&[-1, 1]));
    for (q, numerators, denominators, expected) in [
        (poly(&[0]), vec![poly(&[])], poly(&[1]), "q is zero"),
        (poly(&[4, 0, -4, 0, 1]), vec![poly(&[1])], poly(&[1]), "squarefree"),
        (poly(&[1, 1]), vec![poly(&[1])], poly(&[0]), "denominator is zero"),
        (poly(&[1, 1]), vec![poly(&[1, 1])], poly(&[1]), "degree"),
        (poly(&[1, 1]), vec![], poly(&[1]), "each variable"),
        (poly(&[1, 1]), vec![poly(&[1])], poly(&[1]), "twice"),
    ] {
        let bad = Owned { q, numerators, denominators };
        let message = real_points(&[good.block(), bad.block()], 64, &Context::unobserved(0))
            .unwrap_err()
            .to_string();
        assert!(message.starts_with("block 1: ") && message.contains(expected), "{message}");
    }
    assert!(matches!(
        real_points(&[good.block()], MAX_BITS + 1, &Context::unobserved(0)),
        Err(Error::Limit(_))
    ));
}

fn mixed_block() -> Owned {
    let q = product((2..14).map(|k| poly(&[k, -9, 0, 1])));
    Owned::new(&q, &[(poly(&[2, -9, 0, 1]), 1.into()), (monomial(1), 3.into())])
}

#[test]
fn a_run_stops_whenever_it_is_cancelled() {
    let block = mixed_block();
    let run = |allowed: usize| {
        let calls = AtomicUsize::new(0);
        let observer = |_| {
            let within = calls.fetch_add(1, Ordering::Relaxed) < allowed;
            if within { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        (
            complex_points(&[block.block()], 64, &Context::new(0, &observer, None)),
            calls.into_inner(),
        )
    };
    let total = run(usize::MAX).1;
    for allowed in (0..total).step_by(total / 20) {
        assert_eq!(run(allowed).0, Err(Error::Cancelled));
    }
}

#[test]
fn the_memory_limit_is_minded_at_each_stage() {
    let is_refused = |block: &Owned, bits: u32, limit: u64| {
        let mut context = Context::unobserved(0);
        context.memory_limit = limit;
        match real_points(&[block.block()], bits, &context) {
            Ok(_) => false,
            Err(Error::Limit(Limit::Memory { .. })) => true,
            Err(error) => panic!("{error}"),
        }
    };
    let small = mixed_block();
    assert!(is_refused(&small, 64, 1000), "the block's copies");
    assert!(is_refused(&small, MAX_BITS, 1 << 20), "the boxes");
    assert!(!is_refused(&small, 64, 1 << 20));
    let wide = Owned::zeros(&product((1..=150).map(|k| poly(&[-k, 1]))));
    assert!(is_refused(&wide, 0, 200_000), "the polygons");
    assert!(!is_refused(&wide, 0, 4 << 20));
}

#[test]
fn threads_do_not_change_the_answer() {
    let block = mixed_block();
    let [one, many] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| block.complex(100))
    });
    assert_eq!(one.len(), 36);
    assert_eq!(one, many);
}
