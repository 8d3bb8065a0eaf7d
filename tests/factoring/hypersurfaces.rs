use std::ops::ControlFlow;

use num_traits::Zero;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::Polynomial;
use straightline::factoring::{Factor, Factoring, Factorization};
use straightline::prelude::*;
use straightline::solving::SolveErrorKind;

use super::{NAMES, determinant, number, polynomial, system};

/// 2 and 3 are no squares and 2 is no cube modulo the first prime.
const FIELDS: [&str; 4] = ["0", "32803", "18446744073709551557", "618970019642690137449562111"];

/// The coefficients in the parameter, at a point.
fn specialized(g: &Polynomial, point: &[BigRational], length: usize) -> Vec<BigRational> {
    let mut row = vec![number(0); length];
    for (c, monomial) in g.terms() {
        let value = point.iter().zip(monomial).fold(c.clone(), |c, (x, &e)| c * x.pow(e as i32));
        row[monomial.get(point.len()).map_or(0, |&e| e as usize)] += value;
    }
    row
}

/// The product of the conjugates at a point, as the determinant of a multiplication.
fn norm(factor: &Factor, point: &[BigRational]) -> BigRational {
    let count = factor.conjugates();
    let minimal = specialized(factor.minimal_polynomial(), &[], count + 1);
    let times_t = |row: &Vec<BigRational>| {
        let (top, shifted) = (&row[count - 1] / &minimal[count], [&[number(0)], &row[..]].concat());
        Some((0..count).map(|k| &shifted[k] - &top * &minimal[k]).collect())
    };
    let first = specialized(factor.polynomial(), point, count);
    determinant(std::iter::successors(Some(first), times_t).take(count).collect())
}

fn assert_product(system: &System, text: &str, answer: &Factorization) {
    let (f, rng) = (system.polynomial(text).unwrap(), &mut ChaCha8Rng::seed_from_u64(0));
    let point =
        Vec::from_iter(system.variables().iter().map(|_| number(rng.random_range(2..9999))));
    let powers = answer.factors().iter().map(|g| norm(g, &point).pow(g.multiplicity() as i32));
    let error =
        powers.product::<BigRational>() * answer.unit() - f.eval(&Rationals, &point).unwrap();
    let p = BigInt::from(system.characteristic().clone());
    assert!(error.is_zero() || !p.is_zero() && (error.numer() % p).is_zero(), "{text}\n{answer}");
}

/// The degree and the multiplicity of every conjugate.
fn shape(answer: &Factorization) -> Vec<(usize, usize)> {
    let copies = |g: &Factor| vec![(g.degree(), g.multiplicity()); g.conjugates()];
    let mut shape = Vec::from_iter(answer.factors().iter().flat_map(copies));
    shape.sort();
    shape
}

/// The product of the conjugates of `a + b r + c r²`, for `r` a root of 2 of this order. Each is
/// absolutely irreducible of this degree: it is linear in one variable, with the coefficient 1.
fn planted_norm(rng: &mut ChaCha8Rng, variables: usize, degree: usize, order: usize) -> String {
    let [a, b, c] = [degree - 1; 3].map(|degree| polynomial(rng, variables - 1, degree, 3));
    let tag = rng.random_range(1..999);
    let (a, b) =
        (format!("({} + {a} + {tag})", NAMES[variables - 1]), format!("({b} + 99*x^{degree})"));
    match order {
        1 => format!("({a} + {b})"),
        2 => format!("({a}^2 - 2*{b}^2)"),
        _ => format!("({a}^3 + 2*{b}^3 + 4*{c}^3 - 6*{a}*{b}*{c})"),
    }
}

#[test]
fn planted_factors_come_back_and_multiply_to_the_input() {
    for seed in 0..120 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (field, variables) =
            (FIELDS[[0, 1, 0, 2, 0, 1, 3][seed as usize % 7]], rng.random_range(2..=4));
        let (mut powers, mut expected, mut degrees) =
            (vec!["(-5/7)".to_owned()], Vec::new(), Vec::new());
        for _ in 0..rng.random_range(1..=5 - variables.min(3)) {
            let (degree, order) = (rng.random_range(1..=6 - variables), rng.random_range(1..=3));
            let multiplicity = if degree * order < 5 { rng.random_range(1..=2) } else { 1 };
            powers.push(format!("{}^{multiplicity}", planted_norm(rng, variables, degree, order)));
            expected.extend(vec![(degree, multiplicity); order]);
            degrees.push((degree * order, multiplicity));
        }
        let (text, options) = (powers.join("*"), SolveOptions::new().seed(seed));
        let system = system(variables, field, &text);
        let absolute = system.factor_with(Factoring::Absolute, &options).unwrap();
        let irreducible = system.factor(Factoring::Irreducible).unwrap();
        expected.sort();
        degrees.sort();
        assert_eq!(shape(&absolute), expected, "seed {seed}");
        if FIELDS[..2].contains(&field) {
            assert_eq!(shape(&irreducible), degrees, "seed {seed}");
        }
        assert_eq!(irreducible.factors().len(), absolute.factors().len());
        assert_product(&system, &text, &absolute);
        assert_product(&system, &text, &irreducible);
    }
}

#[test]
fn sparse_factors_in_many_variables_come_back() {
    for (seed, field) in (0..6).zip(FIELDS[..3].iter().cycle()) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b] = [(4, 1), (3, 2)].map(|(degree, order)| planted_norm(rng, 8, degree, order));
        let text = format!("{a}^2*{b}");
        let system = system(8, field, &text);
        let answer = system.factor(Factoring::Absolute).unwrap();
        assert_eq!(shape(&answer), [(3, 1), (3, 1), (4, 2)], "seed {seed}");
        assert_product(&system, &text, &answer);
    }
}

#[test]
fn special_shapes_factor() {
    let cases: [(usize, &str, &[_]); 10] = [
        (1, "7", &[]),
        (3, "y^3*(y^2 - 2)^2", &[(1, 2), (1, 2), (1, 3)]),
        (2, "x^5 - y^5", &[(1, 1); 5]),
        (3, "x^3 + y^3 + z^3 - 3*x*y*z", &[(1, 1); 3]),
        (3, "x^2*z*(x^3 + y^3 + z^3)", &[(1, 1), (1, 2), (3, 1)]),
        (2, "(x + y)^4 - 10*(x + y)^2 + 1", &[(1, 1); 4]),
        (2, "(x*y)^3 - 2", &[(2, 1); 3]),
        (2, "(y^2 - x^3)^3", &[(3, 3)]),
        (2, "y^2 - x^31", &[(31, 1)]),
        // No single coefficient of x ± y √2 ± √3 generates its field.
        (2, "(x^2 + 2*y^2 - 3)^2 - 8*x^2*y^2", &[(1, 1); 4]),
    ];
    for (variables, text, expected) in cases {
        for field in FIELDS {
            let system = system(variables, field, text);
            let answer = system.factor(Factoring::Absolute).unwrap();
            assert_eq!(shape(&answer), expected, "{text} modulo {field}");
            assert_product(&system, text, &answer);
        }
    }
}

#[test]
fn the_answer_does_not_depend_on_the_seed_even_in_a_small_field() {
    for (field, kind) in
        [("0", Factoring::Absolute), ("251", Factoring::Absolute), ("251", Factoring::Connected)]
    {
        let system = system(3, field, "(x^2*y^2 - 2)*(x*y - 1)^2*(z*(x*y - 1) - 1)");
        let answer =
            |seed| system.factor_with(kind, &SolveOptions::new().seed(seed)).unwrap().to_string();
        let first = answer(0);
        (1..6).for_each(|seed| assert_eq!(answer(seed), first));
    }
}

#[test]
fn connected_components_get_one_factor_each() {
    // In coordinates a and b: the polynomial, and the degree of each connected component.
    let cases: [(&str, &[usize]); 8] = [
        ("a*(a*b - 1)*(a*b - 2)", &[1, 2, 2]),
        ("a*b*(a*b - 1)", &[2, 2]),
        ("(a^2 - 2)*(a - 1)", &[1, 1, 1]),
        ("(a^2 - 2)*b", &[3]),
        ("((a^2 + b^2)^2 - 2)*(a^2 + b^2 - 1)", &[2, 2, 2]),
        ("(a^4 - 2*b^4)*(a - 1)", &[5]),
        ("(b - a^3)*(b - a^3 - 1)*(b*(b - a^3) - 1)", &[3, 7]),
        ("(a^2 - 2)*((a^2 - 2)*b - 1)", &[1, 1, 3]),
    ];
    let charts =
        [(2, "x", "y"), (2, "(2*x - y + 1)", "(x + 3*y)"), (3, "(x + z)", "(y - 2*z + 5)")];
    for (text, degrees) in cases {
        for (field, (variables, a, b)) in FIELDS[..3].iter().flat_map(|f| charts.map(|c| (f, c))) {
            let text = text.replace('a', a).replace('b', b);
            let answer =
                system(variables, field, &format!("({text})^2")).factor(Factoring::Connected);
            let answer = answer.unwrap();
            assert!(shape(&answer).iter().map(|pair| &pair.0).eq(degrees), "{text}\n{answer}");
            let vanishes = |g: &Factor| format!("{}, {}", g.polynomial(), g.minimal_polynomial());
            for factor in answer.factors() {
                let names = NAMES[..variables].join(", ");
                let part =
                    System::parse(format!("{names}, T\n{field}\n{}", vanishes(factor))).unwrap();
                let member = part.ideal().member(&part.polynomial(&text).unwrap()).unwrap();
                assert!(member.value().is_some(), "{text}\n{answer}");
            }
        }
    }
}

#[test]
fn conjugate_connected_components_may_be_reducible() {
    // The surfaces x y = ±√2 are apart, but both meet the plane z = 0.
    let crossed = system(3, "0", "(x^2*y^2 - 2)*z").factor(Factoring::Connected).unwrap();
    assert_eq!(shape(&crossed), [(5, 1)]);
    // Each parabola y = x² ± √2 meets one curve (y - x² ± √2) x = 1, and nothing else.
    let text = "((y - x^2)^2 - 2)*(((y - x^2)*x - 1)^2 - 2*x^2)";
    let system = system(2, "0", text);
    let answer = system.factor(Factoring::Connected).unwrap();
    assert_eq!((shape(&answer), answer.factors().len()), (vec![(5, 1); 2], 1));
    assert_product(&system, text, &answer);
}

#[test]
fn refusals_are_errors() {
    let kind = |field, text| system(2, field, text).factor(Factoring::Absolute).unwrap_err().kind();
    for text in ["x - x", "x, y", "x*y, x != 0", "1/x + y"] {
        assert_eq!(kind("0", text), SolveErrorKind::Invalid, "{text}");
    }
    for (field, text) in [("7", "x^2 + y^3"), ("0", "x^1001 + y"), ("0", "x^99999 + 1")] {
        assert_eq!(kind(field, text), SolveErrorKind::Limit, "{text}");
    }
    let options = SolveOptions::new().observer(|progress| match progress {
        straightline::solving::Progress::Factoring => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    let stopped = system(2, "0", "x^2 + y^3").factor_with(Factoring::Absolute, &options);
    assert_eq!(stopped.unwrap_err().kind(), SolveErrorKind::Cancelled);
}

#[test]
fn a_degree_that_exceeds_its_limit_is_refused_before_the_expansion() {
    // No expansion would fit in this memory.
    let options = SolveOptions::new().memory_limit(1_000_000);
    for (field, text, limit) in [
        ("0", "(x + y + z + 1)^2000 + x", "the limit in several variables is 1000"),
        ("0", "(x + 3)^40000", "the limit is 32767"),
        ("65521", "(x + y + z + 1)^900 + x", "it must exceed 1620000"),
    ] {
        let error =
            system(3, field, text).factor_with(Factoring::Irreducible, &options).unwrap_err();
        assert!(error.to_string().ends_with(limit), "{text}: {error}");
    }
    // Cancelled terms, factors that are variables, and forms in two variables do not count.
    for (text, count) in [
        ("(x^2000 + y)*(x^2000 - y) - x^4000", 1),
        ("x^2000*z^3000*(x^2 + y + 1)", 3),
        ("z*(x^1024 + 2*y^1024)", 2),
    ] {
        assert_eq!(system(3, "0", text).factor(Factoring::Irreducible).unwrap().count(), count);
    }
}

#[test]
fn factoring_keeps_to_the_memory_limit() {
    let options = SolveOptions::new().memory_limit(20_000_000);
    for text in ["(x^150 + y^150 + x*y + 3)^2 + (x^149 + y + 1)^2", "x^8000 + x^17 + 5"] {
        let outcome = system(2, "1073741827", text).factor_with(Factoring::Absolute, &options);
        assert!(outcome.unwrap_err().to_string().contains("of memory"), "{text}");
    }
    assert!(system(2, "0", "x^4 + y^4 + 1").factor_with(Factoring::Absolute, &options).is_ok());
}

#[test]
fn bezout_cofactors_keep_to_their_degree() {
    let degree = |g: &Polynomial| g.terms().next().map_or(0, |term| term.1.iter().sum::<u32>());
    for seed in 0..24 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b] =
            [2, 1].map(|degree| format!("(99*x^{degree} + {})", polynomial(rng, 3, degree, 3)));
        let (f, g) = (format!("{a}^2"), format!("1 - {a}*{b}"));
        let system = system(3, FIELDS[seed as usize % 4], &format!("{f}, {g}"));
        let [u, v] = system.ideal().bezout_identity().unwrap().into_value().unwrap();
        assert!(degree(&u) + 4 <= 12 && degree(&v) + 3 <= 12);
        let error = system.polynomial(&format!("({u})*({f}) + ({v})*({g}) - 1")).unwrap();
        let nothing = super::system(3, FIELDS[seed as usize % 4], "0").ideal();
        assert!(nothing.member(&error).unwrap().value().is_some());
    }
    let identity = |text| {
        let found =
            system(2, "0", text).ideal().bezout_identity().map(|answer| answer.into_value());
        found.map(|found| found.map(|[u, v]| format!("{u}, {v}"))).map_err(|error| error.kind())
    };
    assert_eq!(identity("x^2, 1 - x*y^2"), Ok(Some("y^4, x*y^2 + 1".into())));
    assert_eq!(identity("2, x"), Ok(Some("1/2, 0".into())));
    assert_eq!(identity("0, 3"), Ok(Some("0, 1/3".into())));
    assert_eq!(identity("x, y"), Ok(None));
    assert_eq!(identity("x"), Err(SolveErrorKind::Invalid));
}
