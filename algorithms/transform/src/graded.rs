//! Running a tape over truncated power series whose coefficients are being recorded.

use std::cell::Cell;

use slp_core::{BigInt, BigRational, Builder, Node, Ring, Tape};

use crate::folding::Folding;
use crate::{TransformError, check, kernels};

/// The outputs of a tape without selections, modulo `t^precision`, at series given from the
/// constant term up. A result has at least one coefficient, and the missing ones are zero.
pub fn eval_series(
    ring: &Builder,
    tape: &Tape,
    inputs: &[Vec<Node>],
    precision: usize,
) -> Result<Vec<Vec<Node>>, TransformError> {
    let graded = Graded { ring: Folding::new(ring), precision, needed: Cell::new(0) };
    let inputs: Vec<_> = inputs.iter().map(|series| graded.trimmed(series.clone())).collect();
    let outputs = tape.eval(&graded, &inputs);
    graded.ring.check()?;
    check::gates(graded.needed.get())?;
    Ok(outputs?)
}

/// Unlike `rings::Series` it stores no trailing zeros, so low degrees are cheap at any precision.
struct Graded<'a> {
    ring: Folding<'a>,
    precision: usize,
    /// The most gates that were needed so far. Past the limit, nothing more is recorded.
    needed: Cell<usize>,
}

impl<'a> Graded<'a> {
    fn trimmed(&self, mut series: Vec<Node>) -> Vec<Node> {
        series.truncate(self.precision);
        let length = series.iter().rposition(|term| !self.ring.is_zero(term)).unwrap_or(0) + 1;
        series.resize(length, self.ring.zero());
        series
    }

    fn affords(&self, gates: usize) -> bool {
        self.needed
            .set(self.needed.get().max(self.ring.builder.gate_count().saturating_add(gates)));
        self.needed.get() <= check::MAX_GATES
    }

    fn termwise(
        &self,
        a: &[Node],
        b: &[Node],
        operation: fn(&Folding<'a>, &Node, &Node) -> Node,
    ) -> Vec<Node> {
        let (zero, length) = (self.ring.zero(), a.len().max(b.len()));
        if !self.affords(length) {
            return self.zero();
        }
        let term = |k| operation(&self.ring, a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero));
        self.trimmed((0..length).map(term).collect())
    }
}

impl Ring for Graded<'_> {
    type Elem = Vec<Node>;

    fn integer(&self, value: &BigInt) -> Vec<Node> {
        vec![self.ring.integer(value)]
    }

    fn rational(&self, value: &BigRational) -> Option<Vec<Node>> {
        Some(vec![self.ring.rational(value)?])
    }

    fn add(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        self.termwise(a, b, Folding::add)
    }

    fn sub(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        self.termwise(a, b, Folding::sub)
    }

    fn mul(&self, a: &Vec<Node>, b: &Vec<Node>) -> Vec<Node> {
        if !self.affords(a.len().saturating_mul(2 * b.len())) {
            return self.zero();
        }
        let length = self.precision.min(a.len() + b.len() - 1);
        let product = kernels::series_product(&self.ring, a, b, length);
        self.trimmed(product.expect("the kernel's indices stay in range"))
    }

    fn inverse(&self, a: &Vec<Node>) -> Option<Vec<Node>> {
        self.div(&self.one(), a)
    }

    fn div(&self, a: &Vec<Node>, b: &Vec<Node>) -> Option<Vec<Node>> {
        self.affords(self.precision.saturating_mul(2 * b.len())).then_some(())?;
        let mut a = a.clone();
        a.resize(self.precision, self.ring.zero());
        Some(self.trimmed(kernels::series_quotient(&self.ring, &a, b).ok()?))
    }

    fn is_zero(&self, a: &Vec<Node>) -> bool {
        a.iter().all(|term| self.ring.is_zero(term))
    }
}
