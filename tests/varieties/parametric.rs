//! The circuits are evaluated here, and compared with what the solver finds for the same values.

use num_traits::{ToPrimitive, Zero};
use rand::SeedableRng;
use straightline::Solutions;
use straightline::varieties::{Construction, FormChoice, ParametricSolutions};

use super::*;

const ARM: &str = include_str!("../../examples/systems/robot-arm-anywhere.ms");

fn fraction(numerator: i64, denominator: i64) -> BigRational {
    BigRational::new(numerator.into(), denominator.into())
}

/// The statements in `x, y`, with values for `a, b`.
fn instance(characteristic: &str, statements: &str, values: &[BigRational]) -> String {
    format!("x, y\n{characteristic}\na := {}, b := {}, {statements}", values[0], values[1])
}

fn is_zero_in(value: &BigRational, found: &ParametricSolutions) -> bool {
    let p = found.characteristic();
    value.is_zero() || !p.is_zero() && (value.numer().magnitude() % p).is_zero()
}

/// The circuit's points as equations in `x, y`: `q(T) = 0` and `b q'(T) x = w(T)`.
fn as_equations(found: &ParametricSolutions, values: &[BigRational]) -> String {
    let rows = found.circuit().eval(&Rationals, &values.to_vec()).unwrap();
    let sum = |terms: &mut dyn Iterator<Item = BigRational>| {
        let terms = terms.zip(0..).map(|(c, k)| format!("({c})*({})^{k}", found.form()));
        Vec::from_iter(terms).join(" + ")
    };
    let slope = sum(&mut rows[0].iter().zip(0..).skip(1).map(|(c, k)| c * fraction(k, 1)));
    let mut equations = vec![sum(&mut rows[0].iter().cloned())];
    for (name, row) in found.dependent().iter().zip(&rows[1..]) {
        let (b, w) = row.split_last().unwrap();
        equations.push(format!("({b})*({slope})*{name} = {}", sum(&mut w.iter().cloned())));
    }
    equations.join(", ")
}

fn solved(text: &str) -> Solutions {
    System::parse(text).unwrap().solve_with(&SolveOptions::new().real(false)).unwrap()
}

/// Tells whether the answer is valid at the values. If so, its points must be exactly the solutions.
fn check_at(found: &ParametricSolutions, statements: &str, values: &[BigRational]) -> bool {
    let p = found.characteristic().to_string();
    let (text, is_valid) = (instance(&p, statements, values), found.is_valid_at(values).unwrap());
    let conditions = found.conditions().unwrap().eval(&Rationals, &values.to_vec()).unwrap();
    assert_eq!(is_valid, !conditions.iter().any(|c| is_zero_in(c, found)), "{text}");
    let (fresh, reused) = (solved(&text), found.solve_at(values).unwrap());
    let summary = |all: &Solutions| {
        let blocks = all.blocks().iter().map(|block| (block.multiplicity(), block.count()));
        (all.degrees().to_vec(), Vec::from_iter(blocks), all.rational().unwrap().to_vec())
    };
    assert_eq!(summary(&fresh), summary(&reused), "{text}");
    if is_valid {
        let both = solved(&format!("{text}, {}", as_equations(found, values)));
        assert_eq!([fresh.degrees(), both.degrees()], [[found.degree()]; 2], "{text}");
    }
    is_valid
}

fn grid() -> impl Iterator<Item = [BigRational; 2]> {
    (-1..=2).flat_map(|a| (-1..=2).map(move |b| [fraction(a, 1), fraction(b, 1)]))
}

#[test]
fn circuits_agree_with_the_solver_at_random_values() {
    let mut valid = 0;
    for seed in 0..32 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [f, g, h] = [1, 1, 1].map(|degree| polynomial(rng, &["a", "b", "x", "y"], degree));
        let statements = match seed / 8 {
            0 => format!("x^2 + {f}, y^2 + {g}"),
            1 => format!("(a + 9)*x^2 + {f}, 11*y + {g}"),
            2 => format!("x^2 + {f}, (x^2 + {f})*y + 11*y + {g}, 11*y + {g}"),
            _ => format!("(x^2 + {f})*(13*x + {h}), 11*y + {g}, 13*x + {h} != 0"),
        };
        let construction = [Construction::Expanded, Construction::Newton][seed as usize % 2];
        let family = system("a, b, x, y", FIELDS[seed as usize / 2 % 4], &statements);
        let family = seeded(&family, seed).free(["a", "b"]).construction(construction);
        let found =
            family.solve_parametric().unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(found.construction(), construction);
        // Over the rationals, a circuit for a prime field would grow huge numbers.
        if found.characteristic().is_zero() || construction == Construction::Expanded {
            for _ in 0..3 {
                let values =
                    [0; 2].map(|_| fraction(rng.random_range(-50..50), rng.random_range(1..9)));
                valid += usize::from(check_at(&found, &statements, &values));
            }
        }
        // Modulo any prime, the two constructions must give one answer.
        let other = family.construction(Construction::Expanded).solve_parametric().unwrap();
        let values = [0; 2].map(|_| fraction(rng.random_range(100..9000), 1));
        assert!(found.is_valid_at(&values).unwrap(), "seed {seed}");
        let [a, b] = [found, other].map(|answer| answer.solve_at(&values).unwrap());
        assert_eq!(a.blocks(), b.blocks(), "seed {seed}");
    }
    assert!(valid >= 55, "{valid}");
}

#[test]
fn every_special_value_is_reported() {
    for statements in [
        "a*x^2 + b*x + 1, y = x",
        "x^2 = a, y^2 = b",
        "x^2 = a, y = x + b, x*y != 2, a != 2",
        "x = a, y = b, x != y",
        "a*x = b, y*x = 1",
        "(x - a)*(x - b), y",
        // Components above special values, which neither meet the generic points nor move them.
        "x*(x - 1), (1 - x)*y + x*(a - b)",
        "x*(x - 1), x*a, x*(b - 1), y",
        "a*(x - 1), y",
        // Multiple points: everywhere, and on an embedded component.
        "(x^2 - a)^2, y - b*x",
        "x^2, a*x, y - b",
    ] {
        for characteristic in &FIELDS[..2] {
            let family = system("a, b, x, y", characteristic, statements).variety();
            let found = family.free(["a", "b"]).solve_parametric().unwrap();
            let valid = grid().filter(|values| check_at(&found, statements, values)).count();
            assert!(valid >= 3 && (valid < 16 || statements.starts_with("x^2, a")), "{statements}");
        }
    }
}

#[test]
fn in_noether_position_there_are_no_denominators() {
    let surface = system("a, b, x, y", "0", "a*x = 1, b*y = x + 1");
    let position = surface.variety().construction(Construction::Newton).noether_position();
    let position = position.unwrap().unwrap();
    let found = position.variety().solve_parametric().unwrap();
    for row in found.circuit().monomials(1000).unwrap() {
        assert_eq!(row[found.degree()].to_string(), "1");
    }
    let discriminant = found.discriminant().unwrap();
    assert!(!discriminant.is_identically_zero().unwrap());
    let mut statements = "p*x = 1, q*y = x + 1".to_owned();
    for (old, new) in [("q", "b"), ("p", "a")] {
        let change = position.changes().iter().find(|change| change.0.starts_with(new));
        let shift = change.map_or(new.to_owned(), |change| change.1.to_string());
        statements = format!("{old} := 2*{new} - ({shift}), {statements}");
    }
    assert_eq!(found.dependent(), ["x", "y"]);
    assert!(grid().filter(|values| check_at(&found, &statements, values)).count() >= 4);
}

/// `y^2 = Π (1 + u[i])` and `z^2 = y + Σ u[i]`. The constant term of `q` has all `2^count` terms of
/// the product.
fn tower(count: usize) -> Variety<'static> {
    let names = Vec::from_iter((0..count).map(|i| format!("u{i}")));
    let product = Vec::from_iter(names.iter().map(|u| format!("(1 + {u})"))).join("*");
    let statements = format!("y^2 = {product}, z^2 = y + {}", names.join(" + "));
    system(&format!("{}, y, z", names.join(", ")), "0", &statements).variety().free(names)
}

#[test]
fn compressed_circuits_stay_small_where_expansions_explode() {
    for count in [4, 8] {
        let expanded =
            tower(count).construction(Construction::Expanded).solve_parametric().unwrap();
        let q = &expanded.circuit().monomials(10_000).unwrap()[0];
        assert!(q[0].terms().len() >= 1 << count);
    }
    let sizes = [4, 8, 16, 32].map(|count| {
        let found = tower(count).construction(Construction::Newton).solve_parametric().unwrap();
        let values = Vec::from_iter((0..count as i64).map(|i| fraction(i % 3, 1)));
        let product: i64 = (0..count as i64).map(|i| 1 + i % 3).product();
        let sum: i64 = (0..count as i64).map(|i| i % 3).sum();
        let q = [sum * sum - product, 0, -2 * sum, 0, 1].map(|c| fraction(c, 1));
        assert_eq!(found.circuit().eval(&Rationals, &values).unwrap()[0], q);
        found.circuit().size()
    });
    // The input's size and the degree both double, and the bound is cubic.
    assert!(sizes.windows(2).all(|pair| pair[1] <= 8 * pair[0]), "{sizes:?}");
    assert!(sizes[3] < 300_000, "{sizes:?}");
}

#[test]
fn too_many_terms_turn_to_compression() {
    assert_eq!(tower(3).solve_parametric().unwrap().construction(), Construction::Expanded);
    assert_eq!(tower(12).solve_parametric().unwrap().construction(), Construction::Newton);
}

#[test]
fn floats_match_certified_boxes() {
    let arm = variety(ARM).free(["x", "y", "z"]).solve_parametric().unwrap();
    let (rng, mut poses) = (&mut ChaCha8Rng::seed_from_u64(0), 0);
    for _ in 0..60 {
        let target = [0; 3].map(|_| rng.random_range(-1.3..1.3));
        let exact = arm.solve_at(&target.map(|c| BigRational::from_float(c).unwrap())).unwrap();
        assert_eq!(arm.complex_at(&target).unwrap().unwrap().len(), 4);
        let (real, boxes) = (arm.real_at(&target).unwrap().unwrap(), exact.real().unwrap());
        assert_eq!(real.len(), boxes.len(), "{target:?}");
        for point in boxes {
            let is_near = |pose: &Vec<f64>| {
                let mut pairs = point.coordinates().iter().zip(pose);
                pairs.all(|(side, x)| (side.to_f64() - x).abs() < 1e-12)
            };
            assert!(real.iter().any(is_near), "{target:?}");
        }
        poses += real.len();
    }
    assert!(poses > 150, "{poses}");
    // On the axis, at full stretch, and nowhere.
    for target in [[0.0, 0.0, 1.0], [1.08, 1.44, 0.4], [f64::NAN, 1.0, 1.0], [1e300; 3]] {
        assert_eq!(arm.real_at(&target).unwrap(), None, "{target:?}");
    }
}

#[test]
fn floats_refuse_what_is_not_valid() {
    for statements in
        ["x^2 = a, y = x + b, x*y != 2", "x*(x - 1), (1 - x)*y + x*(a - b)", "a*x = b, y = x"]
    {
        let family = system("a, b, x, y", "0", statements).variety().free(["a", "b"]);
        let found = family.form_choice(FormChoice::Deterministic).solve_parametric().unwrap();
        for values in grid() {
            let floats = found.complex_at(&values.each_ref().map(|c| c.to_f64().unwrap())).unwrap();
            assert_eq!(
                floats.is_some(),
                found.is_valid_at(&values).unwrap(),
                "{statements} {values:?}"
            );
        }
    }
}

#[test]
fn what_cannot_be_solved_is_refused() {
    let cubic = || variety("y = x^2, z = x^3");
    assert_refused(cubic().free(["x", "y"]).solve_parametric(), "algebraically dependent");
    assert_refused(cubic().free([""; 0]).solve_parametric(), "infinitely many solutions; try x");
    assert_refused(variety("x, x - 1").solve_parametric(), "no solution");
    assert_refused(variety("x - x").solve_parametric(), "every variable is free");
    let double = || variety("(y - x)^2");
    assert_refused(double().construction(Construction::Newton).solve_parametric(), "simple points");
    assert_refused(double().solve_parametric().unwrap().real_at(&[1.0]), "simple");
    assert_refused(cubic().solve_parametric().unwrap().solve_at(&[0; 0]), "expected 1 values");
    let modular = system("x, y", "32003", "y^2 = x").variety().solve_parametric().unwrap();
    assert_refused(modular.solve_at(&[fraction(1, 32003)]), "divides a denominator");
    assert_refused(modular.real_at(&[1.0]), "characteristic 0");
}

#[test]
fn degrees_that_reach_the_characteristic_are_a_limit() {
    // At every point of the prime field these look like y = x and y = 0.
    for statements in ["y^16411 = x", "y = (x^16411 - x)^9"] {
        let curve = system("x, y", "16411", statements).variety().free(["x"]);
        assert_eq!(curve.solve_parametric().unwrap_err().kind(), SolveErrorKind::Limit);
        assert_eq!(curve.resolvent().unwrap_err().kind(), SolveErrorKind::Limit);
    }
}

#[test]
fn limits_are_refused_by_name() {
    let refusal = |error: straightline::SolveError, name: &str| {
        assert_eq!(error.kind(), SolveErrorKind::Limit);
        assert!(error.to_string().contains(name), "{error}");
    };
    let curve = |statements| system("x, y", "0", statements).variety().free(["x"]);
    let degree = "degree in the free variables exceeds the limit of 10000";
    refusal(curve("y = x^10001").resolvent().unwrap_err(), degree);
    let many = curve("y^43 = x").solve_parametric().unwrap();
    refusal(many.discriminant().unwrap_err(), "solutions exceeds the limit of 42");
    refusal(many.conditions().unwrap_err(), "solutions exceeds the limit of 42");
    let poles = curve("x^20 * y = 1").construction(Construction::Newton);
    refusal(poles.solve_parametric().unwrap_err(), "compression exceeds the limit of 19");
}

#[test]
fn the_memory_limit_holds_and_stays_with_the_answer() {
    let options = straightline::SolveOptions::new().memory_limit(20_000_000).threads(1);
    let curve =
        |statements| system("x, y", "0", statements).variety().with_options(&options).free(["x"]);
    let errors = [
        curve("y^20 = x").solve_parametric().unwrap().discriminant().unwrap_err(),
        curve("y = (x^2 + x + 1)^500")
            .construction(Construction::Newton)
            .solve_parametric()
            .unwrap_err(),
        curve("y^200 = x^5000 + 1").solve_parametric().unwrap_err(),
    ];
    for error in errors {
        assert_eq!(error.kind(), SolveErrorKind::Limit);
        assert!(error.to_string().contains("memory"), "{error}");
    }
}

#[test]
fn a_finite_set_needs_no_parameter() {
    for construction in [Construction::Expanded, Construction::Newton] {
        let found =
            variety("x^2 = 2, y^2 = 3").construction(construction).solve_parametric().unwrap();
        assert_eq!(found.solve_at(&[0; 0]).unwrap().real().unwrap().len(), 4);
        assert_eq!(found.real_at(&[]).unwrap().unwrap().len(), 4);
    }
}

#[test]
fn rounding_does_not_hide_an_invalid_value() {
    for statements in [
        "(49*a - 1)*x = 1",
        "(49*a - 1)*x = 1e-30",
        "(49*a - 1)*x^2 + x = 1",
        "x^2 = 49*a - 1",
        "1e20*x^3 = 49*a - 1",
    ] {
        let found = system("a, x", "0", statements).variety().free(["a"]).solve_parametric();
        let found = found.unwrap();
        assert_eq!(found.complex_at(&[1.0 / 49.0]).unwrap(), None, "{statements}");
        assert!(found.complex_at(&[1.0 / 48.0]).unwrap().is_some(), "{statements}");
    }
    // A solution that passes through zero is no trouble.
    let line = variety("x = a - 1").free(["a"]).solve_parametric().unwrap();
    assert_eq!(line.real_at(&[1.0]).unwrap(), Some(vec![vec![0.0]]));
}

#[test]
fn floats_satisfy_the_spare_equations_too() {
    let statements = "f := -2*(2 + b)*y + (2*b - 1)*(1 - x^2) + 1, g := (1 + a)*(1 + 3*x) + 1,
        f*(2*b - 1), f*(3 + a), f*(2 + x), g*(2*b - 1), g*(3 + a), g*(2 + x)";
    let family = seeded(&system("a, b, x, y", "0", statements), 1).free(["a", "b"]);
    let found = family.construction(Construction::Newton).solve_parametric().unwrap();
    assert_eq!(found.real_at(&[-1.0, -1.0]).unwrap(), None);
    for gap in [1e-8, 1e-4, 1.0] {
        let points = found.real_at(&[gap - 1.0, -1.0]).unwrap();
        assert!(points.is_some() || gap < 1.0);
        for point in points.into_iter().flatten() {
            assert!((gap * (1.0 + 3.0 * point[0]) + 1.0).abs() < 1e-6, "{gap}: {point:?}");
        }
    }
}
