//! From a division-free tape to its terms, or just to its degree.

use num_rational::BigRational;

use super::monomial::Powers;
use super::polynomial::Sparse;
use super::sum::Sum;
use crate::rings::Rationals;
use crate::{Gate, GateId, Ring, Tape};

type Terms = Sum<BigRational, Powers>;

/// What the value of one gate has grown to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Growth {
    /// Its terms so far.
    pub terms: usize,
    /// In a product, about how long its coefficients will be.
    pub bits: u64,
    /// Whether an exponent has outgrown 64 bits. That must be refused.
    pub has_overflowed: bool,
}

/// The terms of each output. `admit` is asked as each gate grows, and its error ends the work.
pub fn expand<E>(
    tape: &Tape,
    admit: &dyn Fn(Growth) -> Result<(), E>,
) -> Result<Vec<Sparse<BigRational, Powers>>, E> {
    let mut values = Values { sums: Vec::new(), reads_left: vec![0; tape.gates().len()] };
    let reads = tape.gates().iter().flat_map(|gate| gate.operands());
    for id in reads.chain(tape.outputs().iter().copied()) {
        values.reads_left[id.index()] += 1;
    }
    for &gate in tape.gates() {
        let value = match gate {
            Gate::Input(index) => {
                Sum::of(&Rationals, [(Rationals.one(), vec![(index as usize, 1)])])
            }
            Gate::Constant(id) => Sum::of(&Rationals, [(tape.constant(id).clone(), Vec::new())]),
            Gate::Neg(a) => negated(values.read(a)),
            Gate::Add(a, b) => sum(values.read(a), values.read(b)),
            Gate::Sub(a, b) => sum(values.read(a), negated(values.read(b))),
            Gate::Mul(a, b) => product(&values.read(a), &values.read(b), admit)?,
            Gate::Div(..) | Gate::Select(..) => unreachable!("the tape is division-free"),
        };
        admit(Growth { terms: value.terms.len(), ..Growth::default() })?;
        values.sums.push(value);
    }
    Ok(tape.outputs().iter().map(|&id| values.read(id).finish()).collect())
}

struct Values {
    sums: Vec<Terms>,
    reads_left: Vec<usize>,
}

impl Values {
    /// The last read moves the value, so a long sum grows in place.
    fn read(&mut self, id: GateId) -> Terms {
        self.reads_left[id.index()] -= 1;
        let sum = &mut self.sums[id.index()];
        if self.reads_left[id.index()] == 0 { std::mem::take(sum) } else { sum.clone() }
    }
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

fn product<E>(a: &Terms, b: &Terms, admit: &dyn Fn(Growth) -> Result<(), E>) -> Result<Terms, E> {
    let length = |c: &BigRational| c.numer().bits().max(c.denom().bits());
    let height = |sum: &Terms| sum.terms.values().map(length).max().unwrap_or(0);
    let bits = height(a) + height(b);
    admit(Growth { bits, ..Growth::default() })?;
    let mut product = Terms::default();
    for (monomial, coefficient) in &a.terms {
        let has_overflowed = product.add_multiple(&Rationals, coefficient, monomial, b).is_none();
        admit(Growth { terms: product.terms.len(), bits, has_overflowed })?;
    }
    Ok(product)
}

/// The degree of the first output if each variable has a weight, without expanding it.
///
/// Each gate gets a bound on its degree, and the value at `point` of its terms of that degree. The
/// bound is the degree if the value is not zero. Otherwise the answer is `None`, for unknown.
pub fn weighted_degree<R: Ring>(
    tape: &Tape,
    ring: &R,
    point: &[R::Elem],
    weight: impl Fn(usize) -> i128,
) -> Option<i128> {
    let add = |a: (i128, R::Elem), b: (i128, R::Elem)| match a.0.cmp(&b.0) {
        std::cmp::Ordering::Greater => a,
        std::cmp::Ordering::Less => b,
        std::cmp::Ordering::Equal => (a.0, ring.add(&a.1, &b.1)),
    };
    let mut tops: Vec<(i128, R::Elem)> = Vec::with_capacity(tape.gates().len());
    for &gate in tape.gates() {
        let top = |id: GateId| tops[id.index()].clone();
        let opposite = |id: GateId| (top(id).0, ring.neg(&top(id).1));
        tops.push(match gate {
            Gate::Input(index) => (weight(index as usize), point[index as usize].clone()),
            Gate::Constant(id) => (0, ring.rational(tape.constant(id))?),
            Gate::Neg(a) => opposite(a),
            Gate::Add(a, b) => add(top(a), top(b)),
            Gate::Sub(a, b) => add(top(a), opposite(b)),
            Gate::Mul(a, b) => (top(a).0.checked_add(top(b).0)?, ring.mul(&top(a).1, &top(b).1)),
            Gate::Div(..) | Gate::Select(..) => return None,
        });
    }
    let (degree, value) = &tops[tape.outputs().first()?.index()];
    (!ring.is_zero(value)).then_some(*degree)
}
