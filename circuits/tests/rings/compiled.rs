//! Machine code against the prepared evaluator and `Circuit::eval`.

use std::fmt::Debug;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use straightline_circuits::emit::Compilable;
use straightline_circuits::prelude::*;

use crate::allocation::allocations;
use crate::random::{self, chain, compare, network, seeded};

const MODULI: [u64; 11] = [
    2,
    6,
    2_013_265_921,
    1 << 32,
    (1 << 32) + 15,
    (1 << 61) - 1,
    1 << 63,
    (1 << 63) + 29,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
    u64::MAX,
];

fn agrees<R: Compilable<Elem: Debug>>(
    ring: R,
    circuits: u64,
    coordinate: impl Fn(&mut ChaCha8Rng) -> R::Elem,
) {
    let mut tally = [0; 2];
    for seed in 0..circuits {
        let random = &mut seeded(seed);
        let (gates, outputs) = (random.random_range(0..50), random.random_range(0..8));
        let circuit = network(random, gates, outputs);
        let mut prepared = circuit.prepare(&ring);
        let mut compiled = prepared.compile().unwrap();
        let both = |point: &Vec<_>| {
            let mut flat = vec![ring.one(); outputs];
            let shaped = compiled.eval(point);
            assert_eq!(format!("{shaped:?}"), format!("{:?}", prepared.eval(point)));
            [shaped, compiled.eval_flat(point, &mut flat).map(|()| flat)]
        };
        compare(&circuit, &ring, || coordinate(random), both, &mut tally);
    }
    assert!(tally.iter().all(|&count| count > 20), "{tally:?}");
}

#[test]
fn compiled_prepared_and_interpreted_circuits_agree() {
    agrees(Floats, 300, random::float);
    for modulus in MODULI {
        agrees(IntegersMod::new(modulus).unwrap(), 60, |random| random::word(random, modulus));
    }
}

#[test]
fn arithmetic_is_that_of_wide_integers() {
    let circuit = slp!(<x, y> [x + y, x - y, x * y, -x]);
    for modulus in MODULI {
        let mut compiled = circuit.prepare(IntegersMod::new(modulus).unwrap()).compile().unwrap();
        let (random, m) = (&mut seeded(modulus), u128::from(modulus));
        for _ in 0..20_000 {
            let point = [(); 2].map(|()| random::word(random, modulus));
            let [x, y] = point.map(|word| u128::from(word) % m);
            let expected = [x + y, x + m - y, x * y, m - x].map(|value| (value % m) as u64);
            assert_eq!(compiled.eval(&point), Ok(expected), "{point:?} modulo {modulus}");
        }
    }
}

#[test]
fn values_pass_between_the_parts_of_a_long_circuit() {
    let circuit = slp!(<x: [Wire; 3]>
        let mut state = x.to_vec();
        for i in 0..600 {
            // An input that is chosen stays unreduced.
            state.push(if state[i].is_zero() { state[i + 1] } else { x[i % 3] });
            state.push(state[2 * i + 2] * x[0] - state[2 * i + 3] + state[i] / (i + 2) + 1 / x[2]);
        }
        state.rev().collect()
    );
    let field = IntegersMod::new(u64::MAX - 58).unwrap();
    let mut compiled = circuit.prepare(field).compile().unwrap();
    for point in [[u64::MAX, 0, 7], [1, 2, 0], [u64::MAX - 58, u64::MAX - 1, u64::MAX]] {
        assert_eq!(compiled.eval(&point), circuit.eval(&field, &point));
    }
    let point = [0.25, 0.0, -8.0];
    let value = circuit.prepare(Floats).compile().unwrap().eval(&point);
    assert_eq!(value, circuit.eval(&Floats, &point));
}

#[test]
fn a_long_circuit_runs_on_a_small_stack_and_outlives_its_original() {
    let circuit = chain(20_000);
    let expected = circuit.eval(&Floats, &[0.3, 0.99999]);
    let original = circuit.prepare(Floats).compile().unwrap();
    let mut clone = original.clone();
    drop((circuit, original));
    let thread = std::thread::Builder::new().stack_size(64 << 10);
    assert_eq!(
        thread.spawn(move || clone.eval(&[0.3, 0.99999])).unwrap().join().unwrap(),
        expected
    );
}

#[test]
fn a_call_checks_its_lengths_and_allocates_nothing() {
    let circuit = slp!(<x, y> [if x.is_zero() { 0 } else { y / x }, 1 / y]);
    let mut compiled = circuit.prepare(Floats).compile().unwrap();
    let (calls, _) = allocations(|| {
        assert_eq!(compiled.eval(&[2.0, 4.0]), Ok([2.0, 0.25]));
        assert_eq!(compiled.eval(&[0.0, 4.0]), Ok([0.0, 0.25]));
        assert_eq!(compiled.eval(&[2.0, 0.0]), Err(EvalError::NotInvertible));
        let short = compiled.eval_flat(&[1.0], &mut [0.0; 2]);
        assert_eq!(short, Err(EvalError::InputCount { expected: 2, found: 1 }));
        let short = compiled.eval_flat(&[1.0; 2], &mut []);
        assert_eq!(short, Err(EvalError::LengthMismatch { expected: 2, found: 0 }));
    });
    assert_eq!(calls, 0);
}

/// Cranelift takes its pages from the global allocator, but not on Windows.
#[test]
fn dropping_it_frees_the_code() {
    let prepared = chain(100).prepare(Floats);
    // The first use fills some statics.
    drop(prepared.compile());
    assert_eq!(allocations(|| drop(prepared.compile().unwrap())).1, 0);
}
