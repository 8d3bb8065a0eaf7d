//! The two engines against each other, and small fields against exhaustive search.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Polynomials, WordField};
use slp_core::{BigInt, BigRational, Builder, Node, Ring};
use slp_run::{Context, Error, Method, Progress};
use slp_solver::{eliminant, rational_points};
use slp_system::{Problem, Resolution};

use crate::{METHODS, agreed, multiplicities, parse};

const WITHOUT_GEOMETRY: [Method; 2] = [Method::Groebner, Method::Auto];

/// Sparse polynomials with tiny coefficients, so that degenerate systems are common.
fn random_problem(characteristic: u64, rng: &mut ChaCha8Rng) -> Problem {
    let builder = Builder::new(3);
    let (equation_count, inequations) =
        (rng.random_range(2..=4), usize::from(rng.random_bool(0.3)));
    let term = |rng: &mut ChaCha8Rng| {
        let start = builder.small(rng.random_range(-2..=2));
        let times = |term: Node, _| builder.mul(&term, &builder.inputs()[rng.random_range(0..3)]);
        (0..2).fold(start, times)
    };
    let outputs = Vec::from_iter((0..equation_count + inequations).map(|_| {
        let start = [builder.zero(), builder.one(), builder.inputs()[1]][rng.random_range(0..3)];
        let sum = (0..3).fold(start, |sum, _| builder.add(&sum, &term(rng)));
        if rng.random_bool(0.3) { builder.mul(&sum, &builder.inputs()[0]) } else { sum }
    }));
    Problem { tape: builder.tape(&outputs), equation_count, characteristic: characteristic.into() }
}

#[test]
fn the_engines_agree_on_random_systems() {
    let (mut mixed, mut multiple) = (0, 0);
    for seed in 0..200 {
        let p = [0, 1073741827][seed as usize % 2];
        let found =
            agreed(&random_problem(p, &mut ChaCha8Rng::seed_from_u64(seed)), &METHODS, seed);
        mixed += usize::from(found.degrees.iter().filter(|&&degree| degree > 0).count() > 1);
        multiple += usize::from(found.blocks.iter().any(|block| block.multiplicity > 1));
    }
    assert!(mixed >= 10 && multiple >= 10, "{mixed} mixed, {multiple} with multiple points");
}

/// The zeros of the first equation over the prime field: too many for a form to separate.
fn rational_hypersurface(problem: &Problem, p: u64) -> Problem {
    let builder = Builder::new(3);
    let mut outputs =
        Vec::from_iter(builder.inputs().iter().map(|x| builder.sub(&builder.pow(x, p), x)));
    outputs.push(problem.tape.eval(&builder, &builder.inputs()).unwrap()[0]);
    Problem { tape: builder.tape(&outputs), equation_count: 4, characteristic: p.into() }
}

#[test]
fn the_engines_agree_where_blocks_of_sequences_pay() {
    let powers =
        "(a+2*b-c+3*d+1)^4-b*c-5, (2*a-b+c+d-1)^5+a*d-7, (a+b+5*c-d+2)^4-a*b, (a-b+c+7*d-3)^5-c";
    // Linear equations leave fewer useful variables, and a symmetry leaves the last one useless.
    let aliases = "a+b-u, a-c-v, b+d-w, c+2*d-x, a+3*d-y, b-c-z";
    let even = "(a+2*b-c)^4+d^2*a-5, (2*a-b+c)^4+d^2*b*c-7, (a+b+5*c)^6-d^2+a, d^4+(a-b+c-3)^4-c";
    for text in [
        format!("a,b,c,d\n1073741827\n{powers}"),
        format!("u,v,w,x,y,z,a,b,c,d\n281474976710677\n{powers}, {aliases}"),
        format!("d,a,b,c\n1073741827\n{even}"),
    ] {
        assert!(agreed(&parse(&text), &METHODS[..2], 0).degrees[0] >= 384);
    }
}

fn listed_points(found: &Resolution, p: u64) -> Vec<Vec<BigRational>> {
    let points = rational_points(found, &p.into(), &mut Context::unobserved(0)).unwrap();
    let mut points = Vec::from_iter(points.into_iter().map(|point| point.1));
    points.sort();
    points
}

#[test]
fn small_fields_match_exhaustive_search() {
    let (mut finite, mut formless) = (0, 0);
    for seed in 0..150 {
        let p = [2, 3, 7][seed as usize % 3];
        let mut problem = random_problem(p, &mut ChaCha8Rng::seed_from_u64(seed));
        if seed % 5 == 0 {
            problem = rational_hypersurface(&problem, p);
        }
        let (field, found) =
            (WordField::new(p).unwrap(), agreed(&problem, &WITHOUT_GEOMETRY, seed));
        let is_solution = |point: &[u64; 3]| {
            let values = problem.tape.eval(&field, point).unwrap();
            values
                .iter()
                .enumerate()
                .all(|(k, &value)| (value == 0) == (k < problem.equation_count))
        };
        let solutions = (0..p.pow(3)).map(|k| [k / p / p, k / p % p, k % p]).filter(is_solution);
        let solutions = Vec::from_iter(
            solutions.map(|point| point.map(|x| BigRational::from(BigInt::from(x))).to_vec()),
        );
        let listed = listed_points(&found, p);
        assert!(listed.iter().all(|point| solutions.contains(point)), "seed {seed}");
        if found.degrees.len() <= 1 {
            assert_eq!(listed, solutions, "seed {seed}");
            finite += 1;
        }
        formless += usize::from(found.form.is_none());
    }
    assert!(finite >= 50 && formless >= 3, "{finite} finite, {formless} without a form");
}

#[test]
fn small_fields_have_the_right_degrees_and_multiplicities() {
    type Case = (u8, &'static str, &'static [usize], &'static [(usize, usize)]);
    let cases: [Case; 7] = [
        (2, "x^2, y^2, z^4", &[1], &[(16, 1)]),
        (3, "x^3-1, y^3-y, z", &[3], &[(3, 3)]),
        (2, "(x^2+x+1)^2*x, y-x, z^2-z*x^3", &[5], &[(2, 2), (2, 1), (2, 2)]),
        // No plane over the prime field is in general position to these.
        (2, "x^4-x, y^2-y", &[0, 8], &[]),
        (2, "x^2+y^2*z^2", &[0, 0, 2], &[]),
        (3, "(x^3-y)^3*z, (x^3-y)^3*(y-1), (x^3-y)^3*x", &[1, 0, 3], &[(1, 1)]),
        (2, "x*y*z, x*y*(x-1), x != 0", &[0, 1, 1], &[]),
    ];
    for (p, equations, degrees, expected) in cases {
        let found = agreed(&parse(&format!("x,y,z\n{p}\n{equations}")), &WITHOUT_GEOMETRY, 0);
        let (mut counts, mut expected) = (multiplicities(&found), expected.to_vec());
        [&mut counts, &mut expected].into_iter().for_each(|list| list.sort());
        assert_eq!((&found.degrees[..], counts), (degrees, expected), "{equations}");
    }
}

#[test]
fn eliminants_may_have_more_zeros_than_the_field_has_elements() {
    // Each coordinate runs over the field of 8 or 9 elements, and so does their sum.
    for (p, size) in [(2u64, 8), (3, 9)] {
        let text = format!("x,y\n{p}\nx^{size}-x, y^{size}-y");
        let (found, field) =
            (agreed(&parse(&text), &WITHOUT_GEOMETRY, 0), WordField::new(p).unwrap());
        assert_eq!((&found.degrees[..], &found.form), (&[size * size][..], &None));
        assert_eq!(listed_points(&found, p).len() as u64, p * p);
        let (ring, t) = (Polynomials(&field), vec![0, 1]);
        let expected = ring.sub(&ring.pow(&t, size as u64), &t).into_iter().map(BigInt::from);
        let form = [1, 1].map(|c| BigInt::from(c).into());
        assert_eq!(
            eliminant(&found, &p.into(), &form, &mut Context::unobserved(0)).unwrap(),
            Vec::from_iter(expected)
        );
    }
}

/// The engine that the default method credits, and the dimensions that it reports.
fn raced(problem: &Problem) -> (Resolution, String, Vec<usize>) {
    let dimensions = Mutex::new(Vec::new());
    let observer = |progress| {
        if let Progress::Dimension { dimension, .. } = progress {
            dimensions.lock().unwrap().push(dimension);
        }
        ControlFlow::Continue(())
    };
    let context = &mut Context::new(1, &observer, None);
    let found = slp_solver::resolve(problem, context).unwrap();
    let mut heard = dimensions.lock().unwrap().clone();
    heard.dedup();
    (found, context.engines.to_string(), heard)
}

#[test]
fn either_engine_wins_its_races_at_any_prime_and_tells_the_dimension() {
    // Expanded, these have millions of terms.
    let long = "(a+2*b-c+3*d+e-f+5*g+h+i-j+1)^15-b*c-5, (2*a-b+c+d-e+7*f+g-h+3*i+j-1)^14+a*d-7";
    // The cyclic roots of order 6. Their basis takes more than the first try.
    let short = "a+b+c+d+e+f, a*b+b*c+c*d+d*e+e*f+f*a, a*b*(c+f)+c*d*(b+e)+e*f*(d+a), \
        a*b*c*(d+f)+c*d*e*(b+f)+e*f*a*(d+b), a*b*c*d*(e+f)+c*d*e*f*(a+b)+e*f*a*b*(c+d), a*b*c*d*e*f-1";
    for p in [32003, 1073741827, 0] {
        let (found, engine, heard) = raced(&parse(&format!("a,b,c,d,e,f,g,h,i,j\n{p}\n{long}")));
        assert_eq!(
            (&*engine, found.degrees.last(), &heard[..]),
            ("geometric", Some(&210), &[8][..])
        );
        let (found, engine, heard) = raced(&parse(&format!("a,b,c,d,e,f\n{p}\n{short}")));
        assert_eq!((&*engine, &found.degrees[..], &heard[..]), ("groebner", &[156][..], &[0][..]));
    }
}

#[test]
fn a_race_can_be_cancelled_in_either_turn() {
    let problem = parse(
        "a,b,c,d\n1073741827\n(a+b-c+d+1)^9-b*c, (a-b+c+d)^9-a*d-7, (a+5*c-d)^9-b-1, (b+c-3)^9-a*c*d",
    );
    for is_groebner in [false, true] {
        let heard = AtomicUsize::new(0);
        let observer = |progress| {
            let is_own = match progress {
                Progress::Eliminating => is_groebner,
                Progress::Intersecting { .. } => !is_groebner,
                _ => false,
            };
            match is_own && heard.fetch_add(1, Ordering::Relaxed) >= 12 {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            }
        };
        let outcome = slp_solver::resolve(&problem, &mut Context::new(1, &observer, None));
        assert_eq!(outcome, Err(Error::Cancelled));
    }
}
