//! Solutions by name and shape, answers as systems, and errors.

use straightline::emit::{BatchError, ExportError};
use straightline::ideals::Order;
use straightline::prelude::*;
use straightline::solving::{ParseError, SolveErrorKind};
use straightline::transform::TransformError;
use straightline::{RealAlgebraic, SolveError, solve_fractions};

use super::{solved, system};

fn refusal<T: std::fmt::Debug>(outcome: Result<T, SolveError>) -> String {
    outcome.unwrap_err().to_string()
}

#[test]
fn a_solution_is_read_by_name_and_in_the_inputs_shape() -> Result<(), SolveError> {
    let circuit = slp!(<t, p: [Wire; 2]> [t - 3, p[0] * p[0] - 4, 2 * p[1] - 1]);
    let solutions = solve(&circuit)?;
    let point = &solutions.all_real()?[0];
    assert_eq!(point.floats_for(&circuit)?, (3.0, [-2.0, 0.5]));
    assert_eq!(point.to_array()?, [3.0, -2.0, 0.5]);
    let (t, [p, _]) = point.values_for(&circuit)?;
    assert!(t == 3 && p == -2 && p == point.value("p[0]")?);
    let exact = &solutions.rational().unwrap()[1];
    assert_eq!(exact.coordinate("p[1]")?.to_string(), "1/2");
    assert!(
        circuit
            .eval(&Rationals, &exact.coordinates_for(&circuit)?)?
            .iter()
            .all(|c| Rationals.is_zero(c))
    );

    let solutions = solved("x = 1, y = 2, z = 3");
    let point = &solutions.all_real()?[0];
    assert_eq!(point.floats_for(&slp!(<z, x> z - x))?, [3.0, 1.0]);
    assert_eq!(refusal(point.value("w")), "\"w\" is none of the variables, x, y, z");
    assert_eq!(refusal(point.to_array::<2>()), "the point has 3 coordinates (x, y, z), not 2");
    assert!(refusal(point.eval(&slp!(<x, y, w> x + y + w))).contains("(x, y, w) are not"));
    Ok(())
}

#[test]
fn all_real_never_leaves_out_a_solution() {
    let mixed = solved("x*(x - 1), x*y");
    assert_eq!(mixed.real().unwrap().len(), 1);
    assert!(refusal(mixed.all_real()).contains("dimension 1 in the variables x, y"));
    assert!(solved("x = 1, x = 2").all_real().unwrap().is_empty());
    assert!(refusal(solved("x\n7\nx - 1").all_real()).contains("modulo 7"));
    let unasked = system("x = 1").solve_with(&SolveOptions::new().real(false)).unwrap();
    assert!(unasked.finite().is_ok() && refusal(unasked.all_real()).contains("not asked for"));
}

#[test]
fn no_divisor_vanishes_at_a_solution_of_fractions() -> Result<(), SolveError> {
    let cancelling = solve_fractions(&slp!(<x> (x * x - 1) / (x - 1)))?;
    assert!(cancelling.count() == 1 && cancelling.all_real()?[0].value("x")? == -1);
    assert_eq!(solve_fractions(&slp!(<x> 1 / (1 / x)))?.dimension(), None);
    let nested = slp!(<x, y> [x * (x - 1) * (x - 2) / (1 - 1 / x), y / x - 1]);
    assert_eq!(solve_fractions(&nested)?.all_real()?[0].to_array()?, [2.0, 2.0]);
    assert_eq!(System::from_fractions(&nested).modulo(7)?.solve()?.count(), 1);
    Ok(())
}

#[test]
fn bases_and_components_become_systems_over_their_field() -> Result<(), SolveError> {
    let original = system("y, x\n7\nx^2 = 2, y = x + 1");
    let basis = original.ideal().groebner_basis(Order::Lex)?;
    for again in [basis.system(), System::from_polynomials(basis.value())?] {
        assert_eq!(again.variables(), ["y", "x"]);
        assert_eq!(again.solve()?.rational(), original.solve()?.rational());
    }
    let nothing = system("x, y\n7\n0").ideal().groebner_basis(Order::Lex)?;
    assert_eq!(nothing.system().solve()?.dimension(), Some(2));
    assert!(System::from_polynomials(nothing.value()).is_err());
    let other = system("y, x\n0\nx").ideal().groebner_basis(Order::Lex)?;
    let mixed = basis.value().iter().chain(other.value());
    assert!(
        refusal(System::from_polynomials(mixed)).ends_with("2 is in y, x with characteristic 0")
    );

    // 17 is no square modulo this prime.
    let whole = system("x, y\n65521\n(y - 1)*(x^2 - 17), x*y*(y - 1), x != 5");
    let components = whole.components()?;
    let [line, pair] = components.irreducible() else { panic!("{components}") };
    let (line, pair) = (line.system()?, pair.system()?);
    assert_eq!(
        (line.characteristic(), line.variables()),
        (whole.characteristic(), whole.variables())
    );
    assert_eq!(line.solve()?.degrees(), [0, 1]);
    assert!(line.ideal().certify().is_err(), "the inequation is kept");
    assert_eq!((pair.variables().len(), pair.solve()?.degrees()), (3, &[2][..]));
    for (class, degrees) in components.connected().iter().zip([&[0, 1][..], &[2]]) {
        assert_eq!(class.system()?.solve()?.degrees(), degrees);
    }
    Ok(())
}

#[test]
fn every_error_converts_and_crosses_threads() {
    fn kind(
        error: impl std::error::Error + Send + Sync + Into<SolveError> + 'static,
    ) -> SolveErrorKind {
        let text = error.to_string();
        let converted = error.into();
        assert_eq!(converted.to_string(), text);
        converted.kind()
    }
    fn is_shared<T: Send + Sync + std::panic::RefUnwindSafe + 'static>() {}
    is_shared::<(RealAlgebraic, straightline::Solutions, SolveError)>();
    let unreadable: ParseError = System::parse("x +").unwrap_err();
    let invalid = [
        kind(unreadable),
        kind(EvalError::NotInvertible),
        kind(TransformError::Singular),
        kind(ExportError::NoInputs),
        kind(BatchError::NotPrime(4)),
    ];
    assert_eq!(invalid, [SolveErrorKind::Invalid; 5]);
    let beyond = slp!(<x, y> (x + y).pow(9)).monomials(3).unwrap_err();
    assert_eq!([kind(beyond), kind(EvalError::TooLarge)], [SolveErrorKind::Limit; 2]);
}
