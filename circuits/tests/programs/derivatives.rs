//! Derivatives, against formulas derived by hand and against power series.

use straightline_circuits::kind::Rational;
use straightline_circuits::prelude::*;

use crate::{integer, random_point};

#[test]
fn the_force_is_compiled_at_build_time() -> Result<(), EvalError> {
    slp! {
        fn energy(x: [Wire; 2]) -> Wire { (x[0] * x[1] - 1).pow(2) }
        fn force(x: [Wire; 2]) -> [Wire; 2] { -gradient(energy(x), x) }
        fn volume(x: [Wire; 2]) -> Wire { jacobian(force(x), x).determinant() }
    }
    const _: () = assert!(force::COST.nonscalar_size <= 6);
    assert_eq!(force(&Floats, &[1.0, 2.0])?, [-4.0, -2.0]);

    let by_hand = slp!(<x, y> 4 * (x * y).pow(2) - (4 * x * y - 2).pow(2));
    assert_eq!(volume::circuit().is_identical_to(&by_hand), Ok(true));
    Ok(())
}

slp! {
    fn mixture(x: &[Wire]) -> Wire {
        x.product() / (1 + x.dot(x)) + x.enumerate().sum(|(i, xi)| xi.pow(i + 2))
    }

    fn slopes(x: &[Wire]) -> Vec<Wire> { gradient(mixture(x), x) }

    fn hessian<const N: usize>(x: [Wire; N]) -> [[Wire; N]; N] {
        jacobian(gradient(mixture(x), x), x)
    }

    fn hessian_of_three(x: [Wire; 3]) -> [[Wire; 3]; 3] { slopes(x).jacobian(x) }

    fn partial(x: Wire, y: Wire) -> Wire { gradient(x.pow(2) * y, x) }

    fn nth_derivative(x: Wire, n: usize) -> Wire {
        (0..n).fold(x.pow(5), |f, _| gradient(f, x))
    }
}

#[test]
fn first_and_second_derivatives_are_those_of_the_series() -> Result<(), EvalError> {
    for seed in 0..20 {
        let x = random_point::<3>(seed);
        let v = random_point::<3>(seed + 100);
        let line = [0, 1, 2].map(|i| vec![x[i].clone(), v[i].clone()]);
        let series = mixture(&Series::new(Rationals, 3), &line)?;
        let along = |row: &[BigRational]| Rationals.dot(row.iter().zip(&v));
        assert_eq!(along(&slopes(&Rationals, &x)?), series[1]);
        let second = hessian(&Rationals, &x)?;
        assert_eq!(along(&second.each_ref().map(|row| along(row))), &series[2] * integer(2));
        assert_eq!(hessian_of_three(&Rationals, &x)?, second);
        assert_eq!(hessian::circuit::<3>()?.eval(&Rationals, &x)?, second);
    }
    assert_eq!(slopes(&Floats, &[]), Ok(vec![]));
    Ok(())
}

#[test]
fn parameters_stay_independent_whatever_the_caller_passes() -> Result<(), EvalError> {
    let fixed = slp!(<t> [partial(t, t), partial(3, t), partial(t * t, t * t), partial(t, 0)]);
    assert_eq!(fixed.eval(&Floats, &2.0)?, [8.0, 12.0, 32.0, 0.0]);
    let outer = slp!(<t> gradient(t * partial(t, t), t));
    assert_eq!(outer.eval(&Floats, &2.0)?, 24.0);

    let n = 1;
    let traced = slp!(<t> [nth_derivative(2, #n), gradient(nth_derivative(t * t, #n), t)])?;
    assert_eq!(traced.eval(&Floats, &1.0)?, [80.0, 40.0]);
    let repeated = slp!(<t> slopes([t; #n + 1]))?;
    assert_eq!(repeated.eval(&Rationals, &integer(2))?, slopes(&Rationals, &[2, 2].map(integer))?);
    assert_eq!(nth_derivative(&Floats, &2.0, 3)?, 240.0);
    Ok(())
}

#[test]
fn the_result_has_the_shape_of_the_variables() -> Result<(), EvalError> {
    let parts = slp!(<t, p: [Wire; 3]>
        let [a, b, _] = p;
        let f = t * a * b.pow(2);
        (gradient(f, (t, [b, b, a])), gradient(f, p[1..]), jacobian([f, 7], t), p.map(|x| gradient(f, x)))
    );
    let expected = ((75.0, [60.0, 60.0, 50.0]), vec![60.0, 0.0], [75.0, 0.0], [50.0, 60.0, 0.0]);
    assert_eq!(parts.eval(&Floats, &(2.0, [3.0, 5.0, 7.0]))?, expected);

    slp! {
        fn cofactors(m: Matrix) -> Matrix { gradient(determinant(m), m) }
        fn wide(f_count: usize, x: &[Wire], y: Wire) -> Matrix { jacobian([x.sum() * y; f_count], x) }
    }
    let m = Matrix::from([[1.0, 2.0], [3.0, 4.0]]);
    assert_eq!(cofactors(&Floats, &m)?, Matrix::from([[4.0, -3.0], [-2.0, 1.0]]));
    assert_eq!(wide(&Floats, 1, &[1.0, 2.0], &3.0)?, Matrix::from([[3.0, 3.0]]));
    assert_eq!(wide(&Floats, 0, &[1.0, 2.0], &3.0)?.cols(), 2);
    Ok(())
}

#[test]
fn a_network_has_the_derivatives_of_the_branch_taken() -> Result<(), EvalError> {
    let mixed = slp!(<x, y, z, w>
        let f = if w.is_zero() { x * z } else { x * y * z / w };
        gradient(gradient(f, x), z)
    );
    assert_eq!(mixed.eval(&Floats, &[1.0, 6.0, 0.0, 2.0])?, 3.0);
    assert_eq!(mixed.eval(&Floats, &[1.0, 6.0, 5.0, 0.0])?, 1.0);
    Ok(())
}

#[test]
fn a_gradient_of_a_dividing_network_can_be_differentiated_again()
-> Result<(), Box<dyn std::error::Error>> {
    let network = slp!(<x, y, z>
        let inner = if (y / x - 1).is_zero() { z * y } else { z * y / (y - x) };
        let shared = z / y;
        (if x.is_zero() { z * z } else { inner * z }) + (if y.is_zero() { x } else { shared * x })
            + if (x * y).is_zero() { 1 } else { shared * inner }
    );
    let hessian = network.gradient()?.jacobian()?;
    for seed in 0..200 {
        let point = random_point::<3>(seed);
        let [x, y, _] = &point;
        let is = |test: &BigRational| u8::from(Rationals.is_zero(test));
        let (on_x, on_y, on_diagonal) = (is(x), is(y), is(&(x - y)));
        let branch = slp!(<x, y, z>
            let inner = if #on_diagonal == 1 { z * y } else { z * y / (y - x) };
            (if #on_x == 1 { z * z } else { inner * z }) + (if #on_y == 1 { x } else { z / y * x })
                + if #on_x + #on_y > 0 { 1 } else { z / y * inner }
        )?;
        let expected = branch.gradient()?.jacobian()?.eval(&Rationals, &point)?;
        assert_eq!(hessian.eval(&Rationals, &point)?, expected, "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_jacobian_by_columns_is_the_one_by_rows() -> Result<(), Box<dyn std::error::Error>> {
    slp! {
        fn map(x: &[Wire]) -> [Wire; 3] { [x.product(), x[0] - x.dot(x), -x[1].pow(3)] }
    }
    let by_rows = slp!(<x: [Wire; 2]> map(x)).jacobian()?;
    assert!(slp!(<x: [Wire; 2]> jacobian(map(x), x)).is_identical_to(&by_rows)?);
    let grouped = slp!(<x: [Wire; 2]> jacobian(map(x), (x[1], x)).map(|row| row.1));
    assert!(grouped.is_identical_to(&by_rows)?);
    assert_eq!(slp!(<x> jacobian([1, 2], x)).eval(&Floats, &1.0)?, [0.0, 0.0]);
    Ok(())
}

#[test]
fn a_newton_step_is_that_of_the_operator() -> Result<(), Box<dyn std::error::Error>> {
    slp! {
        fn system(x: &[Wire]) -> [Wire; 2] { [x.dot(x) - 4, x.product() - 1] }
        fn step(x: &[Wire]) -> Vec<Wire> { newton_step(system(x), x) }
    }
    let root: Circuit<[Wire; 2], Wire, Rational> = slp!(<x, a> newton_step(x * x - a, x));
    assert_eq!(root.eval(&Floats, &[1.0, 2.0])?, 1.5);

    let fixed = slp!(<x: [Wire; 2]> newton_step(system(x), x));
    assert!(fixed.is_identical_to(&slp!(<x: [Wire; 2]> system(x)).newton_operator()?)?);
    assert_eq!(step(&Floats, &[2.0, 0.0])?, [2.0, 0.5]);
    assert_eq!(step(&Floats, &[1.0, 1.0]), Err(EvalError::NotInvertible));
    assert!(matches!(step(&Floats, &[1.0]), Err(EvalError::LengthMismatch { .. })));
    Ok(())
}
