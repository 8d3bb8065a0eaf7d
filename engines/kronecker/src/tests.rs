//! The engine against the paper's recursion on circuits, fibre by fibre.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rand::Rng;
use slp_arith::{Algebra, Echelon, Field, Polynomials, WordField};
use slp_core::{BigInt, Builder, Circuit, Layout, Node, Ring, Wire};
use slp_noether::GeometricResolution;
use slp_run::{Context, Progress};
use slp_system::Fibre;

use crate::Recursion;

/// A few random terms beside a power of one variable. With no constant term, it leaves the torus.
fn equation(ring: &Builder, variable: usize, degree: u64, rng: &mut impl Rng) -> Node {
    let x = ring.inputs();
    let mut sum = ring.mul(&ring.pow(&x[variable], degree - 1), &x[rng.random_range(0..x.len())]);
    for _ in 0..4 {
        let mut term = ring.small(rng.random_range(2..30));
        for _ in 0..rng.random_range(0..=degree).max(rng.random_range(0..=1)) {
            term = ring.mul(&term, &x[rng.random_range(0..x.len())]);
        }
        sum = ring.add(&sum, &term);
    }
    sum
}

/// Asserts that the resolution's formulas hold at all the points of a fibre.
fn assert_resolves(resolution: &GeometricResolution, field: &WordField, fibre: &Fibre<WordField>) {
    let algebra = Algebra::new(field, &fibre.q);
    let x = Vec::from_iter(fibre.coordinates.iter().map(|row| algebra.polynomial(row)));
    let form = |form: &[BigInt]| {
        algebra.dot(Vec::from_iter(form.iter().map(|c| algebra.integer(c))).iter().zip(&x))
    };
    let free = resolution.free_forms().iter().map(|row| form(row)).collect();
    let (q, w) = resolution.circuit().eval(&algebra, &free).unwrap();
    let t = form(resolution.primitive_form());
    let at = |p: &[_]| {
        p.iter().rev().fold(algebra.zero(), |sum, c| algebra.add(&algebra.mul(&sum, &t), c))
    };
    let slope = Vec::from_iter((1..q.len()).map(|k| algebra.mul(&algebra.small(k as i64), &q[k])));
    let slope = at(&slope);
    assert!(algebra.is_zero(&at(&q)) && Polynomials(field).gcd(&fibre.q, slope.row()).len() == 1);
    for (x, w) in x.iter().zip(&w) {
        assert_eq!(algebra.mul(x, &slope).row(), at(w).row());
    }
}

#[test]
fn a_point_of_high_order_is_dropped_just_if_it_lies_on_a_larger_component() {
    for seed in 0..4 {
        let context = &mut Context::unobserved(seed);
        let field = &WordField::random(&mut context.rng);
        let ring = Builder::new(3);
        let [x, y, z] = ring.inputs()[..] else { unreachable!() };
        let power = |variable| ring.pow(&variable, 6);
        let plane = ring.sub(&ring.add(&x, &y), &ring.small(seed as i64 % 2));
        let cases = [
            // Six lines through the origin, where thirty others meet the last equation.
            (
                [
                    ring.sub(&power(x), &power(y)),
                    ring.sub(&power(y), &power(z)),
                    ring.mul(&ring.sub(&x, &y), &power(z)),
                ],
                vec![0, 6],
            ),
            // A plane, two dimensions larger than the origin, which it holds for even seeds.
            (
                [x, y, z].map(|variable| ring.mul(&plane, &ring.pow(&variable, 4))),
                vec![seed as usize % 2, 0, 1],
            ),
        ];
        for (equations, degrees) in cases {
            let engine = Recursion::start(field, &ring.tape(&equations), 3, None, context).unwrap();
            assert_eq!(engine.finish(context).unwrap().degrees, degrees, "seed {seed}");
        }
    }
}

#[test]
fn every_fibre_lies_on_the_resolution_of_its_equations_and_has_its_degree() {
    let mut short_of_bezout = 0;
    for seed in 0..24 {
        let context = &mut Context::unobserved(seed);
        let degrees: &[u64] = if seed % 8 < 2 { &[2, 2, 2] } else { &[2, 2 + seed / 2 % 2] };
        let (count, is_toric) = (degrees.len(), seed % 2 == 1);
        let ring = Builder::new(count);
        let equations =
            Vec::from_iter((0..count).map(|k| equation(&ring, k, degrees[k], &mut context.rng)));
        let inequations = if is_toric { ring.inputs() } else { Vec::new() };
        let system = ring.tape(&[equations.clone(), inequations].concat());
        let field = &WordField::random(&mut context.rng);

        let mut engine = Recursion::start(field, &system, count, None, context).unwrap();
        let start = if is_toric { GeometricResolution::toric } else { GeometricResolution::affine };
        let mut oracle = start(count);
        for (k, &f) in equations.iter().enumerate() {
            let f = Circuit::<Vec<Wire>, Wire>::from_tape(
                ring.tape(&[f]),
                Layout::wires(count),
                Layout::Wire,
            );
            oracle = oracle.step(&f.unwrap()).unwrap().compress().unwrap();
            engine.advance(context).unwrap();
            if k + 1 < count {
                let fibre = engine.fibre().expect("the equations are a regular sequence");
                assert_eq!(fibre.degree(), oracle.degree(), "seed {seed}, equation {k}");
                assert_resolves(&oracle, field, fibre);
            }
        }
        let found = engine.finish(context).unwrap();
        assert_eq!(found.count(), oracle.degree(), "seed {seed}");
        for fibre in found.points.iter().flat_map(|group| &group.1) {
            assert_resolves(&oracle, field, fibre);
        }
        short_of_bezout += usize::from((found.count() as u64) < degrees.iter().product());
    }
    assert!((4..20).contains(&short_of_bezout), "{short_of_bezout}");
}

/// Products of affine forms meet in points that linear algebra finds. The degrees are high enough
/// for blocks of traces, with one variable or many, and with stems that the quadrics make dependent.
#[test]
fn blocks_of_traces_find_every_point_of_an_arrangement() {
    let cases: [&[usize]; 5] = [&[18, 19], &[6, 7, 8], &[2, 20, 9], &[2, 2, 9, 10], &[2; 8]];
    for (seed, degrees) in (0..).zip(cases) {
        let longest = AtomicUsize::new(0);
        let observer = |progress| {
            if let Progress::Intersecting { precision, .. } = progress {
                longest.fetch_max(precision, Relaxed);
            }
            ControlFlow::Continue(())
        };
        let context = &mut Context::new(seed, &observer, None);
        let (field, count) = (&WordField::random(&mut context.rng), degrees.len());
        let ring = Builder::new(count);
        let mut forms = |degree| {
            Vec::from_iter((0..degree).map(|_| field.samples(count + 1, &mut context.rng)))
        };
        let forms = Vec::from_iter(degrees.iter().map(|&degree| forms(degree)));
        let affine = |form: &Vec<u64>| {
            let coefficients = Vec::from_iter(form.iter().map(|&c| ring.integer(&c.into())));
            ring.add(&ring.dot(coefficients.iter().zip(&ring.inputs())), &coefficients[count])
        };
        let product =
            |forms: &Vec<_>| forms.iter().fold(ring.one(), |f, form| ring.mul(&f, &affine(form)));
        let tape = ring.tape(&Vec::from_iter(forms.iter().map(product)));
        let engine = Recursion::start(field, &tape, count, None, context).unwrap();
        let found = engine.finish(context).unwrap();
        assert_eq!(found.count(), degrees.iter().product(), "seed {seed}");
        // A block that fails is made up for by lifting further.
        assert!(2 * longest.load(Relaxed) < found.count(), "seed {seed}");

        let planes = forms.iter().map(|list| list[context.rng.random_range(0..list.len())].clone());
        let point = Echelon::new(field, planes).kernel(count + 1).remove(0);
        let fibre = found.points.iter().flat_map(|group| &group.1).next().unwrap();
        let polynomials = Polynomials(field);
        let mut common = fibre.q.clone();
        for (row, x) in fibre.coordinates.iter().zip(point) {
            common = polynomials.gcd(&common, &polynomials.sub(row, &vec![x]));
        }
        assert_eq!(common.len(), 2, "seed {seed}");
    }
}
