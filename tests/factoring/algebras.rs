use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::ideals::{FiniteAlgebra, Quotient};
use straightline::prelude::*;
use straightline::solving::SolveErrorKind;

use super::{determinant, number, polynomial, system};

fn quotient(system: &System) -> Quotient<'static> {
    system.ideal().quotient().unwrap().into_value()
}

fn random_equations(rng: &mut ChaCha8Rng, power: u32) -> String {
    let [f, g] = [1, 2].map(|degree| polynomial(rng, 2, degree, 5));
    format!("(x^2 + {f})^{power}, y^3 + {g}")
}

#[test]
fn hermite_counts_what_the_solver_finds() {
    for seed in 0..30 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let equations = random_equations(rng, 1 + seed as u32 % 2);
        let system = system(2, "0", &equations);
        let (quotient, solutions) = (quotient(&system), system.solve().unwrap());
        let (algebra, real) = (quotient.algebra(), solutions.real().unwrap());
        assert_eq!(algebra.dimension(), 6 + 6 * (seed as usize % 2));
        assert_eq!(algebra.point_count().unwrap(), solutions.count());
        assert_eq!(algebra.real_point_count().unwrap(), real.len());
        // Where w is positive, z^2 = w has two real zeros.
        let above = |w: &str| {
            let text = format!("{equations}, z^2 = {w}, z != 0");
            super::system(3, "0", &text).solve().unwrap().real().unwrap().len() as isize / 2
        };
        let weight = quotient.element(&system.polynomial("x - y").unwrap()).unwrap();
        assert_eq!(algebra.signature(&weight).unwrap(), above("x - y") - above("y - x"));
    }
}

#[test]
fn eigenvalues_are_the_values_at_the_points() {
    let system = system(2, "0", "(x - 1)^2*(x - 3), y = x^2 + 1");
    let quotient = quotient(&system);
    let a = quotient.element(&system.polynomial("x*y").unwrap()).unwrap();
    let matrix = quotient.algebra().multiplication_matrix(&a).unwrap();
    for t in 0..4 {
        let entry = |i, j| number(if i == j { t } else { 0 }) - &matrix[(i, j)];
        let rows = (0..3).map(|i| (0..3).map(|j| entry(i, j)).collect()).collect();
        assert_eq!(determinant(rows), number((t - 2).pow(2) * (t - 30)));
    }
    assert_eq!(quotient.algebra().trace(&a).unwrap(), number(34));
    assert_eq!(quotient.algebra().trace_form(&a).unwrap()[(0, 0)], number(34));
}

#[test]
fn idempotents_pick_out_one_point_each() {
    for seed in 0..16 {
        let (rng, field) =
            (&mut ChaCha8Rng::seed_from_u64(seed), ["0", "10007"][seed as usize % 2]);
        let grid = "x^3 = 2*x, y^2 = 1".to_owned();
        let equations = if seed < 2 { grid } else { random_equations(rng, 1) };
        let quotient = quotient(&system(2, field, &equations));
        let (splitting, basis) = (quotient.algebra().splitting().unwrap(), quotient.basis());
        let written = |coordinates: Vec<String>| {
            let terms = coordinates.iter().zip(&basis).map(|(c, b)| format!("({c})*{b}"));
            format!("({})", Vec::from_iter(terms).join(" + "))
        };
        let u = written(splitting.separating_element().iter().map(ToString::to_string).collect());
        let mut count = 0;
        for idempotent in splitting.idempotents() {
            let e = written(idempotent.coordinates().iter().map(ToString::to_string).collect());
            let p = idempotent.minimal_polynomial();
            let degree = p.terms().next().unwrap().1[0] as usize;
            let extended = System::parse(format!("x, y, T\n{field}\n{equations}, {p}")).unwrap();
            let extension = self::quotient(&extended);
            let element =
                |text: String| extension.element(&extended.polynomial(&text).unwrap()).unwrap();
            assert_eq!(element(format!("{e}^2")), element(e.clone()));
            assert_eq!(element(format!("{u}*{e}")), element(format!("T*{e}")));
            assert_eq!(extension.algebra().trace(&element(e)).unwrap(), number(degree as i64));
            count += degree;
        }
        assert_eq!(count, 6);
    }
}

#[test]
fn a_table_in_any_basis_splits() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    for size in 0..6 {
        // Functions on some points, in a random triangular basis: basis[i][k] is a value at k.
        let value = |i, k| {
            if k < i {
                0
            } else if k == i {
                1
            } else {
                rng.random_range(0..2)
            }
        };
        let basis = Matrix::from_fn(size, size, value);
        let product = |i: usize, j: usize| {
            let mut rest = Vec::from_iter((0..size).map(|k| basis[i][k] * basis[j][k]));
            for k in 0..size {
                (k + 1..size).for_each(|later| rest[later] -= rest[k] * basis[k][later]);
            }
            Vec::from_iter(rest.into_iter().map(number))
        };
        let table = Vec::from_iter((0..size).map(|i| (0..size).map(|j| product(i, j)).collect()));
        let algebra = FiniteAlgebra::new(&table, 0u8).unwrap();
        let splitting = algebra.splitting().unwrap();
        let mut found = Vec::from_iter(splitting.idempotents().iter().map(|idempotent| {
            let value = |k: usize| {
                let terms = idempotent.coordinates().iter().zip(0..);
                terms
                    .flat_map(|(c, i)| c.terms().map(move |term| (term.0, i)))
                    .map(|(c, i)| c * number(basis[i][k]))
                    .sum()
            };
            (0..size).map(value).collect::<Vec<BigRational>>()
        }));
        found.sort();
        let unit = |i| Vec::from_iter((0..size).map(|k| number((i == k).into())));
        assert_eq!(found, Vec::from_iter((0..size).rev().map(unit)));
        assert_eq!(algebra.real_point_count().unwrap(), size);
    }
}

#[test]
fn refusals_are_errors() {
    let refusal = |table: [[[i64; 2]; 2]; 2], p: u8| {
        let table = table.map(|row| Vec::from(row.map(|a| Vec::from(a.map(number)))));
        FiniteAlgebra::new(&table, p).unwrap_err().to_string()
    };
    assert!(refusal([[[1, 0], [0, 1]], [[0, 0], [0, 1]]], 0).contains("not commutative"));
    assert!(refusal([[[0, 1], [0, 0]], [[0, 0], [1, 0]]], 0).contains("not associative"));
    assert!(refusal([[[1, 0], [0, 0]], [[0, 0], [0, 0]]], 0).contains("no unit"));
    assert!(refusal([[[1, 0], [0, 1]], [[0, 1], [1, 0]]], 4).contains("not a prime"));
    assert!(FiniteAlgebra::new(&[vec![]], 0u8).is_err());

    let kind = |text| system(2, "0", text).ideal().quotient().unwrap_err().kind();
    assert_eq!((kind("x*y"), kind("x^20, y^20")), (SolveErrorKind::Invalid, SolveErrorKind::Limit));
    let algebra = |field, text| quotient(&system(2, field, text)).algebra().clone();
    assert_eq!(algebra("0", "x, x - 1").real_point_count(), Ok(0));
    assert_eq!(algebra("0", "x^2, y").splitting().unwrap_err().kind(), SolveErrorKind::Invalid);
    assert_eq!(algebra("2", "x^2, y").point_count().unwrap_err().kind(), SolveErrorKind::Limit);
    let square = algebra("2", "x^2 = x, y^2 = y");
    assert_eq!(square.splitting().unwrap_err().kind(), SolveErrorKind::Limit);
    assert_eq!(square.point_count(), Ok(4));
    assert!(square.real_point_count().is_err() && square.trace(&[]).is_err());
}
