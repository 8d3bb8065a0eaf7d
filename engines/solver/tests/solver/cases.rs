//! Systems with known answers, each aimed at one path through the solver.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use slp_core::{BigInt, BigRational};
use slp_run::{Context, Error, Method, Progress};
use slp_solver::{eliminant, rational_points};
use slp_system::{Problem, Resolution};

use crate::{METHODS, Settings, agreed, multiplicities, parse, resolve, settings};

fn solved(text: &str) -> Resolution {
    agreed(&parse(text), &METHODS, 1)
}

fn integers(values: &[i64]) -> Vec<BigInt> {
    values.iter().map(|&value| value.into()).collect()
}

#[test]
fn the_circle_and_the_hyperbola() {
    let found = solved("x,y\n0\nx^2+y^2-4, x*y-1");
    assert_eq!((found.degrees, found.form), (vec![4], Some(integers(&[0, 1]))));
    assert_eq!(found.blocks[0].q, integers(&[1, 0, -4, 0, 1]));
    assert_eq!(found.blocks[0].numerators, [integers(&[-8, 0, 4, 0]), integers(&[-4, 0, 8, 0])]);
    assert_eq!(found.blocks[0].denominators, integers(&[1, 1]));
}

#[test]
fn degenerate_systems_have_the_right_degrees() {
    let cases: [(&str, &[usize]); 12] = [
        ("0", &[0, 0, 0, 1]),
        ("7", &[]),
        ("x+y, x+y-1", &[]),
        ("x*y-1, x", &[]),
        ("x-1, y-2, z-3, x+y-z", &[1]),
        ("x-1, y-2, z-3, x+y != z", &[]),
        ("x*y, x-x != 0", &[]),
        ("(x+1)^2-x^2, y^2-2", &[0, 2]),
        ("x*y, y*z, z*x", &[0, 3]),
        ("x*y, x*z, x != 0", &[0, 1]),
        ("x^2-y^2*z, x*z, y*z", &[0, 2]),
        ("y-x^2, z-x^3, x*z-y^2", &[0, 3]),
    ];
    for (equations, degrees) in cases {
        for p in ["0", "1073741827", "65521"] {
            assert_eq!(
                solved(&format!("x,y,z\n{p}\n{equations}")).degrees,
                degrees,
                "{equations} in {p}"
            );
        }
    }
}

#[test]
fn multiplicities_are_lengths_of_local_rings() {
    let cases: [(&str, &[(usize, usize)]); 6] = [
        ("x^4, y^5, z^3", &[(60, 1)]),
        ("x^4, y^4, z^4, x*y*z", &[(37, 1)]),
        ("x^2, y^2, z^2, x*y, x*z, y*z", &[(4, 1)]),
        ("(x^2-2)^2*(x^2-3), y^2, z-x, y*(x^2-2)", &[(1, 2), (3, 2)]),
        ("(x^3-2)^2*(x-1e40), y-x^2/3, z", &[(1, 1), (2, 3)]),
        ("x*(x^2-5)^3, x*y^2, x*z", &[(6, 2)]),
    ];
    for (equations, expected) in cases {
        assert_eq!(
            multiplicities(&solved(&format!("x,y,z\n0\n{equations}"))),
            expected,
            "{equations}"
        );
    }
}

#[test]
fn high_degrees_and_long_coefficients() {
    // These go through blocks of traces, and through the lattice.
    let found = solved("x,y\n0\n(3*x+y+1)^9-5*x*y-7, (2*y-x)^8+11*x-y-13");
    assert_eq!(multiplicities(&found), [(1, 72)]);
    assert_eq!(solved("x,y\n1073741827\nx^12-y-1, y^12-x*y+2").degrees, [144]);
    assert_eq!(solved("x,y\n1073741827\nx^12*y-x-1, x^11*y^2-y+2").degrees, [13]);
    assert_eq!(multiplicities(&solved("x,y\n1073741827\nx^9-y-1, (y^5-x+2)^2")), [(2, 45)]);
    // The coefficients of q have short relations, and x is far longer than q.
    let found = solved("x,y\n0\ny^60-3^700, x-y/7^900");
    assert_eq!(found.blocks[0].q[0], -BigInt::from(3).pow(700));
    assert_eq!(found.blocks[0].denominators[0], BigInt::from(7).pow(900));
}

#[test]
fn rational_points_and_eliminants_are_exact() {
    let found = solved("x,y\n0\n(x^2-2)*(3^80*x-5^70)*x, y^2-x^2");
    let long = BigRational::new(BigInt::from(5).pow(70), BigInt::from(3).pow(80));
    let mut points = rational_points(&found, &0u8.into(), &mut Context::unobserved(2)).unwrap();
    points.sort();
    assert_eq!(
        points[..2],
        [(1, vec![long.clone(), -long.clone()]), (1, vec![long.clone(), long])]
    );
    assert_eq!(points[2..], [(2, vec![BigRational::default(); 2])]);

    let form = [BigRational::new(1.into(), 2.into()), BigRational::new(1.into(), 2.into())];
    let of = |p: u32| {
        let found = solved(&format!("x,y\n{p}\nx^2+y^2-4, x*y-1"));
        eliminant(&found, &p.into(), &form, &mut Context::unobserved(3)).unwrap()
    };
    assert_eq!(of(0), integers(&[-3, 0, 2]));
    assert_eq!(of(65521), integers(&[(65521 - 3) / 2, 0, 1]));
}

#[test]
fn the_answer_depends_on_neither_seed_nor_threads() {
    let problem = parse("a,b,c,d\n0\na^2+b*c-3, b^2+7*c*d-a, c^3+d*a-b/5, d^4+a*b-c+9");
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| resolve(&problem, &settings(seed)).unwrap())
    };
    assert_eq!(on(1, 1), on(3, 2));
}

#[test]
fn limits_are_reported() {
    let error = |text: &str, settings: &Settings| resolve(&parse(text), settings).unwrap_err();
    for method in METHODS {
        let mut settings = settings(0);
        settings.method = method;
        assert!(matches!(error("x,y\n0\nx^1000-y, y^1000-x", &settings), Error::Limit(_)));
    }
    let mut tight = settings(0);
    tight.memory_limit = Some(1000);
    assert!(matches!(error("x,y\n0\nx^3-y, y^3-x-1", &tight), Error::Limit(_)));
    let mut composite = parse("x\n0\nx");
    composite.characteristic = 91u8.into();
    assert!(matches!(resolve(&composite, &settings(0)), Err(Error::Invalid(_))));
}

#[test]
fn every_report_can_cancel() {
    let problem = parse("x,y\n0\n(x^2-3)^2*(x-y+1), y^3-x-7, x*(y^3-x-7)");
    METHODS.into_iter().for_each(|method| cancel_at_each_report(&problem, method));
}

fn cancel_at_each_report(problem: &Problem, method: Method) {
    let mut cancelled = 0;
    loop {
        let reports = AtomicUsize::new(0);
        let observer = |_: Progress| match reports.fetch_add(1, Ordering::Relaxed) {
            count if count == cancelled => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        };
        let mut settings = Settings::new(5, &observer);
        settings.method = method;
        match resolve(problem, &settings) {
            Ok(_) => break assert_eq!(reports.into_inner(), cancelled),
            Err(error) => assert_eq!(error, Error::Cancelled),
        }
        cancelled += 1;
    }
    assert!(cancelled > 3);
}

#[test]
fn vanishing_on_the_whole_field_is_not_vanishing() {
    // 3 is no square modulo either prime, and 4 is.
    for p in [65537, 998_244_353] {
        let cases: [(String, &[usize]); 4] = [
            (format!("x^2-3, y, x^{p}-x != 0"), &[2]),
            (format!("(x^2-3)*(x^2-4), y-x, x^{p} != x"), &[2]),
            (format!("(x^2-3)*(x^2-4), y-1, x^{p}-x"), &[2]),
            (format!("x^2-3, x^{p}-x != 0"), &[0, 2]),
        ];
        for (equations, degrees) in cases {
            let problem = parse(&format!("x,y\n{p}\n{equations}"));
            let found = agreed(&problem, &[Method::Geometric, Method::Auto], 0);
            assert_eq!(found.degrees, degrees, "{equations}");
        }
    }
    // The geometric engine cannot tell, and must say so.
    let beyond = [
        ("2", "x^2+x"),
        ("3", "x^3*y-x*y^3"),
        ("1009", "x^1009-x, y"),
        ("257", "x^257-x, y^257-y, x^2+y^2-1"),
        ("998244353", "x-y, x^998244353-x != 0"),
        ("998244353", "x-y^2, x^998244353-x"),
    ];
    for (p, equations) in beyond {
        for seed in 0..8 {
            let problem = parse(&format!("x,y\n{p}\n{equations}"));
            match resolve(&problem, &settings(seed)) {
                Err(error) => {
                    assert!(matches!(error, Error::Limit(_)), "{equations}: {error}")
                }
                Ok(found) => panic!("{equations} modulo {p}: {:?}", found.degrees),
            }
        }
    }
}

#[test]
fn a_long_list_of_equations_is_lifted_through_combinations() {
    let equations = Vec::from_iter((1..400).map(|k| format!("{k}*(3*x^2-7) + (x-{k}^2)*(y-x/5)")));
    let found = solved(&format!("x,y\n0\n{}", equations.join(",")));
    assert_eq!((found.degrees, &found.blocks[0].q), (vec![2], &integers(&[-7, 0, 75])));
}

#[test]
fn blocks_of_traces_serve_every_kind_of_field() {
    // Each equation is x[i]^2 plus lower terms, so there are 2^8 solutions and none at infinity.
    let equation = |i: usize| {
        format!(
            "x{i}^2 + {}*x{} - {}*x{} + {}",
            i + 2,
            (i + 1) % 8,
            2 * i + 1,
            (i + 3) % 8,
            i * i + 1
        )
    };
    let (names, equations) =
        (Vec::from_iter((0..8).map(|i| format!("x{i}"))), Vec::from_iter((0..8).map(equation)));
    for p in ["1073741827", "18446744073709551557"] {
        assert_eq!(
            solved(&format!("{}\n{p}\n{}", names.join(","), equations.join(","))).degrees,
            [256]
        );
    }
    assert_eq!(solved("x,y\n618970019642690137449562111\nx^12-y-1, y^40-x*y+2").degrees, [480]);
}
