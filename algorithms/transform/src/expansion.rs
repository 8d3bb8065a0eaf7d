//! Expansion to a sum of monomials.

use std::fmt;
use std::sync::Arc;

use slp_core::rings::Rationals;
use slp_core::sparse::{Monomial, Powers, Sparse, Sum};
use slp_core::{BigRational, Builder, Gate, GateId, Node, Ring, Tape};

use crate::depth::balanced_sum;
use crate::{TransformError, check};

type Terms = Sum<BigRational, Powers>;

/// A polynomial as a list of terms. It prints in the syntax of system files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    sum: Sparse<BigRational, Powers>,
    names: Arc<[String]>,
}

impl Expansion {
    /// Each nonzero coefficient with its `(input, exponent)` pairs, in decreasing graded
    /// lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[(usize, u64)])> {
        self.sum.terms.iter().map(|(coefficient, monomial)| (coefficient, monomial.as_slice()))
    }

    pub(crate) fn record(&self, ring: &Builder, inputs: &[Node]) -> Node {
        let term = |(coefficient, monomial): &(BigRational, Powers)| {
            let product = monomial.eval(ring, inputs);
            ring.mul(&ring.constant(coefficient.clone()), &product)
        };
        balanced_sum(ring, self.sum.terms.iter().map(term).collect())
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sum.write(out, &self.names)
    }
}

/// Expands a division-free tape, unless a gate has more than `limit` terms.
pub(crate) fn expand(
    tape: &Tape,
    names: &[String],
    limit: usize,
) -> Result<Vec<Expansion>, TransformError> {
    let mut values = Values { terms: Vec::new(), reads_left: vec![0; tape.gates().len()] };
    let reads = tape.gates().iter().flat_map(|gate| gate.operands());
    reads.chain(tape.outputs().iter().copied()).for_each(|id| values.reads_left[id.index()] += 1);
    for &gate in tape.gates() {
        let terms = match gate {
            Gate::Input(index) => {
                Sum::of(&Rationals, [(Rationals.one(), vec![(index as usize, 1)])])
            }
            Gate::Constant(id) => Sum::of(&Rationals, [(tape.constant(id).clone(), Vec::new())]),
            Gate::Neg(a) => negated(values.read(a)),
            Gate::Add(a, b) => sum(values.read(a), values.read(b)),
            Gate::Sub(a, b) => sum(values.read(a), negated(values.read(b))),
            Gate::Mul(a, b) => product(&values.read(a), &values.read(b), limit)?,
            Gate::Div(..) | Gate::Select(..) => unreachable!("the kinds admit only polynomials"),
        };
        check_size(&terms, limit)?;
        values.terms.push(terms);
    }
    let names: Arc<[String]> = names.into();
    let output = |&id| Expansion { sum: values.read(id).finish(), names: names.clone() };
    Ok(tape.outputs().iter().map(output).collect())
}

struct Values {
    terms: Vec<Terms>,
    reads_left: Vec<usize>,
}

impl Values {
    /// The last read moves the value, so a long sum grows in place.
    fn read(&mut self, id: GateId) -> Terms {
        self.reads_left[id.index()] -= 1;
        let terms = &mut self.terms[id.index()];
        if self.reads_left[id.index()] == 0 { std::mem::take(terms) } else { terms.clone() }
    }
}

fn check_size(sum: &Terms, limit: usize) -> Result<(), TransformError> {
    check::limit("the number of terms", limit as u64, sum.terms.len() as u64)
}

fn negated(mut sum: Terms) -> Terms {
    sum.terms.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
    sum
}

fn sum(a: Terms, b: Terms) -> Terms {
    let (mut longer, shorter) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
    for (monomial, coefficient) in shorter.terms {
        longer.add(&Rationals, coefficient, monomial);
    }
    longer
}

fn product(a: &Terms, b: &Terms, limit: usize) -> Result<Terms, TransformError> {
    let height = |sum: &Terms| sum.terms.values().map(check::bits).max().unwrap_or(0);
    check::constant_bits(height(a) + height(b))?;
    let mut product = Terms::default();
    for (monomial, coefficient) in &a.terms {
        product
            .add_multiple(&Rationals, coefficient, monomial, b)
            .ok_or(TransformError::Limit { what: "an exponent", limit: u64::MAX })?;
        check_size(&product, limit)?;
    }
    Ok(product)
}
