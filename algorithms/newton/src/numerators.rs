//! Kronecker's form of a lifted fibre, whose coefficients are far shorter than the point's.

use std::sync::Arc;

use slp_arith::{Algebra, Field, Grid, Radix};
use slp_core::{BigInt, Builder, Ring};

use crate::evaluator::{Evaluator, MAX_BLOCKS};
use crate::plan::Plan;

/// `scale * x q' mod q` for each coordinate `x`, then `scale * q` without its leading term.
pub fn numerators<F: Field>(
    field: &F,
    radix: Radix,
    q: &Grid<F::Elem>,
    point: &[Grid<F::Elem>],
    scale: &BigInt,
) -> Vec<Grid<F::Elem>> {
    let builder = Builder::new(point.len() + 2);
    let (inputs, scale) = (builder.inputs(), builder.integer(scale));
    let [slope, tail] = [0, 1].map(|index| builder.mul(&scale, &inputs[point.len() + index]));
    let products = inputs[..point.len()].iter().map(|x| builder.mul(x, &slope));
    let tape = builder.tape(&Vec::from_iter(products.chain([tail])));
    let plan = Plan::new(field, radix, &tape).expect("no denominators");

    let (precision, zero) = (q.height(), field.zero());
    let height = (precision / 32).next_power_of_two();
    let weight_bits = plan.weight_bits() + f64::from(MAX_BLOCKS.ilog2());
    let algebra = Arc::new(Algebra::moving(field, radix, q.rows(0..height, &zero), weight_bits));
    let extra = [algebra.derivative(q), q.window(0..precision, 0..algebra.degree(), &zero)];
    let mut results = vec![Grid::filled(0, algebra.degree(), zero.clone()); point.len() + 1];
    let mut evaluator = Evaluator::new(plan, algebra, 0);
    for start in (0..precision).step_by(height) {
        let block = |grid: &Grid<F::Elem>| grid.rows(start..start + height, &zero);
        let blocks = evaluator
            .commit(&Vec::from_iter(point.iter().chain(&extra).map(block)), Some(&block(q)));
        results.iter_mut().zip(&blocks).for_each(|(grid, block)| grid.append(block));
    }
    results.iter_mut().for_each(|grid| grid.truncate(precision));
    results
}
