use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use straightline::prelude::*;
use straightline::solving::{Point, Rectangle, SolveErrorKind};

use super::{rational_text, solve_text};

const PRIME: u64 = 1_000_000_007;

fn shown(text: &str, options: SolveOptions<'_>) -> String {
    solve_text(text, options.seed(1)).to_string()
}

#[test]
fn a_circuit_is_solved_and_shown() {
    let solutions = solve(&slp!(<x, y> [x.pow(2) + y.pow(2) - 4, x * y - 1])).unwrap();
    // The coordinates are ±(√6 ± √2)/2.
    let table = "
  x                   y
 -1.93185165257814   -0.517638090205042
 -0.517638090205042  -1.93185165257814
  0.517638090205042   1.93185165257814
  1.93185165257814    0.517638090205042";
    let summary = format!("4 solutions, 4 real (seed {})\n", solutions.seed());
    assert_eq!(solutions.to_string(), summary + table);
    assert!(format!("{solutions:.4}").ends_with("1.932    0.5176"));
}

#[test]
fn summaries_say_what_was_found() {
    let options = SolveOptions::new;
    assert_eq!(shown("x = 1 \n x = 2", options()), "No solution (seed 1)");
    assert_eq!(shown("x^2 + 1", options()), "2 solutions, 0 real (seed 1)");
    assert_eq!(shown("x^2 - 2", options().real(false)), "2 solutions (seed 1)");
    assert_eq!(
        shown("(2x + 1)^3", options()),
        "1 solution (3 with multiplicity), 1 real, 1 rational (seed 1)\n\n  \
         x             multiplicity\n -1/2 (exact)   3"
    );
    assert_eq!(
        shown("x*y", options()),
        "Infinitely many solutions (x, y): degree 2 in dimension 1; none isolated (seed 1)"
    );
    assert_eq!(
        shown(&format!("x\n{PRIME}\n(x^2 + 1)*(x + 1)"), options()),
        format!(
            "3 solutions over the algebraic closure of F_{PRIME}, 1 in that prime field (seed 1)\
             \n\n  x\n  {}",
            PRIME - 1
        )
    );
}

#[test]
fn a_long_rational_solution_is_shown_exactly() {
    let value = format!("{}/{} (exact)", BigInt::from(3).pow(190), BigInt::from(7).pow(200));
    for complex in [false, true] {
        let text = shown("(x^30 - x - 1)(7^200*x - 3^190)", SolveOptions::new().complex(complex));
        assert!(text.contains(&value) && text.matches("exact").count() == 1, "{text}");
    }
}

#[test]
fn precision_gives_digits() {
    let text = shown("x^2 = 2", SolveOptions::new().precision(167));
    assert!(text.ends_with(" 1.4142135623730950488016887242096980785696718753769"), "{text}");
}

#[test]
fn close_solutions_are_shown_apart() {
    let text = shown("(x - 1)^2 = 2e-36", SolveOptions::new());
    let rows: Vec<_> = text.lines().skip(3).collect();
    assert!(rows.len() == 2 && rows[0] != rows[1], "{text}");
}

#[test]
fn complex_boxes_hold_the_roots_of_unity() {
    let solutions = solve_text("x^5 = 1", SolveOptions::new().complex(true));
    let points = solutions.complex().unwrap();
    let turn = |point: &Point<Rectangle>| {
        let x = &point.coordinates()[0];
        (x.im().to_f64().atan2(x.re().to_f64()) / std::f64::consts::TAU * 5e9).round() as i64
    };
    let mut turns: Vec<_> = points.iter().map(turn).collect();
    turns.sort();
    assert_eq!(turns, [-2, -1, 0, 1, 2].map(|k| k * 1_000_000_000));
    assert!(points[0].is_real() && solutions.real().unwrap().len() == 1);
}

#[test]
fn inequations_and_divisors_remove_solutions() {
    let points = |system: System| rational_text(&system.solve().unwrap());
    let grid = System::new(&slp!(<x, y> [x * (x - 1), y * (y - 2)]));
    assert_eq!(points(grid.clone()), "0 0; 0 2; 1 0; 1 2");
    assert_eq!(points(grid.clone().toric()), "1 2");
    assert_eq!(points(grid.clone().nonzero(&slp!(<y, x> [y + 0 * x])).unwrap()), "0 2; 1 2");
    assert_eq!(points(grid.clone().nonzero(&slp!(<a, b> [a + b])).unwrap()), "0 2; 1 0; 1 2");
    assert!(grid.nonzero(&slp!(<z> [z])).is_err());
    for text in ["(x^2 - 1)/(x - 1)", "x^2 - 1 + 0/(x - 1)", "x^2 - 1 + 0/(1/(x - 1))"] {
        assert_eq!(points(text.parse().unwrap()), "-1", "{text}");
    }
}

#[test]
fn a_system_moves_to_a_prime_field() {
    let system: System = "x/7 = 1/14".parse().unwrap();
    let solutions = system.clone().modulo(PRIME).unwrap().solve().unwrap();
    assert_eq!(rational_text(&solutions), PRIME.div_ceil(2).to_string());
    assert!(solutions.real().is_none());
    for refused in [0u64, 1, 7, 91] {
        assert_eq!(system.clone().modulo(refused).unwrap_err().kind(), SolveErrorKind::Invalid);
    }
    assert!(system.modulo(11u32).unwrap().modulo(13u32).is_err());
}

#[test]
fn a_linear_form_is_eliminated() {
    let system: System = "x^2 = 2 \n y^2 = 3".parse().unwrap();
    let eliminant = |text| {
        let options = SolveOptions::new().eliminant(system.linear_form(text).unwrap());
        system.solve_with(&options).unwrap()
    };
    assert_eq!(eliminant("x + y").eliminant().unwrap(), [1, 0, -10, 0, 1].map(BigInt::from));
    assert!(eliminant("-x/2").to_string().ends_with("T = -1/2*x takes the zeros of\n  2*T^2 - 1"));
    for text in ["x*y", "x + 1", "z", "1/x"] {
        assert_eq!(system.linear_form(text).unwrap_err().kind(), SolveErrorKind::Invalid);
    }
    let short = SolveOptions::new().eliminant([1]);
    assert_eq!(system.solve_with(&short).unwrap_err().kind(), SolveErrorKind::Invalid);
}

#[test]
fn the_default_seed_follows_the_system() {
    let seed = |text| solve_text(text, SolveOptions::new()).seed();
    assert_eq!(seed("x^2 - 2"), seed("# a comment\nx² = 2.0"));
    let others = ["x^2 - 3", "x^2 + 2", "x^2 != 2", "x^2 - 1/2", "x\n1000000007\nx^2 - 2"];
    assert!(others.iter().all(|other| seed(other) != seed("x^2 - 2")));
}

#[test]
fn a_run_can_be_cancelled_at_any_report() {
    let system: System = "x^3 + y = 2 \n y^2 - x*y = 5".parse().unwrap();
    let run = |allowed: usize| {
        let calls = AtomicUsize::new(0);
        let options = SolveOptions::new().threads(1).observer(|_| {
            match calls.fetch_add(1, Ordering::Relaxed) < allowed {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        });
        (system.solve_with(&options), calls.load(Ordering::Relaxed))
    };
    let (answer, calls) = run(usize::MAX);
    assert!(answer.unwrap().count() == 6 && calls > 1);
    for allowed in 0..calls {
        assert_eq!(run(allowed).0.unwrap_err().kind(), SolveErrorKind::Cancelled, "{allowed}");
    }
}

#[test]
fn a_mistyped_input_is_not_matched_by_position() {
    let system = || System::parse("x^2 = x, y^2 = y").unwrap();
    assert!(system().nonzero(&slp!(<y, X> y + 0 * X)).is_err());
    let foreign = system().nonzero(&slp!(<u, v> u * (v - 1))).unwrap();
    assert_eq!(rational_text(&foreign.solve().unwrap()), "1 0");
}

#[test]
fn a_system_gives_its_equations_back() {
    let system = System::parse("x^2 = y, x*y = 8, x != 0").unwrap();
    let point = system.solve().unwrap().real().unwrap()[0].to_f64();
    assert_eq!(system.equations().eval(&Floats, &point).unwrap(), [0.0, 0.0]);
    assert!(system.clone().modulo(-7).is_err() && system.modulo(7).is_ok());
}
