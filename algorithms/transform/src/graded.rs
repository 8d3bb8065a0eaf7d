//! Running a tape over truncated power series whose coefficients are being recorded.

use std::cell::Cell;

use slp_core::rings::Series;
use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};

use crate::folding::Folding;
use crate::{TransformError, check};

/// The outputs of a tape without selections, modulo `t^precision`, at series given from the
/// constant term up. A result has at least one coefficient, and the missing ones are zero.
pub fn eval_series(
    ring: &Builder,
    tape: &Tape,
    inputs: &[Vec<Node>],
    precision: usize,
) -> Result<Vec<Vec<Node>>, TransformError> {
    let folding = Folding::new(ring);
    let series = Series::trimmed(&folding, precision);
    let inputs: Vec<_> = inputs.iter().map(|terms| series.element(terms.clone())).collect();
    let budgeted = Budgeted { series, builder: ring, precision, needed: Cell::new(0) };
    let outputs = tape.eval(&budgeted, &inputs);
    folding.check()?;
    check::gates(budgeted.needed.get())?;
    let nonempty = |terms: Vec<Node>| if terms.is_empty() { vec![ring.zero()] } else { terms };
    Ok(outputs?.into_iter().map(nonempty).collect())
}

/// Series that count the gates of an operation before they record it.
struct Budgeted<'a> {
    series: Series<&'a Folding<'a>>,
    builder: &'a Builder,
    precision: usize,
    /// The most gates that were needed so far. Once it exceeds the limit, nothing is recorded.
    needed: Cell<usize>,
}

impl Budgeted<'_> {
    fn affords(&self, gates: usize) -> bool {
        let total = self.builder.gate_count().saturating_add(gates);
        self.needed.set(self.needed.get().max(total));
        self.needed.get() <= check::MAX_GATES
    }
}

impl Ring for Budgeted<'_> {
    type Elem = Vec<Node>;

    fn integer(&self, value: &BigInt) -> Vec<Node> {
        self.series.integer(value)
    }

    fn rational(&self, value: &BigRational) -> Option<Vec<Node>> {
        self.series.rational(value)
    }

    fn add(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        if self.affords(a.len().max(b.len())) { self.series.add(a, b) } else { Vec::new() }
    }

    fn sub(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        if self.affords(a.len().max(b.len())) { self.series.sub(a, b) } else { Vec::new() }
    }

    fn mul(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        let gates = a.len().saturating_mul(2 * b.len());
        if self.affords(gates) { self.series.mul(a, b) } else { Vec::new() }
    }

    fn inverse(&self, a: &Vec<Node>) -> Option<Vec<Node>> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Vec<Node>, b: &Vec<Node>) -> Option<Vec<Node>> {
        let gates = self.precision.saturating_mul(2 * b.len());
        if self.affords(gates) { self.series.div(a, b) } else { None }
    }

    fn is_zero(&self, a: &Vec<Node>) -> bool {
        self.series.is_zero(a)
    }
}
