use rand::Rng;
use slp_core::rings::IntegersMod;
use slp_core::{Layout, Matrix, Ring, Wire};
use straightline::prelude::*;
use straightline::transform::TransformError;

use super::oracle::{Polynomials, determinant, expanded, minor};
use super::random::{for_seeds, unknowns};

#[test]
fn berkowitz_agrees_with_laplace_over_rings_with_zero_divisors() {
    for n in 0..=6 {
        let matrix = unknowns::<Matrix>(Layout::Matrix(n, n));
        let (det, adjugate) = (matrix.determinant().unwrap(), matrix.adjugate().unwrap());
        let chi = matrix.characteristic_polynomial().unwrap();
        assert!(det.nonscalar_size().max(chi.nonscalar_size()) <= n.pow(4) / 4);
        assert!(adjugate.nonscalar_size() <= 5 * n.pow(4) / 4);
        let depths = [det.nonscalar_depth(), chi.nonscalar_depth(), adjugate.nonscalar_depth()];
        assert!(depths.iter().all(|&depth| depth < n.max(1)));
        for_seeds(12, |random| {
            let ring = IntegersMod::new([2, 12, 1 << 40, 1_000_003][random.below(4)]).unwrap();
            let a = Matrix::from_fn(n, n, |_, _| random.0.random_range(0..ring.modulus()));
            let rows: Vec<_> = (0..n).map(|i| a[i].to_vec()).collect();
            assert_eq!(det.eval(&ring, &a), Ok(determinant(&ring, &rows)));
            let cofactor = |j: usize, i: usize| {
                let value = determinant(&ring, &minor(&rows, i, j));
                if (i + j) % 2 == 1 { ring.neg(&value) } else { value }
            };
            assert_eq!(adjugate.eval(&ring, &a), Ok(Matrix::from_fn(n, n, cofactor)));
            let coefficients = chi.eval(&ring, &a).unwrap();
            for t in 0..=n as u64 {
                let entry = |i: usize, j: usize| ring.sub(&(t * u64::from(i == j)), &a[i][j]);
                let shifted: Vec<_> =
                    (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
                let value = coefficients.iter().rfold(0, |sum, c| ring.add(&ring.mul(&sum, &t), c));
                assert_eq!(value, determinant(&ring, &shifted));
            }
        });
    }
}

#[test]
fn the_determinant_of_a_random_matrix_circuit_expands_like_laplaces() {
    for_seeds(30, |random| {
        let entries = random.circuit(2, 9, 2).reshape::<[Wire; 2], [[Wire; 3]; 3]>().unwrap();
        let rows: Vec<_> = expanded(&entries).chunks(3).map(<[_]>::to_vec).collect();
        let det: Circuit<_, _> = entries.determinant().unwrap();
        assert_eq!(expanded(&det), [determinant(&Polynomials(2), &rows)]);
    });
}

#[test]
fn sizes_known_only_at_run_time_are_checked_then() {
    let wide = unknowns::<Matrix>(Layout::Matrix(2, 3)).determinant();
    assert_eq!(wide.unwrap_err().to_string(), "expected 2 columns, but found 3");
    let ragged = Layout::List(vec![Layout::wires(1), Layout::wires(3)]);
    assert!(unknowns::<Vec<Vec<Wire>>>(ragged).adjugate().is_err());
    let huge = unknowns::<Matrix>(Layout::Matrix(100, 100)).determinant();
    assert!(matches!(huge, Err(TransformError::Limit { .. })));
}
