//! The recursion on systems whose solutions are known, and the size of its circuits.

use slp_core::rings::Rationals;
use slp_core::{BigRational, Circuit, Layout, Ring, Wire};
use slp_macros::slp;
use slp_noether::GeometricResolution;
use slp_transform::TransformError;

/// Asserts that the resolution holds exactly these points, which must be distinct.
fn assert_points<const N: usize>(resolution: &GeometricResolution, points: &[[i64; N]]) {
    assert_eq!(resolution.degree(), points.len());
    let (q, w) = resolution.circuit().eval(&Rationals, &vec![]).unwrap();
    let slope = Vec::from_iter((1..q.len()).map(|k| &q[k] * Rationals.small(k as i64)));
    for point in points {
        let terms = resolution.primitive_form().iter().zip(point);
        let t = BigRational::from_integer(terms.map(|(c, x)| c * x).sum());
        let at = |p: &[BigRational]| p.iter().rev().fold(Rationals.zero(), |sum, c| sum * &t + c);
        assert_eq!(at(&q), Rationals.zero(), "{point:?}");
        assert_eq!(
            Vec::from_iter(w.iter().map(|w| at(w) / at(&slope))),
            point.map(|x| Rationals.small(x))
        );
    }
}

#[test]
fn a_coordinate_that_is_not_free_is_sheared() {
    let hyperbola = GeometricResolution::affine(2).step(&slp!(<x, y> x * y - 6)).unwrap();
    assert_eq!(hyperbola.circuit().input_names(), ["x_"]);
    assert_points(&hyperbola.step(&slp!(<x, y> x + y - 5)).unwrap(), &[[2, 3], [3, 2]]);
    // The other point is at infinity.
    assert_points(&hyperbola.step(&slp!(<x, y> x - 2)).unwrap(), &[[2, 3]]);
}

#[test]
fn points_whose_mean_is_a_solution_are_told_apart() {
    let grid = GeometricResolution::affine(2).steps(&slp!(<x, y> [y.pow(3) - y, x - 1])).unwrap();
    assert_points(&grid, &[[1, -1], [1, 0], [1, 1]]);
}

#[test]
fn cleaning_removes_multiplicities_and_leaves_the_torus() {
    let system = slp!(<x, y> [y - x.pow(2), (y - 2 * x + 1) * x]);
    assert_points(&GeometricResolution::affine(2).steps(&system).unwrap(), &[[0, 0], [1, 1]]);
    assert_points(&GeometricResolution::toric(2).steps(&system).unwrap(), &[[1, 1]]);

    let double = slp!(<x, y> [x * (x - y).pow(2), x + y - 4]);
    assert_points(&GeometricResolution::affine(2).steps(&double).unwrap(), &[[0, 4], [2, 2]]);
    assert_points(&GeometricResolution::toric(2).steps(&double).unwrap(), &[[2, 2]]);
    let line = GeometricResolution::affine(2).step(&slp!(<x, y> (x - y).pow(2))).unwrap();
    assert_eq!((line.degree(), line.compress().unwrap_err()), (1, TransformError::Singular));
}

#[test]
fn no_solution_is_degree_zero_and_a_useless_equation_is_an_error() {
    let plane = GeometricResolution::affine(2);
    assert_eq!(plane.steps(&slp!(<x, y> [x * y - 1, x, y])).unwrap().degree(), 0);
    assert_eq!(GeometricResolution::toric(2).steps(&slp!(<x, y> [x * y])).unwrap().degree(), 0);
    for system in [slp!(<x, y> [x * y, x, y]), slp!(<x, y> [x, y, x + y])] {
        assert_eq!(plane.steps(&system).unwrap_err(), TransformError::NotRegular);
    }
    assert!(matches!(plane.step(&slp!(<x> x)), Err(TransformError::Count { .. })));
    assert!(matches!(plane.step(&slp!(<x, y> x.pow(999) - y)), Err(TransformError::Limit { .. })));
}

/// A cubic, and then linear equations: the degree stays 3, and so should the size, nearly.
#[test]
fn compression_keeps_the_size_polynomial_where_it_otherwise_explodes() {
    const N: usize = 6;
    let equation = |k: usize| {
        Circuit::<Vec<Wire>, Wire>::trace(Layout::wires(N), |ring, x| {
            let weights = Vec::from_iter(
                (0..N).map(|j| ring.small(((j + 2 * k).pow(3) % 7) as i64 - (j == k) as i64)),
            );
            let squares = Vec::from_iter(x.iter().map(|x| ring.mul(x, x)));
            let left = ring.dot(if k == 0 { &squares } else { &weights }.iter().zip(&x));
            Ok(ring.sub(&left, &ring.one()))
        })
        .unwrap()
    };
    let mut long = GeometricResolution::affine(N).step(&equation(0)).unwrap();
    let mut short = long.compress().unwrap();
    for k in 1..4 {
        let before = long.circuit().size();
        long = long.step(&equation(k)).unwrap();
        short = short.step(&equation(k)).unwrap().compress().unwrap();
        let free = Vec::from_iter((k + 1..N).map(|j| Rationals.small(j as i64)));
        assert_eq!(long.circuit().eval(&Rationals, &free), short.circuit().eval(&Rationals, &free));
        assert!(long.circuit().size() > 3 * before, "step {k}");
        assert!(short.circuit().size() < 4 * (k + 1) * N.pow(4), "step {k}");
    }
    assert!(long.circuit().size() > 40 * short.circuit().size());
}
