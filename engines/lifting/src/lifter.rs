//! Lifting a fibre to series in `t` of any precision, with blocks that grow as the precision does.

use std::sync::Arc;

use slp_arith::{Algebra, Batch, Element, Field, Grid, Radix};
use slp_core::{BigInt, Builder, Ring, Tape};
use slp_newton::refined_inverse;
use slp_run::{Context, Result};

use crate::evaluator::{Evaluator, MAX_BLOCKS};
use crate::heights::Workload;
use crate::inverse::{invert_along, jacobian_tape};
use crate::plan::Plan;
use crate::stage::{Stage, elements, matrix};

/// How `q` takes part in a lifting.
#[derive(Clone, Debug)]
pub enum Motion {
    /// `q` stays as it is.
    Fixed,
    /// `q` moves so that a linear form in the unknowns stays equal to `T`.
    Following {
        /// The form's coefficients.
        form: Vec<BigInt>,
    },
}

/// A system and its solutions to one row.
#[derive(Debug)]
pub struct Start<'a, F: Field> {
    /// The field of the cells.
    pub field: &'a F,
    /// Division-free, from unknowns and then parameters to equations and then observed values.
    pub tape: &'a Tape,
    /// How many of the outputs are equations. There are at least as many as directions.
    pub equation_count: usize,
    /// Monic, with one zero for each solution.
    pub q: &'a [F::Elem],
    /// The unknowns modulo `q`.
    pub point: &'a [Vec<F::Elem>],
    /// A random basis of the directions in which the point may move.
    pub directions: &'a [Vec<F::Elem>],
    /// How `q` takes part.
    pub motion: Motion,
}

/// The solutions of a system, to a precision that grows one block at a time.
///
/// Its methods take the parameters as series, known at least as far as the block in question.
pub struct Lifter<F: Field> {
    field: F,
    motion: Motion,
    plan: Arc<Plan>,
    jacobian: Arc<Plan>,
    expected_precision: usize,
    /// The size of one row's transform.
    row_bytes: usize,
    point: Vec<Grid<F::Elem>>,
    modulus: Grid<F::Elem>,
    observed: Vec<Grid<F::Elem>>,
    /// The inverse Jacobian, to the height of one block.
    inverse: Vec<Vec<Grid<F::Elem>>>,
    stage: Option<Stage<F>>,
}

impl<F: Field> Lifter<F> {
    /// Prepares a lifting, unless the Jacobian is singular at a point or a denominator vanishes.
    #[inline(never)]
    pub fn new(
        start: Start<F>,
        parameters: &[Grid<F::Elem>],
        context: &mut Context,
    ) -> Result<Option<Self>> {
        let field = start.field;
        let degree = start.q.len() - 1;
        let Some((plan, jacobian)) = plans(&start) else { return Ok(None) };
        let row = |cells: &Vec<F::Elem>| {
            Grid::from_row(cells.clone()).window(0..1, 0..degree, &field.zero())
        };
        let mut lifter = Self {
            field: field.clone(),
            motion: start.motion,
            expected_precision: 0,
            point: start.point.iter().map(row).collect(),
            modulus: Grid::from_row(start.q.to_vec()),
            observed: Vec::new(),
            inverse: Vec::new(),
            stage: None,
            row_bytes: 0,
            plan,
            jacobian,
        };
        lifter.row_bytes = lifter.stage_algebra(1).frame().spectrum_bytes();
        let algebra = Algebra::new(field, start.q);
        let jacobian = elements(&algebra, &lifter.jacobian_at(1, parameters, context)?);
        let Some(inverse) = invert_along(&algebra, &jacobian, start.directions, &mut context.rng)
        else {
            return Ok(None);
        };
        let grids = |row: Vec<Element<_>>| row.into_iter().map(Element::into_grid).collect();
        lifter.inverse = inverse.into_iter().map(grids).collect();
        lifter.start_stage(1, parameters, context)?;
        Ok(Some(lifter))
    }

    /// How many rows are known.
    pub fn precision(&self) -> usize {
        self.point[0].height()
    }

    /// The unknowns.
    pub fn point(&self) -> &[Grid<F::Elem>] {
        &self.point
    }

    /// `q`, to the full precision if it moves.
    pub fn modulus(&self) -> &Grid<F::Elem> {
        &self.modulus
    }

    /// The outputs that are not equations.
    pub fn observed(&self) -> &[Grid<F::Elem>] {
        &self.observed
    }

    /// Frees the transforms. Advancing again recomputes them.
    pub fn release(&mut self) {
        self.stage = None;
    }

    /// Announces the precision that will be needed, so that the blocks can be sized for it.
    pub fn expect(&mut self, precision: usize) {
        self.expected_precision = precision;
    }

    /// Roughly the bytes that the lifting holds at a precision.
    pub fn memory_at(&self, precision: usize) -> f64 {
        self.memory(self.height(), precision)
    }

    /// Roughly the bytes that the lifting holds during the next [`Lifter::advance`].
    pub fn next_memory(&self) -> f64 {
        let height = self.next_height();
        self.memory(height, self.precision() + height)
    }

    fn memory(&self, height: usize, precision: usize) -> f64 {
        let factors = self.plan.is_factor.iter().filter(|&&is_factor| is_factor).count();
        let quotients =
            if matches!(self.motion, Motion::Fixed) { 0 } else { self.plan.nodes.len() };
        // Half as much again while stacks are made, and taller blocks are padded to twice the rows.
        let padding = if height == 1 { 1.5 } else { 3.0 };
        let history = padding * ((factors + quotients + 1) * precision) as f64;
        let inverse = 3.0 * (self.inverse.len() * self.inverse[0].len() * height) as f64;
        // Taller blocks begin with the Jacobian, once the history has been freed.
        let jacobian =
            if height > self.height() { 2 * height * self.jacobian.spectra() } else { 0 };
        (history.max(jacobian as f64) + inverse) * self.row_bytes as f64
    }

    /// Roughly the cycles that a row takes, for each 64 bytes of a row's transform: a node is
    /// reduced and transformed, an unknown is corrected too, and a product only adds up spectra.
    /// The three weights were set by trial, and choose only between equivalent schedules.
    pub fn cycles_per_vector(&self) -> f64 {
        (1500 * self.plan.nodes.len() + 2500 * self.point.len() + 200 * self.plan.product_count())
            as f64
    }

    /// Adds one block of rows.
    #[inline(never)]
    pub fn advance(&mut self, parameters: &[Grid<F::Elem>], context: &Context) -> Result<()> {
        context.reserve(self.next_memory())?;
        let height = self.next_height();
        if self.stage.is_none() || height > self.height() {
            self.start_stage(height, parameters, context)?;
        }
        let parameters = self.parameter_blocks(parameters, self.precision(), height);
        let stage = self.stage.as_mut().expect("just started");
        let mut blocks = stage.next_blocks(&parameters);
        let modulus = blocks.split_off(self.point.len()).pop();
        self.point.iter_mut().zip(&blocks).for_each(|(grid, block)| grid.append(block));
        if let Some(block) = &modulus {
            self.modulus.append(&block.window(
                0..height,
                0..self.modulus.width(),
                &self.field.zero(),
            ));
        }
        blocks.extend(parameters);
        let observed = stage.evaluator.commit(&blocks, modulus.as_ref());
        self.observed.iter_mut().zip(&observed).for_each(|(grid, block)| grid.append(block));
        Ok(())
    }

    fn height(&self) -> usize {
        self.inverse[0][0].height()
    }

    fn next_height(&self) -> usize {
        let workload = Workload {
            products: self.plan.product_count() + self.plan.nodes.len(),
            nodes: self.plan.nodes.len(),
            inverse_entries: self.inverse.len() * self.inverse[0].len(),
            is_moving: !matches!(self.motion, Motion::Fixed),
        };
        workload.next_height(self.height(), self.precision(), self.expected_precision)
    }

    fn algebra(&self, height: usize, weight_bits: f64) -> Arc<Algebra<F>> {
        Arc::new(match &self.motion {
            Motion::Fixed => Algebra::fixed(&self.field, self.modulus.row(0), height, weight_bits),
            Motion::Following { .. } => Algebra::moving(
                &self.field,
                Radix::Series,
                self.modulus.rows(0..height, &self.field.zero()),
                weight_bits,
            ),
        })
    }

    /// With room for the sums of all the blocks.
    fn stage_algebra(&self, height: usize) -> Arc<Algebra<F>> {
        self.algebra(height, self.plan.weight_bits() + f64::from(MAX_BLOCKS.ilog2()))
    }

    /// A block of the parameters, followed by one of `T` if `q` moves.
    fn parameter_blocks(
        &self,
        parameters: &[Grid<F::Elem>],
        start: usize,
        height: usize,
    ) -> Vec<Grid<F::Elem>> {
        let zero = self.field.zero();
        let variable = Grid::from_row(vec![zero.clone(), self.field.one()]);
        let variable = matches!(self.motion, Motion::Following { .. }).then_some(&variable);
        parameters
            .iter()
            .chain(variable)
            .map(|grid| grid.rows(start..start + height, &zero))
            .collect()
    }

    fn input_blocks(
        &self,
        parameters: &[Grid<F::Elem>],
        start: usize,
        height: usize,
    ) -> Vec<Grid<F::Elem>> {
        let unknowns =
            self.point.iter().map(|grid| grid.rows(start..start + height, &self.field.zero()));
        unknowns.chain(self.parameter_blocks(parameters, start, height)).collect()
    }

    fn jacobian_at(
        &self,
        height: usize,
        parameters: &[Grid<F::Elem>],
        context: &Context,
    ) -> Result<Vec<Vec<Grid<F::Elem>>>> {
        let algebra = self.algebra(height, self.jacobian.weight_bits());
        let entries =
            self.jacobian.eval(&algebra, &self.input_blocks(parameters, 0, height), context)?;
        Ok(entries.chunks(self.point.len()).map(<[_]>::to_vec).collect())
    }

    fn refine_inverse(&mut self, height: usize, jacobian: &[Vec<Grid<F::Elem>>]) {
        while self.height() < height {
            let algebra = &*self.algebra(2 * self.height(), 0.0);
            let (batch, rows) = (Batch::new(algebra), elements(algebra, &self.inverse));
            let (jacobian, inverse) = (matrix(&elements(algebra, jacobian)), matrix(&rows));
            self.inverse.clear();
            // A few rows at a time keep the intermediate transforms few.
            for band in rows.chunks(4) {
                let band = refined_inverse(&batch, &matrix(band), &jacobian, &inverse)
                    .expect("matching shapes");
                let row =
                    |i: usize| (0..band.cols()).map(|j| batch.grid(band[(i, j)].clone())).collect();
                self.inverse.extend((0..band.rows()).map(row));
            }
        }
    }

    /// Changes to blocks of this height, and runs through the rows that are already known.
    fn start_stage(
        &mut self,
        height: usize,
        parameters: &[Grid<F::Elem>],
        context: &Context,
    ) -> Result<()> {
        self.release();
        if height > self.height() {
            self.refine_inverse(height, &self.jacobian_at(height, parameters, context)?);
        }
        let algebra = self.stage_algebra(height);
        context.reserve((self.plan.spectra() * algebra.frame().spectrum_bytes()) as f64)?;
        let vanishing = self.inverse[0].len() + usize::from(algebra.is_moving());
        let evaluator = Evaluator::new(self.plan.clone(), algebra.clone(), vanishing);
        let mut stage = Stage::new(algebra.clone(), evaluator, &self.inverse);
        for start in (0..self.precision()).step_by(height) {
            let inputs = self.input_blocks(parameters, start, height);
            let modulus = algebra
                .is_moving()
                .then(|| self.modulus.rows(start..start + height, &self.field.zero()));
            let observed = stage.evaluator.commit(&inputs, modulus.as_ref());
            if start > 0 {
                self.observed
                    .iter_mut()
                    .zip(&observed)
                    .for_each(|(grid, block)| grid.append(block));
                continue;
            }
            self.observed = observed;
            if let (Motion::Following { form }, Some(modulus)) = (&self.motion, &modulus) {
                stage.follow(form, &inputs[..self.point.len()], modulus);
            }
        }
        self.stage = Some(stage);
        Ok(())
    }
}

/// The plans of the system, with the form's equation if `q` moves, and of its Jacobian.
fn plans<F: Field>(start: &Start<F>) -> Option<(Arc<Plan>, Arc<Plan>)> {
    let (tape, count) = (start.tape, start.equation_count);
    let form = match &start.motion {
        Motion::Fixed => None,
        Motion::Following { form } => Some(form),
    };
    let builder = Builder::new(tape.input_count() + usize::from(form.is_some()));
    let inputs = builder.inputs();
    let mut outputs = tape.eval(&builder, &inputs[..tape.input_count()]).ok()?;
    if let Some(form) = form {
        let form = Vec::from_iter(form.iter().map(|coefficient| builder.integer(coefficient)));
        outputs.insert(count, builder.sub(&builder.dot(form.iter().zip(&inputs)), inputs.last()?));
    }
    let whole = builder.tape(&outputs);
    let plan = Plan::new(start.field, Radix::Series, &whole)?;
    let jacobian = jacobian_tape(&whole, &vec![1.into(); count], start.point.len())?;
    Some((plan, Plan::new(start.field, Radix::Series, &jacobian)?))
}
