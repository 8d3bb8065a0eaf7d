//! Expansion to a sum of monomials.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fmt;
use std::sync::Arc;

use num_traits::{One, Signed, Zero};
use slp_core::rings::Rationals;
use slp_core::{BigRational, Builder, Gate, GateId, Node, Ring, Tape};

use crate::{TransformError, check};

/// The inputs that occur, in increasing order, each with its exponent.
type Monomial = Vec<(usize, u64)>;
type Terms = BTreeMap<Monomial, BigRational>;

/// A polynomial as a list of terms. It prints in the syntax of system files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expansion {
    terms: Vec<(Monomial, BigRational)>,
    names: Arc<[String]>,
}

impl Expansion {
    fn new(terms: Terms, names: Arc<[String]>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_cached_key(|(monomial, _)| {
            let degree: u128 = monomial.iter().map(|&(_, exponent)| u128::from(exponent)).sum();
            let powers = monomial.iter().map(|&(input, exponent)| (input, Reverse(exponent)));
            (Reverse(degree), powers.collect::<Vec<_>>())
        });
        Self { terms, names }
    }

    /// Each nonzero coefficient with its `(input, exponent)` pairs, in decreasing graded
    /// lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&BigRational, &[(usize, u64)])> {
        self.terms.iter().map(|(monomial, coefficient)| (coefficient, monomial.as_slice()))
    }

    pub(crate) fn record(&self, ring: &Builder, inputs: &[Node]) -> Node {
        let term = |(coefficient, monomial): (&BigRational, &[(usize, u64)])| {
            let powers =
                monomial.iter().map(|&(input, exponent)| ring.pow(&inputs[input], exponent));
            let product = powers.fold(ring.one(), |product, power| ring.mul(&product, &power));
            ring.mul(&ring.constant(coefficient.clone()), &product)
        };
        crate::depth::balanced_sum(ring, self.terms().map(term).collect())
    }
}

impl fmt::Display for Expansion {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.terms.is_empty() {
            return out.write_str("0");
        }
        for (position, (coefficient, monomial)) in self.terms().enumerate() {
            let sign = match (position, coefficient.is_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            let magnitude = coefficient.abs();
            let number =
                (monomial.is_empty() || !magnitude.is_one()).then(|| magnitude.to_string());
            let powers = monomial.iter().map(|&(input, exponent)| match exponent {
                1 => self.names[input].clone(),
                _ => format!("{}^{exponent}", self.names[input]),
            });
            write!(
                out,
                "{sign}{}",
                number.into_iter().chain(powers).collect::<Vec<_>>().join("*")
            )?;
        }
        Ok(())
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
            Gate::Input(index) => [(vec![(index as usize, 1)], BigRational::one())].into(),
            Gate::Constant(id) if tape.constant(id).is_zero() => Terms::new(),
            Gate::Constant(id) => [(Vec::new(), tape.constant(id).clone())].into(),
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
    Ok(tape.outputs().iter().map(|&id| Expansion::new(values.read(id), names.clone())).collect())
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

fn check_size(terms: &Terms, limit: usize) -> Result<(), TransformError> {
    check::limit("the number of terms", limit as u64, terms.len() as u64)
}

fn accumulate(terms: &mut Terms, monomial: Monomial, coefficient: BigRational) {
    match terms.entry(monomial) {
        Entry::Vacant(entry) => {
            entry.insert(coefficient);
        }
        Entry::Occupied(mut entry) => {
            entry.insert(Rationals.add(entry.get(), &coefficient));
            if entry.get().is_zero() {
                entry.remove();
            }
        }
    }
}

fn negated(mut terms: Terms) -> Terms {
    terms.values_mut().for_each(|coefficient| *coefficient = -&*coefficient);
    terms
}

fn sum(a: Terms, b: Terms) -> Terms {
    let (mut longer, shorter) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    shorter.into_iter().for_each(|(monomial, value)| accumulate(&mut longer, monomial, value));
    longer
}

fn product(a: &Terms, b: &Terms, limit: usize) -> Result<Terms, TransformError> {
    let height = |terms: &Terms| terms.values().map(check::bits).max().unwrap_or(0);
    check::constant_bits(height(a) + height(b))?;
    let mut terms = Terms::new();
    for (left, x) in a {
        for (right, y) in b {
            accumulate(&mut terms, monomial_product(left, right)?, Rationals.mul(x, y));
        }
        check_size(&terms, limit)?;
    }
    Ok(terms)
}

fn monomial_product(left: &Monomial, right: &Monomial) -> Result<Monomial, TransformError> {
    let overflow = TransformError::Limit { what: "an exponent", limit: u64::MAX };
    let mut powers = left.clone();
    for &(input, exponent) in right {
        match powers.binary_search_by_key(&input, |power| power.0) {
            Ok(at) => powers[at].1 = powers[at].1.checked_add(exponent).ok_or(overflow.clone())?,
            Err(at) => powers.insert(at, (input, exponent)),
        }
    }
    Ok(powers)
}
