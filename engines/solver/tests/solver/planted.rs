//! The product of the ideals of disjoint varieties is their intersection. So the products of their
//! generators define the union, with each point's own multiplicity.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use num_bigint::BigUint;
use num_integer::Integer;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_core::{BigInt, BigRational, Builder, Node, Ring};
use slp_run::{Context, Method, Progress};
use slp_solver::rational_points;
use slp_system::{Problem, Resolution};

use crate::{METHODS, Settings, agreed, resolve};

struct Planted {
    problem: Problem,
    degrees: Vec<usize>,
    points: Vec<(usize, Vec<BigRational>)>,
}

/// Random affine coordinates whose origin is a random rational point.
fn frame(builder: &Builder, rng: &mut ChaCha8Rng) -> (Vec<BigRational>, Vec<Node>) {
    let mut axes = builder.inputs();
    let fraction =
        |_| BigRational::new(rng.random_range(-999..999).into(), rng.random_range(1..9).into());
    let origin = Vec::from_iter(axes.iter().map(fraction));
    axes.iter_mut()
        .zip(&origin)
        .for_each(|(x, c)| *x = builder.sub(x, &builder.constant(c.clone())));
    for _ in 0..8 {
        axes.shuffle(rng);
        axes[0] =
            builder.add(&axes[0], &builder.mul(&builder.small(rng.random_range(-9..10)), &axes[1]));
    }
    (origin, axes)
}

fn plant(characteristic: &BigUint, rng: &mut ChaCha8Rng) -> Planted {
    let variables = rng.random_range(2..=3);
    let builder = Builder::new(variables);
    let (mut equations, mut inequations) = (vec![builder.one()], Vec::new());
    let (mut degrees, mut points) = (Vec::new(), Vec::new());
    for _ in 0..if variables == 2 { rng.random_range(1..=3) } else { 2 } {
        let (origin, y) = frame(&builder, rng);
        let power = |axis: usize, exponent: u64| builder.pow(&y[axis], exponent);
        let mut generators = y.clone();
        let (dimension, degree, multiplicity) = match rng.random_range(0..7) {
            0 => (0, 1, 1),
            1 => {
                let (a, b) = (rng.random_range(1..4), rng.random_range(1..3));
                (generators[0], generators[1]) = (power(0, a), power(1, b));
                (0, 1, a * b)
            }
            2 => {
                // Not a complete intersection.
                generators.splice(..2, [power(0, 3), builder.mul(&y[0], &y[1]), power(1, 2)]);
                (0, 1, 4)
            }
            3 => {
                generators.splice(..2, [builder.sub(&power(0, 2), &power(1, 3))]);
                (1, 3, 0)
            }
            4 => {
                // A line with an embedded point.
                generators.splice(..2, [power(0, 2), builder.mul(&y[0], &y[1])]);
                (1, 1, 0)
            }
            5 => {
                generators = vec![builder.pow(&builder.sub(&y[0], &power(1, 2)), 2)];
                (variables - 1, 2, 0)
            }
            _ => {
                // A hyperplane that an inequation takes away again.
                generators.truncate(1);
                inequations.push(builder.mul(&y[0], &builder.add(&y[1], &builder.small(12345))));
                (0, 0, 0)
            }
        };
        let products = equations.iter().flat_map(|f| generators.iter().map(|g| builder.mul(f, g)));
        equations = products.collect();
        if degree > 0 {
            degrees.resize(degrees.len().max(dimension + 1), 0);
            degrees[dimension] += degree;
        }
        if multiplicity > 0 {
            points.push((multiplicity as usize, origin));
        }
    }
    let redundant = builder
        .add(&builder.mul(&builder.inputs()[0], &equations[0]), &equations[equations.len() - 1]);
    equations.extend(
        [builder.zero(), equations[0], redundant].into_iter().filter(|_| rng.random_bool(0.3)),
    );
    equations.shuffle(rng);

    if characteristic.bits() > 0 {
        let p = BigInt::from(characteristic.clone());
        for x in points.iter_mut().flat_map(|(_, point)| point) {
            *x = (x.numer() * x.denom().modinv(&p).unwrap()).mod_floor(&p).into();
        }
    }
    points.sort();
    let (equation_count, tape) =
        (equations.len(), builder.tape(&[equations, inequations].concat()));
    Planted {
        problem: Problem { tape, equation_count, characteristic: characteristic.clone() },
        degrees,
        points,
    }
}

fn assert_recovered(planted: &Planted, found: &Resolution, seed: u64) {
    assert_eq!(found.degrees, planted.degrees, "seed {seed}");
    let context = &mut Context::unobserved(seed);
    let mut points = rational_points(found, &planted.problem.characteristic, context).unwrap();
    points.sort();
    assert_eq!(points, planted.points, "seed {seed}");
}

fn characteristic(seed: u64) -> BigUint {
    match seed % 8 {
        0..4 => BigUint::ZERO,
        4 | 5 => ((1u32 << 30) + 3).into(),
        6 => (u64::MAX - 58).into(),
        _ => ((1u128 << 89) - 1).into(),
    }
}

#[test]
fn planted_varieties_are_recovered() {
    for seed in 0..160 {
        let planted = plant(&characteristic(seed), &mut ChaCha8Rng::seed_from_u64(seed));
        assert_recovered(&planted, &agreed(&planted.problem, &METHODS[..2], seed), seed);
    }
}

/// Grids of small integer points and axes, which small random choices are sure to run into.
fn plant_on_a_grid(rng: &mut ChaCha8Rng) -> Planted {
    let builder = Builder::new(2);
    let (sides, power) = ([0; 2].map(|_| rng.random_range(1..4)), rng.random_range(1..3));
    let side = |axis: usize| {
        let factors =
            (0..sides[axis]).map(|k| builder.sub(&builder.inputs()[axis], &builder.small(k)));
        factors.reduce(|a, b| builder.mul(&a, &b)).unwrap()
    };
    // The line x + y = 0 swallows the origin.
    let line = builder.add(&builder.inputs()[0], &builder.inputs()[1]);
    let equations = [builder.pow(&side(0), power), side(1)].map(|f| builder.mul(&f, &line));
    let grid = (0..sides[0]).flat_map(|x| (0..sides[1]).map(move |y| [x, y])).skip(1);
    let points = Vec::from_iter(
        grid.map(|point| (power as usize, point.map(|x| BigInt::from(x).into()).to_vec())),
    );
    let problem = Problem {
        tape: builder.tape(&equations),
        equation_count: 2,
        characteristic: BigUint::ZERO,
    };
    Planted { problem, degrees: vec![points.len(), 1], points }
}

#[test]
fn unlucky_choices_are_retried_and_leave_no_trace() {
    let mut retried = 0;
    for seed in 200..260 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let planted =
            if seed % 3 == 0 { plant(&characteristic(seed), rng) } else { plant_on_a_grid(rng) };
        let run = |sampling_range| {
            let first_cuts = AtomicUsize::new(0);
            let observer = |progress: Progress| {
                let is_first = matches!(progress, Progress::Intersecting { equation: 1, .. });
                first_cuts.fetch_add(is_first.into(), Ordering::Relaxed);
                ControlFlow::Continue(())
            };
            let mut settings = Settings::new(seed, &observer);
            (settings.method, settings.options.sampling_range) =
                (Method::Geometric, sampling_range);
            (resolve(&planted.problem, &settings).unwrap(), first_cuts.load(Ordering::Relaxed))
        };
        let (narrow, wide) = (run(Some(4)), run(None));
        assert_recovered(&planted, &narrow.0, seed);
        assert_eq!(narrow.0, wide.0, "seed {seed}");
        retried += usize::from(narrow.1 > wide.1);
    }
    assert!(retried >= 15, "only {retried} runs started afresh");
}
