//! Lifted fibres are checked by running the original tape, gate by gate, in one tall algebra.

use std::sync::Arc;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use slp_arith::{Algebra, Field, Grid, Kernel, Polynomials, Radix, WordField};
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};
use slp_run::Context;

use crate::{DigitLifter, Lifter, Motion, Plan, Start, numerators};

fn random_nodes(builder: &Builder, count: usize, rng: &mut ChaCha8Rng) -> Vec<Node> {
    let mut nodes = builder.inputs();
    for _ in 0..40 {
        let [a, b] = [0; 2].map(|_| nodes[rng.random_range(0..nodes.len())]);
        let numerator =
            BigInt::from(rng.random_range(-9..10)).pow([1, 1, 20, 90][rng.random_range(0..4)]);
        let constant =
            builder.constant(BigRational::new(numerator, [1, 1, 6][rng.random_range(0..3)].into()));
        nodes.push(match rng.random_range(0..8) {
            0 | 1 => builder.add(&a, &b),
            2 => builder.sub(&a, &b),
            3 => builder.sub(&constant, &a),
            4 => builder.mul(&constant, &a),
            5 => builder.pow(&a, rng.random_range(2..70)),
            _ => builder.mul(&a, &b),
        });
    }
    nodes.split_off(nodes.len() - count)
}

fn random_row(field: &WordField, length: usize, rng: &mut ChaCha8Rng) -> Vec<u64> {
    (0..length).map(|_| field.sample(rng)).collect()
}

#[test]
fn plans_compute_what_their_tapes_do() {
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (field, radix) = match seed % 3 {
            0 => (WordField::random(rng), Radix::Prime),
            1 => (WordField::new((1 << 30) + 3).unwrap(), Radix::Series),
            _ => (WordField::new((1 << 61) - 1).unwrap(), Radix::Series),
        };
        let builder = Builder::new(3);
        let tape = builder.tape(&random_nodes(&builder, 8, rng));
        let plan = Plan::new(&field, radix, &tape).unwrap();
        let degree = rng.random_range(1..12);
        let mut grid = || {
            let mut grid = Grid::filled(2, degree, 0);
            grid.cells_mut().fill_with(|| field.sample(rng));
            grid
        };
        let mut q = grid().window(0..2, 0..degree + 1, &0);
        q.row_mut(0)[degree] = 1;
        let algebra = Arc::new(Algebra::moving(&field, radix, q, plan.weight_bits()));
        let point = [grid(), grid(), grid()];
        let expected = tape.eval(&*algebra, &point.each_ref().map(|x| algebra.element(x))).unwrap();
        assert_eq!(
            plan.eval(&algebra, &point, &Context::unobserved(0)).unwrap(),
            Vec::from_iter(expected.into_iter().map(|x| x.into_grid())),
            "seed {seed}"
        );
    }
}

#[test]
fn a_dense_polynomial_needs_few_factors() {
    let builder = Builder::new(1);
    let x = builder.inputs()[0];
    let terms = (1..=1000).map(|k| builder.mul(&builder.small(k as i64), &builder.pow(&x, k)));
    let sum = terms.reduce(|a, b| builder.add(&a, &b)).unwrap();
    let plan =
        Plan::new(&WordField::new(65521).unwrap(), Radix::Series, &builder.tape(&[sum])).unwrap();
    assert!(plan.nodes.len() < 100, "{} nodes", plan.nodes.len());
}

/// Two equations and one more value, in `x`, `y` and `t`; and a fibre at `t = 0` on which `x = T`.
fn planted(
    field: &WordField,
    degree: usize,
    rng: &mut ChaCha8Rng,
) -> (Tape, Vec<u64>, [Vec<u64>; 2]) {
    let q = Vec::from_iter(random_row(field, degree, rng).into_iter().chain([1]));
    let base = Algebra::new(field, &q);
    let point = [base.polynomial(&[0, 1]), base.polynomial(&random_row(field, degree, rng))];

    // Subtracting polynomials in x from random circuits makes them vanish on the fibre.
    let builder = Builder::new(3);
    let (x, t) = (builder.inputs()[0], builder.inputs()[2]);
    let in_x = |row: &[u64]| {
        row.iter().rev().fold(builder.zero(), |sum, &c| {
            builder.add(&builder.mul(&sum, &x), &builder.small(c as i64))
        })
    };
    let mut nodes = random_nodes(&builder, 2, rng);
    nodes[0] = builder.add(&nodes[0], &builder.pow(&builder.inputs()[1], 2));
    let values = builder
        .tape(&nodes)
        .eval(&base, &[point[0].clone(), point[1].clone(), base.zero()])
        .unwrap();
    let equations = [
        builder.add(&in_x(&q), &builder.mul(&t, &nodes[1])),
        builder.sub(&nodes[0], &in_x(values[0].row())),
    ];
    let tape = builder.tape(&[equations[0], equations[1], nodes[1]]);
    (tape, q, point.map(|x| x.row().to_vec()))
}

#[test]
fn lifted_fibres_satisfy_their_equations() {
    for seed in 0..24 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let field = if seed % 2 == 0 {
            WordField::random(rng)
        } else {
            WordField::new((1 << 30) + 3).unwrap()
        };
        let degree = [1, 2, 5, 17][seed as usize / 3 % 4];
        let (tape, q, point) = planted(&field, degree, rng);
        let is_moving = seed % 3 < 2;
        let start = Start {
            field: &field,
            tape: &tape,
            equation_count: 2,
            q: &q,
            point: &point,
            directions: &[random_row(&field, 2, rng), random_row(&field, 2, rng)],
            motion: if is_moving {
                Motion::Following { form: vec![1.into(), 0.into()] }
            } else {
                Motion::Fixed
            },
        };
        let mut t = Grid::filled(2, 1, 0);
        t.row_mut(1)[0] = 1;
        let parameters = [t];
        let context = &mut Context::unobserved(rng.random());
        let mut lifter = Lifter::new(start, &parameters, context).unwrap().unwrap();
        lifter.expect([0, 20, 300][rng.random_range(0..3)]);
        while lifter.precision() < 128 {
            lifter.advance(&parameters, context).unwrap();
            if rng.random_bool(0.03) {
                lifter.release();
            }
        }

        let modulus = lifter.modulus().rows(0..128, &0);
        let tall = Algebra::moving(&field, Radix::Series, modulus.clone(), 0.0);
        let inputs =
            Vec::from_iter(lifter.point().iter().chain(&parameters).map(|grid| tall.element(grid)));
        let values = tape.eval(&tall, &inputs).unwrap();
        assert!(tall.is_zero(&values[0]) && tall.is_zero(&values[1]), "seed {seed}");
        assert_eq!(*values[2].grid(), lifter.observed()[0].rows(0..128, &0), "seed {seed}");
        if is_moving {
            assert!(
                degree == 1 || inputs[0].grid() == tall.polynomial(&[0, 1]).grid(),
                "seed {seed}"
            );
            let slope = tall.element(&tall.derivative(&modulus));
            let found = numerators(&field, &modulus, lifter.point());
            assert_eq!(found[1], *tall.mul(&inputs[1], &slope).grid(), "seed {seed}");
        }
        assert_eq!(Polynomials(&field).trimmed(lifter.modulus().row(0).to_vec()), q);
    }
}

#[test]
fn digits_satisfy_their_equations_on_every_kernel() {
    // Enough for the terms between two leaps.
    const DIGITS: usize = 200;
    for (seed, kernel) in (0..12).zip(Vec::from_iter(Kernel::available()).into_iter().cycle()) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let field = WordField::with_kernel(WordField::random(rng).modulus(), kernel).unwrap();
        let degree = [1, 2, 8, 21][seed as usize / 3];
        let (tape, q, point) = planted(&field, degree, rng);
        // With `t = p`, the fibre holds to one digit only.
        let builder = Builder::new(2);
        let inputs = [builder.inputs(), vec![builder.integer(&field.modulus().into())]].concat();
        let tape = builder.tape(&tape.eval(&builder, &inputs).unwrap()[..2]);
        let (form, context) = ([1.into(), 0.into()], &mut Context::unobserved(seed));
        let mut lifter =
            DigitLifter::new(&field, &tape, &q, &point, &form, context).unwrap().unwrap();
        let cells = (0..DIGITS).flat_map(|_| lifter.advance(&|| Ok(())).unwrap());
        let digits = Grid::from_cells(3 * degree, cells.collect()).unwrap();

        let row = |index: usize| digits.window(0..256, index * degree..(index + 1) * degree, &0);
        let mut modulus = row(0).window(0..256, 0..degree + 1, &0);
        modulus.row_mut(0)[degree] = 1;
        let tall = Algebra::moving(&field, Radix::Prime, modulus.clone(), 0.0);
        let unit = tall.inverse(&tall.element(&tall.derivative(&modulus))).unwrap();
        let point = [1, 2].map(|index| tall.mul(&tall.element(&row(index)), &unit));
        let mut values = tape.eval(&tall, &point).unwrap();
        values.extend((degree > 1).then(|| tall.sub(&point[0], &tall.polynomial(&[0, 1]))));
        for value in values {
            assert_eq!(
                value.grid().rows(0..DIGITS, &0),
                Grid::filled(DIGITS, degree, 0),
                "seed {seed}"
            );
        }
        assert_eq!(modulus.row(0), q);
    }
}

#[test]
fn a_spare_equation_that_holds_only_modulo_p_is_unlucky() {
    let (field, builder) = (WordField::random(&mut ChaCha8Rng::seed_from_u64(1)), Builder::new(1));
    let shifted = |by: u64| builder.sub(&builder.inputs()[0], &builder.integer(&by.into()));
    let tape = builder.tape(&[shifted(5), shifted(5 + field.modulus())]);
    let (q, context) = ([field.small(-5), 1], &mut Context::unobserved(1));
    let lifter = DigitLifter::new(&field, &tape, &q, &[vec![5]], &[1.into()], context);
    let mut lifter = lifter.unwrap().unwrap();
    assert_eq!(lifter.advance(&|| Ok(())), Ok(vec![q[0], 5]));
    assert_eq!(lifter.advance(&|| Ok(())), Err(slp_run::Error::UNLUCKY));
}
