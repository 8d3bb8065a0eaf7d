//! The bundled systems, and those on which other solvers were reported to fail. Each of the latter
//! names its report. Their degrees were computed by Singular and their real counts by msolve.

use straightline::{Solutions, SolveError, SolveOptions, System};

use super::rational_text;

fn solve_file(path: &str, seed: u64) -> Result<Solutions, SolveError> {
    let bytes = std::fs::read(format!("{}/{path}.ms", env!("CARGO_MANIFEST_DIR"))).unwrap();
    System::parse(bytes)?.solve_with(&SolveOptions::new().seed(seed))
}

fn solve_report(name: &str, seed: u64) -> Result<Solutions, SolveError> {
    solve_file(&format!("tests/solve/reports/{name}"), seed)
}

#[test]
fn bundled_systems() {
    for (name, count, real) in [
        ("circle-and-hyperbola", 4, Some(4)),
        ("henon-orbits", 30, None),
        ("planar-platform", 6, Some(6)),
        ("robot-arm", 4, Some(4)),
        ("toggle-switch", 5, Some(3)),
    ] {
        let solutions = solve_file(&format!("examples/systems/{name}"), 0).unwrap();
        assert_eq!(solutions.degrees(), [count], "{name}");
        assert_eq!(solutions.real().map(<[_]>::len), real, "{name}");
    }
}

#[test]
fn the_arm_reaches_its_target() {
    for pose in solve_file("examples/systems/robot-arm", 0).unwrap().real().unwrap() {
        let sides = pose.coordinates();
        let [base, shoulder, elbow] =
            [0, 2, 4].map(|k| sides[k + 1].to_f64().atan2(sides[k].to_f64()));
        let reach = shoulder.cos() + 0.8 * (shoulder + elbow).cos();
        let height = 0.4 + shoulder.sin() + 0.8 * (shoulder + elbow).sin();
        let miss = [reach * base.cos() - 1.2, reach * base.sin() - 0.5, height - 1.1];
        assert!(miss.iter().all(|error| error.abs() < 1e-12), "{miss:?}");
    }
}

#[test]
fn reports_over_the_rationals() {
    // The degrees, then the multiplicity of each real isolated solution.
    let cases: [(&str, &[usize], &[usize]); 15] = [
        ("clustered-tiny-real-roots", &[2], &[1; 2]),
        ("coefficient-is-31-bit-prime", &[0, 3], &[]),
        ("decimals-circle-and-line", &[2], &[1; 2]),
        ("double-root-univariate", &[1], &[2]),
        ("duplicated-equation", &[0, 2], &[]),
        ("equal-coordinates-across-roots", &[6], &[1; 6]),
        ("huge-coefficients-linear", &[1], &[1]),
        ("last-variables-do-not-separate", &[2], &[1; 2]),
        ("mixed-dimension-circle-and-points", &[2, 2], &[1; 2]),
        ("multiple-root-at-origin", &[1], &[9]),
        ("no-real-roots", &[2], &[]),
        ("only-zero-equation", &[0, 1], &[]),
        ("roots-not-in-radicals", &[35], &[1]),
        ("underdetermined-curve-over-number-field", &[0, 0, 144], &[]),
        ("unused-variable-embedded-component", &[0, 0, 1], &[]),
    ];
    for (name, degrees, multiplicities) in cases {
        for seed in 0..3 {
            let solutions = solve_report(name, seed).unwrap();
            let found = Vec::from_iter(solutions.real().unwrap().iter().map(|x| x.multiplicity()));
            assert_eq!(
                (solutions.degrees(), &found[..]),
                (degrees, multiplicities),
                "{name} {seed}"
            );
        }
    }
}

#[test]
fn reported_points_have_the_right_coordinates() {
    let points = |name| rational_text(&solve_report(name, 0).unwrap());
    assert_eq!(points("last-variables-do-not-separate"), "0 2 3; 1 2 3");
    assert_eq!(points("huge-coefficients-linear"), format!("-{0} -{0}", 1u128 << 100));
    assert_eq!(points("mixed-dimension-circle-and-points"), "-1 0 0 -1; 1 0 0 -1");
    assert_eq!(
        points("equal-coordinates-across-roots"),
        "3 3 6; 3 7 2; 4 7 4; 4 11 6; 5 3 4; 5 11 2"
    );
}

#[test]
fn reports_over_small_fields_are_answered() {
    let cases: [(&str, &[usize]); 4] = [
        ("cube-roots-characteristic-7", &[3]),
        ("inconsistent-characteristic-2", &[]),
        ("overdetermined-univariate-mod-251", &[1]),
        ("zero-equations-first", &[3]),
    ];
    for (name, degrees) in cases {
        assert_eq!(solve_report(name, 0).unwrap().degrees(), degrees, "{name}");
    }
}
