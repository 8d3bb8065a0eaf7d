//! Traced curves against their parametrizations.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_plot::{Curve, Place, Scene, Window};
use slp_run::Context;
use slp_system::Problem;

/// Three pixels, as a share of a side.
const TOLERANCE: f64 = 3.0 / 560.0;

fn trace(equation: &str, window: Option<[[f64; 2]; 2]>) -> (Window, Curve) {
    let file = slp_syntax::parse_system(format!("x, y\n0\n{equation}").as_bytes()).unwrap();
    let problem = Problem { tape: file.tape, equation_count: 1, characteristic: 0u8.into() };
    let window = window.map(|w| Window::new(w).unwrap());
    let scene = Scene::new(&problem, &file.variables, &[], window, &mut Context::unobserved(1));
    let Scene { window, mut curves } = scene.unwrap();
    (window, curves.remove(0))
}

/// Asserts that each point of the truth is in the window and near the drawing, and each point of
/// the drawing that is in the window near the truth.
fn assert_draws(equation: &str, window: Option<[[f64; 2]; 2]>, truth: &[Place]) -> Curve {
    let (window, curve) = trace(equation, window);
    let share = |point: &Place| {
        [0, 1].map(|i| {
            (point[i] - window.sides()[i][0]) / (window.sides()[i][1] - window.sides()[i][0])
        })
    };
    let is_inside = |point: &Place| point.iter().all(|x| (0.0..=1.0).contains(x));
    let truth = Vec::from_iter(truth.iter().map(share));
    let drawn = Vec::from_iter(curve.paths.iter().flatten().chain(&curve.dots).map(share));
    assert!(truth.iter().all(is_inside), "{equation}: {window:?}");
    for (points, others) in [(&truth, &drawn), (&drawn, &truth)] {
        for a in points.iter().filter(|point| is_inside(point)) {
            let is_near = |b: &Place| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < TOLERANCE;
            assert!(others.iter().any(is_near), "{equation}: {a:?} in {window:?}");
        }
    }
    curve
}

fn sampled(point: impl Fn(f64) -> Place) -> Vec<Place> {
    (0..=1500).map(|step| point(f64::from(step) / 1500.0)).collect()
}

fn circle([x, y]: Place, radius: f64) -> Vec<Place> {
    sampled(|t| [x + radius * (TAU * t).cos(), y + radius * (TAU * t).sin()])
}

#[test]
fn planted_circles_of_any_size_and_multiplicity() {
    for seed in 0..6 {
        let (mut rng, mut factors, mut truth) = (ChaCha8Rng::seed_from_u64(seed), vec![], vec![]);
        for radius in [2.5, [0.0, 1e-7, 0.02][seed as usize % 3]] {
            let [x, y] = [0; 2].map(|_| f64::from(rng.random_range(-40..40)) / 8.0);
            let power = rng.random_range(1..=3);
            factors.push(format!("((x - ({x}))^2 + (y - ({y}))^2 - {radius}^2)^{power}"));
            truth.extend(circle([x, y], radius));
        }
        assert_draws(&factors.join(" * "), None, &truth);
    }
}

#[test]
fn an_oval_is_one_closed_path_and_a_point_is_one_dot() {
    let truth = [circle([0.0; 2], 1.0), vec![[0.25, 0.5]]].concat();
    let curve = assert_draws("(x^2 + y^2 - 1)^2 * ((x - 1/4)^2 + (y - 1/2)^2)", None, &truth);
    assert_eq!((curve.paths.len(), &curve.dots[..]), (1, &[[0.25, 0.5]][..]));
    assert_eq!(curve.paths[0].first(), curve.paths[0].last());
}

#[test]
fn thin_and_singular_curves() {
    assert_draws("(x + y)^2 + 1e20*(x - y)^2 = 4", None, &sampled(|t| [2.0 * t - 1.0; 2]));
    let astroid = sampled(|t| [(TAU * t).cos().powi(3), (TAU * t).sin().powi(3)]);
    assert!(assert_draws("(x^2 + y^2 - 1)^3 + 27*x^2*y^2", None, &astroid).dots.is_empty());
    let axes = [sampled(|t| [2.0 * t - 1.0, 0.0]), sampled(|t| [0.0, 2.0 * t - 1.0])].concat();
    assert_draws("x^2*y^4", Some([[-1.0, 1.0]; 2]), &axes);
}

#[test]
fn any_scale_and_place() {
    assert_draws("x^2 + y^2 = 1e-60", None, &circle([0.0; 2], 1e-30));
    assert_draws("x^2 + y^2 = 1e60", None, &circle([0.0; 2], 1e30));
    assert_draws("(x - 1e6)^2 + (y + 5)^2 = 1/4", None, &circle([1e6, -5.0], 0.5));
}

#[test]
fn the_window_meets_each_unbounded_branch() {
    for (equation, branches) in [("x*y = 1e6", 2), ("(x - 500)*(x + 3)", 2), ("y = x + 1000", 1)] {
        let (_, curve) = trace(equation, None);
        assert_eq!((curve.paths.len(), curve.remark), (branches, None), "{equation}");
    }
    let (_, curve) = trace("x*y = 1e6", Some([[-1.0, 1.0]; 2]));
    assert_eq!(curve.remark, Some("all outside the window"));
}
