//! Systems of each shape, solved by that shape and by an engine that knows nothing of it.
//!
//! Coefficients are tiny, so points are often shared, multiple, or alike in a coordinate.

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::BigRational;
use slp_run::{Context, Engine, Error, Limit, Method};
use slp_solver::{Options, field_points, rational_points};

use crate::{parse, resolve, settings};

const CHARACTERISTICS: [&str; 8] = [
    "0",
    "0",
    "2",
    "7",
    "32003",
    "1073741827",
    "18446744069414584321",
    "170141183460469231731687303715884105727",
];

struct Draw(ChaCha8Rng);

impl Draw {
    fn below(&mut self, end: usize) -> usize {
        self.0.random_range(0..end)
    }

    /// A few terms of at most this degree, in these unknowns.
    fn polynomial(&mut self, unknowns: &[String], degree: usize) -> String {
        let mut text = format!("({}", self.0.random_range(-2..3));
        for _ in 0..1 + self.below(4) {
            text += &format!(" + ({})", [-2, -1, 1, 1, 3].choose(&mut self.0).unwrap());
            for _ in 0..if unknowns.is_empty() { 0 } else { 1 + self.below(degree) } {
                text += &format!("*{}", unknowns.choose(&mut self.0).unwrap());
            }
        }
        text + ")"
    }

    fn products(&mut self, x: &[String]) -> Vec<String> {
        let pool = Vec::from_iter((0..x.len() + 4).map(|k| self.polynomial(x, 1 + k % 3 / 2)));
        let mut factor = || match self.below(5) {
            0 => x.choose(&mut self.0).unwrap().clone(),
            1 => format!("{}^2", self.polynomial(x, 1)),
            2 => pool.choose(&mut self.0).unwrap().clone(),
            _ => self.polynomial(x, 1),
        };
        x.iter().map(|_| format!("{}*{}", factor(), factor())).collect()
    }

    fn blocks(&mut self, x: &[String]) -> Vec<String> {
        let (split, do_feed) = (1 + self.below(x.len() - 1), self.0.random_bool(0.5));
        let mut equations =
            if do_feed { self.products(&x[..split]) } else { self.dense(&x[..split], 3) };
        let read = if do_feed { x } else { &x[split..] };
        equations
            .extend(x[split..].iter().map(|y| format!("{y}^2 + {}", self.polynomial(read, 2))));
        equations
    }

    fn dense(&mut self, x: &[String], degree: usize) -> Vec<String> {
        x.iter()
            .map(|_| format!("{} + {}", self.polynomial(x, degree), self.polynomial(x, 2)))
            .collect()
    }

    /// Without its last equation it leaves the first unknown free.
    fn tower(&mut self, x: &[String], is_triangular: bool) -> Vec<String> {
        let mut level = |k: usize| {
            let (degree, below) = (1 + self.below(3), &x[..k]);
            let middle = format!("{}*{}^{}", self.polynomial(below, 1), x[k], self.below(degree));
            format!("2*{}^{degree} + {middle} + {}", x[k], self.polynomial(below, 2))
        };
        let mut equations = Vec::from_iter((usize::from(!is_triangular)..x.len()).map(&mut level));
        equations.extend((!is_triangular).then(|| self.dense(x, 2).remove(0)));
        equations
    }

    fn system(&mut self, kind: usize) -> String {
        let count = if kind == 0 { 1 + self.below(2) } else { 2 + self.below(3) };
        let mut x = Vec::from_iter((0..count).map(|k| format!("x{k}")));
        let mut lines = match kind {
            0 => self.dense(&x, 5),
            1 => self.products(&x),
            2 => self.blocks(&x),
            _ => self.tower(&x, kind == 3),
        };
        match self.below(12) {
            0 if count > 1 => drop(lines.pop()),
            1 => lines.push(format!("{}*({})", self.polynomial(&x, 1), lines[0])),
            2 => lines.push(self.products(&x).remove(0)),
            3 => lines[0] = format!("({})^2", lines[0]),
            4 => lines[0] = format!("{} + 2*({})", lines[0], lines[count - 1]),
            5 | 6 => lines.push(format!("{} != 0", self.polynomial(&x, 1))),
            7 => x.push("idle".into()),
            8 => {
                lines.push(format!("y - {}", self.polynomial(&x, 2)));
                x.push("y".into());
            }
            _ => {}
        }
        x.shuffle(&mut self.0);
        lines.shuffle(&mut self.0);
        let characteristic = CHARACTERISTICS.choose(&mut self.0).unwrap();
        format!("{}\n{characteristic}\n{}", x.join(","), lines.join(",\n"))
    }
}

fn check_kind(kind: usize) {
    let count = std::env::var("SLP_CASES").map_or(150, |count| count.parse().unwrap());
    let (mut by_shape, mut multiple) = (0, 0);
    for seed in 0..count {
        let text = Draw(ChaCha8Rng::seed_from_u64(seed)).system(kind);
        let (problem, mut plain) = (parse(&text), settings(seed));
        plain.method = Method::Groebner;
        let expected = resolve(&problem, &plain).unwrap();
        let context = &mut Context::unobserved(seed);
        assert_eq!(slp_solver::resolve(&problem, context).as_ref(), Ok(&expected), "{text}");
        by_shape += u64::from(context.engines.engines() == [Engine::Shape]);
        multiple += u64::from(expected.blocks.iter().any(|block| block.multiplicity > 1));

        let mut points = rational_points(&expected, &problem.characteristic, context).unwrap();
        match field_points(&problem, Options::default(), context) {
            Ok(mut found) => {
                found.sort();
                points.sort();
                assert_eq!(found, points, "{text}");
            }
            Err(error) => assert!(expected.degrees.len() > 1, "{text}: {error}"),
        }
    }
    assert!(2 * by_shape > count && 20 * multiple > count, "{by_shape}, {multiple} of {count}");
}

#[test]
fn one_unknown_or_two() {
    check_kind(0);
}

#[test]
fn products_and_powers() {
    check_kind(1);
}

#[test]
fn blocks_apart_or_feeding_one_another() {
    check_kind(2);
}

#[test]
fn triangular_systems() {
    check_kind(3);
}

#[test]
fn towers() {
    check_kind(4);
}

#[test]
fn the_points_in_a_small_field_are_those_of_an_exhaustive_search() {
    let (field, mut listed) = (slp_arith::WordField::new(7).unwrap(), 0);
    for seed in 0..300 {
        let mut problem = parse(&Draw(ChaCha8Rng::seed_from_u64(seed)).system(seed as usize % 5));
        problem.characteristic = 7u8.into();
        let Ok(found) = field_points(&problem, Options::default(), &mut Context::unobserved(seed))
        else {
            continue;
        };
        let count = problem.tape.input_count() as u32;
        let all = (0..7u64.pow(count))
            .map(|k| Vec::from_iter((0..count).rev().map(|j| k / 7u64.pow(j) % 7)));
        let solves = |point: &Vec<u64>| {
            let values = problem.tape.eval(&field, point).unwrap();
            values
                .iter()
                .enumerate()
                .all(|(k, &value)| (value == 0) == (k < problem.equation_count))
        };
        let exact = |point: Vec<u64>| {
            Vec::from_iter(point.into_iter().map(|x| BigRational::from_integer(x.into())))
        };
        let mut found = Vec::from_iter(found.into_iter().map(|point| point.1));
        found.sort();
        assert_eq!(found, Vec::from_iter(all.filter(solves).map(exact)), "seed {seed}");
        listed += found.len();
    }
    assert!(listed > 100);
}

/// Systems that need no engine, and whose operands are long enough for transforms.
pub(crate) fn long_systems() -> [String; 4] {
    let rounds = "a := z^3 - x^2 - 5, u := x + 3*z*(z - 2*x), b := w^3 - u^2 - z + 1, \
                  v := u + w*(w - 7*u), c := t^3 - v^2 - w*t + 2, a, b, c, v + t*(t - v) - 11";
    let powers = "a := (x + 2*y - z)^6, b := (3*x - y + 1)^6, c := (x + y + 5*z)^6, \
                  a + b - c + x, a - 2*b + 3*c + y - 1, 7*a + b + c - z + 4";
    let curves = "(x^2 + y)^6 + (x - 3*y^2)^5*y - 2, (x*y + 1)^5 + x^11 + y^7 - 3*x*y^3";
    let branches =
        "(x^3 + y*z - 1)*(x - y)^2, (y^3 - x*z^2 - z^3)*(y + z + 1), z^3 - x*y + 5*x*z^2";
    [("z,w,t,x", rounds), ("x,y,z", powers), ("x,y", curves), ("x,y,z", branches)]
        .map(|(unknowns, lines)| format!("{unknowns}\n1073741827\n{lines}"))
}

#[test]
fn long_systems_agree_with_the_geometric_engine() {
    for text in long_systems() {
        for prime in ["1073741827", "28407454060060787"] {
            let (problem, context) =
                (parse(&text.replace("1073741827", prime)), &mut Context::unobserved(1));
            assert_eq!(slp_solver::resolve(&problem, context), resolve(&problem, &settings(2)));
            assert!(
                context.engines.engines() == [Engine::Shape] || text.contains("(x - y)^2"),
                "{text}"
            );
        }
    }
}

#[test]
fn an_eliminant_beyond_the_memory_is_refused_at_once() {
    let rounds = Vec::from_iter((0..30).map(|k| format!("u{} := u{k}^3 + {k}*x + 1", k + 1)));
    let problem = parse(&format!("x\n1073741827\nu0 := x + 1, {}, u30", rounds.join(", ")));
    let context = &mut Context::unobserved(1);
    context.memory_limit = 1 << 30;
    let outcome = field_points(&problem, Options::default(), context);
    assert!(matches!(outcome, Err(Error::Limit(Limit::Memory { .. }))), "{outcome:?}");
}

#[test]
fn rational_points_are_found_without_the_others() {
    let listed = |text: &str| {
        let mut points =
            field_points(&parse(text), Options::default(), &mut Context::unobserved(1)).unwrap();
        points.sort();
        Vec::from_iter(points.iter().map(|(multiplicity, x)| format!("{multiplicity}: {}", x[0])))
    };
    assert_eq!(listed("x^500009 = 1"), ["1: 1"]);
    assert_eq!(listed("(x^3 - 2)*(3^40*x - 1)^2"), ["2: 1/12157665459056928801"]);
    // This has a zero modulo every prime.
    assert_eq!(listed("(x^2 - 2)*(x^2 - 3)*(x^2 - 6)*(x + 5)"), ["1: -5"]);
}

#[test]
fn a_basis_gets_its_turn_where_the_shape_is_a_long_way_round() {
    let products = (0..24).flat_map(|i| (i..24).map(move |j| format!("x{i}*x{j}")));
    let unknowns = Vec::from_iter((0..24).map(|i| format!("x{i}"))).join(",");
    for (unknowns, lines) in [
        (unknowns.as_str(), Vec::from_iter(products).join(",")),
        ("x,y", "x^200*y^199 - 1, x^199*y^198 - 2".into()),
    ] {
        let (problem, context) =
            (parse(&format!("{unknowns}\n32003\n{lines}")), &mut Context::unobserved(1));
        let mut plain = settings(1);
        plain.method = Method::Groebner;
        assert_eq!(slp_solver::resolve(&problem, context), resolve(&problem, &plain));
        assert_eq!(context.engines.engines(), [Engine::Groebner], "{lines}");
    }
}

#[test]
fn an_empty_block_spares_the_others() {
    let problem =
        parse("x,y,z\n1073741827\nx^2000 + x*y^1999 - 1, y^2000 + x^1999*y + x, z^2 + 1, z^3 + 2");
    assert_eq!(slp_solver::resolve(&problem, &mut Context::unobserved(1)).unwrap().degrees, [0; 0]);
}

#[test]
fn a_chain_of_definitions_keeps_its_shared_gates() {
    // Unshared, the last definition would have 2^60 gates. Its degree is in the last unknown only.
    let lines = (0..60).map(|k| format!("x{} = (x{k} + y)*(y + 1) + (x{k} - 3)*(y + 2)", k + 1));
    let unknowns = Vec::from_iter((0..=60).map(|k| format!("x{k}"))).join(",");
    let lines = Vec::from_iter(lines).join(",");
    let (problem, context) = (
        parse(&format!("{unknowns},y\n1073741827\n{lines}, x0 = 1, x60 = 5")),
        &mut Context::unobserved(1),
    );
    assert_eq!(slp_solver::resolve(&problem, context).unwrap().degrees, [61]);
    assert_eq!(context.engines.engines(), [Engine::Shape]);
}

#[test]
fn field_equations_are_tested_and_not_solved() {
    let problem = parse("x,y\n1073741827\nx^2 + y^2 - 5, x*y - 2, x^1000000 - x^2");
    assert_eq!(slp_solver::resolve(&problem, &mut Context::unobserved(1)).unwrap().degrees, [2]);
}
