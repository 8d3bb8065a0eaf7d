use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_run::Context;
use slp_solver::resolve;

use super::{by_basis, polynomial, tape};
use crate::transformation::is_member;
use crate::{cofactors, is_combination};

/// The ideal is `(a², b² + c a)` or `(a², b²)`, so every target vanishes on its zeros.
#[test]
fn multiple_intersections_agree_with_groebner_bases() {
    let mut counts = [0, 0];
    for seed in 0..6 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let context = &mut Context::unobserved(seed);
        let p = BigUint::from([0_u32, 1_000_003, 1_000_000_007][seed as usize % 3]);
        let variables = 2 + seed as usize % 2;
        let [a, b, c, u] = [1, 1, 1, 1].map(|degree| polynomial(rng, variables, degree));
        // The large terms keep the two forms independent.
        let a = format!("(20*x + {a})");
        let b = format!("(30*y + {b})");
        let second = if seed < 2 { format!("{b}^2") } else { format!("{b}^2 + {c}*{a}") };
        let generators = tape(variables, &format!("{a}^2, {second}"));
        let member = format!("{u}*{a}^2 - ({second})");
        for text in [format!("{member} + {a}*{b}"), format!("{b}^3"), member] {
            let target = tape(variables, &text);
            let expected = by_basis(&generators, &target, &p).is_some();
            let verdict = is_member(&generators, &target, &p, context).unwrap();
            assert_eq!(verdict, Some(expected), "seed {seed}: {text}");
            let found = cofactors(&generators, &target, &p, resolve, context).unwrap();
            assert_eq!(found.is_some(), expected, "seed {seed}: {text}");
            if let Some(found) = found {
                assert!(is_combination(&generators, &found.tape, &target, &p).unwrap());
            }
            counts[usize::from(expected)] += 1;
        }
    }
    assert!(counts[0] >= 6 && counts[1] >= 6, "{counts:?}");
}

/// Curved equations have points at infinity, and cofactors `b` that are not constant.
#[test]
fn the_determinant_decides_on_curved_intersections() {
    let mut counts = [0, 0];
    for seed in 0..6 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let p = BigUint::from(1_000_003_u32);
        let variables = 2 + seed as usize % 2;
        let [a, b, u] = [2, 1, 2].map(|degree| polynomial(rng, variables, degree));
        let generators = tape(variables, &format!("{a}^2, {b}^2*(x*y - 1) + {a}*{b}"));
        for text in [format!("{a}*{b}"), format!("{u}*{a}*{b}^2*(x*y - 1)"), format!("{a}*{b}^2")] {
            let target = tape(variables, &text);
            let expected = by_basis(&generators, &target, &p).is_some();
            let verdict = is_member(&generators, &target, &p, &mut Context::unobserved(seed));
            assert_eq!(verdict.unwrap(), Some(expected), "seed {seed}: {text}");
            counts[usize::from(expected)] += 1;
        }
    }
    assert!(counts[0] >= 6 && counts[1] >= 6, "{counts:?}");
}

/// The trace formula alone would exceed its limits before it reached its bound on the degree.
#[test]
fn a_socle_is_refused_without_reaching_the_degree_bound() {
    let generators = tape(4, "x^3, y^3, z^2, w^2");
    let target = tape(4, "x^2*y^2*z*w");
    let context = &mut Context::unobserved(0);
    assert!(cofactors(&generators, &target, &BigUint::ZERO, resolve, context).unwrap().is_none());
}

#[test]
fn large_linear_algebra_gives_no_verdict() {
    let context = &mut Context::unobserved(0);
    for equations in ["x^50, y^50", "x^5000, y"] {
        let verdict = is_member(&tape(2, equations), &tape(2, "x"), &BigUint::ZERO, context);
        assert_eq!(verdict.unwrap(), None);
    }
}
