use std::ops::ControlFlow;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use straightline::ideals::{Certificate, Order};
use straightline::prelude::*;
use straightline::solving::{Method, Progress, SolveErrorKind};

use super::{ideal, polynomial, system};

const METHODS: [Method; 2] = [Method::Geometric, Method::Groebner];

/// Checks the identity by plain evaluation, apart from the product's own check.
fn assert_combines(system: &System, equations: &[String], proof: &Certificate, g: &str) {
    let prime = u64::try_from(system.characteristic()).unwrap();
    let field = IntegersMod::new(if prime == 0 { (1 << 61) - 1 } else { prime }).unwrap();
    let point = [123_456_789, 987_654_321, 555_555_557][..system.variables().len()].to_vec();
    let value = |text: &str| system.polynomial(text).unwrap().eval(&field, &point).unwrap();
    let values = Vec::from_iter(equations.iter().map(|f| value(f)));
    let cofactors = proof.cofactors().eval(&field, &point).unwrap();
    let sum = field.dot(cofactors.iter().zip(&values));
    assert!(field.is_zero(&field.sub(&sum, &value(g))), "{equations:?}: {g}");
    assert!(proof.promised_degree().is_none_or(|bound| proof.cofactors().degree_bound() <= bound));
}

#[test]
fn planted_members_get_cofactors_and_their_neighbours_none() {
    let mut outsiders = 0;
    for seed in 0..24 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (variables, count) = [(1, 1), (2, 1), (2, 2), (3, 2)][seed as usize % 4];
        let equations = Vec::from_iter((0..count).map(|_| polynomial(rng, variables, 2)));
        let system = system(variables, ["0", "65521", "1000000007"][seed as usize % 3], &equations);
        let terms = equations.iter().map(|f| format!("{f}*{}", polynomial(rng, variables, 2)));
        let g = Vec::from_iter(terms).join(" + ");
        let other = system.polynomial(&format!("{g} + x")).unwrap();
        let verdicts = METHODS.map(|method| {
            let ideal = ideal(&system, method);
            let answer = ideal.member(&system.polynomial(&g).unwrap()).unwrap();
            assert_combines(&system, &equations, &answer.into_value().unwrap(), &g);
            ideal.member(&other).unwrap().value().is_none()
        });
        assert_eq!(verdicts[0], verdicts[1], "seed {seed}");
        outsiders += usize::from(verdicts[0]);
    }
    assert!(outsiders >= 20);
}

#[test]
fn systems_without_solutions_are_certified_however_irregular() {
    for seed in 0..15 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b, c] = [1, 1, 2].map(|degree| polynomial(rng, 2, degree));
        let equations = match seed % 5 {
            0 => vec![format!("{a}^2"), format!("1 - {a}*{b}")],
            1 => vec![format!("{a}*{b}"), format!("{a}*{b}"), format!("{a}*{b} - 1")],
            2 => vec![
                format!("{a}*x"),
                format!("{a}*y"),
                format!("1 - {a}*{b}"),
                "x".into(),
                "y".into(),
            ],
            3 => vec!["0".into(), c.clone(), format!("{c}*{a} + 3")],
            _ => vec![a, "7".into(), c],
        };
        let system = system(2, ["0", "1000003"][seed as usize % 2], &equations);
        for method in METHODS {
            let proof = ideal(&system, method).certify().unwrap().into_value().unwrap();
            assert_combines(&system, &equations, &proof, "1");
        }
    }
}

#[test]
fn the_methods_tell_the_ideal_from_its_radical() {
    let cases = [
        ("x^2, y^2", "x*y", false, true),
        ("x^2, y^2", "x^2*y + 3*y^3", true, true),
        ("x^2, y^2", "x + 1", false, false),
        ("y - x^2, y", "x", false, true),
        ("x*y", "x", false, false),
        ("x*y", "0", true, true),
        ("x, y, x + y", "x - 2*y", true, true),
        ("x*y, x^2*y", "x*y^2", true, true),
        ("x - x", "0", true, true),
    ];
    for (equations, g, is_member, vanishes) in cases {
        let system = System::parse(equations).unwrap();
        let g = system.polynomial(g).unwrap();
        for ideal in METHODS.map(|method| ideal(&system, method)) {
            assert_eq!(ideal.member(&g).unwrap().value().is_some(), is_member, "{equations}");
            assert_eq!(*ideal.radical_member(&g).unwrap().value(), vanishes, "{equations}");
        }
    }
}

#[test]
fn an_embedded_point_is_beyond_the_geometric_method() {
    let system = System::parse("x^2, x*y, x*y^2").unwrap();
    let g = slp!(<x> x);
    let error = ideal(&system, Method::Geometric).member(&g).unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Limit);
    assert!(error.to_string().ends_with("try the method `groebner`"));
    assert!(system.ideal().member(&g).unwrap().value().is_none());
}

#[test]
fn zero_divisors_vanish_on_a_component() {
    let plane_and_line = System::parse("x*z, y*z").unwrap();
    for (g, expected) in [("z", true), ("x", true), ("x + z", false), ("x - 1", false)] {
        let g = plane_and_line.polynomial(g).unwrap();
        assert_eq!(*plane_and_line.ideal().is_zero_divisor(&g).unwrap().value(), expected);
    }
}

#[test]
fn a_degree_too_high_for_a_basis_is_left_to_the_geometric_method() {
    let system = System::parse("x, y\n1000000007\nx^2 + y, y^2 + y").unwrap();
    let g = system.polynomial("(x^3 - x)*x^40000").unwrap();
    let answer = system.ideal().radical_member(&g).unwrap();
    assert!(*answer.value() && !answer.is_proved());
}

#[test]
fn verification_tells_polynomials_from_functions_in_every_field() {
    for p in ["2", "3", "65521", "170141183460469231731687303715884105727"] {
        let system = System::parse(format!("x, y\n{p}\nx + y")).unwrap();
        let holds = |cofactor: &str, g: &str| {
            let [cofactor, g] = [cofactor, g].map(|text| system.polynomial(text).unwrap());
            system.ideal().verify(&cofactor, &g).unwrap()
        };
        assert!(holds(&format!("x - y + {p}*x"), "x^2 - y^2"));
        assert!(!holds("x - y", "x^2 - y^2 + 1"));
        if p.len() < 9 {
            assert!(holds(
                &format!("(x + y)^{}", p.parse::<u32>().unwrap() - 1),
                &format!("x^{p} + y^{p}")
            ));
            assert!(!holds("1", &format!("x^{p} + y")));
        }
    }
}

#[test]
fn short_cofactors_are_shown_reduced() {
    let system = System::parse("x, y\n7\nx*y - 1, x + 3").unwrap();
    let proof = system.ideal().member(&slp!(<y> 3 * y + 1)).unwrap().into_value().unwrap();
    assert!(proof.to_string().ends_with("x, y\n7\n6,\ny"), "{proof}");
}

#[test]
fn a_basis_lies_in_its_ideal() {
    let ideal = System::parse("x^2 + y*z = 1/2, y^2 = x*z, x*y = z").unwrap().ideal();
    let basis = ideal.groebner_basis(Order::Grevlex).unwrap().into_value();
    assert!(basis.len() >= 3);
    for member in basis {
        assert!(ideal.member(&member.circuit()).unwrap().value().is_some());
        assert_eq!(
            ideal.normal_form(&member.circuit(), Order::Lex).unwrap().value().to_string(),
            "0"
        );
    }
}

#[test]
fn the_observer_can_stop_the_trace_formula() {
    let options =
        SolveOptions::new().method(Method::Geometric).observer(|progress| match progress {
            Progress::Certifying => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        });
    let system = System::parse("x^3 + y*z = 1, y^3 + x*z = 2, z^2 + x*y = 3, x*y*z = 7").unwrap();
    let error = system.ideal().with_options(&options).certify().unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Cancelled);
}
