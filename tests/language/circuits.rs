//! Builders, tapes and derivatives, against expression lists that are neither folded nor shared.

use std::hash::{BuildHasher, RandomState};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::kind::{Network, Rational};
use straightline::prelude::*;
use straightline::{Builder, Layout};

use super::{q, random_point};

/// Runs a random program directly. `None` is undefined, and `is_zero` decides a selection unless
/// it is left to the ring.
pub(super) fn random_program<R: Ring>(
    seed: u64,
    ring: &R,
    inputs: &[R::Elem],
    is_zero: Option<fn(&R::Elem) -> bool>,
) -> Option<R::Elem> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut values: Vec<_> = inputs.iter().cloned().map(Some).collect();
    values.extend([0, 1, -1, 2].map(|constant| Some(ring.small(constant))));
    for _ in 0..14 {
        let [a, b, c] = [(); 3].map(|()| values[rng.random_range(0..values.len())].clone());
        let operation = rng.random_range(0..8);
        let value = || match (operation, is_zero) {
            (0 | 1, _) => Some(ring.add(&a?, &b?)),
            (2, _) => Some(ring.sub(&ring.neg(&a?), &b?)),
            (3 | 4, _) => Some(ring.mul(&a?, &b?)),
            (5, _) => ring.div(&a?, &b?),
            (_, Some(is_zero)) => {
                if is_zero(&a?) {
                    b
                } else {
                    c
                }
            }
            (_, None) => Some(ring.select(&a?, &b?, &c?)),
        };
        values.push(value());
    }
    values.into_iter().rev().take(3).reduce(|a, b| Some(ring.add(&a?, &b?)))?
}

#[test]
fn values_and_derivatives_match_dual_numbers() {
    let duals = Series::new(Rationals, 2);
    let (mut checked, mut networks) = (0, 0);
    for seed in 0..3000 {
        let traced = Circuit::<[Wire; 3], Wire, Network>::trace(Layout::wires(3), |builder, x| {
            random_program(seed, builder, &x, None).ok_or(EvalError::NotInvertible)
        });
        let (point, direction) = (random_point::<3>(seed), random_point::<3>(!seed));
        let moving: Vec<_> =
            point.iter().zip(&direction).map(|(x, dx)| vec![x.clone(), dx.clone()]).collect();
        let expected =
            random_program(seed, &duals, &moving, Some(|dual| Rationals.is_zero(&dual[0])));
        let (Ok(circuit), Some(expected)) = (traced, expected) else { continue };
        assert_eq!(circuit.eval(&Rationals, &point).as_ref(), Ok(&expected[0]), "seed {seed}");

        let (tape, output) = (circuit.tape(), circuit.tape().outputs()[0]);
        let values = tape.eval_gates(&Rationals, &point).unwrap();
        assert_eq!(
            tape.forward(&Rationals, &values, &direction).unwrap(),
            expected[1..],
            "seed {seed}"
        );
        let gradient = tape.reverse(&Rationals, &values, output).unwrap();
        assert_eq!(Rationals.dot(gradient.iter().zip(&direction)), expected[1], "seed {seed}");

        let recorded =
            Circuit::<[Wire; 3], Vec<Wire>, Network>::trace(Layout::wires(3), |builder, x| {
                tape.reverse(builder, &tape.eval_gates(builder, &x)?, output)
            });
        let recorded = recorded.unwrap();
        assert_eq!(recorded.eval(&Rationals, &point), Ok(gradient), "seed {seed}");
        let has_guards = tape.divides() && tape.selects();
        assert!(
            has_guards || recorded.nonscalar_size() <= 3 * circuit.nonscalar_size(),
            "seed {seed}"
        );
        checked += 1;
        networks += usize::from(has_guards);
    }
    assert!(checked > 1500 && networks > 100, "{checked} checked, {networks} networks");
}

#[test]
fn a_million_gates_are_traced_evaluated_differentiated_and_dropped() {
    slp! {
        fn chain(x: Wire, steps: usize) -> Wire { (0..steps).fold(x, |value, _| value * x + 1) }
    }
    const MODULUS: u64 = 1_000_003;
    let circuit = chain::circuit(500_000).unwrap();
    assert_eq!((circuit.size(), circuit.depth()), (1_000_000, 1_000_000));
    assert_eq!(circuit.degree_bound(), 500_001);
    let step = |(value, slope), _| ((value * 3 + 1) % MODULUS, (slope * 3 + value) % MODULUS);
    let (value, slope) = (0..500_000).fold((3, 1), step);

    let (field, tape) = (IntegersMod::new(MODULUS).unwrap(), circuit.tape());
    assert_eq!(circuit.eval(&field, &3), Ok(value));
    let values = tape.eval_gates(&field, &[3]).unwrap();
    assert_eq!(tape.forward(&field, &values, &[1]), Ok(vec![slope]));
    assert_eq!(tape.reverse(&field, &values, tape.outputs()[0]), Ok(vec![slope]));
}

#[test]
fn a_type_is_given_only_to_a_tape_that_has_it() {
    let tape = slp!(<x, y> x / y).tape().clone();
    let (two, one) = (Layout::wires(2), Layout::Wire);
    let polynomial = Circuit::<[Wire; 2], Wire>::from_tape(tape.clone(), two.clone(), one.clone());
    assert_eq!(polynomial, Err(EvalError::WrongKind { kind: "polynomial" }));
    let three =
        Circuit::<[Wire; 3], Wire, Rational>::from_tape(tape.clone(), two.clone(), one.clone());
    assert_eq!(three, Err(EvalError::WrongShape));
    let pair = Circuit::<Vec<Wire>, Vec<Wire>, Rational>::from_tape(
        tape.clone(),
        two.clone(),
        two.clone(),
    );
    assert_eq!(pair, Err(EvalError::LengthMismatch { expected: 1, found: 2 }));
    let fitting = Circuit::<[Wire; 2], Wire, Rational>::from_tape(tape, two, one).unwrap();
    assert!(fitting.clone().with_input_names(["x"]).is_err());
    assert_eq!(fitting.with_input_names(["x", "y"]), Ok(slp!(<x, y> x / y)));
}

#[test]
fn constants_with_long_continued_fractions_are_compared_without_recursion() {
    let (small, large) =
        (0..100_000).fold((BigInt::from(1), BigInt::from(1)), |(a, b), _| (b.clone(), a + b));
    let golden = BigRational::new_raw(large, small);
    let [a, b] = [(); 2].map(|()| slp!(<x> x * #golden + 1).unwrap());
    let hasher = RandomState::new();
    assert!(a == b && hasher.hash_one(a.tape()) == hasher.hash_one(b.tape()));
}

#[test]
fn a_zero_test_on_a_compound_element_is_recorded() {
    let safe = slp!(<x> if x.is_zero() { 7 } else { x });
    let lifted =
        Circuit::<(Wire, Wire), (Wire, Wire), Network>::trace(Layout::wires(2), |builder, z| {
            safe.eval(&Complex(builder), &z)
        });
    let lifted = lifted.unwrap();
    assert_eq!(lifted.eval(&Rationals, &(q(0, 1), q(0, 1))), Ok((q(7, 1), q(0, 1))));
    assert_eq!(lifted.eval(&Rationals, &(q(0, 1), q(2, 1))), Ok((q(0, 1), q(2, 1))));
}

#[test]
#[should_panic(expected = "another builder")]
fn a_node_of_another_builder_is_refused() {
    let (first, second) = (Builder::new(1), Builder::new(1));
    first.add(&first.inputs()[0], &second.inputs()[0]);
}
