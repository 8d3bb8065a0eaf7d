//! Making the choices of one step, and recording it without division.

use slp_berkowitz::check_order;
use slp_core::kind::Rational;
use slp_core::{BigInt, Builder, Circuit, Layout, Ring, Tape, Wire};
use slp_division::{AvoidDivision, small_points};
use slp_transform::{TransformError, check, random_point};

use crate::cut::{Choices, Cut};
use crate::decided::Decided;

/// The length of the prime that decides the zero tests. Within the limit on gates there are fewer
/// than `2^25` tests; while the degrees and lengths of the coefficients that they test stay below
/// `2^32`, one errs with probability below `2^-92`, by the bound of the identity test.
const PRIME_BITS: u64 = 128;

/// A recorded step.
pub(crate) struct Step {
    pub choices: Choices<BigInt>,
    /// The new resolution.
    pub tape: Tape,
    pub degree: usize,
}

impl Cut<'_> {
    /// Records the step, with `form` as its primitive element if that will do.
    pub fn record(&self, form: &[BigInt]) -> Result<Step, TransformError> {
        self.check_size()?;
        let free = self.resolution.input_count() - 1;
        let (field, mut random) = random_point(PRIME_BITS, 2 * free + form.len() + 1);
        let mut take = |count: usize| random.split_off(random.len() - count);
        let point = take(free);
        let mut trial = Choices { slopes: take(free), form: take(form.len()), start: take(1) };
        let generic = self.points(&Decided::noting(&field), &point, &trial)?.degrees;

        // One after another, the random choices give way to small ones that do as well.
        let mut shrink = |part: fn(&mut Choices<_>) -> &mut Vec<_>, first: Vec<BigInt>| {
            for small in [first.clone()].into_iter().chain(small_points(first.len())) {
                *part(&mut trial) = small.iter().map(|c| field.integer(c)).collect();
                match self.points(&Decided::noting(&field), &point, &trial) {
                    Ok(points) if points.degrees == generic => return Ok(small),
                    Err(limit @ TransformError::Limit { .. }) => return Err(limit),
                    _ => {}
                }
            }
            Err(TransformError::Limit { what: "the size of a generic choice", limit: 1 << 61 })
        };
        let choices = Choices {
            slopes: shrink(|choices| &mut choices.slopes, vec![BigInt::ZERO; free])?,
            form: shrink(|choices| &mut choices.form, form.to_vec())?,
            start: shrink(|choices| &mut choices.start, vec![-BigInt::from(self.bound)])?,
        };
        let notes = Decided::noting(&field);
        self.points(&notes, &point, &trial)?;

        let builder = Builder::new(free);
        let nodes = |row: &[BigInt]| row.iter().map(|c| builder.integer(c)).collect();
        let constants = Choices {
            slopes: nodes(&choices.slopes),
            form: nodes(&choices.form),
            start: nodes(&choices.start),
        };
        let points = self.points(&notes.replaying_in(&builder), &builder.inputs(), &constants)?;
        let degree = points.q.len() - 1;
        let fractions = builder.tape(&[points.q, points.w.concat()].concat());
        Ok(Step { choices, tape: without_division(fractions, degree)?, degree })
    }

    /// Refuses a step that would record too many gates, before it takes the time.
    fn check_size(&self) -> Result<(), TransformError> {
        check_order(self.bound, 1)?;
        let [order, bound] = [self.degree, self.bound].map(|size| size as f64);
        let curve = self.resolution.gates().len() as f64 * (order + 1.0).powi(2);
        let functions = self.equation.input_count() as f64 + 1.0;
        // At each node, products of matrices: with derivatives for the equation, and for the moments.
        let products = 3.0 * self.equation.gates().len() as f64 + functions * (bound + 1.0);
        check::gates((curve + 2.0 * bound * products * 2.0 * order.powi(3)) as usize)
    }
}

/// In Noether position the coefficients are polynomials, of at most the variety's degree (Lemma 8).
fn without_division(fractions: Tape, degree: usize) -> Result<Tape, TransformError> {
    let [input, output] = [fractions.input_count(), fractions.outputs().len()].map(Layout::wires);
    let circuit = Circuit::<Vec<Wire>, Vec<Wire>, Rational>::from_tape(fractions, input, output)?;
    Ok(circuit.avoid_division(degree)?.tape().clone())
}
