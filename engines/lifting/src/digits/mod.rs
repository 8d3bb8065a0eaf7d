//! Lifting simple points p-adically, one digit at a time, straight to Kronecker's form.
//!
//! Each node of the plan is a sum that includes its own quotient times `q`, so it holds exactly
//! over the p-adic integers and every choice of a digit is made modulo `p`. A digit takes two runs
//! through the plan: one with the new digits of the unknowns at zero, which gives the residuals,
//! and one with the digits that Newton's step makes of those.

mod layout;
mod step;

use std::sync::Arc;

use slp_arith::{Algebra, Expansion, Grid, Online, Radix, WordField};
use slp_core::{BigInt, Builder, Ring, Tape, Word};
use slp_run::{Context, Error, Result};

use crate::inverse::jacobian_tape;
use crate::plan::Plan;
use layout::{Layout, MODULUS};
use step::Step;

/// One digit of each coefficient of a polynomial in `T`.
type Row = Vec<u64>;
type Proceed<'a> = &'a (dyn Fn() -> Result<()> + Sync);

/// Points over the p-adic integers, to a precision that grows by digits.
pub struct DigitLifter {
    algebra: Arc<Algebra<WordField>>,
    /// From the unknowns, `T` and `q'`, to the equations, the form less `T`, and the numerators.
    plan: Arc<Plan>,
    layout: Layout,
    constants: Vec<Expansion<WordField>>,
    step: Step,
    /// The first digit of the unknowns and then of `q`.
    start: Vec<Row>,
    /// Made for the first digit.
    online: Option<Online>,
    /// What the digits of `q'` carry.
    slope_carries: Row,
}

impl DigitLifter {
    /// Prepares to lift the `point` modulo `q`, unless the Jacobian of the `equations` is singular
    /// there or a denominator vanishes. The `form` is `T` there. It covers the first unknowns, and
    /// only those get numerators.
    pub fn new(
        field: &WordField,
        equations: &Tape,
        q: &[u64],
        point: &[Row],
        form: &[BigInt],
        context: &mut Context,
    ) -> Result<Option<Self>> {
        let (unknowns, count) = (point.len(), equations.outputs().len());
        let builder = Builder::new(unknowns + 2);
        let inputs = builder.inputs();
        let mut outputs =
            equations.eval(&builder, &inputs[..unknowns]).map_err(|_| Error::UNLUCKY)?;
        let coefficients = Vec::from_iter(form.iter().map(|c| builder.integer(c)));
        outputs
            .push(builder.sub(&builder.dot(coefficients.iter().zip(&inputs)), &inputs[unknowns]));
        outputs.extend(inputs[..form.len()].iter().map(|x| builder.mul(x, &inputs[unknowns + 1])));
        let planned =
            Plan::with_scaled_outputs(field, Radix::Prime, &builder.tape(&outputs), count);
        let Some((plan, scales)) = planned else { return Ok(None) };

        let algebra = Arc::new(Algebra::new(field, q));
        let jacobian = jacobian_tape(equations, &scales, unknowns);
        let Some(jacobian) = jacobian.and_then(|tape| Plan::new(field, Radix::Series, &tape))
        else {
            return Ok(None);
        };
        let grids = Vec::from_iter(point.iter().map(|row| algebra.polynomial(row).into_grid()));
        let entries = jacobian.eval(&algebra, &grids, context)?;
        let Some(step) = Step::new(&algebra, &entries, &grids, form, context) else {
            return Ok(None);
        };
        let expansion = |(_, value): &(usize, _)| {
            Expansion::new(field, Radix::Prime, value).expect("checked by the plan")
        };
        Ok(Some(Self {
            layout: Layout::new(&plan, count + 1, algebra.degree()),
            constants: plan.constants.iter().map(expansion).collect(),
            start: grids.into_iter().map(Grid::into_cells).chain([q.to_vec()]).collect(),
            online: None,
            slope_carries: vec![0; algebra.degree()],
            algebra,
            plan,
            step,
        }))
    }

    /// How many digits are known.
    pub fn precision(&self) -> usize {
        self.online.as_ref().map_or(0, Online::precision)
    }

    /// Whether there can be no further digit.
    pub fn is_full(&self) -> bool {
        self.precision() == Online::MAX_DIGITS
    }

    /// Roughly the bytes that it holds while it finds the digit in some place.
    pub fn bytes(&self, place: usize) -> f64 {
        let entries = self.step.rows.len() * self.step.rows[0].len();
        let online =
            Online::bytes(self.algebra.field(), &self.layout.formulas, self.layout.width, place);
        online + entries as f64 * self.algebra.element_bytes()
    }

    /// Roughly how many coefficients are transformed for a digit.
    pub fn work(&self) -> usize {
        (self.plan.nodes.len() + self.start.len()) * self.layout.width
    }

    /// The next digit of `q` without its leading term, and then of each numerator, end to end.
    ///
    /// It is unlucky if there are spare equations that no digit satisfies. `proceed` is asked
    /// between long steps.
    pub fn advance(&mut self, proceed: Proceed) -> Result<Row> {
        let mut online = self.begin(proceed)?;
        let digits = if online.precision() == 0 {
            self.start.clone()
        } else {
            let mut values = self.run(&mut online, false);
            let equations = &self.plan.outputs[..self.layout.vanishing];
            let residual = |&node: &usize| Grid::from_row(std::mem::take(&mut values[node]));
            self.step.digits(&self.algebra, equations.iter().map(residual))
        };
        self.finish(online, &digits)
    }

    /// The same, given the next digit of each unknown and then of `q`.
    pub fn replay(&mut self, digits: &[Row], proceed: Proceed) -> Result<Row> {
        let online = self.begin(proceed)?;
        self.finish(online, digits)
    }

    /// Sets the digits that are known beforehand.
    fn begin(&mut self, proceed: Proceed) -> Result<Online> {
        let fresh = || Online::new(self.algebra.field(), &self.layout.formulas, self.layout.width);
        let mut online = self.online.take().unwrap_or_else(fresh);
        online.begin(proceed)?;
        if online.precision() == 0 {
            self.layout.set(&mut online, self.plan.input_count - 2, &[0, 1]);
        }
        for (expansion, (value, _)) in self.constants.iter_mut().zip(&self.plan.constants) {
            self.layout.set(&mut online, *value, expansion.next_rows(1).cells());
        }
        Ok(online)
    }

    fn finish(&mut self, mut online: Online, digits: &[Row]) -> Result<Row> {
        let (q, point) = digits.split_last().expect("q is last");
        let (degree, p) = (self.algebra.degree(), Word::new(self.algebra.field().modulus()));
        let slope = Vec::from_iter(self.slope_carries.iter_mut().zip(1..).map(|(carry, power)| {
            let term = u128::from(*q.get(power).unwrap_or(&0)) * power as u128;
            let digit;
            (*carry, digit) = p.div_rem(term + u128::from(*carry));
            digit
        }));
        point.iter().enumerate().for_each(|(value, row)| self.layout.set(&mut online, value, row));
        self.layout.set(&mut online, self.plan.input_count - 1, &slope);
        online.set(MODULUS, q);
        let values = self.run(&mut online, true);
        let (equations, numerators) = self.plan.outputs.split_at(self.layout.vanishing);
        if equations.iter().flat_map(|&node| &values[node]).any(|&digit| digit != 0) {
            return Err(Error::UNLUCKY);
        }
        online.commit(&values);
        self.online = Some(online);
        let numerators = numerators.iter().map(|&node| &values[node][..]);
        Ok(Vec::from_iter([&q[..degree]].into_iter().chain(numerators)).concat())
    }

    /// The current digit of each node, but of the numerators only if `is_final`.
    fn run(&self, online: &mut Online, is_final: bool) -> Vec<Row> {
        let (algebra, layout) = (&*self.algebra, &self.layout);
        let mut values = vec![Vec::new(); self.plan.nodes.len()];
        for layer in &layout.runs[usize::from(is_final)] {
            let results = online.sums(layer, |sum| algebra.divide(sum));
            for (&node, (mut quotient, value)) in layer.sums().iter().zip(results) {
                layout.set(online, self.plan.nodes[node].value, &value);
                if is_final && let Some(sequence) = layout.quotients[node] {
                    quotient.iter_mut().for_each(|digit| *digit = algebra.field().neg(digit));
                    online.set(sequence, &quotient);
                }
                values[node] = value;
            }
        }
        values
    }
}
