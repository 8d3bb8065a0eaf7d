//! Expressions that are built at run time, against exact arithmetic.

use num_traits::Zero;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::kind::{Network, Rational};
use straightline::prelude::*;
use straightline::transform::TransformError;

use super::{q, random_point};

#[test]
fn random_expressions_have_the_values_of_their_operations() {
    let mut checked = 0;
    for seed in 0..300 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (inputs, point) = (Expr::vector("x", 3), random_point::<3>(seed));
        let mut parts = Vec::from_iter(inputs.iter().cloned().zip(point.clone()));
        for _ in 0..12 {
            let [(a, x), (b, y)] =
                [(); 2].map(|()| parts[rng.random_range(0..parts.len())].clone());
            parts.push(match rng.random_range(0..9) {
                0 => (a + b, x + y),
                1 => (&a - &b, x - y),
                2 => (&a * b, x * y),
                3 if !y.is_zero() => (a / &b, x / y),
                4 => ((2 * -&a).pow(2), q(4, 1) * &x * &x),
                5 => (0.1 - a / 4_u8, q(1, 10) - x / q(4, 1)),
                6 => ([a, b].iter().sum::<Expr>() * &y, (x + &y) * y),
                7 => ([a, b].into_iter().product(), x * y),
                _ => {
                    let mut total = a;
                    total -= &b;
                    total *= 3;
                    (total, (x - y) * q(3, 1))
                }
            });
        }
        let (outputs, values): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
        let circuit = Expr::circuit_of_kind::<Rational>(&inputs, &outputs).unwrap();
        assert_eq!(circuit.eval(&Rationals, &point.to_vec()), Ok(values), "seed {seed}");
        checked += usize::from(circuit.nonscalar_size() > 2);
    }
    assert!(checked > 200);
}

#[test]
fn a_million_shared_steps_are_built_printed_and_dropped() {
    let x = Expr::variable("x");
    let mut value = x.clone();
    for _ in 0..500_000 {
        value = &value * &value + 1;
    }
    let circuit = Expr::circuit([&x], [&value]).unwrap();
    assert_eq!(circuit.size(), 1_000_000);
    let expected = (0..500_000).fold(3, |value, _| (value * value + 1) % 1_000_003);
    assert_eq!(circuit.eval(&IntegersMod::new(1_000_003).unwrap(), &vec![3]), Ok(vec![expected]));
    assert!(circuit.to_string().ends_with(" + 1)^2 + 1"));
}

#[test]
fn a_circuit_is_called_on_expressions() {
    let [x, y] = Expr::variables(["x", "y"]);
    let safe = slp!(<a, b> (if b.is_zero() { 0 } else { a / b }, a));
    let (ratio, _) = Expr::call(&safe, &[&x + 1, y.clone()]).unwrap();
    assert_eq!(ratio.to_string(), "ifzero(y, 0, (x + 1)/y)");
    let circuit = Expr::circuit_of_kind::<Network>([y, x], [ratio]).unwrap();
    assert_eq!(circuit.eval(&Floats, &vec![2.0, 5.0]), Ok(vec![3.0]));
}

#[test]
fn mistakes_are_errors() {
    let [x, y] = Expr::variables(["x", "y"]);
    let error = |inputs: &[Expr], output: Expr| Expr::circuit(inputs, [output]).unwrap_err();
    let only = std::slice::from_ref(&x);
    assert_eq!(error(only, &x + &y), TransformError::NotAnInput("y".into()));
    assert_eq!(error(&[&x + 1], y), TransformError::NotAVariable { input: 0 });
    assert_eq!(
        error(&[x.clone(), Expr::variable("x")], 1.into()),
        TransformError::InputName("x".into())
    );
    assert_eq!(error(only, 1 / &x), TransformError::WrongKind("polynomial"));
    assert_eq!(error(only, &x / (&x - &x)), TransformError::DivisionByZero);
    assert_eq!(error(only, &x * f64::NAN), TransformError::NotFinite);
    assert!(matches!(error(only, Expr::from(3).pow(1 << 40)), TransformError::Limit { .. }));
}

#[test]
fn equations_are_solved_in_their_variables_where_they_are_defined() {
    let [x, _, z] = Expr::variables(["x", "y", "z"]);
    let system = System::from_equations([&z - 0.1 * &x, (&x * &x - 1) / (&x - 1)]).unwrap();
    assert_eq!(system.variables(), ["x", "z"]);
    let solutions = system.solve().unwrap();
    assert_eq!(solutions.count(), 1);
    assert_eq!(solutions.all_real().unwrap()[0].values(), [q(-1, 1), q(-1, 10)]);
}

#[test]
fn a_parameter_can_be_a_float() {
    let family = System::parse("r, x\n0\nx^2 + 0.64 = r^2").unwrap().variety().free(["r"]);
    let family = family.solve_parametric().unwrap();
    assert_eq!(family.solve_at(&[0.8]).unwrap().count(), 1);
    assert!(family.solve_at(&[f64::NAN]).is_err());
}
