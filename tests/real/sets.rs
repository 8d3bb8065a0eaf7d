//! Sets that break the hypotheses of the simple methods.

use std::ops::ControlFlow;

use straightline::prelude::*;
use straightline::solving::{Method, SolveErrorKind};

use super::{assert_meets_all, is_small, sample};

type Component = fn(&[f64]) -> bool;

fn check(text: &str, components: &[Component]) {
    (0..3).for_each(|seed| assert_meets_all(text, seed, components, |holds, x| holds(x)));
}

fn on_circle(x: &[f64]) -> bool {
    is_small(x[0].hypot(x[1]) - 1.0)
}

#[test]
fn singular_hypersurfaces() {
    check("y^2 = x^2*(x - 1)", &[|x| x == [0.0, 0.0], |x| x[0] >= 1.0]);
    check("y^2 = x^3", &[|x| is_small(x[1] * x[1] - x[0].powi(3))]);
    // The real points are lines that are wholly singular.
    check("(x^2 - 1)^2 + (y - z)^2", &[|x| x[0] == 1.0, |x| x[0] == -1.0]);
    check("(x^2 + y^2 - 1)^2 + (z^2 - 1)^2", &[|x| x[2] == 1.0, |x| x[2] == -1.0]);
    // Motzkin's polynomial.
    let corners = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
    assert_meets_all("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1", 0, &corners, |corner, x| corner == x);
}

#[test]
fn sets_without_a_real_point() {
    for text in ["x^2 + y^2 + 1", "(x*y - 1)^2 + x^2", "x = y, x = y + 1", "x*y = 0, x - x != 0"] {
        check(text, &[]);
    }
    check("x^2 + y^2 + z^2 = 1, x + y + z = 2", &[]);
    check("x, y\n0\n3", &[]);
}

#[test]
fn redundant_and_multiple_equations() {
    check("x^2 + y^2 = 1, 2*x^2 + 2*y^2 = 2, x - x", &[on_circle]);
    check("(x^2 + y^2 - 1)^40", &[on_circle]);
    check("x^2 + y^2 = 1, z^2 - 2*z + 1", &[|x| on_circle(x) && x[2] == 1.0]);
    // The curve (t^3, t^4, t^5), whose ideal needs three generators.
    check("x*z = y^2, x^2*y = z^2, x^3 = y*z", &[|x| is_small(x[0] * x[2] - x[1] * x[1])]);
}

#[test]
fn components_of_different_dimensions() {
    // The plane z = 0, the line x = 0, z = 1 and the point (1, 2, 3).
    let text = "z*(z - 1)*(z - 3), z*(2*x - z + 1), z*(z - 1)*(y - 2)";
    check(text, &[|x| x[2] == 0.0, |x| x[0] == 0.0 && x[2] == 1.0, |x| x == [1.0, 2.0, 3.0]]);
}

#[test]
fn finite_sets_and_whole_spaces() {
    assert_eq!(sample("x^2 = 2, (y^2 - 3)^2*(y^2 + 1)", 0).len(), 4);
    assert_eq!(sample("x^3 = x", 0), [[-1.0], [0.0], [1.0]]);
    check("x, y\n0\n0", &[|_| true]);
    check("(x + 1)^2 - x^2 - 2*x - 1", &[|_| true]);
    check("x + y + z = 1", &[|x| is_small(x[0] + x[1] + x[2] - 1.0)]);
}

#[test]
fn inequations_and_divisors_cut_components() {
    let quadrants = [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]];
    for text in ["x^2 + y^2 = 1, x*y != 0", "x^4 - 2*x^2*y^2 + y^4, x != 0", "x/y = y/x"] {
        assert_meets_all(text, 1, &quadrants, |[a, b], x| a * x[0] > 0.0 && b * x[1] > 0.0);
    }
    check("x^2 != 1", &[|x| x[0] < -1.0, |x| x[0].abs() < 1.0, |x| x[0] > 1.0]);
}

#[test]
fn a_centre_of_symmetry_is_not_trusted() {
    // Among so many seeds, some first centres lie on the axis of this cylinder.
    for seed in 0..60 {
        assert_meets_all("x, y, z\n0\nx^2 + y^2 = 1", seed, &[()], |(), x| on_circle(x));
    }
    for (seed, shift) in (0..15).zip(-7..) {
        let text = format!("(x - ({shift}))^2 + (x - ({shift}))^2*y^2");
        assert_meets_all(&text, seed, &[()], |(), x| x[0] == f64::from(shift));
    }
}

#[test]
fn a_circuit_is_not_expanded() {
    // A sphere, through a circuit whose terms nobody could list.
    let text = "u := (x + y + z + 1)^200, x^2 + y^2 + z^2 - 1 + (u + 1)*(u - 1) - u^2 + 1";
    check(text, &[|x| is_small(x.iter().map(|c| c * c).sum::<f64>() - 1.0)]);
}

#[test]
fn options_are_honoured() {
    let system = System::new(&slp!(<x, y> [x * y - 2]));
    let with = |options: SolveOptions<'_>| system.real_points_with(&options.seed(5));
    let [a, b] = [Method::Geometric, Method::Groebner]
        .map(|method| with(SolveOptions::new().method(method)).unwrap());
    assert_eq!((a.blocks(), a.form(), a.real()), (b.blocks(), b.form(), b.real()));
    let fine = with(SolveOptions::new().precision(200)).unwrap();
    assert!(fine.real().iter().any(|x| x.coordinates()[0].to_decimal(55).len() > 55));
    let stopped = with(SolveOptions::new().observer(|_| ControlFlow::Break(())));
    assert_eq!(stopped.unwrap_err().kind(), SolveErrorKind::Cancelled);
    let modular = system.modulo(101u32).unwrap().real_points();
    assert_eq!(modular.unwrap_err().kind(), SolveErrorKind::Invalid);
}
