//! Unions of known components in random coordinates.
//!
//! The oracle works modulo a prime over which all of them split. There it draws points from each
//! one's parametrization, and tries the returned equations at each zero of their polynomial.

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::Polynomial;
use straightline::components::Components;
use straightline::rings::IntegersMod;
use straightline::{Ring, System};

use super::{components, seeds};

/// The squares include -1, 2 and 3, and 2 has three cube roots.
const PRIME: u64 = 60457;
const FIELD: IntegersMod = IntegersMod::new(PRIME).unwrap();

/// Conjugate varieties through the origin of the space of `X, Y, Z`.
struct Model {
    equations: &'static [&'static str],
    /// One variety for each `r` with this power and value.
    radical: (u64, i64),
    /// For each coordinate its powers of `r` and of two parameters, unless it is zero.
    point: [Option<[u64; 3]>; 3],
    dimension: usize,
    degree: usize,
}

const S: Option<[u64; 3]> = Some([0, 1, 0]);
const T: Option<[u64; 3]> = Some([0, 0, 1]);
const RS: Option<[u64; 3]> = Some([1, 1, 0]);
const SS: Option<[u64; 3]> = Some([0, 2, 0]);

const fn model(
    equations: &'static [&'static str],
    radical: (u64, i64),
    point: [Option<[u64; 3]>; 3],
    [dimension, degree]: [usize; 2],
) -> Model {
    Model { equations, radical, point, dimension, degree }
}

const POINT: Model = model(&["X", "Y", "Z"], (1, 1), [None; 3], [0, 1]);
const MODELS: [Model; 9] = [
    model(&["Y", "Z"], (1, 1), [S, None, None], [1, 1]),
    model(&["Z"], (1, 1), [S, T, None], [2, 1]),
    model(&["Y - X^2", "Z"], (1, 1), [S, SS, None], [1, 2]),
    model(&["Y - X^2", "Z - X*Y"], (1, 1), [S, SS, Some([0, 3, 0])], [1, 3]),
    model(&["X^2 + Y^2", "Z"], (2, -1), [RS, S, None], [1, 1]),
    model(&["X^3 - 2*Y^3", "Z"], (3, 2), [RS, S, None], [1, 1]),
    model(&["X^2 - 2*Y^2"], (2, 2), [RS, S, T], [2, 1]),
    model(&["X^2 - 2*Y^2", "Z - Y^2"], (2, 2), [RS, S, SS], [1, 2]),
    model(&["Z^2 + X^2*Y^2"], (2, -1), [S, T, Some([1, 1, 1])], [2, 2]),
];

/// A change of coordinates, as steps `u[i] += c u[j]`.
struct Shears(Vec<(usize, usize, i64)>);

impl Shears {
    fn new(size: usize, rng: &mut ChaCha8Rng) -> Self {
        let pairs = (0..size).flat_map(|i| (0..size).map(move |j| (i, j))).filter(|(i, j)| i != j);
        Self(
            pairs
                .map(|(i, j)| (i, j, *[-5, -3, -2, -1, 1, 2, 3, 4].choose(rng).unwrap()))
                .collect(),
        )
    }

    fn apply(&self, mut forms: Vec<String>) -> Vec<String> {
        self.0
            .iter()
            .for_each(|&(i, j, c)| forms[i] = format!("({} + ({c})*{})", forms[i], forms[j]));
        forms
    }

    fn undo(&self, point: &mut [u64]) {
        for &(i, j, c) in self.0.iter().rev() {
            point[i] = FIELD.sub(&point[i], &FIELD.mul(&FIELD.small(c), &point[j]));
        }
    }
}

/// One absolutely irreducible component.
struct Planted {
    points: [[u64; 4]; 2],
    size: [usize; 2],
    /// Its fourth coordinate. Components meet exactly if they share it.
    level: u64,
}

fn roots(is_root: impl Fn(u64) -> bool) -> Vec<u64> {
    (0..PRIME).filter(|&x| is_root(x)).collect()
}

/// The statements of a system in `a, b, c, d`, and its components.
fn plant(rng: &mut ChaCha8Rng) -> (String, Vec<Planted>) {
    let outer = Shears::new(4, rng);
    let shifted = ["(a + 1)", "(b - 2)", "c", "(d + 3)"].map(String::from);
    let forms = outer.apply(shifted.to_vec());
    let mut text =
        String::from_iter(forms.iter().zip(0..).map(|(form, k)| format!("u{k} := {form},\n")));
    let (mut products, mut planted) = (vec!["1".to_owned()], Vec::new());
    for index in 0..rng.random_range(2..=3) {
        let is_point = index == 2 && rng.random_bool(0.5);
        let model = if is_point { &POINT } else { MODELS.choose(rng).unwrap() };
        let (power, value) =
            if is_point { (2, -1) } else { *[(1, 0), (1, 0), (1, 5), (2, 3)].choose(rng).unwrap() };
        let inner = Shears::new(3, rng);
        for (name, form) in
            "XYZ".chars().zip(inner.apply((0..3).map(|k| format!("u{k}")).collect()))
        {
            text += &format!("{name}{index} := {form},\n");
        }
        let named = |equation: &&str| {
            ["X", "Y", "Z"]
                .iter()
                .fold(equation.to_string(), |e, v| e.replace(v, &format!("{v}{index}")))
        };
        let mut equations = Vec::from_iter(model.equations.iter().map(named));
        equations.push(format!("u3^{power} - ({value})"));
        if rng.random_bool(0.3) {
            equations[0] = format!("({})^2", equations[0]);
        }
        products = products
            .iter()
            .flat_map(|f| equations.iter().map(move |g| format!("{f}*({g})")))
            .collect();

        let radicals = |(power, value)| roots(|x| FIELD.pow(&x, power) == FIELD.small(value));
        for level in radicals((power, value)) {
            for r in radicals(model.radical) {
                let point = |_| {
                    let values = [r, rng.random_range(1..PRIME), rng.random_range(1..PRIME)];
                    let [x, y, z] =
                        model.point.map(|powers| powers.map_or(0, |e| monomial(&values, e)));
                    let mut point = [x, y, z, level];
                    inner.undo(&mut point);
                    outer.undo(&mut point);
                    std::array::from_fn(|k| FIELD.sub(&point[k], &FIELD.small([1, -2, 0, 3][k])))
                };
                planted.push(Planted {
                    points: [0, 1].map(point),
                    size: [model.dimension, model.degree],
                    level,
                });
            }
        }
    }
    (text + &products.join(",\n"), planted)
}

fn monomial(point: &[u64], powers: impl IntoIterator<Item = u64>) -> u64 {
    point.iter().zip(powers).fold(1, |product, (x, e)| FIELD.mul(&product, &FIELD.pow(x, e)))
}

/// The polynomial as a function of a point and `T`.
fn function(polynomial: &Polynomial) -> impl Fn(&[u64; 4], u64) -> u64 {
    let terms = Vec::from_iter(polynomial.terms().map(|(c, e)| (FIELD.rational(c).unwrap(), e)));
    move |&[a, b, c, d], t| {
        let term = |(factor, powers): &(u64, &[u32])| {
            FIELD.mul(factor, &monomial(&[a, b, c, d, t], powers.iter().map(|&e| e.into())))
        };
        terms.iter().map(term).fold(0, |sum, term| FIELD.add(&sum, &term))
    }
}

/// For each zero of `p`, that zero and the planted components on which the equations vanish.
fn zero_sets(
    p: &Polynomial,
    equations: &[Polynomial],
    planted: &[Planted],
) -> Vec<(u64, Vec<usize>)> {
    let (p, equations) = (function(p), Vec::from_iter(equations.iter().map(function)));
    let holds =
        |k: usize, t| planted[k].points.iter().all(|x| equations.iter().all(|g| g(x, t) == 0));
    let set = |t| (t, (0..planted.len()).filter(|&k| holds(k, t)).collect());
    roots(|t| p(&[0; 4], t) == 0).into_iter().map(set).collect()
}

fn check(answer: &Components, planted: &[Planted], seed: u64) {
    let (mut owners, mut zeros) = (vec![None; planted.len()], Vec::new());
    for (index, entry) in answer.irreducible().iter().enumerate() {
        let sets = zero_sets(entry.minimal_polynomial(), entry.equations(), planted);
        assert_eq!(sets.len(), entry.conjugates(), "seed {seed}");
        for (zero, set) in sets {
            let [own] = set[..] else { panic!("seed {seed}: entry {index} holds {set:?}") };
            assert_eq!(planted[own].size, [entry.dimension(), entry.degree()], "seed {seed}");
            assert_eq!(owners[own].replace(entry.connected()), None, "seed {seed}");
            assert!(!zeros.contains(&zero), "seed {seed}: the polynomials are not coprime");
            zeros.push(zero);
        }
    }
    assert_eq!(answer.irreducible_count(), planted.len(), "seed {seed}");

    let (mut levels, mut zeros) = (Vec::new(), Vec::new());
    for (index, entry) in answer.connected().iter().enumerate() {
        for (zero, set) in
            zero_sets(entry.minimal_polynomial(), entry.equations().unwrap(), planted)
        {
            let level = planted[set[0]].level;
            let expected =
                Vec::from_iter((0..planted.len()).filter(|&k| planted[k].level == level));
            assert_eq!(set, expected, "seed {seed}");
            assert!(set.iter().all(|&k| owners[k] == Some(index)), "seed {seed}");
            assert!(!levels.contains(&level) && !zeros.contains(&zero), "seed {seed}");
            levels.push(level);
            zeros.push(zero);
        }
    }
    assert_eq!(levels.len(), answer.connected_count(), "seed {seed}");
    assert!(planted.iter().all(|component| levels.contains(&component.level)), "seed {seed}");
}

/// Each entry's equations have no zeros of any other dimension or degree.
fn check_tightness(answer: &Components, seed: u64) {
    for entry in answer.irreducible() {
        let equations = entry.equations().iter().chain([entry.minimal_polynomial()]);
        let text = Vec::from_iter(equations.map(ToString::to_string)).join(",\n");
        let system = System::parse(format!("a, b, c, d, T\n1000000007\n{text}")).unwrap();
        let mut expected = vec![0; entry.dimension()];
        expected.push(entry.degree() * entry.conjugates());
        assert_eq!(system.solve().unwrap().degrees(), expected, "seed {seed}");
    }
}

#[test]
fn equations_over_the_rationals_hold_on_their_own_component_alone() {
    for seed in seeds(0, 14) {
        let (text, planted) = plant(&mut ChaCha8Rng::seed_from_u64(seed));
        let answer = components(&format!("a, b, c, d\n0\n{text}"), seed);
        check(&answer, &planted, seed);
        check_tightness(&answer, seed);
    }
}

#[test]
fn so_do_those_over_a_field_where_all_conjugates_part() {
    for seed in seeds(1000, 6) {
        let (text, planted) = plant(&mut ChaCha8Rng::seed_from_u64(seed));
        check(&components(&format!("a, b, c, d\n{PRIME}\n{text}"), seed), &planted, seed);
    }
}

#[test]
fn other_fields_have_the_same_components() {
    for (seed, p) in seeds(2000, 4).zip(["32003", "2305843009213693951"].iter().cycle()) {
        let (text, planted) = plant(&mut ChaCha8Rng::seed_from_u64(seed));
        let answer = components(&format!("a, b, c, d\n{p}\n{text}"), seed);
        let entries = answer.irreducible().iter();
        let mut found =
            Vec::from_iter(entries.flat_map(|c| vec![[c.dimension(), c.degree()]; c.conjugates()]));
        let mut expected = Vec::from_iter(planted.iter().map(|component| component.size));
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!(found, expected, "seed {seed}");
        let levels = std::collections::HashSet::<u64>::from_iter(planted.iter().map(|c| c.level));
        assert_eq!(answer.connected_count(), levels.len(), "seed {seed}");
    }
}
