//! The prepared evaluator against `Circuit::eval`.

use std::fmt::Debug;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use straightline_circuits::Layout;
use straightline_circuits::prelude::*;

use crate::allocation::allocations;
use crate::random::{self, Flat, INPUTS, chain, compare, network, seeded};

fn agrees<R: Ring<Elem: Debug>>(ring: R, coordinate: impl Fn(&mut ChaCha8Rng) -> R::Elem) {
    let mut tally = [0; 2];
    for seed in 0..150 {
        let random = &mut seeded(seed);
        let (gates, outputs) = (random.random_range(0..40), random.random_range(0..8));
        let circuit = network(random, gates, outputs);
        let mut prepared = circuit.prepare(&ring);
        let both = |point: &Vec<_>| {
            let mut flat = vec![ring.one(); outputs];
            [prepared.eval(point), prepared.eval_flat(point, &mut flat).map(|()| flat)]
        };
        compare(&circuit, &ring, || coordinate(random), both, &mut tally);
    }
    assert!(tally.iter().all(|&count| count > 50), "{tally:?}");
}

#[test]
fn values_and_errors_are_those_of_the_circuit() {
    agrees(Floats, random::float);
    agrees(Rationals, |random| random::fraction(random.random_range(-2..3), 2));
    // Modulo the small ones, some constants have no value.
    for modulus in [2, 6, u64::MAX - 58] {
        agrees(IntegersMod::new(modulus).unwrap(), |random| random::word(random, modulus));
    }
    agrees(FloatIntervals, |random| {
        let lower = f64::from(random.random_range(-2..3));
        FloatInterval::new(lower, lower + f64::from(random.random_range(0..2))).unwrap()
    });
}

#[test]
fn over_the_builder_it_records_the_same_function() {
    for seed in 0..50 {
        let random = &mut seeded(seed);
        let circuit = network(random, 30, 3);
        let again = Flat::trace(Layout::wires(INPUTS), |ring, x| circuit.prepare(ring).eval(&x));
        let (again, field) = (again.unwrap(), IntegersMod::new(7).unwrap());
        let point = (0..INPUTS).map(|_| random.random_range(0..7)).collect();
        assert_eq!(again.eval(&field, &point), circuit.eval(&field, &point));
    }
}

slp! {
    fn mixed(m: Matrix, rows: &[Vec<Wire>], t: Wire) -> (Matrix, Vec<Wire>, [Wire; 2]) {
        (t * m.transpose(), rows.map(|row| row.sum()), [t, 7])
    }
}

#[test]
fn shapes_are_kept_and_checked() {
    let circuit = mixed::circuit(2, 3, 2, 2).unwrap();
    let mut prepared = circuit.prepare(Floats);
    let wide = Matrix::from([[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    let tall = Matrix::from([[1.0, 4.0], [2.0, 5.0], [3.0, 6.0]]);
    let count = |found| Err(EvalError::InputCount { expected: 11, found });
    let value = (tall.map(|entry| 2.0 * entry), vec![3.0, 7.0], [2.0, 7.0]);
    for (m, rows, expected) in [
        (&tall, vec![vec![1.0; 2]; 2], Err(EvalError::WrongShape)),
        (&wide, vec![vec![1.0; 3], vec![1.0]], Err(EvalError::WrongShape)),
        (&wide, vec![vec![1.0; 2]], count(9)),
        (&Matrix::from([[1.0; 5]; 5]), vec![vec![1.0; 2]; 2], count(30)),
        (&wide, vec![vec![1.0, 2.0], vec![3.0, 4.0]], Ok(value)),
    ] {
        let point = (m.clone(), rows, 2.0);
        assert_eq!(prepared.eval(&point), expected);
        assert_eq!(circuit.eval(&Floats, &point), expected);
    }
    let short = prepared.eval_flat(&[0.0; 10], &mut [0.0; 10]);
    assert_eq!(short, Err(EvalError::InputCount { expected: 11, found: 10 }));
    let long = prepared.eval_flat(&[0.0; 11], &mut [0.0; 11]);
    assert_eq!(long, Err(EvalError::LengthMismatch { expected: 10, found: 11 }));
}

#[test]
fn a_call_allocates_nothing() {
    let circuit = slp!(<m: [[Wire; 2]; 2], t>
        (m * m / 3, if t.is_zero() { 0.1 } else { 1 / t }, 1 / (t - 1))
    );
    let mut prepared = circuit.prepare(Floats);
    let mut sums = mixed::circuit(1, 1, 1, 1).unwrap().prepare(IntegersMod::new(11).unwrap());
    slp! { struct Ray { start: [Wire; 2], slope: Wire } }
    let mut moved = slp!(<r: Ray> Ray { start: r.start + [1, r.slope], ..r }).prepare(Floats);
    let (calls, _) = allocations(|| {
        let ray = moved.eval(&Ray { start: [1.0, 2.0], slope: 3.0 });
        assert_eq!(ray, Ok(Ray { start: [2.0, 5.0], slope: 3.0 }));
        for t in [0.0, 1.0, 2.0] {
            assert_eq!(prepared.eval(&([[1.0, 2.0], [3.0, 4.0]], t)).is_ok(), t != 1.0);
            assert_eq!(prepared.eval_flat(&[t; 5], &mut [0.0; 6]).is_ok(), t != 1.0);
        }
        assert_eq!(sums.eval_flat(&[1, 2, 3], &mut [0; 4]), Ok(()));
    });
    assert_eq!(calls, 0);
    assert!(allocations(|| drop(prepared.clone())).0 > 0);
}

#[test]
fn a_million_gates_need_few_registers() {
    let (circuit, field) = (chain(333_334), IntegersMod::new(1_000_003).unwrap());
    let mut prepared = circuit.prepare(field);
    assert_eq!(prepared.eval(&[3, 5]), circuit.eval(&field, &[3, 5]));
    let (_, bytes) = allocations(|| std::mem::forget(prepared.clone()));
    assert!(bytes < 100, "{bytes}");
}

/// They allocate registers in one place, but keep their constants differently.
#[test]
fn a_batch_agrees_with_it() {
    for seed in 0..200 {
        let random = &mut seeded(seed);
        let circuit = network(random, 40, 4);
        let batch = circuit.batch_modulo(1_000_003).unwrap();
        let point: Vec<u64> = (0..INPUTS).map(|_| random.random_range(0..5)).collect();
        let expected = circuit.prepare(IntegersMod::new(1_000_003).unwrap()).eval(&point);
        assert_eq!(batch.eval([&point]).ok(), expected.ok(), "seed {seed}");
    }
}
