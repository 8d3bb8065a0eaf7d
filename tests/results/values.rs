//! Real algebraic numbers, against exact arithmetic in `Q(√d)`.

use std::cmp::Ordering;

use num_traits::{Signed, Zero};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use straightline::kind::Network;
use straightline::prelude::*;
use straightline::solving::SolveErrorKind;
use straightline::{Layout, RealAlgebraic};

use super::{solved, system};

/// The largest real value of `x`.
fn root(text: &str) -> RealAlgebraic {
    solved(text).all_real().unwrap().iter().map(|point| point.value("x").unwrap()).max().unwrap()
}

fn ratio(a: i64, b: i64) -> BigRational {
    BigRational::new(a.into(), b.into())
}

/// The numbers `a + b √d`, as pairs.
struct Quadratic(BigRational);
type Pair = (BigRational, BigRational);

impl Quadratic {
    fn sign(&self, (a, b): &Pair) -> Ordering {
        (a * a.abs() + b * b.abs() * &self.0).cmp(&BigRational::zero())
    }
}

impl Ring for Quadratic {
    type Elem = Pair;

    fn integer(&self, value: &BigInt) -> Pair {
        (value.clone().into(), BigRational::zero())
    }
    fn add(&self, x: &Pair, y: &Pair) -> Pair {
        (&x.0 + &y.0, &x.1 + &y.1)
    }
    fn sub(&self, x: &Pair, y: &Pair) -> Pair {
        (&x.0 - &y.0, &x.1 - &y.1)
    }
    fn mul(&self, x: &Pair, y: &Pair) -> Pair {
        (&x.0 * &y.0 + &x.1 * &y.1 * &self.0, &x.0 * &y.1 + &x.1 * &y.0)
    }
    fn inverse(&self, x: &Pair) -> Option<Pair> {
        let norm = &x.0 * &x.0 - &x.1 * &x.1 * &self.0;
        (!norm.is_zero()).then(|| (&x.0 / &norm, -&x.1 / &norm))
    }
    fn is_zero(&self, x: &Pair) -> bool {
        x.0.is_zero() && x.1.is_zero()
    }
}

/// It divides and selects, often by values that vanish at `x = ±√d`.
fn random_network(d: i64, rng: &mut impl Rng) -> Circuit<Vec<Wire>, Vec<Wire>, Network> {
    let circuit =
        Circuit::<Vec<Wire>, Vec<Wire>, Network>::trace(Layout::wires(2), |ring, mut nodes| {
            nodes.push(ring.sub(&ring.mul(&nodes[0], &nodes[0]), &ring.small(d)));
            nodes.push(ring.constant(ratio(rng.random_range(1..4), 2)));
            for _ in 0..8 {
                let [a, b, c] = [(); 3].map(|()| nodes[rng.random_range(0..nodes.len())]);
                nodes.push(match rng.random_range(0..6) {
                    0 => ring.add(&a, &b),
                    1 => ring.sub(&a, &b),
                    2 => ring.div(&a, &b).unwrap_or(a),
                    3 => ring.select(&a, &b, &c),
                    _ => ring.mul(&a, &b),
                });
            }
            Ok(nodes.split_off(nodes.len() - 3))
        });
    circuit.unwrap().with_input_names(["x", "y"]).unwrap()
}

#[test]
fn circuits_at_planted_points_agree_with_quadratic_arithmetic() {
    let (mut zeros, mut undefined, mut ties) = (0, 0, 0);
    for seed in 0..40 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (d, a, b) =
            ([2, 3, 5, 7][seed as usize % 4], rng.random_range(-3..4), rng.random_range(-2..3));
        // The rational point shares a block with the two others.
        let text = format!("(x^2 - {d})*(3*x - 1), y = ({a}) + ({b})*x");
        let options =
            SolveOptions::new().precision([0, 64][seed as usize % 2]).complex(seed % 3 == 0);
        let solutions = system(&text).solve_with(&options).unwrap();
        let field = Quadratic(ratio(d, 1));
        let circuit = random_network(d, rng);
        let mut all: Vec<(RealAlgebraic, Pair)> = Vec::new();
        let planted =
            [(ratio(0, 1), ratio(-1, 1)), (ratio(1, 3), ratio(0, 1)), (ratio(0, 1), ratio(1, 1))];
        for (point, x) in solutions.all_real().unwrap().iter().zip(planted) {
            let y = field.add(&field.small(a), &field.mul(&field.small(b), &x));
            let exact = vec![x, y];
            match (point.eval(&circuit), circuit.eval(&field, &exact)) {
                (Ok(found), Ok(expected)) => all.extend(found.into_iter().zip(expected)),
                (Err(_), Err(_)) => undefined += 1,
                outcomes => panic!("seed {seed}: {outcomes:?}"),
            }
            all.extend(point.values().into_iter().zip(exact));
        }
        for (index, (found, expected)) in all.iter().enumerate() {
            assert_eq!(found.sign(), field.sign(expected), "seed {seed}");
            zeros += usize::from(field.is_zero(expected));
            assert_eq!(found.to_rational(), expected.1.is_zero().then(|| expected.0.clone()));
            let minimal = found.minimal_polynomial();
            assert_eq!(minimal.degree(), Some(if expected.1.is_zero() { 1 } else { 2 }));
            assert!(
                field.is_zero(&minimal.circuit().eval(&field, &vec![expected.clone()]).unwrap())
            );
            let interval = found.interval(300);
            let side = |end: &BigRational| field.sign(&(&expected.0 - end, expected.1.clone()));
            assert!(side(interval.lower()).is_ge() && side(interval.upper()).is_le());
            let scale = BigRational::from(BigInt::from(1) << 300);
            assert!((interval.upper() - interval.lower()) * scale <= interval.lower().abs());
            for (other, known) in &all[..index] {
                let order = field.sign(&field.sub(expected, known));
                assert_eq!(found.cmp(other), order, "seed {seed}");
                ties += usize::from(order.is_eq() && !expected.1.is_zero());
            }
        }
    }
    assert!(zeros > 20 && undefined > 3 && ties > 20, "{zeros} {undefined} {ties}");
}

#[test]
fn numbers_with_equal_boxes_are_told_apart() {
    let (plain, shifted) = (solved("x^2 = 2"), solved("(x - 1e-40)^2 = 2"));
    let (a, b) = (&plain.all_real().unwrap()[1], &shifted.all_real().unwrap()[1]);
    assert_eq!(a.coordinates(), b.coordinates());
    assert!(a.value("x").unwrap() < b.value("x").unwrap());
    assert_eq!(b.eval(&slp!(<x> x - 1e-40)).unwrap(), a.value("x").unwrap());
    assert!(root("x^2 = 2") < root("(x - 1e-400)^2 = 2"));
    assert_eq!(root("x^2 = 2"), root("x = y^2, y^4 = 2"));

    // Conjugates that agree in 300 digits have one minimal polynomial.
    let close = solved("(x - 1)^2 = 2e-600");
    let [low, high] = [0, 1].map(|k| close.all_real().unwrap()[k].value("x").unwrap());
    assert!(low < 1 && high > 1 && low < high && high == root("(x - 1)^4 = 4e-1200"));
    let gap = a.eval(&slp!(<x> x * x - 2 - 1e-400)).unwrap();
    assert_eq!((gap.sign(), gap.to_decimal(2)), (Ordering::Less, "-1.0e-400".to_owned()));
}

#[test]
fn roundings_are_correct_even_at_their_steps() {
    assert_eq!(root("x^2 = 2").to_f64(), std::f64::consts::SQRT_2);
    assert_eq!(format!("{:.30}", root("x^2 = 2")), "1.41421356237309504880168872421");
    let solutions = system("x^2 = 2").solve_with(&SolveOptions::new().precision(0)).unwrap();
    let point = &solutions.all_real().unwrap()[1];
    assert_eq!(point.to_array().unwrap(), [std::f64::consts::SQRT_2]);

    // Halfway between two floats, and a hair above that.
    let halfway = slp!(<x> x * x / 2 + 1 / 9007199254740992);
    assert_eq!(point.eval(&halfway).unwrap().to_f64(), 1.0);
    let above = slp!(<x> x * x / 2 + 1 / 9007199254740992 + 1e-200 * x);
    assert_eq!(point.eval(&above).unwrap().to_f64(), 1.0 + f64::EPSILON);
    let short = point.eval(&slp!(<x> x * x / 16)).unwrap();
    assert_eq!((short.to_string(), short.to_decimal(2)), ("1/8".to_owned(), "0.13".to_owned()));
    assert_eq!(root("x^2 = 2e700").to_f64(), f64::INFINITY);
}

#[test]
fn many_solutions_sort_and_tie_as_their_formulas_do() {
    // All sums ±√2 ± √3 ± √5, twice each.
    let solutions = solved("a^2 = 2, b^2 = 3, c^2 = 5, d^2 = 7, x = a + b + c");
    let points = solutions.all_real().unwrap();
    let mut sums = Vec::from_iter(points.iter().map(|point| point.value("x").unwrap()));
    sums.sort();
    sums.dedup();
    assert_eq!((points.len(), sums.len()), (16, 8));
    assert_eq!(sums[0].minimal_polynomial().to_string(), "T^8 - 40*T^6 + 352*T^4 - 960*T^2 + 576");

    // The height of this one is beyond a proof by small primes.
    let long = slp!(<a, b> (a * b).pow(4000) - 6.pow(2000));
    assert!(points.iter().all(|point| point.eval(&long).unwrap() == 0));
    assert_eq!(points[0].eval(&slp!(<a, b> (a * b).pow(4000) - 6.pow(2000) + 1)).unwrap(), 1);

    let circle = system("x^2 + y^2 = 3").real_points().unwrap();
    assert!(!circle.real().is_empty());
    assert!(
        circle.real().iter().all(|point| point.eval(&slp!(<x, y> x * x + y * y)).unwrap() == 3)
    );
}

#[test]
fn long_chains_have_values_and_huge_values_are_refused() {
    let chain = |rounds: usize, squares: bool| {
        let circuit = Circuit::<Wire, Wire>::trace(Layout::Wire, |ring, x| {
            let step = |y, _| if squares { ring.mul(&y, &y) } else { ring.add(&y, &x) };
            Ok((0..rounds).fold(x, step))
        });
        circuit.unwrap()
    };
    let solutions = solved("(x^2 - 2)*(2*x^2 - 1)*(2*x - 3)");
    let points = solutions.all_real().unwrap();
    let sum = points[3].eval(&chain(49_999, false)).unwrap();
    assert_eq!(sum.minimal_polynomial().to_string(), "T^2 - 5000000000");
    for point in &points[..4] {
        assert_eq!(point.eval(&chain(200, true)).unwrap_err().kind(), SolveErrorKind::Limit);
    }
    let two = solved("x = 2");
    assert!(two.all_real().unwrap()[0].eval(&chain(200, true)).is_err());
}

#[test]
fn values_outlive_their_answer_on_other_threads() {
    let x = root("x^3 = 2");
    let compare = |k: u32| {
        let x = x.clone();
        std::thread::spawn(move || {
            x.interval(200 * k).contains(&ratio(5, 4)) || x != root("x^6 = 4")
        })
    };
    assert!([1, 2, 3].map(compare).into_iter().all(|thread| !thread.join().unwrap()));
}
