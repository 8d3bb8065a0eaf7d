//! Enclosures against exact fractions.

use rand::Rng;
use straightline_circuits::prelude::*;

use crate::random::{INPUTS, fraction, network, pick, seeded};

fn exact(float: f64) -> BigRational {
    BigRational::from_float(float).unwrap()
}

/// Without the fractions' own order, which is slow on long ones.
fn is_at_most(a: &BigRational, b: &BigRational) -> bool {
    a.numer() * b.denom() <= b.numer() * a.denom()
}

fn holds(interval: FloatInterval, value: &BigRational) -> bool {
    let (lower, upper) = (interval.lower(), interval.upper());
    (lower == f64::NEG_INFINITY || is_at_most(&exact(lower), value))
        && (upper == f64::INFINITY || is_at_most(value, &exact(upper)))
}

fn interval(lower: f64, upper: f64) -> FloatInterval {
    FloatInterval::new(lower, upper).unwrap()
}

fn any_float(random: &mut impl Rng) -> f64 {
    let special = [0.0, 1.0, 3.0, 0.1, f64::MAX, f64::MIN_POSITIVE, 5e-324, 1e-160, 1e154, 1e-290];
    let size = match random.random_range(0..3) {
        0 => pick(random, &special),
        1 => f64::from_bits(random.random_range(0..=f64::MAX.to_bits())),
        _ => random.random_range(0.0..4.0),
    };
    if random.random() { size } else { -size }
}

#[test]
fn each_operation_is_rounded_outwards_and_no_further() {
    let circuits = [slp!(<x, y> x + y), slp!(<x, y> x - y), slp!(<x, y> x * y)];
    let random = &mut seeded(1);
    for _ in 0..3000 {
        let point = [(); 2].map(|()| any_float(random));
        let (boxes, values) = (point.map(|x| interval(x, x)), point.map(exact));
        let both =
            |f: &Circuit<_, _>| (f.eval(&FloatIntervals, &boxes), f.eval(&Rationals, &values));
        let results = circuits.iter().map(both).map(|(a, b)| (a.ok(), b.ok()));
        let quotients =
            (FloatIntervals.div(&boxes[0], &boxes[1]), Rationals.div(&values[0], &values[1]));
        for (found, value) in results.chain([quotients]) {
            assert_eq!(found.is_some(), value.is_some());
            let (Some(found), Some(value)) = (found, value) else { continue };
            assert!(holds(found, &value), "{found} at {point:?}");
            if found.lower().abs().min(point[0].abs()) > 1e-289 {
                assert_eq!(Some(found), FloatIntervals.rational(&value), "at {point:?}");
            }
        }
    }
}

#[test]
fn a_network_encloses_its_value_at_every_point_of_a_box_or_fails() {
    let mut enclosed = 0;
    for seed in 0..1500 {
        let random = &mut seeded(seed);
        let circuit = network(random, 16, 4);
        let point: Vec<f64> =
            (0..INPUTS).map(|_| pick(random, &[0.0, 0.0, 1.0, -1.0, 0.1, -2.5, 1e200])).collect();
        let mut margin = || pick(random, &[0.0, 0.0, 0.0, 1e-9, 1.0, f64::INFINITY]);
        let boxes = point.iter().map(|x| interval(x - margin(), x + margin())).collect();
        let Ok(found) = circuit.eval(&FloatIntervals, &boxes) else { continue };
        let values = circuit.eval(&Rationals, &point.into_iter().map(exact).collect()).unwrap();
        for (found, value) in found.into_iter().zip(values) {
            assert!(FloatInterval::new(found.lower(), found.upper()).is_some(), "seed {seed}");
            assert!(holds(found, &value), "seed {seed}");
        }
        enclosed += 1;
    }
    assert!(enclosed > 800, "{enclosed}");
}

slp! {
    fn step(x: Wire, y: Wire) -> Wire { if x.is_zero() && !y.is_zero() { 5 } else { 7 } }
    fn guarded(xs: &[Wire]) -> Wire { xs.sum(|x| if x.is_zero() { 0 } else { 1 / x }) }
    fn constants(x: Wire) -> [Wire; 6] {
        [x + 0.1, x - 1 / 3, x + 0.5, x + 9007199254740993, x + 1e400, x - 1e-400]
    }
}

#[test]
fn an_undecided_test_takes_both_branches() {
    let [zero, near, far] = [interval(0.0, 0.0), interval(-1.0, 1.0), interval(1.0, 2.0)];
    assert_eq!(step(&FloatIntervals, &zero, &far), Ok(interval(5.0, 5.0)));
    assert_eq!(step(&FloatIntervals, &far, &near), Ok(interval(7.0, 7.0)));
    assert_eq!(step(&FloatIntervals, &near, &far), Ok(interval(5.0, 7.0)));
    assert_eq!(step(&FloatIntervals, &zero, &near), Ok(interval(5.0, 7.0)));
    assert_eq!(guarded(&FloatIntervals, &[zero, far]), Ok(interval(0.5, 1.0)));
    assert_eq!(guarded(&FloatIntervals, &[near]), Err(EvalError::NotInvertible));

    let complex = Complex(FloatIntervals);
    assert_eq!(step(&complex, &(zero, near), &(far, zero)), Ok((interval(5.0, 7.0), zero)));
    assert_eq!(guarded(&complex, &[(zero, near)]), Err(EvalError::NotInvertible));
    let series = Series::new(FloatIntervals, 2);
    assert_eq!(guarded(&series, &[vec![near, zero]]), Err(EvalError::NotInvertible));
}

#[test]
fn constants_lie_between_neighbouring_floats() {
    let zero = interval(0.0, 0.0);
    let found = constants(&FloatIntervals, &zero).unwrap();
    assert_eq!(constants::circuit().eval(&FloatIntervals, &zero), Ok(found));
    for (found, value) in found.into_iter().zip(constants(&Rationals, &fraction(0, 1)).unwrap()) {
        assert!(holds(found, &value) && found.upper() <= found.lower().next_up(), "{found}");
    }
    for value in [i64::MIN, i64::MIN + 1, i64::MAX, (1 << 53) + 3, 0] {
        assert_eq!(FloatIntervals.small(value), FloatIntervals.integer(&value.into()));
    }
}

#[test]
fn an_interval_holds_a_number() {
    let infinity = f64::INFINITY;
    for (lower, upper) in
        [(2.0, 1.0), (f64::NAN, 1.0), (infinity, infinity), (-infinity, -infinity)]
    {
        assert_eq!(FloatInterval::new(lower, upper), None);
    }
    assert_eq!(interval(-infinity, 0.1).to_string(), "[-inf, 0.1]");
}
