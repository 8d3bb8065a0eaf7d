use rand::Rng;
use slp_core::Ring;
use slp_core::kind::{Network, Polynomial};
use slp_core::rings::{Floats, IntegersMod};
use straightline::emit::BatchError;
use straightline::prelude::*;

use super::random::{flat, for_seeds};

/// Both ends of each kernel's range.
const PRIMES: [u64; 7] = [2, 3, 7, (1 << 31) - 1, (1 << 32) - 5, (1 << 32) + 15, u64::MAX - 58];

#[test]
fn residues_agree_with_one_point_at_a_time() {
    let (mut compared, mut refused) = (0, 0);
    for_seeds(280, |random| {
        let (f, prime) = (random.circuit::<Network>(3, 2, u64::MAX), PRIMES[random.below(7)]);
        let (batch, field) = (f.batch_modulo(prime).unwrap(), IntegersMod::new(prime).unwrap());
        let count = random.below(100);
        let mut coordinate = || {
            [0, 1, prime - 1, u64::MAX]
                .get(random.below(12))
                .copied()
                .unwrap_or_else(|| random.0.random())
        };
        let mut points: Vec<Vec<u64>> =
            (0..count).map(|_| (0..3).map(|_| coordinate()).collect()).collect();
        if let Some(point) = points.iter().position(|x| f.eval(&field, x).is_err()) {
            assert_eq!(batch.eval(&points), Err(BatchError::DivisionByZero { point }));
            refused += 1;
        }
        points.retain(|x| f.eval(&field, x).is_ok());
        let expected = points.iter().flat_map(|x| f.eval(&field, x).unwrap()).map(|y| y % prime);
        assert_eq!(batch.eval(&points), Ok(expected.collect()));
        compared += points.len();
    });
    assert!(compared > 5000 && refused > 50, "{compared} {refused}");
}

#[test]
fn floats_agree_with_one_point_at_a_time_exactly() {
    let mut compared = 0;
    for_seeds(100, |random| {
        let f = random.circuit::<Network>(3, 2, 30);
        let buffer: Vec<f64> = (0..3 * 70).map(|_| random.below(33) as f64 / 8.0 - 2.0).collect();
        let values = f.batch().unwrap().eval(buffer.chunks(3)).unwrap();
        assert_eq!(values.len(), 2 * 70);
        for (point, found) in buffer.chunks(3).zip(values.chunks(2)) {
            if let Ok(expected) = f.eval(&Floats, &point.to_vec()) {
                assert_eq!(found, expected);
                compared += 1;
            }
        }
    });
    assert!(compared > 4000);
}

#[test]
fn bad_moduli_constants_and_points_are_errors() {
    let third = flat::<Polynomial>(1, |ring, x| vec![ring.div(&x[0], &ring.small(3)).unwrap()]);
    for modulus in [0, 1, 9, 3_215_031_751] {
        assert_eq!(third.batch_modulo(modulus).unwrap_err(), BatchError::NotPrime(modulus));
    }
    assert!(matches!(third.batch_modulo(3), Err(BatchError::Constant(_))));
    let vast = flat::<Polynomial>(1, |ring, _| vec![ring.pow(&ring.small(10), 400)]);
    assert!(matches!(vast.batch(), Err(BatchError::Constant(_))));
    let error = BatchError::InputCount { point: 1, expected: 1, found: 2 };
    assert_eq!(third.batch().unwrap().eval(&[vec![1.0], vec![1.0, 2.0]]), Err(error));
}
