use slp_core::kind::{Polynomial, Rational};
use slp_core::rings::{Rationals, Series};
use slp_core::{Circuit, Ring, Wire};
use straightline::prelude::*;
use straightline::transform::TransformError;

use super::oracle::{Polynomials, degree, determinant, expanded, integer};
use super::random::{flat, for_seeds};

#[test]
fn strassen_recovers_polynomials_hidden_behind_divisions() {
    let mut recovered = 0;
    for_seeds(80, |random| {
        let (f, g) = (random.circuit::<Polynomial>(3, 2, 5), random.circuit::<Rational>(3, 2, 4));
        if g.is_identically_zero().is_err() {
            return;
        }
        let hidden = flat::<Rational>(3, |ring, x| {
            let (f, g) = (f.eval(ring, &x).unwrap(), g.eval(ring, &x).unwrap());
            // This divisor vanishes at the origin, and on much of every small box.
            let veil =
                ring.mul(&ring.mul(&x[0], &ring.sub(&x[1], &x[2])), &ring.sub(&x[2], &ring.one()));
            let hide =
                |(f, g)| ring.sub(&ring.div(&ring.mul(&ring.add(f, g), &veil), &veil).unwrap(), g);
            f.iter().zip(&g).map(hide).collect()
        });
        let degrees: Vec<_> = expanded(&f).iter().map(|f| degree(f) as usize).collect();
        let d = degrees[0].max(degrees[1]);
        let plain = hidden.avoid_division(d).unwrap();
        assert_eq!(expanded(&plain), expanded(&f));
        assert!(plain.nonscalar_size() <= hidden.nonscalar_size() * d * d.saturating_sub(1) / 2);
        if d > 0 {
            let error = TransformError::NotPolynomial {
                output: usize::from(degrees[0] < d),
                degree: d - 1,
            };
            assert_eq!(hidden.avoid_division(d - 1), Err(error));
        }
        recovered += 1;
    });
    assert!(recovered > 60);
}

#[test]
fn strassen_reports_what_it_cannot_do() {
    let reciprocal = flat::<Rational>(1, |ring, x| vec![ring.inverse(&x[0]).unwrap()]);
    for degree in [0, 5, usize::MAX] {
        let error = TransformError::NotPolynomial { output: 0, degree };
        assert_eq!(reciprocal.avoid_division(degree), Err(error));
    }
    let towering = flat::<Rational>(1, |ring, x| {
        let huge = ring.pow(&ring.add(&ring.mul(&x[0], &x[0]), &ring.small(2)), 1 << 40);
        vec![ring.div(&huge, &huge).unwrap()]
    });
    assert!(matches!(towering.avoid_division(0), Err(TransformError::Limit { .. })));
}

#[test]
fn the_newton_step_solves_the_linearised_system() {
    let mut regular = 0;
    for_seeds(200, |random| {
        let n = 1 + random.below(3);
        let (f, x) = (random.circuit::<Rational>(n, n, 6), random.point(n));
        let Ok(values) = f.eval(&Rationals, &x) else { return };
        let along = |direction: Vec<_>| {
            let line = x.iter().zip(direction).map(|(x, v)| vec![x.clone(), v]).collect();
            let duals = f.eval(&Series::new(Rationals, 2), &line).unwrap();
            duals.into_iter().map(|mut dual| dual.remove(1)).collect::<Vec<_>>()
        };
        let columns: Vec<_> =
            (0..n).map(|j| along((0..n).map(|k| integer((k == j).into())).collect())).collect();
        let operator = f.newton_operator();
        if determinant(&Rationals, &columns) == integer(0) {
            return assert!(operator.map_or_else(
                |error| error == TransformError::Singular,
                |op| op.eval(&Rationals, &x).is_err()
            ));
        }
        let operator = operator.unwrap();
        assert!(operator.nonscalar_size() <= (2 * n + 1) * f.nonscalar_size() + 2 * n.pow(4));
        let next = operator.eval(&Rationals, &x).unwrap();
        assert_eq!(along(x.iter().zip(next).map(|(x, y)| x - y).collect()), values);
        regular += 1;
    });
    assert!(regular > 50, "{regular}");
}

#[test]
fn one_equation_in_a_list_of_one_unknown_is_square() {
    let f = slp!(<a, x> x * x - a).specialize(&[("a", 4)]).unwrap();
    assert_eq!(f.newton_operator().unwrap().eval(&Floats, &vec![1.0]), Ok(vec![2.5]));
}

#[test]
fn the_implicit_function_solves_the_equations_to_its_degree() {
    let mut lifted = 0;
    for_seeds(120, |random| {
        let (g, point, d) =
            (random.circuit::<Polynomial>(4, 2, 3), random.point(4), random.below(6));
        let offsets = g.eval(&Rationals, &point).unwrap();
        let f = flat::<Polynomial>(4, |ring, x| {
            let g = g.eval(ring, &x).unwrap();
            let equation = |i: usize| {
                let linear = ring.sub(&x[2 + i], &ring.constant(point[2 + i].clone()));
                ring.add(&ring.sub(&g[i], &ring.constant(offsets[i].clone())), &linear)
            };
            vec![equation(0), equation(1)]
        });
        let system = f.reshape::<([Wire; 2], [Wire; 2]), [Wire; 2]>().unwrap();
        let [t0, y0] = [0, 2].map(|at| [point[at].clone(), point[at + 1].clone()]);
        let branch: Circuit<_, _> = match system.implicit_function(&t0, &y0, d) {
            Err(TransformError::Singular) => return,
            outcome => outcome.unwrap(),
        };
        assert!(branch.nonscalar_size() <= (5 * f.nonscalar_size() + 32) * d * d);
        assert_eq!(branch.eval(&Rationals, &t0).unwrap(), y0);
        assert!(expanded(&branch).iter().all(|y| degree(y) <= d as u64));
        let (series, direction) = (Series::new(Rationals, d + 1), random.point(2));
        let t = [0, 1].map(|i| vec![t0[i].clone(), direction[i].clone()]);
        let y = branch.eval(&series, &t).unwrap();
        assert!(system.eval(&series, &(t, y)).unwrap().iter().all(|rest| series.is_zero(rest)));
        lifted += 1;
    });
    assert!(lifted > 100);
}

#[test]
fn the_implicit_function_checks_its_starting_point() {
    let root = flat::<Polynomial>(2, |ring, x| vec![ring.sub(&ring.pow(&x[1], 2), &x[0])]);
    let root = root.reshape::<(Wire, Wire), Wire>().unwrap();
    assert_eq!(
        root.implicit_function(&4, &3, 2),
        Err(TransformError::NotASolution { equation: 0 })
    );
    assert_eq!(root.implicit_function(&0, &0, 0), Err(TransformError::Singular));
    assert!(matches!(
        root.implicit_function(&1, &1, usize::MAX),
        Err(TransformError::Limit { .. })
    ));
    let tangent = Polynomials::collect([(vec![0], integer(1)), (vec![1], integer(1) / integer(4))]);
    assert_eq!(expanded(&root.implicit_function(&4, &2, 1).unwrap()), [tangent]);
}
