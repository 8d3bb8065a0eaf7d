use std::cell::Cell;

use num_bigint::BigUint;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use slp_core::rings::Residues;
use slp_core::{Builder, Matrix, Ring, Tape};
use slp_run::{Context, Result};
use slp_solver::resolve;

use super::{by_basis, polynomial, tape};
use crate::{cofactors, complete_row};

fn one(variables: usize) -> Tape {
    let ring = Builder::new(variables);
    ring.tape(&[ring.one()])
}

/// Checks the first row and the determinant at two points. It tells whether a variable was
/// eliminated, which shows as a question in fewer variables.
fn assert_completes(variables: usize, entries: &str, prime: u64, is_geometric: bool) -> bool {
    let p = BigUint::from(prime);
    let row = tape(variables, entries);
    let has_eliminated = Cell::new(false);
    let certify = |row: &Tape, context: &mut Context| -> Result<Option<Tape>> {
        has_eliminated.set(has_eliminated.get() || row.input_count() < variables);
        let one = one(row.input_count());
        if is_geometric {
            return Ok(cofactors(row, &one, &p, resolve, context)?.map(|found| found.tape));
        }
        Ok(by_basis(row, &one, &p))
    };
    let context = &mut Context::unobserved(1);
    let given = certify(&row, context).unwrap().expect("the row is unimodular");
    let [matrix, inverse] = complete_row(&row, &given, &p, &certify, context).unwrap();
    let field = Residues(BigUint::from(if prime == 0 { (1 << 61) - 1 } else { prime }));
    let order = row.outputs().len();
    for point in [[12_345, -678, 91_011], [0, 5, -1]] {
        let point = &point.map(|x| field.small(x))[..variables];
        let f = row.eval(&field, point).unwrap();
        let [u, m] = [&matrix, &inverse].map(|tape| tape.eval(&field, point).unwrap());
        assert_eq!(u[..order], f, "{entries}");
        assert_eq!(field.dot(f.iter().zip(m.iter().step_by(order))), field.one());
        let determinant =
            slp_berkowitz::determinant(&field, &Matrix::new(order, order, u).unwrap());
        let expected = if order == 1 { f[0].clone() } else { field.one() };
        assert_eq!(determinant.unwrap(), expected, "{entries}");
    }
    has_eliminated.get()
}

#[test]
fn first_rows_of_elementary_products_are_completed() {
    let mut eliminations = 0;
    for seed in 0..12 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (variables, order) =
            [(2, 3), (1, 3), (2, 3), (3, 2), (2, 3), (2, 4)][seed as usize % 6];
        let mut row = vec!["0".to_string(); order];
        row[0] = "1".into();
        let steps: &[_] = match order {
            2 => &[(1, 0), (0, 1), (1, 0)],
            3 => &[(1, 0), (2, 0), (0, 1), (1, 2), (2, 0)],
            _ => &[(1, 0), (2, 0), (3, 0), (0, 1), (1, 2), (2, 3)],
        };
        for &(to, from) in steps {
            row[to] = format!("({} + {}*{})", row[to], polynomial(rng, variables, 1), row[from]);
        }
        let prime = [0, 1_000_003, 1_000_000_007][seed as usize / 4];
        eliminations += usize::from(assert_completes(variables, &row.join(", "), prime, false));
    }
    assert!(eliminations >= 3, "{eliminations}");
}

#[test]
fn cohns_row_and_other_short_cases_need_no_elimination() {
    for entries in ["1 + x*y, x^2", "-2/3", "0, 5", "x, y, 7", "7, x, 0", "1 + x*y, y^3, x^2"] {
        for is_geometric in [false, true] {
            assert!(!assert_completes(2, entries, 0, is_geometric), "{entries}");
        }
    }
}

/// No entry can be spared. The second row needs a shear, and the last has two variables to lose.
#[test]
fn variables_are_eliminated_by_either_engine() {
    for is_geometric in [false, true] {
        assert!(assert_completes(2, "x*y - 1, x^2 - y, y^2 + x", 0, is_geometric));
        assert!(assert_completes(2, "x*y - 1, x*(x + y), x*y^2 - x", 1_000_003, is_geometric));
        assert_completes(1, "x*(x - 1), x*(x - 2), (x - 1)*(x - 2)", 0, is_geometric);
    }
    assert!(assert_completes(3, "x + z, y - z^2, z*(z - 1), x*y + 3", 0, false));
}
