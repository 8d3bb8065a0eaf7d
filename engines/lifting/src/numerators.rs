//! Kronecker's form of a lifted fibre, whose coefficients are far shorter than the point's.

use std::sync::Arc;

use slp_arith::{Algebra, Field, Grid, Radix, parallel_map};
use slp_core::{Builder, Ring, Tape};

use crate::evaluator::{Evaluator, MAX_BLOCKS};
use crate::plan::Plan;

/// So many coordinates share the transforms of `q`. More would only take more memory.
const BATCH: usize = 6;

/// `x q' mod q` for each coordinate `x`, then `q` without its leading term.
#[inline(never)]
pub fn numerators<F: Field>(
    field: &F,
    q: &Grid<F::Elem>,
    point: &[Grid<F::Elem>],
) -> Vec<Grid<F::Elem>> {
    let (precision, degree, zero) = (q.height(), q.width() - 1, field.zero());
    // Stacks serve up to a few hundred blocks well, and single rows need no padding.
    let height = if precision <= 512 { 1 } else { (precision / 64).next_power_of_two() };
    let run = |tape: Tape, inputs: &[&Grid<F::Elem>]| {
        let plan = Plan::new(field, Radix::Series, &tape).expect("no denominators");
        let weight_bits = plan.weight_bits() + f64::from(MAX_BLOCKS.ilog2());
        let algebra =
            Arc::new(Algebra::moving(field, Radix::Series, q.rows(0..height, &zero), weight_bits));
        let mut results = vec![Grid::filled(0, degree, zero.clone()); tape.outputs().len()];
        let mut evaluator = Evaluator::new(plan, algebra, 0);
        for start in (0..precision).step_by(height) {
            let block = |grid: &Grid<F::Elem>| grid.rows(start..start + height, &zero);
            let blocks = evaluator
                .commit(&Vec::from_iter(inputs.iter().copied().map(block)), Some(&block(q)));
            results.iter_mut().zip(&blocks).for_each(|(grid, block)| grid.append(block));
        }
        results.iter_mut().for_each(|grid| grid.truncate(precision));
        results
    };
    let slope = Algebra::moving(field, Radix::Series, q.rows(0..1, &zero), 0.0).derivative(q);
    let products = parallel_map(point.chunks(BATCH), 1, |coordinates| {
        let builder = Builder::new(coordinates.len() + 1);
        let inputs = builder.inputs();
        let products = Vec::from_iter(inputs[1..].iter().map(|x| builder.mul(x, &inputs[0])));
        run(builder.tape(&products), &Vec::from_iter([&slope].into_iter().chain(coordinates)))
    });
    let mut results = Vec::from_iter(products.into_iter().flatten());
    results.push(q.window(0..precision, 0..degree, &zero));
    results
}
