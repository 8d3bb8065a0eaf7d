//! Varieties whose components are known.

use std::ops::ControlFlow;

use straightline::components::Components;
use straightline::solving::{EngineLog, Method, Progress, SolveErrorKind};
use straightline::{BigRational, SolveOptions, System};

use super::{components, shape};

/// Each entry's equations, as `f, g; h`.
fn equations(answer: &Components) -> String {
    let entries = answer.irreducible().iter();
    let lists =
        entries.map(|c| Vec::from_iter(c.equations().iter().map(ToString::to_string)).join(", "));
    Vec::from_iter(lists).join("; ")
}

fn point(coordinates: &str) -> Vec<BigRational> {
    coordinates.split(' ').map(|x| x.parse().unwrap()).collect()
}

const MIXED: &str = "(y-x^2)*(x^2+y^2+z^2-1)*(2*x-1), (z-x^3)*(x^2+y^2+z^2-1)*(2*y-1),
    (y-x^2)*(z-x^3)*(x^2+y^2+z^2-1)*(2*z-1)";

#[test]
fn simple_components_get_simple_equations() {
    for (system, expected) in [
        ("x*z, y*z", "z; x, y"),
        ("x^2, x*y", "x"),
        ("(x + y)^3, (z - 1)^2 + (x + y)*z", "x + y, z - 1"),
        ("(x^2 + y^2 - 1)^12 * (2*x - y)^5", "2*x - y; x^2 + y^2 - 1"),
        ("w^4, x^4, w*y^3 - x*z^3, t*z - 1", "w, x, t*z - 1"),
        ("x^2 - y^2*z", "y^2*z - x^2"),
        ("x*(x^40*y - z^9)", "x; x^40*y - z^9"),
        ("(x^40*y - z^9)*(x + 1)*y, (x^40*y - z^9)*(x + 1)*z, x + 1 != 0", "x^40*y - z^9"),
        ("x^20*y^2 - 2*z^6", "x^10*y - z^3*T"),
        ("x^2*y^2 - 2", "x*y - T"),
        ("x - x", ""),
    ] {
        assert_eq!(equations(&components(system, 1)), expected, "{system}");
    }
}

#[test]
fn counts_are_right() {
    let cases: [(&str, &[[usize; 3]], usize); 10] = [
        (MIXED, &[[2, 2, 1], [1, 1, 1], [1, 1, 2], [1, 3, 1], [0, 1, 1]], 2),
        ("x^2 + y^2", &[[1, 1, 2]], 1),
        ("x^2 - 2 + 0*y", &[[1, 1, 2]], 2),
        ("x*(x*y - 1)", &[[1, 1, 1], [1, 2, 1]], 2),
        ("(x^2 + 1)*(x^3 - 2), y - x^2", &[[0, 1, 2], [0, 1, 3]], 5),
        // Translates of one curve pass the trace test in more ways than unrelated curves do.
        ("(y - x^3)*(y - x^3 - 1)*(y - x^3 - 2)", &[[1, 3, 1]; 3], 3),
        // Four lines that meet in pairs, over the subfield of one square root.
        ("z^2 - 2, x^2 - z*y^2", &[[1, 1, 4]], 2),
        ("x^12 - x - 1, y^2 - x*z^3 - 1", &[[1, 3, 12]], 12),
        ("x*y - 1, x", &[], 0),
        ("x - x", &[[1, 1, 1]], 1),
    ];
    for (seed, (system, expected, connected)) in (0..).zip(cases) {
        let answer = components(system, seed);
        assert_eq!(
            (&shape(&answer)[..], answer.connected_count()),
            (expected, connected),
            "{system}"
        );
    }
}

#[test]
fn adjacent_minors_have_a_fibonacci_number_of_components() {
    let minors = Vec::from_iter((0..5).map(|k| format!("a{k}*b{0} - a{0}*b{k}", k + 1)));
    let answer = components(&minors.join(",\n"), 0);
    assert_eq!(shape(&answer), [2, 2, 2, 4, 4, 6, 6, 6].map(|degree| [7, degree, 1]));
    assert_eq!(answer.irreducible().iter().map(|c| c.equations().len()).max(), Some(15));
}

/// The conditions of order three on a Runge-Kutta method of four stages, each squared.
#[test]
fn generators_are_factored_where_their_basis_takes_long() {
    let text = "a1, a2, a3, a4, a5, a6, b1, b2, b3, b4\n32003
        (b1 + b2 + b3 + b4 - 1)^2,
        (a1*b2 + (a2 + a4)*b3 + (a3 + a5 + a6)*b4 - 1/2)^2,
        (a1*a4*b3 + (a1*a5 + (a2 + a4)*a6)*b4 - 1/6)^2,
        (a1^2*b2 + (a2 + a4)^2*b3 + (a3 + a5 + a6)^2*b4 - 1/3)^2";
    assert_eq!(shape(&components(text, 0)), [[6, 18, 1]]);
}

#[test]
fn a_long_product_is_factored_once_and_not_for_each_prime() {
    let form = |k: u32| Vec::from_iter((1..=10u32).map(|j| format!("{}*x{j}", j.pow(k) % 97)));
    let factors = Vec::from_iter((0..5).map(|k| format!("({} + 1)", form(k).join(" + "))));
    let log = EngineLog::default();
    let system = System::parse(factors.join("*")).unwrap();
    let answer = system.components_with(&SolveOptions::new().engine_log(&log)).unwrap();
    assert_eq!(shape(&answer), [[9, 1, 1]; 5]);
    assert!(log.to_string().contains("factoring"), "{log}");
}

#[test]
fn inequations_drop_components_and_part_others() {
    let answer = components("x*y*(x - 1)*(x + y) \n x + y != 0", 0);
    assert_eq!(equations(&answer), "y; x; x - 1");
    let members = Vec::from_iter(answer.connected().iter().map(|c| c.members()));
    assert_eq!(members, [&[0, 2][..], &[1]]);
    assert!(answer.containing(&point("0 0")).unwrap().is_empty());
    assert_eq!(answer.containing(&point("1 0")).unwrap(), [0, 2]);
    assert_eq!(components("x^2 + y^2 \n x != 0", 0).connected_count(), 2);
}

#[test]
fn a_point_lies_on_all_conjugates_or_on_none() {
    let answer = components("(x^2 - 2*y^2)*(x - 3*y - 1)", 0);
    for (coordinates, expected) in [("0 0", &[1][..]), ("5/2 1/2", &[0]), ("0 1", &[])] {
        assert_eq!(answer.containing(&point(coordinates)).unwrap(), expected);
    }
    assert_eq!(answer.containing(&point("0")).unwrap_err().kind(), SolveErrorKind::Invalid);
    let modular = components("x, y\n32003\nx*(y - 1)", 0);
    assert_eq!(modular.containing(&point("32003 32004")).unwrap(), [0, 1]);
    assert!(modular.containing(&point("1/32003 0")).is_err());
}

#[test]
fn the_answer_depends_on_neither_the_seed_nor_the_engine() {
    let table = |options: SolveOptions| {
        let text =
            format!("{:#}", System::parse(MIXED).unwrap().components_with(&options).unwrap());
        text.split_once('\n').unwrap().1.to_owned()
    };
    let expected = table(SolveOptions::new());
    for (seed, method) in [(1, Method::Geometric), (2, Method::Groebner), (3, Method::Auto)] {
        assert_eq!(table(SolveOptions::new().seed(seed).method(method).threads(1)), expected);
    }
}

#[test]
fn long_coefficients_and_long_primes_are_exact() {
    let long = "1234567890123456789".repeat(5);
    let answer = components(&format!("(x^2 - {long}*y)*(7*x - y - {long})"), 0);
    assert_eq!(equations(&answer), format!("7*x - y - {long}; x^2 - {long}*y"));
    let answer = components(&format!("x, y, z\n{}\n{MIXED}", u128::MAX / 2), 0);
    assert_eq!((answer.irreducible_count(), answer.connected_count()), (6, 2));
}

#[test]
fn the_smallest_fields_are_right_or_refused() {
    for seed in 0..12 {
        let answer = components(&format!("x, y, z\n4099\n{MIXED}"), seed);
        assert_eq!((answer.irreducible_count(), answer.connected_count()), (6, 2), "seed {seed}");
    }
    let error = System::parse("x, y\n7\nx*y").unwrap().components().unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Limit);
}

#[test]
fn each_stage_can_be_cancelled() {
    for stage in [Progress::Splitting, Progress::Connecting] {
        let options = SolveOptions::new().observer(move |progress| match progress == stage {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        });
        let error = System::parse(MIXED).unwrap().components_with(&options).unwrap_err();
        assert_eq!(error.kind(), SolveErrorKind::Cancelled);
    }
}

#[test]
fn the_parameter_avoids_the_variables() {
    assert_eq!(equations(&components("T^2 - 2*x^2", 0)), "T - x*T_");
}

#[test]
fn equations_keep_to_the_memory_limit() {
    let text = "x, y, z\n1073741827\nz*(x^30 + y^29 + z), z*(z^31 + x*y + 1)";
    let options = straightline::SolveOptions::new().memory_limit(20_000_000);
    let error = straightline::System::parse(text).unwrap().components_with(&options).unwrap_err();
    assert!(error.to_string().contains("of memory"), "{error}");
}
