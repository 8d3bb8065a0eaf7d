//! Determinants and resultants, against their definitions.

use straightline_circuits::prelude::*;

use crate::{integer, random_point};

slp! {
    fn sarrus(m: [[Wire; 3]; 3]) -> Wire {
        (0..3).sum(|k| (0..3).product(|i| m[i][(k + i) % 3]) - (0..3).product(|i| m[i][(k - i) % 3]))
    }

    pub fn any_determinant(m: Matrix) -> Wire { determinant(m) }

    fn any_resultant(p: &[Wire], q: &[Wire]) -> Wire { resultant(p, q) }

    fn inverse<const N: usize>(m: [[Wire; N]; N]) -> [[Wire; N]; N] {
        m.adjugate() / m.determinant()
    }
}

#[test]
fn fixed_sizes_satisfy_the_defining_identities() -> Result<(), EvalError> {
    let residues = slp!(<m: [[Wire; 3]; 3], t>
        let chi: [Wire; 4] = characteristic_polynomial(m);
        let difference = m * adjugate(m) - sarrus(m);
        [
            determinant(m) - sarrus(m),
            chi.rev().fold(0, |value, c| value * t + c) - sarrus(t - m),
            difference.sum(|row| row.dot(row)),
            [m, 2 * m].map(determinant).sum() - 9 * sarrus(m),
            resultant([m[0][0] * m[0][1], -m[0][0] - m[0][1], 1], [-t, 1]) - (m[0][0] - t) * (m[0][1] - t),
            [-t, 1].resultant(m[0]) - m[0].dot([1, t, t * t]),
        ]
    );
    for seed in 0..20 {
        let m = [0, 1, 2].map(|row| random_point(3 * seed + row));
        let [t] = random_point(seed + 100);
        assert_eq!(residues.eval(&Rationals, &(m, t))?, [0; 6].map(integer));
    }
    Ok(())
}

#[test]
fn literal_sizes_give_arrays() {
    static BOTH: Circuit<Wire, ([Wire; 3], [[Wire; 2]; 2])> = slp!(<x>
        let m = [[x, 2], [3, 4]];
        (m.characteristic_polynomial(), m.adjugate())
    );
    assert_eq!(BOTH.eval(&Floats, &1.0), Ok(([-2.0, -5.0, 1.0], [[4.0, -2.0], [-3.0, 1.0]])));
}

#[test]
fn other_sizes_are_checked_at_run_time() -> Result<(), EvalError> {
    assert_eq!(inverse(&Floats, &[[1.0, 2.0], [3.0, 4.0]])?, [[-2.0, 1.0], [1.5, -0.5]]);
    assert_eq!(any_determinant(&Floats, &Matrix::from_fn(0, 0, |_, _| 0.0))?, 1.0);
    let wide = any_determinant(&Floats, &Matrix::from([[1.0, 2.0]]));
    assert_eq!(wide, Err(EvalError::LengthMismatch { expected: 1, found: 2 }));
    assert_eq!(any_resultant(&Floats, &[-2.0, 1.0], &[1.0, 0.0, 1.0])?, 5.0);
    assert_eq!(any_resultant(&Floats, &[3.0], &[1.0, 0.0, 1.0])?, 9.0);
    let empty = any_resultant(&Floats, &[], &[1.0, 0.0, 1.0]);
    assert_eq!(empty, Err(EvalError::OutOfRange { index: 0, length: 0 }));
    Ok(())
}
